//! The life cycle of the PSI.

use egui::Ui;
use hazmark_record::*;

use super::{scrolled, trail};
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, changes, pages, tr};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Status,
    Compare,
    Trail,
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let names = [(Tab::Status, tr!("Status")), (Tab::Compare, tr!("Compare")), (Tab::Trail, tr!("Audit trail"))];
    tabs(ui, &mut form.panels.sheets.revisions, &names);
    match form.panels.sheets.revisions {
        Tab::Status => scrolled(ui, "status", |ui| {
            for revision in form.cx.project.revisions().rev() {
                card(ui, revision.number, |ui| revision_card(ui, form, revision));
            }
        }),
        Tab::Compare => trail::compare(ui, form),
        Tab::Trail => trail::audit(ui, form),
    }
}

pub fn name(project: &Project, revision: &PsiRevision) -> String {
    let label = project.product_revision(revision.product_revision).map_or("", |one| &one.label);
    changes::revision_name(revision.number, label)
}

fn revision_card(ui: &mut Ui, form: &mut Form, revision: &PsiRevision) {
    let project = form.cx.project;
    let (newest, on_show) = (revision.number == project.current().number, revision.number == form.revision.number);
    let show = |ui: &mut Ui| {
        if on_show {
            ui.weak(tr!("On show"));
        } else if named(ui.button(tr!("Show")), &tr!("Show PSI revision {number}", number = revision.number)).clicked()
        {
            form.cx.request(Request::ShowRevision((!newest).then_some(revision.number)));
        }
    };
    line(ui, show, |ui| {
        ui.strong(name(project, revision));
        state_chip(ui, revision.state);
    });
    if let Some(stamp) = &revision.released {
        caption(ui, &tr!("Released by {stamp}", stamp = stamp_text(stamp)));
    }
    if on_show {
        revision.approvals.iter().for_each(|approval| pages::approval(ui, form, approval));
    }
    if newest && form.is_current() && form.is_engineer() {
        steps(ui, form);
    }
}

fn steps(ui: &mut Ui, form: &mut Form) {
    let (state, open) = (form.revision.state, form.panels.finding_count(form.cx));
    if matches!(state, State::Draft | State::InReview) {
        ui.label(match open {
            0 => tr!("No finding is open.").into(),
            _ => tr!("Open findings: {count}. Release needs each one closed, or waived with a reason.", count = open),
        });
    }
    let mut edit = None;
    ui.horizontal_wrapped(|ui| match state {
        State::Draft => {
            edit = primary(ui, icon::PAPER_PLANE_TILT, tr!("Send for review")).clicked().then_some(Edit::Submit)
        }
        State::InReview => {
            if ui.add_enabled_ui(open == 0, |ui| primary(ui, icon::SEAL_CHECK, tr!("Release"))).inner.clicked() {
                edit = Some(Edit::Release);
            }
            if action(ui, icon::ARROW_U_UP_LEFT, tr!("Back to draft")).clicked() {
                edit = Some(Edit::Withdraw);
            }
        }
        State::Released | State::Superseded => {
            if primary(ui, icon::GIT_BRANCH, tr!("Start next revision")).clicked() {
                edit = Some(Edit::StartRevision { product_revision: None });
            }
            let button = action(ui, icon::CUBE, tr!("With a new product revision…"));
            if let Some(label) = ask(&button, tr!("Label, such as B"), tr!("Start")) {
                let shape = form.cx.project.shape(form.revision).cloned();
                edit = Some(Edit::StartRevision {
                    product_revision: Some(ProductRevision { shape, ..ProductRevision::new(label) }),
                });
            }
        }
    });
    form.cx.out.edits.extend(edit);
}
