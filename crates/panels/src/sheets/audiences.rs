//! Who gets what.

use egui::Ui;
use hazmark_record::{Audience, Classification, Text};

use super::scrolled;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

pub fn show(ui: &mut Ui, form: &mut Form) {
    // A preview's revision need not hold the audiences.
    let whole = form.cx.project.revision(form.revision.number).unwrap_or(form.revision);
    caption(
        ui,
        tr!("An audience gets the items that fit its classification, receivers and life phases, and nothing else."),
    );
    ui.horizontal(|ui| {
        if form.editable && action(ui, icon::PLUS, tr!("New audience")).clicked() {
            form.put(Audience::new(Text::new(form.language, tr!("New audience"))));
        }
        if form.cx.audience.is_some() && primary(ui, icon::EYE_SLASH, tr!("End the preview")).clicked() {
            form.cx.request(Request::PreviewAudience(None));
        }
    });
    scrolled(ui, "audiences", |ui| {
        if whole.audiences.is_empty() {
            empty(
                ui,
                icon::USERS,
                tr!("No audiences yet. Add one for the operators, say, and preview what they will get."),
            );
        }
        for audience in whole.audiences.iter().rev() {
            card(ui, audience.id, |ui| form.item(audience, fields_in_card(ui)));
        }
    });
}

fn fields_in_card(ui: &mut Ui) -> impl FnOnce(&mut Form, &mut Audience) {
    |form, audience| {
        fields(ui, form, audience);
        if form.offer(ui, icon::TRASH, tr!("Delete audience")) {
            form.cx.request(Request::Remove(audience.id));
        }
    }
}

pub fn fields(ui: &mut Ui, form: &mut Form, audience: &mut Audience) {
    form.wordings(ui, tr!("Name of the audience"), &mut audience.name, Lines::Title, false);
    let classes = [
        (Classification::External, tr!("External items only").into()),
        (Classification::Internal, tr!("Internal items too").into()),
    ];
    form.choice(ui, tr!("Classification"), &mut audience.classification, &classes);
    form.terms(ui, tr!("Receivers"), &mut audience.receivers, tr!("All"));
    form.terms(ui, tr!("Life phases"), &mut audience.phases, tr!("All"));
    form.text(ui, tr!("Description"), &mut audience.description);
    if form.cx.audience == Some(audience.id) {
        chip(ui, tr!("On show"), BLUE);
    } else {
        let name = tr!("Preview for {name}", name = audience.name.show(form.language));
        if named(action(ui, icon::EYE, tr!("Preview")), &name).clicked() {
            form.cx.request(Request::PreviewAudience(Some(audience.id)));
        }
    }
}
