use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use hazmark_record::{Editor, Library};
use hazmark_vault::{Role, Round, Setting};
use jiff::Timestamp;

use super::{Target, term};
use crate::cli::{FINDINGS, print_json, print_lines, say, warn};

const BETWEEN_ROUNDS: Duration = Duration::from_secs(20);

#[derive(clap::Args)]
pub struct Members {
    /// On a server, an account that it has already. In a file, the name that goes into the audit trail
    account: Option<String>,
    /// Any of author, reviewer, reader and administrator. With none, the account loses its roles
    #[arg(value_parser = term::<Role>)]
    roles: Vec<Role>,
}

impl Members {
    pub(super) fn run(self, target: &Target) -> Result<()> {
        let mut vault = target.open()?;
        if let Some(account) = &self.account {
            vault.set_roles(account, &self.roles.into_iter().collect())?;
        }
        let members = vault.members()?;
        if members.is_empty() {
            say("The vault names no members, so everyone who can open it has every role.");
        }
        let keys =
            |roles: &std::collections::BTreeSet<Role>| Vec::from_iter(roles.iter().map(|role| role.key())).join(", ");
        print_lines(members.iter().map(|(account, roles)| format!("{account}: {}", keys(roles))))
    }
}

#[derive(Clone, clap::ValueEnum)]
enum Name {
    /// The folder for new files. Without one they go into the database
    Files,
    /// The folder or the HTTP address for change requests. Without one they wait
    Outbox,
}

#[derive(clap::Args)]
pub struct Set {
    name: Name,
    value: Option<String>,
    #[arg(long, conflicts_with = "value")]
    unset: bool,
}

impl Set {
    pub(super) fn run(self, target: &Target) -> Result<()> {
        let setting = match self.name {
            Name::Files => Setting::Files,
            Name::Outbox => Setting::Outbox,
        };
        if self.value.is_some() || self.unset {
            target.open_or_make()?.set(setting, self.value.as_deref())?;
        }
        print_lines(target.open()?.setting(setting)?)
    }
}

#[derive(clap::Args)]
pub struct Outbox {
    /// Send the messages that are due; exits with 1 if any still waits
    #[arg(long)]
    send: bool,
    /// Also those whose pause after a failure is not over
    #[arg(long, requires = "send")]
    now: bool,
    /// Keep sending until stopped
    #[arg(long, requires = "send", conflicts_with = "now")]
    watch: bool,
    #[arg(long, conflicts_with = "send")]
    json: bool,
}

pub(super) fn report(round: &Round) {
    if round.sent + round.waiting > 0 {
        say(format_args!("Change request messages sent: {}. Waiting: {}.", round.sent, round.waiting));
    }
    warn(&round.failure);
}

impl Outbox {
    pub(super) fn run(self, target: &Target) -> Result<ExitCode> {
        let mut vault = target.open()?;
        if !self.send {
            let messages = vault.outbox()?;
            let lines = messages.iter().map(|message| match (&message.delivered, &message.failure) {
                (Some(at), _) => format!("{}: sent {at:.0}", message.title),
                (None, Some(failure)) => {
                    format!("{}: {failure}; attempts: {}; next at {}", message.title, message.attempts, message.due)
                }
                (None, None) => format!("{}: waiting", message.title),
            });
            if self.json { print_json(&messages) } else { print_lines(lines) }?;
            return Ok(ExitCode::SUCCESS);
        }
        let unset =
            "the administrator has not said where change requests go: hazmark vault setting outbox FOLDER_OR_ADDRESS";
        warn(vault.setting(Setting::Outbox)?.is_none().then_some(unset));
        let round = vault.send_outbox(Timestamp::now(), self.now)?;
        report(&round);
        if !self.watch {
            return Ok(if round.waiting > 0 { FINDINGS.into() } else { ExitCode::SUCCESS });
        }
        loop {
            std::thread::sleep(BETWEEN_ROUNDS);
            // Connecting anew outlasts a restart of the server.
            match target.open().and_then(|mut vault| Ok(vault.send_outbox(Timestamp::now(), false)?)) {
                Ok(round) if round.sent == 0 && round.failure.is_none() => {}
                Ok(round) => report(&round),
                Err(error) => warn([format!("{error:#}")]),
            }
        }
    }
}

#[derive(clap::Args)]
pub struct Verify {
    /// First replace damaged files with those of this project
    #[arg(long, value_name = "PROJECT")]
    mend_from: Option<PathBuf>,
}

impl Verify {
    pub(super) fn run(self, target: &Target) -> Result<ExitCode> {
        let mut vault = target.open()?;
        if let Some(path) = &self.mend_from {
            let editor = Editor::open(path)?;
            say(format_args!("Files mended: {}", vault.mend(editor.project(), editor.files())?));
        }
        let faults = vault.verify()?;
        print_lines(&faults)?;
        say(format_args!("Faults: {}", faults.len()));
        Ok(if faults.is_empty() { ExitCode::SUCCESS } else { FINDINGS.into() })
    }
}

pub(super) fn add_library(target: &Target, file: &Path) -> Result<()> {
    let library = Library::open(file)?;
    say(format_args!("New to the vault: {}", target.open_or_make()?.add_library(&library)?));
    Ok(())
}

pub(super) fn dump(target: &Target, folder: &Path) -> Result<()> {
    say(format_args!("Products written to {}: {}", folder.display(), target.open()?.dump(folder)?));
    Ok(())
}

pub(super) fn restore(target: &Target, folder: &Path) -> Result<()> {
    let mut vault = target.open_or_make()?;
    warn(vault.restore(folder)?);
    say(format_args!("Products restored: {}", vault.products()?.len()));
    Ok(())
}
