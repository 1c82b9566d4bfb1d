//! Where the other files of a split assembly come from.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::{Cause, limits};

pub trait Folder: Sync {
    /// The content of a file, by the name that the assembly gives it.
    fn read(&self, name: &str) -> Result<Vec<u8>, Cause>;
}

/// For a model that stands alone.
pub struct NoFolder;

impl Folder for NoFolder {
    fn read(&self, _: &str) -> Result<Vec<u8>, Cause> {
        Err(not_found())
    }
}

/// The folder of a model on disk. Names match in any letter case, and nothing outside the folder is read.
pub struct DiskFolder(PathBuf);

pub(crate) fn not_found() -> Cause {
    io::Error::new(ErrorKind::NotFound, "it is not in the model's folder").into()
}

/// The last step of a Windows or Unix path.
pub(crate) fn base_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

impl DiskFolder {
    pub fn beside(model: &Path) -> Self {
        Self(model.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new(".")).to_owned())
    }

    fn find<'a>(&self, steps: impl Iterator<Item = &'a str>) -> Option<PathBuf> {
        let mut path = self.0.clone();
        for step in steps.filter(|step| !matches!(*step, "" | ".")) {
            let names: Vec<_> = fs::read_dir(&path).ok()?.flatten().map(|entry| entry.file_name()).collect();
            let alike =
                || names.iter().filter(|name| name.to_string_lossy().to_lowercase() == step.to_lowercase()).min();
            path.push(names.iter().find(|name| *name == step).or_else(alike)?);
        }
        // A link may still lead out.
        path.canonicalize().ok().filter(|real| self.0.canonicalize().is_ok_and(|root| real.starts_with(root)))
    }
}

impl Folder for DiskFolder {
    fn read(&self, name: &str) -> Result<Vec<u8>, Cause> {
        // Exporters often write the path that the file had on their own machine.
        let path = self.find(name.split(['/', '\\'])).or_else(|| self.find([base_name(name)].into_iter()));
        read_file(&path.ok_or_else(not_found)?)
    }
}

/// Reads a model file whole, within the size limit.
pub fn read_file(path: &Path) -> Result<Vec<u8>, Cause> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a file").into());
    }
    if metadata.len() > limits::FILE_BYTES {
        return Err(Cause::TooLarge);
    }
    Ok(fs::read(path)?)
}
