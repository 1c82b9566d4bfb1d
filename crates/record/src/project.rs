//! The whole record: a product, its revisions, the PSI revisions, and the audit trail.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::item::sparse;
use crate::spatial::Up;
use crate::{Difference, Field, FileId, Group, Id, Kind, Phase, PsiRevision, Scale, Stage, Stamp, Text};

/// The newest version of `project.ron` that this build reads, and the one that it writes.
pub const FORMAT: u32 = 1;

sparse! {
    /// The machine and its limits. Each PSI revision has its own copy.
    Product {
        name: Text,
        number: String,
        category: String,
        manufacturer: String,
        intended_use: Text,
        foreseeable_misuse: Text,
        use_limits: Text,
        space_limits: Text,
        time_limits: Text,
        other_limits: Text,
        assumptions: Text,
        /// The languages that the manual is needed in; the first is the one that is written first.
        languages: Vec<String>,
        /// The key of the method that new ratings start with.
        method: String,
        /// Considered and found not to apply, with the reason.
        excluded_phases: BTreeMap<Phase, String>,
        excluded_groups: BTreeMap<Group, String>,
        /// For the scores of failure modes.
        scale: Scale,
        /// How far the floor lies below the lowest point of the model. Negative for a machine in a pit.
        floor_below_mm: f64,
    }
}

impl Product {
    pub fn new(name: impl Into<Text>) -> Self {
        Self { name: name.into(), languages: vec!["en".into()], method: "iso-14121-graph".into(), ..Self::default() }
    }

    pub fn first_language(&self) -> &str {
        self.languages.first().map_or("en", String::as_str)
    }
}

sparse! {
    ProductRevision {
        id: Id,
        /// Such as `B`.
        label: String,
        description: Text,
        stage: Stage,
        shape: Option<Shape>,
    }
}

impl ProductRevision {
    pub fn new(label: impl Into<String>) -> Self {
        Self { id: Id::fresh(), label: label.into(), ..Self::default() }
    }
}

/// A STEP model in the project's files.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shape {
    pub file: FileId,
    /// The name that the file had.
    pub name: String,
    /// Where it was read from, to notice a new export. Empty if unknown.
    #[serde(default)]
    pub source: String,
    /// The other files of a split assembly, by the names that it gives them.
    #[serde(default)]
    pub linked: BTreeMap<String, FileId>,
    #[serde(default)]
    pub up: Up,
}

impl Shape {
    pub fn files(&self) -> impl Iterator<Item = &FileId> {
        std::iter::once(&self.file).chain(self.linked.values())
    }

    /// Whether paths and `#id`s mean the same in both.
    pub fn same_geometry(&self, other: &Self) -> bool {
        self.files().map(FileId::sha256).eq(other.files().map(FileId::sha256))
    }
}

/// One line of the audit trail.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub stamp: Stamp,
    /// The number of the PSI revision.
    pub revision: u32,
    pub what: Difference,
}

/// Changed only through [`crate::Editor`]. A clone shares its items with the original.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Project {
    pub(crate) format: u32,
    pub(crate) id: Id,
    /// The version in a vault that this copy was fetched or published as. Its changes are counted from there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) vault_base: Option<Id>,
    /// The last number given to an item of each kind.
    pub(crate) numbers: BTreeMap<Kind, u32>,
    pub(crate) product_revisions: Vec<ProductRevision>,
    pub(crate) earlier: Vec<Arc<PsiRevision>>,
    pub(crate) current: PsiRevision,
    #[serde(default, skip_serializing_if = "Field::is_empty")]
    pub(crate) field: Field,
    pub(crate) trail: Vec<Arc<Entry>>,
}

impl Project {
    /// With product revision A, which has no shape, and a first draft.
    pub fn new(product: Product) -> Self {
        let first = ProductRevision::new("A");
        Self {
            format: FORMAT,
            id: Id::fresh(),
            vault_base: None,
            numbers: BTreeMap::new(),
            current: PsiRevision {
                number: 1,
                product_revision: first.id,
                product: product.into(),
                ..Default::default()
            },
            product_revisions: vec![first],
            earlier: Vec::new(),
            field: Field::default(),
            trail: Vec::new(),
        }
    }

    pub fn id(&self) -> Id {
        self.id
    }

    pub fn vault_base(&self) -> Option<Id> {
        self.vault_base
    }

    pub fn with_vault_base(self, vault_base: Option<Id>) -> Self {
        Self { vault_base, ..self }
    }

    /// The newest PSI revision, which is the one that edits go to.
    pub fn current(&self) -> &PsiRevision {
        &self.current
    }

    /// The oldest first.
    pub fn revisions(&self) -> impl DoubleEndedIterator<Item = &PsiRevision> {
        self.earlier.iter().map(|revision| &**revision).chain([&self.current])
    }

    pub fn revision(&self, number: u32) -> Option<&PsiRevision> {
        self.revisions().find(|revision| revision.number == number)
    }

    /// The oldest first.
    pub fn product_revisions(&self) -> &[ProductRevision] {
        &self.product_revisions
    }

    pub fn product_revision(&self, id: Id) -> Option<&ProductRevision> {
        self.product_revisions.iter().find(|revision| revision.id == id)
    }

    pub fn shape(&self, revision: &PsiRevision) -> Option<&Shape> {
        self.product_revision(revision.product_revision)?.shape.as_ref()
    }

    /// The oldest entry first.
    pub fn trail(&self) -> &[Arc<Entry>] {
        &self.trail
    }

    /// The files that any revision or the field needs.
    pub fn files_in_use(&self) -> BTreeSet<&FileId> {
        let shapes = self.product_revisions.iter().filter_map(|revision| revision.shape.as_ref());
        let attached = self.revisions().flat_map(PsiRevision::files).chain(self.field.files());
        shapes.flat_map(Shape::files).chain(attached).collect()
    }
}

/// File contents by hash. A clone shares them.
#[derive(Clone, Default, PartialEq)]
pub struct Files(pub(crate) BTreeMap<FileId, Arc<Vec<u8>>>);

impl Files {
    pub fn get(&self, id: &FileId) -> Option<&[u8]> {
        self.0.get(id).map(|bytes| bytes.as_slice())
    }

    /// Hashes the bytes, which takes a while for a large model. Only the extension of `name` is kept.
    pub fn add(&mut self, bytes: Vec<u8>, name: &str) -> FileId {
        let id = FileId::of(&bytes, name);
        self.0.entry(id.clone()).or_insert_with(|| Arc::new(bytes));
        id
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    pub fn only<'a>(&self, ids: impl IntoIterator<Item = &'a FileId>) -> Self {
        Self(ids.into_iter().filter_map(|id| Some((id.clone(), self.0.get(id)?.clone()))).collect())
    }
}

impl std::fmt::Debug for Files {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_set().entries(self.0.keys()).finish()
    }
}
