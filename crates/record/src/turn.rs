//! One writer at a time for a file, so that nobody saves between another's look at it and their save.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use same_file::Handle;

use crate::disk::{self, Cause};

const PATIENCE: Duration = Duration::from_secs(20);

/// A locked file beside the one to be written. The system frees it when the process ends, however that happens.
pub(crate) struct Turn {
    path: PathBuf,
    _lock: Handle,
}

impl Turn {
    /// Waits for another writer, and clears away what a killed one has left.
    pub fn take(target: &Path) -> Result<Self, Cause> {
        let target = disk::resolve(target)?;
        let (folder, prefix) = (disk::folder_of(&target)?, disk::helper_prefix(&target));
        let (path, start) = (folder.join(format!("{prefix}lock")), Instant::now());
        let lock = loop {
            match attempt(&path)? {
                Some(lock) => break lock,
                None if start.elapsed() > PATIENCE => return Err(Cause::InUse),
                None => std::thread::sleep(Duration::from_millis(10)),
            }
        };
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(&prefix) && entry.path() != path {
                // A file that stays behind does no harm.
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(Self { path, _lock: lock })
    }
}

fn attempt(path: &Path) -> Result<Option<Handle>, Cause> {
    let file = match File::create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            if fs::symlink_metadata(path).is_ok_and(|found| !found.is_file()) {
                return Err(Cause::Io(std::io::Error::other(format!("{} is in the way", path.display()))));
            }
            // NFS locks only what is open for writing, and another account's file may only be read.
            match File::options().read(true).write(true).open(path).or_else(|_| File::open(path)) {
                Ok(file) => file,
                Err(_) => return Ok(None),
            }
        }
        created => created.map_err(disk::in_folder)?,
    };
    // A share that cannot lock at all must still take a save.
    if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        return Ok(None);
    }
    // The last writer may have removed the file after it was opened here.
    let lock = Handle::from_file(file)?;
    Ok(Handle::from_path(path).is_ok_and(|there| there == lock).then_some(lock))
}

impl Drop for Turn {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
