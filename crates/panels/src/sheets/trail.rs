//! The audit trail, and the comparison of two revisions.

use egui::{RichText, ScrollArea, Ui};
use hazmark_record::{Difference, Stamp, Subject};

use super::revisions;
use crate::cache::Cache;
use crate::form::Form;
use crate::widgets::*;
use crate::{changes, tr};

const ROW_HEIGHT: f32 = 46.0;

#[derive(Default)]
pub struct State {
    pair: Option<[u32; 2]>,
    differences: Cache<(u64, [u32; 2]), Vec<Difference>>,
    search: String,
    /// Places in the trail, the newest first.
    entries: Cache<(u64, String), Vec<usize>>,
}

pub fn compare(ui: &mut Ui, form: &mut Form) {
    let (project, state) = (form.cx.project, &mut form.panels.sheets.trail);
    let newest = project.current().number;
    if newest == 1 {
        return empty(ui, icon::GIT_DIFF, tr!("There is only one revision so far."));
    }
    let options: Vec<_> = project.revisions().map(|one| (one.number, revisions::name(project, one))).collect();
    let usual = [newest - 1, newest];
    let mut pair = state.pair.filter(|pair| pair.iter().all(|number| *number <= newest)).unwrap_or(usual);
    for (label, number) in [tr!("From"), tr!("To")].into_iter().zip(&mut pair) {
        row(ui, label, |ui| combo(ui, label, number, &options));
    }
    state.pair = (pair != usual).then_some(pair);
    let [Some(old), Some(new)] = pair.map(|number| project.revision(number)) else { return };
    let differences = state.differences.get((form.cx.version, pair), || project.compare(old, new));
    ui.separator();
    if differences.is_empty() {
        return empty(ui, icon::EQUALS, tr!("No change."));
    }
    list(ui, form, differences.len(), |place| (&differences[place], None));
}

pub fn audit(ui: &mut Ui, form: &mut Form) {
    let (trail, state) = (form.cx.project.trail(), &mut form.panels.sheets.trail);
    search_box(ui, tr!("Search by item or person"), &mut state.search, f32::INFINITY);
    let fits = |place: &usize| {
        let entry = &trail[*place];
        let text = || format!("{} {}", changes::subject(&entry.what, form.language), entry.stamp.by);
        state.search.is_empty() || matches_search(&state.search, &text())
    };
    let key = (form.cx.version, state.search.clone());
    let places = state.entries.get(key, || (0..trail.len()).rev().filter(fits).collect());
    let entries: Vec<_> = places.iter().filter_map(|place| trail.get(*place)).collect();
    list(ui, form, entries.len(), |place| {
        (&entries[place].what, Some((&entries[place].stamp, entries[place].revision)))
    });
}

fn list<'a>(
    ui: &mut Ui,
    form: &mut Form,
    count: usize,
    get: impl Fn(usize) -> (&'a Difference, Option<(&'a Stamp, u32)>),
) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, count, |ui, range| {
        for place in range {
            let (difference, origin) = get(place);
            let mut subject = changes::subject(difference, form.language);
            if let Some((_, number)) = origin.filter(|_| difference.subject == Subject::PsiRevision) {
                subject = tr!("PSI revision {number}", number = number);
            }
            let lines = changes::lines(form, difference);
            let name = format!("{} {subject}", difference.action.word());
            let tile = ui.push_id(place, |ui| {
                tile(ui, &name, ROW_HEIGHT, false, |ui| {
                    stacked(ui, |ui| {
                        ui.horizontal(|ui| {
                            changes::action_chip(ui, difference.action);
                            clipped(ui, &subject);
                        });
                        let parts = origin.map(|(stamp, _)| stamp_text(stamp)).into_iter().chain(lines.iter().cloned());
                        let summary = RichText::new(parts.collect::<Vec<_>>().join(" · ")).weak().size(12.0);
                        ui.add(egui::Label::new(summary).truncate().show_tooltip_when_elided(false));
                    });
                })
            });
            let tile = if lines.is_empty() { tile.inner } else { tile.inner.on_hover_text(lines.join("\n")) };
            if let Subject::Item(_, id) = difference.subject
                && tile.clicked()
                && form.revision.item(id).or(form.cx.project.field().item(id)).is_some()
            {
                form.select(id);
            }
        }
    });
}
