//! Every expected distance is worked out by hand from the scene's dimensions and the standards' tables.
#![allow(clippy::unwrap_used)]

mod devices;
mod openings;
mod properties;
mod scene;
mod structures;
