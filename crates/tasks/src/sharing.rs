//! A project file and its copies elsewhere: in a vault, or on another branch in git.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use hazmark_record::{
    Cause, Editor, FILE_BYTES, FileError, Files, Id, Project, Stamp, Text, read_file, write_atomically,
};
use hazmark_vault::{Choices, Outcome, Role, Round, Vault};
use jiff::Timestamp;

use crate::{User, create};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Publish,
    Fetch,
}

pub struct Shared {
    /// Saved where the project was.
    pub editor: Editor,
    pub notes: Vec<Text>,
    pub version: u32,
    pub published: bool,
    /// The project as it was before conflicts were settled.
    pub backup: Option<PathBuf>,
    /// What became of the waiting change requests, or why they could not be looked at.
    pub outbox: Result<Round>,
}

fn stamp(user: &User) -> Stamp {
    Stamp { by: user.name.clone(), at: Timestamp::now() }
}

/// Merges a saved project with the vault's, and saves the result over it. With conflicts, nothing changes anywhere.
pub fn share(
    vault: &mut Vault,
    editor: &Editor,
    direction: Direction,
    choices: &Choices,
    user: &User,
) -> Result<Outcome<Shared>> {
    let location = editor.location().context("save the project first")?;
    if location.changed_on_disk() {
        return Err(FileError { path: location.path.clone(), cause: Cause::ChangedOnDisk }.into());
    }
    let (project, files) = (editor.project(), editor.files());
    let settles = choices.others.is_some() || !choices.by_key.is_empty();
    let backup = settles.then(|| back_up(editor, user)).transpose()?;
    let outcome = match direction {
        Direction::Publish => vault.publish(project, files, choices, &stamp(user)),
        Direction::Fetch => vault.update(project, files, choices, &stamp(user)),
    };
    let synced = match outcome? {
        Outcome::Done(synced) => synced,
        Outcome::Conflicts(conflicts) => return Ok(Outcome::Conflicts(conflicts)),
    };
    let mut merged = editor.succeeded_by(synced.project, synced.files);
    let done = if synced.published { "the vault has your changes, but " } else { "" };
    merged.save(&location.path).with_context(|| format!("{done}the merged project could not be saved"))?;
    let mut send = || match vault.rights()?.has(Role::Author) && direction == Direction::Publish {
        true => Ok(vault.send_outbox(Timestamp::now(), false)?),
        false => Ok(Round::default()),
    };
    let (notes, version, published) = (synced.notes, synced.version, synced.published);
    Ok(Outcome::Done(Shared { editor: merged, notes, version, published, backup, outbox: send() }))
}

/// A choice for the other side drops work, which should be one file away if the choice was a slip.
fn back_up(editor: &Editor, user: &User) -> Result<PathBuf> {
    let folder = user.data_folder.join("before-merge");
    std::fs::create_dir_all(&folder).with_context(|| folder.display().to_string())?;
    let path = folder.join(format!("{}-{}.psi", Timestamp::now().strftime("%Y-%m-%d-%H%M%S"), editor.project().id()));
    Editor::new(editor.project().clone(), editor.files().clone()).save(&path)?;
    Ok(path)
}

/// Saves a new copy of a product where nothing is yet.
pub fn fetch_copy(vault: &mut Vault, product: Id, path: &Path) -> Result<()> {
    let (project, files) = vault.fetch(product)?;
    create(&mut Editor::new(project, files), path)
}

/// One side of a merge in git: a .psi file with its files, or a bare `project.ron`. None if it is empty.
fn side(path: &Path, name: &str) -> Result<Option<(Project, Option<Files>)>> {
    let bytes = read_file(path, FILE_BYTES)?;
    if bytes.starts_with(b"PK") {
        let editor = Editor::open(path).with_context(|| name.to_owned())?;
        return Ok(Some((editor.project().clone(), Some(editor.files().clone()))));
    }
    let record =
        (!bytes.is_empty()).then(|| Project::from_record(&bytes)).transpose().with_context(|| name.to_owned())?;
    Ok(record.map(|project| (project, None)))
}

/// Merges as a git merge driver does, into `out`. With conflicts it writes nothing. Gives the merge's notes.
pub fn merge_files(
    [base, ours, theirs]: [&Path; 3],
    out: &Path,
    choices: &Choices,
    user: &User,
) -> Result<Outcome<Vec<Text>>> {
    let base = side(base, "the common ancestor")?.map(|(project, _)| project);
    let (ours, own_files) = side(ours, "our side")?.context("our side is empty")?;
    let (theirs, other_files) = side(theirs, "their side")?.context("their side is empty")?;
    let merged = match hazmark_vault::merge(base.as_ref(), &ours, &theirs, choices, &stamp(user))? {
        Outcome::Done(merged) => merged,
        Outcome::Conflicts(conflicts) => return Ok(Outcome::Conflicts(conflicts)),
    };
    if let Some(mut files) = own_files {
        files.extend(&other_files.unwrap_or_default());
        Editor::new(merged.project, files).save(out)?;
    } else {
        write_atomically(out, merged.project.to_record()?.as_bytes())?;
    }
    Ok(Outcome::Done(merged.notes))
}

fn git(folder: &Path, arguments: &[&str]) -> Result<Option<Vec<u8>>> {
    let output = Command::new("git").current_dir(folder).args(arguments).output().context("git cannot be run")?;
    Ok(output.status.success().then_some(output.stdout))
}

/// Merges a project that git has left in conflict again, from the three versions in git's index.
pub fn settle_in_git(project: &Path, choices: &Choices, user: &User) -> Result<Outcome<Vec<Text>>> {
    let path = std::path::absolute(if project.is_dir() { project.join("project.ron") } else { project.to_owned() })?;
    let (folder, name) =
        path.parent().zip(path.file_name().and_then(|name| name.to_str())).context("it is not a project")?;
    let scratch = tempfile::tempdir()?;
    let stages = ["1", "2", "3"].map(|stage| scratch.path().join(stage));
    for (stage, copy) in (1..).zip(&stages) {
        let bytes = git(folder, &["cat-file", "--filters", &format!(":{stage}:./{name}")])?;
        ensure!(bytes.is_some() || stage == 1, "git has no conflict in {}", path.display());
        write_atomically(copy, &bytes.unwrap_or_default())?;
    }
    let outcome = merge_files(stages.each_ref().map(PathBuf::as_path), &path, choices, user)?;
    if matches!(outcome, Outcome::Done(_)) && name == "project.ron" {
        bring_back_files(folder, &Project::from_record(&read_file(&path, FILE_BYTES)?)?)?;
    }
    Ok(outcome)
}

/// Git has deleted the file of a document that one side removed, even if the choice was to keep it.
fn bring_back_files(folder: &Path, project: &Project) -> Result<()> {
    for id in project.files_in_use() {
        let path = folder.join("files").join(id.as_str());
        for commit in ["HEAD", "MERGE_HEAD", "REBASE_HEAD", "CHERRY_PICK_HEAD"] {
            if !path.exists()
                && let Some(bytes) = git(folder, &["cat-file", "--filters", &format!("{commit}:./files/{id}")])?
            {
                write_atomically(&path, &bytes)?;
            }
        }
        ensure!(path.exists(), "{} is on neither branch", path.display());
    }
    Ok(())
}
