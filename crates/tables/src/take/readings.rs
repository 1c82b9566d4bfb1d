//! Readings: one in each row, or one in each column of values. They go to the record as a stream.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{Conversion, Files, Intake, Project, Reading, Text};
use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::Report;
use crate::dates::{self, DateOrder, Moment};
use crate::headings::{Field, words};
use crate::message::{Choice, Message, both, excerpt};
use crate::numbers::{Decimal, is_missing, number};
use crate::table::{Line, Table, not_a_date, not_a_number};
use crate::units::property_and_unit;

/// A column of values, with what its heading says.
struct Values<'a> {
    column: usize,
    property: &'a str,
    unit: &'a str,
}

/// What a row's component and property cells and a column of values come to: the property, and its unit if none is given.
type Properties<'a> = BTreeMap<(&'a str, &'a str, usize), (String, &'a str)>;

struct Parser<'a> {
    table: Table<'a>,
    values: Vec<Values<'a>>,
    properties: Properties<'a>,
    order: DateOrder,
    decimal: Decimal,
    zone: TimeZone,
}

/// None if the report has a problem.
pub(crate) fn take(
    table: Table,
    project: &Project,
    files: &Files,
    source: &str,
    report: &mut Report,
) -> Option<(Intake, usize)> {
    let parser = Parser::new(table, project, report)?;
    table.note_asides(report);
    let (mut lines, mut waiting, mut places, mut rows) = (table.lines(), Vec::new(), Vec::new(), 0);
    let mut unitless = BTreeMap::new();
    let stream = std::iter::from_fn(|| {
        while waiting.is_empty() && report.problems.unlisted() == 0 {
            let line = lines.next()?;
            if table.vet(&line, report) {
                parser.read(&line, &mut waiting, report);
                rows += waiting.len().min(1);
                waiting.reverse();
            }
        }
        let (place, reading): (_, Reading) = waiting.pop()?;
        places.push(place);
        if reading.unit.is_empty() {
            unitless.entry(reading.property).or_insert(place);
        }
        Some(reading)
    });
    let taken = project.take_readings(files, source, stream);
    let at = |place: Option<&(u32, usize)>, text: Text| Message {
        row: place.map(|at| at.0),
        column: place.map(|at| at.1),
        ..Message::new(text)
    };
    let intake = taken
        .map_err(|error| report.problem(at(error.index.and_then(|index| places.get(index)), error.cause.into())))
        .ok()?;
    for (property, unit) in &intake.assumed_units {
        let place = unitless.iter().find(|(name, _)| key(name) == key(property)).map(|(_, place)| place);
        let text = both!(
            "The value has no unit, and \"{property}\" is measured in {unit}",
            "Der Wert hat keine Einheit, und „{property}“ wird in {unit} gemessen"
        );
        report.problem(at(place, text).settled_by(Choice::Unit(property.as_str().into(), unit.as_str().into())));
    }
    for property in &intake.unwatched {
        report.note(both!("No condition tests \"{property}\"", "Keine Bedingung prüft „{property}“").into());
    }
    report.problems.is_empty().then_some((intake, rows))
}

impl<'a> Parser<'a> {
    fn new(table: Table<'a>, project: &Project, report: &mut Report) -> Option<Self> {
        let (options, mut values) = (table.options, Vec::new());
        for (column, known) in table.layout.columns.iter().enumerate() {
            let (property, unit) = property_and_unit(&known.heading);
            match known.field {
                Some(Field::Series) => values.push(Values { column, property, unit }),
                Some(Field::Value) => values.push(Values { column, property: "", unit }),
                Some(_) => {}
                None => {
                    let heading = excerpt(&known.heading);
                    let text = both!(
                        "\"{heading}\" is not stored with the readings",
                        "„{heading}“ wird nicht mit den Messwerten gespeichert"
                    );
                    report.note(Message { column: Some(column), ..Message::new(text) }.settled_by(Choice::Columns));
                }
            }
        }
        let mut ask =
            |lacks: bool, text: Text, choice| lacks.then(|| report.problem(Message::new(text).settled_by(choice)));
        ask(values.is_empty(), both!("No column holds the values", "Keine Spalte enthält die Werte"), Choice::Columns);
        ask(
            table.column(Field::Serial).is_none() && options.serial.is_none(),
            both!(
                "No column says which machine the readings are from",
                "Keine Spalte nennt die Maschine, von der die Messwerte stammen"
            ),
            Choice::Serial,
        );
        ask(
            table.column(Field::Value).is_some()
                && table.column(Field::Property).is_none()
                && options.property.is_none(),
            both!("No column says what was measured", "Keine Spalte nennt die Messgröße"),
            Choice::Property,
        );
        let stated = [Field::Time, Field::Date].into_iter().filter_map(|field| table.column(field));
        let stated =
            stated.filter_map(|column| words(&table.layout.columns[column].heading).pop()).find(|word| word == "utc");
        let zone = time_zone(options.time_zone.as_deref().or(stated.as_deref()), table, report);
        let order = table.date_order(table.column(Field::Date).or(table.column(Field::Time)), report);
        let numeric: Vec<_> = values.iter().map(|values| values.column).chain(table.column(Field::Accuracy)).collect();
        let decimal = table.decimal(&numeric, report);
        let properties = properties(table, &values, project);
        Some(Self { table, values, properties, order: order?, decimal: decimal?, zone: zone? })
            .filter(|_| report.problems.is_empty())
    }

    fn moment(&self, line: &Line) -> Result<Timestamp, Message> {
        let (date, time) = (line.text(Field::Date), line.text(Field::Time));
        let field = if date.is_empty() && (!time.is_empty() || self.table.column(Field::Date).is_none()) {
            Field::Time
        } else {
            Field::Date
        };
        let unreadable = |field| line.about(field, not_a_date(line.text(field))).settled_by(Choice::SkipRow);
        let mut moment = dates::moment(line.text(field), self.order).ok_or_else(|| unreadable(field))?;
        if !date.is_empty() && !time.is_empty() {
            let on_the_day =
                dates::time(time).map(|(time, offset)| Moment { civil: moment.civil.date().to_datetime(time), offset });
            moment = on_the_day.or_else(|| dates::moment(time, self.order)).ok_or_else(|| unreadable(Field::Time))?;
        }
        let at = moment.offset.map_or_else(
            || self.zone.to_ambiguous_timestamp(moment.civil).unambiguous(),
            |offset| offset.to_timestamp(moment.civil),
        );
        at.map_err(|_| {
            let civil = moment.civil;
            let text = both!(
                "The clocks changed at {civil}, so it is no single moment. Give a fixed offset such as +01:00",
                "Um {civil} wurden die Uhren umgestellt, der Zeitpunkt ist nicht eindeutig. Geben Sie einen festen Versatz wie +01:00 an"
            );
            line.about(field, text).settled_by(Choice::TimeZone)
        })
    }

    fn read<'s>(&'s self, line: &Line<'a>, out: &mut Vec<((u32, usize), Reading<'s>)>, report: &mut Report) {
        let mut at = None;
        for values in &self.values {
            let cell = line.row.cell(values.column);
            if is_missing(cell) {
                let text = both!(
                    "The cell has no value, and gives no reading",
                    "Die Zelle hat keinen Wert und ergibt keinen Messwert"
                );
                report.note(line.at(values.column, text));
                continue;
            }
            let read = at
                .map_or_else(|| self.moment(line), Ok)
                .and_then(|moment| self.reading(line, values, *at.insert(moment)));
            match read {
                Ok(reading) => out.push(((line.row.number, values.column), reading)),
                Err(problem) => return report.problem(problem),
            }
        }
    }

    fn reading<'s>(&'s self, line: &Line<'a>, values: &Values<'a>, at: Timestamp) -> Result<Reading<'s>, Message> {
        let cell = line.row.cell(values.column);
        let unreadable = |column| line.at(column, not_a_number(line.row.cell(column).text)).settled_by(Choice::SkipRow);
        let (value, suffix) = number(cell, self.decimal).ok_or_else(|| unreadable(values.column))?;
        let named = self.properties.get(&(line.text(Field::Part), line.text(Field::Property), values.column));
        let (property, fallback) = named.map_or(("", ""), |(property, unit)| (property, unit));
        let mut units =
            [suffix, line.text(Field::Unit), values.unit].into_iter().filter(|unit| !unit.is_empty() && *unit != "-");
        let unit = units.next().unwrap_or(fallback);
        if let Some(other) =
            units.find(|other| *other != unit && Conversion::between(unit, other) != Conversion::between(unit, unit))
        {
            let text = both!(
                "The value is given in both {unit} and {other}",
                "Der Wert ist sowohl in {unit} als auch in {other} angegeben"
            );
            return Err(line.at(values.column, text).settled_by(Choice::SkipRow));
        }
        let accuracy =
            self.table.column(Field::Accuracy).filter(|column| !is_missing(line.row.cell(*column))).map(|column| {
                let mut cell = line.row.cell(column);
                cell.text = cell.text.trim_start_matches("+/-").trim_start_matches(['±', ' ']);
                match number(cell, self.decimal) {
                    Some((accuracy, given)) if given == unit => Ok(accuracy),
                    Some((accuracy, given))
                        if given == "%" || (given.is_empty() && line.heading(column).contains('%') && unit != "%") =>
                    {
                        Ok(value.abs() * accuracy / 100.0)
                    }
                    Some((accuracy, "")) => Ok(accuracy),
                    _ => Err(unreadable(column)),
                }
            });
        let serial =
            Some(line.text(Field::Serial)).filter(|serial| !serial.is_empty()).or(self.table.options.serial.as_deref());
        Ok(Reading { serial: serial.unwrap_or_default(), property, at, value, unit, accuracy: accuracy.transpose()? })
    }
}

/// The machine that runs the import has no say, so that the same file gives the same readings everywhere.
fn time_zone(name: Option<&str>, table: Table, report: &mut Report) -> Option<TimeZone> {
    let Some(name) = name else {
        let field = if table.column(Field::Time).is_some() { Field::Time } else { Field::Date };
        let has_offset = |text| {
            dates::time(text).map(|time| time.1).or_else(|| {
                Some(dates::moment(text, DateOrder::DayFirst).or(dates::moment(text, DateOrder::MonthFirst))?.offset)
            })
        };
        if let Some(line) = table.lines().find(|line| has_offset(line.text(field)) == Some(None)) {
            let text = both!("Times that name no time zone were taken as UTC", "Zeiten ohne Zeitzone gelten als UTC");
            report.note(line.about(field, text).settled_by(Choice::TimeZone));
        }
        return Some(TimeZone::UTC);
    };
    let zone = dates::zone_offset(&name.to_lowercase()).map(TimeZone::fixed).or_else(|| TimeZone::get(name).ok());
    if zone.is_none() {
        let text = both!(
            "\"{name}\" is no time zone such as Europe/Berlin or +01:00",
            "„{name}“ ist keine Zeitzone wie Europe/Berlin oder +01:00"
        );
        report.problem(Message::new(text).settled_by(Choice::TimeZone));
    }
    zone
}

/// Whatever the case and the marks between words. `Axis X+` is not `Axis X-`, nor `T1.2` the same as `T12`.
fn key(property: &str) -> (Vec<String>, Option<char>) {
    (words(property), property.chars().next_back().filter(|last| "+-".contains(*last)))
}

/// A name takes the spelling that the project has for it, so that `bearing_temperature` meets its condition.
fn properties<'a>(table: Table<'a>, values: &[Values<'a>], project: &Project) -> Properties<'a> {
    let field = project.field();
    let tested =
        field.conditions.iter().flat_map(|condition| condition.test.thresholds()).map(|threshold| &threshold.property);
    let known: BTreeMap<_, _> = field
        .batches
        .iter()
        .flat_map(|batch| batch.properties.keys())
        .chain(tested)
        .map(|name| (key(name), name))
        .collect();
    let mut cells = BTreeSet::new();
    table.lines().for_each(|line| _ = cells.insert((line.text(Field::Property), line.text(Field::Part))));
    let mut properties = BTreeMap::new();
    for &(property, part) in &cells {
        // The same property at two places of one machine must not become one series.
        let is_shared = cells.range((property, "")..).take_while(|other| other.0 == property).nth(1).is_some();
        for values in values {
            let given = table.options.property.as_deref().filter(|_| property.is_empty() && values.property.is_empty());
            let (stem, unit) = property_and_unit(given.unwrap_or(property));
            let join = |part| {
                [part, stem, values.property].into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
            };
            let name = if is_shared || known.contains_key(&key(&join(part))) { join(part) } else { join("") };
            let name = known.get(&key(&name)).map_or(name, |known| (*known).clone());
            let chosen = |wanted: &str| table.options.units.iter().find(|(property, _)| key(property) == key(wanted));
            let unit =
                if unit.is_empty() { chosen(&name).or_else(|| chosen("")).map_or("", |(_, unit)| unit) } else { unit };
            properties.insert((part, property, values.column), (name, unit));
        }
    }
    properties
}
