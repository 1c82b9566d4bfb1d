//! The picture that goes with an engineering change request.

use std::sync::Arc;

use anyhow::{Context, Result};
use hazmark_figure::{Illustrator, Look, Publication, Signs};
use hazmark_record::{
    Audience, Author, ChangeRequest, Classification, Document, DocumentRevision, Edit, Editor, Files, Id, Project,
    PsiRevision, Published, State, Text,
};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use jiff::Timestamp;

use crate::{User, load_model};

const WIDTH_PX: u32 = 1200;

/// Draws the first of the request's hazards that has a place on the model, if any has. Gives the edits that attach the
/// picture, and its file.
pub fn picture_edits(
    project: &Project,
    files: &Files,
    request: &ChangeRequest,
    index: &Arc<Index>,
    signs: &Signs,
) -> Result<(Vec<Edit>, Files)> {
    let revision = project.current();
    let language = revision.product.first_language();
    let whole = Published::preview(project, files, revision, &Audience::everyone(Classification::Internal));
    let illustrator = Illustrator::new(&Publication::new(whole, Some(index.clone()), signs, language)?);
    let Some(plate) = request.hazards.iter().find_map(|hazard| illustrator.hazard(*hazard)) else {
        return Ok(Default::default());
    };
    let png = illustrator.png(&plate, &Look::embedded(WIDTH_PX))?;

    let (mut added, file_name) = (Files::default(), "change-request.png".to_owned());
    let file = added.add(png, &file_name);
    let document = Document {
        classification: Classification::Internal,
        revisions: vec![DocumentRevision { label: "1".into(), file, file_name }],
        ..Document::new(Text::new(language, request.name.show(language)))
    };
    let request = ChangeRequest { picture: Some(document.id), ..request.clone() };
    Ok((vec![Edit::put(document), Edit::put(request)], added))
}

/// Gives a picture to each request that was raised since `before` without one.
pub(crate) fn illustrate_new(editor: &mut Editor, before: &PsiRevision, author: &Author, user: &User) -> Result<()> {
    let revision = editor.current().clone();
    let is_new = |id: Id| revision.state == State::Draft && !before.change_requests.contains(id);
    let bare: Vec<_> = revision.change_requests.iter().filter(|one| one.picture.is_none() && is_new(one.id)).collect();
    let Some(shape) = editor.project().shape(&revision).filter(|_| !bare.is_empty()) else { return Ok(()) };
    let index = Index::new(load_model(shape, editor.files(), user, &Progress::default())?);
    for request in bare {
        let (edits, files) = picture_edits(editor.project(), editor.files(), request, &index, &user.signs())
            .with_context(|| format!("the picture for {}", request.label()))?;
        editor.add_files(files);
        editor.apply(edits, author, Timestamp::now())?;
    }
    Ok(())
}
