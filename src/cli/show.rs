use std::path::PathBuf;

use anyhow::Result;
use hazmark_record::Editor;
use hazmark_tasks::{report, revision_numbered};

use super::{print_json, print_lines};

#[derive(clap::Args)]
pub struct Show {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// Print all of the project, with every revision and the audit trail, as JSON
    #[arg(long, conflicts_with_all = ["revision", "since"])]
    json: bool,
    /// A PSI revision [default: the newest]
    #[arg(long, value_name = "NUMBER")]
    revision: Option<u32>,
    /// Print only what differs from this PSI revision
    #[arg(long, value_name = "NUMBER")]
    since: Option<u32>,
    #[arg(long, default_value = "en")]
    lang: String,
}

impl Show {
    pub fn run(self) -> Result<()> {
        let editor = Editor::open(&self.project)?;
        let project = editor.project();
        let revision = revision_numbered(project, self.revision)?;
        if self.json {
            print_json(project)
        } else if self.since.is_some() {
            print_lines(report::differences(
                &project.compare(revision_numbered(project, self.since)?, revision),
                &self.lang,
            ))
        } else {
            print_lines(report::record(project, revision, &self.lang))
        }
    }
}
