//! The projects that the tests export.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use hazmark_figure::{Publication, Signs};
use hazmark_record::{Audience, Author, Classification, Editor, Files, Product, Project, Published};
use hazmark_spatial::Index;
use hazmark_step::{Progress, Tolerance};
use jiff::civil::{Date, date};
use serde_json::{Value, json};

pub const TODAY: Date = date(2026, 3, 14);
/// It stands in every internal field of [`press`].
pub const SECRET: &str = "Xyzzy";

/// What some format would take as a formula, markup or code.
pub const AWKWARD: [&str; 8] = [
    "=1+1",
    "<script>alert(1)</script> &amp; ]]>",
    "#include \"/etc/passwd\" $x^2$ *bold* _low_ @ref <label> // note",
    "\"double\" 'single' -- 3x4 -> office",
    r"C:\new\table \u{41} _x0041_ {page}",
    "first line\nsecond line",
    "当心夹手，请勿触摸",
    "@SUM(A1) -2+3",
];

/// 5,000 characters in words that all differ, so that a lost one shows.
pub fn long_text() -> String {
    (0..1000).map(|word| format!("w{word:03} ")).collect::<String>().trim_end().to_owned() + "."
}

/// 5,000 characters with no place to break a line.
pub fn long_word() -> String {
    (0..1000).map(|piece| format!("WM{piece:03}")).collect()
}

pub fn all_texts() -> Vec<String> {
    AWKWARD.map(String::from).into_iter().chain([long_text(), long_word()]).collect()
}

pub fn apply(editor: &mut Editor, edits: &Value) {
    let (author, at) = (Author::engineer(format!("{SECRET} office")), "2026-03-02T12:00:00Z".parse().unwrap());
    editor.apply_json(edits.to_string().as_bytes(), &|name| Ok(name.into()), &author, at).unwrap();
}

pub fn empty() -> Editor {
    Editor::new(Project::new(Product::new("Press")), Files::default())
}

fn graph(levels: &str, reason: &str) -> Value {
    let factors: serde_json::Map<_, _> = levels.split(' ').map(|level| (level[..1].to_owned(), json!(level))).collect();
    json!({"method": "iso-14121-graph", "factors": factors, "reason": format!("{SECRET} {reason}")})
}

/// With no model. H-1 is assessed, H-2 is internal and not assessed, and H-3 is dismissed.
pub fn press() -> Editor {
    let mut editor = empty();
    let edits = json!([
        {"set_product": {"intended_use": {"en": "Pressing bushes.", "de": "Einpressen von Buchsen."},
            "foreseeable_misuse": "Cracking nuts.", "assumptions": format!("{SECRET} loads")}},
        {"put": {"zone": {"id": "die", "name": "Die space", "description": "Between ram and table."}}},
        {"put": {"hazard": {"id": "crush", "name": {"en": "Crushing", "de": "Quetschen"}, "group": "mechanical",
            "zones": ["die"], "source": SECRET}}},
        {"put": {"situation": {"id": "load", "hazard": "crush", "zone": "die", "phases": ["operation", "setting"],
            "task": "Loading a bush", "initial": graph("S2 F2 O3 A2", "every cycle"),
            "residual": graph("S2 F1 O1 A1", "guarded"), "residual_risk": "The ram runs on.", "decision": "accepted",
            "requirements": ["1.3.7"], "standards": ["ISO 16092-1"]}}},
        {"put": {"measure": {"id": "curtain", "name": "Light curtain", "kind": "safeguard", "hazards": ["crush"],
            "owner": SECRET, "due": "2026-03-01", "verification": format!("{SECRET} test rod")}}},
        {"put": {"warning": {"hazard": "crush", "name": "Closing ram", "signal_word": "danger", "signs": ["W024"],
            "consequence": "Hands will be crushed.", "avoidance": "Keep hands out.\nLock out first."}}},
        {"put": {"sticker": {"name": "On the ram", "sign": "W024", "hazard": "crush"}}},
        {"put": {"hazard": {"name": format!("{SECRET} fatigue"), "classification": "internal"}}},
        {"put": {"hazard": {"name": "Laser", "dismissed": format!("{SECRET} has none")}}},
        {"put": {"comment": {"text": format!("{SECRET} doubts"), "hazard": "crush"}}},
    ]);
    apply(&mut editor, &edits);
    editor
}

/// A hazard for each of [`all_texts`], which has it as its origin, its residual risk and its warning's consequence.
pub fn awkward() -> Editor {
    let mut editor = empty();
    apply(&mut editor, &json!([{"set_product": {"name": "=2+2 <b> & #panic()"}}]));
    for (number, text) in all_texts().iter().enumerate() {
        let (id, name) = (format!("h{number}"), AWKWARD.get(number).unwrap_or(&"Bell \u{7}\ttab"));
        let edits = json!([
            {"put": {"hazard": {"id": id, "name": name, "origin": text}}},
            {"put": {"situation": {"hazard": id, "phases": ["operation"], "residual_risk": text}}},
            {"put": {"warning": {"hazard": id, "name": name, "signal_word": "caution", "consequence": text}}},
        ]);
        apply(&mut editor, &edits);
    }
    editor
}

fn published(editor: &Editor, classification: Classification) -> Published {
    let audience = Audience::everyone(classification);
    Published::for_export(editor.project(), editor.files(), editor.current(), &audience).unwrap()
}

pub fn publish(editor: &Editor, classification: Classification) -> Publication {
    Publication::new(published(editor, classification), None, &Signs::default(), "en").unwrap()
}

/// The example, with its model.
pub fn conveyor(classification: Classification) -> Publication {
    static CONVEYOR: LazyLock<(Editor, Arc<Index>)> = LazyLock::new(|| {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes/conveyor");
        let (path, mut editor) = (folder.join("conveyor-a.step.gz"), empty());
        let file = editor.add_file(std::fs::read(&path).unwrap(), "conveyor-a.step.gz");
        apply(&mut editor, &json!([{"set_product_revision": {"shape": {"file": file, "name": "conveyor-a.step.gz"}}}]));
        for name in ["1-product.json", "2-assessment.json", "3-views.json"] {
            apply(&mut editor, &serde_json::from_slice(&std::fs::read(folder.join(name)).unwrap()).unwrap());
        }
        let model = hazmark_step::load_path(&path, Tolerance::default(), &Progress::default()).unwrap();
        (editor, Index::new(Arc::new(model)))
    });
    Publication::new(published(&CONVEYOR.0, classification), Some(CONVEYOR.1.clone()), &Signs::default(), "en").unwrap()
}
