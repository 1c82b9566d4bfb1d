//! Settles what the columns cannot: dragged callouts, several leaders, and zones that lie under a column.

use glam::{DVec2, dvec2};

use super::{Item, Leader, Rect, Sizes};

const ROUNDS: usize = 3;
/// Places to try, across and down the picture.
const GRID: [usize; 2] = [14, 22];

/// Moves each callout that is in conflict to the best free place. Returns the conflicts that remain, and whether a
/// callout that is not dragged has a part in them.
pub(super) fn resolve(items: &mut [Item], size_px: DVec2, model: &Rect, sizes: &Sizes) -> (usize, bool) {
    let mut shapes: Vec<Shape> = items.iter().map(|item| Shape::of(item, sizes)).collect();
    let count = |shapes: &[Shape], at: usize| shapes[at].conflicts(shapes, at).count();
    for _ in 0..ROUNDS {
        let mut order: Vec<usize> = (0..items.len()).filter(|&at| !items[at].dragged && count(&shapes, at) > 0).collect();
        // A callout whose dot lies under a column is in the way of most others.
        order.sort_by_cached_key(|&at| std::cmp::Reverse(count(&shapes, at)));
        let mut moved = false;
        for at in order {
            if let Some(rect) = better_place(&items[at], at, &shapes, size_px, model, sizes) {
                items[at].rect = rect;
                shapes[at] = Shape::of(&items[at], sizes);
                moved = true;
            }
        }
        if !moved {
            break;
        }
    }
    let pairs = (0..items.len()).map(|at| shapes[at].conflicts(&shapes, at).filter(|&other| other <= at).count()).sum();
    (pairs, (0..items.len()).any(|at| !items[at].dragged && count(&shapes, at) > 0))
}

fn better_place(item: &Item, at: usize, shapes: &[Shape], size_px: DVec2, model: &Rect, sizes: &Sizes) -> Option<Rect> {
    let mut least = Some(shapes[at].conflicts(shapes, at).count()).filter(|&count| count > 0)?;
    let size = item.card.size;
    let span = (size_px - size - 2.0 * sizes.margin_px).max(DVec2::ZERO);
    let down = |x: f64| (0..=GRID[1]).map(move |row| dvec2(x, sizes.margin_px + span.y * row as f64 / GRID[1] as f64));
    let columns = (0..=GRID[0]).map(|column| sizes.margin_px + span.x * column as f64 / GRID[0] as f64);
    let reach = size / 2.0 + 1.5 * sizes.em_px;
    let beside = (0..16).map(|step| {
        let direction = DVec2::from_angle(f64::from(step) * std::f64::consts::TAU / 16.0);
        let min = item.ends[0].pixel + direction / direction.abs().max_element() * reach - size / 2.0;
        min.min(span + sizes.margin_px).max(DVec2::splat(sizes.margin_px))
    });
    let cost = |rect: &Rect| {
        let covered = (rect.max.min(model.max) - rect.min.max(model.min)).max(DVec2::ZERO).element_product() / size.element_product();
        item.ends[0].pixel.distance(rect.centre()) + item.rect.min.distance(rect.min) * 0.5 + covered * size_px.x * 0.5
    };
    let places = columns.chain([item.rect.min.x]).flat_map(down).chain(beside).map(|min| Rect::at(min, size));
    let mut places: Vec<(f64, Rect)> = places.map(|rect| (cost(&rect), rect)).collect();
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut best, mut trial) = (None, item.clone());
    for (_, rect) in places {
        trial.rect = rect;
        let count = Shape::of(&trial, sizes).conflicts(shapes, at).take(least).count();
        if count < least {
            (least, best) = (count, Some(rect));
        }
        if least == 0 {
            break;
        }
    }
    best
}

/// What a callout occupies.
struct Shape {
    rect: Rect,
    /// With the room that it needs from others.
    padded: Rect,
    leaders: Vec<Leader>,
}

impl Shape {
    fn of(item: &Item, sizes: &Sizes) -> Self {
        Self { rect: item.rect, padded: item.rect.grown(sizes.gap_px * 0.45), leaders: item.leaders().collect() }
    }

    /// The callouts that this one, standing in for number `own`, is in conflict with: itself, if it covers its own dot.
    fn conflicts<'a>(&'a self, all: &'a [Self], own: usize) -> impl Iterator<Item = usize> + 'a {
        (0..all.len()).filter(move |&at| if at == own { self.covers_dot_of(self) } else { self.collides(&all[at]) })
    }

    fn covers_dot_of(&self, other: &Self) -> bool {
        other.leaders.iter().any(|leader| self.padded.contains(leader.to))
    }

    fn collides(&self, other: &Self) -> bool {
        let blocks = |a: &Self, b: &Self| a.covers_dot_of(b) || b.leaders.iter().any(|leader| a.rect.is_crossed_by(leader.from, leader.to));
        let crossed = || self.leaders.iter().any(|a| other.leaders.iter().any(|b| parts(a, b) && parts(b, a)));
        self.padded.overlaps(&other.padded) || crossed() || blocks(self, other) || blocks(other, self)
    }
}

/// The line through `a` has the ends of `b` on different sides.
fn parts(a: &Leader, b: &Leader) -> bool {
    let side = |point: DVec2| (a.to - a.from).perp_dot(point - a.from);
    side(b.from) * side(b.to) < -1e-6
}
