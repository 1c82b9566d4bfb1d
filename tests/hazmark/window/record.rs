use serde_json::{Value, json};

use super::driver::Window;
use crate::run::Desk;

fn last(table: &Value) -> &Value {
    table.as_array().unwrap().last().unwrap()
}

#[test]
fn a_hazard_is_rated_gets_a_measure_and_the_revision_is_released() {
    let desk = Desk::with_example();
    let window = Window::open(&desk, &["p.psi"]);
    window.click("New hazard");
    window.type_text("Sharp edge");
    for level in ["Risk before: S2", "Risk before: F2", "Risk before: O2", "Risk before: A1"] {
        window.click(level);
    }
    window.click("Add measure");
    window.type_text("Round the edge");
    window.save();
    let record = desk.record();
    let (situation, measure) = (last(&record["situations"]), last(&record["measures"]));
    assert_eq!(situation["initial"]["factors"], json!({"S": "S2", "F": "F2", "O": "O2", "A": "A1"}));
    assert_eq!(
        (&measure["name"]["en"], &measure["hazards"]),
        (&json!("Round the edge"), &json!([situation["hazard"]]))
    );

    // The new hazard is unfinished, which blocks the release until each finding is waived.
    window.click("Findings");
    for _ in 0..20 {
        if window.shows("The rules find nothing missing") {
            break;
        }
        window.click("Waive…");
        window.type_text("Left for the next revision");
        window.click("Waive");
    }
    window.click("Revision A");
    window.click("Send for review");
    window.click("Release");
    window.key("Escape");
    window.save();
    assert_eq!(desk.record()["state"], "released");
}

#[test]
fn the_project_is_carried_over_and_each_case_is_decided() {
    let desk = Desk::with_example();
    let window = Window::open(&desk, &["p.psi"]);
    window.command("Take in a new model");
    window.choose_file("conveyor-b.step.gz");
    window.expect("Cases that need your eyes");
    window.save();
    assert_eq!(desk.run("check p.psi").code, 1);
    desk.refuses("export p.psi --to png -o out", "Still open: Z-");

    desk.ok("export p.psi --to png -o flagged --audience internal --width 640");
    assert_eq!(desk.picture("flagged/view-01-en-internal.png").get_pixel(2, 2).0, [255, 214, 102, 255]);

    window.click("M-1");
    for _ in 0..40 {
        if window.shows("Every case is decided") {
            break;
        }
        window.click(
            ["Accept", "I have assessed it", "Retire"].into_iter().find(|choice| window.offers(choice)).unwrap(),
        );
    }
    window.click("Close");
    window.save();
    let project = desk.json("show p.psi --json");
    assert_eq!((&project["product_revisions"][1]["label"], &project["current"]["number"]), (&json!("B"), &json!(2)));
    let reviews: Vec<_> = project["current"]["zones"]
        .as_array()
        .unwrap()
        .iter()
        .map(|zone| &zone["mapping"]["review"])
        .filter(|review| review["reasons"].is_array())
        .collect();
    assert!(reviews.len() >= 3 && reviews.iter().all(|review| review["decided"]["by"] == "Test office"), "{reviews:?}");
    desk.ok("export p.psi --to png -o out");
}

#[test]
fn of_two_windows_on_one_file_the_second_to_save_is_asked_and_both_keep_their_work() {
    let desk = Desk::with_project("colour-solid.step");
    let first = Window::open(&desk, &["p.psi"]);
    let second = first.open_another(&["p.psi"]);
    for (window, name) in [(&first, "From the first"), (&second, "From the second")] {
        window.click("New hazard");
        window.type_text(name);
    }
    first.save();
    second.click("Save");
    second.expect("Something else has saved");
    second.click("Save as…");
    second.expect("Save the project");
    second.key("ctrl+a");
    second.type_text("second.psi");
    second.click("Save");
    second.expect("Saved second.psi");
    let hazards = |file| desk.json(&format!("show {file} --json"))["current"]["hazards"].take();
    for (file, name) in [("p.psi", "From the first"), ("second.psi", "From the second")] {
        assert_eq!((hazards(file).as_array().unwrap().len(), &hazards(file)[0]["name"]["en"]), (1, &json!(name)));
    }
}
