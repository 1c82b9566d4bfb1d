//! Bodies as the file gives them: shells, faces, loops and edges.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::tessellated::CoordinateLists;
pub use super::tessellated::Triangles;
use super::{Reader, deeper, vertex_order};
use crate::Id;
use crate::error::{Fault, Read};
use crate::geometry::{Curve, Surface};
use crate::part21::{Cursor, Entity, Kind, Store};

pub struct Brep {
    pub name: String,
    pub solid: bool,
    /// Its shells stand in no solid of the file.
    pub surface_model: bool,
    pub faces: Vec<BrepFace>,
    pub edges: Vec<(Id, Read<BrepEdge>)>,
    /// Edges whose vertices were the wrong way round.
    pub exchanged: Vec<Id>,
    /// Shells that could not be read.
    pub faults: Vec<Fault>,
}

pub struct BrepFace {
    pub id: Id,
    pub shell: Id,
    /// Its shell uses it inside out.
    pub reversed: bool,
    /// The edge uses of all its loops, which `Loop::Edges` counts off.
    pub uses: Vec<EdgeUse>,
    pub shape: Read<Shape>,
}

pub enum Shape {
    Bounded {
        surface: Option<Surface>,
        same_sense: bool,
        loops: Vec<Loop>,
    },
    /// A surface that stands in a geometric set for itself, between the given parameters.
    Window {
        surface: Surface,
        same_sense: bool,
        low: DVec2,
        high: DVec2,
    },
    /// Its surface could not be read.
    Outline(Vec<Loop>, Fault),
    Triangles(Triangles),
}

/// Seen against the face's normal, the face lies to the left of each loop.
pub enum Loop {
    Edges(std::ops::Range<usize>),
    Polygon(Vec<DVec3>),
    Vertex(DVec3),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EdgeUse {
    /// An index into `Brep::edges`; the edge's `#id` until the faces are gathered.
    pub edge: u32,
    pub forward: bool,
}

pub struct BrepEdge {
    pub vertices: [Id; 2],
    pub ends: [DVec3; 2],
    /// Without its curve an edge is taken as straight.
    pub curve: Read<Curve>,
    pub same_sense: bool,
}

pub fn is_body(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        ManifoldSolidBrep
            | BrepWithVoids
            | ShellBasedSurfaceModel
            | ClosedShell
            | OpenShell
            | FaceSurface
            | OrientedFace
    ) || is_tessellated(kind)
}

/// The members of a geometric set that have an area.
pub fn bare_surfaces(store: &Store, set: Entity) -> Vec<Id> {
    use Kind::*;
    let has_area = |entity: &Entity| {
        let splines = [BSplineSurfaceWithKnots, BezierSurface, UniformSurface, QuasiUniformSurface];
        matches!(entity.kind, RectangularTrimmedSurface | CurveBoundedSurface)
            || splines.contains(&entity.kind)
            || entity.part(BSplineSurface).is_some()
    };
    let members = set.attributes().and_then(|mut a| a.skip(1)?.ids()).unwrap_or_default();
    members.into_iter().filter(|&id| store.get(id).is_ok_and(|entity| has_area(&entity))).collect()
}

pub fn is_tessellated(kind: Kind) -> bool {
    matches!(kind, Kind::TessellatedSolid | Kind::TessellatedShell) || is_triangles(kind)
}

fn is_triangles(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, TriangulatedFace | ComplexTriangulatedFace | TriangulatedSurfaceSet | ComplexTriangulatedSurfaceSet)
}

/// The faces found so far, each once, with its shell and whether that turns it over.
#[derive(Default)]
struct Gathered {
    faces: Vec<(Id, Id, bool)>,
    seen: FxHashSet<Id>,
    faults: Vec<Fault>,
}

impl Reader<'_> {
    pub fn brep(&self, id: Id) -> Brep {
        let mut found = Gathered::default();
        if let Err(fault) = self.gather(id, id, false, 0, &mut found) {
            found.faults.push(fault);
        }
        let lists = CoordinateLists::default();
        let mut faces: Vec<BrepFace> = (found.faces.par_iter().with_min_len(32))
            .map(|&(id, shell, reversed)| {
                let mut uses = Vec::with_capacity(4);
                let shape = self.face(id, &mut uses, &lists);
                BrepFace { id, shell, reversed, uses, shape }
            })
            .collect();
        let mut ids = Vec::with_capacity(faces.len() * 3);
        let mut index_of = FxHashMap::with_capacity_and_hasher(ids.capacity(), Default::default());
        for used in faces.iter_mut().flat_map(|face| &mut face.uses) {
            let id = used.edge;
            used.edge = *index_of.entry(id).or_insert_with(|| {
                ids.push(id);
                ids.len() as u32 - 1
            });
        }
        let entity = self.store.get(id);
        let name = entity.clone().and_then(|entity| entity.attributes_as(Kind::RepresentationItem)?.string());
        let is = |id, kind| self.store.get(id).is_ok_and(|entity| entity.kind == kind);
        let closed = [Kind::ManifoldSolidBrep, Kind::BrepWithVoids, Kind::TessellatedSolid];
        let surface_model = is(id, Kind::ShellBasedSurfaceModel);
        let mut edges: Vec<_> = ids.into_par_iter().with_min_len(64).map(|id| (id, self.edge(id))).collect();
        Brep {
            exchanged: vertex_order::repair(&faces, &mut edges),
            surface_model,
            name: self.store.text(name.unwrap_or_default()),
            solid: closed.into_iter().any(|kind| is(id, kind))
                || faces.iter().all(|face| is(face.shell, Kind::ClosedShell)),
            faces,
            edges,
            faults: found.faults,
        }
    }

    fn gather(&self, id: Id, shell: Id, reversed: bool, depth: usize, found: &mut Gathered) -> Read<()> {
        if !found.seen.insert(id) {
            return Ok(());
        }
        let entity = self.store.get(id)?;
        let mut a = entity.attributes()?;
        let (members, shell) = match entity.kind {
            Kind::ManifoldSolidBrep | Kind::ShellBasedSurfaceModel => (a.skip(1)?.ids()?, shell),
            Kind::BrepWithVoids => ([a.skip(1)?.ids()?, a.ids()?].concat(), shell),
            Kind::Complex => {
                let voids = entity.part(Kind::BrepWithVoids).map_or(Ok(Vec::new()), |mut voids| voids.ids())?;
                ([entity.attributes_as(Kind::ManifoldSolidBrep)?.ids()?, voids].concat(), shell)
            }
            Kind::ClosedShell | Kind::OpenShell => (a.skip(1)?.ids()?, id),
            Kind::GeometricSet => (bare_surfaces(self.store, entity), id),
            Kind::TessellatedSolid | Kind::TessellatedShell => {
                let mut items = a.skip(1)?.ids()?;
                items.retain(|&item| !self.store.get(item).is_ok_and(|item| item.keyword().contains("TESSELLATED_")));
                (items, id)
            }
            Kind::OrientedClosedShell | Kind::OrientedFace => {
                let element = a.skip(2)?.id()?;
                return self.gather(element, shell, reversed ^ !a.flag()?, deeper(id, depth)?, found);
            }
            _ => {
                found.faces.push((id, shell, reversed));
                return Ok(());
            }
        };
        for member in members {
            if let Err(fault) = self.gather(member, shell, reversed, deeper(id, depth)?, found) {
                found.faults.push(fault);
            }
        }
        Ok(())
    }

    fn face(&self, id: Id, uses: &mut Vec<EdgeUse>, lists: &CoordinateLists) -> Read<Shape> {
        let entity = self.store.get(id)?;
        if is_triangles(entity.kind) {
            return self.triangles(entity, lists).map(Shape::Triangles);
        }
        if !matches!(entity.kind, Kind::FaceSurface | Kind::Face) {
            return self.bare_surface(entity, uses);
        }
        let mut a = entity.attributes()?;
        let loops = a.skip(1)?.list(|bounds| self.bound(bounds.id()?, uses))?;
        if entity.kind == Kind::Face {
            return Ok(Shape::Bounded { surface: None, same_sense: true, loops });
        }
        Ok(match self.surface(a.id()?, 0) {
            Ok((surface, along)) => Shape::Bounded { surface: Some(surface), same_sense: a.flag()? == along, loops },
            Err(fault) => Shape::Outline(loops, fault),
        })
    }

    /// A bounded surface with no face around it, as surface modellers write them.
    fn bare_surface(&self, entity: Entity, uses: &mut Vec<EdgeUse>) -> Read<Shape> {
        let (surface, same_sense) = self.surface(entity.id, 0)?;
        let mut a = entity.attributes()?;
        if entity.kind == Kind::RectangularTrimmedSurface {
            let units = self.parameter_units(&surface, a.skip(1)?.id()?);
            let (u, v) = ([a.real()?, a.real()?], [a.real()?, a.real()?]);
            let [first, second] = [0, 1].map(|end| DVec2::new(u[end], v[end]) * units);
            return Ok(Shape::Window { surface, same_sense, low: first.min(second), high: first.max(second) });
        }
        if entity.kind == Kind::CurveBoundedSurface {
            uses.extend(a.skip(2)?.ids()?.into_iter().map(|edge| EdgeUse { edge, forward: true }));
        }
        let loops = (0..uses.len()).map(|index| Loop::Edges(index..index + 1)).collect();
        Ok(Shape::Bounded { surface: Some(surface), same_sense, loops })
    }

    fn bound(&self, id: Id, uses: &mut Vec<EdgeUse>) -> Read<Loop> {
        let bound = self.store.get(id)?;
        if !matches!(bound.kind, Kind::FaceBound | Kind::FaceOuterBound) {
            return Err(bound.unsupported());
        }
        let mut bound = bound.attributes()?;
        let (entity, along) = (self.store.get(bound.skip(1)?.id()?)?, bound.flag()?);
        let mut a = entity.attributes()?;
        match entity.kind {
            Kind::VertexLoop => Ok(Loop::Vertex(self.vertex(a.skip(1)?.id()?)?)),
            Kind::PolyLoop => {
                let mut points = a.skip(1)?.list(|list| self.point(list.id()?))?;
                if !along {
                    points.reverse();
                }
                Ok(Loop::Polygon(points))
            }
            Kind::EdgeLoop => {
                let start = uses.len();
                a.skip(1)?.each(|list: &mut Cursor| {
                    let mut oriented = self.store.expect(list.id()?, Kind::OrientedEdge)?;
                    uses.push(EdgeUse { edge: oriented.skip(3)?.id()?, forward: oriented.flag()? == along });
                    Ok(())
                })?;
                if !along {
                    uses[start..].reverse();
                }
                Ok(Loop::Edges(start..uses.len()))
            }
            _ => Err(entity.unsupported()),
        }
    }

    fn vertex(&self, id: Id) -> Read<DVec3> {
        self.point(self.store.expect(id, Kind::VertexPoint)?.skip(1)?.id()?)
    }

    fn edge(&self, id: Id) -> Read<BrepEdge> {
        if self.store.get(id)?.kind == Kind::CompositeCurve {
            let curve = self.curve(id)?.curve;
            return Ok(BrepEdge { vertices: [id; 2], ends: [curve.at(0.0).0; 2], curve: Ok(curve), same_sense: true });
        }
        let mut a = self.store.expect(id, Kind::EdgeCurve)?;
        let vertices = [a.skip(1)?.id()?, a.id()?];
        let curve = a.optional_id()?.ok_or_else(|| Fault::new(id, "has no curve")).and_then(|curve| self.curve(curve));
        Ok(BrepEdge {
            vertices,
            ends: [self.vertex(vertices[0])?, self.vertex(vertices[1])?],
            same_sense: a.flag()? == curve.as_ref().map_or(true, |trimmed| trimmed.forward),
            curve: curve.map(|trimmed| trimmed.curve),
        })
    }
}
