//! Bounding-volume trees over numbered boxes.

use glam::DVec3;
use hazmark_step::Bounds;
use parry3d_f64::bounding_volume::Aabb;
use parry3d_f64::partitioning::{Bvh, BvhBuildStrategy, BvhNode};

use crate::Ray;

pub struct Tree(Bvh);

#[inline]
fn bounds_of(node: &BvhNode) -> Bounds {
    Bounds { min: node.mins(), max: node.maxs() }
}

impl Tree {
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let usable = |b: &Bounds| b.min.is_finite() && b.max.is_finite();
        let boxes =
            boxes.map(|b| if usable(&b) { Aabb::new(b.min, b.max) } else { Aabb::new(DVec3::ZERO, DVec3::ZERO) });
        Self(Bvh::from_iter(BvhBuildStrategy::Binned, boxes.enumerate()))
    }

    /// The leaf of least cost below `limit`. `bound` never exceeds the cost of a leaf in its box; `cost` is also given
    /// the best so far.
    pub fn least(
        &self,
        limit: f64,
        bound: impl Fn(Bounds) -> f64,
        cost: impl Fn(usize, f64) -> Option<f64>,
    ) -> Option<(usize, f64)> {
        let leaf_cost = |leaf: u32, best: f64| cost(leaf as usize, best).filter(|&cost| cost < best);
        let found = self.0.find_best(limit, |node, _| bound(bounds_of(node)), leaf_cost);
        found.map(|(leaf, cost)| (leaf as usize, cost))
    }

    pub fn within<'a>(&'a self, wanted: impl Fn(Bounds) -> bool + 'a) -> impl Iterator<Item = usize> + 'a {
        self.0.leaves(move |node| wanted(bounds_of(node))).map(|leaf| leaf as usize)
    }
}

/// A function that gives the distance at which the ray enters a box, or infinity.
pub fn entry(ray: &Ray) -> impl Fn(Bounds) -> f64 + Copy + use<> {
    let (origin, inverse) = (ray.origin, ray.direction.recip().clamp(DVec3::splat(-1e30), DVec3::splat(1e30)));
    move |bounds| {
        let (a, b) = ((bounds.min - origin - 1e-6) * inverse, (bounds.max - origin + 1e-6) * inverse);
        let enters = a.min(b).max_element().max(0.0);
        if enters <= a.max(b).min_element() { enters } else { f64::INFINITY }
    }
}

/// Möller and Trumbore's test, from either side. The slack closes cracks between neighbours.
#[inline]
pub fn ray_triangle(ray: &Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let (ab, ac, offset) = (b - a, c - a, ray.origin - a);
    let (p, q) = (ray.direction.cross(ac), offset.cross(ab));
    let inverse = ab.dot(p).recip();
    let (u, v, distance) = (offset.dot(p) * inverse, ray.direction.dot(q) * inverse, ac.dot(q) * inverse);
    (u >= -1e-9 && v >= -1e-9 && u + v <= 1.0 + 1e-9 && distance >= 0.0).then_some(distance)
}

/// The nearest points of two segments, either of which may be a point (Ericson, Real-Time Collision Detection 5.1.9).
#[inline]
pub fn nearest_on_segments([p, p_end]: [DVec3; 2], [q, q_end]: [DVec3; 2]) -> [DVec3; 2] {
    let (u, v, w) = (p_end - p, q_end - q, p - q);
    let ratio = |top: f64, bottom: f64| if bottom > 0.0 { (top / bottom).clamp(0.0, 1.0) } else { 0.0 };
    let s = ratio(u.dot(v) * v.dot(w) - u.dot(w) * v.dot(v), u.cross(v).length_squared());
    let t = ratio(u.dot(v) * s + v.dot(w), v.dot(v));
    [p + u * ratio(u.dot(v) * t - u.dot(w), u.dot(u)), q + v * t]
}
