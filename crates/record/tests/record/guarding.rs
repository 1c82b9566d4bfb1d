use crate::*;

fn checked(verdict: GuardVerdict) -> Editor {
    let mut editor = complete();
    script(
        &mut editor,
        json!({"put": {"guard_check": {"id": "reach", "zone": "die", "measure": "curtain", "removed": [face(3)]}}}),
    );
    let mut check = editor.current().guard_checks.get(id("reach")).unwrap().clone();
    check.result = Some(GuardResult { verdict, basis: editor.current().basis_of(&check), ..Default::default() });
    script(&mut editor, json!({"put": {"guard_check": check}}));
    editor
}

#[test]
fn only_a_fresh_pass_gives_no_finding() {
    assert!(findings(&checked(GuardVerdict::Pass)).is_empty());
    assert_eq!(findings(&checked(GuardVerdict::Fail)), ["guard_check_fails/GC-1"]);
    assert_eq!(findings(&checked(GuardVerdict::Undecided)), ["guard_check_undecided/GC-1"]);
}

#[test]
fn a_result_goes_stale_with_all_that_it_rests_on_and_returns_with_undo() {
    for edit in [
        json!({"set": {"id": "reach", "setup": {"reach": {"people": "children"}}}}),
        json!({"set": {"id": "reach", "removed": null}}),
        json!({"set": {"id": "die", "mapping": {"extent": {"topology": [face(8)]}}}}),
        json!({"put": {"platform": {"extent": {"topology": [face(4)]}}}}),
        json!({"set_product": {"floor_below_mm": 100}}),
        json!({"set_product_revision": {"shape": {"up": "y"}}}),
        json!({"start_revision": {"product_revision": {"label": "B"}}}),
    ] {
        let mut editor = checked(GuardVerdict::Pass);
        script(&mut editor, edit.clone());
        assert_eq!(findings(&editor), ["guard_check_stale/GC-1"], "{edit}");
        assert!(editor.undo());
        assert!(findings(&editor).is_empty(), "{edit}");
    }
}

#[test]
fn parts_that_were_not_carried_over_are_dropped_and_flagged() {
    let mut editor = checked(GuardVerdict::Pass);
    let shape = shape(&mut editor, "second model");
    script(&mut editor, json!({"start_revision": {"product_revision": {"label": "B", "shape": shape}}}));
    assert!(editor.current().guard_checks.get(id("reach")).unwrap().removed.is_empty());
    assert!(findings(&editor).contains(&"link_awaits_review/GC-1".to_owned()));
}

#[test]
fn an_external_audience_gets_no_check_and_no_platform() {
    let mut editor = checked(GuardVerdict::Fail);
    script(&mut editor, json!([{"put": {"platform": {}}}, {"set": {"id": "overview", "guard_check": "reach"}}]));
    let audience = Audience::everyone(Classification::External);
    let published = Published::preview(editor.project(), editor.files(), editor.current(), &audience);
    assert_eq!((published.revision().guard_checks.len(), published.revision().platforms.len()), (0, 0));
    assert!(published.revision().views.iter().all(|view| view.guard_check.is_none()));
}

#[test]
fn a_mesh_without_a_size_is_refused() {
    let setup = json!({"reach": {"meshes": [{"sheets": [face(3)]}]}});
    let reason = refused(&mut complete(), json!({"put": {"guard_check": {"zone": "die", "setup": setup}}}));
    assert!(reason.contains("greater than zero"), "{reason}");
}
