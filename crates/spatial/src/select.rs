//! Ways to select more than one thing at a time.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};
use hazmark_record::spatial::Visibility;
use hazmark_step::{Body, Bounds};
use rayon::prelude::*;

use crate::{Element, Filter, Index, Lens, Place, Plane, Stage};

/// Faces whose normals differ by less than 3 degrees are tangent.
const TANGENT_COSINE: f64 = 0.9986;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Capture {
    /// All that the sections leave of it lies in the box.
    Inside,
    Touching,
}

/// What is shown in the box between two pixels, also behind other things. [`Filter::Point`] selects nothing.
pub fn in_box(stage: &Stage, lens: &Lens, corners: [DVec2; 2], filter: Filter, capture: Capture) -> Vec<Place> {
    let (min, max) = (corners[0].min(corners[1]), corners[0].max(corners[1]) + 1e-6);
    let pixels = [min, DVec2::new(min.x, max.y), max, DVec2::new(max.x, min.y)];
    let wall = |at: usize| {
        let (one, other) = (lens.ray(pixels[at]), lens.ray(pixels[(at + 1) % 4]));
        let normal = one.direction.cross(other.origin - one.origin).normalize_or_zero();
        Plane { normal, offset: normal.dot(one.origin) }
    };
    let back = lens.world_from_view.z_axis;
    let near = Plane { normal: back, offset: back.dot(lens.ray(min).origin) };
    let walls = [wall(0), wall(1), wall(2), wall(3), near];
    let reaches =
        |bounds: Bounds| walls.iter().all(|wall| bounds.corners().iter().any(|&corner| wall.height(corner) <= 0.0));
    let mut instances: Vec<usize> =
        stage.tree().within(reaches).filter(|&at| stage.visibility[at] == Visibility::Shown).collect();
    instances.sort_unstable();
    let captured = |place: &Place| {
        let (pieces, pose) =
            (place.element.pieces(stage.model().body_of(place.instance)), stage.world_from_mesh[place.instance]);
        let clipped =
            |polygon: Vec<DVec3>, planes: &[Plane]| planes.iter().fold(polygon, |polygon, plane| plane.clip(&polygon));
        let kept = pieces.iter().map(|piece| clipped(piece.map(|p| pose.transform_point3(p)).to_vec(), &stage.planes));
        let mut kept = kept.filter(|polygon| !polygon.is_empty()).peekable();
        match capture {
            Capture::Inside => {
                kept.peek().is_some() && kept.flatten().all(|p| walls.iter().all(|wall| wall.height(p) <= 0.0))
            }
            Capture::Touching => kept.any(|polygon| !clipped(polygon, &walls).is_empty()),
        }
    };
    let places = instances.into_par_iter().flat_map_iter(|instance| {
        let body = stage.model().body_of(instance);
        let elements = match filter {
            Filter::Body => vec![Element::Body],
            Filter::Face => (0..body.faces.len()).map(Element::Face).collect(),
            Filter::Edge => (0..body.edges.len()).filter(|&edge| nameable(body, edge)).map(Element::Edge).collect(),
            Filter::Point => Vec::new(),
        };
        elements.into_iter().map(move |element| Place { instance, element })
    });
    places.filter(captured).collect()
}

/// The record cannot name an edge that is no entity, and a seam is no edge of the real part.
pub(crate) fn nameable(body: &Body, edge: usize) -> bool {
    body.edges[edge].id != 0 && !body.edges[edge].is_seam()
}

/// A face with all faces that it runs into smoothly, or likewise an edge. Anything else is returned alone.
pub fn tangent(index: &Index, place: Place) -> Vec<Place> {
    let body = index.model().body_of(place.instance);
    let elements: Vec<Element> = match place.element {
        Element::Face(face) => flood(face, |face| tangent_faces(body, face)).map(Element::Face).collect(),
        Element::Edge(edge) => flood(edge, |edge| tangent_edges(body, edge)).map(Element::Edge).collect(),
        other => vec![other],
    };
    elements.into_iter().map(|element| Place { element, ..place }).collect()
}

fn flood(start: usize, neighbours: impl Fn(usize) -> Vec<usize>) -> impl Iterator<Item = usize> {
    let (mut found, mut open) = (BTreeSet::from([start]), vec![start]);
    while let Some(next) = open.pop() {
        open.extend(neighbours(next).into_iter().filter(|&other| found.insert(other)));
    }
    found.into_iter()
}

fn tangent_faces(body: &Body, face: usize) -> Vec<usize> {
    let normal_at = |face: usize, point: DVec3| {
        let vertices = body.face_vertices(&body.faces[face]).iter();
        let nearest =
            vertices.min_by(|a, b| a.point().distance_squared(point).total_cmp(&b.point().distance_squared(point)));
        nearest.map_or(DVec3::ZERO, |vertex| vertex.unit_normal().as_dvec3())
    };
    let across = |&edge: &u32| {
        let edge = &body.edges[edge as usize];
        let other = edge.faces.into_iter().flatten().map(|other| other as usize).find(|&other| other != face)?;
        // An end may be the tip of a cone, which has no normal. So most of the points decide, not all.
        let points: Vec<DVec3> = body.polyline(edge).step_by(body.polyline(edge).len().div_ceil(5).max(1)).collect();
        let smooth =
            points.iter().filter(|&&point| normal_at(face, point).dot(normal_at(other, point)) > TANGENT_COSINE);
        (2 * smooth.count() > points.len()).then_some(other)
    };
    body.faces[face].edges.iter().filter_map(across).collect()
}

fn tangent_edges(body: &Body, edge: usize) -> Vec<usize> {
    let own = departures(body, edge);
    let meets = |other: &usize| body.edges[*other].ends.iter().any(|end| body.edges[edge].ends.contains(end));
    let continues = |other: &usize| {
        let goes_on =
            |a: &(DVec3, DVec3), b: &(DVec3, DVec3)| a.0.distance(b.0) < 0.01 && a.1.dot(b.1) < -TANGENT_COSINE;
        departures(body, *other).iter().any(|theirs| own.iter().any(|ours| goes_on(ours, theirs)))
    };
    (0..body.edges.len()).filter(|&other| nameable(body, other)).filter(meets).filter(continues).collect()
}

/// Each end of an edge, and the exact direction in which the edge leaves it.
fn departures(body: &Body, edge: usize) -> Vec<(DVec3, DVec3)> {
    let edge = &body.edges[edge];
    let ends = [body.segments(edge).next(), body.segments(edge).last().map(|[a, b]| [b, a])];
    let leaving = |[end, next]: [DVec3; 2]| {
        let exact = edge.curve.as_ref().and_then(|curve| curve.at(curve.invert(end + body.origin)).1.try_normalize());
        (end, exact.map_or((next - end).normalize_or_zero(), |exact| exact * exact.dot(next - end).signum()))
    };
    ends.into_iter().flatten().map(leaving).collect()
}
