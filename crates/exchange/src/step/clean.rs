//! The few changes to a source file's own text: new names for linked files, and for an external audience, no trace of
//! who made it and where.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use hazmark_figure::Publication;
use hazmark_step::source::{Entities, Token, statement, tokens};
use hazmark_step::{Cause, Model};

use super::INTERNAL;
use super::appendix::{short, string};
use crate::Error;

const LINKS: [&str; 4] = ["DOCUMENT_FILE", "DOCUMENT", "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT", "EXTERNAL_SOURCE"];
/// Every string of these names a person or tells of the design's history.
const PRIVATE: [&str; 15] = [
    "ACTION",
    "ACTION_DIRECTIVE",
    "ACTION_METHOD",
    "ADDRESS",
    "APPROVAL",
    "CONTRACT",
    "DIRECTED_ACTION",
    "EXECUTED_ACTION",
    "ORGANIZATION",
    "ORGANIZATIONAL_ADDRESS",
    "ORGANIZATIONAL_PROJECT",
    "PERSON",
    "PERSONAL_ADDRESS",
    "PERSON_AND_ORGANIZATION_ADDRESS",
    "VERSIONED_ACTION_REQUEST",
];
/// Parts of the names that CAD systems give to properties that hold a person, in English and German.
const PERSON_WORDS: [&str; 16] = [
    "approved",
    "author",
    "autor",
    "bearbeiter",
    "checked",
    "creat",
    "designer",
    "drawn",
    "engineer",
    "erstell",
    "gepr",
    "konstrukteur",
    "modified",
    "owner",
    "saved",
    "user",
];

/// By where they start. Of two that overlap, the earlier one holds.
#[derive(Default)]
struct Changes(BTreeMap<usize, (usize, String)>);

impl Changes {
    fn set(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.entry(range.start).or_insert((range.end, text.into()));
    }

    fn apply(self, text: &[u8]) -> Vec<u8> {
        let (mut out, mut at) = (Vec::with_capacity(text.len()), 0);
        for (start, (end, new)) in self.0 {
            if start >= at {
                out.extend_from_slice(&text[at..start]);
                out.extend_from_slice(new.as_bytes());
                // A string that was never closed took its entity's closing bracket with it.
                if let [b'\'', .., b')'] = text[start..end] {
                    out.push(b')');
                }
                at = end;
            }
        }
        out.extend_from_slice(&text[at..]);
        out
    }
}

/// `renamed` holds the new name of each linked file, by its old one in lower case.
pub fn clean(
    text: &[u8],
    name: &str,
    renamed: &BTreeMap<String, String>,
    publication: &Publication,
    model: &Model,
) -> Result<Vec<u8>, Error> {
    let (entities, mut changes) = (Entities::new(text)?, Changes::default());
    for id in entities.all(&LINKS) {
        for (range, old) in strings(&entities, entities.span(id).unwrap_or_default()) {
            match renamed.get(&old.to_lowercase()) {
                Some(new) => changes.set(range, string(new)),
                // The folder in which the linked files used to be.
                None if !renamed.is_empty() && entities.keyword(id) == "EXTERNAL_SOURCE" => changes.set(range, "''"),
                None => {}
            }
        }
    }
    if !publication.is_internal() {
        replace_header(&entities, name, publication, &mut changes)?;
        blank_people(&entities, &mut changes);
        drop_comments_and_folders(&entities, publication, model, &mut changes)?;
    }
    Ok(changes.apply(text))
}

fn strings(entities: &Entities, within: Range<usize>) -> Vec<(Range<usize>, String)> {
    let text = &entities.text()[within.clone()];
    let found = tokens(text).into_iter().filter(|(_, token)| *token == Token::String);
    found.map(|(at, _)| (within.start + at.start..within.start + at.end, entities.decode(&text[at]))).collect()
}

fn replace_header(entities: &Entities, name: &str, publication: &Publication, out: &mut Changes) -> Result<(), Error> {
    let (text, mut descriptions) = (entities.text(), vec![string(&short(&publication.imprint()))]);
    let (mut schemas, mut time, mut at) = (Vec::new(), String::new(), 0);
    let end = loop {
        let range = statement(text, at).ok_or(Cause::CutOff)?;
        let words = strings(entities, range.clone()).into_iter().map(|(_, words)| words);
        let is = |keyword: &str| text[range.clone()].to_ascii_uppercase().starts_with(keyword.as_bytes());
        if is("ENDSEC") {
            break range.start;
        } else if is("FILE_SCHEMA") {
            schemas.extend(words.map(|schema| string(&schema)));
        } else if is("FILE_DESCRIPTION") {
            // Readers choose their conventions by these.
            descriptions.extend(words.filter(|line| line.starts_with("CAx-IF Rec")).map(|line| string(&line)));
        } else if is("FILE_NAME") {
            let is_time = |words: &String| words.chars().all(|c| c.is_ascii_digit() || "-+:.TZ ".contains(c));
            time = words.skip(1).take(1).find(is_time).unwrap_or_default();
        }
        at = range.end + 1;
    };
    let [descriptions, schemas] = [descriptions, schemas].map(|strings| strings.join(","));
    let [name, time] = [name, &time].map(string);
    let header = format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({descriptions}),'2;1');\n\
         FILE_NAME({name},{time},(''),(''),'Hazmark','','');\nFILE_SCHEMA(({schemas}));\n"
    );
    out.set(0..end, header);
    Ok(())
}

fn blank_people(entities: &Entities, changes: &mut Changes) {
    let strings_of = |id| strings(entities, entities.span(id).unwrap_or_default());
    let names_a_person = |id| {
        let name = strings_of(id).first().map(|(_, name)| name.to_lowercase()).unwrap_or_default();
        PERSON_WORDS.iter().any(|word| name.contains(word)) && name != "user defined attribute"
    };
    let mut private: Vec<_> = entities.all(&PRIVATE).into_iter().flat_map(strings_of).collect();
    // A property's name stands on its value, or on the definition that the value's representation is tied to.
    let mut values = entities.all(&["DESCRIPTIVE_REPRESENTATION_ITEM"]);
    let all_values = BTreeSet::from_iter(values.iter().copied());
    values.retain(|&value| names_a_person(value));
    for tie in entities.all(&["PROPERTY_DEFINITION_REPRESENTATION"]) {
        if let [definition, representation] = entities.references(tie)[..]
            && names_a_person(definition)
        {
            values.extend(entities.references(representation).into_iter().filter(|item| all_values.contains(item)));
        }
    }
    private.extend(values.into_iter().flat_map(|value| strings_of(value).into_iter().skip(1)));
    private.into_iter().for_each(|(range, _)| changes.set(range, "''"));
}

fn drop_comments_and_folders(
    entities: &Entities,
    publication: &Publication,
    model: &Model,
    changes: &mut Changes,
) -> Result<(), Error> {
    for (range, token) in tokens(entities.text()) {
        match token {
            Token::Comment => changes.set(range, ""),
            Token::String if range.len() > "'NONE'".len() => {
                let words = entities.decode(&entities.text()[range.clone()]);
                if words.contains(INTERNAL) {
                    return Err(Error::InternalLeftovers);
                }
                let Some(file) = file_of_path(&words) else { continue };
                // Zones name their parts, so a part must keep its name.
                if model.occurrences.iter().any(|occurrence| occurrence.part == words) {
                    publication.warn(format!("the part \"{words}\" is named after a path, and keeps that name"));
                } else {
                    changes.set(range, string(file));
                }
            }
            _ => {}
        }
    }
    Ok(())
}

/// The last step of a text that is, or ends in, an absolute Windows or Unix path.
fn file_of_path(words: &str) -> Option<&str> {
    let starts_path = |word: &str| match word.as_bytes() {
        [drive, b':', b'\\' | b'/', ..] => drive.is_ascii_alphabetic(),
        // A path that was written without doubled backslashes loses one when it is decoded.
        [b'\\' | b'/', first, rest @ ..] => {
            (first.is_ascii_alphabetic() || *first == b'\\') && rest.iter().any(|byte| matches!(byte, b'\\' | b'/'))
        }
        _ => word.starts_with("file:/"),
    };
    words.split([' ', '"', '(', '=']).any(starts_path).then(|| words.rsplit(['/', '\\']).next()).flatten()
}
