//! The command line: a file for each command. Results go to standard output, and messages to standard error.

mod apply;
mod check;
mod demo;
mod diff;
mod export;
mod help;
mod import;
mod inspect;
mod mark;
mod new;
mod reach;
mod retrofit;
mod revise;
mod show;
mod signs;
mod vault;
mod window;

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{FromArgMatches, Parser, Subcommand};
use hazmark_tasks::report;

const FINDINGS: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Ties product safety information to the geometry of a machine.
#[derive(Parser)]
#[command(name = "hazmark", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    /// A STEP model or a project to open in the window
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Open a project to comment on and approve, without changing the assessment
    Review {
        /// A .psi file or a project's folder
        file: PathBuf,
    },
    /// Write an example project and its exports, then open it
    Demo(demo::Demo),
    /// Read and mesh a STEP model, and report on it
    Inspect(inspect::Inspect),
    /// Start a project
    New(new::New),
    /// Give a project that was started without a model its first one
    Attach(new::Attach),
    /// Make a zone, a hazard, a callout and a view from a face
    Mark(mark::Mark),
    /// Apply a JSON file of edits: all of them, or none
    Apply(apply::Apply),
    /// Take in a table of hazards, failure modes or readings, or a PLCS file
    Import(Box<import::Import>),
    /// Say what became of each part and face of a model in its next revision
    Diff(diff::Compare),
    /// Carry a project over to a new revision of its model
    Revise(revise::Revise),
    /// Check guards against the safety distances; exits with 1 unless all pass
    Reach(reach::Reach),
    /// Print the record
    Show(show::Show),
    /// List what is missing from the record; exits with 1 if anything is
    Check(check::Check),
    /// Write pictures, documents, tables, labels or models for an audience
    Export(Box<export::Export>),
    /// Print the built-in typst template of a PDF, to adapt it
    Template(export::Template),
    /// List the built units that have a hazard without a measure
    Retrofit(retrofit::Retrofit),
    /// List the hazards of the built-in catalogue
    Catalogue {
        /// en or de
        #[arg(long, default_value = "en")]
        lang: String,
    },
    /// Manage sign artwork
    #[command(subcommand)]
    Signs(signs::Signs),
    /// Share products in a team vault, in git or in a PDM system
    Vault(vault::VaultCommand),
    /// Print the script that completes Hazmark's commands in a shell
    Completions { shell: clap_complete::Shell },
}

pub fn main() -> ExitCode {
    let arguments = help::command().try_get_matches().and_then(|matches| Arguments::from_arg_matches(&matches));
    let arguments = arguments.map_err(|error| match vault::without_passwords(error.to_string()) {
        message if message == error.to_string() => error.exit(),
        message => anyhow::anyhow!("{}", message.trim_start_matches("error: ")),
    });
    arguments.and_then(run).unwrap_or_else(|error| {
        say(vault::without_passwords(format!("error: {error:#}")));
        ExitCode::from(BAD_INPUT)
    })
}

fn run(arguments: Arguments) -> Result<ExitCode> {
    match arguments.command {
        None => window::open(arguments.file, false),
        Some(Command::Review { file }) => window::open(Some(file), true),
        Some(Command::Demo(command)) => command.run(),
        Some(Command::Inspect(command)) => command.run(),
        Some(Command::New(command)) => command.run(),
        Some(Command::Attach(command)) => command.run(),
        Some(Command::Mark(command)) => command.run(),
        Some(Command::Apply(command)) => command.run(),
        Some(Command::Import(command)) => command.run(),
        Some(Command::Diff(command)) => command.run(),
        Some(Command::Revise(command)) => command.run(),
        Some(Command::Reach(command)) => return command.run(),
        Some(Command::Show(command)) => command.run(),
        Some(Command::Check(command)) => return command.run(),
        Some(Command::Export(command)) => command.run(),
        Some(Command::Template(command)) => command.run(),
        Some(Command::Retrofit(command)) => command.run(),
        Some(Command::Catalogue { lang }) => print_lines(report::catalogue(&lang)),
        Some(Command::Signs(command)) => command.run(),
        Some(Command::Vault(command)) => return command.run(),
        Some(Command::Completions { shell }) => help::completions(shell),
    }?;
    Ok(ExitCode::SUCCESS)
}

/// Unlike `eprintln!`, this does not panic when nobody is listening.
fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| say(format_args!("warning: {warning}")));
}

/// A reader that stops early, as `head` does, is no error.
fn print(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn print_lines(lines: impl IntoIterator<Item = impl Display>) -> Result<()> {
    print(|out| lines.into_iter().try_for_each(|line| writeln!(out, "{line}")))
}

fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(|out| serde_json::to_writer_pretty(&mut *out, value).map_err(io::Error::from).and_then(|()| writeln!(out)))
}
