use csv::{QuoteStyle, Terminator, WriterBuilder};
use hazmark_figure::{File, Publication, say};
use hazmark_step::Progress;

use super::{Sheet, needs_apostrophe, sheets};
use crate::Error;
use crate::wording::join;

/// Without it, Excel reads the file in the computer's own code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A file for each table. Text that a spreadsheet would run as a formula gets an apostrophe before it.
pub fn csv(publication: &Publication, progress: &Progress) -> Result<Vec<File>, Error> {
    let file = |sheet: &Sheet| {
        Error::if_cancelled(progress)?;
        Ok(File { name: publication.file_name(sheet.stem, "csv"), bytes: write(publication, sheet)? })
    };
    sheets(publication).iter().map(file).collect()
}

fn write(publication: &Publication, sheet: &Sheet) -> Result<Vec<u8>, Error> {
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .quote_style(QuoteStyle::Always)
        .from_writer(Vec::from(BYTE_ORDER_MARK));
    let titles = sheet.columns.iter().map(|column| column.title.clone());
    writer.write_record(titles.chain([say!(publication, "Exported from")])).map_err(Error::encoding)?;
    // CSV has no place for a heading, so each row carries the imprint, and an empty table gets one row for it.
    let source = join([publication.imprint(), publication.open_decisions().unwrap_or_default()], "\n");
    for row in 0..sheet.row_count().max(1) {
        let cells = sheet.columns.iter().map(|column| column.values.get(row).map(|value| value.text()));
        let cells = cells.map(Option::unwrap_or_default).chain([source.clone()]);
        let guarded = cells.map(|text| if needs_apostrophe(&text) { format!("'{text}") } else { text });
        writer.write_record(guarded).map_err(Error::encoding)?;
    }
    writer.into_inner().map_err(Error::encoding)
}
