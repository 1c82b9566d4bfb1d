//! A project taken apart: what has rules of its own is typed, and the rest stays in its serde form.

use std::collections::BTreeMap;

use hazmark_record::{Action, Entry, Field, Id, Kind, ProductRevision, Project, PsiRevision, Stage, State};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::{Error, Result};

#[derive(Clone)]
pub(crate) struct Parts {
    pub rest: Map<String, Value>,
    pub vault_base: Option<Id>,
    pub numbers: BTreeMap<Kind, u32>,
    pub product_revisions: Vec<ProductRevision>,
    /// Never empty.
    pub revisions: Vec<PsiRevision>,
    pub trail: Vec<Entry>,
}

pub(crate) fn is_closed(revision: &PsiRevision) -> bool {
    matches!(revision.state, State::Released | State::Superseded)
}

/// Whether both are the same closed revision. One that is released becomes superseded later.
pub(super) fn same_closed(a: &PsiRevision, b: &PsiRevision) -> bool {
    is_closed(a) && is_closed(b) && *a == PsiRevision { state: a.state, ..b.clone() }
}

pub(crate) fn require_closed_kept(before: &[PsiRevision], after: &[PsiRevision]) -> Result<()> {
    let lost = |(place, old): &(usize, &PsiRevision)| !after.get(*place).is_some_and(|new| same_closed(old, new));
    match before.iter().enumerate().filter(|(_, old)| is_closed(old)).find(lost) {
        Some((_, old)) => {
            Err(Error::Refused(format!("PSI revision {} is released or superseded, and cannot change", old.number)))
        }
        None => Ok(()),
    }
}

/// What an approval is about: no reviews, and nothing of the life cycle.
pub(crate) fn assessment(
    revision: &PsiRevision,
    product_revisions: &[ProductRevision],
) -> (PsiRevision, ProductRevision) {
    let product_revision = product_revisions.iter().find(|one| one.id == revision.product_revision);
    let mut bare = PsiRevision { number: 0, state: State::Draft, edition: 0, released: None, ..revision.clone() };
    bare.remove(
        revision.items().map(|item| item.head()).filter(|head| head.kind.is_review()).map(|head| head.id).collect(),
    );
    (bare, ProductRevision { stage: Stage::Analysis, ..product_revision.cloned().unwrap_or_default() })
}

fn take<T: DeserializeOwned>(fields: &mut Map<String, Value>, key: &str) -> Result<T> {
    Ok(serde_json::from_value(fields.remove(key).unwrap_or_default())?)
}

impl Parts {
    pub fn of(project: &Project) -> Result<Self> {
        let mut rest: Map<_, _> = serde_json::from_value(serde_json::to_value(project)?)?;
        rest.retain(|key, _| {
            !["vault_base", "product_revisions", "earlier", "current", "trail"].contains(&key.as_str())
        });
        Ok(Self {
            numbers: take(&mut rest, "numbers")?,
            rest,
            vault_base: project.vault_base(),
            product_revisions: project.product_revisions().into(),
            revisions: project.revisions().cloned().collect(),
            trail: project.trail().iter().map(|entry| Entry::clone(entry)).collect(),
        })
    }

    /// Not validated.
    pub fn into_project(mut self) -> Result<Project> {
        let current = self.revisions.pop();
        let typed = [
            ("vault_base", json!(self.vault_base)),
            ("numbers", json!(self.numbers)),
            ("product_revisions", json!(self.product_revisions)),
            ("earlier", json!(self.revisions)),
            ("current", json!(current)),
            ("trail", json!(self.trail)),
        ];
        self.rest.extend(typed.map(|(key, value)| (key.to_owned(), value)));
        Ok(serde_json::from_value(Value::Object(self.rest))?)
    }

    pub fn current(&self) -> &PsiRevision {
        &self.revisions[self.revisions.len() - 1]
    }

    /// The items beside the revisions, as far as they have labels.
    pub fn field(&self) -> Result<Field> {
        Ok(self.rest.get("field").map(Field::deserialize).transpose()?.unwrap_or_default())
    }

    pub fn same_record(&self, other: &Self) -> bool {
        (&self.rest, &self.numbers, &self.product_revisions, &self.revisions, &self.trail)
            == (&other.rest, &other.numbers, &other.product_revisions, &other.revisions, &other.trail)
    }

    /// The places of the entries that `other` lacks. An earlier merge may have changed their labels and revision.
    pub fn entries_beyond(&self, other: &Self) -> Vec<usize> {
        let key = |entry: &Entry| {
            let fields: Vec<_> = entry.what.fields.iter().map(|change| &change.field).collect();
            format!("{:?}", (&entry.stamp, entry.what.action, entry.what.subject, fields))
        };
        let mut known = BTreeMap::<_, usize>::new();
        other.trail.iter().for_each(|entry| *known.entry(key(entry)).or_default() += 1);
        let mut is_known =
            |entry| known.get_mut(&key(entry)).filter(|left| **left > 0).map(|left| *left -= 1).is_some();
        (0..self.trail.len()).filter(|place| !is_known(&self.trail[*place])).collect()
    }

    /// For a release that nobody else has yet. The revision is in review again, or superseded if another follows.
    pub fn take_back_release(&mut self, number: u32) {
        let newest = self.current().number;
        for revision in self.revisions.iter_mut().filter(|revision| revision.number == number) {
            revision.released = None;
            revision.state = if number == newest { State::InReview } else { State::Superseded };
        }
        if let Some(last) = self.revisions.iter_mut().rfind(|revision| revision.released.is_some()) {
            last.state = State::Released;
        }
        self.trail.retain(|entry| (entry.revision, entry.what.action) != (number, Action::Released));
    }
}
