//! The load report: what of the STEP file is missing, repaired or skipped.

use hazmark_panels::tr;
use hazmark_step::Severity;

use crate::Workbench;

impl Workbench {
    pub(crate) fn show_report(&mut self, ctx: &egui::Context) {
        let Some(index) = self.viewport.index().filter(|_| self.shows_report) else { return };
        let problems = &index.model().problems;
        self.shows_report = hazmark_panels::modal(ctx, tr!("Load report"), 720.0, |ui, height| {
            if problems.is_empty() {
                ui.label(tr!("Everything in the file was read, and nothing needed repair."));
                return;
            }
            egui::ScrollArea::both().max_height(height).auto_shrink([false, true]).show_rows(
                ui,
                ui.spacing().interact_size.y,
                problems.len(),
                |ui, rows| {
                    for problem in &problems[rows] {
                        let (word, colour) = match problem.severity {
                            Severity::Lost => (tr!("Missing"), ui.visuals().error_fg_color),
                            Severity::Repaired => (tr!("Repaired"), ui.visuals().warn_fg_color),
                            Severity::Skipped => (tr!("Skipped"), ui.visuals().weak_text_color()),
                        };
                        ui.horizontal(|ui| {
                            ui.colored_label(colour, word);
                            ui.add(egui::Label::new(problem.to_string()).selectable(true).extend());
                        });
                    }
                },
            );
        });
    }
}
