//! What every format says about a hazard, in the publication's language.

use hazmark_figure::{Publication, say};
use hazmark_record::{
    AnyItem, Classification, Hazard, Head, Id, Measure, MeasureStatus, Phase, Rating, RiskLevel, SignalWord, Situation,
    Text, Warning, Zone,
};
use serde::{Serialize, Serializer};

/// Wording under headings. Programs get it by keys that no language changes.
#[derive(Default)]
pub struct Facts(pub Vec<Fact>);

pub struct Fact {
    key: &'static str,
    pub heading: String,
    pub text: String,
    pub level: Option<RiskLevel>,
}

#[derive(Serialize)]
pub struct Title {
    #[serde(skip)]
    pub id: Id,
    pub label: String,
    pub name: String,
    pub internal: bool,
}

#[derive(Serialize)]
pub struct HazardNote {
    #[serde(flatten)]
    pub title: Title,
    /// Its own, and those of its callouts and warnings.
    pub signs: Vec<String>,
    pub zones: Vec<Title>,
    #[serde(flatten)]
    pub facts: Facts,
    pub warnings: Vec<WarningNote>,
    pub measures: Vec<Note>,
    pub situations: Vec<Note>,
}

#[derive(Serialize)]
pub struct WarningNote {
    #[serde(flatten)]
    pub title: Title,
    pub signal_word: Option<SignalWord>,
    pub consequence: String,
    /// One instruction a line.
    pub avoidance: String,
    pub signs: Vec<String>,
}

#[derive(Serialize)]
pub struct Note {
    #[serde(flatten)]
    pub title: Title,
    pub signs: Vec<String>,
    #[serde(flatten)]
    pub facts: Facts,
}

impl Serialize for Facts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|fact| (fact.key, &fact.text)))
    }
}

impl Facts {
    /// A fact without text is left out.
    fn with(mut self, key: &'static str, heading: String, text: impl Into<String>) -> Self {
        let fact = Fact { key, heading, text: text.into(), level: None };
        self.0.extend((!fact.text.trim().is_empty()).then_some(fact));
        self
    }

    fn with_phases(self, publication: &Publication, phases: &[Phase]) -> Self {
        let names: Vec<_> = phases.iter().map(|phase| phase.label(publication.language())).collect();
        self.with("phases", say!(publication, "Life phases"), names.join(", "))
    }

    fn with_rating(mut self, publication: &Publication, key: &'static str, name: String, of: &Option<Rating>) -> Self {
        if publication.is_internal() {
            let risk = publication.published().revision().risk(of);
            let level = risk.as_ref().map(|risk| risk.level());
            let text = risk.map_or_else(|| say!(publication, "Not rated"), |risk| risk.label(publication.language()));
            self.0.push(Fact { key, heading: name, text, level });
        }
        self
    }
}

impl Title {
    pub fn of(publication: &Publication, head: Head) -> Self {
        let internal = head.classification == Classification::Internal;
        Self { id: head.id, label: head.label(), name: publication.name(head).into(), internal }
    }

    /// Such as `H-12 Drawing-in`.
    pub fn line(&self) -> String {
        if self.name.is_empty() { self.label.clone() } else { format!("{} {}", self.label, self.name) }
    }
}

/// The hazards that apply, by number.
pub fn hazards(publication: &Publication) -> Vec<HazardNote> {
    let hazards = publication.published().revision().hazards.iter();
    hazards.filter(|one| one.dismissed.is_none()).map(|one| hazard(publication, one)).collect()
}

/// Those of `hazards` that arise in a zone.
pub fn arising_in(hazards: &[HazardNote], zone: Id) -> impl Iterator<Item = &HazardNote> {
    hazards.iter().filter(move |hazard| hazard.zones.iter().any(|one| one.id == zone))
}

fn hazard(publication: &Publication, hazard: &Hazard) -> HazardNote {
    let (record, label) = (publication.published().revision(), hazard.label());
    let text = |text| publication.text(text, &label);
    let quantity = hazard.quantity.as_ref().map(|quantity| format!("{} {}", quantity.value, quantity.unit));
    let group = hazard.group.map_or("", |group| group.label(publication.language()));
    let facts = Facts::default()
        .with("group", say!(publication, "Hazard group"), group)
        .with("origin", say!(publication, "Origin"), text(&hazard.origin))
        .with("consequences", say!(publication, "Possible consequences"), text(&hazard.consequences))
        .with("quantity", say!(publication, "Quantity"), quantity.unwrap_or_default())
        .with_phases(publication, &hazard.phases);
    let warnings = record.warnings.iter().filter(|one| one.hazard == hazard.id);
    let callouts = record.callouts.iter().filter(|one| one.hazard == hazard.id);
    let others = callouts.flat_map(|one| &one.signs).chain(warnings.clone().flat_map(|one| &one.signs));
    let mut signs = Vec::new();
    for sign in hazard.signs.iter().chain(others) {
        if !signs.contains(sign) {
            signs.push(sign.clone());
        }
    }
    let zones = record.zones_of(hazard.id).into_iter().filter(|zone| !zone.is_retired());
    let mut measures: Vec<_> =
        record.measures_of(hazard.id).filter(|one| one.status != MeasureStatus::Suggested).collect();
    measures.sort_by_key(|one| one.kind);
    HazardNote {
        title: Title::of(publication, hazard.head()),
        signs,
        zones: zones.map(|zone| Title::of(publication, zone.head())).collect(),
        facts,
        warnings: warnings.map(|one| warning(publication, one)).collect(),
        measures: measures.into_iter().map(|one| measure(publication, one)).collect(),
        situations: record.situations_of(hazard.id).map(|one| situation(publication, one)).collect(),
    }
}

fn warning(publication: &Publication, warning: &Warning) -> WarningNote {
    let text = |text: &Text| publication.text(text, &warning.label()).to_owned();
    WarningNote {
        title: Title::of(publication, warning.head()),
        signal_word: warning.signal_word,
        consequence: text(&warning.consequence),
        avoidance: text(&warning.avoidance),
        signs: warning.signs.clone(),
    }
}

fn measure(publication: &Publication, measure: &Measure) -> Note {
    let language = publication.language();
    // The audience filter resets the status, so an external one would be wrong.
    let status = if publication.is_internal() { measure.status.label(language) } else { "" };
    let facts = Facts::default()
        .with("kind", say!(publication, "Kind"), measure.kind.label(language))
        .with("description", say!(publication, "Description"), publication.text(&measure.description, &measure.label()))
        .with("status", say!(publication, "Status"), status);
    Note { title: Title::of(publication, measure.head()), signs: measure.signs.clone(), facts }
}

fn situation(publication: &Publication, situation: &Situation) -> Note {
    let text = |text| publication.text(text, &situation.label());
    let zone = situation.zone.and_then(|zone| publication.published().revision().zones.get(zone));
    let zone = zone.map(|zone| Title::of(publication, zone.head()).line());
    let decision = if publication.is_internal() { situation.decision.label(publication.language()) } else { "" };
    let facts = Facts::default()
        .with_phases(publication, &situation.phases)
        .with("zone", say!(publication, "Zone"), zone.unwrap_or_default())
        .with("task", say!(publication, "Task"), text(&situation.task))
        .with("people", say!(publication, "People"), text(&situation.people))
        .with("event", say!(publication, "Event"), text(&situation.event))
        .with("harm", say!(publication, "Harm"), text(&situation.harm))
        .with_rating(publication, "initial_rating", say!(publication, "Risk before measures"), &situation.initial)
        .with_rating(publication, "residual_rating", say!(publication, "Risk after measures"), &situation.residual)
        .with("residual_risk", say!(publication, "Residual risk"), text(&situation.residual_risk))
        .with("decision", say!(publication, "Decision"), decision);
    Note { title: Title::of(publication, situation.head()), signs: Vec::new(), facts }
}

pub fn zone(publication: &Publication, zone: &Zone) -> Note {
    let description = publication.text(&zone.description, &zone.label());
    let facts = Facts::default().with("description", say!(publication, "Description"), description);
    Note { title: Title::of(publication, zone.head()), signs: Vec::new(), facts }
}

pub fn product(publication: &Publication) -> Facts {
    let product = &publication.published().revision().product;
    let text = |text| publication.text(text, "the product");
    Facts::default()
        .with("manufacturer", say!(publication, "Manufacturer"), &product.manufacturer)
        .with("number", say!(publication, "Product number"), &product.number)
        .with("intended_use", say!(publication, "Intended use"), text(&product.intended_use))
        .with("foreseeable_misuse", say!(publication, "Foreseeable misuse"), text(&product.foreseeable_misuse))
        .with("use_limits", say!(publication, "Use limits"), text(&product.use_limits))
        .with("space_limits", say!(publication, "Space limits"), text(&product.space_limits))
        .with("time_limits", say!(publication, "Time limits"), text(&product.time_limits))
        .with("other_limits", say!(publication, "Other limits"), text(&product.other_limits))
}

pub fn product_name(publication: &Publication) -> &str {
    publication.text(&publication.published().revision().product.name, "the product")
}
