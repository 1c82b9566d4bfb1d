//! From rows back to a project.

use std::collections::BTreeMap;
use std::io::Read;

use hazmark_record::{FORMAT, Files, Id, Product, Project, PsiRevision, TEXT_BYTES};
use serde_json::{Map, Value, json};

use crate::db::{Access, Db, row};
use crate::merge::Parts;
use crate::rows::{EXTERNAL, INTERNAL, OTHER_ITEMS, TABLES};
use crate::{Error, Result, Vault, files};

type Fields = Map<String, Value>;

/// The collections of each revision from `first` on.
fn collections(
    db: &mut dyn Db,
    product: Id,
    audience: &str,
    first: u32,
) -> Result<BTreeMap<u32, BTreeMap<String, Vec<Value>>>> {
    let mut shelves = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for table in TABLES.into_iter().filter(|table| audience == INTERNAL || *table != "approvals") {
        let sql = format!(
            "SELECT revision, collection, body FROM {table} WHERE product = $1 AND audience = $2 AND revision >= $3 ORDER BY position, id"
        );
        for row in db.query(&sql, &row![product, audience, first])? {
            // A right to one table must not be a way into the collection of another.
            let collection = if table == OTHER_ITEMS { row[1].text() } else { table };
            shelves
                .entry(row[0].count())
                .or_default()
                .entry(collection.to_owned())
                .or_default()
                .push(serde_json::from_str(row[2].text())?);
        }
    }
    Ok(shelves)
}

/// The product revisions and PSI revisions from `first` on, and the collections beside them.
fn revisions(
    db: &mut dyn Db,
    product: Id,
    audience: &str,
    first: u32,
    parts: &mut Parts,
) -> Result<BTreeMap<String, Vec<Value>>> {
    let (key, within) = (row![product, audience, first], "product = $1 AND audience = $2 AND revision >= $3");
    let mut shelves = collections(db, product, audience, first)?;
    parts.product_revisions.clear();
    for row in
        db.query(&format!("SELECT id, stage, body FROM product_revisions WHERE {within} ORDER BY position, id"), &key)?
    {
        let body = serde_json::from_str(row[2].text())?;
        parts.product_revisions.push(hazmark_record::ProductRevision {
            id: row[0].term()?,
            stage: row[1].term()?,
            ..body
        });
    }
    parts.revisions.clear();
    let columns = "revision, state, released, edition, product_revision, body";
    for row in db.query(&format!("SELECT {columns} FROM psi_revisions WHERE {within} ORDER BY revision"), &key)? {
        let mut fields: Fields = serde_json::from_str(row[5].text())?;
        fields.retain(|key, _| !TABLES.contains(&key.as_str()));
        fields.extend(shelves.remove(&row[0].count()).into_iter().flatten().map(|(key, things)| (key, things.into())));
        parts.revisions.push(PsiRevision {
            number: row[0].count(),
            state: row[1].term()?,
            released: Some(row[2].text()).filter(|stamp| !stamp.is_empty()).map(serde_json::from_str).transpose()?,
            edition: row[3].int().unwrap_or_default() as u64,
            product_revision: row[4].term()?,
            ..serde_json::from_value(Value::Object(fields))?
        });
    }
    Ok(shelves.remove(&0).unwrap_or_default())
}

fn validated(parts: Parts) -> Result<Project> {
    let project = parts.into_project()?;
    project.validate().map_err(|refusal| Error::Unreadable(refusal.to_string()))?;
    Ok(project)
}

/// All of the product as it is now, with the number of that version.
pub(crate) fn head(db: &mut dyn Db, product: Id) -> Result<Option<(Project, u32)>> {
    let sql = "SELECT p.body, v.number, v.id, v.numbers FROM products p JOIN versions v ON v.product = p.id \
        WHERE p.id = $1 ORDER BY v.number DESC LIMIT 1";
    let Some(found) = db.query(sql, &row![product])?.pop() else { return Ok(None) };
    let trail = db.query("SELECT body FROM trail WHERE product = $1 ORDER BY position", &row![product])?;
    let mut parts = Parts {
        rest: serde_json::from_str(found[0].text())?,
        vault_base: found[2].term()?,
        numbers: serde_json::from_str(found[3].text())?,
        product_revisions: Vec::new(),
        revisions: Vec::new(),
        trail: trail.iter().map(|row| serde_json::from_str(row[0].text())).collect::<serde_json::Result<_>>()?,
    };
    for (path, things) in revisions(db, product, INTERNAL, 0, &mut parts)? {
        let (fields, key) = match path.split_once('.') {
            Some((outer, key)) => (parts.rest.get_mut(outer).and_then(Value::as_object_mut), key),
            None => (Some(&mut parts.rest), path.as_str()),
        };
        fields
            .ok_or_else(|| Error::Unreadable(format!("there is no place for {path}")))?
            .insert(key.into(), things.into());
    }
    parts.rest.insert("id".into(), json!(product));
    if let Some(newer) = parts.rest.get("format").and_then(Value::as_u64).filter(|format| *format > FORMAT.into()) {
        return Err(Error::Unreadable(format!("it has format {newer}")));
    }
    Ok(Some((validated(parts)?, found[1].count())))
}

/// The newest release as an external audience gets it. It is a project of its own, so that it is never merged as if all
/// the rest had been deleted.
fn external(db: &mut dyn Db, product: Id) -> Result<Option<Project>> {
    let newest = db.value(
        "SELECT max(revision) FROM psi_revisions WHERE product = $1 AND audience = $2",
        &row![product, EXTERNAL],
    )?;
    if newest.count() == 0 {
        return Ok(None);
    }
    let mut parts = Parts::of(&Project::new(Product::default()))?;
    revisions(db, product, EXTERNAL, newest.count(), &mut parts)?;
    parts.numbers = parts
        .revisions
        .iter()
        .flat_map(PsiRevision::items)
        .map(|item| (item.head().kind, item.head().number))
        .collect();
    validated(parts).map(Some)
}

/// The record of an earlier version, if this vault has had it.
pub(crate) fn version(db: &mut dyn Db, product: Id, id: Id) -> Result<Option<Project>> {
    let hash = db.value("SELECT record FROM versions WHERE product = $1 AND id = $2", &row![product, id])?;
    if hash.text().is_empty() {
        return Ok(None);
    }
    let mut record = String::new();
    let unpacked =
        flate2::read::GzDecoder::new(&files::read(db, hash.text())?[..]).take(TEXT_BYTES).read_to_string(&mut record);
    if unpacked.is_err() || Id::named(&record) != id {
        return Err(Error::DamagedFile {
            hash: hash.text().into(),
            cause: "it is not the version that it is listed as".into(),
        });
    }
    Ok(Some(serde_json::from_str::<Project>(&record)?.with_vault_base(Some(id))))
}

/// Finds rows that were changed with SQL, and files that a product names but the vault lacks.
pub(crate) fn verify(db: &mut dyn Db, product: Id) -> Result<()> {
    let Some((project, _)) = head(db, product)? else { return Ok(()) };
    for hash in project.files_in_use().into_iter().map(|id| id.sha256()) {
        if db.value("SELECT count(*) FROM files WHERE hash = $1", &row![hash])?.count() == 0 {
            return Err(Error::DamagedFile { hash: hash.into(), cause: "it is missing".into() });
        }
    }
    let published = version(db, product, project.vault_base().unwrap_or_default())?;
    let altered = || Error::Unreadable("its rows differ from what was last published".into());
    (published == Some(project)).then_some(()).ok_or_else(altered)
}

impl Vault {
    /// A copy to work on. An external reader gets the newest release, as an external audience does.
    pub fn fetch(&mut self, product: Id) -> Result<(Project, Files)> {
        self.work(Access::Read, |db, rights| {
            let project =
                if rights.is_staff() { head(db, product)?.map(|head| head.0) } else { external(db, product)? };
            let project = project.ok_or_else(|| Error::Refused(format!("the vault has no product {product}")))?;
            let files = files::gather(db, project.files_in_use(), &Files::default())?;
            Ok((project, files))
        })
    }
}
