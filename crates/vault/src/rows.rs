//! From a record's serde form to rows. Any list of things with an `id` becomes rows, and the rest stays in a body.

use std::collections::BTreeMap;

use hazmark_record::{Id, PsiRevision, Text};
use serde_json::{Map, Value};

use crate::Result;
use crate::db::{Cell, Db, Row, row};
use crate::merge::is_collection;

pub(crate) const INTERNAL: &str = "internal";
pub(crate) const EXTERNAL: &str = "external";
pub(crate) const OTHER_ITEMS: &str = "items";

/// The collections that have a table of their own. Approvals come last, since any change makes the earlier ones lapse.
pub(crate) const TABLES: [&str; 8] =
    ["hazards", "zones", "situations", "measures", "safeguards", "change_requests", OTHER_ITEMS, "approvals"];

/// What a safeguard is known by across products.
pub(crate) fn part_key(part_number: &str, id: Id) -> String {
    Some(folded(part_number)).filter(|key| !key.is_empty()).unwrap_or_else(|| id.to_string())
}

pub(crate) fn folded(text: &str) -> String {
    text.trim().to_lowercase()
}

/// The columns that a table has beyond those of every item.
fn own_columns(table: &str, thing: &Value, audience: &str) -> Row {
    let text = |key: &str| Cell::from(thing[key].as_str());
    // An external row lacks these fields, which is not the same as having their defaults.
    let or = |key: &str, default: &str| Cell::from(thing[key].as_str().or((audience == INTERNAL).then_some(default)));
    match table {
        "hazards" => vec![text("group"), text("product_category"), text("dismissed")],
        "zones" => row![thing["mapping"]["extent"].as_object().and_then(|extent| extent.keys().next()).cloned()].into(),
        "situations" => vec![text("hazard"), text("zone"), or("decision", "open")],
        "measures" => {
            let kind = thing["kind"].as_str().unwrap_or("design_change").into();
            vec![
                kind,
                or("status", "planned"),
                text("owner"),
                text("due"),
                text("safeguard"),
                text("safeguard_revision"),
            ]
        }
        "safeguards" => {
            let newest = thing["revisions"].as_array().and_then(|all| all.last()?["label"].as_str());
            let key = part_key(text("part_number").text(), Id::named(text("id").text()));
            vec![text("part_number"), key.into(), newest.into()]
        }
        "change_requests" => vec![text("measure"), or("status", "raised")],
        "approvals" => {
            row![(thing["approved"] == true).to_string(), thing["edition"].as_u64().unwrap_or(0).to_string()].into()
        }
        _ => Vec::new(),
    }
}

/// Takes the collections out of an object. With `deep`, also those of the objects within it, as `field.units`.
pub(crate) fn take_collections(fields: &mut Map<String, Value>, deep: bool) -> Vec<(String, Vec<Value>)> {
    let mut taken = Vec::new();
    fields.retain(|key, value| {
        let is_rows = is_collection(value);
        match value {
            Value::Array(things) if is_rows && !things.is_empty() => {
                taken.push((key.clone(), std::mem::take(things)));
                return false;
            }
            Value::Object(inner) if deep && !key.contains('.') => {
                let within = take_collections(inner, false);
                taken.extend(within.into_iter().map(|(inner, things)| (format!("{key}.{inner}"), things)));
            }
            _ => {}
        }
        true
    });
    taken
}

/// One revision of one product for one audience. Revision 0 holds what is beside the revisions.
#[derive(Clone, Copy)]
pub(crate) struct Shelf {
    pub product: Id,
    pub revision: u32,
    pub audience: &'static str,
}

impl Shelf {
    pub const WHERE: &str = "product = $1 AND revision = $2 AND audience = $3";

    pub fn key(self) -> [Cell; 3] {
        row![self.product, self.revision, self.audience]
    }

    /// The columns of every item. `labels` is the revision that the thing is in.
    pub fn row(self, collection: &str, position: i64, thing: &Value, labels: &PsiRevision) -> Row {
        let id = thing["id"].as_str().unwrap_or_default();
        let label =
            labels.item(Id::named(id)).map(|item| item.head().label()).or(thing["label"].as_str().map(String::from));
        let name: Option<Text> = serde_json::from_value(thing["name"].clone()).ok();
        let name = name.as_ref().map(|name| name.show(labels.product.first_language()));
        [&self.key()[..], &row![collection, id, position, label, name, thing.to_string()]].concat()
    }

    /// Makes the shelf hold these collections, and touches no row that is right already.
    pub fn write(
        self,
        db: &mut dyn Db,
        collections: &[(String, Vec<Value>)],
        labels: &PsiRevision,
        is_new: bool,
    ) -> Result<()> {
        let table_of = |collection: &str| TABLES.into_iter().find(|table| *table == collection && self.revision > 0);
        for table in TABLES {
            let sql = format!("SELECT collection, id, position, body FROM {table} WHERE {}", Self::WHERE);
            let found = if is_new { Vec::new() } else { db.query(&sql, &self.key())? };
            let mut stale: BTreeMap<_, _> =
                found.iter().map(|row| ((row[0].text(), row[1].text()), &row[2..])).collect();
            let mut fresh = Vec::new();
            for (collection, things) in
                collections.iter().filter(|(name, _)| table_of(name).unwrap_or(OTHER_ITEMS) == table)
            {
                // Numbers stay when a neighbour is removed, which places in the list do not.
                let by_number = things
                    .is_sorted_by(|a, b| a["number"].as_i64().is_some() && a["number"].as_i64() < b["number"].as_i64());
                for (place, thing) in (0..).zip(things) {
                    let position = thing["number"].as_i64().filter(|_| by_number).unwrap_or(place);
                    let key = (collection.as_str(), thing["id"].as_str().unwrap_or_default());
                    let same = |old: &&[Cell]| {
                        old[0].int() == Some(position)
                            && serde_json::from_str::<Value>(old[1].text()).is_ok_and(|old| old == *thing)
                    };
                    if stale.get(&key).is_some_and(same) {
                        stale.remove(&key);
                    } else {
                        fresh.push(
                            [self.row(collection, position, thing, labels), own_columns(table, thing, self.audience)]
                                .concat(),
                        );
                    }
                }
            }
            let delete = format!("DELETE FROM {table} WHERE {} AND collection = $4 AND id = $5", Self::WHERE);
            for (collection, id) in stale.into_keys() {
                db.execute(&delete, &[&self.key()[..], &row![collection, id]].concat())?;
            }
            db.insert(table, &fresh)?;
        }
        Ok(())
    }
}
