//! The field: built units, their readings and events, the conditions that watch them, and the retrofit list.

mod condition;
mod event;
mod lists;
mod plot;
mod retrofit;
mod unit;

use egui::{Color32, Response, Ui};
use hazmark_record::{Activity, ActivityStatus, Event, EventStatus, Health, Id, Item};

use crate::form::Form;
use crate::tr;
use crate::widgets::*;
pub use event::reopening;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FieldTab {
    #[default]
    Units,
    Events,
    Activities,
    Conditions,
    Retrofit,
    Imports,
}

#[derive(Default)]
pub struct State {
    pub tab: FieldTab,
    search: String,
    /// The unit whose readings are plotted. It stays while other things are selected.
    unit: Option<Id>,
    plot: plot::State,
    retrofit: retrofit::State,
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    if form.cx.audience.is_some() {
        return empty(ui, icon::EYE, tr!("The field record is internal. End the preview to see it."));
    }
    let names = [
        (FieldTab::Units, tr!("Built units")),
        (FieldTab::Events, tr!("Events")),
        (FieldTab::Activities, tr!("Activities")),
        (FieldTab::Conditions, tr!("Conditions")),
        (FieldTab::Retrofit, tr!("Retrofit list")),
        (FieldTab::Imports, tr!("Imports")),
    ];
    form.with_editable(form.edits_field(), |form| {
        ui.horizontal_wrapped(|ui| {
            for (tab, label) in names {
                if ui.selectable_value(&mut form.panels.field.tab, tab, label).changed() {
                    form.panels.field.search.clear();
                }
            }
            ui.separator();
            lists::buttons(ui, form);
        });
        match form.panels.field.tab {
            FieldTab::Units => lists::units(ui, form),
            FieldTab::Events => lists::events(ui, form),
            FieldTab::Activities => lists::activities(ui, form),
            FieldTab::Conditions => lists::conditions(ui, form),
            FieldTab::Retrofit => retrofit::show(ui, form),
            FieldTab::Imports => lists::imports(ui, form),
        }
    });
}

/// The page of an item of the field.
pub fn page(ui: &mut Ui, form: &mut Form, item: &mut Item) {
    match item {
        Item::Unit(item) => unit::page(ui, form, item),
        Item::Component(item) => unit::component(ui, form, item),
        Item::Event(item) => event::page(ui, form, item),
        Item::Activity(item) => event::activity(ui, form, item),
        Item::Condition(item) => condition::page(ui, form, item),
        Item::Batch(batch) => {
            headline(ui, batch.name.show(form.language));
            fact(ui, tr!("Readings"), &batch.count.to_string());
            fact(ui, tr!("Period"), &format!("{} – {}", batch.first, batch.last));
            batch.properties.iter().for_each(|(property, unit)| fact(ui, property, unit));
            caption(ui, tr!("Deleting an import takes its readings away. The events that they raised stay."));
        }
        _ => {}
    }
}

fn health_colour(health: Health) -> Color32 {
    match health {
        Health::Acceptable => GREEN,
        Health::Degraded => YELLOW,
        Health::Fault => RED,
    }
}

fn health_chip(ui: &mut Ui, health: Option<Health>) -> Response {
    chip(ui, health.map_or(tr!("Not evaluated"), Term::word), health.map_or(GREY, health_colour))
}

fn event_chip(ui: &mut Ui, event: &Event) -> Response {
    match event.status {
        _ if event.awaits_review() => chip(ui, tr!("To review"), ORANGE),
        EventStatus::Happened if event.review.is_some() => chip(ui, tr!("Reviewed"), GREEN),
        EventStatus::Predicted | EventStatus::Planned => chip(ui, event.status.word(), YELLOW),
        EventStatus::Happened | EventStatus::Cancelled => chip(ui, event.status.word(), GREY),
    }
}

fn activity_chip(ui: &mut Ui, activity: &Activity) -> Response {
    match activity.status {
        ActivityStatus::Planned if activity.due.is_some_and(|due| due < today()) => chip(ui, tr!("Overdue"), RED),
        ActivityStatus::Planned => chip(ui, activity.status.word(), YELLOW),
        ActivityStatus::Done => chip(ui, activity.status.word(), GREEN),
        ActivityStatus::Cancelled => chip(ui, activity.status.word(), GREY),
    }
}

fn today() -> jiff::civil::Date {
    hazmark_record::day_of(jiff::Timestamp::now())
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
