//! How the record's values read in tables and reports alike.

use hazmark_figure::{Publication, say, scene};
use hazmark_record::{AnyItem, Factor, Level, Measure, Phase, Rating, Risk, RiskLevel, Row, Sticker};

/// Such as `H-12 Drawing-in`.
pub(crate) fn title(publication: &Publication, item: &dyn AnyItem) -> String {
    format!("{} {}", item.head().label(), publication.name(item.head())).trim_end().to_owned()
}

/// Leaves out the blank ones.
pub(crate) fn join(parts: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.as_ref().trim().is_empty()).collect();
    parts.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(separator)
}

/// For a page's header, which cannot grow. The end stays, since an imprint ends in the revision and its state.
pub(crate) fn one_line(text: &str, most_characters: usize) -> String {
    let characters: Vec<_> = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    if characters.len() <= most_characters {
        return characters.into_iter().collect();
    }
    let (start, end) = (most_characters / 3, characters.len() - most_characters * 2 / 3);
    characters[..start].iter().chain(&['…']).chain(&characters[end..]).collect()
}

pub(crate) fn phases(publication: &Publication, phases: &[Phase], separator: &str) -> String {
    join(phases.iter().map(|phase| phase.label(publication.language())), separator)
}

pub(crate) fn zones(publication: &Publication, row: &Row, separator: &str) -> String {
    let zones = row.zones().iter().filter_map(|id| publication.published().revision().zones.get(*id));
    join(zones.map(|zone| title(publication, zone)), separator)
}

pub(crate) fn risk(publication: &Publication, risk: Option<Risk>) -> String {
    risk.map_or_else(|| say!(publication, "Not rated"), |risk| risk.label(publication.language()))
}

pub(crate) fn level(publication: &Publication, level: Option<RiskLevel>) -> String {
    level.map_or_else(|| say!(publication, "Not rated"), |level| level.label(publication.language()).into())
}

/// Rounded to so many significant digits.
pub(crate) fn significant(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}

/// A wash of the colour that the risk has in pictures, light enough for black text.
pub(crate) fn risk_colour(level: Option<RiskLevel>) -> u32 {
    let [red, green, blue, _] = scene::risk_colour(level);
    [red, green, blue].into_iter().fold(0, |colour, channel| colour << 8 | (255 - (255 - u32::from(channel)) * 2 / 5))
}

/// `S2`, or `FE=1.5` where the level's key does not say which factor it belongs to.
pub(crate) fn level_code(factor: &Factor, level: &Level) -> String {
    if level.key.starts_with(&factor.key) { level.key.clone() } else { format!("{}={}", factor.key, level.key) }
}

/// Such as `S2 F2 O2 A1`, in the method's order.
pub(crate) fn factors(publication: &Publication, rating: &Rating) -> String {
    let method = publication.published().revision().method(&rating.method);
    let code = |factor: &Factor| Some(level_code(factor, factor.level(rating.factors.get(&factor.key)?)?));
    join(method.iter().flat_map(|method| &method.factors).filter_map(code), " ")
}

/// Such as `Risk graph, ISO/TR 14121-2:2012`, with the edition that the rating was made by.
pub(crate) fn method(publication: &Publication, rating: &Rating) -> String {
    let Some(method) = publication.published().revision().method(&rating.method) else {
        return rating.method.clone();
    };
    join([publication.text(&method.name, &method.key), &join([&method.standard, &rating.edition], ":")], ", ")
}

/// The labels of the hazards and single situations that the measure acts in.
pub(crate) fn targets(publication: &Publication, measure: &Measure) -> String {
    let record = publication.published().revision();
    let items = measure.hazards.iter().chain(&measure.situations).filter_map(|id| record.item(*id));
    join(items.map(|item| item.head().label()), ", ")
}

/// Such as `Chain guard, BC-500-420, revision A`.
pub(crate) fn safeguard(publication: &Publication, measure: &Measure) -> String {
    let Some(part) = measure.safeguard.and_then(|id| publication.published().revision().safeguards.get(id)) else {
        return String::new();
    };
    let label = Some(&measure.safeguard_revision).filter(|label| !label.is_empty());
    let revision = label.map(|label| say!(publication, "revision {label}", label = label)).unwrap_or_default();
    join([publication.name(part.head()), &part.part_number, &revision], ", ")
}

pub(crate) fn number(publication: &Publication, value: f64) -> String {
    let with_comma = publication.language().split('-').next() == Some("de");
    value.to_string().replace('.', if with_comma { "," } else { "." })
}

pub(crate) fn millimetres(publication: &Publication, length_mm: f64) -> String {
    format!("{} mm", number(publication, (length_mm * 10.0).round() / 10.0))
}

/// The part that a sign is stuck on.
pub(crate) fn place(publication: &Publication, sticker: &Sticker) -> String {
    match &sticker.sticking {
        Some(sticking) => say!(publication, "Part: {part}", part = sticking.anchor.on.path.replace('/', " › ")),
        None => say!(publication, "Not yet placed"),
    }
}

/// Every line break becomes `\n`, and what XML and fonts cannot hold becomes U+FFFD.
pub(crate) fn printable(text: &str) -> String {
    let legal = |c: char| match c {
        '\n' | '\t' => c,
        '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.replace("\r\n", "\n").chars().map(legal).collect()
}

/// For the content of an XML element or attribute.
pub(crate) fn xml(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}
