//! One file's product structure: which definitions there are, their bodies, and where each uses others.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::{self, Relationship, Subject};
use super::topology::{bare_surfaces, is_body, is_tessellated};
use super::{Reader, Units, links};
use crate::error::{Fault, Read};
use crate::part21::{Entity, Kind, Store};
use crate::{Id, Problem, Severity};

/// A part or an assembly.
#[derive(Default)]
pub struct Definition {
    pub name: String,
    /// Indices into the list of bodies.
    pub bodies: Vec<usize>,
    pub usages: Vec<Usage>,
    /// The file that holds its shape.
    pub linked_file: Option<String>,
}

#[derive(Clone)]
pub struct Usage {
    /// The assembly usage, the mapped item, or both.
    pub ids: Vec<Id>,
    pub label: String,
    pub definition: usize,
    pub parent_from_child: DAffine3,
}

pub struct BodyEntry {
    pub id: Id,
    pub units: Units,
    pub representation: Id,
    pub definition: usize,
}

#[derive(Default)]
pub struct Structure {
    pub definitions: Vec<Definition>,
    pub bodies: Vec<BodyEntry>,
    /// The definitions that no other uses.
    pub roots: Vec<usize>,
    pub problems: Vec<Problem>,
}

struct Builder<'a> {
    store: &'a Store<'a>,
    out: Structure,
    /// Each definition's representations.
    shapes: Vec<Vec<Id>>,
    /// The first definition to claim each representation.
    owner: FxHashMap<Id, usize>,
    /// Relationships that place no assembly usage, under both of their representations.
    related: FxHashMap<Id, Vec<Entity<'a>>>,
    body_index: FxHashMap<Id, usize>,
    /// The items and units of the representations read so far.
    contents: FxHashMap<Id, (FxHashSet<Id>, Units)>,
}

impl Structure {
    pub fn read(store: &Store) -> Self {
        let (shapes, owner, related, body_index, contents) = Default::default();
        let mut builder = Builder { store, out: Self::default(), shapes, owner, related, body_index, contents };
        builder.build();
        builder.out
    }
}

impl<'a> Builder<'a> {
    fn report(&mut self, severity: Severity, definition: Option<usize>, id: impl Into<Option<Id>>, message: String) {
        let part = definition.map(|index| self.out.definitions[index].name.clone());
        self.out.problems.push(Problem { part, ..Problem::new(severity, id, message) });
    }

    fn define(&mut self, name: String) -> usize {
        self.out.definitions.push(Definition { name, ..Definition::default() });
        self.shapes.push(Vec::new());
        self.shapes.len() - 1
    }

    fn claim(&mut self, definition: usize, representation: Id) {
        self.owner.entry(representation).or_insert(definition);
        self.shapes[definition].push(representation);
    }

    /// The definition that owns a representation; one is made up where no product does.
    fn definition_of(&mut self, representation: Id) -> Read<usize> {
        if let Some(&definition) = self.owner.get(&representation) {
            return Ok(definition);
        }
        let definition = self.define(relations::representation(self.store, representation)?.name);
        self.claim(definition, representation);
        Ok(definition)
    }

    fn build(&mut self) {
        let store = self.store;
        let (mut products, mut files) = (FxHashMap::default(), links::linked_files(store));
        for entity in
            store.all(Kind::ProductDefinition).chain(store.all(Kind::ProductDefinitionWithAssociatedDocuments))
        {
            let definition = self.define(relations::product_name(store, entity).unwrap_or_default());
            self.out.definitions[definition].linked_file = files.remove(&entity.id);
            products.insert(entity.id, definition);
        }
        let (mut aspects, mut placed_by) = (Vec::new(), FxHashMap::default());
        for found in relations::shape_definitions(store) {
            match found {
                Ok((Some(Subject::Product(id)), shape)) => {
                    products.get(&id).into_iter().for_each(|&d| self.claim(d, shape))
                }
                Ok((Some(Subject::Aspect(id)), shape)) => aspects.extend(products.get(&id).map(|&d| (d, shape))),
                Ok(_) => {}
                Err(fault) => self.report(Severity::Skipped, None, None, format!("a shape has no product: {fault}")),
            }
        }
        placed_by.extend(relations::placements(store).flatten());
        let placing: FxHashSet<Id> = placed_by.values().copied().collect();
        for entity in relations::shape_relationships(store).filter(|entity| !placing.contains(&entity.id)) {
            for end in relations::relationship(entity).into_iter().flat_map(|found| found.representations) {
                self.related.entry(end).or_default().push(entity);
            }
        }
        for (definition, shape) in aspects {
            if !self.owner.contains_key(&shape) && self.holds_bodies(shape) {
                self.claim(definition, shape);
            }
        }
        (0..self.shapes.len()).for_each(|definition| self.spread(definition));
        let mut filled = self.fill_from(0);
        if self.out.bodies.is_empty() {
            for shape in store.all(Kind::ShapeRepresentation) {
                if self.holds_bodies(shape.id) && self.definition_of(shape.id).is_ok() {
                    filled = self.fill_from(filled);
                }
            }
        }
        self.assemble(&products, &placed_by);
        self.report_unused();
    }

    fn holds_bodies(&self, representation: Id) -> bool {
        let items = relations::representation(self.store, representation).map(|found| found.items).unwrap_or_default();
        items
            .into_iter()
            .flat_map(|id| self.store.get(id))
            .any(|item| is_body(item.kind) && item.kind != Kind::FaceSurface)
    }

    /// Adds the representations that plain relationships tie to the definition's own.
    fn spread(&mut self, definition: usize) {
        let mut next = 0;
        while let Some(&shape) = self.shapes[definition].get(next) {
            next += 1;
            let ties =
                self.related.get(&shape).into_iter().flatten().flat_map(|&entity| relations::relationship(entity));
            let others: Vec<Id> =
                ties.filter(|tie| tie.transformation.is_none()).flat_map(|t| t.representations).collect();
            for other in others {
                // Two products may share one representation of bodies, but not each other's own.
                let shared = self.owner.get(&other).is_some_and(|&owner| self.shapes[owner][0] != other && next == 1);
                if !self.owner.contains_key(&other) || shared && !self.shapes[definition].contains(&other) {
                    self.claim(definition, other);
                }
            }
        }
    }

    /// Reads the items of each definition from `first` on, those made up on the way included.
    fn fill_from(&mut self, mut next: usize) -> usize {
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

    fn units(&mut self, shape: Id) -> Read<Units> {
        if let Some((_, units)) = self.contents.get(&shape) {
            return Ok(*units);
        }
        let found = relations::representation(self.store, shape)?;
        let units = Units::of_context(self.store, found.context)?;
        if units.is_none() && self.holds_bodies(shape) {
            let message = "names no unit of length; millimetres are assumed".to_owned();
            self.report(Severity::Repaired, self.owner.get(&shape).copied(), found.context, message);
        }
        let units = units.unwrap_or(Units::OURS);
        self.contents.insert(shape, (found.items.into_iter().collect(), units));
        Ok(units)
    }

    fn placement(&mut self, shape: Id, item: Id) -> Read<DAffine3> {
        Reader { store: self.store, units: self.units(shape)? }.placement(item)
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

    fn map(&mut self, definition: usize, shape: Id, item: Entity) -> Read<()> {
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
    fn transform(&mut self, tie: &Relationship, child: usize) -> Read<DAffine3> {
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

    fn assemble(&mut self, products: &FxHashMap<Id, usize>, placed_by: &FxHashMap<Id, Id>) {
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

    fn report_unused(&mut self) {
        let store = self.store;
        for (kind, severity) in [
            (Kind::ManifoldSolidBrep, Severity::Lost),
            (Kind::BrepWithVoids, Severity::Lost),
            (Kind::TessellatedSolid, Severity::Lost),
            (Kind::ShellBasedSurfaceModel, Severity::Skipped),
            (Kind::TessellatedShell, Severity::Skipped),
        ] {
            for entity in store.all(kind) {
                if !self.body_index.contains_key(&entity.id) {
                    self.report(severity, None, entity.id, "this body belongs to no part, and is not shown".into());
                }
            }
        }
        if let Some(first) = store.all(Kind::AnnotationOccurrence).next() {
            let message =
                format!("{} drawing annotations (PMI) are not shown", store.count(Kind::AnnotationOccurrence));
            self.report(Severity::Skipped, None, first.id, message);
        }
    }
}
