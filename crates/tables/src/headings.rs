//! What a column can mean, and which meaning its heading suggests. The words are in `assets/tables/headings.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use hazmark_record::Text;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

/// What the rows of a table are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum List {
    Hazards,
    Measures,
    FailureModes,
    Readings,
}

/// A row's cells are taken in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Field {
    Id,
    Reference,
    HazardNumber,
    Hazard,
    Group,
    Origin,
    Consequences,
    Situation,
    Zone,
    Part,
    Phase,
    Task,
    People,
    Event,
    Harm,
    Method,
    ResidualMethod,
    Factors,
    ResidualFactors,
    Severity,
    ResidualSeverity,
    Probability,
    ResidualProbability,
    Exposure,
    ResidualExposure,
    Avoidance,
    ResidualAvoidance,
    Headcount,
    ResidualHeadcount,
    Reason,
    ResidualReason,
    Measures,
    DesignMeasures,
    Safeguards,
    Information,
    Owner,
    Due,
    Status,
    Verification,
    ResidualRisk,
    Decision,
    DecisionReason,
    Requirements,
    Standards,
    Signs,
    Classification,
    Process,
    Function,
    FailureMode,
    Description,
    Class,
    Causes,
    Context,
    LocalEffect,
    NextEffect,
    EndEffect,
    Hidden,
    AppliesTo,
    DetectionMethod,
    Provisions,
    Notes,
    SeverityClass,
    Likelihood,
    Detection,
    Priority,
    EffectProbability,
    ModeRatio,
    FailureRate,
    OperatingTime,
    Predictability,
    PfInterval,
    WeibullBeta,
    Measure,
    Kind,
    Serial,
    Date,
    Time,
    Property,
    Value,
    Unit,
    Accuracy,
    Series,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Meaning {
    pub field: Field,
    pub name: Text,
    /// The likeliest first.
    headings: Vec<String>,
    /// It is free text, for which a heading that only contains one of the words will do.
    #[serde(default)]
    loose: bool,
    #[serde(default)]
    numeric: bool,
    /// It is part of a rating.
    #[serde(default)]
    rated: bool,
    /// Its field once the measures are taken.
    residual: Option<Field>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Vocabulary {
    /// Words that say nothing more in the heading of a rating.
    fillers: BTreeSet<String>,
    residual: BTreeSet<String>,
    /// Words that show a column not to be free text.
    codes: BTreeSet<String>,
    /// Headings that count only on their own.
    vague: BTreeSet<String>,
    sheets: BTreeMap<List, Vec<String>>,
    lists: BTreeMap<List, Vec<Meaning>>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let mut vocabulary: Vocabulary =
        serde_json::from_str(include_str!("../../../assets/tables/headings.json")).expect("the embedded data is valid");
    let headings = vocabulary.lists.values_mut().flatten().flat_map(|meaning| &mut meaning.headings);
    headings.for_each(|heading| *heading = fold(heading));
    vocabulary
});

/// In lower case and with umlauts spelled out. `FailureMode` is two.
pub(crate) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for letter in text.nfkc() {
        if letter.is_uppercase() && after_small {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        for letter in letter.to_lowercase() {
            match letter {
                'ä' => spaced.push_str("ae"),
                'ö' => spaced.push_str("oe"),
                'ü' => spaced.push_str("ue"),
                'ß' => spaced.push_str("ss"),
                '#' => spaced.push_str(" no "),
                _ => spaced.push(if letter.is_alphanumeric() { letter } else { ' ' }),
            }
        }
    }
    spaced.split_whitespace().map(Into::into).collect()
}

/// Equal for texts that differ only in letter case, spacing and punctuation.
pub(crate) fn fold(text: &str) -> String {
    words(text).concat()
}

/// Splits `Temperature [°C]` into the name and what the last brackets hold.
pub(crate) fn split_brackets(heading: &str) -> (&str, &str) {
    let open = match heading.chars().next_back() {
        Some(']') => '[',
        Some(')') => '(',
        Some('）') => '（',
        _ => return (heading, ""),
    };
    let mut depth = 0;
    for (at, c) in heading.char_indices().rev() {
        depth += i32::from(heading.ends_with(c)) - i32::from(c == open);
        if depth == 0 {
            return (heading[..at].trim_end(), heading[at + open.len_utf8()..heading.len() - open.len_utf8()].trim());
        }
    }
    (heading, "")
}

pub(crate) fn is_known_heading(text: &str) -> bool {
    static ALL: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
        VOCABULARY.lists.values().flatten().flat_map(|meaning| &meaning.headings).map(String::as_str).collect()
    });
    text.len() < 100 && ALL.contains(fold(split_brackets(text.trim()).0).as_str())
}

impl Field {
    /// Such as `failure_mode`.
    pub fn key(self) -> String {
        serde_json::to_value(self).ok().and_then(|key| key.as_str().map(Into::into)).unwrap_or_default()
    }
}

impl List {
    pub fn meanings(self) -> &'static [Meaning] {
        VOCABULARY.lists.get(&self).map_or(&[], Vec::as_slice)
    }

    /// The field that the rows cannot do without.
    pub fn essential(self) -> Field {
        match self {
            Self::Hazards => Field::Hazard,
            Self::Measures => Field::Measure,
            Self::FailureModes => Field::FailureMode,
            Self::Readings => Field::Time,
        }
    }

    pub(crate) fn suits_sheet(self, name: &str) -> bool {
        VOCABULARY.sheets.get(&self).is_some_and(|hints| hints.iter().any(|hint| fold(name).contains(hint)))
    }

    /// The fields that a heading could mean, each with a score that is above [`EXACT`] for a heading in the list.
    pub(crate) fn candidates(self, heading: &str, is_repeat: bool, holds_numbers: Option<bool>) -> Vec<(usize, Field)> {
        // Longer text is a sentence, such as a cell below the header.
        if heading.is_empty() || heading.len() > 160 {
            return Vec::new();
        }
        let vocabulary = &*VOCABULARY;
        let all = words(heading);
        let is_residual = is_repeat || all.iter().any(|word| vocabulary.residual.contains(word));
        // The rows of a two-row header, or the languages of a bilingual one.
        let parts = heading.split(['/', '\n']).rev().zip([300, 250, 250]);
        let parts = parts.filter(|(part, _)| *part != heading && !part.trim().eq_ignore_ascii_case("no"));
        let forms = [(heading, 400)].into_iter().chain(parts).flat_map(|(form, score)| {
            let (bare, bracketed) = split_brackets(form.trim());
            [(words(form), score), (words(bare), score - 10), (words(bracketed), EXACT + 40)]
        });
        let forms: Vec<_> = forms.filter(|(words, _)| !words.is_empty()).collect();
        let is_filler = |word: &&String| {
            vocabulary.fillers.contains(*word) || vocabulary.residual.contains(*word) || word.parse::<u8>().is_ok()
        };
        let lean = |words: &[String]| words.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
        let forms: Vec<(String, String, usize)> =
            forms.iter().map(|(words, score)| (words.concat(), lean(words), *score)).collect();
        let is_prose = all.len() <= 8 && !is_residual && !all.iter().any(|word| vocabulary.codes.contains(word));
        let runs = (1..=4).flat_map(|length| all.windows(length)).filter(|_| is_prose).map(<[String]>::concat);
        let runs: Vec<_> = runs.filter(|run| run.len() > 3 && !vocabulary.vague.contains(run)).collect();
        let score = |meaning: &Meaning| {
            let rank = |form: &String| meaning.headings.iter().position(|known| known == form).map(|at| at.min(29));
            // Brackets hold a unit or a remark, unless it is the letter of a factor.
            let forms = forms
                .iter()
                .filter(|form| form.2 > EXACT + 40 || ((meaning.rated || meaning.numeric) && all.len() > 1));
            let exact = forms.filter_map(|(whole, lean, score)| {
                Some(score - rank(whole).or_else(|| Some(rank(lean).filter(|_| meaning.rated)? + 5))?)
            });
            let loose = runs.iter().filter(|run| meaning.loose && rank(run).is_some()).map(|run| 100 + run.len());
            exact.chain(loose).max()
        };
        // "Detection" is a score in one table and a method in the next. Parts can be named by number.
        let suits = |meaning: &&Meaning| match holds_numbers {
            Some(true) => !meaning.loose || meaning.field == Field::Part,
            Some(false) => !meaning.numeric,
            None => true,
        };
        let scored = self.meanings().iter().filter(suits).filter_map(|meaning| {
            Some((score(meaning)?, if meaning.rated && is_residual { meaning.residual? } else { meaning.field }))
        });
        scored.collect()
    }
}

pub(crate) const EXACT: usize = 200;
