//! Checks what the record says about geometry against the model. The record alone cannot, since it holds no meshes.

use anyhow::{Context, Result};
use hazmark_record::spatial::{Extent, Member, Motion, Target};
use hazmark_record::{AnyItem, Editor, Field, Item, PsiRevision};
use hazmark_spatial::{Index, volume};
use hazmark_step::Progress;

use crate::{User, load_model};

fn members(item: Item) -> Vec<Member> {
    let staged =
        |staging: hazmark_record::spatial::Staging| staging.visibility.into_iter().map(|(member, _)| member).collect();
    match item {
        Item::Zone(zone) => zone.extent().map(extent_members).unwrap_or_default(),
        Item::Measure(measure) => measure.occurrences,
        Item::FailureMode(mode) => mode.parts,
        Item::Callout(callout) => callout.leaders.into_iter().map(|anchor| anchor.on).collect(),
        Item::Sticker(sticker) => sticker.sticking.map(|sticking| sticking.anchor.on).into_iter().collect(),
        Item::Comment(comment) => comment.anchor.map(|anchor| anchor.on).into_iter().collect(),
        Item::View(view) => staged(view.staging),
        Item::Definition(definition) => staged(definition.staging),
        Item::GuardCheck(check) => {
            check.members().cloned().chain(check.extents().iter().flat_map(extent_members)).collect()
        }
        Item::Platform(platform) => platform.extent.iter().flat_map(extent_members).collect(),
        _ => Vec::new(),
    }
}

fn extent_members(extent: &Extent) -> Vec<Member> {
    let mut members = volume::members(extent).to_vec();
    match extent {
        Extent::Solid { frame: Some(path), .. } => members.push(Member { path: path.clone(), target: Target::Part }),
        Extent::Envelope { motion: Motion::Turn { axis, .. } | Motion::Slide { axis, .. }, .. } => {
            members.push(axis.of.clone())
        }
        _ => {}
    }
    members
}

/// Fails on the first item that has come to name a part, face or edge which the model lacks. The model is only loaded
/// where some item names other geometry than it did `before`.
pub fn check_new_pointers(editor: &Editor, before: &PsiRevision, field_before: &Field, user: &User) -> Result<()> {
    let revision = editor.current();
    let changed = revision.items().filter_map(|item| {
        let (head, now) = (item.head(), members(item.to_item()));
        let earlier = || before.item_of(head.kind, head.id).map(|old| members(old.to_item()));
        (!now.is_empty() && earlier().as_ref() != Some(&now)).then_some((head, now))
    });
    let pinned = editor.project().field().events.iter().filter_map(|event| {
        let pin = event.pin(editor.project(), revision)?;
        let known = field_before.events.get(event.id).is_some_and(|old| old.pins == event.pins);
        (!known).then(|| (event.head(), vec![pin.on.clone()]))
    });
    let changed: Vec<_> = changed.chain(pinned).collect();
    let Some(shape) = editor.project().shape(revision).filter(|_| !changed.is_empty()) else { return Ok(()) };
    let index = Index::new(load_model(shape, editor.files(), user, &Progress::default())?);
    changed
        .iter()
        .try_for_each(|(head, members)| index.resolve_all(members).map(drop).with_context(|| head.title("en")))
}
