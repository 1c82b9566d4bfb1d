//! The consequences of a failure mode, and its criticality.

use hazmark_record::{Effect, EffectLevel, FailureMode, Kind, Likelihood, SeverityClass};

use super::faults::{NOTE, assign, assigned_names, assignments};
use super::graph::Node;
use super::reader::{Reader, variant};
use super::writer::{IGNORE, Writer, optional};
use super::{Class, Error, OURS, SEVERITY, STANDARD};
use crate::step::appendix::Ref;

const CONSEQUENCE: Class = Class(STANDARD, "Consequence");
const AFFECTED: Class = Class(STANDARD, "Affected_item");
const SECONDARY: Class = Class(STANDARD, "Secondary");
const HIDDEN: Class = Class(STANDARD, "Hidden");
const LIKELIHOOD: Class = Class(OURS, "Likelihood");
const GIVES_RISE_TO: Class = Class(OURS, "Gives_rise_to_hazard");
/// Each with its unit.
const AMOUNTS: [(Class, &str); 4] = [
    (Class(OURS, "Failure_effect_probability"), "ratio"),
    (Class(OURS, "Failure_mode_ratio"), "ratio"),
    (Class(OURS, "Part_failure_rate"), "per million hours"),
    (Class(OURS, "Operating_time"), "hour"),
];
const SCORES: [Class; 3] =
    [Class(OURS, "Severity_score"), Class(OURS, "Occurrence_score"), Class(OURS, "Detection_score")];

fn level_class(level: EffectLevel) -> Class {
    match level {
        EffectLevel::Local => Class(STANDARD, "Local_effect"),
        EffectLevel::NextHigher => Class(STANDARD, "Next_higher_effect"),
        EffectLevel::End => Class(STANDARD, "End_effect"),
    }
}

/// A score means nothing without its scale, so that is its unit.
fn score_units(scale: &hazmark_record::Scale) -> [String; 3] {
    [&scale.severity, &scale.occurrence, &scale.detection].map(|steps| format!("out of {}", steps.top))
}

fn name_of(variant: Option<impl std::fmt::Debug>) -> String {
    variant.map(|variant| format!("{variant:?}")).unwrap_or_default()
}

pub fn write<'a>(writer: &mut Writer<'a>, mode: &'a FailureMode, state: Ref) {
    // The DEX gives the severity to a consequence. The record has one, that of the furthest effect.
    let mut worst = (None, state);
    for effect in &mode.effects {
        let consequence = writer
            .add_as(format!("STATE_DEFINITION({IGNORE},{})", optional(writer.words(&effect.text, mode))), CONSEQUENCE);
        writer.classify(consequence, if effect.hidden { HIDDEN } else { Class(STANDARD, "Evident") });
        let link = writer.add_as(
            format!("STATE_DEFINITION_RELATIONSHIP({IGNORE},$,({state}),({consequence}))"),
            level_class(effect.level),
        );
        writer.classify(link, if effect.secondary { SECONDARY } else { Class(STANDARD, "Primary") });
        if !effect.affects.is_empty() {
            let affected = writer.element("SYSTEM_ELEMENT", writer.words(&effect.affects, mode));
            assign(writer, consequence, affected, AFFECTED);
        }
        for hazard in &effect.hazards {
            writer.items.get(hazard).copied().map(|hazard| assign(writer, consequence, hazard, GIVES_RISE_TO));
        }
        worst = worst.max((Some(effect.level), consequence));
    }
    writer.classify_under(worst.1, &name_of(mode.severity), SEVERITY);
    writer.text_property(state, LIKELIHOOD, &name_of(mode.likelihood));
    if let Some((severity, likelihood)) = mode.severity.zip(mode.likelihood) {
        let [severity, likelihood] =
            [severity.label("en"), likelihood.label("en")].map(|label| label.split(' ').next().unwrap_or(label));
        writer.text_property(worst.1, Class(STANDARD, "Criticality_code"), &format!("{severity}-{likelihood}"));
    }
    let amounts = [mode.effect_probability, mode.mode_ratio, mode.failures_per_million_h, mode.operating_time_h];
    let scores =
        [mode.scores.severity, mode.scores.occurrence, mode.scores.detection].map(|score| score.map(f64::from));
    let units = score_units(&writer.revision().product.scale);
    let classes = AMOUNTS.into_iter().chain(SCORES.into_iter().zip(units.iter().map(String::as_str)));
    for ((class, unit), value) in classes.zip(amounts.into_iter().chain(scores)) {
        if let Some(value) = value {
            let unit = writer.unit(unit);
            writer.number_property(state, class, value, unit);
        }
    }
}

pub fn read(reader: &mut Reader, node: Node, mode: &mut FailureMode) -> Result<(), Error> {
    let links = node.users("STATE_DEFINITION_RELATIONSHIP", 2);
    let consequences: Vec<_> =
        links.flat_map(|link| link.targets(3).map(move |consequence| (link, consequence))).collect();
    if !consequences.is_empty() {
        mode.effects.resize(consequences.len(), Effect::default());
    }
    for ((link, consequence), effect) in consequences.iter().copied().zip(&mut mode.effects) {
        let level = EffectLevel::ALL.iter().copied().find(|level| link.is(level_class(*level)));
        if level.is_none() {
            reader.note(link, "the level of this effect is not given, and it is taken as an end effect");
        }
        (effect.level, effect.secondary, effect.hidden) =
            (level.unwrap_or(EffectLevel::End), link.is(SECONDARY), consequence.is(HIDDEN));
        reader.set(&mut effect.text, consequence.text(1).or(consequence.text(0)));
        reader.set(&mut effect.affects, assigned_names(consequence, AFFECTED).as_deref());
        for hazard in
            assignments(consequence, GIVES_RISE_TO).filter_map(|one| reader.id_of(one.target(1)?, Kind::Hazard))
        {
            effect.hazards.extend(Some(hazard).filter(|id| !effect.hazards.contains(id)));
        }
        if let Some(note) = consequence.text_property(NOTE) {
            mode.columns.insert(format!("Note on #{}", consequence.id), note);
        }
    }
    let states = || consequences.iter().map(|(_, consequence)| *consequence);
    let classes = states().flat_map(|state| state.classes().map(Node::class_name)).chain(node.kind_of(SEVERITY));
    mode.severity = classes.filter_map(|name| variant(SeverityClass::ALL, Some(name))).min().or(mode.severity);
    mode.likelihood = variant(Likelihood::ALL, node.text_property(LIKELIHOOD).as_deref()).or(mode.likelihood);
    let units = score_units(&reader.project.current().product.scale);
    let mut amount = |class: Class, wanted: &str| {
        let Some((value, unit)) = node.property(class).next().map(Node::measure).transpose()? else { return Ok(None) };
        if unit.unit_name() != wanted {
            reader.note(
                node,
                format_args!(
                    "its {} is \"{}\", and the project's \"{wanted}\". It is left out",
                    class.1,
                    unit.unit_name()
                ),
            );
        }
        Ok::<_, Error>((unit.unit_name() == wanted).then_some(value))
    };
    let amounts = [
        &mut mode.effect_probability,
        &mut mode.mode_ratio,
        &mut mode.failures_per_million_h,
        &mut mode.operating_time_h,
    ];
    for ((class, unit), slot) in AMOUNTS.into_iter().zip(amounts) {
        *slot = amount(class, unit)?.or(*slot);
    }
    let scores = [&mut mode.scores.severity, &mut mode.scores.occurrence, &mut mode.scores.detection];
    for ((class, unit), slot) in SCORES.into_iter().zip(units).zip(scores) {
        *slot = amount(class, &unit)?.map(|score| score as u32).or(*slot);
    }
    Ok(())
}
