//! Matches the names in a table to the parts of the model.

use std::collections::{BTreeMap, BTreeSet};

use crate::headings::{fold, words};
use crate::message::{Choice, Message, both, excerpt};

/// An occurrence in the model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Part {
    /// Such as `Frame/Plate:2`.
    pub path: String,
    /// Of the part or assembly that is placed there.
    pub name: String,
    /// What the CAD system calls this use of it.
    pub label: String,
}

const MOST_CANDIDATES: usize = 12;

pub(crate) struct Parts<'a> {
    all: &'a [Part],
    /// By name, by label, and by each tail of the path.
    by_name: BTreeMap<String, Vec<&'a Part>>,
    chosen: &'a BTreeMap<String, String>,
    /// A table names the same part in many rows.
    found: BTreeMap<String, (Vec<String>, Option<Message>)>,
}

impl<'a> Parts<'a> {
    pub fn new(all: &'a [Part], chosen: &'a BTreeMap<String, String>) -> Self {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for part in all {
            let tails = part.path.match_indices('/').map(|(at, _)| &part.path[at + 1..]);
            let names: BTreeSet<_> = tails.chain([&*part.path, &part.name, &part.label]).map(key).collect();
            names
                .into_iter()
                .filter(|name| !name.is_empty())
                .for_each(|name| by_name.entry(name).or_default().push(part));
        }
        Self { all, by_name, chosen, found: BTreeMap::new() }
    }

    /// The paths that a name stands for, and what the user should know about that.
    pub fn find(&mut self, name: &str) -> (Vec<String>, Option<Message>) {
        if !self.found.contains_key(name) {
            self.found.insert(name.into(), self.search(name));
        }
        self.found[name].clone()
    }

    fn search(&self, name: &str) -> (Vec<String>, Option<Message>) {
        if self.all.is_empty() {
            let text = both!(
                "The project has no model, so the parts are kept by name only",
                "Das Projekt hat kein Modell, daher werden die Bauteile nur mit Namen übernommen"
            );
            return (Vec::new(), Some(Message::new(text)));
        }
        let chosen = self.chosen.iter().find(|(given, _)| key(given) == key(name)).map(|(_, path)| path.as_str());
        let wanted = chosen.unwrap_or(name);
        if let Some(part) = self.all.iter().find(|part| part.path == wanted) {
            return (vec![part.path.clone()], None);
        }
        let found = self.by_name.get(&key(wanted)).map_or(&[][..], Vec::as_slice);
        let paths = |parts: &[&Part]| parts.iter().map(|part| part.path.clone()).collect::<Vec<_>>();
        let (shown, count) = (excerpt(wanted), found.len());
        let (linked, candidates, text) = match found {
            [one] => return (vec![one.path.clone()], None),
            [] => (
                Vec::new(),
                self.similar(wanted),
                both!(
                    "The model has no part \"{shown}\". It is kept by name only",
                    "Das Modell hat kein Bauteil „{shown}“. Es wird nur mit Namen übernommen"
                ),
            ),
            [first, ..] if found.iter().all(|part| part.name == first.name) => (
                paths(found),
                paths(found),
                both!(
                    "\"{shown}\" is in the model {count} times, and all of them are linked",
                    "„{shown}“ kommt im Modell {count}-mal vor, und alle sind verknüpft"
                ),
            ),
            _ => (
                Vec::new(),
                paths(found),
                both!(
                    "\"{shown}\" could be several parts of the model. It is kept by name only",
                    "„{shown}“ passt zu mehreren Bauteilen des Modells. Es wird nur mit Namen übernommen"
                ),
            ),
        };
        let candidates = candidates.into_iter().take(MOST_CANDIDATES).collect();
        (linked, Some(Message::new(text).settled_by(Choice::Part(name.into(), candidates))))
    }

    /// Those with the most words in common. They are only ever offered.
    fn similar(&self, name: &str) -> Vec<String> {
        let wanted: Vec<_> = words(name)
            .into_iter()
            .filter(|word| {
                word.len() > 2 && !["and", "the", "for", "und", "der", "die", "das"].contains(&word.as_str())
            })
            .collect();
        let shared = |known: &str| wanted.iter().filter(|word| known.contains(*word)).count();
        let names = || self.by_name.iter().filter(|(known, _)| !known.contains('/'));
        let most = names().map(|(known, _)| shared(known)).max().filter(|most| *most > 0);
        let best = names().filter(|(known, _)| Some(shared(known)) == most).flat_map(|(_, parts)| parts);
        best.map(|part| part.path.clone()).collect::<BTreeSet<_>>().into_iter().collect()
    }
}

/// Letter case and punctuation do not count, but `M1.2` is not `M12`, nor `Plate:2` the part `Plate 2`.
fn key(name: &str) -> String {
    let mut key = String::new();
    for piece in name.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let folded = fold(piece);
        if key.ends_with(|c: char| c.is_ascii_digit()) && folded.starts_with(|c: char| c.is_ascii_digit()) {
            key.push('.');
        }
        key.push_str(&folded);
        key.extend(piece.chars().next_back().filter(|last| "/:".contains(*last)));
    }
    key
}
