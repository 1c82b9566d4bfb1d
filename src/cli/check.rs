use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use hazmark_record::{Editor, Finding, day_of};
use hazmark_tasks::{User, report};
use jiff::Timestamp;
use jiff::civil::Date;

use super::{FINDINGS, print_json, print_lines, warn};

#[derive(clap::Args)]
pub struct Check {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Judge due dates and validity as on this day, such as 2030-12-31 [default: today]
    #[arg(long)]
    date: Option<Date>,
    /// The language of the findings: en or de
    #[arg(long, default_value = "en")]
    lang: String,
}

impl Check {
    pub fn run(self) -> Result<ExitCode> {
        let editor = Editor::open(&self.project)?;
        let findings = editor.project().check(editor.current(), self.date.unwrap_or_else(|| day_of(Timestamp::now())));
        warn(User::current().warning_of_other_tables(editor.current(), &self.lang));
        if self.json {
            print_json(&report::findings_json(&findings, editor.current(), &self.lang))?;
        } else {
            print_lines(report::findings(&findings, editor.current(), &self.lang))?;
        }
        Ok(if findings.iter().any(Finding::is_open) { FINDINGS.into() } else { ExitCode::SUCCESS })
    }
}
