//! Paints shapes.

use glam::{DAffine2, DVec2, dvec2};
use hazmark_step::Rgba;
use image::RgbaImage;
use rayon::prelude::*;
use resvg::tiny_skia::{
    FillRule, FilterQuality, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, PixmapMut, PixmapPaint, PixmapRef,
    Stroke, StrokeDash, Transform,
};

use super::{Group, Polyline, Shape, Words, dashes};
use crate::layout::Rect;
use crate::{Error, Signs, text};

/// Fixed, so that the pixels do not depend on the number of threads.
const BAND_ROWS: usize = 256;

/// The image has premultiplied alpha.
pub(crate) fn paint(image: &mut RgbaImage, shapes: &[Shape], signs: &Signs) -> Result<(), Error> {
    let (width, height) = image.dimensions();
    let row_bytes = width as usize * 4;
    let bands = image.par_chunks_mut(row_bytes * BAND_ROWS).enumerate().map(|(at, bytes)| {
        let rows = (bytes.len() / row_bytes) as u32;
        let canvas = PixmapMut::from_bytes(bytes, width, rows).ok_or(Error::Size(width, height))?;
        Band { canvas, signs }.shapes(shapes, dvec2(0.0, -((at * BAND_ROWS) as f64)), None)
    });
    bands.collect::<Vec<_>>().into_iter().collect()
}

struct Band<'a> {
    canvas: PixmapMut<'a>,
    signs: &'a Signs,
}

impl Band<'_> {
    fn shapes(&mut self, shapes: &[Shape], offset: DVec2, mask: Option<&Mask>) -> Result<(), Error> {
        let shift = Transform::from_translate(offset.x as f32, offset.y as f32);
        for shape in shapes {
            match shape {
                Shape::Fill { loops, colour } => {
                    if let Some(path) = self.path(loops, offset, 1.0) {
                        self.canvas.fill_path(&path, &ink(*colour), FillRule::EvenOdd, shift, mask);
                    }
                }
                Shape::Stroke { lines, colour, width, dashed } => {
                    let dash = StrokeDash::new(dashes(*width).map(|length| length as f32).into(), 0.0);
                    let pen = Stroke { dash: dash.filter(|_| *dashed), ..pen(*width) };
                    // One by one, since the time to fill a path grows faster than its length.
                    for line in lines.chunks(1) {
                        if let Some(path) = self.path(line, offset, *width) {
                            self.canvas.stroke_path(&path, &ink(*colour), &pen, shift, mask);
                        }
                    }
                }
                Shape::Card { rect, radius, fill, border } => {
                    let Some(path) = rounded(rect, *radius) else { continue };
                    self.canvas.fill_path(&path, &ink(*fill), FillRule::Winding, shift, mask);
                    if let Some((colour, width)) = *border {
                        self.canvas.stroke_path(&path, &ink(colour), &pen(width), shift, mask);
                    }
                }
                Shape::Text(words) => self.words(words, offset),
                Shape::Sign { code, page_from_sign } => {
                    self.sign(code, DAffine2::from_translation(offset) * *page_from_sign, mask)?;
                }
                Shape::Group(group) => self.group(group, offset + group.offset, mask)?,
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &Group, offset: DVec2, outer: Option<&Mask>) -> Result<(), Error> {
        let Some(clip) = &group.clip else { return self.shapes(&group.shapes, offset, outer) };
        let Some(path) = self.path(clip, offset, 1.0) else { return Ok(()) };
        let Some(mut mask) = Mask::new(self.canvas.width(), self.canvas.height()) else { return Ok(()) };
        mask.fill_path(&path, FillRule::EvenOdd, true, Transform::from_translate(offset.x as f32, offset.y as f32));
        self.shapes(&group.shapes, offset, Some(&mask))
    }

    fn reaches(&self, points: impl IntoIterator<Item = DVec2>, margin: f64) -> bool {
        let size = dvec2(self.canvas.width().into(), self.canvas.height().into());
        Rect::around(points).grown(margin).overlaps(&Rect::at(DVec2::ZERO, size))
    }

    /// Of those lines that come near the band.
    fn path(&self, lines: &[Polyline], offset: DVec2, margin: f64) -> Option<Path> {
        let mut path = PathBuilder::new();
        for line in lines.iter().filter(|line| self.reaches(line.iter().map(|point| point + offset), margin + 1.0)) {
            path.move_to(line[0].x as f32, line[0].y as f32);
            line[1..].iter().for_each(|point| path.line_to(point.x as f32, point.y as f32));
        }
        path.finish()
    }

    fn words(&mut self, words: &Words, offset: DVec2) {
        let mut at = words.at + offset;
        if self.reaches([at.with_x(0.0)], 2.0 * words.font_px) {
            if words.centred {
                at.x -= text::width_em(&words.line, words.bold) * words.font_px / 2.0;
            }
            text::draw(&mut self.canvas, &words.line, words.bold, words.colour, at, words.font_px);
        }
    }

    fn sign(&mut self, code: &str, band_from_sign: DAffine2, mask: Option<&Mask>) -> Result<(), Error> {
        let corners = Rect::at(DVec2::ZERO, DVec2::ONE).corners().map(|corner| band_from_sign.transform_point2(corner));
        if !self.reaches(corners, 2.0) {
            return Ok(());
        }
        let (across, down, origin) = (band_from_sign.x_axis, band_from_sign.y_axis, band_from_sign.translation);
        let side = (across.length().max(down.length()).round() as u32).clamp(1, 4096);
        let artwork = self.signs.artwork(code)?.render_premultiplied(side)?;
        let artwork = PixmapRef::from_bytes(&artwork, side, side).ok_or(Error::Size(side, side))?;
        // An upright sign stays sharp on whole pixels.
        let upright =
            across.y == 0.0 && down.x == 0.0 && dvec2(across.x, down.y).abs_diff_eq(DVec2::splat(side.into()), 0.51);
        let [a, b, c] = if upright {
            [DVec2::X, DVec2::Y, (origin + 0.5).floor()]
        } else {
            [across / f64::from(side), down / f64::from(side), origin]
        }
        .map(|column| column.as_vec2());
        let smooth = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
        self.canvas.draw_pixmap(0, 0, artwork, &smooth, Transform::from_row(a.x, a.y, b.x, b.y, c.x, c.y), mask);
        Ok(())
    }
}

fn ink([red, green, blue, alpha]: Rgba) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn pen(width: f64) -> Stroke {
    Stroke { width: width as f32, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() }
}

fn rounded(rect: &Rect, radius: f64) -> Option<Path> {
    /// How far towards a corner the handles of a quarter circle reach.
    const HANDLE: f32 = 0.5523;
    let (corners, mut path) = (rect.corners(), PathBuilder::new());
    for (at, &corner) in corners.iter().enumerate() {
        let [from, to] = [3, 1].map(|turn| corner.move_towards(corners[(at + turn) % 4], radius).as_vec2());
        let [first, second] = [from, to].map(|end| end.lerp(corner.as_vec2(), HANDLE));
        if at == 0 {
            path.move_to(from.x, from.y)
        } else {
            path.line_to(from.x, from.y)
        }
        path.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
    }
    path.close();
    path.finish()
}
