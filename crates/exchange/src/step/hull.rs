//! Thins out the mesh of a margin or an envelope, whose 100,000 faces would stall a CAD system.
//!
//! An edge is only collapsed to a point that lies outside the planes of all the triangles around it. The volume thus
//! never shrinks: it is a progressive hull, as in "Silhouette Clipping" by Sander and others (2000).

use glam::DVec3;
use hazmark_spatial::Mesh;
use hazmark_step::Progress;

use crate::Error;

const ENOUGH_TRIANGLES: usize = 1200;
/// The growth that is allowed in turn, as shares of the volume's diagonal.
const GROWTHS: [f64; 6] = [0.001, 0.002, 0.004, 0.008, 0.014, 0.02];
const MOST_TRIANGLES_AT_A_VERTEX: usize = 14;

struct Hull {
    positions: Vec<DVec3>,
    /// By vertex: how far the surface there has moved outwards at most.
    growths_mm: Vec<f64>,
    /// By vertex: the triangles around it.
    fans: Vec<Vec<usize>>,
    triangles: Vec<[u32; 3]>,
    /// By triangle: of unit length, or zero. `None` once it has been collapsed.
    normals: Vec<Option<DVec3>>,
    left: usize,
}

/// The mesh must be closed, with shared vertices. Gives also how far the result may stand off it. It has no normals.
pub fn coarsen(mesh: &Mesh, progress: &Progress) -> Result<(Mesh, f64), Error> {
    let mut hull = Hull {
        positions: mesh.positions.clone(),
        growths_mm: vec![0.0; mesh.positions.len()],
        fans: vec![Vec::new(); mesh.positions.len()],
        triangles: mesh.triangles.clone(),
        normals: mesh.triangles.iter().map(|&triangle| Some(normal(mesh.corners(triangle)))).collect(),
        left: mesh.triangles.len(),
    };
    for (at, triangle) in mesh.triangles.iter().enumerate() {
        triangle.iter().for_each(|&corner| hull.fans[corner as usize].push(at));
    }
    for allowed_mm in GROWTHS.map(|share| share * mesh.bounds().diagonal()) {
        while hull.left > ENOUGH_TRIANGLES {
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let before = hull.left;
            hull.sweep(allowed_mm);
            if (before - hull.left) * 10 < before {
                break;
            }
        }
    }
    let triangles = hull.triangles.iter().zip(&hull.normals).filter_map(|(triangle, normal)| normal.map(|_| *triangle));
    let coarse = Mesh { triangles: triangles.collect(), positions: hull.positions, ..Mesh::default() };
    Ok((coarse, hull.growths_mm.into_iter().fold(0.0, f64::max)))
}

fn normal([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a).normalize_or_zero()
}

impl Hull {
    /// Tries the short edges first, and moves each vertex once at most, so that the triangles stay even.
    fn sweep(&mut self, allowed_mm: f64) {
        let mut edges = Vec::new();
        for (&[a, b, c], _) in self.triangles.iter().zip(&self.normals).filter(|(_, normal)| normal.is_some()) {
            for (from, to) in [(a, b), (b, c), (c, a)].into_iter().filter(|(from, to)| from < to) {
                edges.push((self.positions[from as usize].distance_squared(self.positions[to as usize]), from, to));
            }
        }
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut moved = vec![false; self.positions.len()];
        for (_, a, b) in edges {
            if !moved[a as usize] && !moved[b as usize] && self.collapse(a, b, allowed_mm).is_some() {
                (moved[a as usize], moved[b as usize]) = (true, true);
            }
        }
    }

    /// Merges `b` into `a`. `None` where that would grow the volume too much, fold the surface or change its topology.
    fn collapse(&mut self, a: u32, b: u32, allowed_mm: f64) -> Option<()> {
        let (fan_a, fan_b) = (&self.fans[a as usize], &self.fans[b as usize]);
        let (shared, mut kept): (Vec<usize>, Vec<usize>) = fan_a.iter().partition(|at| fan_b.contains(at));
        kept.extend(fan_b.iter().filter(|at| !shared.contains(at)));
        (shared.len() == 2 && (4..=MOST_TRIANGLES_AT_A_VERTEX).contains(&kept.len())).then_some(())?;

        let plane = |&at: &usize| Some((self.normals[at]?, self.positions[self.triangles[at][0] as usize]));
        let planes: Vec<_> = kept.iter().chain(&shared).filter_map(plane).filter(|(n, _)| *n != DVec3::ZERO).collect();
        let outwards = planes.iter().map(|(normal, _)| *normal).sum::<DVec3>().try_normalize()?;
        let middle = self.positions[a as usize].midpoint(self.positions[b as usize]);
        let mut lift_mm = 0.0_f64;
        for &(normal, point) in &planes {
            let slope = Some(normal.dot(outwards)).filter(|slope| *slope > 0.1)?;
            lift_mm = lift_mm.max((point - middle).dot(normal) / slope);
        }
        let merged = middle + outwards * lift_mm;
        let step_mm = planes.iter().map(|&(normal, point)| (merged - point).dot(normal)).fold(lift_mm, f64::max);
        let growth_mm = self.growths_mm[a as usize].max(self.growths_mm[b as usize]) + step_mm;
        (growth_mm <= allowed_mm).then_some(())?;

        // Each vertex around the edge must be met once, or the surface would be pinched.
        let mut ring: Vec<u32> = kept.iter().flat_map(|&at| self.triangles[at]).filter(|&v| v != a && v != b).collect();
        ring.sort_unstable();
        ring.dedup();
        (ring.len() == kept.len()).then_some(())?;
        let turned = |&at: &usize| {
            let corners =
                self.triangles[at].map(|v| if v == a || v == b { merged } else { self.positions[v as usize] });
            let old = self.normals[at].filter(|old| *old != DVec3::ZERO).unwrap_or(outwards);
            Some(normal(corners)).filter(|new| new.dot(old) > 0.6)
        };
        let normals: Vec<DVec3> = kept.iter().map(turned).collect::<Option<_>>()?;

        for at in shared {
            self.normals[at] = None;
            self.triangles[at].iter().for_each(|&corner| self.fans[corner as usize].retain(|&other| other != at));
        }
        for (&at, normal) in kept.iter().zip(normals) {
            self.triangles[at] = self.triangles[at].map(|corner| if corner == b { a } else { corner });
            self.normals[at] = Some(normal);
        }
        (self.positions[a as usize], self.growths_mm[a as usize]) = (merged, growth_mm);
        (self.fans[a as usize], self.fans[b as usize]) = (kept, Vec::new());
        self.left -= 2;
        Some(())
    }
}
