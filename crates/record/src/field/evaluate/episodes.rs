//! Walks through one unit's readings in the order of time, and finds where a condition's result changes.

use std::collections::BTreeMap;

use crate::{Condition, Conversion, Quantity, Sample, Series, Threshold, Unit, match_key};

/// A stretch of time with one result, in the life of one component.
#[derive(Debug, Clone, Copy)]
pub struct Episode {
    pub met: bool,
    /// The times of its first and last reading.
    pub from: i64,
    pub to: i64,
    /// The number of replacements before it.
    pub life: usize,
    pub has_fresh: bool,
}

struct Probe<'a> {
    threshold: &'a Threshold,
    /// In the unit of the samples.
    limit: f64,
    samples: &'a [Sample],
    /// The result for the unit's fixed value, which holds while there is no reading.
    fixed: Option<bool>,
}

impl<'a> Probe<'a> {
    fn new(threshold: &'a Threshold, unit: &Unit, readings: &'a BTreeMap<String, Series>) -> Result<Self, String> {
        let Threshold { property, is, value, unit: tested } = threshold;
        let limit_in = |measure: &str| {
            let conversion = Conversion::between(tested, measure).map(|conversion| conversion.value(*value));
            conversion.ok_or_else(|| format!("it tests \"{property}\" in {tested}, but the values are in {measure}"))
        };
        let key = match_key(property);
        let fixed = unit.properties.iter().find(|(name, _)| match_key(name) == key);
        let fixed = fixed.map(|(_, fixed)| limit_in(&fixed.unit).map(|limit| is.holds(fixed.value, limit)));
        let (measure, samples) = readings.get(&key).map_or(("", &[][..]), |one| (&one.unit, &one.samples));
        Ok(Self { threshold, limit: limit_in(measure)?, samples, fixed: fixed.transpose()? })
    }
}

/// `replacements` are the sorted times at which the component changed: earlier readings say nothing of the new one.
pub fn episodes(
    condition: &Condition,
    unit: &Unit,
    readings: &BTreeMap<String, Series>,
    replacements: &[i64],
) -> Result<Vec<Episode>, String> {
    let probes = condition.test.thresholds().into_iter().map(|threshold| Probe::new(threshold, unit, readings));
    let mut probes = probes.collect::<Result<Vec<_>, _>>()?;
    let fixed: Vec<_> = probes.iter().map(|probe| probe.fixed).collect();
    let (mut results, mut life, mut episodes) = (fixed.clone(), 0, Vec::<Episode>::new());
    let firing = condition.fires_when();
    if probes.iter().all(|probe| probe.samples.is_empty()) {
        // A test of fixed values alone is judged with the unit's first reading of anything.
        let first = readings.values().filter_map(|series| series.samples.first()).map(|sample| sample.micros).min();
        let has_fresh = readings.values().flat_map(|series| &series.samples).any(|sample| sample.fresh);
        let found = condition.test.result(&mut results.iter()).zip(first);
        let life = replacements.len();
        return Ok(found.map(|(met, from)| Episode { met, from, to: i64::MAX, life, has_fresh }).into_iter().collect());
    }
    while let Some(now) = probes.iter().filter_map(|probe| probe.samples.first()).map(|sample| sample.micros).min() {
        while replacements.get(life).is_some_and(|at| *at <= now) {
            life += 1;
            results.clone_from(&fixed);
        }
        let mut has_fresh = false;
        for (probe, result) in probes.iter_mut().zip(&mut results) {
            let count = probe.samples.iter().take_while(|sample| sample.micros == now).count();
            let (current, later) = probe.samples.split_at(count);
            probe.samples = later;
            if count > 0 {
                has_fresh |= current.iter().any(|sample| sample.fresh);
                // Of several values with one time, the worst counts.
                let fires = current.iter().any(|sample| probe.threshold.is.holds(sample.value, probe.limit) == firing);
                *result = Some(fires == firing);
            }
        }
        let Some(met) = condition.test.result(&mut results.iter()) else { continue };
        match episodes.last_mut().filter(|last| last.met == met && last.life == life) {
            Some(last) => (last.to, last.has_fresh) = (now, last.has_fresh || has_fresh),
            None => episodes.push(Episode { met, from: now, to: now, life, has_fresh }),
        }
    }
    Ok(episodes)
}

/// The latest value of each tested property at a time. Of several, the one that gave the result.
pub fn values_at(
    condition: &Condition,
    readings: &BTreeMap<String, Series>,
    episode: &Episode,
) -> BTreeMap<String, Quantity> {
    let value = |threshold: &Threshold| {
        let series = readings.get(&match_key(&threshold.property))?;
        let before = &series.samples[..series.samples.partition_point(|sample| sample.micros <= episode.from)];
        let (last, limit) =
            (before.last()?, Conversion::between(&threshold.unit, &series.unit)?.value(threshold.value));
        let mut latest = before.iter().rev().take_while(|sample| sample.micros == last.micros);
        let sample = latest.find(|sample| threshold.is.holds(sample.value, limit) == episode.met).unwrap_or(last);
        Some((series.property.clone(), Quantity { value: sample.value, unit: series.unit.clone() }))
    };
    condition.test.thresholds().into_iter().filter_map(value).collect()
}
