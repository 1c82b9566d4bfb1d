//! Closes the solids that a section cuts.

use glam::{DVec2, DVec3, dvec2};
use hazmark_record::spatial::Visibility;
use hazmark_step::Bounds;
use rayon::prelude::*;

use crate::{Mesh, Plane, Stage};

/// The cut through one instance by one plane. `mesh.lines` is its outline; a body that is no solid has only that.
#[derive(Debug, Clone, PartialEq)]
pub struct Cap {
    pub instance: usize,
    pub mesh: Mesh,
}

impl Stage {
    /// For the instances that are shown.
    pub fn caps(&self) -> Vec<Cap> {
        let mut cuts = Vec::new();
        for plane in &self.planes {
            let crossed = self.tree().within(|bounds| straddles(plane, bounds));
            cuts.extend(crossed.filter(|&at| self.visibility[at] == Visibility::Shown).map(|at| (at, plane)));
        }
        cuts.sort_by_key(|&(instance, _)| instance);
        let caps = cuts.into_par_iter().map(|(instance, plane)| Cap { instance, mesh: self.cap(instance, plane) });
        caps.filter(|cap| !cap.mesh.lines.is_empty() || !cap.mesh.triangles.is_empty()).collect()
    }

    fn cap(&self, instance: usize, plane: &Plane) -> Mesh {
        let (body, pose) = (self.model().body_of(instance), self.world_from_mesh[instance]);
        let local = Plane { normal: pose.matrix3.transpose() * plane.normal, offset: -plane.height(pose.translation) };
        let cut = |triangle: usize| {
            let [a, b, c] = body.corners(body.triangles[triangle]);
            let mut ends = [(a, b), (b, c), (c, a)].into_iter().filter_map(|(a, b)| local.crossing(a, b));
            Some([ends.next()?, ends.next()?].map(|end| pose.transform_point3(end)))
        };
        let crossed = self.index.body_of(instance).triangles.within(|bounds| straddles(&local, bounds));
        let outline: Vec<[DVec3; 2]> = crossed.filter_map(cut).collect();
        let others = || self.planes.iter().filter(|other| *other != plane);
        let mut mesh = Mesh::default();
        if body.solid {
            let u = plane.normal.any_orthonormal_vector();
            let v = plane.normal.cross(u);
            let flat = outline.iter().map(|segment| segment.map(|end| dvec2(end.dot(u), end.dot(v))));
            for corners in trapezoids(flat.collect()) {
                let polygon = corners.map(|at| u * at.x + v * at.y + plane.normal * plane.offset).to_vec();
                mesh.push_polygon(&others().fold(polygon, |polygon, other| other.clip(&polygon)), plane.normal);
            }
        }
        mesh.lines =
            outline.iter().filter_map(|&line| others().try_fold(line, |l, other| other.clip_segment(l))).collect();
        mesh
    }
}

fn straddles(plane: &Plane, bounds: Bounds) -> bool {
    plane.height(bounds.centre()).abs() <= plane.normal.abs().dot(bounds.size()) / 2.0 + 1e-6
}

/// Fills loose segments by the even-odd rule. They need not join, so a gap in a mesh spoils only its own strip.
fn trapezoids(mut segments: Vec<[DVec2; 2]>) -> Vec<[DVec2; 4]> {
    segments.iter_mut().for_each(|ends| ends.sort_by(|a, b| a.y.total_cmp(&b.y)));
    segments.sort_by(|a, b| a[0].y.total_cmp(&b[0].y));
    let mut levels: Vec<f64> = segments.iter().flatten().map(|end| end.y).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|a, b| *a - *b < 1e-7);
    let at = |segment: usize, y: f64| {
        let [a, b] = segments[segment];
        a.lerp(b, ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0))
    };
    let (mut active, mut next, mut filled) = (Vec::<usize>::new(), 0, Vec::<[DVec2; 4]>::new());
    // By left side: the right side and the trapezoid that it last bounded, which the next strip may extend.
    let mut open: Vec<Option<(usize, usize)>> = vec![None; segments.len()];
    for strip in levels.windows(2) {
        let middle = (strip[0] + strip[1]) / 2.0;
        let started = segments.partition_point(|ends| ends[0].y < middle);
        active.extend(std::mem::replace(&mut next, started)..started);
        active.retain(|&segment| segments[segment][1].y >= middle);
        active.sort_by(|&a, &b| at(a, middle).x.total_cmp(&at(b, middle).x));
        for &[left, right] in active.as_chunks().0 {
            let corners = [at(left, strip[0]), at(right, strip[0]), at(right, strip[1]), at(left, strip[1])];
            match open[left] {
                Some((side, last)) if side == right && filled[last][3] == corners[0] => {
                    filled[last][2..].copy_from_slice(&corners[2..]);
                }
                _ => {
                    open[left] = Some((right, filled.len()));
                    filled.push(corners);
                }
            }
        }
    }
    filled
}
