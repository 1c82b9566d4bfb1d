//! Takes marks from the safety record.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::spatial::{Staging, Up};
use hazmark_record::{AnyItem, Id, PsiRevision, RiskLevel, View, zone_risks};
use hazmark_step::Rgba;

use super::{CalloutMark, Marks, Pointer, Problem, SignMark, ZoneMark};
use crate::style;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tint {
    #[default]
    Plain,
    InitialRisk,
    ResidualRisk,
    /// The parts that have failure modes, in place of the zones and callouts.
    Criticality,
}

/// A view's staging, on top of that of its product definition.
pub fn staging_of(record: &PsiRevision, view: &View) -> Staging {
    let Some(definition) = view.definition.and_then(|id| record.definitions.get(id)) else {
        return view.staging.clone();
    };
    let (base, own) = (&definition.staging, &view.staging);
    Staging {
        visibility: [&base.visibility[..], &own.visibility].concat(),
        sections: if own.sections.is_empty() { &base.sections } else { &own.sections }.clone(),
        explosion: if own.explosion > 0.0 { own.explosion } else { base.explosion },
        scale_figure: own.scale_figure || base.scale_figure,
    }
}

impl Marks {
    /// The zones and callouts of `hazards`, and every stuck-on sign, since those are part of the machine.
    ///
    /// `None` shows all hazards that are not dismissed, and also the zones that have no hazard yet. A zone's risk
    /// is that of all its hazards, shown or not. Exports go through an [`Illustrator`](crate::Illustrator).
    pub fn of(record: &PsiRevision, hazards: Option<&[Id]>, tint: Tint, language: &str, up: Up) -> Self {
        if tint == Tint::Criticality {
            return Self::of_failure_modes(record, language, up);
        }
        let applies = |id: Id| record.hazards.get(id).is_some_and(|hazard| hazard.dismissed.is_none());
        let shown = |id: Id| hazards.map_or_else(|| applies(id), |hazards| hazards.contains(&id));
        let mut hazards_by_zone: BTreeMap<Id, BTreeSet<Id>> = BTreeMap::new();
        for (hazard, zone) in record.placements() {
            hazards_by_zone.entry(zone).or_default().extend(shown(hazard).then_some(hazard));
        }
        let wanted = |zone: &Id| !hazards_by_zone.get(zone).map_or(hazards.is_some(), BTreeSet::is_empty);
        let zones: Vec<Id> = record.zones.iter().map(|zone| zone.id).filter(wanted).collect();
        let (mut marks, position) = Self::of_zones(record, &zones, tint, language, up);
        for callout in record.callouts.iter().filter(|callout| shown(callout.hazard)) {
            let hazard = record.hazards.get(callout.hazard);
            let zones = hazard.filter(|_| callout.zones.is_empty()).map_or(&callout.zones, |hazard| &hazard.zones);
            let leaders = if callout.leaders.is_empty() {
                zones.iter().filter_map(|zone| position.get(zone)).map(|&at| Pointer::Zone(at)).collect()
            } else {
                callout.leaders.iter().cloned().map(Pointer::Anchor).collect()
            };
            let bare = callout.signs.is_empty() && callout.text.is_empty();
            let number =
                hazard.filter(|_| callout.show_number || bare).map(|hazard| hazard.head().label()).unwrap_or_default();
            let text = callout.text.show(language).into();
            marks.callouts.push(CalloutMark { key: callout.id, signs: callout.signs.clone(), number, text, leaders });
        }
        marks
    }

    /// These zones and every stuck-on sign, with each zone's position in [`Self::zones`].
    pub(crate) fn of_zones(
        record: &PsiRevision,
        ids: &[Id],
        tint: Tint,
        language: &str,
        up: Up,
    ) -> (Self, BTreeMap<Id, usize>) {
        let risks = if tint == Tint::Plain { BTreeMap::new() } else { zone_risks(record) };
        let (mut marks, mut zones) = (Self { up, ..Self::default() }, Vec::new());
        for zone in ids.iter().filter_map(|id| record.zones.get(*id)).filter(|zone| !zone.is_retired()) {
            let name = zone.head().title(language);
            if zone.awaits_decision() {
                let cause = "the model has changed, and the zone has not been confirmed since".into();
                marks.problems.push(Problem { subject: name.clone(), cause });
            }
            let Some(extent) = zone.extent() else { continue };
            let risk = risks.get(&zone.id);
            let level = risk.and_then(|risk| if tint == Tint::InitialRisk { risk.initial } else { risk.residual });
            let colour = if tint == Tint::Plain { style::ZONE } else { risk_colour(level) };
            zones.push((
                level.unwrap_or(RiskLevel::Medium),
                zone.id,
                ZoneMark { name, extent: extent.clone(), colour },
            ));
        }
        zones.sort_by_key(|(level, ..)| *level);
        let position: BTreeMap<Id, usize> = zones.iter().enumerate().map(|(at, (_, id, _))| (*id, at)).collect();
        marks.zones = zones.into_iter().map(|(.., zone)| zone).collect();

        for sticker in record.stickers.iter() {
            match sticker.sticking.clone() {
                Some(sticking) => marks.signs.push(SignMark { code: sticker.sign.clone(), sticking }),
                None => marks.problems.push(Problem {
                    subject: sticker.head().title(language),
                    cause: format!("the sign {} has no place on this model", sticker.sign),
                }),
            }
        }
        (marks, position)
    }
}

/// `None` is for a zone that is not rated.
pub fn risk_colour(level: Option<RiskLevel>) -> Rgba {
    match level {
        None => style::UNRATED,
        Some(RiskLevel::Negligible | RiskLevel::Low) => style::RISK[0],
        Some(RiskLevel::Medium) => style::RISK[1],
        Some(RiskLevel::High) => style::RISK[2],
        Some(RiskLevel::VeryHigh) => style::RISK[3],
    }
}
