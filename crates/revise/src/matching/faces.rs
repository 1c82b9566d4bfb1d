//! Matches the faces of two bodies: first the equal ones, then by lasting id, by overlap, and by their neighbours.

use std::collections::BTreeMap;

use glam::DAffine3;
use hazmark_record::Verdict;
use hazmark_step::{Body, Progress};

use super::align::align;
use super::exact::Overlay;
use super::shape::{Kind, Shape};
use super::{FaceMatch, SAME_MM, drift};

#[derive(Debug)]
pub struct BodyMatch {
    /// Between the mesh spaces.
    pub new_from_old: DAffine3,
    pub old_faces: Vec<FaceMatch>,
    /// `Gone` stands for a face that is new.
    pub new_faces: Vec<Verdict>,
    /// How much of the two bodies corresponds, from 0 to 1.
    pub kinship: f64,
}

/// The faces that are paired so far.
pub struct Pairs {
    pub of_old: Vec<FaceMatch>,
    pub of_new: Vec<Verdict>,
}

impl Pairs {
    pub fn link(&mut self, old: usize, new: usize, verdict: Verdict) {
        let found = &mut self.of_old[old];
        found.verdict = verdict;
        if !found.new.contains(&new) {
            found.new.push(new);
        }
        self.of_new[new] = verdict;
    }

    pub fn old_with(&self, wanted: impl Fn(Verdict) -> bool) -> Vec<usize> {
        (0..self.of_old.len()).filter(|&face| wanted(self.of_old[face].verdict)).collect()
    }

    pub fn new_with(&self, wanted: impl Fn(Verdict) -> bool) -> Vec<usize> {
        (0..self.of_new.len()).filter(|&face| wanted(self.of_new[face])).collect()
    }
}

pub fn match_bodies(old: &Shape, new: &Shape, in_world: &DAffine3, progress: &Progress) -> BodyMatch {
    let alignment = align(old, new, in_world);
    let overlay = Overlay { old, new, new_from_old: alignment.new_from_old };
    let mut pairs = Pairs {
        of_old: vec![FaceMatch { verdict: Verdict::Gone, new: Vec::new() }; old.patches.len()],
        of_new: vec![Verdict::Gone; new.patches.len()],
    };
    for (face, same) in alignment.same.iter().enumerate() {
        same.iter().for_each(|&same| pairs.link(face, same, Verdict::Same));
    }
    let disputed = link_by_id(&overlay, &mut pairs);
    link_overlapping(&overlay, &mut pairs, true);
    link_overlapping(&overlay, &mut pairs, false);
    drift::link_moved(&overlay, &mut pairs, progress);

    let found = |shape: &Shape, faces: Vec<usize>| {
        let area: f64 = faces.iter().map(|&face| shape.body.faces[face].area_mm2).sum();
        (area / shape.area_mm2 + faces.len() as f64 / shape.patches.len().max(1) as f64) / 2.0
    };
    let sure = |verdict| matches!(verdict, Verdict::Same | Verdict::Changed);
    let kinship = (found(old, pairs.old_with(sure)) + found(new, pairs.new_with(sure))) / 2.0;

    for face in pairs.old_with(|verdict| verdict == Verdict::Same && alignment.doubtful) {
        pairs.link(face, pairs.of_old[face].new[0], Verdict::Changed);
    }
    let by_rivals = alignment.rivals.iter().flat_map(|rival| rival.same.iter().enumerate());
    for (face, other) in by_rivals.filter_map(|(face, other)| Some((face, (*other)?))).chain(disputed) {
        if !pairs.of_old[face].new.contains(&other) {
            pairs.link(face, other, Verdict::Unsure);
        }
    }
    BodyMatch { new_from_old: alignment.new_from_old, old_faces: pairs.of_old, new_faces: pairs.of_new, kinship }
}

/// `None` for an id that several faces have.
fn faces_by_id(body: &Body) -> BTreeMap<&str, Option<usize>> {
    let mut faces = BTreeMap::new();
    for (index, face) in body.faces.iter().enumerate() {
        if let Some(id) = &face.lasting_id {
            faces.entry(id.as_str()).and_modify(|known| *known = None).or_insert(Some(index));
        }
    }
    faces
}

/// Returns the pairs that the ids claim and the geometry contradicts.
fn link_by_id(overlay: &Overlay, pairs: &mut Pairs) -> Vec<(usize, usize)> {
    let in_new = faces_by_id(overlay.new.body);
    let both = faces_by_id(overlay.old.body).into_iter().filter_map(|(id, old)| Some((old?, (*in_new.get(id)?)?)));
    let (mut disputed, mut plausible, mut claims) = (Vec::new(), Vec::new(), 0);
    for (old, new) in both {
        let (from, to) = (&overlay.old.patches[old], &overlay.new.patches[new]);
        let facing = overlay.new_from_old.transform_vector3(from.normal).dot(to.normal);
        let alike = from.kind == to.kind && (from.kind != Kind::Plane || facing > 0.5);
        claims += 1;
        if pairs.of_old[old].new == [new] || !alike {
            continue;
        }
        let contradicted = pairs.of_old[old].verdict == Verdict::Same || pairs.of_new[new] == Verdict::Same;
        if contradicted { disputed.push((old, new)) } else { plausible.push((old, new)) }
    }
    // Some exporters number their faces afresh and call that an id.
    if 2 * disputed.len() > claims {
        return Vec::new();
    }
    plausible.into_iter().for_each(|(old, new)| pairs.link(old, new, Verdict::Changed));
    disputed
}

/// Links faces that cover some of the same ground, which finds trimmed, split and merged ones. With `exactly` they
/// must share their surface; without, faces that are still alone need only lie close, as when a surface is refitted.
fn link_overlapping(overlay: &Overlay, pairs: &mut Pairs, exactly: bool) {
    let open = |verdict| verdict == Verdict::Gone || exactly && verdict != Verdict::Same;
    let (news, back) = (pairs.new_with(open), overlay.reversed());
    let share = |overlay: &Overlay, from: usize, onto: usize| {
        let samples = &overlay.old.patches[from].samples;
        let held = samples
            .iter()
            .filter(|spot| overlay.new.holds(onto, spot.moved(&overlay.new_from_old), overlay.slack_mm()));
        let held: Vec<_> = held.map(|spot| spot.point).collect();
        let on_surface = || overlay.surface_gaps(from, onto, &held).filter(|&gap| gap <= 2.0 * SAME_MM).count();
        // Tangent surfaces agree along a strip, but not wherever their meshes are close.
        let counts = !held.is_empty() && (!exactly || 10 * on_surface() >= 9 * held.len());
        if counts { held.len() as f64 / samples.len() as f64 } else { 0.0 }
    };
    let least = if exactly { 0.2 } else { 0.6 };
    for old in pairs.old_with(open) {
        let from = &overlay.old.patches[old];
        let around = from.bounds.transformed(&overlay.new_from_old);
        for &new in &news {
            let to = &overlay.new.patches[new];
            let comparable = from.kind == to.kind || from.kind == Kind::Free || to.kind == Kind::Free;
            if !comparable || around.gap(&to.bounds) > overlay.slack_mm() {
                continue;
            }
            let shares = [share(overlay, old, new), share(&back, new, old)];
            let similar = exactly || shares[0].min(shares[1]) >= 0.2;
            if shares[0].max(shares[1]) >= least && similar {
                pairs.link(old, new, Verdict::Changed);
            }
        }
    }
}
