//! The interface's language. English is in the code; `assets/translations` maps it to the others.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub use hazmark_record::fill;

static IN_GERMAN: AtomicBool = AtomicBool::new(false);
static GERMAN: LazyLock<HashMap<String, String>> =
    LazyLock::new(|| serde_json::from_str(include_str!("../../../assets/translations/de.json")).unwrap_or_default());

/// Each code with the language's own name for itself.
pub const LANGUAGES: [(&str, &str); 2] = [("en", "English"), ("de", "Deutsch")];

/// Its own name for itself, or else its code.
pub fn language_name(code: &str) -> &str {
    LANGUAGES.iter().find(|known| known.0 == code).map_or(code, |known| known.1)
}

pub fn set_language(code: &str) {
    IN_GERMAN.store(code == "de", Relaxed);
}

pub fn language() -> &'static str {
    if IN_GERMAN.load(Relaxed) { "de" } else { "en" }
}

pub fn look_up(english: &'static str) -> &'static str {
    if language() == "de" { GERMAN.get(english).map_or(english, String::as_str) } else { english }
}

/// `tr!("Open")` gives a `&'static str`; `tr!("Saved {name}", name = path)` gives a `String`.
#[macro_export]
macro_rules! tr {
    ($english:literal) => {
        $crate::translate::look_up($english)
    };
    ($english:literal, $($name:ident = $value:expr),+ $(,)?) => {
        $crate::translate::fill($crate::translate::look_up($english), &[$((stringify!($name), $value.to_string())),+])
    };
}
