//! Turns a body's exact faces into triangles.
//!
//! Each edge is sampled once and shared by its faces, so closed solids give closed meshes. A face is laid flat in
//! its surface's (u, v) plane (`chart`, `rings`, `seam`), given inner points (`grid`) and triangulated (`triangulate`).

mod body;
mod boundary;
mod budget;
mod builder;
mod chart;
mod crossings;
mod edges;
mod face;
mod face_mesh;
mod grid;
mod invert;
mod orient;
mod project;
mod rings;
mod seam;
mod sides;
mod strip;
mod tolerance;
mod triangulate;

pub(crate) use body::{Job, body};
pub(crate) use budget::Budget;
pub use tolerance::Tolerance;

/// Why a face has no mesh, worded to follow "this face is missing: ".
type Failure = &'static str;
