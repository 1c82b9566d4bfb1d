use std::fs;

use serde_json::json;

use crate::run::{Desk, case, count};

/// A tube of 50 mm that stands at the origin.
const TUBE: &str = "cylinder-tube.step";
pub const WAY_BLUE: [u8; 3] = [0, 92, 230];

fn only_part(desk: &Desk, model: &str) -> String {
    desk.json(&format!("inspect {model} --json"))["parts"][0].as_str().unwrap().replace(' ', "~")
}

#[test]
fn a_bare_model_is_checked_by_the_name_of_its_hazard() {
    let desk = Desk::new();
    fs::copy(case(TUBE), desk.path("tube.step")).unwrap();
    let line = format!("reach tube.step --hazard {} --json", only_part(&desk, "tube.step"));
    let found = desk.json(&line);
    assert_eq!((&found["verdict"], &found["findings"][0]["rule"]), (&json!("fail"), &json!("unguarded")));
    assert_eq!(desk.run(&line).code, 1);
    desk.refuses("reach tube.step --hazard Nothing", "no part \"Nothing\"");
    desk.refuses("reach tube.step", "--hazard");

    let tables = desk.ok("reach --tables").out;
    fs::write(tables.lines().next().unwrap(), "{}").unwrap();
    desk.refuses(&line, "iso-13857.json");
}

/// Zone Z-1 starts 2600 mm above the floor.
fn overhead_fan() -> Desk {
    let desk = Desk::with_project(TUBE);
    let sphere = json!({"solid": {"sphere": {"radius_mm": 100}}, "frame": null, "centre": [0, 0, 2700], "rotation": [0, 0, 0, 1]});
    desk.apply(json!([
        {"set_product_revision": {"shape": {"up": "z"}}},
        {"put": {"zone": {"id": "fan", "name": "Fan", "mapping": {"extent": {"solid": sphere}}}}},
        {"put": {"hazard": {"name": "Cutting", "zones": ["fan"]}}},
    ]));
    desk
}

#[test]
fn a_result_from_other_tables_is_warned_of_until_it_is_run_again() {
    let desk = overhead_fan();
    desk.ok("reach p.psi --zone Z-1 --low-risk");
    let file = desk.ok("reach --tables").out.lines().next().unwrap().to_owned();
    let lines = ["check p.psi", "export p.psi --to csv -o table.csv --audience internal"];
    let warned = || lines.map(|line| desk.run(line).messages.contains("run them again: GC-1"));
    assert_eq!(warned(), [false; 2]);

    let stricter = fs::read_to_string(&file).unwrap().replace("\"low_risk_mm\": 2500", "\"low_risk_mm\": 2650");
    fs::write(&file, stricter).unwrap();
    assert_eq!(warned(), [true; 2]);
    assert_eq!(desk.json("reach p.psi --json")["verdict"], "fail");
    assert_eq!(warned(), [false; 2]);

    fs::remove_file(file).unwrap();
    assert_eq!(warned(), [true; 2]);
}

#[test]
fn a_stored_check_goes_stale_is_run_again_on_a_new_model_and_is_drawn_and_reported() {
    let desk = overhead_fan();
    let rules = || desk.run("check p.psi --json").out;
    let found = desk.json("reach p.psi --zone Z-1 --save-views --json");
    assert_eq!(
        (&found["findings"][0]["rule"], &found["findings"][0]["required_mm"]),
        (&json!("upwards"), &json!(2700))
    );
    assert!(rules().contains("guard_check_fails"));
    desk.ok("export p.psi --to png -o way.png --view V-1 --audience internal --width 600");
    assert!(count(&desk.picture("way.png"), WAY_BLUE) > 200);
    let report = desk.ok("export p.psi --to dita -o report --audience internal").out;
    let topic = report.lines().find(|line| line.contains("guard-check-001") && line.ends_with(".dita")).unwrap();
    assert!(fs::read_to_string(desk.path(topic)).unwrap().contains("Raise the zone by"));

    desk.apply(json!({"set": {"id": "GC-1", "setup": {"reach": {"risk": "low"}}}}));
    assert!(rules().contains("guard_check_stale"));
    desk.ok("reach p.psi");
    assert!(!rules().contains("guard_check"));

    let basis = || desk.record()["guard_checks"][0]["result"]["basis"].clone();
    let before = basis();
    desk.write("next.step", fs::read_to_string(case(TUBE)).unwrap() + "\n");
    desk.ok("revise p.psi --model next.step");
    assert!(basis() != before && !rules().contains("guard_check"));
}

#[test]
fn the_robot_cell_comes_with_fresh_results() {
    let folder = tempfile::tempdir().unwrap();
    let (data_folder, cache_folder) = (folder.path().into(), folder.path().into());
    let user = hazmark_tasks::User { data_folder, cache_folder, ..hazmark_tasks::User::current() };
    let (editor, _) = hazmark_tasks::Example::RobotCell.project(&user, &Default::default()).unwrap();
    let revision = editor.current();
    let required = |check| revision.fresh_result(check).unwrap().ways.iter().map(|way| way.required_mm).collect();
    let required: Vec<Vec<f64>> = revision.guard_checks.iter().map(required).collect();
    // 1600 mm/s for 350 ms and 8 (30 - 14); a fence of 2050, mesh of 56 mm, and a gap of 150 beneath it.
    assert_eq!(required, [vec![560.0 + 128.0], vec![600.0, 850.0, 1100.0]]);
}
