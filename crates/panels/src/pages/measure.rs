//! Protective measures.

use egui::Ui;
use hazmark_record::*;

use crate::form::Form;
use crate::sign_picker::Target;
use crate::widgets::*;
use crate::{Request, tr};

/// The measures of a hazard, or of just one of its situations.
pub fn list(ui: &mut Ui, form: &mut Form, hazard: Id, situation: Option<&Situation>) {
    let revision = form.revision;
    let all: Vec<_> = match situation {
        Some(situation) => revision.measures_in(situation).collect(),
        None => revision.measures_of(hazard).collect(),
    };
    let link = |measure: &mut Measure| match situation {
        Some(situation) => measure.situations.push(situation.id),
        None => measure.hazards.push(hazard),
    };
    let (suggested, adopted): (Vec<&Measure>, Vec<_>) =
        all.iter().partition(|one| one.status == MeasureStatus::Suggested);
    for measure in adopted {
        card(ui, measure.id, |ui| form.item(measure, |form, measure| brief(ui, form, measure)));
    }
    if all.is_empty() && !form.editable {
        caption(ui, tr!("None"));
    }
    ui.horizontal_wrapped(|ui| {
        if form.offer(ui, icon::PLUS, tr!("Add measure")) {
            let mut measure = Measure { kind: MeasureKind::Safeguard, ..Measure::new(Text::default()) };
            link(&mut measure);
            form.panels.pages.focus_name_of = Some(measure.id);
            form.put(measure);
        }
        let taken: Vec<_> = all.iter().map(|measure| measure.id).collect();
        let linked = form.offer_link(ui, tr!("Link measure"), Kind::Measure, &taken);
        if let Some(measure) = linked.and_then(|id| revision.measures.get(id)) {
            form.item(measure, |_, measure| link(measure));
        }
    });
    if !suggested.is_empty() && form.editable {
        caption(ui, tr!("Suggested. They count only once you adopt them."));
        suggested.into_iter().for_each(|measure| suggestion(ui, form, measure));
    }
}

fn suggestion(ui: &mut Ui, form: &mut Form, measure: &Measure) {
    let name = measure.name.show(form.language);
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        form.remove_button(ui, measure.id);
        if named(ui.button(tr!("Adopt")), &tr!("Adopt {name}", name = name)).clicked() {
            form.put(Measure { status: MeasureStatus::Planned, ..measure.clone() });
        }
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.add(egui::Label::new(egui::RichText::new(name).size(12.0)).wrap());
            ui.label(egui::RichText::new(measure.kind.word()).weak().size(11.0));
        });
    });
}

/// As it appears among a hazard's measures.
fn brief(ui: &mut Ui, form: &mut Form, measure: &mut Measure) {
    let (fresh, status) = (form.panels.pages.focus_name_of.take_if(|id| *id == measure.id).is_some(), measure.status);
    let in_doubt = !measure.recheck.is_empty();
    let summary =
        |ui: &mut Ui| drop(if in_doubt { chip(ui, tr!("To review"), ORANGE) } else { status_chip(ui, status) });
    fold_with(ui, "measure", &form.title(measure.id), fresh, summary, |ui| {
        if fresh {
            focus_and_select(ui, ui.make_persistent_id((tr!("Measure name"), form.language)));
            ui.scroll_to_cursor(Some(egui::Align::Center));
        }
        form.short_text(ui, tr!("Measure name"), &mut measure.name);
        progress(ui, form, measure);
        fold(ui, tr!("More about the measure"), |ui| details(ui, form, measure));
        line(ui, |ui| form.remove_button(ui, measure.id), |ui| quiet(ui, icon::ARROW_RIGHT, tr!("Open its page")))
            .clicked()
            .then(|| form.select(measure.id));
    });
}

pub fn fields(ui: &mut Ui, form: &mut Form, measure: &mut Measure) {
    progress(ui, form, measure);
    section(ui, tr!("More about the measure"));
    details(ui, form, measure);
    form.columns(ui, &mut measure.columns);
}

fn progress(ui: &mut Ui, form: &mut Form, measure: &mut Measure) {
    form.recheck(ui, &mut measure.recheck);
    form.term(ui, tr!("Measure type"), &mut measure.kind);
    form.term(ui, tr!("Status"), &mut measure.status);
    form.string(ui, tr!("Owner"), &mut measure.owner);
    form.date(ui, tr!("Due"), &mut measure.due);
    form.string(ui, tr!("Verification"), &mut measure.verification);
    super::guarding::lines(ui, form, |check| check.measure == Some(measure.id));
    super::change_request::list(ui, form, measure);
}

/// A field of another type of measure stays in sight while it holds something.
fn details(ui: &mut Ui, form: &mut Form, measure: &mut Measure) {
    form.text(ui, tr!("Description"), &mut measure.description);
    if measure.kind == MeasureKind::DesignChange || measure.principle.is_some() {
        form.optional_term(ui, tr!("Principle"), &mut measure.principle);
    }
    // It tells the retrofit list which units were built with the measure.
    let has_units = form.cx.audience.is_none() && !form.cx.project.field().units.is_empty();
    if measure.kind == MeasureKind::DesignChange || measure.carried_out_in.is_some() || has_units {
        let revisions = form.cx.project.product_revisions().iter();
        let revisions = revisions.map(|one| (one.id, tr!("Product revision {label}", label = one.label)));
        form.choice(ui, tr!("Carried out in"), &mut measure.carried_out_in, &or_none(tr!("Not yet"), revisions));
    }
    if measure.kind == MeasureKind::Safeguard || measure.safeguard.is_some() || !measure.occurrences.is_empty() {
        safeguard(ui, form, measure);
    }
    if measure.kind != MeasureKind::UserInformation || measure.required_pl.is_some() {
        form.performance_level(ui, &mut measure.required_pl);
    }
    if measure.kind == MeasureKind::UserInformation || measure.warning.is_some() || !measure.signs.is_empty() {
        form.link(ui, tr!("Warning"), Kind::Warning, &mut measure.warning);
        form.signs(ui, &mut measure.signs, Target::Item(measure.id));
    }
    form.links(ui, tr!("Acts on these hazards"), tr!("Link hazard"), Kind::Hazard, &mut measure.hazards);
    form.links(ui, tr!("Acts in these situations"), tr!("Link situation"), Kind::Situation, &mut measure.situations);
    form.attachments(ui, measure.id, &mut measure.attachments);
}

fn safeguard(ui: &mut Ui, form: &mut Form, measure: &mut Measure) {
    let (revision, before) = (form.revision, measure.safeguard);
    form.link(ui, tr!("Safeguard"), Kind::Safeguard, &mut measure.safeguard);
    let mut taken = None;
    if form.editable && measure.safeguard.is_none() {
        ui.horizontal_wrapped(|ui| {
            if quiet(ui, icon::PLUS, tr!("New safeguard")).clicked() {
                taken = Some(Safeguard::new(measure.name.clone()));
            }
            if !form.panels.library.safeguards.is_empty() {
                popover(&quiet(ui, icon::BOOKS, tr!("From the library")), 300.0, |ui| {
                    egui::ScrollArea::vertical().max_height(280.0).show(ui, |ui| {
                        for one in &form.panels.library.safeguards {
                            let name = format!("{} {}", one.name.show(form.language), one.part_number);
                            if list_button(ui, false, name.trim()).clicked() {
                                taken = Some(revision.safeguards.get(one.id).unwrap_or(one).clone());
                                ui.close();
                            }
                        }
                    });
                });
            }
        });
    }
    measure.safeguard = taken.as_ref().map(|one| one.id).or(measure.safeguard);
    let part = taken.as_ref().or(measure.safeguard.and_then(|id| revision.safeguards.get(id)));
    let labels: Vec<_> = part.iter().flat_map(|part| &part.revisions).map(|one| one.label.clone()).collect();
    if measure.safeguard != before {
        measure.safeguard_revision = labels.last().cloned().unwrap_or_default();
    }
    if !labels.is_empty() {
        let mut options = vec![(String::new(), tr!("Not set").to_owned())];
        options.extend(labels.into_iter().map(|label| (label.clone(), label)));
        form.choice(ui, tr!("Its revision"), &mut measure.safeguard_revision, &options);
    }
    if let Some(id) = before
        && quiet(ui, icon::ARROW_RIGHT, tr!("Open the safeguard")).clicked()
    {
        form.select(id);
    }
    taken.into_iter().for_each(|part| form.put(part));
    if form.cx.project.shape(revision).is_some() {
        super::zone::members(ui, form, &mut measure.occurrences, 0);
        form.offer_picked(ui, tr!("Link the picked parts"), Request::LinkPicked { measure: measure.id });
    }
}
