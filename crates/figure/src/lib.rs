//! Safety signs, callout layout and pictures.
//!
//! A [`Scene`] says what to draw and a [`Layout`] where the callouts go. The window draws both with the GPU, and
//! [`picture`] draws the same on the CPU. Exporters ask an [`Illustrator`].

mod canvas;
mod error;
mod illustrator;
pub mod layout;
pub mod picture;
pub mod publication;
pub mod scene;
pub mod signs;
pub mod style;
pub mod text;

pub use error::Error;
pub use illustrator::{ASPECT, Entry, Illustrator, Look, Plate, Size, Style};
pub use image::RgbaImage;
pub use layout::Layout;
pub use publication::{File, Publication};
pub use scene::Scene;
pub use signs::Signs;
