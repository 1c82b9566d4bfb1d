//! Convex outlines in a plane: the footprints of platforms and fields, and what encloses an opening.

use glam::DVec2;

/// Anticlockwise. It may have shrunk to a segment or a point.
pub struct Hull(pub Vec<DVec2>);

/// A rectangle at any angle.
#[derive(Clone, Copy)]
pub struct Rectangle {
    pub centre: DVec2,
    /// The unit direction of `size.x`.
    pub along: DVec2,
    pub size: DVec2,
}

impl Rectangle {
    pub fn corners(&self) -> [DVec2; 4] {
        let corners = [DVec2::NEG_ONE, DVec2::new(1.0, -1.0), DVec2::ONE, DVec2::new(-1.0, 1.0)];
        corners.map(|corner| self.centre + self.along.rotate(corner * self.size / 2.0))
    }
}

impl Hull {
    /// Andrew's monotone chain.
    pub fn of(points: impl IntoIterator<Item = DVec2>) -> Self {
        let mut points: Vec<DVec2> = points.into_iter().collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        points.dedup();
        if points.len() < 3 {
            return Self(points);
        }
        let chain = |points: &mut dyn Iterator<Item = &DVec2>| {
            let mut kept: Vec<DVec2> = Vec::new();
            for &point in points {
                while matches!(kept[..], [.., a, b] if (b - a).perp_dot(point - a) <= 1e-9) {
                    kept.pop();
                }
                kept.push(point);
            }
            kept.pop();
            kept
        };
        Self([chain(&mut points.iter()), chain(&mut points.iter().rev())].concat())
    }

    fn sides(&self) -> impl Iterator<Item = [DVec2; 2]> + '_ {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
    }

    pub fn contains(&self, point: DVec2) -> bool {
        self.0.len() > 2 && self.sides().all(|[a, b]| (b - a).perp_dot(point - a) >= 0.0)
    }

    /// The point itself if it is inside.
    pub fn nearest(&self, point: DVec2) -> DVec2 {
        if self.contains(point) { point } else { nearest_on_ring(&self.0, point) }
    }

    /// The enclosing rectangles that lie against a side, with that side along their `size.x`.
    fn rectangles(&self) -> impl Iterator<Item = Rectangle> + '_ {
        self.sides().map(|[a, b]| {
            let along = (b - a).normalize_or(DVec2::X);
            let turned = self.0.iter().map(|point| DVec2::new(point.dot(along), along.perp_dot(*point)));
            let (min, max) =
                turned.fold((DVec2::MAX, DVec2::MIN), |(min, max), point| (min.min(point), max.max(point)));
            Rectangle { centre: along.rotate((min + max) / 2.0), along, size: max - min }
        })
    }

    /// The enclosing rectangle whose `size.y` is least.
    pub fn narrowest(&self) -> Option<Rectangle> {
        self.rectangles().min_by(|a, b| a.size.y.total_cmp(&b.size.y))
    }

    /// The side of an enclosing square. A smaller one that lies against no side may exist.
    pub fn square_side(&self) -> f64 {
        self.rectangles().map(|rectangle| rectangle.size.max_element()).fold(f64::INFINITY, f64::min)
    }

    /// The diameter of the least enclosing circle, by Welzl's method without recursion.
    pub fn circle_diameter(&self) -> f64 {
        let points = &self.0;
        let outside = |(centre, radius): (DVec2, f64), point: DVec2| centre.distance(point) > radius + 1e-7;
        let mut circle = (points.first().copied().unwrap_or_default(), 0.0);
        for (i, &a) in points.iter().enumerate() {
            if outside(circle, a) {
                circle = (a, 0.0);
                for (j, &b) in points[..i].iter().enumerate() {
                    if outside(circle, b) {
                        circle = (a.midpoint(b), a.distance(b) / 2.0);
                        for &c in &points[..j] {
                            if outside(circle, c) {
                                let (u, v) = (b - a, c - a);
                                let offset = (v * u.length_squared() - u * v.length_squared()).perp();
                                let offset = offset / (2.0 * v.perp_dot(u));
                                circle = (a + offset, offset.length());
                            }
                        }
                    }
                }
            }
        }
        2.0 * circle.1
    }
}

/// The nearest point on the sides of a closed polygon.
pub fn nearest_on_ring(ring: &[DVec2], point: DVec2) -> DVec2 {
    let feet = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| {
        let share = (point - a).dot(b - a) / a.distance_squared(b).max(1e-18);
        a.lerp(b, share.clamp(0.0, 1.0))
    });
    feet.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point))).unwrap_or(point)
}
