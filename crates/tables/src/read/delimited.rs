//! CSV and TSV, with whichever delimiter they have.

use std::borrow::Cow;

use csv::{Reader, ReaderBuilder, StringRecord};

use crate::grid::{Builder, CellKind, Sheet};
use crate::headings::is_known_heading;
use crate::layout::HEADER_SEARCH_ROWS;
use crate::message::{Choice, Message, both};

/// The rarest in running text and numbers comes last, and wins a tie.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];

/// What a spreadsheet writes for a formula that failed.
const ERRORS: [&str; 10] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!", "#NV", "#ZAHL!", "#BEZUG!", "#WERT!"];

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

pub fn read(text: &str, delimiter: Option<u8>) -> Result<Sheet, Message> {
    let text: Cow<str> =
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() };
    let (declared, text) = declared_delimiter(&text);
    let delimiter = delimiter.or(declared).unwrap_or_else(|| likeliest_delimiter(text));
    let text = close_up_quotes(text, delimiter);
    let (mut reader, mut record) = (reader(&text, delimiter), StringRecord::new());
    let (mut builder, mut widths, mut row, mut start) = (Builder::default(), Vec::new(), 0, 0);
    while reader.read_record(&mut record).map_err(|error| Message::new(error.to_string().into()))? {
        let end = reader.position().byte() as usize;
        let raw = text.get(start..end).unwrap_or_default();
        row += raw.bytes().take_while(|byte| *byte == b'\n').count() as u32;
        // The parser would take the rest of the file, or all up to the next quote, as one cell.
        if record.as_slice().contains('\n') && raw.matches('"').count() % 2 == 1 {
            let text = both!("A quotation mark is never closed", "Ein Anführungszeichen wird nicht geschlossen");
            return Err(Message::new(text).in_row(row + 1).settled_by(Choice::Delimiter));
        }
        if widths.len() < HEADER_SEARCH_ROWS && record.iter().any(|field| !crate::grid::tidy(field).is_empty()) {
            widths.push(record.len());
        }
        for (field, column) in record.iter().zip(0..) {
            builder.put(
                row,
                column,
                unguarded(field),
                if ERRORS.contains(&field) { CellKind::Error } else { CellKind::Text },
            )?;
        }
        (row, start) = (row + 1, end);
    }
    let mut sheet = builder.finish("", false, &[])?;
    sheet.delimited = Some((delimiter, widths));
    Ok(sheet)
}

/// Excel's first line `sep=;`, and the text after it.
fn declared_delimiter(text: &str) -> (Option<u8>, &str) {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    match first.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => (Some(*delimiter), rest),
        _ => (None, text),
    }
}

/// The one that gives the most known headings, or else rows of one length.
fn likeliest_delimiter(text: &str) -> u8 {
    let start = &text[..text.floor_char_boundary(256 << 10)];
    let merit = |delimiter: &u8| {
        let records: Vec<_> = reader(start, *delimiter).into_records().take(HEADER_SEARCH_ROWS).flatten().collect();
        let split = || records.iter().filter(|record| record.len() > 1);
        let known = split().map(|record| record.iter().take(200).filter(|field| is_known_heading(field)).count());
        let alike = split().map(|record| split().filter(|other| other.len() == record.len()).count());
        (known.max().filter(|count| *count > 1), alike.max())
    };
    let best = DELIMITERS.into_iter().map(|delimiter| (merit(&delimiter), delimiter)).max_by_key(|(merit, _)| *merit);
    best.map_or(b',', |(_, delimiter)| delimiter)
}

/// People type `a, "b, c"`, but a quote only opens a field directly after the delimiter.
fn close_up_quotes(text: &str, delimiter: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let (mut out, mut quoted, mut just_closed) = (String::with_capacity(text.len()), false, false);
    for c in text.chars() {
        let was_quoted = quoted;
        if c == '"' && (quoted || just_closed) {
            quoted = !quoted;
        } else if c == '"' {
            let before = out.trim_end_matches(' ');
            if before.bytes().next_back().is_none_or(|last| last == delimiter || last == b'\n') {
                out.truncate(before.len());
                quoted = true;
            }
        }
        just_closed = was_quoted && !quoted;
        out.push(c);
    }
    out.into()
}

/// Without the marks that keep a spreadsheet from taking text for a formula or a number.
fn unguarded(field: &str) -> &str {
    let escaped = field
        .strip_prefix('\'')
        .filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@', '\'', '＝', '＋', '－', '＠']));
    escaped.or_else(|| field.strip_prefix("=\"")?.strip_suffix('"').filter(|text| !text.contains('"'))).unwrap_or(field)
}
