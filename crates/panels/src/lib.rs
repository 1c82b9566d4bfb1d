//! The panels that show and edit the safety record. They are rebuilt from the project each frame, and answer with
//! edits and requests. The window arranges them, and owns everything that needs the model, a file or a thread.

mod context;
pub mod translate;

pub use context::{Context, Outbox, Request};
