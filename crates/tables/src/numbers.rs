//! Numbers as people write them.

use crate::grid::{Cell, CellKind};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

/// Marks that group digits whatever the decimal mark is.
const SPACERS: [char; 4] = [' ', '\u{202f}', '\'', '’'];

/// Whether a cell is blank, or says that there is no value.
pub(crate) fn is_missing(cell: Cell) -> bool {
    const NOTHING: [&str; 14] =
        ["", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "#nv", "nan", "null", "k.a."];
    matches!(cell.kind, CellKind::Error | CellKind::Uncalculated)
        || (cell.text.len() <= 4 && NOTHING.iter().any(|word| cell.text.eq_ignore_ascii_case(word)))
}

/// A finite number, and what follows it, such as a unit.
pub(crate) fn number(cell: Cell<'_>, decimal: Decimal) -> Option<(f64, &str)> {
    let decimal = if cell.kind == CellKind::Number { Decimal::Point } else { decimal };
    let (mark, grouper) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let text = cell.text;
    if let Ok(value) = text.parse::<f64>()
        && !text.contains(grouper)
    {
        return value.is_finite().then_some((value, ""));
    }
    let negative = text.strip_prefix(['-', '−', '–']);
    let text = negative.or_else(|| text.strip_prefix('+')).unwrap_or(text).trim_start();
    let length = text.find(|c: char| !c.is_ascii_digit() && !".,".contains(c) && !SPACERS.contains(&c));
    let digits = text[..length.unwrap_or(text.len())].trim_end_matches(SPACERS);
    let (exponent, rest) = exponent(&text[digits.len()..]);
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups: Vec<_> = whole.split(|c| c == grouper || SPACERS.contains(&c)).collect();
    let grouped_soundly = groups.len() == 1
        || ((1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && exponent.is_empty()
            && groups[1..].iter().all(|group| group.len() == 3));
    let value: f64 = format!("{}.{fraction}{exponent}", groups.concat()).parse().ok()?;
    // A range or a sum is no number with a unit.
    let is_unit = !rest.trim_start().starts_with(['-', '–', '+', ':', '…', '±']);
    (grouped_soundly && is_unit && value.is_finite())
        .then(|| (if negative.is_some() { -value } else { value }, rest.trim_start()))
}

/// Splits `E-6 /h` after the exponent.
fn exponent(text: &str) -> (&str, &str) {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return ("", text) };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() == unsigned.len() { ("", text) } else { text.split_at(text.len() - rest.len()) }
}

/// The decimal mark that the cells agree on, or else the first cell that would have another value with each.
pub(crate) fn decimal_mark<'a, P>(cells: impl Iterator<Item = (P, Cell<'a>)>) -> Result<Decimal, (P, Cell<'a>)> {
    let (mut points, mut commas, mut doubtful) = (0_usize, 0_usize, None);
    for (place, cell) in cells.filter(|(_, cell)| cell.kind == CellKind::Text && cell.text.contains(['.', ','])) {
        match (number(cell, Decimal::Point), number(cell, Decimal::Comma)) {
            (Some(_), None) => points += 1,
            (None, Some(_)) => commas += 1,
            (Some(point), Some(comma)) if point != comma => doubtful = doubtful.or(Some((place, cell))),
            _ => {}
        }
    }
    match doubtful {
        Some(doubtful) if (points == 0) == (commas == 0) => Err(doubtful),
        _ => Ok(if commas > points { Decimal::Comma } else { Decimal::Point }),
    }
}
