//! Matches two revisions of a model by their geometry.
//!
//! `world` finds a change of origin, `parts` pairs the placed bodies, and for each pair of bodies `align` lays one on
//! the other and `faces` pairs their faces. Only `exact` can call two faces the same.

mod align;
mod choose;
mod diff;
mod drift;
mod exact;
mod faces;
mod follow;
mod landmark;
mod parts;
mod shape;
mod side;
mod sweep;
mod world;

use std::sync::Arc;

use glam::DAffine3;
use hazmark_record::Verdict;
use hazmark_step::{Model, Progress};

pub(crate) use align::{apart_mm, turn_rad};
pub use diff::{Diff, FaceDiff, PartDiff};
pub(crate) use drift::radius_mm;
use drift::stretched;
pub(crate) use exact::outline;
use faces::BodyMatch;
pub use follow::PointMatch;
pub(crate) use shape::nearest_on_face;
pub(crate) use side::stem;
use side::{Side, Sides};

/// Geometry that differs by no more than this is the same.
pub const SAME_MM: f64 = 0.01;
/// A part has moved when a corner of its box has gone further than this.
pub(crate) const MOVED_MM: f64 = 0.02;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the comparison was cancelled")]
pub struct Cancelled;

/// What became of a face or an edge.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FaceMatch {
    pub verdict: Verdict,
    /// Indices in the new body: what it became, or for `Unsure` the candidates, the likeliest first.
    pub new: Vec<usize>,
}

/// What became of an old instance that is still there.
#[derive(Debug, Clone)]
pub struct PartMatch {
    /// The new instance; for `Unsure` the likeliest.
    pub new: usize,
    /// Other new instances that it could be.
    pub rivals: Vec<usize>,
    /// `Same` when every face is and none is new, wherever the part now stands.
    pub verdict: Verdict,
    /// Takes the part from its place in the old world to its place in the new world.
    pub motion: DAffine3,
    /// How far it has moved beyond what the whole model did; 0 if it stands where it stood.
    pub moved_mm: f64,
    /// One body of several has moved within its part, so that none of its faces is the same.
    pub moved_in_part: bool,
    bodies: Arc<BodyMatch>,
}

/// How to colour a face or an instance in a picture of the difference.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Tint {
    Same,
    /// Unchanged in itself, but its body stands elsewhere.
    Moved,
    Changed,
    Unsure,
    /// Only in the old model.
    Gone,
    /// Only in the new model.
    New,
}

#[derive(Debug, Clone)]
pub struct Matching {
    /// Takes the old world onto the new. The identity unless the whole model has another origin.
    pub new_from_old: DAffine3,
    /// For each old instance; `None` where it is gone.
    pub parts: Vec<Option<PartMatch>>,
    /// For each new instance, the old one that it was; `None` where it is new.
    pub origins: Vec<Option<usize>>,
    /// About the share of each model's surface that is found in the other, from 0 to 1.
    pub relatedness: f64,
}

impl PartMatch {
    pub fn has_moved(&self) -> bool {
        self.moved_mm > 0.0
    }

    /// Between the mesh spaces of the two bodies.
    pub fn new_from_old_mesh(&self) -> DAffine3 {
        self.bodies.new_from_old
    }

    fn tint(&self, verdict: Verdict, missing: Tint) -> Tint {
        match verdict {
            Verdict::Gone => missing,
            _ if self.verdict == Verdict::Unsure => Tint::Unsure,
            Verdict::Same if self.has_moved() => Tint::Moved,
            Verdict::Same => Tint::Same,
            Verdict::Changed => Tint::Changed,
            Verdict::Unsure => Tint::Unsure,
        }
    }

    /// What is known of the body limits what can be said of anything on it.
    fn limit(&self, verdict: Verdict) -> Verdict {
        match verdict {
            _ if self.verdict == Verdict::Unsure => Verdict::Unsure,
            Verdict::Same if self.moved_in_part => Verdict::Changed,
            other => other,
        }
    }
}

impl Matching {
    /// Runs on all cores. Call it off the UI thread.
    pub fn new(old: &Model, new: &Model, progress: &Progress) -> Result<Self, Cancelled> {
        progress.add_work(old.bodies.iter().map(|body| body.faces.len()).sum());
        let (before, after) = rayon::join(|| Side::new(old), || Side::new(new));
        let sides = Sides { old: before, new: after };
        let world::World { new_from_old, ambiguous } = world::find(&sides);
        let pairings = parts::pair(&sides, new_from_old, progress);
        if progress.is_cancelled() {
            return Err(Cancelled);
        }
        let (mut origins, mut found) = (vec![None; new.instances.len()], [0.0; 2]);
        let mut describe = |index: usize, pairing: parts::Pairing| {
            let parts::Pairing { new, rivals, unsure, bodies } = pairing;
            origins[new] = Some(index);
            let kinship = if unsure { bodies.kinship / 2.0 } else { bodies.kinship };
            found[0] += kinship * sides.old.shape(index).area_mm2;
            found[1] += kinship * sides.new.shape(new).area_mm2;
            let unmoved = sides.between(index, new, &new_from_old);
            let moved_mm = apart_mm(&unmoved, &bodies.new_from_old, &old.body_of(index).bounds);
            let mut verdicts = bodies.old_faces.iter().map(|face| &face.verdict).chain(&bodies.new_faces);
            let shape =
                if verdicts.all(|&verdict| verdict == Verdict::Same) { Verdict::Same } else { Verdict::Changed };
            PartMatch {
                new,
                rivals,
                verdict: if unsure || ambiguous { Verdict::Unsure } else { shape },
                motion: sides.motion(index, new, &bodies.new_from_old),
                moved_mm: if moved_mm > MOVED_MM { moved_mm } else { 0.0 },
                moved_in_part: false,
                bodies,
            }
        };
        let mut parts: Vec<_> =
            pairings.into_iter().enumerate().map(|(at, found)| Some(describe(at, found?))).collect();
        old.occurrences.iter().for_each(|part| mark_moved_in_part(old, new, part.own_instances(), &mut parts));
        let area = |side: &Side| (0..side.count()).map(|at| side.shape(at).area_mm2).sum::<f64>().max(1e-12);
        let relatedness = (found[0] / area(&sides.old) * found[1] / area(&sides.new)).sqrt();
        Ok(Self { new_from_old, parts, origins, relatedness })
    }

    /// So little corresponds that this is probably another product.
    pub fn is_unrelated(&self) -> bool {
        self.relatedness < 0.4
    }

    /// What became of a face of an old instance. The partners are in the body of [`PartMatch::new`].
    pub fn face(&self, instance: usize, face: usize) -> FaceMatch {
        let Some(part) = &self.parts[instance] else { return FaceMatch { verdict: Verdict::Gone, new: Vec::new() } };
        let found = &part.bodies.old_faces[face];
        FaceMatch { verdict: part.limit(found.verdict), new: found.new.clone() }
    }

    pub fn old_face_tint(&self, instance: usize, face: usize) -> Tint {
        let part = self.parts[instance].as_ref();
        part.map_or(Tint::Gone, |part| part.tint(part.bodies.old_faces[face].verdict, Tint::Gone))
    }

    pub fn new_face_tint(&self, instance: usize, face: usize) -> Tint {
        self.part_behind(instance).map_or(Tint::New, |part| part.tint(part.bodies.new_faces[face], Tint::New))
    }

    /// Only where this is `Changed` or `Unsure` can the faces differ in tint.
    pub fn old_tint(&self, instance: usize) -> Tint {
        self.parts[instance].as_ref().map_or(Tint::Gone, |part| part.tint(part.verdict, Tint::Gone))
    }

    pub fn new_tint(&self, instance: usize) -> Tint {
        self.origins[instance].map_or(Tint::New, |old| self.old_tint(old))
    }

    /// The match that leads to a new instance.
    pub fn part_behind(&self, instance: usize) -> Option<&PartMatch> {
        self.parts[self.origins[instance]?].as_ref()
    }
}

/// Among the bodies of one part, those that moved have changed, unless the part moved with all that it still holds.
fn mark_moved_in_part(old: &Model, new: &Model, bodies: std::ops::Range<usize>, parts: &mut [Option<PartMatch>]) {
    let home = |part: &PartMatch| new.instances[part.new].occurrence;
    let kept = bodies.clone().filter_map(|at| Some((at, parts[at].as_ref()?)));
    let size = |at: usize| old.body_of(at).bounds.diagonal();
    let lead = kept.max_by(|a, b| b.1.has_moved().cmp(&a.1.has_moved()).then(size(a.0).total_cmp(&size(b.0))));
    let Some((motion, lead_home)) = lead.map(|(_, lead)| (lead.motion, home(lead))) else { return };
    for at in bodies {
        let Some(part) = parts[at].as_mut().filter(|part| part.has_moved() && home(part) == lead_home) else {
            continue;
        };
        part.moved_in_part = apart_mm(&motion, &part.motion, &old.instance_bounds(at)) > MOVED_MM;
    }
}
