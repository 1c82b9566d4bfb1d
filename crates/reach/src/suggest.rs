//! Places that may be hazards: in-running nips, and sharp edges that can be touched. The engineer decides.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use hazmark_record::Text;
use hazmark_record::spatial::Member;
use hazmark_spatial::volume::nearest_on_piece;
use hazmark_spatial::{Element, Place};
use hazmark_step::geometry::Surface;
use hazmark_step::{Body, Edge, Progress};

use crate::site::Site;
use crate::surfaces::Piece;
use crate::words::{down, say};
use crate::{Cancelled, Machine, Stop, access};

/// Thinner cylinders are taken for pins, bolts and wires.
const ROLLER_RADIUS_MM: f64 = 15.0;
/// The finger gap of ISO 13854.
const NIP_MM: f64 = 25.0;
const SHARP_DEG: f64 = 50.0;
/// A square edge of a sheet up to this thick cuts too.
const THIN_MM: f64 = 1.0;
const SHORTEST_EDGE_MM: f64 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SuggestionKind {
    Nip,
    SharpEdge,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Suggestion {
    pub kind: SuggestionKind,
    pub name: Text,
    /// The faces or edges to make a zone of.
    pub members: Vec<Member>,
}

struct Roller {
    place: Place,
    ends: [DVec3; 2],
    radius_mm: f64,
}

/// The gap between two rollers that lie side by side.
fn nip_mm(a: &Roller, b: &Roller) -> Option<f64> {
    let (axis, length_mm) = (a.ends[1] - a.ends[0]).normalize_and_length();
    let [from, to] = b.ends.map(|end| (end - a.ends[0]).dot(axis));
    let overlap_mm = from.max(to).min(length_mm) - from.min(to).max(0.0);
    let gap_mm =
        (b.ends[0].midpoint(b.ends[1]) - a.ends[0]).reject_from_normalized(axis).length() - a.radius_mm - b.radius_mm;
    let is_parallel = (b.ends[1] - b.ends[0]).normalize_or_zero().cross(axis).length() < 0.02;
    let is_close = (-0.1 * a.radius_mm.min(b.radius_mm)..NIP_MM).contains(&gap_mm);
    (is_parallel && is_close && overlap_mm >= 10.0).then_some(gap_mm)
}

/// The middle of a sharp edge and the way out of the material there, in mesh space.
fn sharpness(body: &Body, edge: &Edge) -> Option<[DVec3; 2]> {
    let segments: Vec<[DVec3; 2]> = body.segments(edge).collect();
    let length_mm: f64 = segments.iter().map(|[a, b]| a.distance(*b)).sum();
    let [a, b] = *segments.get(segments.len() / 2).filter(|_| length_mm >= SHORTEST_EDGE_MM && !edge.is_seam())?;
    let middle = a.midpoint(b);
    let side = |face: Option<u32>| {
        let face = &body.faces[face? as usize];
        let gap = |corners: &[DVec3; 3]| nearest_on_piece(*corners, middle).distance_squared(middle);
        let triangles = body.face_triangles(face).iter().map(|&triangle| body.corners(triangle));
        let [p, q, r] = triangles.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let is_flat = matches!(face.surface, Some(Surface::Plane { .. }));
        let is_thin = is_flat && face.area_mm2 <= THIN_MM * length_mm * 1.01;
        Some(((q - p).cross(r - p).try_normalize()?, (p + q + r) / 3.0 - middle, is_thin))
    };
    let ((one, _, one_is_thin), (other, inward, other_is_thin)) = (side(edge.faces[0])?, side(edge.faces[1])?);
    let wedge_deg = 180.0 - one.angle_between(other).to_degrees();
    let is_sharp = wedge_deg <= SHARP_DEG || wedge_deg < 100.0 && (one_is_thin || other_is_thin);
    (is_sharp && inward.dot(one) < 0.0).then(|| [middle, (one + other).normalize_or_zero()])
}

impl Machine<'_> {
    fn shown(&self) -> impl Iterator<Item = usize> {
        let instances = &self.index.model().instances;
        (0..instances.len()).filter(|&at| !instances[at].hidden)
    }

    fn name(&self, instance: usize) -> &str {
        self.index.model().occurrence_of(instance).name()
    }

    fn rollers(&self, instance: usize) -> Vec<Roller> {
        let (body, pose) = (self.index.model().body_of(instance), self.upright_from_mesh(instance));
        let faces = body.faces.iter().enumerate().filter_map(|(at, face)| {
            let Some(Surface::Cylinder { frame, radius }) = face.surface.as_ref().filter(|_| face.same_sense) else {
                return None;
            };
            let origin = frame.origin - body.origin;
            let along = body.face_vertices(face).iter().map(|vertex| (vertex.point() - origin).dot(frame.z));
            let [from, to] = along.fold([f64::MAX, f64::MIN], |[min, max], at| [min.min(at), max.max(at)]);
            // Many exporters split a cylinder in halves. Less than that is a rounded corner.
            let is_round = face.area_mm2 > 0.9 * std::f64::consts::PI * radius * (to - from) && to > from;
            let ends = [from, to].map(|end| pose.transform_point3(origin + frame.z * end));
            (is_round && *radius >= ROLLER_RADIUS_MM).then_some(Roller {
                place: Place { instance, element: Element::Face(at) },
                ends,
                radius_mm: *radius,
            })
        });
        faces.collect()
    }

    fn nips(&self) -> Vec<Suggestion> {
        let rollers: Vec<Roller> = self.shown().flat_map(|instance| self.rollers(instance)).collect();
        let mut pairs: BTreeMap<[usize; 2], (f64, Vec<Member>)> = BTreeMap::new();
        for (at, a) in rollers.iter().enumerate() {
            for b in rollers[at + 1..].iter().filter(|b| b.place.instance != a.place.instance) {
                let Some(gap_mm) = nip_mm(a, b) else { continue };
                let (least_mm, members) =
                    pairs.entry([a.place.instance, b.place.instance]).or_insert((gap_mm, Vec::new()));
                *least_mm = least_mm.min(gap_mm);
                for member in [a, b].map(|roller| self.index.member(roller.place)) {
                    if !members.contains(&member) {
                        members.push(member);
                    }
                }
            }
        }
        let suggested = pairs.into_iter().map(|([a, b], (gap_mm, members))| {
            let (a, b, gap) = (self.name(a), self.name(b), down(gap_mm));
            let name = say!("Nip of {gap} mm between {a} and {b}", "Einzugsstelle von {gap} mm zwischen {a} und {b}");
            Suggestion { kind: SuggestionKind::Nip, name, members }
        });
        suggested.collect()
    }

    /// Nips come first. Sharp edges are grouped by body.
    pub fn suggest(&self, progress: &Progress) -> Result<Vec<Suggestion>, Cancelled> {
        let model = self.index.model();
        let of_body = |body: &Body| -> Vec<(usize, [DVec3; 2])> {
            let edges = body.edges.iter().enumerate().filter(|(_, edge)| body.solid && edge.id != 0);
            edges.filter_map(|(at, edge)| Some((at, sharpness(body, edge)?))).collect()
        };
        let sharp: Vec<_> = model.bodies.iter().map(of_body).collect();
        let (mut places, mut points) = (Vec::new(), Vec::new());
        for instance in self.shown() {
            for &(edge, [middle, out]) in &sharp[model.instances[instance].body as usize] {
                places.push(Place { instance, element: Element::Edge(edge) });
                points.push(self.upright_from_mesh(instance).transform_point3(middle + out * 0.5));
            }
        }
        let pieces = points.iter().map(|&point| Piece { corners: [point; 3], ..Piece::default() }).collect();
        let site =
            (!points.is_empty()).then(|| Site::around(self, pieces, &BTreeSet::new(), &BTreeMap::new(), Vec::new()));
        let reached = match site {
            Some(Ok(site)) => access::within_reach(&site, &self.standards.reach, &points, progress)?,
            Some(Err(Stop::Cancelled)) => return Err(Cancelled),
            // Where reach cannot be judged, no edge is ruled out.
            _ => vec![true; points.len()],
        };
        let mut by_instance: BTreeMap<usize, Vec<Member>> = BTreeMap::new();
        for (place, _) in places.into_iter().zip(reached).filter(|(_, reached)| *reached) {
            by_instance.entry(place.instance).or_default().push(self.index.member(place));
        }
        let edges = by_instance.into_iter().map(|(instance, members)| {
            let part = self.name(instance);
            Suggestion {
                kind: SuggestionKind::SharpEdge,
                name: say!("Sharp edges of {part}", "Scharfe Kanten an {part}"),
                members,
            }
        });
        Ok(self.nips().into_iter().chain(edges).collect())
    }
}
