//! From the bytes of a text file to its characters.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::not_a_table;
use crate::message::{Choice, Message, both, excerpt};

pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>, notes: &mut Vec<Message>) -> Result<Cow<'a, str>, Message> {
    let named = label.map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            let text = both!("\"{label}\" is not a known encoding", "„{label}“ ist keine bekannte Zeichenkodierung");
            Message::new(text).settled_by(Choice::Encoding)
        })
    });
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(named.transpose()?).or_else(|| unmarked_utf16(bytes));
    let known = known.or_else(|| is_mostly_utf8(bytes).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| code_page(bytes));
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    let start = text.trim_start().get(..5).unwrap_or_default().to_ascii_lowercase();
    if text.contains('\0') || ["%pdf-", "<?xml", "<html", "<!doc", "<tabl", "iso-1", "{\\rtf"].contains(&&*start) {
        return Err(not_a_table());
    }
    let name = encoding.name();
    // No one types the control characters from 0x80 to 0x9f: they are the letters of another code page.
    let is_foreign = |c| (malformed && c == '\u{fffd}') || (known.is_none() && ('\u{80}'..='\u{9f}').contains(&c));
    if let Some((row, word)) = (malformed || known.is_none()).then(|| first_word_with(&text, is_foreign)).flatten() {
        let text = both!("\"{word}\" is not text in {name}", "„{word}“ ist kein Text in {name}");
        return Err(Message::new(text).in_row(row).settled_by(Choice::Encoding));
    }
    if let Some((row, word)) = known.is_none().then(|| first_word_with(&text, |c| !c.is_ascii())).flatten() {
        let text = both!(
            "The file does not name its encoding, and was read as {name}. Check that \"{word}\" is spelled right",
            "Die Datei nennt keine Zeichenkodierung und wurde als {name} gelesen. Prüfen Sie, ob „{word}“ stimmt"
        );
        notes.push(Message::new(text).in_row(row).settled_by(Choice::Encoding));
    }
    Ok(text)
}

/// With its line.
fn first_word_with(text: &str, wanted: impl Fn(char) -> bool + Copy) -> Option<(u32, String)> {
    let (line, number) = text.lines().zip(1..).find(|(line, _)| line.contains(wanted))?;
    Some((number, excerpt(line.split([' ', ',', ';', '\t', '"']).find(|word| word.contains(wanted))?)))
}

/// Digits and delimiters have a zero for their other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.chunks_exact(2).take(2000);
    let zeros = |side: usize| pairs.clone().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(UTF_16LE, zeros(1)), (UTF_16BE, zeros(0))].into_iter().find(|(_, zeros)| zeros * 3 > pairs.len()).map(|one| one.0)
}

/// UTF-8 with a stray byte must be reported, since a code page would garble all the rest.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let sound: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    sound >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in bytes.split(|byte| *byte == b'\n').filter(|line| !line.is_ascii()).take(2000) {
        detector.feed(&line[..line.len().min(4000)], false);
        detector.feed(b"\n", false);
    }
    detector.feed(b"", true);
    // The headings that are understood are English and German, so Western Europe wins where the evidence is thin.
    detector.guess(Some(b"de"), Utf8Detection::Deny)
}
