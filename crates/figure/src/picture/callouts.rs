//! The shapes of a [`Layout`], and what it fails to show.

use glam::DVec2;
use hazmark_record::spatial::Camera;
use hazmark_step::Rgba;

use crate::canvas::{Shape, Words};
use crate::layout::{Layout, Leader, Placed};
use crate::{Scene, style, text};

/// Keeps a leader readable on dark parts.
const RIM: Rgba = [255, 255, 255, 215];

pub(super) fn shapes(scene: &Scene, layout: &Layout) -> Shape {
    let leaders = layout.callouts.iter().flat_map(|placed| &placed.leaders).flat_map(|one| leader(one, layout));
    let cards = layout.callouts.iter().map(|placed| card(scene, placed, layout));
    Shape::group("callouts", leaders.chain(cards).collect())
}

pub(super) fn way(scene: &Scene, camera: &Camera, size_px: DVec2, layout: &Layout) -> Shape {
    let font_px = layout.font_px;
    let drawing = scene.way.as_ref().map(|way| way.drawn(&scene.lens(camera, size_px), font_px)).unwrap_or_default();
    let lines = drawing.lines.into_iter().map(|(line, colour, width)| Shape::stroke(vec![line], colour, width));
    let border = Some((style::CALLOUT_BORDER, layout.line_px * 0.7));
    let labels = drawing.labels.into_iter().flat_map(|(rect, label)| {
        let words = Words { centred: true, ..Words::new(label, rect.centre() + DVec2::Y * 0.36 * font_px, font_px) };
        [Shape::Card { rect, radius: 0.25 * font_px, fill: style::PAPER, border }, Shape::Text(words)]
    });
    Shape::group("way", lines.chain(labels).collect())
}

fn card(scene: &Scene, placed: &Placed, layout: &Layout) -> Shape {
    let (callout, rect) = (&scene.callouts[placed.callout], placed.rect);
    if callout.is_balloon() {
        let balloon = Shape::balloon(&callout.number, rect.centre(), rect.size().x / 2.0, layout.font_px);
        return Shape::group("callout", balloon.into());
    }
    let border = Some((style::CALLOUT_BORDER, layout.line_px * 0.7));
    let mut shapes = vec![Shape::Card { rect, radius: layout.corner_radius_px, fill: style::PAPER, border }];
    shapes.extend(callout.signs.iter().zip(&placed.signs).map(|(code, square)| Shape::upright_sign(code, *square)));
    for line in &placed.lines {
        shapes.push(Shape::Text(Words { bold: line.bold, ..Words::new(&line.text, line.baseline(), layout.font_px) }));
    }
    Shape::titled("callout", &callout.text, shapes)
}

fn leader(leader: &Leader, layout: &Layout) -> Vec<Shape> {
    let (line, line_px, dot_px) = (vec![vec![leader.from, leader.to]], layout.line_px, layout.dot_radius_px);
    let mut shapes = vec![
        Shape::stroke(line.clone(), RIM, line_px * if leader.hidden { 2.0 } else { 2.6 }),
        Shape::Stroke { lines: line, colour: style::INK, width: line_px, dashed: leader.hidden },
        Shape::disc(leader.to, dot_px + line_px, style::PAPER, None),
        Shape::disc(leader.to, dot_px, style::INK, None),
    ];
    shapes.extend(leader.hidden.then(|| Shape::disc(leader.to, dot_px - line_px, style::PAPER, None)));
    shapes
}

pub(super) fn warnings(scene: &Scene, layout: &Layout) -> Vec<String> {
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
    warnings
}
