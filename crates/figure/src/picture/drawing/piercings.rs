//! Where two parts pass through each other, as sunk screws and welded tubes often do. The model has no edge there.

use glam::{DVec3, Vec3Swizzles};

use super::facets::Facet;
use super::sight::keep_positive;

/// The segment that two facets share, if each reaches behind the other by more than a mesh can be off. So parts that
/// only touch have none.
pub(super) fn between(one: &Facet, other: &Facet) -> Option<[DVec3; 2]> {
    let reaches_behind =
        |facet: &Facet, of: &Facet| facet.corners.iter().any(|at| at.z < of.hides_below.dot(at.with_z(1.0)));
    if !(reaches_behind(one, other) && reaches_behind(other, one)) {
        return None;
    }
    let ([a, b], _) = (cut(one, other)?, cut(other, one)?);
    let mut span = [0.0, 1.0];
    for side in 0..3 {
        let start = other.corners[side].xy();
        let along = other.corners[(side + 1) % 3].xy() - start;
        keep_positive(&mut span, along.perp_dot(a.xy() - start), along.perp_dot(b.xy() - start));
    }
    (span[0] < span[1]).then(|| span.map(|share| a.lerp(b, share)))
}

/// Where a facet crosses the plane of another, if it stands clear of it on the near side.
fn cut(facet: &Facet, by: &Facet) -> Option<[DVec3; 2]> {
    let [origin, second, third] = by.corners;
    let normal = (second - origin).cross(third - origin);
    let heights = facet.corners.map(|corner| normal.dot(corner - origin) / normal.z);
    let slack = origin.z - by.hides_below.dot(origin.with_z(1.0));
    let crossing = |from: usize| {
        let (to, crosses) = ((from + 1) % 3, (heights[from] > 0.0) != (heights[(from + 1) % 3] > 0.0));
        crosses.then(|| facet.corners[from].lerp(facet.corners[to], heights[from] / (heights[from] - heights[to])))
    };
    let mut ends = (0..3).filter_map(crossing);
    Some([ends.next()?, ends.next()?]).filter(|_| heights.iter().any(|height| *height > slack / 2.0))
}
