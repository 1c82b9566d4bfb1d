//! The exchange structure of ISO 10303-21. The file stays as bytes; the store keeps twelve bytes an entity, and
//! attributes are parsed where they are needed.

mod cursor;
mod kind;
mod scan;
mod text;

use std::sync::OnceLock;

pub use cursor::{Cursor, blank_end, digits, keyword_end};
pub use kind::Kind;
use scan::Record;
pub use scan::{statement_end, string_end};
pub use text::unescape;

use crate::error::{Fault, Read};
use crate::{Cause, Id, Problem, Severity};

pub struct Store<'a> {
    bytes: &'a [u8],
    records: Vec<Record>,
    lookup: Lookup,
    /// Entities by kind, less the geometry and topology that is only ever reached through references.
    listed: Vec<Vec<u32>>,
    /// The ANCHOR section: a name and what it points at.
    pub anchors: Vec<(String, Id)>,
    pub problems: Vec<Problem>,
    code_page: OnceLock<&'static encoding_rs::Encoding>,
}

enum Lookup {
    /// Record index by id, for the usual file whose ids have few gaps.
    Dense(Vec<u32>),
    Sparse(rustc_hash::FxHashMap<Id, u32>),
}

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Entity<'a> {
    pub id: Id,
    pub kind: Kind,
    /// From its keyword, or the bracket of a complex entity, to its semicolon.
    bytes: &'a [u8],
}

impl<'a> Store<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Cause> {
        let scan::Scan { records, anchors, mut problems } = scan::scan(bytes)?;
        let largest = records.iter().map(|record| record.id as usize).max().unwrap_or(0);
        let mut lookup = if largest <= 16 * records.len() + 4096 {
            Lookup::Dense(vec![ABSENT; largest + 1])
        } else {
            Lookup::Sparse(Default::default())
        };
        let mut listed = vec![Vec::new(); Kind::COUNT];
        for (index, record) in records.iter().enumerate() {
            let slot = match &mut lookup {
                Lookup::Dense(slots) => &mut slots[record.id as usize],
                Lookup::Sparse(slots) => slots.entry(record.id).or_insert(ABSENT),
            };
            if *slot != ABSENT {
                if problems.len() < scan::MOST_PROBLEMS {
                    problems.push(Problem::new(Severity::Lost, record.id, "defined twice; the first one is used"));
                }
                continue;
            }
            *slot = index as u32;
            if record.kind.is_listed() {
                listed[record.kind as usize].push(index as u32);
            }
        }
        Ok(Self { bytes, records, lookup, listed, anchors, problems, code_page: OnceLock::new() })
    }

    fn at(&self, index: usize) -> Entity<'a> {
        let record = &self.records[index];
        let end = self.records.get(index + 1).map_or(self.bytes.len(), |next| next.start as usize);
        Entity { id: record.id, kind: record.kind, bytes: &self.bytes[record.start as usize..end] }
    }

    #[inline]
    pub fn get(&self, id: Id) -> Read<Entity<'a>> {
        let index = match &self.lookup {
            Lookup::Dense(slots) => slots.get(id as usize),
            Lookup::Sparse(slots) => slots.get(&id),
        };
        match index {
            Some(&index) if index != ABSENT => Ok(self.at(index as usize)),
            _ => Err(Fault::new(id, "is referred to but is not in the file")),
        }
    }

    /// The attributes of an entity that must be of this kind.
    #[inline]
    pub fn expect(&self, id: Id, kind: Kind) -> Read<Cursor<'a>> {
        let entity = self.get(id)?;
        if entity.kind == kind { entity.attributes() } else { Err(entity.unsupported()) }
    }

    /// The simple entities of a listed kind, in file order.
    pub fn all(&self, kind: Kind) -> impl Iterator<Item = Entity<'a>> + '_ {
        debug_assert!(kind.is_listed());
        self.listed[kind as usize].iter().map(|&index| self.at(index as usize))
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.listed[kind as usize].len()
    }

    /// Each entity with the place of its keyword, in file order.
    pub fn starts(&self) -> impl Iterator<Item = (Id, usize)> + '_ {
        self.records.iter().map(|record| (record.id, record.start as usize))
    }

    pub fn start(&self, id: Id) -> Option<usize> {
        Some(self.get(id).ok()?.bytes.as_ptr().addr() - self.bytes.as_ptr().addr())
    }

    /// Decodes a string attribute.
    pub fn text(&self, raw: &[u8]) -> String {
        text::decode(raw, || self.code_page.get_or_init(|| text::guess_code_page(self.bytes)))
    }
}

impl<'a> Entity<'a> {
    /// The attributes of a simple entity.
    #[inline]
    pub fn attributes(&self) -> Read<Cursor<'a>> {
        let mut cursor = Cursor::new(self.id, self.bytes);
        cursor.keyword();
        cursor.open()?;
        Ok(cursor)
    }

    /// The attributes that one supertype adds to a complex entity.
    pub fn part(&self, kind: Kind) -> Option<Cursor<'a>> {
        if self.kind != Kind::Complex {
            return None;
        }
        let mut cursor = self.attributes().ok()?;
        loop {
            let keyword = cursor.keyword();
            if keyword.is_empty() {
                return None;
            }
            if Kind::of(keyword) == kind {
                return cursor.open().ok().map(|()| cursor);
            }
            cursor.skip(1).ok()?;
        }
    }

    /// The attributes of the given supertype where the entity is complex, and otherwise all of them.
    pub fn attributes_as(&self, supertype: Kind) -> Read<Cursor<'a>> {
        if self.kind == Kind::Complex {
            self.part(supertype).ok_or_else(|| self.unsupported())
        } else {
            self.attributes()
        }
    }

    pub fn keyword(&self) -> String {
        let keyword = Cursor::new(self.id, self.bytes).keyword();
        if keyword.is_empty() { "complex entity".into() } else { String::from_utf8_lossy(keyword).into_owned() }
    }

    #[cold]
    pub fn unsupported(&self) -> Fault {
        Fault::new(self.id, format!("is a {}, which is not supported in this place", self.keyword()))
    }
}
