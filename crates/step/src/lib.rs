//! Reads ISO 10303-21 (STEP) files into a [`Model`]: parts, occurrences, bodies, faces, edges and their meshes.
//!
//! The stages are `container` (unpacking), `part21` (an index of entities), `read` (their meaning) and `mesh`.
//! A fault in one face or entity stays there and becomes a [`Problem`]; only a file that gives no model at all is an
//! [`Error`].

mod bounds;
pub mod cache;
mod container;
mod error;
mod folder;
pub mod geometry;
pub mod limits;
mod load;
mod mesh;
mod model;
mod part21;
mod place;
mod progress;
mod read;
pub mod source;
mod summary;

pub use bounds::Bounds;
pub use error::{Cause, Error};
pub use folder::{DiskFolder, Folder, NoFolder, read_file};
pub use load::{load, load_path};
pub use mesh::Tolerance;
pub use model::{Body, Edge, Face, Id, Instance, Model, Occurrence, Problem, Rgba, Severity, Vertex};
pub use progress::Progress;
pub use summary::{FaceSummary, Summary};
