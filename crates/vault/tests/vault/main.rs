#![allow(clippy::unwrap_used)]

mod connecting;
mod direct_sql;
mod faults;
mod finding;
mod merging;
mod outbox;
mod server;
mod sharing;
mod site;

use hazmark_record::*;
use hazmark_vault::{Choices, Conflict, Outcome, Side};
use jiff::Timestamp;
use serde_json::{Value, json};

/// Runs each test on both databases.
#[macro_export]
macro_rules! on_both {
    ($($test:ident)*) => {
        mod sqlite { $(#[test] fn $test() { super::$test($crate::site::Site::in_file()) })* }
        mod postgres { $(#[test] fn $test() { super::$test($crate::site::Site::on_server()) })* }
    };
}

fn id(word: &str) -> Id {
    Id::named(word)
}

fn stamp(by: &str) -> Stamp {
    Stamp { by: by.into(), at: Timestamp::now() }
}

fn all(side: Side) -> Choices {
    Choices { others: Some(side), ..Choices::default() }
}

fn done<T: std::fmt::Debug>(outcome: Outcome<T>) -> T {
    match outcome {
        Outcome::Done(result) => result,
        Outcome::Conflicts(conflicts) => panic!("{conflicts:#?}"),
    }
}

fn conflicts<T>(outcome: Outcome<T>) -> Vec<Conflict> {
    match outcome {
        Outcome::Done(_) => panic!("there was no conflict"),
        Outcome::Conflicts(conflicts) => conflicts,
    }
}

/// A file that the script names holds its own name.
fn edited_by(name: &str, editor: &Editor, script: Value) -> Editor {
    let mut copy = Editor::new(editor.project().clone(), editor.files().clone());
    let (author, read) = (Author::engineer(name), |name: &str| Ok(name.into()));
    copy.apply_json(script.to_string().as_bytes(), &read, &author, Timestamp::now()).unwrap();
    copy
}

fn edited(editor: &Editor, script: Value) -> Editor {
    edited_by("Design office", editor, script)
}

fn graph(levels: &str) -> Value {
    let factors: Value = levels.split(' ').map(|level| (&level[..1], level)).collect();
    json!({"method": "iso-14121-graph", "factors": factors})
}

fn on_face(number: u32) -> Value {
    json!({"extent": {"topology": [{"path": "Press/Ram", "target": {"face": number}}]}})
}

fn product(name: &str) -> Editor {
    let mut editor = Editor::new(Project::new(Product::new(name)), Files::default());
    let model = editor.add_file(b"first model".into(), "press.step");
    edited(
        &editor,
        json!([
            {"set_product_revision": {"shape": {"file": model, "name": "press.step", "source": "/SECRET/press.step"}}},
            {"set_product": {"category": "Presses"}},
            {"put": {"zone": {"id": "die", "name": "Die", "mapping": on_face(7)}}},
            {"put": {"hazard": {"id": "crush", "name": "Crushing", "group": "mechanical", "zones": ["die"], "signs": ["W024"]}}},
            {"put": {"hazard": {"id": "noise", "name": {"en": "Noise", "de": "Lärm"}, "group": "noise"}}},
            {"put": {"situation": {"id": "feed", "hazard": "crush", "task": "Feeding", "initial": graph("S2 F2 O3 A2"),
                "residual": graph("S2 F1 O1 A1")}}},
            {"put": {"safeguard": {"id": "part", "name": "Light curtain", "part_number": "LC-14", "revisions": [{"label": "A"}]}}},
            {"put": {"measure": {"id": "curtain", "name": "Guard the die", "kind": "safeguard", "hazards": ["crush", "noise"],
                "safeguard": "part", "safeguard_revision": "A"}}},
            {"put": {"warning": {"id": "hands", "name": "Closing die", "hazard": "crush"}}}
        ]),
    )
}

/// In review, with each finding waived.
fn submitted(editor: &Editor) -> Editor {
    let findings = editor.project().check(editor.current(), day_of(Timestamp::now()));
    let waive = |finding: &Finding| json!({"put": {"waiver": {"finding": finding.key(), "reason": "SECRET excuse"}}});
    edited(editor, findings.iter().filter(|finding| finding.is_open()).map(waive).chain([json!("submit")]).collect())
}

fn released(editor: &Editor) -> Editor {
    edited(&submitted(editor), json!("release"))
}

fn approval() -> Value {
    json!({"put": {"approval": {"approved": true}}})
}

fn rename(item: &str, name: &str) -> Value {
    json!({"set": {"id": item, "name": {"en": name}}})
}

fn new_hazard(name: &str) -> Value {
    json!({"put": {"hazard": {"id": name, "name": name}}})
}

fn hazards(revision: &PsiRevision) -> Vec<String> {
    revision.hazards.iter().map(|hazard| hazard.head().title("en")).collect()
}
