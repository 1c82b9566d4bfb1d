//! Saved views as PNG files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use hazmark_figure::picture::{self, Options, ViewSource};
use hazmark_figure::scene::Tint;
use hazmark_figure::{RgbaImage, Signs};
use hazmark_record::{
    AnyItem, Audience, Classification, Id, PsiRevision, Published, Stored, View, is_language_code, write_atomically,
};
use hazmark_spatial::Index;
use hazmark_step::{Progress, Severity};

use crate::mark::ASPECT;

const OPEN_DECISIONS: [u8; 4] = [255, 214, 102, 255];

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

    fn options(&self, view: &View) -> Options {
        let aspect = view.camera.map_or(ASPECT, |camera| camera.aspect);
        let height_px = self.height_px.unwrap_or((f64::from(self.width_px) / aspect).round() as u32);
        Options { transparent: self.transparent, ..Options::new(self.width_px, height_px) }
    }

    /// A file is named for its view's number, such as `view-03-en.png`, so that a manual's link to it outlasts a new
    /// name, a new order and a new revision.
    pub fn render(
        &self,
        published: &Published,
        index: &Arc<Index>,
        signs: &Signs,
        progress: &Progress,
    ) -> Result<Rendered> {
        let (revision, language) = (published.revision(), self.language.as_str());
        ensure!(is_language_code(language), "\"{language}\" is not a language code such as en or pt-BR");
        let mut views = revision.views_in_order();
        views.retain(|view| self.view.is_none_or(|id| id == view.id));
        ensure!(!views.is_empty() || self.view.is_none(), "that view is not for this audience");
        ensure!(!views.is_empty(), "the project has no view for this audience. Mark a hazard or save a view first");

        let lost = index.model().problems.iter().filter(|problem| problem.severity == Severity::Lost);
        let mut warnings: Vec<_> = lost.map(|problem| format!("missing from the model: {problem}")).collect();
        let shown = revision.callouts.iter().filter(|callout| views.iter().any(|view| view.shows(callout.hazard)));
        for callout in shown.filter(|callout| !callout.text.is_empty() && !callout.text.has(language)) {
            warnings.push(format!(
                "{} has no text in \"{language}\", and shows \"{}\"",
                callout.label(),
                callout.text.show(language)
            ));
        }
        let internal = if published.classification() == Classification::Internal { "-internal" } else { "" };
        let ending = format!("-{language}{internal}.png");
        let mut source = ViewSource::new(index, published, signs, language, self.tint)?;
        let mut pictures = Vec::new();
        progress.add_work(views.len());
        for view in views {
            ensure!(!progress.is_cancelled(), "the export was cancelled");
            let title = view.head().title(language);
            let mut drawn = source.render(view, self.options(view)).with_context(|| title.clone())?;
            flag_open_decisions(&mut drawn.image, revision, language);
            warnings.extend(drawn.warnings.iter().map(|warning| format!("{title}: {warning}")));
            pictures.push((format!("view-{:02}{ending}", view.number), picture::png(&drawn.image)?));
            progress.advance(1);
        }
        Ok(Rendered { pictures, complete_set: self.view.is_none().then_some(ending), warnings })
    }
}

/// A picture is passed on without the warnings of its export, so it says itself that it may be out of date.
fn flag_open_decisions(picture: &mut RgbaImage, revision: &PsiRevision, language: &str) {
    let zones = revision.zones.iter().filter(|zone| zone.awaits_decision()).map(AnyItem::head);
    let open: Vec<_> = zones.chain(revision.rechecks().map(|(item, _)| item.head())).map(|head| head.label()).collect();
    if open.is_empty() {
        return;
    }
    let words = if language == "de" {
        "Nach einer Konstruktionsänderung nicht bestätigt"
    } else {
        "Not confirmed since a design change"
    };
    let line = format!("{words} ({}): {}", open.len(), open.join(", "));
    let font_px = f64::from(picture.width()) / 64.0;
    picture.rows_mut().take((font_px * 2.0) as usize).flatten().for_each(|pixel| pixel.0 = OPEN_DECISIONS);
    hazmark_figure::text::label(picture, &line, glam::dvec2(font_px, font_px * 1.36), font_px);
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
