//! The one list of the kinds of item, and the types that follow from it.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::item::sparse;
use crate::table::Pair;
use crate::text::english_or_german;
use crate::*;

/// What treats the kinds of a revision and those of the field alike.
macro_rules! any_kind {
    ($($name:ident $prefix:literal $en:literal $de:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Kind {
            $($name),*
        }

        impl Kind {
            /// The kinds that items of this kind can refer to.
            pub(crate) fn linked(self) -> &'static [Self] {
                match self {
                    $(Self::$name => $name::LINKED),*
                }
            }

            /// The H of H-12.
            pub fn prefix(self) -> &'static str {
                match self {
                    $(Self::$name => $prefix),*
                }
            }

            pub fn label(self, language: &str) -> &'static str {
                match self {
                    $(Self::$name => english_or_german(language, $en, $de)),*
                }
            }
        }

        /// An owned item of any kind. It derefs to [`AnyItem`].
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Item {
            $($name(Box<$name>)),*
        }

        impl std::ops::Deref for Item {
            type Target = dyn AnyItem;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Self::$name(item) => &**item),*
                }
            }
        }

        impl std::ops::DerefMut for Item {
            fn deref_mut(&mut self) -> &mut Self::Target {
                match self {
                    $(Self::$name(item) => &mut **item),*
                }
            }
        }

        $(impl From<$name> for Item {
            fn from(item: $name) -> Self {
                Self::$name(Box::new(item))
            }
        })*
    };
}

macro_rules! tables {
    ($owner:ident, $kinds:expr, $($name:ident $table:ident)*) => {
        impl $owner {
            pub fn item(&self, id: Id) -> Option<&dyn AnyItem> {
                $kinds.iter().find_map(|kind| self.item_of(*kind, id))
            }

            pub fn item_of(&self, kind: Kind, id: Id) -> Option<&dyn AnyItem> {
                match kind {
                    $(Kind::$name => self.$table.get(id).map(|item| item as &dyn AnyItem),)*
                    _ => None,
                }
            }

            /// By kind, then by number.
            pub fn items(&self) -> impl Iterator<Item = &dyn AnyItem> {
                $kinds.iter().flat_map(|kind| self.items_of(*kind))
            }

            pub fn items_of(&self, kind: Kind) -> Box<dyn Iterator<Item = &dyn AnyItem> + '_> {
                match kind {
                    $(Kind::$name => Box::new(self.$table.iter().map(|item| item as &dyn AnyItem)),)*
                    _ => Box::new(std::iter::empty()),
                }
            }

            /// Unchecked, for what is being put together outside any project.
            pub fn store(&mut self, item: Item) {
                match item {
                    $(Item::$name(item) => self.$table.put(*item),)*
                    _ => {}
                }
            }

            /// Leaves links to them as they are.
            pub(crate) fn discard(&mut self, ids: &BTreeSet<Id>) {
                $(self.$table.remove(ids);)*
            }

            pub(crate) fn differences<'a>(&'a self, new: &'a Self) -> Vec<Pair<'a>> {
                let mut pairs = Vec::new();
                $(self.$table.differences(&new.$table, &mut |pair| pairs.push(pair));)*
                pairs
            }
        }
    };
}

macro_rules! kinds {
    (
        $($name:ident $table:ident $prefix:literal $en:literal $de:literal,)*
        ; $($field_name:ident $field_table:ident $field_prefix:literal $field_en:literal $field_de:literal,)*
    ) => {
        any_kind!($($name $prefix $en $de,)* $($field_name $field_prefix $field_en $field_de,)*);

        impl Kind {
            /// Those that a PSI revision holds.
            pub const ALL: &[Self] = &[$(Self::$name),*];
            /// Those that the [`Field`] holds.
            pub const FIELD: &[Self] = &[$(Self::$field_name),*];
        }

        $(
            impl Stored for $name {
                fn table(revision: &PsiRevision) -> &Table<Self> {
                    &revision.$table
                }
            }
        )*

        sparse! {
            /// Everything that is known about the safety of one product revision. Cloning one is cheap.
            PsiRevision {
                /// Counted from 1.
                number: u32,
                state: State,
                product_revision: Id,
                /// Rises with each change to the assessment, so that an approval can be tied to what was approved.
                edition: u64,
                released: Option<Stamp>,
                product: std::sync::Arc<Product>,
                /// Sign artwork in use, by code.
                artwork: BTreeMap<String, FileId>,
                $($table: Table<$name>,)*
            }
        }

        sparse! {
            /// The built units and what happens to them. It is always internal, and cloning it is cheap.
            Field {
                $($field_table: Table<$field_name>,)*
            }
        }

        tables!(PsiRevision, Kind::ALL, $($name $table)*);
        tables!(Field, Kind::FIELD, $($field_name $field_table)*);
    };
}

kinds! {
    Hazard hazards "H" "Hazard" "Gefährdung",
    Zone zones "Z" "Zone" "Gefahrenbereich",
    Situation situations "S" "Situation" "Gefährdungssituation",
    Measure measures "M" "Measure" "Schutzmaßnahme",
    Safeguard safeguards "G" "Safeguard" "Schutzeinrichtung",
    Warning warnings "W" "Warning" "Warnhinweis",
    Document documents "D" "Document" "Dokument",
    Analysis analyses "A" "Analysis" "Analyse",
    Matrix matrices "X" "Matrix" "Matrix",
    ChangeRequest change_requests "CR" "Change request" "Änderungsantrag",
    Callout callouts "C" "Callout" "Beschriftung",
    Sticker stickers "L" "Stuck-on sign" "Aufkleber",
    View views "V" "View" "Ansicht",
    Definition definitions "PD" "Product definition" "Produktdefinition",
    Audience audiences "AU" "Audience" "Zielgruppe",
    Comment comments "N" "Comment" "Kommentar",
    Approval approvals "R" "Review" "Prüfung",
    Waiver waivers "WV" "Waiver" "Ausnahme",
    NewPart new_parts "P" "New part" "Neues Teil",
    FailureMode failure_modes "F" "Failure mode" "Ausfallart",
    GuardCheck guard_checks "GC" "Guard check" "Abstandsprüfung",
    Platform platforms "PF" "Platform" "Standfläche",
    ;
    Unit units "U" "Unit" "Maschine",
    Component components "K" "Component" "Komponente",
    Event events "E" "Event" "Ereignis",
    Activity activities "AC" "Activity" "Tätigkeit",
    Condition conditions "CO" "Condition" "Bedingung",
    Batch batches "RD" "Readings" "Messwerte",
}

impl Kind {
    /// The kind and number in a label such as `H-12`, in either letter case.
    pub(crate) fn of_label(label: &str) -> Option<(Self, u32)> {
        let (prefix, number) = label.split_once('-')?;
        let mut kinds = Self::ALL.iter().chain(Self::FIELD);
        Some((*kinds.find(|kind| kind.prefix().eq_ignore_ascii_case(prefix))?, number.parse().ok()?))
    }

    /// Such items are in no PSI revision, and can change whatever state the newest one is in.
    pub fn is_field(self) -> bool {
        Self::FIELD.contains(&self)
    }

    /// Such items are about the assessment and not part of it: they can change while it is in review.
    pub fn is_review(self) -> bool {
        matches!(self, Self::Comment | Self::Approval | Self::Waiver)
    }
}
