//! Methods of rating a risk or finding a required performance level. Each is data: factors, and a table or a product.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::item::sparse;
use crate::{PsiRevision, RiskLevel, SignalWord, Text};

sparse! {
    Method {
        key: String,
        name: Text,
        standard: String,
        edition: String,
        /// How well the table is backed by sources: `confirmed` or `one_source`.
        status: String,
        note: Text,
        purpose: Purpose,
        factors: Vec<Factor>,
        /// The least risk first.
        outcomes: Vec<Outcome>,
        /// From one level key for each factor, joined by spaces, to an outcome's key. With no cells, the levels'
        /// values are multiplied and the first outcome whose `up_to` is not exceeded is taken.
        cells: BTreeMap<String, String>,
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    #[default]
    Risk,
    PerformanceLevel,
}

sparse! {
    Factor {
        key: String,
        name: Text,
        /// The least risk first.
        levels: Vec<Level>,
    }
}

sparse! {
    Level {
        key: String,
        name: Text,
        criteria: Text,
        value: Option<f64>,
        /// For a level of severity.
        harm: Option<Harm>,
        /// For a level of probability at which harm will follow, rather than could.
        certain: bool,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Harm {
    /// Damage to property only.
    NoInjury,
    Minor,
    /// Serious injury or death.
    Serious,
}

sparse! {
    Outcome {
        key: String,
        name: Text,
        level: RiskLevel,
        up_to: Option<f64>,
    }
}

sparse! {
    /// It has no result until every factor has a level.
    Rating {
        /// A method's key.
        method: String,
        /// Of the method; filled in when the rating is put.
        edition: String,
        /// From a factor's key to a level's key.
        factors: BTreeMap<String, String>,
        reason: String,
    }
}

impl Rating {
    /// With no factor chosen yet.
    pub fn new(method: &str) -> Self {
        Self { method: method.into(), ..Self::default() }
    }
}

/// The result of a complete rating.
#[derive(Debug, Clone, Copy)]
pub struct Risk<'a> {
    pub method: &'a Method,
    pub outcome: &'a Outcome,
    /// Orders the results of one method: the product of the factors, or else the outcome's place.
    pub score: f64,
    pub harm: Option<Harm>,
    pub certain: bool,
}

impl Risk<'_> {
    pub fn level(&self) -> RiskLevel {
        self.outcome.level
    }

    /// Such as `High (5)`.
    pub fn label(&self, language: &str) -> String {
        let name = self.outcome.name.show(language);
        if self.method.cells.is_empty() {
            format!("{name} ({})", self.score)
        } else if self.outcome.key.parse::<u32>().is_ok() {
            format!("{name} ({})", self.outcome.key)
        } else {
            name.to_owned()
        }
    }

    /// By severity and certainty, as ISO 3864-2 and ANSI Z535 have it.
    pub fn signal_word(&self) -> Option<SignalWord> {
        self.harm.map(|harm| match harm {
            Harm::NoInjury => SignalWord::Notice,
            Harm::Minor => SignalWord::Caution,
            Harm::Serious if self.certain => SignalWord::Danger,
            Harm::Serious => SignalWord::Warning,
        })
    }

    /// Results of different methods can only be compared by level.
    pub fn is_below(&self, other: &Risk) -> bool {
        if self.method.key == other.method.key { self.score < other.score } else { self.level() < other.level() }
    }
}

/// The key of the ISO 13849-1 graph.
pub const PLR_METHOD: &str = "iso-13849-plr";

/// Reads data that is part of the program, all of which the tests read too.
pub(crate) fn embedded<T: serde::de::DeserializeOwned>(json: &str) -> T {
    serde_json::from_str(json).expect("the embedded data is valid")
}

impl Method {
    pub fn built_in() -> &'static [Method] {
        static METHODS: LazyLock<[Method; 5]> = LazyLock::new(|| {
            [
                include_str!("../../../assets/methods/iso-14121-graph.json"),
                include_str!("../../../assets/methods/iso-14121-matrix.json"),
                include_str!("../../../assets/methods/hrn.json"),
                include_str!("../../../assets/methods/mil-std-882e.json"),
                include_str!("../../../assets/methods/iso-13849-plr.json"),
            ]
            .map(embedded)
        });
        &*METHODS
    }

    /// None until every factor has one of its levels.
    pub fn rate(&self, factors: &BTreeMap<String, String>) -> Option<Risk<'_>> {
        let (mut cell, mut product, mut harm, mut certain) = (String::with_capacity(32), 1.0, None, false);
        for factor in &self.factors {
            let level = factor.level(factors.get(&factor.key)?)?;
            if !cell.is_empty() {
                cell.push(' ');
            }
            cell.push_str(&level.key);
            product *= level.value.unwrap_or(1.0);
            harm = harm.max(level.harm);
            certain |= level.certain;
        }
        let (outcome, score) = if self.cells.is_empty() {
            // Rounding keeps a product such as 0.1 x 10 x 5 from slipping over the edge of its band.
            let score = (product * 1e9_f64).round() / 1e9;
            (self.outcomes.iter().find(|outcome| outcome.up_to.is_none_or(|limit| score <= limit))?, score)
        } else {
            let key = self.cells.get(&cell)?;
            let place = self.outcomes.iter().position(|outcome| outcome.key == *key)?;
            (&self.outcomes[place], place as f64)
        };
        Some(Risk { method: self, outcome, score, harm, certain })
    }

    /// Every complete rating must have a result.
    pub(crate) fn validate(&self) -> Result<(), String> {
        fn are_keys<'a>(mut keys: impl ExactSizeIterator<Item = &'a String>) -> bool {
            let mut seen = BTreeSet::new();
            keys.len() > 0 && keys.all(|key| !key.is_empty() && !key.contains(' ') && seen.insert(key))
        }
        let levels = || self.factors.iter().flat_map(|factor| &factor.levels);
        let keyed = !self.key.is_empty()
            && are_keys(self.factors.iter().map(|factor| &factor.key))
            && are_keys(self.outcomes.iter().map(|outcome| &outcome.key))
            && self.factors.iter().all(|factor| are_keys(factor.levels.iter().map(|level| &level.key)));
        if !keyed {
            return Err(
                "a method needs a key, and factors, levels and outcomes with distinct keys without spaces".into()
            );
        }
        let limits = || self.outcomes.iter().map(|outcome| outcome.up_to);
        if !levels().map(|level| level.value).chain(limits()).flatten().all(|value| (0.0..=1e12).contains(&value)) {
            return Err("the values and limits of a method must lie between 0 and 10^12".into());
        }
        if !self.outcomes.is_sorted_by_key(|outcome| outcome.level) {
            return Err("the outcomes of a method must go from the least risk to the greatest".into());
        }
        if self.cells.is_empty() {
            let banded =
                limits().next_back() == Some(None) && limits().map(|limit| limit.unwrap_or(f64::MAX)).is_sorted();
            return (banded && levels().all(|level| level.value.is_some())).then_some(()).ok_or_else(|| {
                "a method without cells needs a value for each level, rising limits, and none on its last outcome"
                    .into()
            });
        }
        for (cell, outcome) in &self.cells {
            let known = cell.split(' ').count() == self.factors.len()
                && cell.split(' ').zip(&self.factors).all(|(key, factor)| factor.level(key).is_some());
            if !known || !self.outcomes.iter().any(|known| known.key == *outcome) {
                return Err(format!("the cell \"{cell}\" names a level or outcome that the method does not have"));
            }
        }
        let needed = self.factors.iter().fold(1_usize, |count, factor| count.saturating_mul(factor.levels.len()));
        (self.cells.len() == needed)
            .then_some(())
            .ok_or_else(|| format!("the method has {} of its {needed} cells", self.cells.len()))
    }
}

impl Factor {
    pub fn level(&self, key: &str) -> Option<&Level> {
        self.levels.iter().find(|level| level.key == key)
    }
}

impl PsiRevision {
    /// The built-in methods, then the project's own.
    pub fn methods(&self) -> impl Iterator<Item = &Method> {
        Method::built_in().iter().chain(self.matrices.iter().map(|matrix| &matrix.method))
    }

    pub fn method(&self, key: &str) -> Option<&Method> {
        self.methods().find(|method| method.key == key)
    }

    /// Takes a field such as `&situation.initial`.
    pub fn risk(&self, rating: &Option<Rating>) -> Option<Risk<'_>> {
        let rating = rating.as_ref()?;
        self.method(&rating.method)?.rate(&rating.factors)
    }

    /// The highest word for any initial rating of the hazard: a warning tells what follows if it is ignored.
    pub fn suggested_signal_word(&self, hazard: crate::Id) -> Option<SignalWord> {
        self.situations_of(hazard).filter_map(|situation| self.risk(&situation.initial)?.signal_word()).max()
    }
}
