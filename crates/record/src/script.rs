//! An edits file: JSON for [`Edit`]s, with words or labels for ids, and with shorthands that depend on the project.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

use crate::apply::Transaction;
use crate::*;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}{cause}", .edit.map(|number| format!("edit {number}: ")).unwrap_or_default())]
pub struct ScriptError {
    /// Counted from 1.
    pub edit: Option<usize>,
    pub cause: String,
}

/// The members of [`Edit`] and the shorthands, before ids are resolved.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Line {
    Put(Map<String, Value>),
    Set(Map<String, Value>),
    Remove(String),
    FromCatalogue { key: String, id: Option<String>, zone: Option<String> },
    Attach { file: String, to: Option<String>, id: Option<String> },
    SetProduct(Map<String, Value>),
    SetProductRevision(Map<String, Value>),
    SetStage(Stage),
    SetArtwork { code: String, file: Option<String> },
    ReplaceComponent { unit: String, component: String, at: When, serial: Option<String> },
    AdoptProposal(String),
    Evaluate,
    Submit,
    Withdraw,
    Release,
    StartRevision { product_revision: Option<Map<String, Value>> },
}

/// Reads a file that the edits name.
pub type ReadFile<'a> = &'a dyn Fn(&str) -> Result<Vec<u8>, String>;

struct Reader<'a> {
    /// The project as the edits so far leave it.
    trial: Transaction,
    /// From the id that a label such as `H-3` parses to, to the item's own.
    labels: BTreeMap<Id, Id>,
    read_file: ReadFile<'a>,
}

fn typed<T: DeserializeOwned>(value: Value) -> Result<T, String> {
    serde_json::from_value(value).map_err(|error| match error.to_string() {
        // The date parser's own words do not say that a date is meant.
        cause if cause.starts_with("failed to parse") => format!("a date is written as 2030-12-31 ({cause})"),
        cause => cause,
    })
}

fn patched<T>(
    mut value: Value,
    patch: Map<String, Value>,
    read: impl Fn(Value) -> Result<T, String>,
) -> Result<T, String> {
    // Merging drops a null, and would hide that its key is misspelt.
    for key in patch.iter().filter(|(_, value)| value.is_null()).map(|(key, _)| key) {
        read(json!({ key: null })).err().filter(|error| error.starts_with("unknown field")).map_or(Ok(()), Err)?;
    }
    crate::json::merge(&mut value, Value::Object(patch));
    read(value)
}

impl Reader<'_> {
    fn resolve(&self, word: &str) -> Result<Id, String> {
        match self.labels.get(&Id::named(word)) {
            None if Kind::of_label(word).is_some() && word == word.to_uppercase() => {
                Err(format!("There is no item {word}"))
            }
            known => Ok(known.copied().unwrap_or(Id::named(word))),
        }
    }

    fn existing(&self, word: &str) -> Result<&dyn AnyItem, String> {
        let project = &self.trial.project;
        let by_id = self.resolve(word).ok().and_then(|id| project.current.item(id).or_else(|| project.field.item(id)));
        match (by_id, project.field.unit_by_serial(word)) {
            (Some(item), Some(unit)) if item.head().id != unit.id => {
                Err(format!("{word} is both a serial number and the name of another item; use the id"))
            }
            (item, unit) => item.or(unit.map(|unit| unit as _)).ok_or_else(|| format!("There is no item {word}")),
        }
    }

    /// A product revision can be named by its label, and a unit by its serial number, which goes before a label.
    fn resolve_field_names(&self, item: &mut Item) {
        let project = &self.trial.project;
        let revision =
            |id: Id| project.product_revisions.iter().find(|one| Id::named(&one.label) == id).map_or(id, |one| one.id);
        let unit = |id: Id| {
            let named = || project.field.units.iter().find(|one| Id::named(&one.serial) == id).map(|one| one.id);
            if project.field.units.contains(id) { id } else { named().unwrap_or(id) }
        };
        match item {
            Item::Measure(measure) => measure.carried_out_in = measure.carried_out_in.map(revision),
            Item::Unit(unit) => unit.built_to = unit.built_to.map(revision),
            Item::Component(component) => component.unit = unit(component.unit),
            Item::Activity(activity) => activity.unit = activity.unit.map(unit),
            Item::Event(event) => {
                event.unit = event.unit.map(unit);
                let (known, named): (Vec<_>, Vec<_>) =
                    std::mem::take(&mut event.pins).into_iter().partition(|pin| revision(pin.0) == pin.0);
                event.pins = known.into_iter().chain(named).map(|(id, pin)| (revision(id), pin)).collect();
            }
            _ => {}
        }
    }

    fn replace_component(&self, unit: &str, name: &str, at: When, serial: &str) -> Result<Vec<Edit>, String> {
        let field = &self.trial.project.field;
        let id = field.units.get(self.existing(unit)?.head().id).ok_or_else(|| format!("{unit} is not a unit"))?.id;
        let old = field.fitted_component(id, &name.into());
        Ok(field.replace_component(old.ok_or_else(|| format!("{unit} has no component \"{name}\""))?, at, serial))
    }

    fn put(&self, mut item: Item) -> Edit {
        self.resolve_field_names(&mut item);
        item.relink(&|id| Some(self.labels.get(&id).copied().unwrap_or(id)));
        Edit::Put(item)
    }

    fn set(&self, word: &str, mut patch: Map<String, Value>) -> Result<Edit, String> {
        let item = self.existing(word)?;
        patch.insert("id".into(), json!(item.head().id));
        let kind = json!(item.head().kind);
        let read = |fields| typed(json!({ kind.as_str().unwrap_or_default(): fields }));
        Ok(self.put(patched(item.to_json(), patch, read)?))
    }

    fn add_file(&mut self, name: &str) -> Result<FileId, String> {
        match FileId::try_from(name.to_owned()) {
            Ok(id) if self.trial.files.get(&id).is_some() => Ok(id),
            _ => Ok(self.trial.files.add((self.read_file)(name)?, name)),
        }
    }

    fn attach(&mut self, name: &str, to: Option<&str>, id: Option<&str>) -> Result<Vec<Edit>, String> {
        let id = id.map_or_else(|| Ok(Id::fresh()), |word| self.resolve(word))?;
        let file_name = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let owner = to.map(|to| self.existing(to)).transpose()?.map(AnyItem::to_item);
        if let Some(Item::Event(mut event)) = owner {
            let file = self.add_file(name)?;
            event.attachments.push(DocumentRevision { label: String::new(), file, file_name: file_name.into() });
            return Ok(vec![Edit::put(*event)]);
        }
        let known = self.trial.project.current.documents.get(id).cloned();
        let mut document = known.unwrap_or_else(|| Document { id, ..Document::new(file_name) });
        let label = (document.revisions.len() + 1).to_string();
        document.revisions.push(DocumentRevision { label, file: self.add_file(name)?, file_name: file_name.into() });
        let mut edits = vec![Edit::put(document)];
        if let Some(to) = to {
            let mut attachments = self.existing(to)?.to_json()["attachments"].as_array().cloned().unwrap_or_default();
            attachments.push(json!(id));
            edits.push(self.set(to, Map::from_iter([("attachments".into(), attachments.into())]))?);
        }
        Ok(edits)
    }

    fn edits(&mut self, line: Line) -> Result<Vec<Edit>, String> {
        let project = &self.trial.project;
        let product_revision = project.product_revision(project.current.product_revision).cloned().unwrap_or_default();
        Ok(vec![match line {
            Line::Put(mut kinds) => {
                for fields in kinds.values_mut() {
                    let fields = fields.as_object_mut().ok_or("an item is written as {\"hazard\": {...}}")?;
                    let word = fields.remove("id").map(typed::<String>).transpose()?;
                    fields
                        .insert("id".into(), json!(word.map_or_else(|| Ok(Id::fresh()), |word| self.resolve(&word))?));
                }
                self.put(typed(Value::Object(kinds))?)
            }
            Line::Set(mut patch) => {
                self.set(&typed::<String>(patch.remove("id").ok_or("\"set\" needs an \"id\"")?)?, patch)?
            }
            Line::Remove(word) => Edit::Remove(self.existing(&word)?.head().id),
            Line::FromCatalogue { key, id, zone } => {
                let entry =
                    Catalogue::get().hazard(&key).ok_or_else(|| format!("the catalogue has no hazard \"{key}\""))?;
                let word = id.unwrap_or_else(|| Id::fresh().to_string());
                if self.existing(&word).is_ok() {
                    return Err(format!("\"{word}\" exists already"));
                }
                let zone = zone.map(|zone| self.resolve(&zone)).transpose()?;
                return Ok(entry.edits_with(self.resolve(&word)?, zone, |part| Id::named(&format!("{word}/{part}"))));
            }
            Line::Attach { file, to, id } => return self.attach(&file, to.as_deref(), id.as_deref()),
            Line::SetProduct(patch) => Edit::SetProduct(patched(json!(project.current.product), patch, typed)?),
            Line::SetProductRevision(patch) => {
                Edit::SetProductRevision(patched(json!(product_revision), patch, typed)?)
            }
            Line::SetStage(stage) => Edit::SetStage(stage),
            Line::SetArtwork { code, file } => {
                Edit::SetArtwork { code, file: file.map(|name| self.add_file(&name)).transpose()? }
            }
            Line::ReplaceComponent { unit, component, at, serial } => {
                return self.replace_component(&unit, &component, at, serial.as_deref().unwrap_or_default());
            }
            Line::AdoptProposal(word) => {
                let event = project.field.events.get(self.existing(&word)?.head().id);
                return Ok(project.adopt_proposal(event.ok_or_else(|| format!("{word} is not an event"))?).1);
            }
            Line::Evaluate => {
                return Ok(project.evaluate_readings(&self.trial.files).map_err(|error| error.cause)?.edits);
            }
            Line::Submit => Edit::Submit,
            Line::Withdraw => Edit::Withdraw,
            Line::Release => Edit::Release,
            Line::StartRevision { product_revision: patch } => {
                let next = json!(ProductRevision { shape: product_revision.shape, ..ProductRevision::new("") });
                Edit::StartRevision { product_revision: patch.map(|patch| patched(next, patch, typed)).transpose()? }
            }
        }])
    }

    fn read(&mut self, line: &Value) -> Result<Vec<Edit>, String> {
        let edits = self.edits(typed(line.clone())?)?;
        for edit in &edits {
            self.trial.step(edit).map_err(|refusal| refusal.to_string())?;
            if let Edit::Put(item) = edit {
                let stored = self.trial.project.item(item.head().id).map(AnyItem::head);
                self.labels.extend(stored.map(|head| (Id::named(&head.label()), head.id)));
            }
        }
        Ok(edits)
    }
}

impl Editor {
    /// Applies an edits file as one step, or not at all.
    pub fn apply_json(
        &mut self,
        json: &[u8],
        read_file: ReadFile,
        author: &Author,
        at: Timestamp,
    ) -> Result<(), ScriptError> {
        let script = crate::json::parse(json).map_err(|cause| ScriptError { edit: None, cause })?;
        let fail = |edit, cause: String| {
            // The writer knows an item by the word that they gave it.
            let words = crate::json::strings(&script).into_iter();
            let cause =
                words.fold(cause, |cause, word| cause.replace(&Id::named(word).to_string(), &format!("\"{word}\"")));
            ScriptError { edit, cause }
        };
        let heads = self.current().items().chain(self.project().field().items()).map(AnyItem::head);
        let mut reader = Reader {
            trial: Transaction::new(self.project(), self.project(), self.files(), author, at),
            labels: heads.map(|head| (Id::named(&head.label()), head.id)).collect(),
            read_file,
        };
        let mut edits = Vec::new();
        for (line, number) in script.as_array().map_or(std::slice::from_ref(&script), Vec::as_slice).iter().zip(1..) {
            // A step through the life cycle checks all edits before it, so its refusal may be about any of them.
            let place = Some(number).filter(|_| !line.is_string());
            edits.extend(reader.read(line).map_err(|cause| fail(place, cause))?);
        }
        self.add_files(reader.trial.files);
        self.apply(edits, author, at).map_err(|refusal| fail(None, refusal.to_string()))
    }
}
