//! One frame of the 3D view: input first, then the picture, then what is drawn over it.

use std::sync::Arc;

use egui::{Rect, Response, Sense, Stroke, Ui};
use glam::DAffine3;
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_record::Id;
use hazmark_record::spatial::{Extent, Member, Target};
use hazmark_spatial::{Element, Lens, Place};

use super::navigate::Gesture;
use super::{Pick, Viewport, on_screen, point};
use crate::draw::{List, Shot};
use crate::extents::extents_of;
use crate::tools::Tool;
use crate::{Workbench, commands, theme, widgets};

/// What the highlights were last built from.
#[derive(PartialEq)]
struct Key {
    scene: usize,
    hovered: Option<Place>,
    picks: u64,
    selected: Option<Id>,
    moved: Option<(Vec<Member>, DAffine3)>,
}

#[derive(Default)]
pub struct Overlay(Option<(Key, Arc<Scene>, Arc<List>)>);

/// Draws the scene into `rect`, and gives what the graphics card should put there.
pub fn shoot(ui: &Ui, rect: Rect, texture: egui::TextureId, scene: &Scene, lens: &Lens, lists: [Arc<List>; 2]) -> Shot {
    widgets::paint_texture(ui.painter(), texture, rect);
    Shot::new(scene, lens, ui.pixels_per_point(), theme::backdrop(ui.visuals().dark_mode), lists)
}

impl Viewport {
    fn highlights(
        &mut self,
        scene: &Arc<Scene>,
        selected: Option<Id>,
        moved: Option<(Vec<Member>, DAffine3)>,
        extents: impl FnOnce() -> Vec<Extent>,
    ) -> Arc<List> {
        let key = Key {
            scene: Arc::as_ptr(scene).addr(),
            hovered: self.hovered.hit.map(|hit| hit.place),
            picks: self.picks,
            selected,
            moved,
        };
        if let Some((_, _, list)) = self.overlay.0.as_ref().filter(|known| known.0 == key) {
            return list.clone();
        }
        let (mut list, still) = (List::empty(scene), DAffine3::IDENTITY);
        let places = |members: &[Member]| {
            members.iter().flat_map(|member| scene.stage.index.resolve(member)).flatten().collect::<Vec<_>>()
        };
        for extent in extents() {
            if let Extent::Topology(members) = extent {
                list.highlight(scene, &places(&members), &still, theme::PICKED, 0.0);
            }
        }
        list.highlight(scene, &self.picked_places(), &still, theme::PICKED, 0.62);
        list.highlight(scene, key.hovered.as_slice(), &still, theme::HOVERED, 0.4);
        if let Some((members, pose)) = &key.moved {
            list.highlight(scene, &places(members), pose, theme::PICKED, 0.55);
        }
        self.overlay.0.insert((key, scene.clone(), list.into())).2.clone()
    }

    fn paint_drag(&self, ui: &Ui, lens: &Lens) {
        let Some((drag, pointer)) = self.drag.zip(ui.input(|input| input.pointer.latest_pos())) else { return };
        let painter = ui.painter_at(self.rect);
        if drag.gesture == Gesture::Box {
            let rect = Rect::from_two_pos(on_screen(self.rect, drag.start), pointer);
            painter.rect(
                rect,
                0.0,
                theme::ACCENT.gamma_multiply(0.12),
                Stroke::new(1.0, theme::ACCENT),
                egui::StrokeKind::Inside,
            );
        } else if let Some(pivot) =
            drag.grabbed.filter(|_| drag.gesture == Gesture::Orbit).and_then(|pivot| lens.project(pivot))
        {
            painter.circle(on_screen(self.rect, pivot), 4.0, theme::ACCENT, Stroke::new(1.5, egui::Color32::WHITE));
        }
    }
}

impl Workbench {
    pub(crate) fn show_viewport(&mut self, ui: &mut Ui) {
        use egui::emath::GuiRounding;
        let Some(document) = &self.document else { return };
        let rect = ui.available_rect_before_wrap().round_to_pixels(ui.pixels_per_point());
        if !rect.is_positive() {
            return;
        }
        let response =
            widgets::named(ui.allocate_rect(rect, Sense::click_and_drag()), egui::WidgetType::Image, tr!("3D view"));
        self.viewport.rect = rect;
        self.viewport.follow(document, &self.panels.signs);
        self.viewport.advance_camera(ui.ctx());
        let Some((scene, list)) =
            self.viewport.staged.shown.as_ref().map(|shown| (shown.scene.clone(), shown.list.clone()))
        else {
            return;
        };
        let boxed = self.viewport.navigate(ui, &response, self.settings.mouse, &scene);
        let Some(camera) = self.viewport.camera else { return };
        let lens = scene.lens(&camera, point(rect.size()));
        self.viewport.hover(&response, &scene, &lens, matches!(self.tool, Tool::Envelope(_)));
        if let Some(corners) = boxed {
            self.viewport.pick_in_box(&scene, &lens, corners, ui.input(|input| input.modifiers.command));
        }
        self.click(ui, &response, &scene, &lens);

        let (moved, selected) = (self.previewed_motion(ui.ctx()), self.selected);
        let document = self.document.as_ref();
        let extents = || document.zip(selected).map(|(document, id)| document.extents_of(id)).unwrap_or_default();
        let lists = [list, self.viewport.highlights(&scene, selected, moved, extents)];
        self.shots[0] = Some(shoot(ui, rect, self.textures[0], &scene, &lens, lists));

        self.viewport.paint_drag(ui, &lens);
        if self.changes.is_none() {
            self.show_callouts(ui, &scene);
            self.show_pins(ui, &scene, &lens);
            self.show_event_pins(ui, &scene, &lens);
        }
        self.show_tools(ui, &scene, &lens);
        self.viewport.cube(ui, &scene);
        if self.viewport.staged.is_building() {
            ui.ctx().request_repaint();
        }
    }

    fn click(&mut self, ui: &Ui, response: &Response, scene: &Scene, lens: &Lens) {
        if response.clicked() || response.secondary_clicked() {
            self.viewport.remember_click(response, scene, lens);
        }
        let pick = self.viewport.hovered.hit.map(|hit| Pick::of_hit(scene, hit));
        if response.clicked() && !self.tool_takes(pick.as_ref()) {
            let adding = ui.input(|input| input.modifiers.command || input.modifiers.shift);
            if !adding && self.changes.is_none() {
                self.selected = pick
                    .as_ref()
                    .and_then(|pick| self.mode_at(pick).or_else(|| self.hazard_at(pick, scene)))
                    .or(self.selected);
            }
            self.viewport.choose(pick, adding);
        } else if response.secondary_clicked() && self.viewport.picked.is_empty() {
            self.viewport.choose(pick, false);
        }
        response.context_menu(|ui| {
            self.entries(ui, &[commands::mark()]);
            self.entries(ui, &commands::hiding());
            self.entries(ui, &commands::seeing()[..2]);
            if !self.viewport.under_click.is_empty() {
                ui.separator();
                ui.weak(tr!("Under the pointer"));
                self.viewport.under_click_menu(ui, scene);
            }
        });
    }

    /// A hazard on show whose zone holds the pick, unless the selected item is there already.
    fn hazard_at(&self, pick: &Pick, scene: &Scene) -> Option<Id> {
        let (revision, place) = (self.revision()?, *pick.places.first()?);
        let holds = |member: &Member| match member.target {
            Target::Part | Target::Body(_) if pick.member.path.starts_with(&member.path) => scene
                .stage
                .index
                .resolve(member)
                .is_ok_and(|places| places.contains(&Place { element: Element::Body, ..place })),
            _ => *member == pick.member,
        };
        let zones = revision
            .zones
            .iter()
            .filter(|zone| matches!(zone.extent(), Some(Extent::Topology(members)) if members.iter().any(holds)));
        let zones: Vec<Id> = zones.map(|zone| zone.id).collect();
        let selected_is_there =
            self.selected.is_some_and(|id| extents_of(revision, id).iter().any(|(zone, _)| zones.contains(zone)));
        let on_show = |hazard: &Id| self.viewport.hazards.as_ref().is_none_or(|shown| shown.contains(hazard));
        // While a zone, sign, callout, measure or comment is selected, the click is probably meant for that.
        let picking_for_it = self.selected.is_some_and(|id| {
            !revision.hazards.contains(id) && !revision.views.contains(id) && !revision.situations.contains(id)
        });
        revision
            .placements()
            .filter(|(_, zone)| zones.contains(zone))
            .map(|(hazard, _)| hazard)
            .find(on_show)
            .filter(|_| !selected_is_there && !picking_for_it)
    }
}
