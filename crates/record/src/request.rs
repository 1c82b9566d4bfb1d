//! Engineering change requests: what a design-change measure asks of the design office, and what became of it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::item::item;
use crate::spatial::Extent;
use crate::{Id, Item, Measure, MeasureKind, Project, PsiRevision, RequestStatus, Stamp, Text};

item! {
    /// A new one needs only its `measure`, from which it takes what it leaves empty.
    ChangeRequest {
        /// None once the measure has been removed.
        measure: Option<Id> => Measure,
        hazards: Vec<Id> => Hazard,
        description: Text,
        /// Occurrence paths, as they were in the model of `raised_in`.
        parts: Vec<String>,
        picture: Option<Id> => Document,
        status: RequestStatus,
        /// Why it was accepted or rejected.
        reason: String,
        /// A product revision. Set when the request is first put.
        raised_in: Option<Id>,
        /// A later product revision: the current one, unless another is given.
        carried_out_in: Option<Id>,
        /// How the change was shown to work.
        verification: String,
        /// Each status that it has had, the oldest first. Set when it is put.
        steps: Vec<RequestStep>,
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RequestStep {
    pub status: RequestStatus,
    pub stamp: Stamp,
}

impl RequestStatus {
    /// A change that fails its verification goes back to accepted.
    pub fn next(self) -> &'static [Self] {
        match self {
            Self::Raised => &[Self::Accepted, Self::Rejected],
            Self::Accepted => &[Self::CarriedOut, Self::Rejected],
            Self::CarriedOut => &[Self::Verified, Self::Accepted],
            Self::Rejected | Self::Verified => &[],
        }
    }
}

impl ChangeRequest {
    pub fn for_measure(measure: Id) -> Self {
        Self { measure: Some(measure), ..Self::new(Text::default()) }
    }

    /// The product revisions that can have carried it out.
    pub fn later_revisions<'a>(&self, project: &'a Project) -> &'a [crate::ProductRevision] {
        let all = project.product_revisions();
        &all[all.iter().position(|one| Some(one.id) == self.raised_in).map_or(0, |place| place + 1)..]
    }

    fn raise(&mut self, revision: &PsiRevision) -> Result<(), String> {
        let measure = self.measure.and_then(|id| revision.measures.get(id)).ok_or("it needs its measure")?;
        if measure.kind != MeasureKind::DesignChange {
            return Err(format!("{} is not a design change", measure.label()));
        }
        if self.status != RequestStatus::Raised {
            return Err("a new request starts as raised".into());
        }
        for (own, given) in [(&mut self.name, &measure.name), (&mut self.description, &measure.description)] {
            if own.is_empty() {
                own.clone_from(given);
            }
        }
        if self.hazards.is_empty() {
            let named = measure.situations.iter().filter_map(|id| Some(revision.situations.get(*id)?.hazard));
            let all: BTreeSet<_> = measure.hazards.iter().copied().chain(named).collect();
            self.hazards = revision.hazards.iter().map(|hazard| hazard.id).filter(|id| all.contains(id)).collect();
        }
        if self.parts.is_empty() {
            self.parts = parts_of(measure, &self.hazards, revision);
        }
        self.raised_in = Some(revision.product_revision);
        Ok(())
    }

    /// Checks the step from its former state, and sets the fields that follow from that.
    pub(crate) fn complete(&mut self, project: &Project, stamp: &Stamp) -> Result<(), String> {
        let old = project.current.change_requests.get(self.id);
        self.steps = old.map(|old| old.steps.clone()).unwrap_or_default();
        match old {
            None => self.raise(&project.current)?,
            Some(old) if old.status == self.status || old.status.next().contains(&self.status) => {
                self.raised_in = old.raised_in;
            }
            Some(old) => {
                let [from, to] = [old.status, self.status].map(|status| status.label("en").to_lowercase());
                return Err(format!("it cannot go from {from} to {to}"));
            }
        }
        let done = matches!(self.status, RequestStatus::CarriedOut | RequestStatus::Verified);
        self.carried_out_in = done.then(|| self.carried_out_in.unwrap_or(project.current.product_revision));
        if self.carried_out_in.is_some_and(|id| self.later_revisions(project).iter().all(|later| later.id != id)) {
            return Err("it is carried out in a product revision after the one that it was raised in".into());
        }
        if self.status == RequestStatus::Rejected && self.reason.trim().is_empty() {
            return Err("a rejection needs a reason".into());
        }
        if self.status == RequestStatus::Verified && self.verification.trim().is_empty() {
            return Err("its verification must say how the change was shown to work".into());
        }
        if old.is_none_or(|old| old.status != self.status) {
            self.steps.push(RequestStep { status: self.status, stamp: stamp.clone() });
        }
        Ok(())
    }
}

fn parts_of(measure: &Measure, hazards: &[Id], revision: &PsiRevision) -> Vec<String> {
    let mut paths: BTreeSet<_> = measure.occurrences.iter().map(|member| &member.path).collect();
    for extent in hazards.iter().flat_map(|hazard| revision.zones_of(*hazard)).filter_map(|zone| zone.extent()) {
        match extent {
            Extent::Topology(members) | Extent::Margin { around: members, .. } => {
                paths.extend(members.iter().map(|member| &member.path));
            }
            Extent::Envelope { moving, .. } => paths.extend(moving.iter().map(|member| &member.path)),
            Extent::Solid { frame, .. } => paths.extend(frame),
        }
    }
    paths.into_iter().cloned().collect()
}

/// The items that must follow when `item` is put, so that a measure and its accepted request agree on the product
/// revision that carried them out.
pub(crate) fn followers(item: &Item, project: &Project, stamp: &Stamp) -> Vec<Item> {
    let revision = &project.current;
    match item {
        Item::Measure(measure) => {
            let before = revision.measures.get(measure.id).and_then(|old| old.carried_out_in);
            let carried_out_in = measure.carried_out_in.filter(|new| Some(*new) != before);
            let waits = |one: &&ChangeRequest| one.measure == Some(measure.id) && one.status == RequestStatus::Accepted;
            let waiting = revision.change_requests.iter().filter(waits).filter(|_| carried_out_in.is_some());
            let done = waiting.filter_map(|old| {
                let mut new = ChangeRequest { status: RequestStatus::CarriedOut, carried_out_in, ..old.clone() };
                new.complete(project, stamp).ok().map(|()| new.into())
            });
            done.collect()
        }
        Item::ChangeRequest(request) => {
            let before = revision.change_requests.get(request.id).and_then(|old| old.carried_out_in);
            let measure = request.measure.and_then(|id| revision.measures.get(id));
            let moved = measure.filter(|_| before != request.carried_out_in);
            moved
                .map(|old| Measure { carried_out_in: request.carried_out_in, ..old.clone() }.into())
                .into_iter()
                .collect()
        }
        _ => Vec::new(),
    }
}
