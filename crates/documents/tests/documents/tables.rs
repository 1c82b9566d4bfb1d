use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Reader, Xlsx};
use hazmark_documents::{Error, csv, xlsx};
use hazmark_record::Classification::{External, Internal};
use hazmark_record::Id;
use hazmark_step::Progress;
use serde_json::json;

use crate::projects::*;
use crate::readers::{Folder, all_text, unpack};

/// Commas, double quotes and UTF-8.
const AS_CSV: &str = "csv:Text - txt - csv (StarCalc):44,34,76";

/// The rows under the one that starts with `No.`, by the columns' titles.
fn rows(text: &str) -> Vec<BTreeMap<String, String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let mut records = reader.into_records().map(Result::unwrap).skip_while(|record| &record[0] != "No.");
    let titles = records.next().unwrap();
    records.map(|record| titles.iter().map(String::from).zip(record.iter().map(String::from)).collect()).collect()
}

#[test]
fn a_spreadsheet_shows_text_as_typed_and_runs_none_of_it() {
    let (publication, progress) = (publish(&awkward(), External), Progress::default());
    let mut files = [xlsx(&publication, TODAY, &progress).unwrap(), csv(&publication, &progress).unwrap()].concat();
    files.push(hazmark_figure::File { name: "unguarded.csv".into(), bytes: b"=1+1\n".into() });
    let folder = Folder::with(&files);
    folder.convert(AS_CSV, &["risk-table-en.xlsx"]);
    folder.convert(AS_CSV, &["--infilter=CSV:44,34,76", "risks-en.csv", "unguarded.csv"]);
    assert_eq!(folder.read("out/unguarded.csv").trim(), "2", "this reader would run a formula");

    let origins = |name: &str| rows(&folder.read(name)).iter().map(|row| row["Origin"].clone()).collect::<Vec<_>>();
    assert_eq!(origins("out/risk-table-en.csv"), all_texts());
    assert!(folder.read("out/risk-table-en.csv").starts_with("=2+2 <b> & #panic() · Revision A · PSI 1 · Draft"));
    let mut guarded = all_texts();
    (guarded[0], guarded[7]) = ("'=1+1".into(), "'@SUM(A1) -2+3".into());
    assert_eq!(origins("out/risks-en.csv"), guarded);
}

#[test]
fn each_row_has_its_label_its_id_and_its_ratings() {
    let files = csv(&publish(&press(), Internal), &Progress::default()).unwrap();
    let folder = Folder::with(&files);
    let risks = rows(&folder.read("risks-en-internal.csv"));
    let column = |title: &str| risks.iter().map(|row| row[title].as_str()).collect::<Vec<_>>();
    assert_eq!(column("No."), ["S-1", "H-2", "H-3"]);
    assert_eq!(column("Risk before"), ["High (6)", "Not rated", ""]);
    assert_eq!(column("Decision"), ["Accepted", "Open", "Does not apply"]);
    assert_eq!(risks[0]["Id"], Id::named("load").to_string());
    assert_eq!((&*risks[0]["Factors after"], &*risks[0]["Risk after"]), ("S2 F1 O1 A1", "Low (2)"));
    assert_eq!(risks[0]["Measures"], "M-1 Light curtain");
    assert_eq!(risks[2]["Exported from"], "Press · Revision A · PSI 1 · Draft · Internal");

    let measure = &rows(&folder.read("measures-en-internal.csv"))[0];
    assert_eq!([&measure["No."], &measure["Applies to"], &measure["Due"]], ["M-1", "H-1", "2026-03-01"]);
    assert_eq!(measure["Id"], Id::named("curtain").to_string());
}

#[test]
fn the_workbook_has_filters_a_frozen_header_risk_colours_and_real_dates() {
    let file = &xlsx(&publish(&press(), Internal), TODAY, &Progress::default()).unwrap()[0];
    let folder = Folder::with(&unpack(file));
    let sheet = folder.read("xl/worksheets/sheet1.xml");
    assert!(sheet.contains(r#"<autoFilter ref="A3:AB6"/>"#) && sheet.contains(r#"topLeftCell="B4""#), "{sheet}");
    assert!(sheet.contains(r#"state="frozen""#) && sheet.contains(r#"orientation="landscape""#));
    let height_pt = sheet.split(r#"<row r="4""#).nth(1).unwrap().split(r#"ht=""#).nth(1).unwrap().split('"').next();
    assert!(height_pt.unwrap().parse::<f64>().unwrap() >= 30.0, "the row has two life phases, one a line");
    // Two of every workbook, the header's, and those of high, low and not rated.
    assert!(folder.read("xl/styles.xml").contains(r#"<fills count="6">"#));

    let measures = Xlsx::new(Cursor::new(&file.bytes)).unwrap().worksheet_range("Measures").unwrap();
    let due = measures.rows().next_back().unwrap().iter().find_map(calamine::DataType::get_datetime).unwrap();
    assert_eq!(due.as_f64(), 46_082.0);
}

#[test]
fn external_tables_hold_no_rating_status_or_author() {
    let written = |classification| {
        let (publication, progress) = (publish(&press(), classification), Progress::default());
        all_text(&unpack(&xlsx(&publication, TODAY, &progress).unwrap()[0]))
            + &all_text(&csv(&publication, &progress).unwrap())
    };
    let (internal, external) = (written(Internal), written(External));
    for word in [SECRET, "Risk before", "High (6)", "Not rated", "Planned", "Accepted", "Laser"] {
        assert!(internal.contains(word) && !external.contains(word), "{word}");
    }
    assert!(external.contains("The ram runs on."));
}

#[test]
fn an_empty_table_still_says_which_revision_it_shows() {
    let files = csv(&publish(&empty(), External), &Progress::default()).unwrap();
    assert_eq!(
        rows(&Folder::with(&files).read("risks-en.csv"))[0]["Exported from"],
        "Press · Revision A · PSI 1 · Draft"
    );
}

#[test]
fn text_too_long_for_a_cell_is_refused_by_name_and_not_cut() {
    let mut editor = press();
    apply(&mut editor, &json!([{"put": {"measure": {"name": "Guard", "description": "x".repeat(32_768)}}}]));
    let error = xlsx(&publish(&editor, External), TODAY, &Progress::default()).unwrap_err();
    assert!(matches!(&error, Error::CellTooLong { row, column } if row == "M-2" && column == "Description"), "{error}");
}
