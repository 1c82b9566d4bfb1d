//! What one check sees, in the upright frame: the zone, what stands in the way, and where people stand.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DAffine3, DMat3, DVec3, Vec3Swizzles};
use hazmark_record::spatial::{Extent, Member, Point};
use hazmark_record::{GuardResult, GuardVerdict, Setup, Way};
use hazmark_spatial::{Element, Mesh, Place, camera, volume};
use hazmark_step::geometry::Surface;
use hazmark_step::{Bounds, Face, Severity};

use crate::plan::{Hull, Rectangle};
use crate::surfaces::{Piece, Surfaces};
use crate::words::say;
use crate::{Machine, Stop};

/// A face that is missing further than this from the zone, seen from above, is beyond every table.
const INFLUENCE_MM: f64 = 1600.0;

pub struct Site {
    pub upright_from_world: DAffine3,
    /// With the floor.
    pub solids: Surfaces,
    pub zone: Surfaces,
    /// Around the model, the zone and the platforms.
    pub bounds: Bounds,
    pub platforms: Vec<Prism>,
    pub chord_mm: f64,
    /// How far the true zone may stand out of its triangles.
    pub zone_slack_mm: f64,
    /// The path of the part, and a box around the face.
    unmeshed: Vec<(String, Bounds)>,
    lost: Option<String>,
}

/// The upright prism around something.
pub struct Prism {
    pub outline: Hull,
    pub bottom_mm: f64,
    pub top_mm: f64,
}

impl Prism {
    pub fn rectangle(&self) -> Result<Rectangle, Stop> {
        Ok(self.outline.narrowest().ok_or(hazmark_spatial::Error::EmptyZone)?)
    }
}

impl Machine<'_> {
    pub(crate) fn upright_from_world(&self) -> DAffine3 {
        let [right, up, _] = camera::model_axes(self.up);
        let turn = DMat3::from_cols(right, up.cross(right), up).transpose();
        DAffine3::from_mat3_translation(turn, -DVec3::Z * self.floor_mm)
    }

    pub(crate) fn upright_from_mesh(&self, instance: usize) -> DAffine3 {
        self.upright_from_world() * self.index.model().instances[instance].world_from_mesh
    }

    pub(crate) fn pieces(&self, Place { instance, element }: Place) -> Vec<Piece> {
        let (body, pose) = (self.index.model().body_of(instance), self.upright_from_mesh(instance));
        let mirrored = pose.matrix3.determinant() < 0.0;
        let placed = |[a, b, c]: [DVec3; 3], curved| {
            let corners = if mirrored { [a, c, b] } else { [a, b, c] }.map(|corner| pose.transform_point3(corner));
            Piece { corners, curved, solid: body.solid, mesh: None }
        };
        let of_face = |face: &Face| {
            let curved = face.surface.as_ref().is_some_and(|surface| !matches!(surface, Surface::Plane { .. }));
            body.face_triangles(face).iter().map(move |&triangle| placed(body.corners(triangle), curved))
        };
        match element {
            Element::Body => body.faces.iter().flat_map(of_face).collect(),
            Element::Face(face) => of_face(&body.faces[face]).collect(),
            _ => element.pieces(body).into_iter().map(|corners| placed(corners, true)).collect(),
        }
    }

    fn extent_pieces(&self, extent: &Extent) -> Result<Vec<Piece>, Stop> {
        if let Some(volume) = volume::mesh(self.index, extent)? {
            return Ok(mesh_pieces(&volume.mesh, &self.upright_from_world()));
        }
        self.whole_pieces(volume::members(extent))
    }

    /// Refuses members with a face that was not meshed, since distances to the rest could be too long.
    pub(crate) fn whole_pieces(&self, members: &[Member]) -> Result<Vec<Piece>, Stop> {
        let places = self.index.resolve_all(members)?;
        if let Some(place) = places.iter().find(|place| !self.unmeshed_faces(**place).is_empty()) {
            let path = self.index.model().occurrence_of(place.instance).path.clone();
            return Err(hazmark_spatial::Error::Unmeshed(path).into());
        }
        let pieces: Vec<Piece> = places.into_iter().flat_map(|place| self.pieces(place)).collect();
        if pieces.is_empty() { Err(hazmark_spatial::Error::EmptyZone.into()) } else { Ok(pieces) }
    }

    pub(crate) fn prism(&self, extent: &Extent) -> Result<Prism, Stop> {
        let corners: Vec<DVec3> = self.extent_pieces(extent)?.iter().flat_map(|piece| piece.corners).collect();
        let bounds = Bounds::of(corners.iter().copied());
        let outline = Hull::of(corners.iter().map(|corner| corner.xy()));
        Ok(Prism { outline, bottom_mm: bounds.min.z, top_mm: bounds.max.z })
    }

    /// A face that was skipped for having no area hides nothing.
    fn unmeshed_faces(&self, place: Place) -> Vec<usize> {
        let model = self.index.model();
        let faces = &model.body_of(place.instance).faces;
        let skipped = |id| model.problems.iter().any(|one| one.id == Some(id) && one.severity == Severity::Skipped);
        let meant = |at| place.element == Element::Body || place.element == Element::Face(at);
        (0..faces.len()).filter(|&at| faces[at].triangles.is_empty() && meant(at) && !skipped(faces[at].id)).collect()
    }
}

fn mesh_pieces(mesh: &Mesh, pose: &DAffine3) -> Vec<Piece> {
    let placed = |&triangle: &[u32; 3]| mesh.corners(triangle).map(|corner| pose.transform_point3(corner));
    mesh.triangles.iter().map(|triangle| Piece { corners: placed(triangle), solid: true, ..Piece::default() }).collect()
}

impl Site {
    pub fn new(machine: &Machine, zone: &Extent, setup: &Setup, removed: &[Member]) -> Result<Self, Stop> {
        let index = machine.index;
        let mut absent: BTreeSet<usize> = index.resolve_all(removed)?.iter().map(|place| place.instance).collect();
        // What moves, or is itself the hazard, shields nothing.
        if let Extent::Topology(members) | Extent::Envelope { moving: members, .. } = zone {
            let places = index.resolve_all(members)?.into_iter();
            let moves = matches!(zone, Extent::Envelope { .. });
            absent.extend(places.filter(|place| moves || place.element == Element::Body).map(|place| place.instance));
        }
        let (mut meshes, mut screens) = (BTreeMap::new(), Vec::new());
        if let Setup::Reach(reach) = setup {
            for (mesh, number) in reach.meshes.iter().zip(0..) {
                meshes.extend(index.resolve_all(&mesh.sheets)?.iter().map(|place| (place.instance, number)));
            }
            for extent in &reach.watched {
                let prism = machine.prism(extent)?;
                let Rectangle { centre, along, size } = prism.rectangle()?;
                let centre = centre.extend((prism.bottom_mm + prism.top_mm) / 2.0);
                let pose = DAffine3::from_translation(centre) * DAffine3::from_rotation_z(along.to_angle());
                screens.extend(mesh_pieces(&Mesh::cuboid(size.extend(prism.top_mm - prism.bottom_mm)), &pose));
            }
        }
        let pieces = match (setup, zone) {
            (Setup::Crushing { .. }, Extent::Envelope { moving, .. }) => machine.whole_pieces(moving)?,
            _ => machine.extent_pieces(zone)?,
        };
        Self::around(machine, pieces, &absent, &meshes, screens)
    }

    /// `meshes` gives the declared wire mesh of an instance.
    pub fn around(
        machine: &Machine,
        zone: Vec<Piece>,
        absent: &BTreeSet<usize>,
        meshes: &BTreeMap<usize, u16>,
        mut solids: Vec<Piece>,
    ) -> Result<Self, Stop> {
        let model = machine.index.model();
        let (mut unmeshed, mut unmeshed_ids) = (Vec::new(), BTreeSet::new());
        for instance in 0..model.instances.len() {
            let (body, whole) = (model.body_of(instance), Place { instance, element: Element::Body });
            let missing = machine.unmeshed_faces(whole);
            unmeshed_ids.extend(missing.iter().map(|&face| body.faces[face].id));
            if absent.contains(&instance) || model.instances[instance].hidden {
                continue;
            }
            let mesh = meshes.get(&instance).copied();
            solids.extend(machine.pieces(whole).into_iter().map(|piece| Piece { mesh, ..piece }));
            for face in missing {
                let outline = Bounds::of(Element::Face(face).points(body));
                let bounds = if outline.is_empty() { body.bounds } else { outline };
                let path = model.occurrence_of(instance).path.clone();
                unmeshed.push((path, bounds.transformed(&machine.upright_from_mesh(instance))));
            }
        }
        let platforms: Vec<Prism> =
            machine.platforms.iter().map(|extent| machine.prism(extent)).collect::<Result<_, _>>()?;
        let decks = platforms.iter().flat_map(|one| one.outline.0.iter().map(|corner| corner.extend(one.top_mm)));
        let bounds = Bounds::of(solids.iter().chain(&zone).flat_map(|piece| piece.corners).chain(decks));
        let reach = bounds.grown(bounds.diagonal() + 5000.0);
        if !(reach.diagonal() < 1e7 && reach.min.z < 0.0 && bounds.max.z > 0.0) {
            return Err(Stop::Undecided(say!(
                "The model is too large, or does not stand on the floor. Check its units, the floor and which way is up.",
                "Das Modell ist zu groß oder steht nicht auf dem Boden. Einheiten, Boden und Oben-Richtung prüfen."
            )));
        }
        let [a, b, c, d, ..] = reach.corners().map(|corner| corner.with_z(0.0));
        solids.extend([[a, b, d], [a, d, c]].map(|corners| Piece { corners, solid: true, ..Piece::default() }));
        let mut lost = model.problems.iter().filter(|problem| problem.severity == Severity::Lost);
        let chord_mm = model.tolerance.chord_mm();
        Ok(Self {
            upright_from_world: machine.upright_from_world(),
            zone_slack_mm: if zone.iter().any(|piece| piece.curved) { chord_mm } else { 0.0 },
            solids: Surfaces::new(solids),
            zone: Surfaces::new(zone),
            lost: lost.find(|problem| problem.id.is_none_or(|id| !unmeshed_ids.contains(&id))).map(ToString::to_string),
            bounds,
            platforms,
            chord_mm,
            unmeshed,
        })
    }

    /// The distance from the zone's box, seen from above.
    pub fn plan_gap_mm(&self, bounds: Bounds) -> f64 {
        let flat = |bounds: Bounds| Bounds { min: bounds.min.with_z(0.0), max: bounds.max.with_z(0.0) };
        flat(bounds).gap(&flat(self.zone.bounds))
    }

    /// A way in may only be there because a face is missing, and a pass may only be there because a part is.
    pub fn doubt_missing_faces(&self, result: &mut GuardResult) {
        const BODY_MM: f64 = 180.0;
        for (path, bounds) in self.unmeshed.iter().filter(|(_, bounds)| self.plan_gap_mm(*bounds) < INFLUENCE_MM) {
            result.doubts.push(say!(
                "“{path}” has a face that could not be meshed.",
                "„{path}“ hat eine Fläche, die nicht vernetzt werden konnte."
            ));
            let passes_by = |way: &Way| {
                let legs = way.path.windows(2).map(|leg| Bounds::of([leg[0].into(), leg[1].into()]));
                bounds.diagonal() > BODY_MM || legs.into_iter().any(|leg| leg.gap(bounds) < BODY_MM)
            };
            for way in result.ways.iter_mut().filter(|way| way.verdict == GuardVerdict::Fail && passes_by(way)) {
                way.verdict = GuardVerdict::Undecided;
            }
        }
        result.doubts.extend(self.lost.iter().map(|problem| {
            say!("Some of the model could not be read: {problem}", "Ein Teil des Modells war nicht lesbar: {problem}")
        }));
    }

    pub fn to_world(&self, way: &mut Way) {
        let world_from_upright = self.upright_from_world.inverse();
        let ends = way.dimensions.iter_mut().flat_map(|dimension| &mut dimension.ends);
        for point in way.path.iter_mut().chain(way.openings.iter_mut().flatten()).chain(ends) {
            let placed: Point = world_from_upright.transform_point3((*point).into()).into();
            *point = placed.map(|mm| (mm * 10.0).round() / 10.0);
        }
    }
}
