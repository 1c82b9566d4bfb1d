//! What an import tells the user, as text and as JSON.

use hazmark_record::Action;
use hazmark_tasks::import::Preview;
use hazmark_tasks::import::tables::{Choice, Field, List, Message, Messages, column_letters};
use serde_json::json;

use crate::cli::say;

/// Of messages, or of changes. `--json` lists more.
const MOST_LINES: usize = 30;

pub fn list_name(list: List) -> &'static str {
    match list {
        List::Hazards => "hazards",
        List::Measures => "measures",
        List::FailureModes => "failure modes",
        List::Readings => "readings",
    }
}

fn flag(choice: &Choice, row: Option<u32>) -> String {
    match choice {
        Choice::Sheet => "--sheet NAME".into(),
        Choice::Columns => "--column COLUMN=FIELD, --header-row ROW or --as".into(),
        Choice::Encoding => "--encoding NAME".into(),
        Choice::Delimiter => "--delimiter CHARACTER".into(),
        Choice::Dates => "--dates dmy|mdy|ymd".into(),
        Choice::Decimal => "--decimal point|comma".into(),
        Choice::TimeZone => "--time-zone ZONE".into(),
        Choice::Method => "--method KEY".into(),
        Choice::Scale => "--scale TOP|mil".into(),
        Choice::RateUnit => "--rate-unit per-hour|per-million-hours|fit|per-year".into(),
        Choice::Unit(property, unit) => format!("--unit \"{property}={unit}\""),
        Choice::Serial => "--serial SERIAL".into(),
        Choice::Property => "--property NAME".into(),
        Choice::SkipRow => format!("--skip-rows {}", row.unwrap_or(1)),
        Choice::Update => "--update".into(),
        Choice::Part(name, candidates) => {
            format!("--part \"{name}={}\"", candidates.first().map_or("PATH", String::as_str))
        }
    }
}

pub fn tell(word: &str, messages: &Messages) {
    for message in messages.listed().iter().take(MOST_LINES) {
        let hint = message.choice.as_ref().map(|choice| format!(". To settle it: {}", flag(choice, message.row)));
        say(format_args!("{word}: {message}{}", hint.unwrap_or_default()));
    }
    let more = messages.listed().len().saturating_sub(MOST_LINES) + messages.unlisted();
    if more > 0 {
        say(format_args!("{word}: and {more} more"));
    }
}

pub fn tell_mapping(preview: &Preview) {
    let (Some(book), Some((sheet, layout))) = (&preview.book, &preview.plan.table) else { return };
    if preview.plan.is_export {
        return say("This is the project's own export. Its rows are compared by id.");
    }
    let sheet = Some(&book.sheets[*sheet].name).filter(|name| !name.is_empty()).map(|name| format!(" of \"{name}\""));
    let remembered = if layout.remembered { ", mapped as remembered" } else { "" };
    say(format_args!(
        "Reading {} below row {}{}{remembered}:",
        list_name(layout.list),
        layout.header_rows.end(),
        sheet.unwrap_or_default()
    ));
    let unmapped = if layout.list == List::Readings { "(left out)" } else { "(kept)" };
    for (at, column) in layout.columns.iter().enumerate().take(2 * MOST_LINES) {
        say(format_args!(
            "  {:<2} {} -> {}",
            column_letters(at),
            column.heading,
            column.field.map_or(unmapped.into(), Field::key)
        ));
    }
}

pub fn tell_changes(preview: &Preview, dry_run: bool) {
    let plan = &preview.plan;
    for change in plan.changes.iter().take(MOST_LINES) {
        say(change.describe("en"));
        change
            .fields
            .iter()
            .take(MOST_LINES)
            .for_each(|one| say(format_args!("  {}: \"{}\" -> \"{}\"", one.field, one.before, one.after)));
    }
    if let Some(intake) = &plan.intake {
        say(format_args!(
            "Readings: {} new, {} known already. Events raised: {}. Hazards reopened: {}.",
            intake.added,
            intake.repeated,
            intake.events,
            intake.reopened.len()
        ));
    }
    let count = |action| plan.changes.iter().filter(|change| change.action == action).count();
    let outcome = match (count(Action::Added), count(Action::Changed)) {
        (0, 0) => "Nothing changed.".into(),
        (added, changed) if dry_run => {
            format!("Items that would be added: {added}; changed: {changed}. Nothing was saved.")
        }
        (added, changed) => format!("Items added: {added}; changed: {changed}."),
    };
    say(format_args!("Entries read: {}. {outcome}", plan.rows));
}

pub fn as_json(preview: &Preview) -> serde_json::Value {
    let plan = &preview.plan;
    let messages = |messages: &Messages| -> Vec<_> {
        let one = |message: &Message| {
            json!({
                "sheet": message.sheet, "row": message.row, "column": message.column.map(column_letters),
                "rows": message.repeats + 1, "message": message.text.show("en"),
                "flag": message.choice.as_ref().map(|choice| flag(choice, message.row)),
            })
        };
        messages.listed().iter().map(one).collect()
    };
    let table = preview.book.as_ref().zip(plan.table.as_ref()).map(|(book, (sheet, layout))| {
        let columns: Vec<_> = layout.columns.iter().map(|one| json!({"heading": one.heading, "field": one.field})).collect();
        json!({"sheet": book.sheets[*sheet].name, "header_row": layout.header_rows.start(), "list": layout.list, "columns": columns})
    });
    json!({
        "table": table, "rows": plan.rows, "changes": plan.changes,
        "problems": messages(&plan.report.problems), "warnings": messages(&plan.report.notes),
    })
}
