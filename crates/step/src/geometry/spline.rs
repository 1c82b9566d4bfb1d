//! Rational B-splines. Evaluation works on the stack, with the common low orders compiled apart.

use glam::{DVec2, DVec3, DVec4, Vec4Swizzles};
use serde::{Deserialize, Serialize};

use super::Patch;
use crate::limits;

const MOST_ORDER: usize = limits::SPLINE_DEGREE + 1;

/// A knot vector with its degree, checked to be usable.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Knots {
    degree: usize,
    values: Vec<f64>,
}

struct Basis<const N: usize> {
    first: usize,
    value: [f64; N],
    slope: [f64; N],
}

impl Knots {
    pub(crate) fn new(degree: usize, values: Vec<f64>, control_points: usize) -> Result<Self, &'static str> {
        if !(1..=limits::SPLINE_DEGREE).contains(&degree) {
            return Err("is a spline whose degree is 0 or above the limit");
        }
        if control_points <= degree || values.len() != control_points + degree + 1 {
            return Err("is a spline whose knots do not fit its control points");
        }
        let length = values[control_points] - values[degree];
        if !values.is_sorted() || !(1e-30..1e30).contains(&length) {
            return Err("is a spline whose knots do not rise");
        }
        Ok(Self { degree, values })
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    fn control_points(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    pub fn domain(&self) -> (f64, f64) {
        (self.values[self.degree], self.values[self.control_points()])
    }

    /// The distinct knots of the domain, each with whether the spline may have a corner there.
    pub(crate) fn breaks(&self) -> impl Iterator<Item = (f64, bool)> + '_ {
        let runs = self.values[self.degree..=self.control_points()].chunk_by(|a, b| a == b);
        runs.map(|run| (run[0], run.len() >= self.degree))
    }

    /// The Cox-de Boor recurrence. Its last step gives the derivatives too.
    #[inline(always)]
    fn basis<const N: usize>(&self, t: f64) -> Basis<N> {
        let (degree, (low, high)) = (self.degree, self.domain());
        let t = t.max(low).min(high);
        let inner = &self.values[degree + 1..self.control_points()];
        let first = inner.partition_point(|&knot| knot <= t && knot < high);
        let knots = &self.values[first + 1..first + 2 * degree + 1];
        let (mut value, mut slope) = ([0.0; N], [0.0; N]);
        value[0] = 1.0;
        for order in 1..N.min(degree + 1) {
            let (mut carried, mut before) = (0.0, 0.0);
            for r in 0..order {
                let (left, right) = (knots[degree + r - order], knots[degree + r]);
                let share = value[r] / (right - left);
                value[r] = carried + (right - t) * share;
                slope[r] = degree as f64 * (before - share);
                (carried, before) = ((t - left) * share, share);
            }
            value[order] = carried;
            slope[order] = degree as f64 * before;
        }
        Basis { first, value, slope }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SplineCurve {
    pub knots: Knots,
    /// Homogeneous: each point times its weight, then the weight.
    #[serde(with = "crate::cache::raw")]
    pub(crate) control: Vec<DVec4>,
}

impl SplineCurve {
    /// The point and the derivative.
    pub fn at(&self, t: f64) -> (DVec3, DVec3) {
        if self.knots.degree < 4 { self.evaluate::<4>(t) } else { self.evaluate::<MOST_ORDER>(t) }
    }

    fn evaluate<const N: usize>(&self, t: f64) -> (DVec3, DVec3) {
        let basis = self.knots.basis::<N>(t);
        let (mut sum, mut slope) = (DVec4::ZERO, DVec4::ZERO);
        for (i, &point) in self.control[basis.first..=basis.first + self.knots.degree].iter().take(N).enumerate() {
            sum += point * basis.value[i];
            slope += point * basis.slope[i];
        }
        let inverse = sum.w.recip();
        let point = sum.xyz() * inverse;
        (point, (slope.xyz() - point * slope.w) * inverse)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SplineSurface {
    /// Along u, then along v.
    pub knots: [Knots; 2],
    /// Homogeneous, with v running fastest.
    #[serde(with = "crate::cache::raw")]
    pub(crate) control: Vec<DVec4>,
}

impl SplineSurface {
    /// Each control point with its weight.
    pub fn control_points(&self) -> impl ExactSizeIterator<Item = (DVec3, f64)> + '_ {
        self.control.iter().map(|point| (point.xyz() / point.w, point.w))
    }

    pub fn at(&self, uv: DVec2) -> Patch {
        match self.knots[0].degree.max(self.knots[1].degree) {
            ..4 => self.evaluate::<4>(uv),
            4..8 => self.evaluate::<8>(uv),
            _ => self.evaluate::<MOST_ORDER>(uv),
        }
    }

    fn evaluate<const N: usize>(&self, uv: DVec2) -> Patch {
        let [along_u, along_v] = &self.knots;
        let (u, v, stride) = (along_u.basis::<N>(uv.x), along_v.basis::<N>(uv.y), along_v.control_points());
        let (mut sum, mut du, mut dv) = (DVec4::ZERO, DVec4::ZERO, DVec4::ZERO);
        for i in 0..N.min(along_u.degree + 1) {
            let row = &self.control[(u.first + i) * stride + v.first..][..=along_v.degree];
            let (mut value, mut slope) = (DVec4::ZERO, DVec4::ZERO);
            for (j, &point) in row.iter().take(N).enumerate() {
                value += point * v.value[j];
                slope += point * v.slope[j];
            }
            sum += value * u.value[i];
            du += value * u.slope[i];
            dv += slope * u.value[i];
        }
        let inverse = sum.w.recip();
        let point = sum.xyz() * inverse;
        Patch { point, du: (du.xyz() - point * du.w) * inverse, dv: (dv.xyz() - point * dv.w) * inverse }
    }
}
