//! The only place where things are called the same: by their exact surfaces, curves and vertices.

use glam::{DAffine3, DVec3};
use hazmark_step::geometry::{Curve, Surface};
use hazmark_step::{Body, Bounds, Edge};

use super::SAME_MM;
use super::shape::{Kind, Shape, face_points, nearest_on_face};

/// Two bodies and the move between their mesh spaces.
#[derive(Clone, Copy)]
pub struct Overlay<'a> {
    pub old: &'a Shape<'a>,
    pub new: &'a Shape<'a>,
    pub new_from_old: DAffine3,
}

fn bent(edge: &Edge) -> Option<&Curve> {
    edge.curve.as_ref().filter(|curve| !matches!(curve, Curve::Line { .. }))
}

fn onto_curve(body: &Body, curve: &Curve, point: DVec3) -> DVec3 {
    curve.at(curve.invert(point + body.origin)).0 - body.origin
}

pub fn nearest_on_edge(body: &Body, edge: &Edge, point: DVec3) -> Option<DVec3> {
    let foot =
        |[a, b]: [DVec3; 2]| a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b).max(1e-300)).clamp(0.0, 1.0));
    body.segments(edge).map(foot).min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)))
}

/// Points of the exact edge: the corners of its polyline, and one between each two.
pub fn edge_probes<'a>(body: &'a Body, edge: &'a Edge) -> impl Iterator<Item = DVec3> + 'a {
    let middles = body.segments(edge).map(|[a, b]| a.midpoint(b));
    body.polyline(edge).chain(middles.map(|middle| bent(edge).map_or(middle, |curve| onto_curve(body, curve, middle))))
}

pub fn is_on_edge(body: &Body, edge: &Edge, point: DVec3, chord_mm: f64) -> bool {
    let Some(foot) = nearest_on_edge(body, edge, point) else { return false };
    let Some(curve) = bent(edge) else { return foot.distance(point) <= SAME_MM };
    if foot.distance(point) > chord_mm + SAME_MM {
        return false;
    }
    let ends = [body.polyline(edge).next(), body.polyline(edge).next_back()];
    let beyond = ends[0] != ends[1] && ends.into_iter().flatten().any(|end| end.distance(foot) < 1e-9);
    body.polyline(edge).any(|corner| corner.distance(point) <= SAME_MM)
        || !beyond && onto_curve(body, curve, point).distance(point) <= SAME_MM
}

/// The edges that bound a face in the real part.
pub fn outline(body: &Body, face: usize) -> impl Iterator<Item = &Edge> {
    body.faces[face].edges.iter().map(|&edge| &body.edges[edge as usize]).filter(|edge| !edge.is_seam())
}

/// `points` dropped onto the exact surface of a face, or onto its triangles where the file gives no more.
pub fn onto_surface(body: &Body, face: usize, points: &[DVec3]) -> Vec<DVec3> {
    let Some(surface) = &body.faces[face].surface else {
        let foot = |&point| nearest_on_face(body, face, point).map_or(DVec3::NAN, |foot| foot.point);
        return points.iter().map(foot).collect();
    };
    let in_part = |points: &[DVec3]| points.iter().map(|&point| point + body.origin).collect::<Vec<_>>();
    let feet = surface.project(&in_part(&face_points(body, &body.faces[face])), &in_part(points));
    feet.into_iter().map(|foot| foot - body.origin).collect()
}

impl Overlay<'_> {
    pub fn reversed(&self) -> Self {
        Self { old: self.new, new: self.old, new_from_old: self.new_from_old.inverse() }
    }

    /// How far apart the meshes of one surface can be.
    pub fn slack_mm(&self) -> f64 {
        self.old.chord_mm + self.new.chord_mm + SAME_MM
    }

    fn carry(&self, point: DVec3) -> DVec3 {
        self.new_from_old.transform_point3(point)
    }

    /// For each old face, the new face that has its shape, size and place.
    pub fn same_faces(&self) -> Vec<Option<usize>> {
        let (mut taken, back) = (vec![false; self.new.patches.len()], self.reversed());
        let find = |(old, patch): (usize, &super::shape::Patch)| {
            let slack = self.slack_mm() + 0.05 * patch.reach_mm;
            let new = self.new.by_centre.nearest_first(self.carry(patch.centre), slack).into_iter().find(|&new| {
                !taken[new]
                    && (self.new.patches[new].reach_mm - patch.reach_mm).abs() <= 2.0 * slack
                    && self.outline_within(old, new)
                    && back.outline_within(new, old)
                    && self.same_side(old, new)
                    && (self.same_net(old, new) || self.surface_within(old, new) && back.surface_within(new, old))
            })?;
            taken[new] = true;
            Some(new)
        };
        self.old.patches.iter().enumerate().map(find).collect()
    }

    /// Edges may be cut differently, and seams may lie anywhere.
    fn outline_within(&self, old: usize, new: usize) -> bool {
        let (from, onto) = (self.old.body, self.new.body);
        let boxed = |edge| (edge, Bounds::of(onto.polyline(edge)).grown(self.slack_mm()));
        let targets: Vec<_> = outline(onto, new).map(boxed).collect();
        let around = |point: DVec3| {
            let holds = move |bounds: &Bounds| point.cmpge(bounds.min).all() && point.cmple(bounds.max).all();
            targets.iter().filter(move |target| holds(&target.1)).map(|target| target.0)
        };
        outline(from, old).all(|edge| {
            let Some(start) = from.polyline(edge).next() else { return true };
            around(self.carry(start)).any(|target| self.same_polyline(edge, target))
                || Bounds::of(from.polyline(edge)).diagonal() < SAME_MM
                || edge_probes(from, edge)
                    .map(|point| self.carry(point))
                    .all(|point| around(point).any(|target| is_on_edge(onto, target, point, self.new.chord_mm)))
        })
    }

    /// A curve is sampled by how it bends, so equal samples mean equal curves once there are enough of them.
    fn same_polyline(&self, old: &Edge, new: &Edge) -> bool {
        let (from, onto) = (self.old.body.polyline(old), self.new.body.polyline(new));
        let enough = bent(old).is_none() && bent(new).is_none() || from.len() >= 4;
        let meet = |(a, b): (DVec3, DVec3)| self.carry(a).distance(b) < 0.2 * SAME_MM;
        enough
            && from.len() == onto.len()
            && (from.clone().zip(onto.clone()).all(meet) || from.zip(onto.rev()).all(meet))
    }

    /// An outline cuts a closed surface in two, and material can be on either side of a face.
    fn same_side(&self, old: usize, new: usize) -> bool {
        let samples = &self.old.patches[old].samples;
        if samples.is_empty() || self.new.patches[new].samples.is_empty() {
            return self.old.body.faces[old].surface.is_some() && self.new.body.faces[new].surface.is_some();
        }
        let tried = samples.iter().step_by(5).map(|spot| spot.moved(&self.new_from_old));
        let agreeing = tried.clone().filter(|spot| {
            nearest_on_face(self.new.body, new, spot.point).is_some_and(|foot| {
                foot.point.distance(spot.point) <= 2.0 * self.slack_mm() && foot.normal.dot(spot.normal) >= 0.0
            })
        });
        2 * agreeing.count() > tried.count()
    }

    /// Splines with the same knots and control points, which spares the search for nearest points.
    fn same_net(&self, old: usize, new: usize) -> bool {
        let (from, onto) = (self.old.body, self.new.body);
        let (Some(Surface::Spline(a)), Some(Surface::Spline(b))) = (&from.faces[old].surface, &onto.faces[new].surface)
        else {
            return false;
        };
        a.knots == b.knots
            && a.control_points().zip(b.control_points()).all(|(a, b)| {
                (a.1 - b.1).abs() < 1e-9 && self.carry(a.0 - from.origin).distance(b.0 - onto.origin) <= SAME_MM
            })
    }

    fn surface_within(&self, old: usize, new: usize) -> bool {
        const MOST_VERTICES: usize = 300;
        let (body, patch) = (self.old.body, &self.old.patches[old]);
        let mut points: Vec<_> = patch.samples.iter().map(|spot| spot.point).collect();
        if patch.kind == Kind::Free || self.new.patches[new].kind == Kind::Free || points.is_empty() {
            // A free surface can bulge between the samples, and the mesh has a vertex wherever it does.
            let vertices = face_points(body, &body.faces[old]);
            points.extend(vertices.iter().step_by(vertices.len().div_ceil(MOST_VERTICES).max(1)));
        }
        self.surface_gaps(old, new, &points).all(|gap| gap <= SAME_MM)
    }

    /// How far the two exact surfaces are apart near each of the points, which are on the old mesh.
    pub fn surface_gaps(&self, old: usize, new: usize, points: &[DVec3]) -> impl Iterator<Item = f64> + use<> {
        let carried = |points: &[DVec3]| points.iter().map(|&point| self.carry(point)).collect::<Vec<_>>();
        let on_old = carried(&onto_surface(self.old.body, old, points));
        let on_new = onto_surface(self.new.body, new, &carried(points));
        on_old.into_iter().zip(on_new).map(|(a, b)| a.distance(b))
    }
}
