//! Finds whether the whole model has another origin or lies another way up.

use glam::DAffine3;
use rayon::prelude::*;

use super::align::{align, apart_mm};
use super::side::Sides;

const VOTERS: usize = 200;
const PROPOSERS: usize = 12;

/// The coordinates are believed while any sizeable part stands where it stood: a base outvotes a larger arm.
pub fn new_from_old(sides: &Sides) -> DAffine3 {
    let Sides { old, new } = sides;
    let mut voters = old.largest_first();
    voters.truncate(VOTERS);
    let likest = |&voter: &usize| {
        let body = old.body(voter);
        let score = |other| sides.likeness(body, other) + 0.5 * f64::from(sides.namesakes(body, other));
        let scores: Vec<f64> = (0..new.shapes.len()).map(score).collect();
        let best = scores.iter().copied().fold(0.0, f64::max);
        let alone = old.count() == 1 && new.count() == 1;
        (0..new.count()).filter(|&other| alone || scores[new.body(other)] >= (0.98 * best).max(0.2)).collect()
    };
    let total: f64 = voters.iter().map(|&voter| old.shape(voter).area_mm2).sum();
    let standing = voters.iter().filter(|&&voter| !sides.in_place(voter, &DAffine3::IDENTITY).is_empty());
    if standing.map(|&voter| old.shape(voter).area_mm2).sum::<f64>() > 0.1 * total {
        return DAffine3::IDENTITY;
    }
    let partners: Vec<Vec<usize>> = voters.par_iter().map(likest).collect();
    let ballots = || voters.iter().zip(&partners);
    let mut proposers: Vec<_> = ballots().filter(|(_, partners)| !partners.is_empty()).collect();
    proposers.sort_by_key(|(_, partners)| partners.len());
    proposers.truncate(PROPOSERS);
    let proposals: Vec<DAffine3> = (proposers.par_iter())
        .flat_map_iter(|&(&voter, partners)| {
            partners.iter().take(4).map(move |&other| {
                let unmoved = sides.between(voter, other, &DAffine3::IDENTITY);
                sides.motion(voter, other, &align(old.shape(voter), new.shape(other), &unmoved).new_from_old)
            })
        })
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
    let scored = proposals.iter().map(|world| (support(world), *world));
    let Some((most, best)) = scored.reduce(|best, next| if next.0 > best.0 { next } else { best }) else {
        return DAffine3::IDENTITY;
    };
    let stays = old.count().max(new.count()) > 1 && support(&DAffine3::IDENTITY) >= 0.1 * most;
    if stays || apart_mm(&best, &DAffine3::IDENTITY, &old.model.bounds()) < super::SAME_MM {
        DAffine3::IDENTITY
    } else {
        best
    }
}
