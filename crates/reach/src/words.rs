//! The wording of results, in English and German.

use glam::DVec3;
use hazmark_record::{Dimension, GuardVerdict, Text, Way, WayRule};

use crate::NOISE_MM;

/// Formats both wordings from the variables in scope.
macro_rules! say {
    ($english:literal, $german:literal) => {
        hazmark_record::Text::both(format!($english), format!($german))
    };
}
pub(crate) use say;

/// Whole millimetres, so that a figure reads the same in both languages. A distance that is there is rounded down.
pub fn down(mm: f64) -> f64 {
    (mm + NOISE_MM).floor().max(0.0)
}

/// For what is required, and for the size of an opening.
pub fn up(mm: f64) -> f64 {
    (mm - NOISE_MM).ceil().abs()
}

pub fn dimension(symbol: &str, from: DVec3, to: DVec3, mm: f64) -> Dimension {
    Dimension { ends: [from.into(), to.into()], label: format!("{symbol} = {mm} mm") }
}

/// With its verdict, and with `fix` only where it fails. `fix` is given the missing millimetres.
pub fn compared(rule: WayRule, required_mm: f64, actual_mm: f64, fix: impl FnOnce(f64) -> Text) -> Way {
    let fails = actual_mm + NOISE_MM < required_mm;
    Way {
        rule,
        verdict: if fails { GuardVerdict::Fail } else { GuardVerdict::Pass },
        required_mm: up(required_mm),
        actual_mm: down(actual_mm),
        fix: if fails { fix(up(required_mm - actual_mm)) } else { Text::default() },
        ..Way::default()
    }
}

pub fn points(points: impl IntoIterator<Item = DVec3>) -> Vec<[f64; 3]> {
    points.into_iter().map(Into::into).collect()
}
