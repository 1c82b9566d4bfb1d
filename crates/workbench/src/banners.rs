//! The lines above the view that say what needs attention.

use egui::{Frame, Panel, Ui};
use egui_phosphor::regular as icon;
use hazmark_panels::tr;
use hazmark_step::Severity;

use crate::Workbench;
use crate::settings::Below;

/// A message, and the label and action of its button.
type Banner = (String, &'static str, fn(&mut Workbench));

impl Workbench {
    /// What the user must not overlook, each on a line of its own above the view.
    pub(crate) fn banners(&mut self, ui: &mut Ui) {
        let Some(document) = &self.document else { return };
        let mut banners: Vec<Banner> = Vec::new();
        let back: fn(&mut Self) =
            |bench| bench.document.iter_mut().for_each(|open| (open.earlier, open.audience) = (None, None));
        if let Some(audience) = document.audience.and_then(|id| document.whole().audiences.get(id)) {
            banners.push((
                tr!("This is what \"{name}\" gets.", name = audience.name.show(&document.language)),
                tr!("Show the whole project"),
                back,
            ));
        } else if let Some(number) = document.earlier {
            banners.push((
                tr!("This is the earlier PSI revision {number}, as it was.", number = number),
                tr!("Show the newest"),
                back,
            ));
        }
        if let Some(cause) = document.editor.journal_failure() {
            banners.push((
                tr!("Changes cannot be recovered after a crash, so save often: {cause}", cause = cause),
                tr!("Save"),
                |bench| bench.save(false, |_| {}),
            ));
        }
        let lost = document
            .index()
            .map_or(0, |index| index.model().problems.iter().take_while(|p| p.severity == Severity::Lost).count());
        if lost > 0 {
            let text = tr!(
                "Geometry of the file is missing from the model. Missing faces are outlined in magenta. Entries: {count}",
                count = lost
            );
            banners.push((text, tr!("Load report…"), |bench| bench.shows_report = true));
        }
        if document.outdated.is_some() && document.outdated.as_ref() == document.shape() && document.earlier.is_none() {
            banners.push((
                tr!("The STEP file has changed since this revision was made.").into(),
                tr!("Take in the new model"),
                Self::take_source,
            ));
        }
        let open = document.whole().open_decisions().count();
        if open > 0 && self.changes.is_none() {
            banners.push((
                tr!("Cases that await a decision after a design change: {count}", count = open),
                tr!("Review design changes"),
                Self::review_changes,
            ));
        }
        let open = document.editor.project().field().events.iter().filter(|event| event.awaits_review()).count();
        if open > 0 && self.changes.is_none() && document.audience.is_none() && self.settings.below != Below::Field {
            let text = tr!("Events in the field that await a review: {count}", count = open);
            banners.push((text, tr!("Show the events"), |bench| bench.show_field(hazmark_panels::FieldTab::Events)));
        }
        let fill = ui.visuals().panel_fill.lerp_to_gamma(egui::Color32::from_rgb(250, 190, 60), 0.22);
        for (index, (text, action, run)) in banners.into_iter().enumerate() {
            let frame = Frame::new().fill(fill).inner_margin(egui::Margin::symmetric(12, 4));
            Panel::top(egui::Id::new(("banner", index))).frame(frame).show(ui, |ui| {
                let sides = egui::Sides::new().shrink_left().truncate();
                if sides
                    .show(
                        ui,
                        |ui| ui.label(format!("{}  {text}", icon::WARNING_CIRCLE)),
                        |ui| ui.button(action).clicked(),
                    )
                    .1
                {
                    run(self);
                }
            });
        }
    }
}
