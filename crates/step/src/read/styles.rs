//! Colour, transparency and invisibility. A style that cannot be read leaves its item in the default colour.

use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::usage_of;
use crate::error::Read;
use crate::part21::{Entity, Kind, Store};
use crate::{Id, Rgba};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Look {
    pub colour: Option<Rgba>,
    pub hidden: bool,
}

/// How an item looks in one occurrence only.
#[derive(Debug, Clone)]
pub struct Override {
    /// The assembly usages or mapped items that must all lie on the occurrence's path.
    pub usages: Vec<Id>,
    pub item: Id,
    pub look: Look,
}

#[derive(Default)]
pub struct Styles {
    looks: FxHashMap<Id, Look>,
    pub overrides: Vec<Override>,
}

impl Look {
    /// This look, with its gaps filled from a less specific one.
    pub fn over(self, under: Self) -> Self {
        Self { colour: self.colour.or(under.colour), hidden: self.hidden || under.hidden }
    }
}

impl Styles {
    pub fn of(&self, item: Id) -> Look {
        self.looks.get(&item).copied().unwrap_or_default()
    }

    pub fn read(store: &Store) -> Self {
        let invisible = invisible(store);
        let mut styles = Self::default();
        styles.looks.extend(invisible.iter().map(|&id| (id, Look { colour: None, hidden: true })));
        let (mut colours, usages) = (FxHashMap::default(), std::cell::OnceCell::new());
        let is_usage = |id: &Id| {
            store.get(*id).is_ok_and(|e| matches!(e.kind, Kind::MappedItem | Kind::NextAssemblyUsageOccurrence))
        };
        for kind in [Kind::StyledItem, Kind::OverRidingStyledItem, Kind::ContextDependentOverRidingStyledItem] {
            for entity in store.all(kind) {
                let Ok(mut found) = styled(store, entity, invisible.contains(&entity.id), &mut colours) else {
                    continue;
                };
                // A context that names no usage holds for the item everywhere.
                let named = found.usages.iter().map(|id| *usages.get_or_init(|| usage_of(store)).get(id).unwrap_or(id));
                found.usages = named.filter(is_usage).collect();
                if found.usages.is_empty() {
                    let look = styles.looks.entry(found.item).or_default();
                    *look = found.look.over(*look);
                } else {
                    styles.overrides.push(found);
                }
            }
        }
        styles
    }
}

fn invisible(store: &Store) -> FxHashSet<Id> {
    let listed = store.all(Kind::Invisibility).flat_map(|entity| entity.attributes()?.ids());
    let mut ids: FxHashSet<Id> = listed.flatten().collect();
    for layer in store.all(Kind::PresentationLayerAssignment) {
        if ids.contains(&layer.id) {
            ids.extend(layer.attributes().and_then(|mut a| a.skip(2)?.ids()).unwrap_or_default());
        }
    }
    ids
}

fn styled(store: &Store, entity: Entity, hidden: bool, colours: &mut FxHashMap<Id, Option<Rgba>>) -> Read<Override> {
    let mut a = entity.attributes()?;
    let (assignments, item) = (a.skip(1)?.ids()?, a.id()?);
    let (mut colour, mut contexts) = (None, Vec::new());
    if entity.kind == Kind::ContextDependentOverRidingStyledItem {
        contexts = a.skip(1)?.ids()?;
    }
    for id in assignments {
        colour = colour.or(*colours.entry(id).or_insert_with(|| surface_colour(store, id).ok().flatten()));
        let assignment = store.get(id)?;
        if assignment.kind == Kind::PresentationStyleByContext {
            contexts.extend(assignment.attributes()?.skip(1)?.ids()?);
        }
    }
    Ok(Override { usages: contexts, item, look: Look { colour, hidden } })
}

/// The entities that the attribute after `skipped` others refers to.
fn members<'a>(store: &Store<'a>, entity: Entity, skipped: usize) -> Read<Vec<Entity<'a>>> {
    entity.attributes()?.skip(skipped)?.ids()?.into_iter().map(|id| store.get(id)).collect()
}

fn surface_colour(store: &Store, assignment: Id) -> Read<Option<Rgba>> {
    let usages = members(store, store.get(assignment)?, 0)?;
    let (mut filled, mut rendered, mut opacity) = (None, None, 255);
    for usage in usages.into_iter().filter(|usage| usage.kind == Kind::SurfaceStyleUsage) {
        for element in members(store, store.get(usage.attributes()?.skip(1)?.id()?)?, 1)? {
            let mut a = element.attributes()?;
            match element.kind {
                Kind::SurfaceStyleFillArea => {
                    for fill in members(store, store.get(a.id()?)?, 1)? {
                        filled =
                            filled.or(members(store, fill, 1)?.first().and_then(|&colour| rgb(store, colour).ok()));
                    }
                }
                Kind::SurfaceStyleRendering | Kind::SurfaceStyleRenderingWithProperties => {
                    rendered =
                        rendered.or(members(store, element, 1)?.first().and_then(|&colour| rgb(store, colour).ok()));
                    for property in members(store, element, 2)? {
                        if property.kind == Kind::SurfaceStyleTransparent {
                            opacity = byte(1.0 - property.attributes()?.real()?);
                        }
                    }
                }
                _ => {}
            }
        }
    }
    Ok(filled.or(rendered).map(|[red, green, blue]| [red, green, blue, opacity]))
}

fn byte(share: f64) -> u8 {
    (share * 255.0).round() as u8
}

fn rgb(store: &Store, colour: Entity) -> Read<[u8; 3]> {
    let mut a = colour.attributes()?;
    let name = store.text(a.string()?).to_lowercase();
    match (colour.kind, name.as_str()) {
        (Kind::ColourRgb, _) => Ok([byte(a.real()?), byte(a.real()?), byte(a.real()?)]),
        (_, "black") => Ok([0, 0, 0]),
        (_, "red") => Ok([255, 0, 0]),
        (_, "green") => Ok([0, 255, 0]),
        (_, "blue") => Ok([0, 0, 255]),
        (_, "yellow") => Ok([255, 255, 0]),
        (_, "magenta") => Ok([255, 0, 255]),
        (_, "cyan") => Ok([0, 255, 255]),
        (_, "white") => Ok([255, 255, 255]),
        _ => Err(colour.unsupported()),
    }
}
