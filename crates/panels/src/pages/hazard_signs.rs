//! How a hazard shows on the model.

use egui::Ui;
use hazmark_record::{Callout, Hazard, Id, PsiRevision, Text};

use crate::form::Form;
use crate::sign_picker::{State, Target};
use crate::widgets::*;
use crate::{Request, tr};

fn new_callout(hazard: Id) -> Callout {
    Callout { hazard, ..Callout::new(Text::default()) }
}

/// The hazard's first callout, or else a new one, which points at all its zones.
pub fn callout_of(revision: &PsiRevision, hazard: Id) -> Callout {
    revision.callouts.iter().find(|callout| callout.hazard == hazard).cloned().unwrap_or_else(|| new_callout(hazard))
}

/// The signs of the callout, and those that suit the hazard but are not on it yet.
pub fn show(ui: &mut Ui, form: &mut Form, hazard: &Hazard) {
    form.item(&callout_of(form.revision, hazard.id), |form, callout| {
        form.signs(ui, &mut callout.signs, Target::CalloutOf(hazard.id));
        let suggested: Vec<_> = hazard.signs.iter().filter(|code| !callout.signs.contains(code)).collect();
        if suggested.is_empty() || !form.editable {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().button_padding.x = 3.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            caption(ui, tr!("Suggested signs"));
            ui.add_space(6.0);
            for code in suggested {
                if form.sign_button(ui, code, 22.0, &tr!("Add {name}", name = Form::sign_name(code))).clicked() {
                    callout.signs.push(code.clone());
                }
            }
        });
    });
}

pub fn on_the_model(ui: &mut Ui, form: &mut Form, hazard: &Hazard) {
    let (revision, id) = (form.revision, hazard.id);
    let callouts = revision.callouts.iter().filter(|callout| callout.hazard == id);
    let stickers = revision.stickers.iter().filter(|sticker| sticker.hazard == Some(id));
    let views = revision.views.iter().filter(|view| view.hazards.as_ref().is_some_and(|shown| shown.contains(&id)));
    let items = callouts.map(|one| (one.id, one.signs.first())).chain(stickers.map(|one| (one.id, Some(&one.sign))));
    for (item, sign) in items.chain(views.map(|view| (view.id, None))) {
        form.item_line(ui, item, |form, ui| drop(sign.map(|code| form.sign(ui, code, 20.0))));
    }
    ui.horizontal_wrapped(|ui| {
        if form.offer(ui, icon::PLUS, tr!("Add callout")) {
            let callout = Callout { signs: hazard.signs.iter().take(1).cloned().collect(), ..new_callout(id) };
            form.select(callout.id);
            form.put(callout);
        }
        if form.editable && form.cx.project.shape(revision).is_some() {
            if form.picked_button(ui, tr!("Stick a sign on the picked face…")).clicked() {
                form.panels.sign_picker = Some(State::new(Target::Face(id)));
            }
            if form.offer(ui, icon::CAMERA, tr!("Propose a view")) {
                form.cx.request(Request::ProposeView { hazard: id });
            }
        }
    });
}
