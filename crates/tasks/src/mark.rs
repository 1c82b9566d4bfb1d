//! From picked geometry to a hazard that is ready for a picture.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use hazmark_figure::signs::{Source, code_in};
use hazmark_figure::{ASPECT, Signs};
use hazmark_record::spatial::{Extent, Member, Target};
use hazmark_record::{
    Author, Callout, Catalogue, Classification, Edit, Editor, Hazard, Id, Project, State, Text, View, Zone,
};
use hazmark_spatial::{Index, propose_view};
use jiff::Timestamp;

pub struct Marking {
    pub hazard: Text,
    pub extent: Extent,
    pub signs: Vec<String>,
    pub classification: Classification,
}

pub struct Marked {
    pub edits: Vec<Edit>,
    pub zone: Id,
    pub hazard: Id,
    pub callout: Id,
    pub view: Id,
}

impl Marking {
    /// A zone, a hazard, a callout, and a view from which the zone can be seen.
    pub fn plan(self, project: &Project, index: &Arc<Index>) -> Result<Marked> {
        let Self { hazard: name, extent, signs, classification } = self;
        ensure!(!name.is_empty(), "the hazard needs a name");
        let shape = project.shape(project.current()).context("the project has no model")?;
        let proposal = propose_view(index, &[&extent], shape.up, ASPECT)?;
        let mut zone = Zone { classification, ..Zone::new(name.clone()) };
        zone.mapping.extent = Some(extent);
        let zones = vec![zone.id];
        let hazard = Hazard { classification, zones: zones.clone(), signs: signs.clone(), ..Hazard::new(name.clone()) };
        let callout =
            Callout { classification, hazard: hazard.id, zones, signs, text: name.clone(), ..Callout::new("") };
        let view = View {
            classification,
            camera: Some(proposal.camera),
            staging: proposal.staging,
            order: project.current().next_view_order(),
            hazards: Some(vec![hazard.id]),
            ..View::new(name)
        };
        Ok(Marked {
            zone: zone.id,
            hazard: hazard.id,
            callout: callout.id,
            view: view.id,
            edits: vec![Edit::put(zone), Edit::put(hazard), Edit::put(callout), Edit::put(view)],
        })
    }
}

/// The face `#id` in every occurrence, or in those at and under the path `within`.
pub fn face_members(index: &Index, face: u32, within: Option<&str>) -> Result<Vec<Member>> {
    let model = index.model();
    let has_face: Vec<_> = model.bodies.iter().map(|body| body.faces.iter().any(|one| one.id == face)).collect();
    let under = within.map(|path| index.occurrence(path)).transpose()?;
    let instances = under.map_or(0..model.instances.len(), |occurrence| model.instances_under(occurrence));
    let found: Vec<_> = instances.filter(|instance| has_face[model.instances[*instance].body as usize]).collect();
    ensure!(!found.is_empty(), "there is no face #{face} in {}", within.unwrap_or("the model"));
    // Each file of a split assembly counts its #ids afresh.
    let bodies: BTreeSet<_> = found.iter().map(|instance| model.instances[*instance].body).collect();
    let parts: BTreeSet<_> = found.iter().map(|instance| model.occurrence_of(*instance).part.as_str()).collect();
    ensure!(
        bodies.len() == 1 || parts.len() == 1,
        "several parts have a face #{face} ({}). Say which occurrence is meant",
        Vec::from_iter(parts).join(", ")
    );
    let mut members: Vec<_> = found
        .iter()
        .map(|instance| Member { path: model.occurrence_of(*instance).path.clone(), target: Target::Face(face) })
        .collect();
    members.dedup();
    Ok(members)
}

/// The code as the record spells it, if it is a standard sign or there is artwork for it.
pub fn sign_code(typed: &str, signs: &Signs) -> Result<String> {
    if let Some(sign) = Catalogue::get().sign(typed.trim()) {
        return Ok(sign.code.clone());
    }
    let code = code_in(typed).filter(|code| code.eq_ignore_ascii_case(typed)).unwrap_or_else(|| typed.into());
    let drawn = signs.artwork(&code)?.source != Source::Frame;
    ensure!(drawn, "\"{typed}\" is not an ISO 7010 or DIN 4844-2 code such as W024, and no installed pack has it");
    Ok(code)
}

/// The edits that take installed artwork into the project, for each of the codes that has none there yet.
pub fn artwork_edits(editor: &mut Editor, codes: &[String], signs: &Signs) -> Result<Vec<Edit>> {
    let mut edits = Vec::new();
    for code in codes {
        if !editor.current().artwork.contains_key(code)
            && let artwork = signs.artwork(code)?
            && artwork.source == Source::Pack
        {
            let file = editor.add_file(artwork.bytes.to_vec(), &format!("{code}.{}", artwork.format().extension()));
            edits.push(Edit::SetArtwork { code: code.clone(), file: Some(file) });
        }
    }
    Ok(edits)
}

/// Makes the installed artwork of every sign in use travel with a draft, so that it looks the same elsewhere.
pub fn embed_artwork(editor: &mut Editor, signs: &Signs, author: &Author) -> Result<()> {
    if editor.current().state == State::Draft {
        let codes: Vec<_> = editor.current().signs_in_use().into_iter().map(String::from).collect();
        let edits = artwork_edits(editor, &codes, signs)?;
        editor.apply(edits, author, Timestamp::now())?;
    }
    Ok(())
}
