//! Exact marks on a body that do not depend on its mesh: the middles of its edges and the centres of its circles.

use glam::{DAffine3, DVec3};
use hazmark_step::geometry::{Curve, Frame};
use hazmark_step::{Body, Edge};

use super::sweep::Sweep;

/// Looser than `SAME_MM`, since marks only suggest.
const NEAR_MM: f64 = 0.03;
const SIZE_MM: f64 = 0.004;

#[derive(Debug, Clone, Copy)]
struct Mark {
    /// The distance between the ends, or minus the radius of a circle.
    size: f64,
    point: DVec3,
    /// Its sign means nothing.
    direction: DVec3,
}

impl Mark {
    fn of(body: &Body, edge: &Edge) -> Option<Self> {
        if let Some(Curve::Circle { frame, radius }) = &edge.curve {
            return Some(Self { size: -radius.abs(), point: frame.origin - body.origin, direction: frame.z });
        }
        let (start, end) = (body.polyline(edge).next()?, body.polyline(edge).next_back()?);
        let along = if let Some(Curve::Line { step, .. }) = &edge.curve { *step } else { end - start };
        let size = start.distance(end);
        (size > NEAR_MM).then(|| Self { size, point: start.midpoint(end), direction: along.normalize_or(DVec3::Z) })
    }

    /// How far a point is along this mark's line, and how far off it.
    fn bearing(&self, point: DVec3) -> (f64, f64) {
        let offset = point - self.point;
        (offset.dot(self.direction), offset.reject_from_normalized(self.direction).length())
    }
}

pub struct Landmarks {
    /// By size.
    marks: Vec<Mark>,
    by_point: Sweep,
}

impl Landmarks {
    pub fn new(body: &Body) -> Self {
        let edges = body.edges.iter().filter(|edge| !edge.is_seam());
        let mut marks: Vec<_> = edges.filter_map(|edge| Mark::of(body, edge)).collect();
        marks.sort_by(|a, b| a.size.total_cmp(&b.size));
        Self { by_point: Sweep::new(marks.iter().map(|mark| mark.point)), marks }
    }

    pub fn is_empty(&self) -> bool {
        self.marks.is_empty()
    }

    fn sized(&self, size: f64) -> &[Mark] {
        let first = self.marks.partition_point(|mark| mark.size < size - SIZE_MM);
        &self.marks[first..self.marks.partition_point(|mark| mark.size <= size + SIZE_MM).max(first)]
    }

    /// The share of sizes that both have, wherever they are.
    pub fn likeness(&self, other: &Self) -> f64 {
        let (mut here, mut there, mut shared) = (0, 0, 0);
        while let (Some(a), Some(b)) = (self.marks.get(here), other.marks.get(there)) {
            let equal = (a.size - b.size).abs() <= SIZE_MM;
            shared += usize::from(equal);
            here += usize::from(equal || a.size < b.size);
            there += usize::from(equal || a.size >= b.size);
        }
        2.0 * shared as f64 / (self.marks.len() + other.marks.len()).max(1) as f64
    }

    /// The share of marks that the move puts on their like, judged from about `probes` of them.
    pub fn landed(&self, other: &Self, other_from_own: &DAffine3, probes: usize) -> f64 {
        let tried = self.marks.iter().step_by(self.marks.len().div_ceil(probes).max(1));
        let lands = |mark: &&Mark| {
            let mut near = other.by_point.within(other_from_own.transform_point3(mark.point), NEAR_MM);
            near.any(|(_, index)| (other.marks[index].size - mark.size).abs() <= SIZE_MM)
        };
        tried.clone().filter(lands).count() as f64 / tried.count().max(1) as f64
    }

    /// Rigid moves that put two rare marks on their like. `hint` settles the turn of a body that has only one axis.
    pub fn moves_onto(&self, other: &Self, hint: &DAffine3) -> Vec<DAffine3> {
        const ANCHORS: usize = 16;
        const MOST_ALIKE: usize = 400;
        let mut rare: Vec<_> = self.marks.iter().map(|mark| (mark, other.sized(mark.size))).collect();
        rare.retain(|(_, alike)| !alike.is_empty());
        rare.sort_by(|a, b| a.1.len().cmp(&b.1.len()).then(b.0.size.abs().total_cmp(&a.0.size.abs())));
        // The rarest marks can all belong to one feature that moved, so others are tried too.
        let spread = rare.iter().skip(ANCHORS).step_by(rare.len().div_ceil(ANCHORS).max(1));
        let pool: Vec<_> = rare.iter().take(ANCHORS).chain(spread).collect();
        let mut moves = Vec::new();
        for (turn, (first, firsts)) in pool.iter().enumerate() {
            let mut off_line: Vec<_> = pool.iter().filter(|second| first.bearing(second.0.point).1 > 0.1).collect();
            off_line.sort_by(|a, b| first.bearing(b.0.point).1.total_cmp(&first.bearing(a.0.point).1));
            let second = off_line.get(turn % off_line.len().div_ceil(2).max(1));
            let across = second.map_or(first.direction.any_orthonormal_vector(), |second| second.0.point - first.point);
            let local_from_own = Frame::new(first.point, first.direction, across).outer_from_local().inverse();
            let before = moves.len();
            for (image, sign) in firsts.iter().take(MOST_ALIKE).flat_map(|image| [(image, 1.0), (image, -1.0)]) {
                let mut add = |across| {
                    moves.push(
                        Frame::new(image.point, image.direction * sign, across).outer_from_local() * local_from_own,
                    );
                };
                let Some((second, seconds)) = second else {
                    add(hint.transform_vector3(across));
                    continue;
                };
                let (along, off) = first.bearing(second.point);
                for candidate in seconds.iter().take(MOST_ALIKE) {
                    let found = image.bearing(candidate.point);
                    if (found.0 * sign - along).abs() < NEAR_MM && (found.1 - off).abs() < NEAR_MM {
                        add(candidate.point - image.point);
                    }
                }
                if moves.len() - before > MOST_ALIKE {
                    break;
                }
            }
        }
        moves
    }
}
