//! Text that shrinks until it fits: paragraphs and the legend.

use std::cell::RefCell;
use std::collections::HashMap;

use glam::{DVec2, dvec2};
use hazmark_step::Rgba;

use super::Entry;
use crate::canvas::{Group, Shape, Words};
use crate::layout::Rect;
use crate::text;

const LINE_EM: f64 = 1.3;
const BALLOON_EM: f64 = 1.8;
const SIGN_EM: f64 = 2.4;
const SIGNS_A_ROW: usize = 4;
const GAP_EM: f64 = 0.5;
/// For the text of one column of a legend.
const LEAST_TEXT_EM: f64 = 17.0;
/// Each step shrinks the text by 8 %.
const MOST_STEPS: i32 = 40;

/// Shapes from the origin downwards.
pub(super) struct Block {
    group: Group,
    pub height: f64,
    pub font_px: f64,
}

impl Block {
    pub fn at(self, offset: DVec2) -> Shape {
        Shape::Group(Group { offset, ..self.group })
    }
}

/// Remembers the widths of words, since a text is wrapped again at each size.
#[derive(Default)]
pub(super) struct Typesetter(RefCell<HashMap<String, f64>>);

impl Typesetter {
    pub fn paragraph(&self, class: &'static str, words: &str, room: DVec2, font_px: f64, colour: Rgba) -> Block {
        shrunk(room.y, font_px, |font_px| {
            let lines = self.lines(words, DVec2::ZERO, room.x, font_px);
            let height = lines.len() as f64 * LINE_EM * font_px;
            let shapes = lines.into_iter().map(|line| Shape::Text(Words { colour, ..line })).collect();
            Block { group: Group { class, title: words.into(), shapes, ..Group::default() }, height, font_px }
        })
    }

    /// In columns of about equal height.
    pub fn legend(&self, entries: &[Entry], room: DVec2, font_px: f64) -> Block {
        let most_signs = entries.iter().map(|entry| entry.signs.len().min(SIGNS_A_ROW)).max().unwrap_or(0);
        let indent_em = BALLOON_EM + GAP_EM * 1.4 + most_signs as f64 * (SIGN_EM + GAP_EM / 2.0);
        shrunk(room.y, font_px, |font_px| {
            let most = (room.x / font_px / (indent_em + LEAST_TEXT_EM)) as usize;
            let blocks = (1..=most.min(entries.len()).max(1)).map(|columns| {
                let width = room.x / columns as f64;
                let rows = entries.iter().map(|entry| self.row(entry, indent_em, width, font_px));
                in_columns(rows.collect(), columns, width, font_px)
            });
            blocks
                .min_by(|a, b| a.height.total_cmp(&b.height))
                .unwrap_or_else(|| in_columns(Vec::new(), 1, 0.0, font_px))
        })
    }

    fn row(&self, entry: &Entry, indent_em: f64, width: f64, font_px: f64) -> Block {
        let first_em = if indent_em > BALLOON_EM + SIGN_EM { SIGN_EM } else { BALLOON_EM };
        let centre = dvec2(BALLOON_EM, first_em) / 2.0 * font_px;
        let mut shapes = Vec::from(Shape::balloon(&entry.number.to_string(), centre, centre.x, font_px * 0.92));
        let pitch_em = SIGN_EM + GAP_EM / 2.0;
        for (at, code) in entry.signs.iter().enumerate() {
            let cell = dvec2((at % SIGNS_A_ROW) as f64, (at / SIGNS_A_ROW) as f64) * pitch_em;
            let corner = (cell + DVec2::X * (BALLOON_EM + GAP_EM)) * font_px;
            shapes.push(Shape::upright_sign(code, Rect::at(corner, DVec2::splat(SIGN_EM * font_px))));
        }
        let start = DVec2::X * indent_em * font_px;
        let lines = self.lines(&entry.text, start, width - start.x - 2.0 * GAP_EM * font_px, font_px);
        let text_em = lines.len() as f64 * LINE_EM;
        let lower = DVec2::Y * ((first_em - text_em) / 2.0).max(0.0) * font_px;
        shapes.extend(lines.into_iter().map(|line| Shape::Text(Words { at: line.at + lower, ..line })));
        let signs_em = entry.signs.len().div_ceil(SIGNS_A_ROW) as f64 * pitch_em - GAP_EM / 2.0;
        let height = (text_em.max(first_em).max(signs_em) + GAP_EM) * font_px;
        Block {
            group: Group { class: "entry", title: entry.text.clone(), shapes, ..Group::default() },
            height,
            font_px,
        }
    }

    fn lines(&self, words: &str, top_left: DVec2, width: f64, font_px: f64) -> Vec<Words> {
        let measure =
            |word: &str| *self.0.borrow_mut().entry(word.into()).or_insert_with(|| text::width_em(word, false));
        let lines = text::wrap(words, width / font_px, &measure).into_iter().enumerate();
        let baseline = |row: usize| top_left + DVec2::Y * (row as f64 + 0.78) * LINE_EM * font_px;
        lines.map(|(row, (line, _))| Words::new(line, baseline(row), font_px)).collect()
    }
}

fn shrunk(most_height: f64, font_px: f64, set: impl Fn(f64) -> Block) -> Block {
    let at = |step: i32| set(font_px * 0.92_f64.powi(step));
    (0..MOST_STEPS).map(at).find(|block| block.height <= most_height).unwrap_or_else(|| at(MOST_STEPS))
}

fn in_columns(rows: Vec<Block>, columns: usize, width: f64, font_px: f64) -> Block {
    let share = rows.iter().map(|row| row.height).sum::<f64>() / columns as f64;
    let (mut shapes, mut height, mut column, mut top) = (Vec::new(), 0.0_f64, 0, 0.0);
    for row in rows {
        if top > 0.0 && top >= share - 1e-6 && column + 1 < columns {
            (column, top) = (column + 1, 0.0);
        }
        let corner = dvec2(column as f64 * width, top);
        top += row.height;
        height = height.max(top);
        shapes.push(row.at(corner));
    }
    Block { group: Group { class: "legend", shapes, ..Group::default() }, height, font_px }
}
