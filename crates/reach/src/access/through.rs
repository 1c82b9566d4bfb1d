//! Reaching through openings, and on around what stands behind them.
//!
//! Every opening that a way passes limits it by the table's distance, measured along a taut string.

use std::collections::BinaryHeap;
use std::rc::Rc;

use glam::DVec3;
use hazmark_record::OpeningShape;
use rustc_hash::FxHashSet;

use super::cells::{COARSE_MM, Node};
use super::opening::{Class, Opening};
use super::over::Overreach;
use super::space::{Space, Step, ZONE};
use super::standing::Standing;
use super::{KNEE_MM, Ranked, taut};
use crate::site::Site;
use crate::standards::OpeningTable;
use crate::{Cancelled, NOISE_MM, go_on};

/// A string through the centres of cells may be this much longer than the same string pulled taut.
const SLACK_MM: f64 = 300.0;
const MOST_BENT_WAYS: usize = 8;
const MOST_OPENINGS_SHOWN: usize = 150;

#[derive(Clone, Copy, PartialEq)]
pub enum Limb {
    Arm,
    Leg,
}

#[derive(Clone)]
pub struct Gate {
    pub opening: Rc<Opening>,
    /// None for an opening that is larger than the table goes, and still keeps the body out.
    pub class: Option<Class>,
    pub required_mm: f64,
}

#[derive(Clone)]
pub struct ThroughWay {
    pub gate: Gate,
    /// From the opening to the zone.
    pub path: Vec<DVec3>,
    pub actual_mm: f64,
}

impl ThroughWay {
    fn new(site: &Site, gate: &Gate, path: Vec<DVec3>) -> Self {
        Self { gate: gate.clone(), actual_mm: (taut::length_mm(&path) - site.zone_slack_mm).max(0.0), path }
    }

    pub fn shortfall_mm(&self) -> f64 {
        self.gate.required_mm - self.actual_mm
    }
}

#[derive(Default)]
pub struct Throughreach {
    pub worst: Option<ThroughWay>,
    /// The openings that are too near, with a clear line to the zone.
    pub offending: Vec<ThroughWay>,
}

/// A string from a gate, as far as its last bend.
struct Bend {
    gate: Gate,
    at: DVec3,
    length_mm: f64,
    before: Option<Rc<Bend>>,
}

impl Bend {
    fn left_mm(&self, point: DVec3) -> f64 {
        self.gate.required_mm - self.length_mm - self.at.distance(point)
    }
}

/// A step is queued on the hope that nothing narrows it, and is only looked at when its turn comes.
struct Move {
    step: [Node; 2],
    /// None before the first opening.
    string: Option<Rc<Bend>>,
    judged: bool,
}

struct Search<'a, 'b> {
    space: &'a mut Space<'b>,
    limb: Limb,
    table: &'b OpeningTable,
    level_mm: f64,
    longest_mm: f64,
    /// No smaller opening is judged for this limb.
    least_mm: f64,
}

impl Search<'_, '_> {
    /// None if the opening does not hold this limb back.
    fn gate(&self, opening: Rc<Opening>) -> Option<Gate> {
        let rules = self.space.rules;
        let (class, keeps_body_out) = (opening.class(self.table), opening.class(&rules.all.lower_limbs).is_some());
        let arm_mm = rules.all.around.from_shoulder_mm.max(self.table.longest_mm(f64::MAX));
        let required_mm =
            class.map(|class| class.required_mm).or((keeps_body_out && self.limb == Limb::Arm).then_some(arm_mm))?;
        Some(Gate { opening, class, required_mm })
    }

    /// Low openings are judged for whichever limb reaches further through them.
    fn is_for_this_limb(&self, gate: &Gate) -> bool {
        let is_low = gate.opening.centre.z < self.level_mm + KNEE_MM;
        let for_arms = gate.opening.class(self.space.rules.through);
        match self.limb {
            Limb::Arm => !is_low || for_arms.is_some(),
            Limb::Leg => is_low && for_arms.is_none_or(|class| class.required_mm < gate.required_mm),
        }
    }

    fn end(&mut self, [from, to]: [Node; 2]) -> Option<DVec3> {
        if to == ZONE { self.space.touched(from) } else { Some(self.space.cells.centre(to)) }
    }

    /// By the most that a way on from here can fall short.
    fn ranked(&mut self, step: [Node; 2], string: Option<Rc<Bend>>, judged: bool) -> Option<Ranked<Move>> {
        let end = self.end(step)?;
        let left_mm = string.as_ref().map_or(self.longest_mm, |string| string.left_mm(end));
        let rest_mm = if step[1] == ZONE {
            0.0
        } else {
            self.space.cells.zone(step[1], left_mm.max(0.0) + SLACK_MM)?.distance_mm
        };
        Some(Ranked(left_mm - rest_mm, Move { step, string, judged }))
    }

    /// The string after a step, or None if the step is shut.
    fn after(&mut self, step: [Node; 2], string: Option<Rc<Bend>>) -> Option<Rc<Bend>> {
        let (start, end) = (self.space.cells.centre(step[0]), self.end(step)?);
        if string.is_none() && self.least_mm > 0.0 && self.space.is_narrower(step[0], step[1], self.least_mm) {
            return None;
        }
        let largest_mm = match &string {
            Some(string) => self.table.largest_within_mm(string.left_mm(start).max(0.0) + SLACK_MM).max(4.0),
            None => self.space.rules.all.lower_limbs.largest_mm(),
        };
        let gate = match self.space.step(step[0], step[1], 0.52 * largest_mm) {
            Step::Shut => return None,
            Step::Open => None,
            Step::Through(opening) => self.gate(opening),
        };
        let fresh = gate.map(|gate| Bend {
            at: gate.opening.nearest(start.midpoint(end))[1],
            gate,
            length_mm: 0.0,
            before: None,
        });
        let Some(mut string) = string else {
            return fresh.filter(|bend| self.is_for_this_limb(&bend.gate)).map(Rc::new);
        };
        if !self.space.site.solids.sees(string.at, end) {
            let (gate, length_mm) = (string.gate.clone(), string.length_mm + string.at.distance(start));
            string = Rc::new(Bend { gate, at: start, length_mm, before: Some(string) });
        }
        Some(
            fresh
                .filter(|fresh| {
                    fresh.gate.required_mm < string.gate.required_mm && fresh.left_mm(end) < string.left_mm(end)
                })
                .map_or(string, Rc::new),
        )
    }
}

pub fn search(space: &mut Space, standing: &Standing, over: &Overreach, limb: Limb) -> Result<Throughreach, Cancelled> {
    let (site, rules, level_mm) = (space.site, space.rules, standing.level.height_mm());
    let (table, highest_mm) = match limb {
        Limb::Arm => (rules.through, level_mm + rules.upwards_mm + COARSE_MM),
        Limb::Leg => (&rules.all.lower_limbs, level_mm + KNEE_MM + 2.0 * COARSE_MM),
    };
    let mut starts = standing.exits.clone();
    for &node in &over.footholds {
        starts.extend(space.cells.neighbours(node).iter().chain([&ZONE]).map(|&other| [node, other]));
    }
    // What is open to the standing space needs no opening.
    let is_behind = |node: Node| node == ZONE || !standing.contains(node) && !over.threshold.contains(&node);
    starts.retain(|step| is_behind(step[1]) && space.cells.centre(step[0]).z < highest_mm);
    let longest_mm = table.longest_mm(f64::MAX).max(rules.all.around.from_shoulder_mm);
    let outreaches_arms = |size_mm: &f64| {
        let distance = |table: &OpeningTable, shape| {
            table.look_up(shape, size_mm + 2.0 * NOISE_MM, f64::INFINITY).map(|cell| cell.1)
        };
        OpeningShape::ALL.iter().any(|&shape| distance(table, shape) > distance(rules.through, shape))
    };
    let mut sizes = (0..table.rows.len()).map(|row| table.above_mm(row));
    let least_mm = if limb == Limb::Leg { sizes.find(outreaches_arms).unwrap_or_default() } else { 0.0 };
    let mut search = Search { space, limb, table, level_mm, longest_mm, least_mm };
    let mut queue: BinaryHeap<_> = starts.into_iter().filter_map(|step| search.ranked(step, None, false)).collect();
    let (mut found, mut done, mut bent_ways) = (Throughreach::default(), FxHashSet::default(), 0);
    let mut direct: Vec<ThroughWay> = Vec::new();
    let mut offending = 0;
    while let Some(Ranked(most_mm, Move { step, string, judged })) = queue.pop() {
        go_on(search.space.progress)?;
        let shortfall_mm = found.worst.as_ref().map(ThroughWay::shortfall_mm);
        let is_beaten = shortfall_mm.is_some_and(|worst_mm| most_mm + SLACK_MM / 2.0 < worst_mm);
        if most_mm < -SLACK_MM || is_beaten && (most_mm < 0.0 || offending >= MOST_OPENINGS_SHOWN) {
            break;
        }
        if is_beaten && string.is_some() || done.contains(&step[1]) && string.is_some() {
            continue;
        }
        let Some(string) = (if judged {
            string
        } else {
            let is_first = string.is_none();
            let Some(string) = search.after(step, string) else { continue };
            let is_known = |way: &ThroughWay| Rc::ptr_eq(&way.gate.opening, &string.gate.opening);
            if is_first && !direct.iter().rev().take(400).any(is_known) {
                let way = taut::straight(site, &string.gate.opening, None)
                    .map(|path| ThroughWay::new(site, &string.gate, path));
                offending += way.iter().filter(|way| way.shortfall_mm() > NOISE_MM).count();
                direct.extend(way);
            }
            queue.extend(search.ranked(step, Some(string), true));
            None
        }) else {
            continue;
        };
        if step[1] != ZONE {
            done.insert(step[1]);
            for &other in search.space.cells.neighbours(step[1]).iter().chain([&ZONE]) {
                if is_behind(other) && !done.contains(&other) {
                    queue.extend(search.ranked([step[1], other], Some(string.clone()), false));
                }
            }
        } else if let Some(end) = search.end(step) {
            let path = taut::straight(site, &string.gate.opening, Some(end)).or_else(|| {
                bent_ways += 1;
                let mut bends: Vec<DVec3> =
                    std::iter::successors(Some(&string), |bend| bend.before.as_ref()).map(|bend| bend.at).collect();
                bends.reverse();
                bends.extend([search.space.cells.centre(step[0]), end]);
                (bent_ways <= MOST_BENT_WAYS).then(|| taut::pulled(site, &string.gate.opening, bends))
            });
            let way = path.map(|path| ThroughWay::new(site, &string.gate, path));
            if let Some(way) = way.filter(|way| shortfall_mm.is_none_or(|worst_mm| way.shortfall_mm() > worst_mm)) {
                found.worst = Some(way);
            }
        }
    }
    if let Some(worst) = &mut found.worst {
        // The search cannot tell apart like openings whose ways differ by less than a cell.
        let (required_mm, least_mm) = (worst.gate.required_mm, worst.actual_mm - COARSE_MM);
        for way in direct.iter().filter(|way| way.gate.required_mm == required_mm && way.actual_mm > least_mm) {
            if way.actual_mm < worst.actual_mm {
                *worst = way.clone();
            }
        }
        let shortfall_mm = worst.shortfall_mm();
        direct.retain(|way| (NOISE_MM..=shortfall_mm).contains(&way.shortfall_mm()));
        found.offending = direct;
    }
    Ok(found)
}
