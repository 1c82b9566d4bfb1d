//! Sums up the risk table by zone.

use std::collections::{BTreeMap, BTreeSet};

use super::unrated_rows;
use crate::*;

/// The worst risk in a zone. A level is `None` while any situation in the zone lacks that rating, since the others
/// would then understate it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ZoneRisk {
    pub initial: Option<RiskLevel>,
    pub residual: Option<RiskLevel>,
}

/// For colouring the model. A zone in which no hazard arises has no entry.
pub fn zone_risks(revision: &PsiRevision) -> BTreeMap<Id, ZoneRisk> {
    let mut placed: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
    revision.placements().for_each(|(hazard, zone)| placed.entry(hazard).or_default().push(zone));
    let mut risks = BTreeMap::new();
    let mut covered = BTreeSet::new();
    for row in
        unrated_rows(revision).into_iter().map(|row| row.rated(revision)).filter(|row| row.hazard.dismissed.is_none())
    {
        let own =
            ZoneRisk { initial: row.initial.map(|risk| risk.level()), residual: row.residual.map(|risk| risk.level()) };
        let named = row.situation.map(|situation| situation.zone.as_slice()).filter(|zone| !zone.is_empty());
        for zone in named.or(placed.get(&row.hazard.id).map(Vec::as_slice)).unwrap_or_default() {
            let worst = |a: Option<RiskLevel>, b: Option<RiskLevel>| Some(a?.max(b?));
            let risk = risks.entry(*zone).or_insert(own);
            *risk =
                ZoneRisk { initial: worst(risk.initial, own.initial), residual: worst(risk.residual, own.residual) };
            covered.insert((row.hazard.id, *zone));
        }
    }
    let live = |hazard: Id| revision.hazards.get(hazard).is_some_and(|hazard| hazard.dismissed.is_none());
    for (_, zone) in revision.placements().filter(|pair| !covered.contains(pair) && live(pair.0)) {
        risks.insert(zone, ZoneRisk { initial: None, residual: None });
    }
    risks
}
