//! Who is at the keyboard, and where their things are kept.

use std::env;
use std::path::PathBuf;

use hazmark_figure::Signs;
use hazmark_record::{Author, FileError, Id, Library};

#[derive(Debug, Clone)]
pub struct User {
    /// As it goes into the audit trail.
    pub name: String,
    /// Holds sign packs, crash journals and settings.
    pub data_folder: PathBuf,
    /// Holds meshed models, which can be made again.
    pub cache_folder: PathBuf,
    pub library_file: PathBuf,
}

impl User {
    /// From the system, unless `HAZMARK_AUTHOR`, `HAZMARK_HOME` or `HAZMARK_LIBRARY` is set.
    pub fn current() -> Self {
        let path = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let ours = |folder: Option<PathBuf>| folder.unwrap_or_else(env::temp_dir).join("hazmark");
        let home = path("HAZMARK_HOME");
        let data_folder = home.clone().unwrap_or_else(|| ours(dirs::data_local_dir()));
        let given = |name: &String| !name.trim().is_empty();
        let name = env::var("HAZMARK_AUTHOR").ok().filter(given);
        let name = name
            .or_else(|| whoami::fallible::realname().ok().filter(given))
            .or_else(|| whoami::fallible::username().ok());
        Self {
            name: name.unwrap_or_else(|| "Unknown".into()),
            cache_folder: home.unwrap_or_else(|| ours(dirs::cache_dir())).join("meshes"),
            library_file: path("HAZMARK_LIBRARY").unwrap_or_else(|| data_folder.join("library.json")),
            data_folder,
        }
    }

    pub fn engineer(&self) -> Author {
        Author::engineer(&self.name)
    }

    pub fn library(&self) -> Result<Library, FileError> {
        Library::open_or_new(&self.library_file)
    }

    pub fn sign_folder(&self) -> PathBuf {
        self.data_folder.join("signs")
    }

    /// Our drawings, and the packs that the user has installed.
    pub fn signs(&self) -> Signs {
        Signs::with_pack_folder(self.sign_folder())
    }

    /// For `Orphan::list`.
    pub fn journals_folder(&self) -> PathBuf {
        self.data_folder.join("journals")
    }

    /// For `Editor::start_journal`.
    pub fn fresh_journal_folder(&self) -> PathBuf {
        self.journals_folder().join(Id::fresh().to_string())
    }
}
