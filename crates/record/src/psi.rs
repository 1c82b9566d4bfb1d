//! The .psi file: `project.ron` and `files/<sha256>.<ext>`, in a zip or in a folder.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::disk::{self, Cause, FILE_BYTES, FileError, InFile, TEXT_BYTES};
use crate::turn::Turn;
use crate::{FileId, Files, Project, validate};

const RECORD: &str = "project.ron";
pub(crate) const FILES: &str = "files";
/// The limit for all the files of a project together.
const PROJECT_BYTES: u64 = 8 << 30;

/// What a zip may unpack to. Records and STEP files shrink some 5 to 20 times, and a zip bomb 1,000 times.
fn unpacked_limit(zip_bytes: u64) -> u64 {
    zip_bytes.saturating_mul(50).saturating_add(32 << 20)
}

/// Where a project is stored, and what it held when it was last read or written.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// Absolute.
    pub path: PathBuf,
    record: FileId,
}

impl Location {
    fn new(path: &Path, record: &[u8]) -> Result<Self, Cause> {
        Ok(Self { path: disk::resolve(path)?, record: FileId::of(record, RECORD) })
    }

    /// Whether something else has saved over it. A file that has gone holds nothing to lose, and does not count.
    pub fn changed_on_disk(&self) -> bool {
        self.has_changed_to(&record_at(&self.path))
    }

    fn has_changed_to(&self, record: &[u8]) -> bool {
        let file = if self.path.is_dir() { self.path.join(RECORD) } else { self.path.clone() };
        file.exists() && FileId::of(record, RECORD) != self.record
    }
}

/// Empty where none can be read.
fn record_at(path: &Path) -> Vec<u8> {
    Container::open(path).and_then(|mut container| container.record()).unwrap_or_default()
}

/// Whether a path is meant as a project rather than as a model.
pub fn is_project(path: &Path) -> bool {
    path.is_dir() || path.ends_with(RECORD) || path.extension().is_some_and(|end| end.eq_ignore_ascii_case("psi"))
}

/// A path to `project.ron` stands for its folder.
pub(crate) fn root_of(path: &Path) -> PathBuf {
    if path.ends_with(RECORD) { path.with_file_name(".") } else { path.to_owned() }
}

enum Container {
    Folder(PathBuf),
    Zip(ZipArchive<BufReader<File>>),
}

impl Container {
    fn open(path: &Path) -> Result<Self, Cause> {
        if path.is_dir() {
            return Ok(Self::Folder(path.to_owned()));
        }
        let file = disk::open(path)?;
        let zip_bytes = file.metadata()?.len();
        if zip_bytes == 0 {
            return Err(Cause::NotAProject("the file is empty"));
        }
        let archive = ZipArchive::new(BufReader::new(file));
        let mut archive = archive.map_err(|_| Cause::NotAProject("it is not a zip archive, or it is cut off"))?;
        let mut unpacked_bytes = 0u64;
        for at in 0..archive.len() {
            let entry = archive.by_index_raw(at).map_err(Cause::damaged)?;
            let name = entry.name().map_err(Cause::damaged)?;
            if disk::leads_outside(&name) {
                return Err(Cause::Damaged(format!("the name {name:?} in it leads outside the project")));
            }
            unpacked_bytes = unpacked_bytes.saturating_add(entry.size());
        }
        if unpacked_bytes > unpacked_limit(zip_bytes) {
            return Err(Cause::Inflated(unpacked_limit(zip_bytes)));
        }
        Ok(Self::Zip(archive))
    }

    fn read(&mut self, name: &str, limit_bytes: u64) -> Result<Option<Vec<u8>>, Cause> {
        let bytes = match self {
            Self::Folder(folder) if !folder.join(name).exists() => return Ok(None),
            Self::Folder(folder) => disk::read(&folder.join(name), limit_bytes),
            Self::Zip(archive) => match archive.by_name(name) {
                Err(ZipError::FileNotFound) => return Ok(None),
                Err(error) => Err(Cause::damaged(error)),
                Ok(entry) => {
                    let declared_bytes = entry.size();
                    disk::read_within(entry, declared_bytes, limit_bytes)
                }
            },
        };
        bytes.map(Some).map_err(|cause| match cause {
            Cause::Io(error) => Cause::Damaged(format!("{name}: {error}")),
            other => other,
        })
    }

    fn record(&mut self) -> Result<Vec<u8>, Cause> {
        self.read(RECORD, TEXT_BYTES)?.ok_or(Cause::NotAProject("it holds no project.ron"))
    }
}

/// Found without parsing, since the rest of a newer file may not parse.
fn declared_format(record: &str) -> Option<u64> {
    let value = record.lines().find_map(|line| line.trim_start_matches([' ', '\t', '(']).strip_prefix("format:"))?;
    value.split([',', ')']).next()?.trim().parse().ok()
}

fn parse(record: &[u8]) -> Result<Project, Cause> {
    let text = disk::decode(record).map_err(|cause| Cause::Damaged(format!("{RECORD}: {cause}")))?;
    declared_format(&text).map_or(Ok(()), disk::require_known_format)?;
    let project: Project = ron::from_str(&text).map_err(|error| match error.code {
        ron::Error::ExceededRecursionLimit => Cause::Damaged(format!("{RECORD}:{}: nested too deeply", error.span)),
        _ => Cause::Damaged(format!("{RECORD}:{error}")),
    })?;
    disk::require_known_format(project.format.into())?;
    Ok(project)
}

pub(crate) fn load(path: &Path) -> Result<(Project, Files, Location), FileError> {
    let root = &root_of(path);
    let read = || -> Result<_, Cause> {
        let mut container = Container::open(root)?;
        let record = container.record()?;
        let project = parse(&record)?;
        let (mut files, mut total_bytes) = (Files::default(), 0);
        for id in project.files_in_use() {
            let name = format!("{FILES}/{id}");
            let bytes =
                container.read(&name, FILE_BYTES)?.ok_or_else(|| Cause::Damaged(format!("{name} is missing")))?;
            total_bytes += bytes.len() as u64;
            if total_bytes > PROJECT_BYTES {
                return Err(Cause::TooLarge(PROJECT_BYTES));
            }
            if files.add(bytes, id.as_str()) != *id {
                return Err(Cause::Damaged(format!("{name} has been altered: its SHA-256 hash is not its name")));
            }
        }
        validate::whole(&project, &files).map_err(Cause::damaged)?;
        Ok((project, files, Location::new(root, &record)?))
    };
    read().in_file(path)
}

fn to_ron(project: &Project) -> Result<String, Cause> {
    let style = ron::ser::PrettyConfig::new().new_line("\n").indentor("  ").depth_limit(5);
    let style = style.extensions(ron::extensions::Extensions::IMPLICIT_SOME);
    Ok(ron::ser::to_string_pretty(project, style).map_err(Cause::damaged)? + "\n")
}

impl Project {
    /// Reads a `project.ron` that is apart from its files, as git hands it to a merge driver.
    pub fn from_record(record: &[u8]) -> Result<Self, Cause> {
        let project = parse(record)?;
        project.validate().map_err(Cause::damaged)?;
        Ok(project)
    }

    /// The text of `project.ron`.
    pub fn to_record(&self) -> Result<String, Cause> {
        to_ron(self)
    }
}

/// A path that is a folder, or has no extension, gets the folder layout.
fn is_folder(path: &Path) -> bool {
    path.is_dir() || (path.extension().is_none() && !path.exists())
}

pub(crate) fn store(path: &Path, project: &Project, files: &Files) -> Result<Location, Cause> {
    let (record, files) = (to_ron(project)?, files.only(project.files_in_use()));
    // What could not be opened again must not replace what can.
    let sizes = || files.0.values().map(|bytes| bytes.len() as u64);
    let measured =
        [(record.len() as u64, TEXT_BYTES), (sizes().max().unwrap_or(0), FILE_BYTES), (sizes().sum(), PROJECT_BYTES)];
    if let Some((_, limit)) = measured.into_iter().find(|(bytes, limit)| bytes > limit) {
        return Err(Cause::TooLarge(limit));
    }
    if let Some(missing) = project.files_in_use().into_iter().find(|id| files.get(id).is_none()) {
        return Err(Cause::Damaged(format!("{FILES}/{missing} is missing")));
    }
    if is_folder(path) {
        store_folder(path, &record, &files)?;
    } else {
        disk::replace(path, |file| store_zip(file, &record, &files))?;
    }
    Location::new(path, record.as_bytes())
}

pub(crate) fn zipped(project: &Project, files: &Files) -> Result<Vec<u8>, Cause> {
    let mut bytes = io::Cursor::new(Vec::new());
    store_zip(&mut bytes, &to_ron(project)?, files)?;
    Ok(bytes.into_inner())
}

fn store_zip(mut file: impl Write + Seek, record: &str, files: &Files) -> io::Result<()> {
    let options = SimpleFileOptions::default();
    let deflated = options.compression_method(CompressionMethod::Deflated).compression_level(Some(3));
    write_zip(&mut file, record, files, deflated)?;
    let unpacked_bytes = record.len() + files.0.values().map(|bytes| bytes.len()).sum::<usize>();
    if unpacked_bytes as u64 <= unpacked_limit(file.stream_position()?) {
        return Ok(());
    }
    // It would be taken for a zip bomb. The unpacked one is longer, so nothing of the first stays.
    file.rewind()?;
    write_zip(file, record, files, options.compression_method(CompressionMethod::Stored))
}

fn write_zip(file: impl Write + Seek, record: &str, files: &Files, usual: SimpleFileOptions) -> io::Result<()> {
    let mut zip = ZipWriter::new(BufWriter::new(file));
    zip.start_file(RECORD, usual)?;
    zip.write_all(record.as_bytes())?;
    for (id, bytes) in &files.0 {
        let packed = matches!(id.extension(), "gz" | "zip" | "stpz" | "png" | "jpg" | "jpeg" | "docx" | "xlsx");
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        zip.start_file(format!("{FILES}/{id}"), if packed { stored } else { usual })?;
        zip.write_all(bytes)?;
    }
    zip.finish()?.flush()
}

/// The record is replaced after the files that it needs are there, and before any that the old one needs are gone.
fn store_folder(folder: &Path, record: &str, files: &Files) -> io::Result<()> {
    let inner = folder.join(FILES);
    fs::create_dir_all(&inner)?;
    for (id, bytes) in &files.0 {
        let path = inner.join(id.as_str());
        if !disk::read(&path, FILE_BYTES).is_ok_and(|old| old == **bytes) {
            disk::replace(&path, |file| file.write_all(bytes))?;
        }
    }
    // Git would otherwise change the line endings of a STEP file on some systems, and with them its hash.
    if !files.0.is_empty() && !inner.join(".gitattributes").exists() {
        fs::write(inner.join(".gitattributes"), "* -text\n")?;
    }
    disk::replace(&folder.join(RECORD), |file| file.write_all(record.as_bytes()))?;
    for entry in fs::read_dir(&inner)?.flatten() {
        if FileId::try_from(entry.file_name().to_string_lossy().into_owned()).is_ok_and(|id| files.get(&id).is_none()) {
            // A file that stays behind does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
    Ok(())
}

/// A save that can run on another thread: see `Editor::begin_save`.
pub struct Save {
    pub(crate) project: Project,
    pub(crate) files: Files,
    pub(crate) version: u64,
    pub(crate) path: PathBuf,
    pub(crate) opened: Option<Location>,
}

/// For `Editor::mark_saved`.
pub struct Saved {
    pub(crate) version: u64,
    pub(crate) location: Location,
}

impl Save {
    /// Saves even over changes that something else has made to the file.
    pub fn overwriting(self) -> Self {
        Self { opened: None, ..self }
    }

    pub fn run(self) -> Result<Saved, FileError> {
        Ok(Saved { version: self.version, location: self.store().in_file(&self.path)? })
    }

    fn store(&self) -> Result<Location, Cause> {
        let _turn = if is_folder(&self.path) {
            fs::create_dir_all(&self.path).map_err(disk::in_folder)?;
            Turn::take(&self.path.join(RECORD))?
        } else {
            Turn::take(&self.path)?
        };
        let existing = record_at(&self.path);
        let same_place = |opened: &Location| disk::resolve(&self.path).is_ok_and(|path| path == opened.path);
        if self.opened.as_ref().is_some_and(|opened| same_place(opened) && opened.has_changed_to(&existing)) {
            return Err(Cause::ChangedOnDisk);
        }
        if let Some(format @ 1..) = declared_format(&String::from_utf8_lossy(&existing)) {
            disk::require_known_format(format)?;
        }
        store(&self.path, &self.project, &self.files)
    }
}
