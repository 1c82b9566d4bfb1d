//! What ties a file's items to the world outside it: other files, and ids that last from one export to the next.

use rustc_hash::FxHashMap;

use crate::Id;
use crate::container::has_step_extension;
use crate::error::Read;
use crate::part21::{Kind, Store};

/// The STEP file that holds the shape of a product definition.
pub fn linked_files(store: &Store) -> FxHashMap<Id, String> {
    let mut names = FxHashMap::default();
    for (kind, items_after) in [(Kind::DocumentFile, None), (Kind::AppliedExternalIdentificationAssignment, Some(2))] {
        for entity in store.all(kind) {
            let read = || -> Read<_> {
                let mut a = entity.attributes()?;
                let name = store.text(a.string()?);
                Ok((name, items_after.map_or(Ok(vec![entity.id]), |skipped| a.skip(skipped)?.ids())?))
            };
            if let Some((name, documents)) = read().ok().filter(|(name, _)| has_step_extension(name)) {
                names.extend(documents.into_iter().map(|document| (document, name.clone())));
            }
        }
    }
    let applied = store.all(Kind::AppliedDocumentReference).map(|entity| -> Read<_> {
        let mut a = entity.attributes()?;
        Ok((a.ids()?, a.skip(1)?.ids()?))
    });
    let associated = store.all(Kind::ProductDefinitionWithAssociatedDocuments);
    let associated = associated.map(|entity| Ok((entity.attributes()?.skip(4)?.ids()?, vec![entity.id])));
    let mut files = FxHashMap::default();
    for (documents, definitions) in applied.chain(associated).flatten() {
        if let Some(name) = documents.iter().find_map(|document| names.get(document)) {
            files.extend(definitions.into_iter().map(|definition| (definition, name.clone())));
        }
    }
    files
}

/// The names of the STEP files that this text refers to.
pub fn linked_names(text: &[u8]) -> Vec<String> {
    Store::new(text).map(|store| linked_files(&store).into_values().collect()).unwrap_or_default()
}

/// The AP242 lasting id of each entity that has one.
pub fn lasting_ids(store: &Store) -> FxHashMap<Id, String> {
    let mut ids: FxHashMap<Id, String> = store.anchors.iter().map(|(name, id)| (*id, name.clone())).collect();
    let attributes = store.all(Kind::UuidAttribute).map(|entity| -> Read<_> {
        let mut a = entity.attributes()?;
        Ok((store.text(a.string()?), a.ids()?))
    });
    for (uuid, items) in attributes.flatten() {
        ids.extend(items.into_iter().map(|item| (item, uuid.clone())));
    }
    ids
}
