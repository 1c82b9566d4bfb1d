//! Settles which side of a face is outside, where the file contradicts itself.

use std::f64::consts::TAU;

use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;

use super::body::Meshed;
use super::edges::Polyline;
use crate::geometry::Surface;
use crate::read::topology::{BrepFace, Shape};

/// For each edge, how many more of its uses run forwards than backwards. In a sound shell that is 0 throughout.
pub fn balance(faces: &[BrepFace], edges: usize) -> Vec<i32> {
    let mut balance = vec![0; edges];
    for face in faces {
        face.uses
            .iter()
            .for_each(|used| balance[used.edge as usize] += if used.forward != face.reversed { 1 } else { -1 });
    }
    balance
}

/// A face's loops run against its `same_sense` flag. They are believed if they agree with the neighbours' loops.
pub fn loops_are_right(face: &BrepFace, balance: &[i32]) -> bool {
    2 * face.uses.iter().filter(|used| balance[used.edge as usize] == 0).count() > face.uses.len()
}

/// The faces that came out as a torus with one hole, although their neighbours show that the hole is the face.
///
/// A lone loop against `same_sense` is a true hole where a stem joins a ring. It is none where the neighbours' loops
/// run the same way along each edge, or where the face would meet its neighbours in knife edges and nowhere smoothly.
pub fn false_holes(
    faces: &[BrepFace],
    meshes: &[Meshed],
    polylines: &[Polyline],
    balance: &[i32],
    origin: DVec3,
) -> Vec<usize> {
    let is_holed = |&index: &usize| match (&faces[index].shape, &meshes[index]) {
        (Ok(Shape::Bounded { surface: Some(Surface::Torus { major, minor, .. }), loops, .. }), Ok(mesh)) => {
            loops.len() == 1 && !faces[index].uses.is_empty() && mesh.area > 0.5 * TAU * TAU * major.abs() * minor
        }
        _ => false,
    };
    let mut holed: Vec<usize> = (0..faces.len()).filter(is_holed).collect();
    if holed.is_empty() {
        return holed;
    }
    // The outward normals of an edge's faces at its middle point.
    let mut normals: FxHashMap<u32, Vec<Option<Vec3>>> =
        holed.iter().flat_map(|&index| &faces[index].uses).map(|used| (used.edge, Vec::new())).collect();
    for (face, mesh) in faces.iter().zip(meshes).filter_map(|(face, mesh)| Some((face, mesh.as_ref().ok()?))) {
        for used in &face.uses {
            let (Some(found), points) = (normals.get_mut(&used.edge), &polylines[used.edge as usize].points) else {
                continue;
            };
            let middle = points.get(points.len() / 2).map(|&point| (point - origin).as_vec3().into());
            let vertex = mesh.vertices.iter().find(|vertex| Some(vertex.position) == middle);
            found.push(vertex.map(|vertex| vertex.unit_normal() * if face.reversed { -1.0 } else { 1.0 }));
        }
    }
    holed.retain(|&index| {
        let uses = || faces[index].uses.iter();
        let cosines = || {
            uses().filter_map(|used| match normals[&used.edge][..] {
                [Some(a), Some(b)] => Some(a.dot(b)),
                _ => None,
            })
        };
        let agreeing = uses().any(|used| balance[used.edge as usize] == 0);
        let contradicted = !agreeing && uses().any(|used| balance[used.edge as usize].abs() == 2);
        contradicted || cosines().any(|cosine| cosine < -0.999) && cosines().all(|cosine| cosine < 0.999)
    });
    holed
}
