//! Turns view-space triangles into samples.

use std::ops::Range;

use glam::{DVec2, DVec3, DVec4, dvec3};
use hazmark_record::spatial::Camera;
use hazmark_spatial::{Lens, Plane};

use crate::Scene;

/// A corner in view space, with a value that is blended across the triangle.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub view: DVec3,
    pub value: f32,
}

/// The rows of samples that one thread draws. The lens counts in samples, not in pixels.
#[derive(Clone)]
pub(super) struct Raster {
    pub lens: Lens,
    pub width: usize,
    pub rows: Range<usize>,
    /// In view space: the near plane, then the sections.
    pub planes: Vec<Plane>,
}

impl Raster {
    /// With no rows yet.
    pub fn new(scene: &Scene, camera: &Camera, size: DVec2) -> Self {
        let lens = scene.lens(camera, size);
        let in_view = |plane: &Plane| Plane {
            normal: lens.view_from_world.transform_vector3(plane.normal),
            offset: -plane.height(lens.world_from_view.translation),
        };
        let near = Plane { normal: DVec3::Z, offset: -lens.near_mm };
        let planes = [near].into_iter().chain(scene.stage.planes.iter().map(in_view)).collect();
        Self { lens, width: size.x as usize, rows: 0..0, planes }
    }

    /// From a point in view space, with unit length.
    #[inline]
    pub fn towards_eye(&self, view: DVec3) -> DVec3 {
        if self.lens.perspective { -view.normalize_or_zero() } else { DVec3::Z }
    }

    /// Compares two nearnesses, so that of two faces in one plane the first that is drawn wins everywhere.
    pub fn in_front(&self) -> impl Fn(f32, f32) -> bool + use<> {
        let (constant, factor) = self.nearness_per_sample();
        move |a, b| a - 0.05 * (constant + factor * a) - 3e-7 * a > b
    }

    /// What the planes leave of a view-space segment, projected.
    #[inline]
    pub fn segment(&self, ends: [DVec3; 2], sectioned: bool) -> Option<[DVec3; 2]> {
        let kept = self.clipping(sectioned).iter().try_fold(ends, |ends, plane| plane.clip_segment(ends))?;
        Some(kept.map(|end| self.project(end)))
    }

    /// A measure of depth that is linear across the picture, grows towards the eye and is above 0 up to the far plane.
    #[inline]
    pub fn nearness(&self, depth_mm: f64) -> f64 {
        if self.lens.perspective { depth_mm.recip() } else { self.lens.far_mm - depth_mm }
    }

    #[inline]
    pub fn depth_mm(&self, nearness: f32) -> f64 {
        if self.lens.perspective { f64::from(nearness).recip() } else { self.lens.far_mm - f64::from(nearness) }
    }

    /// The change in nearness that a depth of one sample's width makes, as (constant, factor of nearness).
    pub fn nearness_per_sample(&self) -> (f32, f32) {
        let step = self.lens.scale.recip() as f32;
        if self.lens.perspective { (0.0, step) } else { (step, 1e-7) }
    }

    /// x and y in samples, and the nearness.
    #[inline]
    pub fn project(&self, view: DVec3) -> DVec3 {
        self.lens.pixel_of_view(view).extend(self.nearness(-view.z))
    }

    /// The point in view space that a sample shows.
    pub fn view_of(&self, slot: usize, nearness: f32) -> DVec3 {
        let at = DVec2::new((slot % self.width) as f64, (slot / self.width + self.rows.start) as f64) + 0.5;
        let depth_mm = self.depth_mm(nearness);
        let offset = (at - self.lens.size_px / 2.0) * self.lens.pixel_mm(depth_mm);
        dvec3(offset.x, -offset.y, -depth_mm)
    }

    pub fn clipping(&self, sectioned: bool) -> &[Plane] {
        if sectioned { &self.planes } else { &self.planes[..1] }
    }

    /// Calls `paint` with the slot, nearness and value of each sample that the triangle covers.
    #[inline]
    pub fn triangle(&self, corners: [Corner; 3], sectioned: bool, paint: &mut impl FnMut(usize, f32, f32)) {
        let planes = self.clipping(sectioned);
        if planes.iter().all(|plane| corners.iter().all(|corner| plane.height(corner.view) <= 0.0)) {
            return self.fill(corners, paint);
        }
        let mut polygon = corners.map(|corner| corner.view).to_vec();
        for plane in planes {
            polygon = plane.clip(&polygon);
        }
        let [a, b, c] = corners;
        let normal = (b.view - a.view).cross(c.view - a.view);
        let blended = |view: DVec3| {
            let weight = |p: Corner, q: Corner| {
                ((p.view - view).cross(q.view - view).dot(normal) / normal.length_squared()) as f32
            };
            Corner { view, value: a.value * weight(b, c) + b.value * weight(c, a) + c.value * weight(a, b) }
        };
        for at in 2..polygon.len() {
            self.fill([0, at - 1, at].map(|at| blended(polygon[at])), paint);
        }
    }

    #[inline]
    fn fill(&self, corners: [Corner; 3], paint: &mut impl FnMut(usize, f32, f32)) {
        self.fill_projected(corners.map(|corner| self.project(corner.view).extend(corner.value.into())), paint);
    }

    /// Two triangles that share a side compute it alike, so they leave no gap and cover no sample twice.
    #[inline]
    pub fn fill_projected(&self, [mut a, mut b, mut c]: [DVec4; 3], paint: &mut impl FnMut(usize, f32, f32)) {
        if a.y > b.y {
            (a, b) = (b, a);
        }
        if b.y > c.y {
            (b, c) = (c, b);
        }
        if a.y > b.y {
            (a, b) = (b, a);
        }
        // The first sample whose centre lies beyond a coordinate.
        let first = |at: f64| (at + 0.5) as usize;
        let rows = first(a.y).max(self.rows.start)..first(c.y).min(self.rows.end);
        let (ab, ac, bc) = (b - a, c - a, c - b);
        let area = ab.x * ac.y - ac.x * ab.y;
        if rows.is_empty() || area == 0.0 {
            return;
        }
        let (per_x, per_y) = ((ab * ac.y - ac * ab.y) / area, (ac * ab.x - ab * ac.x) / area);
        let (long, upper, lower) = (ac.x / ac.y, ab.x / ab.y, bc.x / bc.y);
        for row in rows {
            let y = row as f64 + 0.5;
            let (one, other) =
                (a.x + (y - a.y) * long, if y <= b.y { a.x + (y - a.y) * upper } else { b.x + (y - b.y) * lower });
            let (from, to) = (first(one.min(other)), first(one.max(other)).min(self.width));
            let start = a + per_x * (from as f64 + 0.5 - a.x) + per_y * (y - a.y);
            let (mut nearness, mut value, line) = (start.z, start.w, (row - self.rows.start) * self.width);
            for slot in line + from..line + to {
                paint(slot, nearness as f32, value as f32);
                nearness += per_x.z;
                value += per_x.w;
            }
        }
    }
}
