//! Safety analyses, hazards and fault states as ISO 10303-239 (PLCS), in a Part 21 file of the ARM schema.
//!
//! Each of `analyses`, `hazards` and `faults` writes its items and reads them back, so that the two stay in step.

mod analyses;
mod consequences;
mod faults;
mod graph;
mod hazards;
mod properties;
mod reader;
mod states;
mod writer;

use hazmark_figure::{File, Publication};
use hazmark_record::{Item, Project};

use self::graph::Graph;
use self::reader::Reader;
use self::writer::Writer;
use crate::step::appendix::string;

const SCHEMA: &str = "AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF";
const LANGUAGE: &str = "language: ";

/// A class of reference data: its library and its name.
#[derive(Clone, Copy)]
struct Class(&'static str, &'static str);

const STANDARD: &str = "urn:plcs:rdl:std";
const UK_DEFENCE: &str = "urn:plcs:rdl:uk_defence";
/// For what the templates have no class for.
const OURS: &str = "urn:hazmark:rdl";

const ID: Class = Class(OURS, "Hazmark_id");
const INTERNAL: Class = Class(OURS, "Internal");
const NAME: Class = Class(STANDARD, "Name");
const DESCRIPTION: Class = Class(STANDARD, "Description");
const OWNER: Class = Class(STANDARD, "Owner_of");
const RESULT_OF: Class = Class(OURS, "Result_of_analysis");
const SEVERITY: Class = Class(UK_DEFENCE, "Severity_category");

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("it is no PLCS file in the form of ISO 10303-21: {0}")]
    NotPart21(#[from] hazmark_step::Cause),
    #[error("its schema is \"{0}\", and only the ARM schema of AP239 can be read")]
    OtherSchema(String),
    #[error("#{0} {1}")]
    Entity(hazmark_step::Id, String),
    #[error("it holds no safety analysis, hazard or failure mode")]
    Nothing,
}

/// One file. An external audience gets only the hazards' public fields.
pub fn export(publication: &Publication, today: jiff::civil::Date) -> Vec<File> {
    let mut writer = Writer::new(publication);
    analyses::write(&mut writer);
    hazards::write(&mut writer);
    faults::write(&mut writer);
    if !publication.is_internal() {
        publication
            .warn("an external PLCS file has no analyses and no fault states, and only the hazards' public fields");
    }
    let name = publication.file_name("plcs", "stp");
    let about = [
        Some(publication.imprint()),
        publication.open_decisions(),
        Some(format!("{LANGUAGE}{}", publication.language())),
    ];
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({}),'2;1');\nFILE_NAME({},'{today}T00:00:00',(''),({}),'Hazmark','Hazmark','');\n\
         FILE_SCHEMA(('{SCHEMA}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        about.iter().flatten().map(|line| string(line)).collect::<Vec<_>>().join(","),
        string(&name),
        string(&publication.published().revision().product.manufacturer),
        writer.finish(),
    );
    vec![File { name, bytes: text.into_bytes() }]
}

#[derive(Debug)]
pub struct Imported {
    /// Where the project has an item already, this is that item with the file's fields. A file clears no field.
    pub items: Vec<Item>,
    /// What was assumed or left out.
    pub notes: Vec<String>,
}

/// `language` overrules the file's own. `has_part` says whether the project's model has an occurrence with a path.
pub fn import(
    bytes: &[u8],
    project: &Project,
    language: Option<&str>,
    has_part: &dyn Fn(&str) -> bool,
) -> Result<Imported, Error> {
    let graph = Graph::read(&hazmark_step::source::text(bytes)?)?;
    let stated = graph.descriptions.iter().find_map(|line| line.strip_prefix(LANGUAGE));
    let language = language.or(stated).unwrap_or(project.current().product.first_language());
    let mut reader = Reader::new(&graph, project, language);
    analyses::read(&mut reader)?;
    hazards::read(&mut reader)?;
    faults::read(&mut reader, has_part)?;
    reader.finish()
}
