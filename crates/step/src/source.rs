//! A model's files as text, for those who add to them.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr3, memmem};
use rustc_hash::FxHashSet;

pub use crate::part21::unescape;
use crate::part21::{Store, blank_end, digits, keyword_end, statement_end, string_end};
use crate::read::{Structure, Units};
use crate::{Cause, Folder, Id, container, limits};

pub struct SourceFile {
    /// As the assembly names it. Empty for the main file.
    pub name: String,
    pub text: Vec<u8>,
    /// The bodies of all files, one after the other, are [`Model::bodies`](crate::Model::bodies).
    pub bodies: Vec<SourceBody>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SourceBody {
    pub id: Id,
    /// The shape representation that lists it.
    pub representation: Id,
}

/// The text of a file that is plain, gzipped or zipped. Of an archive it is the top assembly's.
pub fn text(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Cause> {
    Ok(container::unpack(bytes)?.0)
}

/// The main file, and then the linked ones that can be read, in the order in which [`load`](crate::load) takes them.
pub fn files(bytes: &[u8], folder: &dyn Folder) -> Result<Vec<SourceFile>, Cause> {
    let (text, archive) = container::unpack(bytes)?;
    let folder = if archive.is_empty() { folder } else { &archive };
    let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
    let mut waiting = add(String::new(), text.into_owned(), &mut files)?;
    while let Some(name) = waiting.pop() {
        if files.len() > limits::LINKED_FILES {
            return Err(Cause::TooManyFiles);
        }
        if seen.insert(name.to_lowercase()) {
            // The load report has already named a file that cannot be read.
            let linked = folder.read(&name).and_then(|bytes| add(name, self::text(&bytes)?.into_owned(), &mut files));
            waiting.extend(linked.unwrap_or_default());
        }
    }
    Ok(files)
}

/// Gives the names that the file links to, the first one last.
fn add(name: String, text: Vec<u8>, files: &mut Vec<SourceFile>) -> Result<Vec<String>, Cause> {
    let Structure { definitions, bodies, .. } = Structure::read(&Store::new(&text)?);
    let used: FxHashSet<usize> = definitions.iter().flat_map(|definition| &definition.bodies).copied().collect();
    let bodies = bodies.iter().enumerate().filter(|(at, _)| used.contains(at));
    let bodies = bodies.map(|(_, body)| SourceBody { id: body.id, representation: body.representation }).collect();
    files.push(SourceFile { name, text, bodies });
    let empty = definitions.into_iter().filter(|one| one.bodies.is_empty() && one.usages.is_empty());
    Ok(empty.filter_map(|definition| definition.linked_file).rev().collect())
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Reference(Id),
    /// With its quotes.
    String,
    Comment,
}

/// The references, strings and comments of a stretch of text.
pub fn tokens(text: &[u8]) -> Vec<(Range<usize>, Token)> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(start) = memchr3(b'#', b'\'', b'/', &text[at..]).map(|offset| at + offset) {
        let found = match text[start..] {
            [b'#', ..] => digits(text, start + 1).map(|(id, end)| (end, Token::Reference(id))),
            [b'\'', ..] => {
                let end = string_end(text, start + 1).map(|end| if text[end] == b';' { end } else { end + 1 });
                Some((end.unwrap_or(text.len()), Token::String))
            }
            [_, b'*', ..] => {
                let end = memmem::find(&text[start + 2..], b"*/").map(|length| start + length + 4);
                Some((end.unwrap_or(text.len()), Token::Comment))
            }
            _ => None,
        };
        at = found.map_or(start + 1, |(end, _)| end);
        tokens.extend(found.map(|(end, token)| (start..end, token)));
    }
    tokens
}

/// The first statement at or after `from`, without its semicolon.
pub fn statement(text: &[u8], from: usize) -> Option<Range<usize>> {
    let start = blank_end(text, from.min(text.len()));
    Some(start..statement_end(text, start)?)
}

/// The entities of one file.
pub struct Entities<'a> {
    text: &'a [u8],
    store: Store<'a>,
}

impl<'a> Entities<'a> {
    pub fn new(text: &'a [u8]) -> Result<Self, Cause> {
        Ok(Self { text, store: Store::new(text)? })
    }

    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// In file order.
    pub fn ids(&self) -> Vec<Id> {
        self.store.starts().map(|(id, _)| id).collect()
    }

    /// The simple entities that have one of these keywords, in file order.
    pub fn all(&self, keywords: &[&str]) -> Vec<Id> {
        let wanted = |&(_, start): &(Id, usize)| {
            let word = &self.text[start..keyword_end(self.text, start)];
            keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
        };
        self.store.starts().filter(wanted).map(|(id, _)| id).collect()
    }

    /// From its keyword, or the bracket of a complex entity, up to its semicolon.
    pub fn span(&self, id: Id) -> Option<Range<usize>> {
        statement(self.text, self.store.start(id)?)
    }

    /// In upper case. Empty for an entity that is complex or absent.
    pub fn keyword(&self, id: Id) -> String {
        let word = self.store.start(id).map(|start| &self.text[start..keyword_end(self.text, start)]);
        String::from_utf8_lossy(word.unwrap_or_default()).to_ascii_uppercase()
    }

    /// In the order of its attributes.
    pub fn references(&self, id: Id) -> Vec<Id> {
        let tokens = tokens(&self.text[self.span(id).unwrap_or_default()]).into_iter();
        tokens.filter_map(|(_, token)| if let Token::Reference(id) = token { Some(id) } else { None }).collect()
    }

    /// What a [`Token::String`] of this file says.
    pub fn decode(&self, quoted: &[u8]) -> String {
        let inner = quoted.strip_prefix(b"'").unwrap_or(quoted);
        self.store.text(inner.strip_suffix(b"'").unwrap_or(inner))
    }

    /// `None` where a representation context names no unit of length that can be read.
    pub fn mm_per_unit(&self, context: Id) -> Option<f64> {
        Some(Units::of_context(&self.store, context).ok()??.mm)
    }
}
