//! What the formats are called in the window.

use hazmark_panels::tr;
use hazmark_tasks::Format;

/// A name, and a sentence on what the file holds.
pub fn describe(format: Format, internal: bool) -> (&'static str, &'static str) {
    let document = if internal {
        tr!("The risk assessment, with a page for each hazard.")
    } else {
        tr!("The manual's safety chapter, with maps of the zones and signs, and the warnings.")
    };
    let tables = tr!("The risk table and the list of measures.");
    match format {
        Format::Png => (tr!("Pictures (PNG)"), tr!("A picture of each saved view.")),
        Format::Svg => (tr!("Line drawings (SVG)"), tr!("A vector drawing of each saved view.")),
        Format::Sheet => (tr!("Drawing sheet (SVG)"), tr!("Front, side, top and isometric, with a title block.")),
        Format::Pdf => (tr!("Document (PDF)"), document),
        Format::Docx => (tr!("Document (Word)"), document),
        Format::Dita => (tr!("Document (DITA)"), document),
        Format::Xlsx => (tr!("Tables (Excel)"), tables),
        Format::Csv => (tr!("Tables (CSV)"), tables),
        Format::Labels => (tr!("Labels (PDF)"), tr!("Sheets to print at true size, and which label goes where.")),
        Format::Html => (tr!("3D viewer (HTML)"), tr!("One page with the model and its hazards. It needs no network.")),
        Format::Glb => (tr!("3D model (glTF)"), tr!("The assembly with its zones and signs.")),
        Format::Step => (tr!("CAD model (STEP)"), tr!("The original model with the zones, for the CAD system.")),
        Format::Plcs => (tr!("Life-cycle data (PLCS)"), tr!("Analyses, hazards and failure modes as ISO 10303-239.")),
        Format::Psi => {
            (tr!("Copy of the project"), tr!("This revision and its model, with only what the audience gets."))
        }
    }
}
