//! What a merge cannot decide, and the answers to it.

use std::collections::BTreeMap;

use hazmark_record::{Action, Difference, Entry, FieldChange, FileId, Stamp, Subject, Text};
use serde::Serialize;

use super::{Merged, Outcome, Parts};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Mine,
    Theirs,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Conflict {
    /// It depends on both values, so a choice never settles a change that was made after it was shown.
    pub key: String,
    /// Such as `H-7 Crushing`.
    pub item: Text,
    /// Such as `name.de`. Empty if the conflict is about all of the item.
    pub field: String,
    /// What both sides started from, where that is known.
    pub before: Option<String>,
    /// None if the vault's rules do not allow mine.
    pub mine: Option<Text>,
    pub theirs: Text,
}

#[derive(Debug, Clone, Default)]
pub struct Choices {
    pub by_key: BTreeMap<String, Side>,
    /// For the conflicts that are not named.
    pub others: Option<Side>,
}

#[derive(Clone, Default)]
pub(crate) struct Question {
    pub subject: Subject,
    pub label: String,
    pub name: Text,
    pub field: String,
    pub before: Option<String>,
    pub mine: Option<Text>,
    pub theirs: Text,
    /// Whatever else tells this conflict from a later one about the same field.
    pub detail: String,
}

impl Question {
    pub fn about_item(head: hazmark_record::Head) -> Self {
        let subject = Subject::Item(head.kind, head.id);
        Self { subject, label: head.label(), name: head.name.clone(), ..Self::default() }
    }

    pub fn about_revision(number: u32) -> Self {
        let name = Text::both(format!("PSI revision {number}"), format!("PSI-Revision {number}"));
        Self { name, ..Self::default() }
    }

    fn into_conflict(self) -> Conflict {
        let title = |language| format!("{} {}", self.label, self.name.show(language)).trim().to_owned();
        let values = format!("{:?}", (self.subject, &self.name, &self.field, &self.mine, &self.theirs, &self.detail));
        let hash = FileId::of(values.as_bytes(), "");
        let names = [self.label.as_str(), &self.field, &hash.sha256()[..8]];
        let key = Vec::from_iter(names.into_iter().filter(|name| !name.is_empty())).join("/");
        let item = Text::both(title("en"), title("de"));
        Conflict { key, item, field: self.field, before: self.before, mine: self.mine, theirs: self.theirs }
    }
}

pub(crate) struct Session<'a> {
    choices: &'a Choices,
    stamp: &'a Stamp,
    open: Vec<Conflict>,
    settled: Vec<Difference>,
    notes: Vec<Text>,
}

impl<'a> Session<'a> {
    pub fn new(choices: &'a Choices, stamp: &'a Stamp) -> Self {
        Self { choices, stamp, open: Vec::new(), settled: Vec::new(), notes: Vec::new() }
    }

    pub fn note(&mut self, english: String, german: String) {
        self.notes.push(Text::both(english, german));
    }

    pub fn has_conflicts(&self) -> bool {
        !self.open.is_empty()
    }

    /// A conflict that has no choice yet is answered so that the merge can go on and find the others.
    pub fn ask(&mut self, question: Question) -> Side {
        let conflict = question.clone().into_conflict();
        let possible = |side: &Side| *side == Side::Theirs || conflict.mine.is_some();
        let Some(side) = self.choices.by_key.get(&conflict.key).copied().or(self.choices.others).filter(possible)
        else {
            let for_now = if conflict.mine.is_some() { Side::Mine } else { Side::Theirs };
            self.open.push(conflict);
            return for_now;
        };
        let [mine, theirs] =
            [conflict.mine.unwrap_or_default(), conflict.theirs].map(|text| text.show("en").to_owned());
        let (before, after) = if side == Side::Mine { (theirs, mine) } else { (mine, theirs) };
        let field = format!("{} (conflict settled)", question.field).trim().to_owned();
        let name = if matches!(question.subject, Subject::Item(..)) { question.name } else { Text::default() };
        let fields = vec![FieldChange { field, before, after }];
        let (subject, label) = (question.subject, question.label);
        self.settled.push(Difference { action: Action::Changed, subject, label, name, fields });
        side
    }

    pub fn conclude(self, mut parts: Parts) -> Result<Outcome<Merged>> {
        if self.has_conflicts() {
            return Ok(Outcome::Conflicts(self.open));
        }
        let revision = parts.current().number;
        parts.trail.extend(self.settled.into_iter().map(|what| Entry { stamp: self.stamp.clone(), revision, what }));
        let project = parts.into_project().map_err(|error| Error::Misfit(error.to_string()))?;
        project.validate().map_err(|refusal| Error::Misfit(refusal.to_string()))?;
        Ok(Outcome::Done(Merged { project, notes: self.notes }))
    }
}
