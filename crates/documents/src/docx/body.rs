//! The title page, the contents and the sections.

use std::collections::{BTreeMap, BTreeSet};

use super::runs::*;
use crate::outline::{Block, Image, Outline, Section, Words};
use crate::wording::xml;

const TABLE_END: &str = "</w:tbl>";
const EMU_PER_MM: f64 = 36_000.0;
/// The levels that the contents list.
const LISTED_LEVELS: usize = 2;

pub(super) struct Body<'a> {
    pub xml: String,
    /// The names of those that are shown.
    pub images: BTreeSet<&'a str>,
    words: &'a Words,
    /// The last number in each series of captions.
    captions: BTreeMap<&'a str, usize>,
    /// Of a drawing or bookmark.
    last_id: usize,
}

impl<'a> Body<'a> {
    pub fn write(outline: &'a Outline) -> Self {
        let (front, words) = (&outline.front, &outline.words);
        let mut body =
            Self { xml: String::new(), images: BTreeSet::new(), words, captions: BTreeMap::new(), last_id: 0 };
        let mut xml = paragraph("Title", "", &run(&front.title)) + &paragraph("Subtitle", "", &run(&front.product));
        xml.extend(front.draft.iter().map(|word| paragraph("BodyText", "", &styled("DraftMark", word))));
        xml.extend(front.open_decisions.iter().map(|text| paragraph("Note", "", &run(text))));
        xml.extend(outline.picture.iter().map(|image| paragraph("TitlePicture", "", &body.picture(image))));
        xml += &body.facts(&outline.facts);
        xml += &contents(outline);
        xml.extend(outline.sections.iter().map(|section| body.section(section, 1)));
        // A document must end in a paragraph.
        Self { xml: xml + &paragraph("AfterTable", "", ""), ..body }
    }

    fn next_id(&mut self) -> usize {
        self.last_id += 1;
        self.last_id
    }

    fn section(&mut self, section: &'a Section, level: usize) -> String {
        let (id, name, title) = (self.next_id(), bookmark(&section.id), run(&section.title));
        let marked = format!(r#"<w:bookmarkStart w:id="{id}" w:name="{name}"/>{title}<w:bookmarkEnd w:id="{id}"/>"#);
        let start = if section.new_page { NEW_PAGE } else { "" };
        let mut xml = paragraph(&format!("Heading{}", level.min(3)), start, &marked);
        for (place, block) in section.blocks.iter().enumerate() {
            // An introduction stays with what it introduces, and a map with its legend.
            let next = section.blocks.get(place + 1);
            let keep = match (block, next) {
                (_, Some(Block::Table(_))) | (Block::Paragraph { .. }, Some(Block::Figure { .. })) => KEEP_WITH_NEXT,
                _ => "",
            };
            xml += &self.block(block, keep);
            // Word joins tables that touch. Headings and captions bring their own space.
            if xml.ends_with(TABLE_END) && !matches!(next, None | Some(Block::Table(_) | Block::Subheading { .. })) {
                xml += &paragraph("AfterTable", "", "");
            }
        }
        xml.extend(section.sections.iter().map(|inner| self.section(inner, level + 1)));
        xml
    }

    fn block(&mut self, block: &'a Block, keep: &str) -> String {
        let words = self.words;
        match block {
            Block::Paragraph { text } => paragraph("BodyText", keep, &run(text)),
            Block::Note { text } => paragraph("Note", "", &run(text)),
            Block::Subheading { text } => paragraph("Heading3", "", &run(text)),
            Block::Facts { facts } => self.facts(facts),
            Block::Table(table) => self.caption(&words.table, KEEP_WITH_NEXT, &table.caption) + &self.table(table),
            Block::Figure { image, caption } => {
                paragraph("Figure", "", &self.picture(image)) + &self.caption(&words.figure, keep, caption)
            }
            Block::Warning(warning) => self.warning(warning),
        }
    }

    /// Word names a series by the word for it in the document's language.
    fn caption(&mut self, series: &'a str, properties: &str, text: &str) -> String {
        let number = self.captions.entry(series).or_default();
        *number += 1;
        let counter = field(&format!(r"SEQ {series} \* ARABIC"), &number.to_string());
        paragraph("Caption", properties, &(run(&format!("{series} ")) + &counter + &run(&format!(": {text}"))))
    }

    pub fn picture(&mut self, image: &'a Image) -> String {
        self.images.insert(&image.name);
        let (id, name, alt) = (self.next_id(), &image.name, xml(&image.alt));
        let size = format!(r#"cx="{:.0}" cy="{:.0}""#, image.width_mm * EMU_PER_MM, image.height_mm * EMU_PER_MM);
        format!(
            r#"<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/><wp:docPr id="{id}" name="{name} {id}" descr="{alt}"/><a:graphic><a:graphicData uri="{}/drawingml/2006/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="{id}" name="{name}.png"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="{name}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#,
            super::SCHEMAS
        )
    }
}

/// A real table of contents. It gets its page numbers when a word processor, which lays out the pages, updates it.
fn contents(outline: &Outline) -> String {
    fn gather(sections: &[Section], prefix: &str, level: usize, entries: &mut Vec<(usize, String)>) {
        for (section, place) in sections.iter().zip(1..).filter(|_| level <= LISTED_LEVELS) {
            let number = format!("{prefix}{place}");
            entries.push((level, link(&section.id, &(run(&number) + TAB + &run(&section.title)))));
            gather(&section.sections, &format!("{number}."), level + 1, entries);
        }
    }
    let mut entries = Vec::new();
    gather(&outline.sections, "", 1, &mut entries);
    if let Some((_, first)) = entries.first_mut() {
        first.insert_str(0, &field_start(&format!(r#"TOC \o "1-{LISTED_LEVELS}" \h \z"#)));
    }
    if let Some((_, last)) = entries.last_mut() {
        last.push_str(FIELD_END);
    }
    let mut xml = paragraph("TOCHeading", "", &run(&outline.words.contents));
    xml.extend(entries.iter().map(|(level, runs)| paragraph(&format!("TOC{level}"), "", runs)));
    xml
}
