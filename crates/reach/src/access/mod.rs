//! ISO 13857: how a zone can be reached from where people stand.
//!
//! The searches are run in passes. Each pass halves the cells near gaps, but only as far from the zone as an opening
//! that the last pass could have missed lets a limb reach.

mod annulus;
mod cells;
mod opening;
mod over;
mod passage;
mod space;
mod standing;
mod taut;
mod through;
mod ways;

use std::cmp::Ordering;

use glam::DVec3;
use hazmark_record::{GuardResult, GuardVerdict, ReachSetup, Text, WayRule};
use hazmark_step::Progress;

use crate::site::Site;
use crate::standards::ReachTables;
use crate::words::say;
use crate::{Cancelled, NOISE_MM, Stop};
use cells::{CELLS_IN_A_GAP, COARSE_MM, Resolution};
use space::{Rules, Space};
use standing::{Level, Standing};
use through::Limb;

/// The last pass finds every opening of 3.75 mm and more.
const PASSES: i32 = 6;
/// Openings lower than this above where people stand are judged for legs too.
const KNEE_MM: f64 = 500.0;

/// For a queue that gives the greatest first.
struct Ranked<T>(f64, T);

impl<T> Ord for Ranked<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl<T> PartialOrd for Ranked<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Ranked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T> Eq for Ranked<T> {}

/// The worst way of each rule so far, each with its own doubts and notes.
#[derive(Default)]
struct Found {
    results: Vec<GuardResult>,
    doubts: Vec<Text>,
    /// The size of the smallest opening that was found at fault.
    smallest_mm: Option<f64>,
}

impl Found {
    fn add(&mut self, new: GuardResult) {
        let shortfall = |result: &GuardResult| result.ways[0].required_mm - result.ways[0].actual_mm;
        match self.results.iter_mut().find(|old| old.ways[0].rule == new.ways[0].rule) {
            Some(old) if shortfall(old) > shortfall(&new) => {}
            Some(old) => *old = new,
            None => self.results.push(new),
        }
    }

    fn fails(&self) -> impl Iterator<Item = WayRule> {
        let ways = self.results.iter().flat_map(|result| &result.ways);
        ways.filter(|way| way.verdict == GuardVerdict::Fail).map(|way| way.rule)
    }
}

fn resolution(rules: Rules, pass: i32) -> Resolution {
    let size_mm = COARSE_MM / 2_f64.powi(pass);
    let missed_mm = 2.0 * CELLS_IN_A_GAP * size_mm;
    let range_mm = match missed_mm > rules.through.largest_mm() {
        true => rules.over.longest_mm().hypot(rules.upwards_mm),
        false => rules.through.longest_mm(missed_mm).max(rules.all.lower_limbs.longest_mm(missed_mm)),
    };
    Resolution { size_mm, range_mm, gap_mm: if pass == PASSES - 1 { NOISE_MM } else { size_mm } }
}

/// Returns the standing space unless the zone is within it.
fn survey<'a>(space: &mut Space, level: Level<'a>, found: &mut Found) -> Result<Option<Standing<'a>>, Cancelled> {
    let (standing, level_mm) = (Standing::flood(space, level, 0.0)?, level.height_mm());
    if standing.nodes.is_empty() {
        found
            .doubts
            .push(say!("A platform has no room to stand on.", "Auf einer Standfläche ist kein Platz zum Stehen."));
    }
    if let Some(lowest) = standing.lowest {
        let upwards = ways::upwards(space, level_mm, lowest);
        let is_open = upwards.ways[0].verdict == GuardVerdict::Fail;
        found.add(upwards);
        if is_open {
            return Ok(None);
        }
    }
    let over = over::search(space, &standing, false)?;
    over.worst.iter().for_each(|way| found.add(ways::over(space, level_mm, way)));
    for limb in [Limb::Arm, Limb::Leg] {
        let through = through::search(space, &standing, &over, limb)?;
        let Some(way) = &through.worst else { continue };
        if way.shortfall_mm() > NOISE_MM && way.gate.opening.mesh.is_none() {
            let size_mm = way.gate.opening.likeness().1;
            found.smallest_mm = Some(found.smallest_mm.map_or(size_mm, |smallest| smallest.min(size_mm)));
        }
        found.add(ways::through(space, limb, way, &through.offending));
    }
    Ok(Some(standing))
}

/// What keeps its distance may still rest on something that the tables do not cover.
fn doubt(space: &mut Space, standing: &Standing, found: &mut Found) -> Result<(), Cancelled> {
    let (level, least) = (standing.level, space.rules.over.least_structure_mm);
    let fails = |way: &over::OverWay| way.shortfall_mm() > NOISE_MM;
    if let Some(way) = over::search(space, standing, true)?.worst.filter(fails) {
        let mut result = ways::over(space, level.height_mm(), &way);
        result.ways[0].verdict = GuardVerdict::Undecided;
        result.doubts.push(say!(
            "A gap that is too wide for the table of openings has no sill as high as the table for reaching over starts.",
            "Eine Lücke ist für die Tabelle der Öffnungen zu breit, und ihre Unterkante für das Hinüberreichen zu niedrig."
        ));
        found.add(result);
    }
    let climbing = Standing::flood(space, level, least)?;
    let is_within = |lowest: DVec3| lowest.z + NOISE_MM < level.height_mm() + space.rules.upwards_mm;
    if climbing.lowest.is_some_and(is_within)
        || climbing.nodes.len() > standing.nodes.len()
            && over::search(space, &climbing, false)?.worst.is_some_and(|way| fails(&way))
    {
        found.doubts.push(say!(
            "Only a structure lower than {least} mm keeps people away. The standard asks for further measures.",
            "Nur eine Konstruktion unter {least} mm hält Personen fern. Die Norm verlangt weitere Maßnahmen."
        ));
    }
    let (finest_mm, least_mm) = (resolution(space.rules, PASSES - 1).size_mm, space.rules.through.longest_mm(NOISE_MM));
    let cells = &mut space.cells;
    if standing
        .nodes
        .iter()
        .any(|&node| cells.size_mm(node) <= finest_mm && cells.zone(node, least_mm + finest_mm).is_some())
    {
        found.doubts.push(say!(
            "The zone lies so close behind a gap that the gap may be too fine to be found.",
            "Der Bereich liegt so dicht hinter einem Spalt, dass dieser zu fein sein kann, um gefunden zu werden."
        ));
    }
    Ok(())
}

pub fn check(site: &Site, setup: &ReachSetup, tables: &ReachTables, progress: &Progress) -> Result<GuardResult, Stop> {
    let rules = Rules::new(tables, setup);
    let (mut space, mut found) = (Space::new(site, rules, progress), Found::default());
    let largest = rules.through.largest_mm();
    if setup.meshes.iter().any(|mesh| mesh.opening_mm > largest) {
        return Err(Stop::Undecided(say!(
            "A declared mesh is wider than {largest} mm, where the table of openings ends.",
            "Ein angegebenes Gitter ist weiter als {largest} mm, wo die Tabelle der Öffnungen endet."
        )));
    }
    let mut levels: Vec<Level> =
        [Level(None)].into_iter().chain(site.platforms.iter().map(|one| Level(Some(one)))).collect();
    let corners = site.zone.pieces.iter().flat_map(|piece| piece.corners);
    let lowest = corners.min_by(|a, b| a.z.total_cmp(&b.z)).unwrap_or_default();
    levels.retain(|level| {
        let upwards = ways::upwards(&space, level.height_mm(), lowest);
        let is_above = upwards.ways[0].verdict == GuardVerdict::Pass;
        is_above.then(|| found.add(upwards)).is_none()
    });
    progress.add_work(PASSES as usize);
    let (mut standings, mut passes) = (Vec::new(), 0);
    for pass in 0..PASSES {
        if pass == 0 || space.cells.refine(resolution(rules, pass)) {
            standings = levels.iter().map(|&level| survey(&mut space, level, &mut found)).collect::<Result<_, _>>()?;
        }
        progress.advance(1);
        passes += 1;
        // Finer openings could only add to a failure. An opening that was found by luck may have nearer fellows.
        let is_settled = found.smallest_mm.is_none_or(|smallest| smallest >= 0.8 * resolution(rules, pass).size_mm);
        if found.fails().any(|rule| is_settled || rule <= WayRule::Over) {
            break;
        }
    }
    progress.advance(PASSES as usize - passes);
    if found.fails().next().is_none() {
        standings.iter().flatten().try_for_each(|standing| doubt(&mut space, standing, &mut found))?;
    }
    let mut all = GuardResult { doubts: found.doubts, ..GuardResult::default() };
    for result in found.results {
        all.ways.extend(result.ways);
        all.doubts.extend(result.doubts);
        all.notes.extend(result.notes);
    }
    Ok(all)
}

/// Which of some points on the machine a hand can touch with the arm stretched out from where people stand.
pub fn within_reach(
    site: &Site,
    tables: &ReachTables,
    points: &[DVec3],
    progress: &Progress,
) -> Result<Vec<bool>, Cancelled> {
    let setup = ReachSetup::default();
    let mut space = Space::new(site, Rules::new(tables, &setup), progress);
    let mut reached = rustc_hash::FxHashSet::default();
    for level in [Level(None)].into_iter().chain(site.platforms.iter().map(|one| Level(Some(one)))) {
        let standing = Standing::flood(&mut space, level, 0.0)?;
        reached.extend(standing.nodes.iter().copied());
        let mut open: std::collections::VecDeque<_> =
            standing.exits.iter().map(|&step| (step, space.cells.centre(step[0]))).collect();
        while let Some(([from, to], shoulder)) = open.pop_front() {
            crate::go_on(progress)?;
            if to != space::ZONE
                && !reached.contains(&to)
                && space.cells.centre(to).distance(shoulder) <= tables.around.from_shoulder_mm
                && space.stride(from, to).is_some()
            {
                reached.insert(to);
                open.extend(space.cells.neighbours(to).iter().map(|&next| ([to, next], shoulder)));
            }
        }
    }
    let mut is_reached = |point: DVec3| {
        let hand = passage::lift(&site.solids, point, None, COARSE_MM).centre;
        let sees = |node| site.solids.nearest(hand, 0.9 * COARSE_MM).is_none() && reached.contains(&node);
        space.cells.at(hand).is_some_and(sees)
    };
    Ok(points.iter().map(|&point| is_reached(point)).collect())
}
