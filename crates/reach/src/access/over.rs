//! Reaching over: for each row of the table, how far beyond the standing space an arm gets.
//!
//! Every structure that a way passes over limits it, by the row's cell for that structure's height.

use std::collections::BinaryHeap;

use glam::{DVec3, Vec3Swizzles};
use hazmark_step::Bounds;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{COARSE_MM, Node};
use super::space::{STEP_MM, Space, Stride, ZONE};
use super::standing::Standing;
use super::{KNEE_MM, Ranked};
use crate::surfaces::{around, layer};
use crate::{Cancelled, NOISE_MM, go_on};

/// Ways that keep their distance by up to this are reported too.
const NEAR_MISS_MM: f64 = 400.0;
/// A structure up to this thick counts from its far side.
const THICK_MM: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct Hurdle {
    pub at: DVec3,
    /// Above the standing level. None at the edge of a platform, and in a gap with no sill.
    pub height_mm: Option<f64>,
    pub column: usize,
    pub required_mm: f64,
}

#[derive(Clone, Copy)]
pub struct OverWay {
    pub hurdle: Hurdle,
    pub row: usize,
    pub to: DVec3,
    pub actual_mm: f64,
}

impl OverWay {
    pub fn shortfall_mm(&self) -> f64 {
        self.hurdle.required_mm - self.actual_mm
    }
}

#[derive(Default)]
pub struct Overreach {
    pub worst: Option<OverWay>,
    /// The cells one step beyond the standing space.
    pub threshold: FxHashSet<Node>,
    /// The cells from which the zone would be reached if no further guard stood in the way.
    pub footholds: Vec<Node>,
}

impl Hurdle {
    fn left_mm(&self, point: DVec3) -> f64 {
        self.required_mm - self.at.xy().distance(point.xy())
    }
}

struct Search<'a, 'b> {
    space: &'a mut Space<'b>,
    standing: &'a Standing<'a>,
    /// Also takes gaps that keep the body out and have no sill as high as the table's first column.
    daring: bool,
    row: usize,
    /// The heights that the row holds for.
    band: Bounds,
    /// From the middles of squares on the floor to the zone within the band.
    distances_mm: FxHashMap<[i64; 2], f64>,
}

impl Search<'_, '_> {
    /// The tighter of the hurdle so far and the step's own, or None if an arm cannot take the step.
    fn after(&mut self, hurdle: Option<Hurdle>, [from, to]: [Node; 2]) -> Option<Hurdle> {
        let Stride { admits_body, crest, ends } = self.space.stride(from, to)?;
        let (table, level) = (self.space.rules.over, self.standing.level);
        let crest = crest.map(|at| (at, Some(at.z - level.height_mm()))).filter(|crest| crest.1 > Some(STEP_MM));
        if !admits_body {
            let has_sill = crest.is_some_and(|crest| crest.1 >= Some(table.columns_mm[0] - NOISE_MM));
            let is_for_legs = ends[0].z.max(ends[1].z) < level.height_mm() + KNEE_MM;
            if is_for_legs || !(has_sill || self.daring || hurdle.is_some()) {
                return None;
            }
        }
        let edge = || match level.0.filter(|_| !level.holds(ends[1])) {
            Some(platform) => (platform.outline.nearest(ends[1].xy()).extend(platform.top_mm), None),
            None => (ends[1], None),
        };
        let own = crest.or_else(|| hurdle.is_none().then(edge)).map(|(at, height_mm)| {
            let column = table.column(height_mm.unwrap_or_default());
            Hurdle { at, height_mm, column, required_mm: table.rows[self.row].distances_mm[column] }
        });
        let end = self.space.cells.centre(if to == ZONE { from } else { to });
        let own =
            own.filter(|own| hurdle.is_none_or(|old| own.required_mm < old.required_mm || old.height_mm.is_none()));
        hurdle.into_iter().chain(own).min_by(|a, b| a.left_mm(end).total_cmp(&b.left_mm(end)))
    }

    /// Slides both ends to where they are nearest: one along the top of the structure, the other over the zone.
    fn measure(&self, hurdle: Hurdle, patch: Bounds) -> Option<OverWay> {
        let site = self.space.site;
        let top = around(layer([hurdle.at.z - NOISE_MM, hurdle.at.z + NOISE_MM]), hurdle.at, THICK_MM);
        let (mut at, mut to) = (hurdle.at, site.zone.nearest_in_plan(hurdle.at.xy(), patch)?);
        for _ in 0..3 {
            at = match (hurdle.height_mm, self.standing.level.0) {
                (Some(_), _) => site.solids.nearest_in_plan(to.xy(), top).unwrap_or(at),
                (None, Some(platform)) => platform.outline.nearest(to.xy()).extend(at.z),
                (None, None) => at,
            };
            to = site.zone.nearest_in_plan(at.xy(), patch)?;
        }
        let actual_mm = (at.xy().distance(to.xy()) - site.zone_slack_mm).max(0.0);
        Some(OverWay { hurdle: Hurdle { at, ..hurdle }, row: self.row, to, actual_mm })
    }

    /// The most that a way over this hurdle can fall short, give or take [`COARSE_MM`].
    fn threat_mm(&mut self, hurdle: Hurdle) -> f64 {
        let square = (hurdle.at.xy() / COARSE_MM).round();
        let (zone, band, from) = (&self.space.site.zone, self.band, square * COARSE_MM);
        let distance = || zone.nearest_in_plan(from, band).map_or(f64::MAX, |to| to.xy().distance(from));
        hurdle.required_mm - *self.distances_mm.entry(square.as_i64vec2().into()).or_insert_with(distance)
    }

    /// Whether the zone would be reached from this cell if nothing more stood in the way.
    fn is_foothold(&mut self, hurdle: Hurdle, node: Node) -> bool {
        let is_near = |to: DVec3| hurdle.left_mm(to) > NOISE_MM;
        let (zone, threat_mm) = (&self.space.site.zone, self.threat_mm(hurdle));
        hurdle.left_mm(self.space.cells.centre(node)) > 0.0
            && threat_mm > -COARSE_MM
            && (threat_mm > COARSE_MM || zone.nearest_in_plan(hurdle.at.xy(), self.band).is_some_and(is_near))
    }

    fn run(&mut self, found: &mut Overreach) -> Result<(), Cancelled> {
        let (standing, band) = (self.standing, self.band);
        let (mut queue, mut done) = (BinaryHeap::new(), FxHashSet::default());
        for &step in &standing.exits {
            let Some(hurdle) = self.after(None, step) else { continue };
            if step[1] != ZONE {
                found.threshold.insert(step[1]);
                found.footholds.extend(self.is_foothold(hurdle, step[1]).then_some(step[1]));
            }
            queue.push(self.ranked(hurdle, step));
        }
        while let Some(Ranked(most_mm, (hurdle, [from, node]))) = queue.pop() {
            go_on(self.space.progress)?;
            let shortfall_mm = found.worst.map_or(-NEAR_MISS_MM, |worst| worst.shortfall_mm());
            if done.contains(&node) || self.threat_mm(hurdle) + 3.0 * COARSE_MM < shortfall_mm {
                continue;
            }
            if node != ZONE {
                done.insert(node);
                found.footholds.extend((shortfall_mm <= NOISE_MM && self.is_foothold(hurdle, node)).then_some(node));
            }
            // The ends of a way slide by some cells when it is measured.
            if most_mm + 4.0 * COARSE_MM < shortfall_mm {
                break;
            }
            if node == ZONE {
                let patch = self.space.touched(from).map(|at| around(band, at, self.space.cells.size_mm(from)));
                let way = patch.filter(|patch| !patch.is_empty()).and_then(|patch| self.measure(hurdle, patch));
                found.worst =
                    way.filter(|way| way.hurdle.required_mm > 0.0 && way.shortfall_mm() > shortfall_mm).or(found.worst);
                continue;
            }
            for &other in self.space.cells.neighbours(node).iter().chain(self.space.touched(node).map(|_| &ZONE)) {
                if !done.contains(&other)
                    && !standing.contains(other)
                    && let Some(hurdle) = self.after(Some(hurdle), [node, other])
                {
                    queue.push(self.ranked(hurdle, [node, other]));
                }
            }
        }
        Ok(())
    }

    /// By the most that a way on from here can fall short.
    fn ranked(&self, hurdle: Hurdle, step: [Node; 2]) -> Ranked<(Hurdle, [Node; 2])> {
        let end = self.space.cells.centre(if step[1] == ZONE { step[0] } else { step[1] });
        Ranked(hurdle.left_mm(end) - self.space.site.plan_gap_mm(Bounds::of([end])), (hurdle, step))
    }
}

/// The heights that a row holds for, where the zone has any.
pub fn band(space: &Space, level_mm: f64, row: usize) -> Option<Bounds> {
    let ([low_mm, high_mm], site) = (space.rules.over.heights_mm(row), space.site);
    let band = layer([level_mm + low_mm - site.zone_slack_mm, level_mm + high_mm + site.zone_slack_mm]);
    (band.gap(&site.zone.bounds) == 0.0).then_some(band)
}

pub fn search(space: &mut Space, standing: &Standing, daring: bool) -> Result<Overreach, Cancelled> {
    let mut found = Overreach::default();
    // The upper rows ask the most, and their result then rules out most ways in the others.
    for row in (0..space.rules.over.rows.len()).rev() {
        if let Some(band) = band(space, standing.level.height_mm(), row) {
            Search { space, standing, daring, row, band, distances_mm: FxHashMap::default() }.run(&mut found)?;
        }
    }
    if found.worst.is_some_and(|worst| worst.shortfall_mm() > NOISE_MM) {
        found.footholds.retain(|node| found.threshold.contains(node));
    }
    found.footholds.sort_unstable();
    found.footholds.dedup();
    Ok(found)
}
