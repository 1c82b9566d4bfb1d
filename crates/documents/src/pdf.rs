//! The risk assessment or the safety chapter as PDF.

use hazmark_figure::{File, Publication, RgbaImage};
use hazmark_step::Progress;
use jiff::civil::Date;

use crate::outline::Outline;
use crate::typeset::{Manuscript, Pages};
use crate::{Design, Error};

/// The typst source that sets both documents, for users to start their own from.
pub const REPORT_TEMPLATE: &str = include_str!("../../../assets/templates/report.typ");

/// The risk assessment for an internal audience, and the manual's safety chapter for an external one.
pub fn pdf(publication: &Publication, today: Date, design: &Design, progress: &Progress) -> Result<Vec<File>, Error> {
    let outline = Outline::new(publication, today, usize::MAX, progress)?;
    let name = publication.file_name(outline.stem, "pdf");
    Ok(vec![File { name, bytes: set(publication, outline, design, progress)?.pdf()? }])
}

/// The first pages of [`pdf`], as opaque pictures.
pub fn pdf_preview(
    publication: &Publication,
    today: Date,
    design: &Design,
    page_count: usize,
    width_px: u32,
    progress: &Progress,
) -> Result<Vec<RgbaImage>, Error> {
    // Each hazard starts a page, so no more of them can be on these pages.
    let outline = Outline::new(publication, today, page_count, progress)?;
    set(publication, outline, design, progress)?.preview(page_count, width_px)
}

fn set(publication: &Publication, mut outline: Outline, design: &Design, progress: &Progress) -> Result<Pages, Error> {
    let (bitmaps, today) = (std::mem::take(&mut outline.bitmaps), outline.front.today);
    Pages::set(
        publication,
        Manuscript { default_template: REPORT_TEMPLATE, data: &outline, bitmaps, today },
        design,
        progress,
    )
}
