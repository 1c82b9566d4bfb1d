//! The items that show the assessment, and those of its review.

use std::collections::BTreeMap;

use crate::item::item;
use crate::spatial::{Anchor, Camera, Staging, Sticking};
use crate::{Id, Text};

item! {
    Callout {
        hazard: Id => Hazard,
        zones: Vec<Id> => Zone,
        signs: Vec<String>,
        text: Text,
        /// Shows the hazard's number.
        show_number: bool,
        /// With none, each zone gets a leader to a point chosen for the view.
        leaders: Vec<Anchor>,
        /// What a new shape did to its leaders. It needs a decision until this is emptied.
        recheck: Vec<Text>,
    }
}

item! {
    /// A sign stuck on the machine.
    Sticker {
        sign: String,
        hazard: Option<Id> => Hazard,
        /// None until it is placed in this revision's shape.
        sticking: Option<Sticking>,
        /// What a new shape did to its place. It needs a decision until this is emptied.
        recheck: Vec<Text>,
    }
}

item! {
    View {
        caption: Text,
        /// None shows the whole model.
        camera: Option<Camera>,
        staging: Staging,
        /// Views are sorted by this, then by number.
        order: u32,
        /// None shows all.
        hazards: Option<Vec<Id>> => Hazard,
        /// The centres of dragged callouts, as fractions of the picture from its top left.
        positions: BTreeMap<Id, [f64; 2]> => Callout,
        definition: Option<Id> => Definition,
        /// Shows the way in that this check found, with its dimensions.
        guard_check: Option<Id> => GuardCheck,
    }
}

impl View {
    pub fn shows(&self, hazard: Id) -> bool {
        self.hazards.as_ref().is_none_or(|hazards| hazards.contains(&hazard))
    }
}

item! {
    /// A product definition: the product as it is for a task or life phase, such as with its covers off.
    Definition {
        description: Text,
        staging: Staging,
    }
}

item! {
    /// A PSI definition. Its `classification`, `receivers` and `phases` say what it gets.
    Audience {
        description: Text,
    }
}

item! {
    /// Its author is in `provided`.
    Comment {
        text: String,
        hazard: Option<Id> => Hazard,
        view: Option<Id> => View,
        anchor: Option<Anchor>,
        resolved: bool,
    }
}

item! {
    /// A reviewer's approval or rejection. It cannot be changed, only followed by another.
    Approval {
        approved: bool,
        note: String,
        /// The revision's `edition` when this was put. It says nothing about a later one.
        edition: u64,
    }
}

item! {
    /// Lets a revision be released in spite of a finding. It does not pass to the next revision.
    Waiver {
        /// `Finding::key`.
        finding: String,
        reason: String,
    }
}

item! {
    /// A part that came with a new shape and has not been assessed until someone says so.
    NewPart {
        paths: Vec<String>,
        acknowledged: bool,
    }
}
