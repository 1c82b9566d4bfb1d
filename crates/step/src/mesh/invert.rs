//! Finds the (u, v) of boundary points: in closed form where the surface has one, and otherwise by Gauss-Newton.

use glam::{DVec2, DVec3};

use super::chart::{Chart, Sample};
use crate::geometry::Patch;
use crate::limits::OFF_SURFACE_MM;

/// Seeds along one parameter.
const MOST_SEEDS: usize = 400;

pub struct Inverter<'a> {
    chart: &'a Chart<'a>,
    last: Option<(DVec2, Patch)>,
    /// A coarse net over the whole surface, made when a point has no good neighbour to start from.
    seeds: Vec<(DVec2, DVec3)>,
    /// How far from the surface a point may lie before a better start is looked for.
    slack: f64,
    /// The furthest that a point was from the surface.
    pub worst_miss: f64,
}

impl<'a> Inverter<'a> {
    pub fn new(chart: &'a Chart<'a>) -> Self {
        Self { chart, last: None, seeds: Vec::new(), slack: 2e-3, worst_miss: 0.0 }
    }

    /// The parameters of the nearest point, and the surface there.
    #[inline]
    pub fn invert(&mut self, point: DVec3) -> (DVec2, Sample) {
        let (uv, patch) = match self.chart.surface.invert(point) {
            Some(uv) => (uv, self.chart.surface.at(uv)),
            None => self.search(point),
        };
        let sample = self.chart.sample_of(uv, &patch);
        self.worst_miss = self.worst_miss.max(sample.point.distance(point));
        (uv, sample)
    }

    /// A point was so far off that the boundary cannot belong to this surface.
    pub fn is_hopeless(&self) -> bool {
        self.worst_miss > OFF_SURFACE_MM
    }

    fn miss(&self, point: DVec3, found: &(DVec2, Patch)) -> f64 {
        self.chart.sample_of(found.0, &found.1).point.distance(point)
    }

    fn search(&mut self, point: DVec3) -> (DVec2, Patch) {
        if let Some(last) = self.last.filter(|_| self.is_hopeless()) {
            return last;
        }
        let mut best = self.last.map(|start| self.descend(point, start));
        let mut miss = best.map_or(f64::INFINITY, |found| self.miss(point, &found));
        if miss > self.slack {
            for seed in self.nearest_seeds(point) {
                let found = self.descend(point, (seed, self.chart.patch(seed)));
                // The neighbour's branch is kept unless another is clearly nearer.
                if best.is_none() || self.miss(point, &found) < 0.7 * miss {
                    (best, miss) = (Some(found), self.miss(point, &found));
                }
                if miss <= self.slack {
                    break;
                }
            }
            // This boundary does lie off its surface, so searching again for each point would find nothing better.
            self.slack = self.slack.max((2.0 * miss).min(0.05));
        }
        let best = best.unwrap_or_else(|| (self.chart.low, self.chart.patch(self.chart.low)));
        self.last = Some(best);
        best
    }

    fn nearest_seeds(&mut self, point: DVec3) -> Vec<DVec2> {
        let chart = self.chart;
        if self.seeds.is_empty() {
            let [us, vs] = [0, 1].map(|axis| {
                let stations = chart.surface.stations(axis, chart.low[axis], chart.high[axis]);
                let ends: Vec<f64> =
                    stations.iter().step_by(stations.len().div_ceil(MOST_SEEDS).max(2)).map(|s| s.0).collect();
                let next = ends.iter().skip(1).chain([&chart.high[axis]]);
                ends.iter().zip(next).filter(|(a, b)| a < b).map(|(a, b)| (a + b) / 2.0).collect::<Vec<_>>()
            });
            let net = us.iter().flat_map(|&u| vs.iter().map(move |&v| DVec2::new(u, v)));
            self.seeds = net.map(|uv| (uv, chart.surface.at(uv).point)).collect();
        }
        let mut near: Vec<_> = self.seeds.iter().map(|(uv, seed)| (seed.distance_squared(point), *uv)).collect();
        if near.len() > 16 {
            near.select_nth_unstable_by(16, |a, b| a.0.total_cmp(&b.0));
            near.truncate(16);
        }
        near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        near.into_iter().map(|(_, uv)| uv).collect()
    }

    fn descend(&self, point: DVec3, (mut uv, mut patch): (DVec2, Patch)) -> (DVec2, Patch) {
        let chart = self.chart;
        let (range, mut damping) = (chart.high - chart.low, 1.0);
        let within = |uv: DVec2| DVec2::select(chart.periodic.into(), uv, uv.max(chart.low).min(chart.high));
        for _ in 0..40 {
            let Patch { du, dv, .. } = patch;
            let offset = point - patch.point;
            let (uu, vv, skew) = (du.length_squared() + 1e-300, dv.length_squared() + 1e-300, du.dot(dv));
            let pull = DVec2::new(offset.dot(du), offset.dot(dv));
            let determinant = uu * vv - skew * skew;
            let alone = pull / DVec2::new(uu, vv);
            let mut step = if determinant > 1e-12 * uu * vv {
                DVec2::new(pull.x * vv - pull.y * skew, pull.y * uu - pull.x * skew) / determinant
            } else {
                alone / 2.0
            };
            // On a side of the domain that it cannot cross, the point slides along that side.
            for axis in (0..2).filter(|&axis| !chart.periodic[axis]) {
                if uv[axis] <= chart.low[axis] && step[axis] < 0.0 || uv[axis] >= chart.high[axis] && step[axis] > 0.0 {
                    step = alone;
                    step[axis] = 0.0;
                }
            }
            let step = step.max(-0.3 * range).min(0.3 * range);
            let next = within(uv + step * damping);
            let moved = du * (next.x - uv.x) + dv * (next.y - uv.y);
            if moved.length_squared() < 1e-10 || !next.is_finite() {
                return if next.is_finite() {
                    (next, Patch { point: patch.point + moved, ..patch })
                } else {
                    (uv, patch)
                };
            }
            let there = chart.patch(next);
            if there.point.distance_squared(point) < offset.length_squared() {
                (uv, patch, damping) = (next, there, f64::min(1.0, damping * 2.0));
            } else {
                damping /= 3.0;
            }
        }
        (uv, patch)
    }
}
