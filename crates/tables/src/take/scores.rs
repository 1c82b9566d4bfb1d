//! The severity, occurrence and detection of an FMEA, and which scale they are on.

use hazmark_record::{Edit, FailureMode, Likelihood, Product, Scale, Scores, SeverityClass, Steps};

use super::{Importer, Taken, unless_blank};
use crate::Scoring;
use crate::grid::Cell;
use crate::headings::{Field, fold, words};
use crate::message::{Choice, Message, both, excerpt};
use crate::numbers::is_missing;
use crate::table::{Line, Table};

#[derive(Clone, Copy)]
pub(super) enum Reading {
    Unknown,
    /// With the top of each factor.
    Scores([u32; 3]),
    Classes,
}

const FACTORS: [Field; 3] = [Field::Severity, Field::Probability, Field::Detection];

fn whole_number(text: &str) -> Option<u32> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    whole.parse().ok().filter(|_| fraction.len() < 3 && fraction.bytes().all(|digit| digit == b'0'))
}

/// The 5 of `Severity (1-5)`.
fn stated_top(heading: &str) -> Option<u32> {
    let numbers: Vec<u32> = words(heading).iter().filter_map(|word| word.parse().ok()).collect();
    if let [1, top @ 2..=Steps::HIGHEST_TOP] = numbers[..] { Some(top) } else { None }
}

/// By its label, such as `II Critical`, or by either half of that.
fn graded<T: Copy>(text: &str, all: &[T], label: fn(T, &str) -> &'static str) -> Result<T, Message> {
    let words = words(text);
    let wanted =
        words.iter().filter(|word| !["category", "cat", "class", "level", "klasse", "stufe"].contains(&word.as_str()));
    let wanted: String = wanted.map(String::as_str).collect();
    let is_meant = |grade: &T| {
        let halves = ["en", "de"].map(|language| label(*grade, language).split_once(' ').unwrap_or_default());
        halves.iter().any(|(code, name)| [fold(code), fold(name), fold(code) + &fold(name)].contains(&wanted))
    };
    all.iter().copied().find(is_meant).map_or_else(|| crate::terms::none_of(text, all, label), Ok)
}

fn class(text: &str) -> Result<SeverityClass, Message> {
    graded(text, SeverityClass::ALL, SeverityClass::label)
}

impl Importer<'_> {
    pub(super) fn scoring_of(&mut self, table: Table) -> Reading {
        let revision = self.revision();
        let scale = &revision.product.scale;
        let tops = [scale.severity.top, scale.occurrence.top, scale.detection.top];
        let in_use =
            *scale != Scale::default() || revision.failure_modes.iter().any(|mode| mode.scores != Scores::default());
        let cells = |field| table.lines().map(move |line| line.cell(field)).filter(|cell| !is_missing(*cell));
        let stated = FACTORS.map(|field| stated_top(&table.layout.columns[table.column(field)?].heading));
        let highest = FACTORS.into_iter().flat_map(cells).filter_map(|cell| whole_number(cell.text)).max();
        let wanted = match self.options.scoring {
            Some(Scoring::Classes) => return Reading::Classes,
            Some(Scoring::UpTo(top)) => [top; 3],
            None if super::is_exported(table, self.project) => tops,
            None if cells(Field::Severity).next().is_some()
                && cells(Field::Severity).all(|cell| class(cell.text).is_ok()) =>
            {
                return Reading::Classes;
            }
            None if stated != [None; 3] => [0, 1, 2].map(|at| {
                stated[at].unwrap_or(if in_use {
                    tops[at]
                } else {
                    stated.into_iter().flatten().max().unwrap_or(tops[at])
                })
            }),
            // Scores that all stay below 6 are as likely to be out of 5, or to be classes with 1 as the worst.
            None if highest.is_some_and(|highest| {
                highest <= tops.into_iter().max().unwrap_or(0) && (highest > 5 || tops.iter().all(|top| *top <= 5))
            }) =>
            {
                tops
            }
            None => return Reading::Unknown,
        };
        let top = wanted[0];
        if wanted != tops && in_use {
            let ours = tops[0];
            let text = both!(
                "The table's scores go up to {top} and the project's up to {ours}. Change the project's scale, or the table",
                "Die Bewertungen der Tabelle reichen bis {top}, die des Projekts bis {ours}. Ändern Sie eine der Skalen"
            );
            let message =
                Message { column: table.column(Field::Severity), ..Message::new(text) }.settled_by(Choice::Scale);
            if self.options.scoring.is_some() {
                self.report.problem(message)
            } else {
                self.report.note(message)
            }
            return Reading::Unknown;
        }
        if wanted != tops {
            let [severity, occurrence, detection] = wanted.map(|top| Steps { top, ..Steps::default() });
            let scale = Scale { severity, occurrence, detection, ..Scale::default() };
            self.first.push(Edit::SetProduct(Box::new(Product { scale, ..Product::clone(&revision.product) })));
            self.report.note(
                both!("The project's scale becomes 1 to {top}", "Die Skala des Projekts wird 1 bis {top}").into(),
            );
        } else if self.options.scoring.is_none() && stated == [None; 3] && table.column(Field::Id).is_none() {
            let text = both!(
                "The scores were read on the project's scale, 1 to {top}",
                "Die Bewertungen wurden auf der Skala des Projekts gelesen, 1 bis {top}"
            );
            self.report.note(Message::new(text).settled_by(Choice::Scale));
        }
        Reading::Scores(wanted)
    }

    pub(super) fn set_score(&mut self, mode: &mut FailureMode, field: Field, cell: Cell, line: &Line) -> Taken {
        let cell = if is_missing(cell) { Cell::default() } else { cell };
        let numbered = |text: &str| SeverityClass::ALL.get(whole_number(text)?.checked_sub(1)? as usize).copied();
        match (field, self.conventions.scoring) {
            (Field::Severity | Field::SeverityClass, Reading::Classes) => {
                mode.severity = unless_blank(cell, |text| numbered(text).map_or_else(|| class(text), Ok).map(Some))?;
            }
            (Field::SeverityClass, _) => mode.severity = unless_blank(cell, |text| class(text).map(Some))?,
            (Field::Likelihood, _) | (Field::Probability, Reading::Classes) => {
                mode.likelihood =
                    unless_blank(cell, |text| graded(text, Likelihood::ALL, Likelihood::label).map(Some))?;
            }
            (Field::Priority, _) if whole_number(cell.text) == mode.scores.priority() => {}
            (Field::Priority, _) if mode.scores.priority().is_some() => {
                return Err(both!(
                    "The number is not the product of the row's scores",
                    "Die Zahl ist nicht das Produkt der Bewertungen der Zeile"
                )
                .into());
            }
            (Field::Priority, _) => _ = mode.columns.insert(line.heading_of(field), cell.text.into()),
            (_, Reading::Scores(tops)) => {
                let Scores { severity, occurrence, detection } = &mut mode.scores;
                for ((_, slot), top) in FACTORS
                    .into_iter()
                    .zip([severity, occurrence, detection])
                    .zip(tops)
                    .filter(|((one, _), _)| *one == field)
                {
                    *slot = unless_blank(cell, |text| {
                        let score = whole_number(text).filter(|score| (1..=top).contains(score));
                        let text = excerpt(text);
                        score.map(Some).ok_or_else(|| {
                            both!(
                                "\"{text}\" is no score from 1 to {top}",
                                "„{text}“ ist keine Bewertung von 1 bis {top}"
                            )
                            .into()
                        })
                    })?;
                }
            }
            _ => {
                let text = both!(
                    "The scale of this column is not known, so the failure mode is left without this score",
                    "Die Skala dieser Spalte ist nicht bekannt, daher bleibt die Ausfallart ohne diese Bewertung"
                );
                return Err(Message::new(text).settled_by(Choice::Scale));
            }
        }
        Ok(())
    }
}
