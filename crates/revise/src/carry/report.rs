//! The change report: what a carry-over did, and what it leaves for the engineer.

use hazmark_record::{Id, Text, Verdict};
use serde::Serialize;

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Report {
    /// Every zone that had geometry or an open decision.
    pub zones: Vec<ZoneChange>,
    /// The safeguards, stuck-on signs and callouts that need a decision.
    pub rechecks: Vec<ItemChange>,
    /// Views and comments that lost something, which needs no decision.
    pub notes: Vec<ItemChange>,
    /// Paths in the new model. They are not yet assessed.
    pub new_parts: Vec<String>,
    /// Paths in the old model, as are the next two.
    pub gone_parts: Vec<String>,
    pub changed_parts: Vec<String>,
    pub moved_parts: Vec<String>,
    /// The whole model has another origin or lies another way up.
    pub origin_changed: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ZoneChange {
    pub zone: Id,
    /// Such as `Z-3`.
    pub label: String,
    pub name: Text,
    pub verdict: Verdict,
    /// Empty for a zone that needs no review.
    pub reasons: Vec<Text>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ItemChange {
    pub item: Id,
    pub label: String,
    pub name: Text,
    pub reasons: Vec<Text>,
}

impl Report {
    /// How many zones, links and new parts wait for the engineer.
    pub fn open_points(&self) -> usize {
        self.zones.iter().filter(|zone| !zone.reasons.is_empty()).count() + self.rechecks.len() + self.new_parts.len()
    }

    /// In English or German.
    pub fn lines(&self, language: &str) -> Vec<String> {
        let pick = |english, german| if language.split('-').next() == Some("de") { german } else { english };
        let mut lines = Vec::new();
        let mut entry = |title: String, reasons: &[Text]| {
            lines.push(title);
            lines.extend(reasons.iter().map(|reason| format!("    {}", reason.show(language))));
        };
        if self.origin_changed {
            entry(
                pick("The whole model has another origin.", "Das ganze Modell hat einen anderen Ursprung.").into(),
                &[],
            );
        }
        let review = pick(", needs a decision", ", Entscheidung nötig");
        for ZoneChange { label, name, verdict, reasons, .. } in &self.zones {
            let open = if reasons.is_empty() { "" } else { review };
            entry(format!("{label} {}: {}{open}", name.show(language), verdict.label(language)), reasons);
        }
        for (items, open) in [(&self.rechecks, review), (&self.notes, "")] {
            items
                .iter()
                .for_each(|item| entry(format!("{} {}{open}", item.label, item.name.show(language)), &item.reasons));
        }
        for (paths, title) in [
            (&self.new_parts, pick("New parts, not yet assessed", "Neue Teile, noch nicht beurteilt")),
            (&self.gone_parts, pick("Parts that are gone", "Entfallene Teile")),
            (&self.changed_parts, pick("Changed parts", "Geänderte Teile")),
            (&self.moved_parts, pick("Moved parts", "Verschobene Teile")),
        ] {
            if !paths.is_empty() {
                entry(
                    format!("{title}: {}", paths.len()),
                    &paths.iter().map(|path| path.as_str().into()).collect::<Vec<_>>(),
                );
            }
        }
        lines
    }
}
