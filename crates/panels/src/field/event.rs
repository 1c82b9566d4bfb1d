//! The pages of events and activities.

use egui::Ui;
use hazmark_record::{Activity, ActivityStatus, Event, EventReview, Id, Kind, Resource, State, Text};

use super::{FieldTab, event_chip, today};
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

pub fn page(ui: &mut Ui, form: &mut Form, event: &mut Event) {
    form.name(ui, &mut event.name);
    form.term(ui, tr!("Type"), &mut event.kind);
    form.term(ui, tr!("Status"), &mut event.status);
    form.time(ui, tr!("Time (UTC)"), &mut event.at, ..);
    on_unit(ui, form, &mut event.unit, &mut event.component);
    for (property, quantity) in &event.values {
        fact(ui, property, &format!("{} {}", quantity.value, quantity.unit));
    }
    if event.repeats > 0 {
        fact(ui, tr!("Fired again"), &event.repeats.to_string());
    }
    event.condition.into_iter().for_each(|condition| form.item_line(ui, condition, |_, _| {}));
    form.text(ui, tr!("Description"), &mut event.description);
    pin(ui, form, event);
    assessment(ui, form, event);
    section(ui, tr!("Activities"));
    for activity in form.cx.project.field().activities.iter().filter(|activity| activity.event == Some(event.id)) {
        form.item_line(ui, activity.id, |_, ui| drop(super::activity_chip(ui, activity)));
    }
    if form.offer(ui, icon::PLUS, tr!("Plan an activity")) {
        let new = Activity::new(Text::new(form.language, tr!("New activity")));
        form.create(Activity { unit: event.unit, component: event.component, event: Some(event.id), ..new });
    }
    ui.add_space(6.0);
    ui.separator();
    fold_with(
        ui,
        "attachments",
        tr!("Attachments"),
        !event.attachments.is_empty(),
        |_| {},
        |ui| attachments(ui, form, event),
    );
    fold(ui, tr!("More details"), |ui| {
        form.string(ui, tr!("Reported by"), &mut event.reported_by);
        form.string(ui, tr!("Site"), &mut event.place);
        form.link(ui, tr!("Failure mode"), Kind::FailureMode, &mut event.failure_mode);
    });
}

/// Only the unit's own components are offered.
fn on_unit(ui: &mut Ui, form: &mut Form, unit: &mut Option<Id>, component: &mut Option<Id>) {
    let before = *unit;
    form.link(ui, Kind::Unit.word(), Kind::Unit, unit);
    component.take_if(|_| *unit != before);
    let components = unit.iter().flat_map(|unit| form.cx.project.field().components_of(*unit));
    let components: Vec<_> = components.map(|one| (one.id, form.title(one.id))).collect();
    if !components.is_empty() {
        form.choice(ui, Kind::Component.word(), component, &or_none(tr!("None"), components));
    }
}

fn pin(ui: &mut Ui, form: &mut Form, event: &mut Event) {
    form.flagged(ui, &mut event.recheck);
    match event.pin(form.cx.project, form.revision).map(|pin| pin.on.path.clone()) {
        Some(path) => {
            let mut unpin = false;
            line(
                ui,
                |ui| unpin = form.offer_icon(ui, icon::X, tr!("Remove the pin")),
                |ui| clipped(ui, format!("{} {path}", icon::MAP_PIN)),
            );
            event.pins.retain(|_, _| !unpin);
        }
        None if !event.pins.is_empty() => drop(caption(ui, tr!("It is pinned to another revision's model only."))),
        None => {}
    }
    if form.cx.project.shape(form.revision).is_some() {
        form.offer_picked(ui, tr!("Pin it to the picked point"), Request::PinEvent { event: event.id });
    }
}

fn assessment(ui: &mut Ui, form: &mut Form, event: &mut Event) {
    section(ui, tr!("Back to the assessment"));
    form.links(ui, tr!("Hazards that it reopens"), tr!("Link hazard"), Kind::Hazard, &mut event.hazards);
    if event.review.is_none() || !event.proposal.is_empty() {
        form.short_text(ui, tr!("A new hazard that it proposes"), &mut event.proposal);
    }
    if form.editable && event.proposes_hazard(form.revision) {
        if form.revision.state != State::Draft {
            caption(ui, tr!("Adding the hazard needs a PSI revision that is a draft."));
        } else if primary(ui, icon::WARNING, tr!("Add the hazard")).clicked() {
            let (hazard, edits) = form.cx.project.adopt_proposal(event);
            form.cx.out.edits.extend(edits);
            form.select(hazard);
        }
    }
    if let Some(review) = &event.review {
        let reopen = card(ui, "review", |ui| {
            ui.label(&review.outcome);
            review.reviewed.iter().for_each(|stamp| drop(caption(ui, &stamp_text(stamp))));
            form.offer(ui, icon::ARROW_COUNTER_CLOCKWISE, tr!("Reopen"))
        });
        event.review.take_if(|_| reopen);
    } else if form.editable && event.awaits_review() {
        let button = action(ui, icon::CHECK, tr!("Record the review…"));
        let outcome = ask(&button, tr!("What follows from it for the assessment?"), tr!("Record the review"));
        event.review = outcome.map(|outcome| EventReview { outcome, reviewed: None });
    }
}

fn attachments(ui: &mut Ui, form: &mut Form, event: &mut Event) {
    event.attachments.retain(|attachment| {
        let (mut keep, name) = (true, &attachment.file_name);
        let remove = |ui: &mut Ui| keep = !form.offer_icon(ui, icon::X, &tr!("Remove {name}", name = name));
        if line(ui, remove, |ui| list_button(ui, false, name)).on_hover_text(tr!("Save a copy")).clicked() {
            form.cx.request(Request::SaveAttachment(attachment.clone()));
        }
        keep
    });
    if form.offer(ui, icon::PAPERCLIP, tr!("Attach a file…")) {
        form.cx.request(Request::Attach { to: event.id });
    }
}

/// For a hazard's page: the events that hold it open.
pub fn reopening(ui: &mut Ui, form: &mut Form, hazard: Id) {
    let events: Vec<_> = form.cx.project.field().reopening(hazard).collect();
    if events.is_empty() || !form.is_current() {
        return;
    }
    card(ui, "reopened", |ui| {
        ui.strong(tr!("Reopened by the field"));
        events.iter().for_each(|event| form.item_line(ui, event.id, |_, ui| drop(event_chip(ui, event))));
        if quiet(ui, icon::WRENCH, tr!("Show the retrofit list")).clicked() {
            form.panels.field.retrofit = Default::default();
            form.cx.request(Request::ShowField(FieldTab::Retrofit));
        }
    });
}

pub fn activity(ui: &mut Ui, form: &mut Form, activity: &mut Activity) {
    form.name(ui, &mut activity.name);
    let before = activity.status;
    form.term(ui, tr!("Status"), &mut activity.status);
    if activity.status != before {
        activity.done_on = (activity.status == ActivityStatus::Done).then(today);
    }
    form.date(ui, tr!("Due"), &mut activity.due);
    if activity.status == ActivityStatus::Done {
        form.date(ui, tr!("Done on"), &mut activity.done_on);
    }
    on_unit(ui, form, &mut activity.unit, &mut activity.component);
    form.link(ui, tr!("Triggered by"), Kind::Event, &mut activity.event);
    form.text(ui, tr!("Description"), &mut activity.description);
    form.links(ui, tr!("Measures that it retrofits"), tr!("Link measure"), Kind::Measure, &mut activity.retrofits);
    section(ui, tr!("Resources"));
    resources(ui, form, &mut activity.resources);
}

pub fn resources(ui: &mut Ui, form: &mut Form, resources: &mut Vec<Resource>) {
    form.cards(
        ui,
        resources,
        |resource| resource.kind.word().into(),
        |ui, form, _, resource| {
            form.string(ui, tr!("What"), &mut resource.name);
            form.string(ui, tr!("Amount"), &mut resource.amount);
        },
    );
    ui.horizontal_wrapped(|ui| {
        for &kind in hazmark_record::ResourceKind::ALL {
            resources.extend(form.offer(ui, icon::PLUS, kind.word()).then(|| Resource { kind, ..Resource::default() }));
        }
    });
}
