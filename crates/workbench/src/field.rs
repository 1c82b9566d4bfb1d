//! Ties the FMECA and the field record to the 3D view.

use anyhow::{Context, Result};
use egui::{Align2, Color32, FontId, Rect, Sense, Stroke, Ui};
use egui_phosphor::regular as icon;
use hazmark_figure::Scene;
use hazmark_figure::scene::{Tint, risk_colour};
use hazmark_panels::{FieldTab, OnModel, Request, part_name, tr};
use hazmark_record::spatial::{Extent, Member};
use hazmark_record::{Edit, Event, EventStatus, FailureMode, Id, RiskLevel, Text};
use hazmark_spatial::Lens;

use crate::document::Document;
use crate::settings::Below;
use crate::viewport::{Pick, on_screen};
use crate::{Workbench, widgets};

const PIN_RADIUS: f32 = 11.0;
/// The tables need more room than the risk table does at first.
const LEAST_HEIGHT: f32 = 280.0;

impl Document {
    /// The field is internal, so no audience's preview has it.
    pub fn field_item(&self, id: Id) -> Option<&dyn hazmark_record::AnyItem> {
        self.editor.project().field().item(id).filter(|_| self.audience.is_none())
    }

    /// The geometry that stands for an item of the revision on show or of the field.
    pub fn extents_of(&self, id: Id) -> Vec<Extent> {
        let (project, revision) = (self.editor.project(), self.revision());
        let event = project.field().events.get(id).filter(|_| self.audience.is_none());
        if let Some(pin) = event.and_then(|event| event.pin(project, revision)) {
            return vec![Extent::Topology(vec![pin.on.clone()])];
        }
        let watched = project.field().conditions.get(id).and_then(|condition| condition.failure_mode);
        let id = event.and_then(|event| event.failure_mode).or(watched).unwrap_or(id);
        crate::extents::extents_of(revision, id).into_iter().map(|(_, extent)| extent).collect()
    }
}

impl Workbench {
    pub(crate) fn show_fmeca(&mut self) {
        self.settings.below = Below::Fmeca;
        self.settings.below_height = self.settings.below_height.max(LEAST_HEIGHT);
    }

    pub(crate) fn show_field(&mut self, tab: FieldTab) {
        self.settings.below = Below::Field;
        self.settings.below_height = self.settings.below_height.max(LEAST_HEIGHT);
        self.panels.open_field(tab);
    }

    pub(crate) fn toggle_criticality(&mut self) {
        self.viewport.tint = if self.viewport.tint == Tint::Criticality { Tint::Plain } else { Tint::Criticality };
    }

    /// The tabs that only a project with such items has, unless one of them is open.
    pub(crate) fn later_tabs(&self) -> Vec<(Below, &'static str)> {
        let Some(document) = &self.document else { return Vec::new() };
        let tabs = [
            (Below::Fmeca, tr!("FMECA"), !document.revision().failure_modes.is_empty()),
            (Below::Field, tr!("Field"), !document.editor.project().field().is_empty()),
        ];
        tabs.into_iter().filter(|tab| tab.2 || tab.0 == self.settings.below).map(|tab| (tab.0, tab.1)).collect()
    }

    pub(crate) fn fmeca_panel(&mut self, ui: &mut Ui) {
        let picked = (!self.viewport.picked.is_empty()).then(|| self.modes_at(&self.viewport.picked));
        let model = OnModel { picked, coloured: self.viewport.tint == Tint::Criticality };
        self.panel(|panels, context| panels.fmeca(ui, context, &model));
    }

    /// The failure modes that have a body in common with the picks.
    fn modes_at(&self, picks: &[Pick]) -> Vec<Id> {
        let Some((revision, index)) = self.revision().zip(self.viewport.index()) else { return Vec::new() };
        let touches = |part: &Member, pick: &Pick| {
            let related = pick.member.path.starts_with(&part.path) || part.path.starts_with(&pick.member.path);
            let is_picked =
                |place: &hazmark_spatial::Place| pick.places.iter().any(|one| one.instance == place.instance);
            related && index.resolve(part).is_ok_and(|places| places.iter().any(is_picked))
        };
        let fails = |mode: &&FailureMode| mode.parts.iter().any(|part| picks.iter().any(|pick| touches(part, pick)));
        revision.failure_modes.iter().filter(fails).map(|mode| mode.id).collect()
    }

    /// With the FMECA on show, a click goes to the part's most critical failure mode. It leaves alone a mode that is
    /// there already or is waiting for its parts.
    pub(crate) fn mode_at(&self, pick: &Pick) -> Option<Id> {
        let revision = self
            .revision()
            .filter(|_| self.settings.below == Below::Fmeca || self.viewport.tint == Tint::Criticality)?;
        let ids = self.modes_at(std::slice::from_ref(pick));
        let selected = self.selected.and_then(|id| revision.failure_modes.get(id));
        let stays = selected.filter(|mode| mode.parts.is_empty() || !mode.recheck.is_empty() || ids.contains(&mode.id));
        let modes = ids.iter().rev().filter_map(|id| revision.failure_modes.get(*id));
        stays.or(modes.max_by_key(|mode| mode.criticality(&revision.product.scale))).map(|mode| mode.id)
    }

    pub(crate) fn link_picked_parts(&mut self, id: Id) -> Result<()> {
        let (members, language) =
            (self.viewport.picked_bodies(), self.document.as_ref().map(|open| open.language.clone()));
        self.take_picked().context(tr!("Click the model in the 3D view first."))?;
        self.change(id, |mode: &mut FailureMode| {
            // Parts that a new model has put in doubt are replaced.
            if !std::mem::take(&mut mode.recheck).is_empty() {
                mode.parts.clear();
            }
            if let Some(first) = members.first().filter(|_| mode.element.is_empty()) {
                mode.element = Text::new(&language.unwrap_or_default(), part_name(&first.path));
            }
            for member in members {
                if !mode.parts.contains(&member) {
                    mode.parts.push(member);
                }
            }
        });
        Ok(())
    }

    pub(crate) fn pin_event(&mut self, id: Id) -> Result<()> {
        let anchor = self.viewport.picked_anchors().pop().context(tr!("Click the model in the 3D view first."))?;
        self.take_picked();
        let Some(editor) = self.document.as_ref().map(|open| &open.editor) else { return Ok(()) };
        if let Some(event) = editor.project().field().events.get(id) {
            let mut event = Event { recheck: Vec::new(), ..event.clone() };
            event.pins.insert(editor.current().product_revision, anchor);
            self.apply(vec![Edit::put(event)], None);
        }
        Ok(())
    }

    pub(crate) fn evaluate_readings(&mut self) {
        let Some(editor) = self.document.as_ref().map(|open| &open.editor) else { return };
        let (project, files, version) = (editor.project().clone(), editor.files().clone(), editor.version());
        self.jobs.insist(tr!("Evaluating the readings").into(), move || {
            let intake = project.evaluate_readings(&files)?;
            Ok(move |bench: &mut Self| {
                // The edits replace whole items, so they must not meet a project that has moved on.
                if bench.document.as_ref().is_some_and(|open| open.editor.version() != version) {
                    bench.evaluate_readings();
                } else if bench.apply(intake.edits, None) {
                    bench.notices.say(tr!("The readings are evaluated. New events: {count}", count = intake.events));
                }
            })
        });
    }

    /// Those that await a review are always on the model, and the others while the field is on show.
    pub(crate) fn show_event_pins(&mut self, ui: &mut Ui, scene: &Scene, lens: &Lens) {
        let Some(document) = self.document.as_ref().filter(|open| open.audience.is_none()) else { return };
        let (project, view) = (document.editor.project(), self.viewport.rect);
        let shown = |event: &&Event| {
            let wanted =
                event.awaits_review() || self.settings.below == Below::Field || self.selected == Some(event.id);
            wanted && event.status != EventStatus::Cancelled
        };
        for event in project.field().events.iter().filter(shown) {
            let pin = event.pin(project, document.whole());
            let pixel = pin.and_then(|pin| lens.project(scene.stage.anchor_point(pin).ok()?));
            let Some(at) = pixel.map(|pixel| on_screen(view, pixel)).filter(|at| view.contains(*at)) else { continue };
            let [red, green, blue, _] = risk_colour(Some(RiskLevel::VeryHigh));
            let colour = if event.awaits_review() { Color32::from_rgb(red, green, blue) } else { crate::theme::ACCENT };
            let head = at - egui::vec2(0.0, 2.0 * PIN_RADIUS);
            let painter = ui.painter_at(view);
            painter.line_segment([at, head], Stroke::new(2.0, colour));
            painter.circle(at, 3.0, colour, Stroke::new(1.0, Color32::WHITE));
            painter.circle(head, PIN_RADIUS, colour, Stroke::new(1.5, Color32::WHITE));
            let mark = if event.awaits_review() { icon::EXCLAMATION_MARK } else { icon::CHECK };
            painter.text(head, Align2::CENTER_CENTER, mark, FontId::proportional(15.0), Color32::WHITE);
            let spot = Rect::from_center_size(head, egui::Vec2::splat(2.0 * PIN_RADIUS));
            let response = ui.interact(spot, ui.id().with(event.id), Sense::click());
            let name = tr!("Pin of {event}", event = event.label());
            let tip = event.name.show(&document.language);
            if widgets::named(response, egui::WidgetType::Button, &name).on_hover_text(tip).clicked() {
                self.out.requests.push(Request::Select(Some(event.id)));
            }
        }
    }
}
