//! The one way to change a project: with validation, the audit trail, undo and the crash journal.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use jiff::Timestamp;

use crate::apply::Transaction;
use crate::journal::{Journal, Line};
use crate::{Action, Author, Edit, Entry, FileError, FileId, Files, Location, Project, Refusal, Save, Saved};

const UNDO_STEPS: usize = 1000;

/// The project on the other side of an undo or redo.
struct Step {
    /// Without its trail.
    other: Project,
    other_version: u64,
    /// What the step added to the trail.
    entries: Vec<Arc<Entry>>,
}

pub struct Editor {
    project: Project,
    files: Files,
    undo: VecDeque<Step>,
    redo: Vec<Step>,
    /// The key and author of the last step, while more may be merged into it.
    merging: Option<(u64, Author)>,
    version: u64,
    saved_version: Option<u64>,
    location: Option<Location>,
    pub(crate) journal: Option<Journal>,
}

fn fresh_version() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Editor {
    /// The project counts as saved.
    pub fn new(project: Project, files: Files) -> Self {
        let version = fresh_version();
        Self {
            project,
            files,
            undo: VecDeque::new(),
            redo: Vec::new(),
            merging: None,
            version,
            saved_version: Some(version),
            location: None,
            journal: None,
        }
    }

    /// Reads a .psi file or a project folder, and verifies all of it.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let (project, files, location) = crate::psi::load(path)?;
        Ok(Self { location: Some(location), ..Self::new(project, files) })
    }

    /// An editor for what a merge made of this project. It has the same place on disk, and no history or journal.
    pub fn succeeded_by(&self, project: Project, files: Files) -> Self {
        Self { location: self.location.clone(), saved_version: None, ..Self::new(project, files) }
    }

    /// Where the project was opened from or last saved to.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    pub fn project(&self) -> &Project {
        &self.project
    }

    /// The newest PSI revision.
    pub fn current(&self) -> &crate::PsiRevision {
        &self.project.current
    }

    pub fn files(&self) -> &Files {
        &self.files
    }

    /// A key for caches: equal versions mean equal projects, even across editors.
    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.saved_version != Some(self.version)
    }

    /// Makes a file available to edits. It is saved only while something refers to it.
    pub fn add_file(&mut self, bytes: Vec<u8>, name: &str) -> FileId {
        let mut files = Files::default();
        let id = files.add(bytes, name);
        self.add_files(files);
        id
    }

    /// As [`Self::add_file`], for files that were hashed on another thread.
    pub fn add_files(&mut self, files: Files) {
        self.journal.iter_mut().for_each(|journal| journal.add_files(&files));
        self.files.0.extend(files.0);
    }

    /// Applies all the edits as one step, or none of them. Edits that change nothing make no step.
    pub fn apply(&mut self, edits: Vec<Edit>, author: &Author, at: Timestamp) -> Result<(), Refusal> {
        self.step(edits, author, at, None)
    }

    /// As [`Self::apply`], but successive calls with one key, as from typing or dragging, make one step.
    pub fn apply_merging(&mut self, key: u64, edits: Vec<Edit>, author: &Author, at: Timestamp) -> Result<(), Refusal> {
        self.step(edits, author, at, Some(key))
    }

    /// The next edit starts a new step whatever its key.
    pub fn end_merging(&mut self) {
        self.merging = None;
    }

    pub(crate) fn step(
        &mut self,
        edits: Vec<Edit>,
        author: &Author,
        at: Timestamp,
        key: Option<u64>,
    ) -> Result<(), Refusal> {
        let stands_alone = |edit: &Edit| edit.is_lifecycle() || matches!(edit, Edit::Put(crate::Item::Approval(_)));
        let merging = key.filter(|_| !edits.iter().any(stands_alone)).map(|key| (key, author.clone()));
        let merged = self.undo.back().filter(|_| merging.is_some() && merging == self.merging);
        let base = merged.map_or(&self.project, |step| &step.other);
        let transaction = Transaction::new(&self.project, base, &self.files, author, at);
        let merges = merged.is_some();
        let mut next = transaction.run(&edits)?;
        if merges || !next.trail.is_empty() {
            self.log(Line::Applied { edits, author: author.clone(), at, key, merged: merges });
        }
        if merges {
            self.take_back();
        }
        self.merging = None;
        if !next.trail.is_empty() {
            let entries = std::mem::take(&mut next.trail);
            self.redo.clear();
            self.advance(Step { other: next, other_version: fresh_version(), entries });
            self.merging = merging;
        }
        Ok(())
    }

    fn log(&mut self, line: Line) {
        self.journal.iter_mut().for_each(|journal| journal.append(&line));
    }

    fn swap(&mut self, step: &mut Step) {
        std::mem::swap(&mut self.project.trail, &mut step.other.trail);
        std::mem::swap(&mut self.project, &mut step.other);
        std::mem::swap(&mut self.version, &mut step.other_version);
    }

    fn advance(&mut self, mut step: Step) {
        self.swap(&mut step);
        self.project.trail.extend(step.entries.iter().cloned());
        self.undo.push_back(step);
        if self.undo.len() > UNDO_STEPS {
            self.undo.pop_front();
        }
    }

    fn take_back(&mut self) -> Option<Step> {
        let mut step = self.undo.pop_back()?;
        self.swap(&mut step);
        self.project.trail.truncate(self.project.trail.len() - step.entries.len());
        Some(step)
    }

    /// What undo would take back.
    pub fn undoable(&self) -> Option<&[Arc<Entry>]> {
        self.undo.back().map(|step| step.entries.as_slice())
    }

    pub fn redoable(&self) -> Option<&[Arc<Entry>]> {
        self.redo.last().map(|step| step.entries.as_slice())
    }

    /// Takes back the last step, with its entries in the trail. Returns whether there was one.
    pub fn undo(&mut self) -> bool {
        let Some(step) = self.take_back() else { return false };
        self.redo.push(step);
        self.log(Line::Undone);
        self.merging = None;
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(step) = self.redo.pop() else { return false };
        self.advance(step);
        self.log(Line::Redone);
        self.merging = None;
        true
    }

    /// For a project that was made by edits, and should not be undone to nothing.
    pub fn forget_history(&mut self) {
        self.undo.clear();
        self.redo.clear();
        self.merging = None;
    }

    /// Saves atomically. A path that is a folder, or has no extension, gets the folder layout.
    pub fn save(&mut self, path: &Path) -> Result<(), FileError> {
        let saved = self.begin_save(path).run()?;
        self.mark_saved(saved);
        Ok(())
    }

    /// As [`Self::save`], in steps: run the result on any thread, and give what that returns to [`Self::mark_saved`].
    pub fn begin_save(&self, path: &Path) -> Save {
        let (project, files) = (self.project.clone(), self.files.clone());
        Save { project, files, version: self.version, path: crate::psi::root_of(path), opened: self.location.clone() }
    }

    /// A saved release can no longer be undone.
    pub fn mark_saved(&mut self, saved: Saved) {
        self.note_stored(Some(saved.location), Some(saved.version));
        self.log(self.stored_line());
    }

    pub(crate) fn note_stored(&mut self, location: Option<Location>, version: Option<u64>) {
        (self.location, self.saved_version, self.merging) = (location, version, None);
        let releases = |step: &Step| step.entries.iter().any(|entry| entry.what.action == Action::Released);
        if let Some(release) = self.undo.iter().rposition(releases) {
            self.undo.drain(..=release);
        }
    }
}
