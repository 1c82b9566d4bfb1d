use std::fs;

use serde_json::json;

use crate::run::{Desk, case, first_face};

const MODEL: &str = "colour-solid.step";

#[test]
fn a_bad_model_is_named_with_its_cause_and_makes_no_project() {
    let (desk, whole) = (Desk::new(), fs::read_to_string(case(MODEL)).unwrap());
    for (content, cause) in [
        ("", "the file is empty"),
        ("solid part", "not a STEP file"),
        (&whole[..whole.len() / 2], "the file is cut off"),
    ] {
        desk.write("bad.step", content);
        desk.refuses("inspect bad.step --json", &format!("bad.step: {cause}"));
        desk.refuses("new p.psi --model bad.step", &format!("bad.step: {cause}"));
    }
    desk.refuses("new p.psi --model absent.step", "absent.step");
    desk.refuses("show bad.step", "not a Hazmark project");
    desk.refuses("inspect bad.step --chord 0", "chord");
}

#[test]
fn a_refused_command_leaves_the_project_as_it_was() {
    let (desk, face) = (Desk::with_project(MODEL), first_face(MODEL));
    desk.refuses("new p.psi", "exists already");
    desk.refuses("mark p.psi --face 999999 --hazard Hot", "no face #999999");
    desk.refuses(&format!("mark p.psi --face {face} --in Nowhere --hazard Hot"), "Nowhere");
    desk.refuses(&format!("mark p.psi --face {face} --hazard Hot --sign W999"), "W999");
    desk.refuses(&format!("mark p.psi --face {face} --hazard ~"), "needs a name");
    desk.refuses("export p.psi --to png -o out", "no view");
    desk.write("edits.json", json!([{"put": {"hazard": {"name": "Hot"}}}, {"remove": "Z-4"}]));
    desk.refuses("apply p.psi edits.json", "edits.json: edit 2: There is no item Z-4");
    desk.refuses("apply p.psi edits.json --reviewer", "cannot change the assessment");

    desk.apply(json!([{"put": {"view": {"name": "Same"}}}, {"put": {"view": {"name": "Same"}}}]));
    desk.refuses("export p.psi --to png -o out --view Same", "V-1 Same; V-2 Same");
    desk.refuses("export p.psi --to png -o one.png", "must be a folder");
    desk.refuses("export p.psi --to png -o out --width 0", "pixels");
    desk.refuses("export p.psi --to png -o out --lang ../x", "language code");
    desk.refuses("export p.psi --to png -o out --audience everyone", "audience");
    desk.refuses("export p.psi --to png -o out --risk initial", "internal");
    assert!(!desk.path("out").exists() && !desk.path("one.png").exists());
}
