//! Colours a file's own faces.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_step::source::{Entities, SourceBody};
use hazmark_step::{Body, Id};

use super::appendix::{Appendix, Paint, Ref};

/// One file of the model, and what is added to it.
pub struct Sheet<'a> {
    pub entities: Entities<'a>,
    pub appendix: Appendix,
    /// The last styled item of each item.
    styles: BTreeMap<Id, Id>,
    painted: BTreeSet<Id>,
}

impl<'a> Sheet<'a> {
    pub fn new(entities: Entities<'a>) -> Self {
        let mut styles = BTreeMap::new();
        for (keyword, from_end) in [("STYLED_ITEM", 0), ("OVER_RIDING_STYLED_ITEM", 1)] {
            let styled = |style| Some((*entities.references(style).iter().nth_back(from_end)?, style));
            styles.extend(entities.all(&[keyword]).into_iter().filter_map(styled));
        }
        Self { appendix: Appendix::after(&entities), entities, styles, painted: BTreeSet::new() }
    }

    /// The context of a representation.
    pub fn context(&self, representation: Id) -> Option<Id> {
        self.entities.references(representation).pop()
    }

    /// Whether the file gives the face as an entity with exact geometry.
    pub fn is_exact(&self, face: Id) -> bool {
        ["ADVANCED_FACE", "FACE_SURFACE", "FACE", "ORIENTED_FACE"].contains(&self.entities.keyword(face).as_str())
    }

    /// In every occurrence of the body. `None` if the file has no such face to colour.
    pub fn paint(&mut self, source: SourceBody, body: &Body, face: usize) -> Option<Ref> {
        let (id, context) = (body.faces[face].id, self.context(source.representation)?);
        self.entities.span(id)?;
        if self.painted.insert(id) {
            let over = [id, source.id, source.representation].iter().find_map(|item| self.styles.get(item));
            self.appendix.paint(id.into(), context.into(), Paint::Surface, over.map(|&style| style.into()));
        }
        Some(id.into())
    }
}

/// The faces in groups that hang together, since a shell must.
pub fn connected(body: &Body, faces: &[usize]) -> Vec<Vec<Id>> {
    let (mut left, mut groups) = (BTreeSet::from_iter(faces.iter().copied()), Vec::new());
    while let Some(first) = left.pop_first() {
        let (mut open, mut group) = (vec![first], Vec::new());
        while let Some(face) = open.pop() {
            group.push(body.faces[face].id);
            open.extend(body.neighbours(face).filter(|next| left.remove(next)));
        }
        groups.push(group);
    }
    groups
}
