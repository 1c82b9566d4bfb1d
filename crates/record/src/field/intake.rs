//! Turns the rows of a table of readings into one step of edits.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use rustc_hash::FxHashMap;

use super::batch::encode;
use super::{Batch, Conversion, Sample, Series, Unit, When, match_key};
use crate::{Edit, Field, Files, Id, Project};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reading<'a> {
    pub serial: &'a str,
    pub property: &'a str,
    pub at: Timestamp,
    pub value: f64,
    /// Of measure. Empty for the one that the property has in the project.
    pub unit: &'a str,
    /// Plus or minus, in that unit.
    pub accuracy: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct ReadingError {
    /// The place, from 0, of the reading that is at fault.
    pub index: Option<usize>,
    pub cause: String,
}

impl From<String> for ReadingError {
    fn from(cause: String) -> Self {
        Self { index: None, cause }
    }
}

/// Give `files` to `Editor::add_files`, and then `edits` to `Editor::apply`. The rest is for telling the user.
#[derive(Debug, Clone, Default)]
pub struct Intake {
    pub edits: Vec<Edit>,
    pub files: Files,
    pub added: usize,
    /// Readings with the unit, property, time and value of one that is there already.
    pub repeated: usize,
    /// The serial numbers that had no unit. Theirs have no product revision yet.
    pub new_units: Vec<String>,
    /// Properties that came without a unit of measure, each with the one that they were taken to be in.
    pub assumed_units: BTreeMap<String, String>,
    /// Properties that no condition tests.
    pub unwatched: BTreeSet<String>,
    pub events: usize,
    pub activities: usize,
    /// The hazards that the new events reopen.
    pub reopened: BTreeSet<Id>,
}

/// Readings that spell their serial number, property and unit alike.
struct Run<'a> {
    first: Reading<'a>,
    index: usize,
    samples: Vec<Sample>,
}

fn runs<'a>(readings: impl IntoIterator<Item = Reading<'a>>) -> Result<Vec<Run<'a>>, ReadingError> {
    let (mut places, mut runs) = (FxHashMap::default(), Vec::new());
    for (index, reading) in readings.into_iter().enumerate() {
        let faults = [
            (reading.serial.trim().is_empty(), "the reading has no serial number"),
            (reading.property.trim().is_empty(), "the reading has no property"),
            (!reading.value.is_finite(), "the value is not a finite number"),
            (reading.accuracy.is_some_and(|one| !(0.0..f64::INFINITY).contains(&one)), "the accuracy is negative"),
        ];
        if let Some((_, cause)) = faults.into_iter().find(|fault| fault.0) {
            return Err(ReadingError { index: Some(index), cause: cause.into() });
        }
        let place = *places.entry((reading.serial, reading.property, reading.unit)).or_insert_with(|| {
            runs.push(Run { first: reading, index, samples: Vec::new() });
            runs.len() - 1
        });
        let (micros, accuracy) = (reading.at.as_microsecond(), reading.accuracy.unwrap_or(f64::NAN));
        // Adding zero turns -0 into 0, which would else sort apart from it.
        runs[place].samples.push(Sample { micros, value: reading.value + 0.0, accuracy, fresh: true });
    }
    Ok(runs)
}

impl Field {
    /// A property keeps the name and unit of its earlier readings, or else takes a condition's unit, or else the first.
    fn properties_with(&self, runs: &[Run]) -> BTreeMap<String, (String, String)> {
        let mut properties = self.properties();
        for Reading { property, .. } in runs.iter().map(|run| run.first) {
            properties.entry(match_key(property)).or_insert_with(|| (property.trim().to_owned(), String::new()));
        }
        let tested = self.conditions.iter().flat_map(|condition| condition.test.thresholds());
        let tested = tested.map(|threshold| (threshold.property.as_str(), threshold.unit.as_str()));
        for (property, unit) in tested.chain(runs.iter().map(|run| (run.first.property, run.first.unit))) {
            if let Some(known) = properties.get_mut(&match_key(property)).filter(|known| known.1.is_empty()) {
                known.1 = unit.trim().to_owned();
            }
        }
        properties
    }

    /// Makes a unit for each serial number that has none.
    fn units_for(&mut self, runs: &[Run], intake: &mut Intake) -> Vec<Id> {
        let mut known: BTreeMap<_, _> = self.units.iter().map(|unit| (match_key(&unit.serial), unit.id)).collect();
        let id_of = |run: &Run| {
            *known.entry(match_key(run.first.serial)).or_insert_with_key(|key| {
                // Two people who import the same unit get the same id, and a unit that was removed its readings back.
                let id = Some(Id::named(&format!("unit/{key}"))).filter(|id| self.item(*id).is_none());
                let serial = run.first.serial.trim();
                let unit = Unit { id: id.unwrap_or_else(Id::fresh), serial: serial.into(), ..Unit::new(serial) };
                intake.new_units.push(serial.into());
                intake.edits.push(Edit::put(unit.clone()));
                let id = unit.id;
                self.units.put(unit);
                id
            })
        };
        runs.iter().map(id_of).collect()
    }
}

impl Project {
    /// Stores the readings that are new, and evaluates the conditions on them in the order of time. `source` names
    /// the table. Readings that are all there already give no edits.
    pub fn take_readings<'a>(
        &self,
        files: &Files,
        source: &str,
        readings: impl IntoIterator<Item = Reading<'a>>,
    ) -> Result<Intake, ReadingError> {
        let (runs, mut intake, mut project) = (runs(readings)?, Intake::default(), self.snapshot());
        let units = project.field.units_for(&runs, &mut intake);
        let properties = self.field.properties_with(&runs);
        let touched: BTreeSet<_> = units.iter().copied().collect();
        let mut all = self.field.readings(files, &|unit| touched.contains(&unit))?;
        let tested = self.field.conditions.iter().flat_map(|condition| condition.test.thresholds());
        let tested: BTreeSet<_> = tested.map(|threshold| match_key(&threshold.property)).collect();
        let offered: usize = runs.iter().map(|run| run.samples.len()).sum();
        for (run, unit) in runs.into_iter().zip(units) {
            let (key, given) = (match_key(run.first.property), run.first.unit.trim());
            let (property, measure) = properties.get(&key).cloned().unwrap_or_default();
            let conversion = Conversion::between(given, &measure).ok_or_else(|| ReadingError {
                index: Some(run.index),
                cause: format!("\"{property}\" is measured in {measure}, and {given} cannot be converted to that"),
            })?;
            if given.is_empty() && !measure.is_empty() {
                intake.assumed_units.insert(property.clone(), measure.clone());
            }
            intake.unwatched.extend((!tested.contains(&key)).then(|| property.clone()));
            let series = all.entry(unit).or_default().entry(key).or_default();
            if let Some(old) = Conversion::between(&series.unit, &measure).filter(|_| series.unit != measure) {
                series.samples.iter_mut().for_each(|sample| *sample = sample.converted(old));
            }
            (series.property, series.unit) = (property, measure);
            series.samples.extend(run.samples.into_iter().map(|sample| sample.converted(conversion)));
        }
        all.values_mut().flat_map(BTreeMap::values_mut).for_each(Series::put_in_order);
        let mut batch = Batch { first: When(Timestamp::MAX), last: When(Timestamp::MIN), ..Batch::new(source) };
        for series in all.values().flat_map(BTreeMap::values) {
            let fresh = || series.samples.iter().filter(|sample| sample.fresh);
            if let (Some(first), Some(last)) = (fresh().next(), fresh().next_back()) {
                intake.added += fresh().count();
                (batch.first, batch.last) = (batch.first.min(first.at()), batch.last.max(last.at()));
                batch.properties.insert(series.property.clone(), series.unit.clone());
            }
        }
        intake.repeated = offered - intake.added;
        if intake.added > 0 {
            let file = intake.files.add(encode(&all).map_err(|error| error.to_string())?, "readings.gz");
            let id = Id::named(&format!("batch/{file}"));
            intake.edits.push(Edit::put(Batch { id, file: Some(file), count: intake.added as u64, ..batch }));
            project.evaluate(&all, &mut intake)?;
        }
        Ok(intake)
    }

    /// Evaluates the conditions on all the readings that are there, as after writing or changing a condition.
    pub fn evaluate_readings(&self, files: &Files) -> Result<Intake, ReadingError> {
        Ok(self.evaluate_again(files, &|_| true, Some(i64::MIN))?)
    }

    /// Readings from `fresh_from` on can raise events. With None, only the states are set.
    pub(crate) fn evaluate_again(
        &self,
        files: &Files,
        wanted: &dyn Fn(Id) -> bool,
        fresh_from: Option<i64>,
    ) -> Result<Intake, String> {
        let (mut all, mut intake) = (self.field.readings(files, wanted)?, Intake::default());
        for unit in self.field.units.iter().filter(|unit| wanted(unit.id)) {
            let samples = all.entry(unit.id).or_default().values_mut().flat_map(|series| &mut series.samples);
            samples.for_each(|sample| sample.fresh = fresh_from.is_some_and(|from| sample.micros >= from));
        }
        self.evaluate(&all, &mut intake)?;
        Ok(intake)
    }
}

impl Sample {
    fn converted(self, conversion: Conversion) -> Self {
        Self { value: conversion.value(self.value), accuracy: conversion.difference(self.accuracy), ..self }
    }
}
