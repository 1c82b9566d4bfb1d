//! The newest revision of one side, and how it stands to the others.

use hazmark_record::{ProductRevision, PsiRevision, Shape, State};

use super::{Parts, assessment};

/// A revision with the product revisions of its side.
#[derive(Clone, Copy)]
pub(super) struct Tip<'a>(pub &'a PsiRevision, pub &'a [ProductRevision]);

impl<'a> Tip<'a> {
    pub fn of(parts: &'a Parts) -> Self {
        Self(parts.current(), &parts.product_revisions)
    }

    pub fn assessment(self) -> (PsiRevision, ProductRevision) {
        assessment(self.0, self.1)
    }

    fn shape(self) -> Option<&'a Shape> {
        self.1.iter().find(|one| one.id == self.0.product_revision)?.shape.as_ref()
    }

    pub fn differs_from(self, base: Option<Self>) -> bool {
        base.is_none_or(|base| base.assessment() != self.assessment())
    }

    /// What points at geometry here means the same in `other`.
    pub fn fits(self, other: Self) -> bool {
        self.shape().is_none_or(|own| other.shape().is_some_and(|other| own.same_geometry(other)))
    }

    pub fn has_moved_from(self, base: Option<Self>) -> bool {
        base.is_none_or(|base| base.0.product_revision != self.0.product_revision || !self.fits(base))
    }

    pub fn is_newly_submitted(self, base: Option<Self>) -> bool {
        let was_submitted = base.is_some_and(|base| base.0.state == State::InReview);
        self.0.state == State::InReview && (!was_submitted || self.differs_from(base))
    }
}
