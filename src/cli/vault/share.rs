use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use hazmark_record::Editor;
use hazmark_tasks::{Direction, fetch_copy, share};
use hazmark_vault::{Choices, Conflict, Outcome, Side, Vault};
use jiff::Timestamp;

use super::Target;
use crate::cli::{FINDINGS, print_json, print_lines, say, warn};

#[derive(clap::Args)]
pub struct Settling {
    /// Keep my side of the conflict with this key, or of "all" that are not named
    #[arg(long, value_name = "KEY")]
    mine: Vec<String>,
    /// Keep their side, likewise
    #[arg(long, value_name = "KEY")]
    theirs: Vec<String>,
    /// Print conflicts as JSON
    #[arg(long)]
    json: bool,
}

impl Settling {
    pub fn choices(&self) -> Result<Choices> {
        let mut by_key = std::collections::BTreeMap::new();
        for (keys, side) in [(&self.mine, Side::Mine), (&self.theirs, Side::Theirs)] {
            for key in keys {
                ensure!(by_key.insert(key.clone(), side).is_none_or(|old| old == side), "{key} is given to both sides");
            }
        }
        Ok(Choices { others: by_key.remove("all"), by_key })
    }

    pub fn report(&self, conflicts: &[Conflict], command: &str) -> Result<ExitCode> {
        if self.json {
            print_json(&serde_json::json!({"conflicts": conflicts}))?;
        } else {
            print_lines(conflicts.iter().map(describe))?;
        }
        say(format_args!(
            "Conflicts: {}. Nothing was changed. Run {command} with --mine KEY or --theirs KEY for each.",
            conflicts.len()
        ));
        Ok(FINDINGS.into())
    }

    fn share(&self, vault: &mut Vault, editor: &Editor, direction: Direction, target: &Target) -> Result<ExitCode> {
        let shared = match share(vault, editor, direction, &self.choices()?, &target.user)? {
            Outcome::Done(shared) => shared,
            Outcome::Conflicts(conflicts) => return self.report(&conflicts, "this again"),
        };
        shared.notes.iter().for_each(|note| say(note.show("en")));
        if let Some(backup) = &shared.backup {
            say(format_args!("Your copy as it was is kept in {}", backup.display()));
        }
        say(match (shared.published, direction) {
            (true, _) => format!("Published as version {}.", shared.version),
            (false, Direction::Publish) => format!("Nothing to publish. The copy is at version {}.", shared.version),
            (false, Direction::Fetch) => format!("The copy has the changes up to version {}.", shared.version),
        });
        match shared.outbox {
            Ok(round) => super::administer::report(&round),
            Err(error) => warn([format!("the outbox was not sent: {error:#}")]),
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn describe(conflict: &Conflict) -> String {
    let before = conflict.before.iter().filter(|before| !before.is_empty()).map(|before| ("before", before.as_str()));
    let mine = conflict.mine.as_ref().map_or("(not allowed)", |mine| mine.show("en"));
    let values = before.chain([("mine", mine), ("theirs", conflict.theirs.show("en")), ("key", &conflict.key)]);
    let title = format!("{} {}", conflict.item.show("en"), conflict.field);
    values.fold(title.trim_end().to_owned(), |text, (label, value)| format!("{text}\n  {label:6}  {value}"))
}

#[derive(clap::Args)]
pub struct Publish {
    /// A .psi file or a project's folder
    project: PathBuf,
    #[command(flatten)]
    settling: Settling,
}

impl Publish {
    pub(super) fn run(self, target: &Target) -> Result<ExitCode> {
        let editor = Editor::open(&self.project)?;
        self.settling.share(&mut target.open_or_make()?, &editor, Direction::Publish, target)
    }
}

#[derive(clap::Args)]
pub struct Fetch {
    /// Where the copy is, or is to be
    project: PathBuf,
    /// For a new copy: the product's name, number or id
    #[arg(long)]
    product: Option<String>,
    #[command(flatten)]
    settling: Settling,
}

impl Fetch {
    pub(super) fn run(self, target: &Target) -> Result<ExitCode> {
        let (vault, path) = (&mut target.open()?, self.project.display());
        let product = self.product.map(|words| vault.product_named(&words)).transpose()?;
        if self.project.is_file() || self.project.join("project.ron").is_file() {
            let editor = Editor::open(&self.project)?;
            let same = product.is_none_or(|product| product.id == editor.project().id());
            ensure!(same, "{path} exists, and is no working copy of that product. Choose another name");
            return self.settling.share(vault, &editor, Direction::Fetch, target);
        }
        let product =
            product.with_context(|| format!("there is no project {path} yet. Say which --product to fetch"))?;
        fetch_copy(vault, product.id, &self.project)?;
        say(format_args!("Fetched {}, PSI revision {}, to {path}", product.name, product.psi_revision));
        Ok(ExitCode::SUCCESS)
    }
}

pub(super) fn take_in(target: &Target, project: &Path) -> Result<()> {
    let mut editor = Editor::open(project)?;
    let (edits, known) = (target.open()?.news_for(editor.current())?, editor.project().trail().len());
    if edits.is_empty() {
        say("The vault knows nothing that the project lacks.");
        return Ok(());
    }
    editor.apply(edits, &target.user.engineer(), Timestamp::now())?;
    editor.save(project)?;
    editor.project().trail()[known..].iter().for_each(|entry| say(entry.what.describe("en")));
    Ok(())
}
