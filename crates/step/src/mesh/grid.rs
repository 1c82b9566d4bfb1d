//! The spacing that a face's curvature asks for along u and v, and the inner points that follow from it.

use glam::{DVec2, DVec3};

use super::Tolerance;
use super::chart::{Chart, uv_of};
use super::rings::{Corner, NO_EDGE, Ring};
use super::tolerance::{Allowance, spread, turn};
use crate::geometry::Surface;
use crate::limits::FACE_POINTS;

const MOST_LINES: usize = 4000;
/// A grid point nearer than this to the boundary, in cells, would only make slivers.
const CLEARANCE: f64 = 0.3;

pub struct Grid {
    /// Rising values of u and of v, from one side of the face's bounds to the other.
    lines: [Vec<f64>; 2],
    /// Stretches (u, v) so that a Delaunay triangulation gives triangles of the shape that the curvature allows.
    pub scale: DVec2,
    /// What was asked for, unless the face is vast beside that.
    pub tolerance: Tolerance,
}

/// What one parameter costs, between each two of its stations, and its greatest length in space.
struct Demand {
    stations: Vec<(f64, bool)>,
    costs: Vec<f64>,
    length: f64,
}

impl Grid {
    pub fn new(chart: &Chart, (low, high): (DVec2, DVec2), allowance: Allowance) -> Self {
        let demands_at = |tolerance| [0, 1].map(|axis| demand(chart, axis, low, high, tolerance));
        let mut demands = demands_at(allowance.asked);
        let bent = demands.iter().filter(|demand| demand.costs.iter().any(|&cost| cost > 0.0));
        let tolerance = allowance.for_length(bent.map(|demand| demand.length).fold(0.0, f64::max));
        if tolerance != allowance.asked {
            demands = demands_at(tolerance);
        }
        let totals = demands.each_ref().map(|demand| demand.costs.iter().sum::<f64>());
        let thinning = (totals[0].max(1.0) * totals[1].max(1.0) / FACE_POINTS as f64 * 2.0).sqrt().max(1.0);
        let lines = [0, 1].map(|axis| {
            let mut lines = vec![low[axis]];
            let most = ((totals[axis] / thinning).ceil() as usize).min(MOST_LINES);
            spread(&demands[axis].stations, &demands[axis].costs, 1, most, &mut lines);
            lines
        });
        // Along a straight direction the cost is 0. It still needs some scale: a small share of the other's.
        let per_mm = [0, 1].map(|axis| totals[axis] / demands[axis].length);
        let least = (per_mm[0].max(per_mm[1]) * 0.02).max(1e-12);
        let mut units = DVec2::from([0, 1].map(|axis| totals[axis].max(least * demands[axis].length)));
        if chart.is_ruled() {
            units.y = units.y.min(0.3 * units.x.min(1.0));
        }
        Self { lines, tolerance, scale: units / units.max_element() * 64.0 / (high - low) }
    }

    /// Where a value lies, counted in lines.
    fn index(&self, axis: usize, value: f64) -> f64 {
        let lines = &self.lines[axis];
        let cell = lines.partition_point(|&line| line <= value).clamp(1, lines.len() - 1) - 1;
        cell as f64 + (value - lines[cell]) / (lines[cell + 1] - lines[cell])
    }

    fn cell(&self, uv: DVec2) -> DVec2 {
        DVec2::new(self.index(0, uv.x), self.index(1, uv.y))
    }

    /// Puts points on the segments that belong to no edge. The two sides of a seam get the same ones.
    pub fn subdivide(&self, chart: &Chart, ring: &mut Ring) {
        if ring.corners.iter().all(|corner| corner.edge != NO_EDGE) {
            return;
        }
        let mut seams: Vec<(Corner, Corner, Vec<Corner>)> = Vec::new();
        let mut corners = Vec::with_capacity(ring.corners.len() * 2);
        for (index, &from) in ring.corners.iter().enumerate() {
            let to = ring.corners[(index + 1) % ring.corners.len()];
            corners.push(from);
            if from.edge != NO_EDGE {
                continue;
            }
            let is_twin = |(a, b, _): &&(Corner, Corner, _)| {
                a.point == to.point && b.point == from.point && (b.uv - a.uv).abs_diff_eq(from.uv - to.uv, 1e-9)
            };
            if let Some((_, b, inner)) = seams.iter().find(is_twin) {
                corners.extend(inner.iter().rev().map(|corner| corner.moved(from.uv - b.uv)));
                continue;
            }
            let mut inner = Vec::new();
            let steps = (self.cell(to.uv) - self.cell(from.uv)).abs().max_element() - 1e-6;
            let steps = (steps.ceil() as usize).clamp(1, MOST_LINES);
            let mut before = from;
            for step in 1..=steps {
                let next = if step == steps {
                    to
                } else {
                    Corner::on_surface(chart, from.uv.lerp(to.uv, step as f64 / steps as f64))
                };
                if from.point != to.point {
                    halve(chart, before, next, self.tolerance.sag(), 5, &mut inner);
                }
                inner.extend((step < steps).then_some(next));
                before = next;
            }
            if from.point == to.point && chart.poles.iter().any(|pole| from.uv[pole.axis] == to.uv[pole.axis]) {
                inner.iter_mut().for_each(|corner| corner.point = from.point);
            }
            corners.extend(&inner);
            seams.push((from, to, inner));
        }
        ring.corners = corners;
    }

    /// The crossings of the lines that are inside the rings and clear of them.
    pub fn inner_points(&self, rings: &[Ring]) -> Vec<DVec2> {
        let [us, vs] = &self.lines;
        if us.len() < 3 || vs.len() < 3 {
            return Vec::new();
        }
        // Passing a flipped node along a row enters or leaves the face.
        let (mut flips, mut blocked) = (vec![false; us.len() * vs.len()], vec![false; us.len() * vs.len()]);
        for (a, b) in rings.iter().flat_map(Ring::segments) {
            let rows = vs.partition_point(|&v| v < a.y.min(b.y))..vs.partition_point(|&v| v < a.y.max(b.y));
            for row in rows {
                let crossing = a.x + (b.x - a.x) * (vs[row] - a.y) / (b.y - a.y);
                flips[row * us.len() + us.partition_point(|&u| u < crossing).min(us.len() - 1)] ^= true;
            }
            let steps = ((self.cell(b) - self.cell(a)).length() / CLEARANCE).ceil().clamp(1.0, 1e5) as usize;
            for step in 0..steps {
                let place = self.cell(a.lerp(b, step as f64 / steps as f64));
                let node = (place + 0.5).as_uvec2().min(glam::UVec2::new(us.len() as u32 - 1, vs.len() as u32 - 1));
                if (place - node.as_dvec2()).abs().max_element() < CLEARANCE {
                    blocked[node.y as usize * us.len() + node.x as usize] = true;
                }
            }
        }
        let mut points = Vec::new();
        for row in 1..vs.len() - 1 {
            let mut inside = flips[row * us.len()];
            for column in 1..us.len() - 1 {
                inside ^= flips[row * us.len() + column];
                if inside && !blocked[row * us.len() + column] {
                    // Off the exact grid, no four points share a circle, which would take slow exact arithmetic.
                    let nudge = (us[column + 1] - us[column]) * 1e-4 * (row % 2) as f64;
                    points.push(DVec2::new(us[column] + nudge, vs[row]));
                }
            }
        }
        points
    }
}

/// Appends the points that a seam needs between two of its corners.
fn halve(chart: &Chart, a: Corner, b: Corner, sag: f64, depth: u8, out: &mut Vec<Corner>) {
    let middle = Corner::on_surface(chart, (a.uv + b.uv) / 2.0);
    if depth > 0 && (middle.point - (a.surface.point + b.surface.point) / 2.0).dot(middle.surface.normal).abs() > sag {
        halve(chart, a, middle, sag, depth - 1, out);
        out.push(middle);
        halve(chart, middle, b, sag, depth - 1, out);
    }
}

fn demand(chart: &Chart, axis: usize, low: DVec2, high: DVec2, tolerance: Tolerance) -> Demand {
    // Where the surface bends both ways, a cell's diagonal sags by the sum of what its sides do.
    let share = if chart.is_ruled() { 1.0 } else { 0.48 };
    let sweep = (high - low)[axis];
    let arc = |radius: f64, turn: f64| {
        let length = ((radius.abs() + chart.offset.abs()) * sweep).max(1e-12);
        Demand {
            stations: vec![(low[axis], false), (high[axis], false)],
            costs: vec![tolerance.steps(length, turn, share)],
            length,
        }
    };
    match (chart.surface, axis) {
        (Surface::Cylinder { .. } | Surface::Cone { .. } | Surface::Extrusion { .. }, 1) => return arc(1.0, 0.0),
        (Surface::Cylinder { radius, .. } | Surface::Sphere { radius, .. }, _) => return arc(*radius, sweep),
        (Surface::Cone { radius, slope, .. }, _) => {
            return arc((radius + slope * low.y).max(radius + slope * high.y), sweep);
        }
        (Surface::Torus { major, minor, .. }, _) => return arc(if axis == 0 { major + minor } else { *minor }, sweep),
        _ => {}
    }
    let stations = chart.stations(axis, low[axis], high[axis]);
    let (mut costs, mut length) = (vec![0.0f64; stations.len() - 1], 1e-12f64);
    let across: &[f64] = if chart.is_ruled() { &[0.5] } else { &[0.04, 0.5, 0.96] };
    for share_across in across {
        let other = low[1 - axis] + (high - low)[1 - axis] * share_across;
        let state = |t: f64| -> [DVec3; 3] {
            let uv = uv_of(axis, t, other);
            let patch = chart.patch(uv);
            let sample = chart.sample_of(uv, &patch);
            [sample.point, sample.normal, if axis == 0 { patch.du } else { patch.dv }.normalize_or_zero()]
        };
        let (mut before, mut own_length) = (state(stations[0].0), 0.0);
        for (cost, station) in costs.iter_mut().zip(&stations[1..]) {
            let next = state(station.0);
            let (step, bend) = (before[0].distance(next[0]), turn(before[1], next[1]));
            // A line that curves within the surface does not sag, but long cells would fold over.
            *cost = cost
                .max(tolerance.steps(step, bend, share))
                .max(turn(before[2], next[2]) / tolerance.angle_rad().max(0.5));
            (before, own_length) = (next, own_length + step);
        }
        length = length.max(own_length);
    }
    Demand { stations, costs, length }
}
