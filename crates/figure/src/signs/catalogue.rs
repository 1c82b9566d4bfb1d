//! Codes, names and sizes.

use hazmark_record::{Catalogue, SignName};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Warning,
    Prohibition,
    Mandatory,
    Emergency,
    Fire,
}

impl Kind {
    pub fn of(code: &str) -> Option<Self> {
        Some(match code_in(code).filter(|found| found == code)?.trim_start_matches("D-").chars().next()? {
            'W' => Self::Warning,
            'P' => Self::Prohibition,
            'M' => Self::Mandatory,
            'E' => Self::Emergency,
            _ => Self::Fire,
        })
    }
}

pub fn all() -> &'static [SignName] {
    &Catalogue::get().signs
}

/// The signs whose code or names hold every word of the query. An exact code comes first.
pub fn search(query: &str) -> Vec<&'static SignName> {
    let fold =
        |text: &str| text.to_lowercase().replace('ß', "ss").replace('ä', "ae").replace('ö', "oe").replace('ü', "ue");
    let words = fold(query);
    let matches = |sign: &&SignName| {
        let text = fold(&sign.name.wordings().fold(sign.code.clone(), |text, name| text + " " + name));
        words.split_whitespace().all(|word| text.contains(word))
    };
    let mut found: Vec<_> = all().iter().filter(matches).collect();
    found.sort_by_key(|sign| !sign.code.eq_ignore_ascii_case(query.trim()));
    found
}

/// The first code in a file name such as `ISO_7010_W012.svg` or `din-4844-d-w021.png`.
pub fn code_in(name: &str) -> Option<String> {
    let name = name.to_ascii_uppercase();
    let words: Vec<&str> = name.split(|c: char| !c.is_ascii_alphanumeric()).collect();
    let is_code = |word: &&str| matches!(word.as_bytes(), [b'E' | b'F' | b'M' | b'P' | b'W', digits @ ..] if digits.len() == 3 && digits.iter().all(u8::is_ascii_digit));
    let at = words.iter().position(is_code)?;
    Some(format!("{}{}", if at > 0 && words[at - 1] == "D" { "D-" } else { "" }, words[at]))
}

/// The smallest usual size that can be recognised from this far away, by the table of ASR A1.3: a triangle's base, or
/// else the diameter or side. `None` beyond the table's 30 m.
pub fn suggested_width_mm(code: &str, distance_mm: f64) -> Option<f64> {
    const WIDTHS_MM: [f64; 8] = [25.0, 50.0, 100.0, 200.0, 300.0, 400.0, 600.0, 900.0];
    const TRIANGLE_M: [f64; 8] = [0.5, 1.0, 3.0, 6.0, 9.0, 12.0, 19.0, 30.0];
    const ROUND_M: [f64; 8] = [1.0, 2.0, 4.0, 8.0, 12.0, 16.0, 24.0, 30.0];
    let reach_m = if matches!(Kind::of(code), Some(Kind::Warning) | None) { TRIANGLE_M } else { ROUND_M };
    reach_m.iter().position(|reach_m| distance_mm <= reach_m * 1000.0).map(|at| WIDTHS_MM[at])
}
