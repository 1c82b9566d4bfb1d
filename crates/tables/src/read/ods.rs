//! The cells of an OpenDocument spreadsheet. calamine reads this format too, but drops its merged ranges and lays
//! out every repeated cell in memory.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::damaged;
use crate::grid::{Builder, CellKind, MOST_COLUMNS, Merge, Sheet, number_text};
use crate::message::Message;

/// As in Excel.
const MOST_CELL_BYTES: usize = 4 * 32_767;

struct OpenCell {
    columns: std::ops::Range<u32>,
    /// From its attributes. Without one, the paragraphs are the value.
    value: Option<(String, CellKind)>,
    is_error: bool,
    lacks_result: bool,
    paragraphs: Option<String>,
    in_paragraph: bool,
}

#[derive(Default)]
struct Parser {
    builder: Builder,
    sheets: Vec<Sheet>,
    name: String,
    hidden: bool,
    /// The style that is being read, and those that hide a table.
    style: String,
    hiding_styles: Vec<String>,
    merges: Vec<Merge>,
    rows: std::ops::Range<u32>,
    column: u32,
    cell: Option<OpenCell>,
}

pub fn read(content: impl BufRead) -> Result<Vec<Sheet>, Message> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut parser, mut buffer) = (Parser::default(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            // Comments and drawings have paragraphs too.
            Event::Start(tag)
                if tag.name().as_ref() == b"office:annotation" || tag.name().as_ref().starts_with(b"draw:") =>
            {
                reader.read_to_end_into(tag.name(), &mut Vec::new()).map_err(damaged)?;
            }
            Event::Start(tag) => parser.start(&tag),
            Event::End(tag) if tag.name().as_ref() == b"office:document-content" => return Ok(parser.sheets),
            Event::End(tag) => parser.end(tag.name().as_ref())?,
            Event::Text(text) => parser.write(&text.xml10_content().map_err(damaged)?),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.decode().map_err(damaged)?);
                parser.write(&quick_xml::escape::unescape(&reference).map_err(damaged)?);
            }
            Event::Eof => return Err(damaged("it ends too early")),
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}

fn typed_value(tag: &BytesStart, kind: &str) -> Option<(String, CellKind)> {
    let number = || attribute(tag, "office:value")?.parse::<f64>().ok();
    Some(match kind {
        "float" | "currency" => (number_text(number()?), CellKind::Number),
        "percentage" => (format!("{}%", number_text(number()? * 100.0)), CellKind::Number),
        "date" => (attribute(tag, "office:date-value")?.replace("T00:00:00", "").replace('T', " "), CellKind::Text),
        "time" => {
            let duration = attribute(tag, "office:time-value")?;
            (duration.strip_prefix("PT")?.trim_end_matches('S').replace(['H', 'M'], ":"), CellKind::Text)
        }
        "boolean" => (attribute(tag, "office:boolean-value")?.to_uppercase(), CellKind::Text),
        _ => return None,
    })
}

impl Parser {
    fn start(&mut self, tag: &BytesStart) {
        match tag.name().as_ref() {
            b"style:style" => self.style = attribute(tag, "style:name").unwrap_or_default(),
            b"style:table-properties" if attribute(tag, "table:display").as_deref() == Some("false") => {
                self.hiding_styles.push(self.style.clone());
            }
            b"table:table" => {
                self.name = attribute(tag, "table:name").unwrap_or_default();
                self.hidden = attribute(tag, "table:style-name").is_some_and(|name| self.hiding_styles.contains(&name));
                self.rows = 0..0;
            }
            b"table:table-row" => {
                self.rows = self.rows.end..self.rows.end.saturating_add(count(tag, "table:number-rows-repeated"));
                self.column = 0;
            }
            b"table:table-cell" | b"table:covered-table-cell" => self.start_cell(tag),
            b"text:p" => {
                if let Some(cell) = &mut self.cell {
                    cell.paragraphs.iter_mut().for_each(|text| text.push('\n'));
                    cell.paragraphs.get_or_insert_default();
                    cell.in_paragraph = true;
                }
            }
            b"text:s" => self.write(&" ".repeat(count(tag, "text:c").min(1000) as usize)),
            b"text:tab" => self.write("\t"),
            b"text:line-break" => self.write("\n"),
            _ => {}
        }
    }

    fn start_cell(&mut self, tag: &BytesStart) {
        let (row, column) = (self.rows.start, self.column);
        self.column = column.saturating_add(count(tag, "table:number-columns-repeated"));
        let (down, across) = (count(tag, "table:number-rows-spanned"), count(tag, "table:number-columns-spanned"));
        if (down > 1 || across > 1) && column < MOST_COLUMNS {
            self.merges.push((row..=row.saturating_add(down - 1), column..=column.saturating_add(across - 1)));
        }
        let kind = attribute(tag, "office:value-type");
        self.cell = Some(OpenCell {
            columns: column..self.column,
            value: kind.as_ref().and_then(|kind| typed_value(tag, kind)),
            is_error: attribute(tag, "calcext:value-type").as_deref() == Some("error"),
            lacks_result: kind.is_none() && attribute(tag, "table:formula").is_some(),
            paragraphs: None,
            in_paragraph: false,
        });
    }

    fn write(&mut self, more: &str) {
        if let Some(OpenCell { paragraphs: Some(text), in_paragraph: true, .. }) = &mut self.cell
            && text.len() <= MOST_CELL_BYTES
        {
            text.push_str(more);
        }
    }

    fn end(&mut self, name: &[u8]) -> Result<(), Message> {
        match name {
            b"text:p" => self.cell.iter_mut().for_each(|cell| cell.in_paragraph = false),
            b"table:table-cell" | b"table:covered-table-cell" => {
                let Some(cell) = self.cell.take() else { return Ok(()) };
                let (text, kind) = match (cell.value, cell.paragraphs) {
                    (_, Some(shown)) if shown.len() > MOST_CELL_BYTES => return Err(damaged("a cell is too long")),
                    (_, Some(shown)) if cell.is_error => (shown, CellKind::Error),
                    (Some(value), _) => value,
                    (None, None) if cell.lacks_result => ("=".into(), CellKind::Uncalculated),
                    (None, shown) => (shown.unwrap_or_default(), CellKind::Text),
                };
                // Blank cells are repeated to the very end of the sheet.
                let text = crate::grid::tidy(&text);
                for row in self.rows.clone().take_while(|_| !text.is_empty() && !cell.columns.is_empty()) {
                    cell.columns.clone().try_for_each(|column| self.builder.put(row, column, &text, kind))?;
                }
            }
            b"table:table" => {
                self.sheets.push(self.builder.finish(&self.name, self.hidden, &std::mem::take(&mut self.merges))?);
            }
            _ => {}
        }
        Ok(())
    }
}
