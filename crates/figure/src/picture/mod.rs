//! Draws a [`Scene`] on the CPU. The result does not depend on the number of threads.

mod band;
mod callouts;
mod decode;
mod drawing;
mod encode;
mod lines;
mod raster;
mod surfaces;

use glam::{DVec2, dvec2};
use hazmark_record::spatial::Camera;
use image::RgbaImage;
use rayon::prelude::*;

use crate::canvas::Shape;
use crate::layout::{Dragged, Layout};
use crate::{Error, Scene, Signs, canvas, style, text};
use band::{Band, Job};
pub use decode::decode;
pub(crate) use encode::described_png;
pub use encode::png;

pub const MOST_SIDE_PX: u32 = 16_384;
pub const MOST_PIXELS: u64 = 150_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Options {
    pub width_px: u32,
    pub height_px: u32,
    /// Otherwise the background is white.
    pub transparent: bool,
}

impl Options {
    /// On white.
    pub fn new(width_px: u32, height_px: u32) -> Self {
        Self { width_px, height_px, transparent: false }
    }

    pub fn size_px(&self) -> DVec2 {
        dvec2(self.width_px.into(), self.height_px.into())
    }
}

pub struct Picture {
    /// Alpha is not premultiplied.
    pub image: RgbaImage,
    pub layout: Layout,
    /// What the picture fails to show, for the user: the scene's problems, callouts left out and missing glyphs.
    pub warnings: Vec<String>,
}

pub fn render(
    scene: &Scene,
    camera: &Camera,
    dragged: &Dragged,
    signs: &Signs,
    options: Options,
) -> Result<Picture, Error> {
    let small = options.size_px().element_product() < 0.8e6;
    let mut image = model(scene, camera, signs, options, if small { 3 } else { 2 })?;
    let layout = Layout::new(scene, camera, options.size_px(), dragged, &text::width_em);
    canvas::paint(
        &mut image,
        &[callouts::way(scene, camera, options.size_px(), &layout), callouts::shapes(scene, &layout)],
        signs,
    )?;
    if options.transparent {
        unmultiply(&mut image);
    }
    Ok(Picture { image, warnings: callouts::warnings(scene, &layout), layout })
}

/// Like [`render`], from the shapes of [`line_art`].
pub fn render_lines(
    scene: &Scene,
    camera: &Camera,
    dragged: &Dragged,
    signs: &Signs,
    options: Options,
) -> Result<Picture, Error> {
    let (mut image, size_px) = (paper(options)?, options.size_px());
    let layout = Layout::new(scene, camera, size_px, dragged, &text::width_em);
    let (shapes, warnings) = line_art(scene, camera, size_px, &layout, style::edge_width_px(size_px));
    canvas::paint(&mut image, &shapes, signs)?;
    unmultiply(&mut image);
    Ok(Picture { image, layout, warnings })
}

/// The machine with hidden lines removed and its callouts, and what they fail to show.
pub(crate) fn line_art(
    scene: &Scene,
    camera: &Camera,
    size_px: DVec2,
    layout: &Layout,
    line_px: f64,
) -> (Vec<Shape>, Vec<String>) {
    let machine = Shape::group("machine", drawing::shapes(scene, camera, size_px, line_px));
    (
        vec![machine, callouts::way(scene, camera, size_px, layout), callouts::shapes(scene, layout)],
        callouts::warnings(scene, layout),
    )
}

/// A small picture on white, without callouts.
pub fn thumbnail(
    scene: &Scene,
    camera: &Camera,
    signs: &Signs,
    width_px: u32,
    height_px: u32,
) -> Result<RgbaImage, Error> {
    model(scene, camera, signs, Options::new(width_px, height_px), 2)
}

/// With premultiplied alpha, from `samples` x `samples` points a pixel.
fn model(scene: &Scene, camera: &Camera, signs: &Signs, options: Options, samples: usize) -> Result<RgbaImage, Error> {
    let mut image = blank(options.width_px, options.height_px)?;
    let job = Job::new(scene, camera, signs, options, samples)?;
    let rows = (400_000 / (options.width_px as usize * samples * samples)).clamp(32, 96);
    let bands = image.par_chunks_mut(options.width_px as usize * rows * 4).enumerate();
    bands.for_each_init(|| Band::new(&job), |band, (at, pixels)| band.draw(at * rows, pixels));
    Ok(image)
}

pub(crate) fn check_size(width_px: u32, height_px: u32) -> Result<(), Error> {
    let sides_fit = [width_px, height_px].iter().all(|side| (1..=MOST_SIDE_PX).contains(side));
    if !sides_fit || u64::from(width_px) * u64::from(height_px) > MOST_PIXELS {
        return Err(Error::Size(width_px, height_px));
    }
    Ok(())
}

pub(crate) fn blank(width_px: u32, height_px: u32) -> Result<RgbaImage, Error> {
    check_size(width_px, height_px).map(|()| RgbaImage::new(width_px, height_px))
}

pub(crate) fn paper(options: Options) -> Result<RgbaImage, Error> {
    let mut image = blank(options.width_px, options.height_px)?;
    if !options.transparent {
        image.fill(255);
    }
    Ok(image)
}

pub(crate) fn unmultiply(image: &mut RgbaImage) {
    for image::Rgba([colour @ .., alpha]) in image.pixels_mut().filter(|pixel| !matches!(pixel[3], 0 | 255)) {
        let alpha = u32::from(*alpha);
        *colour = colour.map(|channel| ((u32::from(channel) * 255 + alpha / 2) / alpha).min(255) as u8);
    }
}
