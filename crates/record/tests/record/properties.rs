use proptest::prelude::*;

use crate::*;

/// A step of a session. Ids come from a small pool, so that links often hold and often dangle.
#[derive(Debug, Clone)]
enum Move {
    Script(Value),
    Type(u64, String),
    Undo,
    Redo,
}

fn edit() -> impl Strategy<Value = Value> {
    let word = |pool: &'static [&'static str]| prop::sample::select(pool);
    let (hazard, zone) = (word(&["crush", "h2", "h3"]), word(&["die", "z2"]));
    (0..16, hazard, zone, any::<String>(), -1e9..1e9_f64, any::<bool>()).prop_map(|(kind, hazard, zone, text, x, flag)| match kind {
        0 | 1 => json!({"put": {"hazard": {"id": hazard, "name": {"en": text, "de": "\"\\\r\n#"}, "quantity": {"value": x}}}}),
        2 => json!({"put": {"zone": {"id": zone, "mapping": {"extent": {"solid":
            {"solid": {"sphere": {"radius_mm": x}}, "frame": flag.then_some(text), "centre": [x, 1e-300, 0], "rotation": [0, 0, 0, 1]}}}}}}),
        3 => json!({"put": {"situation": {"hazard": hazard, "zone": zone, "initial": graph("S1 F2")}}}),
        4 => json!({"put": {"measure": {"hazards": [hazard, "crush"], "owner": text, "due": "2031-02-28"}}}),
        5 => json!({"put": {"view": {"hazards": flag.then_some([hazard]), "staging": {"visibility": [[face(1), "ghosted"]]}}}}),
        6 => json!({"remove": if flag { hazard } else { zone }}),
        7 => json!({"set": {"id": hazard, "dismissed": text, "zones": [zone]}}),
        8 => json!({"attach": {"file": text, "to": hazard}}),
        9 => json!({"put": {"approval": {"approved": flag, "note": text}}}),
        10 => json!({"start_revision": {"product_revision": flag.then_some(json!({"label": text, "shape": null}))}}),
        11 => json!({"set_product": {"number": text}}),
        12 => json!({"from_catalogue": {"key": "shearing", "zone": zone}}),
        13 => json!({"put": {"matrix": {"method": Method { key: text, ..Method::built_in()[2].clone() }}}}),
        14 => json!("submit"),
        _ => json!(if flag { "withdraw" } else { "release" }),
    })
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    let one = prop_oneof![
        6 => prop::collection::vec(edit(), 1..3).prop_map(|edits| Move::Script(edits.into())),
        2 => (0..2_u64, "[ab]?").prop_map(|(key, text)| Move::Type(key, text)),
        1 => Just(Move::Undo),
        1 => Just(Move::Redo),
    ];
    prop::collection::vec(one, 0..40)
}

fn play(editor: &mut Editor, moves: Vec<Move>) {
    for one in moves {
        let before = editor.project().clone();
        let done = match one {
            Move::Script(edits) => try_script(editor, edits).is_ok(),
            Move::Type(key, text) => {
                let zone = Zone { id: id("z2"), ..Zone::new(text) };
                editor.apply_merging(key, vec![Edit::put(zone)], &engineer(), noon()).is_ok()
            }
            Move::Undo => editor.undo(),
            Move::Redo => editor.redo(),
        };
        assert!(done || *editor.project() == before);
    }
}

fn start() -> Editor {
    let mut editor = complete();
    editor.forget_history();
    editor
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn undoing_everything_gives_back_the_project_and_redoing_it_the_result(moves in moves()) {
        let mut editor = start();
        let first = editor.project().clone();
        play(&mut editor, moves);
        let last = editor.project().clone();
        let steps = std::iter::repeat_with(|| editor.undo()).take_while(|undone| *undone).count();
        prop_assert_eq!(editor.project(), &first);
        prop_assert!((0..steps).all(|_| editor.redo()));
        prop_assert_eq!(editor.project(), &last);
    }

    #[test]
    fn saving_then_opening_is_the_identity(moves in moves(), name in "press(\\.psi)?") {
        let (mut editor, folder) = (start(), tempfile::tempdir().unwrap());
        play(&mut editor, moves);
        editor.save(&folder.path().join(&name)).unwrap();
        let opened = Editor::open(&folder.path().join(&name)).unwrap();
        prop_assert_eq!(opened.project(), editor.project());
        prop_assert!(opened.project().files_in_use().iter().all(|id| opened.files().get(id) == editor.files().get(id)));
    }

    #[test]
    fn the_journal_replays_any_session(moves in moves()) {
        let (mut editor, parent) = (start(), tempfile::tempdir().unwrap());
        editor.start_journal(&parent.path().join("session")).unwrap();
        play(&mut editor, moves);
        let last = editor.project().clone();
        drop(editor);
        let recovered = Orphan::list(parent.path())[0].recover().unwrap();
        prop_assert_eq!((recovered.editor.project(), recovered.lost_steps), (&last, 0));
    }
}
