//! Failure modes, their effects and their criticality. They belong to a PSI revision, and are always internal.

mod criticality;
mod scale;

use std::collections::BTreeMap;

pub use criticality::{CriticalityMatrix, ElementCriticality};
pub use scale::{Scale, Steps};

use crate::item::{Links, item, sparse};
use crate::spatial::{Extent, Member};
use crate::terms::terms;
use crate::{Edit, Hazard, Health, Id, Mapping, Nature, PsiRevision, Text, Zone};

terms! {
    Breakdown { Physical "Part" "Bauteil", Functional "Function" "Funktion" }

    EffectLevel {
        Local "Local effect" "Lokale Auswirkung",
        NextHigher "Next higher effect" "Auswirkung auf die nächste Ebene",
        End "End effect" "Endauswirkung",
    }

    /// The classes of MIL-STD-1629A, the worst first.
    SeverityClass {
        Catastrophic "I Catastrophic" "I Katastrophal",
        Critical "II Critical" "II Kritisch",
        Marginal "III Marginal" "III Begrenzt",
        Minor "IV Minor" "IV Gering",
    }

    /// The levels of MIL-STD-1629A, the likeliest first.
    Likelihood {
        Frequent "A Frequent" "A Häufig",
        Probable "B Reasonably probable" "B Wahrscheinlich",
        Occasional "C Occasional" "C Gelegentlich",
        Remote "D Remote" "D Selten",
        Unlikely "E Extremely unlikely" "E Äußerst unwahrscheinlich",
    }

    Predictability { Predictable "Predictable" "Vorhersagbar", Unpredictable "Unpredictable" "Nicht vorhersagbar" }
}

item! {
    /// A row of the FMECA worksheet. Its `name` says how the element fails.
    FailureMode {
        /// Its number in the table that it came from.
        identifier: String,
        description: Text,
        /// The header of the worksheet.
        analysis: Option<Id> => Analysis,
        breakdown: Breakdown,
        /// The part or function that fails.
        element: Text,
        function: Text,
        /// Where the element is in the model.
        parts: Vec<Member>,
        /// What a new shape did to those parts. It is a finding until this is emptied.
        recheck: Vec<Text>,
        /// Such as wear-out.
        class: String,
        causes: Text,
        /// The operating mode or environment in which it occurs.
        context: Text,
        detection: Text,
        /// What prevents the failure or makes up for it.
        provisions: Text,
        measures: Vec<Id> => Measure,
        notes: Text,
        predictability: Option<Predictability>,
        /// From the first sign of the failure to the failure itself.
        pf_interval_h: Option<f64>,
        weibull_beta: Option<f64>,
        effects: Vec<Effect> => Hazard,
        /// Of the worst effect.
        severity: Option<SeverityClass>,
        likelihood: Option<Likelihood>,
        /// β: the chance that the effect follows from the failure.
        effect_probability: Option<f64>,
        /// α: this mode's share of the element's failures.
        mode_ratio: Option<f64>,
        /// λp: the element's failures of all modes.
        failures_per_million_h: Option<f64>,
        operating_time_h: Option<f64>,
        /// On the product's [`Scale`].
        scores: Scores,
        states: Vec<StateRange>,
        attachments: Vec<Id> => Document,
        /// The columns of an imported table that have no field, by heading.
        columns: BTreeMap<String, String>,
    }
}

sparse! {
    /// A consequence of a failure mode.
    Effect {
        level: EffectLevel,
        text: Text,
        secondary: bool,
        /// Those who use the machine would not notice it.
        hidden: bool,
        /// The functions or systems that it affects.
        affects: Text,
        hazards: Vec<Id>,
    }
}

impl Links for Vec<Effect> {
    fn each(&self, visit: &mut dyn FnMut(Id)) {
        self.iter().for_each(|effect| effect.hazards.each(visit));
    }

    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool {
        self.iter_mut().all(|effect| effect.hazards.relink(map))
    }
}

sparse! {
    /// Each counts from 1, and higher is worse.
    Scores {
        severity: Option<u32>,
        occurrence: Option<u32>,
        detection: Option<u32>,
    }
}

sparse! {
    /// The values of a property at which the element is in one state. An end that is not given is open.
    StateRange {
        state: Health,
        property: String,
        unit: String,
        from: Option<f64>,
        /// Not included.
        to: Option<f64>,
    }
}

/// What worksheets say in place of leaving the cell empty.
const NO_DETECTION: &[&str] = &[
    "",
    "na",
    "no",
    "none",
    "tbd",
    "nodetection",
    "notdetectable",
    "notdetected",
    "undetectable",
    "unknown",
    "nein",
    "keine",
    "nichterkennbar",
    "nichtentdeckbar",
    "unbekannt",
];

impl FailureMode {
    pub fn effects_at(&self, level: EffectLevel) -> impl Iterator<Item = &Effect> {
        self.effects.iter().filter(move |effect| effect.level == level)
    }

    /// Those that any of its effects gives rise to, each once.
    pub fn hazards(&self) -> Vec<Id> {
        let mut hazards: Vec<_> = self.effects.iter().flat_map(|effect| effect.hazards.iter().copied()).collect();
        hazards.relink(&Some);
        hazards
    }

    pub fn is_hidden(&self) -> bool {
        self.effects.iter().any(|effect| effect.hidden)
    }

    pub fn can_be_detected(&self) -> bool {
        self.detection.wordings().any(|wording| {
            let letters: String = wording.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
            !NO_DETECTION.contains(&letters.as_str())
        })
    }

    /// Ends the chain at one of the effects in a new stochastic hazard, whose zone is at first the parts that fail.
    /// Returns the hazard's id, and the edits that make it. The mode itself still has to be put.
    pub fn give_rise_to_hazard(&mut self, effect: usize) -> Option<(Id, Vec<Edit>)> {
        let effect = self.effects.get_mut(effect)?;
        let zone = (!self.parts.is_empty()).then(|| Zone {
            mapping: Mapping { extent: Some(Extent::Topology(self.parts.clone())), review: None },
            ..Zone::new(self.element.clone())
        });
        let name = if effect.text.is_empty() { &self.name } else { &effect.text };
        let hazard = Hazard {
            nature: Nature::Stochastic,
            origin: self.name.clone(),
            zones: zone.iter().map(|zone| zone.id).collect(),
            analysis: self.analysis,
            ..Hazard::new(name.clone())
        };
        effect.hazards.push(hazard.id);
        Some((hazard.id, zone.map(Edit::put).into_iter().chain([Edit::put(hazard)]).collect()))
    }

    pub(crate) fn validate(&self, scale: &Scale) -> Result<(), String> {
        let shares = [("effect probability", self.effect_probability), ("mode ratio", self.mode_ratio)];
        if let Some((name, _)) = shares.iter().find(|share| share.1.is_some_and(|one| !(0.0..=1.0).contains(&one))) {
            return Err(format!("its {name} must lie between 0 and 1"));
        }
        let amounts = [
            ("failure rate", self.failures_per_million_h),
            ("operating time", self.operating_time_h),
            ("P-F interval", self.pf_interval_h),
            ("Weibull beta", self.weibull_beta),
        ];
        if let Some((name, _)) = amounts.iter().find(|amount| amount.1.is_some_and(|one| !(0.0..=1e9).contains(&one))) {
            return Err(format!("its {name} is negative or too large"));
        }
        for range in &self.states {
            let finite = range.from.iter().chain(&range.to).all(|end| end.is_finite());
            if !finite || range.from.zip(range.to).is_some_and(|(from, to)| from >= to) {
                return Err(format!("a range of \"{}\" does not end above its beginning", range.property));
            }
        }
        scale.holds(&self.scores)
    }
}

impl PsiRevision {
    /// The failure modes that give rise to the hazard.
    pub fn failure_modes_of(&self, hazard: Id) -> impl Iterator<Item = &FailureMode> {
        self.failure_modes.iter().filter(move |mode| mode.effects.iter().any(|one| one.hazards.contains(&hazard)))
    }
}
