//! Distances to a set of places.

use glam::DVec3;
use hazmark_step::Bounds;

use crate::tree::{Tree, nearest_on_segments};
use crate::{Element, Error, Index, Place};

/// The triangles, segments and points of some places as assembled, in world space.
pub(crate) struct Soup {
    pub pieces: Vec<[DVec3; 3]>,
    pub tree: Tree,
    pub bounds: Bounds,
}

impl Soup {
    /// Refuses places with a face that was not meshed, since distances to the rest could be too long.
    pub fn new(index: &Index, places: &[Place]) -> Result<Self, Error> {
        let (model, mut pieces) = (index.model(), Vec::new());
        for place in places {
            let (body, pose) = (model.body_of(place.instance), model.instances[place.instance].world_from_mesh);
            let faces = match place.element {
                Element::Body => &body.faces[..],
                Element::Face(face) => &body.faces[face..=face],
                _ => &[],
            };
            if faces.iter().any(|face| face.triangles.is_empty()) {
                return Err(Error::Unmeshed(model.occurrence_of(place.instance).path.clone()));
            }
            pieces.extend(place.element.pieces(body).iter().map(|piece| piece.map(|p| pose.transform_point3(p))));
        }
        let bounds = Bounds::of(pieces.iter().flatten().copied());
        if bounds.is_empty() {
            return Err(Error::EmptyZone);
        }
        Ok(Self { tree: Tree::new(pieces.iter().map(|&piece| Bounds::of(piece))), pieces, bounds })
    }

    /// At most `limit_mm`.
    pub fn distance_mm(&self, point: DVec3, limit_mm: f64) -> f64 {
        let to_box = |bounds: Bounds| point.max(bounds.min).min(bounds.max).distance_squared(point);
        let to_piece = |piece: usize, _| Some(nearest_on_piece(self.pieces[piece], point).distance_squared(point));
        self.tree.least(limit_mm * limit_mm, to_box, to_piece).map_or(limit_mm, |(_, squared)| squared.sqrt())
    }
}

/// The nearest point of a triangle, which may be flattened to a segment or a point.
#[inline]
pub fn nearest_on_piece([a, b, c]: [DVec3; 3], point: DVec3) -> DVec3 {
    let normal = (b - a).cross(c - a);
    let flat = normal.length_squared() < 1e-20;
    let beyond =
        [[a, b], [b, c], [c, a]].into_iter().filter(|&[p, q]| flat || (q - p).cross(point - p).dot(normal) < 0.0);
    let nearest = beyond.map(|side| nearest_on_segments(side, [point; 2])[0]);
    let nearest = nearest.min_by(|p, q| p.distance_squared(point).total_cmp(&q.distance_squared(point)));
    nearest.unwrap_or_else(|| point - (point - a).project_onto(normal))
}
