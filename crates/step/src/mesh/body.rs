//! Meshes all the faces of a body in parallel, again with finer edges where a face needs them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::edges::{self, Polyline};
use super::face::{self, Bounded};
use super::face_mesh::FaceMesh;
use super::tolerance::Allowance;
use super::{Budget, Failure, Tolerance, orient};
use crate::read::topology::{Brep, BrepFace, Loop, Shape};
use crate::read::{Look, Styles};
use crate::{Body, Bounds, Id, Problem, Progress};

/// How often an edge's points may be doubled for the sake of a slender or twisted face.
const MOST_LEVELS: u8 = 4;
/// An edge with this many points is doubled no more.
const MOST_REFINED_POINTS: usize = 2000;
/// How often a crumpled face's own tolerance may be tightened.
const MOST_FACE_LEVELS: u8 = 2;

pub struct Job<'a> {
    pub id: Id,
    pub look: Look,
    pub styles: &'a Styles,
    pub lasting_ids: &'a FxHashMap<Id, String>,
    pub tolerance: Tolerance,
    pub budget: &'a Budget,
    pub progress: &'a Progress,
}

impl Job<'_> {
    fn allowance(&self, level: u8) -> Allowance {
        Allowance { asked: self.tolerance.finer(level), least_share: self.budget.least_share() }
    }

    pub fn is_stopped(&self) -> bool {
        self.progress.is_cancelled() || self.budget.is_spent()
    }
}

pub type Meshed = Result<FaceMesh, String>;

pub fn body(mut brep: Brep, job: &Job) -> (Body, Vec<Problem>) {
    let sample = |index: usize, level| match &brep.edges[index].1 {
        Ok(edge) if !job.is_stopped() => {
            let line = edges::sample(edge, job.allowance(0), level);
            job.budget.spend(line.points.len());
            line
        }
        _ => Polyline::default(),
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
    let balance = orient::balance(&brep.faces, brep.edges.len());
    let overturned = orient::false_holes(&brep.faces, &meshes, &polylines, &balance, origin);
    for &index in &overturned {
        if let Ok(Shape::Bounded { same_sense, .. }) = &mut brep.faces[index].shape {
            *same_sense ^= true;
        }
        meshes[index] = mesh_face(&brep, &brep.faces[index], &polylines, origin, 0, job);
    }
    let mut levels = vec![0; polylines.len()];
    for _ in 0..MOST_LEVELS {
        let mut finer = vec![false; polylines.len()];
        // A small face is coarse because of its edges. A vast one would only grow.
        let may_gain = |mesh: &&FaceMesh| !mesh.coarse || mesh.vertices.len() < MOST_REFINED_POINTS;
        for &edge in meshes.iter().flatten().filter(may_gain).flat_map(|mesh| &mesh.finer) {
            let line = &polylines[edge as usize];
            finer[edge as usize] = !line.coarse && line.points.len() < MOST_REFINED_POINTS;
        }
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
    for &index in &overturned {
        // Back to the file's flag. The builder then settles whether that or the loop was at fault.
        if let (Ok(Shape::Bounded { same_sense, .. }), Ok(mesh)) = (&mut brep.faces[index].shape, &mut meshes[index]) {
            *same_sense ^= true;
            mesh.turned = true;
            mesh.flip();
        }
    }
    let mut builder = Builder::new(&brep, origin, &meshes, job);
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
    if job.is_stopped() {
        return Err(String::new());
    }
    if let Some(fault) = face.uses.iter().find_map(|used| brep.edges[used.edge as usize].1.as_ref().err()) {
        return Err(fault.to_string());
    }
    let mesh = match &face.shape {
        Err(fault) | Ok(Shape::Outline(_, fault)) => Err(fault.to_string()),
        Ok(Shape::Window { surface, same_sense, low, high }) => {
            guarded(|| face::window(surface, *same_sense, (*low, *high), origin, job.allowance(0)))
        }
        Ok(Shape::Triangles(given)) => Ok(FaceMesh::given(given, origin)),
        Ok(Shape::Bounded { surface, same_sense, loops }) => {
            let bounded =
                Bounded { surface: surface.as_ref(), same_sense: *same_sense, loops, uses: &face.uses, polylines };
            guarded(|| bounded.mesh(origin, job.allowance(level))).map(|mesh| FaceMesh { level, ..mesh })
        }
    }?;
    job.budget.spend(mesh.vertices.len());
    Ok(mesh)
}

/// The triangulation library asserts on some degenerate input. That must cost one face, not the model.
fn guarded(mesh: impl FnOnce() -> Result<FaceMesh, Failure>) -> Meshed {
    catch_unwind(AssertUnwindSafe(mesh)).unwrap_or(Err("its boundary could not be triangulated")).map_err(str::to_owned)
}
