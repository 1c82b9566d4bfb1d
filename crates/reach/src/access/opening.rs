//! The outline of an opening, its class and its size.
//!
//! A limb that passes a neck must pass every flat section through it, so any closed section bounds the opening.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use hazmark_record::{OpeningShape, WireMesh};
use hazmark_spatial::measure::nearest_between;

use super::annulus;
use super::passage::{Neck, lift};
use crate::plan::{Hull, nearest_on_ring};
use crate::site::Site;
use crate::standards::OpeningTable;
use crate::surfaces::{Piece, slab};

const RAYS: usize = 72;
/// Distances count from the far side of a guard up to this thick. Of a thicker one, the rest counts as a tunnel.
const SHEET_MM: f64 = 10.0;

pub struct Opening {
    /// On the side towards the zone.
    pub centre: DVec3,
    /// Inwards.
    pub normal: DVec3,
    /// About the centre, in its plane. Of a long slot, only the stretch near the centre.
    ring: Vec<DVec2>,
    /// The ring is the whole outline.
    pub closed: bool,
    /// The direction of the narrow side, in the same plane.
    across: DVec2,
    /// What encloses it, with the size of each. The shape that it is most like comes first.
    sizes_mm: Vec<(OpeningShape, f64)>,
    length_mm: f64,
    /// The number of the wire mesh that it was declared as.
    pub mesh: Option<u16>,
}

/// Where a table puts an opening.
#[derive(Clone, Copy)]
pub struct Class {
    pub shape: OpeningShape,
    pub size_mm: f64,
    pub row: usize,
    pub required_mm: f64,
}

struct Section {
    ring: Vec<DVec2>,
    /// The ring, and the points that curved faces may bulge out to.
    bulged: Vec<DVec2>,
}

/// What is seen from `at` within a slice, if that is closed all round within the radius.
fn section(site: &Site, at: DVec3, normal: DVec3, half_thickness_mm: f64, radius_mm: f64) -> Option<Section> {
    let (u, v) = normal.any_orthonormal_pair();
    // A few rays tell an open section from a closed one, and how far the search for its sides must go.
    let reach = |ray: u32| {
        let way = DVec2::from_angle((f64::from(ray) + 0.1) * TAU / 12.0) * radius_mm;
        let hit = |lift: f64| {
            let from = at + normal * lift * half_thickness_mm;
            site.solids.hit(from, from + u * way.x + v * way.y, |_| true).map(|hit| hit.1.distance(from))
        };
        [0.0, 0.05, -0.05, 0.2, -0.2, 0.5, -0.5, 0.95, -0.95].into_iter().find_map(hit)
    };
    let near_mm = (0..12).try_fold(0.0, |most: f64, ray| Some(most.max(reach(ray)?)))?;
    outline(site, at, normal, half_thickness_mm, (1.3 * near_mm).min(radius_mm))
        .or_else(|| outline(site, at, normal, half_thickness_mm, radius_mm))
}

fn outline(site: &Site, at: DVec3, normal: DVec3, half_thickness_mm: f64, radius_mm: f64) -> Option<Section> {
    let (u, v) = normal.any_orthonormal_pair();
    let level_mm = normal.dot(at);
    let planes = slab(normal, level_mm - half_thickness_mm, level_mm + half_thickness_mm);
    let mut sides: Vec<([DVec2; 2], bool)> = Vec::new();
    for piece in site.solids.sliced(at, radius_mm.hypot(half_thickness_mm), planes) {
        let flat: Vec<DVec2> =
            piece.clipped(planes).iter().map(|&p| DVec2::new((p - at).dot(u), (p - at).dot(v))).collect();
        // From outside a convex polygon, only the sides that face the centre can be seen.
        let winding: f64 = flat.iter().zip(flat.iter().cycle().skip(1)).map(|(a, b)| a.perp_dot(*b)).sum();
        let is_seen = |a: DVec2, b: DVec2| a.distance_squared(b) > 1e-8 && a.perp_dot(b) * winding.signum() < 0.0;
        let ring = flat.iter().zip(flat.iter().cycle().skip(1)).filter(|(a, b)| is_seen(**a, **b));
        sides.extend(ring.map(|(&a, &b)| ([a, b], piece.curved)));
    }
    let cast = |way: DVec2| {
        let hits = sides.iter().filter_map(|side @ ([a, b], _)| {
            let (before, after) = (way.perp_dot(*a), way.perp_dot(*b));
            let reach =
                (before.min(after) < 1e-6 && before.max(after) > -1e-6).then(|| a.perp_dot(*b) / (after - before))?;
            (reach > 0.0 && reach < radius_mm).then_some((reach, side))
        });
        hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(reach, side)| (way * reach, side))
    };
    let hits = (0..RAYS).map(|ray| cast(DVec2::from_angle((ray as f64 + 0.3) * TAU / RAYS as f64)));
    let hits: Vec<_> = hits.collect::<Option<_>>()?;
    let (mut ring, mut bulged) = (Vec::new(), Vec::new());
    for (&(point, side), &(next, next_side)) in hits.iter().zip(hits.iter().cycle().skip(1)) {
        ring.push(point);
        let (([a, b], curved), ([c, d], _)) = (*side, *next_side);
        // The corners between two rays: where the two sides end, and where their lines meet.
        let meeting = a + (b - a) * ((c - a).perp_dot(d - c) / (b - a).perp_dot(d - c));
        let between = |corner: &DVec2| point.perp_dot(*corner) > 0.0 && corner.perp_dot(next) > 0.0;
        let mut corners: Vec<DVec2> =
            [a, b, c, d, meeting].into_iter().filter(|at| at.is_finite()).filter(between).collect();
        corners.sort_by(|p, q| point.angle_to(*p).total_cmp(&point.angle_to(*q)));
        corners.dedup_by(|p, q| p.distance(*q) < 1e-4);
        for corner in corners {
            ring.push(cast(corner.normalize())?.0);
        }
        if curved && a.distance(b) < 0.5 * point.length() + 1.0 && a.midpoint(b).distance(point) <= a.distance(b) {
            let outward = (b - a).perp().normalize() * (b - a).perp().dot(point).signum();
            bulged.push(a.midpoint(b) + outward * site.chord_mm);
        }
    }
    bulged.extend(&ring);
    Some(Section { ring, bulged })
}

/// The planes that the opening may lie in: those of the largest faces around it, and of bars that cross.
fn normals(site: &Site, neck: &Neck) -> Vec<DVec3> {
    let mut near: Vec<&Piece> = site.solids.near(neck.at, 1.6 * neck.most_mm + 2.0).take(100).collect();
    near.sort_by(|a, b| b.normal().length_squared().total_cmp(&a.normal().length_squared()));
    let longest = |piece: &&Piece| {
        let sides = piece.sides().map(|[a, b]| b - a).into_iter();
        sides.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default().normalize_or_zero()
    };
    let bars: Vec<DVec3> = near.iter().map(longest).collect();
    let crossing = bars.iter().map(|bar| bars[0].cross(*bar)).filter(|normal| normal.length() > 0.5);
    let flat = near.iter().filter(|piece| !piece.curved).map(|piece| piece.normal());
    let mut all: Vec<DVec3> = flat.chain(crossing).filter_map(DVec3::try_normalize).collect();
    all.sort_by_key(|normal| normal.dot(neck.direction).abs() < 0.6);
    let mut found: Vec<DVec3> = Vec::new();
    for normal in all {
        if found.len() < 3 && found.iter().all(|known| known.dot(normal).abs() < 0.999) {
            let leads = normal.dot(neck.direction).abs() > 0.2;
            let inward = if leads { neck.direction } else { site.zone.bounds.centre() - neck.at };
            found.push(normal * normal.dot(inward).signum());
        }
    }
    found
}

/// How far along `normal` the nearest rim is from a point, and the rim across from that. One may be the floor.
fn rim_levels_mm(site: &Site, at: DVec3, normal: DVec3, limit_mm: f64) -> impl Iterator<Item = f64> {
    let one = site.solids.nearest(at, limit_mm);
    let other = one.and_then(|one| {
        let across = (at - one.at).reject_from_normalized(normal).normalize_or_zero();
        site.solids.nearest_of(at, limit_mm, |piece| (piece.nearest(at) - at).normalize_or_zero().dot(across) > 0.5)
    });
    one.into_iter().chain(other).map(move |rim| (rim.at - at).dot(normal))
}

/// A neck is found a little before or behind the rim. This moves it level with the rim, and to the middle.
fn levelled(site: &Site, neck: &Neck, normal: DVec3) -> Neck {
    let levels = rim_levels_mm(site, neck.at, normal, 1.02 * neck.most_mm + 0.01);
    let shift = normal * levels.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or_default();
    if shift.length() < 1e-3 || shift.length() > 0.5 * neck.most_mm {
        return *neck;
    }
    let ball = lift(&site.solids, neck.at + shift, Some(normal), 1.02 * neck.most_mm);
    if ball.radius_mm > neck.most_mm { *neck } else { Neck { at: ball.centre, most_mm: ball.radius_mm, ..*neck } }
}

/// The stretch of a slot near a neck, as far as it stays that narrow.
fn stretch(site: &Site, neck: &Neck, width_mm: f64, along: DVec3) -> [f64; 2] {
    let is_narrow = |at_mm: &f64| {
        site.solids
            .nearest(neck.at + along * *at_mm, 1.002 * neck.most_mm)
            .is_some_and(|side| side.distance_mm > 0.9 * neck.most_mm)
    };
    [-1.0, 1.0].map(|sign| {
        (1..=6).map(|step| sign * f64::from(step) * width_mm / 2.0).take_while(is_narrow).last().unwrap_or(sign * 0.05)
    })
}

/// The two sides of a slot, measured between the faces themselves.
fn slot_width_mm(site: &Site, neck: &Neck) -> (f64, DVec3) {
    let (solids, limit_mm) = (&site.solids, 1.1 * neck.most_mm + 0.1);
    let rough_mm = 2.02 * neck.most_mm + 2.0 * site.chord_mm;
    let Some(one) = solids.nearest(neck.at, limit_mm) else { return (rough_mm, DVec3::Z) };
    let away = (neck.at - one.at).normalize_or_zero();
    let opposite = |piece: &Piece| (piece.nearest(neck.at) - neck.at).normalize_or_zero().dot(away) > 0.95;
    let Some(other) = solids.nearest_of(neck.at, limit_mm, opposite) else { return (rough_mm, away) };
    let [first, second] = [one.piece, other.piece].map(|piece| solids.pieces[piece]);
    let [a, b] = nearest_between(first.corners, second.corners);
    // Sides that are not parallel are nearer elsewhere than here.
    let exact_mm =
        Some(a.distance(b)).filter(|&exact| exact >= one.distance_mm + other.distance_mm - 0.04 * neck.most_mm);
    let here_mm = other.at.distance(first.nearest(other.at));
    let bulge_mm = [first, second].iter().filter(|piece| piece.curved).count() as f64 * site.chord_mm;
    (exact_mm.map_or(rough_mm, |exact| exact.max(here_mm) + bulge_mm), away)
}

impl Opening {
    pub fn at_neck(site: &Site, neck: &Neck) -> Self {
        let radius_mm = neck.most_mm;
        let thick =
            normals(site, neck).into_iter().map(|normal| (levelled(site, neck, normal), normal, 0.3 * radius_mm));
        let planes: Vec<_> = thick.chain([(*neck, neck.direction, 0.05 * radius_mm)]).collect();
        let closed = planes.iter().find_map(|&(neck, normal, half_mm)| {
            Some((neck, normal, Some(section(site, neck.at, normal, half_mm, (7.0 * radius_mm).clamp(80.0, 260.0))?)))
        });
        let mut open =
            planes.iter().filter(|plane| plane.1.dot(neck.direction) > 0.6).map(|plane| (plane.0, plane.1, None));
        let (neck, normal, section) = closed.or(open.next()).unwrap_or((*neck, neck.direction, None));
        // The gap round a shaft is a slot without ends.
        let section = section.filter(|_| !annulus::runs_round(&site.solids, &neck, normal));
        let depth_mm = SHEET_MM.min(radius_mm);
        let far_rims = rim_levels_mm(site, neck.at + normal * depth_mm, normal, 1.01 * radius_mm.hypot(1.5 * depth_mm));
        let depth_mm = far_rims.reduce(f64::min).map_or(0.0, |behind_mm| depth_mm + behind_mm.min(0.0));
        let (centre, (u, v)) = (neck.at + normal * depth_mm, normal.any_orthonormal_pair());
        let (closed, hull) = (section.is_some(), Hull::of(section.iter().flat_map(|section| section.bulged.clone())));
        let (sizes_mm, length_mm, across, ring) = match hull.narrowest().zip(section) {
            Some((slot, section)) => {
                let least_mm = 2.0 * neck.least_mm.min(neck.most_mm);
                let [slot_mm, square_mm] = [slot.size.y, hull.square_side()].map(|size| size.max(least_mm));
                let round_mm = Hull::of(section.ring.iter().copied()).circle_diameter().max(least_mm);
                let mut sizes_mm = vec![
                    (OpeningShape::Slot, slot_mm),
                    (OpeningShape::Square, square_mm),
                    (OpeningShape::Round, round_mm),
                ];
                let likest = sizes_mm.iter().rposition(|size| size.1 < 1.05 * slot_mm).unwrap_or(0);
                sizes_mm.rotate_left(likest);
                (sizes_mm, slot.size.x, slot.along.perp(), section.ring)
            }
            None => {
                let (width_mm, across) = slot_width_mm(site, &neck);
                let across = DVec2::new(across.dot(u), across.dot(v)).normalize_or(DVec2::X);
                let [from, to] = stretch(site, &neck, width_mm, v * across.x - u * across.y);
                let ring = [(1.0, from), (1.0, to), (-1.0, to), (-1.0, from)];
                let ring = ring.map(|(side, along)| across.rotate(DVec2::new(side * width_mm / 2.0, along)));
                (vec![(OpeningShape::Slot, width_mm)], f64::INFINITY, across, ring.into())
            }
        };
        Self { centre, normal, ring, closed, across, sizes_mm, length_mm, mesh: None }
    }

    pub fn declared(mesh: &WireMesh, number: u16, centre: DVec3, normal: DVec3) -> Self {
        let corners = if mesh.shape == OpeningShape::Round { 16 } else { 4 };
        let radius_mm = mesh.opening_mm / 2.0 / (TAU / 2.0 / corners as f64).cos();
        let ring = (0..corners).map(|at| DVec2::from_angle((at as f64 + 0.5) * TAU / corners as f64) * radius_mm);
        let (sizes_mm, length_mm) = (vec![(mesh.shape, mesh.opening_mm)], f64::INFINITY);
        let (ring, mesh) = (ring.collect(), Some(number));
        Self { centre, normal, ring, closed: false, across: DVec2::X, sizes_mm, length_mm, mesh }
    }

    /// The shortest distance of the shapes that enclose it. None if it is larger than the table goes.
    pub fn class(&self, table: &OpeningTable) -> Option<Class> {
        let classes = self.sizes_mm.iter().filter_map(|&(shape, size_mm)| {
            let (row, required_mm) = table.look_up(shape, size_mm, self.length_mm)?;
            Some(Class { shape, size_mm, row, required_mm })
        });
        classes.min_by(|a, b| a.required_mm.total_cmp(&b.required_mm))
    }

    /// The shape that it is most like, and its size as that.
    pub fn likeness(&self) -> (OpeningShape, f64) {
        self.sizes_mm[0]
    }

    fn flat(&self, point: DVec3) -> DVec2 {
        let (u, v) = self.normal.any_orthonormal_pair();
        DVec2::new((point - self.centre).dot(u), (point - self.centre).dot(v))
    }

    fn placed(&self, point: DVec2) -> DVec3 {
        let (u, v) = self.normal.any_orthonormal_pair();
        self.centre + u * point.x + v * point.y
    }

    fn holds(&self, point: DVec2) -> bool {
        let sides = self.ring.iter().zip(self.ring.iter().cycle().skip(1));
        let crossed = sides.filter(|(a, b)| (a.y > point.y) != (b.y > point.y));
        crossed.filter(|(a, b)| point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)).count() % 2 == 1
    }

    /// Whether the line between two points leads inwards through it.
    pub fn is_crossed_by(&self, [from, to]: [DVec3; 2]) -> bool {
        let [before, after] = [from, to].map(|point| (point - self.centre).dot(self.normal));
        before < 0.0 && after >= 0.0 && self.holds(self.flat(from.lerp(to, before / (before - after))))
    }

    /// Its nearest point, and the same a little away from the rim.
    pub fn nearest(&self, point: DVec3) -> [DVec3; 2] {
        let flat = self.flat(point);
        let foot = if self.holds(flat) { flat } else { nearest_on_ring(&self.ring, flat) };
        [self.placed(foot), self.placed(foot - foot.clamp_length_max(0.3)) + self.normal * 0.1]
    }

    /// Without the points that lie in line.
    pub fn outline(&self) -> Vec<DVec3> {
        let mut kept: Vec<DVec2> = Vec::new();
        for (&point, &next) in self.ring.iter().zip(self.ring.iter().cycle().skip(1)) {
            if kept.last().is_none_or(|&last| nearest_on_ring(&[last, next], point).distance(point) > 0.1) {
                kept.push(point);
            }
        }
        kept.into_iter().map(|point| self.placed(point)).collect()
    }

    /// The ends of its narrow side.
    pub fn span(&self) -> [DVec3; 2] {
        let along = self.ring.iter().map(|point| point.dot(self.across));
        let ends = along.fold([0.0, 0.0], |[min, max]: [f64; 2], at| [min.min(at), max.max(at)]);
        ends.map(|end| self.placed(self.across * end))
    }
}
