//! Triangle meshes that we make ourselves.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec2, DVec3, Vec3, dvec2};
use hazmark_step::Bounds;

/// Sides of a round shape.
const SIDES: usize = 64;

/// In world space unless stated. Triangles run anticlockwise seen from outside.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    pub positions: Vec<DVec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// Sharp edges and outlines.
    pub lines: Vec<[DVec3; 2]>,
}

impl Mesh {
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.positions.iter().chain(self.lines.iter().flatten()).copied())
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|corner| self.positions[corner as usize])
    }

    /// `count` points spread over the surface.
    pub fn samples(&self, count: usize) -> Vec<DVec3> {
        crate::place::spread(&self.triangles.iter().map(|&t| self.corners(t)).collect::<Vec<_>>(), count)
    }

    /// Adds a copy of `other`, moved rigidly.
    pub fn append(&mut self, other: &Self, pose: &DAffine3) {
        let first = self.positions.len() as u32;
        self.positions.extend(other.positions.iter().map(|&point| pose.transform_point3(point)));
        self.normals.extend(other.normals.iter().map(|normal| pose.transform_vector3(normal.as_dvec3()).as_vec3()));
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|corner| first + corner)));
        self.lines.extend(other.lines.iter().map(|line| line.map(|end| pose.transform_point3(end))));
    }

    pub(crate) fn push_polygon(&mut self, corners: &[DVec3], normal: DVec3) {
        let first = self.positions.len() as u32;
        self.positions.extend(corners);
        self.normals.extend(corners.iter().map(|_| normal.as_vec3()));
        self.triangles.extend((2..corners.len() as u32).map(|at| [first, first + at - 1, first + at]));
    }

    /// About the origin.
    pub fn cuboid(size_mm: DVec3) -> Self {
        let mut mesh = Self::default();
        for axis in 0..3 {
            let [normal, u, v] = [0, 1, 2].map(|turn| DVec3::AXES[(axis + turn) % 3]);
            for side in [1.0, -1.0] {
                let corners = [-u - v, u - v, u + v, v - u].map(|corner| corner * (u * side + v));
                mesh.push_polygon(&corners.map(|corner| (corner + normal * side) * size_mm / 2.0), normal * side);
                mesh.lines.extend([u, -u].map(|u| [normal, -normal].map(|end| (end + u + v * side) * size_mm / 2.0)));
            }
        }
        mesh
    }

    /// About the origin and the z axis. The facets lie outside the true cylinder.
    pub fn cylinder(radius_mm: f64, height_mm: f64) -> Self {
        let (radius, top) = (radius_mm / (PI / SIDES as f64).cos(), height_mm / 2.0);
        let mut mesh = Self::turned(&[
            (dvec2(0.0, -top), DVec2::NEG_Y),
            (dvec2(radius, -top), DVec2::NEG_Y),
            (dvec2(radius, -top), DVec2::X),
            (dvec2(radius, top), DVec2::X),
            (dvec2(radius, top), DVec2::Y),
            (dvec2(0.0, top), DVec2::Y),
        ]);
        for z in [-top, top] {
            mesh.lines.extend((0..SIDES).map(|side| [side, side + 1].map(|at| around(dvec2(radius, z), at))));
        }
        mesh
    }

    /// Balls at the origin and at `length_mm` along z, and the cone between. The facets lie outside the balls.
    pub fn capsule(radii_mm: [f64; 2], length_mm: f64) -> Self {
        let quarter = SIDES / 4;
        let half = |end: usize| {
            (0..=quarter).map(move |step| {
                let normal = DVec2::from_angle((step + end * quarter) as f64 * TAU / SIDES as f64 - PI / 2.0);
                let radius = radii_mm[end] / (PI / SIDES as f64).cos().powi(2);
                (normal * radius + DVec2::Y * length_mm * end as f64, normal)
            })
        };
        Self::turned(&half(0).chain(half(1)).collect::<Vec<_>>())
    }

    /// Turns a profile of (radius, z) points, each with its normal, about the z axis.
    fn turned(profile: &[(DVec2, DVec2)]) -> Self {
        let mut mesh = Self::default();
        for (ring, &(point, normal)) in profile.iter().enumerate() {
            mesh.positions.extend((0..SIDES).map(|side| around(point, side)));
            mesh.normals.extend((0..SIDES).map(|side| around(normal, side).as_vec3()));
            if ring > 0 && profile[ring - 1].0 != point {
                let at = |ring: usize, side: usize| (ring * SIDES + side % SIDES) as u32;
                for side in 0..SIDES {
                    let [a, b, c, d] = [at(ring - 1, side), at(ring - 1, side + 1), at(ring, side + 1), at(ring, side)];
                    mesh.triangles.extend([[a, b, c], [a, c, d]]);
                }
            }
        }
        mesh
    }
}

fn around(point: DVec2, side: usize) -> DVec3 {
    (DVec2::from_angle((side % SIDES) as f64 * TAU / SIDES as f64) * point.x).extend(point.y)
}
