//! The risk table: its rows, filters and order.

use std::collections::BTreeMap;
use std::iter::once_with;

use memchr::memmem::Finder;
use rustc_hash::FxHashMap;

use crate::check::measures_by_situation;
use crate::*;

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

/// Which of up to 64 words an item holds, as bits.
struct Search {
    /// Each with the item that it names, if it is a label.
    words: Vec<(Finder<'static>, Option<(Kind, u32)>)>,
    /// The words' letters beyond ASCII, as capital and small. Folding only these is much faster than folding all.
    capitals: Vec<(String, String)>,
    folded: String,
}

impl Search {
    fn new(text: &str) -> Option<Self> {
        let words: Vec<_> = text.split_whitespace().take(64).map(str::to_lowercase).collect();
        let letters = words.iter().flat_map(|word| word.chars()).filter(|letter| !letter.is_ascii());
        let mut capitals: Vec<(String, String)> =
            letters.map(|letter| (letter.to_uppercase().collect(), letter.into())).collect();
        capitals.retain(|(capital, small)| capital != small && !capital.is_ascii());
        let words: Vec<_> = words.iter().map(|word| (Finder::new(word).into_owned(), Kind::of_label(word))).collect();
        (!words.is_empty()).then_some(Self { words, capitals, folded: String::new() })
    }

    fn all(&self) -> u64 {
        u64::MAX >> (64 - self.words.len())
    }

    fn bits(&mut self, item: &dyn AnyItem, texts: &[&Text], plain: &[&[String]]) -> u64 {
        let head = item.head();
        self.folded.clear();
        let wordings = texts.iter().chain([&head.name]).flat_map(|text| text.wordings());
        for wording in wordings.chain(plain.iter().copied().flatten().map(String::as_str)) {
            self.folded.push_str(wording);
            self.folded.push('\n');
        }
        self.folded.make_ascii_lowercase();
        let names_item = |(kind, number)| kind == head.kind && number == head.number;
        for (capital, small) in &self.capitals {
            if capital.bytes().last().is_some_and(|byte| memchr::memchr(byte, self.folded.as_bytes()).is_some()) {
                self.folded = self.folded.replace(capital, small);
            }
        }
        let holds = |(finder, label): &(Finder, Option<_>)| {
            finder.find(self.folded.as_bytes()).is_some() || label.is_some_and(names_item)
        };
        self.words.iter().enumerate().filter(|(_, word)| holds(word)).map(|(bit, _)| 1 << bit).sum()
    }

    fn retain(&mut self, revision: &PsiRevision, rows: &mut Vec<Row>) {
        let mut shared = FxHashMap::default();
        shared.extend(
            revision
                .hazards
                .iter()
                .map(|one| (one.id, self.bits(one, &[&one.origin, &one.consequences], &[&one.signs]))),
        );
        shared.extend(revision.zones.iter().map(|one| (one.id, self.bits(one, &[&one.description], &[]))));
        for one in revision.measures.iter().filter(|measure| measure.status != MeasureStatus::Suggested) {
            shared.insert(one.id, self.bits(one, &[&one.description], &[std::slice::from_ref(&one.owner)]));
        }
        rows.retain(|row| {
            let ids = row.measures.iter().map(|measure| &measure.id).chain(row.zones()).chain([&row.hazard.id]);
            let mut bits = ids.filter_map(|id| shared.get(id)).fold(0, |all, own| all | own);
            if let Some(one) = row.situation.filter(|_| bits != self.all()) {
                let texts = [&one.task, &one.people, &one.event, &one.harm, &one.residual_risk];
                bits |= self.bits(one, &texts, &[&one.requirements, &one.standards]);
            }
            bits == self.all()
        });
    }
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

/// The worst risk in a zone. A level is `None` while any situation in the zone lacks that rating, since the others
/// would then understate it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ZoneRisk {
    pub initial: Option<RiskLevel>,
    pub residual: Option<RiskLevel>,
}

/// For colouring the model. A zone in which no hazard arises has no entry.
pub fn zone_risks(revision: &PsiRevision) -> BTreeMap<Id, ZoneRisk> {
    let mut placed: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
    revision.placements().for_each(|(hazard, zone)| placed.entry(hazard).or_default().push(zone));
    let mut risks = BTreeMap::new();
    let mut covered = std::collections::BTreeSet::new();
    for row in
        unrated_rows(revision).into_iter().map(|row| row.rated(revision)).filter(|row| row.hazard.dismissed.is_none())
    {
        let own =
            ZoneRisk { initial: row.initial.map(|risk| risk.level()), residual: row.residual.map(|risk| risk.level()) };
        let named = row.situation.map(|situation| situation.zone.as_slice()).filter(|zone| !zone.is_empty());
        for zone in named.or(placed.get(&row.hazard.id).map(Vec::as_slice)).unwrap_or_default() {
            let worst = |a: Option<RiskLevel>, b: Option<RiskLevel>| Some(a?.max(b?));
            let risk = risks.entry(*zone).or_insert(own);
            *risk =
                ZoneRisk { initial: worst(risk.initial, own.initial), residual: worst(risk.residual, own.residual) };
            covered.insert((row.hazard.id, *zone));
        }
    }
    let live = |hazard: Id| revision.hazards.get(hazard).is_some_and(|hazard| hazard.dismissed.is_none());
    for (_, zone) in revision.placements().filter(|pair| !covered.contains(pair) && live(pair.0)) {
        risks.insert(zone, ZoneRisk { initial: None, residual: None });
    }
    risks
}
