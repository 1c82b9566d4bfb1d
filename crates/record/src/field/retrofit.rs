//! Which built units have this hazard without this measure? A unit that the record cannot clear is listed too.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::terms::terms;
use crate::*;

terms! {
    /// Why a unit is on the list.
    Lack {
        BuiltWithout "Built without the measure" "Ohne die Maßnahme gebaut",
        AddedLater "Unsure: the measure may be newer than the unit" "Unsicher: Die Maßnahme ist womöglich jünger als die Maschine",
        NotAssessed "Unsure: the hazard was not assessed for its revision" "Unsicher: Die Gefährdung wurde für ihre Revision nicht beurteilt",
        UnknownRevision "Unsure: its revision is not known" "Unsicher: Ihre Revision ist nicht bekannt",
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Retrofit<'a> {
    pub unit: &'a Unit,
    pub built_to: Option<&'a ProductRevision>,
    pub lack: Lack,
    /// The activity that is to fit the measure.
    pub planned: Option<&'a Activity>,
}

struct Question<'a> {
    project: &'a Project,
    hazard: Id,
    measure: Id,
    /// The place in the trail and the day at which each unit was entered, and at which the measure got its status.
    entered: BTreeMap<Id, (usize, Date)>,
}

impl Project {
    /// The units in service, in the order of their numbers.
    pub fn retrofit(&self, hazard: Id, measure: Id) -> Vec<Retrofit<'_>> {
        let entered = self.trail.iter().enumerate().filter_map(|(place, entry)| {
            let what = &entry.what;
            let counts = what.action == Action::Added || what.fields.iter().any(|change| change.field == "status");
            match what.subject {
                Subject::Item(Kind::Unit | Kind::Measure, id) if counts => Some((id, (place, day_of(entry.stamp.at)))),
                _ => None,
            }
        });
        let question = Question { project: self, hazard, measure, entered: entered.collect() };
        let fitting = |status| -> BTreeMap<_, _> {
            let all =
                self.field.activities.iter().filter(|one| one.status == status && one.retrofits.contains(&measure));
            all.filter_map(|activity| Some((activity.unit?, activity))).collect()
        };
        let (done, planned) = (fitting(ActivityStatus::Done), fitting(ActivityStatus::Planned));
        let units = self.field.units.iter().filter(|unit| unit.retired_on.is_none() && !done.contains_key(&unit.id));
        units
            .filter_map(|unit| {
                let built_to = unit.built_to.and_then(|id| self.product_revision(id));
                Some(Retrofit { unit, built_to, lack: question.lack(unit)?, planned: planned.get(&unit.id).copied() })
            })
            .collect()
    }
}

impl Question<'_> {
    fn lack(&self, unit: &Unit) -> Option<Lack> {
        let project = self.project;
        let describing: Vec<_> =
            project.revisions().filter(|one| Some(one.product_revision) == unit.built_to).collect();
        let Some(newest) = describing.last() else { return Some(Lack::UnknownRevision) };
        // The newest word on the hazard, up to that product revision. If a later one dropped it, it has gone.
        let mut so_far = project.revisions().filter(|revision| revision.number <= newest.number);
        let lack = match newest.hazards.get(self.hazard) {
            Some(hazard) if hazard.dismissed.is_some() => return None,
            Some(_) => Lack::BuiltWithout,
            None if so_far.any(|revision| revision.hazards.contains(self.hazard)) => return None,
            None => Lack::NotAssessed,
        };
        let place = |id: Id| project.product_revisions.iter().position(|revision| revision.id == id);
        let measure = project.revisions().rev().find_map(|revision| revision.measures.get(self.measure));
        let carried_out_in = measure.and_then(|measure| measure.carried_out_in);
        let has = |revision: &PsiRevision| {
            let status = revision.measures.get(self.measure).map(|measure| measure.status);
            matches!(status, Some(MeasureStatus::Implemented | MeasureStatus::Verified))
        };
        if carried_out_in.is_some_and(|id| place(id) > place(newest.product_revision)) {
            return Some(lack);
        }
        let released: Vec<_> = describing.iter().filter_map(|one| Some((*one, one.released.as_ref()?))).collect();
        let in_force = released.iter().rfind(|(_, stamp)| unit.built_on.is_some_and(|day| day_of(stamp.at) < day));
        let came_first = self.entered.get(&self.measure).is_some_and(|status| match unit.built_on {
            Some(built_on) => status.1 < built_on,
            None => self.entered.get(&unit.id).is_some_and(|entered| status.0 < entered.0),
        });
        let built_with = match (in_force, released.first()) {
            (Some((revision, _)), _) => has(revision),
            (None, Some((first, _))) if unit.built_on.is_none() => has(first),
            _ => has(newest) && came_first,
        };
        match (built_with, has(newest)) {
            (true, _) => None,
            (false, true) if carried_out_in.is_some() => None,
            (false, true) => Some(Lack::AddedLater),
            (false, false) => Some(lack),
        }
    }
}
