//! Draws a [`Layout`] over the model.

use glam::DVec2;
use hazmark_step::Rgba;
use image::RgbaImage;
use resvg::tiny_skia::{
    FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, PixmapMut, PixmapPaint, PixmapRef, Stroke, StrokeDash,
    Transform,
};

use crate::layout::{Layout, Leader, Rect};
use crate::{Error, Scene, Signs, style, text};

const IN_PLACE: Transform = Transform { sx: 1.0, kx: 0.0, ky: 0.0, sy: 1.0, tx: 0.0, ty: 0.0 };

pub(super) fn draw(image: &mut RgbaImage, scene: &Scene, layout: &Layout, signs: &Signs) -> Result<(), Error> {
    let (width, height) = image.dimensions();
    let mut canvas = PixmapMut::from_bytes(image, width, height).ok_or(Error::Size(width, height))?;
    let line_px = layout.line_px as f32;
    for leader in layout.callouts.iter().flat_map(|callout| &callout.leaders) {
        draw_leader(&mut canvas, leader, line_px, layout.dot_radius_px as f32);
    }
    for placed in &layout.callouts {
        if let Some(frame) = rounded(&placed.rect, layout.corner_radius_px) {
            canvas.fill_path(&frame, &paint(style::PAPER), FillRule::Winding, IN_PLACE, None);
            canvas.stroke_path(&frame, &paint(style::CALLOUT_BORDER), &stroke(line_px * 0.7), IN_PLACE, None);
        }
        for (code, rect) in scene.callouts[placed.callout].signs.iter().zip(&placed.signs) {
            let (side, at) = ((rect.size().x.round() as u32).max(1), rect.min.round().as_ivec2());
            let sign = signs.artwork(code)?.render_premultiplied(side)?;
            let sign = PixmapRef::from_bytes(&sign, side, side).ok_or(Error::Size(side, side))?;
            canvas.draw_pixmap(at.x, at.y, sign, &PixmapPaint::default(), IN_PLACE, None);
        }
        for line in &placed.lines {
            text::draw(&mut canvas, &line.text, line.bold, line.baseline(), layout.font_px);
        }
    }
    Ok(())
}

/// A white rim keeps the leader readable on dark parts.
fn draw_leader(canvas: &mut PixmapMut, leader: &Leader, line_px: f32, dot_px: f32) {
    let (from, to) = (leader.from.as_vec2(), leader.to.as_vec2());
    let mut line = PathBuilder::new();
    line.move_to(from.x, from.y);
    line.line_to(to.x, to.y);
    let Some(line) = line.finish() else { return };
    let dash = leader.hidden.then(|| StrokeDash::new(vec![5.0 * line_px, 4.5 * line_px], 0.0)).flatten();
    for (colour, width) in [([255, 255, 255, 215], line_px * 2.6), (style::INK, line_px)] {
        canvas.stroke_path(&line, &paint(colour), &Stroke { dash: dash.clone(), ..stroke(width) }, IN_PLACE, None);
    }
    let hollow = leader.hidden.then_some((style::PAPER, dot_px - line_px));
    for (colour, radius) in [(style::PAPER, dot_px + line_px), (style::INK, dot_px)].into_iter().chain(hollow) {
        if let Some(dot) = PathBuilder::from_circle(to.x, to.y, radius) {
            canvas.fill_path(&dot, &paint(colour), FillRule::Winding, IN_PLACE, None);
        }
    }
}

fn paint([red, green, blue, alpha]: Rgba) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn stroke(width: f32) -> Stroke {
    Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() }
}

fn rounded(rect: &Rect, radius: f64) -> Option<Path> {
    let (corners, mut path) = (rect.corners(), PathBuilder::new());
    for (at, &corner) in corners.iter().enumerate() {
        let towards = |other: DVec2| corner.move_towards(other, radius).as_vec2();
        let (from, to) = (towards(corners[(at + 3) % 4]), towards(corners[(at + 1) % 4]));
        if at == 0 {
            path.move_to(from.x, from.y)
        } else {
            path.line_to(from.x, from.y)
        }
        path.quad_to(corner.x as f32, corner.y as f32, to.x, to.y);
    }
    path.close();
    path.finish()
}
