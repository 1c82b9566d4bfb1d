//! Reads the record's fixed words, by their labels and by the synonyms in `assets/tables/terms.json`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Serialize;

use crate::headings::fold;
use crate::message::{Message, both, excerpt};

static SYNONYMS: LazyLock<BTreeMap<String, BTreeMap<String, Vec<String>>>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../assets/tables/terms.json")).expect("the embedded data is valid")
});

/// `set` names the synonyms.
pub(crate) fn term<T: Copy + Serialize>(
    text: &str,
    set: &str,
    all: &[T],
    label: fn(T, &str) -> &'static str,
) -> Result<T, Message> {
    let wanted = fold(text);
    let is_meant = |term: &T| {
        let key = serde_json::to_string(term).unwrap_or_default().replace('"', "");
        let synonyms = SYNONYMS.get(set).and_then(|set| set.get(&key)).into_iter().flatten().map(String::as_str);
        synonyms.chain([&*key, label(*term, "en"), label(*term, "de")]).any(|known| fold(known) == wanted)
    };
    all.iter().copied().find(is_meant).map_or_else(|| none_of(text, all, label), Ok)
}

pub(crate) fn none_of<T: Copy>(text: &str, all: &[T], label: fn(T, &str) -> &'static str) -> Result<T, Message> {
    let text = excerpt(text);
    let [english, german] =
        ["en", "de"].map(|language| all.iter().map(|term| label(*term, language)).collect::<Vec<_>>().join(", "));
    Err(both!("\"{text}\" is none of: {english}", "„{text}“ ist keines von: {german}").into())
}

pub(crate) fn flag(text: &str, set: &str) -> Result<bool, Message> {
    let label = |yes, language: &str| [["no", "yes"], ["nein", "ja"]][usize::from(language == "de")][usize::from(yes)];
    term(text, set, &[true, false], label)
}

/// The lines of a cell, without their bullets or numbers.
pub(crate) fn bullets(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '•'])
        .map(|line| {
            let line = line.trim();
            let numbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
            let after_number =
                [". ", ") "].iter().find_map(|mark| numbered.strip_prefix(mark)).filter(|_| numbered != line);
            after_number
                .or_else(|| ["- ", "* ", "– "].iter().find_map(|mark| line.strip_prefix(mark)))
                .unwrap_or(line)
                .trim()
        })
        .filter(|line| !line.is_empty() && *line != "-")
}

/// The members of a list in one cell.
pub(crate) fn members(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ';', '\n']).map(str::trim).filter(|member| !member.is_empty())
}
