//! Drops points onto an exact surface.

use glam::DVec3;

use super::chart::{Chart, adapt};
use super::invert::Inverter;
use crate::geometry::Surface;

impl Surface {
    /// The nearest point of the surface for each of `points`, which should lie close to it. `boundary` holds points of
    /// the face, and tells which sheet of a cone or torus is meant.
    pub fn project(&self, boundary: &[DVec3], points: &[DVec3]) -> Vec<DVec3> {
        let (base, offset) = match self {
            Self::Offset { base, distance } => (&**base, *distance),
            other => (other, 0.0),
        };
        let adapted = if matches!(base, Self::Sphere { .. }) { None } else { adapt(base, boundary) };
        let (base, turned) = adapted.as_ref().map_or((base, false), |(surface, turned)| (surface, *turned));
        let chart = Chart::new(base, if turned { -offset } else { offset }, boundary);
        let mut inverter = Inverter::new(&chart);
        points.iter().map(|&point| inverter.invert(point).1.point).collect()
    }
}
