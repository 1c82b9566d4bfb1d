//! The items of the field record. A link to a hazard, measure or failure mode stays when that leaves the assessment.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::When;
use crate::item::{item, sparse};
use crate::spatial::Anchor;
use crate::terms::terms;
use crate::{DocumentRevision, FileId, Id, Quantity, Stamp, Text};

terms! {
    /// In worsening order.
    Health { Acceptable "Acceptable" "Zulässig", Degraded "Degraded" "Beeinträchtigt", Fault "Fault" "Fehler" }

    Life {
        Middle "In use" "In Nutzung",
        Beginning "Being built" "In Herstellung",
        End "End of life" "Lebensende",
    }

    EventKind {
        Incident "Incident" "Vorfall",
        NearMiss "Near miss" "Beinaheunfall",
        Condition "Condition" "Bedingung",
        Failure "Failure" "Ausfall",
        Test "Validation test" "Validierungsprüfung",
        Maintenance "Maintenance report" "Instandhaltungsbericht",
        Other "Other" "Sonstiges",
    }

    EventStatus {
        Happened "Happened" "Eingetreten",
        Planned "Planned" "Geplant",
        Predicted "Predicted" "Vorhergesagt",
        Cancelled "Cancelled" "Aufgehoben",
    }

    ActivityStatus { Planned "Planned" "Geplant", Done "Done" "Erledigt", Cancelled "Cancelled" "Aufgehoben" }

    ResourceKind {
        People "People" "Personal",
        Equipment "Equipment" "Ausrüstung",
        Material "Material" "Material",
        Document "Document" "Dokument",
    }
}

item! {
    /// A built machine. Its `name` is set to its serial number.
    Unit {
        serial: String,
        /// The scheme that the serial number follows.
        id_scheme: String,
        /// Addresses of data about it that is kept elsewhere.
        links: Vec<String>,
        lot: String,
        site: String,
        /// The product revision.
        built_to: Option<Id>,
        built_on: Option<Date>,
        commissioned_on: Option<Date>,
        /// A unit that is out of service needs no retrofit.
        retired_on: Option<Date>,
        life: Life,
        residual_life_h: Option<f64>,
        /// Fixed values by name, which conditions can test as they test readings.
        properties: BTreeMap<String, Quantity>,
        /// What each condition made of the latest readings.
        states: BTreeMap<Id, UnitState> => Condition,
    }
}

sparse! {
    UnitState {
        state: Health,
        since: When,
    }
}

impl Unit {
    /// The worst of its states. None if no condition has judged it.
    pub fn health(&self) -> Option<Health> {
        self.states.values().map(|state| state.state).max()
    }
}

item! {
    /// A part as it was built into a unit. Its `name` is that of its place, which its replacement takes over.
    Component {
        unit: Id => Unit,
        part_number: String,
        serial: String,
        /// None for one that the unit was built with.
        fitted: Option<When>,
        /// Setting it cancels the component's predicted failures.
        removed: Option<When>,
    }
}

item! {
    Event {
        kind: EventKind,
        status: EventStatus,
        at: Option<When>,
        unit: Option<Id> => Unit,
        component: Option<Id> => Component,
        description: Text,
        reported_by: String,
        place: String,
        /// Its place on the model of each product revision.
        pins: BTreeMap<Id, Anchor>,
        /// What a new shape did to its pin.
        recheck: Vec<Text>,
        /// They are open for review until the event has its `review`.
        hazards: Vec<Id> => Hazard,
        /// The name of a hazard that the assessment lacks.
        proposal: Text,
        review: Option<EventReview>,
        failure_mode: Option<Id> => FailureMode,
        /// What raised it.
        condition: Option<Id> => Condition,
        /// It marks the condition's return to normal.
        all_clear: bool,
        /// The values that raised it, by property.
        values: BTreeMap<String, Quantity>,
        /// How often the condition fired again while this event was open.
        repeats: u32,
        attachments: Vec<DocumentRevision>,
    }
}

sparse! {
    /// What the engineer made of an event.
    EventReview {
        outcome: String,
        /// Set when the review is put.
        reviewed: Option<Stamp>,
    }
}

item! {
    /// Work on a unit.
    Activity {
        status: ActivityStatus,
        unit: Option<Id> => Unit,
        /// What triggered it.
        event: Option<Id> => Event,
        component: Option<Id> => Component,
        description: Text,
        due: Option<Date>,
        done_on: Option<Date>,
        resources: Vec<Resource>,
        /// The measures that the unit has once this is done.
        retrofits: Vec<Id> => Measure,
    }
}

impl Activity {
    /// The end of the day on which it was done, or else is due, so that it follows that day's events.
    pub fn when(&self) -> Option<When> {
        When::start_of(self.done_on.or(self.due)?)?.after_hours(23.999)
    }
}

sparse! {
    Resource {
        kind: ResourceKind,
        name: String,
        /// Such as `2` or `1.5 h`.
        amount: String,
    }
}

item! {
    /// The readings that one import added. They lie in a file, and so cost an edit nothing.
    Batch {
        file: Option<FileId>,
        count: u64,
        first: When,
        last: When,
        /// The unit of measure of each property in it.
        properties: BTreeMap<String, String>,
    }
}
