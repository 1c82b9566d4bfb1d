//! The meaning of a file's entities: products, styles, topology and geometry.

mod curves;
mod links;
mod products;
mod relations;
mod splines;
mod styles;
mod surfaces;
mod tessellated;
pub mod topology;
mod units;
mod vertex_order;

use glam::{DAffine3, DVec3};
pub use links::{lasting_ids, linked_names};
pub use products::{Definition, Structure, Usage};
pub use styles::{Look, Override, Styles};
pub use units::Units;

use crate::error::{Fault, Read};
use crate::geometry::Frame;
use crate::part21::{Kind, Store};
use crate::{Id, limits};

/// Reads the geometry of one representation context into millimetres and radians.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub store: &'a Store<'a>,
    pub units: Units,
}

/// One level further into geometry that is defined through other geometry.
fn deeper(id: Id, depth: usize) -> Read<usize> {
    if depth < limits::GEOMETRY_DEPTH {
        Ok(depth + 1)
    } else {
        Err(Fault::new(id, "is nested too deeply or in a cycle"))
    }
}

impl Reader<'_> {
    #[inline]
    fn in_range(&self, id: Id, raw: DVec3) -> Read<DVec3> {
        let point = raw * self.units.mm;
        if point.abs().max_element() <= limits::COORDINATE_MM {
            Ok(point)
        } else {
            Err(Fault::new(id, "is out of range"))
        }
    }

    #[inline]
    fn point(&self, id: Id) -> Read<DVec3> {
        self.in_range(id, self.store.expect(id, Kind::CartesianPoint)?.skip(1)?.triple()?)
    }

    fn size(&self, id: Id, raw: f64) -> Read<f64> {
        let size = raw.abs() * self.units.mm;
        if (1e-12..limits::COORDINATE_MM).contains(&size) {
            Ok(size)
        } else {
            Err(Fault::new(id, "has an impossible size"))
        }
    }

    /// A unit vector, or zero where there is none.
    #[inline]
    fn direction(&self, id: Option<Id>) -> Read<DVec3> {
        let Some(id) = id else { return Ok(DVec3::ZERO) };
        Ok(self.store.expect(id, Kind::Direction)?.skip(1)?.triple()?.normalize_or_zero())
    }

    /// A direction and a length.
    fn vector(&self, id: Id) -> Read<(DVec3, f64)> {
        let mut vector = self.store.expect(id, Kind::Vector)?;
        let direction = self.direction(Some(vector.skip(1)?.id()?))?;
        Ok((direction, self.size(id, vector.real()?).unwrap_or(self.units.mm)))
    }

    fn frame(&self, id: Id) -> Read<Frame> {
        let entity = self.store.get(id)?;
        if !matches!(entity.kind, Kind::Axis2Placement3d | Kind::Axis1Placement) {
            return Err(entity.unsupported());
        }
        let mut placement = entity.attributes()?;
        let origin = self.point(placement.skip(1)?.id()?)?;
        Ok(Frame::new(origin, self.direction(placement.optional_id()?)?, self.direction(placement.optional_id()?)?))
    }

    /// An axis placement or a transformation operator, which may scale and mirror.
    fn placement(&self, id: Id) -> Read<DAffine3> {
        let entity = self.store.get(id)?;
        if entity.kind != Kind::CartesianTransformationOperator3d {
            return Ok(self.frame(id)?.outer_from_local());
        }
        // The standard has three strings first; some exporters write fewer.
        let mut operator = entity.attributes()?;
        let mut values = 0;
        while operator.peek() != b')' {
            operator.skip(1)?;
            values += 1;
        }
        let mut operator = entity.attributes()?;
        operator.skip(usize::saturating_sub(values, 5))?;
        let (x, y) = (self.direction(operator.optional_id()?)?, self.direction(operator.optional_id()?)?);
        let origin = self.point(operator.id()?)?;
        let scale = if operator.peek() == b'$' { operator.skip(1).map(|_| 1.0)? } else { operator.real()? };
        if !(1e-6..1e6).contains(&scale) {
            return Err(Fault::new(id, "has an impossible scale"));
        }
        let frame = Frame::new(origin, self.direction(operator.optional_id()?)?, x);
        let y = if y.dot(frame.y()) < 0.0 { -frame.y() } else { frame.y() };
        Ok(DAffine3::from_cols(frame.x * scale, y * scale, frame.z * scale, origin))
    }
}
