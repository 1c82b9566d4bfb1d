//! Tries a plan's edits on a copy of the project.

use std::collections::BTreeSet;

use hazmark_record::{Action, Author, Difference, Edit, Editor, Files, Project, Subject};
use jiff::Timestamp;

use crate::message::{Choice, Message, both};
use crate::{Plan, Target};

impl Plan {
    /// Applies the edits to a copy, which shows what they do and whether the project takes them.
    pub(crate) fn rehearse(&mut self, target: &Target) {
        match rehearse(target.project, target.files, &self.files, self.edits.clone()) {
            Ok(changes) => self.changes = changes,
            Err(refusal) => self.report.problem(refusal),
        }
    }

    /// An export that is older than an edit still holds the value from before it. Says whether any was found.
    pub(crate) fn spare_later_changes(&mut self, project: &Project) -> bool {
        let entries = project.trail().iter().map(|entry| &entry.what).filter(|what| what.action == Action::Changed);
        let former: BTreeSet<_> = entries
            .flat_map(|what| what.fields.iter().map(|change| (&what.label, &change.field, &change.before)))
            .collect();
        let mut found = false;
        for what in &self.changes {
            let Subject::Item(kind, id) = what.subject else { continue };
            let stale =
                what.fields.iter().filter(|change| former.contains(&(&what.label, &change.field, &change.after)));
            let paths: Vec<_> = stale.map(|change| change.field.split('.').next().unwrap_or_default()).collect();
            let edit = self.edits.iter_mut().find(|edit| matches!(edit, Edit::Put(item) if item.head().id == id));
            let (Some(Edit::Put(item)), Some(old), false) =
                (edit, project.current().item_of(kind, id), paths.is_empty())
            else {
                continue;
            };
            let (mut fields, old) = (item.to_json(), old.to_json());
            if let Some(fields) = fields.as_object_mut() {
                fields.retain(|name, _| !paths.contains(&name.as_str()));
                fields.extend(paths.iter().filter_map(|name| Some((name.to_string(), old.get(name)?.clone()))));
            }
            let tag = serde_json::to_string(&kind).unwrap_or_default().replace('"', "");
            if let Ok(spared) = serde_json::from_value(serde_json::json!({ tag: fields })) {
                *item = spared;
            }
            let (label, fields) = (
                &what.label,
                paths.into_iter().collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(", ").replace('_', " "),
            );
            let text = both!(
                "{label} keeps its {fields}: the table has an earlier value, and may be older than the project",
                "{label} bleibt unverändert ({fields}): Die Tabelle hat einen früheren Wert und ist vielleicht älter als das Projekt"
            );
            self.report.note(Message::new(text).settled_by(Choice::Update));
            found = true;
        }
        found
    }
}

/// What edits would do to a project, or why it refuses them. `added` has the files that they need.
pub fn rehearse(project: &Project, files: &Files, added: &Files, edits: Vec<Edit>) -> Result<Vec<Difference>, Message> {
    let mut editor = Editor::new(project.clone(), files.clone());
    editor.add_files(added.clone());
    editor.apply(edits, &Author::engineer(""), Timestamp::UNIX_EPOCH).map_err(|refusal| {
        let (english, german) = (refusal.message("en"), refusal.message("de"));
        both!("{english}", "{german}")
    })?;
    Ok(editor.undoable().into_iter().flatten().map(|entry| entry.what.clone()).collect())
}
