//! The entities that tie products to shape representations, and representations to each other.

use rustc_hash::FxHashMap;

use crate::Id;
use crate::error::{Fault, Read};
use crate::part21::{Entity, Kind, Store};

pub struct Representation {
    pub name: String,
    pub items: Vec<Id>,
    pub context: Id,
}

pub struct Relationship {
    pub representations: [Id; 2],
    pub transformation: Option<Id>,
}

/// What a shape representation describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Product(Id),
    /// A feature of the product, such as its surface data.
    Aspect(Id),
    Usage(Id),
}

pub fn representation(store: &Store, id: Id) -> Read<Representation> {
    let mut a = store.get(id)?.attributes_as(Kind::Representation)?;
    Ok(Representation { name: store.text(a.string()?), items: a.ids()?, context: a.id()? })
}

pub fn relationship(entity: Entity) -> Read<Relationship> {
    let mut a = entity.attributes_as(Kind::RepresentationRelationship)?;
    let representations = [a.skip(2)?.id()?, a.id()?];
    let transformation = entity.part(Kind::RepresentationRelationshipWithTransformation).unwrap_or(a).optional_id()?;
    Ok(Relationship { representations, transformation })
}

/// All relationships between shape representations, simple and complex.
pub fn shape_relationships<'a>(store: &'a Store) -> impl Iterator<Item = Entity<'a>> {
    let complex =
        store.all(Kind::Complex).filter(|entity| entity.part(Kind::ShapeRepresentationRelationship).is_some());
    store.all(Kind::ShapeRepresentationRelationship).chain(complex)
}

fn subject(store: &Store, property: Id) -> Read<Option<Subject>> {
    let of = |id| store.get(store.get(id)?.attributes()?.skip(2)?.id()?);
    let entity = of(property)?;
    Ok(match entity.kind {
        Kind::ProductDefinition | Kind::ProductDefinitionWithAssociatedDocuments => Some(Subject::Product(entity.id)),
        Kind::NextAssemblyUsageOccurrence => Some(Subject::Usage(entity.id)),
        Kind::ShapeAspect => Some(Subject::Aspect(of(entity.attributes()?.skip(2)?.id()?)?.id)),
        _ => None,
    })
}

/// Each shape definition with its representation.
pub fn shape_definitions(store: &Store) -> impl Iterator<Item = Read<(Option<Subject>, Id)>> {
    store.all(Kind::ShapeDefinitionRepresentation).map(|entity| {
        let mut a = entity.attributes()?;
        Ok((subject(store, a.id()?)?, a.id()?))
    })
}

/// Each placed assembly usage with the relationship that places it.
pub fn placements(store: &Store) -> impl Iterator<Item = Read<(Id, Id)>> {
    store.all(Kind::ContextDependentShapeRepresentation).map(|entity| {
        let mut a = entity.attributes()?;
        match (a.id()?, subject(store, a.id()?)?) {
            (relationship, Some(Subject::Usage(usage))) => Ok((usage, relationship)),
            _ => Err(Fault::new(entity.id, "places something that is no assembly usage")),
        }
    })
}

/// The assembly usage that a relationship or a representation stands for.
pub fn usage_of(store: &Store) -> FxHashMap<Id, Id> {
    let described = shape_definitions(store).flatten().filter_map(|(subject, representation)| match subject {
        Some(Subject::Usage(usage)) => Some((representation, usage)),
        _ => None,
    });
    placements(store).flatten().map(|(usage, relationship)| (relationship, usage)).chain(described).collect()
}

pub fn product_name(store: &Store, definition: Entity) -> Read<String> {
    let formation = store.get(definition.attributes()?.skip(2)?.id()?)?;
    let mut product = store.expect(formation.attributes()?.skip(2)?.id()?, Kind::Product)?;
    let (number, name) = (store.text(product.string()?), store.text(product.string()?));
    Ok(if name.is_empty() || name.eq_ignore_ascii_case("none") { number } else { name })
}
