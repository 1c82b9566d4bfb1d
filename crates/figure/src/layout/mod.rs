//! Where the callouts go in a picture. All is in pixels from its top left corner.

mod card;
mod columns;
mod ends;
mod rect;
mod repair;

use std::collections::BTreeMap;

use glam::DVec2;
use hazmark_record::Id;
use hazmark_record::spatial::Camera;

use crate::Scene;
use card::{Card, Sizes};
use ends::End;
pub use rect::Rect;

/// The centres of the callouts that the user has placed. See [`Layout::position`].
pub type Dragged = BTreeMap<Id, [f64; 2]>;

/// The width of a line of text, bold or not, in em.
pub type Measure<'a> = &'a dyn Fn(&str, bool) -> f64;

/// Callouts shrink by these steps until all fit.
const SCALES: [f64; 9] = [1.0, 0.88, 0.77, 0.67, 0.58, 0.5, 0.43, 0.36, 0.3];
/// Moves to try at each size, and at the smallest.
const SEARCHES: [usize; 2] = [60, 1500];
/// Dragged callouts and several leaders can force conflicts, so then only this many sizes are tried.
const FORCED_ATTEMPTS: usize = 2;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Layout {
    pub callouts: Vec<Placed>,
    /// The callouts of the scene whose zones lie wholly outside the picture.
    pub out_of_view: Vec<usize>,
    /// The callouts that do not fit in the picture, and the pairs that overlap or whose leaders cross.
    pub conflicts: usize,
    pub font_px: f64,
    /// The width of a leader.
    pub line_px: f64,
    pub dot_radius_px: f64,
    pub corner_radius_px: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Placed {
    /// In [`Scene::callouts`].
    pub callout: usize,
    pub rect: Rect,
    /// A square for each of its signs.
    pub signs: Vec<Rect>,
    /// The number and the text, wrapped.
    pub lines: Vec<Line>,
    pub leaders: Vec<Leader>,
    pub dragged: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Line {
    pub text: String,
    pub bold: bool,
    /// The text starts at the left, and is centred from top to bottom.
    pub rect: Rect,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leader {
    /// On the callout's border.
    pub from: DVec2,
    /// The dot.
    pub to: DVec2,
    /// No point of the zone was found that is seen. Draw it dashed, with a hollow dot.
    pub hidden: bool,
}

impl Line {
    pub fn baseline(&self) -> DVec2 {
        self.rect.min + DVec2::Y * self.rect.size().y * 0.79
    }
}

/// A callout while it is being placed.
#[derive(Clone)]
struct Item<'a> {
    callout: usize,
    ends: &'a [End],
    card: Card,
    rect: Rect,
    dragged: bool,
}

impl Item<'_> {
    /// Leaders leave from the side that faces their end, level with the middle of the first sign.
    fn leaders(&self) -> impl Iterator<Item = Leader> {
        self.ends.iter().map(|end| {
            let Rect { min, max } = self.rect;
            let from = if (min.x..max.x).contains(&end.pixel.x) {
                end.pixel.clamp(min, max)
            } else {
                DVec2::new(end.pixel.x.clamp(min.x, max.x), min.y + self.card.port_px)
            };
            Leader { from, to: end.pixel, hidden: end.hidden }
        })
    }
}

impl Layout {
    pub fn new(scene: &Scene, camera: &Camera, size_px: DVec2, dragged: &Dragged, measure: Measure) -> Self {
        Self::below(&[], scene, camera, size_px, dragged, measure)
    }

    /// A column starts below any of the `covers` in its way, as far as it has room to. A window puts its controls there.
    pub fn below(
        covers: &[Rect],
        scene: &Scene,
        camera: &Camera,
        size_px: DVec2,
        dragged: &Dragged,
        measure: Measure,
    ) -> Self {
        let font_px = size_px.y.min(size_px.x / 1.5).max(1.0) / 49.0;
        Self::with_font(covers, scene, camera, size_px, dragged, measure, font_px.max(scene.least_font_px))
    }

    /// The font is no larger than `font_px`.
    pub(crate) fn with_font(
        covers: &[Rect],
        scene: &Scene,
        camera: &Camera,
        size_px: DVec2,
        dragged: &Dragged,
        measure: Measure,
        font_px: f64,
    ) -> Self {
        let lens = scene.lens(camera, size_px);
        let size_px = lens.size_px;
        let ends = ends::choose(scene, &lens);
        let (seen, out_of_view): (Vec<usize>, _) = (0..ends.len()).partition(|&callout| !ends[callout].is_empty());
        let cards: Vec<Card> = seen.iter().map(|&callout| Card::new(&scene.callouts[callout], measure)).collect();
        let model = Rect::around(scene.outline.iter().filter_map(|&point| lens.project(point)));
        let mut attempts = Vec::new();
        for scale in SCALES {
            let sizes = Sizes::new(font_px, scale);
            let item = |(&callout, card): (&usize, &Card)| {
                let (card, position) = (card.scaled(&sizes), dragged.get(&scene.callouts[callout].key));
                let centre = position.map_or(DVec2::ZERO, |&position| Self::pixel(position, camera, size_px));
                let min = (centre - card.size / 2.0).min(size_px - card.size).max(DVec2::ZERO);
                Item {
                    callout,
                    ends: &ends[callout],
                    rect: Rect::at(min, card.size),
                    card,
                    dragged: position.is_some(),
                }
            };
            let mut items: Vec<Item> = seen.iter().zip(&cards).map(item).collect();
            let (fits, smallest) =
                (columns::place(&mut items, size_px, &model, covers, &sizes), scale == SCALES[SCALES.len() - 1]);
            if fits || smallest {
                let forced = items.iter().any(|item| item.dragged || item.ends.len() > 1);
                let searches = SEARCHES[usize::from(smallest && fits && !forced)];
                let (conflicts, movable) = repair::resolve(&mut items, size_px, &model, &sizes, searches);
                attempts.push((conflicts, items, sizes));
                if !movable || (forced && attempts.len() == FORCED_ATTEMPTS) {
                    break;
                }
            }
        }
        let Some((conflicts, items, sizes)) = attempts.into_iter().min_by_key(|attempt| attempt.0) else {
            return Self::default();
        };
        Self {
            callouts: items.iter().map(|item| item.card.placed(item, &sizes)).collect(),
            out_of_view,
            conflicts: conflicts + items.iter().filter(|item| item.rect.max.cmpgt(size_px + 0.5).any()).count(),
            font_px: sizes.em_px,
            line_px: sizes.line_px,
            dot_radius_px: sizes.line_px * 2.6,
            corner_radius_px: sizes.em_px * 0.4,
        }
    }

    /// What to store in [`Dragged`] for a callout whose centre is at a pixel: shares of the width and height of the
    /// camera's own frame. So the callout keeps its place beside the model in a picture of other proportions.
    pub fn position(centre_px: DVec2, camera: &Camera, size_px: DVec2) -> [f64; 2] {
        ((centre_px - size_px / 2.0) / frame_px(camera, size_px) + 0.5).into()
    }

    fn pixel(position: [f64; 2], camera: &Camera, size_px: DVec2) -> DVec2 {
        (DVec2::from(position) - 0.5) * frame_px(camera, size_px) + size_px / 2.0
    }

    pub(crate) fn shift(&mut self, by_px: DVec2) {
        for Placed { rect, signs, lines, leaders, .. } in &mut self.callouts {
            let rects = signs.iter_mut().chain(lines.iter_mut().map(|line| &mut line.rect)).chain([rect]);
            rects.for_each(|rect| *rect = Rect::at(rect.min + by_px, rect.size()));
            leaders.iter_mut().for_each(|leader| (leader.from, leader.to) = (leader.from + by_px, leader.to + by_px));
        }
    }

    /// The callout under a pixel.
    pub fn at(&self, pixel: DVec2) -> Option<&Placed> {
        self.callouts.iter().rfind(|placed| placed.rect.contains(pixel))
    }
}

fn frame_px(camera: &Camera, size_px: DVec2) -> DVec2 {
    DVec2::new(camera.aspect, 1.0) * size_px.y.min(size_px.x / camera.aspect)
}
