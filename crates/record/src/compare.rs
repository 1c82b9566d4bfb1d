//! What differs between two PSI revisions, field by field. The audit trail is made of the same differences.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::item::sparse;
use crate::table::Pair;
use crate::text::english_or_german;
use crate::{Action, Id, Kind, Project, PsiRevision, Text};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    #[default]
    PsiRevision,
    Product,
    ProductRevision,
    Artwork,
    Item(Kind, Id),
}

sparse! {
    Difference {
        action: Action,
        subject: Subject,
        /// Such as `H-12`.
        label: String,
        name: Text,
        /// Only for a change.
        fields: Vec<FieldChange>,
    }
}

sparse! {
    /// The values are worded for people, with labels in place of ids. An empty one is the field's default.
    FieldChange {
        /// Such as `residual.factors.S` or `name.de`.
        field: String,
        before: String,
        after: String,
    }
}

impl Difference {
    /// Such as `Changed: H-12 Drawing-in`.
    pub fn describe(&self, language: &str) -> String {
        let subject = match self.subject {
            Subject::PsiRevision => english_or_german(language, "PSI revision", "PSI-Revision"),
            Subject::Product => english_or_german(language, "Product", "Produkt"),
            Subject::ProductRevision => english_or_german(language, "Product revision", "Produktrevision"),
            Subject::Artwork => english_or_german(language, "Sign artwork", "Zeichenvorlagen"),
            Subject::Item(..) => &self.label,
        };
        format!("{}: {subject} {}", self.action.label(language), self.name.show(language)).trim_end().to_owned()
    }
}

/// A revision, with the project that holds its product revision and the field record.
type Side<'a> = (&'a Project, &'a PsiRevision);

fn json(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or_default()
}

fn wording(value: &Value, (project, revision): Side) -> String {
    field_wording(value, &|id| {
        let item = revision.item(id).or_else(|| project.field.item(id)).map(|item| item.head().label());
        item.or_else(|| Some(project.product_revision(id)?.label.clone()))
    })
}

/// A field's serde form as the audit trail words it, with labels in place of the ids that have one.
pub fn field_wording(value: &Value, label: &dyn Fn(Id) -> Option<String>) -> String {
    let list = |parts: Vec<String>| parts.join(", ");
    let labelled = |text: &str| {
        uuid::Uuid::try_parse(text).ok().and_then(|_| label(Id::named(text))).unwrap_or_else(|| text.to_owned())
    };
    match value {
        Value::Null => String::new(),
        Value::String(text) => labelled(text),
        Value::Array(values) if values.is_empty() => "none".into(),
        Value::Array(values) => list(values.iter().map(|value| field_wording(value, label)).collect()),
        Value::Object(fields) => {
            let parts = fields.iter().map(|(key, value)| format!("{}: {}", labelled(key), field_wording(value, label)));
            format!("({})", list(parts.collect()))
        }
        other => other.to_string(),
    }
}

struct Comparison<'a> {
    old: Side<'a>,
    new: Side<'a>,
}

impl Comparison<'_> {
    fn fields(&self, path: &str, before: &Value, after: &Value) -> Vec<FieldChange> {
        // A guard check's drawing would bury its verdict.
        if before == after || path == "result.ways" {
            return Vec::new();
        }
        let keys: BTreeSet<_> =
            [before, after].into_iter().filter_map(Value::as_object).flat_map(|map| map.keys()).collect();
        let whole = matches!(
            path,
            "camera" | "positions" | "mapping.extent" | "extent" | "sticking" | "anchor" | "pins" | "states" | "test"
        );
        if whole || keys.is_empty() || ![before, after].iter().all(|value| value.is_object() || value.is_null()) {
            let (before, after) = (wording(before, self.old), wording(after, self.new));
            return vec![FieldChange { field: path.into(), before, after }];
        }
        let inner = |key: &str| if path.is_empty() { key.to_owned() } else { format!("{path}.{key}") };
        keys.into_iter().flat_map(|key| self.fields(&inner(key), &before[key], &after[key])).collect()
    }

    fn setting<T: Serialize + PartialEq>(&self, subject: Subject, before: &T, after: &T) -> Option<Difference> {
        let fields = || self.fields("", &json(before), &json(after));
        (before != after).then(|| Difference {
            action: Action::Changed,
            subject,
            fields: fields(),
            ..Default::default()
        })
    }

    fn items(&self) -> impl Iterator<Item = Difference> {
        let pairs = [self.old.1.differences(self.new.1), self.old.0.field.differences(&self.new.0.field)];
        pairs.into_iter().flatten().filter_map(|(before, after): Pair| {
            let head = after.or(before)?.head();
            let (action, fields) = match (before, after) {
                (Some(before), Some(after)) => (Action::Changed, self.fields("", &before.to_json(), &after.to_json())),
                (None, _) => (Action::Added, Vec::new()),
                (_, None) => (Action::Removed, Vec::new()),
            };
            let subject = Subject::Item(head.kind, head.id);
            Some(Difference { action, subject, label: head.label(), name: head.name.clone(), fields })
        })
    }
}

pub(crate) fn compare(old: Side, new: Side) -> Vec<Difference> {
    let comparison = Comparison { old, new };
    let [before, after] = [old, new].map(|(project, revision)| {
        let product_revision = project.product_revision(revision.product_revision).cloned().unwrap_or_default();
        crate::ProductRevision { id: Id::default(), ..product_revision }
    });
    let settings = [
        comparison.setting(Subject::Product, &old.1.product, &new.1.product),
        comparison.setting(Subject::ProductRevision, &before, &after),
        comparison.setting(Subject::Artwork, &old.1.artwork, &new.1.artwork),
    ];
    settings.into_iter().flatten().chain(comparison.items()).collect()
}

/// What one PSI revision did to a hazard and to what belongs to it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct HazardHistory {
    pub revision: u32,
    pub product_revision: String,
    pub differences: Vec<Difference>,
}

impl Project {
    pub fn compare(&self, old: &PsiRevision, new: &PsiRevision) -> Vec<Difference> {
        compare((self, old), (self, new))
    }

    /// An entry for each PSI revision that has the hazard or removed it, covering its zones, situations, measures
    /// and warnings too.
    pub fn history(&self, hazard: Id) -> Vec<HazardHistory> {
        let family = |revision: &PsiRevision| {
            let mut ids = BTreeSet::from([hazard]);
            ids.extend(revision.zones_of(hazard).iter().map(|zone| zone.id));
            ids.extend(revision.situations_of(hazard).map(|situation| situation.id));
            ids.extend(revision.measures_of(hazard).map(|measure| measure.id));
            ids.extend(revision.warnings.iter().filter(|warning| warning.hazard == hazard).map(|warning| warning.id));
            ids
        };
        let empty = PsiRevision::default();
        let pairs = [&empty].into_iter().chain(self.revisions()).zip(self.revisions());
        pairs
            .filter(|(old, new)| old.hazards.contains(hazard) || new.hazards.contains(hazard))
            .map(|(old, new)| {
                let ids = &family(old) | &family(new);
                let related = |found: &Difference| matches!(found.subject, Subject::Item(_, id) if ids.contains(&id));
                let product_revision = self.product_revision(new.product_revision);
                HazardHistory {
                    revision: new.number,
                    product_revision: product_revision.map(|revision| revision.label.clone()).unwrap_or_default(),
                    differences: Comparison { old: (self, old), new: (self, new) }.items().filter(related).collect(),
                }
            })
            .collect()
    }
}
