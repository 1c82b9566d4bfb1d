use std::fs;

use serde_json::{Value, json};

use crate::run::Desk;

fn column<'a>(rows: &'a Value, key: &str) -> Vec<&'a str> {
    rows.as_array().unwrap().iter().map(|row| row[key].as_str().unwrap_or_default()).collect()
}

#[test]
fn a_warming_bearing_fires_a_condition_reopens_its_hazard_and_the_retrofit_list_names_the_units() {
    let desk = Desk::new();
    desk.ok("demo .");
    fs::rename(desk.path("conveyor.psi"), desk.path("p.psi")).unwrap();
    desk.apply(json!(["submit", "release"]));
    let released = desk.record();
    desk.ok("import p.psi conveyor-readings.csv --as field");

    let table = fs::read_to_string(desk.path("conveyor-readings.csv")).unwrap();
    let mut rows = table.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    let first_warm = rows.find(|cells| cells[3].parse::<f64>().unwrap() >= 70.0).unwrap();
    let project = desk.json("show p.psi --json");
    let field = &project["field"];
    let fired = &field["events"][1];
    assert_eq!(
        (fired["name"]["en"].as_str(), fired["at"].as_str()),
        (Some("Drive bearing runs warm"), Some(first_warm[2]))
    );
    assert_eq!((&fired["unit"], &field["units"][1]["serial"]), (&field["units"][1]["id"], &json!(first_warm[0])));
    assert_eq!(column(&field["events"], "status"), ["", "", "predicted"]);
    assert_eq!(column(&field["activities"][1]["resources"], "name")[1], "Flange bearing BC-500-210");
    let shown = desk.ok("show p.psi").out;
    assert!(
        shown.contains("BC500-0101, revision A: Acceptable") && shown.contains("BC500-0102, revision A: Degraded"),
        "{shown}"
    );

    let check = desk.run("check p.psi");
    assert!(
        check.code == 1 && check.out.contains("reopened by an event in the field: H-11 Overheated drive bearing"),
        "{}",
        check.out
    );
    assert_eq!(project["current"], released);

    let list = "retrofit p.psi --hazard H-11 --measure Temperature~switch~that~stops~the~drive";
    let units = desk.json(&format!("{list} --json"))["units"].take();
    assert_eq!(column(&units, "serial"), ["BC500-0101", "BC500-0102", "BC500-0104"]);
    desk.refuses("retrofit p.psi --hazard H-99 --measure M-1", "no hazard \"H-99\"");

    desk.ok("import p.psi conveyor-readings.csv --as field");
    assert_eq!(desk.json("show p.psi --json"), project);
    desk.apply(json!([
        {"replace_component": {"unit": "BC500-0102", "component": "Drive bearing", "at": "2026-10-01"}},
        {"put": {"activity": {"unit": "BC500-0102", "status": "done", "retrofits": ["temperature-switch"]}}},
        {"set": {"id": "E-2", "review": {"outcome": "Every unit gets the temperature switch."}}}
    ]));
    assert_eq!(desk.json("show p.psi --json")["field"]["events"][2]["status"], "cancelled");
    assert!(!desk.ok(list).out.contains("BC500-0102"));
    desk.ok("check p.psi");
}

#[test]
fn failure_modes_and_pins_follow_their_parts_or_are_flagged() {
    let desk = Desk::with_example();
    let on = |path: &str| json!({"path": path, "target": "part"});
    let pinned = |path| json!({"put": {"event": {"name": "Cut", "kind": "other", "pins": {"A": {"on": on(path), "at": [0, 0, 0]}}}}});
    for edit in [pinned("No such part"), json!({"put": {"failure_mode": {"parts": [on("No such part")]}}})] {
        desk.write("wrong.json", edit);
        desk.refuses("apply p.psi wrong.json", "No such part");
    }
    let guard = "Guards/Tail nip guard";
    desk.apply(json!([pinned(guard), {"put": {"failure_mode": {"name": "Comes loose", "parts": [on(guard)]}}}]));
    let before = desk.record();
    let report = desk.ok("revise p.psi --model conveyor-b.step.gz").out;
    assert!(report.contains("where it happened is gone") && report.contains("F-6 Comes loose"), "{report}");
    let project = desk.json("show p.psi --json");
    let (modes, events) = (&project["current"]["failure_modes"], &project["field"]["events"]);
    assert_eq!((&modes[0]["parts"], &modes[0]["recheck"]), (&before["failure_modes"][0]["parts"], &Value::Null));
    assert!(modes[5]["parts"].is_null() && desk.run("check p.psi").out.contains("failure_mode_awaits_review/F-6"));
    let in_b = project["product_revisions"][1]["id"].as_str().unwrap();
    assert_eq!(events[0]["pins"][in_b]["on"]["path"], "Drive end/Drive roller");
    assert!(events[1]["pins"][in_b].is_null() && events[1]["recheck"].is_array());
}
