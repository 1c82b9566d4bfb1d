//! The pictures of a [`Publication`]. A [`Plate`] says what to show and a [`Look`] how.

mod look;
mod maps;
mod page;
mod plate;
mod sheet;
mod title_block;
mod typeset;

use std::sync::{Mutex, PoisonError};

use glam::DVec2;
use hazmark_record::spatial::{Camera, Staging, Up};
use hazmark_record::{Id, PsiRevision, View};
use hazmark_spatial::camera;
use hazmark_step::Progress;
use image::{Pixel, imageops};

use crate::canvas::svg::Document;
use crate::canvas::{self, Group, Shape};
use crate::layout::Rect;
use crate::picture::{self, Picture};
use crate::scene::{Marks, Tint, VolumeCache};
use crate::signs::Format;
use crate::{Error, File, Layout, Publication, Scene, style, text};
pub use look::{Look, Size, Style};
use plate::Framing;
pub use plate::{Entry, Plate};

/// Width over height, as pictures in a manual usually have it.
pub const ASPECT: f64 = 1.5;

/// Threads can share one. What a picture fails to show goes to the publication's warnings.
pub struct Illustrator {
    publication: Publication,
    tint: Tint,
    least_font_px: f64,
    volumes: Mutex<VolumeCache>,
}

impl Illustrator {
    pub fn new(publication: &Publication) -> Self {
        Self { publication: publication.clone(), tint: Tint::Plain, least_font_px: 0.0, volumes: Mutex::default() }
    }

    /// Colours zones by risk. An external audience gets no ratings, and so keeps the plain tint.
    #[must_use]
    pub fn tinted(self, tint: Tint) -> Self {
        Self { tint: if self.publication.is_internal() { tint } else { Tint::Plain }, ..self }
    }

    /// Callouts otherwise shrink with the picture, and in a low one cannot be read in print.
    #[must_use]
    pub fn lettered(self, least_font_px: f64) -> Self {
        Self { least_font_px, ..self }
    }

    pub fn picture(&self, plate: &Plate, look: &Look) -> Result<Picture, Error> {
        let (page, signs) = (self.page(plate, look)?, self.publication.signs());
        let mut scene = self.scene(&page.marks, &plate.staging)?;
        scene.pale = look.style == Style::Greyscale;
        let size_px = page.machine.size_px();
        let camera = self.camera(&scene, plate.framing, size_px.x / size_px.y);
        let render = if look.style == Style::LineArt { picture::render_lines } else { picture::render };
        let mut picture = render(&scene, &camera, &plate.dragged, signs, page.machine)?;
        if !page.shapes.is_empty() {
            let mut whole = picture::paper(picture::Options { height_px: page.height_px, ..page.machine })?;
            canvas::paint(&mut whole, &page.shapes, signs)?;
            picture::unmultiply(&mut whole);
            imageops::replace(&mut whole, &picture.image, 0, page.top_px.into());
            picture.image = whole;
            picture.layout.shift(DVec2::Y * f64::from(page.top_px));
        }
        if let Some((shapes, rows)) = &page.foot {
            let mut foot = picture::blank(page.machine.width_px, *rows)?;
            canvas::paint(&mut foot, shapes, signs)?;
            picture::unmultiply(&mut foot);
            imageops::overlay(&mut picture.image, &foot, 0, i64::from(page.height_px) - i64::from(*rows));
        }
        if look.style == Style::Greyscale {
            picture.image.pixels_mut().for_each(|pixel| *pixel = pixel.to_luma_alpha().to_rgba());
        }
        self.report(plate, &picture.warnings);
        Ok(picture)
    }

    /// With its dpi, and the imprint as its title.
    pub fn png(&self, plate: &Plate, look: &Look) -> Result<Vec<u8>, Error> {
        picture::described_png(&self.picture(plate, look)?.image, look.dpi, &self.publication.imprint())
    }

    /// Line art with real text. Its size in millimetres follows from the look's dpi.
    pub fn svg(&self, plate: &Plate, look: &Look) -> Result<String, Error> {
        let page = self.page(plate, look)?;
        let (scene, size_px) = (self.scene(&page.marks, &plate.staging)?, page.machine.size_px());
        let camera = self.camera(&scene, plate.framing, size_px.x / size_px.y);
        let layout = Layout::new(&scene, &camera, size_px, &plate.dragged, &text::width_em);
        let (shapes, warnings) = picture::line_art(&scene, &camera, size_px, &layout, style::edge_width_px(size_px));
        self.report(plate, &warnings);
        let clip = Some(vec![Rect::at(DVec2::ZERO, size_px).corners().into()]);
        let view = Group { class: "view", clip, offset: DVec2::Y * f64::from(page.top_px), shapes, ..Group::default() };
        let whole_px = size_px.with_y(page.height_px.into());
        let foot = page.foot.map(|(shapes, rows)| {
            let offset = DVec2::Y * (whole_px.y - f64::from(rows));
            Shape::Group(Group { class: "foot", offset, shapes, ..Group::default() })
        });
        self.document(&Vec::from_iter([Shape::Group(view)].into_iter().chain(page.shapes).chain(foot)), whole_px, look)
    }

    /// That one, or else all in their order. There is at least one.
    pub fn saved_views(&self, only: Option<Id>) -> Result<Vec<&View>, Error> {
        self.publication.index().ok_or(Error::NoModel)?;
        let mut views = self.record().views_in_order();
        views.retain(|view| only.is_none_or(|id| id == view.id));
        if views.is_empty() {
            return Err(if only.is_some() { Error::ViewWithheld } else { Error::NoViews });
        }
        Ok(views)
    }

    /// One saved view, or else all, each named for its number, such as `view-03-en.png`. So a manual's link to it
    /// outlasts a new name, a new order and a new revision.
    pub fn views(
        &self,
        only: Option<Id>,
        format: Format,
        look: &Look,
        progress: &Progress,
    ) -> Result<Vec<File>, Error> {
        let views = self.saved_views(only)?;
        progress.add_work(views.len());
        let file = |view: &View| {
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let bytes = match format {
                Format::Png => self.png(&self.view(view), look)?,
                Format::Svg => self.svg(&self.view(view), look)?.into_bytes(),
            };
            progress.advance(1);
            Ok(File {
                name: self.publication.file_name(&format!("view-{:02}", view.number), format.extension()),
                bytes,
            })
        };
        views.into_iter().map(file).collect()
    }

    fn document(&self, shapes: &[Shape], size_px: DVec2, look: &Look) -> Result<String, Error> {
        let (title, language) = (&self.publication.imprint(), self.publication.language());
        let (transparent, grey) = (look.transparent, look.style == Style::Greyscale);
        Document { size_px, dpi: look.dpi, title, language, transparent, grey }.write(shapes, self.publication.signs())
    }

    fn record(&self) -> &PsiRevision {
        self.publication.published().revision()
    }

    fn up(&self) -> Up {
        self.publication.published().product_revision().shape.as_ref().map(|shape| shape.up).unwrap_or_default()
    }

    fn scene(&self, marks: &Marks, staging: &Staging) -> Result<Scene, Error> {
        let index = self.publication.index().ok_or(Error::NoModel)?;
        // The lock is not held meanwhile: a thread that waits for rayon may take up another picture.
        let volumes = || self.volumes.lock().unwrap_or_else(PoisonError::into_inner);
        let mut cache = volumes().clone();
        let mut scene = Scene::new(index, staging, marks, &mut cache);
        scene.least_font_px = self.least_font_px;
        if !scene.volumes.is_empty() {
            *volumes() = cache;
        }
        Ok(scene)
    }

    fn camera(&self, scene: &Scene, framing: Framing, aspect: f64) -> Camera {
        let overview = || scene.overview(self.up(), aspect);
        match framing {
            Framing::Fixed(camera) => camera,
            Framing::Overview => overview(),
            Framing::From(side) => scene.fit(&camera::looking_from(&overview(), side, self.up()), aspect),
        }
    }

    fn report(&self, plate: &Plate, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.publication.warn(format!("{}: {warning}", plate.title)));
    }
}
