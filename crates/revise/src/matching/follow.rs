//! Edges and points, which are found when asked for, from the faces that they lie on.

use glam::DVec3;
use hazmark_record::Verdict;
use hazmark_step::{Body, Bounds, Edge, Model};

use super::exact::{edge_probes, is_on_edge, nearest_on_edge, onto_surface};
use super::shape::{face_points, nearest_on_face};
use super::{FaceMatch, Matching, SAME_MM, stretched};

/// Where a point of the old surface is on the new.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PointMatch {
    /// The new face or edge.
    pub on: usize,
    /// In the mesh space of the new body.
    pub at: DVec3,
    /// It has the place within its part that it had.
    pub stayed: bool,
}

impl Matching {
    /// What became of an edge of an old instance. The partners are in the body of [`super::PartMatch::new`].
    pub fn edge(&self, old: &Model, new: &Model, instance: usize, edge: usize) -> FaceMatch {
        let Some(part) = &self.parts[instance] else { return FaceMatch { verdict: Verdict::Gone, new: Vec::new() } };
        let (from, onto, new_from_old) = (old.body_of(instance), new.body_of(part.new), part.new_from_old_mesh());
        let edge = &from.edges[edge];
        let sides: Vec<_> = edge.faces.iter().flatten().map(|&face| &part.bodies.old_faces[face as usize]).collect();
        let mut around: Vec<usize> = (sides.iter().flat_map(|side| &side.new))
            .flat_map(|&face| onto.faces[face].edges.iter().map(|&edge| edge as usize))
            .collect();
        around.sort_unstable();
        around.dedup();

        let chord_mm = old.tolerance.chord_mm().max(new.tolerance.chord_mm());
        let probes: Vec<_> = edge_probes(from, edge).map(|point| new_from_old.transform_point3(point)).collect();
        let old_from_new = new_from_old.inverse();
        let share_on_old = |other: usize| {
            let points: Vec<_> = edge_probes(onto, &onto.edges[other]).collect();
            let on =
                points.iter().filter(|&&point| is_on_edge(from, edge, old_from_new.transform_point3(point), chord_mm));
            on.count() as f64 / points.len().max(1) as f64
        };
        let holds = |other: usize, point: DVec3| is_on_edge(onto, &onto.edges[other], point, chord_mm);
        let along = |&other: &usize| {
            share_on_old(other) > 0.6
                || 10 * probes.iter().filter(|&&point| holds(other, point)).count() > 6 * probes.len()
        };
        let overlapping: Vec<usize> = around.iter().copied().filter(along).collect();
        let borders = |other: &usize| {
            let faces = onto.edges[*other].faces.into_iter().flatten();
            onto.edges[*other].is_seam() == edge.is_seam()
                && sides.iter().all(|side| faces.clone().any(|face| side.new.contains(&(face as usize))))
        };
        let between: Vec<usize> = around.iter().copied().filter(borders).collect();
        let named = |other: &usize| edge.lasting_id.is_some() && onto.edges[*other].lasting_id == edge.lasting_id;

        let (verdict, new) = if !overlapping.is_empty() {
            let whole = overlapping.iter().all(|&other| share_on_old(other) == 1.0)
                && probes.iter().all(|&point| overlapping.iter().any(|&other| holds(other, point)));
            (if whole { Verdict::Same } else { Verdict::Changed }, overlapping)
        } else if let Some(other) = around.iter().copied().find(named) {
            (Verdict::Changed, vec![other])
        } else if between.is_empty() {
            (Verdict::Gone, between)
        } else {
            nearest_edges(onto, between, Bounds::of(probes).centre())
        };
        let doubt = verdict != Verdict::Gone && sides.iter().any(|side| side.verdict == Verdict::Unsure);
        FaceMatch { verdict: part.limit(if doubt { Verdict::Unsure } else { verdict }), new }
    }

    /// Follows a point, given in the old mesh space, on its face. It keeps its place while the face is still there, and
    /// otherwise its place within the face.
    pub fn point_on_face(
        &self,
        old: &Model,
        new: &Model,
        instance: usize,
        face: usize,
        at: DVec3,
    ) -> Option<PointMatch> {
        let part = self.parts[instance].as_ref()?;
        let (from, onto, found) = (old.body_of(instance), new.body_of(part.new), &part.bodies.old_faces[face]);
        let carried = part.new_from_old_mesh().transform_point3(at);
        if found.verdict == Verdict::Same {
            return Some(PointMatch { on: *found.new.first()?, at: carried, stayed: true });
        }
        let partners = if found.verdict == Verdict::Unsure { found.new.get(..1)? } else { &found.new };
        let nearest = |point: DVec3| {
            let feet = partners.iter().filter_map(|&on| Some((on, nearest_on_face(onto, on, point)?.point)));
            feet.min_by(|a, b| a.1.distance(point).total_cmp(&b.1.distance(point)))
        };
        let (on, foot) = nearest(carried)?;
        let exact = part.new_from_old_mesh().transform_point3(onto_surface(from, face, &[at])[0]);
        let on_surface = onto_surface(onto, on, &[carried])[0].distance(exact) <= SAME_MM;
        if on_surface && foot.distance(carried) <= old.tolerance.chord_mm() + new.tolerance.chord_mm() {
            return Some(PointMatch { on, at: carried, stayed: true });
        }
        let before = face_points(from, &from.faces[face]).into_iter();
        let before = Bounds::of(before.map(|point| part.new_from_old_mesh().transform_point3(point)));
        let after = Bounds::of(partners.iter().flat_map(|&on| face_points(onto, &onto.faces[on])));
        let (on, at) = nearest(stretched(carried, &before, &after))?;
        Some(PointMatch { on, at, stayed: false })
    }

    /// The same for a point on an edge.
    pub fn point_on_edge(
        &self,
        old: &Model,
        new: &Model,
        instance: usize,
        edge: usize,
        at: DVec3,
    ) -> Option<PointMatch> {
        let (part, found) = (self.parts[instance].as_ref()?, self.edge(old, new, instance, edge));
        let (from, onto) = (old.body_of(instance), new.body_of(part.new));
        let carry = |point| part.new_from_old_mesh().transform_point3(point);
        let partners = if found.verdict == Verdict::Unsure { found.new.get(..1)? } else { &found.new };
        let nearest = |point: DVec3| {
            let feet = partners.iter().filter_map(|&on| Some((on, nearest_on_edge(onto, &onto.edges[on], point)?)));
            feet.min_by(|a, b| a.1.distance(point).total_cmp(&b.1.distance(point)))
        };
        let (on, foot) = nearest(carry(at))?;
        if foot.distance(carry(at)) <= new.tolerance.chord_mm() {
            return Some(PointMatch { on, at: carry(at), stayed: true });
        }
        let before = Bounds::of(from.polyline(&from.edges[edge]).map(carry));
        let after = Bounds::of(partners.iter().flat_map(|&on| onto.polyline(&onto.edges[on])));
        let (on, at) = nearest(stretched(carry(at), &before, &after))?;
        Some(PointMatch { on, at, stayed: false })
    }
}

/// Two faces can meet along several edges.
fn nearest_edges(body: &Body, mut edges: Vec<usize>, middle: DVec3) -> (Verdict, Vec<usize>) {
    let away = |edge: &Edge| Bounds::of(body.polyline(edge)).centre().distance(middle);
    edges.sort_by(|&a, &b| away(&body.edges[a]).total_cmp(&away(&body.edges[b])));
    let limit = 1.5 * away(&body.edges[edges[0]]) + SAME_MM;
    edges.retain(|&edge| away(&body.edges[edge]) <= limit);
    (if edges.len() > 1 { Verdict::Unsure } else { Verdict::Changed }, edges)
}
