use hazmark_record::{Condition, Edit, Relation, Test, Threshold};
use hazmark_tables::{Choice, DateOrder, Decimal, Topic};
use jiff::Timestamp;

use crate::{Desk, warns};

fn stored(desk: &Desk) -> Vec<String> {
    let (field, mut lines) = (desk.editor.project().field(), Vec::new());
    for unit in field.units.iter() {
        for series in field.series_of(desk.editor.files(), unit.id).unwrap() {
            for sample in &series.samples {
                let at = Timestamp::from_microsecond(sample.micros).unwrap();
                lines.push(format!("{} {} {at} {} {}", unit.serial, series.property, sample.value, series.unit));
            }
        }
    }
    lines
}

fn log(rows: &[(&str, &str)]) -> String {
    rows.iter().fold("Serial;Time;Property;Value;Unit\n".into(), |text, (time, value)| {
        text + &format!("7;{time};Load;{value};N\n")
    })
}

#[test]
fn each_spelling_of_a_time_and_a_number_gives_the_same_reading() {
    let spellings = [
        ("2026-04-23T14:30:00Z", "1234.5"),
        ("2026-04-23 16:30+02:00", "1234,5"),
        ("23.04.2026 14:30", "1.234,5"),
        ("23.4.26 16:30 MESZ", "1 234,5"),
        ("04/23/2026 2:30 PM", "1,234.5"),
        ("23/04/2026 14:30:00", "1.2345E3"),
        ("2026/04/23 14:30:00.000", "+1'234.50"),
        ("Thu, 23 Apr 2026 14:30:00 GMT", "1234.5 N"),
        ("April 23rd, 2026 2:30pm", "1234.5N"),
        ("23. April 2026 14:30 Uhr", "1234.5"),
        ("20260423T143000Z", "1234.5"),
        ("46135.6041666667", "1234.5"),
        ("1776954600", "1234.5"),
    ];
    for row in spellings {
        let mut desk = Desk::new();
        desk.import(log(&[row]), Topic::Field);
        assert_eq!(stored(&desk), ["7 Load 2026-04-23T14:30:00Z 1234.5 N"], "{row:?}");
    }
}

#[test]
fn what_is_ambiguous_is_asked_unless_another_row_settles_it() {
    let (mut desk, doubtful) = (Desk::new(), ("03/04/2026", "1.234"));
    desk.asks(log(&[doubtful]), Topic::Field, "Row 2, column B: \"03/04/2026\"", Some(Choice::Dates));
    desk.asks(log(&[("13/04/2026", "1"), ("04/13/2026", "1")]), Topic::Field, "Row 3, column B", Some(Choice::Dates));
    desk.options.dates = Some(DateOrder::MonthFirst);
    desk.asks(log(&[doubtful]), Topic::Field, "Row 2, column D: \"1.234\"", Some(Choice::Decimal));
    desk.options.decimal = Some(Decimal::Point);
    desk.import(log(&[doubtful]), Topic::Field);
    assert_eq!(stored(&desk), ["7 Load 2026-03-04T00:00:00Z 1.234 N"]);

    let mut desk = Desk::new();
    desk.import(log(&[doubtful, ("13/04/2026", "0,5")]), Topic::Field);
    assert_eq!(stored(&desk)[0], "7 Load 2026-04-03T00:00:00Z 1234 N");
}

#[test]
fn one_bad_cell_stops_the_import_until_its_row_is_left_out() {
    let mut desk = Desk::new();
    for bad in ["high", "10-20", "1.2.3", "<5"] {
        desk.asks(
            log(&[("2026-04-01", "1"), ("2026-04-02", bad)]),
            Topic::Field,
            "Row 3, column D",
            Some(Choice::SkipRow),
        );
    }
    let table = log(&[("2026-04-01", "1"), ("2026-02-30", "2"), ("2026-04-03", "#DIV/0!")]);
    desk.asks(&table, Topic::Field, "Row 3, column B: \"2026-02-30\" is not a date", Some(Choice::SkipRow));
    desk.options.skip_rows.insert(3);
    warns(&desk.import(&table, Topic::Field), "Row 4, column D: The cell has no value");
    assert_eq!(stored(&desk).len(), 1);
    assert_eq!(desk.plan(&table, Topic::Field).edits, []);
}

#[test]
fn a_loggers_columns_meet_their_conditions_in_local_time() {
    let mut desk = Desk::new();
    let hot =
        Threshold { property: "Bearing temperature".into(), is: Relation::Above, value: 80.0, unit: "°C".into() };
    desk.apply(vec![Edit::put(Condition { test: Test::Threshold(hot), ..Condition::new("Hot") })]);
    let table = "Datum;Uhrzeit;bearing_temperature;Vibration;Schicht\n;;°F;mm/s;\n01.07.2026;08:00;194;2,5;Früh\n";
    desk.asks(table, Topic::Field, "No column says which machine", Some(Choice::Serial));
    (desk.options.serial, desk.options.time_zone) = (Some("A-1".into()), Some("Europe/Berlin".into()));
    warns(&desk.import(table, Topic::Field), "Column E: \"Schicht\" is not stored");
    assert_eq!(
        stored(&desk),
        ["A-1 Bearing temperature 2026-07-01T06:00:00Z 90 °C", "A-1 Vibration 2026-07-01T06:00:00Z 2.5 mm/s"]
    );

    let repeated_hour = table.replace("01.07.2026;08:00", "25.10.2026;02:30");
    desk.asks(repeated_hour, Topic::Field, "Row 3, column A: The clocks changed", Some(Choice::TimeZone));
    let unit = Choice::Unit("Bearing temperature".into(), "°C".into());
    desk.asks(
        "Time,Bearing temperature\n2026-07-02,70\n",
        Topic::Field,
        "Row 2, column B: The value has no unit",
        Some(unit),
    );
    desk.asks(
        "Time,Bearing temperature [bar]\n2026-07-02,70\n",
        Topic::Field,
        "Row 2, column B: \"Bearing temperature\" is measured in °C",
        None,
    );
}

#[test]
fn one_property_at_two_places_stays_two_series() {
    let mut desk = Desk::new();
    desk.import("Unit,Date,Component,Quantity,Reading,UoM\nBC-104,2026-07-01,Motor,Heat,60,K\nBC-104,2026-07-01,Gear,Heat,40,K\n", Topic::Field);
    assert_eq!(
        stored(&desk),
        ["BC-104 Gear Heat 2026-07-01T00:00:00Z 40 K", "BC-104 Motor Heat 2026-07-01T00:00:00Z 60 K"]
    );
}
