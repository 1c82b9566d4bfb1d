//! Finds a sheet's header, and proposes what each column means.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::grid::{Cell, CellKind, Row, Sheet, column_letters};
use crate::headings::{EXACT, Field, List, fold, is_known_heading, split_brackets};
use crate::numbers::{Decimal, is_missing, number};
use crate::{Memory, Options, units};

/// Of the rows that are not blank.
pub(crate) const HEADER_SEARCH_ROWS: usize = 40;

#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    /// Never empty, and unlike the others.
    pub heading: String,
    /// A column without one is kept under its heading.
    pub field: Option<Field>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Layout {
    pub list: List,
    /// One row or two, counted from 1.
    pub header_rows: RangeInclusive<u32>,
    pub columns: Vec<Column>,
    /// The mapping is one that the user chose for the same headings before.
    pub remembered: bool,
    /// How many fields the header of a text file has.
    pub(crate) field_count: Option<usize>,
    /// Orders the possible headers.
    pub(crate) merit: usize,
}

impl Layout {
    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns.iter().position(|column| column.field == Some(field))
    }

    pub(crate) fn is_usable(&self) -> bool {
        self.column(self.list.essential()).is_some() || self.column(Field::Date).is_some()
    }

    /// By heading, or else by letter.
    pub(crate) fn column_named(&self, name: &str) -> Option<usize> {
        let by = |same: &dyn Fn(usize, &str) -> bool| {
            (0..self.columns.len()).find(|at| same(*at, &self.columns[*at].heading))
        };
        by(&|_, heading| heading == name)
            .or_else(|| by(&|_, heading| fold(heading) == fold(name)))
            .or_else(|| by(&|at, _| column_letters(at).eq_ignore_ascii_case(name)))
    }

    /// The best header for this kind of list. None if the row that the options name is blank.
    pub(crate) fn find(sheet: &Sheet, list: List, options: &Options, memory: &Memory) -> Option<Self> {
        let wanted = |row: &Row| options.header_rows.as_ref().is_none_or(|rows| row.number >= *rows.start());
        let skipped = sheet.rows().take_while(|row| !wanted(row)).count();
        let rows: Vec<_> = sheet.rows().skip(skipped).take(HEADER_SEARCH_ROWS + 2).collect();
        let mut found = Vec::new();
        for (at, upper) in rows.iter().enumerate().take(HEADER_SEARCH_ROWS) {
            let lower = rows.get(at + 1).filter(|lower| lower.number == upper.number + 1);
            let given = |last: u32| options.header_rows.as_ref().map(|rows| *rows == (upper.number..=last));
            let single = given(upper.number).unwrap_or(true).then_some(None);
            let double =
                lower.filter(|lower| given(lower.number).unwrap_or_else(|| continues(*upper, **lower))).map(Some);
            for lower in single.into_iter().chain(double) {
                let depth = 1 + usize::from(lower.is_some());
                let mut layout = Self::of(list, *upper, lower.copied(), &rows[at + depth..], memory);
                let widths =
                    sheet.delimited.as_ref().and_then(|(_, widths)| widths.get(skipped + at..skipped + at + depth));
                layout.field_count = widths.and_then(|widths| widths.iter().copied().max());
                let chosen =
                    |(name, _): &&(String, _)| layout.columns.iter().any(|one| fold(&one.heading) == fold(name));
                layout.merit += options.columns.iter().filter(chosen).count() * 4 * MERIT_OF_A_MATCH;
                layout.choose(options);
                found.push(layout);
            }
        }
        found.into_iter().rev().max_by_key(|layout| layout.merit)
    }

    fn of(list: List, upper: Row, lower: Option<Row>, below: &[Row], memory: &Memory) -> Self {
        let mut headings = headings(upper, lower);
        // The first rows show whether columns without a heading are in use.
        headings.resize(below.iter().map(Row::width).fold(headings.len(), usize::max), String::new());
        let (fields, merit) = propose(list, &headings, below);
        let mut seen = BTreeSet::new();
        let columns = headings.iter().zip(fields).enumerate().map(|(at, (heading, field))| {
            let (heading, letters) = (heading.split_whitespace().collect::<Vec<_>>().join(" "), column_letters(at));
            let heading = if heading.is_empty() { letters.clone() } else { heading };
            Column {
                heading: if seen.insert(heading.clone()) { heading } else { format!("{letters}: {heading}") },
                field,
            }
        });
        let header_rows = upper.number..=lower.unwrap_or(upper).number;
        // Where no heading is known, the first full row of words is the header.
        let words =
            upper.cells().filter(|(_, cell)| !cell.merged && cell.text.starts_with(char::is_alphabetic)).count();
        let merit = merit + if merit == 0 { words.min(MERIT_OF_A_MATCH - 1) } else { usize::from(lower.is_some()) };
        let mut layout =
            Self { list, header_rows, columns: columns.collect(), remembered: false, field_count: None, merit };
        if let Some(fields) = memory.recall(&layout) {
            layout.columns.iter_mut().zip(fields).for_each(|(column, field)| column.field = *field);
            (layout.remembered, layout.merit) = (true, layout.merit + 4 * MERIT_OF_A_MATCH * fields.len());
        }
        layout
    }

    fn choose(&mut self, options: &Options) {
        for (name, field) in &options.columns {
            let applies = field.is_none_or(|field| self.list.meanings().iter().any(|known| known.field == field));
            if let Some(at) = self.column_named(name).filter(|_| applies) {
                let rivals =
                    self.columns.iter_mut().filter(|other| other.field == *field && *field != Some(Field::Series));
                rivals.for_each(|other| other.field = None);
                self.columns[at].field = *field;
            }
        }
    }
}

const MERIT_OF_A_MATCH: usize = 100;

/// Whether `lower` subdivides the headings of `upper`, or gives their units.
fn continues(upper: Row, lower: Row) -> bool {
    let own = || lower.cells().filter(|(column, cell)| cell.text != upper.cell(*column).text);
    let is_title = upper.cells().filter(|(_, cell)| !cell.merged).count() < 2;
    let has_data = own().any(|(_, cell)| cell.kind != CellKind::Text || cell.text.parse::<f64>().is_ok());
    let is_spanned = |column| upper.cell(column).merged || upper.cell(column).text.is_empty();
    let subdivides = own().any(|(column, _)| is_spanned(column)) && own().any(|(_, cell)| is_known_heading(cell.text));
    // A form's head, such as `Machine: Press 4`, is no part of the header beneath it.
    let is_form = upper.cells().any(|(_, cell)| cell.text.contains(':'));
    !is_title && !has_data && !is_form && (subdivides || gives_units(lower))
}

fn bare_unit(text: &str) -> &str {
    text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])).unwrap_or(text)
}

fn gives_units(row: Row) -> bool {
    let is_rate = |text: &str| {
        text.len() < 20
            && (text.starts_with("per ") || text.contains("/h"))
            && crate::RateUnit::in_heading(text).is_some()
    };
    let is_unit = |text: &str| bare_unit(text) != text || text == "-" || units::is_known(text) || is_rate(text);
    row.cells().all(|(_, cell)| cell.merged || is_unit(cell.text))
}

fn headings(upper: Row, lower: Option<Row>) -> Vec<String> {
    let Some(lower) = lower else {
        return (0..upper.width()).map(|column| upper.cell(column).text.into()).collect();
    };
    let (are_units, mut group) = (gives_units(lower), "");
    let heading = |column| {
        let (top, sub) = (upper.cell(column).text, lower.cell(column).text);
        // A text file has no merged cells, so a group's heading stands over its first column only.
        let top = if top.is_empty() && !sub.is_empty() { group } else { top };
        group = if sub.is_empty() || sub == top { "" } else { top };
        match (top, sub) {
            (one, "" | "-") | ("", one) => one.to_owned(),
            _ if top == sub || (are_units && split_brackets(top).1.contains(bare_unit(sub))) => top.to_owned(),
            _ if are_units => format!("{top} [{}]", bare_unit(sub)),
            _ => format!("{top} / {sub}"),
        }
    };
    (0..upper.width().max(lower.width())).map(heading).collect()
}

fn is_uuid(text: &str) -> bool {
    text.len() == 36 && text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
}

/// Gives each field to the column that suits it best. Also says how well that went.
fn propose(list: List, headings: &[String], below: &[Row]) -> (Vec<Option<Field>>, usize) {
    let mut candidates = Vec::new();
    // Our own tables begin with "No." and have an "Id", which is blank in rows that were added.
    let is_numbered = headings.first().is_some_and(|first| ["No.", "Nr."].contains(&first.as_str()));
    let holds_ids = |column: &usize| {
        let mut ids = below.iter().map(|row| row.cell(*column).text).filter(|text| !text.is_empty()).peekable();
        fold(&headings[*column]) == "id" && if ids.peek().is_some() { ids.any(is_uuid) } else { is_numbered }
    };
    let ids = (0..headings.len()).filter(|_| list != List::Readings).find(holds_ids);
    candidates.extend(ids.map(|column| (Reverse(usize::MAX), column, Field::Id)));
    // No table that people read is wider, and a logger's further columns are all readings.
    for (column, heading) in headings.iter().enumerate().take(256) {
        // A "unit" is a machine as often as a unit of measure.
        let is_serial = |row: &Row| row.cell(column).text.bytes().filter(u8::is_ascii_digit).count() > 1;
        if list == List::Readings && fold(heading) == "unit" && below.iter().any(is_serial) {
            candidates.push((Reverse(2 * EXACT + 1), column, Field::Serial));
        }
        // The same factors for a second time, and not a merged heading, are those after the measures.
        let is_repeat = headings[..column.saturating_sub(1)].contains(heading);
        let scored = list.candidates(heading, is_repeat, holds_numbers(below, column)).into_iter();
        candidates.extend(scored.map(|(score, field)| (Reverse(score), column, field)));
    }
    candidates.sort();
    if ids.is_some() && is_numbered {
        // There, the columns that were kept from an import come after the fields, and must not displace them.
        candidates.sort_by_key(|(Reverse(score), column, _)| (*score <= EXACT, *column));
    }
    let (mut fields, mut merit) = (vec![None; headings.len()], 0);
    for (Reverse(score), column, field) in candidates {
        if fields[column].is_none() && !fields.contains(&Some(field)) {
            fields[column] = Some(field);
            merit += MERIT_OF_A_MATCH * if score > EXACT { 4 } else { 1 };
        }
    }
    if list == List::Readings && !fields.contains(&Some(Field::Value)) {
        for (column, field) in
            fields.iter_mut().enumerate().filter(|(at, field)| field.is_none() && !headings[*at].is_empty())
        {
            *field = (holds_numbers(below, column) != Some(false)).then_some(Field::Series);
        }
    }
    (fields, merit)
}

/// Whether most of the filled cells are numbers, perhaps with a unit. None if no cell is filled.
fn holds_numbers(rows: &[Row], column: usize) -> Option<bool> {
    let cells = || rows.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(*cell));
    let is_number = |cell: &Cell| {
        let read = [Decimal::Point, Decimal::Comma].into_iter().find_map(|decimal| number(*cell, decimal));
        read.is_some_and(|(_, unit)| unit.chars().count() <= 6)
    };
    cells().next().map(|_| 2 * cells().filter(is_number).count() >= cells().count())
}
