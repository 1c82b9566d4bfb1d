//! `hazmark vault`: the team store, and what fits a project into git or a PDM system.

mod administer;
mod find;
mod pdm;
mod share;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use hazmark_tasks::User;
use hazmark_vault::{Address, Vault};

#[derive(clap::Args)]
pub struct VaultCommand {
    /// A file's path, or postgres://USER@HOST/DATABASE [default: HAZMARK_VAULT]
    #[arg(long, global = true, value_name = "ADDRESS")]
    vault: Option<String>,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Make a vault, or bring its tables up to date
    Init,
    /// List the products
    List(find::List),
    /// Merge a project's changes into the vault, and the others' into the project; exits with 1 on conflicts
    Publish(share::Publish),
    /// Get a copy of a product, or merge the others' changes into one; exits with 1 on conflicts
    Fetch(share::Fetch),
    /// Find hazards in all products
    Search(find::Find),
    /// List the measures that use a safeguard
    WhereUsed(find::WhereUsed),
    /// List the products that a new category-wide hazard or safeguard revision concerns
    Flags(find::Flags),
    /// Give a project the hazards of its category and the new revisions of its safeguards
    TakeIn { project: PathBuf },
    /// Add a company library's hazards and safeguard revisions to those that the vault knows
    Library { file: PathBuf },
    /// List the members, or set an account's roles
    Members(administer::Members),
    /// Show or change where files are kept, or where change requests go
    Setting(administer::Set),
    /// List the change requests' messages, or send those that wait
    Outbox(administer::Outbox),
    /// Check every file's hash and every product's rows; exits with 1 if any is wrong
    Verify(administer::Verify),
    /// Write all of the vault into a new folder, with a .psi file for each product
    Dump { folder: PathBuf },
    /// Fill an empty vault from a dump
    Restore { folder: PathBuf },
    /// Print a project's fields for the data card of a PDM system
    Sidecar(pdm::Card),
    /// Merge two versions of a project for git
    MergeDriver(pdm::Driver),
    /// Settle the conflicts that a merge in git has left in a project
    Settle(pdm::Settle),
}

struct Target {
    address: Option<String>,
    user: User,
}

impl Target {
    fn address(&self) -> Result<Address> {
        let text = self.address.clone().or_else(|| std::env::var("HAZMARK_VAULT").ok());
        Ok(text.context("name the vault with --vault, or in HAZMARK_VAULT")?.parse()?)
    }

    fn open(&self) -> Result<Vault> {
        Ok(Vault::open(&self.address()?, &self.user.name)?)
    }

    /// A vault in a file needs no set-up.
    fn open_or_make(&self) -> Result<Vault> {
        let address = self.address()?;
        match Vault::open(&address, &self.user.name) {
            Err(hazmark_vault::Error::NoVault(_)) if address.is_file() => self.init(),
            opened => Ok(opened?),
        }
    }

    fn init(&self) -> Result<Vault> {
        let address = self.address()?;
        let vault = Vault::init(&address, &self.user.name)?;
        super::say(format_args!("The vault at {address} is ready."));
        Ok(vault)
    }
}

impl VaultCommand {
    pub fn run(self) -> Result<ExitCode> {
        let target = &Target { address: self.vault, user: User::current() };
        match self.command {
            Command::Init => target.init().map(drop),
            Command::List(command) => command.run(target),
            Command::Publish(command) => return command.run(target),
            Command::Fetch(command) => return command.run(target),
            Command::Search(command) => command.run(target),
            Command::WhereUsed(command) => command.run(target),
            Command::Flags(command) => command.run(target),
            Command::TakeIn { project } => share::take_in(target, &project),
            Command::Library { file } => administer::add_library(target, &file),
            Command::Members(command) => command.run(target),
            Command::Setting(command) => command.run(target),
            Command::Outbox(command) => return command.run(target),
            Command::Verify(command) => return command.run(target),
            Command::Dump { folder } => administer::dump(target, &folder),
            Command::Restore { folder } => administer::restore(target, &folder),
            Command::Sidecar(command) => command.run(),
            Command::MergeDriver(command) => return command.run(&target.user),
            Command::Settle(command) => return command.run(&target.user),
        }?;
        Ok(ExitCode::SUCCESS)
    }
}

/// An address in the wrong place on the command line would otherwise be quoted by the message that says so.
pub fn without_passwords(message: String) -> String {
    let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
    let has_password = |text: &String| {
        let login = text.split_once("://").and_then(|(_, rest)| rest.rsplit_once('@'));
        login.is_some_and(|(login, _)| login.contains(':')) || text.contains("password=")
    };
    arguments.filter(has_password).fold(message, |message, argument| {
        let value = argument
            .split_once('=')
            .filter(|(option, _)| option.starts_with("--"))
            .map_or(&*argument, |(_, value)| value);
        message.replace(value, "(an address with a password)")
    })
}

/// A term of the record, by its name in the record's files.
fn term<T: serde::de::DeserializeOwned>(word: &str) -> Result<T, serde_json::Error> {
    serde_json::from_value(word.to_lowercase().replace('-', "_").into())
}
