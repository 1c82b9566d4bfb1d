//! What an export will look like, before it is written.

use anyhow::{Context, Result};
use hazmark_documents as documents;
use hazmark_figure::{Look, Publication, RgbaImage, Size, Style, say};
use hazmark_record::spatial::{Member, Staging, Target, Visibility};
use hazmark_record::{Kind, View};
use hazmark_step::Progress;

use super::{Export, Format};

const WIDTH_PX: u32 = 900;
const MOST_PAGES: usize = 12;
const MOST_ROWS: usize = 100;

pub enum Preview {
    /// The first pictures or pages.
    Pages(Vec<RgbaImage>),
    /// The first rows of the first table, with its header.
    Rows(Vec<Vec<String>>),
}

impl Export {
    /// Word and DITA are shown as the PDF sets the same content, and a 3D format as a picture of what it holds.
    pub fn preview(&self, publication: &Publication, progress: &Progress) -> Result<Preview> {
        let (today, illustrator) = (self.today, self.illustrator(publication));
        let pages = match self.format {
            Format::Png | Format::Svg => {
                let look = self.small_look();
                let plates = illustrator.saved_views(self.view)?.into_iter().take(MOST_PAGES);
                let plates = plates.take_while(|_| !progress.is_cancelled()).map(|view| illustrator.view(view));
                plates.map(|plate| Ok(illustrator.picture(&plate, &look)?.image)).collect::<Result<_>>()?
            }
            Format::Sheet => vec![illustrator.sheet_picture(&self.sheet_plate(&illustrator)?, &self.look, WIDTH_PX)?],
            Format::Pdf => documents::pdf_preview(publication, today, &self.design()?, MOST_PAGES, WIDTH_PX, progress)?,
            Format::Docx | Format::Dita => {
                documents::pdf_preview(publication, today, &Default::default(), MOST_PAGES, WIDTH_PX, progress)?
            }
            Format::Labels => {
                let design = self.design()?;
                documents::labels_preview(publication, today, self.labels, &design, MOST_PAGES, WIDTH_PX, progress)?
            }
            Format::Xlsx | Format::Csv => return rows(publication, progress),
            Format::Plcs => return Ok(plcs_items(publication)),
            Format::Html | Format::Psi if publication.index().is_none() => return rows(publication, progress),
            Format::Html | Format::Glb | Format::Step | Format::Psi => {
                let hidden = |path: &String| (Member { path: path.clone(), target: Target::Part }, Visibility::Hidden);
                let staging = Staging { visibility: self.leave_out.iter().map(hidden).collect(), ..Staging::default() };
                let plate = illustrator.view(&View { staging, ..View::default() });
                vec![illustrator.picture(&plate, &Look { imprint: true, ..Look::embedded(WIDTH_PX) })?.image]
            }
        };
        Ok(Preview::Pages(pages))
    }

    /// One view at its full size, as the clipboard takes it: the chosen one, or else the first.
    pub fn picture(&self, publication: &Publication) -> Result<RgbaImage> {
        let illustrator = self.illustrator(publication);
        let view = illustrator.saved_views(self.view)?.into_iter().next().context("there is no view")?;
        Ok(illustrator.picture(&illustrator.view(view), &self.look)?.image)
    }

    fn small_look(&self) -> Look {
        let ratio = match self.look.size {
            Size::Pixels { width, height } => height.map(|height| f64::from(height) / f64::from(width)),
            Size::Millimetres { width, height } => height.map(|height| height / width),
        };
        let width = (f64::from(WIDTH_PX) / ratio.unwrap_or(1.0).max(1.0)).max(1.0);
        let size = Size::Pixels { width: width as u32, height: ratio.map(|ratio| (width * ratio).ceil() as u32) };
        let shaded_svg = self.format == Format::Svg && self.look.style == Style::Shaded;
        Look { size, style: if shaded_svg { Style::LineArt } else { self.look.style }, ..self.look }
    }
}

fn rows(publication: &Publication, progress: &Progress) -> Result<Preview> {
    let files = documents::csv(publication, progress)?;
    let bytes = files.first().map_or(&[][..], |file| &file.bytes);
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(bytes);
    let rows = reader.into_records().take(MOST_ROWS).map(|row| Ok(row?.iter().map(String::from).collect()));
    Ok(Preview::Rows(rows.collect::<Result<_>>()?))
}

fn plcs_items(publication: &Publication) -> Preview {
    let revision = publication.published().revision();
    let items = [Kind::Analysis, Kind::Hazard, Kind::FailureMode].into_iter().flat_map(|kind| revision.items_of(kind));
    let row = |head: hazmark_record::Head| {
        vec![head.label(), head.kind.label(publication.language()).into(), publication.name(head).into()]
    };
    let header = vec![say!(publication, "No."), say!(publication, "Kind"), say!(publication, "Name")];
    Preview::Rows([header].into_iter().chain(items.map(|item| row(item.head()))).take(MOST_ROWS).collect())
}
