//! What helps with typing a command: examples in `--help`, and completions for shells.

use std::io::Write;

use anyhow::Result;
use clap::{Command, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, print};

/// In an order in which they can be run, as a test does.
const EXAMPLES: &str = include_str!("examples.txt");
const TO_BEGIN_WITH: [&str; 4] = ["demo", "conveyor.psi", "check", "export"];

fn examples(commands: &[&str]) -> String {
    let lines = EXAMPLES.lines().filter(|line| line.split(' ').nth(1).is_some_and(|word| commands.contains(&word)));
    lines.fold("Examples, on the files that `hazmark demo` writes:".into(), |text, line| text + "\n  " + line)
}

pub fn command() -> Command {
    let exit_codes = "Exit codes: 0 for success, 1 for findings or conflicts, 2 for bad input.";
    Arguments::command().after_help(format!("{}\n\n{exit_codes}", examples(&TO_BEGIN_WITH))).mut_subcommands(
        |command| {
            let examples = examples(&[command.get_name()]);
            command.after_help(examples)
        },
    )
}

pub fn completions(shell: Shell) -> Result<()> {
    // The generator panics where it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "hazmark", &mut script);
    print(|out| out.write_all(&script))
}
