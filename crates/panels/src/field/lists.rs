//! The lists of units, events, activities, conditions and imports.

use std::cmp::Reverse;

use egui::Ui;
use hazmark_record::{
    Activity, ActivityStatus, AnyItem, Condition, Event, EventKind, Health, Id, Reaction, Test, Text, Threshold, Unit,
    When,
};

use super::{FieldTab, activity_chip, event_chip, health_chip, or_blank, plot};
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

pub fn buttons(ui: &mut Ui, form: &mut Form) {
    let (tab, language) = (form.panels.field.tab, form.language);
    let unit = form.cx.selected.filter(|id| form.cx.project.field().units.contains(*id));
    match tab {
        FieldTab::Units if form.offer(ui, icon::PLUS, tr!("New unit")) => {
            form.create(Unit { built_to: Some(form.revision.product_revision), ..Unit::new("") });
        }
        FieldTab::Events => {
            for (kind, label) in
                [(EventKind::Incident, tr!("New incident")), (EventKind::NearMiss, tr!("New near miss"))]
            {
                if form.offer(ui, icon::PLUS, label) {
                    let event = Event {
                        kind,
                        unit,
                        at: Some(When(jiff::Timestamp::now())),
                        ..Event::new(Text::new(language, label))
                    };
                    let pin = form.cx.has_picked.then_some(Request::PinEvent { event: event.id });
                    form.create(event);
                    form.cx.out.requests.extend(pin);
                }
            }
        }
        FieldTab::Activities if form.offer(ui, icon::PLUS, tr!("New activity")) => {
            form.create(Activity { unit, ..Activity::new(Text::new(language, tr!("New activity"))) });
        }
        FieldTab::Conditions => {
            if form.offer(ui, icon::PLUS, tr!("New condition")) {
                let met = Reaction { state: Some(Health::Degraded), ..Reaction::default() };
                let test = Test::All(vec![Test::Threshold(Threshold::default())]);
                form.create(Condition { test, met, ..Condition::new(Text::new(language, tr!("New condition"))) });
            }
            super::condition::evaluate_button(ui, form);
        }
        _ => {}
    }
    if matches!(tab, FieldTab::Units | FieldTab::Events | FieldTab::Activities) {
        search_box(ui, tr!("Search"), &mut form.panels.field.search, 120.0);
    }
}

/// Lists the items, or gives `advice` if there are none.
fn list<T: AnyItem>(
    ui: &mut Ui,
    form: &mut Form,
    items: &[&T],
    headings: &[Heading],
    advice: &str,
    cell: impl Fn(&mut Ui, &T, usize) -> egui::Response,
) {
    if items.is_empty() {
        let searched = !form.panels.field.search.is_empty();
        return empty(ui, icon::FACTORY, if searched { tr!("Nothing matches the search.") } else { advice });
    }
    let selected = items.iter().position(|item| Some(item.head().id) == form.cx.selected);
    let listing = Listing { key: std::any::type_name::<T>(), headings, rows: items.len(), selected };
    let name = |row: usize| items[row].head().title(form.language);
    let clicked = listing.show(ui, name, |ui, row, column| drop(cell(ui, items[row], column)));
    form.follow_click(clicked, |row| items[row].head().id);
}

fn found(form: &Form, item: &dyn AnyItem, more: &str) -> bool {
    let search = &form.panels.field.search;
    search.is_empty() || matches_search(search, &format!("{} {more}", item.head().title(form.language)))
}

pub fn units(ui: &mut Ui, form: &mut Form) {
    let (project, field) = (form.cx.project, form.cx.project.field());
    let mut units: Vec<_> = field.units.iter().filter(|unit| found(form, *unit, &unit.site)).collect();
    units.sort_by_key(|unit| Reverse(unit.health().filter(|health| *health > Health::Acceptable)));
    let of_selected = |id: Id| {
        let event = field.events.get(id).and_then(|event| event.unit);
        field.units.get(event.or_else(|| Some(field.components.get(id)?.unit)).unwrap_or(id))
    };
    let last = || field.units.get(form.panels.field.unit?);
    let plotted = form.cx.selected.and_then(of_selected).or_else(last).or(units.first().copied());
    form.panels.field.unit = plotted.map(|unit| unit.id);
    let headings = [(tr!("Serial number"), 130.0, 1.0), (tr!("Revision"), 52.0, 0.0), (tr!("State"), 96.0, 0.0)];
    let advice = tr!("No units yet. Add one, or import a table of readings.");
    let cell = |ui: &mut Ui, unit: &Unit, column| match column {
        1 => clipped(ui, unit.built_to.and_then(|id| project.product_revision(id)).map_or("?", |one| &one.label)),
        _ => health_chip(ui, unit.health()),
    };
    let Some(plotted) = plotted else { return list(ui, form, &units, &headings, advice, cell) };
    let height = ui.available_height();
    ui.horizontal_top(|ui| {
        let layout = egui::Layout::top_down(egui::Align::Min);
        ui.allocate_ui_with_layout([340.0, height].into(), layout, |ui| {
            list(ui, form, &units, &headings, advice, cell)
        });
        let rest = [ui.available_width(), height].into();
        ui.allocate_ui_with_layout(rest, layout, |ui| plot::show(ui, form, plotted));
    });
}

/// Those that await a review first, and then the newest.
pub fn events(ui: &mut Ui, form: &mut Form) {
    let (project, field) = (form.cx.project, form.cx.project.field());
    let serial = |event: &Event| event.unit.and_then(|id| field.units.get(id)).map_or("", |unit| unit.serial.as_str());
    let mut events: Vec<_> = field.events.iter().filter(|event| found(form, *event, serial(event))).collect();
    events.sort_by_key(|event| Reverse((event.awaits_review(), event.at)));
    let headings = [
        (tr!("Event"), 160.0, 0.6),
        (tr!("Time (UTC)"), 120.0, 0.0),
        (tr!("Type"), 110.0, 0.0),
        (tr!("Serial number"), 100.0, 0.05),
        (tr!("Hazard"), 100.0, 0.35),
        (tr!("Status"), 100.0, 0.0),
    ];
    let language = form.language;
    let advice = tr!("No events yet. Click where something happened on the machine, and add an incident or near miss.");
    list(ui, form, &events, &headings, advice, |ui, event, column| match column {
        1 => clipped(ui, or_blank(event.at)),
        2 => clipped(ui, event.kind.word()),
        3 => clipped(ui, serial(event)),
        4 => {
            let hazards = event.hazards.iter().filter_map(|id| Some(project.item(*id)?.head().title(language)));
            clipped(ui, hazards.collect::<Vec<_>>().join(", "))
        }
        _ => event_chip(ui, event),
    });
}

/// The planned ones first, and then by their day.
pub fn activities(ui: &mut Ui, form: &mut Form) {
    let field = form.cx.project.field();
    let serial = |one: &Activity| one.unit.and_then(|id| field.units.get(id)).map_or("", |unit| unit.serial.as_str());
    let mut activities: Vec<_> = field.activities.iter().filter(|one| found(form, *one, serial(one))).collect();
    activities.sort_by_key(|activity| (activity.status != ActivityStatus::Planned, activity.done_on.or(activity.due)));
    let headings = [
        (tr!("Activity"), 160.0, 0.5),
        (tr!("Due"), 90.0, 0.0),
        (tr!("Serial number"), 100.0, 0.05),
        (tr!("Resources"), 120.0, 0.45),
        (tr!("Status"), 100.0, 0.0),
    ];
    let advice = tr!("No activities yet. Conditions and the retrofit list plan them, and so can you.");
    list(ui, form, &activities, &headings, advice, |ui, activity, column| match column {
        1 => clipped(ui, or_blank(activity.due)),
        2 => clipped(ui, serial(activity)),
        3 => clipped(ui, activity.resources.iter().map(|one| one.name.as_str()).collect::<Vec<_>>().join(", ")),
        _ => activity_chip(ui, activity),
    });
}

pub fn conditions(ui: &mut Ui, form: &mut Form) {
    let (field, language) = (form.cx.project.field(), form.language);
    let conditions: Vec<_> = field.conditions.iter().collect();
    let headings = [
        (tr!("Condition"), 160.0, 0.3),
        (tr!("Test"), 160.0, 0.45),
        (tr!("State"), 96.0, 0.0),
        (tr!("Activity"), 100.0, 0.25),
        (tr!("Units affected"), 100.0, 0.0),
    ];
    let advice = tr!("No conditions yet. A condition watches readings for a threshold, and says what follows.");
    list(ui, form, &conditions, &headings, advice, |ui, condition, column| {
        let reaction = condition.reaction(condition.fires_when());
        let affected = |unit: &&Unit| unit.states.get(&condition.id).is_some_and(|one| one.state > Health::Acceptable);
        match column {
            1 => clipped(ui, condition.test.describe(crate::translate::language())),
            2 if reaction.state.is_some() => health_chip(ui, reaction.state),
            3 => clipped(ui, reaction.activity.show(language)),
            4 if reaction.state.is_some() => clipped(ui, field.units.iter().filter(affected).count().to_string()),
            _ => clipped(ui, "–"),
        }
    });
}

pub fn imports(ui: &mut Ui, form: &mut Form) {
    let batches: Vec<_> = form.cx.project.field().batches.iter().rev().collect();
    let headings = [
        (tr!("Table"), 160.0, 0.5),
        (tr!("Readings"), 80.0, 0.0),
        (tr!("Period"), 250.0, 0.0),
        (tr!("Properties"), 120.0, 0.5),
    ];
    list(ui, form, &batches, &headings, tr!("No readings have been imported yet."), |ui, batch, column| {
        clipped(
            ui,
            match column {
                1 => batch.count.to_string(),
                2 => format!("{} – {}", batch.first, batch.last),
                _ => batch.properties.keys().cloned().collect::<Vec<_>>().join(", "),
            },
        )
    });
}
