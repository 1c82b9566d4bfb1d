//! The leader's closed revisions stand, and the follower's changes join its newest one.

use hazmark_record::{Comment, Kind, ProductRevision, PsiRevision, State, Text};
use serde_json::json;

use super::fields::{Fields, one_sided};
use super::tip::Tip;
use super::{Parts, Question, Session, Side, assessment, is_closed, revision};
use crate::Result;

pub(super) type History = (Vec<ProductRevision>, Vec<PsiRevision>);

pub(super) struct Join<'a> {
    pub base: Option<&'a Parts>,
    /// The revision that the follower's changes are counted from.
    pub from: Option<Tip<'a>>,
    /// The leader's.
    pub side: Side,
    pub leader: &'a Parts,
    pub follower: &'a Parts,
    /// How many closed revisions both have.
    pub shared: usize,
}

fn only_reviews(revision: &PsiRevision) -> PsiRevision {
    let mut reviews = PsiRevision::default();
    revision.items().filter(|item| item.head().kind.is_review()).for_each(|item| reviews.store(item.to_item()));
    reviews
}

/// The assessment of one revision in the life cycle of another, with that one's reviews.
fn in_place_of(frame: &PsiRevision, revision: &PsiRevision, reviews: &PsiRevision) -> PsiRevision {
    let (number, state, edition, released) = (frame.number, frame.state, frame.edition, frame.released.clone());
    let mut joined = PsiRevision { number, state, edition, released, ..assessment(revision, &[]).0 };
    for mut item in reviews.items().filter(|item| item.head().kind.is_review()).map(|item| item.to_item()) {
        item.relink(&|id| revision.item(id).map(|_| id));
        joined.store(item);
    }
    joined
}

pub(super) fn successor(closed: &PsiRevision) -> PsiRevision {
    PsiRevision { number: closed.number + 1, edition: closed.edition, ..assessment(closed, &[]).0 }
}

impl Join<'_> {
    fn mine_then_theirs<T>(&self, leader: T, follower: T) -> [T; 2] {
        if self.side == Side::Mine { [leader, follower] } else { [follower, leader] }
    }

    pub fn run(&self, session: &mut Session) -> Result<History> {
        let (lead, follow) = (Tip::of(self.leader), Tip::of(self.follower));
        let mut revisions = self.leader.revisions.clone();
        let follower_is_behind = self.follower.revisions.len() == self.shared;
        let together = !is_closed(lead.0) && !is_closed(follow.0) && revisions.len() == self.shared + 1;
        let changed = !follower_is_behind && follow.differs_from(self.from) && follow.assessment() != lead.assessment();
        let mut comments = Vec::new();
        if !together && !follower_is_behind {
            comments = self.place_reviews(session, &mut revisions)?;
        }
        let wanted = changed || !comments.is_empty();
        if !together && !wanted || wanted && self.drops_mine(session, changed) {
            return Ok((self.product_revisions(session, &revisions, false)?, revisions));
        }
        if is_closed(lead.0) {
            revisions.push(successor(lead.0));
        }
        let product_revisions = self.product_revisions(session, &revisions, follow.fits(lead))?;
        let Some(target) = revisions.last_mut() else { return Ok((product_revisions, revisions)) };
        let mut merged = self.carry(session, target, together)?;
        comments.into_iter().for_each(|comment| merged.store(comment.into()));
        merged = in_place_of(&merged, &merged, &merged);

        let result = assessment(&merged, &product_revisions);
        let [is_leaders, is_followers] = [lead, follow].map(|tip| tip.assessment() == result);
        // An approval holds only if the result is what it approved.
        let (leading, following) = (lead.0.edition, if together { follow.0.edition } else { 0 });
        merged.edition = match (is_leaders, is_followers && together) {
            (true, true) => leading.max(following),
            (true, _) if leading > following || !together => leading,
            (_, true) if following > leading => following,
            _ => leading.max(following).saturating_add(1),
        };
        if together {
            merged.state = *one_sided(self.from.map(|from| &from.0.state), &lead.0.state, &follow.0.state)
                .unwrap_or(&State::Draft);
        }
        let was_submitted = |tip: Tip, is_result| tip.0.state == State::InReview && is_result;
        if merged.state == State::InReview && !was_submitted(lead, is_leaders) && !was_submitted(follow, is_followers) {
            merged.state = State::Draft;
            let number = merged.number;
            session.note(
                format!("PSI revision {number} is a draft again, since it has changed after it was sent for review."),
                format!("PSI-Revision {number} ist wieder ein Entwurf, weil sie nach dem Einreichen geändert wurde."),
            );
        }
        if changed && !together {
            let (old, new) = (follow.0.number, merged.number);
            session.note(
                format!("The changes that were made to PSI revision {old} are now in draft {new}."),
                format!("Die Änderungen an PSI-Revision {old} stehen jetzt im Entwurf {new}."),
            );
        }
        *target = merged;
        Ok((product_revisions, revisions))
    }

    /// Merges the follower's newest revision into `target`.
    fn carry(&self, session: &mut Session, target: &PsiRevision, with_reviews: bool) -> Result<PsiRevision> {
        let (lead, follow) = (Tip::of(self.leader), Tip::of(self.follower));
        let prepared =
            |revision: &PsiRevision| if with_reviews { revision.clone() } else { assessment(revision, &[]).0 };
        let (mut from, mut changes) = (self.from.map(|from| prepared(from.0)), prepared(follow.0));
        if self.leader.product_revisions.iter().all(|one| one.id != follow.0.product_revision) {
            let text = json!(changes).to_string();
            changes = serde_json::from_str(
                &text.replace(&follow.0.product_revision.to_string(), &target.product_revision.to_string()),
            )?;
        }
        if !follow.fits(lead) {
            revision::leave_model(session, from.as_mut(), &mut changes, target)?;
        }
        revision::merge(session, from.as_ref(), self.mine_then_theirs(target, &changes), target)
    }

    /// Where the leader has closed the revision that the follower reviewed. Gives the comments that must move on.
    fn place_reviews(&self, session: &mut Session, revisions: &mut [PsiRevision]) -> Result<Vec<Comment>> {
        let follow = self.follower.current();
        if self.side == Side::Mine {
            // They are on record already, and my closing of the revision is not.
            let Some(closed) = revisions.get_mut(self.shared) else { return Ok(Vec::new()) };
            let from = self.from.filter(|from| from.0.number == follow.number).map(|from| only_reviews(from.0));
            let sides = [&only_reviews(closed), &only_reviews(follow)];
            let reviews = revision::merge(session, Some(&from.unwrap_or_default()), sides, closed)?;
            let for_another =
                follow.approvals.iter().any(|one| one.edition == closed.edition && !closed.approvals.contains(one.id))
                    && Tip::of(self.follower).assessment() != assessment(closed, &self.leader.product_revisions);
            *closed = in_place_of(closed, closed, &reviews);
            closed.edition =
                if for_another { closed.edition.max(follow.edition).saturating_add(1) } else { closed.edition };
            return Ok(Vec::new());
        }
        let known = |id| {
            self.base
                .into_iter()
                .chain([self.leader])
                .flat_map(|parts| &parts.revisions)
                .any(|one| one.item(id).is_some())
        };
        for head in
            follow.items().map(|item| item.head()).filter(|head| matches!(head.kind, Kind::Approval | Kind::Waiver))
        {
            if !known(head.id) {
                let (label, number) = (head.label(), follow.number);
                session.note(
                    format!("{label} is left out, since PSI revision {number} was closed before it came."),
                    format!("{label} entfällt, weil PSI-Revision {number} vorher abgeschlossen wurde."),
                );
            }
        }
        let fits = Tip::of(self.follower).fits(Tip::of(self.leader));
        let new = follow.comments.iter().filter(|comment| !known(comment.id));
        Ok(new.map(|comment| Comment { anchor: comment.anchor.clone().filter(|_| fits), ..comment.clone() }).collect())
    }

    /// Asks, where my changes can only be kept at a price.
    fn drops_mine(&self, session: &mut Session, changed: bool) -> bool {
        let [mine, theirs] = self.mine_then_theirs(self.leader, self.follower);
        let (own, other) = (Tip::of(mine), Tip::of(theirs));
        let released_too = mine.revisions[self.shared..].iter().any(|revision| revision.released.is_some());
        let (kept, because) = if self.side == Side::Mine {
            return false;
        } else if released_too {
            (
                Text::both(
                    "My release is taken back, and my changes go into a draft",
                    "Meine Freigabe entfällt, und meine Änderungen kommen in einen Entwurf",
                ),
                Text::both("Someone else closed it first", "Jemand anderes hat sie zuerst abgeschlossen"),
            )
        } else if changed
            && (!own.fits(other) || theirs.product_revisions.iter().all(|one| one.id != own.0.product_revision))
        {
            (
                Text::both(
                    "My changes go to their product revision. What I placed on another model must be placed again",
                    "Meine Änderungen kommen in deren Produktrevision. Was an einem anderen Modell sitzt, muss neu platziert werden",
                ),
                Text::both(
                    "It has moved to another product revision or model",
                    "Sie hat eine andere Produktrevision oder ein anderes Modell",
                ),
            )
        } else if is_closed(other.0) {
            (
                Text::both("My changes go into the next draft", "Meine Änderungen kommen in den nächsten Entwurf"),
                Text::both("It is released and cannot change", "Sie ist freigegeben und unveränderlich"),
            )
        } else if changed && other.is_newly_submitted(self.from) {
            (
                Text::both("My changes take it back to draft", "Meine Änderungen holen sie in den Entwurf zurück"),
                Text::both("It has been sent for review", "Sie wurde zur Prüfung gegeben"),
            )
        } else {
            return false;
        };
        let theirs = Text::both(
            format!("{}. My changes to it are dropped", because.show("en")),
            format!("{}. Meine Änderungen daran entfallen", because.show("de")),
        );
        let about = Question::about_revision(own.0.number);
        session.ask(Question { mine: Some(kept), theirs, detail: other.0.number.to_string(), ..about }) == Side::Theirs
    }

    /// The leader's, with the follower's changes. Of one that a closed revision describes, only the stage can change.
    fn product_revisions(
        &self,
        session: &mut Session,
        revisions: &[PsiRevision],
        open: bool,
    ) -> Result<Vec<ProductRevision>> {
        let mut merged = Vec::new();
        for own in &self.leader.product_revisions {
            let of = |parts: &Parts| parts.product_revisions.iter().find(|one| one.id == own.id).cloned();
            let frozen = !open || revisions.iter().any(|one| is_closed(one) && one.product_revision == own.id);
            let allowed =
                |one: ProductRevision| if frozen { ProductRevision { stage: one.stage, ..own.clone() } } else { one };
            let listed = |one: ProductRevision| json!({"product_revisions": [allowed(one)]});
            let (old, other) = (self.base.and_then(of), of(self.follower).unwrap_or_else(|| own.clone()));
            if old.as_ref().is_some_and(|old| ProductRevision { stage: old.stage, ..other.clone() } != *old)
                && allowed(other.clone()) != other
            {
                session.note(
                    format!(
                        "A change to the label, description or model of product revision {} is left out.",
                        own.label
                    ),
                    format!(
                        "Eine Änderung an Kennung, Beschreibung oder Modell der Produktrevision {} entfällt.",
                        own.label
                    ),
                );
            }
            let [mine, theirs] = self.mine_then_theirs(listed(own.clone()), listed(other));
            let mut fields =
                Fields { session, mine: self.leader.current(), theirs: self.leader.current(), beside: &[] };
            let mut result = fields.record(old.map(listed).as_ref(), &mine, &theirs);
            merged.push(serde_json::from_value(result["product_revisions"][0].take())?);
        }
        Ok(merged)
    }
}
