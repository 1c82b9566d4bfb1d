use crate::*;

fn incident(hazards: Value) -> Value {
    json!([
        {"put": {"unit": {"serial": "P-100", "built_to": "A"}}},
        {"put": {"event": {"id": "slip", "name": "Hand caught", "kind": "near_miss", "at": "2025-07-01 08:30",
            "unit": "P-100", "hazards": hazards, "pins": {"A": {"on": face(4), "at": [0, 0, 0]}}}}}
    ])
}

#[test]
fn a_near_miss_reopens_its_hazard_and_leaves_the_released_revision_as_it_was() {
    let mut editor = complete();
    script(&mut editor, json!(["submit", "release"]));
    let released = editor.current().clone();
    script(&mut editor, incident(json!(["H-1"])));
    assert_eq!((editor.current(), findings(&editor)), (&released, vec!["hazard_reopened/H-1/E-1".into()]));
    let labels: Vec<_> = editor.undoable().unwrap().iter().map(|entry| entry.what.describe("en")).collect();
    assert_eq!(labels, ["Added: U-1 P-100", "Added: E-1 Hand caught"]);

    script(&mut editor, json!([{"start_revision": {}}, "submit"]));
    assert!(refused(&mut editor, json!("release")).contains("Still open: 1"));
    assert!(
        refused(&mut editor, json!({"set": {"id": "E-1", "review": {"outcome": " "}}})).contains("needs an outcome")
    );
    script(&mut editor, json!([{"set": {"id": "E-1", "review": {"outcome": "The curtain was bypassed"}}}, "release"]));
    let review = editor.project().field().events.get(id("slip")).unwrap().review.as_ref().unwrap();
    assert_eq!(review.reviewed.as_ref().unwrap().by, "Design office");
}

#[test]
fn an_incident_without_a_hazard_proposes_one_at_its_pin() {
    let mut editor = complete();
    script(&mut editor, incident(json!([])));
    assert_eq!(findings(&editor), ["hazard_proposed/E-1"]);
    script(&mut editor, json!({"adopt_proposal": "E-1"}));
    let hazard = editor.current().hazards.iter().nth(1).unwrap();
    assert_eq!((hazard.name.show("en"), hazard.source.as_str()), ("Hand caught", "E-1 Hand caught"));
    assert_eq!(json!(editor.current().zones_of(hazard.id)[0].extent()), json!({"topology": [face(4)]}));
    assert_eq!(findings(&editor)[0], "hazard_reopened/H-2/E-1");
    script(&mut editor, json!({"remove": "H-2"}));
    assert_eq!(findings(&editor), ["hazard_proposed/E-1"]);
}

#[test]
fn field_data_does_not_make_an_approval_lapse() {
    let mut editor = complete();
    script(&mut editor, json!(["submit", {"put": {"approval": {"approved": true}}}]));
    script(&mut editor, incident(json!(["crush"])));
    assert_eq!(editor.current().current_approvals().len(), 1);
}

#[test]
fn the_field_refuses_what_would_confuse_or_lose_a_units_history() {
    let mut editor = complete();
    script(&mut editor, incident(json!(["crush"])));
    for (edit, cause) in [
        (json!({"put": {"unit": {"name": "p-100 "}}}), "another unit has this serial number"),
        (json!({"put": {"unit": {"name": "P-101", "built_to": "Z"}}}), "built to does not exist"),
        (json!({"put": {"event": {"hazards": ["nothing"]}}}), "\"nothing\", which does not exist"),
        (json!({"put": {"event": {"at": "yesterday"}}}), "is not a time such as"),
        (json!({"put": {"component": {"name": "Valve"}}}), "needs its unit"),
        (json!({"remove": "P-100"}), "it has events or activities"),
    ] {
        let reason = refused(&mut editor, edit);
        assert!(reason.contains(cause), "{reason}");
    }
    let by_reviewer = editor.apply(vec![Edit::put(Unit::new("P-2"))], &Author::reviewer("Assessor"), noon());
    assert_eq!(by_reviewer, Err(Refusal::NotPermitted));
}

#[test]
fn nothing_of_failure_modes_or_the_field_reaches_an_external_audience() {
    let mut editor = complete();
    script(&mut editor, incident(json!(["crush"])));
    script(
        &mut editor,
        json!([{"put": {"failure_mode": {"id": "mode", "name": "Secret"}}},
        {"attach": {"file": "secret.png", "to": "mode"}}, {"attach": {"file": "photo.png", "to": "slip"}},
        {"set": {"id": "crush", "columns": {"Remark": "Secret"}}}]),
    );
    let published =
        |class| Published::preview(editor.project(), editor.files(), editor.current(), &Audience::everyone(class));
    let (outside, inside) = (published(Classification::External), published(Classification::Internal));
    assert!(!json!(outside.revision()).to_string().to_lowercase().contains("secret") && outside.field().is_empty());
    let photo = FileId::of(b"photo.png", "photo.png");
    assert_eq!((outside.files().get(&photo), inside.files().get(&photo)), (None, Some(&b"photo.png"[..])));
    assert_eq!(inside.built_to(inside.field().units.iter().next().unwrap()), Some("A"));
    let copy = tempfile::Builder::new().suffix(".psi").tempfile().unwrap();
    std::fs::write(copy.path(), inside.to_psi().unwrap()).unwrap();
    assert_eq!(Editor::open(copy.path()).unwrap().project().field(), editor.project().field());
}
