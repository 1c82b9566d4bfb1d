//! The wizard's first step: what the file is, where its table is, and what each column means.

use egui::{Label, RichText, Ui};
use hazmark_panels::tr;
use hazmark_panels::translate::language;
use hazmark_record::PsiRevision;
use hazmark_tasks::import::tables::{Choice, Layout, List, Options, Sheet, Topic, column_letters};
use hazmark_tasks::import::{Answers, Contents, Preview};

use super::choices::{self, pick};
use super::outcome::message_line;

const SAMPLE_ROWS: usize = 12;
const COLUMN_WIDTH: f32 = 160.0;
/// A logger can write thousands of columns, and each has a list to choose from.
const MOST_COLUMNS: usize = 256;

pub fn show(ui: &mut Ui, preview: &Preview, revision: &PsiRevision, answers: &mut Answers) {
    let table = preview.book.as_ref().zip(preview.plan.table.as_ref());
    ui.horizontal_wrapped(|ui| {
        ui.label(tr!("The file holds"));
        let kinds = [
            (Contents::Table(Topic::Hazards), tr!("Hazards or measures")),
            (Contents::Table(Topic::Fmeca), tr!("Failure modes")),
            (Contents::Table(Topic::Field), tr!("Readings")),
            (Contents::Plcs, "PLCS"),
        ];
        for (contents, name) in kinds {
            if ui.radio(answers.contents.unwrap_or(preview.contents) == contents, name).clicked() {
                (answers.contents, answers.options.columns) = (Some(contents), Vec::new());
            }
        }
    });
    ui.horizontal_wrapped(|ui| {
        if let Some(book) = preview.book.as_ref().filter(|book| book.sheets.len() > 1 && !preview.plan.is_export) {
            let shown = table.map(|(_, (sheet, _))| book.sheets[*sheet].name.clone());
            let names: Vec<_> = book.sheets.iter().map(|sheet| (sheet.name.clone(), sheet.name.clone())).collect();
            if let Some(name) = pick(ui, tr!("Sheet"), shown, &names) {
                let options = &mut answers.options;
                *options = Options { sheet: Some(name), language: options.language.take(), ..Options::default() };
            }
        }
        if let Some((book, (sheet, layout))) = table {
            header_controls(ui, &book.sheets[*sheet], layout, &mut answers.options);
        }
        if preview.book.as_ref().is_some_and(|book| book.sheets[0].name.is_empty()) {
            [Choice::Delimiter, Choice::Encoding]
                .iter()
                .for_each(|choice| choices::control(ui, choice, None, revision, answers));
        }
        let languages: Vec<_> =
            revision.product.languages.iter().map(|code| (code.clone(), code.to_uppercase())).collect();
        if languages.len() > 1 && table.is_some_and(|(_, (_, layout))| layout.list != List::Readings) {
            let chosen = pick(ui, tr!("Language"), Some(preview.plan.language.clone()), &languages);
            answers.options.language = chosen.or(answers.options.language.take());
        }
    });
    ui.add_space(6.0);
    let is_basic = |choice: &Option<Choice>| table.is_none() || *choice == Some(Choice::Columns);
    for problem in preview.plan.report.problems.listed().iter().filter(|problem| is_basic(&problem.choice)).take(3) {
        message_line(ui, problem, true);
    }
    if preview.plan.is_export {
        ui.label(tr!(
            "This is the project's own export. All its sheets are compared by id, and only edited cells are taken."
        ));
    } else if table.is_some_and(|(_, (_, layout))| layout.remembered) {
        ui.label(tr!("The columns are mapped as you chose for these headings before."));
    } else if preview.contents == Contents::Plcs && preview.plan.report.problems.is_empty() {
        ui.label(tr!("A PLCS file has no columns to map. Go on to the preview."));
    }
    if let Some((book, (sheet, layout))) = table {
        egui::ScrollArea::both()
            .auto_shrink(false)
            .show(ui, |ui| grid(ui, &book.sheets[*sheet], layout, &mut answers.options));
    }
}

fn header_controls(ui: &mut Ui, sheet: &Sheet, layout: &Layout, options: &mut Options) {
    let start = |row: hazmark_tasks::import::tables::Row| {
        let cells: Vec<_> = row.cells().take(3).map(|(_, cell)| first_line(cell.text, 18)).collect();
        (row.number, format!("{}: {}", row.number, cells.join(", ")))
    };
    let rows: Vec<_> = sheet.rows().take(100).map(start).collect();
    let (first, was_double) = (*layout.header_rows.start(), layout.header_rows.start() != layout.header_rows.end());
    let chosen = pick(ui, tr!("Header row"), Some(first), &rows);
    let mut is_double = was_double;
    if ui.checkbox(&mut is_double, tr!("Two rows")).changed() || chosen.is_some() {
        let first = chosen.unwrap_or(first);
        let is_double = is_double && rows.iter().any(|(number, _)| *number == first + 1);
        options.header_rows = Some(first..=if is_double { first + 1 } else { first });
        (options.sheet, options.columns) = (Some(sheet.name.clone()), Vec::new());
    }
}

fn first_line(text: &str, most_characters: usize) -> String {
    let start: String = text.chars().take_while(|c| *c != '\n').take(most_characters).collect();
    if start.len() < text.len() { start + "…" } else { start }
}

fn grid(ui: &mut Ui, sheet: &Sheet, layout: &Layout, options: &mut Options) {
    let unmapped = if layout.list == List::Readings { tr!("Leave out") } else { tr!("Keep under its heading") };
    let meanings =
        layout.list.meanings().iter().map(|meaning| (Some(meaning.field), meaning.name.show(language()).to_owned()));
    let meanings: Vec<_> = [(None, unmapped.to_owned())].into_iter().chain(meanings).collect();
    let columns = || layout.columns.iter().enumerate().take(MOST_COLUMNS);
    let cell = |ui: &mut Ui, text: RichText| {
        ui.scope(|ui| {
            ui.set_width(COLUMN_WIDTH);
            ui.add(Label::new(text).truncate());
        });
    };
    egui::Grid::new("import columns").striped(true).min_col_width(20.0).spacing([10.0, 4.0]).show(ui, |ui| {
        ui.weak(layout.header_rows.start().to_string());
        for (at, column) in columns() {
            cell(ui, RichText::new(format!("{}  {}", column_letters(at), column.heading)).family(crate::fonts::bold()));
        }
        ui.end_row();
        ui.label("");
        for (_, column) in columns() {
            let name = tr!("Meaning of {heading}", heading = column.heading);
            if let Some(field) = choices::list(ui, &name, COLUMN_WIDTH, Some(column.field), &meanings) {
                options.columns.retain(|(heading, _)| *heading != column.heading);
                options.columns.push((column.heading.clone(), field));
                // The choice must not make another row or sheet look more like the header.
                (options.sheet, options.header_rows) = (Some(sheet.name.clone()), Some(layout.header_rows.clone()));
            }
        }
        ui.end_row();
        for row in sheet.rows().skip_while(|row| row.number <= *layout.header_rows.end()).take(SAMPLE_ROWS) {
            ui.weak(row.number.to_string());
            for (at, column) in columns() {
                let text = RichText::new(first_line(row.cell(at).text, 200));
                cell(ui, if column.field.is_some() { text } else { text.weak() });
            }
            ui.end_row();
        }
    });
}
