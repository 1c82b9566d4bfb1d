//! Tables, lists of facts and warnings, which Word all holds as tables.

use hazmark_record::SignalWord;

use super::body::Body;
use super::runs::*;
use crate::outline::{Cell, Fact, Panel, Span, Table, Warning};

/// The width of the text, in twentieths of a point.
const WIDTH_TWIPS: f64 = 9638.0;
/// A row of so many lines is shorter than a page, and may be kept whole. Word would clip a higher one.
const MOST_UNSPLIT_LINES: usize = 24;

struct Row {
    /// Each cell's properties and paragraphs.
    cells: Vec<(&'static str, String)>,
    properties: String,
}

/// About how many lines the text takes in a share of the page's width.
fn line_count(text: &str, share: f64) -> usize {
    text.lines().map(|line| (line.len() as f64 / (share * 80.0)) as usize + 1).sum()
}

fn cell_lines(cell: &Cell, share: f64) -> usize {
    let text = |span: &Span| match span {
        Span::Text { text } | Span::Strong { text } | Span::Quiet { text } => text.clone(),
        Span::Link { text, .. } | Span::Risk { text, .. } => text.clone(),
        Span::Sign(_) | Span::Panel(_) => " ".repeat(12),
    };
    cell.0.iter().map(|spans| line_count(&spans.iter().map(text).collect::<String>(), share)).sum()
}

fn row_properties(lines: usize) -> String {
    if lines <= MOST_UNSPLIT_LINES { "<w:cantSplit/>".into() } else { String::new() }
}

/// Keeps a short table on one page, and leaves no single row of a long one alone. `lines` has those of each row.
fn keep(lines: &[usize], place: usize) -> &'static str {
    let is_short = |rows: &[usize]| rows.iter().sum::<usize>() <= MOST_UNSPLIT_LINES;
    let is_at_an_end = place == 0 || place + 2 == lines.len();
    let stays = lines.get(place..place + 2).is_some_and(|pair| is_short(lines) || (is_at_an_end && is_short(pair)));
    if stays { KEEP_WITH_NEXT } else { "" }
}

fn grid(style: &str, shares: &[f64], rows: Vec<Row>) -> String {
    let twips = |share: &f64| (share * WIDTH_TWIPS).round();
    let columns: String = shares.iter().map(|share| format!(r#"<w:gridCol w:w="{}"/>"#, twips(share))).collect();
    let row = |row: Row| {
        let widths = if row.cells.len() == shares.len() { shares } else { &[1.0] };
        let cell = |((properties, content), share)| {
            format!(
                r#"<w:tc><w:tcPr><w:tcW w:w="{}" w:type="dxa"/>{properties}</w:tcPr>{content}</w:tc>"#,
                twips(share)
            )
        };
        let cells: String = row.cells.into_iter().zip(widths).map(cell).collect();
        format!("<w:tr><w:trPr>{}</w:trPr>{cells}</w:tr>", row.properties)
    };
    format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{WIDTH_TWIPS}" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblLook w:val="0620"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>{}</w:tbl>"#,
        rows.into_iter().map(row).collect::<String>()
    )
}

fn signal_style(panel: &Panel) -> &'static str {
    match panel.level {
        Some(SignalWord::Danger) => "SignalDanger",
        Some(SignalWord::Warning) => "SignalWarning",
        Some(SignalWord::Caution) => "SignalCaution",
        Some(SignalWord::Notice) => "SignalNotice",
        None => "SignalWord",
    }
}

impl<'a> Body<'a> {
    pub fn table(&mut self, table: &'a Table) -> String {
        let shares: Vec<_> = table.columns.iter().map(|column| column.share).collect();
        let titles = table.columns.iter().map(|column| ("", paragraph("TableHeading", "", &run(&column.title))));
        let mut rows = vec![Row { cells: titles.collect(), properties: "<w:cantSplit/><w:tblHeader/>".into() }];
        let row_lines =
            |cells: &Vec<Cell>| cells.iter().zip(&shares).map(|(cell, share)| cell_lines(cell, *share)).max();
        let lines: Vec<_> = table.rows.iter().filter_map(row_lines).collect();
        for (place, cells) in table.rows.iter().enumerate() {
            let mut spans = cells.iter().flat_map(|cell| &cell.0).flatten();
            let centred = table.form || spans.any(|span| matches!(span, Span::Sign(_) | Span::Panel(_)));
            let alignment = if centred { r#"<w:vAlign w:val="center"/>"# } else { "" };
            let height = if table.form { r#"<w:trHeight w:val="740"/>"# } else { "" };
            let cells = cells.iter().map(|cell| (alignment, self.cell(cell, keep(&lines, place)))).collect();
            rows.push(Row { cells, properties: row_properties(lines[place]) + height });
        }
        grid(if table.form { "FormTable" } else { "ReportTable" }, &shares, rows)
    }

    pub fn facts(&mut self, facts: &'a [Fact]) -> String {
        let shares = [0.22, 0.78];
        let lines: Vec<_> = facts.iter().map(|fact| cell_lines(&fact.value, shares[1])).collect();

        let row = |(place, fact): (usize, &'a Fact)| {
            let keep = keep(&lines, place);
            let cells = vec![("", paragraph("FactName", keep, &run(&fact.name))), ("", self.cell(&fact.value, keep))];
            Row { cells, properties: row_properties(lines[place]) }
        };
        grid("FactTable", &shares, facts.iter().enumerate().map(row).collect())
    }

    pub fn warning(&mut self, warning: &'a Warning) -> String {
        let shares = [0.21, 0.79];
        let texts = [("WarningHazard", &warning.hazard), ("WarningConsequence", &warning.consequence)].into_iter();
        let texts = texts.chain(warning.avoidance.iter().map(|step| ("WarningAvoidance", step)));
        let texts = texts.chain([("WarningPlace", &warning.place)]).filter(|(_, text)| !text.is_empty());
        let lines = texts.clone().map(|(_, text)| line_count(text, shares[1])).sum::<usize>() + 2 * warning.signs.len();
        let message: String = texts.map(|(style, text)| paragraph(style, "", &run(text))).collect();
        let signs: Vec<_> = warning.signs.iter().map(|sign| self.picture(sign)).collect();
        let panel = paragraph(signal_style(&warning.panel), KEEP_WITH_NEXT, &self.panel(&warning.panel));
        let whole_width = r#"<w:gridSpan w:val="2"/><w:tcMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tcMar>"#;
        let cells = vec![("", paragraph("WarningSigns", "", &signs.join(&run(" ")))), ("", message)];
        let rows = vec![
            Row { cells: vec![(whole_width, panel)], properties: row_properties(1) },
            Row { cells, properties: row_properties(lines) },
        ];
        grid("WarningTable", &shares, rows)
    }

    fn panel(&mut self, panel: &'a Panel) -> String {
        let alert = panel.alert.as_ref().map(|alert| self.picture(alert) + &run(" ")).unwrap_or_default();
        run(" ") + &alert + &run(&panel.word)
    }

    /// Word needs a paragraph even in an empty cell.
    fn cell(&mut self, cell: &'a Cell, properties: &str) -> String {
        let line = |spans: &'a Vec<Span>| {
            let style = if let [Span::Panel(panel)] = &spans[..] { signal_style(panel) } else { "TableText" };
            paragraph(style, properties, &spans.iter().map(|span| self.span(span)).collect::<Vec<_>>().join(&run(" ")))
        };
        if cell.0.is_empty() { paragraph("TableText", properties, "") } else { cell.0.iter().map(line).collect() }
    }

    fn span(&mut self, span: &'a Span) -> String {
        match span {
            Span::Text { text } => run(text),
            Span::Strong { text } => styled("Strong", text),
            Span::Quiet { text } => styled("Detail", text),
            Span::Link { text, target } => {
                let hyphen = r#"<w:r><w:rPr><w:rStyle w:val="Strong"/></w:rPr><w:noBreakHyphen/></w:r>"#;
                link(target, &text.split('-').map(|piece| styled("Strong", piece)).collect::<Vec<_>>().join(hyphen))
            }
            Span::Risk { text, colour, .. } => {
                let shaded =
                    format!(r#"<w:rStyle w:val="Strong"/><w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>"#);
                formatted(&shaded, &format!("\u{a0}{text}\u{a0}"))
            }
            Span::Sign(image) => self.picture(image),
            Span::Panel(panel) => self.panel(panel),
        }
    }
}
