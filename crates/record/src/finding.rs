//! What a completeness rule found.

use serde::Serialize;

use crate::text::english_or_german;
use crate::{Event, Group, Head, Id, Kind, Phase, PsiRevision, Text, Waiver};

macro_rules! rules {
    ($($rule:ident $key:literal $en:literal $de:literal,)*) => {
        /// The most pressing first.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
        pub enum Rule {
            $(#[serde(rename = $key)] $rule),*
        }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$rule => $key),*
                }
            }

            pub fn label(self, language: &str) -> &'static str {
                match self {
                    $(Self::$rule => english_or_german(language, $en, $de)),*
                }
            }
        }
    };
}

rules! {
    ZoneAwaitsReview "zone_awaits_review" "Zone awaits review after a design change" "Bereich ist nach einer Konstruktionsänderung zu prüfen",
    LinkAwaitsReview "link_awaits_review" "Safeguard, sign or leader awaits review after a design change" "Schutzeinrichtung, Schild oder Hinweislinie ist nach einer Konstruktionsänderung zu prüfen",
    HazardReopened "hazard_reopened" "Hazard reopened by an event in the field" "Gefährdung durch ein Ereignis im Feld wieder geöffnet",
    HazardProposed "hazard_proposed" "Event in the field points to a hazard that is not assessed" "Ereignis im Feld weist auf eine nicht beurteilte Gefährdung hin",
    GuardCheckFails "guard_check_fails" "Safety distance not kept" "Sicherheitsabstand nicht eingehalten",
    GuardCheckStale "guard_check_stale" "Guard check not run since the last change" "Abstandsprüfung seit der letzten Änderung nicht ausgeführt",
    GuardCheckUndecided "guard_check_undecided" "Guard check could not decide" "Abstandsprüfung ohne Entscheidung",
    NewPartNotAssessed "new_part_not_assessed" "New part not yet assessed" "Neues Teil noch nicht beurteilt",
    FailureModeAwaitsReview "failure_mode_awaits_review" "Failure mode awaits review after a design change" "Ausfallart ist nach einer Konstruktionsänderung zu prüfen",
    Rejected "rejected" "Rejected in review" "In der Prüfung abgelehnt",
    CategoryHazardOpen "category_hazard_open" "Hazard of the product category neither placed nor dismissed" "Gefährdung der Produktkategorie weder zugeordnet noch verworfen",
    DismissedWithoutReason "dismissed_without_reason" "Dismissed without a reason" "Ohne Begründung verworfen",
    NoZone "no_zone" "No zone" "Kein Gefahrenbereich",
    NoRating "no_rating" "Risk not rated" "Risiko nicht eingeschätzt",
    NoMeasure "no_measure" "No protective measure" "Keine Schutzmaßnahme",
    SignAlone "sign_alone" "Serious risk met by user information alone" "Ernstes Risiko nur durch Benutzerinformation gemindert",
    SevereEffectWithoutHazard "severe_effect_without_hazard" "Severe end effect with no hazard" "Schwere Endauswirkung ohne Gefährdung",
    HiddenFailureUndetected "hidden_failure_undetected" "Hidden failure with no way to detect it" "Verdeckter Ausfall ohne Erkennungsmöglichkeit",
    UnexplainedFall "unexplained_fall" "Rating fell with no measure to explain it" "Risiko ohne erklärende Maßnahme gesunken",
    MixedMethods "mixed_methods" "Rated before and after by different methods" "Vorher und nachher mit verschiedenen Verfahren eingeschätzt",
    NoResidualRating "no_residual_rating" "Residual risk not rated" "Restrisiko nicht eingeschätzt",
    NotAccepted "not_accepted" "Residual risk not accepted" "Restrisiko nicht akzeptiert",
    NoWarning "no_warning" "Residual risk with no warning that reaches users" "Restrisiko ohne Warnhinweis, der die Benutzer erreicht",
    WarningIncomplete "warning_incomplete" "Warning lacks its signal word, hazard, consequence or remedy" "Warnhinweis ohne Signalwort, Gefahr, Folge oder Abhilfe",
    Overdue "overdue" "Measure overdue" "Maßnahme überfällig",
    NotVerified "not_verified" "Measure not verified" "Maßnahme nicht verifiziert",
    NoPerformanceLevel "no_performance_level" "Safety function without a required performance level" "Sicherheitsfunktion ohne erforderlichen Performance Level",
    SignNotPlaced "sign_not_placed" "Sign not placed on the model" "Schild nicht am Modell angebracht",
    NoGroup "no_group" "No hazard group" "Keine Gefährdungsgruppe",
    NoPhase "no_phase" "No life phase" "Keine Lebensphase",
    PhaseNotConsidered "phase_not_considered" "Life phase never considered" "Lebensphase nicht betrachtet",
    GroupNotConsidered "group_not_considered" "Hazard group never considered" "Gefährdungsgruppe nicht betrachtet",
    MissingTranslation "missing_translation" "Translation missing" "Übersetzung fehlt",
    AnalysisExpired "analysis_expired" "Analysis past its validity" "Gültigkeit der Analyse abgelaufen",
}

impl Rule {
    pub fn can_be_waived(self) -> bool {
        !matches!(self, Self::ZoneAwaitsReview | Self::LinkAwaitsReview | Self::HazardReopened | Self::HazardProposed)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Detail {
    Phase(Phase),
    Group(Group),
    Language(String),
    /// Its label.
    Event(String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Finding {
    pub rule: Rule,
    /// The item to jump to. None means the product.
    pub item: Option<Id>,
    pub detail: Option<Detail>,
    pub waiver: Option<Id>,
    /// The event in the field that raised it, and its name. Reviewing the event closes the finding.
    pub event: Option<(Id, Text)>,
    label: Option<(Kind, u32)>,
}

impl Finding {
    pub(crate) fn new(rule: Rule, item: Option<Head>) -> Self {
        let label = item.map(|head| (head.kind, head.number));
        Self { rule, item: item.map(|head| head.id), detail: None, waiver: None, event: None, label }
    }

    pub(crate) fn about(self, detail: Detail) -> Self {
        Self { detail: Some(detail), ..self }
    }

    pub(crate) fn raised_by(self, event: &Event) -> Self {
        Self { event: Some((event.id, event.name.clone())), ..self.about(Detail::Event(event.label())) }
    }

    pub fn is_open(&self) -> bool {
        self.waiver.is_none()
    }

    /// Such as `missing_translation/H-3/de`. It stays the same while the finding lasts.
    pub fn key(&self) -> String {
        let label = self.label.map(|(kind, number)| format!("{}-{number}", kind.prefix()));
        let detail = serde_json::to_value(&self.detail).unwrap_or_default();
        [Some(self.rule.key()), label.as_deref(), detail.as_str()].into_iter().flatten().collect::<Vec<_>>().join("/")
    }

    /// The waiver to put for this finding.
    pub fn waive(&self, reason: impl Into<String>) -> Waiver {
        Waiver { finding: self.key(), reason: reason.into(), ..Waiver::new(self.rule.label("en")) }
    }

    /// What the finding is about, such as `S-4 Drawing-in`, or `Noise` for a hazard group.
    pub fn subject(&self, revision: &PsiRevision, language: &str) -> String {
        let title = match self.item.and_then(|id| revision.item(id)).map(|item| item.head()) {
            Some(head) => {
                let owner =
                    revision.situations.get(head.id).and_then(|situation| revision.hazards.get(situation.hazard));
                let name = owner.filter(|_| head.name.is_empty()).map_or(head.name, |hazard| &hazard.name);
                Head { name, ..head }.title(language)
            }
            None => revision.product.name.show(language).to_owned(),
        };
        match &self.detail {
            Some(Detail::Phase(phase)) => phase.label(language).into(),
            Some(Detail::Group(group)) => group.label(language).into(),
            Some(Detail::Language(missing)) => format!("{title} ({missing})"),
            Some(Detail::Event(label)) => {
                let event = format!("{label} {}", self.event.as_ref().map_or("", |event| event.1.show(language)));
                let event = event.trim_end();
                if self.item.is_some() { format!("{title} ({event})") } else { event.into() }
            }
            None => title,
        }
    }

    /// In English or German.
    pub fn message(&self, revision: &PsiRevision, language: &str) -> String {
        format!("{}: {}", self.rule.label(language), self.subject(revision, language))
    }
}
