//! Comments, approvals and waivers.

use egui::{Label, RichText, Ui};
use hazmark_record::*;

use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

/// The comments on a hazard, or those on none, the newest first.
pub fn thread(ui: &mut Ui, form: &mut Form, hazard: Option<Id>) {
    new_comment(ui, form, hazard);
    form.revision.comments.iter().rev().filter(|one| one.hazard == hazard).for_each(|one| comment(ui, form, one));
}

pub fn comment(ui: &mut Ui, form: &mut Form, comment: &Comment) {
    let own = comment.provided.as_ref().is_some_and(|stamp| stamp.by == form.cx.author.name);
    card(ui, comment.id, |ui| {
        let buttons = |ui: &mut Ui| {
            form.with_editable(form.can_comment() && own, |form| form.remove_button(ui, comment.id));
            let (mark, label) = match comment.resolved {
                true => (icon::ARROW_COUNTER_CLOCKWISE, tr!("Reopen")),
                false => (icon::CHECK, tr!("Mark as resolved")),
            };
            if form.can_comment() && (own || form.is_engineer()) && icon_button(ui, mark, label).clicked() {
                form.put(Comment { resolved: !comment.resolved, ..comment.clone() });
            }
            if comment.anchor.is_some() && icon_button(ui, icon::MAP_PIN, tr!("Show on the model")).clicked() {
                form.cx.request(Request::Reveal(comment.id));
            }
        };
        let stamp = comment.provided.as_ref().map(stamp_text).unwrap_or_default();
        line(ui, buttons, |ui| clipped(ui, RichText::new(stamp).weak().size(12.0)));
        ui.add(Label::new(&comment.text).wrap());
        if comment.resolved {
            chip(ui, tr!("Resolved"), GREEN);
        }
    });
}

fn new_comment(ui: &mut Ui, form: &mut Form, hazard: Option<Id>) {
    if !form.can_comment() {
        return;
    }
    let id = egui::Id::new(("new comment", hazard));
    with_draft(ui, id, |ui, text: &mut String| {
        text_box(ui, id, tr!("Comment"), text, tr!("Write a comment"), Lines::Many);
        if text.trim().is_empty() {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            let plain = quiet(ui, icon::CHAT_TEXT, tr!("Add comment")).clicked();
            let has_model = form.cx.project.shape(form.revision).is_some();
            let pinned = has_model && form.picked_button(ui, tr!("Pin to the picked point")).clicked();
            if plain || pinned {
                let blank = Comment { classification: Classification::Internal, ..Comment::new(Text::default()) };
                let comment = Comment { text: std::mem::take(text).trim().into(), hazard, ..blank };
                form.cx.out.requests.extend(pinned.then_some(Request::PinComment { comment: comment.id }));
                form.put(comment);
            }
        });
    });
}

pub fn approval(ui: &mut Ui, form: &Form, approval: &Approval) {
    ui.horizontal_wrapped(|ui| {
        let (word, colour) = if approval.approved { (tr!("Approved"), GREEN) } else { (tr!("Rejected"), RED) };
        let current = approval.edition == form.revision.edition;
        chip(ui, word, if current { colour } else { GREY });
        caption(ui, &approval.provided.as_ref().map(stamp_text).unwrap_or_default());
        if !current {
            caption(ui, tr!("(the assessment has changed since)"));
        }
    });
    if !approval.note.is_empty() {
        ui.add(Label::new(&approval.note).wrap());
    }
}

pub fn waiver(ui: &mut Ui, form: &mut Form, waiver: &Waiver) {
    let rule = Rule::ALL.iter().find(|rule| waiver.finding.split('/').next() == Some(rule.key()));
    fact(ui, tr!("Finding"), rule.map_or("", |rule| rule.word()));
    fact(ui, tr!("Reason"), &waiver.reason);
    if form.can_comment() && form.is_engineer() && ui.button(tr!("Reopen")).clicked() {
        form.cx.request(Request::Remove(waiver.id));
    }
}
