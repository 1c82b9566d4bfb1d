//! The merge of serde forms. Lists of things with an `id` merge by id, and a thing merges by field.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{AnyItem, Field, Id, PsiRevision, Subject, Text, field_wording, is_language_code};
use serde_json::{Map, Value};

use super::{Question, Session, Side};

/// Fields that only make sense together, by the list that their item is in.
const COUPLED: [(&str, &[&str]); 2] =
    [("measures", &["safeguard", "safeguard_revision"]), ("change_requests", &["status", "steps", "carried_out_in"])];

/// A list of things that each have an id of their own.
pub(crate) fn is_collection(value: &Value) -> bool {
    let mut ids = BTreeSet::new();
    value.as_array().is_some_and(|list| list.iter().all(|one| one["id"].as_str().is_some_and(|id| ids.insert(id))))
}

/// Within an item, only a text's languages and a map by id stand alone. Half of one rating and half of another would be
/// a rating that nobody made, and the same goes for a camera or an extent.
fn has_independent_keys(fields: &Map<String, Value>) -> bool {
    let is_stamp = fields.contains_key("by") && fields.contains_key("at");
    let is_text = !is_stamp && fields.iter().all(|(key, value)| is_language_code(key) && value.is_string());
    is_text || fields.keys().all(|key| uuid::Uuid::try_parse(key).is_ok())
}

#[derive(Clone, Default)]
struct Place {
    about: Question,
    /// The key of the list that the item is in. None outside any item.
    list: Option<String>,
}

impl Place {
    fn field(&self, key: &str) -> Self {
        let mut inner = self.clone();
        inner.about.field = format!("{}.{key}", self.about.field).trim_start_matches('.').to_owned();
        inner
    }
}

/// A `base` of None is unknown, while null is a field at its default.
pub(super) struct Fields<'a, 's> {
    pub session: &'a mut Session<'s>,
    /// These give ids their labels.
    pub mine: &'a PsiRevision,
    pub theirs: &'a PsiRevision,
    pub beside: &'a [Field],
}

impl Fields<'_, '_> {
    pub fn record(&mut self, base: Option<&Value>, mine: &Value, theirs: &Value) -> Value {
        let about =
            Question { subject: Subject::Product, name: Text::both("Product", "Produkt"), ..Question::default() };
        self.value(&Place { about, list: None }, base, mine, theirs)
    }

    fn value(&mut self, place: &Place, base: Option<&Value>, mine: &Value, theirs: &Value) -> Value {
        if let Some(plain) = one_sided(base, mine, theirs) {
            return plain.clone();
        }
        let given = || [base.unwrap_or(&Value::Null), mine, theirs].into_iter().filter(|value| !value.is_null());
        let divisible = |fields| place.list.is_none() || has_independent_keys(fields);
        if given().all(is_collection) {
            self.list(place, base, mine, theirs)
        } else if given().all(|value| value.as_object().is_some_and(divisible)) {
            Value::Object(self.fields(place, base, mine, theirs, &[]))
        } else {
            self.whole(place, base, mine, theirs)
        }
    }

    fn whole(&mut self, place: &Place, base: Option<&Value>, mine: &Value, theirs: &Value) -> Value {
        let shown = |wording: String| {
            if wording.is_empty() { Text::both("(not set)", "(nicht gesetzt)") } else { wording.into() }
        };
        let all: Vec<_> = base.into_iter().chain([mine, theirs]).collect();
        let worded = |value: &Value| {
            let label = |id| self.item_with(id).map(|item| item.head().label());
            differences(value, &all, "", &label).join(", ")
        };
        let question = Question {
            before: base.map(&worded),
            mine: Some(shown(worded(mine))),
            theirs: shown(worded(theirs)),
            detail: format!("{mine}{theirs}"),
            ..place.about.clone()
        };
        if self.session.ask(question) == Side::Mine { mine } else { theirs }.clone()
    }

    fn fields(
        &mut self,
        place: &Place,
        base: Option<&Value>,
        mine: &Value,
        theirs: &Value,
        skip: &[&str],
    ) -> Map<String, Value> {
        let keys: BTreeSet<_> = [mine, theirs].into_iter().filter_map(Value::as_object).flat_map(Map::keys).collect();
        let mut merged = Map::new();
        for key in keys.into_iter().filter(|key| !skip.contains(&key.as_str())) {
            merged.insert(
                key.clone(),
                self.value(&place.field(key), base.map(|base| &base[key]), &mine[key], &theirs[key]),
            );
        }
        merged.retain(|_, value| !value.is_null());
        merged
    }

    fn list(&mut self, place: &Place, base: Option<&Value>, mine: &Value, theirs: &Value) -> Value {
        fn things(list: &Value) -> impl Iterator<Item = (&str, &Value)> {
            list.as_array().into_iter().flatten().filter_map(|one| Some((one["id"].as_str()?, one)))
        }
        let [old, own, other] =
            [base.unwrap_or(&Value::Null), mine, theirs].map(|list| BTreeMap::from_iter(things(list)));
        let mut merged = Vec::new();
        for (id, either) in things(theirs).chain(things(mine).filter(|(id, _)| !other.contains_key(id))) {
            merged.extend(match (old.get(id).copied(), own.get(id), other.get(id)) {
                (old, Some(own), Some(other)) => Some(self.item(place, old, own, other)),
                (None, ..) => Some(either.clone()),
                (Some(old), ..) if old == either => None,
                (_, own, _) => self.survives(place, either, own.is_some()).then(|| either.clone()),
            });
        }
        Value::Array(merged)
    }

    fn item_with(&self, id: Id) -> Option<&dyn AnyItem> {
        self.theirs
            .item(id)
            .or_else(|| self.mine.item(id))
            .or_else(|| self.beside.iter().find_map(|field| field.item(id)))
    }

    fn place_of(&self, list: &Place, thing: &Value) -> Place {
        let id = Id::named(thing["id"].as_str().unwrap_or_default());
        let known = self.item_with(id);
        let key = list.about.field.clone();
        let about = known.map_or_else(
            || {
                let named = ["name", "label", "id"]
                    .into_iter()
                    .filter_map(|key| serde_json::from_value(thing[key].clone()).ok());
                let name: Text = named.into_iter().find(|name: &Text| !name.is_empty()).unwrap_or_default();
                Question { name, field: key.clone(), ..list.about.clone() }
            },
            |item| Question::about_item(item.head()),
        );
        Place { about, list: Some(key) }
    }

    fn item(&mut self, list: &Place, base: Option<&Value>, mine: &Value, theirs: &Value) -> Value {
        if let Some(plain) = one_sided(base, mine, theirs) {
            return plain.clone();
        }
        let place = self.place_of(list, theirs);
        let coupled = COUPLED.iter().find(|(key, _)| *key == list.about.field).map_or(&[][..], |(_, fields)| fields);
        let only = |item: &Value, keys: &[&str]| -> Value {
            keys.iter().filter_map(|key| Some((*key, item.get(key)?.clone()))).collect()
        };
        // Two people who each take a hazard from the library have both provided it.
        let mut merged = self.fields(&place, base, mine, theirs, &[coupled, &["provided"]].concat());
        let (old, own, other) = (base.map(|base| only(base, coupled)), only(mine, coupled), only(theirs, coupled));
        let together = one_sided(old.as_ref(), &own, &other)
            .cloned()
            .unwrap_or_else(|| self.whole(&place.field(coupled.first().unwrap_or(&"")), old.as_ref(), &own, &other));
        for part in [together, only(theirs, &["provided"])] {
            merged.extend(part.as_object().cloned().unwrap_or_default());
        }
        Value::Object(merged)
    }

    fn survives(&mut self, list: &Place, changed: &Value, changed_by_me: bool) -> bool {
        let (kept, removed) = (Text::both("Changed", "Geändert"), Text::both("Removed", "Entfernt"));
        let (mine, theirs) = if changed_by_me { (kept, removed) } else { (removed, kept) };
        let about = self.place_of(list, changed).about;
        let side = self.session.ask(Question { mine: Some(mine), theirs, detail: changed.to_string(), ..about });
        (side == Side::Mine) == changed_by_me
    }
}

/// Words those parts of a value in which `all` do not agree, since one factor is hard to spot in a whole rating.
fn differences(value: &Value, all: &[&Value], heading: &str, label: &dyn Fn(Id) -> Option<String>) -> Vec<String> {
    let Some(fields) = value.as_object().filter(|_| all.iter().all(|one| one.is_object())) else {
        return vec![format!("{heading}{}", field_wording(value, label))];
    };
    let within = |(key, part): (&String, &Value)| {
        let others: Vec<_> = all.iter().map(|one| &one[key]).collect();
        let differs = others.iter().any(|other| *other != part);
        if differs { differences(part, &others, &format!("{}: ", key.replace('_', " ")), label) } else { Vec::new() }
    };
    fields.iter().flat_map(within).collect()
}

/// The result, unless the two sides changed it in different ways.
pub(super) fn one_sided<'a, T: PartialEq>(base: Option<&T>, mine: &'a T, theirs: &'a T) -> Option<&'a T> {
    if mine == theirs || base == Some(mine) { Some(theirs) } else { (base == Some(theirs)).then_some(mine) }
}
