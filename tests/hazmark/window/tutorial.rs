//! Follows docs/tutorial.md, and takes the manual's screenshots for `scripts/screenshots`.

use std::path::Path;

use glam::{DVec2, DVec3};

use super::driver::Window;
use crate::run::{Desk, YELLOW, count};
use crate::unpack::holds;

/// Where the conveyor's belt runs round the drive roller.
const AT_THE_DRIVE_ROLLER: DVec3 = DVec3::new(50.0, 0.0, 840.0);

fn take_screenshot(window: &Window, name: &str) {
    if let Some(folder) = std::env::var_os("HAZMARK_SCREENSHOTS") {
        while window.offers("Dismiss") {
            window.click("Dismiss");
        }
        window.hover(DVec2::new(900.0, 2.0));
        window.screenshot().save(Path::new(&folder).join(name)).unwrap();
    }
}

fn rate(window: &Window, moment: &str, levels: [&str; 4]) {
    levels.iter().for_each(|level| window.click(&format!("{moment}: {level}")));
}

#[test]
fn the_tutorial_leads_from_a_model_to_both_documents_and_through_a_design_change() {
    let desk = Desk::new();
    desk.ok("demo .");
    let window = Window::open(&desk, &["conveyor.psi"]);
    window.click("H-2");
    window.click("V-1");
    window.click("Callout of H-2");
    take_screenshot(&window, "window.png");

    window.key("ctrl+o");
    window.choose_file("conveyor-a.step.gz");
    window.expect("No hazards yet");
    window.click_at(window.project(AT_THE_DRIVE_ROLLER));
    window.click("Mark as hazard");
    window.click("From catalogue…");
    window.type_text("conveyor");
    window.key("Return");
    assert!(count(&window.view_picture(), YELLOW) > 200, "four clicks give a hazard with its sign");
    window.choose("Life phases", "Operation");
    window.key("Escape");
    rate(&window, "Risk before", ["S2", "F2", "O2", "A2"]);
    take_screenshot(&window, "tutorial-rating.png");

    window.click("Adopt");
    rate(&window, "Risk after", ["S2", "F1", "O1", "A1"]);
    window.click("Decision: Accepted");
    window.click("Use the suggested WARNING");

    window.click("Z-1");
    window.click("Check reach");
    window.expect("Fail");
    take_screenshot(&window, "tutorial-reach.png");

    window.click("Propose a view for each hazard");
    window.expect("Views added: 1");
    window.key("ctrl+s");
    window.expect("Save the project");
    window.click("Save");
    window.expect("Saved conveyor-a.psi");

    for (file, words) in [("safety-chapter-de.pdf", "WARNUNG"), ("risk-assessment-de-internal.pdf", "ISO 13857")] {
        window.key("ctrl+e");
        if file.starts_with("safety") {
            window.choose("Format", "Document (PDF)");
            window.choose("Language", "Deutsch");
        } else {
            window.click("Export the risk assessment instead");
        }
        window.click("Export as…");
        window.expect("Export to");
        window.click("Save");
        window.expect(file);
        assert!(holds(&std::fs::read(desk.path(file)).unwrap(), words), "{file}");
    }

    window.choose("File", "Take in a new model…");
    window.choose_file("conveyor-b.step.gz");
    window.expect("Cases that need your eyes");
    window.click("Z-1");
    take_screenshot(&window, "tutorial-change.png");
    window.click("Accept");
    window.click("Close");
    window.save();
    let record = desk.json("show conveyor-a.psi --json")["current"].take();
    assert_eq!(
        (&record["number"], &record["zones"][0]["mapping"]["review"]["decision"]),
        (&2.into(), &"accept".into())
    );
}
