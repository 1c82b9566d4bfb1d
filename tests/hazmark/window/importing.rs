use serde_json::json;

use super::desk_with_model;
use super::driver::Window;

#[test]
fn the_wizard_maps_a_column_settles_a_question_and_imports_in_one_step() {
    let desk = desk_with_model();
    desk.write("list.csv", "Line 4\nHazard;Quoi;Safeguards;Due\nDrawing-in;Nip point;Guard;03/04/2026\n");
    let window = Window::open(&desk, &["p.psi"]);
    window.command("Import a table");
    window.choose_file("list.csv");
    window.click("Meaning of Quoi");
    window.click("Origin");
    window.click("Next");
    window.expect("Row 3, column D");
    assert!(!window.offers("Import"));
    window.click("Dates");
    window.click("Day, month, year");
    window.expect("Added: H-1 Drawing-in");
    window.click("Import");
    window.save();
    let record = desk.record();
    assert_eq!(
        [&record["hazards"][0]["origin"]["en"], &record["measures"][0]["due"]],
        [&json!("Nip point"), &json!("2026-04-03")]
    );

    window.click("Undo");
    window.save();
    assert!(desk.record()["hazards"].is_null() && desk.record()["measures"].is_null());
}
