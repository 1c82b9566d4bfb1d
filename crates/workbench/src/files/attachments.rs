//! Takes files into the project, and saves copies of them.

use std::path::Path;

use hazmark_panels::tr;
use hazmark_record::{DocumentRevision, Edit, Files, Id, Item};

use crate::Workbench;
use crate::dialogs::Want;

impl Workbench {
    pub(crate) fn attach(&mut self, to: Id, path: &Path) {
        let (path, name) = (path.to_owned(), path.file_name().unwrap_or_default().to_string_lossy().into_owned());
        self.jobs.insist(tr!("Opening {name}", name = name), move || {
            let mut files = Files::default();
            let file = files.add(hazmark_record::read_file(&path, hazmark_record::FILE_BYTES)?, &name);
            Ok(move |bench: &mut Self| {
                let Some(document) = &mut bench.document else { return };
                document.editor.add_files(files);
                let Some(owner) = document.revision().item(to).or(document.field_item(to)).map(|item| item.to_item())
                else {
                    return;
                };
                let edits =
                    attaching(owner, DocumentRevision { label: "1".into(), file, file_name: name }, &document.language);
                bench.apply(edits, None);
            })
        });
    }

    pub(crate) fn save_document(&mut self, id: Id) {
        if let Some(newest) = self.revision().and_then(|revision| revision.documents.get(id)?.revisions.last().cloned())
        {
            self.save_file(&newest);
        }
    }

    pub(crate) fn save_file(&mut self, stored: &DocumentRevision) {
        let Some(document) = &self.document else { return };
        let Some(bytes) = document.editor.files().get(&stored.file).map(|bytes| bytes.to_vec()) else { return };
        let name = stored.file_name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        self.ask_path(tr!("Save a copy"), Want::Save(name), move |bench, path| {
            hazmark_record::write_atomically(&path, &bytes).unwrap_or_else(|error| bench.notices.error(&error));
        });
    }
}

/// A new revision of a document, or a new document that another item attaches.
fn attaching(mut owner: Item, revision: DocumentRevision, language: &str) -> Vec<Edit> {
    let mut document = hazmark_record::Document::new(hazmark_record::Text::new(language, &revision.file_name));
    match &mut owner {
        Item::Document(own) => {
            own.revisions.push(DocumentRevision { label: (own.revisions.len() + 1).to_string(), ..revision });
            return vec![Edit::Put(owner)];
        }
        Item::Event(event) => {
            event.attachments.push(revision);
            return vec![Edit::Put(owner)];
        }
        Item::FailureMode(mode) => mode.attachments.push(document.id),
        Item::Hazard(hazard) => hazard.attachments.push(document.id),
        Item::Situation(situation) => situation.attachments.push(document.id),
        Item::Measure(measure) => measure.attachments.push(document.id),
        Item::Warning(warning) => warning.attachments.push(document.id),
        _ => {}
    }
    document.revisions.push(revision);
    vec![Edit::put(document), Edit::Put(owner)]
}
