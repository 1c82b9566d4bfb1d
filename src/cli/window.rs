//! The way from the command line to the window.

use std::path::PathBuf;

use anyhow::{Result, bail};

pub fn can_open() -> bool {
    false
}

pub fn open(_file: Option<PathBuf>, _review: bool) -> Result<()> {
    bail!("this build of Hazmark has no window. See `hazmark --help` for its commands")
}
