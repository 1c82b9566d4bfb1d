//! Lays a face's loops flat in (u, v).

use glam::{DVec2, DVec3};

use super::chart::{Chart, Pole, Sample, uv_of};
use super::invert::Inverter;

/// Marks a segment that is part of no edge: a pole's side, or a seam of our own.
pub const NO_EDGE: u32 = u32::MAX;

/// A boundary point, and the segment that leaves it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Corner {
    /// Exactly as the neighbouring face has it, so perhaps a little off the surface.
    pub point: DVec3,
    pub uv: DVec2,
    pub surface: Sample,
    pub edge: u32,
    /// From the middle of the segment to the exact edge.
    pub bulge: DVec3,
}

/// A closed loop with the face on its left. It comes back to its first corner moved by `shift`, in whole periods.
#[derive(Debug, Clone)]
pub struct Ring {
    pub corners: Vec<Corner>,
    pub shift: DVec2,
}

impl Corner {
    pub fn on_surface(chart: &Chart, uv: DVec2) -> Self {
        let surface = chart.sample(uv);
        Self { point: surface.point, uv, surface, edge: NO_EDGE, bulge: DVec3::ZERO }
    }

    pub fn moved(self, by: DVec2) -> Self {
        Self { uv: self.uv + by, ..self }
    }
}

impl Ring {
    pub fn segments(&self) -> impl Iterator<Item = (DVec2, DVec2)> + '_ {
        let ends = self.corners.iter().skip(1).map(|corner| corner.uv).chain([self.corners[0].uv + self.shift]);
        self.corners.iter().map(|corner| corner.uv).zip(ends)
    }

    /// Positive where it runs anticlockwise.
    pub fn area(&self) -> f64 {
        let origin = self.corners[0].uv;
        self.segments().map(|(a, b)| (a - origin).perp_dot(b - origin)).sum::<f64>() / 2.0
    }

    pub fn bounds(&self) -> (DVec2, DVec2) {
        self.corners
            .iter()
            .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), c| (low.min(c.uv), high.max(c.uv)))
    }

    pub fn contains(&self, point: DVec2) -> bool {
        let crosses = |&(a, b): &(DVec2, DVec2)| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y)
        };
        self.segments().filter(crosses).count() % 2 == 1
    }

    pub fn translate(&mut self, by: DVec2) {
        self.corners.iter_mut().for_each(|corner| corner.uv += by);
    }

    /// The corners once round from `start`, and that corner again at the end.
    pub fn walk(&self, start: usize) -> impl Iterator<Item = Corner> + '_ {
        self.corners[start..]
            .iter()
            .copied()
            .chain(self.corners[..=start].iter().map(|corner| corner.moved(self.shift)))
    }

    pub fn reverse(&mut self) {
        let leaving: Vec<_> = self.corners.iter().map(|corner| (corner.edge, corner.bulge)).collect();
        self.corners[0].uv += self.shift;
        self.corners[1..].reverse();
        self.corners
            .iter_mut()
            .zip(leaving.into_iter().rev())
            .for_each(|(corner, own)| (corner.edge, corner.bulge) = own);
        self.shift = -self.shift;
    }
}

/// The pole that a corner stands on. The test has no unit, since files put vertices near poles only roughly.
fn pole_at(chart: &Chart, corners: &[Corner], index: usize) -> Option<Pole> {
    let (count, here) = (corners.len(), corners[index].point);
    let beside = [index + 1, index + count - 1].map(|other| corners[other % count].point.distance_squared(here));
    chart.poles.iter().copied().find(|pole| pole.point.distance_squared(here) < 4e-4 * beside[0].min(beside[1]))
}

/// Gives each corner its (u, v), continuous along the loop. A corner on a pole becomes a stretch of the pole's side.
pub fn lay_flat(chart: &Chart, inverter: &mut Inverter, mut corners: Vec<Corner>) -> Ring {
    let poles: Vec<Option<Pole>> = if chart.poles.is_empty() {
        Vec::new()
    } else {
        (0..corners.len()).map(|i| pole_at(chart, &corners, i)).collect()
    };
    let start = poles.iter().position(Option::is_none).unwrap_or(0);
    let pole_of =
        |index: usize| poles.get((index + start) % poles.len().max(1)).copied().flatten().filter(|_| index > 0);
    corners.rotate_left(start);
    let mut last = None;
    for (_, corner) in corners.iter_mut().enumerate().filter(|(index, _)| pole_of(*index).is_none()) {
        let (uv, surface) = inverter.invert(corner.point);
        (corner.uv, corner.surface) = (last.map_or(uv, |last| chart.unwrap(uv, last)), surface);
        last = Some(corner.uv);
    }
    let first = corners[0].uv;
    let mut ring = Ring { shift: chart.unwrap(first, last.unwrap_or(first)) - first, corners };
    let mut last_pole = None;
    for index in (1..ring.corners.len()).rev() {
        if let Some(pole) = pole_of(index) {
            let before = (0..index).rev().find(|&other| pole_of(other).is_none()).unwrap_or(0);
            open_pole(chart, &mut ring, before, index, pole);
            last_pole = Some((index, pole));
        }
    }
    // Where no second pole can close the face, a loop through the first cannot go round the surface.
    if let Some((index, pole)) = last_pole.filter(|_| chart.poles.len() == 1 && !chart.periodic[chart.poles[0].axis]) {
        let excess = uv_of(pole.axis, 0.0, ring.shift[1 - pole.axis]);
        ring.corners[index + 1..].iter_mut().for_each(|corner| corner.uv -= excess);
        ring.shift -= excess;
    }
    ring
}

fn open_pole(chart: &Chart, ring: &mut Ring, before: usize, index: usize, pole: Pole) {
    let (free, value) = (1 - pole.axis, chart.end(pole.axis, pole.high));
    let arriving = ring.corners[before];
    let leaving = ring.corners.get(index + 1).map_or(ring.corners[0].uv + ring.shift, |corner| corner.uv);
    let mut jump = leaving[free] - arriving.uv[free];
    if chart.periodic[free] {
        // The face is on the left, which settles the way round the pole.
        let (period, way) = (chart.period()[free], if pole.high == (pole.axis == 0) { 1.0 } else { -1.0 });
        let along_seam = arriving.point == ring.corners[(index + 1) % ring.corners.len()].point;
        let length = if along_seam { period } else { (jump * way + 1e-3 * period).rem_euclid(period) - 1e-3 * period };
        let turns = uv_of(free, ((length * way - jump) / period).round() * period, 0.0);
        ring.corners[index + 1..].iter_mut().for_each(|corner| corner.uv += turns);
        ring.shift += turns;
        jump += turns[free];
    }
    let at = |along: f64| {
        let uv = uv_of(pole.axis, value, along);
        Corner { uv, surface: chart.sample(uv), ..ring.corners[index] }
    };
    let side = [Corner { edge: NO_EDGE, bulge: DVec3::ZERO, ..at(arriving.uv[free]) }, at(arriving.uv[free] + jump)];
    ring.corners.splice(index..=index, side);
}
