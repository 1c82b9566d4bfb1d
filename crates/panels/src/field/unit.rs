//! The pages of a unit and of its components.

use std::ops::Bound;

use egui::Ui;
use hazmark_record::{Activity, Component, Event, EventKind, Kind, Quantity, Text, Unit, When};

use super::{FieldTab, activity_chip, event_chip, health_chip, or_blank};
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

/// The list of events has the rest.
const MOST_ON_TIMELINE: usize = 100;

pub fn page(ui: &mut Ui, form: &mut Form, unit: &mut Unit) {
    let (project, id) = (form.cx.project, unit.id);
    if std::mem::take(&mut form.panels.pages.focus_name) {
        focus_and_select(ui, ui.make_persistent_id(tr!("Serial number")));
    }
    let parse =
        |text: &str| project.field().unit_by_serial(text).is_none_or(|twin| twin.id == id).then(|| text.to_owned());
    let (mut serial, complaint) =
        (Some(unit.serial.clone()), tr!("Another unit has this serial number, so not stored."));
    caption(ui, tr!("Serial number"));
    form.bare_parsed(
        ui,
        tr!("Serial number"),
        &mut serial,
        Parser { hint: "", complaint, parse: &parse, word: &String::clone },
    );
    unit.serial = serial.unwrap_or_default();
    let revisions =
        project.product_revisions().iter().map(|one| (one.id, tr!("Product revision {label}", label = one.label)));
    form.choice(ui, tr!("Built to"), &mut unit.built_to, &or_none(tr!("Not known"), revisions));
    form.date(ui, tr!("Built on"), &mut unit.built_on);
    form.string(ui, tr!("Site"), &mut unit.site);
    section(ui, tr!("State"));
    for (condition, state) in &unit.states {
        let since = tr!("Since {time}", time = state.since);
        form.item_line(ui, *condition, |_, ui| drop(health_chip(ui, Some(state.state)).on_hover_text(since)));
    }
    if unit.states.is_empty() {
        caption(ui, tr!("No condition has judged its readings."));
    }
    if quiet(ui, icon::CHART_LINE, tr!("Show the readings")).clicked() {
        form.cx.request(Request::ShowField(FieldTab::Units));
    }
    components(ui, form, unit);
    timeline(ui, form, unit);
    ui.add_space(6.0);
    ui.separator();
    fold(ui, tr!("More details"), |ui| details(ui, form, unit));
}

fn details(ui: &mut Ui, form: &mut Form, unit: &mut Unit) {
    form.string(ui, tr!("Numbering scheme"), &mut unit.id_scheme);
    form.string(ui, tr!("Lot"), &mut unit.lot);
    form.term(ui, tr!("Stage of life"), &mut unit.life);
    form.date(ui, tr!("Commissioned on"), &mut unit.commissioned_on);
    form.date(ui, tr!("Retired on"), &mut unit.retired_on);
    form.amount(ui, tr!("Residual life in hours"), &mut unit.residual_life_h, "", 0.0..=1e7);
    unit.properties.retain(|name, Quantity { value, unit }| {
        let fields = |ui: &mut Ui| {
            let remove = form.offer_icon(ui, icon::X, &tr!("Remove {name}", name = name));
            form.bare_number(ui, name, value, "", -1e12..=1e12);
            form.bare_string(ui, &format!("{name}: {}", tr!("Unit")), unit, tr!("Unit"));
            remove
        };
        !row(ui, name, |ui| ui.horizontal(fields).inner)
    });
    form.strings(ui, &mut unit.links, str::to_owned);
    if form.editable {
        ui.horizontal_wrapped(|ui| {
            let name = ask(&quiet(ui, icon::PLUS, tr!("Fixed value…")), tr!("Which property?"), tr!("Add"));
            name.map(|name| unit.properties.entry(name).or_default());
            unit.links.extend(ask(
                &quiet(ui, icon::LINK, tr!("Outside data…")),
                tr!("Its address or reference"),
                tr!("Add"),
            ));
        });
    }
}

fn components(ui: &mut Ui, form: &mut Form, unit: &Unit) {
    section(ui, tr!("Components"));
    let mut all: Vec<_> = form.cx.project.field().components_of(unit.id).collect();
    all.sort_by_key(|component| component.removed.is_some());
    for component in all {
        form.item_line(ui, component.id, |_, ui| match component.removed {
            Some(at) => drop(chip(ui, tr!("Replaced"), GREY).on_hover_text(at.to_string())),
            None => drop(ui.weak(&component.serial)),
        });
    }
    if form.offer(ui, icon::PLUS, tr!("Add a component")) {
        form.create(Component { unit: unit.id, ..Component::new(Text::new(form.language, tr!("New component"))) });
    }
}

/// The newest first.
fn timeline(ui: &mut Ui, form: &mut Form, unit: &Unit) {
    section(ui, tr!("Timeline"));
    let field = form.cx.project.field();
    let timeline = field.timeline(unit.id);
    for (when, item) in timeline.iter().rev().take(MOST_ON_TIMELINE) {
        let id = item.head().id;
        let (title, day) = (form.title(id), or_blank(when.map(|when| hazmark_record::day_of(when.0))));
        let entry = tile(ui, &title, 44.0, false, |ui| {
            stacked(ui, |ui| {
                clipped(ui, &title);
                ui.horizontal(|ui| {
                    ui.label(egui::RichText::new(day).weak().size(11.5));
                    field.events.get(id).map(|event| event_chip(ui, event));
                    field.activities.get(id).map(|activity| activity_chip(ui, activity));
                });
            });
        });
        if entry.clicked() {
            form.select(id);
        }
    }
    if timeline.len() > MOST_ON_TIMELINE {
        caption(ui, tr!("There are more. The lists of events and activities have them all."));
    }
    ui.horizontal_wrapped(|ui| {
        let (unit, at) = (Some(unit.id), Some(When(jiff::Timestamp::now())));
        if form.offer(ui, icon::PLUS, tr!("Event")) {
            form.create(Event {
                unit,
                at,
                kind: EventKind::Other,
                ..Event::new(Text::new(form.language, tr!("New event")))
            });
        }
        if form.offer(ui, icon::PLUS, tr!("Activity")) {
            form.create(Activity { unit, ..Activity::new(Text::new(form.language, tr!("New activity"))) });
        }
    });
}

pub fn component(ui: &mut Ui, form: &mut Form, component: &mut Component) {
    form.name(ui, &mut component.name);
    caption(ui, Kind::Unit.word());
    form.item_line(ui, component.unit, |_, _| {});
    form.string(ui, tr!("Part number"), &mut component.part_number);
    form.string(ui, tr!("Serial number"), &mut component.serial);
    let up_to = |end: Option<When>| end.map_or(Bound::Unbounded, Bound::Included);
    form.time(ui, tr!("Fitted"), &mut component.fitted, (Bound::Unbounded, up_to(component.removed)));
    let (field, after) = (form.cx.project.field(), (up_to(component.fitted), Bound::Unbounded));
    if component.removed.is_some() {
        return form.time(ui, tr!("Taken out"), &mut component.removed, after);
    } else if !form.editable {
        return;
    }
    let button = primary(ui, icon::ARROWS_CLOCKWISE, tr!("Replace…"));
    popover(&button, 320.0, |ui| {
        with_draft(ui, button.id.with("replacement"), |ui, (at, serial): &mut (Option<When>, String)| {
            form.time(ui, tr!("Replaced at (empty for now)"), at, after);
            form.string(ui, tr!("Serial number of the new one"), serial);
            caption(ui, tr!("Its predicted failures are cancelled."));
            if primary(ui, icon::CHECK, tr!("Replace")).clicked() {
                let at = at.take().unwrap_or(When(jiff::Timestamp::now()));
                form.cx.out.edits.extend(field.replace_component(component, at, &std::mem::take(serial)));
                form.select(component.unit);
                ui.close();
            }
        });
    });
}
