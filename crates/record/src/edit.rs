//! The changes that can be made to a project, and the reasons for refusing one.

use serde::{Deserialize, Serialize};

use crate::text::english_or_german;
use crate::{FileId, Id, Item, Product, ProductRevision, Stage, State};

/// Every edit goes to the newest PSI revision, or to the field record.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Edit {
    /// Creates the item, or replaces the one with its id. Its `number` and `provided` are set by the project.
    Put(Item),
    /// Also removes what cannot stand without the item, and all links to it: see `PsiRevision::removal`.
    Remove(Id),
    SetProduct(Box<Product>),
    /// Changes the current product revision, whose id stays. A shape can be attached, but not exchanged.
    SetProductRevision(ProductRevision),
    /// Moves the safety life cycle of the current product revision, even after release.
    SetStage(Stage),
    SetArtwork {
        code: String,
        file: Option<FileId>,
    },
    /// From draft to in review.
    Submit,
    /// From in review back to draft.
    Withdraw,
    /// From in review to released. Every finding must be closed or waived.
    Release,
    /// Starts the next draft as a copy, without the comments, approvals and waivers.
    ///
    /// With a product revision of another shape, everything that pointed at geometry is cleared and each zone that
    /// had an extent awaits a decision. The edits that follow put back what could be carried over.
    StartRevision {
        product_revision: Option<ProductRevision>,
    },
}

impl Edit {
    pub fn put(item: impl Into<Item>) -> Self {
        Self::Put(item.into())
    }

    pub(crate) fn is_lifecycle(&self) -> bool {
        matches!(self, Self::Submit | Self::Withdraw | Self::Release | Self::StartRevision { .. })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Engineer,
    /// May only comment, approve and reject.
    Reviewer,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Author {
    pub name: String,
    pub role: Role,
}

impl Author {
    pub fn engineer(name: impl Into<String>) -> Self {
        Self { name: name.into(), role: Role::Engineer }
    }

    pub fn reviewer(name: impl Into<String>) -> Self {
        Self { name: name.into(), role: Role::Reviewer }
    }
}

/// Why edits were refused. Nothing has changed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}", self.message("en"))]
pub enum Refusal {
    NotPermitted,
    NotYours,
    Frozen {
        revision: u32,
        state: State,
    },
    WrongState {
        needed: State,
        state: State,
    },
    NoSuchItem(Id),
    Dangling {
        item: String,
        kind: crate::Kind,
        target: Id,
    },
    Invalid {
        item: String,
        cause: String,
    },
    /// The findings in the way of a release.
    OpenFindings(usize),
}

impl Refusal {
    pub fn message(&self, language: &str) -> String {
        let say = |english: String, german: String| english_or_german(language, english, german);
        match self {
            Self::NotPermitted => say(
                "A reviewer can comment, approve and reject, but cannot change the assessment".into(),
                "In der Prüfung sind Kommentare, Zustimmung und Ablehnung möglich, aber keine Änderungen".into(),
            ),
            Self::NotYours => say(
                "A recorded review, or the wording of someone else's comment, cannot be changed or removed".into(),
                "Eine erfasste Prüfung oder ein fremder Kommentar lässt sich weder ändern noch entfernen".into(),
            ),
            Self::Frozen { revision, state: State::InReview } => say(
                format!("PSI revision {revision} is in review. Take it back to draft to change it"),
                format!("PSI-Revision {revision} ist in Prüfung. Holen Sie sie zum Ändern in den Entwurf zurück"),
            ),
            Self::Frozen { revision, .. } => say(
                format!("PSI revision {revision} is released and cannot change. Start the next revision"),
                format!("PSI-Revision {revision} ist freigegeben und unveränderlich. Beginnen Sie die nächste"),
            ),
            Self::WrongState { needed, state } => {
                let (needed, state) = (needed.label(language), state.label(language));
                say(
                    format!("This step needs a PSI revision in the state \"{needed}\", not \"{state}\""),
                    format!("Dieser Schritt braucht eine PSI-Revision im Zustand „{needed}“, nicht „{state}“"),
                )
            }
            Self::NoSuchItem(id) => say(format!("There is no item {id}"), format!("Es gibt keinen Eintrag {id}")),
            Self::Dangling { item, kind, target } => {
                let (kind, english_kind) = (kind.label(language), kind.label("en").to_lowercase());
                if target.is_nil() {
                    say(format!("{item} needs its {english_kind}"), format!("{item}: {kind} fehlt"))
                } else {
                    say(
                        format!("{item} refers to the {english_kind} {target}, which does not exist"),
                        format!("{item} verweist auf {kind} {target}, aber diesen Eintrag gibt es nicht"),
                    )
                }
            }
            Self::Invalid { item, cause } => format!("{item}: {cause}"),
            Self::OpenFindings(count) => say(
                format!("Release needs every finding closed or waived. Still open: {count}"),
                format!("Zur Freigabe muss jeder Befund behoben oder begründet ausgenommen sein. Noch offen: {count}"),
            ),
        }
    }
}
