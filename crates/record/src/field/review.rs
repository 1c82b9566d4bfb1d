//! How events come back to the assessment. A hazard is reopened by the event that names it, and not by a change to the
//! hazard, so this works while the PSI revision is released.

use jiff::civil::Date;

use crate::spatial::{Anchor, Extent};
use crate::*;

impl Event {
    pub fn is_report(&self) -> bool {
        matches!(self.kind, EventKind::Incident | EventKind::NearMiss)
    }

    /// It has happened, bears on the assessment, and nobody has said what follows from it.
    pub fn awaits_review(&self) -> bool {
        let bears = self.is_report() || !self.hazards.is_empty() || !self.proposal.is_empty();
        bears && self.status == EventStatus::Happened && self.review.is_none()
    }

    /// Whether it awaits a review, and names no hazard of the assessment or proposes one more.
    pub fn proposes_hazard(&self, revision: &PsiRevision) -> bool {
        let known = self.hazards.iter().any(|id| revision.hazards.contains(*id));
        self.awaits_review() && (!known || !self.proposal.is_empty())
    }

    /// Its pin on the model of this revision.
    pub fn pin(&self, project: &Project, revision: &PsiRevision) -> Option<&Anchor> {
        let shape = project.shape(revision)?;
        let fits = |id: Id| {
            project
                .product_revision(id)
                .and_then(|one| one.shape.as_ref())
                .is_some_and(|other| other.same_geometry(shape))
        };
        self.pins.get(&revision.product_revision).or_else(|| self.pins.iter().find(|pin| fits(*pin.0)).map(|pin| pin.1))
    }
}

impl Field {
    /// The events that hold the hazard open for review.
    pub fn reopening(&self, hazard: Id) -> impl Iterator<Item = &Event> {
        self.events.iter().filter(move |event| event.awaits_review() && event.hazards.contains(&hazard))
    }

    pub(crate) fn check(&self, revision: &PsiRevision, today: Date) -> Vec<Finding> {
        let mut findings = check(revision, today);
        for event in self.events.iter().filter(|event| event.awaits_review()) {
            let found = |rule, item| Finding::new(rule, item).raised_by(event);
            let hazards = event.hazards.iter().filter_map(|id| revision.hazards.get(*id));
            findings.extend(hazards.map(|hazard| found(Rule::HazardReopened, Some(hazard.head()))));
            findings.extend(event.proposes_hazard(revision).then(|| found(Rule::HazardProposed, None)));
        }
        findings.sort_by_key(|finding| finding.rule);
        findings
    }
}

impl Project {
    /// As [`check`], and for the newest revision also what the field has raised.
    pub fn check(&self, revision: &PsiRevision, today: Date) -> Vec<Finding> {
        if revision.number == self.current.number { self.field.check(revision, today) } else { check(revision, today) }
    }

    /// Makes the hazard that an event proposes, with the pinned geometry as its zone, and links the event to it.
    /// Returns the hazard's id with the edits, which need a draft.
    pub fn adopt_proposal(&self, event: &Event) -> (Id, Vec<Edit>) {
        let name = if event.proposal.is_empty() { &event.name } else { &event.proposal };
        let zone = event.pin(self, &self.current).map(|pin| Zone {
            mapping: Mapping { extent: Some(Extent::Topology(vec![pin.on.clone()])), review: None },
            ..Zone::new(name.clone())
        });
        let hazard = Hazard {
            zones: zone.iter().map(|zone| zone.id).collect(),
            source: event.head().title(self.current.product.first_language()),
            ..Hazard::new(name.clone())
        };
        let (id, hazards) = (hazard.id, [event.hazards.as_slice(), &[hazard.id]].concat());
        let event = Event { hazards, proposal: Text::default(), ..event.clone() };
        (id, zone.map(Edit::put).into_iter().chain([Edit::put(hazard), Edit::put(event)]).collect())
    }
}
