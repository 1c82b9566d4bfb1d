//! What a role may publish. PostgreSQL checks the same by itself; here it is checked for both databases, in plain words.

use hazmark_record::{Id, PsiRevision, Text};

use crate::db::{Db, row};
use crate::merge::{Parts, Question, Session, assessment, is_closed, require_closed_kept};
use crate::{Error, Result, Rights, Role};

fn revision_in(parts: Option<&Parts>, number: u32) -> Option<&PsiRevision> {
    parts?.revisions.iter().find(|revision| revision.number == number)
}

/// A review or release cannot be undone in a saved project. So where one is not allowed, the way out is offered as a
/// conflict that only the vault's side can win.
pub(crate) fn apply(
    db: &mut dyn Db,
    session: &mut Session,
    rights: &Rights,
    product: Id,
    old: Option<&Parts>,
    new: &mut Parts,
) -> Result<()> {
    if let Some(old) = old {
        require_closed_kept(&old.revisions, &new.revisions)?;
        for before in &old.revisions {
            let after = revision_in(Some(new), before.number).map(|after| &after.approvals);
            if before.approvals.iter().any(|review| after.and_then(|after| after.get(review.id)) != Some(review)) {
                return Err(Error::Refused("a review that is on record cannot be changed or removed".into()));
            }
        }
    } else if rights.has(Role::Administrator) {
        return Ok(());
    } else if new.revisions.iter().any(|revision| revision.released.is_some() || !revision.approvals.is_empty()) {
        rights.require(Role::Administrator, "bring in a new product that has been reviewed or released elsewhere")?;
    }
    if rights.open_to_all {
        return Ok(());
    }
    if !old.is_some_and(|old| is_only_reviewed(old, new)) {
        rights.require(Role::Author, "publish anything but comments and reviews")?;
    }
    let last_release =
        old.and_then(|old| old.revisions.iter().rfind(|one| one.released.is_some())).map_or(0, |one| one.number);
    let sql = "SELECT count(*) FROM contributions WHERE product = $1 AND revision > $2 AND account = $3";
    let mut is_author = db.value(sql, &row![product, last_release, rights.account.as_str()])?.count() > 0;
    for place in 0..new.revisions.len() {
        let revision = new.revisions[place].clone();
        let before = revision_in(old, revision.number);
        if before.is_some_and(is_closed) {
            continue;
        }
        let unchanged = old.zip(before).is_some_and(|(old, before)| is_same(before, old, &revision, new));
        is_author |= !unchanged;
        for review in
            revision.approvals.iter().filter(|review| before.is_none_or(|before| !before.approvals.contains(review.id)))
        {
            let theirs = match (rights.has(Role::Reviewer), is_author) {
                (true, false) => continue,
                (false, _) => Text::both(
                    "Only a reviewer can review. It is left out",
                    "Nur die Rolle Prüfung darf prüfen. Der Eintrag entfällt",
                ),
                (_, true) => Text::both(
                    "An author cannot review their own revision. It is left out",
                    "Wer eine Revision bearbeitet hat, darf sie nicht prüfen. Der Eintrag entfällt",
                ),
            };
            session.ask(Question { theirs, ..Question::about_item(hazmark_record::AnyItem::head(review)) });
            new.revisions[place].remove([review.id].into());
        }
        let approved = unchanged && new.revisions[place].current_approvals().iter().any(|review| review.approved);
        if revision.released.is_some() && !approved {
            let theirs = Text::both(
                "A release needs a reviewer's approval of it as it is in the vault. My release is taken back",
                "Die Freigabe braucht eine Zustimmung zum Stand im Tresor. Meine Freigabe wird zurückgenommen",
            );
            session.ask(Question { theirs, ..Question::about_revision(revision.number) });
            new.take_back_release(revision.number);
        }
    }
    Ok(())
}

fn is_same(before: &PsiRevision, old: &Parts, after: &PsiRevision, new: &Parts) -> bool {
    before.edition == after.edition
        && assessment(before, &old.product_revisions) == assessment(after, &new.product_revisions)
}

fn is_only_reviewed(old: &Parts, new: &Parts) -> bool {
    let (before, after) = (old.current(), new.current());
    (&old.rest, &old.product_revisions) == (&new.rest, &new.product_revisions)
        && (before.number, before.state, &before.waivers) == (after.number, after.state, &after.waivers)
        && is_same(before, old, after, new)
}
