use std::path::PathBuf;

use anyhow::{Context, Result};
use hazmark_record::spatial::Extent;
use hazmark_record::{Classification, Editor, Text};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{Marking, User, embed_artwork, face_members, load_model, sign_code};
use jiff::Timestamp;

use super::print_lines;

#[derive(clap::Args)]
pub struct Mark {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// The face's #id in the STEP file, as `inspect --json` lists it; may be repeated
    #[arg(long, value_name = "ID", required = true, value_parser = |id: &str| id.trim_start_matches('#').parse::<u32>())]
    face: Vec<u32>,
    /// Only in this occurrence, such as Frame/Plate:2 [default: every occurrence]
    #[arg(long = "in", value_name = "PATH")]
    within: Option<String>,
    /// The hazard's name, in the project's first language
    #[arg(long, value_name = "TEXT")]
    hazard: String,
    /// A sign such as W024; may be repeated
    #[arg(long, value_name = "CODE")]
    sign: Vec<String>,
    /// Keep it out of external exports
    #[arg(long)]
    internal: bool,
}

impl Mark {
    pub fn run(self) -> Result<()> {
        let (user, mut editor) = (User::current(), Editor::open(&self.project)?);
        let known = user.signs().for_project(editor.current(), editor.files())?;
        let signs = self.sign.iter().map(|typed| sign_code(typed, &known)).collect::<Result<_>>()?;
        let shape = editor
            .project()
            .shape(editor.current())
            .context("the project has no model. Add one with `hazmark attach`")?;
        let index = Index::new(load_model(shape, editor.files(), &user, &Progress::default())?);
        let members: Vec<_> =
            self.face.iter().map(|face| face_members(&index, *face, self.within.as_deref())).collect::<Result<_>>()?;
        let marking = Marking {
            hazard: Text::new(editor.current().product.first_language(), self.hazard),
            extent: Extent::Topology(members.concat()),
            signs,
            classification: if self.internal { Classification::Internal } else { Classification::External },
        };
        let marked = marking.plan(editor.project(), &index)?;
        editor.apply(marked.edits, &user.engineer(), Timestamp::now())?;
        embed_artwork(&mut editor, &user.signs(), &user.engineer())?;
        editor.save(&self.project)?;
        let made = [marked.hazard, marked.zone, marked.callout, marked.view].map(|id| editor.current().item(id));
        print_lines(made.into_iter().flatten().map(|item| item.head().title("en")))
    }
}
