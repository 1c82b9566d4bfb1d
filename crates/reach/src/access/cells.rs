//! The space around the machine as an octree, which is only divided where a search comes by.
//!
//! A cell stands for the point at its centre. A cell is divided while two surfaces near it face each other, so every
//! gap of [`CELLS_IN_A_GAP`] times the finest size has a chain of centres through it.

use std::rc::Rc;

use glam::DVec3;
use hazmark_step::Bounds;

use super::passage::{Ball, lift};
use crate::site::Site;
use crate::surfaces::{Contact, Piece};

/// The size of cells near surfaces in the first pass. Each further pass halves it.
pub const COARSE_MM: f64 = 68.0;
/// A little over the root of 3, a cube's diagonal.
pub const CELLS_IN_A_GAP: f64 = 1.76;
/// More than half the largest opening that keeps the body out.
pub const LIFT_MM: f64 = 136.0;
/// Around a cell with more triangles than this, a gap is assumed.
const CROWD: usize = 48;

pub type Node = u32;

struct Cell {
    centre: DVec3,
    size_mm: f64,
    /// The first of eight.
    children: Option<Node>,
    /// The last pass that found no need to divide it.
    whole_in: u8,
    lifted: Option<Ball>,
    zone: Option<Contact>,
    neighbours: Option<(u8, Rc<[Node]>)>,
}

/// How finely one pass looks, and how far from the zone.
#[derive(Clone, Copy)]
pub struct Resolution {
    pub size_mm: f64,
    pub range_mm: f64,
    /// Narrower gaps are not looked for.
    pub gap_mm: f64,
}

pub struct Cells<'a> {
    site: &'a Site,
    cells: Vec<Cell>,
    domain: Bounds,
    largest_mm: f64,
    /// Within this of the zone, seen from above, all that is near a surface is at most [`COARSE_MM`] in size.
    plan_range_mm: f64,
    pass: u8,
    resolutions: Vec<Resolution>,
}

impl Cell {
    fn new(centre: DVec3, size_mm: f64) -> Self {
        Self { centre, size_mm, children: None, whole_in: 0, lifted: None, zone: None, neighbours: None }
    }

    fn bounds(&self) -> Bounds {
        Bounds::of([self.centre]).grown(self.size_mm / 2.0)
    }
}

fn face_each_other(pieces: &[&Piece], gap_mm: f64) -> bool {
    let normals: Vec<DVec3> = pieces.iter().map(|piece| piece.normal().normalize_or_zero()).collect();
    let sees = |from: usize, to: usize| {
        pieces[to].corners.iter().any(|&corner| (corner - pieces[from].corners[0]).dot(normals[from]) > gap_mm)
    };
    let facing = |a: usize, b: usize| normals[a].dot(normals[b]) < -0.3 && sees(a, b) && sees(b, a);
    (0..pieces.len()).any(|a| (0..a).any(|b| !pieces[a].solid || !pieces[b].solid || facing(a, b)))
}

impl<'a> Cells<'a> {
    pub fn new(site: &'a Site, ceiling_mm: f64, plan_range_mm: f64) -> Self {
        let covering = |mm: f64| COARSE_MM * (mm / COARSE_MM).log2().ceil().exp2();
        let largest_mm = covering((site.bounds.size().max_element() / 64.0).max(8.0 * COARSE_MM));
        let wide = site.bounds.grown(2.0 * largest_mm);
        // Off round figures, so that centres do not lie in the faces of a model that is drawn to them.
        let domain = Bounds { min: (wide.min - 0.377).with_z(0.013), max: wide.max.with_z(ceiling_mm) };
        let size_mm = covering(domain.size().max_element());
        let cells = vec![Cell::new(domain.min + size_mm / 2.0, size_mm)];
        let first = Resolution { size_mm: COARSE_MM, range_mm: f64::INFINITY, gap_mm: COARSE_MM };
        Self { site, cells, domain, largest_mm, plan_range_mm, pass: 1, resolutions: vec![first] }
    }

    /// Starts the next pass. Returns whether it divides any cell that was visited.
    pub fn refine(&mut self, resolution: Resolution) -> bool {
        self.resolutions.push(resolution);
        self.pass += 1;
        let visited: Vec<Node> = (0..self.len())
            .filter(|&at| self.cells[at].children.is_none() && self.cells[at].whole_in > 0)
            .map(|at| at as Node)
            .collect();
        visited.into_iter().any(|node| self.children(node).is_some())
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn centre(&self, node: Node) -> DVec3 {
        self.cells[node as usize].centre
    }

    pub fn size_mm(&self, node: Node) -> f64 {
        self.cells[node as usize].size_mm
    }

    pub fn lifted(&mut self, node: Node) -> Ball {
        let cell = &mut self.cells[node as usize];
        *cell.lifted.get_or_insert_with(|| {
            let room_mm = cell.size_mm.max(LIFT_MM) * 1.3;
            match self.site.solids.nearest(cell.centre, room_mm).map_or(room_mm, |near| near.distance_mm) {
                radius_mm if radius_mm >= LIFT_MM => Ball { centre: cell.centre, radius_mm },
                _ => lift(&self.site.solids, cell.centre, None, LIFT_MM),
            }
        })
    }

    /// The nearest point of the zone, if it is within the limit.
    pub fn zone(&mut self, node: Node, limit_mm: f64) -> Option<Contact> {
        let cell = &mut self.cells[node as usize];
        if cell.zone.is_none() {
            cell.zone = self.site.zone.nearest(cell.centre, limit_mm);
        }
        cell.zone.filter(|contact| contact.distance_mm <= limit_mm)
    }

    fn needs_dividing(&mut self, node: Node) -> bool {
        let cell = &self.cells[node as usize];
        let (centre, size_mm, bounds, site) = (cell.centre, cell.size_mm, cell.bounds(), self.site);
        if bounds.gap(&self.domain) > 0.0 || size_mm > self.largest_mm {
            return bounds.gap(&self.domain) == 0.0;
        }
        let radius_mm = 0.87 * size_mm;
        if size_mm > COARSE_MM {
            let by_deck = site.platforms.iter().any(|platform| {
                let above = centre.z.clamp(platform.top_mm, platform.top_mm + 1000.0);
                platform.outline.nearest(centre.truncate()).extend(above).distance(centre) < radius_mm
            });
            let stands_near =
                || site.solids.near(centre, radius_mm).any(|piece| piece.corners.iter().any(|at| at.z > 0.0));
            if by_deck
                || self.zone(node, radius_mm).is_some()
                || site.plan_gap_mm(bounds) < self.plan_range_mm && stands_near()
            {
                return true;
            }
        }
        let finer = self.resolutions.iter().filter(|resolution| resolution.size_mm < size_mm);
        let finer: Vec<Resolution> = finer.copied().collect();
        let in_range =
            |one: &&Resolution| one.range_mm.is_infinite() || self.zone(node, one.range_mm + radius_mm).is_some();
        let Some(resolution) = finer.iter().rev().find(in_range) else { return false };
        let near: Vec<&Piece> = site.solids.near(centre, radius_mm + 0.9 * size_mm).take(CROWD).collect();
        near.len() == CROWD || face_each_other(&near, resolution.gap_mm)
    }

    fn children(&mut self, node: Node) -> Option<Node> {
        let Cell { centre, size_mm, children, whole_in, .. } = self.cells[node as usize];
        if children.is_some() || whole_in == self.pass {
            return children;
        }
        if !self.needs_dividing(node) {
            self.cells[node as usize].whole_in = self.pass;
            return None;
        }
        let first = self.len() as Node;
        self.cells.extend(Bounds::of([centre]).grown(size_mm / 4.0).corners().map(|at| Cell::new(at, size_mm / 2.0)));
        self.cells[node as usize].children = Some(first);
        Some(first)
    }

    /// The cell around a point, of at least this size.
    fn descend(&mut self, point: DVec3, size_mm: f64) -> Node {
        let mut node = 0;
        while self.size_mm(node) > size_mm
            && let Some(first) = self.children(node)
        {
            node = first + point.cmpgt(self.centre(node)).bitmask();
        }
        node
    }

    fn is_inside(&self, point: DVec3) -> bool {
        point.cmpge(self.domain.min).all() && point.cmplt(self.domain.max).all()
    }

    pub fn at(&mut self, point: DVec3) -> Option<Node> {
        self.is_inside(point).then(|| self.descend(point, 0.0))
    }

    /// On the floor, well clear of the machine.
    pub fn outside(&mut self) -> Node {
        self.descend(self.domain.min + 1.0, 0.0)
    }

    /// The cells that share a face with it.
    pub fn neighbours(&mut self, node: Node) -> Rc<[Node]> {
        if let Some((_, known)) = self.cells[node as usize].neighbours.as_ref().filter(|known| known.0 == self.pass) {
            return known.clone();
        }
        let (centre, size_mm, mut found, mut open) = (self.centre(node), self.size_mm(node), Vec::new(), Vec::new());
        for (axis, side) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
            let beyond = centre + DVec3::AXES[axis] * side * size_mm;
            if self.is_inside(beyond - 0.49 * size_mm) {
                open.push(self.descend(beyond, size_mm));
            }
            while let Some(other) = open.pop() {
                let facing = (0..8).filter(|child| (child >> axis & 1 == 0) == (side > 0.0));
                match self.children(other) {
                    Some(first) => open.extend(facing.map(|child| first + child)),
                    None => found.push(other),
                }
            }
        }
        let found: Rc<[Node]> = found.into();
        self.cells[node as usize].neighbours = Some((self.pass, found.clone()));
        found
    }
}
