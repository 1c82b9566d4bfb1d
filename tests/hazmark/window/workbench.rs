use glam::{DVec2, DVec3};
use serde_json::json;

use super::driver::Window;
use super::{ON_THE_BELT, desk_with_model};
use crate::run::Desk;
use crate::run::count;

#[test]
fn a_section_cuts_the_model_and_is_kept_in_a_view() {
    let desk = desk_with_model();
    let window = Window::open(&desk, &["p.psi"]);
    let covered = || {
        let picture = window.view_picture();
        picture.pixels().filter(|pixel| *pixel != picture.get_pixel(2, picture.height() / 2)).count()
    };
    let whole = covered();
    window.click("Section");
    window.click("X");
    let grip = window.middle("Move the section");
    window.drag(grip, grip - DVec2::new(60.0, 0.0));
    assert!(covered() < whole * 4 / 5);
    window.click("Save view");
    window.save();
    let section = &desk.record()["views"][0]["staging"]["sections"][0];
    // The conveyor's middle is at x = -1097.
    assert!(
        section["normal"] == json!([1.0, 0.0, 0.0]) && section["point"][0].as_f64().unwrap() < -1150.0,
        "{section}"
    );
}

#[test]
fn an_idle_window_draws_no_frames_and_still_takes_the_next_click() {
    let desk = desk_with_model();
    let window = Window::open(&desk, &["p.psi"]);
    window.hover(window.middle("Colour of the zones"));
    // Longer than a click may last, and than any tooltip waits.
    let sleeps = || {
        let frame = window.frame();
        std::thread::sleep(std::time::Duration::from_secs(11));
        window.frame() == frame
    };
    assert!((0..4).any(|_| sleeps()));
    window.press_and_release();
    window.expect("By initial risk");
}

#[test]
fn an_envelope_is_made_from_a_part_and_a_picked_axis() {
    let desk = desk_with_model();
    let window = Window::open(&desk, &["p.psi"]);
    window.click("Parts");
    window.click("Search the parts");
    window.type_text("chain guard");
    window.click("Chain guard");
    window.click("Make a volume");
    window.click("Motion envelope…");
    // The belt where it wraps the drive roller, whose axis runs along y at x = 0, z = 800.
    window.click_at(window.project(DVec3::new(60.1, 0.0, 860.1)));
    window.click("Make the envelope");
    window.expect("Preview the motion");
    window.save();
    let envelope = &desk.record()["zones"][0]["mapping"]["extent"]["envelope"];
    let turn = &envelope["motion"]["turn"];
    assert!(envelope["moving"][0]["path"] == "Guards/Chain guard" && turn["to_deg"] == 90.0, "{envelope}");
    assert!(turn["axis"]["of"]["path"] == "Belt", "{envelope}");
}

#[test]
fn a_dragged_callout_stays_where_it_was_put() {
    let desk = Desk::with_example();
    let window = Window::open(&desk, &["p.psi"]);
    let goal = DVec2::new(window.rect("3D view")[0].x + 110.0, window.rect("3D view")[1].y - 70.0);
    window.drag(window.middle("Callout of H-6"), goal);
    window.save();
    drop(window);
    let window = Window::open(&desk, &["p.psi"]);
    assert!(window.middle("Callout of H-6").distance(goal) < 3.0);
}

#[test]
fn a_reviewer_steps_through_comments_and_approves_but_cannot_alter() {
    let desk = Desk::with_example();
    let before = desk.record();
    let window = Window::open(&desk, &["review", "p.psi"]);
    let first = window.camera();
    window.click("Next view");
    assert_ne!(window.camera(), first);
    window.click("Next");
    window.click_at(window.project(ON_THE_BELT));
    assert!(!window.shows("Mark as hazard") && !window.shows("Save view"));
    window.key("h");
    window.key("Delete");
    window.click("Comment");
    window.type_text("Is the gap measured?");
    window.click("Add comment");
    window.click("Approve");
    window.save();
    let after = desk.record();
    assert_eq!(
        (&after["comments"][0]["text"], &after["approvals"][0]["approved"]),
        (&json!("Is the gap measured?"), &json!(true))
    );
    assert!(["hazards", "zones", "measures", "views"].iter().all(|table| after[table] == before[table]));
}

#[test]
fn edits_come_back_after_a_kill() {
    let desk = desk_with_model();
    let window = Window::open(&desk, &["p.psi"]);
    window.click_at(window.project(ON_THE_BELT));
    window.key("h");
    window.type_text("Never saved");
    window.click("Save view");
    window.kill();
    assert!(desk.record()["hazards"].is_null());

    let window = Window::open(&desk, &[]);
    window.click("Restore");
    window.expect("Callout of H-1");
    window.save();
    let record = desk.record();
    assert_eq!(
        (&record["hazards"][0]["name"]["en"], record["views"].as_array().map(Vec::len)),
        (&json!("Never saved"), Some(1))
    );
}

#[test]
fn a_sign_from_an_installed_pack_is_stuck_on_a_face_and_what_lies_behind_is_picked() {
    let desk = desk_with_model();
    let magenta =
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><rect width="9" height="9" fill="#f0f"/></svg>"##;
    desk.write("pack/W017.svg", magenta);
    desk.apply(json!({"put": {"hazard": {"name": "Hot belt"}}}));
    let window = Window::open(&desk, &["p.psi"]);
    window.command("Install signs from a folder");
    window.choose_file("pack");
    window.expect("Signs installed");
    window.click("H-1 Hot belt");
    window.click_at(window.project(ON_THE_BELT));
    window.click("Callouts, stuck-on signs and views");
    window.click("Stick a sign on the picked face…");
    window.type_text("W017");
    window.click("W017");
    window.expect("Face of Belt");
    assert!(count(&window.view_picture(), [255, 0, 255]) > 20);

    window.click_at(window.project(ON_THE_BELT));
    window.click("Pick what lies behind");
    window.click("Mark as hazard");
    window.save();
    let record = desk.record();
    let (anchor, behind) =
        (&record["stickers"][0]["sticking"]["anchor"], &record["zones"][0]["mapping"]["extent"]["topology"][0]);
    assert!(anchor["on"]["path"] == "Belt" && record["artwork"]["W017"].is_string(), "{anchor}");
    assert!(behind["target"]["face"].is_u64() && *behind != anchor["on"], "{behind}");
}

#[test]
fn the_mouse_moves_the_camera_as_in_the_chosen_system() {
    let desk = desk_with_model();
    let window = Window::open(&desk, &["p.psi"]);
    let middle = window.middle("3D view");
    let choose = |name: &str| ["Settings", "Mouse", name].into_iter().for_each(|label| window.click(label));
    // Whether the camera has turned, and whether its eye has moved.
    let effect = |act: &dyn Fn()| {
        let before = window.camera();
        act();
        let [was, now] =
            [before, window.camera()].map(|camera| (hazmark_spatial::camera::axes(&camera)[2], camera.eye));
        (!was.0.abs_diff_eq(now.0, 1e-9), was.1 != now.1)
    };
    let middle_drag = || window.drag_with("2", middle, middle + DVec2::new(50.0, 0.0));
    assert_eq!(effect(&middle_drag), (false, true));
    choose("SolidWorks");
    assert_eq!(effect(&middle_drag), (true, true));
    choose("Trackpad");
    let distance_mm = hazmark_spatial::camera::distance_mm(&window.camera());
    assert_eq!(effect(&|| window.scroll(middle, "5")), (false, true));
    assert!((hazmark_spatial::camera::distance_mm(&window.camera()) - distance_mm).abs() < 1e-6, "two fingers pan");
}
