//! What the completeness rules find, live.

use std::sync::Arc;

use egui::{RichText, ScrollArea, Ui};
use hazmark_record::{Detail, Edit, Finding, Rule, day_of};
use jiff::civil::Date;

use crate::cache::Cache;
use crate::form::Form;
use crate::translate::language;
use crate::widgets::*;
use crate::{Context, Request, Sheet, tr};

const ROW_HEIGHT: f32 = 44.0;

#[derive(Default)]
pub struct State {
    found: Cache<(u64, Date), Vec<Finding>>,
    show_waived: bool,
}

impl State {
    /// A released revision is judged by the day of its release.
    pub fn of(&mut self, cx: &Context) -> Arc<Vec<Finding>> {
        let day = day_of(cx.revision.released.as_ref().map_or_else(jiff::Timestamp::now, |stamp| stamp.at));
        // An audience's part of the record lacks things by design, so the whole is checked.
        let whole = cx.project.revision(cx.revision.number).unwrap_or(cx.revision);
        self.found.get((cx.version, day), || cx.project.check(whole, day))
    }
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    if form.cx.audience.is_some() {
        return empty(ui, icon::EYE, tr!("Findings concern the whole record. End the preview to see them."));
    }
    let state = &mut form.panels.findings;
    let all = state.of(form.cx);
    let (open, waived): (Vec<_>, Vec<_>) = all.iter().partition(|finding| finding.is_open());
    ui.horizontal(|ui| {
        ui.selectable_value(&mut state.show_waived, false, tr!("Open ({count})", count = open.len()));
        ui.selectable_value(&mut state.show_waived, true, tr!("Waived ({count})", count = waived.len()));
    });
    let (shown, advice) = match state.show_waived {
        true => (waived, tr!("No finding has been waived.")),
        false => (open, tr!("The rules find nothing missing. Whether the machine is safe is for you to judge.")),
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().id_salt("findings").auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            shown.len(),
            |ui, range| {
                if shown.is_empty() {
                    empty(ui, icon::CHECK_CIRCLE, advice);
                }
                for finding in shown.iter().take(range.end).skip(range.start) {
                    ui.push_id(finding.key(), |ui| finding_row(ui, form, finding));
                }
            },
        );
    });
}

fn finding_row(ui: &mut Ui, form: &mut Form, finding: &Finding) {
    let language = if finding.item.is_some() { form.language } else { language() };
    let mut subject = finding.subject(form.revision, language);
    if let Some(waiver) = finding.waiver.and_then(|id| form.revision.waivers.get(id)) {
        subject = format!("{subject} · {}", waiver.reason);
    }
    let name = format!("{}: {subject}", finding.rule.word());
    let selected = finding.item.is_some() && finding.item == form.cx.selected;
    let response = tile(ui, &name, ROW_HEIGHT, selected, |ui| {
        let (mark, colour) =
            if finding.is_open() { (icon::WARNING_CIRCLE, ORANGE) } else { (icon::CHECK_CIRCLE, GREY) };
        ui.label(RichText::new(mark).size(18.0).color(colour));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            remedies(ui, form, finding, &name);
            stacked(ui, |ui| {
                clipped(ui, RichText::new(finding.rule.word()).strong());
                clipped(ui, RichText::new(&subject).weak().size(12.0));
            });
        });
    });
    if response.clicked() {
        form.panels.pages.all_languages |= finding.rule == Rule::MissingTranslation;
        match (finding.event.as_ref().map(|event| event.0).or(finding.item), &finding.detail) {
            (Some(id), _) => form.cx.request(Request::Reveal(id)),
            (None, Some(Detail::Phase(_) | Detail::Group(_))) => form.panels.sheets.open_coverage(),
            (None, _) => form.panels.open(Sheet::Product),
        }
    }
}

fn remedies(ui: &mut Ui, form: &mut Form, finding: &Finding, name: &str) {
    if finding.event.is_some() || !form.can_comment() || !form.is_engineer() {
        return;
    }
    let mut button = |label: &str| named(ui.button(label), &format!("{label} {name}"));
    if let Some(waiver) = finding.waiver {
        if button(tr!("Reopen")).clicked() {
            form.cx.edit(Edit::Remove(waiver));
        }
    } else if !finding.rule.can_be_waived() {
        if button(tr!("Review changes…")).clicked() {
            form.cx.request(Request::ReviewChanges);
        }
    } else if form.editable && matches!(finding.detail, Some(Detail::Phase(_) | Detail::Group(_))) {
        let Some(reason) = ask(&button(tr!("Exclude…")), tr!("Why does it not apply?"), tr!("Exclude")) else {
            return;
        };
        let mut product = (*form.revision.product).clone();
        match finding.detail {
            Some(Detail::Phase(phase)) => product.excluded_phases.insert(phase, reason),
            Some(Detail::Group(group)) => product.excluded_groups.insert(group, reason),
            _ => None,
        };
        form.cx.edit(Edit::SetProduct(product.into()));
    } else if let Some(reason) = ask(&button(tr!("Waive…")), tr!("Why can it be released like this?"), tr!("Waive")) {
        form.put(finding.waive(reason));
    }
}
