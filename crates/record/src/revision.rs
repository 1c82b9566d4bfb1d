//! A PSI revision: everything that is known about the safety of one product revision.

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
            /// Cloning one is cheap.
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

impl PsiRevision {
    pub fn table<T: Stored>(&self) -> &Table<T> {
        T::table(self)
    }

    pub fn views_in_order(&self) -> Vec<&View> {
        let mut views: Vec<_> = self.views.iter().collect();
        views.sort_by_key(|view| view.order);
        views
    }

    /// The `order` that puts a new view last.
    pub fn next_view_order(&self) -> u32 {
        self.views.iter().map(|view| view.order.saturating_add(1)).max().unwrap_or_default()
    }

    pub fn situations_of(&self, hazard: Id) -> impl Iterator<Item = &Situation> {
        self.situations.iter().filter(move |situation| situation.hazard == hazard)
    }

    /// The measures that act in any situation of the hazard, suggested ones included.
    pub fn measures_of(&self, hazard: Id) -> impl Iterator<Item = &Measure> {
        let of_hazard = move |id: &Id| self.situations.get(*id).is_some_and(|situation| situation.hazard == hazard);
        self.measures
            .iter()
            .filter(move |measure| measure.hazards.contains(&hazard) || measure.situations.iter().any(of_hazard))
    }

    /// The measures that act in the situation, suggested ones included.
    pub fn measures_in(&self, situation: &Situation) -> impl Iterator<Item = &Measure> {
        let (id, hazard) = (situation.id, situation.hazard);
        self.measures
            .iter()
            .filter(move |measure| measure.hazards.contains(&hazard) || measure.situations.contains(&id))
    }

    /// Each hazard with each of its zones: its own, and those of its situations and callouts. Pairs may repeat.
    pub fn placements(&self) -> impl Iterator<Item = (Id, Id)> {
        let own = self.hazards.iter().flat_map(|hazard| hazard.zones.iter().map(|zone| (hazard.id, *zone)));
        let rated = self.situations.iter().filter_map(|situation| Some((situation.hazard, situation.zone?)));
        let called = self.callouts.iter().flat_map(|callout| callout.zones.iter().map(|zone| (callout.hazard, *zone)));
        own.chain(rated).chain(called)
    }

    pub fn zones_of(&self, hazard: Id) -> Vec<&Zone> {
        let ids: Vec<_> = self.placements().filter(|pair| pair.0 == hazard).map(|pair| pair.1).collect();
        self.zones.iter().filter(|zone| ids.contains(&zone.id)).collect()
    }

    pub fn hazards_in(&self, zone: Id) -> Vec<&Hazard> {
        let ids: Vec<_> = self.placements().filter(|pair| pair.1 == zone).map(|pair| pair.0).collect();
        self.hazards.iter().filter(|hazard| ids.contains(&hazard.id)).collect()
    }

    /// The items other than zones whose geometry a new shape touched, each with the reasons.
    pub fn rechecks(&self) -> impl Iterator<Item = (&dyn AnyItem, &[Text])> {
        let measures = self.measures.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let stickers = self.stickers.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let callouts = self.callouts.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let checks = self.guard_checks.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        let platforms = self.platforms.iter().map(|one| (one as &dyn AnyItem, one.recheck.as_slice()));
        measures
            .chain(stickers)
            .chain(callouts)
            .chain(checks)
            .chain(platforms)
            .filter(|(_, reasons)| !reasons.is_empty())
    }

    /// All that a new shape touched and that nobody has decided on: the zones, and then the [`Self::rechecks`].
    pub fn open_decisions(&self) -> impl Iterator<Item = Head<'_>> {
        let zones = self.zones.iter().filter(|zone| zone.awaits_decision()).map(AnyItem::head);
        zones.chain(self.rechecks().map(|(item, _)| item.head()))
    }

    /// The edit that accepts one of [`Self::rechecks`] as it now is.
    pub fn accept_recheck(&self, id: Id) -> Option<Edit> {
        let mut item = self.item(id)?.to_item();
        match &mut item {
            Item::Measure(measure) => measure.recheck.clear(),
            Item::Sticker(sticker) => sticker.recheck.clear(),
            Item::Callout(callout) => callout.recheck.clear(),
            Item::GuardCheck(check) => check.recheck.clear(),
            Item::Platform(platform) => platform.recheck.clear(),
            _ => return None,
        }
        Some(Edit::Put(item))
    }

    /// Each reviewer's last word on the assessment as it now stands.
    pub fn current_approvals(&self) -> Vec<&Approval> {
        let current = self.approvals.iter().filter(|approval| approval.edition == self.edition);
        let by_author: BTreeMap<_, _> =
            current.map(|approval| (approval.provided.as_ref().map(|stamp| &stamp.by), approval)).collect();
        by_author.into_values().collect()
    }

    /// Every sign code that an item names.
    pub fn signs_in_use(&self) -> BTreeSet<&str> {
        let lists = self.callouts.iter().map(|callout| &callout.signs);
        let lists = lists.chain(self.warnings.iter().map(|warning| &warning.signs));
        let lists = lists.chain(self.measures.iter().map(|measure| &measure.signs));
        let lists = lists.chain(self.hazards.iter().map(|hazard| &hazard.signs));
        lists.flatten().chain(self.stickers.iter().map(|sticker| &sticker.sign)).map(String::as_str).collect()
    }

    /// Artwork and documents; the shape belongs to the product revision.
    pub(crate) fn files(&self) -> impl Iterator<Item = &FileId> {
        let documents = self.documents.iter().flat_map(|document| &document.revisions);
        self.artwork.values().chain(documents.map(|revision| &revision.file))
    }
}
