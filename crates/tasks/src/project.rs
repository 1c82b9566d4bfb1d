//! Starting a project, and changing one from outside the window.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use hazmark_record::{
    Author, Edit, Editor, FILE_BYTES, Files, Library, Product, ProductRevision, Project, PsiRevision, TEXT_BYTES,
    read_file,
};
use jiff::Timestamp;

use crate::{Import, User, embed_artwork};

/// A project that is not saved yet, with the library's hazards for the product's category. A product without a name
/// takes the model's.
pub fn start(mut product: Product, import: Option<&Import>, library: &Library, author: &Author) -> Result<Editor> {
    if let Some(import) = import.filter(|_| product.name.is_empty()) {
        let language = product.first_language().to_owned();
        product.name.set(&language, import.title());
    }
    let mut editor = Editor::new(Project::new(Product::default()), Files::default());
    editor.apply(vec![Edit::SetProduct(product.into())], author, Timestamp::now())?;
    import.map_or(Ok(()), |import| attach_model(&mut editor, import, author))?;
    editor.apply(library.edits_for(editor.current()), author, Timestamp::now())?;
    editor.forget_history();
    Ok(editor)
}

/// Gives a project its first model. Where an earlier PSI revision describes the product without one, that takes a
/// new product revision. The zones of a model that Hazmark has exported come with it.
pub fn attach_model(editor: &mut Editor, import: &Import, author: &Author) -> Result<()> {
    let (project, current) = (editor.project(), editor.current());
    ensure!(project.shape(current).is_none(), "the project has a model already");
    let shape = Some(import.shape.clone());
    let described = |revision: &PsiRevision| {
        revision.product_revision == current.product_revision && revision.number != current.number
    };
    let edit = if project.revisions().any(described) || current.released.is_some() {
        let free = |label: &String| project.product_revisions().iter().all(|revision| revision.label != *label);
        let label = ('A'..='Z').map(String::from).chain((1..).map(|number: u32| number.to_string())).find(free);
        Edit::StartRevision {
            product_revision: Some(ProductRevision { shape, ..ProductRevision::new(label.unwrap_or_default()) }),
        }
    } else {
        let old = project.product_revision(current.product_revision).cloned().unwrap_or_default();
        Edit::SetProductRevision(ProductRevision { shape, ..old })
    };
    editor.add_files(import.files.clone());
    // What the project has already is newer than what an export of it says.
    let is_new = |edit: &&Edit| !matches!(edit, Edit::Put(item) if editor.current().item(item.head().id).is_some());
    let edits = [edit].into_iter().chain(import.zones.iter().filter(is_new).cloned()).collect();
    Ok(editor.apply(edits, author, Timestamp::now())?)
}

/// Saves where nothing is yet, or in an empty folder.
pub fn create(editor: &mut Editor, path: &Path) -> Result<()> {
    let free = !path.exists() || path.read_dir().is_ok_and(|mut entries| entries.next().is_none());
    ensure!(free, "{} exists already. Choose another name, or remove it first", path.display());
    Ok(editor.save(path)?)
}

/// Applies an edits file. The files that it names are looked for from its own folder.
pub fn apply_file(editor: &mut Editor, edits: &Path, author: &Author, user: &User) -> Result<()> {
    let folder = edits.parent().unwrap_or(Path::new(""));
    let beside = |name: &str| read_file(&folder.join(name), FILE_BYTES).map_err(|error| error.to_string());
    let (json, before) = (read_file(edits, TEXT_BYTES)?, editor.current().clone());
    let field = editor.project().field().clone();
    editor.apply_json(&json, &beside, author, Timestamp::now()).with_context(|| edits.display().to_string())?;
    if let Err(error) = crate::pointers::check_new_pointers(editor, &before, &field, user) {
        editor.undo();
        return Err(error.context(edits.display().to_string()));
    }
    crate::change_request::illustrate_new(editor, &before, author, user)?;
    if editor.current().edition == before.edition { Ok(()) } else { embed_artwork(editor, &user.signs(), author) }
}

/// The newest revision, unless a number is given.
pub fn revision_numbered(project: &Project, number: Option<u32>) -> Result<&PsiRevision> {
    let newest = project.current().number;
    let number = number.unwrap_or(newest);
    project.revision(number).with_context(|| format!("there is no PSI revision {number}; the newest is {newest}"))
}
