//! Expands definitions that use each other into the tree of placed occurrences.

use std::ops::Range;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::{Definition, Look, Override, Styles, Usage};
use crate::{Cause, Id, Instance, Model, Occurrence, limits};

/// The definitions of all the files of a model.
#[derive(Default)]
pub struct Assembly {
    pub definitions: Vec<Definition>,
    /// The file of each definition. `#id`s only mean something within it.
    file_of: Vec<usize>,
    /// Per file, under the first usage that each names.
    overrides: Vec<FxHashMap<Id, Vec<Override>>>,
}

impl Assembly {
    /// Adds a file's definitions, whose bodies have the given indices in the model.
    pub fn add(&mut self, definitions: Vec<Definition>, body_index: &[usize], styles: &Styles) -> Range<usize> {
        let first = self.definitions.len();
        let mut overrides: FxHashMap<Id, Vec<Override>> = FxHashMap::default();
        for found in &styles.overrides {
            overrides.entry(found.usages[0]).or_default().push(found.clone());
        }
        for mut definition in definitions {
            definition.bodies.iter_mut().for_each(|body| *body = body_index[*body]);
            for usage in &mut definition.usages {
                usage.definition += first;
                for &id in usage.ids.iter().filter(|&&id| styles.of(id) != Look::default()) {
                    overrides.entry(id).or_default().push(Override { usages: vec![id], item: id, look: styles.of(id) });
                }
            }
            self.definitions.push(definition);
            self.file_of.push(self.overrides.len());
        }
        self.overrides.push(overrides);
        first..self.definitions.len()
    }

    /// Gives a definition the content of another, from a linked file.
    pub fn alias(&mut self, definition: usize, source: usize) {
        let Definition { bodies, usages, .. } = &self.definitions[source];
        let (bodies, usages) = (bodies.clone(), usages.clone());
        self.definitions[definition].bodies = bodies;
        self.definitions[definition].usages = usages;
        self.file_of[definition] = self.file_of[source];
    }
}

#[derive(Clone, Copy)]
enum Visit {
    New,
    Open,
    Done { size: usize, height: usize },
}

/// Refuses cycles, and trees past the limits, without expanding them.
pub fn check(definitions: &[Definition], roots: &[usize]) -> Result<(), Cause> {
    fn visit(all: &[Definition], index: usize, depth: usize, seen: &mut [Visit]) -> Result<(usize, usize), Cause> {
        match seen[index] {
            Visit::Done { size, height } => return Ok((size, height)),
            Visit::Open => return Err(Cause::Cycle(all[index].name.clone())),
            Visit::New if depth > limits::ASSEMBLY_DEPTH => return Err(Cause::TooDeep),
            Visit::New => seen[index] = Visit::Open,
        }
        let (mut size, mut height) = (all[index].bodies.len().max(1), 0);
        for usage in &all[index].usages {
            let below = visit(all, usage.definition, depth + 1, seen)?;
            (size, height) = (size.saturating_add(below.0), height.max(below.1 + 1));
        }
        seen[index] = Visit::Done { size, height };
        if height > limits::ASSEMBLY_DEPTH { Err(Cause::TooDeep) } else { Ok((size, height)) }
    }
    let mut seen = vec![Visit::New; definitions.len()];
    // A cycle may have no root above it, so every definition is visited.
    let sizes: Result<Vec<_>, _> =
        (0..definitions.len()).map(|index| visit(definitions, index, 0, &mut seen)).collect();
    let sizes = sizes?;
    let total = roots.iter().fold(0usize, |total, &root| total.saturating_add(sizes[root].0));
    if total > limits::OCCURRENCES { Err(Cause::TooManyOccurrences) } else { Ok(()) }
}

pub fn expand(assembly: &Assembly, roots: &[usize], model: &mut Model) -> Result<(), Cause> {
    check(&assembly.definitions, roots)?;
    let has_content = |root: &&usize| {
        let definition = &assembly.definitions[**root];
        !definition.bodies.is_empty() || !definition.usages.is_empty()
    };
    let usage = |&definition: &usize| Usage {
        ids: vec![],
        label: String::new(),
        definition,
        parent_from_child: DAffine3::IDENTITY,
    };
    let tops: Vec<Usage> = roots.iter().filter(has_content).map(usage).collect();
    let body_ids = model.bodies.iter().flat_map(|body| body.faces.iter().map(|face| face.id).chain([body.id]));
    let geometry =
        if assembly.overrides.iter().all(FxHashMap::is_empty) { Default::default() } else { body_ids.collect() };
    let mut expander = Expander { assembly, model, geometry, trail: Vec::new(), lone_root: tops.len() == 1 };
    expander.children(&tops, 0, None, "");
    Ok(())
}

struct Expander<'a> {
    assembly: &'a Assembly,
    model: &'a mut Model,
    /// The ids of bodies and faces. An override of anything else colours its whole occurrence.
    geometry: FxHashSet<Id>,
    /// The file and id of each usage from the root down.
    trail: Vec<(usize, Id)>,
    lone_root: bool,
}

impl Expander<'_> {
    fn children(&mut self, usages: &[Usage], file: usize, parent: Option<usize>, prefix: &str) {
        let name_of = |usage: &Usage| match self.assembly.definitions[usage.definition].name.as_str() {
            "" => "Part".to_owned(),
            name => name.replace('/', "\u{2215}"),
        };
        let names: Vec<String> = usages.iter().map(name_of).collect();
        let mut counts: FxHashMap<&str, (usize, usize)> = FxHashMap::default();
        names.iter().for_each(|name| counts.entry(name).or_default().0 += 1);
        // Paths leave out a lone root, whose name often carries a version. Its children must then not take its name.
        let root = parent.filter(|_| prefix.is_empty()).map(|root| self.model.occurrences[root].path.clone());
        let mut taken: FxHashSet<String> = root.into_iter().collect();
        for (usage, name) in usages.iter().zip(&names) {
            let (total, number) = counts.entry(name).or_default();
            let mut step = name.clone();
            while *total > 1 && step == *name || !taken.insert(step.clone()) {
                *number += 1;
                step = format!("{name}:{number}");
            }
            let depth = self.trail.len();
            self.trail.extend(usage.ids.iter().map(|&id| (file, id)));
            self.occurrence(usage, parent, format!("{prefix}{step}"));
            self.trail.truncate(depth);
        }
    }

    fn occurrence(&mut self, usage: &Usage, parent: Option<usize>, path: String) {
        let (index, definition) = (self.model.occurrences.len(), &self.assembly.definitions[usage.definition]);
        let world_from_parent =
            parent.map_or(DAffine3::IDENTITY, |parent| self.model.occurrences[parent].world_from_part);
        let world_from_part = world_from_parent * usage.parent_from_child;
        let first = self.model.instances.len() as u32;
        for &body_index in &definition.bodies {
            let body = &self.model.bodies[body_index];
            let look = self.look(body.id).over(Look { colour: body.colour, hidden: body.hidden });
            self.model.instances.push(Instance {
                occurrence: index as u32,
                body: body_index as u32,
                world_from_mesh: world_from_part * DAffine3::from_translation(body.origin),
                colour: look.colour,
                hidden: look.hidden,
            });
        }
        let prefix = if parent.is_none() && self.lone_root { String::new() } else { format!("{path}/") };
        self.model.occurrences.push(Occurrence {
            part: definition.name.clone(),
            label: usage.label.clone(),
            path,
            parent: parent.map(|parent| parent as u32),
            subtree_end: 0,
            instances: first..self.model.instances.len() as u32,
            world_from_part,
        });
        self.children(&definition.usages, self.assembly.file_of[usage.definition], Some(index), &prefix);
        self.model.occurrences[index].subtree_end = self.model.occurrences.len() as u32;
    }

    /// What the usages on the trail make of a body. The innermost wins.
    fn look(&self, body: Id) -> Look {
        let mut look = Look::default();
        for &(file, id) in &self.trail {
            for found in self.assembly.overrides[file].get(&id).into_iter().flatten() {
                let applies = found.item == body || !self.geometry.contains(&found.item);
                if applies && found.usages.iter().all(|&usage| self.trail.contains(&(file, usage))) {
                    look = found.look.over(look);
                }
            }
        }
        look
    }
}
