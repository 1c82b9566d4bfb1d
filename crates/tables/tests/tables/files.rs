use std::io::{Cursor, Write};

use hazmark_tables::{Book, Choice, Dialect, Field, Memory, Topic};
use rust_xlsxwriter::Workbook;

use crate::{Desk, warns};

const CLEAN: &str =
    "Gefährdung,Ursache,Schaden\nQuetschen,\"Stößel, abwärts\",Handverletzung\nLärm,Stanzen,Gehörschaden\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Book::read(bytes.as_ref(), &Dialect::default()).unwrap_err().to_string()
}

fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(content.as_bytes()).unwrap();
    zip.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    zipped(
        "content.xml",
        &format!("<office:document-content><table:table>{rows}</table:table></office:document-content>"),
    )
}

#[test]
fn a_file_as_people_save_it_gives_the_same_as_a_clean_one() {
    let desk = Desk::new();
    let clean = desk.plan(CLEAN, Topic::Hazards).edits;
    assert!(serde_json::to_string(&clean).unwrap().contains(r#""origin":{"de":"Stößel, abwärts"}"#));
    let semicolons =
        "Gefährdung;Ursache;Schaden\r\nQuetschen;Stößel, abwärts;Handverletzung\r\nLärm;Stanzen;Gehörschaden";
    let variants: [(&str, Vec<u8>); 12] = [
        ("byte order mark", format!("\u{feff}{CLEAN}").into()),
        ("UTF-16", utf16(&format!("\u{feff}{}", semicolons.replace(';', "\t")), u16::to_le_bytes)),
        ("UTF-16 without a mark", utf16(CLEAN, u16::to_be_bytes)),
        ("Windows code page", encoding_rs::WINDOWS_1252.encode(semicolons).0.into()),
        ("declared delimiter", format!("sep=|\n{}", semicolons.replace(';', "|")).into()),
        ("old Mac line ends", CLEAN.replace('\n', "\r").into()),
        ("letter case", CLEAN.replace("Gefährdung,Ursache", "GEFAEHRDUNG,ursache").into()),
        ("decomposed umlauts", CLEAN.replace('ä', "a\u{308}").into()),
        ("spaces", CLEAN.replace(",\"", ", \"").replace("Lärm,", " Lärm\u{a0},").into()),
        (
            "title and blank rows",
            format!("Presse 4, Stand Mai\n\n;;\n{}\r\n;;\r\n", semicolons.replace("\r\nL", "\r\n\r\nL")).into(),
        ),
        ("header on each page", CLEAN.replace("Lärm", "Gefährdung,Ursache,Schaden\nLärm").into()),
        ("a total", format!("{CLEAN}Summe,2,\n").into()),
    ];
    for (name, bytes) in variants {
        assert_eq!(desk.plan(bytes, Topic::Hazards).edits, clean, "{name}");
    }
}

#[test]
fn a_guessed_code_page_is_named_and_can_be_overruled() {
    let bytes = encoding_rs::WINDOWS_1252.encode(CLEAN).0;
    warns(&Desk::new().plan(&bytes, Topic::Hazards), "read as windows-1252. Check that \"Gefährdung\"");
    let book =
        Book::read(b"Hazard\n\xe8", &Dialect { encoding: Some("windows-1250".into()), delimiter: None }).unwrap();
    assert_eq!(book.sheets[0].rows().last().unwrap().cell(0).text, "č");
}

/// LibreOffice saved both from one workbook of ours: a cover sheet, and an FMEA with a title, a two-row header,
/// merged cells, a formula, a date and a comment.
#[test]
fn xls_and_ods_give_their_merged_cells_formulas_and_dates() {
    for bytes in [&include_bytes!("../files/fmea.xls")[..], include_bytes!("../files/fmea.ods")] {
        let mut desk = Desk::new();
        let plan = desk.import(bytes, Topic::Fmeca);
        assert_eq!(plan.table.unwrap().1.header_rows, 3..=4);
        let modes: Vec<_> = desk.record().failure_modes.iter().collect();
        let texts: Vec<_> = modes
            .iter()
            .map(|mode| [&mode.element, &mode.name, &mode.effects[1].text].map(|text| text.show("en")))
            .collect();
        assert_eq!(
            texts,
            [["Gear motor", "Stalls", "Belt stops"], ["Gear motor", "Runs  hot & smokes", "Fire\nin the hall"]]
        );
        assert_eq!((modes[1].scores.priority(), modes[1].mode_ratio), (Some(9 * 2 * 4), Some(0.35)));
        assert_eq!(Vec::from_iter(&modes[1].columns), [(&"Checked".into(), &"2026-04-03".into())]);
    }
}

#[test]
fn the_sheet_is_found_and_the_others_are_named() {
    let mut workbook = Workbook::new();
    for (name, hidden, hazard) in
        [("Cover", false, ""), ("Old", true, "Old"), ("Line 1", false, "Cut"), ("Line 2", false, "Burn")]
    {
        let sheet = workbook.add_worksheet().set_name(name).unwrap().set_hidden(hidden);
        let rows = if hazard.is_empty() {
            [["Machine", "Press"], ["Date", "May"]]
        } else {
            [["Hazard", "Harm"], [hazard, "Injury"]]
        };
        sheet.write_row_matrix(4, 2, rows).unwrap();
    }
    let (bytes, mut desk) = (workbook.save_to_buffer().unwrap(), Desk::new());
    warns(&desk.import(&bytes, Topic::Hazards), "The sheet \"Line 2\" has such a table too");
    desk.options.sheet = Some("line 2".into());
    desk.import(&bytes, Topic::Hazards);
    assert_eq!(desk.record().hazards.iter().map(|one| one.name.show("en")).collect::<Vec<_>>(), ["Cut", "Burn"]);
    desk.options.sheet = Some("Line 3".into());
    desk.asks(&bytes, Topic::Hazards, "No sheet \"Line 3\"", Some(Choice::Sheet));
}

#[test]
fn a_formula_without_its_result_is_reported() {
    let cell = |text| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
    let formula = "<table:table-cell table:formula='of:=[.A1]'/>";
    let rows = format!(
        "<table:table-row>{}{}</table:table-row><table:table-row>{}{formula}</table:table-row>",
        cell("Hazard"),
        cell("Harm"),
        cell("Cut")
    );
    for bytes in [&ods(&rows)[..], include_bytes!("../files/uncalculated.xlsx")] {
        Desk::new().asks(bytes, Topic::Hazards, "Row 2, column B: The formula was saved without its result", None);
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    assert_eq!(refusal(" \n,,\n"), "The file is empty");
    assert!(refusal("%PDF-1.7").starts_with("This is not a table"));
    assert!(refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").starts_with("This is not a table"));
    assert!(
        refusal("Hazard,Harm\n\nCut,\"Wound\nBurn,Blister\n").starts_with("Row 3: A quotation mark is never closed")
    );
    assert!(refusal(b"Hazard\nL\xc3\xa4rm\nSt\xf6\n").starts_with("Row 3: \"St\u{fffd}\" is not text in UTF-8"));
    for whole in [&include_bytes!("../files/fmea.xls")[..], include_bytes!("../files/fmea.ods")] {
        assert!(refusal(&whole[..whole.len() / 3]).starts_with("The workbook is damaged"));
    }
    let cell = format!(
        "<table:table-cell table:number-columns-repeated='16000'><text:p>{}</text:p></table:table-cell>",
        "x".repeat(30_000)
    );
    let endless = ods(&format!("<table:table-row table:number-rows-repeated='4000000000'>{cell}</table:table-row>"));
    assert!(refusal(endless).contains("Split it into several files"));
    Desk::new().asks(
        "Hazard,Harm\nCut,Wound, deep\n",
        Topic::Hazards,
        "Row 2, column C: It has more cells",
        Some(Choice::SkipRow),
    );
    Desk::new().asks("Hazard,Harm\n", Topic::Hazards, "Row 1: The table has no rows", None);
}

#[test]
fn a_chosen_mapping_is_remembered_for_the_same_headings() {
    let (folder, mut desk) = (tempfile::tempdir().unwrap(), Desk::new());
    let (path, table) = (folder.path().join("data/mappings.json"), "Liste\nQuoi,Pourquoi\nCoupure,Lame\n");
    desk.asks(table, Topic::Hazards, "Row 2: No column was recognised as \"Hazard\"", Some(Choice::Columns));
    desk.options.columns = vec![("quoi".into(), Some(Field::Hazard)), ("B".into(), Some(Field::Origin))];
    Memory::remember(&path, &desk.plan(table, Topic::Hazards).table.unwrap().1).unwrap();

    let mut desk = Desk { memory: Memory::open(&path).unwrap(), ..Desk::new() };
    desk.import("QUOI;POURQUOI\nBrûlure;Four\n", Topic::Hazards);
    assert_eq!(desk.record().hazards.iter().next().unwrap().origin.show("en"), "Four");
}
