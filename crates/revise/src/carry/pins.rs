//! Carries over what is pinned to one point: the ends of leaders, comments and stuck-on signs.

use glam::DVec3;
use hazmark_record::spatial::{Anchor, Sticking};
use hazmark_record::{Text, Verdict};
use hazmark_spatial::{Element, Place};
use hazmark_step::Body;

use super::Comparison;
use super::words::say;
use crate::PointMatch;
use crate::matching::nearest_on_face;

/// A pin in both models. Points are in mesh space.
pub struct Pin {
    pub anchor: Anchor,
    pub unsure: bool,
    /// On an edge, or else on a face.
    old: Place,
    old_at: DVec3,
    new: PointMatch,
}

fn distance_to(body: &Body, face: usize, point: DVec3) -> f64 {
    nearest_on_face(body, face, point).map_or(f64::INFINITY, |foot| foot.point.distance(point))
}

impl Comparison {
    pub(super) fn follow_pin(&self, anchor: &Anchor) -> Option<Pin> {
        let (old, new) = (&**self.old.model(), &**self.new.model());
        let in_world = self.old.world_from_part(&anchor.on.path).ok()?.transform_point3(anchor.at.into());
        let in_mesh = |instance: usize| old.instances[instance].world_from_mesh.inverse().transform_point3(in_world);
        let places = self.old.resolve(&anchor.on).ok()?;
        let on_a_face = |&Place { instance, .. }: &Place| {
            let (body, at) = (old.body_of(instance), in_mesh(instance));
            (0..body.faces.len())
                .map(move |face| (distance_to(body, face, at), Place { instance, element: Element::Face(face) }))
        };
        let place = match places[0].element {
            Element::Body => places.iter().flat_map(on_a_face).min_by(|a, b| a.0.total_cmp(&b.0))?.1,
            Element::Point { face, .. } => Place { element: Element::Face(face), ..places[0] },
            _ => places[0],
        };
        let (instance, old_at) = (place.instance, in_mesh(place.instance));
        let (verdict, point) = match place.element {
            Element::Edge(edge) => (
                self.matching.edge(old, new, instance, edge).verdict,
                self.matching.point_on_edge(old, new, instance, edge, old_at)?,
            ),
            Element::Face(face) => (
                self.matching.face(instance, face).verdict,
                self.matching.point_on_face(old, new, instance, face, old_at)?,
            ),
            _ => return None,
        };
        let element = match places[0].element {
            Element::Body => Element::Body,
            Element::Face(_) => Element::Face(point.on),
            Element::Edge(_) => Element::Edge(point.on),
            Element::Point { .. } => Element::Point { face: point.on, at: point.at },
        };
        let anchor =
            self.new.anchor(Place { instance: self.matching.parts[instance].as_ref()?.new, element }, point.at);
        Some(Pin { anchor, unsure: verdict == Verdict::Unsure, old: place, old_at, new: point })
    }

    /// The sign's new place if it has one, and why it needs a look if it does.
    pub(super) fn follow_sticking(&self, sticking: &Sticking) -> (Option<Sticking>, Option<Text>) {
        let name = &sticking.anchor.on.path;
        let found = self.follow_pin(&sticking.anchor);
        let Some((pin, part)) =
            found.as_ref().and_then(|pin| Some((pin, self.matching.parts[pin.old.instance].as_ref()?)))
        else {
            let reason = say!(
                "The face of “{name}” that the sign was stuck on is gone.",
                "Die Fläche von „{name}“, auf der das Schild klebte, ist entfallen."
            );
            return (None, Some(reason));
        };
        let (from, onto) = (self.old.model().body_of(pin.old.instance), self.new.model().body_of(part.new));
        let world_from_part = self.old.world_from_part(name).unwrap_or_default();
        let mesh_from_part = self.old.model().instances[pin.old.instance].world_from_mesh.inverse() * world_from_part;
        let [old_normal, old_up] =
            [sticking.normal, sticking.up].map(|way| mesh_from_part.transform_vector3(way.into()).normalize_or_zero());
        let [mut normal, mut up] = [old_normal, old_up].map(|way| part.new_from_old_mesh().transform_vector3(way));
        let mut overhangs = false;
        if let Element::Face(face) = pin.old.element {
            if let Some(foot) = nearest_on_face(onto, pin.new.on, pin.new.at)
                .filter(|foot| !pin.new.stayed && foot.normal != DVec3::ZERO)
            {
                normal = foot.normal;
                up = up.reject_from_normalized(normal).normalize_or(normal.any_orthonormal_vector());
            }
            let (partners, steps) = (self.matching.face(pin.old.instance, face).new, || (-4..=4).map(f64::from));
            let offset = |x, y| (old_up.cross(old_normal) * x + old_up * y) * sticking.width_mm / 8.0;
            overhangs = steps().flat_map(|x| steps().map(move |y| pin.old_at + offset(x, y))).any(|point| {
                let carried = part.new_from_old_mesh().transform_point3(point);
                let off =
                    partners.iter().map(|&partner| distance_to(onto, partner, carried)).fold(f64::INFINITY, f64::min);
                off > distance_to(from, face, point) + 3.0 * self.new.model().tolerance.chord_mm()
            });
        }
        let reason = if pin.unsure {
            Some(say!(
                "It is not clear where the face of “{name}” that the sign was stuck on is now.",
                "Es ist unklar, wo die Fläche von „{name}“, auf der das Schild klebte, jetzt liegt."
            ))
        } else if !pin.new.stayed {
            Some(say!(
                "The face of “{name}” under the sign changed, and the sign moved with it.",
                "Die Fläche von „{name}“ unter dem Schild ist geändert, und das Schild wurde mit ihr versetzt."
            ))
        } else {
            overhangs.then(|| {
                say!(
                    "Some of the face of “{name}” under the sign is gone.",
                    "Ein Teil der Fläche von „{name}“ unter dem Schild ist entfallen."
                )
            })
        };
        let part_from_mesh = self.new.mesh_from_part(part.new).inverse();
        let [normal, up] = [normal, up].map(|way| part_from_mesh.transform_vector3(way).into());
        (Some(Sticking { anchor: pin.anchor.clone(), normal, up, width_mm: sticking.width_mm }), reason)
    }
}
