//! The way from the command line to the window.

#[cfg(not(feature = "viewer"))]
pub use self::absent::{can_open, open};
#[cfg(feature = "viewer")]
pub use crate::viewer::{has_display as can_open, run as open};

/// Part of every build, so that one run of the lints sees all the code.
#[cfg_attr(feature = "viewer", expect(dead_code))]
mod absent {
    pub fn can_open() -> bool {
        false
    }

    pub fn open(_file: Option<std::path::PathBuf>, _review: bool) -> anyhow::Result<()> {
        anyhow::bail!("this build of Hazmark has no window. See `hazmark --help` for its commands")
    }
}
