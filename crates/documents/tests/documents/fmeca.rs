use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use hazmark_documents::{Design, pdf, xlsx};
use hazmark_record::Classification::{External, Internal};
use hazmark_record::{Editor, Id};
use hazmark_step::Progress;
use serde_json::json;

use crate::projects::*;
use crate::readers::{Pdf, assert_in_order};

fn analysed() -> Editor {
    let mut editor = press();
    apply(
        &mut editor,
        &json!([
            {"put": {"failure_mode": {"id": "sticks", "name": "Sticks open", "element": "Valve", "causes": "=Dirt",
                "effects": [{"text": "Oil flows on", "hidden": true}, {"level": "end", "text": "Ram drops", "hazards": ["H-1"]}],
                "severity": "critical", "likelihood": "remote", "effect_probability": 0.5, "mode_ratio": 0.3,
                "failures_per_million_h": 12, "operating_time_h": 20000,
                "scores": {"severity": 7, "occurrence": 3, "detection": 4}, "columns": {"Supplier": "Valve works", "Id": "7a"}}}},
            {"put": {"unit": {"serial": "P-100", "built_to": "A"}}},
            {"put": {"event": {"name": "Ram crept", "kind": "near_miss", "unit": "P-100", "hazards": ["H-1"]}}}
        ]),
    );
    editor
}

#[test]
fn the_worksheet_is_a_sheet_with_numbers_and_ids_for_an_internal_audience_only() {
    let book = |audience| {
        let file = xlsx(&publish(&analysed(), audience), TODAY, &Progress::default()).unwrap().remove(0);
        Xlsx::new(Cursor::new(file.bytes)).unwrap()
    };
    assert!(!book(External).sheet_names().contains(&"FMECA".into()));
    let sheet = book(Internal).worksheet_range("FMECA").unwrap();
    let rows: Vec<_> = sheet.rows().skip_while(|row| row[0] != "No.").collect();
    let cell = |title: &str| rows[1][rows[0].iter().position(|heading| heading == title).unwrap()].clone();
    assert_eq!([cell("Cm"), cell("RPN"), cell("Mode ratio α")], [0.036, 84.0, 0.3].map(Data::Float));
    let texts =
        ["Causes", "End effect", "Hazards", "Severity class", "Supplier", "Id"].map(|title| cell(title).to_string());
    assert_eq!(texts, ["=Dirt", "Ram drops", "H-1", "II Critical", "Valve works", &Id::named("sticks").to_string()]);
}

#[test]
fn the_internal_report_has_the_worksheet_the_field_and_their_findings() {
    let text = |audience| {
        Pdf::new(&pdf(&publish(&analysed(), audience), TODAY, &Design::default(), &Progress::default()).unwrap()[0])
            .text()
    };
    let worksheet =
        ["FMECA worksheet", "Sticks open", "Ram drops", "7×3×4 = 84", "Criticality matrix", "D Remote", "F-1", "0.036"];
    let field =
        ["Built units", "P-100", "Ram crept", "Awaits its review", "Hazard reopened by", "Hidden failure with no way"];
    assert_in_order(&text(Internal), &[&worksheet[..], &field].concat());
    let external = text(External);
    assert!(["Sticks open", "P-100", "Ram crept"].iter().all(|secret| !external.contains(secret)));
}
