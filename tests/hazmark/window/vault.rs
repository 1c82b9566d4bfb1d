use serde_json::json;

use super::driver::Window;
use crate::run::Desk;

#[test]
fn a_product_is_fetched_edited_and_published_after_its_conflict_is_settled() {
    let desk = Desk::with_example();
    desk.apply(json!([{"set_product": {"name": {"en": "Conveyor"}}}, {"set": {"id": "H-1", "name": {"en": "Nip"}}}]));
    desk.ok("vault publish p.psi --vault team.db");

    let window = Window::open(&desk, &[]);
    window.click("Team vault…");
    window.click("Address");
    window.type_text("team.db");
    window.click("Connect");
    window.click("Fetch Conveyor");
    window.click("Save");
    window.click("H-1");
    window.click("Name");
    window.key("ctrl+a");
    window.type_text("Nip at the tail roller");
    window.click("M-3");
    window.click("Raise a change request");
    window.click("Accept");

    desk.apply(json!([{"set": {"id": "H-1", "name": {"en": "Belt nip"}}}, {"put": {"hazard": {"name": "Dust"}}}]));
    desk.ok("vault publish p.psi --vault team.db");
    window.command("Publish to the vault");
    window.expect("Belt nip");
    assert!(!window.offers("Merge and publish"));
    window.click("Keep mine");
    window.click("Merge and publish");
    window.expect("Published as version 3");

    desk.ok("vault fetch p.psi --vault team.db");
    let hazards = desk.record()["hazards"].as_array().unwrap().clone();
    assert_eq!([&hazards[0]["name"]["en"], &hazards.last().unwrap()["name"]["en"]], ["Nip at the tail roller", "Dust"]);
    let request = &desk.record()["change_requests"][0];
    assert!(request["status"] == "accepted" && request["picture"].is_string(), "{request}");
    assert_eq!(desk.json("show Conveyor.psi --json"), desk.json("show p.psi --json"));
}
