//! The example conveyor, which is part of the program.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use hazmark_record::{Audience, Author, Classification, Editor, Library, Product, Published, write_atomically};
use hazmark_spatial::Index;
use hazmark_step::{Model, Progress};
use jiff::Timestamp;

use crate::{Export, Exported, Import, User, load_model, start};

const REVISION_A: &[u8] = include_bytes!("../../../scenes/conveyor/conveyor-a.step.gz");
const REVISION_B: &[u8] = include_bytes!("../../../scenes/conveyor/conveyor-b.step.gz");
const EDITS: [&str; 3] = [
    include_str!("../../../scenes/conveyor/1-product.json"),
    include_str!("../../../scenes/conveyor/2-assessment.json"),
    include_str!("../../../scenes/conveyor/3-views.json"),
];

pub struct Demo {
    pub project: PathBuf,
    pub pictures: Exported,
}

/// The assessed conveyor, not saved anywhere.
pub fn example_project(user: &User, progress: &Progress) -> Result<(Editor, Arc<Model>)> {
    let import = Import::from_bytes("conveyor-a.step.gz", REVISION_A.to_vec(), user, progress)?;
    let author = Author::engineer("Design office");
    let mut editor = start(Product::new(""), Some(&import), &Library::default(), &author)?;
    for edits in EDITS {
        editor.apply_json(
            edits.as_bytes(),
            &|name| Err(format!("the example has no file {name}")),
            &author,
            Timestamp::now(),
        )?;
    }
    editor.forget_history();
    Ok((editor, import.model))
}

/// Writes the example project, its pictures, and the model of the conveyor's next revision. A project from an earlier
/// run is kept, since someone may have worked on it.
pub fn write_demo(folder: &Path, user: &User, progress: &Progress) -> Result<Demo> {
    fs::create_dir_all(folder).with_context(|| format!("{} cannot be made a folder", folder.display()))?;
    let (project, next_model) = (folder.join("conveyor.psi"), folder.join("conveyor-b.step.gz"));
    if !project.exists() {
        example_project(user, progress)?.0.save(&project)?;
    }
    if !next_model.exists() {
        write_atomically(&next_model, REVISION_B)?;
    }
    let editor = Editor::open(&project)?;
    let audience = Audience::everyone(Classification::External);
    let draw = || {
        let published = Published::for_export(editor.project(), editor.files(), editor.current(), &audience)?;
        let shape = published.product_revision().shape.as_ref().context("the project has no model")?;
        let index = Index::new(load_model(shape, published.files(), user, progress)?);
        Export::new("en").render(&published, &index, &user.signs(), progress)?.write(&folder.join("pictures"))
    };
    // Work on a kept project, such as an open zone decision, must not stop it from being opened.
    let pictures = draw().unwrap_or_else(|error| Exported {
        files: Vec::new(),
        warnings: vec![format!("no pictures were written: {error:#}")],
    });
    Ok(Demo { project, pictures })
}
