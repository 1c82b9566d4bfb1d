//! Settles what the columns cannot: dragged callouts, several leaders, and zones that lie under a column.
//!
//! Each callout in conflict moves to its cheapest place. A conflict that lasts weighs more each round, until it is worth
//! pushing others aside (Morris's breakout method).

use glam::{DVec2, dvec2};

use super::{Item, Leader, Rect, Sizes};

/// Places to try, across and down the picture.
const GRID: [usize; 2] = [14, 18];

/// Gives up after about `most_searches` moves. Returns the conflicts that remain, and whether a callout that is not
/// dragged has a part in them.
pub(super) fn resolve(
    items: &mut Vec<Item>,
    size_px: DVec2,
    model: &Rect,
    sizes: &Sizes,
    most_searches: usize,
) -> (usize, bool) {
    let count = items.len();
    let mut shapes: Vec<Shape> = items.iter().map(|item| Shape::of(item, sizes)).collect();
    let mut places: Vec<Option<Vec<Shape>>> = vec![None; count];
    let (mut weights, mut searches) = (vec![vec![0_usize; count]; count], 0);
    let mut best = (usize::MAX, false, Vec::new());
    loop {
        let conflicts: Vec<Vec<usize>> = (0..count).map(|at| shapes[at].conflicts(&shapes, at).collect()).collect();
        let pairs = conflicts.iter().enumerate().map(|(at, with)| with.partition_point(|&other| other <= at)).sum();
        let mut movable: Vec<usize> =
            (0..count).filter(|&at| !items[at].dragged && !conflicts[at].is_empty()).collect();
        if pairs < best.0 {
            best = (pairs, !movable.is_empty(), items.clone());
        }
        if movable.is_empty() || searches >= most_searches {
            break;
        }
        movable.sort_by_key(|&at| std::cmp::Reverse(conflicts[at].len()));
        for (weights, with) in weights.iter_mut().zip(&conflicts) {
            with.iter().for_each(|&other| weights[other] += 1);
        }
        for at in movable.into_iter().take(most_searches - searches) {
            let weigh = |shape: &Shape, limit: usize| {
                shape
                    .conflicts(&shapes, at)
                    .try_fold(0, |sum, other| Some(sum + weights[at][other].max(1)).filter(|&sum| sum < limit))
            };
            let (mut least, mut better) = (weigh(&shapes[at], usize::MAX).unwrap_or(0), None);
            if least == 0 {
                continue;
            }
            searches += 1;
            for place in &*places[at].get_or_insert_with(|| places_for(&items[at], size_px, model, sizes)) {
                if let Some(weight) = weigh(place, least) {
                    (least, better) = (weight, Some(place));
                }
                if least == 0 {
                    break;
                }
            }
            if let Some(place) = better {
                (items[at].rect, shapes[at]) = (place.rect, place.clone());
            }
        }
    }
    *items = best.2;
    (best.0, best.1)
}

/// The best first: near the zone and the column, and off the model.
fn places_for(item: &Item, size_px: DVec2, model: &Rect, sizes: &Sizes) -> Vec<Shape> {
    let (size, dot) = (item.card.size, item.ends[0].pixel);
    let span = (size_px - size - 2.0 * sizes.margin_px).max(DVec2::ZERO);
    let down = |x: f64| (0..=GRID[1]).map(move |row| dvec2(x, sizes.margin_px + span.y * row as f64 / GRID[1] as f64));
    let columns = (0..=GRID[0]).map(|column| sizes.margin_px + span.x * column as f64 / GRID[0] as f64);
    let around = (0..48).map(|step| {
        let direction = DVec2::from_angle(f64::from(step) * std::f64::consts::TAU / 48.0);
        let reach = size / 2.0 + [1.5, 5.0, 9.0][step as usize % 3] * sizes.em_px;
        let min = dot + direction / direction.abs().max_element() * reach - size / 2.0;
        min.min(span + sizes.margin_px).max(DVec2::splat(sizes.margin_px))
    });
    let cost = |rect: &Rect| {
        let covered = (rect.max.min(model.max) - rect.min.max(model.min)).max(DVec2::ZERO).element_product()
            / size.element_product();
        dot.distance(rect.centre()) + item.rect.min.distance(rect.min) * 0.5 + covered * size_px.x * 0.5
    };
    let places = columns.chain([item.rect.min.x]).flat_map(down).chain(around).map(|min| Rect::at(min, size));
    let mut places: Vec<(f64, Rect)> = places.map(|rect| (cost(&rect), rect)).collect();
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    places.into_iter().map(|(_, rect)| Shape::of(&Item { rect, ..item.clone() }, sizes)).collect()
}

/// What a callout occupies.
#[derive(Clone)]
struct Shape {
    rect: Rect,
    /// With the room that it needs from others.
    padded: Rect,
    leaders: Vec<Leader>,
    /// Around all of it.
    reach: Rect,
}

impl Shape {
    fn of(item: &Item, sizes: &Sizes) -> Self {
        let padded = item.rect.grown(sizes.gap_px * 0.45);
        let reach = Rect::around(item.ends.iter().map(|end| end.pixel).chain([padded.min, padded.max]));
        Self { rect: item.rect, padded, leaders: item.leaders().collect(), reach }
    }

    /// The callouts that this one, standing in for number `own`, is in conflict with: itself, if it covers its own dot.
    fn conflicts<'a>(&'a self, all: &'a [Self], own: usize) -> impl Iterator<Item = usize> + 'a {
        (0..all.len()).filter(move |&at| if at == own { self.covers_dot_of(self) } else { self.collides(&all[at]) })
    }

    fn covers_dot_of(&self, other: &Self) -> bool {
        other.leaders.iter().any(|leader| self.padded.contains(leader.to))
    }

    fn collides(&self, other: &Self) -> bool {
        let blocks = |a: &Self, b: &Self| {
            a.covers_dot_of(b) || b.leaders.iter().any(|leader| a.rect.is_crossed_by(leader.from, leader.to))
        };
        let crossed = || self.leaders.iter().any(|a| other.leaders.iter().any(|b| parts(a, b) && parts(b, a)));
        self.reach.overlaps(&other.reach)
            && (self.padded.overlaps(&other.padded) || crossed() || blocks(self, other) || blocks(other, self))
    }
}

/// The line through `a` has the ends of `b` on different sides.
fn parts(a: &Leader, b: &Leader) -> bool {
    let side = |point: DVec2| (a.to - a.from).perp_dot(point - a.from);
    side(b.from) * side(b.to) < -1e-6
}
