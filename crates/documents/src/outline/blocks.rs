//! What a section is made of. All text in it is plain, and may hold line breaks.

use hazmark_record::{RiskLevel, SignalWord};
use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Block {
    Paragraph {
        text: String,
    },
    /// Something that the reader must not miss.
    Note {
        text: String,
    },
    /// A heading with no number, which the contents leave out.
    Subheading {
        text: String,
    },
    Facts {
        facts: Vec<Fact>,
    },
    Table(Table),
    Figure {
        image: Image,
        caption: String,
    },
    Warning(Warning),
}

#[derive(Serialize)]
pub(crate) struct Fact {
    pub name: String,
    pub value: Cell,
}

#[derive(Serialize)]
pub(crate) struct Table {
    pub caption: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Cell>>,
    /// The rows leave room to write in.
    pub form: bool,
}

#[derive(Serialize)]
pub(crate) struct Column {
    pub title: String,
    /// Of the table's width. A table's shares add up to 1.
    pub share: f64,
}

#[derive(Clone, Serialize)]
pub(crate) struct Image {
    /// A key of [`super::Outline::bitmaps`].
    pub name: String,
    pub alt: String,
    pub width_mm: f64,
    pub height_mm: f64,
}

/// A signal word on its colour.
#[derive(Serialize)]
pub(crate) struct Panel {
    /// None while the engineer has not chosen one.
    pub level: Option<SignalWord>,
    pub word: String,
    /// The safety alert symbol, for a risk of injury.
    pub alert: Option<Image>,
}

#[derive(Serialize)]
pub(crate) struct Warning {
    pub panel: Panel,
    pub signs: Vec<Image>,
    pub hazard: String,
    pub consequence: String,
    pub avoidance: Vec<String>,
    /// The hazard's label and zones.
    pub place: String,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Span {
    Text {
        text: String,
    },
    Strong {
        text: String,
    },
    Quiet {
        text: String,
    },
    /// To a section's id.
    Link {
        text: String,
        target: String,
    },
    Risk {
        text: String,
        level: Option<RiskLevel>,
        colour: String,
    },
    Sign(Image),
    Panel(Panel),
}

/// Lines of spans, which stand a space apart.
#[derive(Default, Serialize)]
pub(crate) struct Cell(pub Vec<Vec<Span>>);

impl Span {
    pub fn text(text: impl Into<String>) -> Self {
        Self::Text { text: text.into() }
    }

    pub fn strong(text: impl Into<String>) -> Self {
        Self::Strong { text: text.into() }
    }

    pub fn quiet(text: impl Into<String>) -> Self {
        Self::Quiet { text: text.into() }
    }

    fn is_blank(&self) -> bool {
        matches!(self, Self::Text { text } | Self::Strong { text } | Self::Quiet { text } if text.trim().is_empty())
    }
}

impl Cell {
    /// Leaves out blank spans and lines.
    pub fn lines(lines: impl IntoIterator<Item = impl IntoIterator<Item = Span>>) -> Self {
        let lines = lines.into_iter().map(|line| line.into_iter().filter(|span| !span.is_blank()).collect::<Vec<_>>());
        Self(lines.filter(|line| !line.is_empty()).collect())
    }

    pub fn line(spans: impl IntoIterator<Item = Span>) -> Self {
        Self::lines([spans])
    }

    /// With a quieter line under the first.
    pub fn detailed(text: impl Into<String>, detail: impl Into<String>) -> Self {
        Self::lines([[Span::text(text)], [Span::quiet(detail)]])
    }
}

impl From<Span> for Cell {
    fn from(span: Span) -> Self {
        Self::line([span])
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Span::text(text).into()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Span::text(text).into()
    }
}

pub(crate) fn fact(name: String, value: impl Into<Cell>) -> Fact {
    Fact { name, value: value.into() }
}

/// Without those that have no value.
pub(crate) fn known(facts: impl IntoIterator<Item = Fact>) -> Vec<Fact> {
    facts.into_iter().filter(|fact| !fact.value.0.is_empty()).collect()
}

impl Table {
    /// Each column is a title and a width in proportion to the others.
    pub fn new<const N: usize>(
        caption: String,
        columns: [(String, u8); N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        let whole: f64 = columns.iter().map(|column| f64::from(column.1)).sum();
        let columns = columns.map(|(title, width)| Column { title, share: f64::from(width) / whole }).into();
        Self { caption, columns, rows: rows.into_iter().map(Vec::from).collect(), form: false }
    }
}

impl Block {
    pub fn paragraph(text: impl Into<String>) -> Self {
        Self::Paragraph { text: text.into() }
    }

    pub fn facts(facts: impl IntoIterator<Item = Fact>) -> Self {
        Self::Facts { facts: known(facts) }
    }

    /// See [`Table::new`].
    pub fn table<const N: usize>(
        caption: String,
        columns: [(String, u8); N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        Self::Table(Table::new(caption, columns, rows))
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Paragraph { text } | Self::Note { text } | Self::Subheading { text } => text.trim().is_empty(),
            Self::Facts { facts } => facts.is_empty(),
            Self::Table(table) => table.rows.is_empty(),
            Self::Figure { .. } | Self::Warning(_) => false,
        }
    }
}

/// The block with a paragraph before it, or nothing if the block is empty.
pub(crate) fn introduced(words: String, block: Block) -> Vec<Block> {
    if block.is_empty() { Vec::new() } else { vec![Block::paragraph(words), block] }
}
