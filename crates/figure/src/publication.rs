//! What every exporter works from, and what it hands back.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use hazmark_record::{Classification, Head, Published, State, Text, fill};
use hazmark_spatial::Index;
use hazmark_step::Severity;

use crate::{Error, Signs, text};

static GERMAN: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../assets/translations/exports/de.json")).unwrap_or_default()
});

/// One file of an export, not yet written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct File {
    /// Relative, with `/` between folders. It holds no user's text, so a link to it outlasts any change of name.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// One PSI revision for one audience, in one language. Clones share their warnings.
#[derive(Clone)]
pub struct Publication {
    published: Arc<Published>,
    index: Option<Arc<Index>>,
    signs: Signs,
    language: String,
    warnings: Arc<Mutex<Vec<String>>>,
}

/// An export's own words in its language: `say!(publication, "Page {number}", number = 3)` gives a `String`.
#[macro_export]
macro_rules! say {
    ($publication:expr, $english:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $publication.say($english, &[$((stringify!($name), $value.to_string())),*])
    };
}

impl Publication {
    /// Adds the project's own artwork to `installed`. A product in its concept phase has no `index`.
    pub fn new(
        published: Published,
        index: Option<Arc<Index>>,
        installed: &Signs,
        language: &str,
    ) -> Result<Self, Error> {
        let signs = installed.for_project(published.revision(), published.files())?;
        let problems = index.iter().flat_map(|index| &index.model().problems);
        let lost = problems.filter(|problem| problem.severity == Severity::Lost);
        let warnings = Arc::new(Mutex::new(lost.map(|problem| format!("missing from the model: {problem}")).collect()));
        Ok(Self { published: Arc::new(published), index, signs, language: language.into(), warnings })
    }

    pub fn in_language(&self, language: &str) -> Self {
        Self { language: language.into(), ..self.clone() }
    }

    pub fn published(&self) -> &Published {
        &self.published
    }

    pub fn index(&self) -> Option<&Arc<Index>> {
        self.index.as_ref()
    }

    pub fn signs(&self) -> &Signs {
        &self.signs
    }

    pub fn language(&self) -> &str {
        &self.language
    }

    pub fn is_internal(&self) -> bool {
        self.published.classification() == Classification::Internal
    }

    /// Such as `view-03-en-internal.png`, from `view-03` and `png`.
    pub fn file_name(&self, stem: &str, extension: &str) -> String {
        format!("{stem}-{}{}.{extension}", self.language, if self.is_internal() { "-internal" } else { "" })
    }

    /// Use [`say!`](crate::say), whose words a test keeps in step with the translations.
    pub fn say(&self, english: &str, values: &[(&str, String)]) -> String {
        let pattern = match self.language.split('-').next() {
            Some("en") => english,
            Some("de") => GERMAN.get(english).map_or(english, String::as_str),
            _ => {
                self.warn(format!("Hazmark's own headings exist in English and German, not in \"{}\"", self.language));
                english
            }
        };
        fill(pattern, values)
    }

    /// A user's text in this language. Where it has none, another language stands in, and that is reported with
    /// `owner`, such as `H-12`.
    pub fn text<'a>(&self, text: &'a Text, owner: &str) -> &'a str {
        let shown = text.show(&self.language);
        if !text.is_empty() && !text.has(&self.language) {
            let start: String = shown.chars().take(60).collect();
            let more = if start.len() < shown.len() { "…" } else { "" };
            self.warn(format!("{owner} has no text in \"{}\", and shows \"{start}{more}\"", self.language));
        }
        shown
    }

    /// An item's name, by [`Self::text`].
    pub fn name<'a>(&self, head: Head<'a>) -> &'a str {
        self.text(head.name, &head.label())
    }

    /// For formats that are drawn here, and not with the reader's fonts.
    pub fn check_glyphs(&self, words: &str) {
        let missing = String::from_iter(text::missing_glyphs(words));
        if !missing.is_empty() {
            self.warn(format!("no font on this computer has the characters {missing}"));
        }
    }

    /// Whether the revision may still change.
    pub fn is_draft(&self) -> bool {
        matches!(self.published.revision().state, State::Draft | State::InReview)
    }

    /// The line by which every export says what it shows, such as `Conveyor · Revision A · PSI 2 · Draft`.
    pub fn imprint(&self) -> String {
        let revision = self.published.revision();
        let state = match revision.state {
            State::InReview => say!(self, "Draft in review"),
            state => state.label(&self.language).to_owned(),
        };
        let mut line = say!(
            self,
            "{product} · Revision {label} · PSI {number} · {state}",
            product = self.text(&revision.product.name, "the product"),
            label = self.published.product_revision().label,
            number = revision.number,
            state = state
        );
        if self.is_internal() {
            line = format!("{line} · {}", Classification::Internal.label(&self.language));
        }
        match &self.published.scope(&self.language)[..] {
            [] => line,
            scope => say!(self, "{imprint} · Only for: {scope}", imprint = line, scope = scope.join(", ")),
        }
    }

    /// An export is passed on without its warnings, so it says itself that it may be out of date. Only an internal
    /// one can have open decisions.
    pub fn open_decisions(&self) -> Option<String> {
        let open: Vec<_> = self.published.revision().open_decisions().map(|head| head.label()).collect();
        (!open.is_empty()).then(|| {
            say!(
                self,
                "Not confirmed since a design change ({count}): {list}",
                count = open.len(),
                list = open.join(", ")
            )
        })
    }

    /// Tells the user what the export fails to show. A repeated warning is given once.
    pub fn warn(&self, warning: impl Into<String>) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning.into());
    }

    /// Sorted, since exporters work in parallel.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone();
        warnings.sort();
        warnings.dedup();
        warnings
    }
}
