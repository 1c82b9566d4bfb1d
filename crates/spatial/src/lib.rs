//! Geometry queries on a loaded model: cameras, picking, selections, measuring and zone volumes.
//!
//! An [`Index`] is built once for a model. A [`Stage`] is the model as one view shows it, and is cheap to make again.
//! Lengths are millimetres; pixels count from the top left corner of the picture.

pub mod camera;
mod caps;
mod error;
mod index;
mod lens;
pub mod measure;
mod mesh;
mod pick;
mod place;
mod propose;
pub mod props;
pub mod select;
mod stage;
pub mod staging;
pub mod tree;
pub mod volume;

pub use caps::Cap;
pub use error::Error;
pub use index::Index;
pub use lens::{Lens, Ray};
pub use mesh::Mesh;
pub use pick::{Filter, Hit};
pub use place::{Element, Place};
pub use propose::{Proposal, propose_view};
pub use stage::{Plane, Stage};
