//! The built-in lists of usual hazards, tasks, signs and Machinery Regulation requirements.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::method::embedded;
use crate::*;

#[derive(Debug)]
pub struct Catalogue {
    /// Within a group, the most usual first.
    pub hazards: Vec<CatalogueHazard>,
    pub requirements: Vec<Requirement>,
    pub signs: Vec<SignName>,
    pub tasks: BTreeMap<Phase, Vec<Text>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CatalogueHazard {
    pub key: String,
    pub group: Group,
    pub name: Text,
    pub origin: Text,
    pub consequences: Text,
    /// The warning sign first.
    pub signs: Vec<String>,
    pub requirements: Vec<String>,
    pub measures: Vec<TypicalMeasure>,
    pub warning: TypicalWarning,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TypicalMeasure {
    pub kind: MeasureKind,
    pub name: Text,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TypicalWarning {
    pub hazard: Text,
    pub consequence: Text,
    pub avoidance: Text,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Requirement {
    pub number: String,
    pub name: Text,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SignName {
    pub code: String,
    pub name: Text,
}

impl Catalogue {
    pub fn get() -> &'static Self {
        static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| Catalogue {
            hazards: embedded(include_str!("../../../assets/catalogue/hazards.json")),
            requirements: embedded(include_str!("../../../assets/catalogue/requirements.json")),
            signs: embedded(include_str!("../../../assets/catalogue/signs.json")),
            tasks: embedded(include_str!("../../../assets/catalogue/tasks.json")),
        });
        &CATALOGUE
    }

    pub fn hazard(&self, key: &str) -> Option<&CatalogueHazard> {
        self.hazards.iter().find(|hazard| hazard.key == key)
    }

    pub fn requirement(&self, number: &str) -> Option<&Requirement> {
        self.requirements.iter().find(|requirement| requirement.number == number)
    }

    pub fn sign(&self, code: &str) -> Option<&SignName> {
        self.signs.iter().find(|sign| sign.code.eq_ignore_ascii_case(code))
    }
}

impl CatalogueHazard {
    /// Makes the hazard `id`, with an unrated situation, a warning and suggested measures. The warning's signal word
    /// is left open, because it follows from the rating.
    pub fn edits(&self, id: Id, zone: Option<Id>) -> Vec<Edit> {
        self.edits_with(id, zone, |_| Id::fresh())
    }

    /// `id_for` is asked for `situation`, `warning`, `measure1`, `measure2` and so on.
    pub(crate) fn edits_with(&self, id: Id, zone: Option<Id>, id_for: impl Fn(&str) -> Id) -> Vec<Edit> {
        let hazard = Hazard {
            id,
            name: self.name.clone(),
            group: Some(self.group),
            origin: self.origin.clone(),
            consequences: self.consequences.clone(),
            zones: zone.into_iter().collect(),
            catalogue: self.key.clone(),
            signs: self.signs.clone(),
            ..Hazard::default()
        };
        let situation = Situation {
            id: id_for("situation"),
            hazard: id,
            zone,
            harm: self.consequences.clone(),
            requirements: self.requirements.clone(),
            ..Situation::default()
        };
        let warning = Warning {
            id: id_for("warning"),
            name: self.warning.hazard.clone(),
            hazard: id,
            consequence: self.warning.consequence.clone(),
            avoidance: self.warning.avoidance.clone(),
            signs: self.signs.clone(),
            ..Warning::default()
        };
        let measures = self.measures.iter().zip(1..).map(|(typical, number)| {
            Edit::put(Measure {
                id: id_for(&format!("measure{number}")),
                name: typical.name.clone(),
                kind: typical.kind,
                hazards: vec![id],
                status: MeasureStatus::Suggested,
                ..Measure::default()
            })
        });
        [Edit::put(hazard), Edit::put(situation), Edit::put(warning)].into_iter().chain(measures).collect()
    }
}
