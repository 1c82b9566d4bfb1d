use crate::*;

fn listed(editor: &Editor, hazard: &str, measure: &str) -> Vec<(String, Lack)> {
    editor.project().retrofit(id(hazard), id(measure)).iter().map(|row| (row.unit.serial.clone(), row.lack)).collect()
}

fn unit(serial: &str, built_to: &str) -> Value {
    json!({"put": {"unit": {"serial": serial, "built_to": built_to}}})
}

#[test]
fn the_list_names_the_units_built_before_the_measure_until_they_get_it() {
    let mut editor = complete();
    script(
        &mut editor,
        json!(["submit", "release", {"start_revision": {"product_revision": {"label": "B"}}},
            {"put": {"measure": {"id": "brake", "hazards": ["crush"], "status": "implemented"}}},
            unit("A1", "A"), unit("A2", "A"), unit("A3", "A"), unit("B1", "B"), {"put": {"unit": {"serial": "X"}}},
            {"set": {"id": "A3", "retired_on": "2025-01-01"}},
            {"put": {"activity": {"id": "fit", "unit": "A2", "retrofits": ["brake"]}}}]),
    );
    let (a1, unknown) = (("A1".into(), Lack::BuiltWithout), ("X".into(), Lack::UnknownRevision));
    assert_eq!(listed(&editor, "crush", "brake"), [a1.clone(), ("A2".into(), Lack::BuiltWithout), unknown.clone()]);
    assert_eq!(editor.project().retrofit(id("crush"), id("brake"))[1].planned.unwrap().id, id("fit"));
    script(&mut editor, json!({"set": {"id": "fit", "status": "done"}}));
    assert_eq!(listed(&editor, "crush", "brake"), [a1, unknown.clone()]);
    assert_eq!(listed(&editor, "crush", "curtain"), [unknown]);
}

#[test]
fn a_measure_that_came_after_a_unit_of_the_same_revision_does_not_clear_it() {
    for start in [json!([]), json!(["submit", "release", {"start_revision": {}}])] {
        let mut editor = complete();
        script(&mut editor, start);
        script(&mut editor, json!([{"put": {"measure": {"id": "brake", "hazards": ["crush"]}}}, unit("A1", "A")]));
        script(&mut editor, json!({"set": {"id": "brake", "status": "verified"}}));
        assert_eq!(listed(&editor, "crush", "brake"), [("A1".into(), Lack::AddedLater)]);
        assert_eq!(listed(&editor, "crush", "curtain"), []);
    }
}

#[test]
fn a_hazard_found_later_may_be_in_old_units_and_one_designed_out_is_not_in_new_ones() {
    let mut editor = complete();
    script(
        &mut editor,
        json!([{"start_revision": {"product_revision": {"label": "B"}}}, unit("A1", "A"), unit("B1", "B"),
            {"put": {"hazard": {"id": "burn"}}}, {"put": {"measure": {"id": "cover", "hazards": ["burn"]}}},
            {"set": {"id": "crush", "dismissed": "The die is closed"}}]),
    );
    assert_eq!(listed(&editor, "burn", "cover"), [("A1".into(), Lack::NotAssessed), ("B1".into(), Lack::BuiltWithout)]);
    assert_eq!(listed(&editor, "crush", "cover"), [("A1".into(), Lack::BuiltWithout)]);
}

#[test]
fn a_unit_that_was_built_before_the_measure_was_recorded_is_not_cleared_by_being_entered_late() {
    for start in [json!([]), json!(["submit", "release"])] {
        let mut editor = complete();
        script(&mut editor, start);
        let built = |serial, day| json!({"put": {"unit": {"serial": serial, "built_to": "A", "built_on": day}}});
        script(&mut editor, json!([built("Old", "2024-01-01"), built("New", "2025-06-16")]));
        assert_eq!(listed(&editor, "crush", "curtain"), [("Old".into(), Lack::AddedLater)]);
        script(&mut editor, json!([{"start_revision": {}}, {"set": {"id": "curtain", "carried_out_in": "A"}}]));
        assert_eq!(listed(&editor, "crush", "curtain"), []);
    }
}
