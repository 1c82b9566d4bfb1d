use std::f64::consts::TAU;

use super::{Reader, deeper};
use crate::error::{Fault, Read};
use crate::geometry::{Curve, Segment};
use crate::part21::{Cursor, Kind};
use crate::{Id, limits};

/// A curve with its trims kept apart, since an edge is bounded by its vertices and not by them.
pub struct Trimmed {
    pub curve: Curve,
    /// It runs the way of `curve`.
    pub forward: bool,
    /// Rising.
    pub range: Option<(f64, f64)>,
}

impl Trimmed {
    pub fn into_segment(self, id: Id) -> Read<Segment> {
        let range = self.range.or_else(|| self.curve.domain()).filter(|(low, high)| low < high);
        let (low, high) = range.ok_or_else(|| Fault::new(id, "is a curve without ends"))?;
        let (from, to) = if self.forward { (low, high) } else { (high, low) };
        Ok(Segment { curve: self.curve, from, to })
    }
}

impl Reader<'_> {
    pub(super) fn curve(&self, id: Id) -> Read<Trimmed> {
        self.nested_curve(id, 0, &mut 0)
    }

    fn nested_curve(&self, id: Id, depth: usize, segments: &mut usize) -> Read<Trimmed> {
        let entity = self.store.get(id)?;
        // The pcurves beside the 3D curve are often missing or wrong, and are never read.
        if let Some(mut on_surface) = entity.part(Kind::SurfaceCurve) {
            return self.nested_curve(on_surface.id()?, deeper(id, depth)?, segments);
        }
        let mut a = entity.attributes()?;
        let curve = match entity.kind {
            Kind::SurfaceCurve => return self.nested_curve(a.skip(1)?.id()?, deeper(id, depth)?, segments),
            Kind::TrimmedCurve => {
                let basis = self.nested_curve(a.skip(1)?.id()?, deeper(id, depth)?, segments)?;
                return self.trim(basis, &mut a);
            }
            Kind::Line => {
                let (origin, (direction, length)) = (self.point(a.skip(1)?.id()?)?, self.vector(a.id()?)?);
                Curve::Line { origin, step: direction.normalize_or(glam::DVec3::X) * length }
            }
            Kind::Circle => Curve::Circle { frame: self.frame(a.skip(1)?.id()?)?, radius: self.size(id, a.real()?)? },
            Kind::Parabola => {
                Curve::Parabola { frame: self.frame(a.skip(1)?.id()?)?, focal: self.size(id, a.real()?)? }
            }
            Kind::Ellipse | Kind::Hyperbola => {
                let (frame, a, b) =
                    (self.frame(a.skip(1)?.id()?)?, self.size(id, a.real()?)?, self.size(id, a.real()?)?);
                if entity.kind == Kind::Ellipse {
                    Curve::Ellipse { frame, a, b }
                } else {
                    Curve::Hyperbola { frame, a, b }
                }
            }
            Kind::Polyline => Curve::Spline(self.polyline(entity)?),
            Kind::CompositeCurve => {
                let pieces = a.skip(1)?.list(|list| self.segment(list.id()?, deeper(id, depth)?, segments))?;
                if pieces.is_empty() {
                    return Err(Fault::new(id, "is a composite curve without segments"));
                }
                Curve::Composite(pieces)
            }
            _ => Curve::Spline(self.spline_curve(entity)?),
        };
        Ok(Trimmed { curve, forward: true, range: None })
    }

    fn segment(&self, id: Id, depth: usize, segments: &mut usize) -> Read<Segment> {
        *segments += 1;
        if *segments > limits::CURVE_SEGMENTS {
            return Err(Fault::new(id, "is past the limit of segments in one curve"));
        }
        let mut segment = self.store.expect(id, Kind::CompositeCurveSegment)?;
        let same_sense = segment.skip(1)?.flag()?;
        let parent = self.nested_curve(segment.id()?, depth, segments)?;
        Trimmed { forward: parent.forward == same_sense, ..parent }.into_segment(id)
    }

    fn trim(&self, basis: Trimmed, attributes: &mut Cursor) -> Read<Trimmed> {
        let scale = if basis.curve.is_periodic() { self.units.rad } else { 1.0 };
        let mut end = || {
            let (mut by_point, mut by_parameter) = (None, None);
            attributes.each(|select| {
                match select.peek() {
                    b'#' => by_point = Some(basis.curve.invert(self.point(select.id()?)?)),
                    _ => by_parameter = Some(select.real()? * scale),
                }
                Ok(())
            })?;
            Ok(by_point.or(by_parameter))
        };
        let ends = end()?.zip(end()?);
        let forward = attributes.flag()?;
        let range = ends.map(|(first, second)| if forward { (first, second) } else { (second, first) });
        let range = range.map(|(low, high)| match (high - low).rem_euclid(TAU) {
            sweep if basis.curve.is_periodic() => (low, low + if sweep < 1e-9 { TAU } else { sweep }),
            _ if low == high => basis.curve.domain().unwrap_or((low, high)),
            _ => (low.min(high), low.max(high)),
        });
        Ok(Trimmed { forward: forward == basis.forward, range, curve: basis.curve })
    }
}
