//! The stretch of a file that Hazmark added: putting it in, taking it out, and the record's items that it carries.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::ops::Range;

use hazmark_record::{Edit, Hazard, Id, Item, PsiRevision, Zone};
use hazmark_step::source::{self, Entities};
use hazmark_step::{Cause, Folder};
use memchr::memmem;

use crate::Error;

const BEGIN: &str = "/* Hazmark zones: begin */";
const END: &str = "/* Hazmark zones: end */";
/// Starts a comment that holds one item as JSON. A comment, since the `#id`s in it hold for this very text only, and
/// any program that renumbers them drops it.
const ITEM: &str = "/* Hazmark item 1: ";

/// A STEP export of Hazmark's, taken apart again.
pub struct Marked {
    /// The model's text without what Hazmark added. As a [`Folder`], this gives its linked files likewise.
    pub model: Vec<u8>,
    /// They put the zones with their hazards, warnings, callouts and stuck-on signs.
    pub edits: Vec<Edit>,
    linked: BTreeMap<String, Vec<u8>>,
}

impl Folder for Marked {
    fn read(&self, name: &str) -> Result<Vec<u8>, Cause> {
        let missing = || io::Error::new(ErrorKind::NotFound, "it is missing or cannot be read").into();
        self.linked.get(name).cloned().ok_or_else(missing)
    }
}

/// `None` for a file that holds no zones of Hazmark's, and for one that is no STEP file at all.
pub fn read_zones(bytes: &[u8], folder: &dyn Folder) -> Result<Option<Marked>, Error> {
    let Ok(text) = source::text(bytes) else { return Ok(None) };
    let Some(block) = find(&text)? else { return Ok(None) };
    let block = String::from_utf8_lossy(&text[block]);
    let edit = |rest: &str| {
        let item = serde_json::from_str(rest.split_once("*/").map_or(rest, |(json, _)| json));
        item.map(Edit::Put).map_err(|cause| Error::Zones(cause.to_string()))
    };
    let edits = block.split(ITEM).skip(1).map(edit).collect::<Result<_, _>>()?;
    let mut linked = BTreeMap::new();
    for file in source::files(bytes, folder)?.into_iter().skip(1) {
        linked.insert(file.name, strip(&file.text)?.into_owned());
    }
    Ok(Some(Marked { model: strip(&text)?.into_owned(), edits, linked }))
}

/// The bytes as a project keeps them: without Hazmark's zones if they hold any, and otherwise as they are.
pub fn without_zones(bytes: &[u8]) -> Cow<'_, [u8]> {
    match source::text(bytes).as_deref().map(strip) {
        Ok(Ok(Cow::Owned(stripped))) => stripped.into(),
        _ => bytes.into(),
    }
}

fn find(text: &[u8]) -> Result<Option<Range<usize>>, Error> {
    match (memmem::find(text, BEGIN.as_bytes()), memmem::rfind(text, END.as_bytes())) {
        (None, None) => Ok(None),
        (Some(begin), Some(end)) if begin < end => Ok(Some(begin..end + END.len())),
        _ => Err(Error::Zones("their beginning or end is missing".into())),
    }
}

pub(super) fn strip(text: &[u8]) -> Result<Cow<'_, [u8]>, Error> {
    let Some(block) = find(text)? else { return Ok(text.into()) };
    let before = text[..block.start].strip_suffix(b"\n").unwrap_or(&text[..block.start]);
    Ok([before, &text[block.end..]].concat().into())
}

/// After the last entity.
pub(super) fn insert(entities: &Entities, added: &str) -> Result<Vec<u8>, Error> {
    let text = entities.text();
    let last = entities.ids().last().and_then(|&id| entities.span(id)).ok_or(Cause::CutOff)?;
    let (before, after) = text.split_at(last.end + 1);
    Ok([before, format!("\n{BEGIN}\n{added}{END}").as_bytes(), after].concat())
}

/// The comments that carry the record's items, each after those that it refers to.
pub(super) fn items(record: &PsiRevision) -> Result<String, Error> {
    let zones = record.zones.iter().filter(|zone| !zone.is_retired()).map(|zone| {
        let mut zone = Zone::clone(zone);
        // An open review stays, so that a zone in doubt is not taken for a confirmed one.
        zone.mapping.review.take_if(|review| review.decision.is_some());
        Item::from(zone)
    });
    let hazards = record.hazards.iter().filter(|hazard| hazard.dismissed.is_none()).map(|hazard| {
        let zones = record.zones_of(hazard.id).iter().map(|zone| zone.id).collect();
        Item::from(Hazard { zones, ..hazard.clone() })
    });
    let rest = (record.warnings.iter().cloned().map(Item::from))
        .chain(record.callouts.iter().cloned().map(Item::from))
        .chain(record.stickers.iter().cloned().map(Item::from));
    let (mut comments, mut written) = (String::new(), BTreeSet::<Id>::new());
    for mut item in zones.chain(hazards).chain(rest) {
        item.set_origin(0, None);
        if item.relink(&|id| written.get(&id).copied()) {
            written.insert(item.head().id);
            comments += &format!("{ITEM}{} */\n", inert(&serde_json::to_string(&item)?));
        }
    }
    Ok(comments)
}

/// The same JSON in ASCII, with nothing in it that could end a comment, or mislead a reader that ignores comments.
fn inert(json: &str) -> String {
    let escaped = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ b' '..=b'~') if !b"*';#".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escaped).collect()
}
