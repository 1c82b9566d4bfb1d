//! Damages a text word by word, so that most results still parse and reach the checks behind the parser.

use std::ops::Range;

const NUMBERS: [&str; 14] = [
    "0",
    "1",
    "-1",
    "2",
    "0.0",
    "1e-320",
    "1e308",
    "-1e308",
    "1e18",
    "4294967295",
    "18446744073709551615",
    "NaN",
    "inf",
    "9999",
];
const TEXTS: [&str; 11] = [
    "",
    " ",
    "9999-12-31",
    "-009999-01-01",
    "9999-12-30T22:00:00Z",
    "H-1",
    "../x",
    "ß€𝄞",
    "{count}",
    "W012",
    "00000000-0000-0000-0000-000000000000",
];
const SYNTAX: [&str; 14] = ["(", ")", "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "null", "None", "$"];

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound.max(1)
    }

    pub fn pick<'a, T>(&mut self, from: &'a [T]) -> Option<&'a T> {
        from.get(self.below(from.len()))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    /// Without its quotes, and with its length: an id is best replaced by another id.
    Text(usize),
    Word,
    /// From an opening bracket to its partner.
    Group(u8),
}

fn pieces(text: &[u8]) -> Vec<(Range<usize>, Sort)> {
    let (mut found, mut open, mut at) = (Vec::new(), Vec::new(), 0);
    let end = |from: usize, within: &dyn Fn(u8) -> bool| from + text[from..].iter().take_while(|&&c| within(c)).count();
    while let Some(&first) = text.get(at) {
        let start = at;
        at += 1;
        match first {
            b'"' | b'\'' => {
                let close = end(at, &|c| c != first);
                found.push((at..close, Sort::Text(close - at)));
                at = close + 1;
            }
            b'0'..=b'9' | b'-' => {
                at = end(at, &|c| c.is_ascii_digit() || c == b'.');
                found.push((start..at, Sort::Number));
            }
            _ if first.is_ascii_alphabetic() => {
                at = end(at, &|c| c.is_ascii_alphanumeric() || c == b'_');
                found.push((start..at, Sort::Word));
            }
            b'(' | b'[' | b'{' => open.push(start),
            b')' | b']' | b'}' => found.extend(open.pop().map(|start| (start..at, Sort::Group(first)))),
            _ => {}
        }
    }
    found
}

pub fn mutate(text: &mut Vec<u8>, random: &mut Random) -> Option<()> {
    let all = pieces(text);
    let (range, sort) = random.pick(&all)?.clone();
    let like = Vec::from_iter(all.iter().filter(|other| other.1 == sort));
    let other = text[random.pick(&like)?.0.clone()].to_vec();
    let line_start = text[..range.start].iter().rposition(|&c| c == b'\n').unwrap_or(0);
    let line = line_start..range.start + text[range.start..].iter().take_while(|&&c| c != b'\n').count();
    let (range, with) = match (random.below(12), sort) {
        (0, _) => (range.start..range.start, random.pick(&SYNTAX)?.as_bytes().to_vec()),
        (1, _) => (line, Vec::new()),
        (2, _) => (line.start..line.start, text[line].to_vec()),
        (3, _) => (range.start..(range.start + 1).min(text.len()), vec![random.below(256) as u8]),
        (4..9, Sort::Number) => (range, random.pick(&NUMBERS)?.as_bytes().to_vec()),
        (4..8, Sort::Text(_)) => (range, random.pick(&TEXTS)?.as_bytes().to_vec()),
        (4..7, Sort::Group(_)) => (range.start + 1..range.end - 1, Vec::new()),
        (7, Sort::Group(_)) => (range.start..range.start, [&text[range], b","].concat()),
        _ => (range, other),
    };
    text.splice(range, with);
    Some(())
}
