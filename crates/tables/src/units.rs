//! Units of measure in headings.

use hazmark_record::Conversion;

use crate::headings::{fold, split_brackets, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RateUnit {
    PerHour,
    PerMillionHours,
    /// Failures in 10^9 hours.
    Fit,
    PerYear,
}

const HOURS_A_YEAR: f64 = 8760.0;

impl RateUnit {
    pub(crate) fn per_million_h(self, rate: f64) -> f64 {
        match self {
            Self::PerHour => rate * 1e6,
            Self::PerMillionHours => rate,
            Self::Fit => rate / 1e3,
            Self::PerYear => rate * 1e6 / HOURS_A_YEAR,
        }
    }

    /// From a heading such as `Failure rate (1e-6/h)`. Any other power of ten is not guessed at.
    pub(crate) fn in_heading(heading: &str) -> Option<Self> {
        let words = words(heading);
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
        let digits: String = words.concat().chars().filter(char::is_ascii_digit).collect();
        let hourly = has(HOURS) || has(&["6h", "106h", "9h", "109h"]);
        match digits.as_str() {
            "" if has(&["fit", "fits"]) => Some(Self::Fit),
            "" if has(&["fpmh"]) => Some(Self::PerMillionHours),
            "" | "1" if has(&["million", "millionen", "mio"]) => hourly.then_some(Self::PerMillionHours),
            "106" | "1106" | "16" | "6" | "1000000" if hourly => Some(Self::PerMillionHours),
            "109" | "1109" | "19" | "9" if hourly => Some(Self::Fit),
            _ if has(&["thousand", "billion", "tausend", "milliarde", "mrd"]) || heading.contains('%') => None,
            "" | "1" if hourly => Some(Self::PerHour),
            "" | "1" if has(YEARS) => Some(Self::PerYear),
            _ => None,
        }
    }
}

const HOURS: &[&str] = &["h", "hr", "hrs", "hour", "hours", "std", "stunde", "stunden", "betriebsstunden"];
const YEARS: &[&str] = &["a", "y", "yr", "yrs", "year", "years", "jahr", "jahre"];

/// The hours in the unit of time that a text names. A month has no fixed length.
pub(crate) fn hours_in(text: &str) -> Option<f64> {
    let units = [
        (HOURS, 1.0),
        (&["min", "minutes", "minuten"], 1.0 / 60.0),
        (&["d", "day", "days", "tag", "tage"], 24.0),
        (&["week", "weeks", "woche", "wochen"], 168.0),
        (YEARS, HOURS_A_YEAR),
    ];
    let last = words(text).pop()?;
    units.iter().find(|(names, _)| names.contains(&last.as_str())).map(|(_, hours)| *hours)
}

pub(crate) fn is_known(unit: &str) -> bool {
    let converts = |other: &&str| Conversion::between(unit, other).is_some();
    let one_of_each = ["K", "Pa", "mm", "mm/s", "s", "A", "V", "W", "N", "rpm", "%", "Hz", "dB", "dB(A)", "Nm"];
    !unit.is_empty() && one_of_each.iter().any(converts)
}

/// Splits `Temperature [°C]`, `Temperature in °C` or `temperature_c` into the property and its unit.
pub(crate) fn property_and_unit(heading: &str) -> (&str, &str) {
    let (name, bracketed) = split_brackets(heading);
    // Round brackets also tell things apart, as in `Temperature (left)`.
    if !name.is_empty() && (heading.ends_with(']') || is_known(bracketed) || bracketed.contains(['/', '°', '²'])) {
        return (name, bracketed);
    }
    match heading.rsplit_once([' ', '_']) {
        // A lone letter mostly tells things apart too, as in `Bearing A`.
        Some((name, unit))
            if is_known(unit)
                && !["in", "min", "um"].contains(&unit)
                && (unit.len() > 1
                    || unit == "%"
                    || (heading.contains('_') && fold(name).contains("temp") && "cCfFkK".contains(unit))) =>
        {
            (name.trim_end_matches(" in").trim_end_matches([' ', ',', '/']), unit)
        }
        _ => (heading, ""),
    }
}
