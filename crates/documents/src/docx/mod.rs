//! The outline as a Word file. Its XML is written here, since docx-rs can neither repeat a header row nor describe a
//! picture.

mod body;
mod runs;
mod tables;

use std::io::{Cursor, Write};

use hazmark_figure::{File, Publication};
use hazmark_record::fill;
use hazmark_step::Progress;
use jiff::civil::Date;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::Error;
use crate::outline::{Front, Outline};
use crate::wording::{join, xml};
use body::Body;
use runs::{TAB, field, paragraph, run, styled};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const MEDIA_TYPE: &str = "application/vnd.openxmlformats";
/// The parts that the document refers to, each by its own name.
const PARTS: [&str; 5] = ["styles", "numbering", "settings", "header", "footer"];
/// Word lays out the pages, so it has to fill in the page numbers of the contents.
const SETTINGS: &str = r#"<w:updateFields w:val="true"/><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;
/// A4 with margins of 20 mm, and no header or footer on the title page.
const PAGE: &str = r#"<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1304" w:right="1134" w:bottom="1134" w:left="1134" w:header="624" w:footer="567" w:gutter="0"/><w:titlePg/></w:sectPr>"#;

/// The risk assessment for an internal audience, and the manual's safety chapter for an external one.
pub fn docx(publication: &Publication, today: Date, progress: &Progress) -> Result<Vec<File>, Error> {
    let outline = Outline::new(publication, today, usize::MAX, progress)?;
    let (body, front) = (Body::write(&outline), &outline.front);
    let draft = front.draft.as_ref().map(|word| styled("DraftMark", word)).unwrap_or_default();
    let header = paragraph("Header", "", &(run(&front.title) + TAB + &draft));
    let footer = paragraph("Footer", "", &(run(&front.running_imprint) + TAB + &page_number(front)));
    let styles = fill(include_str!("styles.xml"), &[("language", xml(&front.language))]);

    let images = outline.bitmaps.iter().filter(|(name, _)| body.images.contains(name.as_str()));
    let parts = PARTS
        .map(|part| relationship(part, &format!("officeDocument/2006/relationships/{part}"), &format!("{part}.xml")));
    let media = images
        .clone()
        .map(|(name, _)| relationship(name, "officeDocument/2006/relationships/image", &format!("media/{name}.png")));
    let roots = [
        relationship("document", "officeDocument/2006/relationships/officeDocument", "word/document.xml"),
        relationship("core", "package/2006/relationships/metadata/core-properties", "docProps/core.xml"),
    ];
    let texts = [
        ("[Content_Types].xml", content_types()),
        ("_rels/.rels", relationships(roots)),
        ("docProps/core.xml", properties(front)),
        ("word/_rels/document.xml.rels", relationships(parts.into_iter().chain(media))),
        ("word/document.xml", part("document", &format!("<w:body>{}{PAGE}</w:body>", body.xml))),
        ("word/styles.xml", part("styles", &styles)),
        ("word/numbering.xml", part("numbering", include_str!("numbering.xml"))),
        ("word/settings.xml", part("settings", SETTINGS)),
        ("word/header.xml", part("hdr", &header)),
        ("word/footer.xml", part("ftr", &footer)),
    ];

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, method, bytes: &[u8]| {
        Error::if_cancelled(progress)?;
        zip.start_file(name, SimpleFileOptions::default().compression_method(method)).map_err(Error::encoding)?;
        zip.write_all(bytes).map_err(Error::encoding)
    };
    for (name, text) in texts {
        add(name, CompressionMethod::Deflated, format!("{DECLARATION}\n{text}").as_bytes())?;
    }
    for (name, bitmap) in images {
        add(&format!("word/media/{name}.png"), CompressionMethod::Stored, &bitmap.png)?;
    }
    let bytes = zip.finish().map_err(Error::encoding)?.into_inner();
    Ok(vec![File { name: publication.file_name(outline.stem, "docx"), bytes }])
}

fn page_number(front: &Front) -> String {
    let piece = |piece| match piece {
        "page" => field("PAGE", "1"),
        "pages" => field("NUMPAGES", "1"),
        words => run(words),
    };
    front.page_of_pages.split(['{', '}']).map(piece).collect()
}

fn part(root: &str, content: &str) -> String {
    format!(
        r#"<w:{root} xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships" xmlns:wp="{SCHEMAS}/drawingml/2006/wordprocessingDrawing" xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:pic="{SCHEMAS}/drawingml/2006/picture">{content}</w:{root}>"#
    )
}

fn relationship(id: &str, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="{id}" Type="{SCHEMAS}/{kind}" Target="{target}"/>"#)
}

fn relationships(all: impl IntoIterator<Item = String>) -> String {
    format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{}</Relationships>"#, join(all, ""))
}

fn content_types() -> String {
    let word = |name: &str, kind: &str| {
        format!(
            r#"<Override PartName="/word/{name}.xml" ContentType="{MEDIA_TYPE}-officedocument.wordprocessingml.{kind}+xml"/>"#
        )
    };
    format!(
        r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="{MEDIA_TYPE}-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/><Override PartName="/docProps/core.xml" ContentType="{MEDIA_TYPE}-package.core-properties+xml"/>{}{}</Types>"#,
        word("document", "document.main"),
        PARTS.map(|part| word(part, part)).concat()
    )
}

/// They name no author.
fn properties(front: &Front) -> String {
    format!(
        r#"<cp:coreProperties xmlns:cp="{SCHEMAS}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title><dc:subject>{}</dc:subject><dc:language>{}</dc:language></cp:coreProperties>"#,
        xml(&front.title),
        xml(&front.running_imprint),
        xml(&front.language)
    )
}
