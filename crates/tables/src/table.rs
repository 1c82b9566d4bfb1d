//! A sheet with its header found and its columns understood.

use hazmark_record::Text;
use jiff::civil::Date;

use crate::dates::{self, DateOrder};
use crate::grid::{Cell, CellKind, Row, Sheet, column_letters};
use crate::headings::Field;
use crate::message::{Choice, Message, both, excerpt};
use crate::numbers::{self, Decimal};
use crate::{Layout, Options, Report};

#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    pub sheet: &'a Sheet,
    pub layout: &'a Layout,
    pub options: &'a Options,
}

/// A row below the header.
#[derive(Clone)]
pub(crate) struct Line<'a> {
    pub row: Row<'a>,
    layout: &'a Layout,
    /// Blank cells that stand for the one above.
    inherited: Vec<(Field, Cell<'a>)>,
}

const TOTALS: [&str; 6] = ["total", "totals", "sum", "summe", "gesamt", "gesamtsumme"];

/// A total, a comment, or a heading that is merged across the table.
fn is_aside(row: Row) -> bool {
    let Some((_, first)) = row.cells().next() else { return true };
    let is_banner =
        row.cells().skip(1).all(|(_, cell)| cell.merged && cell.text == first.text) && row.cells().count() > 2;
    let is_total = TOTALS.iter().any(|word| first.text.trim_end_matches(':').eq_ignore_ascii_case(word));
    is_banner || is_total || (first.text.starts_with("# ") && row.width() == 1)
}

impl<'a> Table<'a> {
    pub fn column(&self, field: Field) -> Option<usize> {
        self.layout.column(field)
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'a>> + Clone + use<'a> {
        self.below_header().filter(|line| !is_aside(line.row))
    }

    pub fn note_asides(&self, report: &mut Report) {
        self.below_header().filter(|line| is_aside(line.row)).for_each(|line| report.note(line.left_out()));
    }

    /// Without the header where it is repeated on each page.
    fn below_header(&self) -> impl Iterator<Item = Line<'a>> + Clone + use<'a> {
        let (layout, options) = (self.layout, self.options);
        let in_header = move |row: &Row| layout.header_rows.contains(&row.number);
        let header: Vec<_> = self.sheet.rows().skip_while(|row| !in_header(row)).take_while(in_header).collect();
        let texts = |row: Row<'a>| row.cells().map(|(column, cell)| (column, cell.text));
        let is_data = move |row: &Row<'a>| {
            row.number > *layout.header_rows.end()
                && !options.skip_rows.contains(&row.number)
                && !header.iter().any(|header| texts(*header).eq(texts(*row)))
        };
        self.sheet.rows().filter(is_data).map(move |row| Line { row, layout, inherited: Vec::new() })
    }

    /// Reports what is wrong with a line's cells, and says whether it can still be read.
    pub fn vet(&self, line: &Line, report: &mut Report) -> bool {
        let row = line.row;
        if self.layout.field_count.is_some_and(|count| row.width() > count) {
            let text = both!(
                "It has more cells than the header. A cell that holds the delimiter needs quotation marks",
                "Sie hat mehr Zellen als die Kopfzeile. Eine Zelle mit dem Trennzeichen braucht Anführungszeichen"
            );
            report.problem(line.at(row.width() - 1, text).settled_by(Choice::SkipRow));
            return false;
        }
        let mut sound = true;
        for (column, cell) in row.cells() {
            let shown = cell.text;
            match cell.kind {
                CellKind::Uncalculated => {
                    let text = both!(
                        "The formula was saved without its result. Open the file in a spreadsheet program and save it",
                        "Die Formel wurde ohne Ergebnis gespeichert. Öffnen und speichern Sie die Datei in einer Tabellenkalkulation"
                    );
                    if line.field_at(column).is_some() {
                        sound = false;
                        report.problem(line.at(column, text));
                    } else {
                        report.note(line.at(column, text));
                    }
                }
                CellKind::Error => report.note(line.at(
                    column,
                    both!("The formula's result is the error {shown}", "Die Formel ergibt den Fehler {shown}"),
                )),
                CellKind::Text | CellKind::Number => {}
            }
        }
        sound
    }

    /// The lines that describe something. `outline` goes from the widest field, such as the part, to the one that
    /// names the row. People leave those blank where they are the same as above.
    pub fn entries(&self, outline: &[Field], report: &mut Report) -> Vec<Line<'a>> {
        let (mut entries, mut above) = (Vec::new(), vec![Cell::default(); outline.len()]);
        for mut line in self.lines() {
            if !self.vet(&line, report) {
                continue;
            }
            let is_detail = |field: Field| !outline.contains(&field) && field != Field::Reference;
            let has_details = line.row.cells().any(|(column, _)| line.field_at(column).is_some_and(is_detail));
            let is_named = outline.last().is_some_and(|name| !line.text(*name).is_empty());
            let mut same_so_far = true;
            for (field, above) in outline.iter().zip(&mut above) {
                let cell = line.cell(*field);
                if cell.text.is_empty() && same_so_far && !above.text.is_empty() {
                    line.inherited.push((*field, *above));
                } else {
                    same_so_far &= cell.text == above.text;
                    *above = cell;
                }
            }
            if !is_named && !has_details {
                report.note(line.left_out());
            } else if let Some(name) = outline.last().filter(|name| line.text(**name).is_empty()) {
                let text = both!("The row has no name", "Die Zeile hat keine Bezeichnung");
                report.problem(line.about(*name, text).settled_by(Choice::SkipRow));
            } else {
                for (field, _) in &line.inherited {
                    let text = both!(
                        "The cell is blank, and was taken to repeat the one above",
                        "Die Zelle ist leer und gilt als Wiederholung der Zelle darüber"
                    );
                    report.note(line.about(*field, text));
                }
                entries.push(line);
            }
        }
        entries
    }

    /// One order holds for the whole column.
    pub fn date_order(&self, column: Option<usize>, report: &mut Report) -> Option<DateOrder> {
        let Some(column) = column.filter(|_| self.options.dates.is_none()) else {
            return self.options.dates.or(Some(DateOrder::DayFirst));
        };
        let found = dates::date_order(self.lines().map(|line| (line.clone(), line.row.cell(column).text)));
        let ask = |(line, date): (Line, &str)| {
            let date = excerpt(date);
            let text = both!(
                "\"{date}\" does not show which number is the day and which the month",
                "„{date}“ zeigt nicht, welche Zahl der Tag und welche der Monat ist"
            );
            report.problem(line.at(column, text).settled_by(Choice::Dates));
        };
        found.map_err(ask).ok()
    }

    /// One mark holds for all the columns.
    pub fn decimal(&self, columns: &[usize], report: &mut Report) -> Option<Decimal> {
        if self.options.decimal.is_some() {
            return self.options.decimal;
        }
        let cells = self.lines().flat_map(|line| {
            let row = line.row;
            columns.iter().map(move |column| ((row.number, *column), row.cell(*column)))
        });
        let ((row, column), cell) = match numbers::decimal_mark(cells.clone()) {
            Ok(decimal) => return Some(decimal),
            Err(doubtful) => doubtful,
        };
        // Where the comma separates cells and no number has one, the point is the decimal mark.
        let commas_separate = self.sheet.delimited.as_ref().is_some_and(|(delimiter, _)| *delimiter == b',');
        if commas_separate && !cells.into_iter().any(|(_, cell)| cell.text.contains(',')) {
            return Some(Decimal::Point);
        }
        let number = excerpt(cell.text);
        let text = both!(
            "\"{number}\" does not show whether its mark is a decimal mark or groups thousands",
            "„{number}“ zeigt nicht, ob das Zeichen Dezimalstellen oder Tausender abtrennt"
        );
        report.problem(Message { column: Some(column), ..Message::new(text) }.in_row(row).settled_by(Choice::Decimal));
        None
    }
}

impl<'a> Line<'a> {
    pub fn cell(&self, field: Field) -> Cell<'a> {
        let inherited = self.inherited.iter().find(|(known, _)| *known == field).map(|(_, cell)| *cell);
        inherited.or_else(|| Some(self.row.cell(self.layout.column(field)?))).unwrap_or_default()
    }

    pub fn inherits(&self, field: Field) -> bool {
        self.inherited.iter().any(|(known, _)| *known == field)
    }

    pub fn text(&self, field: Field) -> &'a str {
        self.cell(field).text
    }

    /// The filled cells of the columns that are understood, in the order of [`Field`].
    pub fn fields(&self) -> Vec<(Field, Cell<'a>)> {
        let mut fields: Vec<_> = self.layout.columns.iter().filter_map(|column| column.field).collect();
        fields.sort();
        fields.into_iter().map(|field| (field, self.cell(field))).filter(|(_, cell)| !cell.text.is_empty()).collect()
    }

    /// The filled cells of the columns that are not, with their headings.
    pub fn unknown(&self) -> impl Iterator<Item = (String, &'a str)> {
        let cells = self
            .row
            .cells()
            .filter(|(column, cell)| self.field_at(*column).is_none() && cell.kind != CellKind::Uncalculated);
        cells.map(|(column, cell)| (self.heading(column), cell.text))
    }

    pub fn field_at(&self, column: usize) -> Option<Field> {
        self.layout.columns.get(column)?.field
    }

    pub fn heading(&self, column: usize) -> String {
        self.layout.columns.get(column).map_or_else(|| column_letters(column), |column| column.heading.clone())
    }

    pub fn heading_of(&self, field: Field) -> String {
        self.layout.column(field).map(|column| self.heading(column)).unwrap_or_default()
    }

    pub fn at(&self, column: usize, text: Text) -> Message {
        Message { column: Some(column), ..Message::new(text) }.in_row(self.row.number)
    }

    pub fn about(&self, field: Field, text: Text) -> Message {
        Message { column: self.layout.column(field), ..Message::new(text) }.in_row(self.row.number)
    }

    pub fn left_out(&self) -> Message {
        let start = excerpt(self.row.cells().next().map_or("", |(_, cell)| cell.text));
        let text = both!(
            "The row that begins \"{start}\" is no entry, and was left out",
            "Die Zeile, die mit „{start}“ beginnt, ist kein Eintrag und wurde ausgelassen"
        );
        Message::new(text).in_row(self.row.number)
    }
}

/// None for a blank cell.
pub(crate) fn day(text: &str, order: DateOrder) -> Result<Option<Date>, Text> {
    if text.is_empty() {
        Ok(None)
    } else {
        Ok(Some(dates::moment(text, order).ok_or_else(|| not_a_date(text))?.civil.date()))
    }
}

pub(crate) fn not_a_date(text: &str) -> Text {
    let text = excerpt(text);
    both!("\"{text}\" is not a date", "„{text}“ ist kein Datum")
}

pub(crate) fn not_a_number(text: &str) -> Text {
    let text = excerpt(text);
    both!("\"{text}\" is not a number", "„{text}“ ist keine Zahl")
}
