//! The criticality numbers and matrix of MIL-STD-1629A.

use std::collections::{BTreeMap, BTreeSet};

use super::{FailureMode, Likelihood, Scale, SeverityClass};
use crate::{PsiRevision, RiskLevel};

impl FailureMode {
    /// Cm = β·α·λp·t: how often the mode is expected to have its effect in the operating time.
    pub fn criticality_number(&self) -> Option<f64> {
        Some(self.effect_probability? * self.mode_ratio? * self.failures_per_million_h? * self.operating_time_h? / 1e6)
    }

    /// The level that was given, or else the one for the mode's share of its element's failures.
    pub fn likelihood_level(&self) -> Option<Likelihood> {
        self.likelihood.or_else(|| {
            let share = self.mode_ratio?;
            Likelihood::ALL.get([0.2, 0.1, 0.01, 0.001].iter().filter(|limit| share <= **limit).count()).copied()
        })
    }

    /// Class I or II, or a severe score.
    pub fn is_severe(&self, scale: &Scale) -> bool {
        self.severity.is_some_and(|class| class <= SeverityClass::Critical)
            || self.scores.severity >= Some(scale.severe_score())
    }

    /// For colouring and sorting: the worse of its cell in the matrix and its risk priority number.
    pub fn criticality(&self, scale: &Scale) -> Option<RiskLevel> {
        let cell = self.severity.zip(self.likelihood_level());
        cell.map(|(class, level)| CriticalityMatrix::level(class, level)).max(scale.level(&self.scores))
    }
}

/// Cr: the sum of one element's criticality numbers in one class. Those of different classes cannot be compared.
#[derive(Debug, Clone, PartialEq)]
pub struct ElementCriticality<'a> {
    pub class: SeverityClass,
    /// The first one names the element.
    pub modes: Vec<&'a FailureMode>,
    pub number: f64,
    /// The modes that have no number, and so are missing from the sum.
    pub unnumbered: usize,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct CriticalityMatrix<'a> {
    pub cells: BTreeMap<(SeverityClass, Likelihood), Vec<&'a FailureMode>>,
    /// Those that lack a class or a level.
    pub unplaced: Vec<&'a FailureMode>,
}

impl CriticalityMatrix<'_> {
    /// The standard only says that criticality rises along the diagonal; the bands are Hazmark's.
    pub fn level(class: SeverityClass, likelihood: Likelihood) -> RiskLevel {
        use RiskLevel::*;
        let row = match class {
            SeverityClass::Catastrophic => [VeryHigh, VeryHigh, VeryHigh, High, Medium],
            SeverityClass::Critical => [VeryHigh, High, High, Medium, Medium],
            SeverityClass::Marginal => [High, Medium, Medium, Low, Low],
            SeverityClass::Minor => [Medium, Low, Low, Low, Negligible],
        };
        row[likelihood as usize]
    }
}

impl PsiRevision {
    pub fn criticality_matrix(&self) -> CriticalityMatrix<'_> {
        let mut matrix = CriticalityMatrix::default();
        for mode in self.failure_modes.iter() {
            match mode.severity.zip(mode.likelihood_level()) {
                Some(cell) => matrix.cells.entry(cell).or_default().push(mode),
                None => matrix.unplaced.push(mode),
            }
        }
        matrix
    }

    /// The worst class first, and in it the highest number. An element is known by its parts, or else by its name.
    pub fn element_criticalities(&self) -> Vec<ElementCriticality<'_>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for mode in self.failure_modes.iter() {
            let paths: BTreeSet<_> = mode.parts.iter().map(|part| part.path.as_str()).collect();
            let name = paths.is_empty().then(|| mode.element.show(self.product.first_language()).trim().to_lowercase());
            let alone = (name.as_deref() == Some("")).then_some(mode.number);
            if let Some(class) = mode.severity {
                groups.entry((class, paths, name, alone)).or_default().push(mode);
            }
        }
        let mut elements = Vec::new();
        for ((class, ..), modes) in groups {
            let numbers: Vec<_> = modes.iter().filter_map(|mode| mode.criticality_number()).collect();
            if !numbers.is_empty() {
                let (number, unnumbered) = (numbers.iter().sum(), modes.len() - numbers.len());
                elements.push(ElementCriticality { class, modes, number, unnumbered });
            }
        }
        elements.sort_by(|a, b| a.class.cmp(&b.class).then(b.number.total_cmp(&a.number)));
        elements
    }
}
