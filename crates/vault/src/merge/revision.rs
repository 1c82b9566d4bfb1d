//! The merge of the items of one PSI revision, and what the record's own rules make of the result.

use hazmark_record::{Decision, PsiRevision, Situation};
use serde_json::json;

use super::fields::Fields;
use super::removals::{self, item_from};
use super::{Session, Side};
use crate::{Error, Result};

/// The number, state, edition and product revision are those of `frame`.
pub(super) fn merge(
    session: &mut Session,
    base: Option<&PsiRevision>,
    [mine, theirs]: [&PsiRevision; 2],
    frame: &PsiRevision,
) -> Result<PsiRevision> {
    let framed = |revision: &PsiRevision| PsiRevision {
        number: frame.number,
        state: frame.state,
        edition: frame.edition,
        released: frame.released.clone(),
        product_revision: frame.product_revision,
        ..revision.clone()
    };
    let (mut base, mut own, mut other) = (base.map(framed), framed(mine), framed(theirs));
    if let Some(base) = &mut base {
        removals::settle(session, base, (Side::Mine, &mut own), &mut other)?;
        removals::settle(session, base, (Side::Theirs, &mut other), &mut own)?;
    }
    let base = base.map(|base| json!(base));
    let merged = Fields { session, mine, theirs, beside: &[] }.record(base.as_ref(), &json!(own), &json!(other));
    let mut merged = serde_json::from_value(merged).map_err(|error| Error::Misfit(error.to_string()))?;
    reopen_unaccepted(session, &mut merged, [mine, theirs]);
    Ok(merged)
}

/// One side may have accepted a residual risk while the other rated it anew, or changed the matrix.
fn reopen_unaccepted(session: &mut Session, merged: &mut PsiRevision, sides: [&PsiRevision; 2]) {
    let accepted = |revision: &PsiRevision, situation: &Situation| {
        let rating = if situation.residual.is_some() { &situation.residual } else { &situation.initial };
        let result = revision.risk(rating).map(|risk| (risk.outcome.key.clone(), risk.level()));
        let basis = rating.as_ref().map(|rating| (rating.method.clone(), rating.factors.clone(), result));
        (situation.decision == Decision::Accepted).then_some(basis)
    };
    for situation in merged.situations.clone().iter() {
        let now = accepted(merged, situation);
        let agrees =
            |side: &&PsiRevision| side.situations.get(situation.id).is_some_and(|old| accepted(side, old) == now);
        if now.is_some() && !sides.iter().any(agrees) {
            let label = situation.label();
            session.note(
                format!("{label} was accepted with another rating than it has now, so its decision is open again."),
                format!("{label} wurde mit einer anderen Bewertung akzeptiert. Die Entscheidung ist wieder offen."),
            );
            merged.store(Situation { decision: Decision::Open, ..situation.clone() }.into());
        }
    }
}

/// Readies changes that were made on one model for a revision on another, where the same `#id`s mean other things.
/// Geometry that the changes left alone comes from `target`. Geometry that they picked has to be picked again.
pub(super) fn leave_model(
    session: &mut Session,
    base: Option<&mut PsiRevision>,
    changed: &mut PsiRevision,
    target: &PsiRevision,
) -> Result<()> {
    let attached = changed.clone();
    changed.detach_from_shape();
    let Some(base) = base else { return Ok(()) };
    let original = base.clone();
    base.detach_from_shape();
    for item in attached.items() {
        let id = item.head().id;
        let of = |revision: &PsiRevision| revision.item(id).map(|item| item.to_json());
        let (fields, detached, old) =
            (item.to_json(), of(changed).unwrap_or_default(), of(&original).unwrap_or_default());
        let lost = fields
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, value)| detached[key] != **value && old[key] != **value);
        let lost: Vec<_> = lost.map(|(key, _)| key).collect();
        if lost.is_empty() {
            continue;
        }
        let label = item.head().label();
        session.note(
            format!("{label} was placed on another model than the product has now. Place it again."),
            format!("{label} wurde an einem anderen Modell als dem jetzigen platziert. Platzieren Sie es erneut."),
        );
        // With a base that equals the target there, the cleared field counts as the only change.
        if let (Some(mut neutral), Some(carried)) = (of(base), of(target)) {
            for key in lost {
                match (neutral.as_object_mut(), carried.get(key)) {
                    (Some(fields), Some(value)) => _ = fields.insert(key.clone(), value.clone()),
                    (Some(fields), None) => _ = fields.remove(key),
                    (None, _) => {}
                }
            }
            base.store(item_from(item, neutral)?);
        }
    }
    Ok(())
}
