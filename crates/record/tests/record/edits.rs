use hazmark_record::spatial::Camera;

use crate::*;

#[test]
fn a_refused_edit_undoes_those_before_it() {
    let edits = json!([{"put": {"hazard": {"name": "Noise"}}}, {"put": {"warning": {"hazard": "nowhere"}}}]);
    assert_eq!(refused(&mut complete(), edits), "W-2 refers to the hazard \"nowhere\", which does not exist");
}

#[test]
fn a_link_to_another_kind_of_item_is_refused() {
    assert!(refused(&mut complete(), json!({"set": {"id": "feed", "zone": "curtain"}})).contains("does not exist"));
    assert!(refused(&mut complete(), json!({"put": {"zone": {"id": "crush"}}})).contains("another kind"));
    assert!(refused(&mut complete(), json!({"put": {"situation": {}}})).contains("needs its hazard"));
}

#[test]
fn a_degenerate_camera_is_refused() {
    let good = Camera {
        eye: [9.0, 0.0, 0.0],
        target: [0.0; 3],
        up: [0.0, 0.0, 1.0],
        height_mm: 5.0,
        aspect: 1.5,
        perspective: true,
    };
    let put =
        |camera| empty().apply(vec![Edit::put(View { camera: Some(camera), ..View::new("V") })], &engineer(), noon());
    assert_eq!(put(good), Ok(()));
    let bad = [
        Camera { eye: [0.0; 3], ..good },
        Camera { up: [1.0, 0.0, 0.0], ..good },
        Camera { target: [f64::NAN, 0.0, 0.0], ..good },
        Camera { height_mm: 0.0, ..good },
        Camera { aspect: f64::INFINITY, ..good },
    ];
    for camera in bad {
        assert!(matches!(put(camera), Err(Refusal::Invalid { .. })), "{camera:?}");
    }
}

#[test]
fn geometry_needs_a_model_and_a_model_cannot_be_exchanged() {
    let zone = json!({"put": {"zone": {"mapping": {"extent": {"topology": [face(1)]}}}}});
    assert!(refused(&mut empty(), zone).contains("no model"));
    let mut editor = complete();
    let other = shape(&mut editor, "second model");
    assert!(refused(&mut editor, json!({"set_product_revision": {"shape": other}})).contains("new product revision"));
    script(&mut editor, json!({"set_product_revision": {"shape": {"up": "y"}}}));
}

#[test]
fn removing_a_hazard_takes_what_serves_only_it() {
    let mut editor = complete();
    let removal = editor.current().removal(id("crush"));
    assert_eq!(removal.removed, ["die", "feed", "curtain", "hands", "callout"].map(id));
    assert_eq!(removal.unlinked, [id("overview")]);
    script(
        &mut editor,
        json!([{"put": {"hazard": {"id": "cut", "zones": ["die"]}}}, {"set": {"id": "curtain", "hazards": ["crush", "cut"]}}]),
    );
    let before = editor.project().clone();
    script(&mut editor, json!({"remove": "H-1"}));
    let left: Vec<_> = editor.current().items().map(|item| item.head().id).collect();
    assert_eq!(left, ["cut", "die", "curtain", "overview"].map(id));
    assert_eq!(editor.current().measures.get(id("curtain")).unwrap().hazards, [id("cut")]);
    editor.undo();
    assert_eq!(*editor.project(), before);
}

#[test]
fn a_number_is_never_used_again() {
    let mut editor = complete();
    script(&mut editor, json!([{"remove": "crush"}, {"put": {"hazard": {"id": "new", "number": 1}}}]));
    assert_eq!(editor.current().hazards.get(id("new")).unwrap().label(), "H-2");
}

#[test]
fn typing_makes_one_step_and_one_entry_in_the_trail() {
    let mut editor = complete();
    let before = editor.project().clone();
    for name in ["P", "Pi", "Pinch"] {
        let hazard = Hazard { name: name.into(), ..editor.current().hazards.get(id("crush")).unwrap().clone() };
        editor.apply_merging(1, vec![Edit::put(hazard)], &engineer(), noon()).unwrap();
    }
    let [entry] = &editor.project().trail()[before.trail().len()..] else { panic!("not one entry") };
    assert_eq!(entry.stamp, Stamp { by: "Design office".into(), at: noon() });
    assert_eq!(
        entry.what.fields,
        [FieldChange { field: "name.en".into(), before: "Crushing".into(), after: "Pinch".into() }]
    );
    editor.undo();
    assert_eq!(*editor.project(), before);
}

#[test]
fn an_edit_that_changes_nothing_keeps_the_version_and_the_redo() {
    let mut editor = complete();
    script(&mut editor, json!({"remove": "hands"}));
    editor.undo();
    let version = editor.version();
    script(&mut editor, json!({"set": {"id": "crush", "name": "Crushing"}}));
    assert_eq!(editor.version(), version);
    assert!(editor.redo());
}

#[test]
fn an_acceptance_lapses_when_the_residual_rating_changes() {
    let mut editor = complete();
    script(&mut editor, json!({"set": {"id": "feed", "residual": {"reason": "Reworded"}}}));
    assert!(findings(&editor).is_empty());
    script(&mut editor, json!({"set": {"id": "feed", "residual": {"factors": {"O": "O3"}}}}));
    assert_eq!(findings(&editor), ["not_accepted/S-1"]);
}

#[test]
fn a_reviewer_can_only_comment_and_approve() {
    let mut editor = complete();
    script(&mut editor, json!({"put": {"comment": {"id": "ours", "text": "See drawing"}}}));
    let mut review = |edit| editor.apply(vec![edit], &Author::reviewer("Safety office"), noon());
    let approval = Approval::new("");
    assert_eq!(review(Edit::put(Comment { hazard: Some(id("crush")), ..Comment::new("") })), Ok(()));
    assert_eq!(review(Edit::put(approval.clone())), Ok(()));
    for edit in [Edit::put(Hazard::new("More")), Edit::Remove(id("die")), Edit::Submit, Edit::put(Waiver::new(""))] {
        assert_eq!(review(edit), Err(Refusal::NotPermitted));
    }
    assert_eq!(review(Edit::Remove(id("ours"))), Err(Refusal::NotYours));
    assert!(refused(&mut editor, json!({"remove": approval.id})).contains("cannot be changed"));
    assert!(refused(&mut editor, json!({"set": {"id": "N-2", "text": "Fine"}})).contains("someone else's"));
    script(&mut editor, json!({"set": {"id": "N-2", "resolved": true}}));
}
