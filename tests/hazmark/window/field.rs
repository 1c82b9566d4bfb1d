use glam::DVec3;

use super::driver::Window;
use crate::run::{Desk, count};

const IN_THE_MOTOR: DVec3 = DVec3::new(-385.0, -50.0, 450.0);

#[test]
fn a_failure_mode_and_a_near_miss_are_tied_to_the_model_and_show_on_it() {
    let desk = Desk::with_example();
    let window = Window::open(&desk, &["p.psi"]);
    window.command("Failure modes");
    window.click("F-4");
    window.click("Show on the model");
    window.click("Colour the model");
    window.expect("Very high");
    let motor = window.project(IN_THE_MOTOR);
    window.click("F-1");
    window.click_at(motor);
    window.expect("Failure mode F-4");
    assert!(window.offers("F-4") && !window.offers("F-2"));

    window.click("New failure mode");
    window.type_text("Leaks oil");
    window.command("Incidents and events");
    window.click_at(motor);
    window.click("New near miss");
    window.expect("Pin of E-2");
    let red = hazmark_figure::scene::risk_colour(Some(hazmark_record::RiskLevel::VeryHigh));
    assert!(count(&window.view_picture(), [red[0], red[1], red[2]]) > 150);
    window.save();
    let project = desk.json("show p.psi --json");
    let mode = &project["current"]["failure_modes"][5];
    let pin = project["field"]["events"][1]["pins"].as_object().unwrap().values().next().unwrap();
    assert_eq!((mode["name"]["en"].as_str(), &mode["parts"][0]["path"]), (Some("Leaks oil"), &pin["on"]["path"]));
    assert!(pin["on"]["path"].as_str().unwrap().starts_with("Drive unit/Geared motor"));
    assert!(desk.run("check p.psi").out.contains("hazard_proposed/E-2"));
}
