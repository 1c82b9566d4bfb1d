//! What lies under a pixel.

use glam::{DVec2, DVec3};
use hazmark_record::spatial::{Anchor, Member, Visibility};
use hazmark_step::Bounds;

use crate::select::nameable;
use crate::tree::{entry, nearest_on_segments, ray_triangle};
use crate::{Element, Lens, Place, Ray, Stage};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Filter {
    Body,
    #[default]
    Face,
    Edge,
    /// A point on a face, which snaps to the face's corners.
    Point,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hit {
    pub place: Place,
    /// In world space, with the explosion.
    pub point: DVec3,
    /// Of the surface, on the side of the eye. On an edge it points at the eye.
    pub normal: DVec3,
    pub distance_mm: f64,
    /// The hit is on the cut through a solid. That is no face of the model, so the place is the body.
    pub on_cap: bool,
}

/// The stretch of a ray that no section removes.
struct Stretch {
    ray: Ray,
    from_mm: f64,
    length_mm: f64,
    /// The normal of the section that it starts on.
    cut: Option<DVec3>,
}

impl Stage {
    pub fn member(&self, hit: &Hit) -> Member {
        self.index.member(hit.place)
    }

    pub fn anchor(&self, hit: &Hit) -> Anchor {
        self.index.anchor(hit.place, self.world_from_mesh[hit.place.instance].inverse().transform_point3(hit.point))
    }

    /// The nearest thing that is shown. A ghost is picked only where nothing shown lies behind it.
    pub fn pick(&self, lens: &Lens, pixel: DVec2, filter: Filter, tolerance_px: f64) -> Option<Hit> {
        let ray = lens.ray(pixel);
        if filter == Filter::Edge {
            // On a slanted face, an edge within the tolerance lies somewhat deeper than the hit.
            let slack = |hit: &Hit| 8.0 * tolerance_px * lens.pixel_mm(lens.depth_mm(hit.point));
            let reach_mm = self.cast(&ray, f64::MAX).map_or(f64::MAX, |hit| hit.distance_mm + slack(&hit));
            let mut near = self.edges_near(lens, pixel, tolerance_px, reach_mm);
            let ghost = |hit: &Hit| self.visibility[hit.place.instance] == Visibility::Ghosted;
            near.sort_by(|(a, a_px), (b, b_px)| ghost(a).cmp(&ghost(b)).then(a_px.total_cmp(b_px)));
            return near.into_iter().map(|(hit, _)| hit).find(|hit| self.sees(lens, hit.point));
        }
        let hit = self.cast(&ray, f64::MAX).or_else(|| self.cast_among(&ray, f64::MAX, Visibility::Ghosted))?;
        Some(self.narrowed(hit, lens, filter, tolerance_px))
    }

    /// Everything under the pixel, ghosts included, each once and the nearest first.
    pub fn pick_all(&self, lens: &Lens, pixel: DVec2, filter: Filter, tolerance_px: f64) -> Vec<Hit> {
        let mut hits: Vec<Hit> = if filter == Filter::Edge {
            self.edges_near(lens, pixel, tolerance_px, f64::MAX).into_iter().map(|(hit, _)| hit).collect()
        } else {
            let hits = self.cast_all(&lens.ray(pixel)).into_iter();
            hits.map(|hit| self.narrowed(hit, lens, filter, tolerance_px)).collect()
        };
        hits.sort_by(|a, b| a.distance_mm.total_cmp(&b.distance_mm));
        let mut seen = Vec::new();
        hits.retain(|hit| !seen.contains(&hit.place) && (seen.push(hit.place), true).1);
        hits
    }

    /// The first shown face along a ray.
    pub fn cast(&self, ray: &Ray, reach_mm: f64) -> Option<Hit> {
        self.cast_among(ray, reach_mm, Visibility::Shown)
    }

    /// Every face that a ray crosses, ghosts included, in no order.
    pub fn cast_all(&self, ray: &Ray) -> Vec<Hit> {
        let Some(stretch) = self.stretch(ray, f64::MAX) else { return Vec::new() };
        let (enters, mut hits) = (entry(&stretch.ray), Vec::new());
        for instance in self.tree().within(|bounds| enters(bounds) < stretch.length_mm) {
            if self.visibility[instance] == Visibility::Hidden {
                continue;
            }
            hits.extend(self.first_in(instance, &stretch, stretch.length_mm).filter(|hit| hit.on_cap));
            let local = stretch.ray.transformed(&self.world_from_mesh[instance].inverse());
            let (body, enters) = (self.model().body_of(instance), entry(&local));
            for triangle in self.index.body_of(instance).triangles.within(|box_| enters(box_) < stretch.length_mm) {
                let distance = ray_triangle(&local, body.corners(body.triangles[triangle]));
                let distance = distance.filter(|&distance| distance < stretch.length_mm);
                hits.extend(distance.map(|distance| self.hit_on(instance, triangle, &stretch, distance).0));
            }
        }
        hits
    }

    /// The point is in the picture, not cut away, and behind nothing that is shown.
    pub fn sees(&self, lens: &Lens, point: DVec3) -> bool {
        let Some(pixel) = lens.project(point).filter(|&pixel| lens.contains(pixel)) else { return false };
        let ray = lens.ray(pixel);
        self.keeps(point) && self.cast(&ray, ray.origin.distance(point) - self.sight_slack_mm()).is_none()
    }

    /// A point of the exact surface may lie this far inside the mesh.
    pub(crate) fn sight_slack_mm(&self) -> f64 {
        2.0 * self.model().tolerance.chord_mm()
    }

    fn stretch(&self, ray: &Ray, reach_mm: f64) -> Option<Stretch> {
        let (mut from_mm, mut to_mm, mut cut) = (0.0, reach_mm, None);
        for plane in &self.planes {
            let (height, rate) = (plane.height(ray.origin), plane.normal.dot(ray.direction));
            if height > 0.0 && rate >= 0.0 {
                return None;
            } else if rate > 0.0 {
                to_mm = to_mm.min(-height / rate);
            } else if height > 0.0 && -height / rate > from_mm {
                (from_mm, cut) = (-height / rate, Some(plane.normal));
            }
        }
        let ray = Ray { origin: ray.at(from_mm), ..*ray };
        (from_mm < to_mm).then_some(Stretch { ray, from_mm, length_mm: to_mm - from_mm, cut })
    }

    fn cast_among(&self, ray: &Ray, reach_mm: f64, wanted: Visibility) -> Option<Hit> {
        let stretch = self.stretch(ray, reach_mm)?;
        let nearest = std::cell::Cell::new(None);
        self.tree().least(stretch.length_mm, entry(&stretch.ray), |instance, best| {
            let hit = (self.visibility[instance] == wanted).then(|| self.first_in(instance, &stretch, best))??;
            let distance = hit.distance_mm - stretch.from_mm;
            (distance < best).then(|| nearest.set(Some(hit))).map(|()| distance)
        });
        nearest.get()
    }

    fn first_in(&self, instance: usize, stretch: &Stretch, limit_mm: f64) -> Option<Hit> {
        let body = self.model().body_of(instance);
        let local = stretch.ray.transformed(&self.world_from_mesh[instance].inverse());
        let enters = entry(&local);
        // A ray that starts inside a solid meets it from within, however far away that is.
        let cut = stretch.cut.filter(|_| body.solid && enters(body.bounds) == 0.0);
        let crossing = |triangle: usize, _| ray_triangle(&local, body.corners(body.triangles[triangle]));
        let reach_mm = if cut.is_some() { f64::MAX } else { limit_mm };
        let (triangle, distance) = self.index.body_of(instance).triangles.least(reach_mm, enters, crossing)?;
        match (self.hit_on(instance, triangle, stretch, distance), cut) {
            ((_, true), Some(normal)) => {
                let place = Place { instance, element: Element::Body };
                Some(Hit { place, point: stretch.ray.origin, normal, distance_mm: stretch.from_mm, on_cap: true })
            }
            ((hit, _), _) => (distance < limit_mm).then_some(hit),
        }
    }

    /// Also tells whether the triangle is met from behind.
    fn hit_on(&self, instance: usize, triangle: usize, stretch: &Stretch, distance_mm: f64) -> (Hit, bool) {
        let (body, pose) = (self.model().body_of(instance), &self.world_from_mesh[instance]);
        let [a, b, c] = body.corners(body.triangles[triangle]);
        let outward = pose.transform_vector3((b - a).cross(c - a)).normalize_or(-stretch.ray.direction);
        let from_behind = outward.dot(stretch.ray.direction) > 0.0;
        let hit = Hit {
            place: Place { instance, element: Element::Face(body.face_of_triangle(triangle as u32)) },
            point: stretch.ray.at(distance_mm),
            normal: if from_behind { -outward } else { outward },
            distance_mm: stretch.from_mm + distance_mm,
            on_cap: false,
        };
        (hit, from_behind)
    }

    fn narrowed(&self, mut hit: Hit, lens: &Lens, filter: Filter, tolerance_px: f64) -> Hit {
        let (body, pose) = (self.model().body_of(hit.place.instance), self.world_from_mesh[hit.place.instance]);
        match (filter, hit.place.element) {
            (Filter::Body, _) => hit.place.element = Element::Body,
            (Filter::Point, Element::Face(face)) => {
                let edges = body.faces[face].edges.iter().map(|&edge| body.polyline(&body.edges[edge as usize]));
                let corners = edges.flat_map(|mut points| [points.next(), points.next_back()]).flatten();
                let away = |corner: &DVec3| corner.distance(hit.point);
                let snap_mm = tolerance_px * lens.pixel_mm(lens.depth_mm(hit.point));
                let near = corners.map(|corner| pose.transform_point3(corner)).filter(|c| away(c) <= snap_mm);
                hit.point = near.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(hit.point);
                hit.place.element = Element::Point { face, at: pose.inverse().transform_point3(hit.point) };
            }
            _ => {}
        }
        hit
    }

    /// Edges within the tolerance, hidden behind something or not, each with its distance in pixels.
    fn edges_near(&self, lens: &Lens, pixel: DVec2, tolerance_px: f64, reach_mm: f64) -> Vec<(Hit, f64)> {
        let ray = lens.ray(pixel);
        let reach_mm = reach_mm.min(ray.origin.distance(self.bounds.centre()) + self.bounds.diagonal());
        let radius_mm = tolerance_px * lens.pixel_mm(lens.depth_mm(ray.at(reach_mm)));
        let (enters, mut found) = (entry(&ray), Vec::new());
        for instance in self.tree().within(|bounds| enters(bounds.grown(radius_mm)) < reach_mm) {
            if self.visibility[instance] == Visibility::Hidden {
                continue;
            }
            let (body, pose) = (self.model().body_of(instance), self.world_from_mesh[instance]);
            let local = ray.transformed(&pose.inverse());
            let (enters, radius) = (entry(&local), radius_mm * local.direction.length());
            let close = |bounds: Bounds| enters(bounds.grown(radius)) < reach_mm;
            for edge in self.index.body_of(instance).edges.within(close) {
                if !nameable(body, edge) {
                    continue;
                }
                let nearest = body.segments(&body.edges[edge]).filter_map(|segment| {
                    let [point, _] = nearest_on_segments(segment, [local.origin, local.at(reach_mm)]);
                    let point = Some(pose.transform_point3(point)).filter(|&point| self.keeps(point))?;
                    Some((point, lens.project(point)?.distance(pixel)))
                });
                let nearest = nearest.filter(|near| near.1 <= tolerance_px).min_by(|a, b| a.1.total_cmp(&b.1));
                found.extend(nearest.map(|(point, away_px)| {
                    let (place, distance_mm) =
                        (Place { instance, element: Element::Edge(edge) }, ray.origin.distance(point));
                    (Hit { place, point, normal: -ray.direction, distance_mm, on_cap: false }, away_px)
                }));
            }
        }
        found
    }
}
