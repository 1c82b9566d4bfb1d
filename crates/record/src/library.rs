//! The company library: what many products share. It is a JSON file of its own, and projects take copies from it.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::disk::{self, Cause, FileError, InFile};
use crate::item::sparse;
use crate::turn::Turn;
use crate::{AnyItem, Edit, FORMAT, Hazard, Id, PsiRevision, Safeguard, Text, json};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Library {
    format: u32,
    /// Each has a `product_category`.
    #[serde(default)]
    pub hazards: Vec<Hazard>,
    #[serde(default)]
    pub safeguards: Vec<Safeguard>,
    #[serde(default)]
    pub phrases: Vec<Phrase>,
}

sparse! {
    /// Wording that has been agreed and translated once.
    Phrase {
        topic: String,
        text: Text,
    }
}

impl Default for Library {
    fn default() -> Self {
        Self { format: FORMAT, hazards: Vec::new(), safeguards: Vec::new(), phrases: Vec::new() }
    }
}

fn replace_or_add<T: AnyItem>(list: &mut Vec<T>, mut item: T) {
    item.relink(&|_| None);
    item.set_origin(0, None);
    match list.iter_mut().find(|old| old.head().id == item.head().id) {
        Some(old) => *old = item,
        None => list.push(item),
    }
}

/// Our changes since `base`, made to theirs. Where both have changed an entry, ours wins.
fn merged<T: Clone + PartialEq>(base: &[T], ours: &[T], mut theirs: Vec<T>, same: impl Fn(&T, &T) -> bool) -> Vec<T> {
    if theirs == base {
        return ours.to_vec();
    }
    theirs.retain(|entry| !base.contains(entry) || ours.iter().any(|own| same(own, entry)));
    for own in ours.iter().filter(|own| !base.contains(own)) {
        match theirs.iter_mut().find(|entry| same(own, entry)) {
            Some(entry) => entry.clone_from(own),
            None => theirs.push(own.clone()),
        }
    }
    theirs
}

impl Library {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        disk::read(path, disk::TEXT_BYTES).and_then(|bytes| Self::parse(&bytes)).in_file(path)
    }

    /// An empty library if there is no such file yet.
    pub fn open_or_new(path: &Path) -> Result<Self, FileError> {
        if path.try_exists().in_file(path)? { Self::open(path) } else { Ok(Self::default()) }
    }

    fn parse(bytes: &[u8]) -> Result<Self, Cause> {
        let value = json::parse(bytes).map_err(Cause::Damaged)?;
        value["format"].as_u64().map_or(Ok(()), disk::require_known_format)?;
        let mut library: Self = serde_json::from_value(value).map_err(Cause::damaged)?;
        for hazard in library.hazards.iter_mut().filter(|hazard| hazard.id.is_nil()) {
            hazard.id = Id::named(&format!("hazard/{}/{}", hazard.product_category, hazard.name.show("en")));
        }
        for safeguard in library.safeguards.iter_mut().filter(|safeguard| safeguard.id.is_nil()) {
            safeguard.id = Id::named(&format!("safeguard/{}/{}", safeguard.part_number, safeguard.name.show("en")));
        }
        library.validate()?;
        Ok(library)
    }

    fn validate(&self) -> Result<(), Cause> {
        if let Some(hazard) = self.hazards.iter().find(|hazard| hazard.product_category.trim().is_empty()) {
            return Err(Cause::Damaged(format!("the hazard \"{}\" has no product_category", hazard.name.show("en"))));
        }
        let mut ids = BTreeSet::new();
        let mut heads = self.hazards.iter().map(AnyItem::head).chain(self.safeguards.iter().map(AnyItem::head));
        let repeated = heads.find(|head| !ids.insert(head.id));
        repeated.map_or(Ok(()), |head| Err(Cause::Damaged(format!("\"{}\" is in it twice", head.name.show("en")))))
    }

    /// Saves what has changed since `base` was read, and takes in what others have saved meanwhile. A file that cannot be
    /// read may still hold someone's work, so it is not written over.
    pub fn save(&mut self, base: &Self, path: &Path) -> Result<(), FileError> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all).in_file(path)?;
        let _turn = Turn::take(path).in_file(path)?;
        let theirs = if path.try_exists().in_file(path)? { Self::open(path)? } else { base.clone() };
        let all = Self {
            format: FORMAT,
            hazards: merged(&base.hazards, &self.hazards, theirs.hazards, |a, b| a.id == b.id),
            safeguards: merged(&base.safeguards, &self.safeguards, theirs.safeguards, |a, b| a.id == b.id),
            phrases: merged(&base.phrases, &self.phrases, theirs.phrases, Phrase::eq),
        };
        all.validate().in_file(path)?;
        let json = serde_json::to_string_pretty(&all).map_err(Cause::damaged).in_file(path)?;
        disk::write_atomically(path, (json + "\n").as_bytes())?;
        *self = all;
        Ok(())
    }

    pub fn categories(&self) -> BTreeSet<&str> {
        self.hazards.iter().map(|hazard| hazard.product_category.as_str()).collect()
    }

    /// Takes in a copy without its links to the project.
    pub fn put_hazard(&mut self, hazard: &Hazard, category: &str) {
        replace_or_add(
            &mut self.hazards,
            Hazard { product_category: category.into(), dismissed: None, ..hazard.clone() },
        );
    }

    pub fn put_safeguard(&mut self, safeguard: &Safeguard) {
        replace_or_add(&mut self.safeguards, safeguard.clone());
    }

    /// Adds the hazards of the product's category that the revision lacks. Each is open until it has a zone or is
    /// dismissed with a reason.
    pub fn edits_for(&self, revision: &PsiRevision) -> Vec<Edit> {
        let folded = |category: &str| category.trim().to_lowercase();
        let category = folded(&revision.product.category);
        let due = self.hazards.iter().filter(|hazard| folded(&hazard.product_category) == category);
        due.filter(|hazard| !revision.hazards.contains(hazard.id))
            .map(|hazard| {
                let mut open = Hazard { dismissed: None, ..hazard.clone() };
                open.relink(&|_| None);
                Edit::put(open)
            })
            .collect()
    }
}
