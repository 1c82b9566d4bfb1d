//! Files, once each by their SHA-256 hash: in the database, or in a folder. Every read is verified.

use std::path::{Path, PathBuf};

use hazmark_record::{FILE_BYTES, FileId, Files, read_file, write_atomically};

use crate::db::{Access, Cell, Db, row};
use crate::{Error, Result, Role, Setting, Vault};

/// Both databases limit a value to a gigabyte, and hold several copies of it in memory.
const CHUNK_BYTES: usize = 4 << 20;

/// The first two digits keep each folder small.
pub(crate) fn path_in(folder: &str, hash: &str) -> PathBuf {
    Path::new(folder).join(hash.get(..2).unwrap_or_default()).join(hash)
}

/// A file in the folder is whole before the transaction that names it commits. If that fails, nothing refers to it.
pub(crate) fn store(db: &mut dyn Db, hash: &str, bytes: &[u8]) -> Result<()> {
    let folder = Setting::Files.read(db)?;
    if db.execute("INSERT INTO files VALUES ($1, $2, $3) ON CONFLICT DO NOTHING", &entry(hash, bytes, &folder))? == 1 {
        write_content(db, hash, bytes, folder)?;
    }
    Ok(())
}

fn entry(hash: &str, bytes: &[u8], folder: &Option<String>) -> [Cell; 3] {
    row![hash, bytes.len() as i64, folder.is_none().then(|| bytes.len().div_ceil(CHUNK_BYTES) as i64)]
}

fn write_content(db: &mut dyn Db, hash: &str, bytes: &[u8], folder: Option<String>) -> Result<()> {
    let Some(folder) = folder else {
        let insert = |(number, chunk): (i64, &[u8])| {
            db.insert("file_chunks", &[vec![hash.into(), number.into(), Cell::Bytes(chunk.into())]])
        };
        return (0..).zip(bytes.chunks(CHUNK_BYTES)).try_for_each(insert);
    };
    // Only the inner folder is made, or a drive that is not mounted would be replaced by a folder on this machine.
    let path = path_in(&folder, hash);
    if let Some(inner) = path.parent()
        && let Err(error) = std::fs::create_dir(inner)
        && !inner.is_dir()
    {
        return Err(Error::in_file(Path::new(&folder))(error));
    }
    Ok(write_atomically(&path, bytes)?)
}

fn damaged(hash: &str, cause: impl ToString) -> Error {
    Error::DamagedFile { hash: hash.into(), cause: cause.to_string() }
}

const MISMATCH: &str = "its content does not match its SHA-256 hash";

fn unverified(db: &mut dyn Db, hash: &str) -> Result<Vec<u8>> {
    FileId::try_from(format!("{hash}.bin")).map_err(|_| damaged(hash, "that is no SHA-256 hash"))?;
    let found = db.query("SELECT chunks FROM files WHERE hash = $1", &row![hash])?;
    let Some(chunks) = found.first().ok_or_else(|| damaged(hash, "it is missing"))?[0].int() else {
        let folder =
            Setting::Files.read(db)?.ok_or_else(|| damaged(hash, "the vault names no folder for its files"))?;
        return read_file(&path_in(&folder, hash), FILE_BYTES).map_err(|error| damaged(hash, error));
    };
    let mut bytes = Vec::new();
    for number in 0..chunks {
        match db.value("SELECT bytes FROM file_chunks WHERE hash = $1 AND number = $2", &row![hash, number])? {
            Cell::Bytes(chunk) => bytes.extend(chunk),
            _ => return Err(damaged(hash, "a part of it is missing")),
        }
    }
    Ok(bytes)
}

pub(crate) fn read(db: &mut dyn Db, hash: &str) -> Result<Vec<u8>> {
    let bytes = unverified(db, hash)?;
    if FileId::of(&bytes, "").sha256() == hash { Ok(bytes) } else { Err(damaged(hash, MISMATCH)) }
}

/// Takes from the vault only what is not `at_hand`.
pub(crate) fn gather<'a>(
    db: &mut dyn Db,
    wanted: impl IntoIterator<Item = &'a FileId> + Clone,
    at_hand: &Files,
) -> Result<Files> {
    let mut files = at_hand.only(wanted.clone());
    for id in wanted {
        if files.get(id).is_none() && files.add(unverified(db, id.sha256())?, id.as_str()) != *id {
            return Err(damaged(id.sha256(), MISMATCH));
        }
    }
    Ok(files)
}

pub(crate) fn hashes(db: &mut dyn Db) -> Result<Vec<String>> {
    Ok(db.query("SELECT hash FROM files ORDER BY hash", &[])?.iter().map(|row| row[0].text().into()).collect())
}

impl Vault {
    /// Reads every file and every product, and gives what is wrong with them.
    pub fn verify(&mut self) -> Result<Vec<String>> {
        let products = self.products()?;
        let hashes =
            self.work(Access::Read, |db, rights| rights.require_staff("verify the vault").and_then(|()| hashes(db)))?;
        let mut faults = Vec::new();
        let mut note = |about: &str, outcome: Result<()>| match outcome {
            Err(fault @ (Error::DamagedFile { .. } | Error::Unreadable(_))) => {
                faults.push(format!("{about}{fault}"));
                Ok(())
            }
            other => other,
        };
        for hash in hashes {
            note("", self.work(Access::Read, |db, _| read(db, &hash).map(drop)))?;
        }
        for product in products {
            note(&format!("{}: ", product.name), self.work(Access::Read, |db, _| crate::load::verify(db, product.id)))?;
        }
        Ok(faults)
    }

    /// Replaces damaged files with sound ones from a copy of a project. Gives their number.
    pub fn mend(&mut self, project: &hazmark_record::Project, files: &Files) -> Result<usize> {
        self.work(Access::Write, |db, rights| {
            rights.require(Role::Administrator, "mend files")?;
            let (folder, mut mended) = (Setting::Files.read(db)?, 0);
            for (hash, bytes) in project.files_in_use().into_iter().filter_map(|id| Some((id.sha256(), files.get(id)?)))
            {
                if matches!(read(db, hash), Err(Error::DamagedFile { .. }))
                    && db.execute(
                        "UPDATE files SET size = $2, chunks = $3 WHERE hash = $1",
                        &entry(hash, bytes, &folder),
                    )? == 1
                {
                    db.execute("DELETE FROM file_chunks WHERE hash = $1", &row![hash])?;
                    write_content(db, hash, bytes, folder.clone())?;
                    mended += 1;
                }
            }
            Ok(mended)
        })
    }
}
