//! From one revision, for one audience and in one language, to files of any format.

mod format;
mod names;
mod preview;
mod write;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use hazmark_documents::{self as documents, Design, LabelLayout};
use hazmark_exchange::{glb, html, step};
use hazmark_figure::scene::Tint;
use hazmark_figure::{File, Illustrator, Look, Plate, Publication, signs};
use hazmark_record::{Editor, Id, Published, View, is_language_code, read_file};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use jiff::civil::Date;

use crate::{User, load_model};
pub use format::Format;
pub use names::{audience_named, view_named};
pub use preview::Preview;
pub use write::{Exported, Rendered};

/// The limit for a template or a logo.
const DESIGN_BYTES: u64 = 32 << 20;

/// A format and its options. Each format looks only at its own: see [`Format`].
#[derive(Debug, Clone, PartialEq)]
pub struct Export {
    pub format: Format,
    /// None means all that the audience gets.
    pub view: Option<Id>,
    pub look: Look,
    pub tint: Tint,
    pub labels: LabelLayout,
    pub template: Option<PathBuf>,
    pub logo: Option<PathBuf>,
    /// Occurrence paths and part names.
    pub leave_out: Vec<String>,
    pub pictures_only: bool,
    pub today: Date,
}

/// Loads the revision's model from the project's own files, unless it is given.
pub fn publish(
    published: Published,
    index: Option<Arc<Index>>,
    language: &str,
    user: &User,
    progress: &Progress,
) -> Result<Publication> {
    ensure!(is_language_code(language), "\"{language}\" is not a language code such as en or pt-BR");
    let index = match &published.product_revision().shape {
        Some(shape) if index.is_none() => Some(Index::new(load_model(shape, published.files(), user, progress)?)),
        _ => index,
    };
    let publication = Publication::new(published, index, &user.signs(), language)?;
    let other_tables = user.warning_of_other_tables(publication.published().revision(), language);
    publication.open_decisions().into_iter().chain(other_tables).for_each(|warning| publication.warn(warning));
    Ok(publication)
}

/// The product's own, and the two that the headings and the catalogue's texts are there in.
pub fn export_languages(product: &hazmark_record::Product) -> Vec<String> {
    let built_in = ["en", "de"].map(String::from).into_iter().filter(|code| !product.languages.contains(code));
    product.languages.iter().cloned().chain(built_in).collect()
}

/// The files that no export may replace: the project itself, and the CAD system's exports that it was made from.
pub fn originals(editor: &Editor) -> Vec<PathBuf> {
    let shapes = editor.project().product_revisions().iter().filter_map(|revision| revision.shape.as_ref());
    let project = editor.location().map(|location| location.path.clone());
    shapes.map(|shape| PathBuf::from(&shape.source)).chain(project).collect()
}

impl Export {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            view: None,
            look: Look::default(),
            tint: Tint::Plain,
            labels: LabelLayout::Both,
            template: None,
            logo: None,
            leave_out: Vec::new(),
            pictures_only: false,
            today: jiff::Zoned::now().date(),
        }
    }

    /// Makes every file in memory, so that a failure leaves the last export whole.
    pub fn render(&self, publication: &Publication, progress: &Progress) -> Result<Rendered> {
        let (today, leave_out) = (self.today, self.leave_out.clone());
        ensure!(
            leave_out.is_empty() || self.format.can_leave_out_parts(),
            "only html and glb can leave out parts. {} would show them",
            self.format.key()
        );
        let illustrator = self.illustrator(publication);
        let views = |format| illustrator.views(self.view, format, &self.look, progress);
        let files = match self.format {
            Format::Png => views(signs::Format::Png)?,
            Format::Svg => views(signs::Format::Svg)?,
            Format::Sheet => vec![illustrator.sheet(&self.sheet_plate(&illustrator)?, &self.look)?],
            Format::Pdf => documents::pdf(publication, today, &self.design()?, progress)?,
            Format::Docx => documents::docx(publication, today, progress)?,
            Format::Dita => documents::dita(publication, today, progress)?,
            Format::Xlsx => documents::xlsx(publication, today, progress)?,
            Format::Csv => documents::csv(publication, progress)?,
            Format::Labels => documents::labels(publication, today, self.labels, &self.design()?, progress)?,
            Format::Html => {
                html::export(publication, &html::Options { leave_out, pictures_only: self.pictures_only }, progress)?
            }
            Format::Glb => glb::export(publication, &glb::Options { leave_out }, progress)?,
            Format::Step => step::export(publication, progress)?,
            Format::Plcs => hazmark_exchange::plcs::export(publication, today),
            Format::Psi => {
                let bytes = publication.published().to_psi().context("the copy could not be made")?;
                vec![File { name: publication.file_name("project", "psi"), bytes }]
            }
        };
        let all_views = self.format.is_of_views() && self.view.is_none();
        let complete_set = all_views.then(|| publication.file_name("", self.format.key()));
        Ok(Rendered { format: self.format, files, complete_set, warnings: publication.warnings() })
    }

    fn illustrator(&self, publication: &Publication) -> Illustrator {
        Illustrator::new(publication).tinted(self.tint)
    }

    /// The whole machine with all callouts, unless a view says what to show.
    fn sheet_plate(&self, illustrator: &Illustrator) -> Result<Plate> {
        let chosen = self.view.map(|id| illustrator.saved_views(Some(id))).transpose()?.unwrap_or_default();
        Ok(illustrator.view(chosen.first().copied().unwrap_or(&View::default())))
    }

    fn design(&self) -> Result<Design> {
        let text = |path: &Path| -> Result<String> {
            let text = String::from_utf8(read_file(path, DESIGN_BYTES)?);
            let text = text.ok().with_context(|| format!("{}: a template must be UTF-8 text", path.display()))?;
            Ok(text.trim_start_matches('\u{feff}').to_owned())
        };
        Ok(Design {
            template: self.template.as_deref().map(text).transpose()?,
            logo: self.logo.as_deref().map(|path| read_file(path, DESIGN_BYTES)).transpose()?,
            ..Design::default()
        })
    }
}
