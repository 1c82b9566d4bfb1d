//! Sorts the items of each definition's shape into bodies, uses of other shapes, and what is left out.

use rustc_hash::FxHashSet;

use super::{BodyEntry, Builder, Usage};
use crate::error::Read;
use crate::part21::{Entity, Kind};
use crate::read::relations;
use crate::read::topology::{bare_surfaces, is_body, is_tessellated};
use crate::{Id, Severity};

impl Builder<'_> {
    /// Reads the items of each definition from `next` on, those made up on the way included.
    pub(super) fn fill_from(&mut self, mut next: usize) -> usize {
        while next < self.shapes.len() {
            self.spread(next);
            for shape in self.shapes[next].clone() {
                if let Err(fault) = self.fill(next, shape) {
                    self.report(Severity::Lost, Some(next), shape, format!("its shape cannot be read: {fault}"));
                }
            }
            self.prefer_exact_bodies(next);
            next += 1;
        }
        next
    }

    fn fill(&mut self, definition: usize, shape: Id) -> Read<()> {
        let units = self.units(shape)?;
        let mut own: FxHashSet<usize> = self.out.definitions[definition].bodies.iter().copied().collect();
        for id in relations::representation(self.store, shape)?.items {
            let done = self.store.get(id).and_then(|item| match item.kind {
                Kind::MappedItem => self.map(definition, shape, item),
                kind if is_body(kind)
                    || item.part(Kind::ManifoldSolidBrep).is_some()
                    || kind == Kind::GeometricSet && !bare_surfaces(self.store, item).is_empty() =>
                {
                    let index = *self.body_index.entry(id).or_insert(self.out.bodies.len());
                    if index == self.out.bodies.len() {
                        self.out.bodies.push(BodyEntry { id, units, representation: shape, definition });
                    }
                    self.out.definitions[definition].bodies.extend(own.insert(index).then_some(index));
                    Ok(())
                }
                _ => self.skip(definition, item),
            });
            if let Err(fault) = done {
                self.report(Severity::Lost, Some(definition), id, format!("an item of its shape is left out: {fault}"));
            }
        }
        for entity in self.related.get(&shape).cloned().unwrap_or_default() {
            let tie = relations::relationship(entity)?;
            if tie.transformation.is_some() && tie.representations[1] == shape {
                let child = self.definition_of(tie.representations[0])?;
                let parent_from_child = self.transform(&tie, 0)?;
                let usage = Usage { ids: vec![entity.id], label: String::new(), definition: child, parent_from_child };
                self.out.definitions[definition].usages.push(usage);
            }
        }
        Ok(())
    }

    fn skip(&mut self, definition: usize, item: Entity) -> Read<()> {
        let keyword = item.keyword();
        if ["SOLID", "BREP", "BOOLEAN", "SHELL"].iter().any(|word| keyword.contains(word) && !keyword.contains("WIRE"))
        {
            return Err(item.unsupported());
        }
        if !["PLACEMENT", "REPRESENTATION_ITEM", "complex"].iter().any(|word| keyword.contains(word)) {
            let message = format!("wireframe or construction geometry ({keyword}) is not shown");
            self.report(Severity::Skipped, Some(definition), item.id, message);
        }
        Ok(())
    }

    /// AP242 may give a part twice, exactly and as triangles.
    fn prefer_exact_bodies(&mut self, definition: usize) {
        let tessellated =
            |&index: &usize| self.store.get(self.out.bodies[index].id).is_ok_and(|e| is_tessellated(e.kind));
        let (copies, exact): (Vec<usize>, Vec<usize>) =
            self.out.definitions[definition].bodies.iter().partition(|i| tessellated(i));
        let apart = |&copy: &usize| {
            exact.iter().all(|&i| self.out.bodies[i].representation != self.out.bodies[copy].representation)
        };
        if !exact.is_empty() && !copies.is_empty() && copies.iter().all(apart) {
            self.out.definitions[definition].bodies = exact;
            for copy in copies {
                let message = "the part's exact geometry is shown in place of this tessellation".to_owned();
                self.report(Severity::Skipped, Some(definition), self.out.bodies[copy].id, message);
            }
        }
    }
}
