use std::io::{Cursor, Read, Write};

use serde_json::{Value, json};

use crate::run::Desk;

fn example() -> Desk {
    let desk = Desk::new();
    let scene = |name: &str| format!("{}/scenes/conveyor/{name}", env!("CARGO_MANIFEST_DIR")).replace(' ', "~");
    desk.ok(&format!("new p.psi --model {}", scene("conveyor-a.step.gz")));
    for edits in ["1-product.json", "2-assessment.json"] {
        desk.ok(&format!("apply p.psi {}", scene(edits)));
    }
    desk
}

/// Exports to a folder of its own, and gives the file whose name has `stem`.
fn export(desk: &Desk, folder: &str, flags: &str, stem: &str) -> String {
    std::fs::create_dir(desk.path(folder)).unwrap();
    desk.ok(&format!("export p.psi {flags} -o {folder}"));
    let mut names =
        desk.path(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    format!("{folder}/{}", names.find(|name| name.contains(stem)).unwrap())
}

/// As if each cell that has one of the texts were typed over.
fn edit_workbook(desk: &Desk, name: &str, changes: &[(&str, &str)]) {
    let mut old = zip::ZipArchive::new(Cursor::new(std::fs::read(desk.path(name)).unwrap())).unwrap();
    let mut new = zip::ZipWriter::new(std::fs::File::create(desk.path(name)).unwrap());
    for index in 0..old.len() {
        let (mut entry, mut text) = (old.by_index(index).unwrap(), String::new());
        entry.read_to_string(&mut text).unwrap();
        for (from, to) in changes.iter().filter(|_| entry.name().unwrap().contains("sharedStrings")) {
            assert!(text.contains(&format!(">{from}<")), "{from}");
            text = text.replace(&format!(">{from}<"), &format!(">{to}<"));
        }
        new.start_file(entry.name().unwrap(), zip::write::SimpleFileOptions::default()).unwrap();
        new.write_all(text.as_bytes()).unwrap();
    }
    new.finish().unwrap();
}

fn changes(report: &Value) -> Vec<String> {
    let fields = |change: &Value| {
        let fields = change["fields"].as_array().cloned().unwrap_or_default();
        let label = change["label"].as_str().unwrap().to_owned();
        fields.into_iter().map(move |one| {
            format!("{label} {} {}", one["field"].as_str().unwrap(), one["after"].as_str().unwrap_or(""))
        })
    };
    report["changes"].as_array().unwrap().iter().flat_map(fields).collect()
}

#[test]
fn an_unedited_export_changes_nothing() {
    let desk = example();
    desk.write(
        "fmea.csv",
        "Part,Failure mode,Local effect,End effect,S,O,D,Cost\nBelt,Tears,Slack,Load falls,7,2,3,12\n",
    );
    desk.ok("import p.psi fmea.csv --as fmeca");
    let exports = [
        "xlsx --audience internal",
        "xlsx --lang de",
        "xlsx --audience internal --lang de",
        "plcs --audience internal",
    ];
    for (at, flags) in exports.iter().enumerate() {
        let report =
            desk.json(&format!("import p.psi {} --json", export(&desk, &at.to_string(), &format!("--to {flags}"), "")));
        assert_eq!([&report["changes"], &report["warnings"], &report["problems"]], [&json!([]); 3], "{flags}");
        assert!(report["rows"].as_u64() > Some(5));
    }
}

#[test]
fn an_edited_export_comes_back_as_changes_by_id() {
    let desk = Desk::new();
    desk.ok("new p.psi --name Press");
    desk.write(
        "list.csv",
        "Hazard,Task,S,F,O,A,Safeguards,Status\nCut,Feeding,S2,F2,O2,A2,Guard,Planned\n,Cleaning,S1,F1,O1,A1,,\n",
    );
    desk.ok("import p.psi list.csv --as hazards");
    let english = export(&desk, "en", "--to xlsx --audience internal", "");
    let unedited = export(&desk, "old", "--to xlsx --audience internal", "");
    edit_workbook(
        &desk,
        &english,
        &[("Cut", "Deep cut"), ("S2 F2 O2 A2", "S2 F1 O2 A2"), ("Planned", "implemented"), ("Cleaning", "")],
    );
    let report = desk.json(&format!("import p.psi {english} --as hazards --json"));
    assert_eq!(
        changes(&report),
        ["H-1 name.en Deep cut", "S-1 initial.factors.F F1", "S-2 task.en ", "M-1 status implemented"]
    );

    // The older export must not take those edits back.
    let stale = desk.ok(&format!("import p.psi {unedited} --as hazards")).messages;
    assert!(stale.contains("H-1 keeps its name") && stale.contains("Nothing changed"), "{stale}");

    let german = export(&desk, "de", "--to xlsx --audience internal --lang de", "");
    edit_workbook(&desk, &german, &[("Feeding", "Beschicken"), ("Umgesetzt", "Fertig?")]);
    desk.refuses(&format!("import p.psi {german} --as hazards"), "Row 4, column J: \"Fertig?\" is none of");
    edit_workbook(&desk, &german, &[("Fertig?", "Verifiziert")]);
    assert_eq!(
        changes(&desk.json(&format!("import p.psi {german} --json"))),
        ["S-1 task.de Beschicken", "M-1 status verified"]
    );
}

#[test]
fn rows_can_be_added_to_an_export_but_not_copied_with_their_id() {
    let desk = Desk::new();
    desk.ok("new p.psi --name Press");
    desk.write("list.csv", "Hazard,Task\nCut,Feeding\n");
    desk.ok("import p.psi list.csv --as hazards");
    let name = export(&desk, "out", "--to csv", "risks");
    let text = std::fs::read_to_string(desk.path(&name)).unwrap();
    let row = text.lines().last().unwrap();
    desk.write("copied.csv", format!("{text}{row}\n"));
    desk.refuses("import p.psi copied.csv", "An earlier row has the same id");
    desk.write("added.csv", format!("{text},H-1,Cut,,,,,,Cleaning\n,,Burn\n"));
    for _ in 0..2 {
        desk.ok("import p.psi added.csv");
    }
    let record = desk.record();
    assert_eq!(
        (&record["situations"][1]["hazard"], &record["situations"][1]["task"]["en"]),
        (&record["hazards"][0]["id"], &json!("Cleaning"))
    );
    assert_eq!(
        (&record["hazards"][1]["name"]["en"], record["situations"].as_array().unwrap().len()),
        (&json!("Burn"), 3)
    );
}

#[test]
fn a_question_names_its_flag_and_a_chosen_mapping_is_remembered() {
    let desk = Desk::new();
    desk.ok("new p.psi --name Press");
    desk.write("log.csv", "Quand;Chaleur [°C]\n03/04/2026;61,5\n");
    let import = "import p.psi log.csv --as field --serial 7";
    desk.refuses(import, "No column was recognised as \"Time\". To settle it: --column");
    desk.refuses(&format!("{import} --column Quand=time"), "Row 2, column A: \"03/04/2026\" does not show which number is the day and which the month. To settle it: --dates");
    desk.ok(&format!("{import} --column Quand=time --dates dmy --dry-run"));
    assert!(desk.ok(&format!("{import} --column Quand=time --dates dmy")).messages.contains("Readings: 1 new"));
    assert!(desk.ok(&format!("{import} --dates dmy")).messages.contains("0 new, 1 known already"));
}

#[test]
fn the_worksheet_comes_back_with_its_kept_columns_in_their_place() {
    let desk = Desk::new();
    desk.ok("new p.psi --name Press");
    // The class cannot be read, and is kept under a heading that a score could have too.
    desk.write("fmea.csv", "Failure mode,Local effect,Severity,Hidden,Supplier\nLeaks,Drips,grave,no,Old works\n");
    desk.ok("import p.psi fmea.csv --as fmeca");
    let name = export(&desk, "out", "--to xlsx --audience internal", "");
    edit_workbook(&desk, &name, &[("Drips", "Sprays"), ("No", "Yes"), ("grave", "7"), ("Old works", "New works")]);
    desk.ok(&format!("import p.psi {name} --as fmeca"));
    let mode = &desk.record()["failure_modes"][0];
    assert_eq!(mode["effects"], json!([{"text": {"en": "Sprays"}, "hidden": true}]));
    assert_eq!((&mode["columns"], &mode["scores"]), (&json!({"Severity": "7", "Supplier": "New works"}), &Value::Null));
}
