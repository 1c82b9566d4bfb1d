//! The steps between neighbouring cells: what fits through each, and what it passes over. Each is worked out once.

use std::rc::Rc;

use glam::DVec3;
use hazmark_record::{People, ReachRisk, ReachSetup};
use hazmark_step::Progress;
use rustc_hash::FxHashMap;

use super::cells::{COARSE_MM, Cells, LIFT_MM, Node};
use super::opening::Opening;
use super::passage::{self, Ball, Passage, Radii, lift};
use crate::NOISE_MM;
use crate::site::Site;
use crate::standards::{OpeningTable, OverTable, ReachTables};

/// People step over anything lower.
pub const STEP_MM: f64 = 200.0;
/// Stands for the point of the zone that is nearest to the other end of a step.
pub const ZONE: Node = Node::MAX;

/// The tables that a setup chooses.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub all: &'a ReachTables,
    pub setup: &'a ReachSetup,
    pub upwards_mm: f64,
    pub over: &'a OverTable,
    pub through: &'a OpeningTable,
}

impl<'a> Rules<'a> {
    pub fn new(all: &'a ReachTables, setup: &'a ReachSetup) -> Self {
        let (upwards_mm, over) = match setup.risk {
            ReachRisk::High => (all.upwards.high_risk_mm, &all.over_high_risk),
            ReachRisk::Low => (all.upwards.low_risk_mm, &all.over_low_risk),
        };
        let through = if setup.people == People::Adults { &all.through_adults } else { &all.through_children };
        Self { all, setup, upwards_mm, over, through }
    }
}

/// A step that is wider than the table of openings goes.
#[derive(Clone, Copy)]
pub struct Stride {
    /// The whole body fits through it, and through the gap beneath it.
    pub admits_body: bool,
    /// The top of what it passes over.
    pub crest: Option<DVec3>,
    /// Its two ends, lifted.
    pub ends: [DVec3; 2],
}

#[derive(Clone)]
pub enum Step {
    Shut,
    Open,
    Through(Rc<Opening>),
}

pub struct Space<'a> {
    pub site: &'a Site,
    pub rules: Rules<'a>,
    pub cells: Cells<'a>,
    pub progress: &'a Progress,
    strides: FxHashMap<[Node; 2], Option<Stride>>,
    /// With the radius that counted as open.
    steps: FxHashMap<[Node; 2], (f64, Step)>,
    /// The openings with a whole outline, by the coarse cubes that their outlines touch.
    outlined: FxHashMap<[i64; 3], Vec<Rc<Opening>>>,
}

fn cube(point: DVec3) -> [i64; 3] {
    (point / COARSE_MM).floor().as_i64vec3().into()
}

impl<'a> Space<'a> {
    pub fn new(site: &'a Site, rules: Rules<'a>, progress: &'a Progress) -> Self {
        let highest_mm = site.platforms.iter().map(|platform| platform.top_mm).fold(0.0, f64::max);
        let cells = Cells::new(site, highest_mm + rules.upwards_mm + 2.0 * LIFT_MM, rules.over.longest_mm() + LIFT_MM);
        let (strides, steps, outlined) = Default::default();
        Self { site, rules, cells, progress, strides, steps, outlined }
    }

    /// The point of the zone that a cell is next to.
    pub fn touched(&mut self, node: Node) -> Option<DVec3> {
        let size_mm = self.cells.size_mm(node);
        self.cells.zone(node, 1.8 * size_mm).filter(|_| size_mm <= COARSE_MM).map(|contact| contact.at)
    }

    /// The last step ends just short of the zone, which may lie on a solid.
    fn end(&mut self, from: Node, to: Node) -> Option<DVec3> {
        if to != ZONE {
            return Some(self.cells.centre(to));
        }
        let (start, end) = (self.cells.centre(from), self.touched(from)?);
        let is_in_the_open = self.site.solids.nearest(start, start.distance(end) - NOISE_MM).is_none();
        Some(if is_in_the_open { start } else { end.move_towards(start, 0.05) })
    }

    fn balls(&mut self, from: Node, to: Node, end: DVec3) -> [Ball; 2] {
        let start = self.cells.lifted(from);
        match to {
            ZONE if end == self.cells.centre(from) => [start; 2],
            ZONE => [start, lift(&self.site.solids, end, None, LIFT_MM)],
            _ => [start, self.cells.lifted(to)],
        }
    }

    /// Declared wire mesh is seen through.
    pub fn sees(&self, from: Node, to: Node) -> bool {
        self.strides.contains_key(&[from, to]) || self.site.solids.sees(self.cells.centre(from), self.cells.centre(to))
    }

    pub fn stride(&mut self, from: Node, to: Node) -> Option<Stride> {
        if let Some(known) = self.strides.get(&[from, to]) {
            return *known;
        }
        let stride = self.new_stride(from, to);
        self.strides.insert([from, to], stride);
        stride
    }

    fn new_stride(&mut self, from: Node, to: Node) -> Option<Stride> {
        let (solids, legs) = (&self.site.solids, &self.rules.all.lower_limbs);
        let half = |size_mm: f64| size_mm / 2.0 + NOISE_MM;
        let [arm_mm, slot_mm, any_mm] =
            [self.rules.through.largest_mm(), legs.widest_slot_mm(), legs.largest_mm()].map(half);
        let points = [self.cells.centre(from), self.end(from, to)?];
        if solids.hit(points[0], points[1], |_| true).is_some() {
            return None;
        }
        let balls = self.balls(from, to, points[1]);
        if balls.iter().any(|ball| ball.radius_mm < 0.97 * arm_mm) {
            return None;
        }
        let fits_body =
            match passage::between(solids, points, balls, Radii { narrow_mm: 0.97 * arm_mm, wide_mm: any_mm }) {
                Passage::Wide => true,
                Passage::Narrow(neck) if !neck.is_exact() => (neck.least_mm > arm_mm).then_some(false)?,
                Passage::Narrow(neck) if neck.most_mm < 0.97 * arm_mm => return None,
                Passage::Narrow(neck) if neck.least_mm > arm_mm && neck.most_mm < 0.97 * slot_mm => false,
                Passage::Narrow(neck) => {
                    let opening = Opening::at_neck(self.site, &neck);
                    opening.class(self.rules.through).is_none().then(|| opening.class(legs).is_none())?
                }
                Passage::Unknown => return None,
            };
        let ends = balls.map(|ball| ball.centre);
        let beneath = solids.crest(ends, slot_mm, STEP_MM);
        let crest = beneath.and_then(|_| solids.crest(ends, arm_mm, STEP_MM));
        // In a narrow place, the strip may graze a wall beside the step.
        let crest = crest.filter(|crest| fits_body || crest.z < ends[0].z.min(ends[1].z) - arm_mm / 3.0);
        // A slot that is open to the sky lets an arm pass where it keeps the body out.
        let in_slot = beneath.is_some_and(|side| crest.is_none_or(|crest| side.z > crest.z + STEP_MM));
        Some(Stride { admits_body: fits_body && !in_slot, crest, ends })
    }

    /// Whether a step is known to be narrower than this, which is quicker to tell than its size.
    pub fn is_narrower(&mut self, from: Node, to: Node, size_mm: f64) -> bool {
        let (solids, start) = (&self.site.solids, self.cells.centre(from));
        let Some(end) = self.end(from, to).filter(|&end| solids.hit(start, end, |_| true).is_none()) else {
            return false;
        };
        let radii = Radii { narrow_mm: 0.48 * size_mm, wide_mm: 0.5 * size_mm };
        let passage = passage::between(solids, [start, end], self.balls(from, to, end), radii);
        matches!(passage, Passage::Narrow(neck) if neck.most_mm < radii.narrow_mm)
    }

    /// An opening is only sized if a ball of `open_mm` in radius does not pass it.
    pub fn step(&mut self, from: Node, to: Node, open_mm: f64) -> Step {
        match self.steps.get(&[from, to]) {
            Some((asked_mm, Step::Open)) if *asked_mm < open_mm => {}
            Some((_, known)) => return known.clone(),
            None => {}
        }
        let step = self.new_step(from, to, open_mm).unwrap_or(Step::Shut);
        self.steps.insert([from, to], (open_mm, step.clone()));
        step
    }

    fn new_step(&mut self, from: Node, to: Node, open_mm: f64) -> Option<Step> {
        let (solids, points) = (&self.site.solids, [self.cells.centre(from), self.end(from, to)?]);
        if let Some((piece, at)) = solids.hit(points[0], points[1], |_| true) {
            let number = piece.mesh.filter(|_| solids.sees(points[0], points[1]))?;
            let normal = piece.normal().try_normalize()? * piece.normal().dot(points[1] - points[0]).signum();
            let mesh = &self.rules.setup.meshes[usize::from(number)];
            return Some(Step::Through(Rc::new(Opening::declared(mesh, number, at, normal))));
        }
        let mut known = points.iter().filter_map(|&point| self.outlined.get(&cube(point))).flatten();
        if let Some(opening) = known.find(|opening| opening.is_crossed_by(points)) {
            return Some(Step::Through(opening.clone()));
        }
        let balls = self.balls(from, to, points[1]);
        match passage::between(solids, points, balls, Radii { narrow_mm: 0.0, wide_mm: open_mm }) {
            Passage::Wide => Some(Step::Open),
            Passage::Narrow(neck) if neck.is_exact() && !neck.has_two_sides(solids) => Some(Step::Open),
            Passage::Narrow(neck) if neck.most_mm < open_mm || neck.is_exact() => {
                let opening = Rc::new(Opening::at_neck(self.site, &neck));
                if opening.closed {
                    let mut cubes: Vec<_> = opening.outline().into_iter().chain(points).map(cube).collect();
                    cubes.sort_unstable();
                    cubes.dedup();
                    cubes.into_iter().for_each(|key| self.outlined.entry(key).or_default().push(opening.clone()));
                }
                // A section that is not of the neck itself says little of the shape.
                (opening.closed || neck.is_exact()).then_some(Step::Through(opening))
            }
            _ => None,
        }
    }
}
