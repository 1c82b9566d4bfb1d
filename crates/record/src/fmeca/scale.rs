//! The user's scale for severity x occurrence x detection.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Scores;
use crate::RiskLevel;
use crate::item::{is_default, sparse};

/// The steps of one factor.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Steps {
    /// Scores run from 1 to this.
    pub top: u32,
    /// What a score stands for.
    #[serde(skip_serializing_if = "is_default")]
    pub meanings: BTreeMap<u32, String>,
}

impl Steps {
    pub const HIGHEST_TOP: u32 = 100;
}

impl Default for Steps {
    fn default() -> Self {
        Self { top: 10, meanings: BTreeMap::new() }
    }
}

sparse! {
    /// A limit that is not set follows the tops of the scale.
    Scale {
        severity: Steps,
        occurrence: Steps,
        detection: Steps,
        /// The severity score from which an end effect needs a hazard.
        severe_from: Option<u32>,
        /// The risk priority numbers at which the colour changes.
        medium_from: Option<u32>,
        high_from: Option<u32>,
    }
}

impl Scores {
    /// The risk priority number, once all three scores are given.
    pub fn priority(&self) -> Option<u32> {
        self.severity?.checked_mul(self.occurrence?)?.checked_mul(self.detection?)
    }
}

impl Scale {
    pub fn highest_priority(&self) -> u32 {
        self.severity.top.saturating_mul(self.occurrence.top).saturating_mul(self.detection.top)
    }

    /// 8 of 10, or 4 of 5, unless it is set.
    pub fn severe_score(&self) -> u32 {
        self.severe_from.unwrap_or(self.severity.top.saturating_mul(4).div_ceil(5))
    }

    /// Where medium and high begin: at a tenth and a fifth of the highest number, unless they are set.
    pub fn limits(&self) -> [u32; 2] {
        let high = self.high_from.unwrap_or(self.highest_priority().div_ceil(5).max(self.medium_from.unwrap_or(0)));
        [self.medium_from.unwrap_or(self.highest_priority().div_ceil(10).min(high)), high]
    }

    /// A severe effect is never low, however rare and easy to detect it is.
    pub fn level(&self, scores: &Scores) -> Option<RiskLevel> {
        let ([medium, high], priority) = (self.limits(), scores.priority()?);
        Some(if priority >= high {
            RiskLevel::High
        } else if priority >= medium || scores.severity >= Some(self.severe_score()) {
            RiskLevel::Medium
        } else {
            RiskLevel::Low
        })
    }

    fn factors(&self) -> [(&'static str, &Steps); 3] {
        [("severity", &self.severity), ("occurrence", &self.occurrence), ("detection", &self.detection)]
    }

    pub(crate) fn holds(&self, scores: &Scores) -> Result<(), String> {
        let scored = self.factors().into_iter().zip([scores.severity, scores.occurrence, scores.detection]);
        for ((name, Steps { top, .. }), score) in scored {
            if let Some(score) = score.filter(|score| !(1..=*top).contains(score)) {
                return Err(format!("its {name} score of {score} would lie outside the scale from 1 to {top}"));
            }
        }
        Ok(())
    }

    pub(crate) fn validate(&self) -> Result<(), String> {
        if let Some((name, _)) = self.factors().iter().find(|one| !(2..=Steps::HIGHEST_TOP).contains(&one.1.top)) {
            return Err(format!("the {name} scale must have from 2 to {} steps", Steps::HIGHEST_TOP));
        }
        if !(1..=self.severity.top).contains(&self.severe_score()) {
            return Err("the score from which an effect is severe must lie on the severity scale".into());
        }
        let [medium, high] = self.limits();
        if medium > high { Err("medium priority cannot begin above high priority".into()) } else { Ok(()) }
    }
}
