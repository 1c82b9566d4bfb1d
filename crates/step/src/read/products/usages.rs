//! Places definitions in one another, by assembly usages and by mapped items.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, Usage};
use crate::error::{Fault, Read};
use crate::part21::{Entity, Kind};
use crate::read::relations::{self, Relationship};
use crate::{Id, Severity};

impl Builder<'_> {
    pub(super) fn map(&mut self, definition: usize, shape: Id, item: Entity) -> Read<()> {
        let mut a = item.attributes()?;
        let label = self.store.text(a.string()?);
        let mut source = self.store.expect(a.id()?, Kind::RepresentationMap)?;
        let (origin, mapped) = (source.id()?, source.id()?);
        let parent_from_child = self.placement(shape, a.id()?)? * self.placement(mapped, origin)?.inverse();
        let usage = Usage { ids: vec![item.id], label, definition: self.definition_of(mapped)?, parent_from_child };
        self.out.definitions[definition].usages.push(usage);
        Ok(())
    }

    /// Parent from child, where `child` says which of the relationship's representations is the child's.
    pub(super) fn transform(&mut self, tie: &Relationship, child: usize) -> Read<DAffine3> {
        let Some(id) = tie.transformation else { return Ok(DAffine3::IDENTITY) };
        let (inner, outer) = (tie.representations[child], tie.representations[1 - child]);
        let entity = self.store.get(id)?;
        if entity.kind != Kind::ItemDefinedTransformation {
            return self.placement(outer, id);
        }
        let mut a = entity.attributes()?;
        let items = [a.skip(2)?.id()?, a.id()?];
        self.units(inner).and(self.units(outer))?;
        let lists = |shape: Id, item: Id| i32::from(self.contents[&shape].0.contains(&item));
        let fit = |own: usize| lists(inner, items[own]) + lists(outer, items[1 - own]);
        let own = if fit(1 - child) > fit(child) { 1 - child } else { child };
        Ok(self.placement(outer, items[1 - own])? * self.placement(inner, items[own])?.inverse())
    }

    pub(super) fn assemble(&mut self, products: &FxHashMap<Id, usize>, placed_by: &FxHashMap<Id, Id>) {
        // Mapped items that an assembly usage may yet claim as its own, last first.
        let mut mapped: FxHashMap<(usize, usize), Vec<usize>> = FxHashMap::default();
        for (parent, definition) in self.out.definitions.iter().enumerate() {
            for (index, usage) in definition.usages.iter().enumerate().rev() {
                mapped.entry((parent, usage.definition)).or_default().push(index);
            }
        }
        for entity in self.store.all(Kind::NextAssemblyUsageOccurrence) {
            if let Err(fault) = self.add_usage(entity, products, placed_by.get(&entity.id).copied(), &mut mapped) {
                self.report(
                    Severity::Lost,
                    None,
                    entity.id,
                    format!("a part cannot be placed in its assembly: {fault}"),
                );
            }
        }
        let usages = self.out.definitions.iter().flat_map(|definition| &definition.usages);
        let used: FxHashSet<usize> = usages.map(|usage| usage.definition).collect();
        self.out.roots = (0..self.shapes.len()).filter(|definition| !used.contains(definition)).collect();
    }

    fn add_usage(
        &mut self,
        entity: Entity,
        products: &FxHashMap<Id, usize>,
        placed_by: Option<Id>,
        mapped: &mut FxHashMap<(usize, usize), Vec<usize>>,
    ) -> Read<()> {
        let mut a = entity.attributes()?;
        let label = self.store.text(a.skip(1)?.string()?);
        let product = |id| products.get(&id).copied().ok_or_else(|| Fault::new(id, "is not a product in the file"));
        let (parent, child) = (product(a.skip(1)?.id()?)?, product(a.id()?)?);
        if let Some(index) = mapped.get_mut(&(parent, child)).and_then(Vec::pop) {
            self.out.definitions[parent].usages[index].ids.push(entity.id);
            return Ok(());
        }
        let parent_from_child = if let Some(id) = placed_by {
            let tie = relations::relationship(self.store.get(id)?)?;
            let [first, second] = tie.representations.map(|shape| self.owner.get(&shape).copied());
            self.transform(&tie, usize::from(first != Some(child) && (first == Some(parent) || second == Some(child))))?
        } else {
            let message = "has no placement, and is shown at its assembly's origin".to_owned();
            self.report(Severity::Repaired, Some(child), entity.id, message);
            DAffine3::IDENTITY
        };
        self.out.definitions[parent].usages.push(Usage {
            ids: vec![entity.id],
            label,
            definition: child,
            parent_from_child,
        });
        Ok(())
    }
}
