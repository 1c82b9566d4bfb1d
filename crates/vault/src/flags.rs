//! What one product's news means for the others. A flag is not stored: it stands for as long as its cause does.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{AnyItem, Edit, Hazard, Id, Library, PsiRevision, Safeguard};
use jiff::Timestamp;
use serde::Serialize;
use serde_json::json;

use crate::db::{Access, Db, Row, row};
use crate::rows::{folded, part_key};
use crate::{Error, Result, Role, Vault};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Flag {
    pub product_name: String,
    pub product: Id,
    pub concern: Concern,
    /// For [`Vault::answer_flag`].
    pub key: String,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Concern {
    /// The product's category has a hazard that the product has not looked at.
    Hazard { name: String },
    /// A measure uses another revision of a safeguard than the newest.
    Safeguard { name: String, measure: String, used: String, newest: String },
}

fn bare<T: AnyItem + Clone>(item: &T) -> T {
    let mut item = item.clone();
    item.relink(&|_| None);
    item.set_origin(0, None);
    item
}

fn safeguards(db: &mut dyn Db) -> Result<BTreeMap<String, Safeguard>> {
    let rows = db.query("SELECT key, body FROM library WHERE kind = 'safeguard'", &[])?;
    rows.iter().map(|row| Ok((row[0].text().to_owned(), serde_json::from_str(row[1].text())?))).collect()
}

/// A list of revisions says which is the later. Where neither list has both, the labels do: B follows A, and 10 follows 9.
fn is_newer(offered: &Safeguard, known: Option<&Safeguard>) -> bool {
    let Some(label) = offered.revisions.last().map(|revision| &revision.label) else { return false };
    let Some((known, newest)) = known.and_then(|known| Some((known, &known.revisions.last()?.label))) else {
        return true;
    };
    let has =
        |safeguard: &Safeguard, label: &String| safeguard.revisions.iter().any(|revision| revision.label == *label);
    !has(known, label) && (has(offered, newest) || (label.len(), label) > (newest.len(), newest))
}

/// Takes in category-wide hazards and safeguard revisions that the vault does not know yet. Gives their number.
pub(crate) fn learn<'a>(
    db: &mut dyn Db,
    hazards: impl Iterator<Item = &'a Hazard>,
    offered: impl Iterator<Item = &'a Safeguard>,
) -> Result<u64> {
    let hazards: Vec<_> = hazards.filter(|hazard| !hazard.product_category.trim().is_empty()).collect();
    let offered: Vec<_> = offered.filter(|safeguard| !safeguard.revisions.is_empty()).collect();
    if hazards.is_empty() && offered.is_empty() {
        return Ok(0);
    }
    db.lock("library")?;
    let mut count = 0;
    for hazard in hazards {
        let body = json!(Hazard { dismissed: None, ..bare(hazard) }).to_string();
        let columns = row![hazard.id, folded(&hazard.product_category), hazard.name.show("en"), body];
        count +=
            db.execute("INSERT INTO library VALUES ('hazard', $1, $2, '', $3, $4) ON CONFLICT DO NOTHING", &columns)?;
    }
    for safeguard in offered {
        let key = part_key(&safeguard.part_number, safeguard.id);
        let known = db.value("SELECT body FROM library WHERE kind = 'safeguard' AND key = $1", &row![key.as_str()])?;
        let known: Option<Safeguard> = serde_json::from_str(known.text()).ok();
        if is_newer(safeguard, known.as_ref()) {
            let mut revisions = known.map(|known| known.revisions).unwrap_or_default();
            revisions.retain(|old| safeguard.revisions.iter().all(|new| new.label != old.label));
            revisions.extend(safeguard.revisions.iter().cloned());
            let label = revisions.last().map(|revision| revision.label.clone());
            let body = json!(Safeguard { revisions, ..bare(safeguard) }).to_string();
            let sql = "INSERT INTO library VALUES ('safeguard', $1, '', $2, $3, $4) \
                ON CONFLICT (kind, key) DO UPDATE SET label = $2, name = $3, body = $4";
            count += db.execute(sql, &row![key, label, safeguard.name.show("en"), body])?;
        }
    }
    Ok(count)
}

const MISSING_HAZARDS: &str = "SELECT p.id, p.name, l.key, l.name FROM library l JOIN products p ON p.category_key = l.category_key \
    WHERE l.kind = 'hazard' AND NOT EXISTS (SELECT 1 FROM hazards h WHERE h.product = p.id AND h.revision = p.revision \
    AND h.audience = 'internal' AND h.collection = 'hazards' AND h.id = l.key)";

const OLD_SAFEGUARDS: &str = "SELECT p.id, p.name, m.id, g.name, m.label, coalesce(m.safeguard_revision, g.newest_revision, ''), l.label \
    FROM library l JOIN safeguards g ON g.part_key = l.key AND g.audience = 'internal' \
    JOIN products p ON p.id = g.product AND p.revision = g.revision \
    JOIN measures m ON m.safeguard = g.id AND m.product = g.product AND m.revision = g.revision AND m.audience = g.audience \
    WHERE l.kind = 'safeguard' AND m.status <> 'suggested' AND coalesce(m.safeguard_revision, g.newest_revision, '') <> l.label";

fn open_flags(db: &mut dyn Db) -> Result<Vec<Flag>> {
    let flag = |row: &Row, concern| -> Result<Flag> {
        let cause = format!("{}/{}/{}", row[0].text(), row[2].text(), row.get(6).map_or("", |newest| newest.text()));
        let key = Id::named(&cause).to_string().replace('-', "")[..12].to_owned();
        Ok(Flag { product: row[0].term()?, product_name: row[1].text().into(), concern, key })
    };
    let mut flags = Vec::new();
    for row in db.query(MISSING_HAZARDS, &[])? {
        flags.push(flag(&row, Concern::Hazard { name: row[3].text().into() })?);
    }
    for row in db.query(OLD_SAFEGUARDS, &[])? {
        let [name, measure, used, newest] = [3, 4, 5, 6].map(|column| row[column].text().to_owned());
        flags.push(flag(&row, Concern::Safeguard { name, measure, used, newest })?);
    }
    let answers = db.query("SELECT flag FROM flag_answers", &[])?;
    let answered: BTreeSet<_> = answers.iter().map(|row| row[0].text()).collect();
    flags.retain(|flag| !answered.contains(flag.key.as_str()));
    flags.sort();
    Ok(flags)
}

impl Vault {
    pub fn flags(&mut self) -> Result<Vec<Flag>> {
        self.work(Access::Read, |db, rights| rights.require_staff("see flags").and_then(|()| open_flags(db)))
    }

    /// Says why a product stays as it is. A further revision of the safeguard flags it again.
    pub fn answer_flag(&mut self, key: &str, reason: &str, at: Timestamp) -> Result<()> {
        self.work(Access::Write, |db, rights| {
            rights.require(Role::Author, "answer a flag")?;
            if reason.trim().is_empty() {
                return Err(Error::Refused("the answer to a flag needs a reason".into()));
            }
            if open_flags(db)?.iter().all(|flag| flag.key != key) {
                return Err(Error::Refused(format!("there is no open flag {key}")));
            }
            db.insert("flag_answers", &[row![key, rights.account.as_str(), at.to_string(), reason].into()])
        })
    }

    /// Takes in a company library as publishing takes in a product's. Gives the number of entries that were new.
    pub fn add_library(&mut self, library: &Library) -> Result<u64> {
        self.work(Access::Write, |db, rights| {
            rights.require(Role::Author, "add to the library")?;
            learn(db, library.hazards.iter(), library.safeguards.iter())
        })
    }

    /// The edits that give a revision the hazards of its category, and the new revisions of its safeguards. Which
    /// revision a measure uses stays the engineer's choice.
    pub fn news_for(&mut self, revision: &PsiRevision) -> Result<Vec<Edit>> {
        self.work(Access::Read, |db, rights| {
            rights.require_staff("see the library")?;
            let mut library = Library::default();
            for row in db.query("SELECT body FROM library WHERE kind = 'hazard' ORDER BY key", &[])? {
                library.hazards.push(serde_json::from_str(row[0].text())?);
            }
            let (mut edits, known) = (library.edits_for(revision), safeguards(db)?);
            for own in revision.safeguards.iter() {
                let Some(newer) =
                    known.get(&part_key(&own.part_number, own.id)).filter(|known| is_newer(known, Some(own)))
                else {
                    continue;
                };
                let mut revisions = own.revisions.clone();
                revisions.extend(
                    newer
                        .revisions
                        .iter()
                        .filter(|new| own.revisions.iter().all(|old| old.label != new.label))
                        .cloned(),
                );
                // A measure that names no revision would otherwise seem to have moved to the new one.
                let unnamed = revision
                    .measures
                    .iter()
                    .filter(|one| one.safeguard == Some(own.id) && one.safeguard_revision.is_empty());
                let used = own.revisions.last().map(|revision| revision.label.clone()).unwrap_or_default();
                edits.extend(
                    unnamed.map(|one| {
                        Edit::put(hazmark_record::Measure { safeguard_revision: used.clone(), ..one.clone() })
                    }),
                );
                edits.push(Edit::put(Safeguard { revisions, ..own.clone() }));
            }
            Ok(edits)
        })
    }
}
