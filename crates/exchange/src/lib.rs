//! The model with its hazards, for browsers and CAD systems.
//!
//! Each exporter turns a [`Publication`](hazmark_figure::Publication) into files in memory, and reports through it
//! what it cannot show.

mod error;
mod exhibit;
pub mod glb;
pub mod html;
mod notes;
pub mod plcs;
pub mod step;

pub use error::Error;
