//! A row of a hazard list: a hazard, one of its situations, and that situation's zone.

use std::collections::BTreeMap;

use hazmark_record::spatial::Extent;
use hazmark_record::{
    Catalogue, Classification, Decision, Group, Hazard, Id, Kind, Mapping, Phase, RiskLevel, Situation, Zone,
};

use super::{Entry, Importer, Taken, unless_blank};
use crate::grid::Cell;
use crate::headings::Field;
use crate::message::{Message, both, excerpt};
use crate::table::Line;
use crate::terms::{flag, members, term};

pub(super) struct Risk {
    pub hazard: Hazard,
    pub situation: Situation,
    /// The row is from the project's own export, so its numbers are our labels.
    pub is_ours: bool,
}

/// The fields that rows of one hazard share.
pub(super) const OF_THE_HAZARD: [Field; 6] =
    [Field::HazardNumber, Field::Hazard, Field::Group, Field::Origin, Field::Consequences, Field::Signs];

/// In a list without numbers.
const TELL_ROWS_APART: [Field; 9] = [
    Field::HazardNumber,
    Field::Hazard,
    Field::Origin,
    Field::Situation,
    Field::Zone,
    Field::Part,
    Field::Phase,
    Field::Task,
    Field::Event,
];

impl Importer<'_> {
    pub(super) fn add_risk(&mut self, line: &Line) {
        let words = OF_THE_HAZARD.map(|field| line.text(field).to_lowercase());
        let numbered = !line.text(Field::HazardNumber).is_empty();
        let words: Vec<_> = words.iter().take(if numbered { 2 } else { words.len() }).map(String::as_str).collect();
        let above = self.hazard_above.filter(|_| line.inherits(Field::Hazard));
        let hazard = above.unwrap_or_else(|| self.id_of(Kind::Hazard, &words));
        let id = if line.text(Field::Reference).is_empty() {
            self.id_of_row(Kind::Situation, line, &TELL_ROWS_APART)
        } else {
            self.id_of_row(Kind::Situation, line, &[Field::Reference, Field::Hazard])
        };
        let situation = self.get(id).unwrap_or(Situation { id, hazard, ..Default::default() });
        let id = *self.hazard_above.insert(situation.hazard);
        let hazard = self.get(id).unwrap_or(Hazard { id, ..Default::default() });
        let (earlier, mut risk) =
            (self.places.contains_key(&id).then(|| hazard.clone()), Risk { hazard, situation, is_ours: false });
        self.fill(&mut risk, line);
        if let Some(earlier) = earlier {
            risk.keep_differences_from(earlier, line, self);
        }
        self.offer(risk.hazard, line);
        self.offer(risk.situation, line);
    }

    /// One that the project has, or else a new one, which is only described unless the row names a part.
    fn zone(&mut self, name: &str, line: &Line, is_ours: bool) -> Id {
        let label = name.split(' ').next().filter(|_| is_ours).unwrap_or(name);
        let known =
            [name, label].into_iter().map(|name| self.named(name, &[Kind::Zone])).find(|found| found.len() == 1);
        let part = line.text(Field::Part);
        let parts = if part.is_empty() { Vec::new() } else { self.parts_named(line) };
        if let Some(known) = known.filter(|_| parts.is_empty()) {
            return known[0].1;
        }
        let id = self.id_of(Kind::Zone, &[&name.to_lowercase(), &part.to_lowercase()]);
        if self.get::<Zone>(id).is_none() {
            let mapping = Mapping { extent: (!parts.is_empty()).then_some(Extent::Topology(parts)), review: None };
            let description = self.text(if name == part { "" } else { part });
            self.put(Zone { id, name: self.text(name), description, mapping, ..Zone::default() });
        }
        id
    }
}

impl Risk {
    /// Rows with one number can still describe their hazard differently. The first is taken, and no text is lost.
    fn keep_differences_from(&mut self, earlier: Hazard, line: &Line, importer: &mut Importer) {
        let (old, new) = (&earlier, &mut self.hazard);
        let clashes = [
            (Field::Group, old.group.is_some() && old.group != new.group),
            (Field::Origin, !old.origin.is_empty() && old.origin != new.origin),
            (Field::Consequences, !old.consequences.is_empty() && old.consequences != new.consequences),
            (Field::Signs, !old.signs.is_empty() && old.signs != new.signs),
        ];
        for (field, _) in clashes.into_iter().filter(|(_, clashes)| *clashes) {
            match field {
                Field::Group => new.group = old.group,
                Field::Origin => new.origin = old.origin.clone(),
                Field::Consequences => new.consequences = old.consequences.clone(),
                _ => new.signs = old.signs.clone(),
            }
            let text = both!(
                "An earlier row describes the same hazard differently. This cell is kept under its heading",
                "Eine frühere Zeile beschreibt dieselbe Gefährdung anders. Der Wert bleibt unter seiner Überschrift erhalten"
            );
            importer.report.note(line.about(field, text));
            self.situation.columns.insert(line.heading_of(field), line.text(field).into());
        }
    }

    fn set_zones(&mut self, names: &str, line: &Line, importer: &mut Importer) {
        let names: Vec<_> = if self.is_ours { names.lines().collect() } else { vec![names] };
        let zones: Vec<_> = names.iter().map(|name| importer.zone(name.trim(), line, self.is_ours)).collect();
        match zones[..] {
            [zone] => self.situation.zone = Some(zone),
            [] if self.situation.zone.is_some() => self.situation.zone = None,
            _ => (self.situation.zone, self.hazard.zones) = (None, zones),
        }
    }

    /// The export shows the hazard's dismissal and its reason in place of the decision.
    fn set_decision(&mut self, cell: Cell, line: &Line) -> Taken {
        let is_dismissed = cell.text.contains(' ') && flag(cell.text, "dismissed").unwrap_or(false);
        if !is_dismissed {
            self.situation.decision =
                unless_blank(cell, |text| term(text, "decision", Decision::ALL, Decision::label))?;
        }
        self.hazard.dismissed = is_dismissed.then(|| line.text(Field::DecisionReason).into());
        Ok(())
    }
}

impl Entry for Risk {
    fn columns(&mut self) -> &mut BTreeMap<String, String> {
        &mut self.situation.columns
    }

    fn set(&mut self, field: Field, cell: Cell, line: &Line, importer: &mut Importer) -> Taken {
        let Self { hazard, situation, .. } = self;
        let list = || members(cell.text).map(String::from).collect();
        match field {
            Field::Id | Field::Reference | Field::HazardNumber if self.is_ours => {}
            Field::HazardNumber => _ = hazard.columns.insert(line.heading_of(field), cell.text.into()),
            Field::Id | Field::Reference => _ = situation.columns.insert(line.heading_of(field), cell.text.into()),
            Field::Hazard => importer.write(&mut hazard.name, cell),
            Field::Group => {
                hazard.group = unless_blank(cell, |text| term(text, "group", Group::ALL, Group::label).map(Some))?
            }
            Field::Origin => importer.write(&mut hazard.origin, cell),
            Field::Consequences => importer.write(&mut hazard.consequences, cell),
            Field::Signs => hazard.signs = signs(cell.text)?,
            Field::Situation => importer.write(&mut situation.name, cell),
            Field::Part if !line.text(Field::Zone).is_empty() => {}
            Field::Zone | Field::Part => self.set_zones(cell.text, line, importer),
            Field::Phase => situation.phases = phases(cell.text)?,
            Field::Task => importer.write(&mut situation.task, cell),
            Field::People => importer.write(&mut situation.people, cell),
            Field::Event => importer.write(&mut situation.event, cell),
            Field::Harm => importer.write(&mut situation.harm, cell),
            Field::Measures | Field::DesignMeasures | Field::Safeguards | Field::Information => {
                importer.add_measures_of(self, field, line);
            }
            Field::Owner | Field::Due | Field::Status | Field::Verification => {
                importer.check_measure_cell(field, line)?
            }
            Field::ResidualRisk => {
                // This text goes into the manual.
                if !self.is_ours
                    && (cell.text.parse::<f64>().is_ok()
                        || term(cell.text, "", RiskLevel::ALL, RiskLevel::label).is_ok())
                {
                    return Err(both!(
                        "A risk level follows from a rating, and is not taken over",
                        "Eine Risikostufe folgt aus einer Bewertung und wird nicht übernommen"
                    )
                    .into());
                }
                importer.write(&mut situation.residual_risk, cell);
            }
            Field::Decision => self.set_decision(cell, line)?,
            Field::DecisionReason => {
                *hazard.dismissed.as_mut().unwrap_or(&mut situation.decision_reason) = cell.text.into()
            }
            Field::Requirements => situation.requirements = list(),
            Field::Standards => situation.standards = list(),
            Field::Classification => {
                let class = term(cell.text, "classification", Classification::ALL, Classification::label)?;
                if class < hazard.classification {
                    return Err(both!("The whole hazard is internal", "Die ganze Gefährdung ist intern").into());
                }
                situation.classification = class;
                // The hazard's name would else be published.
                if !importer.revision().hazards.contains(hazard.id)
                    || !importer.revision().situations.contains(situation.id)
                {
                    hazard.classification = class;
                }
            }
            _ => importer.set_rating(situation, field, cell, line)?,
        }
        Ok(())
    }
}

fn phases(text: &str) -> Result<Vec<Phase>, Message> {
    let phase = |name: &str| term(name, "phase", Phase::ALL, Phase::label);
    let several = |name| phase(name).map(|one| vec![one]).or_else(|_| name.split(['/', '&', '+']).map(phase).collect());
    let mut phases = members(text).map(several).collect::<Result<Vec<_>, _>>()?.concat();
    phases.sort();
    phases.dedup();
    Ok(phases)
}

fn signs(text: &str) -> Result<Vec<String>, Message> {
    let code = |code: &str| {
        let unknown = || {
            let code = excerpt(code);
            both!(
                "\"{code}\" is not the code of a known sign",
                "„{code}“ ist nicht die Nummer eines bekannten Zeichens"
            )
        };
        Ok(Catalogue::get().sign(code).ok_or_else(unknown)?.code.clone())
    };
    members(text).flat_map(str::split_whitespace).map(code).collect()
}
