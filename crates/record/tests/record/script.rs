use crate::*;

#[test]
fn mistakes_are_named_with_their_edit() {
    let cases = [
        (json!(["submit", {"put": {"hazard": {"nmae": "x"}}}]), "edit 2: unknown field `nmae`"),
        (json!({"set": {"id": "curtain", "due": "01/02/2030"}}), "a date is written as"),
        (json!({"putt": {}}), "unknown variant `putt`"),
        (json!({"set": {"id": "crush", "colour": "red"}}), "unknown field `colour`"),
        (json!({"set": {"id": "crush", "colour": null}}), "unknown field `colour`"),
        (json!({"set": {"id": "missing"}}), "There is no item missing"),
        (json!({"put": {"hazard": {"id": "H-9"}}}), "There is no item H-9"),
        (json!({"set": {"id": "feed", "zone": "Z-9"}}), "\"Z-9\", which does not exist"),
        (json!({"set": {"id": "feed", "initial": {"factors": {"S": "S9"}}}}), "no level \"S9\""),
        (json!({"set": {"id": "crush", "name": {"german": "x"}}}), "\"german\" is not a language code"),
        (json!({"set": {"id": "callout", "signs": ["../W001"]}}), "not a sign code"),
        (json!({"from_catalogue": {"key": "dragons"}}), "no hazard \"dragons\""),
    ];
    for (edit, expected) in cases {
        let message = refused(&mut complete(), edit);
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_repeated_key_is_refused_and_a_byte_order_mark_is_not() {
    let apply = |bytes: &[u8]| empty().apply_json(bytes, &|_| Err(String::new()), &engineer(), noon());
    assert!(apply(br#"{"put": {"zone": {"name": "a", "name": "b"}}}"#).unwrap_err().cause.contains("given twice"));
    let marked = "\u{feff}[\"submit\"]";
    assert_eq!(apply(marked.as_bytes()), Ok(()));
    assert_eq!(apply(&marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), Ok(()));
}

#[test]
fn labels_name_items_and_set_changes_only_its_fields() {
    let mut editor = complete();
    script(
        &mut editor,
        json!([{"put": {"zone": {"name": "Table"}}}, {"set": {"id": "H-1", "name": {"de": "Quetschen"}, "zones": ["Z-2", "Z-1", "die"]}},
            {"set": {"id": "die", "mapping": {"extent": {"margin": {"around": [face(7)], "margin_mm": 20}}}}}]),
    );
    let hazard = editor.current().hazards.get(id("crush")).unwrap();
    assert_eq!((hazard.name.get("en"), hazard.name.get("de")), (Some("Crushing"), Some("Quetschen")));
    assert_eq!((hazard.group, hazard.zones.len(), hazard.zones[1]), (Some(Group::Mechanical), 2, id("die")));
}
