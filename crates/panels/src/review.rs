//! The reviewer's panel: a card for each hazard, comments, and the verdict.

use egui::{Label, RichText, Ui};
use hazmark_record::*;

use crate::form::Form;
use crate::widgets::*;
use crate::{Request, pages, tr};

pub fn show(ui: &mut Ui, form: &mut Form) {
    let revision = form.revision;
    let hazards: Vec<_> = revision.hazards.iter().collect();
    let selected = form.cx.selected.and_then(|id| pages::hazard_of(revision, id));
    let place = hazards.iter().position(|hazard| Some(hazard.id) == selected);
    ui.horizontal(|ui| {
        let previous = place.and_then(|place| place.checked_sub(1));
        let steps = [
            (icon::CARET_LEFT, tr!("Previous"), previous),
            (icon::CARET_RIGHT, tr!("Next"), Some(place.map_or(0, |at| at + 1))),
        ];
        for (mark, label, to) in steps {
            let to = to.and_then(|to| hazards.get(to));
            if ui.add_enabled_ui(to.is_some(), |ui| action(ui, mark, label)).inner.clicked() {
                form.cx.out.requests.extend(to.map(|hazard| Request::Reveal(hazard.id)));
            }
        }
        if let Some(place) = place {
            ui.weak(tr!("{place} of {count}", place = place + 1, count = hazards.len()));
        }
    });
    verdict(ui, form);
    ui.separator();
    form.with_editable(false, |form| match place {
        Some(place) => drop(ui.push_id(hazards[place].id, |ui| hazard_card(ui, form, hazards[place]))),
        None => introduction(ui, form),
    });
}

fn verdict(ui: &mut Ui, form: &mut Form) {
    if form.can_comment() {
        let record = |approved, note| Approval { approved, note, ..Approval::new(Text::default()) };
        ui.horizontal_wrapped(|ui| {
            let tip = tr!("Applies to the whole PSI revision as it stands now.");
            if action(ui, icon::CHECK, tr!("Approve")).on_hover_text(tip).clicked() {
                form.put(record(true, String::new()));
            }
            let reject = action(ui, icon::X, tr!("Reject")).on_hover_text(tip);
            if let Some(note) = ask(&reject, tr!("What must change?"), tr!("Record the rejection")) {
                form.put(record(false, note));
            }
            ui.weak(tr!("PSI revision {number}", number = form.revision.number));
        });
    } else {
        ui.horizontal(|ui| {
            ui.weak(tr!("PSI revision {number}", number = form.revision.number));
            state_chip(ui, form.revision.state);
        });
    }
    form.revision.current_approvals().into_iter().for_each(|approval| pages::approval(ui, form, approval));
}

fn introduction(ui: &mut Ui, form: &mut Form) {
    let revision = form.revision;
    headline(ui, revision.product.name.show(form.language));
    ui.label(tr!("Step through the hazards with “Next”, comment on what you find, and then approve or reject."));
    if let Some(view) = form.cx.selected.and_then(|id| revision.views.get(id)) {
        section(ui, &form.title(view.id));
        ui.label(view.caption.show(form.language));
    }
    fact(ui, tr!("Hazards"), &revision.hazards.len().to_string());
    fact(ui, tr!("Open findings"), &form.panels.finding_count(form.cx).to_string());
    section(ui, tr!("Comments"));
    pages::thread(ui, form, None);
}

fn hazard_card(ui: &mut Ui, form: &mut Form, hazard: &Hazard) {
    let (revision, language) = (form.revision, form.language);
    headline(ui, &form.title(hazard.id));
    let mut signs = pages::hazard_signs::callout_of(revision, hazard.id).signs;
    form.signs(ui, &mut signs, crate::sign_picker::Target::CalloutOf(hazard.id));
    if let Some(reason) = &hazard.dismissed {
        fact(ui, tr!("Dismissed"), reason);
    }
    hazard.group.iter().for_each(|group| fact(ui, tr!("Hazard group"), group.word()));
    let zones: Vec<_> = revision.zones_of(hazard.id).iter().map(|zone| form.title(zone.id)).collect();
    fact(ui, tr!("Zones"), &zones.join("\n"));
    form.text(ui, tr!("Origin"), &mut hazard.origin.clone());
    section(ui, tr!("Comments"));
    pages::thread(ui, form, Some(hazard.id));
    section(ui, tr!("Situations and risk"));
    for situation in revision.situations_of(hazard.id) {
        card(ui, situation.id, |ui| {
            ui.add(Label::new(RichText::new(form.title(situation.id)).strong()).wrap());
            ui.horizontal_wrapped(|ui| {
                risk_chip(ui, revision.risk(&situation.initial)).on_hover_text(tr!("Risk before"));
                ui.weak(icon::ARROW_RIGHT);
                risk_chip(ui, revision.risk(&situation.residual)).on_hover_text(tr!("Risk after"));
                ui.weak(situation.decision.word());
            });
            fold(ui, tr!("More about the situation"), |ui| pages::situation::page(ui, form, &mut situation.clone()));
        });
    }
    section(ui, tr!("Measures"));
    for measure in revision.measures_of(hazard.id).filter(|measure| measure.status != MeasureStatus::Suggested) {
        ui.add(Label::new(measure.name.show(language)).wrap());
        ui.horizontal_wrapped(|ui| {
            status_chip(ui, measure.status);
            if !measure.recheck.is_empty() {
                chip(ui, tr!("To review"), ORANGE);
            }
            caption(ui, measure.kind.word());
        });
    }
    for warning in revision.warnings.iter().filter(|warning| warning.hazard == hazard.id) {
        card(ui, warning.id, |ui| pages::warning_preview(ui, form, warning));
    }
    for document in hazard.attachments.iter().copied() {
        if quiet(ui, icon::PAPERCLIP, &form.title(document)).on_hover_text(tr!("Save a copy…")).clicked() {
            form.cx.request(Request::SaveDocument { document });
        }
    }
}
