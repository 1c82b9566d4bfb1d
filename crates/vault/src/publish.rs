//! Publishing a copy, and bringing one up to date. Both merge from the version that the copy descends from.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use hazmark_record::{FileId, Files, Project, Stamp, Text};

use crate::db::{Access, Db, row};
use crate::merge::{Parts, Session, merge_in};
use crate::store::{Writer, version_of};
use crate::{Choices, Error, Merged, Outcome, Result, Vault, files, flags, load, outbox, rules};

/// What the copy should now be.
#[derive(Debug)]
pub struct Synced {
    pub project: Project,
    pub files: Files,
    pub notes: Vec<Text>,
    /// The number of the vault's newest version of the product.
    pub version: u32,
    /// The vault has changed.
    pub published: bool,
}

fn merge_with(db: &mut dyn Db, session: &mut Session, mine: &Project, head: &Project) -> Result<Parts> {
    let base = match mine.vault_base().map(|id| load::version(db, mine.id(), id)) {
        None | Some(Err(Error::DamagedFile { .. })) => None,
        Some(found) => found?,
    };
    if base.is_none() && mine.clone().with_vault_base(head.vault_base()) != *head {
        session.note(
            "The vault lacks the version that this copy started from, so whatever either side has is kept.".into(),
            "Dem Tresor fehlt der Ausgangsstand dieser Kopie, daher bleibt alles erhalten, was eine Seite hat.".into(),
        );
    }
    merge_in(session, base.as_ref(), mine, head)
}

/// Gives the project as that version.
fn add_version(db: &mut dyn Db, project: Project, number: u32, account: &str, stamp: &Stamp) -> Result<Project> {
    let (id, record) = version_of(&project)?;
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    let packed = packer.write_all(record.as_bytes()).and_then(|()| packer.finish());
    let packed = packed.map_err(|error| Error::Unreadable(error.to_string()))?;
    let file = FileId::of(&packed, "");
    files::store(db, file.sha256(), &packed)?;
    let numbers = serde_json::from_str::<Numbers>(&record)?.numbers.to_string();
    db.insert(
        "versions",
        &[row![project.id(), number, id, account, stamp.at.to_string(), numbers, file.sha256()].into()],
    )?;
    Ok(project.with_vault_base(Some(id)))
}

#[derive(serde::Deserialize)]
struct Numbers {
    numbers: serde_json::Value,
}

impl Vault {
    /// Merges the copy's changes into the vault in one transaction. Until the result is saved the copy is as it was,
    /// and publishing it again does no harm.
    pub fn publish(
        &mut self,
        mine: &Project,
        own_files: &Files,
        choices: &Choices,
        stamp: &Stamp,
    ) -> Result<Outcome<Synced>> {
        self.work(Access::Write, |db, rights| {
            rights.require_staff("publish")?;
            db.lock(&mine.id().to_string())?;
            let (head, mut session) = (load::head(db, mine.id())?, Session::new(choices, stamp));
            let (old, mut new) = match &head {
                Some((head, _)) => (Some(Parts::of(head)?), merge_with(db, &mut session, mine, head)?),
                None => (None, Parts::of(mine)?),
            };
            let is_news = |new: &Parts| old.as_ref().is_none_or(|old| !old.same_record(new));
            if !session.has_conflicts() && is_news(&new) {
                rules::apply(db, &mut session, rights, mine.id(), old.as_ref(), &mut new)?;
            }
            let published = is_news(&new);
            let Merged { project, notes } = match session.conclude(new)? {
                Outcome::Done(merged) => merged,
                Outcome::Conflicts(conflicts) => return Ok(Outcome::Conflicts(conflicts)),
            };
            let version = head.as_ref().map_or(0, |head| head.1) + u32::from(published);
            let project = head.filter(|_| !published).map_or(project, |head| head.0);
            let files = files::gather(db, project.files_in_use(), own_files)?;
            if !published {
                return Ok(Outcome::Done(Synced { project, files, notes, version, published }));
            }
            if (Writer { db, project: &project, files: &files, old: old.as_ref(), account: &rights.account }).write()? {
                flags::learn(db, project.current().hazards.iter(), project.current().safeguards.iter())?;
                outbox::queue(db, &project, version)?;
            }
            let project = add_version(db, project, version, &rights.account, stamp)?;
            Ok(Outcome::Done(Synced { project, files, notes, version, published }))
        })
    }

    /// Merges the vault's changes into the copy, and leaves the vault as it is.
    pub fn update(
        &mut self,
        mine: &Project,
        own_files: &Files,
        choices: &Choices,
        stamp: &Stamp,
    ) -> Result<Outcome<Synced>> {
        self.work(Access::Read, |db, rights| {
            rights.require_staff("update a copy. Fetch the product anew")?;
            let unknown = || Error::Refused("this project is not in the vault yet. Publish it first".into());
            let (head, version) = load::head(db, mine.id())?.ok_or_else(unknown)?;
            let mut session = Session::new(choices, stamp);
            let merged = Parts { vault_base: head.vault_base(), ..merge_with(db, &mut session, mine, &head)? };
            Ok(match session.conclude(merged)? {
                Outcome::Conflicts(conflicts) => Outcome::Conflicts(conflicts),
                Outcome::Done(Merged { project, notes }) => {
                    let files = files::gather(db, project.files_in_use(), own_files)?;
                    Outcome::Done(Synced { project, files, notes, version, published: false })
                }
            })
        })
    }
}
