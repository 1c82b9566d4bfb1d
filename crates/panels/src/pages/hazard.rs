//! The hazard's page, on which a usual hazard is finished without leaving it.

use egui::Ui;
use hazmark_record::*;

use super::{comments, hazard_signs, measure, situation, warning};
use crate::form::Form;
use crate::sign_picker::Target;
use crate::widgets::*;
use crate::{Request, catalogue_picker, changes, tr};

pub fn page(ui: &mut Ui, form: &mut Form, hazard: &mut Hazard) {
    form.name(ui, &mut hazard.name);
    crate::field::reopening(ui, form, hazard.id);
    if let Some(reason) = &mut hazard.dismissed {
        let restore = card(ui, "dismissed", |ui| {
            ui.strong(tr!("Dismissed: it does not apply to this product."));
            form.string(ui, tr!("Reason"), reason);
            form.offer(ui, icon::ARROW_COUNTER_CLOCKWISE, tr!("Take up again"))
        });
        hazard.dismissed.take_if(|_| restore);
    } else {
        if form.offer(ui, icon::BOOK_OPEN, tr!("From catalogue…")) {
            form.panels.catalogue_picker = Some(catalogue_picker::State::new(Some(hazard.id)));
        }
        if form.editable && !hazard.product_category.is_empty() && form.revision.zones_of(hazard.id).is_empty() {
            card(ui, "open", |ui| {
                ui.label(tr!("This hazard comes with the product category. Give it a zone, or dismiss it."));
                dismiss_button(ui, hazard);
            });
        }
        form.optional_term(ui, tr!("Hazard group"), &mut hazard.group);
        hazard_signs::show(ui, form, hazard);
        zones(ui, form, hazard);
        situation::of_hazard(ui, form, hazard);
        section(ui, tr!("Measures"));
        measure::list(ui, form, hazard.id, None);
        warning::of_hazard(ui, form, hazard);
        crate::fmeca::page::causes_of(ui, form, hazard.id);
    }
    ui.add_space(6.0);
    ui.separator();
    folds(ui, form, hazard);
}

fn dismiss_button(ui: &mut Ui, hazard: &mut Hazard) {
    let button = quiet(ui, icon::PROHIBIT, tr!("Dismiss…"));
    if let Some(reason) = ask(&button, tr!("Why does it not apply?"), tr!("Dismiss hazard")) {
        hazard.dismissed = Some(reason);
    }
}

fn zones(ui: &mut Ui, form: &mut Form, hazard: &mut Hazard) {
    section(ui, tr!("Zones"));
    let zones = form.revision.zones_of(hazard.id);
    for zone in &zones {
        form.item_line(ui, zone.id, |form, ui| {
            if form.offer_icon(ui, icon::LINK_BREAK, &tr!("Unlink {name}", name = form.title(zone.id))) {
                unlink_zone(form, hazard, zone.id);
            }
            if zone.awaits_decision() {
                chip(ui, tr!("To review"), ORANGE);
            } else if zone.is_retired() {
                chip(ui, ZoneChoice::Retire.word(), GREY);
            } else if zone.extent().is_none() {
                chip(ui, tr!("In words"), GREY);
            }
        });
    }
    ui.horizontal_wrapped(|ui| {
        if form.cx.project.shape(form.revision).is_some() {
            form.offer_picked(ui, tr!("Add picked"), Request::AddPickedZone { hazard: hazard.id });
        }
        if form.editable {
            let button = quiet(ui, icon::TEXT_AA, tr!("Describe…"));
            if let Some(name) = ask(&button, tr!("Where is the zone?"), tr!("Add zone")) {
                let zone = Zone::new(Text::new(form.language, name));
                hazard.zones.push(zone.id);
                form.put(zone);
            }
        }
        let taken: Vec<_> = zones.iter().map(|zone| zone.id).collect();
        hazard.zones.extend(form.offer_link(ui, tr!("Link zone"), Kind::Zone, &taken));
    });
}

fn unlink_zone(form: &mut Form, hazard: &mut Hazard, zone: Id) {
    let revision = form.revision;
    hazard.zones.retain(|id| *id != zone);
    for situation in revision.situations_of(hazard.id).filter(|situation| situation.zone == Some(zone)) {
        form.put(Situation { zone: None, ..situation.clone() });
    }
    for callout in revision.callouts.iter().filter(|callout| callout.hazard == hazard.id) {
        form.item(callout, |_, callout| callout.zones.retain(|id| *id != zone));
    }
}

fn folds(ui: &mut Ui, form: &mut Form, hazard: &mut Hazard) {
    let (revision, id) = (form.revision, hazard.id);
    let count = |count: usize| move |ui: &mut Ui| drop((count > 0).then(|| ui.weak(count.to_string())));
    fold(ui, tr!("Origin and consequences"), |ui| {
        form.text(ui, tr!("Origin"), &mut hazard.origin);
        form.text(ui, tr!("Consequences"), &mut hazard.consequences);
        form.term(ui, tr!("Nature"), &mut hazard.nature);
        quantity(ui, form, &mut hazard.quantity);
    });
    fold(ui, tr!("Callouts, stuck-on signs and views"), |ui| hazard_signs::on_the_model(ui, form, hazard));
    fold_with(ui, "attachments", tr!("Attachments"), false, count(hazard.attachments.len()), |ui| {
        form.attachments(ui, id, &mut hazard.attachments);
    });
    fold(ui, tr!("Who gets it"), |ui| {
        form.reach(ui, &mut hazard.classification, &mut hazard.receivers, &mut hazard.phases);
    });
    fold(ui, tr!("More details"), |ui| details(ui, form, hazard));
    form.columns(ui, &mut hazard.columns);
    if form.cx.audience.is_some() {
        return;
    }
    fold(ui, tr!("History"), |ui| {
        let history = form.panels.pages.history.get((form.cx.version, id), || form.cx.project.history(id));
        for step in history.iter().rev().filter(|step| step.revision <= revision.number) {
            ui.strong(changes::revision_name(step.revision, &step.product_revision));
            if step.differences.is_empty() {
                caption(ui, tr!("No change."));
            }
            step.differences.iter().for_each(|difference| changes::show(ui, form, difference));
        }
    });
    let open = revision.comments.iter().filter(|comment| comment.hazard == Some(id) && !comment.resolved).count();
    fold_with(ui, "comments", tr!("Comments"), open > 0, count(open), |ui| comments::thread(ui, form, Some(id)));
}

fn quantity(ui: &mut Ui, form: &mut Form, quantity: &mut Option<Quantity>) {
    let Some(Quantity { value, unit }) = quantity else {
        *quantity = form.offer(ui, icon::PLUS, tr!("Add a quantity, such as 92 dB(A)")).then(Quantity::default);
        return;
    };
    let remove = row(ui, tr!("Quantity"), |ui| {
        let line = ui.horizontal(|ui| {
            let remove = form.offer_icon(ui, icon::X, tr!("Remove the quantity"));
            form.bare_number(ui, tr!("Quantity"), value, "", -1e12..=1e12);
            form.bare_string(ui, tr!("Unit"), unit, tr!("Unit"));
            remove
        });
        line.inner
    });
    quantity.take_if(|_| remove);
}

fn details(ui: &mut Ui, form: &mut Form, hazard: &mut Hazard) {
    form.link(ui, tr!("Analysis"), Kind::Analysis, &mut hazard.analysis);
    form.string(ui, tr!("Organisation"), &mut hazard.organisation);
    form.string(ui, tr!("Category"), &mut hazard.category);
    form.string(ui, tr!("Severity"), &mut hazard.severity);
    form.string(ui, tr!("Source"), &mut hazard.source);
    form.string(ui, tr!("Defined for"), &mut hazard.defined_for);
    form.string(ui, tr!("Support concept"), &mut hazard.support_concept);
    form.string(ui, tr!("Support solution"), &mut hazard.support_solution);
    form.string(ui, tr!("Product category"), &mut hazard.product_category);
    caption(ui, tr!("Signs that suit it"));
    form.signs(ui, &mut hazard.signs, Target::Item(hazard.id));
    if !form.editable {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        let known = [&hazard.product_category, &form.revision.product.category];
        let known = known.into_iter().find(|category| !category.trim().is_empty());
        let button = quiet(ui, icon::BOOKS, tr!("Copy to the library"));
        let category = match known {
            Some(category) => button.clicked().then(|| category.clone()),
            None => ask(&button, tr!("For which product category?"), tr!("Copy to the library")),
        };
        if let Some(category) = category {
            form.panels.library.put_hazard(hazard, &category);
            form.panels.library_changed = true;
            form.cx.request(Request::Notify(tr!("Copied to the library, for “{name}”.", name = category)));
        }
        if hazard.dismissed.is_none() {
            dismiss_button(ui, hazard);
        }
    });
}
