//! The tests of `hazmark-exchange`. Other people's readers open each export.

#![allow(clippy::unwrap_used)]

mod glb;
mod html;
mod machine;
mod plcs;
mod readers;
mod step;
mod step_privacy;
