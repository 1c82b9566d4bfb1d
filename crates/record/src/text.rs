//! Text in several languages.

use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const MOST_LANGUAGES: usize = 200;

/// Wordings by language code, such as `en`. Written as a plain string, it is English.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Text(Vec<(String, String)>);

impl Text {
    pub fn new(language: &str, wording: impl Into<String>) -> Self {
        let mut text = Self::default();
        text.set(language, wording);
        text
    }

    /// In the two languages of the product's own messages.
    pub fn both(english: impl Into<String>, german: impl Into<String>) -> Self {
        let mut text = Self::new("en", english);
        text.set("de", german);
        text
    }

    /// The wording in just this language.
    pub fn get(&self, language: &str) -> Option<&str> {
        self.0.iter().find(|(code, _)| code == language).map(|(_, wording)| wording.as_str())
    }

    /// The wording in this language, or else in English, or else in any.
    pub fn show(&self, language: &str) -> &str {
        self.get(language).or_else(|| self.get("en")).or_else(|| self.wordings().next()).unwrap_or_default()
    }

    /// An empty wording removes the language. A `language` that is no language code is stored as `und`, undetermined.
    pub fn set(&mut self, language: &str, wording: impl Into<String>) {
        let language = if is_language_code(language) { language } else { "und" };
        self.0.retain(|(code, _)| code != language);
        self.0.extend(Some((language.to_owned(), wording.into())).filter(|(_, wording)| !wording.is_empty()));
        self.0.sort();
    }

    pub fn has(&self, language: &str) -> bool {
        self.get(language).is_some_and(|wording| !wording.trim().is_empty())
    }

    /// White space counts as nothing.
    pub fn is_empty(&self) -> bool {
        self.wordings().all(|wording| wording.trim().is_empty())
    }

    pub fn wordings(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(_, wording)| wording.as_str())
    }
}

/// Chooses among the two languages of the product's own messages.
pub(crate) fn english_or_german<T>(language: &str, english: T, german: T) -> T {
    if language.split('-').next() == Some("de") { german } else { english }
}

/// Replaces each `{name}` in one pass, so that braces in a user's text stay text.
pub fn fill(pattern: &str, values: &[(&str, String)]) -> String {
    let mut pieces = pattern.split('{');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let known =
            piece.split_once('}').and_then(|(name, rest)| Some((&values.iter().find(|v| v.0 == name)?.1, rest)));
        out.extend(known.map_or(["{", piece], |(value, rest)| [value, rest]));
    }
    out
}

/// Such as `en` or `pt-BR`.
pub fn is_language_code(code: &str) -> bool {
    let mut parts = code.split('-');
    parts.next().is_some_and(|first| (2..=3).contains(&first.len()) && first.bytes().all(|b| b.is_ascii_lowercase()))
        && parts.all(|part| (2..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric()))
}

impl From<&str> for Text {
    fn from(english: &str) -> Self {
        Self::new("en", english)
    }
}

impl From<String> for Text {
    fn from(english: String) -> Self {
        Self::new("en", english)
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(code, wording)| (code, wording)))
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextVisitor)
    }
}

struct TextVisitor;

impl<'de> Visitor<'de> for TextVisitor {
    type Value = Text;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a string, or a map from language codes to strings")
    }

    fn visit_str<E>(self, english: &str) -> Result<Text, E> {
        Ok(english.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Text, A::Error> {
        let mut text = Text::default();
        while let Some((language, wording)) = map.next_entry::<String, String>()? {
            if !is_language_code(&language) {
                return Err(serde::de::Error::custom(format!(
                    "\"{language}\" is not a language code such as en or pt-BR"
                )));
            }
            if text.0.len() == MOST_LANGUAGES {
                return Err(serde::de::Error::custom(format!("a text can have at most {MOST_LANGUAGES} languages")));
            }
            text.set(&language, wording);
        }
        Ok(text)
    }
}
