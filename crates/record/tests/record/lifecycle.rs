use crate::*;

fn states(editor: &Editor) -> Vec<State> {
    editor.project().revisions().map(|revision| revision.state).collect()
}

#[test]
fn a_released_revision_never_changes_and_is_superseded_by_the_next_release() {
    let mut editor = complete();
    let rename = json!({"set": {"id": "crush", "name": "Pinching"}});
    assert!(refused(&mut editor, json!("release")).contains("In review"));
    script(&mut editor, json!("submit"));
    assert!(refused(&mut editor, rename.clone()).contains("in review"));
    script(&mut editor, json!("release"));
    for edit in [rename.clone(), json!({"remove": "die"}), json!({"put": {"comment": {}}}), json!({"set_product": {}})]
    {
        assert!(refused(&mut editor, edit).contains("released"));
    }
    let released = editor.current().clone();
    script(&mut editor, json!([{"start_revision": {}}, rename]));
    assert_eq!(editor.project().revision(1), Some(&released));
    assert!(refused(&mut editor, json!({"set_product_revision": {"label": "Z"}})).contains("earlier PSI revision"));
    script(&mut editor, json!(["submit", "release"]));
    assert_eq!(states(&editor), [State::Superseded, State::Released]);
}

#[test]
fn a_release_can_be_undone_only_until_it_is_saved() {
    let (mut editor, folder) = (complete(), tempfile::tempdir().unwrap());
    script(&mut editor, json!(["submit", "release"]));
    assert!(editor.undo() && editor.redo());
    editor.save(&folder.path().join("press.psi")).unwrap();
    assert!(!editor.undo());
}

#[test]
fn release_needs_each_finding_closed_or_waived_and_a_waiver_lasts_one_revision() {
    let mut editor = complete();
    script(&mut editor, json!([{"set": {"id": "curtain", "status": "implemented"}}, "submit"]));
    assert!(refused(&mut editor, json!("release")).contains("Still open: 1"));
    let waiver = |reason| json!({"put": {"waiver": {"finding": "not_verified/M-1", "reason": reason}}});
    assert!(refused(&mut editor, waiver(" ")).contains("needs a reason"));
    script(&mut editor, json!([waiver("Tested on site"), "release", {"start_revision": {}}]));
    assert_eq!(findings(&editor), ["not_verified/M-1"]);
}

#[test]
fn an_approval_holds_only_for_what_was_approved() {
    let mut editor = complete();
    script(&mut editor, json!([{"set": {"id": "die", "name": "Tool"}}, {"put": {"approval": {"approved": true}}}]));
    script(&mut editor, json!([{"put": {"comment": {"text": "Good"}}}, "submit", "withdraw"]));
    assert_eq!(editor.current().current_approvals().len(), 1);
    script(&mut editor, json!({"remove": "curtain"}));
    assert!(editor.current().current_approvals().is_empty());
}

#[test]
fn another_shape_leaves_nothing_pointing_at_the_old_one_and_each_zone_to_be_decided() {
    let mut editor = complete();
    let shape = shape(&mut editor, "second model");
    script(
        &mut editor,
        json!([{"set_stage": "operation"}, {"start_revision": {"product_revision": {"label": "B", "shape": shape}}}]),
    );
    assert!(!json!(editor.current()).to_string().contains("Press/Ram"));
    assert!(editor.project().revision(1).unwrap().zones.get(id("die")).unwrap().extent().is_some());
    let stages: Vec<_> = editor.project().product_revisions().iter().map(|revision| revision.stage).collect();
    assert_eq!(stages, [Stage::Operation, Stage::Analysis]);

    script(
        &mut editor,
        json!([{"put": {"waiver": {"finding": "zone_awaits_review/Z-1", "reason": "No time"}}},
            {"set": {"id": "die", "mapping": {"review": null}}}]),
    );
    assert_eq!(findings(&editor), ["zone_awaits_review/Z-1"]);
    assert!(refused(&mut editor, json!({"remove": "crush"})).contains("awaits a decision"));
    let decide =
        |extent| json!({"set": {"id": "die", "mapping": {"extent": extent, "review": {"decision": "repick"}}}});
    assert!(refused(&mut editor, decide(Value::Null)).contains("no geometry"));
    script(&mut editor, decide(json!({"topology": [face(70)]})));
    assert!(findings(&editor).is_empty());
    let review = editor.current().zones.get(id("die")).unwrap().mapping.review.clone().unwrap();
    assert_eq!(review.decided.unwrap().by, "Design office");
}

#[test]
fn revisions_are_compared_by_field_and_a_hazard_has_a_history() {
    let mut editor = complete();
    script(
        &mut editor,
        json!([{"start_revision": {}}, {"set": {"id": "feed", "initial": {"factors": {"F": "F1"}}}}, {"remove": "hands"},
            {"put": {"hazard": {"id": "noise", "name": "Noise"}}}, {"set_product": {"number": "P-40"}}]),
    );
    let project = editor.project();
    let lines = |differences: &[Difference]| -> Vec<String> {
        let line = |one: &Difference| {
            let fields =
                one.fields.iter().map(|change| format!(" {}: {} > {}", change.field, change.before, change.after));
            format!("{:?} {}{}", one.action, one.label, fields.collect::<String>())
        };
        differences.iter().map(line).collect()
    };
    assert_eq!(
        lines(&project.compare(project.revision(1).unwrap(), project.current())),
        ["Changed  number:  > P-40", "Added H-2", "Changed S-1 initial.factors.F: F2 > F1", "Removed W-1"]
    );
    let history = project.history(id("crush"));
    assert_eq!(lines(&history[0].differences), ["Added H-1", "Added Z-1", "Added S-1", "Added M-1", "Added W-1"]);
    assert_eq!(lines(&history[1].differences), ["Changed S-1 initial.factors.F: F2 > F1", "Removed W-1"]);
    assert_eq!(project.history(id("noise")).len(), 1);
}
