use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The literal of each call of the macro in the code under the folder.
fn collect(folder: &Path, call: &str, found: &mut BTreeSet<String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            collect(&path, call, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = std::fs::read_to_string(&path).unwrap();
            let code =
                source.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
            // Names such as `include_str!` end in the same letters.
            let calls = code.match_indices(call).filter(|(at, _)| !code[..*at].ends_with(char::is_alphanumeric));
            for (at, call) in calls {
                let literal = &code[at + call.len()..][code[at + call.len()..].find('"').unwrap()..];
                let mut literals = serde_json::Deserializer::from_str(literal).into_iter::<String>();
                found.insert(literals.next().unwrap().unwrap_or_else(|error| panic!("{}: {error}", path.display())));
            }
        }
    }
}

fn placeholders(text: &str) -> BTreeSet<&str> {
    text.split('{').skip(1).filter_map(|piece| Some(piece.split_once('}')?.0)).collect()
}

#[test]
fn german_has_exactly_the_strings_of_the_interface_with_their_placeholders() {
    check("tr!(", &["src", "crates/panels/src", "crates/workbench/src"], "de.json");
}

#[test]
fn german_has_exactly_the_words_of_the_exports_with_their_placeholders() {
    let folders = ["crates/figure/src", "crates/documents/src", "crates/exchange/src", "crates/tasks/src"];
    check("say!(", &folders, "exports/de.json");
}

fn check(call: &str, folders: &[&str], name: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut used = BTreeSet::new();
    for folder in folders {
        collect(&root.join(folder), call, &mut used);
    }
    let file = std::fs::read_to_string(root.join("assets/translations").join(name)).unwrap();
    let german: BTreeMap<String, String> = serde_json::from_str(&file).unwrap();

    let missing: Vec<_> = used.iter().filter(|english| german.get(*english).is_none_or(String::is_empty)).collect();
    let unused: Vec<_> = german.keys().filter(|english| !used.contains(*english)).collect();
    assert!(missing.is_empty() && unused.is_empty(), "{name} lacks {missing:#?}\nand does not need {unused:#?}");
    for (english, german) in &german {
        assert_eq!(placeholders(english), placeholders(german), "{english}");
    }
}
