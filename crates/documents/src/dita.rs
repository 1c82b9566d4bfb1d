//! The outline as DITA 1.3: a map, a topic for each section, and their images.

use std::collections::BTreeSet;

use hazmark_figure::{File, Publication};
use hazmark_step::Progress;
use jiff::civil::Date;
use serde::Serialize;

use crate::Error;
use crate::outline::{Block, Cell, Fact, Image, Outline, Section, Span, Table, Warning};
use crate::wording::{join, xml};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// The risk assessment for an internal audience, and the manual's safety chapter for an external one. The map is the
/// first file.
pub fn dita(publication: &Publication, today: Date, progress: &Progress) -> Result<Vec<File>, Error> {
    let mut outline = Outline::new(publication, today, usize::MAX, progress)?;
    let front = &outline.front;
    let notes = [front.draft.clone(), front.open_decisions.clone()].into_iter().flatten();
    let about =
        notes.map(|text| Block::Note { text }).chain([Block::Facts { facts: std::mem::take(&mut outline.facts) }]);
    let about = Section::new("about", join([&front.title, &front.product], ": "), about);

    let mut writer = Writer { publication, topics: Vec::new(), images: BTreeSet::new() };
    let references: String = [&about].into_iter().chain(&outline.sections).map(|one| writer.topic(one)).collect();
    let map = format!(
        "{DECLARATION}\n<!DOCTYPE map PUBLIC \"-//OASIS//DTD DITA Map//EN\" \"map.dtd\">\n<map xml:lang=\"{}\">\n\
         <title>{}</title>\n<topicmeta>{}</topicmeta>\n{references}</map>\n",
        xml(&front.language),
        xml(&about.title),
        writer.imprint()
    );
    let mut files = vec![File { name: publication.file_name(outline.stem, "ditamap"), bytes: map.into() }];
    for (name, bitmap) in outline.bitmaps.into_iter().filter(|(name, _)| writer.images.contains(name)) {
        files.push(File { name: writer.image_path(&name), bytes: bitmap.png });
    }
    files.extend(writer.topics);
    Error::if_cancelled(progress)?;
    Ok(files)
}

struct Writer<'a> {
    publication: &'a Publication,
    topics: Vec<File>,
    /// The names of those that a topic shows.
    images: BTreeSet<String>,
}

/// Such as `very_high`.
fn key(term: impl Serialize) -> Option<String> {
    serde_json::to_value(term).ok()?.as_str().map(String::from)
}

/// DITA has no line break, but `lines` keeps those in its text.
fn paragraph(content: &str) -> String {
    if content.contains('\n') { format!("<lines>{content}</lines>") } else { format!("<p>{content}</p>") }
}

impl Writer<'_> {
    fn imprint(&self) -> String {
        format!(r#"<othermeta name="imprint" content="{}"/>"#, xml(&self.publication.imprint()))
    }

    fn image_path(&self, name: &str) -> String {
        format!("images/{}", self.publication.file_name(name, "png"))
    }

    /// Writes the section and those in it, and returns their part of the map.
    fn topic(&mut self, section: &Section) -> String {
        let mut body = String::new();
        // A DITA section cannot hold another, so each subheading ends the one before it.
        for part in section.blocks.chunk_by(|_, next| !matches!(next, Block::Subheading { .. })) {
            let content: String = part.iter().map(|block| self.block(block) + "\n").collect();
            let is_titled = matches!(part[0], Block::Subheading { .. });
            body += &if is_titled { format!("<section>{content}</section>\n") } else { content };
        }
        let name = self.publication.file_name(&section.id, "dita");
        let topic = format!(
            "{DECLARATION}\n<!DOCTYPE topic PUBLIC \"-//OASIS//DTD DITA Topic//EN\" \"topic.dtd\">\n\
             <topic id=\"{}\" xml:lang=\"{}\">\n<title>{}</title>\n<prolog><metadata>{}</metadata></prolog>\n\
             <body>\n{body}</body>\n</topic>\n",
            section.id,
            xml(self.publication.language()),
            xml(&section.title),
            self.imprint()
        );
        self.topics.push(File { name: name.clone(), bytes: topic.into() });
        let inner: String = section.sections.iter().map(|inner| self.topic(inner)).collect();
        format!("<topicref href=\"{}\">{inner}</topicref>\n", xml(&name))
    }

    fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Paragraph { text } => paragraph(&xml(text)),
            Block::Note { text } => format!(r#"<note type="important">{}</note>"#, paragraph(&xml(text))),
            Block::Subheading { text } => format!("<title>{}</title>", xml(text)),
            Block::Facts { facts } => {
                let entry = |fact: &Fact| {
                    format!("<dlentry><dt>{}</dt><dd>{}</dd></dlentry>\n", xml(&fact.name), self.cell(&fact.value))
                };
                format!("<dl>\n{}</dl>", facts.iter().map(entry).collect::<String>())
            }
            Block::Table(table) => self.table(table),
            Block::Figure { image, caption } => {
                format!("<fig><title>{}</title>{}</fig>", xml(caption), self.image("image", image))
            }
            Block::Warning(warning) => self.warning(warning),
        }
    }

    fn image(&mut self, element: &str, image: &Image) -> String {
        self.images.insert(image.name.clone());
        let (path, alt) = (xml(&self.image_path(&image.name)), xml(&image.alt));
        format!(r#"<{element} href="{path}" width="{}mm"><alt>{alt}</alt></{element}>"#, image.width_mm)
    }

    fn table(&mut self, table: &Table) -> String {
        let columns = table.columns.iter();
        let widths = columns.clone().map(|column| format!(r#"<colspec colwidth="{:.0}*"/>"#, column.share * 100.0));
        let titles = columns.map(|column| format!("<entry>{}</entry>", xml(&column.title)));
        let mut row = |cells: &Vec<Cell>| {
            let entries: String = cells.iter().map(|cell| format!("<entry>{}</entry>", self.cell(cell))).collect();
            format!("<row>{entries}</row>\n")
        };
        format!(
            "<table><title>{}</title>\n<tgroup cols=\"{}\">{}\n<thead><row>{}</row></thead>\n<tbody>\n{}</tbody></tgroup></table>",
            xml(&table.caption),
            table.columns.len(),
            widths.collect::<String>(),
            titles.collect::<String>(),
            table.rows.iter().map(&mut row).collect::<String>()
        )
    }

    fn cell(&mut self, cell: &Cell) -> String {
        let line = |spans: &Vec<Span>| paragraph(&join(spans.iter().map(|span| self.span(span)), " "));
        cell.0.iter().map(line).collect()
    }

    fn span(&mut self, span: &Span) -> String {
        match span {
            Span::Text { text } => xml(text),
            Span::Strong { text } => format!("<b>{}</b>", xml(text)),
            Span::Quiet { text } => format!(r#"<ph outputclass="detail">{}</ph>"#, xml(text)),
            Span::Link { text, target } => {
                format!(r#"<xref href="{}">{}</xref>"#, xml(&self.publication.file_name(target, "dita")), xml(text))
            }
            Span::Risk { text, level, .. } => {
                format!(r#"<b outputclass="risk-{}">{}</b>"#, key(level).unwrap_or("not_rated".into()), xml(text))
            }
            Span::Sign(image) => self.image("image", image),
            Span::Panel(panel) => {
                let alert = panel.alert.as_ref().map(|alert| self.image("image", alert)).unwrap_or_default();
                join([alert, format!("<b>{}</b>", xml(&panel.word))], " ")
            }
        }
    }

    fn warning(&mut self, warning: &Warning) -> String {
        let element = |name: &str, text: &str| format!("<{name}>{}</{name}>\n", xml(text));
        let kind = match key(warning.panel.level) {
            Some(word) => format!(r#"type="{word}""#),
            None => format!(r#"type="other" othertype="{}""#, xml(&warning.panel.word)),
        };
        let consequences: String = warning.consequence.lines().map(|line| element("consequence", line)).collect();
        let mut steps: String = warning.avoidance.iter().map(|step| element("howtoavoid", step)).collect();
        if steps.is_empty() {
            // A message panel is not valid without one.
            steps = element("howtoavoid", "");
        }
        let signs: String = warning.signs.iter().map(|sign| self.image("hazardsymbol", sign)).collect();
        format!(
            "<hazardstatement {kind}>\n<messagepanel>\n{}{consequences}{steps}</messagepanel>\n{signs}</hazardstatement>\n\
             <p outputclass=\"hazard-place\">{}</p>",
            element("typeofhazard", &warning.hazard),
            xml(&warning.place)
        )
    }
}
