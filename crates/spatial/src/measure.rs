//! Distances, radii, angles and axes. All results are for the model as assembled, whatever the explosion.

use std::cell::Cell;

use glam::DVec3;
use hazmark_record::spatial::Axis;
use hazmark_step::Bounds;
use hazmark_step::geometry::{Curve, Surface};

use crate::tree::{nearest_on_segments, ray_triangle};
use crate::volume::{Soup, nearest_on_piece};
use crate::{Element, Error, Index, Place, Ray};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gap {
    /// 0 where the surfaces touch or cross.
    pub distance_mm: f64,
    /// The nearest points, in world space.
    pub ends: [DVec3; 2],
    /// The meshes are measured, so on curved faces the true distance may differ by this much.
    pub tolerance_mm: f64,
}

/// A circle, or a section of a cylinder, sphere or fillet, in world space.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Round {
    pub radius_mm: f64,
    pub centre: DVec3,
    /// A point of the edge or face, one radius from the centre.
    pub rim: DVec3,
}

/// The least distance between the surfaces of two sets of points, edges, faces or bodies.
pub fn gap(index: &Index, from: &[Place], to: &[Place]) -> Result<Gap, Error> {
    let (from, to) = (Soup::new(index, from)?, Soup::new(index, to)?);
    let ends = Cell::new([DVec3::ZERO; 2]);
    let to_other = |bounds: Bounds| {
        to.tree.least(f64::MAX, |other| other.gap(&bounds), |piece, _| Some(Bounds::of(to.pieces[piece]).gap(&bounds)))
    };
    let nearest = from.tree.least(
        f64::MAX,
        |bounds| to_other(bounds).map_or(0.0, |found| found.1),
        |piece, best| {
            let (piece, own) = (from.pieces[piece], Bounds::of(from.pieces[piece]));
            let distance = |other: usize, best: f64| {
                let [a, b] = nearest_between(piece, to.pieces[other]);
                (a.distance(b) < best).then(|| ends.set([a, b])).map(|()| a.distance(b))
            };
            to.tree.least(best, |other| other.gap(&own), distance).map(|found| found.1)
        },
    );
    let (_, distance_mm) = nearest.ok_or(Error::EmptyZone)?;
    Ok(Gap { distance_mm, ends: ends.get(), tolerance_mm: 2.0 * index.model().tolerance.chord_mm() })
}

/// The nearest points of two triangles, which may be flattened to segments or points.
pub fn nearest_between(a: [DVec3; 3], b: [DVec3; 3]) -> [DVec3; 2] {
    let sides = |[p, q, r]: [DVec3; 3]| [[p, q], [q, r], [r, p]];
    let piercing = |piece, other: [DVec3; 3]| {
        sides(piece).into_iter().filter_map(move |[from, to]| {
            let ray = Ray { origin: from, direction: to - from };
            let point = ray.at(ray_triangle(&ray, other).filter(|&share| share <= 1.0)?);
            // A side that lies in the other's plane gives noise.
            (nearest_on_piece(other, point).distance(point) < 1e-7).then_some([point; 2])
        })
    };
    let side_pairs = sides(a).into_iter().flat_map(|one| sides(b).map(|other| nearest_on_segments(one, other)));
    let corners = a.map(|p| [p, nearest_on_piece(b, p)]).into_iter().chain(b.map(|p| [nearest_on_piece(a, p), p]));
    let pairs = piercing(a, b).chain(piercing(b, a)).chain(side_pairs).chain(corners);
    pairs.min_by(|p, q| p[0].distance_squared(p[1]).total_cmp(&q[0].distance_squared(q[1]))).unwrap_or([a[0], b[0]])
}

/// The exact radius of a circular edge, or of a cylindrical, spherical or toroidal face (its tube).
pub fn radius(index: &Index, place: Place) -> Option<Round> {
    let body = index.model().body_of(place.instance);
    let points = place.element.points(body);
    let on = *points.get(points.len() / 2)? + body.origin;
    let (centre, radius_mm) = match place.element {
        Element::Edge(edge) => match body.edges[edge].curve.as_ref()? {
            Curve::Circle { frame, radius } => (frame.origin, *radius),
            _ => return None,
        },
        Element::Face(face) => match body.faces[face].surface.as_ref()? {
            Surface::Cylinder { frame, radius } => (frame.origin + frame.z * frame.local(on).z, *radius),
            Surface::Sphere { frame, radius } => (frame.origin, *radius),
            Surface::Torus { frame, major, minor } => {
                (frame.origin + (on - frame.origin).reject_from(frame.z).normalize_or(frame.x) * *major, *minor)
            }
            _ => return None,
        },
        _ => return None,
    };
    let pose = index.model().instances[place.instance].world_from_mesh;
    let [centre, rim] = [centre, on].map(|point| pose.transform_point3(point - body.origin));
    Some(Round { radius_mm: radius_mm * pose.x_axis.length(), centre, rim })
}

/// The angle between flat faces, straight edges or axes, from 0 to 90 degrees.
pub fn angle_deg(index: &Index, a: Place, b: Place) -> Option<f64> {
    let direction = |place: Place| {
        let (line, flat) = line_of(index, place)?;
        Some((index.model().instances[place.instance].world_from_mesh.transform_vector3(line.direction), flat))
    };
    let ((a, a_flat), (b, b_flat)) = (direction(a)?, direction(b)?);
    let between = a.cross(b).length().atan2(a.dot(b).abs()).to_degrees();
    Some(if a_flat == b_flat { between } else { 90.0 - between })
}

/// A straight edge itself, the axis of a round edge or face, or the outward normal in the middle of a flat face.
pub fn axis(index: &Index, place: Place) -> Option<Axis> {
    let line = line_of(index, place)?.0.transformed(&index.mesh_from_part(place.instance).inverse());
    Some(Axis {
        of: index.member(place),
        origin: line.origin.into(),
        direction: line.direction.try_normalize()?.into(),
    })
}

/// In mesh space, and whether it is the normal of a plane that the place lies in.
fn line_of(index: &Index, place: Place) -> Option<(Ray, bool)> {
    let body = index.model().body_of(place.instance);
    let points = place.element.points(body);
    let middle = Bounds::of(points.iter().copied()).centre();
    let (origin, direction, flat) = match place.element {
        Element::Edge(edge) => match &body.edges[edge].curve {
            Some(Curve::Circle { frame, .. } | Curve::Ellipse { frame, .. }) => {
                (frame.origin - body.origin, frame.z, true)
            }
            curve => {
                let along = (*points.last()? - points[0]).try_normalize()?;
                points.iter().all(|&point| (point - points[0]).cross(along).length() < 1e-3).then_some(())?;
                let exact =
                    if let Some(Curve::Line { step, .. }) = curve { *step * step.dot(along).signum() } else { along };
                (points[0], exact, false)
            }
        },
        Element::Face(face) => match body.faces[face].surface.as_ref()? {
            Surface::Plane { frame } => {
                let on_plane = middle - frame.z * frame.local(middle + body.origin).z;
                (on_plane, if body.faces[face].same_sense { frame.z } else { -frame.z }, true)
            }
            surface => {
                let frame = surface.axis()?;
                (frame.origin - body.origin + frame.z * frame.local(middle + body.origin).z, frame.z, false)
            }
        },
        _ => return None,
    };
    Some((Ray { origin, direction: direction.try_normalize()? }, flat))
}
