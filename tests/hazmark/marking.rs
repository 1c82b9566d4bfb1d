use std::fs;

use serde_json::json;

use crate::run::{BLUE, Desk, YELLOW, count, first_face};

const MODEL: &str = "assembly-nested-reuse.step";

fn marked(options: &str) -> Desk {
    let desk = Desk::with_project(MODEL);
    mark(&desk, options);
    desk
}

fn mark(desk: &Desk, options: &str) {
    desk.ok(&format!("mark p.psi --face {} {options}", first_face(MODEL)));
}

#[test]
fn a_marked_face_gives_a_picture_with_its_sign_and_findings_for_what_is_left() {
    let desk = marked("--hazard ../Hot:~plate --sign w017");
    let record = desk.record();
    assert_eq!(record["callouts"][0]["signs"], json!(["W017"]));
    assert_eq!(record["hazards"][0]["provided"]["by"], "Test office");
    desk.ok("export p.psi --to png -o out --width 900 --height 500");
    let picture = desk.picture("out/view-01-en.png");
    assert!(picture.dimensions() == (900, 500) && count(&picture, YELLOW) > 300);

    assert_eq!(desk.run("check p.psi").code, 1);
    assert_eq!(desk.json("check p.psi --json")["findings"][0]["key"], "no_rating/H-1");
}

#[test]
fn a_face_is_marked_in_every_occurrence_unless_one_is_named() {
    let desk = marked("--hazard All");
    let members =
        |zone: usize| desk.record()["zones"][zone]["mapping"]["extent"]["topology"].as_array().unwrap().clone();
    let all = members(0);
    assert!(all.len() > 1);
    mark(&desk, &format!("--hazard One --in {}", all[1]["path"].as_str().unwrap().replace(' ', "~")));
    assert_eq!(members(1), all[1..2]);
}

#[test]
fn an_internal_hazard_leaves_no_trace_in_an_external_picture() {
    let desk = Desk::with_project(MODEL);
    desk.apply(json!({"put": {"view": {"name": "Overview"}}}));
    desk.ok("export p.psi --to png -o before.png --width 600");
    mark(&desk, "--hazard Secret --sign M004 --internal");
    desk.ok("export p.psi --to png -o after.png --width 600");
    assert!(desk.picture("before.png") == desk.picture("after.png"));
    desk.refuses("export p.psi --to png -o x.png --view Secret", "not for this audience");
    desk.ok("export p.psi --to png -o inside --audience internal --width 600");
    assert!(count(&desk.picture("inside/view-01-en-internal.png"), BLUE) > 100);
}

#[test]
fn an_open_zone_decision_stops_an_external_export_and_is_flagged_in_an_internal_one() {
    let desk = marked("--hazard Nip --sign W025");
    desk.apply(json!({"set": {"id": "Z-1", "mapping": {"review": {"verdict": "unsure"}}}}));
    desk.refuses("export p.psi --to png -o out", "Z-1 Nip");
    assert!(!desk.path("out").exists());
    assert!(desk.ok("export p.psi --to png -o out --audience internal --width 300").messages.contains("Z-1 Nip"));
}

#[test]
fn file_names_outlast_changes_and_a_picture_left_over_is_pointed_out() {
    let desk = marked("--hazard First");
    mark(&desk, "--hazard Second");
    desk.ok("export p.psi --to png -o out --width 300");
    desk.apply(json!([{"start_revision": {}}, {"remove": "H-1"}, {"set": {"id": "V-2", "name": "Renamed"}}]));
    let export = desk.ok("export p.psi --to png -o out --width 300");
    assert!(export.out.trim().ends_with("view-02-en.png") && export.messages.contains("view-01-en.png is left"));
    assert_eq!(desk.ok("export p.psi --to png -o old --width 300 --revision 1").out.lines().count(), 2);
    assert!(desk.ok("show p.psi --since 1").out.contains("name.en: \"Second\" -> \"Renamed\""));
}

#[test]
fn installed_artwork_travels_with_the_project() {
    let desk = Desk::with_project(MODEL);
    let svg =
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0h9v9H0z" fill="#f0f"/></svg>"##;
    desk.write("pack/W017.svg", svg);
    desk.ok("signs add pack");
    mark(&desk, "--hazard Hot --sign W017");
    fs::remove_dir_all(desk.path("home")).unwrap();
    desk.ok("export p.psi --to png -o hot.png --width 600");
    assert!(count(&desk.picture("hot.png"), [255, 0, 255]) > 300);
}
