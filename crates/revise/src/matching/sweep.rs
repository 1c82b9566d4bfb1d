//! Finds points near a point, by sorting them along one line.

use glam::DVec3;

/// A unit vector that no row of holes is likely to be square to.
const ALONG: DVec3 = DVec3::new(0.743_145, 0.539_345, 0.396_041);

pub struct Sweep(Vec<(f64, DVec3, usize)>);

impl Sweep {
    pub fn new(points: impl Iterator<Item = DVec3>) -> Self {
        let mut sorted: Vec<_> = points.enumerate().map(|(index, point)| (point.dot(ALONG), point, index)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(sorted)
    }

    /// The distance and the index of each point within the radius.
    pub fn within(&self, point: DVec3, radius: f64) -> impl Iterator<Item = (f64, usize)> + '_ {
        let height = point.dot(ALONG);
        let first = self.0.partition_point(|entry| entry.0 < height - radius);
        let slab = self.0[first..].iter().take_while(move |entry| entry.0 <= height + radius);
        slab.map(move |entry| (entry.1.distance(point), entry.2)).filter(move |found| found.0 <= radius)
    }

    pub fn nearest_first(&self, point: DVec3, radius: f64) -> Vec<usize> {
        let mut found: Vec<_> = self.within(point, radius).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().map(|found| found.1).collect()
    }
}
