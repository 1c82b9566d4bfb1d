//! Thresholds on readings, and what follows when they are crossed.

use serde::{Deserialize, Serialize};

use super::{Health, Resource};
use crate::item::{item, sparse};
use crate::terms::terms;
use crate::{FailureMode, Id, Text};

terms! {
    Relation {
        Above "above" "über",
        AtLeast "at least" "mindestens",
        Below "below" "unter",
        AtMost "at most" "höchstens",
    }
}

impl Relation {
    pub(crate) fn holds(self, value: f64, limit: f64) -> bool {
        match self {
            Self::Above => value > limit,
            Self::AtLeast => value >= limit,
            Self::Below => value < limit,
            Self::AtMost => value <= limit,
        }
    }
}

sparse! {
    /// On the latest reading of a property, or else on the unit's fixed value of that name.
    Threshold {
        property: String,
        is: Relation,
        value: f64,
        /// Empty for the unit of the readings.
        unit: String,
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Test {
    Threshold(Threshold),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Default for Test {
    fn default() -> Self {
        Self::All(Vec::new())
    }
}

impl Test {
    /// Deeper groups would pass the limit that the project file has for nesting.
    pub const DEEPEST: usize = 6;

    /// In the order in which they are written.
    pub fn thresholds(&self) -> Vec<&Threshold> {
        match self {
            Self::Threshold(threshold) => vec![threshold],
            Self::All(tests) | Self::Any(tests) => tests.iter().flat_map(Self::thresholds).collect(),
        }
    }

    pub(crate) fn depth(&self) -> usize {
        match self {
            Self::Threshold(_) => 0,
            Self::All(tests) | Self::Any(tests) => 1 + tests.iter().map(Self::depth).max().unwrap_or(0),
        }
    }

    /// Takes the results of [`Self::thresholds`] in turn. None if those that are not known could still decide it.
    pub(crate) fn result(&self, results: &mut std::slice::Iter<Option<bool>>) -> Option<bool> {
        let (tests, deciding) = match self {
            Self::Threshold(_) => return *results.next()?,
            Self::All(tests) => (tests, false),
            Self::Any(tests) => (tests, true),
        };
        let (mut decided, mut known) = (false, !tests.is_empty());
        for test in tests {
            let result = test.result(results);
            decided |= result == Some(deciding);
            known &= result.is_some();
        }
        if decided { Some(deciding) } else { known.then_some(!deciding) }
    }

    /// Such as `temperature above 80 °C and (speed below 2 m/s or …)`.
    pub fn describe(&self, language: &str) -> String {
        let (tests, joint) = match self {
            Self::Threshold(Threshold { property, is, value, unit }) => {
                return format!("{property} {} {value} {unit}", is.label(language)).trim().to_owned();
            }
            Self::All(tests) => (tests, crate::text::english_or_german(language, " and ", " und ")),
            Self::Any(tests) => (tests, crate::text::english_or_german(language, " or ", " oder ")),
        };
        let part = |test: &Self| match test {
            Self::Threshold(_) => test.describe(language),
            _ => format!("({})", test.describe(language)),
        };
        tests.iter().map(part).collect::<Vec<_>>().join(joint)
    }
}

sparse! {
    /// What happens when a condition comes to be met, or ceases to be.
    Reaction {
        state: Option<Health>,
        /// The name of the event, in place of the condition's.
        event: Text,
        /// Predicts a failure after this long. A degraded state uses its failure mode's P-F interval otherwise.
        failure_in_h: Option<f64>,
        /// The name of the activity to plan, if any.
        activity: Text,
        due_in_days: u32,
        resources: Vec<Resource>,
    }
}

item! {
    /// It applies to every unit.
    Condition {
        test: Test,
        met: Reaction,
        not_met: Reaction,
        /// The name of the component that it watches. Empty for the element of its failure mode.
        component: String,
        failure_mode: Option<Id> => FailureMode,
        /// It reopens these, and those of its failure mode.
        hazards: Vec<Id> => Hazard,
    }
}

impl Condition {
    /// The result at which it fires: when met, unless the state for not met is the worse one.
    pub fn fires_when(&self) -> bool {
        self.met.state.unwrap_or_default() >= self.not_met.state.unwrap_or_default()
    }

    pub fn reaction(&self, met: bool) -> &Reaction {
        if met { &self.met } else { &self.not_met }
    }

    /// Where only one result names a state, the other is acceptable.
    pub fn state(&self, met: bool) -> Option<Health> {
        self.reaction(met).state.or(self.reaction(!met).state.map(|_| Health::Acceptable))
    }

    /// One for each degraded or fault range of the mode.
    pub fn from_ranges(mode: &FailureMode, language: &str) -> Vec<Self> {
        let bad = mode.states.iter().filter(|range| range.state != Health::Acceptable);
        bad.map(|range| {
            let ends = [(range.from, Relation::AtLeast), (range.to, Relation::Below)].into_iter();
            let thresholds = ends.filter_map(|(end, is)| {
                let (property, unit) = (range.property.clone(), range.unit.clone());
                Some(Test::Threshold(Threshold { property, is, value: end?, unit }))
            });
            Self {
                test: Test::All(thresholds.collect()),
                met: Reaction { state: Some(range.state), ..Reaction::default() },
                failure_mode: Some(mode.id),
                ..Self::new(Text::new(language, format!("{}: {}", range.property, range.state.label(language))))
            }
        })
        .collect()
    }
}
