//! Reads an entity's attributes from left to right, without allocating.

use super::scan::string_end;
use crate::Id;
use crate::error::{Fault, Read};

/// Each reading method takes one value and the comma after it.
#[derive(Clone)]
pub struct Cursor<'a> {
    id: Id,
    bytes: &'a [u8],
    at: usize,
}

/// Where white space and comments end.
#[inline(always)]
pub fn blank_end(bytes: &[u8], at: usize) -> usize {
    if matches!(bytes.get(at), Some(0..=b' ' | b'/')) { skip_blanks(bytes, at) } else { at }
}

fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at) {
            Some(0..=b' ') => at += 1,
            Some(b'/') if bytes.get(at + 1) == Some(&b'*') => {
                at = memchr::memmem::find(&bytes[at + 2..], b"*/").map_or(bytes.len(), |length| at + length + 4);
            }
            _ => return at,
        }
    }
}

static IN_KEYWORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

#[inline]
pub fn keyword_end(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| IN_KEYWORD[byte as usize]).count()
}

/// A whole number and where it ends.
#[inline]
pub fn digits(bytes: &[u8], start: usize) -> Option<(u32, usize)> {
    let (mut value, mut at) = (0u32, start);
    while let Some(digit @ b'0'..=b'9') = bytes.get(at) {
        value = value.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?;
        at += 1;
    }
    (at > start).then_some((value, at))
}

impl<'a> Cursor<'a> {
    pub(super) fn new(id: Id, bytes: &'a [u8]) -> Self {
        Self { id, bytes, at: 0 }
    }

    #[cold]
    pub fn fault(&self, what: &str) -> Fault {
        Fault::new(self.id, what)
    }

    #[cold]
    fn expected(&self, what: &str) -> Fault {
        Fault::new(self.id, format!("is malformed: {what} was expected"))
    }

    /// The next byte that counts, or a semicolon at the end.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        self.at = blank_end(self.bytes, self.at);
        self.bytes.get(self.at).copied().unwrap_or(b';')
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        // Not `self.at += usize::from(found)`: Rust 1.95 drops that addition in release builds.
        if found {
            self.at += 1;
        }
        found
    }

    #[inline]
    fn done<T>(&mut self, value: T) -> Read<T> {
        if self.take(b',') || self.peek() == b')' { Ok(value) } else { Err(self.expected("a comma")) }
    }

    #[inline]
    pub(super) fn keyword(&mut self) -> &'a [u8] {
        self.peek();
        let start = self.at;
        self.at = keyword_end(self.bytes, start);
        &self.bytes[start..self.at]
    }

    #[inline]
    pub(super) fn open(&mut self) -> Read<()> {
        if self.take(b'(') { Ok(()) } else { Err(self.expected("a list")) }
    }

    /// Passes one value of any shape, and tells each reference in it.
    #[inline]
    fn pass(&mut self, mut reference: impl FnMut(Id)) -> Read<()> {
        let mut depth = 0usize;
        loop {
            match self.peek() {
                b';' => return Err(self.expected("a closing bracket")),
                b',' | b')' if depth == 0 => break,
                b'\'' => self.at = string_end(self.bytes, self.at + 1).ok_or_else(|| self.expected("a quote"))?,
                b'#' => digits(self.bytes, self.at + 1).into_iter().for_each(|(id, _)| reference(id)),
                b'(' => depth += 1,
                b')' if depth == 1 => {
                    self.at += 1;
                    break;
                }
                b')' => depth -= 1,
                _ => {}
            }
            self.at += 1;
        }
        self.take(b',');
        Ok(())
    }

    #[inline]
    pub fn skip(&mut self, values: usize) -> Read<&mut Self> {
        for _ in 0..values {
            if self.bytes[self.at..].starts_with(b"'',") {
                self.at += 3;
            } else {
                self.pass(|_| {})?;
            }
        }
        Ok(self)
    }

    #[inline]
    pub fn id(&mut self) -> Read<Id> {
        let found = if self.peek() == b'#' { digits(self.bytes, self.at + 1) } else { None };
        let (id, end) = found.ok_or_else(|| self.expected("a reference"))?;
        self.at = end;
        self.done(id)
    }

    #[inline]
    pub fn optional_id(&mut self) -> Read<Option<Id>> {
        if self.peek() == b'#' { self.id().map(Some) } else { self.skip(1).map(|_| None) }
    }

    /// Every reference in the next value, however it is nested or typed.
    pub fn ids(&mut self) -> Read<Vec<Id>> {
        let mut ids = Vec::new();
        self.pass(|id| ids.push(id))?;
        Ok(ids)
    }

    /// A finite number, bare or typed as in `LENGTH_MEASURE(2.)`.
    #[inline]
    pub fn real(&mut self) -> Read<f64> {
        let typed = self.peek().is_ascii_alphabetic();
        if typed {
            self.keyword();
            self.open()?;
            self.peek();
        }
        let (value, length) = match fast_float2::parse_partial::<f64, _>(&self.bytes[self.at..]) {
            Ok((_, length)) if matches!(self.bytes.get(self.at + length), Some(b'\r' | b'\n')) => {
                self.wrapped_real()?
            }
            Ok(found) => found,
            Err(_) => self.wrapped_real()?,
        };
        self.at += length;
        if !value.is_finite() || typed && !self.take(b')') {
            return Err(self.expected("a number"));
        }
        self.done(value)
    }

    /// Some exporters break their lines at a fixed column, even inside a number.
    #[cold]
    fn wrapped_real(&self) -> Read<(f64, usize)> {
        let run = self.bytes[self.at..].iter().take_while(|byte| b"0123456789+-.Ee\r\n".contains(byte));
        let joined: Vec<u8> = run.clone().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
        fast_float2::parse(joined).map(|value| (value, run.count())).map_err(|_| self.expected("a number"))
    }

    pub fn count(&mut self) -> Read<usize> {
        let value = self.real()?;
        if (0.0..4e9).contains(&value) { Ok(value as usize) } else { Err(self.expected("a count")) }
    }

    /// An enumeration's name without its dots; empty where the value is unset.
    pub fn word(&mut self) -> Read<&'a [u8]> {
        if !self.take(b'.') {
            return self.skip(1).map(|_| &[][..]);
        }
        let word = self.keyword();
        self.take(b'.');
        self.done(word)
    }

    /// The next value is `$` or `*` and nothing more. It is not taken.
    pub fn is_unset(&self) -> bool {
        let mut ahead = self.clone();
        (ahead.take(b'$') || ahead.take(b'*')) && ahead.done(()).is_ok()
    }

    /// Unknown counts as true.
    pub fn flag(&mut self) -> Read<bool> {
        Ok(!matches!(self.word()?, [b'F' | b'f', ..]))
    }

    /// A string's bytes, still encoded; empty where the value is unset.
    pub fn string(&mut self) -> Read<&'a [u8]> {
        if !self.take(b'\'') {
            return self.skip(1).map(|_| &[][..]);
        }
        let end = string_end(self.bytes, self.at).ok_or_else(|| self.expected("a quote"))?;
        let raw = &self.bytes[self.at..end];
        self.at = end + 1;
        self.done(raw)
    }

    /// Calls `item` for each member of a list. It must take one value each time.
    #[inline]
    pub fn each(&mut self, mut item: impl FnMut(&mut Self) -> Read<()>) -> Read<()> {
        if self.take(b'$') {
            return self.done(());
        }
        self.open()?;
        while !self.take(b')') {
            item(self)?;
        }
        self.done(())
    }

    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        self.each(|cursor| item(cursor).map(|value| items.push(value)))?;
        Ok(items)
    }

    /// A list of up to three numbers.
    #[inline]
    pub fn triple(&mut self) -> Read<glam::DVec3> {
        let (mut values, mut count) = ([0.0; 3], 0);
        self.each(|cursor| {
            *values.get_mut(count).ok_or_else(|| cursor.fault("has more than three coordinates"))? = cursor.real()?;
            count += 1;
            Ok(())
        })?;
        Ok(values.into())
    }
}
