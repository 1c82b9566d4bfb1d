//! Finds the parts of a segment that no facet hides. They are computed, not sampled.

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::facets::{Facet, by_strip};
use crate::layout::Rect;

/// Facets are grown by this, so that no line shows through the joint of two, nor doubles the outline in front of it.
const OVERLAP_PX: f64 = 0.02;

/// From and to, as shares of a segment.
type Span = [f64; 2];

/// A grid over the picture.
pub(super) struct Sight {
    /// The nearest first.
    facets: Vec<Facet>,
    size_px: DVec2,
    cell_px: f64,
    /// By row and column.
    cells: Vec<Vec<Vec<u32>>>,
}

impl Sight {
    pub fn new(mut facets: Vec<Facet>, size_px: DVec2) -> Self {
        facets.par_sort_by_cached_key(|facet| std::cmp::Reverse(facet.nearest().max(0.0).to_bits()));
        let cells = (facets.len() as f64 / 6.0).clamp(1.0, 60_000.0);
        let cell_px = (size_px.element_product() / cells).sqrt().max(2.0);
        let [columns, rows] = (size_px / cell_px).to_array().map(|count| count as usize + 1);
        let row = |(row, reaching): (usize, Vec<u32>)| {
            let mut cells = vec![Vec::new(); columns];
            for at in reaching {
                let [left, right] =
                    width_within(&facets[at as usize], row as f64 * cell_px, cell_px).map(|x| (x / cell_px) as usize);
                cells.iter_mut().take(right.saturating_add(1)).skip(left).for_each(|cell| cell.push(at));
            }
            cells
        };
        let cells = by_strip(&facets, cell_px, rows).into_par_iter().enumerate().map(row).collect();
        Self { facets, size_px, cell_px, cells }
    }

    /// The ends have x and y in pixels, and their nearness. What lies outside the picture is not seen.
    pub fn seen(&self, [a, b]: [DVec3; 2]) -> Vec<[DVec3; 2]> {
        let mut inside = [0.0, 1.0];
        keep_within(&mut inside, a.xy(), b.xy(), &Rect::at(DVec2::ZERO, self.size_px));
        if inside[0] >= inside[1] {
            return Vec::new();
        }
        let mut stops = Vec::from(inside);
        for axis in 0..2 {
            let [from, to] = inside.map(|share| (a.lerp(b, share)[axis] / self.cell_px) as usize);
            let borders = (from.min(to) + 1..=from.max(to)).map(|cell| cell as f64 * self.cell_px);
            stops.extend(borders.map(|border| ((border - a[axis]) / (b[axis] - a[axis])).clamp(inside[0], inside[1])));
        }
        stops.sort_by(f64::total_cmp);
        let (mut seen, mut open) = (Vec::<Span>::new(), Vec::new());
        for stretch in stops.windows(2).filter(|stretch| stretch[0] < stretch[1]) {
            self.uncovered([a, b], [stretch[0], stretch[1]], &mut open);
            for span in open.drain(..) {
                match seen.last_mut() {
                    Some(last) if last[1] >= span[0] => last[1] = span[1],
                    _ => seen.push(span),
                }
            }
        }
        seen.into_iter().map(|span| span.map(|share| a * (1.0 - share) + b * share)).collect()
    }

    /// `stretch` lies within one cell.
    fn uncovered(&self, [a, b]: [DVec3; 2], stretch: Span, open: &mut Vec<Span>) {
        let [from, to] = stretch.map(|share| a.lerp(b, share));
        let cell = (from.midpoint(to).xy() / self.cell_px).as_uvec2();
        let (around, farthest) = (Rect::around([from.xy(), to.xy()]).grown(OVERLAP_PX), from.z.min(to.z));
        open.push(stretch);
        let listed = self.cells.get(cell.y as usize).and_then(|row| row.get(cell.x as usize)).into_iter().flatten();
        for facet in listed.map(|&at| &self.facets[at as usize]).take_while(|facet| facet.nearest() > farthest) {
            if let Some(hidden) = facet.bounds().overlaps(&around).then(|| hidden_by(facet, a, b, stretch)).flatten() {
                remove(open, hidden);
                if open.is_empty() {
                    return;
                }
            }
        }
    }
}

fn hidden_by(facet: &Facet, a: DVec3, b: DVec3, mut span: Span) -> Option<Span> {
    let behind = |end: DVec3| facet.hides_below.dot(end.with_z(1.0)) - end.z;
    keep_positive(&mut span, behind(a), behind(b));
    for side in 0..3 {
        if span[0] >= span[1] {
            return None;
        }
        let start = facet.corners[side].xy();
        let along = facet.corners[(side + 1) % 3].xy() - start;
        let slack = OVERLAP_PX * along.length();
        keep_positive(&mut span, along.perp_dot(a.xy() - start) + slack, along.perp_dot(b.xy() - start) + slack);
    }
    // A grown sliver would reach far beyond its tips, and a steep facet far in front of its nearest corner.
    keep_within(&mut span, a.xy(), b.xy(), &facet.bounds().grown(OVERLAP_PX));
    keep_positive(&mut span, facet.nearest() - a.z, facet.nearest() - b.z);
    (span[0] < span[1]).then_some(span)
}

/// Narrows the span to where a value that changes evenly from `start` to `end` is above zero.
#[inline]
pub(super) fn keep_positive(span: &mut Span, start: f64, end: f64) {
    match (start > 0.0, end > 0.0) {
        (true, true) => {}
        (true, false) => span[1] = span[1].min(start / (start - end)),
        (false, true) => span[0] = span[0].max(start / (start - end)),
        (false, false) => span[1] = -1.0,
    }
}

fn keep_within(span: &mut Span, a: DVec2, b: DVec2, rect: &Rect) {
    for axis in 0..2 {
        keep_positive(span, a[axis] - rect.min[axis], b[axis] - rect.min[axis]);
        keep_positive(span, rect.max[axis] - a[axis], rect.max[axis] - b[axis]);
    }
}

fn remove(open: &mut Vec<Span>, [from, to]: Span) {
    if let Some(at) = open.iter().position(|span| span[0] < from && to < span[1]) {
        open.insert(at + 1, [to, open[at][1]]);
        open[at][1] = from;
        return;
    }
    open.retain_mut(|span| {
        if from <= span[0] {
            span[0] = span[0].max(to);
        } else if to >= span[1] {
            span[1] = span[1].min(from);
        }
        span[0] < span[1]
    });
}

/// The least and greatest x of a facet within a strip, with a margin.
fn width_within(facet: &Facet, top: f64, height: f64) -> [f64; 2] {
    const MARGIN_PX: f64 = 0.11;
    let (top, bottom) = (top - MARGIN_PX, top + height + MARGIN_PX);
    let mut width = [f64::MAX, f64::MIN];
    for side in 0..3 {
        let (a, b, mut span) = (facet.corners[side], facet.corners[(side + 1) % 3], [0.0, 1.0]);
        keep_positive(&mut span, a.y - top, b.y - top);
        keep_positive(&mut span, bottom - a.y, bottom - b.y);
        for x in span.map(|share| a.x + (b.x - a.x) * share).into_iter().filter(|_| span[0] <= span[1]) {
            width = [width[0].min(x - MARGIN_PX), width[1].max(x + MARGIN_PX)];
        }
    }
    width
}
