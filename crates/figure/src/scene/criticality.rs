//! Colours the parts by the criticality of their failure modes.

use hazmark_record::spatial::{Extent, Up};
use hazmark_record::{AnyItem, PsiRevision, RiskLevel};

use super::{Marks, Problem, ZoneMark, risk_colour};

impl Marks {
    /// A part gets the colour of its worst mode. One that is not rated outranks a low one, since it may be worse.
    pub(super) fn of_failure_modes(record: &PsiRevision, language: &str, up: Up) -> Self {
        let mut marks = Self { up, ..Self::default() };
        let mut modes: Vec<_> =
            record.failure_modes.iter().map(|mode| (mode.criticality(&record.product.scale), mode)).collect();
        modes.sort_by_key(|(level, _)| (level.unwrap_or(RiskLevel::Medium), level.is_some()));
        for (level, mode) in modes {
            let name = mode.head().title(language);
            if !mode.recheck.is_empty() {
                let cause = "the model has changed, and its parts have not been confirmed since".into();
                marks.problems.push(Problem { subject: name.clone(), cause });
            }
            if !mode.parts.is_empty() {
                marks.zones.push(ZoneMark {
                    name,
                    extent: Extent::Topology(mode.parts.clone()),
                    colour: risk_colour(level),
                });
            }
        }
        marks
    }
}
