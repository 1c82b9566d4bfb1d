//! The risk table: its rows, filters and order.

mod search;
mod zones;

use std::iter::once_with;

use crate::check::measures_by_situation;
use crate::*;
use search::Search;
pub use zones::{ZoneRisk, zone_risks};

/// A situation, or a hazard that has none yet.
#[derive(Debug, Clone)]
pub struct Row<'a> {
    pub hazard: &'a Hazard,
    pub situation: Option<&'a Situation>,
    pub zone: Option<&'a Zone>,
    pub initial: Option<Risk<'a>>,
    pub residual: Option<Risk<'a>>,
    /// Without those that are only suggested.
    pub measures: Vec<&'a Measure>,
}

impl<'a> Row<'a> {
    /// Finds a row again from [`Self::id`], so that a table need only keep the ids.
    pub fn of(revision: &'a PsiRevision, id: Id) -> Option<Self> {
        match revision.situations.get(id) {
            Some(situation) => {
                Some(Self::unrated(revision, situation, revision.measures_in(situation).collect())?.rated(revision))
            }
            None => Some(Self::bare(revision, revision.hazards.get(id)?, revision.measures_of(id).collect())),
        }
    }

    fn bare(revision: &'a PsiRevision, hazard: &'a Hazard, mut measures: Vec<&'a Measure>) -> Self {
        measures.retain(|measure| measure.status != MeasureStatus::Suggested);
        let zone = hazard.zones.first().and_then(|id| revision.zones.get(*id));
        Self { hazard, situation: None, zone, initial: None, residual: None, measures }
    }

    fn unrated(revision: &'a PsiRevision, situation: &'a Situation, mut measures: Vec<&'a Measure>) -> Option<Self> {
        measures.retain(|measure| measure.status != MeasureStatus::Suggested);
        let (hazard, zone) =
            (revision.hazards.get(situation.hazard)?, situation.zone.and_then(|id| revision.zones.get(id)));
        Some(Self { hazard, situation: Some(situation), zone, initial: None, residual: None, measures })
    }

    /// Rating is the dearest part of a row, and so is left until it is needed.
    fn rated(self, revision: &'a PsiRevision) -> Self {
        Self { initial: self.initial_in(revision), residual: self.residual_in(revision), ..self }
    }

    fn initial_in(&self, revision: &'a PsiRevision) -> Option<Risk<'a>> {
        revision.risk(&self.situation?.initial)
    }

    fn residual_in(&self, revision: &'a PsiRevision) -> Option<Risk<'a>> {
        revision.risk(&self.situation?.residual)
    }

    /// The situation's, or else the hazard's.
    pub fn id(&self) -> Id {
        self.situation.map_or(self.hazard.id, |situation| situation.id)
    }

    pub fn phases(&self) -> &'a [Phase] {
        self.situation.map(|one| &one.phases).filter(|own| !own.is_empty()).unwrap_or(&self.hazard.phases)
    }

    pub fn receivers(&self) -> &'a [Receiver] {
        self.situation.map(|one| &one.receivers).filter(|own| !own.is_empty()).unwrap_or(&self.hazard.receivers)
    }

    pub fn decision(&self) -> Decision {
        self.situation.map(|situation| situation.decision).unwrap_or_default()
    }

    pub fn classification(&self) -> Classification {
        self.hazard.classification.max(self.situation.map(|situation| situation.classification).unwrap_or_default())
    }

    /// A situation with no zone of its own happens in all the zones that its hazard names.
    pub fn zones(&self) -> &'a [Id] {
        self.situation.map(|one| one.zone.as_slice()).filter(|own| !own.is_empty()).unwrap_or(&self.hazard.zones)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Column {
    #[default]
    Hazard,
    Number,
    Name,
    Group,
    Zone,
    Phase,
    Task,
    Initial,
    Measures,
    Residual,
    Decision,
}

/// A row must pass every filter, and passes a list if it is empty or the row has any of its values.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Query {
    /// True for the hazards of the whole product category, false for those of this product only.
    pub category_wide: Option<bool>,
    pub hazards: Vec<Id>,
    pub zones: Vec<Id>,
    pub groups: Vec<Group>,
    /// `None` stands for not rated.
    pub initial: Vec<Option<RiskLevel>>,
    pub residual: Vec<Option<RiskLevel>>,
    pub phases: Vec<Phase>,
    pub receivers: Vec<Receiver>,
    pub measure_kinds: Vec<MeasureKind>,
    pub measure_statuses: Vec<MeasureStatus>,
    pub decisions: Vec<Decision>,
    pub classification: Option<Classification>,
    /// Each word must occur somewhere in the row, in any language and letter case.
    pub text: String,
    pub sort: Column,
    pub descending: bool,
}

fn passes<T: PartialEq>(wanted: &[T], values: impl IntoIterator<Item = T>) -> bool {
    wanted.is_empty() || values.into_iter().any(|value| wanted.contains(&value))
}

fn unrated_rows(revision: &PsiRevision) -> Vec<Row<'_>> {
    let mut unassessed: Vec<_> = revision.hazards.iter().map(|_| Some(Vec::new())).collect();
    for position in revision.situations.iter().filter_map(|situation| revision.hazards.position(situation.hazard)) {
        unassessed[position] = None;
    }
    for measure in revision.measures.iter() {
        for position in measure.hazards.iter().filter_map(|id| revision.hazards.position(*id)) {
            unassessed[position].iter_mut().for_each(|measures| measures.push(measure));
        }
    }
    let bare = revision
        .hazards
        .iter()
        .zip(unassessed)
        .filter_map(|(hazard, measures)| Some(Row::bare(revision, hazard, measures?)));
    let rated = revision.situations.iter().zip(measures_by_situation(revision));
    rated.filter_map(|(situation, measures)| Row::unrated(revision, situation, measures)).chain(bare).collect()
}

impl Query {
    fn admits<'a>(&self, revision: &'a PsiRevision, row: &Row<'a>) -> bool {
        let measure_fits = |measure: &&Measure| {
            passes(&self.measure_kinds, [measure.kind]) && passes(&self.measure_statuses, [measure.status])
        };
        self.category_wide.is_none_or(|wide| wide != row.hazard.product_category.is_empty())
            && passes(&self.hazards, [row.hazard.id])
            && passes(&self.zones, row.zones().iter().copied())
            && passes(&self.groups, row.hazard.group)
            && (row.phases().is_empty() || passes(&self.phases, row.phases().iter().copied()))
            && (row.receivers().is_empty() || passes(&self.receivers, row.receivers().iter().copied()))
            && (self.measure_kinds.len() + self.measure_statuses.len() == 0 || row.measures.iter().any(measure_fits))
            && passes(&self.decisions, [row.decision()])
            && self.classification.is_none_or(|wanted| wanted == row.classification())
            && passes(&self.initial, once_with(|| row.initial_in(revision).map(|risk| risk.level())))
            && passes(&self.residual, once_with(|| row.residual_in(revision).map(|risk| risk.level())))
    }

    /// Text columns are sorted in `language`. A row that is not rated counts as the highest risk.
    pub fn rows<'a>(&self, revision: &'a PsiRevision, language: &str) -> Vec<Row<'a>> {
        self.select(revision, language).into_iter().map(|row| row.rated(revision)).collect()
    }

    /// As [`Self::rows`] but faster, for a table that gets the rows in sight from [`Row::of`].
    pub fn ids(&self, revision: &PsiRevision, language: &str) -> Vec<Id> {
        self.select(revision, language).iter().map(Row::id).collect()
    }

    fn select<'a>(&self, revision: &'a PsiRevision, language: &str) -> Vec<Row<'a>> {
        let mut rows = unrated_rows(revision);
        rows.retain(|row| self.admits(revision, row));
        if let Some(mut search) = Search::new(&self.text) {
            search.retain(revision, &mut rows);
        }
        let text = |text: Option<&Text>| text.map(|text| text.show(language).to_lowercase());
        // Scores are never negative, so their bits sort as they do.
        let risk = |risk: Option<Risk>| (risk.is_none(), risk.map(|risk| (risk.level(), risk.score.to_bits())));
        match self.sort {
            Column::Number => {}
            Column::Hazard => rows.sort_by_cached_key(|row| row.hazard.number),
            Column::Name => rows.sort_by_cached_key(|row| text(Some(&row.hazard.name))),
            Column::Group => rows.sort_by_cached_key(|row| row.hazard.group),
            Column::Zone => rows.sort_by_cached_key(|row| text(row.zone.map(|zone| &zone.name))),
            Column::Phase => rows.sort_by_cached_key(|row| row.phases().iter().min()),
            Column::Task => rows.sort_by_cached_key(|row| text(row.situation.map(|situation| &situation.task))),
            Column::Initial => rows.sort_by_cached_key(|row| risk(row.initial_in(revision))),
            Column::Measures => rows.sort_by_cached_key(|row| row.measures.len()),
            Column::Residual => rows.sort_by_cached_key(|row| risk(row.residual_in(revision))),
            Column::Decision => rows.sort_by_cached_key(Row::decision),
        }
        if self.descending {
            rows.reverse();
        }
        rows
    }
}
