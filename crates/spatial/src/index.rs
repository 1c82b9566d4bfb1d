//! Look-ups and search trees for one model.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use hazmark_record::spatial::{Anchor, Member, Target};
use hazmark_step::{Body, Bounds, Model};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::place::extremes;
use crate::tree::Tree;
use crate::{Element, Error, Place};

pub struct Index {
    model: Arc<Model>,
    occurrence_by_path: FxHashMap<String, usize>,
    pub(crate) bodies: Vec<BodyIndex>,
    /// The instances as assembled.
    pub(crate) tree: Tree,
}

pub(crate) struct BodyIndex {
    pub triangles: Tree,
    pub edges: Tree,
    /// The outermost points in 26 directions, in mesh space.
    pub extremes: Vec<DVec3>,
    element_by_id: FxHashMap<u32, Element>,
}

impl BodyIndex {
    fn new(body: &Body) -> Self {
        let faces = body.faces.iter().enumerate().map(|(at, face)| (face.id, Element::Face(at)));
        let edges = body.edges.iter().enumerate().map(|(at, edge)| (edge.id, Element::Edge(at)));
        Self {
            triangles: Tree::new(body.triangles.iter().map(|&triangle| Bounds::of(body.corners(triangle)))),
            edges: Tree::new(body.edges.iter().map(|edge| Bounds::of(body.polyline(edge)))),
            extremes: extremes(&Element::Body.points(body)),
            element_by_id: edges.filter(|&(id, _)| id != 0).chain(faces).collect(),
        }
    }
}

impl Index {
    /// Builds every tree, in parallel. Call it off the UI thread.
    pub fn new(model: Arc<Model>) -> Arc<Self> {
        Arc::new(Self {
            occurrence_by_path: model.occurrences.iter().enumerate().map(|(at, o)| (o.path.clone(), at)).collect(),
            bodies: model.bodies.par_iter().map(BodyIndex::new).collect(),
            tree: Tree::new((0..model.instances.len()).map(|instance| model.instance_bounds(instance))),
            model,
        })
    }

    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    pub(crate) fn body_of(&self, instance: usize) -> &BodyIndex {
        &self.bodies[self.model.instances[instance].body as usize]
    }

    /// Around all that the file does not hide, as assembled. Nearly tight, unlike [`Model::bounds`].
    pub fn standing_bounds(&self) -> Bounds {
        let placed = self.model.instances.iter().filter(|instance| !instance.hidden).flat_map(|instance| {
            let points = &self.bodies[instance.body as usize].extremes;
            points.iter().map(|&point| instance.world_from_mesh.transform_point3(point))
        });
        Bounds::of(placed)
    }

    pub fn occurrence(&self, path: &str) -> Result<usize, Error> {
        self.occurrence_by_path.get(path).copied().ok_or_else(|| Error::NoPart(path.into()))
    }

    /// As assembled.
    pub fn world_from_part(&self, path: &str) -> Result<DAffine3, Error> {
        Ok(self.model.occurrences[self.occurrence(path)?].world_from_part)
    }

    /// Takes the part space of the instance's occurrence to its mesh space.
    pub fn mesh_from_part(&self, instance: usize) -> DAffine3 {
        self.model.instances[instance].world_from_mesh.inverse() * self.model.occurrence_of(instance).world_from_part
    }

    /// What a member stands for; never nothing.
    pub fn resolve(&self, member: &Member) -> Result<Vec<Place>, Error> {
        let occurrence = self.occurrence(&member.path)?;
        let instances = match member.target {
            Target::Part => self.model.instances_under(occurrence),
            _ => self.model.occurrences[occurrence].own_instances(),
        };
        let find = |instance: usize| {
            let by_id = |id| self.body_of(instance).element_by_id.get(&id).copied();
            let element = match member.target {
                Target::Part => Element::Body,
                Target::Body(id) => (self.model.body_of(instance).id == id).then_some(Element::Body)?,
                Target::Face(id) => by_id(id).filter(|found| matches!(found, Element::Face(_)))?,
                Target::Edge(id) => by_id(id).filter(|found| matches!(found, Element::Edge(_)))?,
                Target::Point { face, at } => {
                    let Element::Face(face) = by_id(face)? else { return None };
                    Element::Point { face, at: self.mesh_from_part(instance).transform_point3(at.into()) }
                }
            };
            Some(Place { instance, element })
        };
        let places: Vec<Place> = instances.filter_map(find).collect();
        let missing = |kind, id| Err(Error::NoElement { path: member.path.clone(), kind, id });
        match member.target {
            _ if !places.is_empty() => Ok(places),
            Target::Part => Err(Error::EmptyPart(member.path.clone())),
            Target::Body(id) => missing("body", id),
            Target::Face(id) | Target::Point { face: id, .. } => missing("face", id),
            Target::Edge(id) => missing("edge", id),
        }
    }

    /// Fails on the first member that does not resolve.
    pub fn resolve_all(&self, members: &[Member]) -> Result<Vec<Place>, Error> {
        Ok(members.iter().map(|member| self.resolve(member)).collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// How the record names a place.
    pub fn member(&self, place: Place) -> Member {
        let body = self.model.body_of(place.instance);
        let target = match place.element {
            Element::Body => Target::Body(body.id),
            Element::Face(face) => Target::Face(body.faces[face].id),
            Element::Edge(edge) => Target::Edge(body.edges[edge].id),
            Element::Point { face, at } => {
                let at = self.mesh_from_part(place.instance).inverse().transform_point3(at).into();
                Target::Point { face: body.faces[face].id, at }
            }
        };
        Member { path: self.model.occurrence_of(place.instance).path.clone(), target }
    }

    /// Pins a point, given in the mesh space of the place.
    pub fn anchor(&self, place: Place, in_mesh: DVec3) -> Anchor {
        let at = self.mesh_from_part(place.instance).inverse().transform_point3(in_mesh).into();
        Anchor { on: self.member(place), at }
    }

    /// The same member in every occurrence of its part, itself included.
    pub fn in_all_occurrences(&self, member: &Member) -> Result<Vec<Member>, Error> {
        let bodies = |member: &Member| -> Result<Vec<u32>, Error> {
            Ok(self.resolve(member)?.iter().map(|place| self.model.instances[place.instance].body).collect())
        };
        let (wanted, part) = (bodies(member)?, &self.model.occurrences[self.occurrence(&member.path)?].part);
        let namesakes = self.model.occurrences.iter().filter(|other| other.part == *part);
        let members = namesakes.map(|other| Member { path: other.path.clone(), target: member.target });
        Ok(members.filter(|other| bodies(other).is_ok_and(|found| found == wanted)).collect())
    }
}
