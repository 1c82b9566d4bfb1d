use std::fs;

use serde_json::json;

use crate::run::{Desk, case, first_face};

#[test]
fn a_concept_is_described_in_words_and_gets_its_model_later() {
    let desk = Desk::new();
    desk.write(
        "home/library.json",
        json!({"format": 1, "hazards": [{"name": "Crushing", "product_category": "Presses"}]}),
    );
    desk.ok("new p.psi --category Presses");
    assert_eq!(desk.json("check p.psi --json")["findings"][0]["key"], "category_hazard_open/H-1");
    desk.write("photo.png", "pixels");
    desk.apply(json!([{"put": {"zone": {"id": "die", "name": "Die"}}}, {"set": {"id": "H-1", "zones": ["die"]}},
        {"attach": {"file": "photo.png", "to": "H-1"}}, {"start_revision": {}}]));
    desk.refuses("export p.psi --to png -o out", "no model");

    fs::copy(case("colour-solid.step"), desk.path("m.step")).unwrap();
    desk.ok("attach p.psi --model m.step");
    desk.refuses("attach p.psi --model m.step", "has a model already");
    let member = json!({"path": desk.json("inspect m.step --json")["parts"][0], "target": {"face": first_face("colour-solid.step")}});
    let stray = json!({"path": member["path"], "target": {"face": 999_999}});
    desk.write("edits.json", json!([{"set": {"id": "die", "mapping": {"extent": {"topology": [stray]}}}}]));
    desk.refuses("apply p.psi edits.json", "has no face #999999");
    desk.apply(json!([{"set": {"id": "die", "mapping": {"extent": {"topology": [member]}}}}, {"put": {"view": {}}}]));
    assert_eq!(desk.ok("export p.psi --to png -o out --width 300").messages, "");
    assert!(desk.ok("show p.psi --revision 1").out.contains("revision A (no model)"));
}

#[test]
fn a_split_assembly_travels_whole_and_is_not_mixed_up_with_a_partial_one() {
    let desk = Desk::new();
    let copy = |name: &str| fs::copy(case("external-nested").join(name), desk.path(name)).unwrap();
    let draw = |project: &str| {
        desk.write("edits.json", json!({"put": {"view": {"id": "all"}}}));
        desk.ok(&format!("apply {project} edits.json"));
        let messages = desk.ok(&format!("export {project} --to png -o view.png --width 300")).messages;
        (desk.picture("view.png"), messages.contains("pin.step"))
    };
    let names = ["assembly.step", "arm.step", "block.step", "pin.step"];
    for name in &names[..3] {
        copy(name);
    }
    assert!(desk.ok("new partial --model assembly.step").messages.contains("pin.step"));
    copy("pin.step");
    desk.ok("new whole.psi --model assembly.step");
    let (partial, whole) = (draw("partial"), draw("whole.psi"));
    assert!(partial.1 && !whole.1 && partial.0 != whole.0);

    names.iter().for_each(|name| fs::remove_file(desk.path(name)).unwrap());
    fs::remove_dir_all(desk.path("home")).unwrap();
    assert!(draw("whole.psi") == whole && draw("partial/project.ron") == partial);
}
