//! Figures about a model, all computed from its triangles.

use std::collections::BTreeSet;

use glam::{DMat3, DVec3};
use rayon::prelude::*;
use serde::Serialize;

use crate::{Body, Bounds, Id, Model, Problem};

#[derive(Debug, Serialize)]
pub struct Summary<'a> {
    /// Each face of the file once.
    pub faces: Vec<FaceSummary>,
    /// Of all occurrences, placed; so are the centroid, the bounds and the volume.
    pub area_mm2: f64,
    pub centroid_mm: DVec3,
    pub bounds_mm: [DVec3; 2],
    /// Of the solids.
    pub volume_mm3: f64,
    pub parts: BTreeSet<&'a str>,
    /// Placed parts that have bodies.
    pub occurrences: usize,
    pub triangles: usize,
    /// Triangle sides in solids that have no neighbour.
    pub open_edges: u64,
    pub problems: &'a [Problem],
}

#[derive(Debug, Serialize)]
pub struct FaceSummary {
    pub id: Id,
    pub area_mm2: f64,
    pub triangles: usize,
}

struct Moments {
    area: f64,
    centroid: DVec3,
    volume: f64,
}

fn moments(body: &Body) -> Moments {
    let (mut area, mut moment, mut volume) = (0.0, DVec3::ZERO, 0.0);
    for [a, b, c] in body.triangles.iter().map(|&triangle| body.corners(triangle)) {
        let doubled = (b - a).cross(c - a);
        area += doubled.length() / 2.0;
        moment += (a + b + c) * doubled.length() / 6.0;
        volume += a.dot(doubled) / 6.0;
    }
    Moments { area, centroid: moment / area.max(f64::MIN_POSITIVE), volume: if body.solid { volume } else { 0.0 } }
}

/// Exact, but visits only the vertices of bodies whose loose box could still widen the result.
fn tight_bounds(model: &Model) -> Bounds {
    let mut all = Bounds::EMPTY;
    let mut order: Vec<_> = (0..model.instances.len()).map(|i| (i, model.instance_bounds(i))).collect();
    let centre = order.iter().fold(Bounds::EMPTY, |all, (_, loose)| all.union(*loose)).centre();
    let reach = |b: &Bounds| (b.min - centre).abs().max((b.max - centre).abs()).length_squared();
    order.sort_by(|a, b| reach(&b.1).total_cmp(&reach(&a.1)));
    for (index, loose) in order {
        if all.union(loose) != all {
            let world_from_mesh = &model.instances[index].world_from_mesh;
            let points = model.body_of(index).vertices.iter().map(|v| world_from_mesh.transform_point3(v.point()));
            all = all.union(Bounds::of(points));
        }
    }
    all
}

impl<'a> Summary<'a> {
    pub fn of(model: &'a Model) -> Self {
        let (of_body, bounds): (Vec<Moments>, Bounds) =
            rayon::join(|| model.bodies.par_iter().map(moments).collect(), || tight_bounds(model));
        let (mut area, mut moment, mut volume) = (0.0, DVec3::ZERO, 0.0);
        for instance in &model.instances {
            let own = &of_body[instance.body as usize];
            // STEP placements scale uniformly, if at all.
            let cubed = DMat3::determinant(&instance.world_from_mesh.matrix3).abs();
            let placed = own.area * cubed.cbrt().powi(2);
            area += placed;
            moment += instance.world_from_mesh.transform_point3(own.centroid) * placed;
            volume += own.volume * cubed;
        }
        let faces = model.bodies.iter().flat_map(|body| &body.faces);
        Self {
            faces: faces
                .map(|f| FaceSummary { id: f.id, area_mm2: f.area_mm2, triangles: f.triangles.len() })
                .collect(),
            area_mm2: area,
            centroid_mm: moment / area.max(f64::MIN_POSITIVE),
            bounds_mm: if bounds.is_empty() { [DVec3::ZERO; 2] } else { [bounds.min, bounds.max] },
            volume_mm3: volume,
            parts: model.occurrences.iter().map(|occurrence| occurrence.part.as_str()).collect(),
            occurrences: model.occurrences.iter().filter(|occurrence| !occurrence.instances.is_empty()).count(),
            triangles: model.bodies.iter().map(|body| body.triangles.len()).sum(),
            open_edges: model.bodies.iter().map(|body| u64::from(body.open_edges)).sum(),
            problems: &model.problems,
        }
    }
}
