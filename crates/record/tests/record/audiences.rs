use crate::*;

fn publish(editor: &Editor, audience: &Audience) -> Result<Published, OpenDecisions> {
    Published::for_export(editor.project(), editor.files(), editor.current(), audience)
}

#[test]
fn an_external_audience_gets_nothing_internal() {
    let mut editor = complete();
    script(
        &mut editor,
        json!([
            {"put": {"zone": {"id": "z", "name": "SECRET zone"}}},
            {"put": {"hazard": {"id": "h", "name": "SECRET hazard", "classification": "internal", "zones": ["z", "die"]}}},
            {"put": {"safeguard": {"id": "g", "name": "SECRET safeguard"}}},
            {"put": {"measure": {"name": "SECRET measure", "hazards": ["h"], "safeguard": "g"}}},
            {"put": {"measure": {"name": "SECRET idea", "hazards": ["crush"], "status": "suggested"}}},
            {"put": {"callout": {"hazard": "h", "text": "SECRET text", "signs": ["SECRET"], "zones": ["die"]}}},
            {"put": {"view": {"name": "SECRET view", "hazards": ["h"]}}},
            {"put": {"hazard": {"name": "SECRET dismissed", "dismissed": "SECRET reason"}}},
            {"put": {"comment": {"text": "SECRET comment", "hazard": "crush"}}},
            {"put": {"analysis": {"id": "a", "name": "SECRET analysis"}}},
            {"attach": {"file": "SECRET.pdf", "to": "h"}},
            {"attach": {"file": "SECRET draft.png", "to": "crush", "id": "photo"}},
            {"attach": {"file": "photo.png", "id": "photo"}},
            {"set": {"id": "photo", "name": "Photo"}},
            {"set_artwork": {"code": "SECRET", "file": "SECRET.svg"}},
            {"set_product": {"assumptions": "SECRET assumption"}},
            {"set": {"id": "feed", "decision_reason": "SECRET reason", "analysis": "a"}},
            {"set": {"id": "curtain", "owner": "SECRET owner", "verification": "SECRET test"}}
        ]),
    );
    let external = publish(&editor, &Audience::everyone(Classification::External)).unwrap();
    let everything = format!("{external:?}");
    for private in ["SECRET", "Design office", "iso-14121", "/cad/", "Accepted"] {
        assert!(!everything.contains(private), "{private}");
    }
    assert_eq!(external.files().get(&FileId::of(b"SECRET.pdf", "a.pdf")), None);
    assert_eq!(external.files().get(&FileId::of(b"SECRET draft.png", "a.png")), None);
    assert!(external.files().get(&FileId::of(b"photo.png", "a.png")).is_some());
    let kept: Vec<_> = external.revision().items().map(|item| item.head().id).collect();
    assert_eq!(kept, ["crush", "die", "feed", "curtain", "hands", "photo", "callout", "overview"].map(id));

    let internal = publish(&editor, &Audience::everyone(Classification::Internal)).unwrap();
    assert_eq!(internal.revision().hazards, editor.current().hazards);
    assert_eq!(internal.trail(), editor.project().trail());
}

#[test]
fn an_audience_gets_what_is_meant_for_its_receivers_and_phases() {
    let mut editor = complete();
    script(
        &mut editor,
        json!([{"put": {"hazard": {"name": "Live parts", "receivers": ["maintenance"]}}},
            {"put": {"hazard": {"name": "Toppling", "phases": ["transport"]}}}]),
    );
    let names = |receivers, phases| -> Vec<String> {
        let published = publish(&editor, &Audience { receivers, phases, ..Audience::new("") }).unwrap();
        published.revision().hazards.iter().map(|hazard| hazard.name.show("en").to_owned()).collect()
    };
    assert_eq!(names(vec![Receiver::Operator], vec![]), ["Crushing", "Toppling"]);
    assert_eq!(names(vec![], vec![Phase::Operation]), ["Crushing", "Live parts"]);
}

#[test]
fn an_open_zone_decision_stops_only_an_external_export() {
    let mut editor = complete();
    script(&mut editor, json!({"set": {"id": "die", "mapping": {"review": {"verdict": "changed"}}}}));
    assert_eq!(publish(&editor, &Audience::everyone(Classification::External)).unwrap_err().0, ["Z-1 Die"]);
    let internal = publish(&editor, &Audience::everyone(Classification::Internal)).unwrap();
    assert!(internal.revision().zones.get(id("die")).unwrap().awaits_decision());
}

#[test]
fn a_copy_for_an_audience_opens_as_the_revision_that_it_shows() {
    let mut editor = complete();
    script(&mut editor, json!({"put": {"hazard": {"name": "Own", "classification": "internal"}}}));
    editor
        .apply(
            vec![Edit::StartRevision { product_revision: None }],
            &Author::engineer("Office"),
            jiff::Timestamp::now(),
        )
        .unwrap();
    let folder = tempfile::tempdir().unwrap();
    for (classification, hazards) in [(Classification::External, 1), (Classification::Internal, 2)] {
        let published = publish(&editor, &Audience::everyone(classification)).unwrap();
        std::fs::write(folder.path().join("copy.psi"), published.to_psi().unwrap()).unwrap();
        let copy = Editor::open(&folder.path().join("copy.psi")).unwrap();
        assert_eq!((copy.current().number, copy.current().hazards.iter().len()), (2, hazards));
        assert_eq!(copy.current(), published.revision());
        assert_ne!(copy.project().id(), editor.project().id());
    }
}
