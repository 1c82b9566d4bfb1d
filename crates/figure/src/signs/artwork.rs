//! Draws one SVG or PNG.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use base64::prelude::{BASE64_STANDARD, Engine};
use image::{RgbaImage, imageops};
use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::{ImageHrefResolver, Indent, Options, Tree, WriteOptions};

use super::{Kind, vet};
use crate::picture::{blank, decode, unmultiply};
use crate::{Error, text};

pub const MOST_FILE_BYTES: u64 = 8 << 20;
pub const MOST_MEGAPIXELS: u64 = 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Project,
    Pack,
    Ours,
    /// There is no artwork, so the sign shows its frame and its code.
    Frame,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
        }
    }
}

#[derive(Debug, Clone)]
pub struct Artwork {
    pub code: String,
    pub bytes: Arc<[u8]>,
    pub source: Source,
}

impl Artwork {
    pub fn format(&self) -> Format {
        if self.bytes.starts_with(b"\x89PNG") { Format::Png } else { Format::Svg }
    }

    /// In the middle of a transparent square. Alpha is not premultiplied.
    pub fn render(&self, side_px: u32) -> Result<RgbaImage, Error> {
        let mut picture = self.render_premultiplied(side_px)?;
        unmultiply(&mut picture);
        Ok(picture)
    }

    pub(crate) fn render_premultiplied(&self, side_px: u32) -> Result<RgbaImage, Error> {
        let mut picture = blank(side_px, side_px)?;
        let fit = |width: f32, height: f32| {
            let scale = side_px as f32 / width.max(height);
            (scale, (side_px as f32 - width * scale) / 2.0, (side_px as f32 - height * scale) / 2.0)
        };
        if self.format() == Format::Png {
            let png = self.png()?;
            let (scale, left, top) = fit(png.width() as f32, png.height() as f32);
            let [width, height] = [png.width(), png.height()].map(|side| ((side as f32 * scale).round() as u32).max(1));
            let resized = imageops::resize(&png, width, height, imageops::FilterType::Triangle);
            imageops::replace(&mut picture, &resized, left as i64, top as i64);
        } else if let Some(mut canvas) = PixmapMut::from_bytes(&mut picture, side_px, side_px) {
            let tree = self.svg()?;
            let (scale, left, top) = fit(tree.size().width(), tree.size().height());
            resvg::render(&tree, Transform::from_row(scale, 0.0, 0.0, scale, left, top), &mut canvas);
        }
        Ok(picture)
    }

    /// An element with the sign in the middle of the unit square. Every id within starts with `id`. An SVG is written
    /// anew from its shapes, so no script, link or style sheet of its own gets through.
    pub(crate) fn svg_group(&self, id: &str) -> Result<String, Error> {
        let ([width, height], content) = if self.format() == Format::Png {
            let (width, height) = self.png()?.dimensions();
            let data = BASE64_STANDARD.encode(&self.bytes);
            let image =
                format!(r#"<image width="{width}" height="{height}" xlink:href="data:image/png;base64,{data}"/>"#);
            ([width as f32, height as f32], image)
        } else {
            let tree = self.svg()?;
            let id_prefix = Some(format!("{id}-"));
            let options =
                WriteOptions { id_prefix, coordinates_precision: 4, indent: Indent::None, ..Default::default() };
            let svg = tree.to_string(&options);
            let inner = svg.split_once('>').and_then(|(_, rest)| rest.trim_end().strip_suffix("</svg>"));
            ([tree.size().width(), tree.size().height()], inner.unwrap_or_default().to_owned())
        };
        let side = width.max(height);
        let (scale, left, top) = (side.recip(), (side - width) / 2.0, (side - height) / 2.0);
        Ok(format!(r#"<g id="{id}" transform="scale({scale}) translate({left} {top})">{content}</g>"#))
    }

    pub(super) fn error(&self, cause: impl ToString) -> Error {
        Error::Artwork { code: self.code.clone(), cause: cause.to_string() }
    }

    fn png(&self) -> Result<RgbaImage, Error> {
        let mut png = decode(&self.bytes, MOST_MEGAPIXELS).map_err(|cause| self.error(cause))?.into_rgba8();
        for image::Rgba([colour @ .., alpha]) in png.pixels_mut() {
            *colour = colour.map(|channel| ((u16::from(channel) * u16::from(*alpha) + 127) / 255) as u8);
        }
        Ok(png)
    }

    /// A sign without a picture that it includes would be another sign, so such an SVG is refused.
    fn svg(&self) -> Result<Tree, Error> {
        let includes_picture = AtomicBool::new(false);
        let refuse = || {
            includes_picture.store(true, Ordering::Relaxed);
            None
        };
        let image_href_resolver =
            ImageHrefResolver { resolve_data: Box::new(|_, _, _| refuse()), resolve_string: Box::new(|_, _| refuse()) };
        let svg = String::from_utf8_lossy(&self.bytes);
        vet::check(&svg).map_err(|cause| self.error(cause))?;
        let tree = text::parse_svg(&svg, Options { image_href_resolver, ..Options::default() });
        if includes_picture.load(Ordering::Relaxed) {
            return Err(self.error("it embeds or links to another picture; save it as a plain SVG or as a PNG"));
        }
        tree.map_err(|cause| self.error(vet::invalid(cause)))
    }
}

/// The ISO 3864 frame for the code, with the code where the symbol would be.
pub(super) fn frame_and_code(code: &str) -> String {
    let square = |fill: &str| format!(r#"<rect width="1000" height="1000" fill="{fill}"/>"#);
    let (frame, ink, baseline, room) = match Kind::of(code) {
        Some(Kind::Warning) => {
            let triangle = r##"<path d="M500 105 958 898H42Z" fill="#F9A900" stroke="#2B2B2C" stroke-width="64" stroke-linejoin="round"/>"##;
            (triangle.into(), "#2B2B2C", 790, 520.0)
        }
        Some(Kind::Prohibition) => {
            let ring = r##"<g stroke="#9B2423"><circle cx="500" cy="500" r="450" fill="#FFF" stroke-width="100"/><path d="M182 182 380 380M620 620 818 818" stroke-width="80"/></g>"##;
            (ring.into(), "#2B2B2C", 570, 680.0)
        }
        Some(Kind::Mandatory) => (r##"<circle cx="500" cy="500" r="500" fill="#005387"/>"##.into(), "#FFF", 580, 780.0),
        Some(Kind::Emergency) => (square("#237F52"), "#FFF", 580, 800.0),
        Some(Kind::Fire) => (square("#9B2423"), "#FFF", 580, 800.0),
        None => (square("#D5D8DC"), "#2B2B2C", 580, 860.0),
    };
    let size = (room / text::width_em(code, true)).min(250.0);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">{frame}<text x="500" y="{baseline}" text-anchor="middle" font-family="sans-serif" font-size="{size:.0}" fill="{ink}" stroke="{ink}" stroke-width="8">{}</text></svg>"#,
        text::escape(code)
    )
}
