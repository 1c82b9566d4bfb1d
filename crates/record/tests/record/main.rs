#![allow(clippy::unwrap_used)]

mod audiences;
mod checks;
mod edits;
mod field;
mod file;
mod fmeca;
mod guarding;
mod journal;
mod library;
mod lifecycle;
mod methods;
mod properties;
mod query;
mod readings;
mod requests;
mod retrofit;
mod script;

use hazmark_record::*;
use jiff::Timestamp;
use serde_json::{Value, json};

fn noon() -> Timestamp {
    "2025-06-15T12:00:00Z".parse().unwrap()
}

fn engineer() -> Author {
    Author::engineer("Design office")
}

fn id(word: &str) -> Id {
    Id::named(word)
}

fn empty() -> Editor {
    Editor::new(Project::new(Product::new("Press")), Files::default())
}

/// A file that the script names holds its own name.
fn try_script(editor: &mut Editor, script: Value) -> Result<(), ScriptError> {
    editor.apply_json(script.to_string().as_bytes(), &|name| Ok(name.into()), &engineer(), noon())
}

fn script(editor: &mut Editor, script: Value) {
    try_script(editor, script).unwrap();
}

/// Returns the reason, having checked that nothing changed.
fn refused(editor: &mut Editor, script: Value) -> String {
    let (before, version) = (editor.project().clone(), editor.version());
    let error = try_script(editor, script).unwrap_err();
    assert_eq!((editor.project(), editor.version()), (&before, version));
    error.to_string()
}

fn graph(levels: &str) -> Value {
    let factors: serde_json::Map<_, _> = levels.split(' ').map(|level| (level[..1].to_owned(), json!(level))).collect();
    json!({"method": "iso-14121-graph", "factors": factors})
}

fn shape(editor: &mut Editor, content: &str) -> Value {
    json!({"file": editor.add_file(content.into(), "press.step"), "name": "press.step", "source": "/cad/press.step"})
}

fn face(number: u32) -> Value {
    json!({"path": "Press/Ram", "target": {"face": number}})
}

/// One hazard with all that the rules ask for.
fn complete() -> Editor {
    let mut editor = empty();
    let shape = shape(&mut editor, "first model");
    let excuse = |keys: Value, but: &str| -> serde_json::Map<_, _> {
        let keys = keys.as_array().unwrap().iter().map(|key| key.as_str().unwrap().to_owned());
        keys.filter(|key| key != but).map(|key| (key, json!("Does not arise"))).collect()
    };
    script(
        &mut editor,
        json!([
            {"set_product_revision": {"shape": shape}},
            {"set_product": {
                "excluded_phases": excuse(json!(Phase::ALL), "operation"),
                "excluded_groups": excuse(json!(Group::ALL), "mechanical")}},
            {"put": {"zone": {"id": "die", "name": "Die", "mapping": {"extent": {"topology": [face(7)]}}}}},
            {"put": {"hazard": {"id": "crush", "name": "Crushing", "group": "mechanical", "zones": ["die"]}}},
            {"put": {"situation": {"id": "feed", "hazard": "crush", "zone": "die", "phases": ["operation"],
                "task": "Feeding", "initial": graph("S2 F2 O2 A2"), "residual": graph("S2 F1 O1 A1"),
                "decision": "accepted"}}},
            {"put": {"measure": {"id": "curtain", "name": "Light curtain", "kind": "safeguard", "hazards": ["crush"],
                "status": "verified", "occurrences": [face(9)]}}},
            {"put": {"warning": {"id": "hands", "name": "Closing die", "hazard": "crush", "signal_word": "warning",
                "consequence": "Hands can be crushed.", "avoidance": "Keep out."}}},
            {"put": {"callout": {"id": "callout", "hazard": "crush", "zones": ["die"], "signs": ["W024"],
                "leaders": [{"on": face(7), "at": [0.1, 0.2, 0.3]}]}}},
            {"put": {"view": {"id": "overview", "name": "Overview", "positions": {"callout": [0.1, 0.9]}}}}
        ]),
    );
    editor
}

fn findings(editor: &Editor) -> Vec<String> {
    editor
        .project()
        .check(editor.current(), day_of(noon()))
        .iter()
        .filter(|finding| finding.is_open())
        .map(Finding::key)
        .collect()
}
