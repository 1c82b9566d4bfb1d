//! The items of the risk assessment.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::item::{item, sparse};
use crate::spatial::{Extent, Member};
use crate::{
    Decision, DesignPrinciple, FileId, Group, Id, MeasureKind, MeasureStatus, Method, Nature, Rating, SignalWord,
    Stamp, Text, Verdict, ZoneChoice,
};

item! {
    Hazard {
        group: Option<Group>,
        origin: Text,
        consequences: Text,
        nature: Nature,
        /// Where it arises. The zones of its situations and callouts count too: see `PsiRevision::zones_of`.
        zones: Vec<Id> => Zone,
        /// The product category that the hazard belongs to as a whole. Empty for a hazard of this product only.
        product_category: String,
        /// Why the hazard does not apply to this product.
        dismissed: Option<String>,
        /// The key of the catalogue entry that it was made from.
        catalogue: String,
        /// Sign codes that suit it.
        signs: Vec<String>,
        organisation: String,
        category: String,
        severity: String,
        source: String,
        /// The task, role or usage pattern.
        defined_for: String,
        quantity: Option<Quantity>,
        support_concept: String,
        support_solution: String,
        analysis: Option<Id> => Analysis,
        attachments: Vec<Id> => Document,
        /// The columns of an imported table that have no field, by heading.
        columns: BTreeMap<String, String>,
    }
}

sparse! {
    /// Such as 92 dB(A).
    Quantity {
        value: f64,
        unit: String,
    }
}

item! {
    Zone {
        description: Text,
        mapping: Mapping,
    }
}

sparse! {
    /// Binds a zone to the shape of its PSI revision.
    Mapping {
        /// None while the zone is only described in words, or after its geometry has gone.
        extent: Option<Extent>,
        review: Option<ZoneReview>,
    }
}

sparse! {
    /// What a new shape did to a zone, and what the engineer made of that.
    ZoneReview {
        verdict: Verdict,
        reasons: Vec<Text>,
        candidates: Vec<Member>,
        decision: Option<ZoneChoice>,
        /// Set when the decision is put.
        decided: Option<Stamp>,
    }
}

impl Zone {
    pub fn awaits_decision(&self) -> bool {
        self.mapping.review.as_ref().is_some_and(|review| review.decision.is_none())
    }

    pub fn is_retired(&self) -> bool {
        self.mapping.review.as_ref().is_some_and(|review| review.decision == Some(ZoneChoice::Retire))
    }

    /// What to draw: nothing for a retired zone.
    pub fn extent(&self) -> Option<&Extent> {
        self.mapping.extent.as_ref().filter(|_| !self.is_retired())
    }
}

item! {
    /// A hazard in a zone, during the item's `phases` and a task, for a group of people.
    Situation {
        hazard: Id => Hazard,
        zone: Option<Id> => Zone,
        task: Text,
        people: Text,
        event: Text,
        harm: Text,
        initial: Option<Rating>,
        residual: Option<Rating>,
        residual_risk: Text,
        /// An acceptance lapses when the residual rating is changed.
        decision: Decision,
        decision_reason: String,
        /// Numbers from Annex III of the Machinery Regulation.
        requirements: Vec<String>,
        standards: Vec<String>,
        analysis: Option<Id> => Analysis,
        attachments: Vec<Id> => Document,
        /// The columns of an imported table that have no field, by heading.
        columns: BTreeMap<String, String>,
    }
}

item! {
    Measure {
        kind: MeasureKind,
        description: Text,
        /// It acts in every situation of these hazards.
        hazards: Vec<Id> => Hazard,
        /// It also acts in these.
        situations: Vec<Id> => Situation,
        owner: String,
        due: Option<Date>,
        status: MeasureStatus,
        /// How it was shown to work.
        verification: String,
        principle: Option<DesignPrinciple>,
        /// The product revision that carried out a design change.
        carried_out_in: Option<Id>,
        safeguard: Option<Id> => Safeguard,
        /// The label of one of the safeguard's revisions.
        safeguard_revision: String,
        /// Where the safeguard is in the model.
        occurrences: Vec<Member>,
        /// What a new shape did to those occurrences. It needs a decision until this is emptied.
        recheck: Vec<Text>,
        /// Makes the measure a safety function. Its method gives a performance level.
        required_pl: Option<Rating>,
        signs: Vec<String>,
        warning: Option<Id> => Warning,
        attachments: Vec<Id> => Document,
        /// The columns of an imported table that have no field, by heading.
        columns: BTreeMap<String, String>,
    }
}

item! {
    /// A protective part that several products can use.
    Safeguard {
        part_number: String,
        description: Text,
        /// The oldest first.
        revisions: Vec<SafeguardRevision>,
    }
}

sparse! {
    SafeguardRevision {
        label: String,
        note: String,
    }
}

item! {
    /// A warning for the manual. Its `name` states the kind and source of the hazard.
    Warning {
        hazard: Id => Hazard,
        signal_word: Option<SignalWord>,
        consequence: Text,
        /// One instruction a line.
        avoidance: Text,
        signs: Vec<String>,
        attachments: Vec<Id> => Document,
    }
}

item! {
    /// A photo, capture, drawing or other file, which other items attach.
    Document {
        identifier: String,
        description: Text,
        /// The oldest first.
        revisions: Vec<DocumentRevision>,
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DocumentRevision {
    #[serde(default)]
    pub label: String,
    pub file: FileId,
    pub file_name: String,
}

item! {
    /// A safety analysis, which hazards and situations name as their source.
    Analysis {
        identifier: String,
        organisation: String,
        version: String,
        description: Text,
        conducted_by: String,
        conducted_on: Option<Date>,
        /// The part of the product.
        covers: Text,
        valid_from: Option<Date>,
        valid_until: Option<Date>,
    }
}

item! {
    /// A rating method of the company's own. Ratings name it by `method.key`.
    Matrix {
        method: Method,
    }
}
