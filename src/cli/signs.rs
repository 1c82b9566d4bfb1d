use std::path::PathBuf;

use anyhow::Result;
use hazmark_tasks::User;

use super::{say, warn};

#[derive(clap::Subcommand)]
pub enum Signs {
    /// Install official or company artwork, which is then used ahead of Hazmark's own drawings
    Add {
        /// SVG or PNG files with a code such as W024 in their names
        #[arg(value_name = "FOLDER_OR_ZIP")]
        source: PathBuf,
    },
}

impl Signs {
    pub fn run(self) -> Result<()> {
        let Self::Add { source } = self;
        let folder = User::current().sign_folder();
        let installed = hazmark_figure::signs::install(&source, &folder)?;
        warn(installed.skipped.iter().map(|(name, why)| format!("{name} is left out: {why}")));
        say(format_args!("Signs installed in {}: {}", folder.display(), installed.codes.len()));
        Ok(())
    }
}
