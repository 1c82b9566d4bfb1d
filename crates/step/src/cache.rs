//! Meshed models on disk, so that a project reopens quickly. A missing, stale or damaged entry is a miss.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::SystemTime;

use crate::{Model, Tolerance};

/// Raise this whenever the reader or the mesher gives another result for the same file.
const MESHER_VERSION: u32 = 1;
/// Past this, the entries that were used longest ago are removed.
const CACHE_BYTES: u64 = 4 << 30;

pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    fn name(content_hash: &str, tolerance: Tolerance) -> String {
        let hash: String = content_hash.chars().filter(char::is_ascii_alphanumeric).collect();
        let (chord, angle) = (tolerance.chord_mm().to_bits(), tolerance.angle_rad().to_bits());
        format!("{hash}-{chord:x}-{angle:x}-{}-{MESHER_VERSION}.mesh", env!("CARGO_PKG_VERSION"))
    }

    /// The name is summed too, so that a renamed entry cannot stand in for another model.
    fn checksum(name: &str, payload: &[u8]) -> [u8; 4] {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(name.as_bytes());
        hasher.update(payload);
        hasher.finalize().to_le_bytes()
    }

    pub fn get(&self, content_hash: &str, tolerance: Tolerance) -> Option<Model> {
        let name = Self::name(content_hash, tolerance);
        let path = self.folder.join(&name);
        let bytes = fs::read(&path).ok()?;
        let (sum, payload) = bytes.split_first_chunk()?;
        let (whole, model) = rayon::join(|| *sum == Self::checksum(&name, payload), || postcard::from_bytes(payload));
        // A failure here only makes the entry look older than it is.
        let _ = fs::File::options().append(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
        model.ok().filter(|_| whole)
    }

    pub fn put(&self, content_hash: &str, model: &Model) -> io::Result<()> {
        let name = Self::name(content_hash, model.tolerance);
        let payload = postcard::to_extend(model, Vec::new()).map_err(io::Error::other)?;
        fs::create_dir_all(&self.folder)?;
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(&Self::checksum(&name, &payload))?;
        file.write_all(&payload)?;
        file.persist(self.folder.join(name))?;
        self.trim()
    }

    fn trim(&self) -> io::Result<()> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.folder)? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "mesh") {
                let metadata = path.metadata()?;
                entries.push((metadata.modified()?, metadata.len(), path));
            }
        }
        entries.sort();
        let mut total = 0;
        for (_, bytes, path) in entries.into_iter().rev() {
            total += bytes;
            if total > CACHE_BYTES {
                fs::remove_file(path)?;
            }
        }
        Ok(())
    }
}

/// Serialises a large array as one run of bytes.
pub(crate) mod raw {
    use bytemuck::Pod;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<T: Pod, S: Serializer>(values: &[T], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytemuck::cast_slice(values))
    }

    pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
        <&[u8]>::deserialize(deserializer).map(bytemuck::pod_collect_to_vec)
    }
}
