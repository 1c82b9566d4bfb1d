//! A vault as plain files: a .psi file for each product, `history/` for the other files, and `vault.json` for the rest.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use hazmark_record::{Editor, FILE_BYTES, FileId, Files, TEXT_BYTES, read_file, write_atomically};
use serde::{Deserialize, Serialize};

use crate::db::{Access, Db, Row, row};
use crate::store::Writer;
use crate::{Error, Result, Role, Setting, Vault, files, load, roles};

const MANIFEST: &str = "vault.json";
const HISTORY: &str = "history";

/// The tables that no project holds, with their keys. Versions come last: a product without one is still being imported.
const TABLES: [(&str, &str); 5] =
    [("contributions", "1, 2, 3"), ("library", "1, 2"), ("flag_answers", "1"), ("outbox", "1"), ("versions", "1, 2")];

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    migration: u32,
    products: Vec<String>,
    history: Vec<String>,
    members: BTreeMap<String, BTreeSet<Role>>,
    outbox: Option<String>,
    tables: BTreeMap<String, Vec<Row>>,
}

fn migration(db: &mut dyn Db) -> Result<u32> {
    Ok(db.value("SELECT max(number) FROM migrations", &[])?.count())
}

/// A name from the manifest never leads out of the dump.
fn within(folder: &Path, name: &str) -> std::path::PathBuf {
    folder.join(Path::new(name).file_name().unwrap_or_default())
}

fn dump(db: &mut dyn Db, folder: &Path) -> Result<usize> {
    let (mut products, mut history) = (Vec::new(), BTreeSet::from_iter(files::hashes(db)?));
    for row in db.query("SELECT id, name FROM products ORDER BY id", &[])? {
        let Some((project, _)) = load::head(db, row[0].term()?)? else { continue };
        let words = row[1].text().split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let start: String = words.flat_map(|word| word.chars().chain(['-'])).take(60).collect();
        let name = format!("{}{}.psi", start.to_lowercase(), project.id());
        let files = files::gather(db, project.files_in_use(), &Files::default())?;
        project.files_in_use().into_iter().for_each(|id| _ = history.remove(id.sha256()));
        Editor::new(project, files).save(&folder.join(&name))?;
        products.push(name);
    }
    for hash in &history {
        let bytes = files::read(db, hash)?;
        write_atomically(&folder.join(HISTORY).join(hash), &bytes)?;
    }
    let mut tables = BTreeMap::new();
    for (table, key) in TABLES {
        tables.insert(table.to_owned(), db.query(&format!("SELECT * FROM {table} ORDER BY {key}"), &[])?);
    }
    let (members, outbox) = (roles::members(db)?, Setting::Outbox.read(db)?);
    let manifest =
        Manifest { migration: migration(db)?, products, history: Vec::from_iter(history), members, outbox, tables };
    // Written last, so that a dump which was cut off is not taken for a whole one.
    write_atomically(&folder.join(MANIFEST), &serde_json::to_vec_pretty(&manifest)?)?;
    Ok(manifest.products.len())
}

fn restore(db: &mut dyn Db, account: &str, folder: &Path, mut manifest: Manifest) -> Result<Vec<String>> {
    if db.value("SELECT (SELECT count(*) FROM products) + (SELECT count(*) FROM library)", &[])?.count() > 0 {
        return Err(Error::Refused("a dump can only be restored into an empty vault".into()));
    }
    if manifest.migration > migration(db)? {
        return Err(Error::Refused("the dump was made by a newer version of Hazmark".into()));
    }
    for name in &manifest.products {
        let editor = Editor::open(&within(folder, name))?;
        let project = editor.project();
        let (id, base) = (project.id().to_string(), project.vault_base().unwrap_or_default().to_string());
        let mut versions = manifest.tables.get("versions").into_iter().flatten();
        if !versions.any(|row| row.len() > 2 && row[0].text() == id && row[2].text() == base) {
            return Err(Error::Refused(format!("{name} is not from this dump")));
        }
        Writer { db, project, files: editor.files(), old: None, account }.write()?;
        db.execute("DELETE FROM contributions WHERE product = $1", &row![project.id()])?;
    }
    for hash in &manifest.history {
        let bytes = read_file(&within(&folder.join(HISTORY), hash), FILE_BYTES)?;
        if FileId::of(&bytes, "").sha256() != hash {
            return Err(Error::DamagedFile {
                hash: hash.clone(),
                cause: "in the dump it does not match its hash".into(),
            });
        }
        files::store(db, hash, &bytes)?;
    }
    for (table, _) in TABLES {
        db.insert(table, &manifest.tables.remove(table).unwrap_or_default())?;
    }
    let mut left = Vec::new();
    let mut members = manifest.members;
    if !members.is_empty() && !db.is_server() {
        members.entry(account.into()).or_default().insert(Role::Administrator);
    }
    for (member, held) in members.iter().filter(|(member, _)| !db.is_server() || *member != account).collect::<Vec<_>>()
    {
        if db.is_server()
            && db.value("SELECT count(*) FROM pg_roles WHERE rolname = $1::text", &row![member.as_str()])?.count() == 0
        {
            left.push(format!("the server has no account {member}, so its roles are left out"));
        } else {
            roles::set_roles(db, member, held)?;
        }
    }
    if let Some(outbox) = manifest.outbox.filter(|_| Setting::Outbox.read(db).is_ok_and(|set| set.is_none())) {
        Setting::Outbox.write(db, Some(&outbox))?;
    }
    Ok(left)
}

impl Vault {
    /// Writes one moment of the vault into a folder that is new or empty. Gives the number of products.
    pub fn dump(&mut self, folder: &Path) -> Result<usize> {
        self.work(Access::Read, |db, rights| {
            rights.require(Role::Administrator, "dump the vault")?;
            if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
                return Err(Error::Refused(format!("{} is not empty", folder.display())));
            }
            fs::create_dir_all(folder.join(HISTORY)).map_err(Error::in_file(folder))?;
            dump(db, folder)
        })
    }

    /// Fills an empty vault from a dump of either kind of database: all of it, or nothing. Gives warnings.
    pub fn restore(&mut self, folder: &Path) -> Result<Vec<String>> {
        let path = folder.join(MANIFEST);
        let manifest = serde_json::from_slice(&read_file(&path, TEXT_BYTES)?);
        let manifest = manifest.map_err(|error| Error::Refused(format!("{}: {error}", path.display())))?;
        self.work(Access::Write, |db, rights| {
            rights.require(Role::Administrator, "restore a dump")?;
            restore(db, &rights.account, folder, manifest)
        })
    }
}
