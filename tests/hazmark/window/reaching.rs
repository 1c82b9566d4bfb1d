use serde_json::json;

use super::driver::Window;
use crate::reaching::WAY_BLUE;
use crate::run::{Desk, count};

#[test]
fn a_zone_is_checked_and_its_way_in_becomes_a_view_and_a_measure() {
    let desk = Desk::with_project("cylinder-tube.step");
    let sphere = json!({"solid": {"sphere": {"radius_mm": 100}}, "frame": null, "centre": [0, 0, 2400], "rotation": [0, 0, 0, 1]});
    desk.apply(json!([
        {"set_product_revision": {"shape": {"up": "z"}}},
        {"put": {"zone": {"id": "fan", "name": "Fan", "mapping": {"extent": {"solid": sphere}}}}},
        {"put": {"hazard": {"name": "Cutting", "zones": ["fan"]}}},
    ]));
    let window = Window::open(&desk, &["p.psi"]);
    window.click("H-1");
    window.command("Check whether the zone can be reached");
    window.expect("where 2700 mm are needed");
    assert!(count(&window.view_picture(), WAY_BLUE) > 200);
    window.click("Save as a view");
    window.click("Make a measure");
    window.save();
    let record = desk.record();
    let check = &record["guard_checks"][0];
    assert_eq!((&record["views"][0]["guard_check"], &record["measures"][0]["id"]), (&check["id"], &check["measure"]));
    assert!(record["measures"][0]["name"]["en"].as_str().unwrap().starts_with("Raise the zone by 40"));
}
