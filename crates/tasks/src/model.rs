//! Takes a model into a project, and loads it from there again.

use std::collections::BTreeMap;
use std::mem::take;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};
use hazmark_exchange::step::{StoredFolder, read_zones};
use hazmark_record::spatial::Up;
use hazmark_record::{Edit, FileId, Files, Shape};
use hazmark_step::cache::Cache;
use hazmark_step::{Cause, DiskFolder, Folder, Model, NoFolder, Progress, Tolerance};

use crate::User;

/// A model that has been read, with the very bytes that it was read from.
///
/// Those of a STEP export of Hazmark's are kept without its zones, so that their solids do not pass for parts, and no
/// internal zone travels on inside the model.
pub struct Import {
    pub shape: Shape,
    pub files: Files,
    pub model: Arc<Model>,
    /// They put the zones that such an export held, with their hazards.
    pub zones: Vec<Edit>,
}

/// Notes each file that the assembly asks for, with its content if it was found.
struct Watched<'a> {
    folder: &'a dyn Folder,
    asked: Mutex<BTreeMap<String, Option<Vec<u8>>>>,
}

impl Folder for Watched<'_> {
    fn read(&self, name: &str) -> Result<Vec<u8>, Cause> {
        let read = self.folder.read(name);
        self.asked.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into(), read.as_ref().ok().cloned());
        read
    }
}

/// The cache key of a model that asks for other files. It differs from the main file's hash even if none was found,
/// so that a model with parts missing never stands in for the whole one.
fn split_key(shape: &Shape) -> String {
    FileId::of(format!("{:?}", (&shape.file, &shape.name, &shape.linked)).as_bytes(), "").sha256().into()
}

/// Loads through the cache. The linked files that are read are added to `shape` and `files`.
fn load(
    shape: &mut Shape,
    files: &mut Files,
    folder: &dyn Folder,
    user: &User,
    progress: &Progress,
) -> Result<Model, hazmark_step::Error> {
    let (cache, tolerance) = (Cache::new(&user.cache_folder), Tolerance::default());
    if let Some(model) = cache.get(shape.file.sha256(), tolerance) {
        return Ok(model);
    }
    let watched = Watched { folder, asked: Mutex::default() };
    let model =
        hazmark_step::load(&shape.name, files.get(&shape.file).unwrap_or_default(), &watched, tolerance, progress)?;
    let asked = watched.asked.into_inner().unwrap_or_else(PoisonError::into_inner);
    let stands_alone = asked.is_empty();
    for (name, bytes) in asked {
        shape.linked.extend(bytes.map(|bytes| (name.clone(), files.add(bytes, &name))));
    }
    // A cache that cannot be written only costs time.
    let _ = cache.put(&if stands_alone { shape.file.sha256().into() } else { split_key(shape) }, &model);
    Ok(model)
}

impl Import {
    /// Reads and meshes a model with the files that it links to, and guesses which way is up.
    pub fn read(path: &Path, user: &User, progress: &Progress) -> Result<Self> {
        let located = |cause| hazmark_step::Error { file: path.display().to_string(), cause };
        let bytes = hazmark_step::read_file(path).map_err(located)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut import =
            Self::of(&name, &path.display().to_string(), bytes, &DiskFolder::beside(path), user, progress)?;
        import.shape.source = std::path::absolute(path)?.to_string_lossy().into_owned();
        Ok(import)
    }

    /// For a model that is not on disk.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, user: &User, progress: &Progress) -> Result<Self> {
        Self::of(name, name, bytes, &NoFolder, user, progress)
    }

    /// Errors name the file by its `place`.
    fn of(
        name: &str,
        place: &str,
        bytes: Vec<u8>,
        folder: &dyn Folder,
        user: &User,
        progress: &Progress,
    ) -> Result<Self> {
        let mut marked = read_zones(&bytes, folder).with_context(|| place.to_owned())?;
        let own = marked.as_mut().map(|marked| (take(&mut marked.model), take(&mut marked.edits)));
        let (bytes, zones) = own.unwrap_or((bytes, Vec::new()));
        let folder = marked.as_ref().map_or(folder, |marked| marked);
        let mut files = Files::default();
        let file = files.add(bytes, name);
        let mut shape = Shape { file, name: name.into(), source: String::new(), linked: BTreeMap::new(), up: Up::Z };
        let model = load(&mut shape, &mut files, folder, user, progress)
            .map_err(|error| hazmark_step::Error { file: place.into(), ..error })?;
        shape.up = hazmark_spatial::camera::guess_up(&model);
        Ok(Self { shape, files, model: Arc::new(model), zones })
    }

    /// The file's name without its extensions.
    pub fn title(&self) -> &str {
        let mut title = self.shape.name.as_str();
        while let Some((stem, end)) = title.rsplit_once('.')
            && ["gz", "zip", "step", "stp", "stpz", "p21"].contains(&end.to_ascii_lowercase().as_str())
        {
            title = stem;
        }
        title
    }
}

/// Loads a shape from the project's own files.
pub fn load_model(shape: &Shape, files: &Files, user: &User, progress: &Progress) -> Result<Arc<Model>> {
    files.get(&shape.file).with_context(|| format!("{} is not among the project's files", shape.name))?;
    let cached = Cache::new(&user.cache_folder).get(&split_key(shape), Tolerance::default());
    let read = || load(&mut shape.clone(), &mut files.clone(), &StoredFolder { shape, files }, user, progress);
    Ok(Arc::new(cached.map_or_else(read, Ok)?))
}
