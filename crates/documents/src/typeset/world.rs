//! All that typst can reach: the template, the files that it is given, and the fonts. There is no disk and no network.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use hazmark_figure::text;
use typst::diag::{FileError, FileResult};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World};

use crate::Error;

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
static INTER: LazyLock<Option<Font>> = LazyLock::new(|| Font::new(Bytes::new(text::INTER), 0));

pub(super) struct Sandbox {
    pub template: Source,
    helpers: Source,
    files: BTreeMap<String, Bytes>,
    fonts: Vec<Font>,
    book: LazyHash<FontBook>,
    today: Option<Datetime>,
}

fn source(name: &str, text: &str) -> Result<Source, Error> {
    let path = RootedPath::new(VirtualRoot::Project, VirtualPath::new(name).map_err(Error::encoding)?);
    Ok(Source::new(FileId::new(path), text.into()))
}

/// Inter, the user's own, and those of the computer's fonts that have what these lack.
pub(super) fn fonts(own: &[Vec<u8>], characters: &BTreeSet<char>) -> Result<Vec<Font>, Error> {
    let mut fonts = Vec::from_iter(INTER.clone());
    for (bytes, number) in own.iter().zip(1..) {
        let mut faces = Font::iter(Bytes::new(bytes.clone())).peekable();
        faces.peek().ok_or(Error::Font(number))?;
        fonts.extend(faces);
    }
    for character in characters.iter().filter(|character| !character.is_control()) {
        if !fonts.iter().any(|font| font.info().coverage.contains(u32::from(*character))) {
            let found = text::fallbacks(character.encode_utf8(&mut [0; 4]));
            let new: Vec<_> = found.into_iter().filter_map(|one| Font::new(Bytes::new(one.bytes), one.index)).collect();
            let is_new = |font: &Font| font.info().coverage.contains(u32::from(*character));
            fonts.extend(new.into_iter().filter(is_new));
        }
    }
    Ok(fonts)
}

impl Sandbox {
    pub fn new(
        template: &str,
        files: BTreeMap<String, Bytes>,
        fonts: Vec<Font>,
        today: jiff::civil::Date,
    ) -> Result<Self, Error> {
        Ok(Self {
            template: source("template.typ", template.trim_start_matches('\u{feff}'))?,
            helpers: source("hazmark.typ", super::HELPERS)?,
            files,
            book: LazyHash::new(FontBook::from_fonts(&fonts)),
            fonts,
            today: Datetime::from_ymd(today.year().into(), today.month().unsigned_abs(), today.day().unsigned_abs()),
        })
    }
}

fn refusal(id: FileId) -> FileError {
    let message = match id.get().root() {
        VirtualRoot::Package(package) => format!("a template cannot use packages such as {package}"),
        VirtualRoot::Project => {
            format!("a template reads only what it is given, and not {}", id.get().vpath().get_without_slash())
        }
    };
    FileError::Other(Some(message.into()))
}

impl World for Sandbox {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        self.template.id()
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        [&self.template, &self.helpers].into_iter().find(|source| source.id() == id).cloned().ok_or_else(|| refusal(id))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let given =
            self.files.get(id.get().vpath().get_without_slash()).filter(|_| *id.get().root() == VirtualRoot::Project);
        given.cloned().ok_or_else(|| refusal(id))
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _offset: Option<Duration>) -> Option<Datetime> {
        self.today
    }
}
