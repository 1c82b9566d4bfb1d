//! What matching needs to know of one body, worked out once. Everything is in the body's mesh space.

use glam::{DAffine3, DVec3};
use hazmark_step::geometry::Surface;
use hazmark_step::{Body, Bounds, Face};
use parry3d_f64::query::PointQuery;
use parry3d_f64::shape::Triangle;

use super::landmark::Landmarks;
use super::sweep::Sweep;

const SAMPLES: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Plane,
    Cylinder,
    Cone,
    Sphere,
    Torus,
    Free,
}

/// A point of the mesh with its outward normal.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub point: DVec3,
    pub normal: DVec3,
}

impl Spot {
    pub fn moved(self, to_from: &DAffine3) -> Self {
        Self { point: to_from.transform_point3(self.point), normal: to_from.transform_vector3(self.normal) }
    }
}

/// Taken from the mesh, so good for finding candidates but never for calling two faces the same.
pub struct Patch {
    pub kind: Kind,
    pub bounds: Bounds,
    pub centre: DVec3,
    /// No point is further from the centre.
    pub reach_mm: f64,
    /// The mean over the face: of unit length for a plane, and zero for a whole cylinder.
    pub normal: DVec3,
    /// Positive for a boss, negative for a hole.
    pub bulge: f64,
    /// Spread evenly by area.
    pub samples: Vec<Spot>,
    pub neighbours: Vec<usize>,
}

pub struct Shape<'a> {
    pub body: &'a Body,
    /// How far the mesh may be from the exact geometry.
    pub chord_mm: f64,
    pub patches: Vec<Patch>,
    pub by_centre: Sweep,
    pub landmarks: Landmarks,
    pub area_mm2: f64,
    pub centre: DVec3,
}

/// The vertices of a face's mesh, or its outline where it has none.
pub fn face_points(body: &Body, face: &Face) -> Vec<DVec3> {
    if face.triangles.is_empty() {
        face.edges.iter().flat_map(|&edge| body.polyline(&body.edges[edge as usize])).collect()
    } else {
        body.face_vertices(face).iter().map(|vertex| vertex.point()).collect()
    }
}

/// The nearest point of a face's mesh.
pub fn nearest_on_face(body: &Body, face: usize, point: DVec3) -> Option<Spot> {
    let (mut least, mut best) = (f64::INFINITY, None);
    for &triangle in body.face_triangles(&body.faces[face]) {
        let [a, b, c] = body.corners(triangle);
        if point.clamp(a.min(b).min(c), a.max(b).max(c)).distance_squared(point) >= least {
            continue;
        }
        let foot = Triangle::new(a, b, c).project_local_point(point, true).point;
        if foot.distance_squared(point) < least {
            (least, best) = (foot.distance_squared(point), Some((foot, triangle)));
        }
    }
    best.map(|(point, triangle)| Spot { point, normal: normal_of(body, triangle) })
}

fn normal_of(body: &Body, triangle: [u32; 3]) -> DVec3 {
    let normals = triangle.map(|corner| body.vertices[corner as usize].unit_normal().as_dvec3());
    normals.into_iter().sum::<DVec3>().normalize_or_zero()
}

impl Patch {
    fn new(body: &Body, index: usize) -> Self {
        let face = &body.faces[index];
        let (triangles, points) = (body.face_triangles(face), face_points(body, face));
        let area_of = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length() + 1e-18;
        let total: f64 = triangles.iter().map(|&triangle| area_of(body.corners(triangle))).sum();
        let bounds = Bounds::of(points.iter().copied());
        let (mut centre, mut normal, mut covered) = (bounds.centre(), DVec3::ZERO, 0.0);
        let mut samples = Vec::with_capacity(SAMPLES);
        for &triangle in triangles {
            let (corners @ [a, b, c], outward) = (body.corners(triangle), normal_of(body, triangle));
            let (share, middle) = (area_of(corners) / total, (a + b + c) / 3.0);
            centre += (middle - bounds.centre()) * share;
            normal += outward * share;
            covered += share;
            while samples.len() as f64 + 0.5 < covered * SAMPLES as f64 {
                let turn = samples.len();
                let towards = corners[turn % 3].lerp(corners[(turn + 1) % 3], (turn as f64 * 0.618).fract());
                samples
                    .push(Spot { point: middle.lerp(towards, 0.9 * (turn as f64 * 0.755).fract()), normal: outward });
            }
        }
        let mut neighbours: Vec<usize> = body.neighbours(index).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        let kind = match face.surface {
            Some(Surface::Plane { .. }) => Kind::Plane,
            Some(Surface::Cylinder { .. }) => Kind::Cylinder,
            Some(Surface::Cone { .. }) => Kind::Cone,
            Some(Surface::Sphere { .. }) => Kind::Sphere,
            Some(Surface::Torus { .. }) => Kind::Torus,
            _ => Kind::Free,
        };
        let reach_mm = points.iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
        let bulge = samples.iter().map(|spot| (spot.point - centre).dot(spot.normal)).sum();
        Self { kind, bounds, centre, reach_mm, normal, bulge, samples, neighbours }
    }
}

impl<'a> Shape<'a> {
    pub fn new(body: &'a Body, chord_mm: f64) -> Self {
        let patches: Vec<_> = (0..body.faces.len()).map(|face| Patch::new(body, face)).collect();
        let area_mm2 = body.faces.iter().map(|face| face.area_mm2).sum::<f64>().max(1e-12);
        let moment: DVec3 = patches.iter().zip(&body.faces).map(|(patch, face)| patch.centre * face.area_mm2).sum();
        let by_centre = Sweep::new(patches.iter().map(|patch| patch.centre));
        Self {
            body,
            chord_mm,
            by_centre,
            landmarks: Landmarks::new(body),
            area_mm2,
            centre: moment / area_mm2,
            patches,
        }
    }

    /// Whether the spot is over the face's mesh, no further off than `slack_mm`, and looks the same way.
    pub fn holds(&self, face: usize, spot: Spot, slack_mm: f64) -> bool {
        let around = self.patches[face].bounds.gap(&Bounds::of([spot.point])) <= slack_mm;
        around
            && nearest_on_face(self.body, face, spot.point).is_some_and(|foot| {
                let offset = spot.point - foot.point;
                let aside = offset.reject_from_normalized(foot.normal).length();
                offset.length() <= slack_mm
                    && aside <= 1e-3 + 0.5 * offset.length()
                    && foot.normal.dot(spot.normal) > 0.8
            })
    }

    /// The share of this body's surface that lies on the other's, from 0 to 1.
    pub fn cover(&self, other: &Shape, other_from_own: &DAffine3) -> f64 {
        const PROBES: usize = 160;
        let (mut taken, mut covered, mut found) = (0, 0.0, 0);
        for (patch, face) in self.patches.iter().zip(&self.body.faces) {
            covered += face.area_mm2 / self.area_mm2 * PROBES as f64;
            while f64::from(taken) + 0.5 < covered && !patch.samples.is_empty() {
                let spot = patch.samples[taken as usize * 7 % patch.samples.len()].moved(other_from_own);
                found += u32::from((0..other.patches.len()).any(|face| other.holds(face, spot, 2.0 * self.chord_mm)));
                taken += 1;
            }
        }
        f64::from(found) / PROBES as f64
    }
}
