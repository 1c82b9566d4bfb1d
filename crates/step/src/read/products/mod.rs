//! One file's product structure: which definitions there are, their bodies, and where each uses others.

mod items;
mod usages;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::{self, Subject};
use super::topology::is_body;
use super::{Reader, Units, links};
use crate::error::Read;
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
