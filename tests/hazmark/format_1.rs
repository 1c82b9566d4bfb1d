//! What users stored in format 1 opens whole in every later version. The files in `tests/format-1` are never remade.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use hazmark_record::{Editor, Library, Project};
use serde_json::{Value, json};

use crate::run::{Desk, YELLOW, count};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1").join(name)
}

pub fn stored_json(name: &str) -> Value {
    serde_json::from_slice(&fs::read(stored(name)).unwrap()).unwrap()
}

pub fn copy_of(name: &str, desk: &Desk, to: &str) {
    if stored(name).is_file() {
        fs::copy(stored(name), desk.path(to)).unwrap();
        return;
    }
    fs::create_dir(desk.path(to)).unwrap();
    for entry in fs::read_dir(stored(name)).unwrap() {
        let inner = entry.unwrap().file_name().into_string().unwrap();
        copy_of(&format!("{name}/{inner}"), desk, &format!("{to}/{inner}"));
    }
}

/// Every value with its JSON pointer.
fn walk<'a>(value: &'a Value, at: String, found: &mut Vec<(String, &'a Value)>) {
    match value {
        Value::Array(all) => all.iter().enumerate().for_each(|(place, one)| walk(one, format!("{at}/{place}"), found)),
        Value::Object(all) => {
            all.iter().for_each(|(key, one)| walk(one, format!("{at}/{}", key.replace('/', "~1")), found))
        }
        _ => {}
    }
    found.push((at, value));
}

fn values(of: &Value) -> Vec<(String, &Value)> {
    let mut found = Vec::new();
    walk(of, String::new(), &mut found);
    found
}

/// A later version may add keys, but neither drop nor change one.
pub fn assert_holds_every_field(shown: &Value) {
    for (at, value) in values(&stored_json("every-field.json")) {
        match value {
            Value::Object(_) => {}
            Value::Array(all) => {
                assert_eq!(shown.pointer(&at).and_then(Value::as_array).map(Vec::len), Some(all.len()))
            }
            _ => assert_eq!(shown.pointer(&at), Some(value), "{at}"),
        }
    }
}

#[test]
fn the_stored_project_opens_whole_and_can_be_worked_on() {
    let desk = Desk::new();
    copy_of("every-field.psi", &desk, "p.psi");
    assert_holds_every_field(&desk.json("show p.psi --json"));
    Editor::open(&desk.path("p.psi")).unwrap().save(&desk.path("folder")).unwrap();
    assert_holds_every_field(&desk.json("show folder --json"));

    desk.ok("export p.psi --to png --audience internal --view V-1 --width 800 -o view.png");
    assert!(count(&desk.picture("view.png"), YELLOW) > 100);
    copy_of("edits.json", &desk, "edits.json");
    desk.write("drawing.txt", "A drawing");
    desk.write("sign.svg", include_str!("../../symbols/M002.svg"));
    desk.ok("apply p.psi edits.json");
    assert_eq!(desk.record()["state"], "in_review");
}

/// A structure names all of its fields when it refuses an unknown one. A field that this finds missing is one that a
/// version which reads format 1 would refuse: give the format a new number, and store a project of that one too.
#[test]
fn the_stored_project_uses_every_field() {
    let whole = stored_json("every-field.json");
    let mut used: BTreeMap<Vec<String>, BTreeSet<&str>> = BTreeMap::new();
    let mut fields_by_place = BTreeMap::new();
    for (at, object) in values(&whole).into_iter().filter_map(|(at, value)| Some((at, value.as_object()?))) {
        let fields = fields_by_place.entry(at.replace(|c: char| c.is_ascii_digit(), "")).or_insert_with(|| {
            let mut probe = whole.clone();
            probe.pointer_mut(&at).unwrap()["?"] = json!(0);
            let error = serde_json::from_value::<Project>(probe).err()?.to_string();
            let named = error.strip_prefix("unknown field `?`")?.split('`').skip(1).step_by(2);
            Some(Vec::from_iter(named.map(String::from)))
        });
        if let Some(fields) = fields.clone() {
            used.entry(fields).or_default().extend(object.keys().map(String::as_str));
        }
    }
    assert!(used.len() > 70, "{}", used.len());
    // Every item has these, and uses them alike.
    let common = ["classification", "receivers", "phases", "name", "provided"];
    let is_used = |field: &str, own: &BTreeSet<&str>| {
        own.contains(field) || common.contains(&field) && used.values().any(|other| other.contains(field))
    };
    let unused = used.iter().map(|(fields, own)| Vec::from_iter(fields.iter().filter(|field| !is_used(field, own))));
    assert_eq!(Vec::from_iter(unused.filter(|fields| !fields.is_empty())), [] as [Vec<&String>; 0]);
}

#[test]
fn the_stored_library_opens_whole() {
    let library = Library::open(&stored("library.json")).unwrap();
    assert_eq!(json!(library), stored_json("library.json"));
    assert_eq!([library.hazards.len(), library.safeguards.len(), library.phrases.len()], [1; 3]);
}
