//! The model's own STEP text, with zones and hazard texts appended, and the way back from such a file.

pub(crate) mod appendix;
mod block;
mod clean;
mod faces;
mod hull;
mod products;
mod solids;
mod zones;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};

use hazmark_figure::{File, Publication, say};
use hazmark_record::{Files, Shape};
use hazmark_step::source::{self, Entities};
use hazmark_step::{Cause, Folder, Progress};

use crate::error::{Error, advance};
use crate::exhibit::Exhibit;
use crate::notes::{self, Facts, HazardNote, Title};
use appendix::short;
pub use block::{Marked, read_zones, without_zones};
use faces::Sheet;
use products::{Products, add_properties};
use zones::ZoneWriter;

/// Stands in every name that an internal export adds. Names outlast a pass through a CAD system, and so give it away.
const INTERNAL: &str = "Hazmark internal";

/// The linked files of a shape, from a project's files.
pub struct StoredFolder<'a> {
    pub shape: &'a Shape,
    pub files: &'a Files,
}

impl Folder for StoredFolder<'_> {
    fn read(&self, name: &str) -> Result<Vec<u8>, Cause> {
        let bytes = self.shape.linked.get(name).and_then(|id| self.files.get(id));
        let missing = || io::Error::new(ErrorKind::NotFound, "it was missing when the model was taken in").into();
        bytes.map(<[u8]>::to_vec).ok_or_else(missing)
    }
}

/// The main file is the first. A split assembly gives one more for each linked file; they belong in one folder.
pub fn export(publication: &Publication, progress: &Progress) -> Result<Vec<File>, Error> {
    let (exhibit, published) = (Exhibit::new(publication, &[], progress)?, publication.published());
    let shape = published.product_revision().shape.as_ref().ok_or(Error::NoModel)?;
    let bytes = published.files().get(&shape.file).ok_or(Error::NoModel)?;
    let files = source::files(bytes, &StoredFolder { shape, files: published.files() })?;
    let sources = files.iter().enumerate().flat_map(|(at, file)| file.bodies.iter().map(move |body| (at, *body)));
    let sources: Vec<_> = sources.collect();
    if !sources.iter().map(|(_, body)| body.id).eq(exhibit.model().bodies.iter().map(|body| body.id)) {
        return Err(Error::OtherSource);
    }

    progress.add_work(files.len() + exhibit.zones.len());
    let stem = |at| if at == 0 { "model".into() } else { format!("model-part-{at:03}") };
    let names: Vec<String> = (0..files.len()).map(|at| publication.file_name(&stem(at), "step")).collect();
    let renamed: BTreeMap<_, _> =
        files.iter().map(|file| file.name.to_lowercase()).zip(names.clone()).skip(1).collect();
    let mut texts = Vec::new();
    for (file, name) in files.into_iter().zip(&names) {
        texts.push(clean::clean(&block::strip(&file.text)?, name, &renamed, publication, exhibit.model())?);
        advance(progress)?;
    }
    let mut sheets = texts.iter().map(|text| Entities::new(text).map(Sheet::new)).collect::<Result<Vec<_>, _>>()?;
    let products = Products::new(&mut sheets[0]);
    let sheets = annotate(ZoneWriter { exhibit: &exhibit, sheets, sources, products }, progress)?;

    let mut items = Some(block::items(published.revision())?);
    let file = |(sheet, name): (Sheet, String)| {
        let added = items.take().unwrap_or_default() + &sheet.appendix.finish()?;
        let bytes =
            if added.is_empty() { sheet.entities.text().into() } else { block::insert(&sheet.entities, &added)? };
        Ok(File { name, bytes })
    };
    sheets.into_iter().zip(names).map(file).collect()
}

fn annotate<'a>(mut writer: ZoneWriter<'_, 'a>, progress: &Progress) -> Result<Vec<Sheet<'a>>, Error> {
    let (exhibit, publication) = (writer.exhibit, writer.exhibit.publication);
    let (hazards, mut properties) = (notes::hazards(publication), Properties { publication, all: Vec::new() });
    let marked = |name: &str| if publication.is_internal() { format!("{name} ({INTERNAL})") } else { name.into() };
    properties.add(&say!(publication, "Revision"), &publication.imprint());
    properties.add(&say!(publication, "Open decisions"), &publication.open_decisions().unwrap_or_default());
    for zone in publication.published().revision().zones.iter().filter(|zone| !zone.is_retired()) {
        let note = notes::zone(publication, zone);
        let arising: Vec<_> = notes::arising_in(&hazards, zone.id).map(|hazard| hazard.title.line()).collect();
        properties.item(&note.title.label, &note.title, &note.facts, &[]);
        properties.add(&format!("{} {}", note.title.label, say!(publication, "Hazards")), &arising.join("\n"));
        let Some(placed) = exhibit.zones.iter().find(|placed| placed.zone.id == zone.id) else { continue };
        if zone.awaits_decision() {
            publication.warn(format!("{} has not been confirmed since the model changed", note.title.label));
        }
        if let Some(mm) = writer.add(placed, &marked(&short(&note.title.line())), &arising.join("; "), progress)? {
            let text = say!(publication, "Holds the whole zone, and is about {mm} mm larger", mm = mm.ceil());
            properties.add(&format!("{} {}", note.title.label, say!(publication, "Solid")), &text);
        }
        advance(progress)?;
    }
    hazards.iter().for_each(|hazard| properties.hazard(hazard));

    let ZoneWriter { mut sheets, products, .. } = writer;
    let machine = products.finish(&mut sheets[0], exhibit.model(), &marked(&say!(publication, "Hazard zones")));
    add_properties(&mut sheets[0].appendix, machine, &properties.all);
    Ok(sheets)
}

/// Names such as `Hazmark H-3 Origin`, with their texts.
struct Properties<'a> {
    publication: &'a Publication,
    all: Vec<(String, String)>,
}

impl Properties<'_> {
    fn add(&mut self, name: &str, text: &str) {
        let prefix = if self.publication.is_internal() { INTERNAL } else { "Hazmark" };
        self.all.extend((!text.is_empty()).then(|| (format!("{prefix} {name}"), text.into())));
    }

    fn item(&mut self, label: &str, title: &Title, facts: &Facts, signs: &[String]) {
        self.add(label, &title.name);
        self.add(&format!("{label} {}", say!(self.publication, "Signs")), &signs.join(", "));
        facts.0.iter().for_each(|fact| self.add(&format!("{label} {}", fact.heading), &fact.text));
    }

    fn hazard(&mut self, hazard: &HazardNote) {
        let (publication, label) = (self.publication, &hazard.title.label);
        self.item(label, &hazard.title, &hazard.facts, &hazard.signs);
        let zones: Vec<_> = hazard.zones.iter().map(|zone| zone.label.as_str()).collect();
        self.add(&format!("{label} {}", say!(publication, "Zones")), &zones.join(", "));
        for warning in &hazard.warnings {
            let word = warning.signal_word.map_or("", |word| word.label(publication.language()));
            let mut lines = vec![word, &warning.title.name, &warning.consequence, &warning.avoidance];
            lines.retain(|line| !line.is_empty());
            self.add(&format!("{label} {}", warning.title.label), &lines.join("\n"));
        }
        for note in hazard.measures.iter().chain(&hazard.situations) {
            self.item(&format!("{label} {}", note.title.label), &note.title, &note.facts, &note.signs);
        }
    }
}
