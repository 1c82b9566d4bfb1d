use glam::DVec2;
use serde_json::json;

use super::driver::Window;
use super::{ON_THE_BELT, desk_with_model};
use crate::run::{Desk, YELLOW, count};

#[test]
fn a_face_becomes_a_hazard_with_a_sign_a_view_and_a_picture() {
    let desk = desk_with_model();
    std::fs::create_dir(desk.path("out")).unwrap();
    let window = Window::open(&desk, &["conveyor.step.gz"]);
    let (before, middle) = (window.camera(), window.middle("3D view"));
    window.drag(middle, middle + DVec2::new(40.0, 20.0));
    assert_ne!(window.camera().eye, before.eye, "dragging orbits");

    window.click_at(window.project(ON_THE_BELT));
    window.expect("Face of Belt");
    window.click("Mark as hazard");
    window.type_text("Drawing-in at the belt");
    window.click("Add sign");
    window.type_text("W025");
    window.click("W025");
    window.click("Add measure");
    window.type_text("Fit a nip guard");
    window.click("Save view");
    window.type_text("Belt from the front");
    assert!(count(&window.view_picture(), YELLOW) > 200, "the callout shows the sign");

    // Both keys are down and up again within one frame.
    window.key("ctrl+s");
    window.expect("Save the project");
    window.click("Save");
    window.expect("Saved conveyor.psi");
    window.click("Export…");
    window.click("Choose a folder and export…");
    window.choose_file("out");
    window.expect("Exported to");
    drop(window);

    let record = desk.json("show conveyor.psi --json")["current"].take();
    let (hazard, zone) = (&record["hazards"][0], &record["zones"][0]);
    assert_eq!(hazard["name"]["en"], "Drawing-in at the belt");
    assert_eq!(hazard["zones"], json!([zone["id"]]));
    let member = &zone["mapping"]["extent"]["topology"][0];
    assert!(member["path"] == "Belt" && member["target"]["face"].is_u64(), "{member}");
    assert_eq!(record["callouts"][0]["signs"], json!(["W025"]));
    assert_eq!(
        (&record["measures"][0]["name"]["en"], &record["measures"][0]["hazards"]),
        (&json!("Fit a nip guard"), &json!([hazard["id"]]))
    );
    assert_eq!(record["views"][0]["name"]["en"], "Belt from the front");
    let picture = desk.picture("out/view-01-en.png");
    let tinted = picture.pixels().filter(|pixel| pixel[0] > 170 && pixel[1] < 110 && pixel[2] < 70).count();
    assert!(count(&picture, YELLOW) > 1000 && tinted > 20_000, "the export has the sign and the zone: {tinted}");
}

#[test]
fn the_silhouette_is_the_same_in_the_window_and_in_the_export() {
    let desk = desk_with_model();
    let window = Window::open(&desk, &["p.psi"]);
    window.click("Save view");
    window.save();
    window.click("Dismiss");
    let screen = window.view_picture();
    drop(window);
    let (width, height) = screen.dimensions();
    desk.ok(&format!("export p.psi --to png -o view.png --width {width} --transparent"));
    let exported = desk.picture("view.png");

    let backdrop = *screen.get_pixel(2, height / 2);
    let (mut both, mut either) = (0, 0);
    // The view cube and the line of help are no part of the model.
    for (x, y, pixel) in
        screen.enumerate_pixels().filter(|(x, y, _)| (*x < width - 105 || *y > 105) && *y < height - 32)
    {
        let on_screen = (0..3).any(|channel| pixel[channel].abs_diff(backdrop[channel]) > 3);
        let in_export = exported.get_pixel(x, y)[3] > 12;
        (both, either) = (both + u32::from(on_screen && in_export), either + u32::from(on_screen || in_export));
    }
    let overlap = f64::from(both) / f64::from(either);
    println!("the silhouettes overlap by {overlap:.4}");
    assert!(either > 30_000 && overlap >= 0.98, "{overlap} of {either} pixels");
}

#[test]
fn a_bad_file_is_named_and_leaves_the_project_open() {
    let desk = desk_with_model();
    desk.write("cut.step", "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n#1=CARTESIAN_PO");
    let window = Window::open(&desk, &["p.psi"]);
    window.click_at(window.project(ON_THE_BELT));
    window.click("Mark as hazard");
    window.type_text("Kept");
    window.click("Open…");
    window.choose_file("cut.step");
    window.click("Don't save");
    window.expect("cut.step: the file is cut off");
    window.save();
    assert_eq!(desk.record()["hazards"][0]["name"]["en"], "Kept");
}

#[test]
fn without_a_graphics_driver_the_message_says_what_to_install() {
    let desk = Desk::new();
    let mut program = desk.command();
    program
        .env("DISPLAY", ":0")
        .env("VK_DRIVER_FILES", desk.path("none.json"))
        .env("VK_ICD_FILENAMES", desk.path("none.json"));
    let output = program.env_remove("WGPU_BACKEND").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt install mesa-vulkan-drivers"));
}
