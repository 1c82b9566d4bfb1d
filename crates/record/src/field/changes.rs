//! Puts, removes and validates the items of the field record.

use std::collections::{BTreeMap, BTreeSet};

use super::evaluate::same_place;
use crate::apply::{Transaction, invalid};
use crate::validate::{Checked, anchor, require};
use crate::*;

impl Field {
    /// The edits that take a component out, fit another in its place, and note that on the unit's timeline.
    pub fn replace_component(&self, old: &Component, at: When, serial: &str) -> Vec<Edit> {
        let part_number = old.part_number.clone();
        let new = Component { unit: old.unit, part_number, fitted: Some(at), ..Component::new(old.name.clone()) };
        let mut name = Text::from(format!("{} replaced", old.name.show("en")));
        name.set("de", format!("{} ersetzt", old.name.show("de")));
        let (unit, component) = (Some(old.unit), Some(old.id));
        let report = Event { kind: EventKind::Maintenance, at: Some(at), unit, component, ..Event::new(name) };
        // Removing the old one evaluates the readings again, and by then the new one must be there.
        let old = Component { removed: Some(at), ..old.clone() };
        vec![Edit::put(Component { serial: serial.into(), ..new }), Edit::put(old), Edit::put(report)]
    }

    /// The one that is in that place now.
    pub fn fitted_component(&self, unit: Id, name: &Text) -> Option<&Component> {
        self.components_of(unit).find(|one| one.removed.is_none() && same_place(&one.name, name))
    }
}

impl Transaction {
    pub(crate) fn put_in_field(&mut self, mut item: Item) -> Result<(), Refusal> {
        let before = self.project.field.clone();
        let field = &mut self.project.field;
        let mut replaced = None;
        match &mut item {
            Item::Unit(unit) => {
                if unit.serial.is_empty() && !before.units.contains(unit.id) {
                    unit.serial = unit.name.show("en").into();
                }
                unit.name = unit.serial.trim().into();
            }
            Item::Event(event) => {
                let old = before.events.get(event.id);
                let stamp = old.and_then(|old| old.review.as_ref()?.reviewed.clone());
                // A review says nothing about a hazard that is linked after it.
                let widened = old.is_some_and(|old| event.hazards.iter().any(|id| !old.hazards.contains(id)));
                event.review.take_if(|review| widened && old.is_some_and(|old| old.review.as_ref() == Some(review)));
                if let Some(review) = &mut event.review {
                    review.reviewed = Some(stamp.unwrap_or_else(|| self.stamp.clone()));
                }
            }
            Item::Component(new) if before.components.get(new.id).is_some_and(|old| old.removed != new.removed) => {
                let predicted =
                    |event: &&Event| event.component == Some(new.id) && event.status == EventStatus::Predicted;
                for event in before.events.iter().filter(predicted).filter(|_| new.removed.is_some()) {
                    field.events.put(Event { status: EventStatus::Cancelled, ..event.clone() });
                }
                replaced = Some((new.unit, new.removed.map(When::micros)));
            }
            Item::Condition(new) => {
                let basis = |one: &Condition| (one.test.clone(), one.met.state, one.not_met.state);
                if before.conditions.get(new.id).is_some_and(|old| basis(old) != basis(new)) {
                    for mut unit in before.units.iter().filter(|unit| unit.states.contains_key(&new.id)).cloned() {
                        unit.states.remove(&new.id);
                        field.units.put(unit);
                    }
                }
            }
            _ => {}
        }
        drop(before);
        field.store(item);
        replaced.map_or(Ok(()), |(unit, from)| self.evaluate_again(&|id| id == unit, from))
    }

    fn evaluate_again(&mut self, wanted: &dyn Fn(Id) -> bool, fresh_from: Option<i64>) -> Result<(), Refusal> {
        let intake = self.project.evaluate_again(&self.files, wanted, fresh_from);
        intake.map_err(|cause| invalid("Readings", &cause))?.edits.iter().try_for_each(|edit| self.step(edit))
    }

    pub(crate) fn remove_from_field(&mut self, id: Id) -> Result<(), Refusal> {
        let before = self.project.field.clone();
        if let Some(unit) = before.units.get(id).filter(|_| !before.timeline(id).is_empty()) {
            let cause = "it has events or activities; give the day on which it was retired, or remove those first";
            return Err(invalid(unit.head().title("en"), cause));
        }
        let gone: BTreeSet<_> = before.components_of(id).map(|component| component.id).chain([id]).collect();
        self.project.field.discard(&gone);
        for item in before.items().filter(|item| !gone.contains(&item.head().id)) {
            if crate::removal::links_to(item, &gone) {
                let mut rest = item.to_item();
                rest.relink(&|id| Some(id).filter(|id| !gone.contains(id)));
                self.project.field.store(rest);
            }
        }
        if before.batches.contains(id) { self.evaluate_again(&|_| true, None) } else { Ok(()) }
    }
}

fn finite(values: &BTreeMap<String, Quantity>) -> Checked {
    require(values.values().all(|quantity| quantity.value.is_finite()), "a value is not finite")
}

fn hours(hours: Option<f64>) -> Checked {
    require(hours.is_none_or(|hours| (0.0..=1e7).contains(&hours)), "a time in hours is negative or too large")
}

impl Project {
    fn field_content(&self, item: &Item, files: &Files) -> Checked {
        let stored = |file: &FileId| require(files.get(file).is_some(), "its file is not in the project");
        match item {
            Item::Unit(unit) => {
                let known = unit.built_to.is_none_or(|id| self.product_revision(id).is_some());
                require(known, "the product revision that it was built to does not exist")?;
                finite(&unit.properties).and(hours(unit.residual_life_h))
            }
            Item::Component(component) => {
                let ordered = component.fitted.zip(component.removed).is_none_or(|(from, until)| from <= until);
                require(ordered, "it would be removed before it was fitted")
            }
            Item::Event(event) => {
                let modelled = |id: &Id| self.product_revision(*id).is_some_and(|revision| revision.shape.is_some());
                require(event.pins.keys().all(modelled), "it is pinned to a product revision that has no model")?;
                let explained = event.review.as_ref().is_none_or(|review| !review.outcome.trim().is_empty());
                require(explained, "its review needs an outcome")?;
                event.pins.values().try_for_each(anchor).and(finite(&event.values))?;
                event.attachments.iter().try_for_each(|attachment| stored(&attachment.file))
            }
            Item::Condition(condition) => {
                let Condition { test, met, not_met, .. } = &**condition;
                require(test.depth() <= Test::DEEPEST, "its groups are nested too deeply")?;
                require(test.thresholds().iter().all(|one| one.value.is_finite()), "a threshold is not finite")?;
                hours(met.failure_in_h).and(hours(not_met.failure_in_h))
            }
            Item::Batch(batch) => batch.file.iter().try_for_each(stored),
            _ => Ok(()),
        }
    }

    /// With `old` as None for an item that is read from a file, whose links into the assessment may have lapsed.
    fn validate_field_item(
        &self,
        item: &dyn AnyItem,
        old: Option<Option<&dyn AnyItem>>,
        files: &Files,
    ) -> Result<(), Refusal> {
        let (head, mut dangling) = (item.head(), None);
        let raised = self.field.events.get(head.id).is_some_and(|event| event.condition.is_some());
        item.links(&mut |kind, target| {
            let holds = if kind.is_field() {
                self.field.item_of(kind, target).is_some()
            } else {
                let had = |old: &dyn AnyItem| crate::removal::links_to(old, &BTreeSet::from([target]));
                let exists = self.revisions().any(|revision| revision.item_of(kind, target).is_some());
                exists || raised || old.is_none_or(|old| old.is_some_and(had))
            };
            if !holds {
                dangling = Some(Refusal::Dangling { item: head.title("en"), kind, target });
            }
        });
        dangling.map_or(Ok(()), Err)?;
        self.field_content(&item.to_item(), files).map_err(|cause| invalid(head.title("en"), &cause))
    }

    /// Checks what differs from `before`, which was sound, or else everything.
    pub(crate) fn validate_field(&self, before: Option<&Field>, files: &Files) -> Result<(), Refusal> {
        match before {
            Some(before) => before
                .differences(&self.field)
                .into_iter()
                .try_for_each(|(old, new)| new.map_or(Ok(()), |new| self.validate_field_item(new, Some(old), files)))?,
            None => self.field.items().try_for_each(|item| self.validate_field_item(item, None, files))?,
        }
        if before.is_some_and(|before| before.units == self.field.units) {
            return Ok(());
        }
        let mut serials = BTreeSet::new();
        let mut numbered = self.field.units.iter().filter(|unit| !unit.serial.trim().is_empty());
        let twin = numbered.find(|unit| !serials.insert(match_key(&unit.serial)));
        twin.map_or(Ok(()), |unit| Err(invalid(unit.head().title("en"), "another unit has this serial number")))
    }
}
