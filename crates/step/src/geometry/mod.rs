//! Exact curves and surfaces, parametrised as in ISO 10303-42, in millimetres and radians.

mod curve;
mod frame;
mod spline;
mod surface;

pub use curve::{Curve, Segment};
pub use frame::Frame;
pub use spline::{Knots, SplineCurve, SplineSurface};
pub use surface::{Patch, Surface};
