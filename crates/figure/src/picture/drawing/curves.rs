//! The lines of a body in view space: its edges, and the silhouettes of its curved faces.

use glam::{DVec3, Vec3};
use hazmark_step::geometry::Surface;
use hazmark_step::{Body, Edge, Face};
use rustc_hash::FxHashMap;

use super::facets::{Corner, Placed, bulge_mm};
use crate::Scene;
use crate::picture::raster::Raster;

/// A face is turned towards the eye where the cosine is above this. Normals are rounded by less.
const FACING: f64 = 2e-4;
/// The cosine of the angle below which two faces run smoothly into each other.
const SMOOTH: f64 = 0.995;
/// A curve is divided until it is this close to its chords.
const ROUND_PX: f64 = 0.12;

/// Illustrators draw a line heavier where a surface turns away than where two that are seen meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Weight {
    /// Of a part that is hardly wider than its lines.
    Wire,
    Tangent,
    Crease,
    Contour,
}

/// For each point of [`Body::edge_points`], the normals of its edge's two faces; zero where there is none.
pub(super) fn edge_normals(body: &Body) -> Vec<[Vec3; 2]> {
    let (mut normals, mut by_point) = (vec![[Vec3::ZERO; 2]; body.edge_points.len()], FxHashMap::default());
    for (at, face) in body.faces.iter().enumerate() {
        by_point.clear();
        by_point.extend(
            body.face_vertices(face).iter().map(|vertex| (vertex.position.map(f32::to_bits), vertex.unit_normal())),
        );
        for edge in face.edges.iter().map(|&edge| &body.edges[edge as usize]) {
            let side = usize::from(edge.faces[0] != Some(at as u32));
            for point in edge.points.clone().map(|point| point as usize) {
                normals[point][side] =
                    by_point.get(&body.edge_points[point].map(f32::to_bits)).copied().unwrap_or_default();
            }
        }
    }
    normals
}

/// How wide the faces are that make up most of a body: little for a wire mesh or a screw, however large the whole.
pub(super) fn breadth_mm(body: &Body) -> f64 {
    let of = |face: &Face| {
        let edges = face.edges.iter().flat_map(|&edge| body.segments(&body.edges[edge as usize]));
        let strip_mm = 2.0 * face.area_mm2 / edges.map(|[a, b]| a.distance(b)).sum::<f64>();
        let most_mm = if let Some(Surface::Cylinder { radius, .. }) = face.surface { 2.0 * radius } else { f64::MAX };
        (strip_mm.min(most_mm), face.area_mm2)
    };
    let mut faces: Vec<(f64, f64)> = body.faces.iter().map(of).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left_mm2 = faces.iter().map(|face| face.1).sum::<f64>() * 0.6;
    let typical = faces.iter().find(|face| {
        left_mm2 -= face.1;
        left_mm2 <= 0.0
    });
    typical.map_or(f64::MAX, |face| face.0)
}

pub(super) fn of_body(
    placed: &Placed,
    normals: &[[Vec3; 2]],
    raster: &Raster,
    chord_mm: f64,
    add: &mut impl FnMut(Weight, [DVec3; 2]),
) {
    for edge in placed.body.edges.iter().filter(|edge| Scene::draws_edge(placed.body, edge)) {
        let points: Vec<DVec3> =
            placed.body.polyline(edge).map(|point| placed.view_from_mesh.transform_point3(point)).collect();
        for (at, normals) in normals[edge.points.start as usize..edge.points.end as usize].windows(2).enumerate() {
            let [one, other] = [0, 1].map(|side| {
                placed
                    .view_from_mesh
                    .transform_vector3((normals[0][side] + normals[1][side]).into())
                    .normalize_or_zero()
            });
            let (a, b) = (points[at], points[at + 1]);
            let facing = [one, other].map(|normal| normal.dot(raster.towards_eye(a.midpoint(b))));
            if placed.closed && !placed.ghosted && facing[0].max(facing[1]) < -0.3 {
                continue;
            }
            let weight = match (facing[0] > FACING) != (facing[1] > FACING) || edge.faces[1].is_none() {
                true => Weight::Contour,
                false if one.dot(other) > SMOOTH => Weight::Tangent,
                false => Weight::Crease,
            };
            let bulge = bulge_of(edge, &points, at, chord_mm);
            let steps = (bulge.length() / raster.lens.pixel_mm(-a.z) / ROUND_PX).sqrt().ceil().clamp(1.0, 16.0);
            let point = |step: u32| {
                let share = f64::from(step) / steps;
                a * (1.0 - share) + b * share + bulge * 4.0 * share * (1.0 - share)
            };
            (0..steps as u32).for_each(|step| add(weight, [point(step), point(step + 1)]));
        }
    }
    for face in placed.body.faces.iter().filter(|face| !matches!(face.surface, Some(Surface::Plane { .. }))) {
        placed
            .triangles(face)
            .filter_map(|corners| silhouette(raster, corners, chord_mm))
            .for_each(|ends| add(Weight::Contour, ends));
    }
}

/// From the middle of a segment to the true curve, judged by how the polyline turns at either end. A turn that the
/// mesher's tolerance cannot explain is a true corner.
fn bulge_of(edge: &Edge, points: &[DVec3], at: usize, chord_mm: f64) -> DVec3 {
    let bulge_by = |corner: usize| {
        let (before, after) =
            (points[corner] - points[corner.checked_sub(1)?], points.get(corner + 1)? - points[corner]);
        let turn = before.try_normalize()? - after.try_normalize()?;
        let bulge = turn * points[at].distance_squared(points[at + 1]) / (4.0 * (before.length() + after.length()));
        (edge.curve.is_some() && turn.length() < 0.6 && bulge.length() < 1.5 * chord_mm).then_some(bulge)
    };
    match [at, at + 1].map(bulge_by) {
        [Some(one), Some(other)] => one.midpoint(other),
        [one, other] => one.or(other).unwrap_or_default(),
    }
}

/// Where the exact normals turn away from the eye, lifted from the triangle to the true surface. Unlike the outline
/// of the mesh, this does not zigzag.
pub(super) fn silhouette(raster: &Raster, corners: [Corner; 3], chord_mm: f64) -> Option<[DVec3; 2]> {
    let facing = corners.map(|(point, normal)| normal.dot(raster.towards_eye(point)) - FACING);
    let crossing = |(front, back): (usize, usize)| {
        (facing[front] > 0.0 && facing[back] <= 0.0).then(|| {
            let (a, b, share) = (corners[front], corners[back], facing[front] / (facing[front] - facing[back]));
            let lift_mm = bulge_mm(a, b).clamp(-2.0 * chord_mm, 2.0 * chord_mm) * 4.0 * share * (1.0 - share);
            a.0.lerp(b.0, share) + a.1.lerp(b.1, share).normalize_or_zero() * lift_mm
        })
    };
    let mut ends = [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0), (0, 2)].into_iter().filter_map(crossing);
    Some([ends.next()?, ends.next()?])
}
