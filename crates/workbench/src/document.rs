//! The open project, the models of its revisions, and which revision is on show to whom.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use hazmark_figure::Signs;
use hazmark_figure::signs::Source;
use hazmark_panels::{tr, translate};
use hazmark_record::spatial::Up;
use hazmark_record::{Author, Edit, Editor, FileId, Id, Item, PsiRevision, Published, Shape, State};
use hazmark_spatial::Index;

use crate::Workbench;

pub enum Loading {
    Running,
    Failed(String),
    Done(Arc<Index>),
}

pub struct Document {
    pub editor: Editor,
    models: BTreeMap<Vec<FileId>, Loading>,
    /// An earlier PSI revision, by number.
    pub earlier: Option<u32>,
    /// The version that holds nothing but what opening the same file would give again.
    pub untouched: Option<u64>,
    pub audience: Option<Id>,
    /// The language of the project's texts on screen.
    pub language: String,
    /// A shape whose source file has changed since it was read.
    pub outdated: Option<Shape>,
    pub watch: hazmark_tasks::SourceWatch,
    preview: Option<Published>,
    shown: (u64, Option<u32>, Option<Id>),
    /// Rises whenever what is on show changes.
    pub version: u64,
}

fn model_key(shape: &Shape) -> Vec<FileId> {
    shape.files().cloned().collect()
}

impl Document {
    pub fn new(editor: Editor) -> Self {
        let product = &editor.current().product;
        let known = product.languages.iter().any(|code| code == translate::language());
        let language = if known { translate::language() } else { product.first_language() }.to_owned();
        let (models, shown, watch) = Default::default();
        Self {
            editor,
            models,
            earlier: None,
            untouched: None,
            audience: None,
            language,
            outdated: None,
            watch,
            preview: None,
            shown,
            version: 0,
        }
    }

    pub fn title(&self) -> String {
        let file = self.editor.location().and_then(|location| location.path.file_name());
        let product = || self.editor.current().product.name.show(&self.language).to_owned();
        file.map_or_else(product, |name| name.to_string_lossy().into_owned())
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.editor.has_unsaved_changes()
            && (self.editor.location().is_some() || self.untouched != Some(self.editor.version()))
    }

    /// The revision on show, before any audience's filter.
    pub fn whole(&self) -> &PsiRevision {
        let earlier = self.editor.project().revisions().find(|revision| Some(revision.number) == self.earlier);
        earlier.unwrap_or(self.editor.current())
    }

    pub fn revision(&self) -> &PsiRevision {
        self.preview.as_ref().map_or_else(|| self.whole(), Published::revision)
    }

    pub fn shows_whole_draft(&self) -> bool {
        self.earlier.is_none() && self.audience.is_none() && self.editor.current().state == State::Draft
    }

    pub fn shape(&self) -> Option<&Shape> {
        self.editor.project().shape(self.whole())
    }

    pub fn up(&self) -> Up {
        self.shape().map_or(Up::Z, |shape| shape.up)
    }

    pub fn loading(&self, shape: &Shape) -> Option<&Loading> {
        self.models.get(&model_key(shape))
    }

    pub fn index_of(&self, shape: &Shape) -> Option<&Arc<Index>> {
        if let Loading::Done(index) = self.loading(shape)? { Some(index) } else { None }
    }

    pub fn index(&self) -> Option<&Arc<Index>> {
        self.index_of(self.shape()?)
    }

    pub fn set_model(&mut self, shape: &Shape, loading: Loading) {
        self.models.insert(model_key(shape), loading);
    }

    pub fn forget_model(&mut self, shape: &Shape) {
        self.models.remove(&model_key(shape));
    }

    pub fn refresh(&mut self) {
        static VERSIONS: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(1);
        let newest = self.editor.current().number;
        self.earlier.take_if(|number| *number >= newest);
        self.audience = self.audience.filter(|&id| self.whole().audiences.contains(id));
        let shown = (self.editor.version(), self.earlier, self.audience);
        if shown != self.shown {
            let (project, whole) = (self.editor.project(), self.whole());
            let audience = self.audience.and_then(|id| whole.audiences.get(id));
            self.preview = audience.map(|audience| Published::preview(project, self.editor.files(), whole, audience));
            (self.shown, self.version) = (shown, VERSIONS.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
        }
    }

    /// Installed artwork of the signs that the edits name comes into the project in the same step.
    pub fn apply(
        &mut self,
        mut edits: Vec<Edit>,
        merge_key: Option<u64>,
        author: &Author,
        signs: &Signs,
    ) -> Result<()> {
        let whole = self.earlier.is_none() && self.audience.is_none();
        ensure!(
            whole,
            tr!(
                "An earlier revision or an audience's preview is on show. Go back to the whole project to make changes."
            )
        );
        let mut codes: Vec<String> = edits.iter().flat_map(signs_named).cloned().collect();
        codes.retain(|code| signs.artwork(code).is_ok_and(|artwork| artwork.source == Source::Pack));
        edits.extend(hazmark_tasks::artwork_edits(&mut self.editor, &codes, signs)?);
        let now = jiff::Timestamp::now();
        let outcome = match merge_key {
            Some(key) => self.editor.apply_merging(key, edits, author, now),
            None => self.editor.apply(edits, author, now),
        };
        self.refresh();
        outcome.map_err(|refusal| anyhow!(refusal.message(translate::language())))
    }
}

fn signs_named(edit: &Edit) -> &[String] {
    match edit {
        Edit::Put(Item::Callout(callout)) => &callout.signs,
        Edit::Put(Item::Hazard(hazard)) => &hazard.signs,
        Edit::Put(Item::Measure(measure)) => &measure.signs,
        Edit::Put(Item::Warning(warning)) => &warning.signs,
        Edit::Put(Item::Sticker(sticker)) => std::slice::from_ref(&sticker.sign),
        _ => &[],
    }
}

impl Workbench {
    pub(crate) fn refresh_document(&mut self) {
        let Some(document) = &mut self.document else { return };
        document.refresh();
        self.selected.take_if(|id| document.revision().item(*id).or(document.field_item(*id)).is_none());
        if let Some(shape) = document.shape().cloned() {
            self.need_model(&shape);
        }
    }

    /// Starts to load a revision's model from the project's own files, unless that has been done.
    pub(crate) fn need_model(&mut self, shape: &Shape) {
        let Some(document) = self.document.as_mut().filter(|document| document.loading(shape).is_none()) else {
            return;
        };
        document.set_model(shape, Loading::Running);
        let (shape, files, user) = (shape.clone(), document.editor.files().clone(), self.user.clone());
        self.jobs.start(tr!("Loading {name}", name = shape.name), move |progress| {
            let loaded = hazmark_tasks::load_model(&shape, &files, &user, progress).map(Index::new);
            Ok(move |bench: &mut Self| {
                let loading = loaded.map_or_else(|error| Loading::Failed(format!("{error:#}")), Loading::Done);
                bench
                    .document
                    .iter_mut()
                    .zip([loading])
                    .for_each(|(document, loading)| document.set_model(&shape, loading));
            })
        });
    }
}
