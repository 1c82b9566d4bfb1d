//! Writes a project's rows, in an order that the server's guards allow: a revision changes only while it is a draft.

use hazmark_record::{
    Audience, Classification, Files, Id, ProductRevision, Project, PsiRevision, Published, Stage, State,
};
use serde_json::{Map, Value, json};

use crate::db::{Cell, Db, Row, row};
use crate::merge::{Parts, assessment, is_closed};
use crate::rows::{EXTERNAL, INTERNAL, Shelf, folded, take_collections};
use crate::{Result, files, search};

/// The fields of a revision that are columns of `psi_revisions`, and so are not in its body.
const COLUMNS: [&str; 5] = ["number", "state", "released", "edition", "product_revision"];

fn term(value: impl serde::Serialize) -> Cell {
    json!(value).as_str().into()
}

pub(crate) struct Writer<'a> {
    pub db: &'a mut dyn Db,
    pub project: &'a Project,
    pub files: &'a Files,
    /// What the vault holds now.
    pub old: Option<&'a Parts>,
    pub account: &'a str,
}

impl Writer<'_> {
    fn shelf(&self, revision: u32, audience: &'static str) -> Shelf {
        Shelf { product: self.project.id(), revision, audience }
    }

    /// Gives whether any assessment changed.
    pub fn write(&mut self) -> Result<bool> {
        let new = Parts::of(self.project)?;
        for id in self.project.files_in_use() {
            self.files.get(id).map_or(Ok(()), |bytes| files::store(self.db, id.sha256(), bytes))?;
        }
        self.product(&new)?;
        self.product_revisions()?;
        let mut changed = false;
        for revision in &new.revisions {
            let old = self.old.and_then(|old| old.revisions.iter().find(|old| old.number == revision.number));
            if !old.is_some_and(is_closed) {
                changed |= self.revision(revision, old)?;
            }
        }
        if let Some(last) = new.revisions.iter().rfind(|revision| revision.released.is_some())
            && self
                .old
                .is_none_or(|old| old.revisions.iter().all(|one| one.number != last.number || one.released.is_none()))
        {
            let sql = "UPDATE psi_revisions SET state = 'superseded' WHERE product = $1 AND revision < $2 AND state = 'released'";
            self.db.execute(sql, &row![self.project.id(), last.number])?;
        }
        let known = self.old.map_or(0, |old| old.trail.len());
        let entries = (0_i64..).zip(&new.trail).skip(known);
        let rows: Vec<Row> =
            entries.map(|(place, entry)| row![self.project.id(), place, json!(entry).to_string()].into()).collect();
        self.db.insert("trail", &rows)?;
        Ok(changed)
    }

    fn product(&mut self, new: &Parts) -> Result<()> {
        let columns = |parts: &Parts| {
            let (current, mut body) = (parts.current(), parts.rest.clone());
            let collections = take_collections(&mut body, true);
            let (name, category) =
                (current.product.name.show(current.product.first_language()), folded(&current.product.category));
            (row![self.project.id(), name, category, current.number, Value::Object(body).to_string()], collections)
        };
        let ((columns, collections), old) = (columns(new), self.old.map(columns));
        if old.as_ref().is_none_or(|old| old.0 != columns) {
            let sql = "INSERT INTO products VALUES ($1, $2, $3, $4, $5) \
                ON CONFLICT (id) DO UPDATE SET name = $2, category_key = $3, revision = $4, body = $5";
            self.db.execute(sql, &columns)?;
        }
        if old.as_ref().is_none_or(|old| old.1 != collections) {
            self.shelf(0, INTERNAL).write(self.db, &collections, new.current(), old.is_none())?;
        }
        Ok(())
    }

    fn product_revisions(&mut self) -> Result<()> {
        let (shelf, old) = (self.shelf(0, INTERNAL), self.old.map_or(&[][..], |old| &old.product_revisions));
        let new = self.project.product_revisions();
        let stays = |place: usize| {
            old.get(place)
                .zip(new.get(place))
                .is_some_and(|(old, new)| *old == ProductRevision { stage: old.stage, ..new.clone() })
        };
        for (_, gone) in old.iter().enumerate().filter(|(place, _)| !stays(*place)) {
            let sql = format!("DELETE FROM product_revisions WHERE {} AND id = $4", Shelf::WHERE);
            self.db.execute(&sql, &[&shelf.key()[..], &row![gone.id]].concat())?;
        }
        for (place, one) in new.iter().enumerate() {
            if !stays(place) {
                self.product_revision(shelf, place, one)?;
            } else if old[place].stage != one.stage {
                let sql = "UPDATE product_revisions SET stage = $3 WHERE product = $1 AND id = $2";
                self.db.execute(sql, &[shelf.product.into(), one.id.into(), term(one.stage)])?;
            }
        }
        Ok(())
    }

    fn product_revision(&mut self, shelf: Shelf, place: usize, one: &ProductRevision) -> Result<()> {
        let body = json!(ProductRevision { stage: Stage::default(), ..one.clone() });
        let mut row = shelf.row("product_revisions", place as i64, &body, &PsiRevision::default());
        row.push(term(one.stage));
        self.db.insert("product_revisions", &[row])
    }

    fn revision(&mut self, revision: &PsiRevision, old: Option<&PsiRevision>) -> Result<bool> {
        let (shelf, known) =
            (self.shelf(revision.number, INTERNAL), self.old.map_or(&[][..], |old| &old.product_revisions));
        let changed = old.is_none_or(|old| {
            old.edition != revision.edition
                || assessment(old, known) != assessment(revision, self.project.product_revisions())
        });
        let (columns, collections) =
            revision_row(shelf, &PsiRevision { state: State::Draft, released: None, ..revision.clone() })?;
        if old.is_none() {
            self.db.insert("psi_revisions", &[columns])?;
        } else if changed {
            let set = "state = $4, released = $5, edition = $6, product_revision = $7, product_name = $8, \
                product_number = $9, category = $10, body = $11";
            self.db.execute(&format!("UPDATE psi_revisions SET {set} WHERE {}", Shelf::WHERE), &columns)?;
        }
        if old != Some(revision) {
            shelf.write(self.db, &collections, revision, old.is_none())?;
        }
        if changed && !self.db.is_server() {
            let sql = "INSERT INTO contributions VALUES ($1, $2, $3) ON CONFLICT DO NOTHING";
            self.db.execute(sql, &row![shelf.product, revision.number, self.account])?;
        }
        if changed && revision.number == self.project.current().number {
            search::index(self.db, shelf, revision)?;
        }
        if revision.released.is_some() {
            self.external(revision)?;
        }
        if revision.state != old.filter(|_| !changed).map_or(State::Draft, |old| old.state) {
            let released = revision.released.as_ref().map(|stamp| json!(stamp).to_string());
            let sql = format!("UPDATE psi_revisions SET state = $4, released = $5 WHERE {}", Shelf::WHERE);
            self.db.execute(&sql, &[&shelf.key()[..], &[term(revision.state), released.into()]].concat())?;
        }
        Ok(changed)
    }

    /// Everything here comes from the audience filter, which keeps a new kind or field private.
    fn external(&mut self, whole: &PsiRevision) -> Result<()> {
        let published =
            Published::preview(self.project, self.files, whole, &Audience::everyone(Classification::External));
        let (shelf, revision) = (self.shelf(whole.number, EXTERNAL), published.revision());
        for table in ["psi_revisions", "product_revisions", "public_files"] {
            self.db.execute(&format!("DELETE FROM {table} WHERE {}", Shelf::WHERE), &shelf.key())?;
        }
        let (columns, collections) = revision_row(shelf, revision)?;
        self.db.insert("psi_revisions", &[columns])?;
        self.product_revision(shelf, 0, published.product_revision())?;
        shelf.write(self.db, &collections, revision, false)?;
        let shown = self.project.files_in_use().into_iter().filter(|id| published.files().get(id).is_some());
        let hashes = std::collections::BTreeSet::from_iter(shown.map(|id| id.sha256()));
        let rows: Vec<Row> = hashes.into_iter().map(|hash| [&shelf.key()[..], &row![hash]].concat()).collect();
        self.db.insert("public_files", &rows)?;
        search::index(self.db, shelf, revision)
    }
}

/// The items of a revision, by the name of their list.
type Collections = Vec<(String, Vec<Value>)>;

fn revision_row(shelf: Shelf, revision: &PsiRevision) -> Result<(Row, Collections)> {
    let mut body: Map<_, _> = serde_json::from_value(json!(revision))?;
    body.retain(|key, _| !COLUMNS.contains(&key.as_str()));
    let (collections, product) = (take_collections(&mut body, false), &revision.product);
    let released = revision.released.as_ref().map(|stamp| json!(stamp).to_string());
    let rest = row![
        released,
        revision.edition as i64,
        revision.product_revision,
        product.name.show(product.first_language()),
        product.number.as_str(),
        product.category.as_str(),
        Value::Object(body).to_string(),
    ];
    Ok(([&shelf.key()[..], &[term(revision.state)], &rest].concat(), collections))
}

/// The record as a version holds it, and the id that follows from its content.
pub(crate) fn version_of(project: &Project) -> Result<(Id, String)> {
    let record = serde_json::to_string(&project.clone().with_vault_base(None))?;
    Ok((Id::named(&record), record))
}
