//! Meshes all the faces of a body in parallel, and puts the result together.

use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::edges::{self, Polyline};
use super::face::{Bounded, FaceMesh};
use super::{Failure, Tolerance, orient, sides};
use crate::read::topology::{Brep, BrepFace, Loop, Shape};
use crate::read::{Look, Styles};
use crate::{Body, Bounds, Edge, Face, Id, Problem, Progress, Severity};

/// How often an edge's points may be doubled for the sake of a slender or twisted face.
const MOST_LEVELS: u8 = 4;
/// How often a crumpled face's own tolerance may be tightened.
const MOST_FACE_LEVELS: u8 = 2;

pub struct Job<'a> {
    pub id: Id,
    pub look: Look,
    pub styles: &'a Styles,
    pub lasting_ids: &'a FxHashMap<Id, String>,
    pub tolerance: Tolerance,
    pub progress: &'a Progress,
}

type Meshed = Result<FaceMesh, String>;

pub fn body(brep: Brep, job: &Job) -> (Body, Vec<Problem>) {
    let sample = |index: usize, level| match &brep.edges[index].1 {
        Ok(edge) => edges::sample(edge, job.tolerance, level),
        Err(_) => Polyline::default(),
    };
    let mut polylines: Vec<Polyline> =
        (0..brep.edges.len()).into_par_iter().with_min_len(64).map(|i| sample(i, 0)).collect();
    let origin = origin(&brep, &polylines);
    let mut meshes: Vec<Meshed> = (brep.faces.par_iter().with_min_len(4))
        .map(|face| {
            job.progress.advance(1);
            mesh_face(&brep, face, &polylines, origin, 0, job)
        })
        .collect();
    let mut levels = vec![0; polylines.len()];
    for _ in 0..MOST_LEVELS {
        let mut finer = vec![false; polylines.len()];
        meshes.iter().flatten().flat_map(|mesh| &mesh.finer).for_each(|&edge| finer[edge as usize] = true);
        if !finer.contains(&true) {
            break;
        }
        for index in (0..finer.len()).filter(|&index| finer[index]) {
            levels[index] += 1;
            polylines[index] = sample(index, levels[index]);
        }
        let touched = |(face, _): &(&BrepFace, &mut Meshed)| face.uses.iter().any(|used| finer[used.edge as usize]);
        let again: Vec<_> = brep.faces.iter().zip(&mut meshes).filter(touched).collect();
        again.into_par_iter().for_each(|(face, mesh)| {
            let level = mesh.as_ref().map_or(0, |mesh| (mesh.level + u8::from(mesh.crumpled)).min(MOST_FACE_LEVELS));
            *mesh = mesh_face(&brep, face, &polylines, origin, level, job);
        });
    }
    let mut builder = Builder::new(&brep, origin, &meshes, job);
    let balance = orient::balance(&brep.faces, brep.edges.len());
    builder.add_edges(brep.edges, &polylines);
    for (face, mesh) in brep.faces.into_iter().zip(meshes) {
        builder.add_face(face, mesh, &balance);
    }
    builder.finish()
}

fn origin(brep: &Brep, polylines: &[Polyline]) -> DVec3 {
    let first_point = |face: &BrepFace| match face.shape.as_ref().ok()? {
        Shape::Triangles(given) => given.points.first().copied(),
        Shape::Window { surface, low, .. } => Some(surface.at(*low).point),
        Shape::Bounded { loops, .. } | Shape::Outline(loops, _) => loops.iter().find_map(|bound| match bound {
            Loop::Polygon(points) => points.first().copied(),
            Loop::Vertex(point) => Some(*point),
            Loop::Edges(_) => None,
        }),
    };
    let on_edges = polylines.iter().flat_map(|line| line.points.get(line.points.len() / 2)).copied();
    Bounds::of(on_edges.chain(brep.faces.iter().filter_map(first_point))).centre().round()
}

fn mesh_face(brep: &Brep, face: &BrepFace, polylines: &[Polyline], origin: DVec3, level: u8, job: &Job) -> Meshed {
    if job.progress.is_cancelled() {
        return Err(String::new());
    }
    if let Some(fault) = face.uses.iter().find_map(|used| brep.edges[used.edge as usize].1.as_ref().err()) {
        return Err(fault.to_string());
    }
    match &face.shape {
        Err(fault) | Ok(Shape::Outline(_, fault)) => Err(fault.to_string()),
        Ok(Shape::Window { surface, same_sense, low, high }) => {
            guarded(|| FaceMesh::window(surface, *same_sense, (*low, *high), origin, job.tolerance))
        }
        Ok(Shape::Triangles(given)) => Ok(FaceMesh::given(given, origin)),
        Ok(Shape::Bounded { surface, same_sense, loops }) => {
            let bounded =
                Bounded { surface: surface.as_ref(), same_sense: *same_sense, loops, uses: &face.uses, polylines };
            guarded(|| bounded.mesh(origin, job.tolerance.finer(level))).map(|mesh| FaceMesh { level, ..mesh })
        }
    }
}

/// The triangulation library asserts on some degenerate input. That must cost one face, not the model.
fn guarded(mesh: impl FnOnce() -> Result<FaceMesh, Failure>) -> Meshed {
    catch_unwind(AssertUnwindSafe(mesh)).unwrap_or(Err("its boundary could not be triangulated")).map_err(str::to_owned)
}

struct Builder<'a> {
    body: Body,
    problems: Vec<Problem>,
    job: &'a Job<'a>,
}

impl<'a> Builder<'a> {
    fn new(brep: &Brep, origin: DVec3, meshes: &[Meshed], job: &'a Job<'a>) -> Self {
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
        Self { body, problems: brep.faults.iter().map(lost).collect(), job }
    }

    fn add_edge(&mut self, edge: Edge, points: impl Iterator<Item = [f32; 3]>) -> u32 {
        let start = self.body.edge_points.len() as u32;
        self.body.edge_points.extend(points);
        self.body.edges.push(Edge { points: start..self.body.edge_points.len() as u32, ..edge });
        self.body.edges.len() as u32 - 1
    }

    fn add_edges(
        &mut self,
        edges: Vec<(Id, crate::error::Read<crate::read::topology::BrepEdge>)>,
        polylines: &[Polyline],
    ) {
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

    fn add_face(&mut self, face: BrepFace, mesh: Meshed, balance: &[i32]) {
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

    fn finish(self) -> (Body, Vec<Problem>) {
        let Self { mut body, mut problems, .. } = self;
        let points = body.vertices.iter().map(|vertex| vertex.position).chain(body.edge_points.iter().copied());
        body.bounds = Bounds::of(points.map(|point| glam::Vec3::from(point).as_dvec3()));
        if body.solid {
            body.open_edges = sides::open(&body.vertices, &body.triangles).len() as u32;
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
