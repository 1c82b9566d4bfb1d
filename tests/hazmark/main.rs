//! Runs the built program as a user would.
#![allow(clippy::unwrap_used)]

mod bad_input;
mod example;
mod exporting;
mod field;
mod importing;
mod marking;
mod models;
mod reaching;
mod revising;
mod run;
mod unpack;
mod vault;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
