//! Triangulates a simple face without inner points in one pass: a convex polygon, or a strip between two rails.
//!
//! Most faces of a machine are such, and a general triangulation takes several times as long over them.

use glam::DVec2;

/// In the units of the points, which span about 64. It passes over the noise of inverted points.
const SLACK: f64 = 1e-7;

/// Anticlockwise triangles, or `None` where the polygon is not of this kind. With `delaunay`, also where they are not
/// the best-shaped ones.
pub fn fill(points: &[DVec2], delaunay: bool) -> Option<Vec<[u32; 3]>> {
    let count = points.len();
    let start = (0..2).filter(|_| count > 2).find_map(|axis| monotone_from(points, axis))?;
    let after = |index: usize| if index + 1 == count { 0 } else { index + 1 };
    let before = |index: usize| if index == 0 { count - 1 } else { index - 1 };
    let has_area = |corners: [usize; 3]| {
        let [a, b, c] = corners.map(|index| points[index]);
        (b - a).perp_dot(c - a) > SLACK * ((b - a).abs() + (c - a).abs()).max_element()
    };
    let (mut lower, mut upper, mut behind) = (after(start), before(start), start);
    let mut triangles = Vec::with_capacity(count - 2);
    triangles.push(Some([start, lower, upper]).filter(|&first| has_area(first))?.map(|index| index as u32));
    while after(lower) != upper {
        let (along_lower, along_upper) = (after(lower), before(upper));
        let lower_first =
            points[along_lower].distance_squared(points[upper]) <= points[along_upper].distance_squared(points[lower]);
        let choices = if lower_first { [along_lower, along_upper] } else { [along_upper, along_lower] };
        let next = choices.into_iter().find(|&next| has_area([lower, next, upper]))?;
        if delaunay && is_in_circle(points[next], [behind, lower, upper].map(|index| points[index])) {
            return None;
        }
        triangles.push([lower, next, upper].map(|index| index as u32));
        behind = std::mem::replace(if next == along_lower { &mut lower } else { &mut upper }, next);
    }
    Some(triangles)
}

/// The first point along the axis, if the polygon goes out from it once and comes back once. If the triangles of such
/// a polygon all run anticlockwise, it cannot cross itself.
fn monotone_from(points: &[DVec2], axis: usize) -> Option<usize> {
    let start = (0..points.len()).min_by(|&a, &b| points[a][axis].total_cmp(&points[b][axis]))?;
    let (mut way, mut furthest) = (1.0, points[start][axis]);
    for value in points[start..].iter().chain(&points[..start]).map(|point| point[axis]) {
        let gain = (value - furthest) * way;
        if gain < -SLACK && std::mem::replace(&mut way, -1.0) < 0.0 {
            return None;
        }
        if !(-SLACK..0.0).contains(&gain) {
            furthest = value;
        }
    }
    Some(start)
}

/// Clearly inside the circle through an anticlockwise triangle.
fn is_in_circle(point: DVec2, triangle: [DVec2; 3]) -> bool {
    let [a, b, c] = triangle.map(|corner| corner - point);
    let terms = [(a, b, c), (b, c, a), (c, a, b)].map(|(a, b, c)| a.length_squared() * b.perp_dot(c));
    terms.iter().sum::<f64>() > 1e-6 * terms.iter().map(|term| term.abs()).sum::<f64>()
}
