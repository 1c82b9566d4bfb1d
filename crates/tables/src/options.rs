//! What the user can settle.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use crate::{DateOrder, Decimal, Field, List, RateUnit};

/// What a table is taken in as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// A list of hazards, or of the measures against them.
    Hazards,
    Fmeca,
    Field,
}

impl Topic {
    /// The first wins a tie.
    pub(crate) fn lists(self) -> &'static [List] {
        match self {
            Self::Hazards => &[List::Hazards, List::Measures],
            Self::Fmeca => &[List::FailureModes],
            Self::Field => &[List::Readings],
        }
    }
}

/// What the severity, occurrence and detection columns of an FMEA hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scoring {
    /// Scores from 1 to this, where higher is worse.
    UpTo(u32),
    /// The classes and levels of MIL-STD-1629A, where 1 and A are the worst.
    Classes,
}

/// What is not given is found in the table, or asked for in a [`Message`](crate::Message).
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub sheet: Option<String>,
    /// One row or two, counted from 1.
    pub header_rows: Option<RangeInclusive<u32>>,
    /// Columns by heading or letter, each with its field, or with none to keep it under its heading.
    pub columns: Vec<(String, Option<Field>)>,
    pub skip_rows: BTreeSet<u32>,
    /// Of the table's texts.
    pub language: Option<String>,
    pub dates: Option<DateOrder>,
    pub decimal: Option<Decimal>,
    /// Such as `Europe/Berlin` or `+01:00`, for times that name none.
    pub time_zone: Option<String>,
    /// The key of the method that a hazard list is rated by.
    pub method: Option<String>,
    pub scoring: Option<Scoring>,
    pub rate_unit: Option<RateUnit>,
    /// From a name in the table to a path or name in the model.
    pub parts: BTreeMap<String, String>,
    /// For readings whose row names none.
    pub serial: Option<String>,
    pub property: Option<String>,
    /// Units of measure by property, for readings that have none. The empty property stands for all.
    pub units: BTreeMap<String, String>,
    /// The table wins over what has been changed in the project.
    pub update: bool,
}
