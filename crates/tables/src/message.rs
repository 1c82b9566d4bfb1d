//! What an import has to tell its user, with the place in the table and the choice that would settle it.

use hazmark_record::Text;

use crate::grid::column_letters;

/// A [`Text`] from an English and a German format string.
macro_rules! both {
    ($english:literal, $german:literal) => {{
        let mut text = hazmark_record::Text::from(format!($english));
        text.set("de", format!($german));
        text
    }};
}
pub(crate) use both;

/// The one of the [`Options`](crate::Options) that answers a message.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Choice {
    Sheet,
    Columns,
    Encoding,
    Delimiter,
    Dates,
    Decimal,
    TimeZone,
    Method,
    Scale,
    RateUnit,
    /// Of measure: the property, and the unit that it has in the project.
    Unit(Box<str>, Box<str>),
    Serial,
    Property,
    SkipRow,
    Update,
    /// The name in the table, and the paths that it could mean.
    Part(String, Box<[String]>),
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}", self.show("en"))]
pub struct Message {
    /// Set only where several sheets are read at once.
    pub sheet: Option<String>,
    /// Counted from 1, as a spreadsheet does.
    pub row: Option<u32>,
    /// Counted from 0.
    pub column: Option<usize>,
    pub text: Text,
    pub choice: Option<Choice>,
    /// How many later rows it holds for too.
    pub repeats: usize,
}

impl Message {
    pub(crate) fn new(text: Text) -> Self {
        Self { sheet: None, row: None, column: None, text, choice: None, repeats: 0 }
    }

    pub(crate) fn in_row(self, row: u32) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(crate) fn settled_by(self, choice: Choice) -> Self {
        Self { choice: Some(choice), ..self }
    }

    /// Such as `Row 4, column C: "x" is not a number`.
    pub fn show(&self, language: &str) -> String {
        let place = match (self.row, self.column.map(column_letters)) {
            (Some(row), Some(column)) => both!("Row {row}, column {column}: ", "Zeile {row}, Spalte {column}: "),
            (Some(row), None) => both!("Row {row}: ", "Zeile {row}: "),
            (None, Some(column)) => both!("Column {column}: ", "Spalte {column}: "),
            (None, None) => Text::default(),
        };
        let sheet = self.sheet.as_ref().map(|name| format!("{name}: ")).unwrap_or_default();
        let rows = self.repeats + 1;
        let often = if rows > 1 { both!(" ({rows} rows)", " ({rows} Zeilen)") } else { Text::default() };
        format!("{sheet}{}{}{}", place.show(language), self.text.show(language), often.show(language))
    }
}

/// A wrong column in a million rows would otherwise give a million messages.
const MOST_MESSAGES: usize = 200;

#[derive(Debug, Clone, Default)]
pub struct Messages {
    listed: Vec<Message>,
    unlisted: usize,
}

impl Messages {
    pub(crate) fn push(&mut self, message: Message) {
        let is_full = self.listed.len() >= MOST_MESSAGES;
        let alike = |known: &&mut Message| {
            (known.column, &known.sheet, &known.text) == (message.column, &message.sheet, &message.text)
        };
        match self.listed.iter_mut().find(alike) {
            Some(known) => known.repeats += 1,
            None if is_full => self.unlisted += 1,
            None => self.listed.push(message),
        }
    }

    pub fn listed(&self) -> &[Message] {
        &self.listed
    }

    /// How many more there are.
    pub fn unlisted(&self) -> usize {
        self.unlisted
    }

    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }
}

#[derive(Debug, Clone, Default)]
pub struct Report {
    /// Each of them stops the import.
    pub problems: Messages,
    /// What was assumed, kept aside or left out.
    pub notes: Messages,
    /// The sheet that is being read, where there are several.
    pub(crate) sheet: Option<String>,
}

impl Report {
    pub fn problem(&mut self, message: Message) {
        self.problems.push(Message { sheet: self.sheet.clone(), ..message });
    }

    pub fn note(&mut self, message: Message) {
        self.notes.push(Message { sheet: self.sheet.clone(), ..message });
    }
}

impl From<Text> for Message {
    fn from(text: Text) -> Self {
        Self::new(text)
    }
}

/// A cell's text, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut start: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(60).is_some() {
        start.push('…');
    }
    start
}
