//! The merge of the life cycle: which side leads, and what becomes of the other's steps.

use hazmark_record::{ProductRevision, PsiRevision, Subject, Text};

use super::join::{History, Join, successor};
use super::parts::same_closed;
use super::tip::Tip;
use super::{Parts, Question, Session, Side, assessment, is_closed};
use crate::Result;

pub(super) fn merge(
    session: &mut Session,
    base: Option<&Parts>,
    mine: &mut Parts,
    theirs: &mut Parts,
) -> Result<History> {
    let in_common = |mine: &Parts, theirs: &Parts| {
        mine.revisions.iter().zip(&theirs.revisions).take_while(|(a, b)| same_closed(a, b)).count()
    };
    let shared = in_common(mine, theirs);
    let common = shared.checked_sub(1).map(|last| (theirs.revisions[last].clone(), theirs.product_revisions.clone()));
    let from = base.filter(|base| base.revisions.len() > shared).map(Tip::of);
    let from = from.or(common.as_ref().map(|(revision, product_revisions)| Tip(revision, product_revisions)));
    let is_on = |parts: &Parts| from.is_some_and(|from| from.0.product_revision == parts.current().product_revision);
    let unreleased = mine.revisions[shared..].iter().all(|revision| revision.released.is_none());
    let ahead = theirs.revisions.get(shared).is_some_and(is_closed) && !Tip::of(theirs).has_moved_from(from);
    if ahead && unreleased && !is_on(mine) {
        continue_after(mine, theirs);
    }
    let shared = in_common(mine, theirs);
    let has_closed_more = |parts: &Parts| parts.revisions.get(shared).is_some_and(is_closed);
    if !has_closed_more(theirs) && has_closed_more(mine) && theirs.revisions.len() > shared {
        settle_my_release(session, from, mine, theirs);
    }
    let mine_leads = !has_closed_more(theirs)
        && (has_closed_more(mine)
            || mine.revisions.len() > theirs.revisions.len()
            || (mine.revisions.len() > shared
                && Tip::of(mine).has_moved_from(from)
                && !Tip::of(theirs).has_moved_from(from)));
    let (side, leader, follower) =
        if mine_leads { (Side::Mine, &*mine, &*theirs) } else { (Side::Theirs, &*theirs, &*mine) };
    let join = Join { base, from, side, leader, follower, shared };
    let history = join.run(session)?;

    // The follower's own steps through the life cycle are void, and its changes now belong to the newest revision.
    let newest = history.1.last().map_or(1, |revision| revision.number);
    if !mine_leads && (has_closed_more(theirs) || has_closed_more(mine)) {
        let own = mine.entries_beyond(theirs);
        let mut place = 0..;
        mine.trail.retain_mut(|entry| {
            let is_own = place.next().is_some_and(|place| own.binary_search(&place).is_ok());
            entry.revision = if is_own { newest } else { entry.revision };
            !is_own || entry.what.subject != Subject::PsiRevision
        });
    }
    Ok(history)
}

/// I released a revision that they have changed or rejected since.
fn settle_my_release(session: &mut Session, from: Option<Tip>, mine: &mut Parts, theirs: &Parts) {
    let (open, number) = (Tip::of(theirs), theirs.current().number);
    let Some(released) = mine.revisions.iter().find(|one| one.number == number && one.released.is_some()) else {
        return;
    };
    let rejected = open.0.approvals.iter().any(|review| !review.approved && !released.approvals.contains(review.id));
    let changed = open.differs_from(from) && open.assessment() != assessment(released, &mine.product_revisions);
    let question = || Question {
        mine: Some(Text::both(
            "My release stands. What the others changed since goes into the next draft",
            "Meine Freigabe bleibt. Was andere seither geändert haben, kommt in den nächsten Entwurf",
        )),
        theirs: Text::both(
            "It was changed or rejected meanwhile. My release is taken back",
            "Sie wurde inzwischen geändert oder abgelehnt. Meine Freigabe wird zurückgenommen",
        ),
        detail: format!("{:?}", (open.0.edition, open.0.approvals.len())),
        ..Question::about_revision(number)
    };
    if (rejected || changed) && session.ask(question()) == Side::Theirs {
        mine.take_back_release(number);
    }
}

/// I took in a new model while they closed a revision on the old one. Their history stands, and my draft follows it.
fn continue_after(mine: &mut Parts, theirs: &mut Parts) {
    if is_closed(theirs.current()) {
        theirs.revisions.push(successor(theirs.current()));
    }
    let own = PsiRevision { number: theirs.current().number, ..mine.current().clone() };
    for place in mine.entries_beyond(theirs) {
        mine.trail[place].revision = own.number;
    }
    mine.revisions = theirs.revisions.iter().filter(|one| is_closed(one)).cloned().chain([own]).collect();
    for own in &mut mine.product_revisions {
        if let Some(other) = theirs.product_revisions.iter().find(|other| other.id == own.id) {
            *own = ProductRevision { stage: own.stage, ..other.clone() };
        }
    }
}
