//! The project's own export, coming back edited. Each cell is compared with what the export would hold now, so only
//! what a person changed is taken, and what a cell cannot express is never lost.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{FailureMode, Hazard, Id, Kind, Measure, Project, Situation};

use super::hazards::{OF_THE_HAZARD, Risk};
use super::{Entry, Importer};
use crate::grid::Row;
use crate::headings::{Field, List, fold};
use crate::message::{Choice, Message, both};
use crate::table::{Line, Table};
use crate::{Book, Layout, Memory, Options};

/// The project's tables as they would be exported now, in one language and for one audience.
pub struct Export {
    pub language: String,
    pub books: Vec<Book>,
}

fn id_in(line: &Line) -> Option<Id> {
    Some(line.text(Field::Id)).filter(|text| !text.is_empty()).map(Id::named)
}

pub(crate) fn is_exported(table: Table, project: &Project) -> bool {
    table.column(Field::Id).is_some()
        && table.lines().any(|line| id_in(&line).is_some_and(|id| project.current().item(id).is_some()))
}

/// One table of an [`Export`].
struct Original<'a> {
    language: &'a str,
    /// For each column of the edited table, the one with its heading.
    columns: Vec<Option<usize>>,
    width: usize,
    rows: BTreeMap<Id, Row<'a>>,
}

impl<'a> Original<'a> {
    /// The one that is most like the table, which tells its language and audience.
    fn of(table: Table, exports: &'a [Export]) -> Option<Self> {
        let sheets = exports
            .iter()
            .flat_map(|export| export.books.iter().flat_map(|book| &book.sheets).map(move |sheet| (export, sheet)));
        let originals = sheets.filter_map(|(export, sheet)| {
            let layout = Layout::find(sheet, table.layout.list, &Options::default(), &Memory::default())?;
            let id = layout.column(Field::Id)?;
            let twin = |heading: &str| layout.columns.iter().position(|column| fold(&column.heading) == fold(heading));
            let columns = table.layout.columns.iter().map(|column| twin(&column.heading)).collect();
            let rows = sheet.rows().map(|row| (Id::named(row.cell(id).text), row)).collect();
            Some(Self { language: &export.language, columns, width: layout.columns.len(), rows })
        });
        let originals: Vec<_> = originals.collect();
        originals.into_iter().rev().max_by_key(|original| {
            let alike = |line: Line| {
                let row = original.rows.get(&id_in(&line)?)?;
                Some(line.row.cells().filter(|(column, cell)| original.text(row, *column) == Some(cell.text)).count())
            };
            let headings = original.columns.iter().flatten().count();
            (table.lines().filter_map(alike).sum::<usize>(), headings, std::cmp::Reverse(original.width))
        })
    }

    fn text(&self, row: &Row<'a>, column: usize) -> Option<&'a str> {
        Some(row.cell((*self.columns.get(column)?)?).text)
    }
}

/// A cell that differs from the export, with what it held there if the export has its column.
type Change<'a> = (usize, Option<&'a str>);

impl Importer<'_> {
    pub fn take_back(&mut self, table: Table, exports: &[Export]) {
        let Some(original) = Original::of(table, exports) else { return };
        self.language = self.options.language.clone().unwrap_or_else(|| original.language.into());
        self.is_export = true;
        self.settle_conventions(table);
        let (mut seen, mut claims) = (BTreeSet::new(), BTreeMap::new());
        for line in table.lines() {
            if !table.vet(&line, &mut self.report) {
                continue;
            }
            let Some(id) = id_in(&line) else {
                self.add_to_export(table.layout.list, &line);
                continue;
            };
            if !seen.insert(id) {
                let text = both!(
                    "An earlier row has the same id. Clear it in a row that is meant as a new one",
                    "Eine frühere Zeile hat dieselbe ID. Leeren Sie sie in einer Zeile, die neu sein soll"
                );
                self.report.problem(line.about(Field::Id, text).settled_by(Choice::SkipRow));
                continue;
            }
            let Some(row) = original.rows.get(&id) else {
                let text = both!(
                    "The project's table has no such row any more, so it was left out",
                    "Die Tabelle des Projekts hat diese Zeile nicht mehr, daher wurde sie ausgelassen"
                );
                self.report.note(line.about(Field::Id, text));
                continue;
            };
            // Sorting only some of the columns parts the rows from their ids.
            let label = table.column(Field::Reference).filter(|column| {
                original
                    .text(row, *column)
                    .is_some_and(|label| !label.is_empty() && label != line.row.cell(*column).text)
            });
            if let Some(column) = label {
                let text = both!(
                    "The number does not go with the row's id. Sort all the columns together, and leave numbers as they are",
                    "Die Nummer passt nicht zur ID der Zeile. Sortieren Sie alle Spalten gemeinsam, und ändern Sie keine Nummern"
                );
                self.report.problem(line.at(column, text).settled_by(Choice::SkipRow));
                continue;
            }
            self.rows += 1;
            let cells = (0..line.row.width().max(table.layout.columns.len()))
                .map(|column| (column, original.text(row, column)));
            let mut changes: Vec<Change> =
                cells.filter(|(column, was)| was.unwrap_or_default() != line.row.cell(*column).text).collect();
            changes.sort_by_key(|(column, _)| line.field_at(*column));
            self.change_item(id, &line, &changes, &mut claims);
        }
        let missing =
            original.rows.keys().filter(|id| !seen.contains(id) && self.revision().item(**id).is_some()).count();
        if missing > 0 {
            self.report.note(
                both!(
                    "Rows of the project that the table lacks: {missing}. An import removes nothing",
                    "Zeilen des Projekts, die in der Tabelle fehlen: {missing}. Ein Import entfernt nichts"
                )
                .into(),
            );
        }
    }

    /// A new row of the risk table is a further situation if it has the number of a hazard.
    fn add_to_export(&mut self, list: List, line: &Line) {
        let known = self.named(line.text(Field::HazardNumber), &[Kind::Hazard]);
        if let Some(hazard) = known.first().and_then(|(_, id)| self.get::<Hazard>(*id)) {
            let id = self.id_of_row(
                Kind::Situation,
                line,
                &[Field::HazardNumber, Field::Zone, Field::Phase, Field::Task, Field::Event],
            );
            let situation = self.get(id).unwrap_or(Situation { id, hazard: hazard.id, ..Situation::default() });
            let mut risk = Risk { hazard: hazard.clone(), situation, is_ours: true };
            self.fill(&mut risk, line);
            if risk.hazard.name.get(&self.language) != hazard.name.get(&self.language) {
                let text = both!(
                    "The hazard with this number has another name. Clear the number for a new hazard",
                    "Die Gefährdung mit dieser Nummer heißt anders. Leeren Sie die Nummer für eine neue Gefährdung"
                );
                self.report.problem(line.about(Field::HazardNumber, text).settled_by(Choice::SkipRow));
            }
            self.rows += 1;
            self.offer(risk.situation, line);
        } else if line.text(list.essential()).is_empty() {
            self.report.note(line.left_out());
        } else {
            self.add(list, line);
        }
    }

    /// `claims` has what earlier rows gave for the fields of each hazard.
    fn change_item(&mut self, id: Id, line: &Line, changes: &[Change], claims: &mut BTreeMap<(Id, Field), String>) {
        if changes.is_empty() {
        } else if let Some(mut measure) = self.get::<Measure>(id) {
            self.change(&mut measure, line, changes);
            self.put(measure);
        } else if let Some(mut mode) = self.get::<FailureMode>(id) {
            self.change(&mut mode, line, changes);
            self.put(mode);
        } else {
            // A hazard that has no situation has a row under its own id.
            let blank =
                Situation { id: self.id_of(Kind::Situation, &[&id.to_string()]), hazard: id, ..Situation::default() };
            let situation = self.get(id).unwrap_or_else(|| blank.clone());
            let Some(hazard) = self.get::<Hazard>(situation.hazard) else { return };
            for field in changes
                .iter()
                .filter_map(|(column, _)| line.field_at(*column))
                .filter(|field| OF_THE_HAZARD.contains(field))
            {
                if *claims.entry((hazard.id, field)).or_insert_with(|| line.text(field).into()) != line.text(field) {
                    let text = both!(
                        "An earlier row changes this for the same hazard, and differently",
                        "Eine frühere Zeile ändert dies für dieselbe Gefährdung anders"
                    );
                    self.report.problem(line.about(field, text));
                }
            }
            let mut risk = Risk { hazard, situation, is_ours: true };
            self.change(&mut risk, line, changes);
            self.put(risk.hazard);
            let has_measure = changes.iter().any(|(column, _)| line.field_at(*column) == Some(Field::Measures));
            if risk.situation != blank || has_measure {
                self.put(risk.situation);
            }
        }
    }

    fn change(&mut self, entry: &mut impl Entry, line: &Line, changes: &[Change]) {
        for (column, was) in changes.iter().copied() {
            let (cell, heading, field) = (line.row.cell(column), line.heading(column), line.field_at(column));
            if matches!(field, Some(Field::Measures | Field::Zone)) {
                let is_gone = |old: &str| !cell.text.lines().any(|new| new.trim() == old.trim());
                let is_renamed =
                    |old: &str| cell.text.lines().any(|new| new.split(' ').next() == old.split(' ').next());
                if was
                    .unwrap_or_default()
                    .lines()
                    .any(|old| is_gone(old) && (field == Some(Field::Measures) || is_renamed(old)))
                {
                    let text = both!(
                        "Here measures can only be added, and zones only chosen. A line that was changed, or a measure that was taken out, stays as it is",
                        "Hier lassen sich Maßnahmen nur ergänzen und Bereiche nur wählen. Eine geänderte Zeile oder gestrichene Maßnahme bleibt unverändert"
                    );
                    self.report.note(line.at(column, text));
                }
            }
            match field {
                Some(Field::Id) => {}
                Some(Field::Hazard | Field::Measure | Field::FailureMode) if cell.text.is_empty() => {
                    self.report.problem(line.at(column, both!("The row has no name", "Die Zeile hat keine Bezeichnung")));
                }
                Some(field) if !matches!(field, Field::HazardNumber | Field::Priority) => {
                    if let Err(unfit) = entry.set(field, cell, line, self) {
                        self.report.problem(Message { choice: unfit.choice, ..line.at(column, unfit.text) });
                    }
                }
                None if was.is_none() || self.revision().failure_modes.iter().any(|mode| mode.columns.contains_key(&heading)) => {
                    entry.columns().insert(heading, cell.text.into());
                    entry.columns().retain(|_, text| !text.is_empty());
                }
                _ => self.report.note(line.at(column, both!(
                    "The cell differs from the project, but this column is only shown, and cannot be changed from a table",
                    "Die Zelle weicht vom Projekt ab, aber diese Spalte wird nur angezeigt und lässt sich nicht per Tabelle ändern"
                ))),
            }
        }
    }
}
