//! Finds how a body lies in its next revision, whose origin may be elsewhere.

use glam::DAffine3;
use hazmark_step::Bounds;

use super::exact::Overlay;
use super::shape::Shape;

pub struct Alignment {
    pub new_from_old: DAffine3,
    /// For each old face.
    pub same: Vec<Option<usize>>,
    /// Other ways to lay a symmetric body that fit as well.
    pub rivals: Vec<Alignment>,
    /// The equal faces may be a feature that moved in a part whose origin stayed.
    pub doubtful: bool,
}

impl Alignment {
    fn count(&self) -> usize {
        self.same.iter().flatten().count()
    }
}

/// The furthest that two moves put a corner of the box apart.
pub fn apart_mm(a: &DAffine3, b: &DAffine3, bounds: &Bounds) -> f64 {
    if bounds.is_empty() {
        return 0.0;
    }
    bounds.corners().iter().map(|&at| a.transform_point3(at).distance(b.transform_point3(at))).fold(0.0, f64::max)
}

pub fn turn_rad(a: &DAffine3, b: &DAffine3) -> f64 {
    let between = a.matrix3.transpose() * b.matrix3;
    ((between.x_axis.x + between.y_axis.y + between.z_axis.z - 1.0) / 2.0).clamp(-1.0, 1.0).acos()
}

/// The part's own coordinates are believed unless the evidence against them is strong, since a lengthened part also
/// fits well when it is laid against its other end. `in_world` is the move that leaves the body where it stood.
pub fn align(old: &Shape, new: &Shape, in_world: &DAffine3) -> Alignment {
    let lay = |new_from_old| Alignment {
        same: Overlay { old, new, new_from_old }.same_faces(),
        new_from_old,
        rivals: Vec::new(),
        doubtful: false,
    };
    let in_part = DAffine3::from_translation(old.body.origin - new.body.origin);
    let (kept, faces) = (lay(in_part), old.patches.len().min(new.patches.len()));
    let is_whole = |laid: &Alignment| laid.count() == old.patches.len().max(new.patches.len());
    if kept.count() == faces {
        return kept;
    }
    let mut tried: Vec<_> = likely_moves(old, new, &in_part, in_world).into_iter().map(lay).collect();
    let most = tried.iter().map(Alignment::count).max().unwrap_or_default();
    tried.retain(|laid| laid.count() == most);
    let mut tied = tried.into_iter();
    let Some(mut best) = tied.next() else { return kept };
    let is_turned = |from: &DAffine3| turn_rad(&best.new_from_old, from) > 1e-3;
    let (turned, stands) = (is_turned(&in_part), apart_mm(&best.new_from_old, in_world, &old.body.bounds) < 0.1);
    if turned && is_turned(in_world) {
        best.rivals = tied.collect();
    }
    if kept.count() >= 2 || kept.count() > most {
        let (left, left_by_best) = (faces - kept.count(), faces - most);
        let far_better = most > 2 * kept.count() && 2 * most >= faces || left >= 8 && 4 * left_by_best <= left;
        let wins = far_better && (turned || is_whole(&best)) || stands && is_whole(&best);
        return if wins { best } else { kept };
    }
    if is_whole(&best) || turned && 2 * most > faces {
        return best;
    }
    let cover = |to: &DAffine3| old.cover(new, to).max(new.cover(old, &to.inverse()));
    let (kept_cover, best_cover) = (cover(&in_part), cover(&best.new_from_old));
    if 4 * most >= 3 * faces && best_cover > kept_cover {
        return best;
    }
    best.doubtful = kept_cover > 0.15 && 2 * most < faces;
    if best_cover > 1.4 * kept_cover + 0.1 { best } else { kept }
}

/// Among moves that fit equally, those that turn least come first.
fn likely_moves(old: &Shape, new: &Shape, in_part: &DAffine3, in_world: &DAffine3) -> Vec<DAffine3> {
    const RESCORED: usize = 96;
    const KEPT: usize = 6;
    let bounds = &old.body.bounds;
    let turn = |to: &DAffine3| (turn_rad(to, in_world).min(turn_rad(to, in_part) + 0.01) * 200.0).round();
    let ranked = |moves: Vec<DAffine3>, probes: usize, most: usize| {
        let score = |to| (old.landmarks.landed(&new.landmarks, &to, probes), turn(&to), to);
        let mut scored: Vec<_> = moves.into_iter().map(score).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.total_cmp(&b.1)));
        let (floor, mut distinct) = (scored.first().map_or(0.0, |best| 0.7 * best.0), Vec::new());
        for (_, _, to) in scored.into_iter().take_while(|entry| entry.0 >= floor) {
            if distinct.len() < most && distinct.iter().all(|known| apart_mm(known, &to, bounds) > 0.02) {
                distinct.push(to);
            }
        }
        distinct
    };
    let found = ranked(ranked(old.landmarks.moves_onto(&new.landmarks, in_world), 48, RESCORED), 2000, KEPT);
    let centred = DAffine3::from_translation(new.body.bounds.centre() - bounds.centre());
    let mut moves = vec![*in_part];
    for to in [*in_world].into_iter().chain(found).chain([centred]) {
        if moves.iter().all(|known| apart_mm(known, &to, bounds) > 0.005) {
            moves.push(to);
        }
    }
    moves.split_off(1)
}
