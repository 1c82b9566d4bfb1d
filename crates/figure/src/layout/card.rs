//! The inside of a callout: its signs in rows, and beside them its number and text.

use std::rc::Rc;

use glam::{DVec2, dvec2};

use super::{Item, Line, Measure, Placed, Rect};
use crate::scene::Callout;
use crate::text;

const SIGN_EM: f64 = 4.0;
/// The size of each of several signs.
const SMALL_SIGN_EM: f64 = 3.2;
const SIGNS_A_ROW: usize = 3;
const PADDING_EM: f64 = 0.45;
const LINE_EM: f64 = 1.25;
const BALLOON_EM: f64 = 2.1;
/// A callout is no wider than this.
const WIDTH_EM: f64 = 14.0;

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub em_px: f64,
    pub line_px: f64,
    /// Between callouts.
    pub gap_px: f64,
    /// Between callouts and the border of the picture.
    pub margin_px: f64,
}

impl Sizes {
    pub fn new(full_px: f64, scale: f64) -> Self {
        let em_px = full_px * scale;
        Self { em_px, line_px: (full_px * scale.sqrt() / 12.0).max(1.0), gap_px: em_px * 0.6, margin_px: full_px * 0.6 }
    }
}

#[derive(Clone)]
pub(super) struct Card {
    pub size: DVec2,
    /// From the top to where leaders leave.
    pub port_px: f64,
    /// In em from the top left.
    content: Rc<(Vec<Rect>, Vec<Line>)>,
}

impl Card {
    /// In em.
    pub fn new(callout: &Callout, measure: Measure) -> Self {
        if callout.is_balloon() {
            let width = measure(&callout.number, true);
            let size = DVec2::splat(BALLOON_EM.max(width + 2.0 * PADDING_EM));
            let rect = Rect::at((size - dvec2(width, LINE_EM)) / 2.0, dvec2(width, LINE_EM));
            let line = Line { text: callout.number.clone(), bold: true, rect };
            return Self { size, port_px: size.y / 2.0, content: Rc::new((Vec::new(), vec![line])) };
        }
        let side = if callout.signs.len() > 1 { SMALL_SIGN_EM } else { SIGN_EM };
        let cell =
            |at: usize| dvec2((at % SIGNS_A_ROW) as f64, (at / SIGNS_A_ROW) as f64) * (side + PADDING_EM) + PADDING_EM;
        let mut signs: Vec<Rect> = (0..callout.signs.len()).map(|at| Rect::at(cell(at), DVec2::splat(side))).collect();
        let taken = signs.iter().fold(DVec2::ZERO, |taken, sign| taken.max(sign.max));
        let beside = signs.len() < 2;
        let start = if beside { dvec2(taken.x, 0.0) } else { dvec2(0.0, taken.y) } + dvec2(1.3, 1.0) * PADDING_EM;
        let room_em = WIDTH_EM - start.x - 1.3 * PADDING_EM;
        let mut lines = Vec::new();
        for (text, bold) in [(&callout.number, true), (&callout.text, false)] {
            for (text, width) in text::wrap(text, room_em, &|text| measure(text, bold)) {
                lines.push(Line {
                    text,
                    bold,
                    rect: Rect::at(start + DVec2::Y * LINE_EM * lines.len() as f64, dvec2(width, LINE_EM)),
                });
            }
        }
        let size = lines
            .iter()
            .fold(taken.max(DVec2::ONE), |size, line| size.max(line.rect.max + DVec2::X * 0.3 * PADDING_EM))
            + PADDING_EM;
        if beside {
            let lower = |rect: &mut Rect, height: f64| {
                *rect = Rect::at(rect.min + DVec2::Y * ((size.y - height) / 2.0 - PADDING_EM), rect.size())
            };
            let text_height = LINE_EM * lines.len() as f64;
            lines.iter_mut().for_each(|line| lower(&mut line.rect, text_height));
            signs.iter_mut().for_each(|sign| lower(sign, side));
        }
        Self { size, port_px: (size.y / 2.0).min(SIGN_EM / 2.0 + PADDING_EM), content: Rc::new((signs, lines)) }
    }

    pub fn scaled(&self, sizes: &Sizes) -> Self {
        Self { size: self.size * sizes.em_px, port_px: self.port_px * sizes.em_px, content: self.content.clone() }
    }

    pub fn placed(&self, item: &Item, sizes: &Sizes) -> Placed {
        let place = |rect: &Rect| Rect::at(item.rect.min + rect.min * sizes.em_px, rect.size() * sizes.em_px);
        let (signs, lines) = &*self.content;
        Placed {
            callout: item.callout,
            rect: item.rect,
            signs: signs.iter().map(place).collect(),
            lines: lines.iter().map(|line| Line { rect: place(&line.rect), ..line.clone() }).collect(),
            leaders: item.leaders().collect(),
            dragged: item.dragged,
        }
    }
}
