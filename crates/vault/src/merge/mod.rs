//! The three-way merge of two copies of a project, for the vault and for git.
//!
//! It works on the record's serde form, so a new kind of item or a new field needs nothing here.

mod conflict;
mod fields;
mod history;
mod join;
mod numbers;
mod parts;
mod removals;
mod revision;
mod tip;

use hazmark_record::{Entry, Project, Stamp, Text};
use serde_json::Value;

pub use conflict::{Choices, Conflict, Side};
pub(crate) use conflict::{Question, Session};
pub(crate) use fields::is_collection;
pub(crate) use parts::{Parts, assessment, is_closed, require_closed_kept};

use crate::{Error, Result};

#[derive(Debug)]
pub enum Outcome<T> {
    Done(T),
    /// Nothing was changed. Try again with a choice for each.
    Conflicts(Vec<Conflict>),
}

#[derive(Debug)]
pub struct Merged {
    pub project: Project,
    /// What the merge did beyond taking both sides' changes, such as giving an item another number.
    pub notes: Vec<Text>,
}

/// Without a `base`, nobody can tell who changed a field, so each difference is a conflict. Settled conflicts go into
/// the audit trail with `stamp`.
pub fn merge(
    base: Option<&Project>,
    mine: &Project,
    theirs: &Project,
    choices: &Choices,
    stamp: &Stamp,
) -> Result<Outcome<Merged>> {
    let mut session = Session::new(choices, stamp);
    let project = merge_in(&mut session, base, mine, theirs)?;
    session.conclude(project)
}

/// While conflicts are open, the result is of no use and may be invalid.
pub(crate) fn merge_in(
    session: &mut Session,
    base: Option<&Project>,
    mine: &Project,
    theirs: &Project,
) -> Result<Parts> {
    if mine.id() != theirs.id() || base.is_some_and(|base| base.id() != mine.id()) {
        return Err(Error::Refused("these are different projects, not copies of one".into()));
    }
    let (base, mut mine, mut theirs) = (base.map(Parts::of).transpose()?, Parts::of(mine)?, Parts::of(theirs)?);
    if let Some(base) = &base {
        [&mine, &theirs].into_iter().try_for_each(|side| require_closed_kept(&base.revisions, &side.revisions))?;
    }
    if mine.same_record(&theirs) || base.as_ref().is_some_and(|base| base.same_record(&mine)) {
        return Ok(theirs);
    }
    if base.as_ref().is_some_and(|base| base.same_record(&theirs)) {
        return Ok(Parts { trail: united_trail(&mine, &theirs), ..mine });
    }
    let numbers = numbers::make_unique(session, base.as_ref(), &mut mine, &mut theirs)?;
    let (product_revisions, revisions) = history::merge(session, base.as_ref(), &mut mine, &mut theirs)?;

    let rest = |parts: &Parts| Value::Object(parts.rest.clone());
    let beside = &[theirs.field()?, mine.field()?];
    let mut fields = fields::Fields { session, mine: mine.current(), theirs: theirs.current(), beside };
    let merged = fields.record(base.as_ref().map(rest).as_ref(), &rest(&mine), &rest(&theirs));
    let unmoved = |side: &Parts| base.as_ref().is_some_and(|base| base.vault_base == side.vault_base);
    // Of two versions of a vault, only the vault knows which is the later.
    let vault_base = match (unmoved(&mine), unmoved(&theirs)) {
        (true, _) => theirs.vault_base,
        (_, true) => mine.vault_base,
        _ => mine.vault_base.filter(|_| mine.vault_base == theirs.vault_base),
    };
    let trail = united_trail(&mine, &theirs);
    let rest = if let Value::Object(rest) = merged { rest } else { Default::default() };
    Ok(Parts { rest, vault_base, numbers, product_revisions, revisions, trail })
}

/// Theirs comes first, so that a vault's trail only ever grows at its end.
fn united_trail(mine: &Parts, theirs: &Parts) -> Vec<Entry> {
    let own = mine.entries_beyond(theirs).into_iter().map(|place| &mine.trail[place]);
    theirs.trail.iter().chain(own).cloned().collect()
}
