//! A surface as one face sees it: the range of (u, v), where that wraps round, and where it shrinks to a point.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec2, DVec3};

use crate::Bounds;
use crate::geometry::{Curve, Frame, Patch, Surface};

pub struct Chart<'a> {
    /// Never an offset surface: that has the parameters and normals of its base.
    pub surface: &'a Surface,
    pub offset: f64,
    /// Infinite where the surface has no end.
    pub low: DVec2,
    pub high: DVec2,
    pub periodic: [bool; 2],
    pub poles: Vec<Pole>,
}

/// A side of the domain that is one point in space.
#[derive(Debug, Clone, Copy)]
pub struct Pole {
    /// The parameter that is constant along the side.
    pub axis: usize,
    pub high: bool,
    pub point: DVec3,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Sample {
    pub point: DVec3,
    pub normal: DVec3,
}

/// The same shape described so that this face's boundary is easy to lay flat, and whether that turns its normal over.
pub fn adapt(surface: &Surface, boundary: &[DVec3]) -> Option<(Surface, bool)> {
    match *surface {
        // Poles far from the boundary need no special care.
        Surface::Sphere { frame, radius } if !boundary.is_empty() => {
            let outwards: Vec<DVec3> =
                boundary.iter().map(|&point| (point - frame.origin).normalize_or_zero()).collect();
            let middle = outwards.iter().sum::<DVec3>().normalize_or(frame.x);
            let (first, second) = middle.any_orthonormal_pair();
            let around = (0..6).map(|i| DVec2::from_angle(f64::from(i) * PI / 6.0)).map(|a| first * a.x + second * a.y);
            let nearness = |axis: &DVec3| outwards.iter().map(|out| out.dot(*axis).abs()).fold(0.0, f64::max);
            let slanted = around.clone().flat_map(|axis| [(middle + axis).normalize(), (middle - axis).normalize()]);
            let axes = [frame.z, middle].into_iter().chain(around).chain(slanted);
            let (_, axis) = axes.map(|axis| (nearness(&axis), axis)).min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some((Surface::Sphere { frame: Frame::new(frame.origin, axis, middle), radius }, false))
        }
        // The face is on the nappe beyond the apex.
        Surface::Cone { frame, radius, slope } => {
            let beyond = boundary.iter().map(|&point| radius + slope * frame.local(point).z).sum::<f64>() < 0.0;
            beyond.then_some((Surface::Cone { frame, radius: -radius, slope: -slope }, false))
        }
        // A torus that crosses its axis has two sheets; exporters disagree on how to say which.
        Surface::Torus { frame, major, minor } if major.abs() < minor || major < 0.0 => {
            let miss = |major: f64| -> f64 {
                let off = |local: DVec3| ((local.truncate().length() - major).hypot(local.z) - minor).abs();
                boundary.iter().map(|&point| off(frame.local(point))).sum()
            };
            (miss(-major) + 1e-6 < 0.5 * miss(major)).then_some((Surface::Torus { frame, major: -major, minor }, true))
        }
        Surface::Revolution { frame, ref profile } => match **profile {
            Curve::Circle { frame: circle, radius } if frame.local(circle.origin).truncate().length() < 1e-6 => {
                let sphere = Surface::Sphere { frame: Frame { origin: circle.origin, ..frame }, radius };
                let patch = surface.at(DVec2::new(0.0, 0.1));
                let inwards = patch.du.cross(patch.dv).dot(patch.point - circle.origin) < 0.0;
                Some((adapt(&sphere, boundary).map_or(sphere, |(turned, _)| turned), inwards))
            }
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Chart<'a> {
    pub fn new(surface: &'a Surface, offset: f64, boundary: &[DVec3]) -> Self {
        let (low, high) = (DVec2::NEG_INFINITY, DVec2::INFINITY);
        let mut chart = Self { surface, offset, low, high, periodic: [false; 2], poles: Vec::new() };
        if surface.axis().is_some() || matches!(surface, Surface::Sphere { .. }) {
            chart.bound(0, (-PI, PI), true);
        }
        match *surface {
            Surface::Plane { .. } | Surface::Cylinder { .. } | Surface::Offset { .. } => {}
            Surface::Cone { radius, slope, .. } if slope.abs() > 1e-9 => {
                let apex = -(radius + offset * slope.hypot(1.0).recip()) / slope;
                if slope > 0.0 {
                    chart.low.y = apex
                } else {
                    chart.high.y = apex
                }
                chart.add_pole(1, slope < 0.0);
            }
            Surface::Cone { .. } => {}
            Surface::Sphere { .. } => chart.between_poles(FRAC_PI_2),
            Surface::Torus { major, minor, .. } if major <= minor * (1.0 + 1e-7) => {
                chart.between_poles((-major / minor).clamp(-1.0, 1.0).acos());
            }
            Surface::Torus { .. } => chart.bound(1, (-PI, PI), true),
            Surface::Spline(ref spline) => {
                (0..2).for_each(|axis| chart.bound(axis, spline.knots[axis].domain(), false));
                (0..2).for_each(|axis| chart.probe(axis));
            }
            Surface::Revolution { frame, ref profile } => {
                chart.bound(1, profile.domain().unwrap_or_else(|| revolved_range(profile, &frame, boundary)), false);
                chart.probe(1);
            }
            Surface::Extrusion { ref profile, direction } => {
                let around = Bounds::of(boundary.iter().copied());
                chart.bound(0, profile.domain().unwrap_or_else(|| reach(profile, &around, Some(direction))), false);
                let profile = Bounds::of(profile.stations(chart.low.x, chart.high.x).iter().map(|s| profile.at(s.0).0));
                let middle = (around.centre() - profile.centre()).dot(direction);
                let margin = around.diagonal() + profile.diagonal() + offset.abs() + 1.0;
                chart.bound(1, (middle - margin, middle + margin), false);
                chart.probe(0);
            }
        }
        chart
    }

    fn bound(&mut self, axis: usize, (low, high): (f64, f64), periodic: bool) {
        (self.low[axis], self.high[axis], self.periodic[axis]) = (low, high, periodic);
    }

    fn between_poles(&mut self, latitude: f64) {
        self.bound(1, (-latitude, latitude), false);
        self.add_pole(1, false);
        self.add_pole(1, true);
    }

    fn add_pole(&mut self, axis: usize, high: bool) {
        let point = self.sample(self.on_line(axis, self.end(axis, high), 0.5)).point;
        self.poles.push(Pole { axis, high, point });
    }

    pub fn end(&self, axis: usize, high: bool) -> f64 {
        if high { self.high[axis] } else { self.low[axis] }
    }

    /// The point `share` of the way across the domain, on the line where `axis` is `value`.
    fn on_line(&self, axis: usize, value: f64, share: f64) -> DVec2 {
        uv_of(axis, value, self.low[1 - axis] + (self.high[1 - axis] - self.low[1 - axis]) * share)
    }

    /// Finds out by measuring whether the two ends of one parameter meet, or shrink to points. Files' flags for this
    /// cannot be trusted.
    fn probe(&mut self, axis: usize) {
        let line = |share: f64| {
            let value = self.low[axis] + (self.high[axis] - self.low[axis]) * share;
            [0.0, 0.37, 0.71].map(|across| self.surface.at(self.on_line(axis, value, across)).point)
        };
        let (first, middle, last) = (line(0.0), line(0.47), line(1.0));
        let apart = |a: &[DVec3; 3], b: &[DVec3; 3]| (0..3).map(|i| a[i].distance(b[i])).fold(0.0, f64::max);
        let length = |line: &[DVec3; 3]| line[0].distance(line[1]) + line[1].distance(line[2]);
        let collapsed = [first, last].map(|side| length(&side) < (2e-3 * length(&middle)).min(0.01));
        if collapsed == [false; 2] && apart(&first, &last) < (2e-3 * apart(&first, &middle)).min(0.05) {
            self.periodic[axis] = true;
        }
        for high in [false, true].into_iter().filter(|&high| collapsed[usize::from(high)]) {
            self.add_pole(axis, high);
        }
    }

    /// 0 where the parameter does not wrap.
    pub fn period(&self) -> DVec2 {
        DVec2::select(self.periodic.into(), self.high - self.low, DVec2::ZERO)
    }

    /// `uv` moved by whole periods to lie nearest to `near`.
    #[inline]
    pub fn unwrap(&self, mut uv: DVec2, near: DVec2) -> DVec2 {
        for axis in 0..2 {
            let period = self.high[axis] - self.low[axis];
            if self.periodic[axis] && (near[axis] - uv[axis]).abs() > period / 2.0 {
                uv[axis] += ((near[axis] - uv[axis]) / period).round() * period;
            }
        }
        uv
    }

    /// The base surface at any (u, v), wrapped into the domain.
    #[inline]
    pub fn patch(&self, uv: DVec2) -> Patch {
        self.surface.at(self.unwrap(uv, (self.low + self.high) / 2.0))
    }

    #[inline]
    pub fn sample(&self, uv: DVec2) -> Sample {
        self.sample_of(uv, &self.patch(uv))
    }

    #[inline]
    pub fn sample_of(&self, uv: DVec2, patch: &Patch) -> Sample {
        let normal = match *self.surface {
            Surface::Cone { frame, slope, .. } => (patch.dv - frame.z * (1.0 + slope * slope)) / slope,
            _ => patch.du.cross(patch.dv),
        };
        let normal = match *self.surface {
            Surface::Cone { slope, .. } if slope.abs() <= 1e-9 => patch.du.cross(patch.dv).normalize_or_zero(),
            Surface::Plane { .. } | Surface::Cylinder { .. } | Surface::Cone { .. } => normal.normalize_or_zero(),
            _ if self.is_singular(uv, patch, normal) => {
                let beside = self.patch(uv + ((self.low + self.high) / 2.0 - uv) * 2e-3);
                beside.du.cross(beside.dv).normalize_or_zero()
            }
            _ => normal.normalize_or_zero(),
        };
        Sample { point: patch.point + normal * self.offset, normal }
    }

    /// The derivatives here do not give a normal that can be trusted.
    fn is_singular(&self, uv: DVec2, patch: &Patch, normal: DVec3) -> bool {
        let at_pole = |pole: &Pole| {
            (uv[pole.axis] - self.end(pole.axis, pole.high)).abs() < 1e-5 * (self.high - self.low)[pole.axis]
        };
        normal.length_squared() <= 1e-12 * patch.du.length_squared() * patch.dv.length_squared()
            || self.poles.iter().any(at_pole)
    }

    /// The surface is a straight line along v with one normal, so it needs no points inside a face.
    pub fn is_ruled(&self) -> bool {
        matches!(self.surface, Surface::Cylinder { .. } | Surface::Cone { .. } | Surface::Extrusion { .. })
    }

    /// The surface's stations over a range that may run through several periods.
    pub fn stations(&self, axis: usize, low: f64, high: f64) -> Vec<(f64, bool)> {
        let period = self.period()[axis];
        if period == 0.0 || period == TAU {
            return self.surface.stations(axis, low, high);
        }
        let first = ((low - self.low[axis]) / period).floor();
        let mut all = vec![(low, false)];
        for shift in (0..1000).map(|turn| (first + f64::from(turn)) * period).take_while(|s| s + self.low[axis] < high)
        {
            let (from, to) = ((low - shift).max(self.low[axis]), (high - shift).min(self.high[axis]));
            if to - from > 1e-9 * period {
                all.extend(
                    self.surface.stations(axis, from, to).into_iter().skip(1).map(|(t, corner)| (t + shift, corner)),
                );
            }
        }
        all.truncate((all.len() - 1).max(1));
        all.push((high, false));
        all
    }
}

/// The point whose parameter `axis` is `value` and whose other one is `other`.
pub fn uv_of(axis: usize, value: f64, other: f64) -> DVec2 {
    if axis == 0 { DVec2::new(value, other) } else { DVec2::new(other, value) }
}

/// A parameter range of an endless curve that reaches past the bounds, when it may be slid along `direction`.
fn reach(profile: &Curve, around: &Bounds, direction: Option<DVec3>) -> (f64, f64) {
    let flat = |offset: DVec3| direction.map_or(offset, |direction| offset.reject_from_normalized(direction));
    let origin = profile.at(0.0).0;
    let needed = 2.0 * (flat(around.centre() - origin).length() + around.diagonal()) + 1.0;
    let far = (-10..50).map(|power| 2f64.powi(power)).find(|&t| flat(profile.at(t).0 - origin).length() > needed);
    (-far.unwrap_or(1.0), far.unwrap_or(1.0))
}

/// The range of an endless profile, cut where it meets the axis, on the side of the boundary.
fn revolved_range(profile: &Curve, frame: &Frame, boundary: &[DVec3]) -> (f64, f64) {
    let meridian = |point: DVec3| DVec2::new(frame.local(point).truncate().length(), frame.local(point).z);
    let around = Bounds::of(boundary.iter().copied().chain([frame.origin]));
    let (low, high) = reach(profile, &around.grown(around.diagonal()), None);
    let crossing = match *profile {
        Curve::Line { origin, step } => {
            let across = step.reject_from_normalized(frame.z);
            -(origin - frame.origin).dot(across) / across.length_squared()
        }
        _ => 0.0,
    };
    if !(low..high).contains(&crossing) || meridian(profile.at(crossing).0).x > 1e-6 {
        return (low, high);
    }
    let apex = meridian(profile.at(crossing).0);
    let rise = meridian(profile.at(crossing + 1.0).0).y - apex.y;
    let side: f64 = boundary.iter().map(|&point| (meridian(point).y - apex.y) * rise).sum();
    if side < 0.0 { (low, crossing) } else { (crossing, high) }
}
