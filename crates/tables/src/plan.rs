//! Chooses the sheet, and works out all that an import would do without doing it.

use hazmark_record::{Difference, Edit, Files, Intake, Project};

use crate::grid::Sheet;
use crate::headings::{Field, List, fold};
use crate::message::{Choice, Message, both, excerpt};
use crate::table::Table;
use crate::take::{Importer, is_exported, readings};
use crate::{Book, Export, Layout, Memory, Options, Part, Report, Topic};

/// The project that a table goes into.
pub struct Target<'a> {
    pub project: &'a Project,
    pub files: &'a Files,
    pub parts: &'a [Part],
    pub memory: &'a Memory,
    /// Called only for a table that has the project's own ids.
    pub exports: &'a dyn Fn() -> Result<Vec<Export>, Message>,
}

/// While the report has a problem, there are no edits.
#[derive(Debug, Default)]
pub struct Plan {
    /// The place of the sheet in the book, and how it was read.
    pub table: Option<(usize, Layout)>,
    /// It is the project's own export, of which all sheets are read.
    pub is_export: bool,
    /// The language that the texts are stored in.
    pub language: String,
    /// How many were read.
    pub rows: usize,
    pub report: Report,
    /// Give these to `Editor::add_files`, and then the edits to `Editor::apply`.
    pub files: Files,
    pub edits: Vec<Edit>,
    /// What the edits do.
    pub changes: Vec<Difference>,
    /// The counts of an import of readings. Its edits and files are the plan's.
    pub intake: Option<Intake>,
}

fn best_layout(sheet: &Sheet, lists: &[List], options: &Options, memory: &Memory) -> Option<Layout> {
    let layouts = lists.iter().rev().filter_map(|list| Layout::find(sheet, *list, options, memory));
    layouts.max_by_key(|layout| (layout.is_usable(), layout.merit))
}

impl Book {
    /// What the table most looks like.
    pub fn likely_topic(&self, memory: &Memory) -> Topic {
        let merit = |topic: &Topic| {
            let layouts =
                self.sheets.iter().filter_map(|sheet| best_layout(sheet, topic.lists(), &Options::default(), memory));
            layouts.filter(Layout::is_usable).map(|layout| layout.merit).max()
        };
        [Topic::Field, Topic::Fmeca, Topic::Hazards].into_iter().max_by_key(merit).unwrap_or(Topic::Hazards)
    }

    /// `source` is the name of the file.
    pub fn plan(&self, source: &str, topic: Topic, options: &Options, target: &Target) -> Plan {
        let mut plan = Plan::default();
        self.notes.iter().for_each(|note| plan.report.note(note.clone()));
        match self.choose_table(topic, options, target.memory) {
            Ok(mut tables) => {
                let (sheet, layout) = tables.remove(0);
                let table = Table { sheet: &self.sheets[sheet], layout: &layout, options };
                plan.is_export = is_exported(table, target.project);
                plan.language = options.language.clone().unwrap_or_else(|| language_of(&layout, target.project));
                check_columns(&layout, options, &mut plan.report);
                for (other, layout) in tables.iter().filter(|(_, layout)| {
                    layout.is_usable()
                        && layout.columns.iter().filter(|column| column.field.is_some()).count() > 1
                        && !plan.is_export
                }) {
                    let (name, row) = (excerpt(&self.sheets[*other].name), layout.header_rows.start());
                    let text = both!(
                        "The sheet \"{name}\" has such a table too, from row {row}. It is not imported",
                        "Das Blatt „{name}“ hat ab Zeile {row} ebenfalls eine solche Tabelle. Es wird nicht importiert"
                    );
                    plan.report.note(Message::new(text).settled_by(Choice::Sheet));
                }
                if plan.report.problems.is_empty() {
                    self.take(source, table, target, &mut plan);
                }
                plan.table = Some((sheet, layout));
            }
            Err(problem) => plan.report.problem(problem),
        }
        if !plan.report.problems.is_empty() {
            (plan.edits, plan.changes, plan.intake) = Default::default();
        }
        plan
    }

    /// At least one, and the best first.
    fn choose_table(&self, topic: Topic, options: &Options, memory: &Memory) -> Result<Vec<(usize, Layout)>, Message> {
        let mut places: Vec<_> = (0..self.sheets.len()).collect();
        if let Some(name) = &options.sheet {
            let by = |same: &dyn Fn(&str) -> bool| self.sheets.iter().position(|sheet| same(&sheet.name));
            let names = self.sheets.iter().map(|sheet| format!("\"{}\"", sheet.name)).collect::<Vec<_>>().join(", ");
            let text = both!(
                "No sheet \"{name}\" has cells. There are {names}",
                "Kein Blatt „{name}“ hat Zellen. Es gibt {names}"
            );
            let found = by(&|known| known == name).or_else(|| by(&|known| fold(known) == fold(name)));
            places = vec![found.ok_or_else(|| Message::new(text).settled_by(Choice::Sheet))?];
        }
        let layout = |at: usize| Some((at, best_layout(&self.sheets[at], topic.lists(), options, memory)?));
        let mut tables: Vec<_> = places.into_iter().filter_map(layout).collect();
        tables.sort_by_key(|(at, layout)| {
            let sheet = &self.sheets[*at];
            let has_rows = sheet.rows().any(|row| row.number > *layout.header_rows.end());
            let is_named = topic.lists()[0].suits_sheet(&sheet.name);
            std::cmp::Reverse((
                layout.is_usable(),
                has_rows,
                !sheet.hidden,
                layout.merit + layout.merit / 2 * usize::from(is_named),
            ))
        });
        if tables.is_empty() {
            return Err(both!(
                "The header is one row or two, and cannot be blank",
                "Die Kopfzeile hat eine oder zwei Zeilen und darf nicht leer sein"
            )
            .into());
        }
        Ok(tables)
    }

    fn take(&self, source: &str, table: Table, target: &Target, plan: &mut Plan) {
        let (project, options) = (target.project, table.options);
        if table.layout.list == List::Readings {
            let Some((mut intake, rows)) = readings::take(table, project, target.files, source, &mut plan.report)
            else {
                return;
            };
            (plan.edits, plan.files) = (std::mem::take(&mut intake.edits), std::mem::take(&mut intake.files));
            (plan.rows, plan.intake) = (rows, Some(intake));
        } else {
            let mut importer = Importer::new(project, target.parts, options, plan.language.clone());
            importer.report = std::mem::take(&mut plan.report);
            if plan.is_export {
                let exports =
                    (target.exports)().map_err(|problem| importer.report.problem(problem)).unwrap_or_default();
                for sheet in
                    self.sheets.iter().filter(|sheet| options.sheet.is_none() || sheet.name == table.sheet.name)
                {
                    importer.report.sheet = (self.sheets.len() > 1).then(|| sheet.name.clone());
                    let lists = [List::Hazards, List::Measures, List::FailureModes];
                    let layout = if sheet.name == table.sheet.name {
                        Some(table.layout.clone())
                    } else {
                        best_layout(sheet, &lists, &Options::default(), target.memory)
                    };
                    match layout.as_ref().map(|layout| Table { sheet, layout, options }) {
                        Some(table) if table.column(Field::Id).is_some() => importer.take_back(table, &exports),
                        _ => importer.report.note(
                            both!(
                                "The sheet has none of the project's ids, and is not imported",
                                "Das Blatt hat keine IDs des Projekts und wird nicht importiert"
                            )
                            .into(),
                        ),
                    }
                }
                importer.report.sheet = None;
            } else {
                importer.take(table);
            }
            plan.rows = importer.rows;
            (plan.edits, plan.report) = importer.finish();
        }
        if plan.rows == 0 && plan.report.problems.is_empty() {
            let text =
                both!("The table has no rows below its header", "Die Tabelle hat keine Zeilen unter der Kopfzeile");
            plan.report.problem(Message::new(text).in_row(*table.layout.header_rows.end()));
        }
        if plan.report.problems.is_empty() {
            plan.rehearse(target);
        }
        if plan.is_export && !options.update && plan.spare_later_changes(project) {
            plan.rehearse(target);
        }
    }
}

/// German for a table with German headings, if the project is kept in German too. Else the project's first language.
fn language_of(layout: &Layout, project: &Project) -> String {
    const GERMAN: [&str; 8] = ["gefaehrd", "gefahr", "massnahm", "fehler", "ausfall", "ursache", "bauteil", "folge"];
    let product = &project.current().product;
    let is_german = layout.columns.iter().any(|column| GERMAN.iter().any(|word| fold(&column.heading).contains(word)));
    let wanted = if is_german { "de" } else { "en" };
    let known = product.languages.iter().find(|code| code.split('-').next() == Some(wanted));
    known.map_or(product.first_language(), String::as_str).into()
}

fn check_columns(layout: &Layout, options: &Options, report: &mut Report) {
    let mut complain =
        |text| report.problem(Message::new(text).in_row(*layout.header_rows.start()).settled_by(Choice::Columns));
    let meaning = |field: Field| layout.list.meanings().iter().find(|meaning| meaning.field == field);
    for (name, field) in &options.columns {
        if layout.column_named(name).is_none() {
            complain(both!("The header has no column \"{name}\"", "Die Kopfzeile hat keine Spalte „{name}“"));
        } else if let Some(key) = field.filter(|field| meaning(*field).is_none()).map(Field::key) {
            complain(both!("This kind of table has no field \"{key}\"", "Diese Art von Tabelle hat kein Feld „{key}“"));
        }
    }
    if let Some(meaning) = meaning(layout.list.essential()).filter(|_| !layout.is_usable()) {
        let (english, german) = (meaning.name.show("en"), meaning.name.show("de"));
        complain(both!("No column was recognised as \"{english}\"", "Keine Spalte wurde als „{german}“ erkannt"));
    }
    if let Some(code) = options.language.as_ref().filter(|code| !hazmark_record::is_language_code(code)) {
        report.problem(
            both!("\"{code}\" is not a language code such as en", "„{code}“ ist kein Sprachcode wie de").into(),
        );
    }
}
