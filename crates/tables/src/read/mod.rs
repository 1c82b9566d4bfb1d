//! From a file's bytes to its sheets. The content tells the format, since people rename files.

mod decode;
mod delimited;
mod excel;
mod ods;

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::grid::Sheet;
use crate::message::{Message, both};

/// The limit for a table's file.
pub const TABLE_BYTES: u64 = 512 << 20;
const UNPACKED_BYTES: u64 = 1 << 30;

/// How to read a text file. What is not given is found out.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Dialect {
    /// A label such as `windows-1250`.
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
}

/// A file that has been read. A text file has one sheet, without a name.
#[derive(Debug)]
pub struct Book {
    /// At least one, and none without a cell.
    pub sheets: Vec<Sheet>,
    /// What had to be assumed.
    pub notes: Vec<Message>,
}

impl Book {
    /// Reads CSV, TSV, XLSX, XLS or ODS.
    pub fn read(bytes: &[u8], dialect: &Dialect) -> Result<Self, Message> {
        let mut notes = Vec::new();
        let mut sheets = match bytes {
            [b'P', b'K', 3, 4, ..] => zipped(bytes)?,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => guarded(|| excel::xls(bytes))?,
            _ => {
                let text = decode::decode(bytes, dialect.encoding.as_deref(), &mut notes)?;
                vec![delimited::read(&text, dialect.delimiter)?]
            }
        };
        sheets.retain(|sheet| sheet.rows().next().is_some());
        if sheets.is_empty() {
            return Err(Message::new(both!("The file is empty", "Die Datei ist leer")));
        }
        Ok(Self { sheets, notes })
    }
}

fn damaged(cause: impl Display) -> Message {
    Message::new(both!(
        "The workbook is damaged or protected by a password ({cause})",
        "Die Arbeitsmappe ist beschädigt oder durch ein Kennwort geschützt ({cause})"
    ))
}

/// calamine indexes by what a file says, and panics on some damaged ones.
fn guarded(read: impl FnOnce() -> Result<Vec<Sheet>, Message> + std::panic::UnwindSafe) -> Result<Vec<Sheet>, Message> {
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged("a record is out of bounds")))
}

fn zipped(bytes: &[u8]) -> Result<Vec<Sheet>, Message> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that an archive declares may be false, so they are measured.
    let mut left = UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        left -= io::copy(&mut entry.take(left), &mut io::sink()).map_err(damaged)?;
        if left == 0 {
            let mib = UNPACKED_BYTES >> 20;
            return Err(Message::new(both!(
                "It unpacks to more than {mib} MiB. Split it, or save it as CSV",
                "Die Datei ist entpackt größer als {mib} MiB. Teilen Sie sie auf oder speichern Sie sie als CSV"
            )));
        }
    }
    if let Ok(content) = archive.by_name("content.xml") {
        return ods::read(io::BufReader::new(content));
    }
    if archive.index_for_name("xl/workbook.bin").is_some() || archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(not_a_table());
    }
    guarded(|| excel::xlsx(bytes))
}

fn not_a_table() -> Message {
    Message::new(both!(
        "This is not a table in CSV, TSV, XLSX, XLS or ODS. Open it in a spreadsheet program and save it as one",
        "Dies ist keine Tabelle in CSV, TSV, XLSX, XLS oder ODS. Speichern Sie sie in einem dieser Formate"
    ))
}
