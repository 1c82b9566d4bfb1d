//! The edits that act on a revision as a whole: its product revision, its state and its successor.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Transaction, invalid};
use crate::*;

impl Transaction {
    pub(super) fn set_product_revision(&mut self, new: ProductRevision) -> Result<(), Refusal> {
        let id = self.project.current.product_revision;
        let shared = self.project.earlier.iter().any(|earlier| earlier.product_revision == id);
        let Some(old) = self.project.product_revisions.iter_mut().find(|old| old.id == id) else { return Ok(()) };
        let new = ProductRevision { id, stage: old.stage, ..new };
        let title = format!("Product revision {}", old.label);
        if shared && new != *old {
            return Err(invalid(title, "an earlier PSI revision describes it; start a new product revision"));
        }
        if old.shape.as_ref().is_some_and(|old| !new.shape.as_ref().is_some_and(|new| new.same_geometry(old))) {
            return Err(invalid(title, "it has a model already; another model makes a new product revision"));
        }
        let turned = old.shape.as_ref().map(|shape| shape.up) != new.shape.as_ref().map(|shape| shape.up);
        *old = new;
        if turned {
            let outdate = |check: &mut GuardCheck| check.result.iter_mut().for_each(|result| result.basis.clear());
            self.project.current.guard_checks.update(outdate);
        }
        Ok(())
    }

    pub(super) fn advance(&mut self, needed: State, next: State, action: Action) -> Result<(), Refusal> {
        let state = self.project.current.state;
        if state != needed {
            return Err(Refusal::WrongState { needed, state });
        }
        self.project.current.state = next;
        self.record(Difference { action, ..Default::default() });
        Ok(())
    }

    pub(super) fn release(&mut self) -> Result<(), Refusal> {
        self.advance(State::InReview, State::Released, Action::Released)?;
        let findings = self.project.check(&self.project.current, day_of(self.stamp.at));
        match findings.iter().filter(|finding| finding.is_open()).count() {
            0 => self.project.current.released = Some(self.stamp.clone()),
            open => return Err(Refusal::OpenFindings(open)),
        }
        for earlier in self.project.earlier.iter_mut().filter(|earlier| earlier.state == State::Released) {
            Arc::make_mut(earlier).state = State::Superseded;
        }
        Ok(())
    }

    pub(super) fn start_revision(&mut self, product_revision: Option<ProductRevision>) -> Result<(), Refusal> {
        let project = &mut self.project;
        let mut closed = project.current.clone();
        if closed.state != State::Released {
            closed.state = State::Superseded;
        }
        let next = &mut project.current;
        (next.number, next.state, next.released) = (closed.number + 1, State::Draft, None);
        let reviews = Kind::ALL.iter().filter(|kind| kind.is_review()).flat_map(|kind| closed.items_of(*kind));
        let mut spent: BTreeSet<_> = reviews.map(|item| item.head().id).collect();
        spent.extend(closed.new_parts.iter().filter(|part| part.acknowledged).map(|part| part.id));
        next.discard(&spent);
        if let Some(mut new) = product_revision {
            let taken = |old: &ProductRevision| old.id == new.id || old.label == new.label;
            if new.id.is_nil() || project.product_revisions.iter().any(taken) {
                return Err(invalid(
                    format!("Product revision {}", new.label),
                    "it needs an id and a label of its own",
                ));
            }
            let kept =
                project.shape(&closed).is_none_or(|old| new.shape.as_ref().is_some_and(|new| new.same_geometry(old)));
            if !kept {
                project.current.detach_from_shape();
            }
            new.stage = Stage::Analysis;
            project.current.product_revision = new.id;
            project.product_revisions.push(new);
        }
        project.earlier.push(Arc::new(closed));
        self.base.current.discard(&spent);
        self.record(Difference { action: Action::Started, ..Default::default() });
        Ok(())
    }
}
