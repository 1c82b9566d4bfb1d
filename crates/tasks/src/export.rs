//! Saved views as PNG files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use hazmark_figure::scene::Tint;
use hazmark_figure::signs::Format;
use hazmark_figure::{Illustrator, Look, Publication, Signs, Size};
use hazmark_record::{
    Audience, Classification, Id, PsiRevision, Published, Stored, View, is_language_code, write_atomically,
};
use hazmark_spatial::Index;
use hazmark_step::Progress;

#[derive(Debug, Clone)]
pub struct Export {
    /// None means all that the audience gets.
    pub view: Option<Id>,
    pub language: String,
    pub width_px: u32,
    /// None keeps each view's own proportions.
    pub height_px: Option<u32>,
    pub transparent: bool,
    pub tint: Tint,
}

/// Every picture is drawn before any is written, so that a failure leaves the last export whole.
pub struct Rendered {
    /// File names and PNG bytes, in the order of the views.
    pictures: Vec<(String, Vec<u8>)>,
    /// How the names end, if these are all of the audience's views.
    complete_set: Option<String>,
    warnings: Vec<String>,
}

pub struct Exported {
    pub files: Vec<PathBuf>,
    /// What the pictures fail to show.
    pub warnings: Vec<String>,
}

/// By label, or by name in any language.
fn named<'a, T: Stored>(revision: &'a PsiRevision, what: &str, name: &str) -> Result<&'a T> {
    let all = || revision.table::<T>().iter();
    let is_name = |wording: &str| wording.to_lowercase() == name.to_lowercase();
    let labelled = all().find(|item| is_name(&item.head().label()));
    let found = labelled
        .map_or_else(|| all().filter(|item| item.head().name.wordings().any(is_name)).collect(), |item| vec![item]);
    let titles = |items: Vec<&T>| items.iter().map(|item| item.head().title("en")).collect::<Vec<_>>().join("; ");
    match found[..] {
        [one] => Ok(one),
        [] if all().len() == 0 => bail!("there is no {what} \"{name}\""),
        [] => bail!("there is no {what} \"{name}\". There are: {}", titles(all().collect())),
        _ => bail!("more than one {what} is called \"{name}\". Give its label: {}", titles(found)),
    }
}

pub fn view_named<'a>(revision: &'a PsiRevision, name: &str) -> Result<&'a View> {
    named(revision, "view", name)
}

/// `external`, `internal`, or one that the project defines.
pub fn audience_named(revision: &PsiRevision, name: &str) -> Result<Audience> {
    match Classification::ALL.iter().find(|class| class.label("en").eq_ignore_ascii_case(name)) {
        Some(class) => Ok(Audience::everyone(*class)),
        None => named(revision, "audience", name)
            .cloned()
            .context("the audience must be external, internal or one of the project's"),
    }
}

impl Export {
    /// Every view, wide enough for a page at 300 dots an inch.
    pub fn new(language: &str) -> Self {
        Self {
            view: None,
            language: language.into(),
            width_px: 2400,
            height_px: None,
            transparent: false,
            tint: Tint::Plain,
        }
    }

    pub fn render(
        &self,
        published: &Published,
        index: &Arc<Index>,
        signs: &Signs,
        progress: &Progress,
    ) -> Result<Rendered> {
        let language = self.language.as_str();
        ensure!(is_language_code(language), "\"{language}\" is not a language code such as en or pt-BR");
        let publication = Publication::new(published.clone(), Some(index.clone()), signs, language)?;
        let size = Size::Pixels { width: self.width_px, height: self.height_px };
        let look = Look { size, transparent: self.transparent, ..Look::default() };
        let files = Illustrator::new(&publication).tinted(self.tint).views(self.view, Format::Png, &look, progress)?;
        Ok(Rendered {
            pictures: files.into_iter().map(|file| (file.name, file.bytes)).collect(),
            complete_set: self.view.is_none().then(|| publication.file_name("", "png")),
            warnings: publication.warnings(),
        })
    }
}

impl Rendered {
    /// `out` is a folder, or for a single picture may be a file that ends in `.png`.
    pub fn write(mut self, out: &Path) -> Result<Exported> {
        let is_file = !out.is_dir() && out.extension().is_some_and(|end| end.eq_ignore_ascii_case("png"));
        let count = self.pictures.len();
        ensure!(
            !is_file || count == 1,
            "there are {count} views, so {} must be a folder, or one view must be named",
            out.display()
        );
        let folder = if is_file { out.parent().unwrap_or(Path::new("")) } else { out };
        fs::create_dir_all(folder).with_context(|| format!("{} cannot be made a folder", folder.display()))?;
        let mut files = Vec::new();
        for (name, png) in &self.pictures {
            let path = if is_file { out.to_owned() } else { folder.join(name) };
            write_atomically(&path, png)?;
            files.push(path);
        }
        if let Some(ending) = self.complete_set.filter(|_| !is_file) {
            let names = fs::read_dir(folder)?.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
            let mut stale: Vec<_> = names.filter(|name| name.starts_with("view-") && name.ends_with(&ending)).collect();
            stale.retain(|name| self.pictures.iter().all(|picture| picture.0 != *name));
            stale.sort();
            self.warnings.extend(
                stale.iter().map(|name| format!("{name} is left from an earlier export, and is not part of this one")),
            );
        }
        Ok(Exported { files, warnings: self.warnings })
    }
}
