//! Pairs the placed bodies of two models. Paths play almost no part, since an export renames, regroups and renumbers.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::DAffine3;
use hazmark_step::{Bounds, Progress};
use rayon::prelude::*;

use super::align::apart_mm;
use super::choose::{Bid, take_clear};
use super::faces::{BodyMatch, match_bodies};
use super::side::{Side, Sides, stem};

/// Below this kinship two bodies of different names are different parts.
const LEAST_KINSHIP: f64 = 0.3;
const MOST_CANDIDATES: usize = 24;
const MOST_MOTIONS: usize = 200;

#[derive(Clone)]
pub struct Pairing {
    pub new: usize,
    /// Other new instances that it could as well be. With `unsure` but none of these, another old one wants `new`.
    pub rivals: Vec<usize>,
    pub unsure: bool,
    pub bodies: Arc<BodyMatch>,
}

struct Pairer<'a> {
    sides: &'a Sides<'a>,
    world: DAffine3,
    progress: &'a Progress,
    of_old: Vec<Option<Pairing>>,
    taken: Vec<bool>,
    matched: BTreeMap<(usize, usize), Arc<BodyMatch>>,
}

pub fn pair(sides: &Sides, world: DAffine3, progress: &Progress) -> Vec<Option<Pairing>> {
    let (of_old, taken) = (vec![None; sides.old.count()], vec![false; sides.new.count()]);
    let mut pairer = Pairer { sides, world, progress, of_old, taken, matched: BTreeMap::new() };
    pairer.pair_in_place(&world);
    let (mut by_kind, mut by_place): (Vec<_>, Vec<_>) = pairer.bids().into_iter().unzip();
    pairer.accept(&take_clear(&mut by_kind, 2.0));
    // Screws that all look alike are told apart by the bracket that they moved with.
    for motion in pairer.motions() {
        pairer.pair_in_place(&motion);
    }
    loop {
        by_place.retain(|bid| pairer.is_open(bid) && pairer.are_kin(bid) != Some(false));
        let clear = take_clear(&mut by_place.clone(), 1.5);
        if clear.is_empty() || progress.is_cancelled() {
            break;
        }
        pairer.accept(&clear);
    }
    pairer.guess(by_place);
    pairer.of_old
}

fn overlap(a: &Bounds, b: &Bounds) -> f64 {
    let (a, b) = (a.grown(0.5), b.grown(0.5));
    let volume = |bounds: &Bounds| bounds.size().element_product();
    let shared = volume(&Bounds { min: a.min.max(b.min), max: a.max.min(b.max) });
    shared / (volume(&a) + volume(&b) - shared).max(1e-9)
}

/// The name of the assembly that an instance's part is in.
fn group(side: &Side, instance: usize) -> String {
    let parent = side.model.occurrence_of(instance).parent;
    parent.map(|parent| stem(&side.model.occurrences[parent as usize].part)).unwrap_or_default()
}

impl Pairer<'_> {
    fn bodies(&self, bid: &Bid) -> (usize, usize) {
        (self.sides.old.body(bid.old), self.sides.new.body(bid.new))
    }

    fn is_open(&self, bid: &Bid) -> bool {
        self.of_old[bid.old].is_none() && !self.taken[bid.new]
    }

    /// `None` until the bodies have been matched.
    fn are_kin(&self, bid: &Bid) -> Option<bool> {
        let (old, new) = self.bodies(bid);
        Some(self.matched.get(&(old, new))?.kinship >= LEAST_KINSHIP || self.sides.namesakes(old, new))
    }

    /// Matches each pair of bodies once, and pairs the instances whose bodies turn out to be related.
    fn accept(&mut self, bids: &[Bid]) {
        let fresh =
            bids.iter().rev().map(|bid| (self.bodies(bid), bid)).filter(|job| !self.matched.contains_key(&job.0));
        let jobs: Vec<_> = fresh.collect::<BTreeMap<_, _>>().into_iter().collect();
        let Self { sides, progress, .. } = *self;
        // The move of a world with one body came from that body, so it is no evidence of how the body lies.
        let world = if sides.are_lone_bodies() { DAffine3::IDENTITY } else { self.world };
        let done: Vec<_> = (jobs.par_iter().with_max_len(1).filter(|_| !progress.is_cancelled()))
            .map(|&(bodies, bid)| {
                let (old, new) = (sides.old.shape(bid.old), sides.new.shape(bid.new));
                let found = match_bodies(old, new, &sides.between(bid.old, bid.new, &world), progress);
                progress.advance(old.patches.len());
                (bodies, Arc::new(found))
            })
            .collect();
        self.matched.extend(done);
        for bid in bids {
            if self.are_kin(bid) == Some(true) {
                let bodies = self.matched[&self.bodies(bid)].clone();
                self.of_old[bid.old] = Some(Pairing { new: bid.new, rivals: Vec::new(), unsure: false, bodies });
                self.taken[bid.new] = true;
            }
        }
    }

    /// Of bids sorted by cost, each that no cheaper one gets in the way of.
    fn cheapest(&self, bids: &[Bid]) -> Vec<Bid> {
        let (mut olds, mut news) = (BTreeSet::new(), BTreeSet::new());
        let mut free = |bid: &Bid| !olds.contains(&bid.old) && news.insert(bid.new) && olds.insert(bid.old);
        bids.iter().filter(|bid| self.is_open(bid) && free(bid)).copied().collect()
    }

    fn pair_in_place(&mut self, motion: &DAffine3) {
        let sides = self.sides;
        let lone = (0..sides.old.count()).into_par_iter().filter(|&old| self.of_old[old].is_none());
        let mut bids: Vec<Bid> = lone
            .flat_map_iter(|old| {
                sides.in_place(old, motion).into_iter().map(move |(fit, new)| {
                    // Only names can tell apart two copies in one place.
                    let (from, to) = (sides.old.model.occurrence_of(old), sides.new.model.occurrence_of(new));
                    let named = f64::from(from.part == to.part) + f64::from(from.path == to.path);
                    Bid { old, new, cost: -fit - 1e-3 * named }
                })
            })
            .collect();
        bids.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.accept(&self.cheapest(&bids));
    }

    /// Each possible pair of what is left, priced by what the parts are, and again by where they are too.
    fn bids(&self) -> Vec<(Bid, Bid)> {
        let Sides { old: before, new: after } = self.sides;
        let news = (0..after.count()).filter(|&new| !self.taken[new]);
        let news: Vec<_> = news.map(|new| (new, after.model.instance_bounds(new), group(after, new))).collect();
        let alone = self.sides.are_lone_bodies();
        let lone = (0..before.count()).into_par_iter().filter(|&old| self.of_old[old].is_none());
        let bids_of = |old: usize| {
            let bounds = before.shape(old).body.bounds.transformed(&(self.world * before.world_from_mesh(old)));
            let (body, own_group, mut likeness) =
                (before.body(old), group(before, old), vec![None; after.shapes.len()]);
            let centre = self.world.transform_point3(before.centre(old));
            let mut bids = Vec::new();
            for &(new, ref other_bounds, ref other_group) in news.iter().take_while(|_| !self.progress.is_cancelled()) {
                let other = after.body(new);
                let alike = *likeness[other].get_or_insert_with(|| self.sides.likeness(body, other));
                let (named, shared) = (self.sides.namesakes(body, other), overlap(&bounds, other_bounds));
                if alone || named || alike >= 0.5 || alike + shared >= 0.45 && shared > 0.05 {
                    let affinity = alike + 0.6 * f64::from(named) + 0.2 * f64::from(own_group == *other_group);
                    let far = centre.distance(after.centre(new)) / (bounds.diagonal() + 1e-9) + 0.2;
                    // A weak likeness counts only together with the place.
                    let by_kind = (-4.0 * if named || alike > 0.9 { affinity } else { affinity.min(shared) }).exp();
                    let by_place = (-3.0 * (affinity + 0.5 * shared)).exp() * far;
                    bids.push((Bid { old, new, cost: by_kind }, Bid { old, new, cost: by_place }));
                }
            }
            bids.sort_by(|a, b| a.1.cost.total_cmp(&b.1.cost));
            bids.truncate(MOST_CANDIDATES);
            bids
        };
        lone.flat_map_iter(bids_of).collect()
    }

    /// The distinct ways in which paired parts have moved, those of large parts first.
    fn motions(&self) -> Vec<DAffine3> {
        let (mut motions, bounds) = (vec![self.world], self.sides.old.model.bounds());
        for old in self.sides.old.largest_first() {
            let Some(pairing) = self.of_old[old].as_ref().filter(|_| motions.len() < MOST_MOTIONS) else { continue };
            let motion = self.sides.motion(old, pairing.new, &pairing.bodies.new_from_old);
            if motions.iter().all(|known| apart_mm(known, &motion, &bounds) > 0.02) {
                motions.push(motion);
            }
        }
        motions.split_off(1)
    }

    /// Gives what is still contested its likeliest partner, marked as unsure.
    fn guess(&mut self, mut bids: Vec<Bid>) {
        bids.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let guesses = self.cheapest(&bids);
        self.accept(&guesses);
        for guess in guesses {
            let others = bids.iter().filter(|bid| bid.old == guess.old && bid.new != guess.new);
            let rivals = others.filter(|bid| bid.cost < 2.0 * guess.cost).map(|bid| bid.new).take(3).collect();
            if let Some(pairing) = &mut self.of_old[guess.old] {
                (pairing.rivals, pairing.unsure) = (rivals, true);
            }
        }
    }
}
