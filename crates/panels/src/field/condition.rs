//! A condition's page.

use egui::Ui;
use hazmark_record::{Condition, Conversion, Health, Kind, Reaction, Test, Threshold, match_key};

use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

pub fn page(ui: &mut Ui, form: &mut Form, condition: &mut Condition) {
    form.name(ui, &mut condition.name);
    test(ui, form, &mut condition.test, 0);
    section(ui, tr!("What it is about"));
    form.link(ui, tr!("Failure mode"), Kind::FailureMode, &mut condition.failure_mode);
    let mode = condition.failure_mode.and_then(|id| form.revision.failure_modes.get(id));
    let element = mode.map_or("", |mode| mode.element.show(form.language));
    row(ui, Kind::Component.word(), |ui| {
        form.bare_string(ui, Kind::Component.word(), &mut condition.component, element)
    });
    caption(ui, tr!("Hazards that it reopens"));
    mode.iter().flat_map(|mode| mode.hazards()).for_each(|hazard| form.item_line(ui, hazard, |_, _| {}));
    form.link_lines(ui, &mut condition.hazards);
    let linked = form.offer_link(ui, tr!("Link hazard"), Kind::Hazard, &condition.hazards);
    condition.hazards.extend(linked);
    ui.add_space(6.0);
    ui.separator();
    for (title, met) in [(tr!("When it is met"), true), (tr!("When it is not met"), false)] {
        let open = met == condition.fires_when();
        let shown = if met { &mut condition.met } else { &mut condition.not_met };
        fold_with(
            ui,
            title,
            title,
            open,
            |_| {},
            |ui| reaction(ui, form, shown, mode.and_then(|mode| mode.pf_interval_h)),
        );
    }
    evaluate_button(ui, form);
}

pub fn evaluate_button(ui: &mut Ui, form: &mut Form) {
    if form.editable && !form.cx.project.field().batches.is_empty() {
        let tip = tr!("Conditions are evaluated on import. After changing one, evaluate the readings that are there.");
        if quiet(ui, icon::PULSE, tr!("Evaluate now")).on_hover_text(tip).clicked() {
            form.cx.request(Request::EvaluateReadings);
        }
    }
}

fn test(ui: &mut Ui, form: &mut Form, shown: &mut Test, depth: usize) {
    let mut needs_all = !matches!(shown, Test::Any(_));
    let mut tests = match &mut *shown {
        Test::Threshold(one) => {
            threshold(ui, form, one);
            if depth == 0 && form.offer(ui, icon::PLUS, tr!("Threshold")) {
                *shown = Test::All(vec![shown.clone(), Test::Threshold(Threshold::default())]);
            }
            return;
        }
        Test::All(tests) | Test::Any(tests) => std::mem::take(tests),
    };
    if tests.len() > 1 || depth > 0 {
        let options = [(true, tr!("All of these").to_owned()), (false, tr!("Any of these").into())];
        form.choice(ui, tr!("Met by"), &mut needs_all, &options);
    }
    let title = |one: &Test| if matches!(one, Test::Threshold(_)) { tr!("Threshold") } else { tr!("Group") }.into();
    form.cards(ui, &mut tests, title, |ui, form, _, inner| test(ui, form, inner, depth + 1));
    ui.horizontal_wrapped(|ui| {
        let new = || Test::Threshold(Threshold::default());
        tests.extend(form.offer(ui, icon::PLUS, tr!("Threshold")).then(new));
        if depth + 1 < Test::DEEPEST && form.offer(ui, icon::PLUS, tr!("Group")) {
            tests.push(if needs_all { Test::Any(vec![new()]) } else { Test::All(vec![new()]) });
        }
    });
    *shown = if needs_all { Test::All(tests) } else { Test::Any(tests) };
}

fn threshold(ui: &mut Ui, form: &mut Form, threshold: &mut Threshold) {
    let known = form.cx.project.field().properties();
    form.string(ui, tr!("Property"), &mut threshold.property);
    match known.get(&match_key(&threshold.property)) {
        Some((_, unit)) if Conversion::between(&threshold.unit, unit).is_none() => {
            ui.colored_label(ui.visuals().error_fg_color, tr!("Its readings are in {unit}.", unit = unit));
        }
        None if form.editable && !known.is_empty() => {
            caption(ui, tr!("No readings have this name. These do exist:"));
            ui.horizontal_wrapped(|ui| {
                for (name, unit) in known.values() {
                    if ui.link(name).clicked() {
                        (threshold.property, threshold.unit) = (name.clone(), unit.clone());
                    }
                }
            });
        }
        _ => {}
    }
    form.term(ui, tr!("Is"), &mut threshold.is);
    let mut value = Some(threshold.value);
    form.amount(ui, tr!("Value"), &mut value, "", ..);
    threshold.value = value.unwrap_or(threshold.value);
    form.string(ui, tr!("Unit"), &mut threshold.unit);
}

fn reaction(ui: &mut Ui, form: &mut Form, reaction: &mut Reaction, pf_interval_h: Option<f64>) {
    form.optional_term(ui, tr!("State"), &mut reaction.state);
    form.short_text(ui, tr!("Name of the event"), &mut reaction.event);
    let usual = super::or_blank(pf_interval_h.filter(|_| reaction.state == Some(Health::Degraded)));
    form.amount(ui, tr!("Predicts a failure in hours"), &mut reaction.failure_in_h, &usual, 0.0..=1e7);
    form.short_text(ui, tr!("Activity to plan"), &mut reaction.activity);
    if !reaction.activity.is_empty() {
        let mut days = Some(reaction.due_in_days).filter(|days| *days > 0);
        form.whole_number(ui, tr!("Due in days"), &mut days, "0", ..=36_500);
        reaction.due_in_days = days.unwrap_or(0);
        super::event::resources(ui, form, &mut reaction.resources);
    }
}
