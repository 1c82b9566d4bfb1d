//! What all items have in common, and the macro that declares a kind of item.

use std::collections::BTreeMap;

use crate::{Classification, Id, Item, Kind, Phase, PsiRevision, Receiver, Stamp, Table, Text};

/// The fields that every item has.
#[derive(Debug, Clone, Copy)]
pub struct Head<'a> {
    pub kind: Kind,
    pub id: Id,
    pub number: u32,
    pub name: &'a Text,
    pub provided: Option<&'a Stamp>,
    pub classification: Classification,
    pub receivers: &'a [Receiver],
    pub phases: &'a [Phase],
}

impl Head<'_> {
    /// Such as `H-12`.
    pub fn label(&self) -> String {
        format!("{}-{}", self.kind.prefix(), self.number)
    }

    /// Such as `H-12 Drawing-in`.
    pub fn title(&self, language: &str) -> String {
        format!("{} {}", self.label(), self.name.show(language)).trim_end().to_owned()
    }
}

/// An item of any kind.
pub trait AnyItem {
    fn head(&self) -> Head<'_>;
    fn to_item(&self) -> Item;
    /// The item's fields by name, without those that are at their defaults.
    fn to_json(&self) -> serde_json::Value;
    /// Visits each item that this one refers to, with the kind that it must be.
    fn links(&self, visit: &mut dyn FnMut(Kind, Id));
    /// Replaces or drops links. Returns false if one was dropped that the item cannot do without.
    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool;
    fn set_origin(&mut self, number: u32, provided: Option<Stamp>);
}

/// An item whose kind is known, for `revision.table::<Hazard>()`.
pub trait Stored: AnyItem + Clone + PartialEq + Into<Item> + 'static {
    fn table(revision: &PsiRevision) -> &Table<Self>;
}

/// A field that refers to other items.
pub(crate) trait Links {
    fn each(&self, visit: &mut dyn FnMut(Id));
    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool;
}

impl Links for Id {
    fn each(&self, visit: &mut dyn FnMut(Id)) {
        visit(*self);
    }

    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool {
        map(*self).map(|id| *self = id).is_some()
    }
}

impl<T: Links> Links for Option<T> {
    fn each(&self, visit: &mut dyn FnMut(Id)) {
        self.iter().for_each(|inner| inner.each(visit));
    }

    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool {
        self.take_if(|inner| !inner.relink(map));
        true
    }
}

impl Links for Vec<Id> {
    fn each(&self, visit: &mut dyn FnMut(Id)) {
        self.iter().copied().for_each(visit);
    }

    /// Also drops repeats.
    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool {
        let mut seen = std::collections::BTreeSet::new();
        self.retain_mut(|id| id.relink(map) && seen.insert(*id));
        true
    }
}

impl<V> Links for BTreeMap<Id, V> {
    fn each(&self, visit: &mut dyn FnMut(Id)) {
        self.keys().copied().for_each(visit);
    }

    fn relink(&mut self, map: &dyn Fn(Id) -> Option<Id>) -> bool {
        *self = std::mem::take(self).into_iter().filter_map(|(id, value)| Some((map(id)?, value))).collect();
        true
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Declares a struct whose fields may all be left out of a file, and are left out while at their defaults.
macro_rules! sparse {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$field_doc])* #[serde(skip_serializing_if = "crate::item::is_default")] pub $field: $type,)*
        }
    };
}
pub(crate) use sparse;

/// Declares a kind of item. `field: Type => Kind` marks a link; an item goes when the target of a bare `Id` goes.
macro_rules! item {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty $(=> $target:ident)?,)* }) => {
        crate::item::sparse! {
            $(#[$doc])*
            $name {
                id: crate::Id,
                /// The 12 of H-12. It is given when the item is first put, and never used again.
                number: u32,
                name: crate::Text,
                /// Set when the item is first put.
                provided: Option<crate::Stamp>,
                classification: crate::Classification,
                /// None means all.
                receivers: Vec<crate::Receiver>,
                /// None means all.
                phases: Vec<crate::Phase>,
                $($(#[$field_doc])* $field: $type,)*
            }
        }

        impl $name {
            pub(crate) const LINKED: &[crate::Kind] = &[$($(crate::Kind::$target,)?)*];

            /// With a fresh id.
            pub fn new(name: impl Into<crate::Text>) -> Self {
                Self { id: crate::Id::fresh(), name: name.into(), ..Self::default() }
            }

            /// Such as `H-12`.
            pub fn label(&self) -> String {
                crate::AnyItem::head(self).label()
            }
        }

        impl crate::AnyItem for $name {
            fn head(&self) -> crate::Head<'_> {
                crate::Head {
                    kind: crate::Kind::$name,
                    id: self.id,
                    number: self.number,
                    name: &self.name,
                    provided: self.provided.as_ref(),
                    classification: self.classification,
                    receivers: &self.receivers,
                    phases: &self.phases,
                }
            }

            fn to_item(&self) -> crate::Item {
                self.clone().into()
            }

            fn to_json(&self) -> serde_json::Value {
                serde_json::to_value(self).unwrap_or_default()
            }

            fn links(&self, _visit: &mut dyn FnMut(crate::Kind, crate::Id)) {
                $($(crate::item::Links::each(&self.$field, &mut |id| _visit(crate::Kind::$target, id));)?)*
            }

            fn relink(&mut self, _map: &dyn Fn(crate::Id) -> Option<crate::Id>) -> bool {
                let kept: &[(crate::Kind, bool)] =
                    &[$($((crate::Kind::$target, crate::item::Links::relink(&mut self.$field, _map)),)?)*];
                kept.iter().all(|(_, kept)| *kept)
            }

            fn set_origin(&mut self, number: u32, provided: Option<crate::Stamp>) {
                (self.number, self.provided) = (number, provided);
            }
        }
    };
}
pub(crate) use item;
