//! Puts the meshes of a body's faces together, and reports what was missing or repaired.

use glam::DVec3;

use super::body::{Job, Meshed};
use super::edges::Polyline;
use super::face_mesh::FaceMesh;
use super::{orient, sides};
use crate::error::Read;
use crate::read::topology::{Brep, BrepEdge, BrepFace, Loop, Shape};
use crate::{Body, Bounds, Edge, Face, Id, Problem, Severity};

pub struct Builder<'a> {
    body: Body,
    problems: Vec<Problem>,
    job: &'a Job<'a>,
    surface_model: bool,
}

impl<'a> Builder<'a> {
    pub fn new(brep: &Brep, origin: DVec3, meshes: &[Meshed], job: &'a Job<'a>) -> Self {
        let total = |count: fn(&FaceMesh) -> usize| meshes.iter().flatten().map(count).sum();
        // A shell's style is more specific than its solid's, but is the body's own where there is only one shell.
        let shell =
            brep.faces.first().map(|face| face.shell).filter(|&shell| brep.faces.iter().all(|f| f.shell == shell));
        let look = shell.map_or(job.look, |shell| job.styles.of(shell).over(job.look));
        let body = Body {
            id: job.id,
            name: brep.name.clone(),
            solid: brep.solid,
            colour: look.colour,
            hidden: look.hidden
                || !brep.faces.is_empty() && brep.faces.iter().all(|face| job.styles.of(face.id).hidden),
            faces: Vec::with_capacity(brep.faces.len()),
            edges: Vec::with_capacity(brep.edges.len()),
            origin,
            bounds: Bounds::EMPTY,
            vertices: Vec::with_capacity(total(|mesh| mesh.vertices.len())),
            triangles: Vec::with_capacity(total(|mesh| mesh.triangles.len())),
            edge_points: Vec::new(),
            open_edges: 0,
        };
        let lost = |fault| Problem::new(Severity::Lost, job.id, format!("part of this body is missing: {fault}"));
        let exchanged = |&id| Problem::new(Severity::Repaired, id, "this edge's vertices were the wrong way round");
        let problems = brep.faults.iter().map(lost).chain(brep.exchanged.iter().map(exchanged)).collect();
        Self { body, problems, job, surface_model: brep.surface_model }
    }

    fn add_edge(&mut self, edge: Edge, points: impl Iterator<Item = [f32; 3]>) -> u32 {
        let start = self.body.edge_points.len() as u32;
        self.body.edge_points.extend(points);
        self.body.edges.push(Edge { points: start..self.body.edge_points.len() as u32, ..edge });
        self.body.edges.len() as u32 - 1
    }

    pub fn add_edges(&mut self, edges: Vec<(Id, Read<BrepEdge>)>, polylines: &[Polyline]) {
        let origin = self.body.origin;
        self.body.edge_points.reserve(polylines.iter().map(|line| line.points.len()).sum());
        for ((id, read), line) in edges.into_iter().zip(polylines) {
            let (ends, curve) = read.map_or(([0; 2], None), |edge| (edge.vertices, Some(edge.curve)));
            if let Some(Err(fault)) = &curve {
                self.problems.push(Problem::new(
                    Severity::Repaired,
                    id,
                    format!("this edge is taken as straight: {fault}"),
                ));
            }
            if line.coarse {
                let message = "this edge is followed more coarsely than was asked for";
                self.problems.push(Problem::new(Severity::Repaired, id, message));
            }
            let edge =
                Edge { id, curve: curve.and_then(Result::ok), ends, lasting_id: self.lasting_id(id), ..plain_edge() };
            self.add_edge(edge, line.points.iter().map(|&point| (point - origin).as_vec3().into()));
        }
    }

    fn lasting_id(&self, id: Id) -> Option<String> {
        self.job.lasting_ids.get(&id).cloned()
    }

    /// The outline of a face whose sides are no entities.
    fn add_outline(&mut self, shape: &Shape, mesh: &FaceMesh) -> Vec<u32> {
        let origin = self.body.origin;
        match shape {
            Shape::Triangles(_) | Shape::Window { .. } => (sides::open(&mesh.vertices, &mesh.triangles).into_iter())
                .map(|side| self.add_edge(plain_edge(), side.iter().map(|&end| mesh.vertices[end as usize].position)))
                .collect(),
            Shape::Bounded { loops, .. } | Shape::Outline(loops, _) => (loops.iter())
                .filter_map(|bound| if let Loop::Polygon(points) = bound { Some(points) } else { None })
                .flat_map(|points| points.iter().zip(points.iter().cycle().skip(1)))
                .map(|(&a, &b)| {
                    self.add_edge(plain_edge(), [a, b].into_iter().map(|end| (end - origin).as_vec3().into()))
                })
                .collect(),
        }
    }

    pub fn add_face(&mut self, face: BrepFace, mesh: Meshed, balance: &[i32]) {
        let mut note = |severity, message: String| self.problems.push(Problem::new(severity, face.id, message));
        let mut mesh = match mesh {
            Ok(mesh) if mesh.area > 0.0 => mesh,
            other => {
                let (severity, why) =
                    other.err().map_or((Severity::Skipped, "it has no area".into()), |why| (Severity::Lost, why));
                note(severity, format!("this face is missing: {why}"));
                FaceMesh::default()
            }
        };
        let against = mesh.turned && orient::loops_are_right(&face, balance);
        let repairs = [
            (against, "this face was turned over to agree with its neighbours"),
            (mesh.turned && !against, "this face's loops ran the wrong way round"),
            (mesh.crossed, "this face's boundary crosses itself, and was split there"),
            (mesh.coarse, "this face is meshed more coarsely than was asked for"),
        ];
        repairs.iter().filter(|(made, _)| *made).for_each(|(_, what)| note(Severity::Repaired, (*what).to_owned()));
        if mesh.miss > self.job.tolerance.chord_mm() {
            note(Severity::Repaired, format!("this face's edges lie up to {:.3} mm off its surface", mesh.miss));
        }
        if against != face.reversed {
            mesh.flip();
        }
        let mut edges: Vec<u32> = face.uses.iter().map(|used| used.edge).collect();
        edges.extend(face.shape.as_ref().map(|shape| self.add_outline(shape, &mesh)).unwrap_or_default());
        let (body, styles) = (&mut self.body, self.job.styles);
        for &edge in &edges {
            let users = &mut body.edges[edge as usize].faces;
            users[usize::from(users[0].is_some())] = Some(body.faces.len() as u32);
        }
        edges.sort_unstable();
        edges.dedup();
        let (first_vertex, first_triangle) = (body.vertices.len() as u32, body.triangles.len() as u32);
        body.vertices.extend(mesh.vertices);
        body.triangles.extend(mesh.triangles.iter().map(|triangle| triangle.map(|index| index + first_vertex)));
        let (surface, same_sense) = match face.shape {
            Ok(Shape::Bounded { surface, same_sense, .. }) => (surface, same_sense == (against == face.reversed)),
            Ok(Shape::Window { surface, same_sense, .. }) => (Some(surface), same_sense),
            _ => (None, true),
        };
        body.faces.push(Face {
            id: face.id,
            surface,
            same_sense,
            triangles: first_triangle..body.triangles.len() as u32,
            vertices: first_vertex..body.vertices.len() as u32,
            edges,
            area_mm2: mesh.area,
            colour: styles
                .of(face.id)
                .colour
                .or(styles.of(face.shell).colour.filter(|&shell| Some(shell) != body.colour)),
            lasting_id: self.job.lasting_ids.get(&face.id).cloned(),
        });
    }

    pub fn finish(self) -> (Body, Vec<Problem>) {
        let Self { mut body, mut problems, surface_model, .. } = self;
        let points = body.vertices.iter().map(|vertex| vertex.position).chain(body.edge_points.iter().copied());
        body.bounds = Bounds::of(points.map(|point| glam::Vec3::from(point).as_dvec3()));
        if body.solid {
            body.open_edges = sides::open(&body.vertices, &body.triangles).len() as u32;
        }
        // Surface modellers call any shell closed.
        if surface_model && body.open_edges > 0 {
            (body.solid, body.open_edges) = (false, 0);
        }
        let mut note = |severity, message: String| problems.push(Problem::new(severity, body.id, message));
        if body.open_edges > 0 {
            note(
                Severity::Repaired,
                format!("this solid is not closed: {} sides of its mesh have no neighbour", body.open_edges),
            );
        } else if body.solid && body.volume_mm3() < 0.0 {
            note(Severity::Repaired, "this solid was inside out".into());
            body.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
            body.vertices.iter_mut().for_each(|vertex| vertex.normal = vertex.normal.map(i16::saturating_neg));
            body.faces.iter_mut().for_each(|face| face.same_sense ^= true);
        }
        if body.hidden {
            note(Severity::Skipped, "the file marks this body as invisible, so it is hidden at first".into());
        }
        (body, problems)
    }
}

fn plain_edge() -> Edge {
    Edge { id: 0, curve: None, ends: [0; 2], points: 0..0, faces: [None; 2], lasting_id: None }
}
