//! Adds a side to a triangulation where it crosses sides that are there already.
//!
//! spade can split sides itself, but asserts where three of them nearly meet.

use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{Point2, Triangulation};

use super::Failure;
use super::triangulate::{Cdt, OUT_OF_RANGE, Site};

/// Past this many, crossings are no slip of the exporter's but a boundary that makes no sense.
pub const MOST_CROSSINGS: usize = 500;
/// A crossing this near to the end of a side is at that end. A face is 64 across.
const SNAP: f64 = 1e-9;

/// Splits both sides at each crossing, and counts it off `left`. The new vertices have the corner of `start`.
pub fn add_across(
    cdt: &mut Cdt,
    start: FixedVertexHandle,
    end: FixedVertexHandle,
    left: &mut usize,
) -> Result<(), Failure> {
    let corner = cdt.vertex(start).data().corner;
    let mut waiting = vec![[start, end]];
    while let Some([a, b]) = waiting.pop() {
        if a == b {
            continue;
        }
        let Some(other) = cdt.get_conflicting_edges_between_vertices(a, b).next() else {
            cdt.try_add_constraint(a, b);
            continue;
        };
        *left = left.checked_sub(1).ok_or("its boundary crosses itself again and again")?;
        let ([c, d], other) = (other.vertices().map(|vertex| vertex.fix()), other.as_undirected().fix());
        let ends = [a, b, c, d].map(|end| (end, DVec2::from(<[f64; 2]>::from(cdt.vertex(end).position()))));
        let [from, to, near, far] = ends.map(|end| end.1);
        let share = (from - near).perp_dot(to - from) / (far - near).perp_dot(to - from);
        let at = near.lerp(far, if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.0 });
        cdt.remove_constraint_edge(other);
        let point = spade::mitigate_underflow(Point2::new(at.x, at.y));
        let known = ends.iter().find(|end| end.1.distance(at) < SNAP).map(|end| end.0);
        let middle = match known.or_else(|| cdt.locate_vertex(point).map(|vertex| vertex.fix())) {
            Some(vertex) => vertex,
            None => cdt.insert(Site { at: point, corner }).map_err(|_| OUT_OF_RANGE)?,
        };
        waiting.extend([[middle, b], [a, middle], [middle, d], [c, middle]]);
    }
    Ok(())
}
