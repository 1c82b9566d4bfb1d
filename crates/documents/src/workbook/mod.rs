//! The risk table, the list of measures and the FMECA, as a workbook or as CSV files. Both are written from the same [`Sheet`]s.

mod failure_modes;
mod measures;
mod risks;
mod write_csv;
mod write_xlsx;

use hazmark_figure::Publication;
use hazmark_record::RiskLevel;
use jiff::civil::Date;

pub use write_csv::csv;
pub use write_xlsx::xlsx;

/// A further table becomes a sheet and a CSV file by being listed here.
fn sheets(publication: &Publication) -> Vec<Sheet> {
    [risks::sheet(publication), measures::sheet(publication)]
        .into_iter()
        .chain(failure_modes::sheet(publication))
        .collect()
}

struct Sheet {
    /// Of the CSV file's name.
    stem: &'static str,
    name: String,
    columns: Vec<Column>,
}

/// The first column holds each row's label, and the last its id.
struct Column {
    title: String,
    width_characters: u8,
    values: Vec<Value>,
}

enum Value {
    Text(String),
    Day(Date),
    Number(f64),
    Risk(String, Option<RiskLevel>),
}

impl<T: Into<String>> From<T> for Value {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

/// Gathers a sheet's columns, one value for each of the rows.
struct Columns<'a, R> {
    rows: &'a [R],
    internal: bool,
    made: Vec<Column>,
}

impl<'a, R> Columns<'a, R> {
    fn new(publication: &Publication, rows: &'a [R]) -> Self {
        Self { rows, internal: publication.is_internal(), made: Vec::new() }
    }

    fn add<V: Into<Value>>(&mut self, title: String, width_characters: u8, value: impl Fn(&'a R) -> V) {
        let values = self.rows.iter().map(|row| value(row).into()).collect();
        self.made.push(Column { title, width_characters, values });
    }

    /// For a field that an external audience does not get. It would show its default, such as "Planned".
    fn add_internal<V: Into<Value>>(&mut self, title: String, width_characters: u8, value: impl Fn(&'a R) -> V) {
        if self.internal {
            self.add(title, width_characters, value);
        }
    }
}

impl Sheet {
    fn row_count(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }
}

impl Value {
    fn text(&self) -> String {
        match self {
            Self::Text(text) | Self::Risk(text, _) => text.clone(),
            Self::Day(day) => day.to_string(),
            Self::Number(number) => number.to_string(),
        }
    }
}

/// Whether a spreadsheet would take the text as a formula if it were typed in, or would drop its first character.
fn needs_apostrophe(text: &str) -> bool {
    text.starts_with(['\t', '\r', '\'']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
