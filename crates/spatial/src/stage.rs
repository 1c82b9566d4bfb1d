//! The model as one view shows it.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use hazmark_record::spatial::{Anchor, Staging, Visibility};
use hazmark_step::{Bounds, Model};

use crate::place::spread;
use crate::tree::Tree;
use crate::{Error, Index, Place};

/// A section plane. What has a positive [`Plane::height`] is cut away.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

impl Plane {
    #[inline]
    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// What is kept of a convex polygon.
    pub fn clip(&self, polygon: &[DVec3]) -> Vec<DVec3> {
        let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let kept = sides.flat_map(|(&a, &b)| [(self.height(a) <= 0.0).then_some(a), self.crossing(a, b)]);
        kept.flatten().collect()
    }

    /// What is kept of a segment.
    pub fn clip_segment(&self, [a, b]: [DVec3; 2]) -> Option<[DVec3; 2]> {
        let kept = |end: DVec3| if self.height(end) <= 0.0 { Some(end) } else { self.crossing(a, b) };
        Some([kept(a)?, kept(b)?])
    }

    /// The same for both orders of the ends, to the last bit.
    pub(crate) fn crossing(&self, a: DVec3, b: DVec3) -> Option<DVec3> {
        let (low, high) = if self.height(a) <= 0.0 { (a, b) } else { (b, a) };
        let (below, above) = (self.height(low), self.height(high));
        (below <= 0.0 && above > 0.0).then(|| low + (high - low) * (below / (below - above)))
    }
}

#[derive(Clone)]
pub struct Stage {
    pub index: Arc<Index>,
    /// By instance.
    pub visibility: Vec<Visibility>,
    /// By instance, with the explosion.
    pub world_from_mesh: Vec<DAffine3>,
    pub planes: Vec<Plane>,
    /// Around all that is not hidden.
    pub bounds: Bounds,
    /// Entries of the staging that name nothing in this model.
    pub problems: Vec<Error>,
    /// Built at the first query, and only for an exploded model.
    exploded_tree: Option<Arc<OnceLock<Tree>>>,
}

impl Stage {
    pub fn new(index: &Arc<Index>, staging: &Staging) -> Self {
        let model = index.model();
        let own = |hidden| if hidden { Visibility::Hidden } else { Visibility::Shown };
        let mut visibility: Vec<_> = model.instances.iter().map(|instance| own(instance.hidden)).collect();
        let mut problems = Vec::new();
        for (member, wanted) in &staging.visibility {
            match index.resolve(member) {
                Ok(places) => places.iter().for_each(|place| visibility[place.instance] = *wanted),
                Err(Error::EmptyPart(_)) => {}
                Err(error) => problems.push(error),
            }
        }
        let mut world_from_mesh: Vec<_> = model.instances.iter().map(|instance| instance.world_from_mesh).collect();
        let exploded = staging.explosion > 0.0;
        if exploded {
            explode(model, staging.explosion, &mut world_from_mesh);
        }
        let planes = staging.sections.iter().filter_map(|section| {
            let normal = DVec3::from(section.normal).try_normalize()?;
            Some(Plane { normal, offset: normal.dot(section.point.into()) })
        });
        let mut stage = Self {
            index: index.clone(),
            visibility,
            world_from_mesh,
            planes: planes.collect(),
            bounds: Bounds::EMPTY,
            problems,
            exploded_tree: exploded.then(Arc::default),
        };
        stage.bounds = stage.drawn().map(|instance| stage.instance_bounds(instance)).fold(Bounds::EMPTY, Bounds::union);
        stage
    }

    pub fn model(&self) -> &Model {
        self.index.model()
    }

    /// The instances that are shown or ghosted.
    pub fn drawn(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.visibility.len()).filter(|&instance| self.visibility[instance] != Visibility::Hidden)
    }

    /// Not tight where the body is turned.
    pub fn instance_bounds(&self, instance: usize) -> Bounds {
        self.model().body_of(instance).bounds.transformed(&self.world_from_mesh[instance])
    }

    pub(crate) fn tree(&self) -> &Tree {
        let build = || Tree::new((0..self.visibility.len()).map(|instance| self.instance_bounds(instance)));
        self.exploded_tree.as_ref().map_or(&self.index.tree, |tree| tree.get_or_init(build))
    }

    /// No section removes this point.
    pub fn keeps(&self, point: DVec3) -> bool {
        self.planes.iter().all(|plane| plane.height(point) <= 1e-6)
    }

    /// A few outermost points of each body that is drawn: what to fit a camera to.
    pub fn outline_points(&self) -> Vec<DVec3> {
        let placed = |instance: usize| {
            let pose = self.world_from_mesh[instance];
            self.index.body_of(instance).extremes.iter().map(move |&point| pose.transform_point3(point))
        };
        self.drawn().flat_map(placed).collect()
    }

    /// Every mesh point of a place, in world space.
    pub fn points(&self, place: Place) -> impl Iterator<Item = DVec3> + '_ {
        let points = place.element.points(self.model().body_of(place.instance));
        points.into_iter().map(move |point| self.world_from_mesh[place.instance].transform_point3(point))
    }

    /// A tight box.
    pub fn bounds_of(&self, places: &[Place]) -> Bounds {
        Bounds::of(places.iter().flat_map(|&place| self.points(place)))
    }

    /// About `count` world points spread over the places.
    pub fn samples(&self, places: &[Place], count: usize) -> Vec<DVec3> {
        let size = |place: &Place| self.model().body_of(place.instance).bounds.diagonal() + 1e-9;
        let chosen: Vec<_> = places.iter().step_by(places.len().div_ceil(count.max(1)).max(1)).collect();
        let total: f64 = chosen.iter().map(|place| size(place)).sum();
        let on = |place: &&Place| {
            let (pose, share) = (self.world_from_mesh[place.instance], size(place) / total);
            let pieces = place.element.pieces(self.model().body_of(place.instance));
            spread(&pieces, (count as f64 * share).ceil() as usize).into_iter().map(move |p| pose.transform_point3(p))
        };
        chosen.iter().flat_map(on).collect()
    }

    /// The instance that an anchor is on, and the part space of that instance with the explosion.
    pub fn anchor_frame(&self, anchor: &Anchor) -> Result<(usize, DAffine3), Error> {
        let instance = self.index.resolve(&anchor.on)?[0].instance;
        let shift = self.world_from_mesh[instance] * self.model().instances[instance].world_from_mesh.inverse();
        Ok((instance, shift * self.index.world_from_part(&anchor.on.path)?))
    }

    pub fn anchor_point(&self, anchor: &Anchor) -> Result<DVec3, Error> {
        Ok(self.anchor_frame(anchor)?.1.transform_point3(anchor.at.into()))
    }
}

/// Each occurrence moves away from the middle of its parent, so that subassemblies stay recognisable.
fn explode(model: &Model, amount: f64, world_from_mesh: &mut [DAffine3]) {
    const INNER_SHARE: f64 = 0.6;
    let boxes: Vec<Bounds> = (0..model.instances.len()).map(|instance| model.instance_bounds(instance)).collect();
    let middle = |boxes: &[Bounds]| boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union).centre();
    let whole = (middle(&boxes), DVec3::ZERO);
    let mut moved: Vec<(DVec3, DVec3)> = Vec::with_capacity(model.occurrences.len());
    let away = |centre: DVec3, (parent, shift): (DVec3, DVec3)| {
        shift + (centre - parent) * amount * if shift == DVec3::ZERO { 1.0 } else { INNER_SHARE }
    };
    for (at, occurrence) in model.occurrences.iter().enumerate() {
        let centre = middle(&boxes[model.instances_under(at)]);
        moved.push((centre, away(centre, occurrence.parent.map_or(whole, |parent| moved[parent as usize]))));
        for instance in occurrence.own_instances() {
            world_from_mesh[instance].translation += away(boxes[instance].centre(), moved[at]);
        }
    }
}
