//! The fixed vocabularies of the record, with their names in English and German.

/// The first variant is the default.
macro_rules! terms {
    ($($(#[$doc:meta])* $name:ident {
        $first:ident $first_en:literal $first_de:literal $(, $variant:ident $en:literal $de:literal)* $(,)?
    })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum $name {
            #[default]
            $first,
            $($variant),*
        }

        impl $name {
            pub const ALL: &[Self] = &[Self::$first, $(Self::$variant),*];

            pub fn label(self, language: &str) -> &'static str {
                match self {
                    Self::$first => crate::text::english_or_german(language, $first_en, $first_de),
                    $(Self::$variant => crate::text::english_or_german(language, $en, $de)),*
                }
            }
        }
    )*};
}
pub(crate) use terms;

terms! {
    Classification { External "External" "Extern", Internal "Internal" "Intern" }

    Receiver {
        Operator "Operator" "Bedienpersonal",
        Maintenance "Maintenance staff" "Instandhaltungspersonal",
        Installer "Installer" "Montagepersonal",
        Assessor "Assessor" "Prüfstelle",
        Designer "Designer" "Konstruktion",
    }

    /// The life phases of ISO 12100.
    Phase {
        Transport "Transport" "Transport",
        Installation "Installation and commissioning" "Montage und Inbetriebnahme",
        Setting "Setting and changeover" "Einrichten und Umrüsten",
        Operation "Operation" "Betrieb",
        Maintenance "Cleaning and maintenance" "Reinigung und Instandhaltung",
        FaultFinding "Fault-finding" "Fehlersuche",
        Dismantling "Dismantling and disposal" "Demontage und Entsorgung",
    }

    /// The hazard groups of ISO 12100.
    Group {
        Mechanical "Mechanical" "Mechanisch",
        Electrical "Electrical" "Elektrisch",
        Thermal "Thermal" "Thermisch",
        Noise "Noise" "Lärm",
        Vibration "Vibration" "Schwingungen",
        Radiation "Radiation" "Strahlung",
        Substance "Materials and substances" "Materialien und Substanzen",
        Ergonomic "Ergonomic" "Ergonomisch",
        Environment "Environment of use" "Einsatzumgebung",
        Combination "Combination" "Kombination",
    }

    /// Whether a hazard is inherent, or arises from a failure.
    Nature { Deterministic "Inherent" "Inhärent", Stochastic "Caused by a failure" "Durch Ausfall verursacht" }

    /// The three steps of ISO 12100, in their order.
    MeasureKind {
        DesignChange "Design change" "Konstruktive Maßnahme",
        Safeguard "Safeguard" "Technische Schutzmaßnahme",
        UserInformation "User information" "Benutzerinformation",
    }

    DesignPrinciple {
        Exclusion "Exclusion" "Ausschluss",
        Preventive "Preventive design" "Vorbeugende Konstruktion",
        FailSafe "Fail-safe design" "Ausfallsichere Konstruktion",
    }

    /// A suggested measure counts for nothing until the engineer takes it up.
    MeasureStatus {
        Planned "Planned" "Geplant",
        Suggested "Suggested" "Vorgeschlagen",
        Implemented "Implemented" "Umgesetzt",
        Verified "Verified" "Verifiziert",
    }

    RequestStatus {
        Raised "Raised" "Gestellt",
        Accepted "Accepted" "Angenommen",
        Rejected "Rejected" "Abgelehnt",
        CarriedOut "Carried out" "Umgesetzt",
        Verified "Verified" "Verifiziert",
    }

    /// What the engineer makes of a residual risk.
    Decision {
        Open "Open" "Offen",
        Accepted "Accepted" "Akzeptiert",
        ReduceFurther "Reduce further" "Weiter mindern",
    }

    /// The scale on which the results of all methods are coloured and filtered.
    RiskLevel {
        Negligible "Negligible" "Vernachlässigbar",
        Low "Low" "Gering",
        Medium "Medium" "Mittel",
        High "High" "Hoch",
        VeryHigh "Very high" "Sehr hoch",
    }

    /// In rising order.
    SignalWord {
        Notice "NOTICE" "HINWEIS",
        Caution "CAUTION" "VORSICHT",
        Warning "WARNING" "WARNUNG",
        Danger "DANGER" "GEFAHR",
    }

    State {
        Draft "Draft" "Entwurf",
        InReview "In review" "In Prüfung",
        Released "Released" "Freigegeben",
        Superseded "Superseded" "Abgelöst",
    }

    /// The safety life cycle of a product revision.
    Stage { Analysis "Analysis" "Analyse", Realisation "Realisation" "Realisierung", Operation "Operation" "Betrieb" }

    /// What became of a zone's geometry in a new shape.
    Verdict {
        Unsure "Unsure" "Unsicher",
        Same "Same" "Unverändert",
        Changed "Changed" "Geändert",
        Gone "Gone" "Entfallen",
    }

    ZoneChoice { Accept "Accepted" "Übernommen", Repick "Picked again" "Neu gewählt", Retire "Retired" "Stillgelegt" }

    /// Low risk is where harm is both slight and unlikely.
    ReachRisk { High "High" "Hoch", Low "Low" "Gering" }

    People { Adults "14 years and over" "Ab 14 Jahren", Children "3 years and over" "Ab 3 Jahren" }

    OpeningShape { Slot "Slot" "Schlitz", Square "Square" "Quadrat", Round "Round" "Kreis" }

    /// The parts of the body that ISO 13854 gives a gap for.
    BodyPart {
        Body "Body" "Körper",
        Head "Head" "Kopf",
        Leg "Leg" "Bein",
        Foot "Foot" "Fuß",
        Toes "Toes" "Zehen",
        Arm "Arm" "Arm",
        Hand "Hand, wrist, fist" "Hand, Handgelenk, Faust",
        Finger "Finger" "Finger",
    }

    CurtainEdition { Of2024 "ISO 13855:2024" "ISO 13855:2024", Of2010 "ISO 13855:2010" "ISO 13855:2010" }

    /// A pass says that the distances of the tables are kept, not that the machine is safe.
    GuardVerdict { Undecided "Undecided" "Unentschieden", Pass "Pass" "Eingehalten", Fail "Fail" "Nicht eingehalten" }

    /// How a zone is reached.
    WayRule {
        Unguarded "Unguarded" "Ungeschützt",
        Upwards "Reaching upwards" "Hinaufreichen",
        Over "Reaching over" "Hinüberreichen",
        Through "Reaching through" "Hindurchreichen",
        Around "Reaching around" "Herumreichen",
        Under "Reaching under" "Unterreichen",
        Crushing "Crushing gap" "Quetschstelle",
        Approach "Approach" "Annäherung",
    }

    /// What an entry of the audit trail records.
    Action {
        Added "Added" "Hinzugefügt",
        Changed "Changed" "Geändert",
        Removed "Removed" "Entfernt",
        Submitted "Sent for review" "Zur Prüfung gegeben",
        Withdrawn "Taken back from review" "Aus der Prüfung zurückgeholt",
        Released "Released" "Freigegeben",
        Started "Started" "Begonnen",
    }
}
