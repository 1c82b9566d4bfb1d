//! Flat shapes in pixels, which become either pixels or SVG. Later shapes cover earlier ones.

mod pixels;
pub(crate) mod svg;

use glam::{DAffine2, DVec2};
use hazmark_step::Rgba;

use crate::layout::Rect;
use crate::style;
pub(crate) use pixels::paint;

/// It is closed if it ends where it starts.
pub(crate) type Polyline = Vec<DVec2>;

pub(crate) enum Shape {
    /// By the even-odd rule.
    Fill {
        loops: Vec<Polyline>,
        colour: Rgba,
    },
    /// With round ends. A dash and its gap are a few times the width.
    Stroke {
        lines: Vec<Polyline>,
        colour: Rgba,
        width: f64,
        dashed: bool,
    },
    /// A rectangle with round corners, or a disc. A border has a colour and a width.
    Card {
        rect: Rect,
        radius: f64,
        fill: Rgba,
        border: Option<(Rgba, f64)>,
    },
    Text(Words),
    /// The artwork lies in the middle of the unit square.
    Sign {
        code: String,
        page_from_sign: DAffine2,
    },
    Group(Group),
}

/// One line of text.
pub(crate) struct Words {
    pub line: String,
    /// On the baseline, at the left end or else in the middle.
    pub at: DVec2,
    pub centred: bool,
    pub font_px: f64,
    pub bold: bool,
    pub colour: Rgba,
}

#[derive(Default)]
pub(crate) struct Group {
    /// By which an editor or a style sheet finds it.
    pub class: &'static str,
    /// Its text in one piece, for searching and for screen readers.
    pub title: String,
    /// Only what lies within these loops shows.
    pub clip: Option<Vec<Polyline>>,
    pub offset: DVec2,
    pub shapes: Vec<Shape>,
}

impl Words {
    pub fn new(line: impl Into<String>, at: DVec2, font_px: f64) -> Self {
        Self { line: line.into(), at, centred: false, font_px, bold: false, colour: style::INK }
    }
}

impl Shape {
    pub fn group(class: &'static str, shapes: Vec<Self>) -> Self {
        Self::Group(Group { class, shapes, ..Group::default() })
    }

    pub fn titled(class: &'static str, title: &str, shapes: Vec<Self>) -> Self {
        Self::Group(Group { class, title: title.into(), shapes, ..Group::default() })
    }

    pub fn moved(class: &'static str, offset: DVec2, shapes: Vec<Self>) -> Self {
        Self::Group(Group { class, offset, shapes, ..Group::default() })
    }

    pub fn stroke(lines: Vec<Polyline>, colour: Rgba, width: f64) -> Self {
        Self::Stroke { lines, colour, width, dashed: false }
    }

    pub fn disc(centre: DVec2, radius: f64, fill: Rgba, border: Option<(Rgba, f64)>) -> Self {
        Self::Card { rect: Rect::at(centre, DVec2::ZERO).grown(radius), radius, fill, border }
    }

    pub fn upright_sign(code: &str, square: Rect) -> Self {
        let page_from_sign = DAffine2::from_scale_angle_translation(square.size(), 0.0, square.min);
        Self::Sign { code: code.into(), page_from_sign }
    }

    /// A number in a circle.
    pub fn balloon(number: &str, centre: DVec2, radius: f64, font_px: f64) -> [Self; 2] {
        let words = Words::new(number, centre + DVec2::Y * font_px * 0.36, font_px);
        [
            Self::disc(centre, radius, style::PAPER, Some((style::INK, font_px / 13.0))),
            Self::Text(Words { centred: true, bold: true, ..words }),
        ]
    }
}

/// The lengths of a dash and its gap.
fn dashes(width: f64) -> [f64; 2] {
    [5.0 * width, 4.5 * width]
}
