//! A camera applied to a picture of a known size.

use glam::{DAffine3, DMat4, DVec2, DVec3, DVec4, dvec2};
use hazmark_record::spatial::Camera;
use hazmark_step::Bounds;

use crate::camera;

/// `direction` has unit length in world space, so that distances along the ray are millimetres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Ray {
    pub fn at(&self, distance_mm: f64) -> DVec3 {
        self.origin + self.direction * distance_mm
    }

    /// The same points at the same distances, in another space.
    #[must_use]
    pub fn transformed(&self, to_from: &DAffine3) -> Self {
        Self { origin: to_from.transform_point3(self.origin), direction: to_from.transform_vector3(self.direction) }
    }
}

/// View space has x to the right and y up, and looks along -z. "Depth" is -z.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lens {
    pub view_from_world: DAffine3,
    pub world_from_view: DAffine3,
    pub size_px: DVec2,
    pub perspective: bool,
    /// Without perspective this may be negative, so that nothing behind the eye is cut off.
    pub near_mm: f64,
    pub far_mm: f64,
    /// Pixels to a millimetre; with perspective, at a depth of 1 mm.
    pub scale: f64,
}

impl Lens {
    /// `bounds` holds all that will be drawn, and sets the near and far planes.
    pub fn new(camera: &Camera, size_px: DVec2, bounds: &Bounds) -> Self {
        let size_px = size_px.max(DVec2::ONE);
        let camera = camera::rebased(camera, size_px.x / size_px.y);
        let [right, up, back] = camera::axes(&camera);
        let world_from_view = DAffine3::from_cols(right, up, back, camera.eye.into());
        let view_from_world = world_from_view.inverse();
        let distance_mm = camera::distance_mm(&camera);
        let seen = if bounds.is_empty() { Bounds::of([camera.target.into()]) } else { *bounds };
        let seen = seen.grown(seen.diagonal() * 0.01 + 0.01).transformed(&view_from_world);
        let (mut near_mm, mut far_mm) = (-seen.max.z, -seen.min.z);
        let mut scale = size_px.y / camera.height_mm;
        if camera.perspective {
            near_mm = near_mm.max(distance_mm * 1e-3);
            far_mm = far_mm.max(near_mm * 2.0);
            scale *= distance_mm;
        }
        Self { view_from_world, world_from_view, size_px, perspective: camera.perspective, near_mm, far_mm, scale }
    }

    /// wgpu's clip space, with depth 1 at the near plane and 0 at the far one.
    pub fn clip_from_view(&self) -> DMat4 {
        let (zoom, near, far) = (2.0 * self.scale / self.size_px, self.near_mm, self.far_mm);
        let (z, w) = if self.perspective {
            (DVec4::new(0.0, 0.0, near / (far - near), -1.0), DVec4::Z * (near * far / (far - near)))
        } else {
            (DVec4::Z / (far - near), DVec4::new(0.0, 0.0, far / (far - near), 1.0))
        };
        DMat4::from_cols(DVec4::X * zoom.x, DVec4::Y * zoom.y, z, w)
    }

    pub fn clip_from_world(&self) -> DMat4 {
        self.clip_from_view() * DMat4::from(self.view_from_world)
    }

    pub fn depth_mm(&self, world: DVec3) -> f64 {
        -self.view_from_world.transform_point3(world).z
    }

    /// The size of a pixel at a depth.
    #[inline]
    pub fn pixel_mm(&self, depth_mm: f64) -> f64 {
        if self.perspective { depth_mm.max(self.near_mm) / self.scale } else { 1.0 / self.scale }
    }

    /// The pixel of a view-space point that lies beyond the near plane.
    #[inline]
    pub fn pixel_of_view(&self, view: DVec3) -> DVec2 {
        self.size_px / 2.0 + dvec2(view.x, -view.y) / self.pixel_mm(-view.z)
    }

    /// `None` for a point behind the eye. The pixel may lie outside the picture.
    pub fn project(&self, world: DVec3) -> Option<DVec2> {
        let view = self.view_from_world.transform_point3(world);
        (!self.perspective || -view.z >= self.near_mm).then(|| self.pixel_of_view(view))
    }

    pub fn contains(&self, pixel: DVec2) -> bool {
        pixel.cmpge(DVec2::ZERO).all() && pixel.cmple(self.size_px).all()
    }

    pub fn unproject(&self, pixel: DVec2, depth_mm: f64) -> DVec3 {
        let offset = (pixel - self.size_px / 2.0) * self.pixel_mm(depth_mm);
        self.world_from_view.transform_point3(DVec3::new(offset.x, -offset.y, -depth_mm))
    }

    /// Starts on the near plane.
    pub fn ray(&self, pixel: DVec2) -> Ray {
        let origin = self.unproject(pixel, self.near_mm);
        Ray { origin, direction: (self.unproject(pixel, self.far_mm) - origin).normalize() }
    }
}
