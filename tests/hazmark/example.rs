use std::collections::BTreeSet;
use std::fs;

use serde_json::json;

use crate::run::{Desk, YELLOW, count};

#[test]
fn the_demo_is_a_complete_assessment_with_pictures_and_keeps_later_work() {
    let desk = Desk::new();
    let demo = desk.ok("demo here");
    // One zone of the example is described in words only.
    let warnings: Vec<_> = demo.messages.lines().filter(|line| line.starts_with("warning")).collect();
    assert_eq!(warnings, ["warning: Z-11 has no place on the model, so no map shows it"]);
    assert!(demo.messages.contains("no display") && desk.path("here/risk-assessment.pdf").exists());
    let pictures: Vec<_> = demo.out.lines().filter(|line| line.ends_with(".png")).collect();
    assert!(pictures.len() >= 4 && pictures.iter().all(|name| count(&desk.picture(name), YELLOW) > 2000));

    fs::copy(desk.path("here/conveyor.psi"), desk.path("p.psi")).unwrap();
    for date in ["1990-01-01", "2999-12-31"] {
        let report = desk.ok(&format!("check p.psi --date {date}")).out;
        assert!(report.contains("0 open, 0 waived"), "{report}");
    }
    let record = desk.record();
    assert_eq!(record["product"]["languages"], json!(["en", "de"]));
    assert!(record["situations"].as_array().unwrap().len() >= 12);
    let kinds: BTreeSet<_> = record["measures"].as_array().unwrap().iter().map(|one| one["kind"].to_string()).collect();
    assert_eq!(kinds.len(), 3);
    assert_eq!(desk.ok("export p.psi --to png -o de --lang de --audience Operators --width 900").messages, "");

    desk.write("edits.json", json!({"set": {"id": "Z-1", "mapping": {"review": {"verdict": "changed"}}}}));
    desk.ok("apply here/conveyor.psi edits.json");
    desk.ok("demo here");
    assert_eq!(desk.run("check here/conveyor.psi").code, 1);
}

#[test]
fn every_safeguard_of_the_example_is_in_its_model() {
    let folder = tempfile::tempdir().unwrap();
    let user = hazmark_tasks::User { cache_folder: folder.path().into(), ..hazmark_tasks::User::current() };
    let (editor, model) = hazmark_tasks::Example::Conveyor.project(&user, &Default::default()).unwrap();
    let members: Vec<_> = editor.current().measures.iter().flat_map(|measure| measure.occurrences.clone()).collect();
    assert!(!hazmark_spatial::Index::new(model).resolve_all(&members).unwrap().is_empty());
}
