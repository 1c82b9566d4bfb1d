//! Puts an export's files on disk: all of them, or none.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hazmark_figure::File;
use hazmark_record::{Staged, resolve};

use super::Format;

pub struct Rendered {
    pub(super) format: Format,
    /// The main one is the first.
    pub(super) files: Vec<File>,
    /// How the names end, if these are all of the audience's views.
    pub(super) complete_set: Option<String>,
    pub(super) warnings: Vec<String>,
}

pub struct Exported {
    pub files: Vec<PathBuf>,
    /// What the files fail to show.
    pub warnings: Vec<String>,
}

impl Rendered {
    /// The name that the main file has in a folder.
    pub fn name(&self) -> &str {
        self.files.first().map_or("", |file| &file.name)
    }

    /// `out` is a folder, or the main file with any others beside it. None of `originals` is replaced.
    pub fn write(mut self, out: &Path, originals: &[PathBuf]) -> Result<Exported> {
        let is_file = self.is_file(out);
        let count = self.files.len();
        ensure!(
            !is_file || count == 1 || !self.format.is_of_views(),
            "there are {count} views, so {} must be a folder, or one view must be named",
            out.display()
        );
        let folder = if is_file { out.parent().unwrap_or(Path::new("")) } else { out };
        let mut paths: Vec<PathBuf> = self.files.iter().map(|file| folder.join(&file.name)).collect();
        if is_file {
            ensure!(
                !paths[1..].iter().any(|path| path.as_os_str().eq_ignore_ascii_case(out)),
                "{} is the name of another file of this export",
                out.display()
            );
            paths[0] = out.to_owned();
        }
        let originals: Vec<_> = originals.iter().filter_map(|path| resolve(path).ok()).collect();
        let stage = |(path, file): (&PathBuf, &File)| {
            stage(path, &file.bytes, &originals).with_context(|| format!("{} cannot be written", path.display()))
        };
        for (path, staged) in paths.iter().zip(paths.iter().zip(&self.files).map(stage).collect::<Result<Vec<_>>>()?) {
            staged.put_in_place().with_context(|| format!("{} cannot be replaced", path.display()))?;
        }
        if !is_file {
            let stale = self.stale(folder)?.into_iter();
            self.warnings.extend(
                stale.map(|name| format!("{name} is left from an earlier export, and is not part of this one")),
            );
        }
        Ok(Exported { files: paths, warnings: self.warnings })
    }

    fn is_file(&self, out: &Path) -> bool {
        let ends_as_file = out.extension().zip(Path::new(self.name()).extension());
        !out.is_dir()
            && !out.to_string_lossy().ends_with(std::path::is_separator)
            && (!self.format.goes_into_a_folder() || ends_as_file.is_some_and(|(a, b)| a.eq_ignore_ascii_case(b)))
    }

    /// The pictures of views that no longer exist.
    fn stale(&self, folder: &Path) -> Result<Vec<String>> {
        let Some(ending) = &self.complete_set else { return Ok(Vec::new()) };
        let names = fs::read_dir(folder)?.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
        let mut stale: Vec<_> = names.filter(|name| name.starts_with("view-") && name.ends_with(ending)).collect();
        stale.retain(|name| self.files.iter().all(|file| file.name != *name));
        stale.sort();
        Ok(stale)
    }
}

fn stage(path: &Path, bytes: &[u8], originals: &[PathBuf]) -> Result<Staged> {
    let path = resolve(path)?;
    ensure!(!originals.contains(&path), "it is the project, or a model that the project was made from");
    let folder = path.parent().context("it is not a file")?;
    fs::create_dir_all(folder).with_context(|| format!("{} cannot be made a folder", folder.display()))?;
    Ok(hazmark_record::stage(&path, |file| file.write_all(bytes))?)
}
