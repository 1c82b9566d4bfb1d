#![allow(clippy::unwrap_used)]

mod bad_input;
mod cache;
mod closed_form;
mod mutation;
mod tolerance;

use std::path::{Path, PathBuf};

use hazmark_step::{Error, Model, NoFolder, Progress, Tolerance};

fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name)
}

/// Each case's file name and what its generator worked out in closed form.
fn expected() -> serde_json::Map<String, serde_json::Value> {
    serde_json::from_slice(&std::fs::read(case("expected.json")).unwrap()).unwrap()
}

fn load_case(name: &str, tolerance: Tolerance) -> Result<Model, Error> {
    hazmark_step::load_path(&case(name), tolerance, &Progress::default())
}

fn load_bytes(bytes: &[u8]) -> Result<Model, Error> {
    hazmark_step::load("machine.step", bytes, &NoFolder, Tolerance::default(), &Progress::default())
}
