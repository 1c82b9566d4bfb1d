//! Members of a zone or selection, resolved to indices in a model.

use glam::{DVec3, Vec3};
use hazmark_step::Body;

/// Something in one placed body.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub instance: usize,
    pub element: Element,
}

/// Indices are into [`Body::faces`] and [`Body::edges`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Element {
    Body,
    Face(usize),
    Edge(usize),
    /// `at` is in mesh space.
    Point {
        face: usize,
        at: DVec3,
    },
}

impl Element {
    pub fn triangles(self, body: &Body) -> &[[u32; 3]] {
        match self {
            Self::Body => &body.triangles,
            Self::Face(face) => body.face_triangles(&body.faces[face]),
            _ => &[],
        }
    }

    /// The indices of its edges.
    pub fn edges(self, body: &Body) -> Vec<usize> {
        match self {
            Self::Body => (0..body.edges.len()).collect(),
            Self::Face(face) => body.faces[face].edges.iter().map(|&edge| edge as usize).collect(),
            Self::Edge(edge) => vec![edge],
            Self::Point { .. } => Vec::new(),
        }
    }

    /// Every mesh point, in mesh space. A face that was not meshed gives its outline.
    pub fn points(self, body: &Body) -> Vec<DVec3> {
        match self {
            Self::Body => {
                let outlines = body.edge_points.iter().map(|&point| Vec3::from(point).as_dvec3());
                body.vertices.iter().map(|vertex| vertex.point()).chain(outlines).collect()
            }
            Self::Face(face) if !self.triangles(body).is_empty() => {
                body.face_vertices(&body.faces[face]).iter().map(|vertex| vertex.point()).collect()
            }
            Self::Point { at, .. } => vec![at],
            _ => self.edges(body).into_iter().flat_map(|edge| body.polyline(&body.edges[edge])).collect(),
        }
    }

    /// The element as triangles in mesh space; a segment or a point repeats a corner.
    pub fn pieces(self, body: &Body) -> Vec<[DVec3; 3]> {
        match (self, self.triangles(body)) {
            (Self::Point { at, .. }, _) => vec![[at; 3]],
            (_, []) => {
                let segments = self.edges(body).into_iter().flat_map(|edge| body.segments(&body.edges[edge]));
                segments.map(|[a, b]| [a, b, b]).collect()
            }
            (_, triangles) => triangles.iter().map(|&triangle| body.corners(triangle)).collect(),
        }
    }
}

/// `count` points spread evenly over triangles by area, or over segments by length.
pub(crate) fn spread(pieces: &[[DVec3; 3]], count: usize) -> Vec<DVec3> {
    let size = |&[a, b, c]: &[DVec3; 3]| if b == c { a.distance(b) } else { (b - a).cross(c - a).length() } + 1e-12;
    let step = pieces.iter().map(size).sum::<f64>() / count as f64;
    let (mut points, mut covered) = (Vec::with_capacity(count), 0.0);
    for piece @ &[a, b, c] in pieces {
        covered += size(piece);
        while points.len() < count && (points.len() as f64 + 0.5) * step < covered {
            // Roberts' R2 sequence, folded into the triangle and kept off its sides.
            let [u, v] = [0.754_877_666, 0.569_840_291].map(|rate| (0.3 + rate * points.len() as f64).fract());
            let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
            points.push((a + (b - a) * u + (c - a) * v).lerp((a + b + c) / 3.0, 0.2));
        }
    }
    points
}

/// The outermost points towards the 26 neighbours of a cube.
pub(crate) fn extremes(points: &[DVec3]) -> Vec<DVec3> {
    let (range, mut found) = (|| (-1..=1).map(f64::from), Vec::new());
    let directions = range().flat_map(|x| range().flat_map(move |y| range().map(move |z| DVec3::new(x, y, z))));
    for direction in directions.filter(|&direction| direction != DVec3::ZERO) {
        let heights = points.iter().map(|&point| (point.dot(direction), point));
        let outermost = heights.reduce(|best, next| if next.0 > best.0 { next } else { best });
        found.extend(outermost.map(|best| best.1).filter(|point| !found.contains(point)));
    }
    found
}
