//! The model as an export shows it, with its zones resolved.
//!
//! Parts that are left out are taken out of the model itself, so that no picture, volume or leader can betray them.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3};
use hazmark_figure::scene::{Marks, Pointer, Tint, VolumeCache};
use hazmark_figure::{Publication, Scene};
use hazmark_record::spatial::{Extent, Member, Staging, Up};
use hazmark_record::{AnyItem, Id, Zone};
use hazmark_spatial::volume::{self, Volume};
use hazmark_spatial::{Element, Index, Mesh, Place};
use hazmark_step::{Body, Model, Progress};

use crate::error::{Error, advance};

pub struct Exhibit<'a> {
    pub publication: &'a Publication,
    pub index: Arc<Index>,
    pub up: Up,
    /// By occurrence.
    pub left_out: Vec<bool>,
    /// Those that have something to show.
    pub zones: Vec<PlacedZone<'a>>,
    volumes: VolumeCache,
}

pub struct PlacedZone<'a> {
    pub zone: &'a Zone,
    /// Without the members that are left out.
    pub extent: Extent,
    /// By instance, the indices of its faces that the zone covers, in rising order.
    pub faces: BTreeMap<usize, Vec<usize>>,
    /// Its edges and points, and the faces that could not be meshed.
    pub wires: Vec<Place>,
    pub volume: Option<Arc<Volume>>,
}

impl<'a> Exhibit<'a> {
    /// `leave_out` holds occurrence paths and part names.
    pub fn new(publication: &'a Publication, leave_out: &[String], progress: &Progress) -> Result<Self, Error> {
        let whole = publication.index().ok_or(Error::NoModel)?;
        let left_out = left_out(whole.model(), leave_out)?;
        let index = if leave_out.is_empty() { whole.clone() } else { Index::new(without(whole.model(), &left_out)?) };
        let up = publication.published().product_revision().shape.as_ref().map(|shape| shape.up).unwrap_or_default();
        let mut exhibit = Self { publication, index, up, left_out, zones: Vec::new(), volumes: VolumeCache::default() };
        let zones = &publication.published().revision().zones;
        progress.add_work(zones.len());
        for zone in zones.iter() {
            let placed = zone.extent().and_then(|extent| exhibit.place(zone, extent));
            exhibit.zones.extend(placed);
            advance(progress)?;
        }
        Ok(exhibit)
    }

    pub fn model(&self) -> &Model {
        self.index.model()
    }

    fn place(&mut self, zone: &'a Zone, extent: &Extent) -> Option<PlacedZone<'a>> {
        let (publication, title) = (self.publication, zone.head().title(self.publication.language()));
        let mut extent = extent.clone();
        if let Extent::Topology(members)
        | Extent::Margin { around: members, .. }
        | Extent::Envelope { moving: members, .. } = &mut extent
            && members.iter().any(|member| self.loses(member))
        {
            members.retain(|member| self.index.resolve(member).is_ok());
            if members.is_empty() {
                publication.warn(format!("{title} is not shown, because it lies on a part that is left out"));
                return None;
            }
            publication.warn(format!("{title} is shown only in part, because it lies on a part that is left out"));
        }
        let report = |cause| publication.warn(format!("{title}: {cause}"));
        let volume = self.volumes.get(&self.index, &extent).map_err(report).ok()?;
        let (mut faces, mut wires) = (BTreeMap::<usize, Vec<usize>>::new(), Vec::new());
        let members = if volume.is_some() { &[] } else { volume::members(&extent) };
        for place in members.iter().flat_map(|member| self.index.resolve(member).map_err(report)).flatten() {
            let body = self.model().body_of(place.instance);
            match place.element {
                Element::Body => faces.entry(place.instance).or_default().extend(0..body.faces.len()),
                Element::Face(face) => faces.entry(place.instance).or_default().push(face),
                _ => {}
            }
            wires.extend(place.element.triangles(body).is_empty().then_some(place));
        }
        for faces in faces.values_mut() {
            faces.sort_unstable();
            faces.dedup();
        }
        let shows = volume.is_some() || !faces.is_empty() || !wires.is_empty();
        shows.then_some(PlacedZone { zone, extent, faces, wires, volume })
    }

    /// Some or all of the member is left out.
    fn loses(&self, member: &Member) -> bool {
        self.publication.index().is_some_and(|whole| {
            let gone = |place: &Place| self.left_out[whole.model().instances[place.instance].occurrence as usize];
            whole.resolve(member).is_ok_and(|places| places.iter().any(gone))
        })
    }

    /// With the indices in [`Self::zones`] of the zones that it shows. Its problems are left to the caller.
    pub fn scene(&mut self, staging: &Staging, hazards: Option<&[Id]>) -> (Scene, Vec<usize>) {
        let (publication, language) = (self.publication, self.publication.language());
        let mut marks = Marks::of(publication.published().revision(), hazards, Tint::Plain, language, self.up);
        let by_title: BTreeMap<String, usize> =
            self.zones.iter().enumerate().map(|(at, placed)| (placed.zone.head().title(language), at)).collect();
        let (mut shown, mut moved_to) = (Vec::new(), Vec::new());
        marks.zones.retain_mut(|mark| {
            let placed = by_title.get(&mark.name).copied();
            moved_to.push(placed.map(|_| shown.len()));
            shown.extend(placed);
            placed.inspect(|&at| mark.extent = self.zones[at].extent.clone()).is_some()
        });
        marks.callouts.retain_mut(|callout| {
            let pointed = !callout.leaders.is_empty();
            callout.leaders.retain_mut(|leader| match leader {
                Pointer::Zone(zone) => moved_to[*zone].inspect(|&to| *zone = to).is_some(),
                Pointer::Anchor(anchor) if self.loses(&anchor.on) => {
                    let label = publication.published().revision().callouts.get(callout.key).map(|one| one.label());
                    let label = label.unwrap_or_default();
                    publication.warn(format!("{label} loses a leader, because it ends on a part that is left out"));
                    false
                }
                Pointer::Anchor(_) => true,
            });
            !pointed || !callout.leaders.is_empty()
        });
        marks.signs.retain(|sign| {
            let lost = self.loses(&sign.sticking.anchor.on);
            if lost {
                publication.warn(format!("the sign {} is not shown, because its part is left out", sign.code));
            }
            !lost
        });
        let mut staging = staging.clone();
        staging.visibility.retain(|(member, _)| !self.loses(member) || self.index.resolve(member).is_ok());
        (Scene::new(&self.index, &staging, &marks, &mut self.volumes), shown)
    }

    /// An edge or a point made thick enough to be seen, in the mesh space of its instance.
    pub fn wire_mesh(&self, Place { instance, element }: Place, thickness_mm: f64) -> Mesh {
        let (body, mut mesh) = (self.model().body_of(instance), Mesh::default());
        if let Element::Point { at, .. } = element {
            mesh.append(&Mesh::capsule([thickness_mm * 2.0; 2], 0.0), &DAffine3::from_translation(at));
            return mesh;
        }
        for [from, to] in element.edges(body).into_iter().flat_map(|edge| body.segments(&body.edges[edge])) {
            let turn = DQuat::from_rotation_arc(DVec3::Z, (to - from).normalize_or(DVec3::Z));
            let bar = Mesh::cuboid(DVec3::splat(thickness_mm).with_z(from.distance(to) + thickness_mm / 2.0));
            mesh.append(&bar, &DAffine3::from_rotation_translation(turn, from.midpoint(to)));
        }
        mesh.lines.clear();
        mesh
    }

    /// For [`Self::wire_mesh`].
    pub fn wire_thickness_mm(&self) -> f64 {
        self.model().bounds().diagonal() / 500.0
    }
}

fn left_out(model: &Model, names: &[String]) -> Result<Vec<bool>, Error> {
    let mut left_out = vec![false; model.occurrences.len()];
    for name in names {
        let named = model.occurrences.iter().enumerate().filter(|(_, one)| one.path == *name || one.part == *name);
        let subtrees: Vec<_> = named.map(|(at, one)| at..one.subtree_end as usize).collect();
        if subtrees.is_empty() {
            return Err(Error::UnknownPart(name.clone()));
        }
        subtrees.into_iter().for_each(|subtree| left_out[subtree].fill(true));
    }
    Ok(left_out)
}

/// The occurrences stay, without their bodies, since volumes and axes are given in their frames.
fn without(model: &Model, left_out: &[bool]) -> Result<Arc<Model>, Error> {
    let mut rest = Model { instances: Vec::new(), ..model.clone() };
    for (occurrence, &left_out) in rest.occurrences.iter_mut().zip(left_out) {
        let first = rest.instances.len() as u32;
        if !left_out {
            rest.instances.extend_from_slice(&model.instances[occurrence.own_instances()]);
        }
        occurrence.instances = first..rest.instances.len() as u32;
    }
    if rest.instances.is_empty() { Err(Error::NothingLeft) } else { Ok(Arc::new(rest)) }
}

/// Some faces of a body in its mesh space, moved outwards by `lift_mm`.
pub fn faces_mesh(body: &Body, faces: &[usize], lift_mm: f64) -> Mesh {
    let mut mesh = Mesh::default();
    for face in faces.iter().map(|&face| &body.faces[face]) {
        let first = mesh.positions.len() as u32;
        for vertex in body.face_vertices(face) {
            let normal = vertex.unit_normal();
            mesh.positions.push(vertex.point() + normal.as_dvec3() * lift_mm);
            mesh.normals.push(normal);
        }
        let moved = |triangle: &[u32; 3]| triangle.map(|corner| first + corner - face.vertices.start);
        mesh.triangles.extend(body.face_triangles(face).iter().map(moved));
    }
    mesh
}
