//! The way from the command line to the window.

#[cfg(feature = "viewer")]
pub use crate::viewer::{has_display as can_open, run as open};

#[cfg(not(feature = "viewer"))]
pub fn can_open() -> bool {
    false
}

#[cfg(not(feature = "viewer"))]
pub fn open(_file: Option<std::path::PathBuf>, _review: bool) -> anyhow::Result<()> {
    anyhow::bail!("this build of Hazmark has no window. See `hazmark --help` for its commands")
}
