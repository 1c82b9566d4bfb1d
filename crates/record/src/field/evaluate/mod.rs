//! What follows from readings: states, events, predicted failures and activities.
//!
//! Ids are made from the condition, unit and time, so that replaying a journal, or two people importing the same
//! table, gives the same items.

mod episodes;

use std::collections::{BTreeMap, BTreeSet};

use episodes::{Episode, episodes, values_at};

use super::batch::Readings;
use crate::item::Links;
use crate::*;

/// One condition on one unit.
struct Watch<'a> {
    field: &'a Field,
    condition: &'a Condition,
    unit: &'a Unit,
    mode: Option<&'a FailureMode>,
    readings: &'a BTreeMap<String, Series>,
    /// The name of the watched component. Empty if the condition is about the whole unit.
    place: Text,
    /// The sorted times at which that component changed.
    replacements: Vec<i64>,
    /// Those that the condition raised earlier.
    events: &'a [&'a Event],
    /// The events that have a planned activity.
    pending: &'a BTreeSet<Id>,
}

/// Whether the two have a wording in common.
pub(super) fn same_place(a: &Text, b: &Text) -> bool {
    a.wordings().any(|a| b.wordings().any(|b| match_key(a) == match_key(b)))
}

impl Project {
    /// Adds the edits for every unit that `all` has an entry for.
    pub(super) fn evaluate(&self, all: &Readings, intake: &mut Intake) -> Result<(), String> {
        let field = &self.field;
        let (mut raised, mut fitted) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for event in field.events.iter().filter(|event| event.kind == EventKind::Condition) {
            raised.entry((event.condition, event.unit)).or_default().push(event);
        }
        field.components.iter().for_each(|one| fitted.entry(one.unit).or_default().push(one.clone()));
        let planned = field.activities.iter().filter(|activity| activity.status == ActivityStatus::Planned);
        let pending = planned.filter_map(|activity| activity.event).collect();
        for (unit, readings) in field.units.iter().filter_map(|unit| Some((unit, all.get(&unit.id)?))) {
            let (mut states, components) = (BTreeMap::new(), fitted.entry(unit.id).or_default());
            for condition in field.conditions.iter() {
                let mode = condition.failure_mode.and_then(|id| self.current.failure_modes.get(id));
                let place = match condition.component.trim() {
                    "" => mode.map(|mode| mode.element.clone()).unwrap_or_default(),
                    name => name.into(),
                };
                let namesakes = components.iter().filter(|component| same_place(&component.name, &place));
                let changes = namesakes.flat_map(|component| [component.fitted, component.removed]).flatten();
                let replacements = changes.map(When::micros).collect::<BTreeSet<_>>().into_iter().collect();
                let events = raised.get(&(Some(condition.id), Some(unit.id))).map_or(&[][..], Vec::as_slice);
                let watch =
                    Watch { field, condition, unit, mode, readings, place, replacements, events, pending: &pending };
                let found = episodes(condition, unit, readings, &watch.replacements)
                    .map_err(|cause| format!("{}: {cause}", condition.head().title("en")))?;
                watch.react(&found, components, intake);
                let latest = found.last().filter(|last| last.life == watch.replacements.len());
                let state = latest.and_then(|last| Some((condition.state(last.met)?, When::from_micros(last.from))));
                states.extend(state.map(|(state, since)| (condition.id, UnitState { state, since })));
            }
            if states != unit.states {
                intake.edits.push(Edit::put(Unit { states, ..unit.clone() }));
            }
        }
        Ok(())
    }
}

impl Watch<'_> {
    /// A value that hovers about its threshold must not raise thousands of events. So in the life of a component
    /// one event stands for all further episodes, until it is reviewed and its activity is no longer planned.
    fn react(&self, found: &[Episode], components: &mut Vec<Component>, intake: &mut Intake) {
        let firing = self.condition.fires_when();
        for life in found.chunk_by(|a, b| a.life == b.life) {
            for met in [firing, !firing] {
                let reaction = self.condition.reaction(met);
                if met != firing && reaction.event.is_empty() && reaction.activity.is_empty() {
                    continue;
                }
                // There is no return to normal before the condition has fired.
                let side: Vec<_> = life.iter().skip(usize::from(met != firing)).filter(|one| one.met == met).collect();
                let earlier = self.events.iter().filter(|event| event.all_clear == (met != firing));
                let earlier = earlier.filter_map(|event| Some((event.at?.micros(), *event)));
                let in_life = |at: i64| self.replacements.partition_point(|change| *change <= at) == life[0].life;
                let earlier: Vec<_> = earlier.filter(|(at, _)| in_life(*at) || life[0].to == i64::MAX).collect();
                let last_since = |at: i64| side.iter().filter(|one| one.to >= at).count().saturating_sub(1) as u32;
                let is_open = |event: &Event| event.awaits_review() || self.pending.contains(&event.id);
                if let Some((at, open)) = earlier.iter().rev().find(|(_, event)| is_open(event)) {
                    let repeats = last_since(*at);
                    if repeats != open.repeats {
                        intake.edits.push(Edit::put(Event { repeats, ..(*open).clone() }));
                    }
                    continue;
                }
                // An event covers the episode that it lies in, and its repeats.
                let mut covered = vec![false; side.len()];
                for (at, event) in &earlier {
                    let first = side.partition_point(|one| one.to < *at);
                    if side.get(first).is_some_and(|one| one.from <= *at) {
                        covered.iter_mut().skip(first).take(event.repeats as usize + 1).for_each(|one| *one = true);
                    }
                }
                if let Some((new, _)) = side.iter().zip(covered).find(|(one, covered)| one.has_fresh && !covered) {
                    self.raise(new, last_since(new.from), components, intake);
                }
            }
        }
    }

    fn id(&self, episode: &Episode, what: &str) -> Id {
        Id::named(&format!("{}/{}/{}/{}/{what}", self.condition.id, self.unit.id, episode.from, episode.met))
    }

    /// The one that was fitted during the episode. It is entered if the unit does not list it.
    fn component(&self, episode: &Episode, components: &mut Vec<Component>, intake: &mut Intake) -> Option<Id> {
        if self.place.is_empty() {
            return None;
        }
        let change = |at: Option<usize>| self.replacements.get(at?).map(|at| When::from_micros(*at));
        let (fitted, removed) = (change(episode.life.checked_sub(1)), change(Some(episode.life)));
        let spans = |one: &&Component| {
            one.fitted <= fitted && one.removed.is_none_or(|gone| removed.is_some_and(|end| gone >= end))
        };
        if let Some(known) = components.iter().filter(spans).find(|one| same_place(&one.name, &self.place)) {
            return Some(known.id);
        }
        let (id, unit) = (self.id(episode, "component"), self.unit.id);
        if self.field.components.contains(id) {
            return Some(id);
        }
        let component = Component { id, unit, fitted, removed, ..Component::new(self.place.clone()) };
        intake.edits.push(Edit::put(component.clone()));
        components.push(component);
        Some(id)
    }

    fn raise(&self, episode: &Episode, repeats: u32, components: &mut Vec<Component>, intake: &mut Intake) {
        // The engineer may have changed the event's time or kind, and that must not be overwritten.
        if self.field.events.contains(self.id(episode, "event")) {
            return;
        }
        let (condition, at) = (self.condition, When::from_micros(episode.from));
        let (reaction, all_clear) = (condition.reaction(episode.met), episode.met != condition.fires_when());
        let replaced_since = episode.life < self.replacements.len();
        let mut hazards = [condition.hazards.clone(), self.mode.map(FailureMode::hazards).unwrap_or_default()].concat();
        hazards.relink(&|id| (!all_clear).then_some(id));
        let common = Event {
            unit: Some(self.unit.id),
            component: self.component(episode, components, intake),
            failure_mode: self.mode.map(|mode| mode.id),
            condition: Some(condition.id),
            ..Event::default()
        };
        let event = Event {
            id: self.id(episode, "event"),
            name: if reaction.event.is_empty() { &condition.name } else { &reaction.event }.clone(),
            kind: EventKind::Condition,
            at: Some(at),
            values: values_at(condition, self.readings, episode),
            hazards,
            all_clear,
            repeats,
            ..common.clone()
        };
        let activity = (!reaction.activity.is_empty()).then(|| Activity {
            id: self.id(episode, "activity"),
            status: if replaced_since { ActivityStatus::Cancelled } else { ActivityStatus::Planned },
            unit: event.unit,
            event: Some(event.id),
            component: event.component,
            due: at.after_hours(f64::from(reaction.due_in_days) * 24.0).map(|due| day_of(due.0)),
            resources: reaction.resources.clone(),
            ..Activity::new(reaction.activity.clone())
        });
        let usual_h =
            self.mode.and_then(|mode| mode.pf_interval_h).filter(|_| reaction.state == Some(Health::Degraded));
        let failure = reaction.failure_in_h.or(usual_h).map(|hours| Event {
            id: self.id(episode, "failure"),
            name: self.mode.map_or(&condition.name, |mode| &mode.name).clone(),
            kind: EventKind::Failure,
            status: if replaced_since { EventStatus::Cancelled } else { EventStatus::Predicted },
            at: at.after_hours(hours),
            ..common
        });
        let failure = failure.filter(|failure| !self.field.events.contains(failure.id));
        let activity = activity.filter(|activity| !self.field.activities.contains(activity.id));
        intake.reopened.extend(&event.hazards);
        intake.events += 1 + failure.iter().count();
        intake.activities += activity.iter().count();
        intake.edits.extend([Some(event), failure].into_iter().flatten().map(Edit::put));
        intake.edits.extend(activity.map(Edit::put));
    }
}
