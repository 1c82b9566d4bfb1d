use std::f64::consts::TAU;

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::{Frame, SplineCurve};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Curve {
    /// `step` is the distance covered by one unit of the parameter.
    Line {
        origin: DVec3,
        step: DVec3,
    },
    Circle {
        frame: Frame,
        radius: f64,
    },
    Ellipse {
        frame: Frame,
        a: f64,
        b: f64,
    },
    Parabola {
        frame: Frame,
        focal: f64,
    },
    Hyperbola {
        frame: Frame,
        a: f64,
        b: f64,
    },
    /// Polylines too, with degree 1.
    Spline(SplineCurve),
    /// Segment `i` covers the parameters from `i` to `i + 1`.
    Composite(Vec<Segment>),
}

/// A piece of a curve. It runs backwards where `to` is less than `from`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    pub curve: Curve,
    pub from: f64,
    pub to: f64,
}

impl Curve {
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Line { .. } => "line",
            Self::Circle { .. } => "circle",
            Self::Ellipse { .. } => "ellipse",
            Self::Parabola { .. } => "parabola",
            Self::Hyperbola { .. } => "hyperbola",
            Self::Spline(_) => "spline",
            Self::Composite(_) => "composite curve",
        }
    }

    /// The point and the derivative.
    pub fn at(&self, t: f64) -> (DVec3, DVec3) {
        let planar = |frame: &Frame, [x, y, dx, dy]: [f64; 4]| {
            (frame.origin + frame.x * x + frame.y() * y, frame.x * dx + frame.y() * dy)
        };
        match self {
            Self::Line { origin, step } => (*origin + *step * t, *step),
            Self::Circle { frame, radius } => {
                let (out, around) = frame.polar(t);
                (frame.origin + out * *radius, around * *radius)
            }
            Self::Ellipse { frame, a, b } => planar(frame, [a * t.cos(), b * t.sin(), -a * t.sin(), b * t.cos()]),
            Self::Parabola { frame, focal: f } => planar(frame, [f * t * t, 2.0 * f * t, 2.0 * f * t, 2.0 * f]),
            Self::Hyperbola { frame, a, b } => planar(frame, [a * t.cosh(), b * t.sinh(), a * t.sinh(), b * t.cosh()]),
            Self::Spline(spline) => spline.at(t),
            Self::Composite(segments) => {
                let index = (t as usize).min(segments.len() - 1);
                let Segment { curve, from, to } = &segments[index];
                let (point, slope) = curve.at(from + (to - from) * (t - index as f64));
                (point, slope * (to - from))
            }
        }
    }

    /// `None` for a curve without ends.
    pub fn domain(&self) -> Option<(f64, f64)> {
        match self {
            Self::Line { .. } | Self::Parabola { .. } | Self::Hyperbola { .. } => None,
            Self::Circle { .. } | Self::Ellipse { .. } => Some((0.0, TAU)),
            Self::Spline(spline) => Some(spline.knots.domain()),
            Self::Composite(segments) => Some((0.0, segments.len() as f64)),
        }
    }

    pub(crate) fn is_periodic(&self) -> bool {
        matches!(self, Self::Circle { .. } | Self::Ellipse { .. })
    }

    /// Rising parameters from `low` to `high`, close enough that no bend hides between two of them. Each comes with
    /// whether the curve may have a corner there.
    pub(crate) fn stations(&self, low: f64, high: f64) -> Vec<(f64, bool)> {
        match self {
            Self::Line { .. } => stations([].into_iter(), 1, low, high),
            Self::Spline(spline) => stations(spline.knots.breaks(), spline.knots.degree().min(4), low, high),
            Self::Composite(segments) => {
                let mut inner = Vec::new();
                for (index, Segment { curve, from, to }) in segments.iter().enumerate() {
                    let own = curve.stations(from.min(*to), from.max(*to)).into_iter();
                    inner.push((index as f64, true));
                    let shares = own.map(|(t, corner)| ((t - from) / (to - from), corner));
                    inner.extend(shares.filter(|(s, _)| *s > 0.0 && *s < 1.0).map(|(s, c)| (index as f64 + s, c)));
                }
                inner.sort_by(|a, b| a.0.total_cmp(&b.0));
                stations(inner.into_iter(), 1, low, high)
            }
            _ => stations([].into_iter(), 32, low, high),
        }
    }

    /// The parameter of the nearest point. For a conic it is exact only where the point is on the curve.
    pub fn invert(&self, point: DVec3) -> f64 {
        match self {
            Self::Line { origin, step } => (point - *origin).dot(*step) / step.length_squared(),
            Self::Circle { frame, .. } => frame.local(point).truncate().to_angle(),
            Self::Ellipse { frame, a, b } => (frame.local(point).y / b).atan2(frame.local(point).x / a),
            Self::Parabola { frame, focal } => frame.local(point).y / (2.0 * focal),
            Self::Hyperbola { frame, b, .. } => (frame.local(point).y / b).asinh(),
            Self::Spline(_) | Self::Composite(_) => self.search(point),
        }
    }

    fn search(&self, point: DVec3) -> f64 {
        let (low, high) = self.domain().unwrap_or((0.0, 1.0));
        let samples: Vec<_> = self.stations(low, high).into_iter().map(|(t, _)| (t, self.at(t).0)).collect();
        let mut seeds: Vec<(f64, f64)> = (samples.windows(2).map(|pair| {
            let ((t0, a), (t1, b)) = (pair[0], pair[1]);
            let share = ((point - a).dot(b - a) / a.distance_squared(b).max(1e-300)).clamp(0.0, 1.0);
            (a.lerp(b, share).distance_squared(point), t0 + (t1 - t0) * share)
        }))
        .collect();
        seeds.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let refined = seeds.iter().take(3).map(|&(_, t)| self.descend(point, t, low, high));
        refined.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(low, |(_, t)| t)
    }

    /// Gauss-Newton with step halving. Gives the squared distance and the parameter.
    fn descend(&self, point: DVec3, mut t: f64, low: f64, high: f64) -> (f64, f64) {
        let (mut here, mut slope) = self.at(t);
        let mut damping = 1.0;
        for _ in 0..30 {
            let step = damping * (point - here).dot(slope) / slope.length_squared().max(1e-300);
            let next = (t + step).max(low).min(high);
            if (next - t).abs() * slope.length() < 1e-9 {
                break;
            }
            let (there, next_slope) = self.at(next);
            if there.distance_squared(point) < here.distance_squared(point) {
                (t, here, slope) = (next, there, next_slope);
            } else {
                damping /= 2.0;
            }
        }
        (here.distance_squared(point), t)
    }
}

/// `low`, the breaks between, and `high`, with each gap cut into `parts`, or more where there are few gaps.
pub(super) fn stations(
    breaks: impl Iterator<Item = (f64, bool)>,
    parts: usize,
    low: f64,
    high: f64,
) -> Vec<(f64, bool)> {
    let slack = (high - low) * 1e-7;
    let mut ends: Vec<_> = breaks.filter(|&(t, _)| t > low + slack && t < high - slack).collect();
    ends.push((high, false));
    let parts = if parts > 1 { parts.max(6usize.div_ceil(ends.len())) } else { 1 };
    let mut out = Vec::with_capacity(ends.len() * parts + 1);
    out.push((low, false));
    let mut start = low;
    for (end, corner) in ends {
        out.extend((1..parts).map(|i| (start + (end - start) * i as f64 / parts as f64, false)));
        out.push((end, corner));
        start = end;
    }
    out
}
