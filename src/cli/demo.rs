use std::path::PathBuf;

use anyhow::Result;
use hazmark_step::Progress;
use hazmark_tasks::{User, write_demo};

use super::{print_lines, say, warn, window};

#[derive(clap::Args)]
pub struct Demo {
    /// The folder for the files. A project that is there already is kept
    #[arg(default_value = "hazmark-demo")]
    dir: PathBuf,
}

impl Demo {
    pub fn run(self) -> Result<()> {
        let demo = write_demo(&self.dir, &User::current(), &Progress::default())?;
        warn(&demo.exports.warnings);
        print_lines([&demo.project].into_iter().chain(&demo.exports.files).map(|path| path.display()))?;
        if window::can_open() {
            return window::open(Some(demo.project), false);
        }
        say("The window is not opened, because there is no display or this build has no window.");
        Ok(())
    }
}
