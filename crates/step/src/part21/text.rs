//! Decodes strings: the standard's escapes, and the raw bytes that exporters write in their place.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

/// Guesses from all the strings of the file that are neither ASCII nor UTF-8, since one name is too little to go on.
pub fn guess_code_page(file: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let strings = file.split(|&byte| byte == b'\'').filter(|text| !text.is_ascii() && str::from_utf8(text).is_err());
    for text in strings.take(2000) {
        detector.feed(&text[..text.len().min(1000)], false);
        detector.feed(b" ", false);
    }
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}

pub fn decode<'a>(raw: &[u8], code_page: impl FnOnce() -> &'a &'static Encoding) -> String {
    let joined: Vec<u8> = raw.iter().copied().filter(|byte| !matches!(byte, b'\r' | b'\n')).collect();
    // The code page comes first: in Shift-JIS and GBK a character's second byte may be a backslash.
    let text = String::from_utf8(joined)
        .unwrap_or_else(|error| code_page().decode_without_bom_handling(error.as_bytes()).0.into_owned());
    let text = if text.contains(['\\', '\'']) { unescape(&text) } else { text };
    text.trim().replace(char::is_control, " ")
}

/// The characters that a string's escapes stand for, with its spaces and line breaks as they are.
pub fn unescape(mut rest: &str) -> String {
    let mut out = String::with_capacity(rest.len());
    let mut page = encoding_rs::WINDOWS_1252;
    while let Some(first) = rest.chars().next() {
        let taken = match rest.as_bytes() {
            [b'\'', b'\'', ..] | [b'\\', b'\\', ..] => {
                out.push(first);
                Some(2)
            }
            [b'\\', b'X', b'2', b'\\', ..] => wide(&rest[4..], 4, &mut out),
            [b'\\', b'X', b'4', b'\\', ..] => wide(&rest[4..], 8, &mut out),
            [b'\\', b'X', b'\\', ..] => rest.get(3..5).and_then(|hex| u8::from_str_radix(hex, 16).ok()).map(|byte| {
                out.push(byte.into());
                5
            }),
            [b'\\', b'S', b'\\', low @ b' '..=b'~', after @ ..] => {
                out.push_str(&page.decode_without_bom_handling(&[low + 128]).0);
                Some(if *low == b'\'' && after.starts_with(b"'") { 5 } else { 4 })
            }
            [b'\\', b'P', part @ b'A'..=b'I', b'\\', ..] => {
                page = Encoding::for_label(format!("iso-8859-{}", part - b'A' + 1).as_bytes()).unwrap_or(page);
                Some(4)
            }
            _ => None,
        };
        rest = &rest[taken.unwrap_or_else(|| {
            out.push(first);
            first.len_utf8()
        })..];
    }
    out
}

/// Decodes the body of a `\X2\` or `\X4\` escape, and gives the length of the whole escape.
fn wide(body: &str, width: usize, out: &mut String) -> Option<usize> {
    let length = body.bytes().take_while(u8::is_ascii_hexdigit).count();
    if length % width != 0 || !body[length..].starts_with("\\X0\\") {
        return None;
    }
    let units = (0..length).step_by(width).filter_map(|at| u32::from_str_radix(&body[at..at + width], 16).ok());
    if width == 4 {
        out.extend(char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    } else {
        out.extend(units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)));
    }
    Some(length + 8)
}
