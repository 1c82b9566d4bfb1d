//! Distances on a regular grid, and the surface where they reach a level.
//!
//! Why the surface never falls short: inside a cell of radius `r`, values are weighted means of the corners. For a
//! point `p` at distance `d` from the shape, the mean of the corners' squared distances is at most `d² + r²`, so the
//! mean of their distances is at most `hypot(d, r)`. The surface at that level thus holds `p`. Storing less than the
//! true distance at a node only adds to the volume.

use std::ops::Range;

use glam::{DVec3, IVec3};
use hazmark_step::Bounds;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Soup;
use crate::Mesh;

const NODES: f64 = 220_000.0;
const MOST_NODES_A_SIDE: f64 = 400.0;
/// Cells around the bounds, which keep the border outside the surface.
const PADDING: f64 = 3.0;
/// Kuhn's six tetrahedra of a cube, as the two corners between 0 and 7. Bit 0 of a corner is x.
const TETRAHEDRA: [[usize; 2]; 6] = [[1, 3], [1, 5], [2, 3], [2, 6], [4, 5], [4, 6]];

pub(super) struct Grid {
    origin: DVec3,
    pub pitch_mm: f64,
    counts: IVec3,
    values: Vec<f32>,
}

fn corner(bits: usize) -> IVec3 {
    IVec3::new(bits as i32 & 1, (bits as i32 >> 1) & 1, bits as i32 >> 2)
}

impl Grid {
    /// The pitch of the finest grid over the bounds that stays in the budget.
    pub fn pitch_for(bounds: &Bounds) -> f64 {
        let mut pitch_mm = (bounds.size().max_element() / MOST_NODES_A_SIDE).max(1e-3);
        while (bounds.size() / pitch_mm + 2.0 * PADDING).element_product() > NODES {
            pitch_mm *= 1.03;
        }
        pitch_mm
    }

    pub fn around(bounds: &Bounds) -> Self {
        Self::with_pitch(bounds, Self::pitch_for(bounds))
    }

    pub fn with_pitch(bounds: &Bounds, pitch_mm: f64) -> Self {
        let counts = ((bounds.size() / pitch_mm).ceil() + 2.0 * PADDING + 1.0).as_ivec3();
        let origin = bounds.centre() - (counts - 1).as_dvec3() * pitch_mm / 2.0;
        Self { origin, pitch_mm, counts, values: Vec::new() }
    }

    pub fn cell_radius_mm(&self) -> f64 {
        self.pitch_mm * 3_f64.sqrt() / 2.0
    }

    fn slot(&self, node: IVec3) -> usize {
        (node.x + self.counts.x * (node.y + self.counts.y * node.z)) as usize
    }

    fn point(&self, node: IVec3) -> DVec3 {
        self.origin + node.as_dvec3() * self.pitch_mm
    }

    fn value(&self, node: IVec3) -> f64 {
        self.values[self.slot(node.clamp(IVec3::ZERO, self.counts - 1))].into()
    }

    /// `value_at` is given each node, and the last value in its row, which it may use to save work.
    pub fn fill(&mut self, value_at: impl Fn(DVec3, &mut Option<(DVec3, f64)>) -> f64 + Sync) {
        let mut values = vec![0.0; self.counts.element_product() as usize];
        values.par_chunks_mut(self.counts.x as usize).enumerate().for_each(|(row, values)| {
            let (y, z, mut last) = (row as i32 % self.counts.y, row as i32 / self.counts.y, None);
            for (x, value) in values.iter_mut().enumerate() {
                *value = (value_at(self.point(IVec3::new(x as i32, y, z)), &mut last) as f32).next_down();
            }
        });
        self.values = values;
    }

    /// Exact within `band`, and never more than the true distance outside it.
    pub fn fill_with_distances(&mut self, soup: &Soup, band: Range<f64>) {
        let limit_mm = band.end + 6.0 * self.pitch_mm;
        self.fill(|point, last| {
            if let Some((from, known)) = *last {
                let step = point.distance(from);
                if known - step > band.end || known + step < band.start {
                    return known - step;
                }
            }
            last.insert((point, soup.distance_mm(point, limit_mm))).1
        });
    }

    /// `None` outside the grid.
    #[inline]
    pub fn interpolate(&self, point: DVec3) -> Option<f64> {
        let at = (point - self.origin) / self.pitch_mm;
        let node = at.as_ivec3();
        if at.min_element() < 0.0 || node.cmpge(self.counts - 1).any() {
            return None;
        }
        let share = (at - node.as_dvec3()).as_vec3();
        let mix = |a: f32, b: f32, share: f32| a + (b - a) * share;
        let (row, layer) = (self.counts.x as usize, (self.counts.x * self.counts.y) as usize);
        let line = |slot: usize| mix(self.values[slot], self.values[slot + 1], share.x);
        let square = |slot: usize| mix(line(slot), line(slot + row), share.y);
        Some(mix(square(self.slot(node)), square(self.slot(node) + layer), share.z).into())
    }

    /// The nodes above the level that can be reached from the border. The rest is the shape or enclosed by it.
    fn outside(&self, level_mm: f64) -> Vec<bool> {
        let (mut outside, mut open) = (vec![false; self.values.len()], vec![IVec3::ZERO]);
        outside[0] = true;
        while let Some(node) = open.pop() {
            for next in (1..8).flat_map(|bits| [node + corner(bits), node - corner(bits)]) {
                let exists = next.min_element() >= 0 && next.cmplt(self.counts).all();
                if exists && !outside[self.slot(next)] && self.value(next) > level_mm {
                    outside[self.slot(next)] = true;
                    open.push(next);
                }
            }
        }
        outside
    }

    /// Marching tetrahedra: the level set of exactly the function that the module's argument is about.
    pub fn surface(&self, level_mm: f64) -> Mesh {
        let outside = self.outside(level_mm);
        let (mut mesh, mut made) = (Mesh::default(), FxHashMap::default());
        let slope =
            |node: IVec3| DVec3::from(IVec3::AXES.map(|axis| self.value(node + axis) - self.value(node - axis)));
        let mut crossing = |mesh: &mut Mesh, inner: IVec3, outer: IVec3| {
            *made.entry((self.slot(inner), self.slot(outer))).or_insert_with(|| {
                let share = ((level_mm - self.value(inner)) / (self.value(outer) - self.value(inner))).clamp(1e-3, 1.0);
                mesh.positions.push(self.point(inner).lerp(self.point(outer), share));
                mesh.normals.push(slope(inner).lerp(slope(outer), share).normalize_or(DVec3::Z).as_vec3());
                mesh.positions.len() as u32 - 1
            })
        };
        let last = self.counts - 1;
        for cell in
            (0..last.z).flat_map(|z| (0..last.y).flat_map(move |y| (0..last.x).map(move |x| IVec3::new(x, y, z))))
        {
            let is_outside = |node: &IVec3| outside[self.slot(*node)];
            if (1..8).all(|bits| is_outside(&(cell + corner(bits))) == is_outside(&cell)) {
                continue;
            }
            for [second, third] in TETRAHEDRA {
                let mut nodes = [0, second, third, 7].map(|bits| cell + corner(bits));
                nodes.sort_by_key(is_outside);
                let sides: &[(usize, usize)] = match nodes.partition_point(|node| !is_outside(node)) {
                    1 => &[(0, 1), (0, 2), (0, 3)],
                    2 => &[(0, 2), (0, 3), (1, 3), (1, 2)],
                    3 => &[(0, 3), (1, 3), (2, 3)],
                    _ => continue,
                };
                let mut ring = [0; 4];
                for (vertex, &(inner, outer)) in ring.iter_mut().zip(sides) {
                    *vertex = crossing(&mut mesh, nodes[inner], nodes[outer]);
                }
                let [a, b, c] = [1, 2, 3].map(|at| nodes[at] - nodes[0]);
                for at in 2..sides.len() {
                    let (p, q) = (ring[at - 1], ring[at]);
                    mesh.triangles.push(if a.cross(b).dot(c) > 0 { [ring[0], p, q] } else { [ring[0], q, p] });
                }
            }
        }
        mesh
    }
}
