//! The ratings in a hazard list. Numbers alone do not say which scale they are on, and some scales run backwards.

use hazmark_record::{Factor, Level, Method, Purpose, Rating, Situation};

use super::{Importer, Taken};
use crate::grid::Cell;
use crate::headings::{Field, List, fold, words};
use crate::message::{Choice, Message, both, excerpt};
use crate::table::{Line, Table};

/// The fields of a rating before and after the measures. The factors come last.
const FIELDS: [[Field; 2]; 8] = [
    [Field::Method, Field::ResidualMethod],
    [Field::Factors, Field::ResidualFactors],
    [Field::Reason, Field::ResidualReason],
    [Field::Severity, Field::ResidualSeverity],
    [Field::Probability, Field::ResidualProbability],
    [Field::Exposure, Field::ResidualExposure],
    [Field::Avoidance, Field::ResidualAvoidance],
    [Field::Headcount, Field::ResidualHeadcount],
];

/// The factor that a column holds, found as if its name were a heading.
fn factor_for(method: &Method, field: Field) -> Option<&Factor> {
    let means = |name: &str| List::Hazards.candidates(name, false, None).into_iter().max().map(|(_, field)| field);
    method.factors.iter().find(|factor| factor.name.wordings().chain([&*factor.key]).find_map(means) == Some(field))
}

/// By its code or name, which says what it is.
fn evident_level<'a>(factor: &'a Factor, text: &str) -> Option<&'a Level> {
    let wanted = fold(text);
    let only = |is_meant: &dyn Fn(&Level) -> bool| {
        let mut found = factor.levels.iter().filter(|level| is_meant(level));
        found.next().filter(|_| found.next().is_none())
    };
    if wanted.len() < 2 || !wanted.contains(char::is_alphabetic) {
        return None;
    }
    only(&|level| level.name.wordings().chain([&*level.key]).any(|name| fold(name) == wanted))
        .or_else(|| only(&|level| level.name.wordings().any(|name| words(name).first() == Some(&wanted))))
}

/// Also by a bare number or letter.
fn level<'a>(factor: &'a Factor, text: &str) -> Option<&'a Level> {
    let number = |text: &str| text.replace(',', ".").parse::<f64>().ok();
    let is_meant = |level: &&Level| {
        let bare = level.key.strip_prefix(&factor.key).unwrap_or(&level.key);
        bare.eq_ignore_ascii_case(text) || (number(text).is_some() && number(text) == number(bare))
    };
    evident_level(factor, text).or_else(|| factor.levels.iter().find(is_meant))
}

fn no_such_level(factor: &Factor, text: &str) -> Message {
    let keys = factor.levels.iter().map(|level| level.key.as_str()).collect::<Vec<_>>().join(", ");
    let (text, english, german) = (excerpt(text), factor.name.show("en"), factor.name.show("de"));
    both!(
        "\"{text}\" is no level of \"{english}\", which has {keys}",
        "„{text}“ ist keine Stufe von „{german}“ ({keys})"
    )
    .into()
}

impl<'a> Importer<'a> {
    fn methods(&self) -> impl Iterator<Item = &'a Method> + use<'a> {
        self.revision().methods().filter(|method| method.purpose == Purpose::Risk)
    }

    /// By its key, or by a text that begins with its name.
    fn method_named(&self, text: &str) -> Result<&'a Method, Message> {
        let fit = |method: &Method| {
            let names =
                method.name.wordings().map(fold).filter(|name| !name.is_empty() && fold(text).starts_with(name));
            if method.key.eq_ignore_ascii_case(text) { Some(usize::MAX) } else { names.map(|name| name.len()).max() }
        };
        self.methods().filter(|method| fit(method).is_some()).max_by_key(|method| fit(method)).ok_or_else(|| {
            let (text, keys) =
                (excerpt(text), self.methods().map(|one| one.key.as_str()).collect::<Vec<_>>().join(", "));
            both!(
                "\"{text}\" is not a rating method. There are {keys}",
                "„{text}“ ist kein Bewertungsverfahren. Es gibt {keys}"
            )
            .into()
        })
    }

    /// The method that the user names, or the only one that the cells can be from.
    pub(super) fn method_of(&mut self, table: Table) -> Option<&'a Method> {
        if let Some(key) = &self.options.method {
            return self
                .method_named(key)
                .map_err(|unknown| self.report.problem(unknown.settled_by(Choice::Method)))
                .ok();
        }
        let own = &self.revision().product.method;
        let present: Vec<_> =
            FIELDS[3..].iter().filter(|pair| pair.iter().any(|field| table.column(*field).is_some())).collect();
        let fits = |method: &&Method| {
            // Three or more columns that are just the factors of the project's own method are no coincidence.
            let read = if method.key == *own && present.len() > 2 { level } else { evident_level };
            let holds = |pair: &&[Field; 2]| {
                let mut cells =
                    table.lines().flat_map(|line| pair.map(|field| line.text(field))).filter(|text| !text.is_empty());
                factor_for(method, pair[0]).is_some_and(|factor| cells.all(|text| read(factor, text).is_some()))
            };
            method.factors.len() == present.len() && present.iter().all(holds)
        };
        let fitting: Vec<_> = self.methods().filter(fits).collect();
        let method = *fitting.iter().find(|method| method.key == *own || fitting.len() == 1)?;
        let (english, german) = (method.name.show("en"), method.name.show("de"));
        let text = both!(
            "The ratings were read as those of the method \"{english}\"",
            "Die Bewertungen wurden nach dem Verfahren „{german}“ gelesen"
        );
        self.report.note(Message::new(text).settled_by(Choice::Method));
        Some(method)
    }

    pub(super) fn set_rating(&mut self, situation: &mut Situation, field: Field, cell: Cell, line: &Line) -> Taken {
        let Some(pair) = FIELDS.iter().find(|pair| pair.contains(&field)) else { return Ok(()) };
        let side = usize::from(pair[1] == field);
        let slot = if pair[1] == field { &mut situation.residual } else { &mut situation.initial };
        let [named, codes, reason] = [0, 1, 2].map(|at| line.text(FIELDS[at][side]));
        let own = slot.as_ref().map_or(&self.revision().product.method, |rating| &rating.method);
        let method = match pair[0] {
            Field::Method | Field::Factors | Field::Reason if [named, codes, reason] == [""; 3] => {
                *slot = None;
                return Ok(());
            }
            Field::Method | Field::Factors | Field::Reason if !named.is_empty() => self.method_named(named)?,
            Field::Method | Field::Factors | Field::Reason => {
                self.conventions.method.map_or_else(|| self.method_named(own), Ok)?
            }
            _ => self.conventions.method.ok_or_else(|| {
                let text = both!(
                    "The scale of this column is not known, so the risk is left unrated",
                    "Die Skala dieser Spalte ist nicht bekannt, daher bleibt das Risiko unbewertet"
                );
                Message::new(text).settled_by(Choice::Method)
            })?,
        };
        let mut rating =
            slot.clone().filter(|rating| rating.method == method.key).unwrap_or_else(|| Rating::new(&method.key));
        rating.edition.clone_from(&method.edition);
        match pair[0] {
            Field::Method | Field::Factors => {
                rating.factors = codes
                    .split([' ', '\n', ';'])
                    .map(|code| code.trim_matches(','))
                    .filter(|code| !code.is_empty())
                    .map(|code| coded_level(method, code))
                    .collect::<Result<_, _>>()?;
                rating.reason = reason.into();
            }
            Field::Reason => rating.reason = reason.into(),
            _ => {
                let lacking = || both!("The method has no such factor", "Das Verfahren hat keinen solchen Faktor");
                let factor = factor_for(method, pair[0]).ok_or_else(lacking)?;
                let Some(level) = level(factor, cell.text) else {
                    self.report
                        .problem(line.about(field, no_such_level(factor, cell.text).text).settled_by(Choice::Method));
                    return Ok(());
                };
                rating.factors.insert(factor.key.clone(), level.key.clone());
            }
        }
        *slot = Some(rating);
        Ok(())
    }
}

/// The keys of the factor and level in `S2` or `FE=1.5`.
fn coded_level(method: &Method, code: &str) -> Result<(String, String), Message> {
    let (key, text) = code.split_once('=').unwrap_or(("", code));
    let is_meant = |factor: &&Factor| {
        factor.key.eq_ignore_ascii_case(key)
            || (key.is_empty()
                && factor
                    .levels
                    .iter()
                    .any(|level| level.key.starts_with(&factor.key) && level.key.eq_ignore_ascii_case(code)))
    };
    let Some(factor) = method.factors.iter().find(is_meant) else {
        let (code, english, german) = (excerpt(code), method.name.show("en"), method.name.show("de"));
        return Err(both!(
            "The method \"{english}\" has no level \"{code}\"",
            "Das Verfahren „{german}“ hat keine Stufe „{code}“"
        )
        .into());
    };
    let found = factor.level(text).or_else(|| level(factor, text)).ok_or_else(|| no_such_level(factor, text))?;
    Ok((factor.key.clone(), found.key.clone()))
}
