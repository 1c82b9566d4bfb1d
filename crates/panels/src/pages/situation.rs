//! Situations, with their ratings and decision.

use egui::Ui;
use hazmark_record::*;

use super::measure;
use crate::form::{Form, Moment};
use crate::tr;
use crate::widgets::*;

pub fn new_situation(hazard: &Hazard) -> Situation {
    let (harm, phases) = (hazard.consequences.clone(), hazard.phases.clone());
    let requirements = Catalogue::get().hazard(&hazard.catalogue).map(|entry| entry.requirements.clone());
    let blank = Situation::new(Text::default());
    Situation { hazard: hazard.id, harm, phases, requirements: requirements.unwrap_or_default(), ..blank }
}

pub fn of_hazard(ui: &mut Ui, form: &mut Form, hazard: &Hazard) {
    let revision = form.revision;
    section(ui, tr!("Situations and risk"));
    let situations: Vec<_> = revision.situations_of(hazard.id).collect();
    if situations.is_empty() && form.editable {
        // The first situation comes into being with the first click in it. Its widgets must keep their ids then.
        let blank = new_situation(hazard);
        card(ui, 0_usize, |ui| {
            let body = |ui: &mut Ui| form.item(&blank, |form, situation| essentials(ui, form, situation));
            fold_with(ui, "situation", tr!("First situation"), true, |_| {}, body);
        });
        return;
    }
    for (place, situation) in situations.iter().enumerate() {
        let unfinished = situation.decision != Decision::Accepted;
        let open = situations.len() == 1 || (unfinished && place + 1 == situations.len());
        let risk = revision.risk(&situation.residual).or(revision.risk(&situation.initial));
        let moment = if revision.risk(&situation.residual).is_some() { Moment::After } else { Moment::Before };
        card(ui, place, |ui| {
            let summary = |ui: &mut Ui| drop(risk_chip(ui, risk).on_hover_text(moment.label()));
            fold_with(ui, "situation", &form.title(situation.id), open, summary, |ui| {
                form.item(*situation, |form, situation| {
                    essentials(ui, form, situation);
                    fold(ui, tr!("More about the situation"), |ui| {
                        details(ui, form, situation);
                        if form.offer(ui, icon::TRASH, tr!("Delete situation")) {
                            form.cx.request(crate::Request::Remove(situation.id));
                        }
                    });
                });
            });
        });
    }
    if form.offer(ui, icon::PLUS, tr!("Add situation")) {
        form.put(new_situation(hazard));
    }
}

pub fn page(ui: &mut Ui, form: &mut Form, situation: &mut Situation) {
    essentials(ui, form, situation);
    section(ui, tr!("Measures"));
    measure::list(ui, form, situation.hazard, Some(situation));
    section(ui, tr!("More about the situation"));
    details(ui, form, situation);
}

fn essentials(ui: &mut Ui, form: &mut Form, situation: &mut Situation) {
    form.terms(ui, tr!("Life phases"), &mut situation.phases, tr!("Not set"));
    if form.editable || !situation.task.is_empty() {
        row(ui, tr!("Task"), |ui| task(ui, form, situation));
    }
    form.rating(ui, Moment::Before, situation);
    if form.revision.risk(&situation.initial).is_some() || situation.residual.is_some() {
        form.rating(ui, Moment::After, situation);
    }
    if form.revision.risk(&situation.residual).is_some() || situation.decision != Decision::Open {
        form.open_term(ui, tr!("Decision"), &mut situation.decision);
        form.string(ui, tr!("Reason for the decision"), &mut situation.decision_reason);
    }
}

fn task(ui: &mut Ui, form: &mut Form, situation: &mut Situation) {
    let width = ui.available_width() - if form.editable { 36.0 } else { 0.0 };
    ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(width);
            form.wordings(ui, tr!("Task"), &mut situation.task, Lines::One, false);
        });
        if !form.editable {
            return;
        }
        ui.spacing_mut().button_padding.x = 4.0;
        popover(&icon_button(ui, icon::LIST, tr!("Usual tasks")), 280.0, |ui| {
            egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
                let chosen = situation.phases.clone();
                for (phase, tasks) in
                    Catalogue::get().tasks.iter().filter(|one| chosen.is_empty() || chosen.contains(one.0))
                {
                    caption(ui, phase.word());
                    for task in tasks {
                        if list_button(ui, false, task.show(form.language)).clicked() {
                            situation.task = task.clone();
                            situation.phases.extend(chosen.is_empty().then_some(*phase));
                            ui.close();
                        }
                    }
                }
            });
        });
    });
}

fn details(ui: &mut Ui, form: &mut Form, situation: &mut Situation) {
    let zones = form.revision.zones_of(situation.hazard).into_iter().map(|zone| (zone.id, form.title(zone.id)));
    form.choice(ui, tr!("Zone"), &mut situation.zone, &or_none(tr!("All of the hazard's"), zones));
    form.short_text(ui, tr!("People at risk"), &mut situation.people);
    form.text(ui, tr!("Hazardous event"), &mut situation.event);
    form.text(ui, tr!("Harm"), &mut situation.harm);
    form.text(ui, tr!("Residual risk"), &mut situation.residual_risk);
    form.short_text(ui, tr!("Name of the situation"), &mut situation.name);
    requirements(ui, form, &mut situation.requirements);
    caption(ui, tr!("Standards"));
    form.strings(ui, &mut situation.standards, str::to_owned);
    if form.editable {
        let added = ask(&quiet(ui, icon::PLUS, tr!("Add standard…")), tr!("Standard, such as ISO 13857"), tr!("Add"));
        situation.standards.extend(added.filter(|standard| !situation.standards.contains(standard)));
    }
    form.term(ui, tr!("Classification"), &mut situation.classification);
    form.terms(ui, tr!("Receivers"), &mut situation.receivers, tr!("All"));
    form.link(ui, tr!("Analysis"), Kind::Analysis, &mut situation.analysis);
    form.columns(ui, &mut situation.columns);
    form.attachments(ui, situation.id, &mut situation.attachments);
}

fn requirements(ui: &mut Ui, form: &mut Form, numbers: &mut Vec<String>) {
    let describe = |number: &str| {
        let name = Catalogue::get().requirement(number).map(|one| one.name.show(crate::translate::language()));
        format!("{number} {}", name.unwrap_or_default())
    };
    caption(ui, tr!("Machinery Regulation, Annex III"));
    form.strings(ui, numbers, describe);
    if form.editable {
        popover(&quiet(ui, icon::PLUS, tr!("Choose requirements…")), 380.0, |ui| {
            let all = Catalogue::get().requirements.iter().map(|one| (one.number.clone(), describe(&one.number)));
            let all: Vec<_> = all.collect();
            egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| check_list(ui, numbers, &all));
        });
    }
}
