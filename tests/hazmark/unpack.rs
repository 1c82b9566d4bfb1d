//! Opens every layer of a file, so that a search finds what it hides.

use std::io::{Cursor, Read};

use base64::Engine;
use flate2::read::{DeflateDecoder, GzDecoder, ZlibDecoder};

/// Whether the word is in the file or in anything packed into it: as UTF-8, UTF-16 or hexadecimal UTF-16.
pub fn holds(bytes: &[u8], word: &str) -> bool {
    let wide: Vec<u8> = word.encode_utf16().flat_map(u16::to_be_bytes).skip(1).collect();
    let hexadecimal: String = word.encode_utf16().map(|unit| format!("{unit:04X}")).collect();
    let spellings = [word.as_bytes(), &wide, hexadecimal.as_bytes()];
    let mut layers = vec![bytes.to_vec()];
    while let Some(layer) = layers.pop() {
        if spellings.iter().any(|spelling| memchr::memmem::find(&layer, spelling).is_some()) {
            return true;
        }
        layers.extend(within(&layer));
    }
    false
}

fn within(bytes: &[u8]) -> Vec<Vec<u8>> {
    if bytes.starts_with(b"PK") {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        return (0..zip.len()).map(|entry| all(zip.by_index(entry).unwrap()).unwrap()).collect();
    }
    if bytes.starts_with(b"\x1f\x8b") {
        return Vec::from_iter(all(GzDecoder::new(bytes)));
    }
    if bytes.starts_with(b"%PDF") {
        let streams = memchr::memmem::find_iter(bytes, b"stream\n");
        return streams.filter_map(|at| all(ZlibDecoder::new(&bytes[at + 7..]))).chain([pdf_text(bytes)]).collect();
    }
    let runs = bytes.split(|byte| !byte.is_ascii_alphanumeric() && !b"+/".contains(byte)).filter(|run| run.len() > 60);
    let decoded = runs.filter_map(|run| base64::prelude::BASE64_STANDARD_NO_PAD.decode(run).ok());
    decoded
        .map(|run| all(ZlibDecoder::new(&run[..])).or_else(|| all(DeflateDecoder::new(&run[..]))).unwrap_or(run))
        .collect()
}

fn all(mut reader: impl Read) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).ok().map(|_| bytes)
}

fn pdf_text(pdf: &[u8]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, pdf).unwrap();
    let output = std::process::Command::new("pdftotext").arg(file.path()).arg("-").output();
    let output = output.expect("poppler is needed: run scripts/test");
    assert!(output.status.success());
    output.stdout
}
