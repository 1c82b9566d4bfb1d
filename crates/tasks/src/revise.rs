//! Takes a new export of the model into a project.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use hazmark_record::{
    Author, Edit, Editor, Field, Files, Id, Item, MeasureKind, ProductRevision, Project, PsiRevision, Shape,
};
use hazmark_revise::{Cancelled, Carry, Comparison, Report};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use jiff::Timestamp;

use crate::{Import, User, load_model};

pub enum Revised {
    /// The project has this very file already.
    Identical,
    Ready(Box<Prepared>),
}

/// A carry-over that is worked out and has changed nothing yet.
pub struct Prepared {
    pub comparison: Arc<Comparison>,
    /// Its label and description may be changed before [`Self::apply`].
    pub product_revision: ProductRevision,
    /// The design-change measures that the new product revision carries out.
    pub carries_out: Vec<Id>,
    files: Files,
    base: (PsiRevision, Field),
    carry: Carry,
}

/// Loads both models and matches them, which takes a while. It only reads, so it can run on a thread with clones.
pub fn prepare_revision(
    project: &Project,
    files: &Files,
    model: &Path,
    user: &User,
    progress: &Progress,
) -> Result<Revised> {
    let old_shape = shape_of(project)?;
    let import = Import::read(model, user, progress)?;
    if import.shape.same_geometry(old_shape) {
        return Ok(Revised::Identical);
    }
    let old = Index::new(load_model(old_shape, files, user, progress)?);
    let comparison = Arc::new(Comparison::new(old, Index::new(import.model), progress)?);
    let up = if comparison.matching.is_unrelated() { import.shape.up } else { comparison.up(old_shape.up) };
    let product_revision =
        ProductRevision { shape: Some(Shape { up, ..import.shape }), ..ProductRevision::new(next_label(project)) };
    let carry = carry(&comparison, project, &product_revision);
    ensure!(!progress.is_cancelled(), Cancelled);
    let (files, base) = (import.files, (project.current().clone(), project.field().clone()));
    Ok(Revised::Ready(Box::new(Prepared { comparison, product_revision, carries_out: Vec::new(), files, base, carry })))
}

fn carry(comparison: &Comparison, project: &Project, product_revision: &ProductRevision) -> Carry {
    let mut carry = comparison.carry(project.current(), product_revision.clone());
    comparison.carry_events(project, product_revision.id, &mut carry);
    carry
}

fn shape_of(project: &Project) -> Result<&Shape> {
    project
        .shape(project.current())
        .context("the project has no model yet, so there is nothing to carry over; attach one")
}

/// Counts on from the newest label, as from B to C, Z to AA or 1.9 to 1.10.
fn next_label(project: &Project) -> String {
    let revisions = project.product_revisions();
    let mut label = revisions.last().map(|revision| revision.label.clone()).unwrap_or_default();
    while label.is_empty() || revisions.iter().any(|revision| revision.label == label) {
        let (stem, digits) = label.split_at(label.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        label = match digits.parse::<u32>() {
            Ok(number) => format!("{stem}{:0width$}", u64::from(number) + 1, width = digits.len()),
            Err(_) => {
                let stem = label.trim_end_matches('Z');
                let wrapped = "A".repeat(label.len() - stem.len());
                match stem.bytes().next_back() {
                    Some(last @ b'A'..=b'Y') => format!("{}{}{wrapped}", &stem[..stem.len() - 1], char::from(last + 1)),
                    _ if wrapped.is_empty() && !stem.is_empty() => format!("{stem} 2"),
                    _ => format!("{stem}A{wrapped}"),
                }
            }
        };
    }
    label
}

impl Prepared {
    pub fn report(&self) -> &Report {
        &self.carry.report
    }

    /// So little of the old model is in the new that the user should be asked first.
    pub fn is_unrelated(&self) -> bool {
        self.comparison.matching.is_unrelated()
    }

    /// Makes the new revisions as one undoable step. What was edited since the preparation is carried over too.
    pub fn apply(&self, editor: &mut Editor, author: &Author) -> Result<Report> {
        let current = editor.current();
        if current.product_revision != self.base.0.product_revision {
            bail!("the project has moved to another product revision since the new model was read; take it in again");
        }
        let Carry { mut edits, report } = if (current, editor.project().field()) == (&self.base.0, &self.base.1) {
            self.carry.clone()
        } else {
            carry(&self.comparison, editor.project(), &self.product_revision)
        };
        edits[0] = Edit::StartRevision { product_revision: Some(self.product_revision.clone()) };
        for &id in &self.carries_out {
            let carried = edits.iter().find_map(|edit| match edit {
                Edit::Put(Item::Measure(measure)) if measure.id == id => Some(&**measure),
                _ => None,
            });
            let mut measure =
                carried.or(current.measures.get(id)).context("the measure to link is not in the project")?.clone();
            ensure!(measure.kind == MeasureKind::DesignChange, "{} is not a design change", measure.label());
            measure.carried_out_in = Some(self.product_revision.id);
            edits.push(Edit::put(measure));
        }
        editor.add_files(self.files.clone());
        editor.apply(edits, author, Timestamp::now())?;
        Ok(report)
    }
}
