//! The crash journal: a folder for each editing session, holding the project as it began and every step since.
//!
//! It needs nothing outside the folder, so it also serves a project that was never saved or whose file has gone.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::disk::{self, Cause, FILE_BYTES, FileError, InFile, TEXT_BYTES};
use crate::psi::{self, FILES};
use crate::{Author, Edit, Editor, Files, Location, Text};

const LOCK: &str = "lock";
const STEPS: &str = "steps.jsonl";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Line {
    /// The first line, and one for each save.
    Stored {
        name: Text,
        location: Option<Location>,
        unsaved: bool,
    },
    Applied {
        edits: Vec<Edit>,
        author: Author,
        at: Timestamp,
        key: Option<u64>,
        merged: bool,
    },
    Undone,
    Redone,
}

pub(crate) struct Journal {
    folder: PathBuf,
    /// The system frees it when the process ends, however that happens.
    lock: File,
    steps: File,
    /// After a failure nothing more is written, because later steps build on the missing one.
    failure: Option<FileError>,
}

fn lock(folder: &Path) -> Result<File, Cause> {
    let file = File::options().create(true).append(true).read(true).open(folder.join(LOCK))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(Cause::InUse),
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}

impl Journal {
    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = write(self).in_file(&self.folder).err();
        }
    }

    /// Handed to the system at once, which outlasts the process but not a power cut.
    pub fn append(&mut self, line: &Line) {
        self.attempt(|journal| journal.steps.write_all((serde_json::to_string(line)? + "\n").as_bytes()));
    }

    pub fn add_files(&mut self, files: &Files) {
        self.attempt(|journal| {
            let inner = journal.folder.join(FILES);
            let mut new =
                files.0.iter().map(|(id, bytes)| (inner.join(id.as_str()), bytes)).filter(|new| !new.0.exists());
            new.try_for_each(|(path, bytes)| disk::replace(&path, |file| file.write_all(bytes)))
        });
    }
}

/// The journal of a session that ended without closing it, and that has unsaved work.
#[derive(Debug, Clone)]
pub struct Orphan {
    pub folder: PathBuf,
    pub name: Text,
    /// None if the project was never saved.
    pub path: Option<PathBuf>,
    /// Since the last save.
    pub steps: usize,
    pub last_written: Option<Timestamp>,
}

pub struct Recovered {
    /// With its undo history, and journalling on.
    pub editor: Editor,
    /// Whole steps that could not be replayed, because the journal is damaged there. They are kept in a copy of the
    /// journal's lines beside its folder.
    pub lost_steps: usize,
}

/// Without a last line that was cut off: its edit never finished.
fn whole_lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| line.ends_with(b"\n"))
}

impl Orphan {
    /// Looks at each folder in `parent`, newest first. A journal with nothing unsaved is removed.
    pub fn list(parent: &Path) -> Vec<Self> {
        let folders = fs::read_dir(parent).into_iter().flatten().flatten().map(|entry| entry.path());
        let mut orphans: Vec<_> = folders.filter_map(Self::examine).collect();
        orphans.sort_by(|a, b| (b.last_written, &b.folder).cmp(&(a.last_written, &a.folder)));
        orphans
    }

    fn examine(folder: PathBuf) -> Option<Self> {
        let modified = folder.join(STEPS).metadata().ok()?.modified().ok();
        let held = lock(&folder).ok()?;
        let bytes = disk::read(&folder.join(STEPS), TEXT_BYTES).ok()?;
        let last_written = modified.and_then(|time| time.try_into().ok());
        let mut orphan = Self { folder, name: Text::default(), path: None, steps: 0, last_written };
        let mut has_unsaved = false;
        for line in whole_lines(&bytes) {
            match serde_json::from_slice(line) {
                Ok(Line::Stored { name, location, unsaved }) => {
                    (orphan.name, orphan.path, has_unsaved) = (name, location.map(|location| location.path), unsaved);
                    orphan.steps *= usize::from(unsaved);
                }
                Ok(Line::Applied { merged: true, .. }) => has_unsaved = true,
                _ => (orphan.steps, has_unsaved) = (orphan.steps + 1, true),
            }
        }
        drop(held);
        if !has_unsaved {
            // It is tried again at the next start.
            let _ = fs::remove_dir_all(&orphan.folder);
        }
        has_unsaved.then_some(orphan)
    }

    pub fn discard(self) -> Result<(), FileError> {
        lock(&self.folder).map(drop).and_then(|()| Ok(fs::remove_dir_all(&self.folder)?)).in_file(&self.folder)
    }

    pub fn recover(&self) -> Result<Recovered, FileError> {
        let lock = lock(&self.folder).in_file(&self.folder)?;
        let (project, files, _) = psi::load(&self.folder)?;
        self.replay(Editor::new(project, files), lock).in_file(&self.folder)
    }

    fn replay(&self, mut editor: Editor, lock: File) -> Result<Recovered, Cause> {
        for entry in fs::read_dir(self.folder.join(FILES))?.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if crate::FileId::try_from(name.clone()).is_ok_and(|id| editor.files().get(&id).is_none()) {
                editor.add_file(disk::read(&entry.path(), FILE_BYTES)?, &name);
            }
        }
        let path = self.folder.join(STEPS);
        let bytes = disk::read(&path, TEXT_BYTES)?;
        let replays = |line: &&[u8]| serde_json::from_slice(line).is_ok_and(|line| editor.replay(line));
        let replayed: Vec<_> = whole_lines(&bytes).take_while(replays).map(<[u8]>::len).collect();
        let lost_steps = whole_lines(&bytes).count() - replayed.len();
        if lost_steps > 0 {
            fs::write(self.folder.with_extension("damaged.jsonl"), &bytes)?;
        }
        File::options().write(true).open(&path)?.set_len(replayed.iter().sum::<usize>() as u64)?;
        let steps = File::options().append(true).open(&path)?;
        editor.end_merging();
        editor.journal = Some(Journal { folder: self.folder.clone(), lock, steps, failure: None });
        Ok(Recovered { editor, lost_steps })
    }
}

impl Editor {
    /// Journals every step from now on in `folder`, which must not exist yet. This copies the project's files, and
    /// forgets the undo history.
    pub fn start_journal(&mut self, folder: &Path) -> Result<(), FileError> {
        self.close_journal()?;
        let create = || -> Result<_, Cause> {
            folder.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::create_dir(folder)?;
            let lock = lock(folder)?;
            psi::store(folder, self.project(), self.files())?;
            let steps = File::options().create_new(true).append(true).open(folder.join(STEPS))?;
            Ok(Journal { folder: folder.to_owned(), lock, steps, failure: None })
        };
        let mut journal = create().in_file(folder)?;
        journal.add_files(self.files());
        journal.append(&self.stored_line());
        journal.failure.take().map_or(Ok(()), Err)?;
        self.forget_history();
        self.journal = Some(journal);
        Ok(())
    }

    /// Removes the journal, after a save or when the user has chosen to drop the changes. An editor that is merely
    /// dropped leaves it behind.
    pub fn close_journal(&mut self) -> Result<(), FileError> {
        let Some(Journal { folder, lock, steps, .. }) = self.journal.take() else { return Ok(()) };
        drop(steps);
        // Without its steps, the folder is no journal to anyone who looks before it has gone.
        fs::remove_file(folder.join(STEPS)).in_file(&folder)?;
        drop(lock);
        fs::remove_dir_all(&folder).in_file(&folder)
    }

    /// Why steps are no longer journalled, such as a full disk. Edits still apply.
    pub fn journal_failure(&self) -> Option<&FileError> {
        self.journal.as_ref()?.failure.as_ref()
    }

    pub(crate) fn stored_line(&self) -> Line {
        let name = self.current().product.name.clone();
        // JSON cannot hold a path that is not Unicode; such a project is recovered as one without a file.
        let location = self.location().filter(|location| location.path.to_str().is_some()).cloned();
        Line::Stored { name, location, unsaved: self.has_unsaved_changes() }
    }

    fn replay(&mut self, line: Line) -> bool {
        match line {
            Line::Stored { location, unsaved, .. } => {
                self.note_stored(location, (!unsaved).then_some(self.version()));
                true
            }
            Line::Applied { edits, author, at, key, merged } => {
                if !merged {
                    self.end_merging();
                }
                self.step(edits, &author, at, key).is_ok()
            }
            Line::Undone => self.undo(),
            Line::Redone => self.redo(),
        }
    }
}
