//! The triangles of one face, and what was noticed while making them.

use glam::DVec3;

use super::Failure;
use super::rings::Corner;
use crate::Vertex;
use crate::read::topology::Triangles;

#[derive(Default)]
pub struct FaceMesh {
    /// Relative to the body's origin.
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub area: f64,
    /// Edges that should have more points for this face's sake.
    pub finer: Vec<u32>,
    /// The loops ran against `same_sense`.
    pub turned: bool,
    /// Its triangles zigzag, as they do on a fillet narrower than its edges' chords sag.
    pub crumpled: bool,
    /// How much finer than asked for it was meshed.
    pub level: u8,
    pub crossed: bool,
    pub coarse: bool,
    /// How far its edges lie from its surface.
    pub miss: f64,
}

impl FaceMesh {
    pub fn flip(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self.vertices.iter_mut().for_each(|vertex| vertex.normal = vertex.normal.map(i16::saturating_neg));
    }

    /// Drops the triangles that have shrunk to a line, as those on a pole do, and sums the area.
    fn new(vertices: Vec<Vertex>, mut triangles: Vec<[u32; 3]>) -> Self {
        let mut area = 0.0;
        triangles.retain(|triangle| {
            let [a, b, c] = triangle.map(|index| vertices[index as usize].point());
            area += (b - a).cross(c - a).length() / 2.0;
            a != b && b != c && c != a
        });
        Self { vertices, triangles, area, ..Self::default() }
    }

    /// The area as seen along the surface's normals.
    pub fn area_along_normals(&self) -> f64 {
        let seen = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| &self.vertices[index as usize]);
            let normal = (a.unit_normal() + b.unit_normal() + c.unit_normal()).normalize_or_zero();
            (b.point() - a.point()).cross(c.point() - a.point()).dot(normal.as_dvec3())
        };
        self.triangles.iter().map(seen).sum::<f64>() / 2.0
    }

    pub fn on_corners(corners: &[Corner], triangles: Vec<[u32; 3]>, origin: DVec3) -> Result<Self, Failure> {
        if !corners.iter().all(|corner| corner.point.abs().cmplt(DVec3::splat(crate::limits::COORDINATE_MM)).all()) {
            return Err("its surface is out of range");
        }
        let vertices = corners.iter().map(|corner| Vertex::new(corner.point - origin, corner.surface.normal));
        Ok(Self::new(vertices.collect(), triangles))
    }

    pub fn given(given: &Triangles, origin: DVec3) -> Self {
        let mut normals = given.normals.clone();
        if normals.is_empty() {
            normals = vec![DVec3::ZERO; given.points.len()];
            for triangle in &given.triangles {
                let [a, b, c] = triangle.map(|index| given.points[index as usize]);
                triangle.iter().for_each(|&index| normals[index as usize] += (b - a).cross(c - a));
            }
        }
        let vertices =
            given.points.iter().zip(normals).map(|(&point, n)| Vertex::new(point - origin, n.normalize_or_zero()));
        Self::new(vertices.collect(), given.triangles.clone())
    }
}
