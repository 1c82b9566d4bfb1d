//! Measures: the rows of a list of their own, and the lines of a cell in a hazard list.

use std::collections::BTreeMap;

use hazmark_record::{Classification, Kind, Measure, MeasureKind, MeasureStatus};

use super::hazards::Risk;
use super::{Entry, Importer, Taken, unless_blank};
use crate::grid::Cell;
use crate::headings::Field;
use crate::message::{Message, both};
use crate::table::{Line, day};
use crate::terms::{bullets, term};

const CELLS_OF_MEASURES: [Field; 4] = [Field::Measures, Field::DesignMeasures, Field::Safeguards, Field::Information];
/// In a hazard list, these describe all the measures of their row.
const ABOUT_MEASURES: [Field; 4] = [Field::Owner, Field::Due, Field::Status, Field::Verification];

fn kind_not_given(line: &Line, field: Field) -> Message {
    let text = both!(
        "The table does not say which of the three steps a measure is. It is entered as a design change, so check it",
        "Die Tabelle nennt nicht die Stufe einer Maßnahme. Sie wird als konstruktive Maßnahme eingetragen und ist zu prüfen"
    );
    line.about(field, text)
}

impl Importer<'_> {
    pub(super) fn add_measure(&mut self, line: &Line) {
        let id = self.id_of_row(Kind::Measure, line, &[Field::Reference, Field::Measure]);
        let mut measure = self.get(id).unwrap_or(Measure { id, ..Measure::default() });
        self.fill(&mut measure, line);
        if Measure::default().set(Field::Kind, line.cell(Field::Kind), line, self).is_err() {
            self.report.note(kind_not_given(line, Field::Measure));
        }
        self.offer(measure, line);
    }

    /// Each line of the cell is a measure. Rows that say the same of one share it.
    pub(super) fn add_measures_of(&mut self, risk: &Risk, field: Field, line: &Line) {
        let kind = match field {
            Field::DesignMeasures => Some(MeasureKind::DesignChange),
            Field::Safeguards => Some(MeasureKind::Safeguard),
            Field::Information => Some(MeasureKind::UserInformation),
            _ => None,
        };
        let (situation, is_new) = (risk.situation.id, !self.revision().situations.contains(risk.situation.id));
        // An export's lines are whole names, whatever they begin with.
        let names: Vec<_> = if risk.is_ours {
            line.text(field).lines().map(str::trim).collect()
        } else {
            bullets(line.text(field)).collect()
        };
        for name in names.into_iter().filter(|name| !name.is_empty()) {
            let label = name.split(' ').next().filter(|_| risk.is_ours).unwrap_or_default();
            let known = self.named(label, &[Kind::Measure]).first().and_then(|(_, id)| self.get::<Measure>(*id));
            let lower = name.to_lowercase();
            let due = day(line.text(Field::Due), self.conventions.dates)
                .ok()
                .flatten()
                .map(|day| day.to_string())
                .unwrap_or_default();
            let about = ABOUT_MEASURES.map(|field| if field == Field::Due { &due } else { line.text(field) });
            let id = self.id_of(Kind::Measure, &[&[&*lower][..], &about].concat());
            let mut measure = known.or_else(|| self.get(id)).unwrap_or_else(|| {
                let mut new =
                    Measure { id, name: self.text(name), kind: kind.unwrap_or_default(), ..Measure::default() };
                for field in ABOUT_MEASURES {
                    // `check_measure_cell` reports a cell that does not fit.
                    let _ = new.set(field, line.cell(field), line, self);
                }
                if kind.is_none() {
                    self.report.note(kind_not_given(line, field));
                }
                new
            });
            if measure.situations.contains(&situation) || measure.hazards.contains(&risk.hazard.id) {
                continue;
            }
            measure.situations.push(situation);
            if is_new || risk.is_ours || self.options.update {
                self.put(measure);
            } else {
                let text = both!(
                    "The row was imported before. A measure that the project lacks there is not added",
                    "Die Zeile wurde schon importiert. Eine Maßnahme, die dort im Projekt fehlt, wird nicht ergänzt"
                );
                self.report.note(line.about(field, text).settled_by(crate::Choice::Update));
            }
        }
    }

    pub(super) fn check_measure_cell(&mut self, field: Field, line: &Line) -> Taken {
        if CELLS_OF_MEASURES.iter().all(|field| bullets(line.text(*field)).next().is_none()) {
            return Err(both!(
                "The row has no measure that this could describe",
                "Die Zeile hat keine Maßnahme, zu der dies gehören könnte"
            )
            .into());
        }
        Measure::default().set(field, line.cell(field), line, self)
    }
}

impl Entry for Measure {
    fn columns(&mut self) -> &mut BTreeMap<String, String> {
        &mut self.columns
    }

    fn set(&mut self, field: Field, cell: Cell, line: &Line, importer: &mut Importer) -> Taken {
        match field {
            Field::Measure => importer.write(&mut self.name, cell),
            Field::Description => importer.write(&mut self.description, cell),
            Field::Kind => {
                let kind = |text: &str| term(text, "kind", MeasureKind::ALL, MeasureKind::label);
                // Such as `Technical - interlock`, of which only the start has a field.
                let start = cell.text.split([':', '(', '–']).next().and_then(|start| start.split(" - ").next());
                self.kind = kind(start.unwrap_or_default())?;
                if start != Some(cell.text) {
                    self.columns.insert(line.heading_of(field), cell.text.into());
                }
            }
            Field::AppliesTo => {
                let targets = unless_blank(cell, |text| importer.targets(text, line))?;
                let of = |wanted| targets.iter().filter(|(kind, _)| *kind == wanted).map(|(_, id)| *id).collect();
                (self.hazards, self.situations) = (of(Kind::Hazard), of(Kind::Situation));
            }
            Field::Owner => self.owner = cell.text.into(),
            Field::Due => self.due = day(cell.text, importer.conventions.dates)?,
            Field::Status => {
                self.status = unless_blank(cell, |text| term(text, "status", MeasureStatus::ALL, MeasureStatus::label))?
            }
            Field::Verification => self.verification = cell.text.into(),
            Field::Classification => {
                self.classification = term(cell.text, "classification", Classification::ALL, Classification::label)?;
            }
            _ => _ = self.columns.insert(line.heading_of(field), cell.text.into()),
        }
        Ok(())
    }
}
