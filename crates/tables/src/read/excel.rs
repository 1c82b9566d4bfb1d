//! XLSX and XLS, through calamine.

use std::collections::BTreeSet;
use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};

use super::damaged;
use crate::grid::{Builder, CellKind, MOST_CELLS, Merge, Sheet, number_text};
use crate::message::Message;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn xlsx(bytes: &[u8]) -> Result<Vec<Sheet>, Message> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut builder, mut sheets) = (Builder::default(), Vec::new());
    for (name, hidden) in worksheets(book.sheets_metadata()) {
        let percentages = percentages(&mut book, &name)?;
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let (row, column) = cell.pos;
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => builder.put(row, column, "=", CellKind::Uncalculated),
                DataRef::SharedString(text) => builder.put(row, column, text, CellKind::Text),
                DataRef::Float(value) if percentages.contains(&cell.pos) => {
                    builder.put(row, column, &format!("{}%", number_text(value * 100.0)), CellKind::Number)
                }
                value => put(&mut builder, cell.pos, &value.into()),
            }?;
        }
        drop(cells);
        let merges = book.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        sheets.push(builder.finish(&name, hidden, &ranges(&merges))?);
    }
    Ok(sheets)
}

/// The cells that hold 0.45 and show 45 %.
fn percentages(book: &mut Workbook, sheet: &str) -> Result<BTreeSet<(u32, u32)>, Message> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let scales = |code: &str| code.split('"').step_by(2).any(|bare| bare.replace("\\%", "").contains('%'));
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let is_percent: Vec<_> = formats.map(|format| format.is_some_and(|format| scales(&format.format_code))).collect();
    let mut found = BTreeSet::new();
    if is_percent.contains(&true) {
        while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)?
            && found.len() < MOST_CELLS
        {
            found.extend((is_percent.get(style) == Some(&true)).then_some((row, column)));
        }
    }
    Ok(found)
}

pub fn xls(bytes: &[u8]) -> Result<Vec<Sheet>, Message> {
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let mut book = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
    let (mut builder, mut sheets) = (Builder::default(), Vec::new());
    for (name, hidden) in worksheets(book.sheets_metadata()) {
        let range = book.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            put(&mut builder, (top + row as u32, left + column as u32), value)?;
        }
        let merges = book.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        sheets.push(builder.finish(&name, hidden, &ranges(&merges))?);
    }
    Ok(sheets)
}

/// Their names, and whether they are hidden.
fn worksheets(all: &[calamine::Sheet]) -> Vec<(String, bool)> {
    let with_cells = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    with_cells.map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect()
}

fn ranges(merges: &[Dimensions]) -> Vec<Merge> {
    merges.iter().map(|merge| (merge.start.0..=merge.end.0, merge.start.1..=merge.end.1)).collect()
}

fn put(builder: &mut Builder, (row, column): (u32, u32), value: &Data) -> Result<(), Message> {
    let (text, kind) = match value {
        Data::Empty => return Ok(()),
        Data::Int(value) => (value.to_string(), CellKind::Number),
        Data::Float(value) => (number_text(*value), CellKind::Number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => (text.clone(), CellKind::Text),
        Data::Bool(value) => (value.to_string().to_uppercase(), CellKind::Text),
        Data::Error(error) => (error.to_string(), CellKind::Error),
        // Past the year 9999, a date is a number with the wrong format.
        Data::DateTime(moment) if !(0.0..2_958_466.0).contains(&moment.as_f64()) => {
            (number_text(moment.as_f64()), CellKind::Number)
        }
        Data::DateTime(moment) if moment.is_duration() || moment.as_f64() < 1.0 => {
            let seconds = (moment.as_f64() * 86_400.0).round() as u64;
            (format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60), CellKind::Text)
        }
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let time = match (hour, minute, second, milli) {
                (0, 0, 0, 0) => String::new(),
                (.., 0) => format!(" {hour:02}:{minute:02}:{second:02}"),
                _ => format!(" {hour:02}:{minute:02}:{second:02}.{milli:03}"),
            };
            (format!("{year:04}-{month:02}-{day:02}{time}"), CellKind::Text)
        }
    };
    builder.put(row, column, &text, kind)
}
