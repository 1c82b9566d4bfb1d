//! The FMECA, the field record and the retrofit list, as lines of text and as JSON.

use anyhow::{Result, bail};
use hazmark_record::{AnyItem, Id, Kind, Project, PsiRevision, Retrofit, match_key};
use serde_json::{Value, json};

/// Finds a hazard or measure by its label, id or name, in the newest revision that has it.
fn named(project: &Project, kind: Kind, word: &str) -> Result<Id> {
    let (key, noun) = (match_key(word), kind.label("en").to_lowercase());
    for revision in project.revisions().rev() {
        let heads = || revision.items_of(kind).map(AnyItem::head);
        if let Some(head) = heads().find(|head| head.id == Id::named(word) || match_key(&head.label()) == key) {
            return Ok(head.id);
        }
        let namesakes: Vec<_> =
            heads().filter(|head| head.name.wordings().any(|name| match_key(name) == key)).collect();
        match namesakes[..] {
            [] => {}
            [only] => return Ok(only.id),
            [first, second, ..] => {
                bail!("{} and {} are both called \"{word}\"; give the label", first.label(), second.label())
            }
        }
    }
    bail!("there is no {noun} \"{word}\"; `hazmark show` lists the labels")
}

/// The built units that have a hazard without a measure.
pub struct RetrofitList<'a> {
    hazard: &'a dyn AnyItem,
    measure: &'a dyn AnyItem,
    units: Vec<Retrofit<'a>>,
    /// Something that the user should know about the question.
    pub warning: Option<String>,
}

impl<'a> RetrofitList<'a> {
    pub fn new(project: &'a Project, hazard: &str, measure: &str) -> Result<Self> {
        let ids = [named(project, Kind::Hazard, hazard)?, named(project, Kind::Measure, measure)?];
        let [Some(hazard), Some(measure)] = ids.map(|id| project.item(id)) else { bail!("there is no such item") };
        let acts = project.revisions().any(|revision| revision.measures_of(ids[0]).any(|one| one.id == ids[1]));
        let warning = if project.field().units.is_empty() {
            Some("the project has no built units".into())
        } else {
            (!acts).then(|| format!("{} is not a measure of {}", measure.head().label(), hazard.head().label()))
        };
        Ok(Self { hazard, measure, units: project.retrofit(ids[0], ids[1]), warning })
    }

    pub fn lines(&self, language: &str) -> Vec<String> {
        let width = self.units.iter().map(|row| row.unit.serial.chars().count()).max().unwrap_or(0);
        let line = |row: &Retrofit| {
            let (serial, revision) = (&row.unit.serial, row.built_to.map_or("?", |revision| &revision.label));
            let planned = row.planned.map(|activity| format!("  [{}]", activity.label())).unwrap_or_default();
            format!("{serial:width$}  {revision}  {}{planned}  {}", row.lack.label(language), row.unit.site)
                .trim_end()
                .into()
        };
        let [hazard, measure] = [self.hazard, self.measure].map(|item| item.head().title(language));
        let total = format!("Units with {hazard} and without {measure}: {}", self.units.len());
        self.units.iter().map(line).chain([total]).collect()
    }

    pub fn json(&self) -> Value {
        let unit = |row: &Retrofit| {
            json!({
                "id": row.unit.id,
                "serial": row.unit.serial,
                "site": row.unit.site,
                "revision": row.built_to.map(|revision| &revision.label),
                "reason": row.lack,
                "planned": row.planned.map(|activity| activity.label()),
            })
        };
        let units: Vec<_> = self.units.iter().map(unit).collect();
        json!({"hazard": self.hazard.head().label(), "measure": self.measure.head().label(), "units": units})
    }
}

/// For `hazmark show`: the failure modes, and with the newest revision the units and their timelines.
pub(crate) fn lines(project: &Project, revision: &PsiRevision, language: &str) -> Vec<String> {
    let mut lines = Vec::new();
    lines.extend((!revision.failure_modes.is_empty()).then(String::new));
    for mode in revision.failure_modes.iter() {
        let hazards =
            mode.hazards().into_iter().filter_map(|id| Some(format!("-> {}", revision.hazards.get(id)?.label())));
        let facts = [
            Some(mode.element.show(language).to_owned()).filter(|element| !element.is_empty()),
            mode.severity.map(|class| class.label(language).into()),
            mode.likelihood_level().map(|level| level.label(language).into()),
            mode.criticality_number().map(|number| format!("Cm {number:.2e}")),
            mode.scores.priority().map(|priority| format!("RPN {priority}")),
        ];
        let facts: Vec<_> = facts.into_iter().flatten().chain(hazards).collect();
        lines.push(format!("{}  {}", mode.head().title(language), facts.join(", ")).trim_end().into());
    }
    let field = project.field();
    if revision.number != project.current().number || field.is_empty() {
        return lines;
    }
    lines.push(String::new());
    let entry = |item: &dyn AnyItem| {
        let id = item.head().id;
        let event = field.events.get(id).map(|one| (one.at.map(|at| at.to_string()), one.status.label(language)));
        let activity = field.activities.get(id);
        let activity =
            activity.map(|one| (one.done_on.or(one.due).map(|day| day.to_string()), one.status.label(language)));
        let (when, status) = event.or(activity).unwrap_or_default();
        format!("{} ({status}) {}", item.head().title(language), when.unwrap_or_default()).trim_end().to_owned()
    };
    for unit in field.units.iter() {
        let built_to = unit.built_to.and_then(|id| project.product_revision(id)).map_or("?", |one| &one.label);
        let state = unit.health().map(|health| format!(": {}", health.label(language))).unwrap_or_default();
        lines.push(format!("{}, revision {built_to}{state}", unit.head().title(language)));
        lines.extend(field.timeline(unit.id).into_iter().map(|(_, item)| format!("  {}", entry(item))));
    }
    lines.extend(field.events.iter().filter(|event| event.unit.is_none()).map(|event| entry(event)));
    lines.extend(
        field.conditions.iter().map(|one| format!("{}: {}", one.head().title(language), one.test.describe(language))),
    );
    lines
}
