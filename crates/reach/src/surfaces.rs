//! Triangles in the upright frame, where z is the height above the floor, and the questions that checks ask of them.

use std::cell::Cell;

use glam::{DVec2, DVec3, Vec3Swizzles};
use hazmark_spatial::tree::{Tree, entry, nearest_on_segments, ray_triangle};
use hazmark_spatial::volume::nearest_on_piece;
use hazmark_spatial::{Plane, Ray};
use hazmark_step::Bounds;

#[derive(Clone, Copy, Default)]
pub struct Piece {
    /// A segment or a point repeats a corner.
    pub corners: [DVec3; 3],
    /// The true surface may lie as far from it as the mesh's chord tolerance.
    pub curved: bool,
    /// It bounds a solid, and so its winding tells inside from outside.
    pub solid: bool,
    /// The declared wire mesh that it belongs to.
    pub mesh: Option<u16>,
}

impl Piece {
    /// Twice the area long.
    pub fn normal(&self) -> DVec3 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a)
    }

    pub fn sides(&self) -> [[DVec3; 2]; 3] {
        let [a, b, c] = self.corners;
        [[a, b], [b, c], [c, a]]
    }

    /// By Voronoi regions (Ericson, Real-Time Collision Detection 5.1.5). Most of a check's time is spent here.
    #[inline]
    pub fn nearest(&self, point: DVec3) -> DVec3 {
        let [a, b, c] = self.corners;
        let (ab, ac) = (b - a, c - a);
        let (d1, d2) = (ab.dot(point - a), ac.dot(point - a));
        if d1 <= 0.0 && d2 <= 0.0 {
            return a;
        }
        let (d3, d4, d5, d6) = (ab.dot(point - b), ac.dot(point - b), ab.dot(point - c), ac.dot(point - c));
        let (va, vb, vc) = (d3 * d6 - d5 * d4, d5 * d2 - d1 * d6, d1 * d4 - d3 * d2);
        if va + vb + vc < 1e-9 {
            nearest_on_piece(self.corners, point)
        } else if d3 >= 0.0 && d4 <= d3 {
            b
        } else if d6 >= 0.0 && d5 <= d6 {
            c
        } else if vc <= 0.0 && d1 >= 0.0 && d3 <= 0.0 {
            a + ab * (d1 / (d1 - d3))
        } else if vb <= 0.0 && d2 >= 0.0 && d6 <= 0.0 {
            a + ac * (d2 / (d2 - d6))
        } else if va <= 0.0 && d4 >= d3 && d5 >= d6 {
            b + (c - b) * ((d4 - d3) / (d4 - d3 + d5 - d6))
        } else {
            a + (ab * vb + ac * vc) / (va + vb + vc)
        }
    }

    pub fn clipped(&self, planes: impl IntoIterator<Item = Plane>) -> Vec<DVec3> {
        let mut cut: Option<Vec<DVec3>> = None;
        for plane in planes {
            let polygon = cut.as_deref().unwrap_or(&self.corners);
            match polygon.iter().filter(|&&corner| plane.height(corner) > 0.0).count() {
                0 => {}
                beyond if beyond == polygon.len() => return Vec::new(),
                _ => cut = Some(plane.clip(polygon)),
            }
        }
        cut.unwrap_or_else(|| self.corners.to_vec())
    }
}

/// The two planes that keep what lies between `from` and `to` along `direction`.
pub fn slab(direction: DVec3, from: f64, to: f64) -> [Plane; 2] {
    [Plane { normal: -direction, offset: -from }, Plane { normal: direction, offset: to }]
}

pub fn sides_of(region: Bounds) -> impl Iterator<Item = Plane> {
    (0..3).flat_map(move |axis| slab(DVec3::AXES[axis], region.min[axis], region.max[axis]))
}

#[derive(Clone, Copy)]
pub struct Contact {
    pub piece: usize,
    pub at: DVec3,
    pub distance_mm: f64,
}

pub struct Surfaces {
    pub pieces: Vec<Piece>,
    pub tree: Tree,
    pub bounds: Bounds,
}

#[inline]
fn is_cut_away(bounds: Bounds, planes: &[Plane]) -> bool {
    let (centre, half) = ((bounds.min + bounds.max) / 2.0, (bounds.max - bounds.min) / 2.0);
    planes.iter().any(|plane| plane.height(centre) > half.dot(plane.normal.abs()))
}

#[inline]
fn squared_gap(bounds: Bounds, point: DVec3) -> f64 {
    point.max(bounds.min).min(bounds.max).distance_squared(point)
}

impl Surfaces {
    pub fn new(pieces: Vec<Piece>) -> Self {
        let bounds = Bounds::of(pieces.iter().flat_map(|piece| piece.corners));
        Self { tree: Tree::new(pieces.iter().map(|piece| Bounds::of(piece.corners))), pieces, bounds }
    }

    pub fn nearest(&self, point: DVec3, limit_mm: f64) -> Option<Contact> {
        self.nearest_of(point, limit_mm, |_| true)
    }

    pub fn nearest_of(&self, point: DVec3, limit_mm: f64, wanted: impl Fn(&Piece) -> bool) -> Option<Contact> {
        let cost = |at: usize, _| {
            let piece = &self.pieces[at];
            wanted(piece).then(|| piece.nearest(point).distance_squared(point))
        };
        let (piece, squared) = self.tree.least(limit_mm * limit_mm, |bounds| squared_gap(bounds, point), cost)?;
        Some(Contact { piece, at: self.pieces[piece].nearest(point), distance_mm: squared.sqrt() })
    }

    pub fn near(&self, point: DVec3, radius_mm: f64) -> impl Iterator<Item = &Piece> {
        let boxed = self.tree.within(move |bounds| squared_gap(bounds, point) <= radius_mm * radius_mm);
        boxed.map(|at| &self.pieces[at]).filter(move |piece| piece.nearest(point).distance(point) <= radius_mm)
    }

    /// At least the pieces near a point that reach into a slab.
    pub fn sliced(&self, point: DVec3, radius_mm: f64, planes: [Plane; 2]) -> impl Iterator<Item = &Piece> {
        let wanted = move |bounds| squared_gap(bounds, point) <= radius_mm * radius_mm && !is_cut_away(bounds, &planes);
        self.tree.within(wanted).map(|at| &self.pieces[at])
    }

    /// The first wanted piece on the way from one point to another.
    pub fn hit(&self, from: DVec3, to: DVec3, wanted: impl Fn(&Piece) -> bool) -> Option<(&Piece, DVec3)> {
        let ray = Ray { origin: from, direction: to - from };
        let cost = |at: usize, _| Some(&self.pieces[at]).filter(|piece| wanted(piece));
        let cost = |at: usize, best| ray_triangle(&ray, cost(at, best)?.corners);
        self.tree.least(1.0, entry(&ray), cost).map(|(at, share)| (&self.pieces[at], ray.at(share)))
    }

    /// Either end may lie on a surface, and declared wire mesh is seen through.
    pub fn sees(&self, from: DVec3, to: DVec3) -> bool {
        let inset = (to - from).clamp_length_max(0.05);
        from.distance(to) <= 0.1 || self.hit(from + inset, to - inset, |piece| piece.mesh.is_none()).is_none()
    }

    /// The point of a segment that comes nearest to anything, if it comes within the limit, and its distance.
    pub fn tightest(&self, [from, to]: [DVec3; 2], limit_mm: f64) -> Option<(DVec3, f64)> {
        let ray = Ray { origin: from, direction: to - from };
        let (enters, own, best) = (entry(&ray), Bounds::of([from, to]), Cell::new((from, limit_mm)));
        let bound = |bounds: Bounds| if enters(bounds.grown(best.get().1)) > 1.0 { f64::MAX } else { bounds.gap(&own) };
        let cost = |at: usize, _| {
            let piece = &self.pieces[at];
            let normal = piece.normal().normalize_or_zero();
            let [one, other] = [from, to].map(|end| normal.dot(end - piece.corners[0]));
            if one * other > 0.0 && one.abs().min(other.abs()) >= best.get().1 {
                return None;
            }
            let pierced = ray_triangle(&ray, piece.corners).filter(|&share| share <= 1.0).map(|share| ray.at(share));
            let points = [from, to].into_iter().chain(pierced).map(|point| [point, piece.nearest(point)]);
            for [on, other] in points.chain(piece.sides().map(|side| nearest_on_segments([from, to], side))) {
                if on.distance_squared(other) < best.get().1.powi(2) {
                    best.set((on, on.distance(other)));
                }
            }
            Some(best.get().1)
        };
        self.tree.least(limit_mm, bound, cost).map(|_| best.get())
    }

    /// The highest point above `lowest_mm` under a strip that follows the segment. Of equals, the first.
    pub fn crest(&self, [from, to]: [DVec3; 2], half_width_mm: f64, lowest_mm: f64) -> Option<DVec3> {
        let (flat, top_mm) = ((to - from).with_z(0.0), from.z.max(to.z));
        let along = flat.try_normalize().filter(|_| flat.length() > 1e-6 && top_mm > lowest_mm)?;
        let across = along.cross(DVec3::Z);
        let slope = (to.z - from.z) / flat.length();
        let upward = (DVec3::Z - along * slope).normalize();
        let planes = [
            slab(along, along.dot(from), along.dot(to)),
            slab(across, across.dot(from) - half_width_mm, across.dot(from) + half_width_mm),
            [Plane { normal: upward, offset: upward.dot(from) }, Plane { normal: -DVec3::Z, offset: -lowest_mm }],
        ];
        let bound = |bounds: Bounds| {
            if is_cut_away(bounds, planes.as_flattened()) { f64::MAX } else { -bounds.max.z.min(top_mm) }
        };
        let rank = |point: &DVec3| 1e-4 * along.dot(*point - from) - point.z;
        let highest = |at: usize| {
            let polygon = self.pieces[at].clipped(planes.into_iter().flatten());
            polygon.into_iter().min_by(|a, b| rank(a).total_cmp(&rank(b)))
        };
        highest(self.tree.least(-lowest_mm, bound, |at, _| highest(at).as_ref().map(rank))?.0)
    }

    /// The point within a box that is nearest to `from` seen from above.
    pub fn nearest_in_plan(&self, from: DVec2, region: Bounds) -> Option<DVec3> {
        let bound = |bounds: Bounds| {
            let (min, max) = (bounds.min.max(region.min), bounds.max.min(region.max));
            if min.cmple(max).all() { from.clamp(min.xy(), max.xy()).distance(from) } else { f64::MAX }
        };
        let nearest = |at: usize| {
            let polygon = self.pieces[at].clipped(sides_of(region));
            let flat = |at: usize| polygon[at.min(polygon.len() - 1)].with_z(0.0);
            let fan = (1..polygon.len().max(3) - 1).filter(|_| !polygon.is_empty());
            let feet = fan.map(|at| Piece { corners: [flat(0), flat(at), flat(at + 1)], ..Piece::default() });
            let feet = feet.map(|piece| piece.nearest(from.extend(0.0)).xy());
            let foot = feet.min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)))?;
            let by_gap = |a: &&DVec3, b: &&DVec3| a.xy().distance(foot).total_cmp(&b.xy().distance(foot));
            polygon.iter().min_by(by_gap).map(|corner| foot.extend(corner.z))
        };
        nearest(self.tree.least(1e30, bound, |at, _| Some(nearest(at)?.xy().distance(from)))?.0)
    }
}

/// All space between two heights.
pub fn layer([low_mm, high_mm]: [f64; 2]) -> Bounds {
    Bounds { min: DVec3::new(-1e12, -1e12, low_mm.max(-1e12)), max: DVec3::new(1e12, 1e12, high_mm.min(1e12)) }
}

/// The part of a region that is within `half_mm` of a point along each axis.
pub fn around(region: Bounds, point: DVec3, half_mm: f64) -> Bounds {
    Bounds { min: region.min.max(point - half_mm), max: region.max.min(point + half_mm) }
}
