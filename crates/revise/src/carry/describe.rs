//! Says in plain words how a face, an edge or a body changed.

use std::collections::BTreeMap;

use hazmark_record::{Text, Verdict};
use hazmark_spatial::Element;
use hazmark_step::geometry::Surface;
use hazmark_step::{Body, Bounds};

use super::Comparison;
use super::words::{length, listed, say, split};
use crate::matching::{MOVED_MM, outline, radius_mm, turn_rad};
use crate::{PartMatch, SAME_MM, Tint};

/// The number of closed runs of edges around and in a face.
fn loops(body: &Body, face: usize) -> usize {
    let mut joined = BTreeMap::new();
    let root = |joined: &BTreeMap<u32, u32>, mut vertex| {
        while let Some(&next) = joined.get(&vertex) {
            vertex = next;
        }
        vertex
    };
    let closes = |edge: &&hazmark_step::Edge| {
        let [a, b] = edge.ends.map(|end| root(&joined, end));
        if a != b {
            joined.insert(a, b);
        }
        a == b && edge.id != 0
    };
    outline(body, face).filter(closes).count()
}

fn growth(before: f64, after: f64, least_percent: f64) -> Option<Text> {
    let percent = (100.0 * (after / before - 1.0)).round();
    let size = percent.abs();
    (size >= least_percent && size.is_finite()).then(|| {
        if percent > 0.0 {
            say!("grew {size} %", "ist um {size} % größer")
        } else {
            say!("shrank {size} %", "ist um {size} % kleiner")
        }
    })
}

fn holes(before: usize, after: usize) -> Option<Text> {
    let count = before.abs_diff(after);
    Some(match (count, after > before) {
        (0, _) => return None,
        (1, true) => say!("has a new hole", "hat ein neues Loch"),
        (1, false) => say!("lost a hole", "hat ein Loch weniger"),
        (_, true) => say!("has {count} new holes", "hat {count} neue Löcher"),
        (_, false) => say!("lost {count} holes", "hat {count} Löcher weniger"),
    })
}

impl Comparison {
    /// The path of an old instance, with the name of its body where the part has several.
    pub(super) fn old_name(&self, instance: usize) -> String {
        name_of(self.old.model(), instance)
    }

    pub(super) fn face_change(&self, instance: usize, part: &PartMatch, face: usize, partners: &[usize]) -> Text {
        let (from, onto) = (self.old.model().body_of(instance), self.new.model().body_of(part.new));
        let (before, mut changes) = (&from.faces[face], Vec::new());
        let flat = matches!(before.surface, Some(Surface::Plane { .. }));
        let area: f64 = partners.iter().map(|&partner| onto.faces[partner].area_mm2).sum();
        // The mesh of a curved face varies by a few percent between exports.
        changes.extend(growth(before.area_mm2, area, if flat { 1.0 } else { 5.0 }));

        let radii = radius_mm(before.surface.as_ref()).zip(radius_mm(onto.faces[partners[0]].surface.as_ref()));
        if let Some((was, is)) = radii.filter(|(was, is)| (was - is).abs() > SAME_MM) {
            let ((was, war), (is, ist)) = (length(was), length(is));
            changes.push(say!("has a radius of {is} instead of {was}", "hat einen Radius von {ist} statt {war}"));
        }
        let carried = Element::Face(face).points(from).into_iter();
        let was = Bounds::of(carried.map(|point| part.new_from_old_mesh().transform_point3(point)));
        let is = Bounds::of(partners.iter().flat_map(|&partner| Element::Face(partner).points(onto)));
        // Only what both sides of the box did counts as a move.
        let (low, high) = (is.min - was.min, is.max - was.max);
        let shift_mm = (low.min(high).max(glam::DVec3::ZERO) + low.max(high).min(glam::DVec3::ZERO)).length();
        if shift_mm > if flat { MOVED_MM } else { self.old.model().tolerance.chord_mm() } {
            let (far, weit) = length(shift_mm);
            changes.push(say!("moved {far} within its part", "ist im Teil um {weit} verschoben"));
        }
        let count = partners.len();
        let shares = |other: usize| {
            let found = self.matching.face(instance, other);
            other != face && found.verdict == Verdict::Changed && found.new.contains(&partners[0])
        };
        if count > 1 {
            changes.push(say!("is now {count} faces", "ist in {count} Flächen geteilt"));
        } else if (0..from.faces.len()).any(shares) {
            changes.push(say!("merged with another", "ist mit einer anderen verschmolzen"));
        } else if flat {
            changes.extend(holes(loops(from, face), loops(onto, partners[0])));
        }
        if changes.is_empty() {
            changes.push(say!("changed slightly in shape or outline", "ist in Form oder Umriss leicht geändert"));
        }
        let (name, changes) = (self.old_name(instance), listed(&changes));
        let (english, german) = split(&changes);
        say!("A face of “{name}” {english}.", "Eine Fläche von „{name}“ {german}.")
    }

    pub(super) fn edge_change(&self, instance: usize, part: &PartMatch, edge: usize, partners: &[usize]) -> Text {
        let run = |body: &Body, edge: usize| body.segments(&body.edges[edge]).map(|[a, b]| a.distance(b)).sum::<f64>();
        let was = run(self.old.model().body_of(instance), edge);
        let is: f64 = partners.iter().map(|&partner| run(self.new.model().body_of(part.new), partner)).sum();
        let name = self.old_name(instance);
        if (is - was).abs() < 0.005 * was {
            return say!(
                "An edge of “{name}” moved within its part.",
                "Eine Kante von „{name}“ ist im Teil verschoben."
            );
        }
        let ((was, war), (is, ist)) = (length(was), length(is));
        say!(
            "An edge of “{name}” is {is} long instead of {was}.",
            "Eine Kante von „{name}“ ist {ist} statt {war} lang."
        )
    }

    pub(super) fn body_change(&self, instance: usize, part: &PartMatch) -> Text {
        let (from, onto) = (self.old.model().body_of(instance), self.new.model().body_of(part.new));
        let area = |body: &Body| body.faces.iter().map(|face| face.area_mm2).sum::<f64>();
        let old = |tint| (0..from.faces.len()).filter(|&at| self.matching.old_face_tint(instance, at) == tint).count();
        let (changed, gone) = (old(Tint::Changed) + old(Tint::Unsure), old(Tint::Gone));
        let new = (0..onto.faces.len()).filter(|&at| self.matching.new_face_tint(part.new, at) == Tint::New).count();
        let counts = [
            (changed, say!("{changed} changed", "{changed} geändert")),
            (gone, say!("{gone} gone", "{gone} entfallen")),
            (new, say!("{new} new", "{new} neu")),
        ];
        let counts = listed(&counts.into_iter().filter(|count| count.0 > 0).map(|count| count.1).collect::<Vec<_>>());
        let how = growth(area(from), area(onto), 3.0).unwrap_or_else(|| say!("changed", "ist geändert"));
        let (name, (how, wie), (faces, flächen)) = (self.old_name(instance), split(&how), split(&counts));
        say!("“{name}” {how} (faces: {faces}).", "„{name}“ {wie} (Flächen: {flächen}).")
    }

    pub(super) fn movement(&self, name: &str, instance: usize, part: &PartMatch) -> Text {
        let (world, centre) = (self.matching.new_from_old, self.old.model().instance_bounds(instance).centre());
        let shift_mm = part.motion.transform_point3(centre).distance(world.transform_point3(centre));
        let degrees = turn_rad(&part.motion, &world).to_degrees().round();
        let (far, weit) = length(if degrees < 1.0 { part.moved_mm } else { shift_mm });
        if degrees < 1.0 {
            say!("“{name}” moved {far}.", "„{name}“ ist um {weit} verschoben.")
        } else if shift_mm <= MOVED_MM {
            say!("“{name}” turned {degrees}°.", "„{name}“ ist um {degrees}° gedreht.")
        } else {
            say!(
                "“{name}” moved {far} and turned {degrees}°.",
                "„{name}“ ist um {weit} verschoben und um {degrees}° gedreht."
            )
        }
    }
}

pub fn name_of(model: &hazmark_step::Model, instance: usize) -> String {
    let (occurrence, body) = (model.occurrence_of(instance), model.body_of(instance).name.trim());
    if occurrence.instances.len() > 1 && !body.is_empty() {
        format!("{} ({body})", occurrence.path)
    } else {
        occurrence.path.clone()
    }
}
