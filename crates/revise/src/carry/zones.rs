//! Gives each zone its new extent and its verdict.

use glam::DVec3;
use hazmark_record::{
    AnyItem, Edit, Id, Mapping, Measure, MeasureStatus, PsiRevision, Text, Verdict, Zone, ZoneReview,
};
use rayon::prelude::*;

use super::nearby::Region;
use super::views::Subject;
use super::words::{add_new, say, split};
use super::{Carry, Comparison, ZoneChange};

/// A measure that is linked to the model, and what became of its geometry.
type Safeguard<'a> = (&'a Measure, Vec<Text>);

fn protects(revision: &PsiRevision, measure: &Measure, zone: Id) -> bool {
    let has_zone = |hazard: Id| revision.placements().any(|pair| pair == (hazard, zone));
    let mut situations = measure.situations.iter().filter_map(|id| revision.situations.get(*id));
    measure.status != MeasureStatus::Suggested
        && (measure.hazards.iter().any(|hazard| has_zone(*hazard))
            || situations.any(|situation| situation.zone.map_or_else(|| has_zone(situation.hazard), |own| own == zone)))
}

/// The one that asks more of the engineer.
fn graver(a: Verdict, b: Verdict) -> Verdict {
    let order = [Verdict::Gone, Verdict::Unsure, Verdict::Changed];
    order.into_iter().find(|verdict| [a, b].contains(verdict)).unwrap_or(Verdict::Same)
}

impl Comparison {
    /// Returns where each zone was and how far it went.
    pub(super) fn carry_zones(
        &self,
        revision: &PsiRevision,
        safeguards: &[Safeguard],
        carry: &mut Carry,
    ) -> Vec<(Id, Subject)> {
        let zones: Vec<&Zone> = revision.zones.iter().collect();
        let carried: Vec<_> = zones.par_iter().map(|zone| self.carry_zone(zone, revision, safeguards)).collect();
        let mut subjects = Vec::new();
        for (old, (mapping, subject)) in zones.into_iter().zip(carried) {
            if old.extent().is_some() || old.awaits_decision() {
                let review = mapping.review.as_ref();
                carry.report.zones.push(ZoneChange {
                    zone: old.id,
                    label: old.label(),
                    name: old.name.clone(),
                    verdict: review.map_or(Verdict::Same, |review| review.verdict),
                    reasons: review.map(|review| review.reasons.clone()).unwrap_or_default(),
                });
            }
            subjects.extend(subject.map(|subject| (old.id, subject)));
            carry.edits.push(Edit::put(Zone { mapping, ..old.clone() }));
        }
        subjects
    }

    fn carry_zone(&self, zone: &Zone, revision: &PsiRevision, safeguards: &[Safeguard]) -> (Mapping, Option<Subject>) {
        let open = zone.mapping.review.as_ref().filter(|_| zone.awaits_decision());
        let candidates = open.map(|open| self.follow(&open.candidates).members).unwrap_or_default();
        let Some(before) = zone.extent() else {
            let review = zone.mapping.review.clone().map(|review| ZoneReview { candidates, ..review });
            return (Mapping { extent: None, review }, None);
        };
        let (extent, verdict, followed) = self.follow_extent(before);
        let mut review = ZoneReview { verdict, candidates, ..ZoneReview::default() };
        if let Some(open) = open {
            (review.verdict, review.reasons) = (graver(verdict, open.verdict), open.reasons.clone());
        }
        add_new(&mut review.reasons, followed.reasons);
        add_new(&mut review.candidates, followed.candidates);
        for (measure, reasons) in safeguards.iter().filter(|(measure, _)| protects(revision, measure, zone.id)) {
            let (title, titel) = (measure.head().title("en"), measure.head().title("de"));
            let worded = reasons.iter().map(split);
            let told = worded
                .map(|(english, german)| say!("Safeguard {title}: {english}", "Schutzeinrichtung {titel}: {german}"));
            add_new(&mut review.reasons, told);
        }
        let regions =
            Region::new(&self.old, before).zip(extent.as_ref().and_then(|after| Region::new(&self.new, after)));
        let altered = verdict != Verdict::Same || followed.moved;
        let subject = regions.map(|(before, after)| {
            add_new(&mut review.reasons, self.surroundings(&before, &after, altered));
            let shift = after.bounds.centre() - self.matching.new_from_old.transform_point3(before.bounds.centre());
            Subject { bounds: before.bounds, shift: if altered { shift } else { DVec3::ZERO } }
        });
        let needs_eyes = open.is_some() || review.verdict != Verdict::Same || !review.reasons.is_empty();
        (Mapping { extent, review: needs_eyes.then_some(review) }, subject)
    }
}
