//! Resolves marks against a model.

use std::sync::Arc;

use glam::DVec3;
use hazmark_record::spatial::{Extent, Staging, Visibility};
use hazmark_spatial::{Element, Error, Index, Place, Stage, props};
use hazmark_step::geometry::{Frame, Surface};
use hazmark_step::{Bounds, Rgba};

use super::marks::callout_name;
use super::{
    Callout, CalloutMark, LeaderEnd, Marks, Pointer, Problem, Scene, SignMark, StuckSign, TintedVolume, Tints,
    VolumeCache, ZoneMark,
};

/// Points of a zone at which a leader may end.
const LEADER_ENDS: usize = 48;
/// More points than this are thinned out, since each layout projects them all.
const OUTLINE_POINTS: usize = 6000;

impl Scene {
    /// The model alone.
    pub fn plain(index: &Arc<Index>, staging: &Staging) -> Self {
        Self::new(index, staging, &Marks::default(), &mut VolumeCache::default())
    }

    pub fn new(index: &Arc<Index>, staging: &Staging, marks: &Marks, cache: &mut VolumeCache) -> Self {
        let stage = Stage::new(index, staging);
        let mut scene = Self {
            tints: Tints::default(),
            tinted_lines: Vec::new(),
            volumes: Vec::new(),
            caps: stage.caps(),
            floor: None,
            figure: None,
            stuck_signs: Vec::new(),
            unmeshed: unmeshed(&stage),
            callouts: Vec::new(),
            way: marks.way.clone(),
            bounds: stage.bounds,
            problems: marks.problems.clone(),
            outline: outline(&stage),
            pale: false,
            least_font_px: 0.0,
            stage,
        };
        scene.stage.problems.clone().into_iter().for_each(|cause| scene.report("View", cause));
        if staging.scale_figure {
            let machine = if staging.explosion > 0.0 { scene.stage.bounds } else { index.standing_bounds() };
            let (floor, figure) = (props::floor_grid(&machine, marks.up), props::figure(&machine, marks.up));
            scene.outline.extend(figure.bounds().corners());
            scene.bounds = scene.bounds.union(floor.bounds()).union(figure.bounds());
            (scene.floor, scene.figure) = (Some(floor), Some(figure));
        }
        let ends: Vec<_> = marks.zones.iter().map(|zone| scene.add_zone(zone, cache)).collect();
        if staging.explosion > 0.0 && !scene.volumes.is_empty() {
            scene.report("View", "volumes are drawn where they lie in the assembled machine");
        }
        for (&(instance, edge), &colour) in &scene.tints.edges {
            scene.tinted_lines.extend(segments(&scene.stage, instance, edge).map(|ends| (ends, colour)));
        }
        marks.callouts.iter().for_each(|callout| scene.add_callout(callout, &ends));
        for sign in &marks.signs {
            match stuck_sign(&scene.stage, sign) {
                Ok(stuck) => scene.stuck_signs.extend(stuck),
                Err(cause) => scene.report(&format!("Sign {}", sign.code), cause),
            }
        }
        let signs = scene.stuck_signs.iter().flat_map(|sign| sign.corners);
        scene.bounds = scene.bounds.union(Bounds::of(signs.chain(ends.iter().flatten().map(|end| end.point))));
        scene
    }

    fn report(&mut self, subject: &str, cause: impl ToString) {
        let problem = Problem { subject: subject.into(), cause: cause.to_string() };
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }

    fn add_zone(&mut self, zone: &ZoneMark, cache: &mut VolumeCache) -> Vec<LeaderEnd> {
        let Extent::Topology(members) = &zone.extent else {
            let made = cache.get(&self.stage.index, &zone.extent).map_err(|cause| self.report(&zone.name, cause));
            let Ok(Some(volume)) = made else { return Vec::new() };
            self.bounds = self.bounds.union(volume.bounds);
            self.outline.extend(&volume.samples);
            let ends = volume.samples.iter().step_by(volume.samples.len().div_ceil(LEADER_ENDS).max(1));
            let ends = ends.map(|&point| LeaderEnd { point, drawn: true }).collect();
            self.volumes.push(TintedVolume { volume, colour: zone.colour });
            return ends;
        };
        let mut places = Vec::new();
        for member in members {
            match self.stage.index.resolve(member) {
                Ok(found) => places.extend(found),
                Err(cause) => self.report(&zone.name, cause),
            }
        }
        if members.is_empty() {
            self.report(&zone.name, Error::EmptyZone);
        }
        let (drawn, hidden): (Vec<Place>, Vec<Place>) =
            places.iter().partition(|place| self.stage.visibility[place.instance] != Visibility::Hidden);
        drawn.iter().for_each(|&place| self.tint(place, zone.colour));
        let samples = self.stage.samples(if drawn.is_empty() { &hidden } else { &drawn }, LEADER_ENDS);
        samples.into_iter().map(|point| LeaderEnd { point, drawn: !drawn.is_empty() }).collect()
    }

    fn tint(&mut self, Place { instance, element }: Place, colour: Rgba) {
        let body = self.stage.model().body_of(instance);
        match element {
            Element::Body => self.tints.bodies.extend([(instance, colour)]),
            Element::Face(face) if !element.triangles(body).is_empty() => {
                self.tints.faces.extend([((instance, face), colour)])
            }
            Element::Point { at, .. } => {
                self.tints.points.push((self.stage.world_from_mesh[instance].transform_point3(at), colour))
            }
            _ => self.tints.edges.extend(element.edges(body).into_iter().map(|edge| ((instance, edge), colour))),
        }
    }

    fn add_callout(&mut self, mark: &CalloutMark, ends_by_zone: &[Vec<LeaderEnd>]) {
        let (name, mut leaders) = (callout_name(&mark.number, &mark.text, &mark.signs), Vec::new());
        for pointer in &mark.leaders {
            match pointer {
                Pointer::Zone(zone) => leaders.extend(ends_by_zone.get(*zone).filter(|ends| !ends.is_empty()).cloned()),
                Pointer::Anchor(anchor) => match self.stage.anchor_frame(anchor) {
                    Ok((instance, world_from_part)) => {
                        let drawn = self.stage.visibility[instance] != Visibility::Hidden;
                        leaders
                            .push(vec![LeaderEnd { point: world_from_part.transform_point3(anchor.at.into()), drawn }]);
                    }
                    Err(cause) => self.report(&name, cause),
                },
            }
        }
        if leaders.is_empty() {
            return self.report(&name, "the callout is left out, because it points at nothing in this model");
        }
        let CalloutMark { key, signs, number, text, .. } = mark.clone();
        self.callouts.push(Callout { key, signs, number, text, leaders });
    }
}

fn outline(stage: &Stage) -> Vec<DVec3> {
    let points = stage.outline_points();
    if points.len() <= OUTLINE_POINTS {
        return points;
    }
    let groups = points.chunks(points.len().div_ceil(OUTLINE_POINTS / 8));
    groups.flat_map(|group| Bounds::of(group.iter().copied()).corners()).collect()
}

fn segments(stage: &Stage, instance: usize, edge: usize) -> impl Iterator<Item = [DVec3; 2]> {
    let (body, pose) = (stage.model().body_of(instance), stage.world_from_mesh[instance]);
    body.segments(&body.edges[edge]).map(move |ends| ends.map(|end| pose.transform_point3(end)))
}

fn unmeshed(stage: &Stage) -> Vec<[DVec3; 2]> {
    let faces = stage.model().bodies.iter().map(|body| body.faces.iter().filter(|face| face.triangles.is_empty()));
    let edges_by_body: Vec<Vec<u32>> = faces.map(|faces| faces.flat_map(|face| face.edges.clone()).collect()).collect();
    let of = |instance: usize| {
        let edges = &edges_by_body[stage.model().instances[instance].body as usize];
        edges.iter().flat_map(move |&edge| segments(stage, instance, edge as usize))
    };
    stage.drawn().flat_map(of).collect()
}

/// `None` on a part that is hidden.
fn stuck_sign(stage: &Stage, SignMark { code, sticking }: &SignMark) -> Result<Option<StuckSign>, Error> {
    let (instance, world_from_part) = stage.anchor_frame(&sticking.anchor)?;
    let [normal, up] = [sticking.normal, sticking.up].map(|vector| world_from_part.transform_vector3(vector.into()));
    let right = up.cross(normal).try_normalize().filter(|_| sticking.width_mm > 0.0 && sticking.width_mm.is_finite());
    let right = right.ok_or(Error::Invalid("its size or direction is not valid"))?;
    let normal = normal.normalize();
    let lift_mm = 0.3 + 2.0 * stage.model().tolerance.chord_mm();
    let centre = world_from_part.transform_point3(sticking.anchor.at.into()) + normal * lift_mm;
    let up = normal.cross(right);
    let corners =
        [up - right, -up - right, right - up, right + up].map(|corner| centre + corner * sticking.width_mm / 2.0);
    Ok((stage.visibility[instance] != Visibility::Hidden).then(|| StuckSign { code: code.clone(), corners }))
}

/// Both are the same simple surface with the same normal, however their parameters run.
pub(super) fn coincide(a: &Surface, b: &Surface) -> bool {
    let same = |a: f64, b: f64| (a - b).abs() < 1e-6;
    let coaxial =
        |a: &Frame, b: &Frame| same(a.z.cross(b.z).length(), 0.0) && same(a.local(b.origin).truncate().length(), 0.0);
    match (a, b) {
        (Surface::Plane { frame: a }, Surface::Plane { frame: b }) => same(a.z.distance(b.z), 0.0),
        (Surface::Cylinder { frame: a, radius: r }, Surface::Cylinder { frame: b, radius: s }) => {
            same(*r, *s) && coaxial(a, b)
        }
        (Surface::Sphere { frame: a, radius: r }, Surface::Sphere { frame: b, radius: s }) => {
            same(*r, *s) && same(a.origin.distance(b.origin), 0.0)
        }
        (Surface::Cone { frame: a, slope: r, .. }, Surface::Cone { frame: b, slope: s, .. }) => {
            coaxial(a, b) && same(r * a.z.dot(b.z), *s)
        }
        (Surface::Torus { frame: a, major: r, minor: p }, Surface::Torus { frame: b, major: s, minor: q }) => {
            coaxial(a, b) && same(a.origin.distance(b.origin), 0.0) && same(*r, *s) && same(*p, *q)
        }
        _ => false,
    }
}
