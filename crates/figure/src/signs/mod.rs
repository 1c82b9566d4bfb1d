//! Safety signs by code: their names, and their artwork from the project, an installed pack or our own drawings.

mod artwork;
mod catalogue;
mod pack;
mod vet;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use hazmark_record::{Files, PsiRevision};
use image::RgbaImage;
use include_dir::{Dir, include_dir};

use crate::Error;
pub use artwork::{Artwork, Format, MOST_FILE_BYTES, MOST_MEGAPIXELS, Source};
pub use catalogue::{Kind, all, code_in, search, suggested_width_mm};
pub use pack::{Installed, install};

static DRAWINGS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../../symbols");

/// Where artwork comes from. The default has only our own drawings.
#[derive(Debug, Clone, Default)]
pub struct Signs {
    pack_folder: Option<PathBuf>,
    project: BTreeMap<String, Arc<[u8]>>,
}

impl Signs {
    /// Also uses what [`install`] has put in the folder, which need not exist.
    pub fn with_pack_folder(folder: impl Into<PathBuf>) -> Self {
        Self { pack_folder: Some(folder.into()), ..Self::default() }
    }

    /// An SVG or PNG that travels in the project. It goes before all other artwork.
    pub fn add_project_artwork(&mut self, code: &str, bytes: impl Into<Arc<[u8]>>) {
        self.project.insert(code.into(), bytes.into());
    }

    /// Takes the artwork that travels in a project, in place of any that was added before.
    pub fn for_project(&self, record: &PsiRevision, files: &Files) -> Result<Self, Error> {
        let mut signs = Self { pack_folder: self.pack_folder.clone(), ..Self::default() };
        for (code, file) in &record.artwork {
            let missing =
                || Error::Artwork { code: code.clone(), cause: "its file is missing from the project".into() };
            signs.add_project_artwork(code, files.get(file).ok_or_else(missing)?);
        }
        Ok(signs)
    }

    /// Fails only where an installed file cannot be read.
    pub fn artwork(&self, code: &str) -> Result<Artwork, Error> {
        let made = |bytes, source| Ok(Artwork { code: code.into(), bytes, source });
        if let Some(bytes) = self.project.get(code) {
            return made(bytes.clone(), Source::Project);
        }
        // Only a well-formed code may become a file name.
        if code_in(code).as_deref() == Some(code) {
            if let Some(bytes) =
                self.pack_folder.as_deref().map(|folder| pack::read(folder, code)).transpose()?.flatten()
            {
                return made(bytes.into(), Source::Pack);
            }
            if let Some(file) = DRAWINGS.get_file(format!("{code}.svg")) {
                return made(file.contents().into(), Source::Ours);
            }
        }
        made(artwork::frame_and_code(code).into_bytes().into(), Source::Frame)
    }

    /// The sign in the middle of a transparent square. Alpha is not premultiplied.
    pub fn render(&self, code: &str, side_px: u32) -> Result<RgbaImage, Error> {
        self.artwork(code)?.render(side_px)
    }
}
