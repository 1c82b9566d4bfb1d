//! Engineering change requests.

use egui::Ui;
use hazmark_record::*;

use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

fn request_chip(ui: &mut Ui, status: RequestStatus) {
    let colour = match status {
        RequestStatus::Raised => ORANGE,
        RequestStatus::Accepted => YELLOW,
        RequestStatus::Rejected => GREY,
        RequestStatus::CarriedOut => BLUE,
        RequestStatus::Verified => GREEN,
    };
    chip(ui, status.word(), colour);
}

/// The requests that a measure has raised.
pub fn list(ui: &mut Ui, form: &mut Form, measure: &Measure) {
    let revision = form.revision;
    let own: Vec<_> = revision.change_requests.iter().filter(|one| one.measure == Some(measure.id)).collect();
    for request in &own {
        form.item_line(ui, request.id, |_, ui| request_chip(ui, request.status));
    }
    let settled = own.iter().all(|request| request.status.next().is_empty());
    if measure.kind == MeasureKind::DesignChange
        && settled
        && form.offer(ui, icon::PAPER_PLANE_TILT, tr!("Raise a change request"))
    {
        form.cx.request(Request::RaiseChange { measure: measure.id });
    }
}

pub fn page(ui: &mut Ui, form: &mut Form, request: &mut ChangeRequest) {
    let revision = form.revision;
    form.name(ui, &mut request.name);
    for step in &request.steps {
        ui.horizontal(|ui| {
            request_chip(ui, step.status);
            clipped(ui, egui::RichText::new(stamp_text(&step.stamp)).weak());
        });
    }
    if form.editable {
        ui.horizontal_wrapped(|ui| next_steps(ui, form, request));
    }
    let product_revision = |id: Option<Id>| {
        let found = form.cx.project.product_revision(id?)?;
        Some(tr!("Product revision {label}", label = found.label))
    };
    let facts = [
        (tr!("Raised in"), product_revision(request.raised_in)),
        (tr!("Reason"), Some(request.reason.clone())),
        (tr!("Carried out in"), product_revision(request.carried_out_in)),
        (tr!("Verification"), Some(request.verification.clone())),
    ];
    for (label, text) in facts {
        text.iter().filter(|text| !text.is_empty()).for_each(|text| fact(ui, label, text));
    }
    form.text(ui, tr!("Description"), &mut request.description);
    if let Some(picture) = request.picture.and_then(|id| revision.documents.get(id)) {
        super::documents::preview(ui, form, picture);
    }
    section(ui, tr!("Measure and hazards"));
    request.measure.iter().chain(&request.hazards).for_each(|id| form.item_line(ui, *id, |_, _| {}));
    if !request.parts.is_empty() {
        section(ui, tr!("Parts"));
        request.parts.iter().for_each(|path| drop(clipped(ui, path)));
    }
}

fn next_steps(ui: &mut Ui, form: &Form, request: &mut ChangeRequest) {
    let now = request.status;
    for &next in now.next() {
        let taken = match next {
            RequestStatus::Accepted if now == RequestStatus::Raised => {
                primary(ui, icon::CHECK, tr!("Accept")).clicked()
            }
            RequestStatus::Raised | RequestStatus::Accepted => {
                action(ui, icon::ARROW_U_UP_LEFT, tr!("It does not work yet")).clicked()
            }
            RequestStatus::Rejected => {
                let reason = ask(&action(ui, icon::X, tr!("Reject…")), tr!("Why is it rejected?"), tr!("Reject"));
                reason.map(|reason| request.reason = reason).is_some()
            }
            RequestStatus::CarriedOut => carry_out(ui, form, request),
            RequestStatus::Verified => {
                let button = primary(ui, icon::SEAL_CHECK, tr!("Verify…"));
                let how = ask(&button, tr!("How was the change shown to work?"), tr!("Verify"));
                how.map(|how| request.verification = how).is_some()
            }
        };
        if taken {
            request.status = next;
        }
    }
}

fn carry_out(ui: &mut Ui, form: &Form, request: &mut ChangeRequest) -> bool {
    let later = request.later_revisions(form.cx.project);
    let button = ui.add_enabled_ui(!later.is_empty(), |ui| primary(ui, icon::WRENCH, tr!("Carried out in…"))).inner;
    let button = button.on_disabled_hover_text(tr!("Take in the changed model first."));
    let chosen = popover(&button, 220.0, |ui| {
        let mut offers = later.iter().rev();
        let chosen =
            offers.find(|one| list_button(ui, false, &tr!("Product revision {label}", label = one.label)).clicked());
        chosen.inspect(|_| ui.close())
    });
    chosen.flatten().map(|revision| request.carried_out_in = Some(revision.id)).is_some()
}
