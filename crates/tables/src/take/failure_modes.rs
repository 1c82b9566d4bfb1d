//! A row of an FMEA or FMECA.

use std::collections::BTreeMap;

use hazmark_record::{Breakdown, Effect, EffectLevel, FailureMode, Kind, Predictability};

use super::{Entry, Importer, Taken, unless_blank};
use crate::grid::{Cell, number_text};
use crate::headings::Field;
use crate::message::{Choice, Message, both, excerpt};
use crate::numbers::{is_missing, number};
use crate::table::{Line, not_a_number};
use crate::terms::{flag, term};
use crate::units::{RateUnit, hours_in};

impl Importer<'_> {
    pub(super) fn add_failure_mode(&mut self, line: &Line) {
        let id = self.id_of_row(
            Kind::FailureMode,
            line,
            &[Field::Reference, Field::Part, Field::Process, Field::Function, Field::FailureMode],
        );
        let mut mode = self.get(id).unwrap_or(FailureMode { id, ..FailureMode::default() });
        self.fill(&mut mode, line);
        self.offer(mode, line);
    }

    /// `factor` gets what follows the number, and gives what it is multiplied by.
    fn amount(
        &self,
        cell: Cell,
        highest: f64,
        factor: impl FnOnce(&str) -> Result<f64, Message>,
    ) -> Result<Option<f64>, Message> {
        if is_missing(cell) {
            return Ok(None);
        }
        let (value, unit) = number(cell, self.conventions.decimal).ok_or_else(|| not_a_number(cell.text))?;
        // 35 % is 0.35, and not a hair more.
        let value = number_text(value * factor(unit)?).parse().ok().filter(|value| (0.0..=highest).contains(value));
        let text = excerpt(cell.text);
        value.map(Some).ok_or_else(|| {
            both!("\"{text}\" does not lie between 0 and {highest}", "„{text}“ liegt nicht zwischen 0 und {highest}")
                .into()
        })
    }

    fn share(&self, cell: Cell, heading: &str) -> Result<Option<f64>, Message> {
        self.amount(cell, 1.0, |unit| match unit {
            "" if !heading.contains('%') => Ok(1.0),
            "" | "%" => Ok(0.01),
            _ => Err(not_a_number(cell.text).into()),
        })
    }

    fn hours(&self, cell: Cell, heading: &str) -> Result<Option<f64>, Message> {
        self.amount(cell, 1e9, |unit| {
            let unknown = || {
                both!(
                    "The unit of time is not known. Put h, days or years into the heading",
                    "Die Zeiteinheit ist nicht bekannt. Schreiben Sie h, Tage oder Jahre in die Überschrift"
                )
            };
            Ok(hours_in(if unit.is_empty() { heading } else { unit }).ok_or_else(unknown)?)
        })
    }

    fn rate(&self, cell: Cell, heading: &str) -> Result<Option<f64>, Message> {
        self.amount(cell, 1e9, |unit| {
            let stated = self.options.rate_unit.or_else(|| RateUnit::in_heading(heading));
            // "12 h" is a time, and a cell that contradicts its heading is not to be trusted.
            let own = RateUnit::in_heading(unit).filter(|own| {
                stated.map_or(hours_in(unit).is_none() || unit.contains(['/', ' ']), |stated| stated == *own)
            });
            let given = if unit.is_empty() { stated } else { own };
            let text =
                both!("The unit of the failure rate is not known", "Die Einheit der Ausfallrate ist nicht bekannt");
            given.map(|unit| unit.per_million_h(1.0)).ok_or_else(|| Message::new(text).settled_by(Choice::RateUnit))
        })
    }

    /// An export has a line for each effect of a level. Other tables have one effect in a cell.
    fn set_effects(&self, mode: &mut FailureMode, level: EffectLevel, cell: Cell) {
        let count = mode.effects_at(level).count();
        let mut texts = if count > 1 { cell.text.lines().collect() } else { vec![cell.text] }.into_iter();
        for effect in mode.effects.iter_mut().filter(|effect| effect.level == level) {
            effect.text.set(&self.language, texts.next().unwrap_or_default());
        }
        mode.effects.extend(texts.map(|text| Effect { level, text: self.text(text), ..Effect::default() }));
        mode.effects.retain(|effect| *effect != Effect { level: effect.level, ..Effect::default() });
    }
}

/// The furthest effect, which is the one that is noticed or not, and that gives rise to hazards.
fn last_effect(mode: &mut FailureMode) -> &mut Effect {
    if mode.effects.is_empty() {
        mode.effects.push(Effect { level: EffectLevel::End, ..Effect::default() });
    }
    let last = (0..mode.effects.len()).max_by_key(|at| mode.effects[*at].level).unwrap_or(0);
    &mut mode.effects[last]
}

impl Entry for FailureMode {
    fn columns(&mut self) -> &mut BTreeMap<String, String> {
        &mut self.columns
    }

    fn set(&mut self, field: Field, cell: Cell, line: &Line, importer: &mut Importer) -> Taken {
        let heading = line.heading_of(field);
        match field {
            Field::Id => _ = self.columns.insert(heading, cell.text.into()),
            Field::Reference => self.identifier = cell.text.into(),
            Field::Part => {
                importer.write(&mut self.element, cell);
                // A link that was made in the window outlasts a name that matches nothing.
                if self.parts.is_empty() && self.breakdown == Breakdown::Physical && !cell.text.is_empty() {
                    self.parts = importer.parts_named(line);
                }
            }
            Field::Process if line.text(Field::Part).is_empty() => {
                importer.write(&mut self.element, cell);
                self.breakdown = Breakdown::Functional;
            }
            Field::Process => _ = self.columns.insert(heading, cell.text.into()),
            Field::Function => {
                importer.write(&mut self.function, cell);
                if self.element.is_empty() {
                    (self.element, self.breakdown) = (self.function.clone(), Breakdown::Functional);
                }
            }
            Field::FailureMode => importer.write(&mut self.name, cell),
            Field::Description => importer.write(&mut self.description, cell),
            Field::Class => self.class = cell.text.into(),
            Field::Causes => importer.write(&mut self.causes, cell),
            Field::Context => importer.write(&mut self.context, cell),
            Field::LocalEffect => importer.set_effects(self, EffectLevel::Local, cell),
            Field::NextEffect => importer.set_effects(self, EffectLevel::NextHigher, cell),
            Field::EndEffect => importer.set_effects(self, EffectLevel::End, cell),
            Field::Hidden if unless_blank(cell, |text| flag(text, "hidden"))? => last_effect(self).hidden = true,
            Field::Hidden => self.effects.iter_mut().for_each(|effect| effect.hidden = false),
            Field::AppliesTo => {
                let targets = unless_blank(cell, |text| importer.targets(text, line))?;
                let hazard_of =
                    |(_, id)| importer.revision().situations.get(id).map_or(id, |situation| situation.hazard);
                let (hazards, known): (Vec<_>, _) = (targets.into_iter().map(hazard_of).collect(), self.hazards());
                self.effects.iter_mut().for_each(|effect| effect.hazards.retain(|id| hazards.contains(id)));
                for hazard in hazards.into_iter().filter(|id| !known.contains(id)) {
                    last_effect(self).hazards.push(hazard);
                }
            }
            Field::DetectionMethod => importer.write(&mut self.detection, cell),
            Field::Provisions => importer.write(&mut self.provisions, cell),
            Field::Notes => importer.write(&mut self.notes, cell),
            Field::EffectProbability => self.effect_probability = importer.share(cell, &heading)?,
            Field::ModeRatio => self.mode_ratio = importer.share(cell, &heading)?,
            Field::FailureRate => self.failures_per_million_h = importer.rate(cell, &heading)?,
            Field::OperatingTime => self.operating_time_h = importer.hours(cell, &heading)?,
            Field::PfInterval => self.pf_interval_h = importer.hours(cell, &heading)?,
            Field::WeibullBeta => self.weibull_beta = importer.amount(cell, 1e9, |_| Ok(1.0))?,
            Field::Predictability => {
                self.predictability =
                    unless_blank(cell, |text| term(text, "", Predictability::ALL, Predictability::label).map(Some))?;
            }
            _ => importer.set_score(self, field, cell, line)?,
        }
        Ok(())
    }
}
