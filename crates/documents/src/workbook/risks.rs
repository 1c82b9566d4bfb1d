//! One row for each situation, and for each hazard that has none.

use hazmark_figure::{Publication, say};
use hazmark_record::{AnyItem, Query, Rating, Risk, Row, Situation, Text};

use super::{Columns, Sheet, Value};
use crate::wording::{self, join};

pub(super) fn sheet(publication: &Publication) -> Sheet {
    let (p, language) = (publication, publication.language());
    let rows = Query::default().rows(p.published().revision(), language);
    let text = |field: fn(&Situation) -> &Text| {
        move |row: &Row| row.situation.map_or("", |one| p.text(field(one), &one.label())).to_owned()
    };
    let plain = |field: fn(&Situation) -> String| move |row: &Row| row.situation.map(field).unwrap_or_default();
    let rating = |field: fn(&Situation) -> &Option<Rating>, word: fn(&Publication, &Rating) -> String| {
        move |row: &Row| row.situation.and_then(|one| field(one).as_ref()).map_or(String::new(), |one| word(p, one))
    };
    let reason: fn(&Publication, &Rating) -> String = |_, rating| rating.reason.clone();
    let risk = |row: &Row, risk: Option<Risk>| match (&row.hazard.dismissed, risk) {
        (Some(_), None) => Value::from(""),
        _ => Value::Risk(wording::risk(p, risk), risk.map(|risk| risk.level())),
    };

    let mut columns = Columns::new(p, &rows);
    columns.add(say!(p, "No."), 7, |row| row.situation.map_or_else(|| row.hazard.label(), Situation::label));
    columns.add(say!(p, "Hazard no."), 12, |row| row.hazard.label());
    columns.add(say!(p, "Hazard"), 26, |row| p.name(row.hazard.head()));
    columns.add(say!(p, "Group"), 14, |row| row.hazard.group.map_or("", |group| group.label(language)));
    columns.add(say!(p, "Origin"), 28, |row| p.text(&row.hazard.origin, &row.hazard.label()));
    columns.add(say!(p, "Consequences"), 24, |row| p.text(&row.hazard.consequences, &row.hazard.label()));
    if rows.iter().filter_map(|row| row.situation).any(|situation| !situation.name.is_empty()) {
        columns.add(say!(p, "Situation"), 24, text(|one| &one.name));
    }
    columns.add(say!(p, "Zone"), 22, |row| wording::zones(p, row, "\n"));
    columns.add(say!(p, "Life phase"), 18, |row| wording::phases(p, row.phases(), "\n"));
    columns.add(say!(p, "Task"), 22, text(|one| &one.task));
    columns.add(say!(p, "People"), 18, text(|one| &one.people));
    columns.add(say!(p, "Hazardous event"), 28, text(|one| &one.event));
    columns.add(say!(p, "Harm"), 20, text(|one| &one.harm));
    columns.add_internal(say!(p, "Method before"), 18, rating(|one| &one.initial, wording::method));
    columns.add_internal(say!(p, "Factors before"), 13, rating(|one| &one.initial, wording::factors));
    columns.add_internal(say!(p, "Risk before"), 13, |row| risk(row, row.initial));
    columns.add_internal(say!(p, "Reason before"), 28, rating(|one| &one.initial, reason));
    columns.add(say!(p, "Measures"), 42, |row| join(row.measures.iter().map(|one| wording::title(p, *one)), "\n"));
    columns.add_internal(say!(p, "Method after"), 18, rating(|one| &one.residual, wording::method));
    columns.add_internal(say!(p, "Factors after"), 13, rating(|one| &one.residual, wording::factors));
    columns.add_internal(say!(p, "Risk after"), 13, |row| risk(row, row.residual));
    columns.add_internal(say!(p, "Reason after"), 28, rating(|one| &one.residual, reason));
    columns.add(say!(p, "Residual risk"), 28, text(|one| &one.residual_risk));
    columns.add_internal(say!(p, "Decision"), 15, |row| match row.hazard.dismissed {
        Some(_) => say!(p, "Does not apply"),
        None => row.decision().label(language).into(),
    });
    columns.add_internal(say!(p, "Reason for the decision"), 24, |row| {
        row.hazard.dismissed.clone().unwrap_or_else(|| plain(|one| one.decision_reason.clone())(row))
    });
    columns.add_internal(say!(p, "Requirements"), 17, plain(|one| one.requirements.join(", ")));
    columns.add_internal(say!(p, "Standards"), 16, plain(|one| one.standards.join(", ")));
    columns.add_internal(say!(p, "Classification"), 15, |row| row.classification().label(language));
    columns.add(say!(p, "Id"), 38, |row| row.id().to_string());
    Sheet { stem: "risks", name: say!(p, "Risks"), columns: columns.made }
}
