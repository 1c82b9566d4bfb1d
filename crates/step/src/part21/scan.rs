//! Finds where each entity starts, in parallel.

use memchr::{memchr, memchr2, memchr3, memmem};
use rayon::prelude::*;

use super::Kind;
use super::cursor::{blank_end, digits, keyword_end};
use crate::{Cause, Id, Problem, Severity, limits};

const CHUNK_BYTES: usize = 256 << 10;
/// Keeps a file of garbage from filling the memory with its report.
pub const MOST_PROBLEMS: usize = 1000;

#[derive(Clone, Copy)]
pub struct Record {
    pub id: Id,
    pub start: u32,
    pub kind: Kind,
}

#[derive(Default)]
pub struct Scan {
    pub records: Vec<Record>,
    pub anchors: Vec<(String, Id)>,
    pub problems: Vec<Problem>,
}

#[derive(Default)]
struct Chunk {
    found: Scan,
    /// Where the first statement after the chunk starts.
    end: usize,
    /// Whether the last statement closed a section or the file, if there was a statement.
    closed: Option<bool>,
    finished: bool,
}

pub fn scan(bytes: &[u8]) -> Result<Scan, Cause> {
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(Cause::TooLarge);
    }
    let first = blank_end(bytes, if bytes.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 });
    if first == bytes.len() {
        return Err(Cause::Empty);
    }
    if !bytes[first..].get(..12).is_some_and(|start| start.eq_ignore_ascii_case(b"ISO-10303-21")) {
        return Err(Cause::NotStep);
    }
    // Each guess at a statement's start could lie in a string or a comment. It holds if the chunk before ends there.
    let mut starts = vec![first];
    while let Some(next) = starts.last().and_then(|last| likely_entity_start(bytes, last + CHUNK_BYTES)) {
        starts.push(next);
    }
    starts.push(bytes.len());
    let guessed: Vec<Chunk> = starts.par_windows(2).map(|range| chunk(bytes, range[0], range[1])).collect();

    let count = guessed.iter().map(|chunk| chunk.found.records.len()).sum();
    if count > limits::ENTITIES {
        return Err(Cause::TooManyEntities);
    }
    let mut all = Scan { records: Vec::with_capacity(count), ..Scan::default() };
    let (mut at, mut closed) = (first, false);
    for (range, guess) in starts.windows(2).zip(guessed) {
        let next = if range[0] == at { guess } else { chunk(bytes, at, range[1]) };
        all.records.extend(next.found.records);
        all.anchors.extend(next.found.anchors);
        all.problems.extend(next.found.problems.into_iter().take(MOST_PROBLEMS - all.problems.len()));
        (at, closed) = (next.end, next.closed.unwrap_or(closed));
        if next.finished {
            return Ok(all);
        }
    }
    if closed && !all.records.is_empty() { Ok(all) } else { Err(Cause::CutOff) }
}

fn likely_entity_start(bytes: &[u8], from: usize) -> Option<usize> {
    let after = memchr::memchr_iter(b';', bytes.get(from..)?).map(|offset| from + offset + 1);
    after
        .map(|at| at + bytes[at..].iter().take(4).take_while(|b| b.is_ascii_whitespace()).count())
        .find(|&at| bytes.get(at) == Some(&b'#') && entity_head(bytes, at).is_some())
}

/// Reads `#12 =`, and gives the id and where the value starts.
#[inline]
fn entity_head(bytes: &[u8], at: usize) -> Option<(Id, usize)> {
    let (id, end) = digits(bytes, at + 1)?;
    let equals = blank_end(bytes, end);
    (bytes.get(equals) == Some(&b'=')).then(|| (id, blank_end(bytes, equals + 1)))
}

fn chunk(bytes: &[u8], mut at: usize, until: usize) -> Chunk {
    let mut out = Chunk::default();
    out.found.records.reserve(until.saturating_sub(at).min(2 * CHUNK_BYTES) / 48);
    while at < until && !out.finished {
        let head = if bytes[at] == b'#' { entity_head(bytes, at) } else { None };
        let (value, word) = head.map_or((at, at), |(_, value)| (value, keyword_end(bytes, value)));
        let Some(end) = statement_end(bytes, word) else {
            out.finished = bytes[at..].starts_with(b"END-ISO-10303-21");
            out.closed = head.map(|_| false).or(out.closed);
            at = bytes.len();
            break;
        };
        if let Some((id, _)) = head {
            let kind = if word == value { Kind::Complex } else { Kind::of(&bytes[value..word]) };
            out.found.records.push(Record { id, start: value as u32, kind });
            out.closed = Some(false);
        } else {
            other_statement(&bytes[at..end], at, &mut out);
        }
        at = blank_end(bytes, end + 1);
    }
    out.end = at;
    out
}

fn other_statement(statement: &[u8], offset: usize, out: &mut Chunk) {
    let word = statement[..keyword_end(statement, 0)].to_ascii_uppercase();
    out.closed = Some(word == b"ENDSEC");
    out.finished = word == b"END" && statement.len() == b"END-ISO-10303-21".len();
    if let [b'<', rest @ ..] = statement {
        let name = memchr(b'>', rest).map(|end| String::from_utf8_lossy(&rest[..end]).into_owned());
        let target = memchr(b'=', rest).and_then(|at| digits(rest, at + memchr(b'#', &rest[at..])? + 1));
        out.found.anchors.extend(name.zip(target.map(|(id, _)| id)));
    } else if word.is_empty() && !statement.is_empty() && out.found.problems.len() < MOST_PROBLEMS {
        let id = digits(statement, 1).map(|(id, _)| id);
        out.found.problems.push(Problem::new(Severity::Skipped, id, format!("unreadable text at byte {offset}")));
    }
}

/// The position of the semicolon that ends the statement.
#[inline]
pub fn statement_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    // Most entities begin with an empty name.
    if bytes[at..].starts_with(b"('',") {
        at += 4;
    }
    loop {
        at += memchr3(b';', b'\'', b'/', bytes.get(at..)?)?;
        at = match bytes[at] {
            b';' => return Some(at),
            b'\'' => match string_end(bytes, at + 1)? {
                end if bytes[end] == b';' => return Some(end),
                end => end + 1,
            },
            _ if bytes.get(at + 1) == Some(&b'*') => at + 4 + memmem::find(&bytes[at + 2..], b"*/")?,
            _ => at + 1,
        };
    }
}

/// The position of a string's closing quote, or of the semicolon of an entity whose string was never closed.
///
/// Exporters forget to double the quotes in names, so a quote only closes where a list can go on.
#[inline]
pub fn string_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += if bytes.get(at) == Some(&b'\'') { 0 } else { memchr2(b'\'', b';', bytes.get(at..)?)? };
        if bytes[at] == b';' {
            let next = at + 1 + bytes[at + 1..].iter().take(2).take_while(|b| matches!(b, b'\r' | b'\n')).count();
            if bytes[at - 1] == b')'
                && next > at + 1
                && bytes.get(next) == Some(&b'#')
                && entity_head(bytes, next).is_some()
            {
                return Some(at);
            }
        } else if bytes.get(at + 1) == Some(&b'\'') {
            at += 1;
        } else {
            let mut rest = bytes[at + 1..].iter().skip_while(|b| b.is_ascii_whitespace());
            if matches!((rest.next(), rest.next()), (Some(b',' | b')'), _) | (Some(b'/'), Some(b'*'))) {
                return Some(at);
            }
        }
        at += 1;
    }
}
