use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

/// A right-handed frame with unit axes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Frame {
    pub origin: DVec3,
    pub x: DVec3,
    pub z: DVec3,
}

impl Frame {
    /// `x` is only a wish: it is made square to `z`, and replaced where it is parallel to it.
    pub fn new(origin: DVec3, z: DVec3, x: DVec3) -> Self {
        let z = z.normalize_or(DVec3::Z);
        let square = |wish: DVec3| Some(wish - z * wish.dot(z)).filter(|x| x.length_squared() > 1e-18);
        let x = square(x.normalize_or_zero()).or_else(|| square(DVec3::X)).unwrap_or(DVec3::Y);
        Self { origin, x: x.normalize(), z }
    }

    #[inline]
    pub fn y(&self) -> DVec3 {
        self.z.cross(self.x)
    }

    #[inline]
    pub fn local(&self, point: DVec3) -> DVec3 {
        let offset = point - self.origin;
        DVec3::new(offset.dot(self.x), offset.dot(self.y()), offset.dot(self.z))
    }

    /// The unit vectors away from the axis and around it, at an angle from `x`.
    #[inline]
    pub fn polar(&self, angle_rad: f64) -> (DVec3, DVec3) {
        let ((sin, cos), y) = (angle_rad.sin_cos(), self.y());
        (self.x * cos + y * sin, y * cos - self.x * sin)
    }

    pub fn outer_from_local(&self) -> DAffine3 {
        DAffine3::from_cols(self.x, self.y(), self.z, self.origin)
    }
}
