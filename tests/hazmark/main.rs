//! Runs the built program as a user would.
#![allow(clippy::unwrap_used)]

mod bad_input;
mod example;
mod exporting;
mod field;
mod format_1;
#[cfg(unix)]
mod help;
mod importing;
mod marking;
mod models;
mod reaching;
mod revising;
mod run;
mod saving;
mod unpack;
#[cfg(target_os = "linux")]
mod untrusted;
mod vault;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
