//! Where the whole body can be: all space that is got to from one level without passing over anything.

use std::collections::VecDeque;

use glam::{DVec3, Vec3Swizzles};
use hazmark_step::Bounds;

use super::cells::{COARSE_MM, Node};
use super::space::{STEP_MM, Space, Stride, ZONE};
use crate::site::Prism;
use crate::surfaces::sides_of;
use crate::{Cancelled, NOISE_MM, go_on};

/// The floor, or a platform.
#[derive(Clone, Copy)]
pub struct Level<'a>(pub Option<&'a Prism>);

impl Level<'_> {
    pub fn height_mm(self) -> f64 {
        self.0.map_or(0.0, |platform| platform.top_mm)
    }

    pub fn holds(self, point: DVec3) -> bool {
        self.0.is_none_or(|platform| point.z >= platform.top_mm && platform.outline.contains(point.xy()))
    }
}

pub struct Standing<'a> {
    pub level: Level<'a>,
    pub nodes: Vec<Node>,
    is_in: Vec<bool>,
    /// The steps that lead out of it, to a cell or to the zone.
    pub exits: Vec<[Node; 2]>,
    /// The lowest point of the zone that is within it.
    pub lowest: Option<DVec3>,
}

impl<'a> Standing<'a> {
    /// People climb over what is lower than `climbed_mm`.
    pub fn flood(space: &mut Space, level: Level<'a>, climbed_mm: f64) -> Result<Self, Cancelled> {
        let mut standing = Self { level, nodes: Vec::new(), is_in: Vec::new(), exits: Vec::new(), lowest: None };
        let highest_mm = level.height_mm() + climbed_mm.max(STEP_MM) - NOISE_MM;
        let walks = |stride: Stride| {
            stride.admits_body && stride.crest.is_none_or(|crest| crest.z < highest_mm) && level.holds(stride.ends[1])
        };
        seeds(space, level).into_iter().for_each(|seed| standing.add(seed));
        let body_mm = space.rules.all.lower_limbs.largest_mm() / 2.0 + NOISE_MM;
        let (mut next, mut tight) = (0, VecDeque::new());
        // Steps among obstacles are slow to judge, and most lead to cells that an easy step finds too.
        loop {
            if let Some(&node) = standing.nodes.get(next) {
                next += 1;
                go_on(space.progress)?;
                for &other in space.cells.neighbours(node).iter().chain(space.touched(node).map(|_| &ZONE)) {
                    if other != ZONE && (standing.contains(other) || !space.sees(node, other)) {
                        continue;
                    }
                    let is_easy =
                        other != ZONE && space.cells.lifted(node).waist_mm(&space.cells.lifted(other)) > body_mm;
                    if is_easy && space.stride(node, other).is_some_and(walks) {
                        standing.add(other);
                    } else {
                        tight.push_back([node, other]);
                    }
                }
            } else if let Some([node, other]) = tight.pop_front() {
                go_on(space.progress)?;
                match other {
                    _ if standing.contains(other) => {}
                    _ if !space.stride(node, other).is_some_and(walks) => standing.exits.push([node, other]),
                    ZONE => standing.touch(space, node),
                    _ => standing.add(other),
                }
            } else {
                break;
            }
        }
        let exits = std::mem::take(&mut standing.exits);
        standing.exits = exits.into_iter().filter(|exit| !standing.contains(exit[1])).collect();
        Ok(standing)
    }

    pub fn contains(&self, node: Node) -> bool {
        self.is_in.get(node as usize).copied().unwrap_or_default()
    }

    fn add(&mut self, node: Node) {
        if !self.contains(node) {
            self.is_in.resize(self.is_in.len().max(node as usize + 1), false);
            self.is_in[node as usize] = true;
            self.nodes.push(node);
        }
    }

    fn touch(&mut self, space: &mut Space, node: Node) {
        let (zone, size_mm) = (&space.site.zone, space.cells.size_mm(node));
        let Some(at) = space.touched(node).filter(|at| self.lowest.is_none_or(|low| at.z - size_mm < low.z)) else {
            return;
        };
        let patch = Bounds::of([at]).grown(size_mm);
        let corners = zone.near(at, size_mm).flat_map(|piece| piece.clipped(sides_of(patch)));
        self.lowest = self.lowest.into_iter().chain([at]).chain(corners).min_by(|a, b| a.z.total_cmp(&b.z));
    }
}

fn seeds(space: &mut Space, level: Level) -> Vec<Node> {
    let Some(platform) = level.0 else { return vec![space.cells.outside()] };
    let bounds = Bounds::of(platform.outline.0.iter().map(|corner| corner.extend(platform.top_mm)));
    let counts = (bounds.size() / COARSE_MM).ceil().clamp(DVec3::ONE, DVec3::splat(200.0));
    let mut found = Vec::new();
    for (x, y) in (0..counts.x as usize).flat_map(|x| (0..counts.y as usize).map(move |y| (x, y))) {
        let foot = bounds.min + bounds.size() * DVec3::new(x as f64 + 0.5, y as f64 + 0.5, 0.0) / counts;
        let Some(node) = space.cells.at(foot + DVec3::Z * 2.0 * STEP_MM) else { continue };
        let centre = space.cells.centre(node);
        let has_room = space.site.solids.nearest(centre, space.rules.all.lower_limbs.widest_slot_mm() / 2.0).is_none();
        found.extend((level.holds(centre) && has_room).then_some(node));
    }
    found
}
