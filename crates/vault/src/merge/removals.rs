//! One side removed what the other changed or built on. A removal takes other items along, so it is settled as a whole.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{AnyItem, Id, Item, PsiRevision, Text};
use serde_json::{Value, json};

use super::{Question, Session, Side};
use crate::Result;

fn links(item: &dyn AnyItem) -> BTreeSet<Id> {
    let mut ids = BTreeSet::new();
    item.links(&mut |_, id| _ = ids.insert(id));
    ids
}

pub(super) fn item_from(like: &dyn AnyItem, fields: Value) -> Result<Item> {
    let kind = json!(like.head().kind);
    Ok(serde_json::from_value(json!({ kind.as_str().unwrap_or_default(): fields }))?)
}

/// The items that have gone, in sets that refer to each other. Each set comes with its first item.
fn families<'a>(base: &'a PsiRevision, gone: &BTreeSet<Id>) -> Vec<(&'a dyn AnyItem, BTreeSet<Id>)> {
    let removed = || base.items().filter(|item| gone.contains(&item.head().id));
    let mut neighbours = BTreeMap::<Id, Vec<Id>>::new();
    for item in removed() {
        for target in &links(item) & gone {
            neighbours.entry(item.head().id).or_default().push(target);
            neighbours.entry(target).or_default().push(item.head().id);
        }
    }
    let mut left = gone.clone();
    let found = removed().map(|first| {
        let (mut family, mut waiting) = (BTreeSet::new(), vec![first.head().id]);
        while let Some(id) = waiting.pop() {
            if left.remove(&id) {
                family.insert(id);
                waiting.extend(neighbours.get(&id).into_iter().flatten());
            }
        }
        (first, family)
    });
    found.filter(|(_, family)| !family.is_empty()).collect()
}

/// Afterwards the three revisions agree on each contested removal, so that they merge field by field.
pub(super) fn settle(
    session: &mut Session,
    base: &mut PsiRevision,
    (side, remover): (Side, &mut PsiRevision),
    other: &mut PsiRevision,
) -> Result<()> {
    let gone: BTreeSet<_> = base.items().map(|item| item.head().id).filter(|id| remover.item(*id).is_none()).collect();
    if gone.is_empty() {
        return Ok(());
    }
    // Each item that the other side touched, with the removed items that it needs.
    let mut claims = Vec::new();
    for item in other.items() {
        let (id, old) = (item.head().id, base.item(item.head().id));
        if old.is_none_or(|old| old.to_item() != item.to_item()) {
            let mut needs = &links(item) - &old.map(links).unwrap_or_default();
            needs.insert(id);
            claims.push((item, &needs & &gone));
        }
    }
    let (mut kept, mut removed) = (BTreeSet::new(), BTreeSet::new());
    for (first, family) in families(base, &gone) {
        let claimants = claims.iter().filter(|(_, needs)| !needs.is_disjoint(&family)).map(|(item, _)| *item);
        let (labels, detail): (Vec<_>, String) =
            claimants.map(|item| (item.head().label(), item.to_json().to_string())).unzip();
        if labels.is_empty() {
            continue;
        }
        let labels = labels.join(", ");
        let keep =
            Text::both(format!("Kept, with the work on {labels}"), format!("Behalten, mit der Arbeit an {labels}"));
        let remove = Text::both("Removed, with all that depends on it", "Entfernt, mit allem, was davon abhängt");
        let (mine, theirs) = if side == Side::Mine { (remove, keep) } else { (keep, remove) };
        let question = Question { mine: Some(mine), theirs, detail, ..Question::about_item(first.head()) };
        if session.ask(question) == side { &mut removed } else { &mut kept }.extend(family);
    }
    bring_back(base, remover, &gone, &kept)?;
    base.remove(removed.clone());
    other.remove(removed);
    Ok(())
}

/// Also restores the links that the removal cut, where the remover has not changed that field since.
fn bring_back(base: &PsiRevision, remover: &mut PsiRevision, gone: &BTreeSet<Id>, kept: &BTreeSet<Id>) -> Result<()> {
    let still_gone = gone - kept;
    for old in base.items() {
        let without = |ids: &BTreeSet<Id>| {
            let mut item = old.to_item();
            item.relink(&|id| Some(id).filter(|id| !ids.contains(id)));
            item.to_json()
        };
        if kept.contains(&old.head().id) {
            remover.store(old.to_item());
        } else if let Some(now) = remover.item(old.head().id).filter(|_| !links(old).is_disjoint(kept)) {
            let (mut fields, cut) = (now.to_json(), without(gone));
            for (key, restored) in without(&still_gone).as_object().into_iter().flatten() {
                if fields.get(key) == cut.get(key) {
                    fields[key] = restored.clone();
                }
            }
            remover.store(item_from(old, fields)?);
        }
    }
    Ok(())
}
