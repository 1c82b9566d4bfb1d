use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use hazmark_record::{Editor, Text, day_of, write_atomically};
use hazmark_tasks::{Sidecar, User, merge_files, settle_in_git};
use hazmark_vault::Outcome;
use jiff::Timestamp;
use jiff::civil::Date;

use super::share::Settling;
use crate::cli::{print, say};

#[derive(clap::Args)]
pub struct Card {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// XML instead of JSON. An output file that ends in .xml implies it
    #[arg(long)]
    xml: bool,
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Count the findings as on this day [default: today]
    #[arg(long)]
    date: Option<Date>,
}

impl Card {
    pub fn run(self) -> Result<()> {
        let today = self.date.unwrap_or_else(|| day_of(Timestamp::now()));
        let sidecar = Sidecar::of(Editor::open(&self.project)?.project(), today);
        let ends_in = |path: &PathBuf, wanted| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(wanted));
        let xml = self.xml || self.output.as_ref().is_some_and(|path| ends_in(path, "xml"));
        let text = if xml { sidecar.xml() } else { sidecar.json() };
        match &self.output {
            Some(path) if hazmark_record::is_project(path) => {
                anyhow::bail!("{} names a project or a folder", path.display())
            }
            Some(path) => Ok(write_atomically(path, text.as_bytes())?),
            None => print(|out| out.write_all(text.as_bytes())),
        }
    }
}

fn finish(outcome: Outcome<Vec<Text>>, settling: &Settling) -> Result<ExitCode> {
    match outcome {
        Outcome::Conflicts(conflicts) => settling.report(&conflicts, "`hazmark vault settle PROJECT`"),
        Outcome::Done(notes) => {
            notes.iter().for_each(|note| say(note.show("en")));
            Ok(ExitCode::SUCCESS)
        }
    }
}

#[derive(clap::Args)]
pub struct Driver {
    /// Git's %O
    base: PathBuf,
    /// Git's %A, which gets the result
    ours: PathBuf,
    /// Git's %B
    #[arg(value_name = "THEIRS")]
    other: PathBuf,
    #[command(flatten)]
    settling: Settling,
}

impl Driver {
    pub fn run(self, user: &User) -> Result<ExitCode> {
        let sides = [&self.base, &self.ours, &self.other].map(PathBuf::as_path);
        finish(merge_files(sides, &self.ours, &self.settling.choices()?, user)?, &self.settling)
    }
}

#[derive(clap::Args)]
pub struct Settle {
    /// A .psi file or a project's folder
    project: PathBuf,
    #[command(flatten)]
    settling: Settling,
}

impl Settle {
    pub fn run(self, user: &User) -> Result<ExitCode> {
        finish(settle_in_git(&self.project, &self.settling.choices()?, user)?, &self.settling)
    }
}
