//! Draws a [`Scene`] on the CPU. The result does not depend on the number of threads.

mod band;
mod callouts;
mod lines;
mod raster;
mod surfaces;
mod views;

use std::io::Cursor;

use glam::{DVec2, dvec2};
use hazmark_record::spatial::Camera;
use image::RgbaImage;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use rayon::prelude::*;

use crate::layout::{Dragged, Layout};
use crate::{Error, Scene, Signs, text};
use band::{Band, Job};
pub use views::ViewSource;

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
    let small = options.size_px().element_product() < 1.2e6;
    let mut image = model(scene, camera, signs, options, if small { 3 } else { 2 })?;
    let layout = Layout::new(scene, camera, options.size_px(), dragged, &text::width_em);
    callouts::draw(&mut image, scene, &layout, signs)?;
    if options.transparent {
        unmultiply(&mut image);
    }
    let mut warnings: Vec<String> = scene.problems.iter().map(ToString::to_string).collect();
    let outside = layout.out_of_view.iter().map(|&callout| scene.callouts[callout].name());
    warnings
        .extend(outside.map(|name| format!("{name}: the callout is left out, because its zone is not in the picture")));
    if layout.conflicts > 0 {
        warnings.push("some callouts overlap or do not fit, or their leaders cross".into());
    }
    let words = scene.callouts.iter().flat_map(|callout| [callout.number.as_str(), &callout.text]);
    let missing = String::from_iter(text::missing_glyphs(&words.collect::<String>()));
    if !missing.is_empty() {
        warnings.push(format!("no font on this computer has the characters {missing}"));
    }
    Ok(Picture { image, layout, warnings })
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

pub fn png(image: &RgbaImage) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    image.write_with_encoder(PngEncoder::new_with_quality(
        Cursor::new(&mut bytes),
        CompressionType::Fast,
        FilterType::Adaptive,
    ))?;
    Ok(bytes)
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

pub(crate) fn blank(width_px: u32, height_px: u32) -> Result<RgbaImage, Error> {
    let sides_fit = [width_px, height_px].iter().all(|side| (1..=MOST_SIDE_PX).contains(side));
    if !sides_fit || u64::from(width_px) * u64::from(height_px) > MOST_PIXELS {
        return Err(Error::Size(width_px, height_px));
    }
    Ok(RgbaImage::new(width_px, height_px))
}

pub(crate) fn unmultiply(image: &mut RgbaImage) {
    for image::Rgba([colour @ .., alpha]) in image.pixels_mut().filter(|pixel| !matches!(pixel[3], 0 | 255)) {
        let alpha = u32::from(*alpha);
        *colour = colour.map(|channel| ((u32::from(channel) * 255 + alpha / 2) / alpha).min(255) as u8);
    }
}
