//! The one form that every kind of file is read into. A sheet keeps all its text in one string and only its filled
//! cells, so that a million rows need no allocation each and a far-off cell costs nothing.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::message::{Message, both};

/// The filled cells of all the sheets of a file.
pub(crate) const MOST_CELLS: usize = 25_000_000;
/// The text of all its cells, counting a merged or repeated cell each time.
const MOST_TEXT_BYTES: usize = 512 << 20;
/// As in Excel.
pub(crate) const MOST_COLUMNS: u32 = 16_384;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Text,
    /// A spreadsheet's own number: its text has a decimal point and no grouping.
    Number,
    /// Such as `#REF!`.
    Error,
    /// A formula that was saved without its result.
    Uncalculated,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cell<'a> {
    /// Trimmed. A spreadsheet's own dates and times are in ISO 8601.
    pub text: &'a str,
    pub kind: CellKind,
    /// It repeats the first cell of a merged range.
    pub merged: bool,
}

#[derive(Debug, Clone, Copy)]
struct Slot {
    row: u32,
    start: u32,
    length: u32,
    column: u16,
    kind: CellKind,
    merged: bool,
}

#[derive(Debug, Default)]
pub struct Sheet {
    pub name: String,
    pub hidden: bool,
    text: String,
    /// By row, then by column.
    slots: Vec<Slot>,
    /// For a text file: its delimiter, and how many fields each of the first rows has, the empty ones included.
    pub(crate) delimited: Option<(u8, Vec<usize>)>,
}

/// A row that is not blank.
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    /// Counted from 1.
    pub number: u32,
    text: &'a str,
    slots: &'a [Slot],
}

impl Sheet {
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let rows = self.slots.chunk_by(|a, b| a.row == b.row);
        rows.map(|slots| Row { number: slots[0].row + 1, text: &self.text, slots })
    }
}

impl<'a> Row<'a> {
    fn cell_of(&self, slot: &Slot) -> Cell<'a> {
        let text = &self.text[slot.start as usize..][..slot.length as usize];
        Cell { text, kind: slot.kind, merged: slot.merged }
    }

    pub fn cell(&self, column: usize) -> Cell<'a> {
        let found = self.slots.binary_search_by_key(&column, |slot| slot.column.into());
        found.map_or_else(|_| Cell::default(), |at| self.cell_of(&self.slots[at]))
    }

    /// The filled cells with their columns.
    pub fn cells(self) -> impl Iterator<Item = (usize, Cell<'a>)> + Clone {
        self.slots.iter().map(move |slot| (slot.column.into(), self.cell_of(slot)))
    }

    /// One past the last filled column.
    pub fn width(&self) -> usize {
        self.slots.last().map_or(0, |slot| usize::from(slot.column) + 1)
    }
}

/// `A` for 0, `AA` for 26.
pub fn column_letters(column: usize) -> String {
    let before = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// Text as it is compared and stored: trimmed, composed, and with plain spaces and line ends.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\u{1a}'));
    if !text.contains('\r') && (text.is_ascii() || (is_nfc(text) && !text.contains('\u{a0}'))) {
        return text.into();
    }
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " ").nfc().collect::<String>().into()
}

/// A spreadsheet shows 15 digits, and so hides that 0.1 + 0.2 is not 0.3.
pub(crate) fn number_text(value: f64) -> String {
    let shortest = value.to_string();
    if shortest.len() <= 15 { shortest } else { format!("{value:.14e}").parse().unwrap_or(value).to_string() }
}

/// Rows and columns, counted from 0.
pub(crate) type Merge = (RangeInclusive<u32>, RangeInclusive<u32>);

/// Builds the sheets of one file, within the limits.
#[derive(Default)]
pub(crate) struct Builder {
    sheet: Sheet,
    cells: usize,
    text_bytes: usize,
}

impl Builder {
    fn spend(&mut self, text_bytes: usize) -> Result<(), Message> {
        self.cells += 1;
        self.text_bytes += text_bytes;
        if self.cells <= MOST_CELLS && self.text_bytes <= MOST_TEXT_BYTES {
            return Ok(());
        }
        let (millions, mib) = (MOST_CELLS / 1_000_000, MOST_TEXT_BYTES >> 20);
        Err(Message::new(both!(
            "It has more than {millions} million cells or {mib} MiB of text. Split it into several files",
            "Die Datei hat mehr als {millions} Millionen Zellen oder {mib} MiB Text. Teilen Sie sie auf"
        )))
    }

    /// Rows and columns count from 0, and may come in any order.
    pub fn put(&mut self, row: u32, column: u32, text: &str, kind: CellKind) -> Result<(), Message> {
        let text = tidy(text);
        if text.is_empty() {
            return Ok(());
        }
        if column >= MOST_COLUMNS || row == u32::MAX {
            let text = both!("It has more than {MOST_COLUMNS} columns", "Sie hat mehr als {MOST_COLUMNS} Spalten");
            return Err(Message::new(text).in_row(row.saturating_add(1)));
        }
        self.spend(text.len())?;
        let (start, length) = (self.sheet.text.len() as u32, text.len() as u32);
        self.sheet.slots.push(Slot { row, start, length, column: column as u16, kind, merged: false });
        self.sheet.text.push_str(&text);
        Ok(())
    }

    /// Ends a sheet, and repeats the first cell of each merged range in the others.
    pub fn finish(&mut self, name: &str, hidden: bool, merges: &[Merge]) -> Result<Sheet, Message> {
        let mut sheet = Sheet { name: name.into(), hidden, ..std::mem::take(&mut self.sheet) };
        let place = |slot: &Slot| (slot.row, u32::from(slot.column));
        sheet.slots.sort_by_key(place);
        // A whole row or column can be merged, far beyond the table.
        let last_row = sheet.slots.last().map_or(0, |slot| slot.row);
        let last_column = sheet.slots.iter().map(|slot| slot.column).max().unwrap_or(0).into();
        let mut copies = Vec::new();
        for (rows, columns) in merges {
            let Ok(first) = sheet.slots.binary_search_by_key(&(*rows.start(), *columns.start()), place) else {
                continue;
            };
            let first = sheet.slots[first];
            let columns = *columns.start()..=(*columns.end()).min(last_column);
            let rows = (first.row..=(*rows.end()).min(last_row)).take_while(|_| !columns.is_empty());
            for (row, column) in rows.flat_map(|row| columns.clone().map(move |column| (row, column))).skip(1) {
                self.spend(first.length as usize)?;
                copies.push(Slot { row, column: column as u16, merged: true, ..first });
            }
        }
        // What a merge covers is not on screen, so the copies come first and win.
        sheet.slots.splice(..0, copies);
        sheet.slots.sort_by_key(place);
        sheet.slots.dedup_by_key(|slot| place(slot));
        Ok(sheet)
    }
}
