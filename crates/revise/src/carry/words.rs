//! The reasons for a review, in English and German.

use hazmark_record::Text;

/// Formats both wordings from the variables in scope.
macro_rules! say {
    ($english:literal, $german:literal) => {
        hazmark_record::Text::both(format!($english), format!($german))
    };
}
pub(crate) use say;

/// The English and the German wording.
pub fn split(text: &Text) -> (&str, &str) {
    (text.show("en"), text.show("de"))
}

/// A length in English and in German, with no more digits than matter.
pub fn length(mm: f64) -> (String, String) {
    let digits = format!("{mm:.*}", if mm.abs() < 100.0 { 2 } else { 1 });
    let english = format!("{} mm", digits.trim_end_matches('0').trim_end_matches('.'));
    let german = english.replace('.', ",");
    (english, german)
}

/// Joins the pieces with commas and a last "and".
pub fn listed(pieces: &[Text]) -> Text {
    let join = |language: &str, and: &str| {
        let words: Vec<_> = pieces.iter().map(|piece| piece.show(language)).collect();
        match words.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} {and} {last}", rest.join(", ")),
            _ => words.concat(),
        }
    };
    Text::both(join("en", "and"), join("de", "und"))
}

/// Keeps the first few, and counts the rest.
pub fn shortened(mut reasons: Vec<Text>) -> Vec<Text> {
    const MOST: usize = 4;
    if reasons.len() > MOST + 1 {
        let more = reasons.len() - MOST;
        reasons.truncate(MOST);
        reasons
            .push(say!("There are {more} more changes of this kind.", "Es gibt {more} weitere Änderungen dieser Art."));
    }
    reasons
}

pub fn add_new<T: PartialEq>(list: &mut Vec<T>, more: impl IntoIterator<Item = T>) {
    for one in more {
        if !list.contains(&one) {
            list.push(one);
        }
    }
}
