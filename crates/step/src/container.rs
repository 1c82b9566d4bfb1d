//! Gets from a file's bytes to its STEP text: gzip, zip, byte-order marks and UTF-16.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use crate::folder::{Folder, base_name, not_found};
use crate::{Cause, limits};

/// The STEP files of a zip archive.
#[derive(Default)]
pub struct Archive(Vec<(String, Vec<u8>)>);

impl Archive {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Folder for Archive {
    fn read(&self, name: &str) -> Result<Vec<u8>, Cause> {
        let wanted = base_name(name).to_lowercase();
        let found = self.0.iter().find(|(own, _)| own.to_lowercase() == wanted);
        found.map(|(_, bytes)| bytes.clone()).ok_or_else(not_found)
    }
}

pub fn has_step_extension(name: &str) -> bool {
    let name = name.to_lowercase();
    [".step", ".stp", ".stpz", ".p21"].iter().any(|extension| name.trim_end_matches(".gz").ends_with(extension))
}

/// The text, and the other STEP files that came in the same archive.
pub fn unpack(bytes: &[u8]) -> Result<(Cow<'_, [u8]>, Archive), Cause> {
    let (text, others) = match bytes {
        [0x1f, 0x8b, ..] => (gunzip(bytes)?.into(), Archive::default()),
        [b'P', b'K', 3 | 5, 4 | 6, ..] => {
            let (main, others) = unzip(bytes)?;
            (main.into(), others)
        }
        _ => (Cow::Borrowed(bytes), Archive::default()),
    };
    let wide = match *text {
        [0xff, 0xfe, ..] | [b'I', 0, ..] => encoding_rs::UTF_16LE,
        [0xfe, 0xff, ..] | [0, b'I', ..] => encoding_rs::UTF_16BE,
        _ => return Ok((text, others)),
    };
    Ok((wide.decode(&text).0.into_owned().into_bytes().into(), others))
}

/// What an archive may still unpack to.
struct Allowance {
    bytes: u64,
    is_for_its_size: bool,
}

impl Allowance {
    fn of(archive: &[u8]) -> Self {
        let bytes = limits::UNPACKED_BYTES + archive.len() as u64 * limits::UNPACKED_PER_BYTE;
        Self { bytes: bytes.min(limits::FILE_BYTES), is_for_its_size: bytes < limits::FILE_BYTES }
    }

    fn admit(&self, bytes: u64) -> Result<(), Cause> {
        match bytes {
            _ if bytes <= self.bytes => Ok(()),
            ..=limits::FILE_BYTES if self.is_for_its_size => Err(Cause::Inflated),
            _ => Err(Cause::TooLarge),
        }
    }

    fn read(&mut self, reader: impl Read, expected: u64) -> Result<Vec<u8>, Cause> {
        let mut bytes = Vec::with_capacity(expected.min(self.bytes) as usize);
        reader.take(self.bytes + 1).read_to_end(&mut bytes).map_err(|error| Cause::Archive(error.to_string()))?;
        self.admit(bytes.len() as u64)?;
        self.bytes -= bytes.len() as u64;
        Ok(bytes)
    }
}

fn gunzip(bytes: &[u8]) -> Result<Vec<u8>, Cause> {
    // The trailer gives the size. It is only a hint, so it is held to what STEP text can shrink to.
    let declared = bytes.last_chunk().map_or(0, |size| u64::from(u32::from_le_bytes(*size)));
    Allowance::of(bytes).read(flate2::bufread::MultiGzDecoder::new(bytes), declared.min(bytes.len() as u64 * 20))
}

fn unzip(bytes: &[u8]) -> Result<(Vec<u8>, Archive), Cause> {
    let damaged = |error: zip::result::ZipError| Cause::Archive(error.to_string());
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if zip.len() > limits::LINKED_FILES {
        return Err(Cause::TooManyFiles);
    }
    let (mut files, mut allowed, alone) = (Vec::new(), Allowance::of(bytes), zip.len() == 1);
    for index in 0..zip.len() {
        let entry = zip.by_index(index).map_err(damaged)?;
        let name = base_name(&String::from_utf8_lossy(entry.name_raw())).to_owned();
        // macOS adds a "._" twin for each file.
        if alone || has_step_extension(&name) && !name.starts_with("._") {
            allowed.admit(entry.size())?;
            let expected = entry.size().min(bytes.len() as u64 * 20);
            files.push((name, allowed.read(entry, expected)?));
        }
    }
    // The top assembly is the file that no other one names.
    let named: Vec<Vec<String>> =
        if files.len() > 1 { files.iter().map(|(_, text)| crate::read::linked_names(text)).collect() } else { vec![] };
    let is_named = |name: &str| named.iter().flatten().any(|link| base_name(link).eq_ignore_ascii_case(name));
    let tops: Vec<usize> = (0..files.len()).filter(|&index| !is_named(&files[index].0)).collect();
    match tops[..] {
        [] => Err(Cause::NoStepInArchive),
        [top] => Ok((files.remove(top).1, Archive(files))),
        _ => {
            let names: Vec<&str> = tops.iter().take(5).map(|&top| files[top].0.as_str()).collect();
            Err(Cause::SeveralInArchive(names.join(", ")))
        }
    }
}
