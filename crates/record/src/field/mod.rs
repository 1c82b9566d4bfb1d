//! What happens to built machines. It keeps arriving long after a release, so it lies beside the PSI revisions.

mod batch;
mod changes;
mod condition;
mod evaluate;
mod intake;
mod items;
mod retrofit;
mod review;
mod units_of_measure;
mod when;

pub use batch::{Sample, Series};
pub use condition::*;
pub use intake::{Intake, Reading, ReadingError};
pub use items::*;
pub use retrofit::{Lack, Retrofit};
pub use units_of_measure::Conversion;
pub use when::When;

use crate::{AnyItem, Field, FileId, Id, Project};

/// Serial numbers and the names of properties and components match whatever their case and outer spaces.
pub fn match_key(name: &str) -> String {
    name.trim().to_lowercase()
}

impl Field {
    pub fn is_empty(&self) -> bool {
        self.items().next().is_none()
    }

    pub fn unit_by_serial(&self, serial: &str) -> Option<&Unit> {
        let key = match_key(serial);
        self.units.iter().find(|unit| !key.is_empty() && match_key(&unit.serial) == key)
    }

    /// Those that are fitted now, and those that were replaced.
    pub fn components_of(&self, unit: Id) -> impl Iterator<Item = &Component> {
        self.components.iter().filter(move |component| component.unit == unit)
    }

    /// The unit's events and activities, the oldest first, and those without a date before all.
    pub fn timeline(&self, unit: Id) -> Vec<(Option<When>, &dyn AnyItem)> {
        let events = self.events.iter().filter(|event| event.unit == Some(unit));
        let activities = self.activities.iter().filter(|activity| activity.unit == Some(unit));
        let mut timeline: Vec<_> = events.map(|event| (event.at, event as &dyn AnyItem)).collect();
        timeline.extend(activities.map(|activity| (activity.when(), activity as &dyn AnyItem)));
        timeline.sort_by_key(|entry| entry.0);
        timeline
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = &FileId> {
        let attached = self.events.iter().flat_map(|event| &event.attachments).map(|attachment| &attachment.file);
        self.batches.iter().filter_map(|batch| batch.file.as_ref()).chain(attached)
    }
}

impl Project {
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// From the field, or else from the newest PSI revision that has it.
    pub fn item(&self, id: Id) -> Option<&dyn AnyItem> {
        self.field.item(id).or_else(|| self.revisions().rev().find_map(|revision| revision.item(id)))
    }
}
