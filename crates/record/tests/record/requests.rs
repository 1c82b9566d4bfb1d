use crate::*;

fn raised() -> Editor {
    let mut editor = complete();
    script(
        &mut editor,
        json!([{"put": {"measure": {"id": "gap", "name": "Close the gap", "situations": ["feed"]}}},
            {"attach": {"file": "SECRET.png", "id": "picture"}},
            {"put": {"change_request": {"id": "request", "measure": "gap", "picture": "picture"}}}]),
    );
    editor
}

fn request(editor: &Editor) -> &ChangeRequest {
    editor.current().change_requests.get(id("request")).unwrap()
}

fn moved_to(status: &str) -> Value {
    json!({"set": {"id": "CR-1", "status": status}})
}

#[test]
fn a_request_takes_its_name_hazard_and_parts_from_a_design_change() {
    let mut editor = raised();
    let request = request(&editor);
    assert_eq!((request.name.show("en"), &request.hazards), ("Close the gap", &vec![id("crush")]));
    assert_eq!(request.parts, ["Press/Ram"]);
    let from_safeguard = json!({"put": {"change_request": {"measure": "curtain"}}});
    assert!(refused(&mut editor, from_safeguard).contains("M-1 is not a design change"));
}

#[test]
fn a_request_takes_each_step_in_turn_and_keeps_who_took_it() {
    let mut editor = raised();
    assert!(refused(&mut editor, moved_to("carried_out")).contains("cannot go from raised to carried out"));
    assert!(refused(&mut editor, moved_to("rejected")).contains("needs a reason"));
    script(&mut editor, moved_to("accepted"));
    assert!(refused(&mut editor, moved_to("carried_out")).contains("after the one that it was raised in"));
    script(&mut editor, json!([{"start_revision": {"product_revision": {"label": "B"}}}, moved_to("carried_out")]));
    let second = Some(editor.project().product_revisions()[1].id);
    assert_eq!(editor.current().measures.get(id("gap")).unwrap().carried_out_in, second);
    assert!(refused(&mut editor, moved_to("verified")).contains("shown to work"));
    script(&mut editor, json!({"set": {"id": "CR-1", "status": "verified", "verification": "Gauged", "steps": []}}));
    let steps: Vec<_> = request(&editor).steps.iter().map(|step| (step.status.label("en"), &*step.stamp.by)).collect();
    assert_eq!(steps, ["Raised", "Accepted", "Carried out", "Verified"].map(|status| (status, "Design office")));
}

#[test]
fn carrying_out_the_measure_carries_out_its_accepted_request() {
    let mut editor = raised();
    script(
        &mut editor,
        json!([moved_to("accepted"), {"start_revision": {"product_revision": {"id": "b", "label": "B"}}},
            {"set": {"id": "gap", "carried_out_in": "b"}}]),
    );
    assert_eq!((request(&editor).status, request(&editor).carried_out_in), (RequestStatus::CarriedOut, Some(id("b"))));
}

#[test]
fn an_external_audience_gets_neither_a_request_nor_its_picture() {
    let editor = raised();
    let audience = Audience::everyone(Classification::External);
    let external = Published::preview(editor.project(), editor.files(), editor.current(), &audience);
    assert!(external.revision().change_requests.is_empty() && !format!("{external:?}").contains("SECRET"));
}
