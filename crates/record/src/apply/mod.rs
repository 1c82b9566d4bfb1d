//! Carries out edits on a copy of the project, which the editor keeps only if all of them succeed.

mod lifecycle;

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::compare::compare;
use crate::*;

/// A longer value, such as a zone of a thousand faces, is cut short in the audit trail.
const TRAIL_VALUE_CHARS: usize = 2000;

pub(crate) struct Transaction {
    /// Its trail holds only the new entries.
    pub project: Project,
    /// The state that the next entries of the trail are counted from.
    base: Project,
    pub files: Files,
    role: Role,
    pub stamp: Stamp,
}

pub(crate) fn invalid(item: impl Into<String>, cause: &str) -> Refusal {
    Refusal::Invalid { item: item.into(), cause: cause.into() }
}

impl Transaction {
    pub fn new(project: &Project, base: &Project, files: &Files, author: &Author, at: jiff::Timestamp) -> Self {
        let stamp = Stamp { by: author.name.clone(), at };
        Self { project: project.snapshot(), base: base.snapshot(), files: files.clone(), role: author.role, stamp }
    }

    pub fn run(mut self, edits: &[Edit]) -> Result<Project, Refusal> {
        edits.iter().try_for_each(|edit| self.step(edit))?;
        self.settle()?;
        Ok(self.project)
    }

    pub fn step(&mut self, edit: &Edit) -> Result<(), Refusal> {
        self.permit(edit)?;
        if edit.is_lifecycle() {
            self.settle()?;
        }
        self.carry_out(edit.clone())
    }

    fn permit(&self, edit: &Edit) -> Result<(), Refusal> {
        let revision = &self.project.current;
        let kind = match edit {
            Edit::Put(item) => Some(item.head().kind),
            Edit::Remove(id) => {
                let item = revision.item(*id).or_else(|| self.project.field.item(*id));
                Some(item.ok_or(Refusal::NoSuchItem(*id))?.head().kind)
            }
            _ => None,
        };
        if self.role == Role::Reviewer && !matches!(kind, Some(Kind::Comment | Kind::Approval)) {
            return Err(Refusal::NotPermitted);
        }
        let open = match revision.state {
            State::Draft => true,
            State::InReview => kind.is_some_and(Kind::is_review),
            State::Released | State::Superseded => false,
        };
        if !open && !kind.is_some_and(Kind::is_field) && !edit.is_lifecycle() && !matches!(edit, Edit::SetStage(_)) {
            return Err(Refusal::Frozen { revision: revision.number, state: revision.state });
        }
        let foreign =
            |id| revision.comments.get(id).filter(|old| old.provided.as_ref().is_none_or(|by| by.by != self.stamp.by));
        let tampers = match edit {
            Edit::Put(Item::Comment(new)) => foreign(new.id).is_some_and(|old| {
                self.role == Role::Reviewer || Comment { resolved: old.resolved, ..(**new).clone() } != *old
            }),
            Edit::Put(Item::Approval(new)) => revision.approvals.contains(new.id),
            Edit::Remove(id) => kind == Some(Kind::Approval) || foreign(*id).is_some(),
            _ => false,
        };
        if tampers { Err(Refusal::NotYours) } else { Ok(()) }
    }

    /// Validates what has changed since the last call, and writes it to the trail. Links are checked only here, so
    /// that an edit may refer to an item that a later one makes.
    fn settle(&mut self) -> Result<(), Refusal> {
        validate::changes(&self.base.current, &self.project, &self.files)?;
        self.project.validate_field(Some(&self.base.field), &self.files)?;
        let differences = compare((&self.base, &self.base.current), (&self.project, &self.project.current));
        let alters_assessment = |found: &Difference| match found.subject {
            Subject::Item(kind, _) => !kind.is_review() && !kind.is_field(),
            Subject::ProductRevision => found.fields.iter().any(|change| change.field != "stage"),
            _ => true,
        };
        let altered = differences.iter().any(alters_assessment);
        self.project.current.edition = self.base.current.edition.saturating_add(u64::from(altered));
        differences.into_iter().for_each(|difference| self.record(difference));
        self.base = self.project.snapshot();
        Ok(())
    }

    fn record(&mut self, mut what: Difference) {
        for value in what.fields.iter_mut().flat_map(|change| [&mut change.before, &mut change.after]) {
            if let Some((end, _)) = value.char_indices().nth(TRAIL_VALUE_CHARS) {
                value.replace_range(end.., "…");
            }
        }
        let entry = Entry { stamp: self.stamp.clone(), revision: self.project.current.number, what };
        self.project.trail.push(Arc::new(entry));
    }

    fn carry_out(&mut self, edit: Edit) -> Result<(), Refusal> {
        let revision = &mut self.project.current;
        match edit {
            Edit::Put(item) => self.put(item)?,
            Edit::Remove(id) if self.project.field.item(id).is_some() => self.remove_from_field(id)?,
            Edit::Remove(id) => {
                let before = revision.clone();
                revision.remove(BTreeSet::from([id]));
                let dropped = |zone: &&Zone| zone.awaits_decision() && !revision.zones.contains(zone.id);
                if let Some(zone) = before.zones.iter().find(dropped) {
                    return Err(invalid(
                        zone.head().title("en"),
                        "it awaits a decision; accept, re-pick or retire it first",
                    ));
                }
            }
            Edit::SetProduct(product) => revision.product = product.into(),
            Edit::SetArtwork { code, file } => {
                match file {
                    Some(file) => revision.artwork.insert(code, file),
                    None => revision.artwork.remove(&code),
                };
            }
            Edit::SetProductRevision(new) => self.set_product_revision(new)?,
            Edit::SetStage(stage) => {
                let id = revision.product_revision;
                self.project.product_revisions.iter_mut().filter(|one| one.id == id).for_each(|one| one.stage = stage);
            }
            Edit::Submit => self.advance(State::Draft, State::InReview, Action::Submitted)?,
            Edit::Withdraw => self.advance(State::InReview, State::Draft, Action::Withdrawn)?,
            Edit::Release => self.release()?,
            Edit::StartRevision { product_revision } => self.start_revision(product_revision)?,
        }
        Ok(())
    }

    fn put(&mut self, mut item: Item) -> Result<(), Refusal> {
        let Head { kind, id, .. } = item.head();
        if id.is_nil() {
            return Err(invalid(kind.label("en"), "it has no id"));
        }
        let known = self.project.item(id).map(AnyItem::head);
        match known {
            Some(known) if known.kind != kind => {
                return Err(invalid(known.title("en"), "another kind of item has this id"));
            }
            Some(known) => item.set_origin(known.number, known.provided.cloned()),
            None => {
                let last = self.project.numbers.entry(kind).or_default();
                *last = last.checked_add(1).ok_or_else(|| invalid(kind.label("en"), "no numbers are left"))?;
                item.set_origin(*last, Some(self.stamp.clone()));
            }
        }
        item.relink(&Some);
        if kind.is_field() {
            return self.put_in_field(item);
        }
        if let Item::Approval(approval) = &mut item {
            self.settle()?;
            approval.edition = self.project.current.edition;
        }
        if let Item::ChangeRequest(request) = &mut item {
            request
                .complete(&self.project, &self.stamp)
                .map_err(|cause| invalid(request.head().title("en"), &cause))?;
        }
        for follower in request::followers(&item, &self.project, &self.stamp) {
            self.project.current.store(follower);
        }
        self.complete(&mut item);
        let before = (kind == Kind::Matrix).then(|| self.project.current.clone());
        self.project.current.store(item);
        before.iter().for_each(|before| self.reopen_rerated(before));
        Ok(())
    }

    /// A changed matrix can give the same factors another result, which nobody has accepted.
    fn reopen_rerated(&mut self, before: &PsiRevision) {
        let revision = &mut self.project.current;
        let result = |revision: &PsiRevision, situation: &Situation| {
            revision.risk(&situation.residual).map(|risk| (risk.outcome.key.clone(), risk.level()))
        };
        for situation in before.situations.iter().filter(|situation| situation.decision == Decision::Accepted) {
            if result(before, situation) != result(revision, situation) {
                revision.situations.put(Situation { decision: Decision::Open, ..situation.clone() });
            }
        }
    }

    /// Sets the fields that follow from the others and from the item's former state.
    fn complete(&self, item: &mut Item) {
        let revision = &self.project.current;
        let date = |rating: &mut Option<Rating>| {
            if let Some(rating) = rating
                && let Some(method) = revision.method(&rating.method)
            {
                rating.edition.clone_from(&method.edition);
            }
        };
        match item {
            Item::Measure(measure) => date(&mut measure.required_pl),
            Item::GuardCheck(check) => check.classification = Classification::Internal,
            Item::Platform(platform) => platform.classification = Classification::Internal,
            Item::Situation(new) => {
                date(&mut new.initial);
                date(&mut new.residual);
                let basis = |situation: &Situation| {
                    let rating = situation.residual.as_ref().or(situation.initial.as_ref());
                    rating.map(|rating| (rating.method.clone(), rating.factors.clone()))
                };
                let accepted = revision.situations.get(new.id).filter(|old| old.decision == Decision::Accepted);
                if new.decision == Decision::Accepted && accepted.is_some_and(|old| basis(old) != basis(new)) {
                    new.decision = Decision::Open;
                }
            }
            Item::Zone(new) => {
                let old = revision.zones.get(new.id).and_then(|old| old.mapping.review.as_ref());
                if new.mapping.review.is_none() {
                    // Leaving the review out must not stand in for a decision. Only the step that starts the
                    // revision may do it, for a zone that came through unchanged.
                    let starting = self.project.trail.iter().any(|entry| entry.what.action == Action::Started);
                    new.mapping.review = old.filter(|old| old.decision.is_none() && !starting).cloned();
                }
                if let Some(review) = &mut new.mapping.review {
                    let earlier = old.filter(|old| old.decision == review.decision).and_then(|old| old.decided.clone());
                    review.decided = review.decision.map(|_| earlier.unwrap_or_else(|| self.stamp.clone()));
                }
            }
            _ => {}
        }
    }
}

impl Project {
    /// A copy without the trail.
    pub(crate) fn snapshot(&self) -> Self {
        Self {
            numbers: self.numbers.clone(),
            product_revisions: self.product_revisions.clone(),
            earlier: self.earlier.clone(),
            current: self.current.clone(),
            field: self.field.clone(),
            trail: Vec::new(),
            ..*self
        }
    }
}
