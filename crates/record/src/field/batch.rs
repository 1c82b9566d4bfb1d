//! The file of a batch of readings: a gzip of one JSON line that lists the series, and then each one's columns.
//!
//! A column is little-endian 64-bit numbers: microseconds since the reading before, values, and perhaps accuracies.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use super::{Batch, Conversion, When, match_key};
use crate::{AnyItem, FILE_BYTES, Field, Files, Id};

#[derive(Debug, Clone, Copy)]
pub struct Sample {
    /// Since 1970 in UTC.
    pub micros: i64,
    pub value: f64,
    /// NaN if it is not known.
    pub(crate) accuracy: f64,
    /// It comes with the import that is being evaluated.
    pub(crate) fresh: bool,
}

impl Sample {
    pub fn at(&self) -> When {
        When::from_micros(self.micros)
    }

    /// Plus or minus, in the unit of the value.
    pub fn accuracy(&self) -> Option<f64> {
        Some(self.accuracy).filter(|accuracy| !accuracy.is_nan())
    }
}

/// The readings of one property of one unit, in the order of time.
#[derive(Debug, Clone, Default)]
pub struct Series {
    pub property: String,
    /// Of measure.
    pub unit: String,
    pub samples: Vec<Sample>,
}

impl Series {
    /// Of samples with the same time and value, the one that was there first stays.
    pub(crate) fn put_in_order(&mut self) {
        self.samples.sort_by(|a, b| a.micros.cmp(&b.micros).then(a.value.total_cmp(&b.value)));
        self.samples.dedup_by(|later, first| later.micros == first.micros && later.value == first.value);
    }
}

/// By unit, and then by the [`match_key`] of the property.
pub(crate) type Readings = BTreeMap<Id, BTreeMap<String, Series>>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Listed {
    unit: Id,
    property: String,
    count: u32,
    accuracies: bool,
}

/// Holds the fresh samples only.
pub(crate) fn encode(readings: &Readings) -> io::Result<Vec<u8>> {
    let (mut list, mut columns) = (Vec::new(), Vec::new());
    for (unit, series) in readings.iter().flat_map(|(unit, all)| all.values().map(move |series| (*unit, series))) {
        let samples = || series.samples.iter().filter(|sample| sample.fresh);
        let count = samples().count().try_into().map_err(io::Error::other)?;
        let accuracies = samples().any(|sample| sample.accuracy().is_some());
        list.extend((count > 0).then(|| Listed { unit, property: series.property.clone(), count, accuracies }));
        let mut before = 0;
        for sample in samples() {
            columns.extend_from_slice(&(sample.micros - std::mem::replace(&mut before, sample.micros)).to_le_bytes());
        }
        samples().for_each(|sample| columns.extend_from_slice(&sample.value.to_le_bytes()));
        if accuracies {
            samples().for_each(|sample| columns.extend_from_slice(&sample.accuracy.to_le_bytes()));
        }
    }
    let mut file = GzEncoder::new(Vec::new(), Compression::new(4));
    file.write_all((serde_json::to_string(&list)? + "\n").as_bytes())?;
    file.write_all(&columns)?;
    file.finish()
}

fn decode(batch: &Batch, files: &Files, wanted: &dyn Fn(Id) -> bool, readings: &mut Readings) -> io::Result<()> {
    let Some(file) = &batch.file else { return Ok(()) };
    let bytes = files.get(file).ok_or_else(|| io::Error::other("its file is missing"))?;
    let mut file = BufReader::new(GzDecoder::new(bytes).take(FILE_BYTES));
    let mut buffer = Vec::new();
    file.read_until(b'\n', &mut buffer)?;
    let mut list: Vec<Listed> = serde_json::from_slice(&buffer)?;
    list.truncate(list.iter().rposition(|listed| wanted(listed.unit)).map_or(0, |last| last + 1));
    for Listed { unit, property, count, accuracies } in list {
        let column_bytes = u64::from(count) * if accuracies { 24 } else { 16 };
        buffer.clear();
        if file.by_ref().take(column_bytes).read_to_end(&mut buffer)? as u64 != column_bytes {
            return Err(io::Error::other("its file is cut off"));
        }
        if !wanted(unit) {
            continue;
        }
        let measure = batch.properties.get(&property).cloned().unwrap_or_default();
        let series = readings.entry(unit).or_default().entry(match_key(&property)).or_default();
        if series.property.is_empty() {
            series.property = property;
        }
        if series.unit.is_empty() {
            series.unit.clone_from(&measure);
        }
        let conversion = Conversion::between(&measure, &series.unit)
            .ok_or_else(|| io::Error::other(format!("it has {measure} where others have {}", series.unit)))?;
        let (numbers, count, mut micros) = (buffer.as_chunks::<8>().0, count as usize, 0_i64);
        series.samples.extend((0..count).map(|at| {
            micros = micros.saturating_add(i64::from_le_bytes(numbers[at]));
            let accuracy = numbers.get(2 * count + at).map_or(f64::NAN, |bytes| f64::from_le_bytes(*bytes));
            let value = conversion.value(f64::from_le_bytes(numbers[count + at]));
            Sample { micros, value, accuracy: conversion.difference(accuracy), fresh: false }
        }));
    }
    Ok(())
}

impl Field {
    pub(crate) fn readings(&self, files: &Files, wanted: &dyn Fn(Id) -> bool) -> Result<Readings, String> {
        let mut readings = Readings::new();
        for batch in self.batches.iter() {
            decode(batch, files, wanted, &mut readings)
                .map_err(|cause| format!("the readings {} cannot be read: {cause}", batch.head().title("en")))?;
        }
        readings.values_mut().flat_map(BTreeMap::values_mut).for_each(Series::put_in_order);
        Ok(readings)
    }

    /// All the unit's readings, by property. It unpacks files, so keep the result while `batches` stays the same.
    pub fn series_of(&self, files: &Files, unit: Id) -> Result<Vec<Series>, String> {
        Ok(self.readings(files, &|id| id == unit)?.into_values().flat_map(BTreeMap::into_values).collect())
    }

    /// The name of each property that has readings, and its unit of measure, by [`match_key`].
    pub fn properties(&self) -> BTreeMap<String, (String, String)> {
        let mut properties = BTreeMap::<_, (String, String)>::new();
        for (name, unit) in self.batches.iter().flat_map(|batch| &batch.properties) {
            let known = properties.entry(match_key(name)).or_insert_with(|| (name.clone(), String::new()));
            if known.1.is_empty() {
                known.1.clone_from(unit);
            }
        }
        properties
    }
}
