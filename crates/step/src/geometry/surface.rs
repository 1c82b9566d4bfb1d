use glam::{DQuat, DVec2, DVec3};
use serde::{Deserialize, Serialize};

use super::curve::stations;
use super::{Curve, Frame, SplineSurface};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Surface {
    Plane {
        frame: Frame,
    },
    Cylinder {
        frame: Frame,
        radius: f64,
    },
    /// The radius is `radius` at the frame's origin and grows by `slope` along its axis.
    Cone {
        frame: Frame,
        radius: f64,
        slope: f64,
    },
    Sphere {
        frame: Frame,
        radius: f64,
    },
    /// With `major` below `minor` this is the outer ("apple") part; a negative `major` gives the inner "lemon".
    Torus {
        frame: Frame,
        major: f64,
        minor: f64,
    },
    Spline(Box<SplineSurface>),
    /// `profile`, parametrised by v, turned by u about the frame's axis.
    Revolution {
        frame: Frame,
        profile: Box<Curve>,
    },
    /// `profile`, parametrised by u, moved by v along the unit vector `direction`.
    Extrusion {
        profile: Box<Curve>,
        direction: DVec3,
    },
    /// `base` is never an offset itself.
    Offset {
        base: Box<Surface>,
        distance: f64,
    },
}

/// A point of a surface with its derivatives.
#[derive(Debug, Clone, Copy)]
pub struct Patch {
    pub point: DVec3,
    pub du: DVec3,
    pub dv: DVec3,
}

impl Surface {
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::Sphere { .. } => "sphere",
            Self::Torus { .. } => "torus",
            Self::Spline(_) => "spline surface",
            Self::Revolution { .. } => "surface of revolution",
            Self::Extrusion { .. } => "surface of extrusion",
            Self::Offset { .. } => "offset surface",
        }
    }

    /// The frame whose z is the axis of a surface that has one.
    pub fn axis(&self) -> Option<&Frame> {
        match self {
            Self::Cylinder { frame, .. }
            | Self::Cone { frame, .. }
            | Self::Torus { frame, .. }
            | Self::Revolution { frame, .. } => Some(frame),
            Self::Offset { base, .. } => base.axis(),
            _ => None,
        }
    }

    /// For an offset surface the derivatives are those of its base, which span the same tangent plane.
    #[inline]
    pub fn at(&self, uv: DVec2) -> Patch {
        let turned = |frame: &Frame, [radius, height, d_radius, d_height]: [f64; 4]| {
            let (out, around) = frame.polar(uv.x);
            let point = frame.origin + out * radius + frame.z * height;
            Patch { point, du: around * radius, dv: out * d_radius + frame.z * d_height }
        };
        let tube = |frame: &Frame, major: f64, minor: f64| {
            let (sin, cos) = uv.y.sin_cos();
            turned(frame, [major + minor * cos, minor * sin, -minor * sin, minor * cos])
        };
        match self {
            Self::Plane { frame } => {
                Patch { point: frame.origin + frame.x * uv.x + frame.y() * uv.y, du: frame.x, dv: frame.y() }
            }
            Self::Cylinder { frame, radius } => turned(frame, [*radius, uv.y, 0.0, 1.0]),
            Self::Cone { frame, radius, slope } => turned(frame, [radius + slope * uv.y, uv.y, *slope, 1.0]),
            Self::Sphere { frame, radius } => tube(frame, 0.0, *radius),
            Self::Torus { frame, major, minor } => tube(frame, *major, *minor),
            Self::Spline(spline) => spline.at(uv),
            Self::Revolution { frame, profile } => {
                let ((point, slope), turn) = (profile.at(uv.y), DQuat::from_axis_angle(frame.z, uv.x));
                let offset = turn * (point - frame.origin);
                Patch { point: frame.origin + offset, du: frame.z.cross(offset), dv: turn * slope }
            }
            Self::Extrusion { profile, direction } => {
                let (point, du) = profile.at(uv.x);
                Patch { point: point + *direction * uv.y, du, dv: *direction }
            }
            Self::Offset { base, distance } => {
                let patch = base.at(uv);
                Patch { point: patch.point + patch.du.cross(patch.dv).normalize_or_zero() * *distance, ..patch }
            }
        }
    }

    /// The parameters of the nearest point, for the surfaces that have them in closed form.
    #[inline]
    pub fn invert(&self, point: DVec3) -> Option<DVec2> {
        let polar = |frame: &Frame| {
            let local = frame.local(point);
            (local.y.atan2(local.x), local.truncate().length(), local.z)
        };
        Some(match self {
            Self::Plane { frame } => frame.local(point).truncate(),
            Self::Cylinder { frame, .. } => {
                let (angle, _, height) = polar(frame);
                DVec2::new(angle, height)
            }
            Self::Cone { frame, radius, slope } => {
                let (angle, distance, height) = polar(frame);
                DVec2::new(angle, (height + (distance - radius) * slope) / (1.0 + slope * slope))
            }
            Self::Sphere { frame, .. } => {
                let (angle, distance, height) = polar(frame);
                DVec2::new(angle, height.atan2(distance))
            }
            Self::Torus { frame, major, .. } => {
                let (angle, distance, height) = polar(frame);
                DVec2::new(angle, height.atan2(distance - major))
            }
            Self::Offset { base, .. } => return base.invert(point),
            Self::Spline(_) | Self::Revolution { .. } | Self::Extrusion { .. } => return None,
        })
    }

    /// Rising values of one parameter, close enough that no bend hides between two of them.
    pub(crate) fn stations(&self, axis: usize, low: f64, high: f64) -> Vec<(f64, bool)> {
        match (self, axis) {
            (Self::Spline(spline), _) => {
                let knots = &spline.knots[axis];
                // Many knots mean short spans, which need fewer stations each.
                let parts = if knots.breaks().nth(24).is_some() { 2 } else { 3 };
                stations(knots.breaks(), knots.degree().min(parts), low, high)
            }
            (Self::Revolution { profile, .. }, 1) | (Self::Extrusion { profile, .. }, 0) => profile.stations(low, high),
            (Self::Offset { base, .. }, _) => base.stations(axis, low, high),
            (Self::Plane { .. }, _) | (Self::Cylinder { .. } | Self::Cone { .. } | Self::Extrusion { .. }, 1) => {
                stations([].into_iter(), 1, low, high)
            }
            _ => stations([].into_iter(), ((high - low) / 0.4).clamp(2.0, 4096.0) as usize, low, high),
        }
    }
}
