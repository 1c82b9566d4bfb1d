//! Callouts and pinned comments over the 3D view, laid out as in the exported picture.

use std::sync::Arc;

use egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui};
use hazmark_figure::layout::{self, Dragged, Placed};
use hazmark_figure::{Layout, Scene, style, text};
use hazmark_panels::{Request, tr};
use hazmark_record::spatial::Camera;
use hazmark_record::{Edit, Id, View};
use hazmark_spatial::Lens;

use super::{on_screen, point};
use crate::{Workbench, fonts, theme, widgets};

#[derive(PartialEq)]
struct Frame {
    camera: Camera,
    size: glam::DVec2,
    /// The view cube and the card that says what is left out.
    covers: Vec<layout::Rect>,
}

/// What a layout was made from, and the layout.
type LaidOut = (Arc<Scene>, Frame, Dragged, Arc<Layout>);

#[derive(Default)]
pub struct Callouts {
    laid_out: Option<LaidOut>,
    /// From the pointer to the middle of the callout that it holds.
    grip: egui::Vec2,
}

impl Callouts {
    fn layout(&mut self, scene: &Arc<Scene>, frame: Frame, dragged: &Dragged) -> Arc<Layout> {
        self.laid_out.take_if(|known| !Arc::ptr_eq(&known.0, scene) || (&known.1, &known.2) != (&frame, dragged));
        let lay_out = || {
            let layout = Layout::below(&frame.covers, scene, &frame.camera, frame.size, dragged, &text::width_em);
            (scene.clone(), frame, dragged.clone(), layout.into())
        };
        self.laid_out.get_or_insert_with(lay_out).3.clone()
    }

    pub fn conflicts(&self) -> usize {
        self.laid_out.as_ref().map_or(0, |known| known.3.conflicts)
    }
}

impl Workbench {
    pub(super) fn show_callouts(&mut self, ui: &mut Ui, scene: &Arc<Scene>) {
        let (Some(camera), view) = (self.viewport.camera, self.viewport.rect) else { return };
        let covers = [self.viewport.cube_rect()].into_iter().chain(self.viewport.staging_card);
        let covers = covers.map(|cover| layout::Rect::at(point(cover.min - view.min), point(cover.size()))).collect();
        let frame = Frame { camera, size: point(view.size()), covers };
        let layout = self.viewport.callouts.layout(scene, frame, &self.viewport.dragged);
        let painter = ui.painter_at(view);
        let (ink, paper) = (theme::colour(style::INK), theme::colour(style::PAPER));
        let screen = |rect: &layout::Rect| Rect::from_min_max(on_screen(view, rect.min), on_screen(view, rect.max));
        let (width, radius) = ((layout.line_px as f32).max(1.2), (layout.dot_radius_px as f32).max(3.0));
        for leader in layout.callouts.iter().flat_map(|placed| &placed.leaders) {
            let ends = [leader.from, leader.to].map(|end| on_screen(view, end));
            for stroke in [Stroke::new(width + 1.6, paper.gamma_multiply(0.8)), Stroke::new(width, ink)] {
                if leader.hidden {
                    painter.extend(egui::Shape::dashed_line(&ends, stroke, 6.0, 4.0));
                } else {
                    painter.line_segment(ends, stroke);
                }
            }
            let (fill, rim) = if leader.hidden { (paper, ink) } else { (ink, paper) };
            painter.circle(ends[1], radius, fill, Stroke::new(1.2, rim));
        }
        for placed in &layout.callouts {
            let (callout, rect) = (&scene.callouts[placed.callout], screen(&placed.rect));
            let Some(hazard) =
                self.revision().and_then(|revision| revision.hazards.get(revision.callouts.get(callout.key)?.hazard))
            else {
                continue;
            };
            let (name, hazard) = (tr!("Callout of {hazard}", hazard = hazard.label()), hazard.id);
            let response = ui.interact(rect.intersect(view), ui.id().with(callout.key), Sense::click_and_drag());
            let response =
                widgets::named(response, egui::WidgetType::Button, &name).on_hover_cursor(egui::CursorIcon::Grab);
            let chosen = [Some(hazard), Some(callout.key)].contains(&self.selected) || response.hovered();
            let border = if chosen {
                Stroke::new(2.0, theme::ACCENT)
            } else {
                Stroke::new(1.0, theme::colour(style::CALLOUT_BORDER))
            };
            painter.rect(rect, layout.corner_radius_px as f32, paper, border, StrokeKind::Middle);
            for (code, square) in callout.signs.iter().zip(&placed.signs) {
                if let Some(texture) =
                    self.panel(|panels, context| panels.sign_texture(ui.ctx(), context, code, square.size().x as f32))
                {
                    widgets::paint_texture(&painter, texture.id(), screen(square));
                }
            }
            for line in &placed.lines {
                let font = FontId::new(
                    layout.font_px as f32,
                    if line.bold { fonts::bold() } else { egui::FontFamily::Proportional },
                );
                painter.text(screen(&line.rect).left_center(), Align2::LEFT_CENTER, &line.text, font, ink);
            }
            self.handle_callout(ui, &response, placed, [callout.key, hazard], camera);
        }
    }

    fn handle_callout(
        &mut self,
        ui: &Ui,
        response: &egui::Response,
        placed: &Placed,
        [callout, hazard]: [Id; 2],
        camera: Camera,
    ) {
        let view = self.viewport.rect;
        if response.clicked() {
            self.out.requests.push(Request::Select(Some(if response.double_clicked() { callout } else { hazard })));
        }
        if let Some(origin) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
            self.viewport.callouts.grip = on_screen(view, placed.rect.centre()) - origin;
        }
        let mut changed = response.drag_stopped();
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged() || response.drag_stopped())
        {
            let centre = point(view.clamp(pointer + self.viewport.callouts.grip) - view.min);
            let position = Layout::position(centre, &camera, point(view.size()));
            if self.viewport.dragged.insert(callout, position) != Some(position) {
                ui.ctx().request_repaint();
            }
        }
        response.context_menu(|ui| {
            if ui.button(tr!("Edit the callout")).clicked() {
                self.out.requests.push(Request::Select(Some(callout)));
            }
            if ui.add_enabled(placed.dragged, egui::Button::new(tr!("Place automatically"))).clicked() {
                changed = self.viewport.dragged.remove(&callout).is_some();
            }
        });
        // In a saved view that is on screen as it was saved, the new place is kept at once.
        let unmoved = |saved: &&View| changed && self.is_editable() && saved.camera.is_none_or(|saved| saved == camera);
        if let Some(saved) = self.viewport.view.as_ref().filter(unmoved) {
            self.out.edits.push(Edit::put(View { positions: self.viewport.dragged.clone(), ..saved.clone() }));
        }
    }

    pub(super) fn show_pins(&mut self, ui: &mut Ui, scene: &Scene, lens: &Lens) {
        let (Some(document), view) = (&self.document, self.viewport.rect) else { return };
        for comment in document.revision().comments.iter().filter(|comment| !comment.resolved) {
            let pixel = comment.anchor.as_ref().and_then(|anchor| lens.project(scene.stage.anchor_point(anchor).ok()?));
            let Some(at) = pixel.map(|pixel| on_screen(view, pixel)).filter(|at| view.contains(*at)) else { continue };
            let bubble = Rect::from_min_size(at - egui::vec2(0.0, 24.0), egui::Vec2::splat(24.0));
            let painter = ui.painter_at(view);
            painter.rect(
                bubble,
                egui::CornerRadius { sw: 0, ..egui::CornerRadius::same(12) },
                theme::ACCENT,
                Stroke::new(1.5, egui::Color32::WHITE),
                StrokeKind::Outside,
            );
            painter.text(
                bubble.center(),
                Align2::CENTER_CENTER,
                comment.number,
                FontId::new(12.0, fonts::bold()),
                egui::Color32::WHITE,
            );
            let response = widgets::named(
                ui.interact(bubble, ui.id().with(comment.id), Sense::click()),
                egui::WidgetType::Button,
                &comment.label(),
            );
            if response.on_hover_text(&comment.text).clicked() {
                self.out.requests.push(Request::Select(Some(comment.id)));
            }
        }
    }

    pub(crate) fn callout_conflicts(&self) -> usize {
        self.viewport.callouts.conflicts()
    }
}
