//! A failure mode's page: what fails, the chain of its effects, and how critical it is.

use std::ops::Bound;

use egui::Ui;
use hazmark_record::{Condition, Edit, Effect, EffectLevel, FailureMode, Health, Id, Kind, StateRange, Steps};

use super::number_text;
use super::scale::factor_names;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, part_name, tr};

pub fn page(ui: &mut Ui, form: &mut Form, mode: &mut FailureMode) {
    form.name(ui, &mut mode.name);
    form.flagged(ui, &mut mode.recheck);
    form.short_text(ui, tr!("Element"), &mut mode.element);
    parts(ui, form, mode);
    form.text(ui, tr!("Function"), &mut mode.function);
    form.text(ui, tr!("Causes"), &mut mode.causes);
    form.text(ui, tr!("How it is detected"), &mut mode.detection);
    chain(ui, form, mode);
    criticality(ui, form, mode);
    ui.add_space(6.0);
    ui.separator();
    fold(ui, tr!("Provisions and measures"), |ui| {
        form.text(ui, tr!("Provisions"), &mut mode.provisions);
        form.links(ui, tr!("Measures"), tr!("Link measure"), Kind::Measure, &mut mode.measures);
    });
    fold(ui, tr!("States and prediction"), |ui| states(ui, form, mode));
    fold(ui, tr!("Attachments"), |ui| form.attachments(ui, mode.id, &mut mode.attachments));
    fold(ui, tr!("More details"), |ui| {
        form.link(ui, tr!("Analysis"), Kind::Analysis, &mut mode.analysis);
        form.string(ui, tr!("Identifier"), &mut mode.identifier);
        form.term(ui, tr!("The element is a"), &mut mode.breakdown);
        form.string(ui, tr!("Kind of failure"), &mut mode.class);
        form.text(ui, tr!("Description"), &mut mode.description);
        form.text(ui, tr!("Context"), &mut mode.context);
        form.text(ui, tr!("Notes"), &mut mode.notes);
    });
    form.columns(ui, &mut mode.columns);
}

fn parts(ui: &mut Ui, form: &mut Form, mode: &mut FailureMode) {
    let mut place = 0;
    mode.parts.retain(|part| {
        let (mut keep, text) = (true, format!("{} {}", icon::CUBE, part_name(&part.path)));
        place += 1;
        ui.push_id(place, |ui| {
            let unlink =
                |ui: &mut Ui| keep = !form.offer_icon(ui, icon::LINK_BREAK, &tr!("Unlink {name}", name = part.path));
            line(ui, unlink, |ui| clipped(ui, text).on_hover_text(&part.path));
        });
        keep
    });
    if form.cx.project.shape(form.revision).is_some() {
        form.offer_picked(ui, tr!("Link picked parts"), Request::LinkPickedParts { mode: mode.id });
    }
}

fn chain(ui: &mut Ui, form: &mut Form, mode: &mut FailureMode) {
    section(ui, tr!("Effects"));
    let mut wants_hazard = None;
    form.cards(
        ui,
        &mut mode.effects,
        |effect| effect.level.word().into(),
        |ui, form, place, effect| {
            form.wordings(ui, effect.level.word(), &mut effect.text, Lines::Many, false);
            ui.horizontal_wrapped(|ui| {
                form.flag(ui, tr!("Hidden failure"), &mut effect.hidden);
                form.flag(ui, tr!("Secondary"), &mut effect.secondary);
            });
            if effect.level != EffectLevel::Local || !effect.affects.is_empty() {
                form.short_text(ui, tr!("Affects"), &mut effect.affects);
            }
            form.link_lines(ui, &mut effect.hazards);
            for zone in effect.hazards.iter().flat_map(|hazard| form.revision.zones_of(*hazard)) {
                caption(ui, &format!("{} {}", icon::ARROW_ELBOW_DOWN_RIGHT, form.title(zone.id)));
            }
            if effect.level == EffectLevel::End {
                ui.horizontal_wrapped(|ui| {
                    if form.offer(ui, icon::WARNING, tr!("Make it a hazard")) {
                        wants_hazard = Some(place);
                    }
                    let linked = form.offer_link(ui, tr!("Link hazard"), Kind::Hazard, &effect.hazards);
                    effect.hazards.extend(linked);
                });
            }
        },
    );
    if let Some((_, edits)) = wants_hazard.and_then(|effect| mode.give_rise_to_hazard(effect)) {
        form.cx.out.edits.extend(edits);
    }
    ui.horizontal_wrapped(|ui| {
        for &level in EffectLevel::ALL {
            if form.offer(ui, icon::PLUS, level.word()) {
                let place = mode.effects.iter().rposition(|effect| effect.level <= level).map_or(0, |last| last + 1);
                mode.effects.insert(place, Effect { level, ..Effect::default() });
            }
        }
    });
}

fn criticality(ui: &mut Ui, form: &mut Form, mode: &mut FailureMode) {
    let scale = &form.revision.product.scale;
    section(ui, tr!("Criticality"));
    level_chip(ui, mode.criticality(scale));
    let summary = |text: Option<String>| move |ui: &mut Ui| drop(text.map(|text| ui.strong(text)));
    let (open, number) = (mode.scores == Default::default(), mode.criticality_number());
    fold_with(ui, "1629", "MIL-STD-1629A", open, summary(number.map(|one| format!("Cm {}", number_text(one)))), |ui| {
        form.optional_term(ui, tr!("Severity class"), &mut mode.severity);
        let derived = FailureMode { mode_ratio: mode.mode_ratio, ..FailureMode::default() }.likelihood_level();
        let unset = derived.map_or(tr!("Not set").into(), |level| tr!("From α: {level}", level = level.word()));
        form.choice(ui, tr!("Likelihood"), &mut mode.likelihood, &Term::options_or(&unset));
        form.amount(ui, tr!("Effect probability β"), &mut mode.effect_probability, "0 … 1", 0.0..=1.0);
        form.amount(ui, tr!("Mode ratio α"), &mut mode.mode_ratio, "0 … 1", 0.0..=1.0);
        form.amount(ui, tr!("Failures per million hours"), &mut mode.failures_per_million_h, "λp", 0.0..=1e9);
        form.amount(ui, tr!("Operating hours"), &mut mode.operating_time_h, "t", 0.0..=1e9);
    });
    let (open, priority) = (mode.severity.is_none() || !open, mode.scores.priority());
    fold_with(ui, "scores", tr!("Scores"), open, summary(priority.map(|one| format!("{} {one}", tr!("RPN")))), |ui| {
        let scores = [&mut mode.scores.severity, &mut mode.scores.occurrence, &mut mode.scores.detection];
        let factors = factor_names().into_iter().zip([&scale.severity, &scale.occurrence, &scale.detection]);
        for ((name, Steps { top, meanings }), score) in factors.zip(scores) {
            let word = |score| format!("{score} {}", meanings.get(&score).map_or("", String::as_str)).trim().to_owned();
            form.choice(ui, name, score, &or_none(tr!("Not set"), (1..=*top).map(|score| (score, word(score)))));
        }
    });
}

fn states(ui: &mut Ui, form: &mut Form, mode: &mut FailureMode) {
    form.optional_term(ui, tr!("Predictability"), &mut mode.predictability);
    form.amount(ui, tr!("P-F interval in hours"), &mut mode.pf_interval_h, "", 0.0..=1e9);
    form.amount(ui, tr!("Weibull β"), &mut mode.weibull_beta, "", 0.0..=1e9);
    form.cards(
        ui,
        &mut mode.states,
        |range| range.state.word().into(),
        |ui, form, _, range| {
            let beyond = |end: Option<f64>| end.map_or(Bound::Unbounded, Bound::Excluded);
            form.term(ui, tr!("State"), &mut range.state);
            form.string(ui, tr!("Property"), &mut range.property);
            form.amount(ui, tr!("At least"), &mut range.from, "", (Bound::Unbounded, beyond(range.to)));
            form.amount(ui, tr!("Less than"), &mut range.to, "", (beyond(range.from), Bound::Unbounded));
            form.string(ui, tr!("Unit"), &mut range.unit);
        },
    );
    if form.offer(ui, icon::PLUS, tr!("Add a state range")) {
        let last = mode.states.last().cloned().unwrap_or_default();
        let state = Health::ALL.get(mode.states.len()).copied().unwrap_or(Health::Fault);
        mode.states.push(StateRange { state, from: last.to, to: None, ..last });
    }
    let field = form.cx.project.field();
    let watching: Vec<Id> =
        field.conditions.iter().filter(|one| one.failure_mode == Some(mode.id)).map(|one| one.id).collect();
    if form.cx.audience.is_none() {
        watching.iter().for_each(|id| form.item_line(ui, *id, |_, _| {}));
    }
    let conditions = Condition::from_ranges(mode, form.language);
    let is_due = watching.is_empty() && !conditions.is_empty() && form.edits_field();
    if is_due && quiet(ui, icon::PULSE, tr!("Watch these ranges in the field")).clicked() {
        form.cx.out.edits.extend(conditions.into_iter().map(Edit::put));
    }
}

/// For a hazard's page.
pub fn causes_of(ui: &mut Ui, form: &mut Form, hazard: Id) {
    let modes: Vec<_> = form.revision.failure_modes_of(hazard).collect();
    if !modes.is_empty() {
        section(ui, tr!("Failures that cause it"));
    }
    for mode in modes {
        form.item_line(ui, mode.id, |form, ui| drop(level_chip(ui, mode.criticality(&form.revision.product.scale))));
    }
}
