//! The tools, and the cards that float over the 3D view.

mod envelope;
mod measure;
mod section;
mod volumes;

use egui::{Align2, Ui};
use egui_phosphor::regular as icon;
use hazmark_figure::Scene;
use hazmark_figure::scene::{Tint, risk_colour};
use hazmark_panels::{tr, translate};
use hazmark_record::RiskLevel;
use hazmark_spatial::Lens;

use crate::marking::ZoneShape;
use crate::viewport::{Handles, Pick};
use crate::{Workbench, commands, widgets};

#[derive(Default)]
pub enum Tool {
    #[default]
    Select,
    Measure(measure::Measuring),
    Envelope(envelope::Sweeping),
}

impl Workbench {
    /// Whether the tool has used a click, so that it picks nothing.
    pub(crate) fn tool_takes(&mut self, pick: Option<&Pick>) -> bool {
        match self.tool {
            Tool::Select => return false,
            Tool::Measure(_) => self.viewport.choose(pick.cloned(), self.viewport.picked.len() == 1 && pick.is_some()),
            Tool::Envelope(_) => self.choose_axis(pick),
        }
        true
    }

    pub(crate) fn show_tools(&mut self, ui: &mut Ui, scene: &Scene, lens: &Lens) {
        let (view, ctx) = (self.viewport.rect, ui.ctx().clone());
        let handles = Handles { ui, view, lens };
        self.section_handles(&handles, scene);
        self.show_guarding(&handles);
        match self.tool {
            Tool::Measure(_) => self.measure(&handles),
            Tool::Envelope(_) => self.sweep(&handles),
            Tool::Select if !self.viewport.picked.is_empty() => {
                widgets::floating(&ctx, "picked", view, Align2::CENTER_BOTTOM, |ui| self.picked_card(ui))
            }
            Tool::Select if self.changes.is_none() => {
                self.volume_handles(&handles, scene);
                self.hint(ui);
            }
            Tool::Select => {}
        }
        if self.viewport.tint != Tint::Plain && self.changes.is_none() {
            widgets::floating(&ctx, "legend", view, Align2::LEFT_BOTTOM, |ui| self.risk_legend(ui));
        }
        self.show_staging_card(&ctx, scene);
    }

    fn show_staging_card(&mut self, ctx: &egui::Context, scene: &Scene) {
        let staging = &self.viewport.staging;
        let is_cut = !staging.sections.is_empty() || staging.explosion > 0.0;
        let is_filtered = self.viewport.hazards.is_some() || !staging.visibility.is_empty();
        let is_partial = is_cut || is_filtered || !scene.problems.is_empty();
        let (is_crowded, mut drawn) = (self.callout_conflicts() > 0, None);
        if is_partial || is_crowded {
            widgets::floating(ctx, "staging", self.viewport.rect, Align2::LEFT_TOP, |ui| {
                self.staging_card(ui, scene);
                drawn = Some(ui.min_rect().expand(6.0));
            });
        }
        // Callouts keep clear of the card. If its warning of too little room took room, they would never settle.
        let cover = match (is_partial, is_crowded) {
            (false, _) => None,
            (true, false) => drawn,
            (true, true) => self.viewport.staging_card,
        };
        if self.viewport.staging_card != cover {
            self.viewport.staging_card = cover;
            ctx.request_repaint();
        }
    }

    /// For a newcomer: until the first hazard exists.
    fn hint(&self, ui: &Ui) {
        if self.is_editable() && self.revision().is_some_and(|revision| revision.hazards.is_empty()) {
            let text = format!("{} {}", tr!("Click a face to mark a hazard."), self.settings.mouse.help());
            let galley = ui.painter().layout(
                text,
                egui::FontId::proportional(12.0),
                ui.visuals().weak_text_color(),
                self.viewport.rect.width() - 24.0,
            );
            let at = Align2::CENTER_BOTTOM
                .anchor_size(self.viewport.rect.center_bottom() - egui::vec2(0.0, 10.0), galley.size());
            ui.painter().galley(at.min, galley, egui::Color32::PLACEHOLDER);
        }
    }

    fn picked_card(&mut self, ui: &mut Ui) {
        let summary = match &self.viewport.picked[..] {
            [one] => one.name(),
            many => tr!("Picked: {count}", count = many.len()),
        };
        let selected = self
            .revision()
            .zip(self.selected)
            .and_then(|(revision, id)| revision.hazards.get(id))
            .map(|hazard| (hazard.id, hazard.label()));
        ui.spacing_mut().item_spacing = egui::vec2(3.0, 4.0);
        ui.spacing_mut().interact_size.y = 26.0;
        ui.add(egui::Label::new(egui::RichText::new(format!(" {summary}")).small().weak()).truncate());
        ui.horizontal(|ui| {
            let mark = commands::mark();
            if self.allows(&mark) {
                if widgets::primary(ui, mark.label).on_hover_text(mark.shortcut_text(ui.ctx())).clicked() {
                    self.run(&mark);
                }
                if let Some((hazard, label)) = &selected
                    && ui.button(tr!("Add to {hazard}", hazard = label)).clicked()
                {
                    self.mark(ZoneShape::Picked, Some(*hazard));
                }
                widgets::icon_menu(ui, icon::BOUNDING_BOX, tr!("Make a volume"), |ui| {
                    ui.weak(tr!("For a new hazard"));
                    self.volume_menu(ui, None);
                    if let Some((hazard, label)) = &selected {
                        ui.separator();
                        ui.menu_button(tr!("For {hazard}", hazard = label), |ui| self.volume_menu(ui, Some(*hazard)));
                    }
                });
                ui.separator();
            }
            self.icon_buttons(ui, &commands::growing());
            self.icon_buttons(ui, &commands::hiding());
        });
    }

    fn volume_menu(&mut self, ui: &mut Ui, hazard: Option<hazmark_record::Id>) {
        let shapes = [
            (ZoneShape::Box, tr!("Box")),
            (ZoneShape::Cylinder, tr!("Cylinder")),
            (ZoneShape::Sphere, tr!("Sphere")),
            (ZoneShape::Margin, tr!("Margin around it")),
        ];
        for (shape, name) in shapes {
            if ui.button(name).clicked() {
                self.mark(shape, hazard);
            }
        }
        if ui.button(tr!("Motion envelope…")).clicked() {
            self.start_envelope(hazard);
        }
    }

    /// Says how the view differs from the whole, assembled machine, so that nothing is hidden unnoticed.
    fn staging_card(&mut self, ui: &mut Ui, scene: &Scene) {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 2.0);
        ui.spacing_mut().interact_size.y = 26.0;
        let crowded = (self.callout_conflicts() > 0)
            .then(|| tr!("There is too little room here for all the callouts.").to_owned());
        let problems = scene.problems.iter().take(20).map(|problem| format!("{}: {}", problem.subject, problem.cause));
        let problems: Vec<String> = problems.chain(crowded).collect();
        let (some_hazards, some_parts) =
            (self.viewport.hazards.is_some(), !self.viewport.staging.visibility.is_empty());
        if some_hazards || some_parts || !problems.is_empty() {
            ui.horizontal(|ui| {
                if some_hazards && ui.button(tr!("Show all hazards")).clicked() {
                    self.viewport.leave_view();
                }
                if some_parts && ui.button(tr!("Show all parts")).clicked() {
                    hazmark_spatial::staging::show_all(&mut self.viewport.staging);
                }
                if !problems.is_empty() {
                    let text = format!("{} {}", icon::WARNING_CIRCLE, tr!("Not everything is shown"));
                    ui.colored_label(ui.visuals().warn_fg_color, text).on_hover_text(problems.join("\n"));
                }
            });
        }
        self.section_rows(ui, scene);
    }

    fn risk_legend(&self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 2.0);
        ui.spacing_mut().interact_size.y = 16.0;
        ui.weak(match self.viewport.tint {
            Tint::InitialRisk => tr!("By initial risk"),
            Tint::Criticality => tr!("Criticality"),
            _ => tr!("By residual risk"),
        });
        for level in RiskLevel::ALL.iter().rev().copied().map(Some).chain([None]) {
            ui.horizontal(|ui| {
                widgets::swatch(
                    ui,
                    risk_colour(level),
                    level.map_or(tr!("Not rated"), |level| level.label(translate::language())),
                )
            });
        }
    }
}
