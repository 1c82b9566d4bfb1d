//! What happened around a zone.

use std::collections::BTreeSet;

use hazmark_record::Text;
use hazmark_record::spatial::Extent;
use hazmark_spatial::{Element, Index, Place, measure, volume};
use hazmark_step::Bounds;

use super::Comparison;
use super::describe::name_of;
use super::words::{length, say};
use crate::Tint;

/// ISO 13857's safety distances for a finger and for an arm. A part that came or went is near within its own size,
/// kept between these two: a fence panel matters from further off than a screw.
const FINGER_MM: f64 = 120.0;
const ARM_MM: f64 = 850.0;
/// Less than this could be the meshes' doing.
const GAP_CHANGE_MM: f64 = 0.5;
const MOST_NAMED: usize = 3;

/// Where a zone is in one model.
pub struct Region<'a> {
    index: &'a Index,
    /// Empty for a zone that is judged by its box.
    places: Vec<Place>,
    own: BTreeSet<usize>,
    margin_mm: f64,
    pub bounds: Bounds,
}

fn bounds_of(index: &Index, place: Place) -> Bounds {
    let (model, pose) = (index.model(), index.model().instances[place.instance].world_from_mesh);
    Bounds::of(
        place.element.points(model.body_of(place.instance)).into_iter().map(|point| pose.transform_point3(point)),
    )
}

impl<'a> Region<'a> {
    pub fn new(index: &'a Index, extent: &Extent) -> Option<Self> {
        const POSES: u32 = 24;
        let places = index.resolve_all(volume::members(extent)).ok()?;
        let around = places.iter().map(|&place| bounds_of(index, place)).fold(Bounds::EMPTY, Bounds::union);
        let own = places.iter().map(|place| place.instance).collect();
        let (places, margin_mm, bounds) = match extent {
            Extent::Topology(_) => (places, 0.0, around),
            Extent::Margin { margin_mm, .. } => (places, *margin_mm, around.grown(*margin_mm)),
            Extent::Solid { .. } => (Vec::new(), 0.0, volume::mesh(index, extent).ok()??.bounds),
            Extent::Envelope { motion, .. } => {
                let poses =
                    (0..=POSES).filter_map(|step| volume::pose(index, motion, f64::from(step) / f64::from(POSES)).ok());
                (Vec::new(), 0.0, poses.map(|pose| around.transformed(&pose)).fold(around, Bounds::union))
            }
        };
        Some(Self { index, places, own, margin_mm, bounds })
    }

    /// The distance to a body, or `limit_mm` if it is further.
    fn gap_mm(&self, instance: usize, limit_mm: f64) -> f64 {
        let (body, by_box) = (
            Place { instance, element: Element::Body },
            self.bounds.gap(&self.index.model().instance_bounds(instance)),
        );
        if by_box >= limit_mm {
            return limit_mm;
        }
        let measured =
            (!self.places.is_empty()).then(|| measure::gap(self.index, &self.places, &[body]).ok()).flatten();
        let gap_mm = measured
            .map_or_else(|| self.bounds.gap(&bounds_of(self.index, body)), |gap| gap.distance_mm - self.margin_mm);
        gap_mm.clamp(0.0, limit_mm)
    }

    /// The other instances that pass the test and are near, the largest first.
    fn near(&self, wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
        let model = self.index.model();
        let size = move |instance: usize| model.body_of(instance).bounds.diagonal();
        let mut others: Vec<_> =
            (0..model.instances.len()).filter(|&at| wanted(at) && !self.own.contains(&at)).collect();
        others.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
        others.into_iter().filter(move |&at| {
            let limit_mm = size(at).clamp(FINGER_MM, ARM_MM);
            self.gap_mm(at, limit_mm) < limit_mm
        })
    }

    /// Whether a zone that is a space holds a face of the instance that passes the test.
    fn encloses(&self, instance: usize, wanted: impl Fn(usize) -> bool) -> bool {
        let inside =
            |face| self.bounds.gap(&bounds_of(self.index, Place { instance, element: Element::Face(face) })) == 0.0;
        (self.places.is_empty() || self.margin_mm > 0.0)
            && self.gap_mm(instance, 1.0) == 0.0
            && (0..self.index.model().body_of(instance).faces.len()).any(|face| wanted(face) && inside(face))
    }
}

fn first_few(reasons: impl Iterator<Item = Text>, more: Text) -> Vec<Text> {
    let mut few: Vec<_> = reasons.take(MOST_NAMED + 1).collect();
    if let Some(last) = few.get_mut(MOST_NAMED) {
        *last = more;
    }
    few
}

impl Comparison {
    /// `altered` says that the zone itself changed or moved, which makes every gap to it another and not worth telling.
    pub(super) fn surroundings(&self, before: &Region, after: &Region, altered: bool) -> Vec<Text> {
        let matching = &self.matching;
        let went = before.near(|at| matching.parts[at].is_none()).map(|at| self.old_name(at));
        let went = went.map(|name| {
            say!("“{name}”, which was near the zone, is gone.", "„{name}“ nahe dem Bereich ist entfallen.")
        });
        let came = after.near(|at| matching.origins[at].is_none()).map(|at| name_of(self.new.model(), at));
        let came = came.map(|name| say!("“{name}” is new near the zone.", "„{name}“ ist nahe dem Bereich neu."));
        let differing = (0..matching.parts.len())
            .filter(|&at| !altered && matching.old_tint(at) != Tint::Same && !before.own.contains(&at));
        let shifted = differing.filter_map(|old| {
            let (new, name) = (matching.parts[old].as_ref()?.new, self.old_name(old));
            let (was, is) = (before.gap_mm(old, FINGER_MM), after.gap_mm(new, FINGER_MM));
            if (was - is).abs() > GAP_CHANGE_MM {
                let ((was, war), (is, ist)) =
                    (length(before.gap_mm(old, f64::MAX)), length(after.gap_mm(new, f64::MAX)));
                return Some(say!(
                    "The gap to “{name}” is {is} instead of {was}.",
                    "Der Abstand zu „{name}“ beträgt {ist} statt {war}."
                ));
            }
            let within = before.encloses(old, |face| matching.old_face_tint(old, face) != Tint::Same)
                || after.encloses(new, |face| matching.new_face_tint(new, face) != Tint::Same);
            within.then(|| {
                say!("“{name}” changed or moved within the zone.", "„{name}“ ist im Bereich geändert oder verschoben.")
            })
        });
        [
            first_few(
                went,
                say!("More parts near the zone are gone.", "Weitere Teile nahe dem Bereich sind entfallen."),
            ),
            first_few(came, say!("More parts are new near the zone.", "Weitere Teile sind nahe dem Bereich neu.")),
            first_few(
                shifted,
                say!(
                    "More parts near the zone changed or moved.",
                    "Weitere Teile nahe dem Bereich sind geändert oder verschoben."
                ),
            ),
        ]
        .concat()
    }
}
