//! Reading within limits, and writing so that a file is always either the old one or the new one.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::{FORMAT, FileId};

/// The limit for `project.ron`, a library or an edits file.
pub const TEXT_BYTES: u64 = 512 << 20;
/// The limit for one model or attachment.
pub const FILE_BYTES: u64 = 2 << 30;

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    pub cause: Cause,
}

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error("{0}")]
    Io(#[from] io::Error),
    #[error("not a Hazmark project: {0}")]
    NotAProject(&'static str),
    #[error("it has format {0}, and this version of Hazmark reads up to format {FORMAT}. Open it with a newer version")]
    NewerFormat(u64),
    #[error("cannot be read: {0}")]
    Damaged(String),
    #[error("larger than the limit of {} MiB", .0 >> 20)]
    TooLarge(u64),
    #[error("it unpacks to far more than its size allows: the limit is {} MiB", .0 >> 20)]
    Inflated(u64),
    #[error("it has changed on disk since it was opened, and saving would lose those changes")]
    ChangedOnDisk,
    #[error("another running Hazmark is using it")]
    InUse,
}

impl Cause {
    pub(crate) fn damaged(error: impl ToString) -> Self {
        Self::Damaged(error.to_string())
    }
}

pub(crate) trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T, FileError>;
}

impl<T, E: Into<Cause>> InFile<T> for Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T, FileError> {
        self.map_err(|cause| FileError { path: path.to_owned(), cause: cause.into() })
    }
}

pub(crate) fn require_known_format(format: u64) -> Result<(), Cause> {
    match format {
        0 => Err(Cause::damaged("there is no format 0")),
        newer if newer > FORMAT.into() => Err(Cause::NewerFormat(newer)),
        _ => Ok(()),
    }
}

/// `declared_bytes` is not trusted, but spares reading what is bound to be refused.
pub(crate) fn read_within(reader: impl Read, declared_bytes: u64, limit_bytes: u64) -> Result<Vec<u8>, Cause> {
    if declared_bytes > limit_bytes {
        return Err(Cause::TooLarge(limit_bytes));
    }
    let mut bytes = Vec::with_capacity(declared_bytes.min(64 << 20) as usize);
    reader.take(declared_bytes + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > declared_bytes {
        Err(Cause::damaged("it is longer than it claims to be"))
    } else {
        Ok(bytes)
    }
}

/// Whether the name of an entry in an archive would lead out of the folder that it is unpacked to, on any system.
pub fn leads_outside(name: &str) -> bool {
    name.starts_with(['/', '\\']) || name.get(1..2) == Some(":") || name.split(['/', '\\']).any(|part| part == "..")
}

/// A pipe or device is refused, because opening it could wait for ever.
pub(crate) fn open(path: &Path) -> io::Result<File> {
    if fs::metadata(path)?.is_file() { File::open(path) } else { Err(io::Error::other("it is not a file")) }
}

pub(crate) fn read(path: &Path, limit_bytes: u64) -> Result<Vec<u8>, Cause> {
    let file = open(path)?;
    read_within(&file, file.metadata()?.len(), limit_bytes)
}

pub fn read_file(path: &Path, limit_bytes: u64) -> Result<Vec<u8>, FileError> {
    read(path, limit_bytes).in_file(path)
}

/// UTF-8, or UTF-16 with a byte order mark as PowerShell writes it.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    match encoding_rs::UTF_8.decode(bytes) {
        (_, _, true) => Err("it is not UTF-8 text".into()),
        (text, ..) if text.trim().is_empty() => Err("it is empty".into()),
        (text, ..) => Ok(text),
    }
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, |file| file.write_all(bytes)).in_file(path)
}

pub(crate) fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    stage(path, write)?.put_in_place()
}

/// A file that is written whole beside its place, and goes away unless it is put there.
pub struct Staged {
    file: tempfile::TempPath,
    path: PathBuf,
}

impl Staged {
    pub fn put_in_place(self) -> io::Result<()> {
        self.file.persist(&self.path)?;
        // Not every system can flush a folder, and the file is whole either way.
        let _ = folder_of(&self.path).and_then(File::open).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

/// Keeps the old file's permissions, and a symbolic link to it.
pub fn stage(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<Staged> {
    let path = resolve(path)?;
    let old = fs::metadata(&path).ok();
    match &old {
        Some(old) if !old.is_file() => return Err(io::Error::other("it is not a file")),
        Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
        _ => {}
    }
    let (folder, prefix) = (folder_of(&path)?, helper_prefix(&path));
    let created = tempfile::Builder::new().prefix(&prefix).make_in(folder, |path| File::create_new(path));
    let mut file = created.map_err(in_folder)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    write(file.as_file_mut())?;
    file.as_file().sync_all()?;
    Ok(Staged { file: file.into_temp_path(), path })
}

/// Absolute and without links, in the spelling that a user of Windows knows.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    dunce::canonicalize(path).or_else(|_| std::path::absolute(path))
}

pub(crate) fn folder_of(path: &Path) -> io::Result<&Path> {
    path.parent().filter(|folder| folder.is_dir()).ok_or_else(|| io::Error::other("its folder does not exist"))
}

/// How the files begin that lie beside `path` while it is written. A hash, since its name may be as long as names get.
pub(crate) fn helper_prefix(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    format!(".hazmark-{}-", &FileId::of(name, "").as_str()[..8])
}

/// The system's own words would blame the file, which may well be writable.
pub(crate) fn in_folder(error: io::Error) -> io::Error {
    match error.kind() {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            io::Error::new(error.kind(), "its folder is read-only")
        }
        _ => error,
    }
}
