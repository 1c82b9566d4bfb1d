//! PDF through typst. Users' text reaches a template only as JSON, and so is never read as markup or code.

mod proof;
mod world;

use std::collections::BTreeMap;

use hazmark_figure::signs::{self, Artwork};
use hazmark_figure::{Publication, RgbaImage};
use hazmark_step::Progress;
use jiff::civil::Date;
use serde::Serialize;
use serde_json::Value;
use typst::WorldExt;
use typst::diag::SourceDiagnostic;
use typst::foundations::Bytes;
use typst::syntax::DiagSpan;
use typst::utils::Scalar;
use typst_layout::PagedDocument;

use crate::Error;
use crate::outline::Bitmap;
use crate::wording::printable;
use world::Sandbox;

pub(crate) const MOST_PREVIEW_PX: u32 = 4096;
/// Every template can import this as `hazmark.typ`.
const HELPERS: &str = include_str!("../../../../assets/templates/hazmark.typ");

/// A company's own look for a PDF. The default is Hazmark's.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Design {
    /// Typst source, in place of [`crate::REPORT_TEMPLATE`] or [`crate::LABELS_TEMPLATE`].
    pub template: Option<String>,
    /// A PNG, JPEG or SVG file.
    pub logo: Option<Vec<u8>>,
    /// Font files that the template names.
    pub fonts: Vec<Vec<u8>>,
}

/// What is to be set.
pub(crate) struct Manuscript<'a, D> {
    pub default_template: &'static str,
    pub data: &'a D,
    pub bitmaps: BTreeMap<String, Bitmap>,
    pub today: Date,
}

pub(crate) struct Pages {
    sandbox: Sandbox,
    document: PagedDocument,
}

impl Pages {
    /// Typst cannot be interrupted, so a cancellation takes effect when it has finished.
    pub fn set(
        publication: &Publication,
        manuscript: Manuscript<impl Serialize>,
        design: &Design,
        progress: &Progress,
    ) -> Result<Self, Error> {
        Error::if_cancelled(progress)?;
        let image = |bitmap: Bitmap| bitmap.svg.map_or_else(|| Bytes::new(bitmap.png), Bytes::new);
        let mut files: BTreeMap<_, _> =
            manuscript.bitmaps.into_iter().map(|(name, bitmap)| (name, image(bitmap))).collect();
        let mut data = serde_json::to_value(manuscript.data).map_err(Error::encoding)?;
        make_printable(&mut data);
        data["logo"] = design.logo.as_ref().map(|_| "logo").into();
        if let Some(bytes) = &design.logo {
            files.insert("logo".into(), image(logo(bytes)?));
        }
        let (data, template) = (data.to_string(), design.template.as_deref().unwrap_or(manuscript.default_template));
        let fonts = world::fonts(&design.fonts, &data.chars().chain(template.chars()).collect())?;
        files.insert("data.json".into(), Bytes::from_string(data));

        let sandbox = Sandbox::new(template, files, fonts, manuscript.today)?;
        let compiled = typst::compile::<PagedDocument>(&sandbox);
        // Typst would otherwise keep every page and picture for as long as the window is open.
        typst::comemo::evict(0);
        let document = compiled.output.map_err(|errors| template_error(&sandbox, &errors))?;
        for warning in &compiled.warnings {
            let line = line_of(&sandbox, warning).map(|line| format!(", line {line}")).unwrap_or_default();
            publication.warn(format!("the template{line}: {}", warning.message));
        }
        proof::warn_of_lost_text(&document, publication);
        Error::if_cancelled(progress)?;
        Ok(Self { sandbox, document })
    }

    pub fn pdf(&self) -> Result<Vec<u8>, Error> {
        let pdf = typst_pdf::pdf(&self.document, &typst_pdf::PdfOptions::default());
        typst::comemo::evict(0);
        pdf.map_err(|errors| template_error(&self.sandbox, &errors))
    }

    /// Opaque pictures of the first pages. A page more than twice as high as wide is drawn narrower.
    pub fn preview(&self, page_count: usize, width_px: u32) -> Result<Vec<RgbaImage>, Error> {
        if !(1..=MOST_PREVIEW_PX).contains(&width_px) {
            return Err(Error::PreviewSize(width_px));
        }
        let draw = |page: &typst_layout::Page| {
            let width_pt = page.frame.width().max(page.frame.height() / 2.0).to_pt();
            let options = typst_render::RenderOptions {
                pixel_per_pt: Scalar::new(f64::from(width_px) / width_pt),
                render_bleed: false,
            };
            let pixels = typst_render::render(page, &options);
            RgbaImage::from_raw(pixels.width(), pixels.height(), pixels.take()).ok_or(Error::PreviewSize(width_px))
        };
        let pictures = self.document.pages().iter().take(page_count).map(draw).collect();
        typst::comemo::evict(0);
        pictures
    }
}

/// Typst has no tab stops.
fn make_printable(value: &mut Value) {
    match value {
        Value::String(text) => *text = printable(text).replace('\t', "    "),
        Value::Array(values) => values.iter_mut().for_each(make_printable),
        Value::Object(fields) => fields.values_mut().for_each(make_printable),
        _ => {}
    }
}

/// A photo is encoded anew, since a PDF would carry its file whole, with the author and place in it.
fn logo(bytes: &[u8]) -> Result<Bitmap, Error> {
    if image::guess_format(bytes).is_ok() {
        let picture = hazmark_figure::picture::decode(bytes, signs::MOST_MEGAPIXELS).map_err(Error::Logo)?;
        return Bitmap::new(picture.into_rgba8());
    }
    let artwork = Artwork { code: "the logo".into(), bytes: bytes.into(), source: signs::Source::Project };
    match artwork.render(1) {
        Err(hazmark_figure::Error::Artwork { cause, .. }) => Err(Error::Logo(cause)),
        _ => Ok(Bitmap { png: Vec::new(), svg: Some(artwork.bytes) }),
    }
}

/// The template's own line, even where the fault shows in a helper that it calls.
fn line_of(sandbox: &Sandbox, diagnostic: &SourceDiagnostic) -> Option<usize> {
    let mut spans = [diagnostic.span].into_iter().chain(diagnostic.trace.iter().map(|call| DiagSpan::from(call.span)));
    let span = spans.find(|span| span.id() == Some(sandbox.template.id()))?;
    Some(sandbox.template.lines().byte_to_line(sandbox.range(span)?.start)? + 1)
}

fn template_error(sandbox: &Sandbox, errors: &[SourceDiagnostic]) -> Error {
    let words = errors
        .first()
        .into_iter()
        .flat_map(|error| [error.message.as_str()].into_iter().chain(error.hints.iter().map(|hint| hint.v.as_str())));
    let line = errors.first().and_then(|error| line_of(sandbox, error));
    Error::Template { line, message: crate::wording::join(words, "; ") }
}
