//! Two people who work offline give out the same next number. One side's new items get others.

use std::collections::BTreeMap;

use hazmark_record::{Id, Kind, PsiRevision, Subject, Waiver};
use serde_json::Value;

use super::{Parts, Session};
use crate::Result;

fn numbered(parts: &Parts) -> Result<BTreeMap<Id, (Kind, u32)>> {
    let field = parts.field()?;
    let heads = parts.revisions.iter().flat_map(PsiRevision::items).chain(field.items()).map(|item| item.head());
    Ok(heads.map(|head| (head.id, (head.kind, head.number))).collect())
}

fn set_numbers(value: &mut Value, numbers: &BTreeMap<Id, u32>) {
    match value {
        Value::Array(things) => {
            for thing in things {
                if let Some(number) = thing["id"].as_str().and_then(|id| numbers.get(&Id::named(id))) {
                    thing["number"] = (*number).into();
                }
            }
        }
        Value::Object(fields) => fields.values_mut().for_each(|inner| set_numbers(inner, numbers)),
        _ => {}
    }
}

/// Gives the last number of each kind.
pub(super) fn make_unique(
    session: &mut Session,
    base: Option<&Parts>,
    mine: &mut Parts,
    theirs: &mut Parts,
) -> Result<BTreeMap<Kind, u32>> {
    let mut last = theirs.numbers.clone();
    for (kind, number) in &mine.numbers {
        last.entry(*kind).and_modify(|last| *last = (*last).max(*number)).or_insert(*number);
    }
    let shared = base.map(numbered).transpose()?.unwrap_or_default();
    // A manual may already quote the numbers of a release.
    let newest_release = |parts: &Parts| parts.revisions.iter().rposition(|revision| revision.released.is_some());
    let mine_stay = newest_release(mine) > newest_release(theirs);
    renumber(session, mine, theirs, &shared, &mut last, &|kind| !mine_stay || kind.is_review())?;
    renumber(session, theirs, mine, &shared, &mut last, &|kind| mine_stay && !kind.is_review())?;
    Ok(last)
}

fn renumber(
    session: &mut Session,
    mover: &mut Parts,
    keeper: &Parts,
    shared: &BTreeMap<Id, (Kind, u32)>,
    last: &mut BTreeMap<Kind, u32>,
    moves: &dyn Fn(Kind) -> bool,
) -> Result<()> {
    let kept = numbered(keeper)?;
    let mut own: Vec<_> = numbered(mover)?.into_iter().filter(|(_, (kind, _))| moves(*kind)).collect();
    own.sort_by_key(|(_, place)| *place);
    let (mut numbers, mut labels) = (BTreeMap::new(), BTreeMap::new());
    for (id, (kind, old)) in own {
        let new = match kept.get(&id) {
            Some((_, number)) => *number,
            None if !shared.contains_key(&id) && keeper.numbers.get(&kind).is_some_and(|given| old <= *given) => {
                *last.entry(kind).and_modify(|last| *last = last.saturating_add(1)).or_default()
            }
            None => old,
        };
        if new != old {
            let [old, label] = [old, new].map(|number| format!("{}-{number}", kind.prefix()));
            session.note(
                format!("{old} is now {label}, since both sides gave out that number."),
                format!("{old} heißt jetzt {label}, weil beide Seiten diese Nummer vergeben haben."),
            );
            numbers.insert(id, new);
            labels.insert(old, label);
        }
    }
    if numbers.is_empty() {
        return Ok(());
    }
    let relabel = |text: &str, separator: &str| {
        Vec::from_iter(text.split(separator).map(|word| labels.get(word).map_or(word, String::as_str))).join(separator)
    };
    mover.rest.values_mut().for_each(|value| set_numbers(value, &numbers));
    for revision in &mut mover.revisions {
        // A waiver names its finding by label, and would otherwise excuse the other side's item.
        for waiver in revision.waivers.clone().iter().filter(|waiver| !kept.contains_key(&waiver.id)) {
            revision.store(Waiver { finding: relabel(&waiver.finding, "/"), ..waiver.clone() }.into());
        }
        let mut value = serde_json::to_value(&*revision)?;
        set_numbers(&mut value, &numbers);
        *revision = serde_json::from_value(value)?;
    }
    for place in mover.entries_beyond(keeper) {
        let what = &mut mover.trail[place].what;
        if matches!(what.subject, Subject::Item(_, id) if numbers.contains_key(&id)) {
            what.label = relabel(&what.label, ", ");
        }
        for wording in what.fields.iter_mut().flat_map(|change| [&mut change.before, &mut change.after]) {
            *wording = relabel(wording, ", ");
        }
    }
    Ok(())
}
