use hazmark_figure::{File, Publication, say};
use hazmark_step::Progress;
use jiff::civil::Date;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::{Column, Sheet, Value, needs_apostrophe, sheets};
use crate::{Error, wording};

/// The imprint and the open decisions stand above it.
const HEADER_ROW: u32 = 2;
const MOST_CELL_UNITS: usize = 32_767;
const LINE_PT: f64 = 15.0;
const MOST_ROW_PT: f64 = 409.0;
/// Excel's codes.
const A3: u8 = 8;
const A4: u8 = 9;
/// As many characters as can still be read when they are fitted to the width of a page.
const A4_CHARACTERS: usize = 220;
const A3_CHARACTERS: usize = 330;

/// One workbook with a sheet for each table.
pub fn xlsx(publication: &Publication, today: Date, progress: &Progress) -> Result<Vec<File>, Error> {
    let mut workbook = Workbook::new();
    let mut properties = DocProperties::new().set_title(wording::one_line(&publication.imprint(), 200));
    if let Some(day) = excel_day(today) {
        properties = properties.set_creation_datetime(&day);
    }
    workbook.set_properties(&properties);
    for sheet in sheets(publication) {
        Error::if_cancelled(progress)?;
        check_lengths(&sheet)?;
        let page = workbook.add_worksheet();
        fill(publication, &sheet, page)
            .and_then(|()| set_up_print(publication, &sheet, page))
            .map_err(Error::encoding)?;
    }
    let bytes = workbook.save_to_buffer().map_err(Error::encoding)?;
    Ok(vec![File { name: publication.file_name("risk-table", "xlsx"), bytes }])
}

/// None before 1900, where Excel's calendar begins.
fn excel_day(day: Date) -> Option<ExcelDateTime> {
    ExcelDateTime::from_ymd(day.year().try_into().ok()?, day.month().unsigned_abs(), day.day().unsigned_abs()).ok()
}

fn check_lengths(sheet: &Sheet) -> Result<(), Error> {
    for column in &sheet.columns {
        if let Some(row) = column.values.iter().position(|one| one.text().encode_utf16().count() > MOST_CELL_UNITS) {
            return Err(Error::CellTooLong { row: sheet.columns[0].values[row].text(), column: column.title.clone() });
        }
    }
    Ok(())
}

fn fill(publication: &Publication, sheet: &Sheet, page: &mut Worksheet) -> Result<(), XlsxError> {
    let body = Format::new().set_text_wrap().set_align(FormatAlign::Top);
    let body = body.set_border(FormatBorder::Thin).set_border_color(0xC9_CDD3);
    let header = body.clone().set_bold().set_font_color(0xFF_FFFF).set_background_color(0x2B_3A4E);
    page.set_name(&sheet.name)?;
    let heading = Format::new().set_bold().set_quote_prefix();
    page.write_string_with_format(0, 0, publication.imprint(), &heading.clone().set_font_size(13))?;
    if let Some(open) = publication.open_decisions() {
        page.write_string_with_format(1, 0, wording::one_line(&open, 30_000), &heading.set_font_color(0xB3_261E))?;
    }
    for (column, x) in sheet.columns.iter().zip(0..) {
        page.set_column_width(x, column.width_characters)?;
        page.write_string_with_format(HEADER_ROW, x, &column.title, &header)?;
        for (value, y) in column.values.iter().zip(HEADER_ROW + 1..) {
            let mut format = body.clone();
            match value {
                Value::Day(day) if let Some(day) = excel_day(*day) => {
                    page.write_datetime_with_format(y, x, &day, &format.set_num_format("yyyy-mm-dd"))?;
                    continue;
                }
                Value::Number(number) => {
                    page.write_number_with_format(y, x, *number, &format)?;
                    continue;
                }
                Value::Risk(_, level) => format = format.set_bold().set_background_color(wording::risk_colour(*level)),
                _ => {}
            }
            // A string cell is never run, but without the prefix it would be as soon as someone edits it.
            if needs_apostrophe(&value.text()) {
                format = format.set_quote_prefix();
            }
            page.write_string_with_format(y, x, value.text(), &format)?;
        }
    }
    for (row, y) in (0..sheet.row_count()).zip(HEADER_ROW + 1..) {
        page.set_row_height(y, height_pt(sheet, |column| column.values[row].text()))?;
    }
    page.set_row_height(HEADER_ROW, height_pt(sheet, |column| column.title.clone()))?;
    page.autofilter(HEADER_ROW, 0, HEADER_ROW + sheet.row_count() as u32, sheet.columns.len() as u16 - 1)?;
    page.set_freeze_panes(HEADER_ROW + 1, 1)?;
    Ok(())
}

/// LibreOffice does not fit rows to their text when it opens a workbook.
fn height_pt(sheet: &Sheet, text: impl Fn(&Column) -> String) -> f64 {
    let lines = |column: &Column| {
        let room = usize::from(column.width_characters) - 1;
        text(column).lines().map(|line| wrapped_lines(line, room)).sum::<usize>()
    };
    (sheet.columns.iter().map(lines).max().unwrap_or(1) as f64 * LINE_PT + 4.0).min(MOST_ROW_PT)
}

fn wrapped_lines(line: &str, room: usize) -> usize {
    let (mut lines, mut taken) = (1, 0);
    for word in line.split(' ') {
        // Chinese and the like are twice as wide.
        let width = word.chars().map(|c| if c >= '\u{2e80}' { 2 } else { 1 }).sum::<usize>();
        if taken > 0 && taken + width > room {
            (lines, taken) = (lines + 1, 0);
        }
        let breaks = width.saturating_sub(1) / room;
        (lines, taken) = (lines + breaks, taken + width - breaks * room + 1);
    }
    lines
}

fn set_up_print(publication: &Publication, sheet: &Sheet, page: &mut Worksheet) -> Result<(), XlsxError> {
    let without_id = &sheet.columns[..sheet.columns.len() - 1];
    let width: usize = without_id.iter().map(|column| usize::from(column.width_characters)).sum();
    page.set_print_area(HEADER_ROW, 0, HEADER_ROW + sheet.row_count() as u32, without_id.len() as u16 - 1)?;
    page.set_landscape().set_paper_size(if width <= A4_CHARACTERS { A4 } else { A3 });
    page.set_print_fit_to_pages(width.div_ceil(A3_CHARACTERS) as u16, 0).set_page_order(false);
    page.set_margins(0.4, 0.4, 0.65, 0.65, 0.3, 0.3);
    page.set_repeat_rows(HEADER_ROW, HEADER_ROW)?.set_repeat_columns(0, 0)?;
    // A footer holds 255 characters, and reads a single & as the start of a code.
    let margin = |text: &str| wording::one_line(text, 100).replace('&', "&&");
    if let Some(open) = publication.open_decisions() {
        page.set_header(format!("&L{}", margin(&open)));
    }
    let imprint = margin(&publication.imprint());
    page.set_footer(format!("&L{imprint}&R{}", say!(publication, "Page {page} of {pages}", page = "&P", pages = "&N")));
    Ok(())
}
