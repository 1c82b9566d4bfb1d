//! JSON as people write it.

use std::fmt;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

/// Refuses a repeated key, of which `serde_json` would quietly keep the last.
pub(crate) fn parse(bytes: &[u8]) -> Result<Value, String> {
    let text = crate::disk::decode(bytes)?;
    serde_json::from_str::<UniqueKeys>(&text)
        .and_then(|_| serde_json::from_str(&text))
        .map_err(|error| error.to_string())
}

struct UniqueKeys;

impl<'de> Deserialize<'de> for UniqueKeys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self)
    }
}

macro_rules! accept {
    ($($method:ident($($type:ty)?)),*) => {$(
        fn $method<E>(self $(, _: $type)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for UniqueKeys {
    type Value = Self;

    accept!(visit_unit(), visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut values: A) -> Result<Self, A::Error> {
        while values.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        let mut keys = std::collections::BTreeSet::new();
        while let Some((key, Self)) = map.next_entry::<String, Self>()? {
            if let Some(key) = keys.replace(key) {
                return Err(A::Error::custom(format!("the key \"{key}\" is given twice")));
            }
        }
        Ok(self)
    }
}

/// A merge patch (RFC 7396), except that an extent, and a rating by another method, are replaced whole.
pub(crate) fn merge(target: &mut Value, patch: Value) {
    let Value::Object(patch) = patch else { return *target = patch };
    let mut fields = if let Value::Object(fields) = target.take() { fields } else { Map::new() };
    for (key, value) in patch {
        let old = fields.remove(&key).unwrap_or_default();
        let other_method = value.get("method").is_some_and(|method| *method != old["method"]);
        let mut merged = if key == "extent" || other_method { Value::Null } else { old };
        merge(&mut merged, value);
        if !merged.is_null() {
            fields.insert(key, merged);
        }
    }
    *target = Value::Object(fields);
}

pub(crate) fn strings(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(values) => values.iter().flat_map(strings).collect(),
        Value::Object(fields) => fields.keys().map(String::as_str).chain(fields.values().flat_map(strings)).collect(),
        _ => Vec::new(),
    }
}
