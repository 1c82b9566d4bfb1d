//! Finds whether the whole model has another origin or lies another way up.

use glam::DAffine3;
use rayon::prelude::*;

use super::align::{align, apart_mm, turn_rad};
use super::side::Sides;

const VOTERS: usize = 200;
const PROPOSERS: usize = 12;

#[derive(Default)]
pub struct World {
    pub new_from_old: DAffine3,
    /// The model is symmetric, was turned, and would fit as well another way round.
    pub ambiguous: bool,
}

/// The coordinates are believed while any sizeable part stands where it stood: a base outvotes a larger arm.
pub fn find(sides: &Sides) -> World {
    let Sides { old, new } = sides;
    let mut voters = old.largest_first();
    voters.truncate(VOTERS);
    let likest = |&voter: &usize| {
        let body = old.body(voter);
        let score = |other| sides.likeness(body, other) + 0.5 * f64::from(sides.namesakes(body, other));
        let scores: Vec<f64> = (0..new.shapes.len()).map(score).collect();
        let best = scores.iter().copied().fold(0.0, f64::max);
        (0..new.count())
            .filter(|&other| sides.are_lone_bodies() || scores[new.body(other)] >= (0.98 * best).max(0.2))
            .collect()
    };
    let total: f64 = voters.iter().map(|&voter| old.shape(voter).area_mm2).sum();
    let standing = voters.iter().filter(|&&voter| !sides.in_place(voter, &DAffine3::IDENTITY).is_empty());
    if standing.map(|&voter| old.shape(voter).area_mm2).sum::<f64>() > 0.1 * total {
        return World::default();
    }
    let partners: Vec<Vec<usize>> = voters.par_iter().map(likest).collect();
    let ballots = || voters.iter().zip(&partners);
    let mut proposers: Vec<_> = ballots().filter(|(_, partners)| !partners.is_empty()).collect();
    proposers.sort_by_key(|(_, partners)| partners.len());
    proposers.truncate(PROPOSERS);
    let propose = |voter: usize, other: usize| {
        let laid = align(old.shape(voter), new.shape(other), &sides.between(voter, other, &DAffine3::IDENTITY));
        let ways = [&laid].into_iter().chain(&laid.rivals);
        ways.map(|way| sides.motion(voter, other, &way.new_from_old)).collect::<Vec<_>>()
    };
    let proposals: Vec<Vec<DAffine3>> = (proposers.par_iter())
        .map(|&(&voter, partners)| partners.iter().take(4).flat_map(|&other| propose(voter, other)).collect())
        .collect();
    let support = |world: &DAffine3| -> f64 {
        let vote = |(&voter, partners): (&usize, &Vec<usize>)| {
            let from = old.shape(voter);
            let centre = world.transform_point3(old.centre(voter));
            let near =
                partners.iter().filter(|&&other| new.centre(other).distance(centre) < from.body.bounds.diagonal());
            let landed =
                |&other| from.landmarks.landed(&new.shape(other).landmarks, &sides.between(voter, other, world), 32);
            from.area_mm2 * near.map(landed).fold(0.0, f64::max).powi(2)
        };
        ballots().map(vote).sum()
    };
    // A later proposal has to be better by more than rounding.
    let scored = proposals.iter().flatten().map(|world| (support(world), *world));
    let Some((most, best)) =
        scored.reduce(|best, next| if next.0 > 1.0001 * best.0 && !sides.are_lone_bodies() { next } else { best })
    else {
        return World::default();
    };
    let differs = |other: &DAffine3| apart_mm(&best, other, &old.model.bounds()) > super::MOVED_MM;
    if !differs(&DAffine3::IDENTITY) || !sides.are_lone_bodies() && support(&DAffine3::IDENTITY) >= 0.1 * most {
        return World::default();
    }
    let has_rival = |own: &Vec<DAffine3>| own.iter().any(|other| differs(other) && support(other) >= 0.9999 * most);
    let ambiguous =
        turn_rad(&best, &DAffine3::IDENTITY) > 1e-3 && !sides.are_lone_bodies() && proposals.iter().all(has_rival);
    World { new_from_old: best, ambiguous }
}
