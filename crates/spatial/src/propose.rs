//! Finds a view from which a zone can be seen.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::{DVec3, dvec2};
use hazmark_record::spatial::{Camera, Extent, Staging, Up, Visibility};
use hazmark_step::Bounds;
use rayon::prelude::*;

use crate::{Element, Error, Index, Lens, Place, Stage, camera, staging, volume};

const SAMPLES: usize = 96;
/// Turns from the front, the customary three-quarter views first.
const AZIMUTHS_DEG: [f64; 12] = [38.0, -38.0, 142.0, -142.0, 15.0, -15.0, 68.0, -68.0, 112.0, -112.0, 165.0, -165.0];
/// Each with how natural it looks.
const ELEVATIONS_DEG: [(f64, f64); 4] = [(25.0, 1.0), (50.0, 0.8), (6.0, 0.75), (-28.0, 0.4)];
/// The picture holds at least this share of the machine's diagonal around the zone.
const CONTEXT: f64 = 0.3;

#[derive(Debug, Clone, PartialEq)]
pub struct Proposal {
    pub camera: Camera,
    pub staging: Staging,
    /// The share of the zone's surface that is seen; about half at best for a solid.
    pub seen: f64,
}

struct Candidate {
    score: f64,
    seen: f64,
    camera: Camera,
    blockers: BTreeSet<usize>,
}

/// A view of one or several zones, with room for callouts. What is in the way is ghosted.
pub fn propose_view(index: &Arc<Index>, extents: &[&Extent], up: Up, aspect: f64) -> Result<Proposal, Error> {
    let (mut staging, mut places, mut samples) = (Staging::default(), Vec::new(), Vec::new());
    for extent in extents {
        let members = volume::members(extent);
        places.extend(index.resolve_all(members)?);
        samples.extend(volume::mesh(index, extent)?.iter().flat_map(|volume| volume.mesh.samples(SAMPLES)));
    }
    let body = |instance| index.member(Place { instance, element: Element::Body });
    let own: BTreeSet<usize> = places.iter().map(|place| place.instance).collect();
    let invisible: Vec<_> = own.iter().filter(|&&at| index.model().instances[at].hidden).map(|&at| body(at)).collect();
    staging::set(&mut staging, index, &invisible, Visibility::Shown)?;
    let stage = Stage::new(index, &staging);
    samples.extend(stage.samples(&places, SAMPLES));
    let zone = Bounds::of(samples.iter().copied()).union(stage.bounds_of(&places));
    if samples.is_empty() {
        return Err(Error::EmptyZone);
    }

    let reach_mm =
        (stage.bounds.diagonal() * CONTEXT / 2.0).max(zone.diagonal() * 0.9).min(zone.diagonal() * 12.0 + 100.0);
    let mut framed = stage.outline_points();
    framed.retain(|point| point.distance(zone.centre()) < reach_mm * 1.5);
    framed.extend(zone.corners().into_iter().chain(zone.grown(zone.diagonal() * 0.05).corners()));
    let near = Bounds::of([zone.centre()]).grown(reach_mm * 0.5);
    framed.extend(near.corners().map(|corner| corner.max(stage.bounds.min).min(stage.bounds.max)));
    let start = camera::overview(&framed, up, aspect, camera::FILL_WITH_CALLOUTS);
    let [right, sky, front] = camera::model_axes(up);
    let directions: Vec<_> =
        ELEVATIONS_DEG.iter().flat_map(|&e| AZIMUTHS_DEG.into_iter().enumerate().map(move |a| (e, a))).collect();
    let candidates = directions.par_iter().map(|&((elevation, natural), (rank, azimuth))| {
        let level = front * azimuth.to_radians().cos() + right * azimuth.to_radians().sin();
        let turned = camera::looking_from(&start, level + sky * elevation.to_radians().tan(), up);
        let camera = camera::fit_points(&turned, &framed, aspect, camera::FILL_WITH_CALLOUTS);
        let candidate = judge(&stage, camera, &samples, &own);
        Candidate { score: candidate.score * natural * (1.0 - 0.015 * rank as f64), ..candidate }
    });
    let best = candidates.collect::<Vec<_>>().into_iter().rev().max_by(|a, b| a.score.total_cmp(&b.score));
    let best = best.ok_or(Error::EmptyZone)?;
    staging.visibility.extend(best.blockers.iter().map(|&instance| (body(instance), Visibility::Ghosted)));
    Ok(Proposal { camera: best.camera, staging, seen: best.seen })
}

fn judge(stage: &Stage, camera: Camera, samples: &[DVec3], own: &BTreeSet<usize>) -> Candidate {
    let bounds = stage.bounds.union(Bounds::of(samples.iter().copied()));
    let lens = Lens::new(&camera, dvec2(camera.aspect, 1.0) * 1000.0, &bounds);
    let slack_mm = stage.sight_slack_mm();
    // Weights are how squarely the zone faces the eye.
    let (mut clear, mut covered, mut walled) = (Vec::new(), Vec::new(), 0);
    let (mut blockers, mut own_blockers) = (BTreeSet::new(), BTreeSet::new());
    for &sample in samples {
        let Some(ray) = lens.project(sample).map(|pixel| lens.ray(pixel)) else { continue };
        let (distance_mm, hits) = (ray.origin.distance(sample), stage.cast_all(&ray));
        let there = hits.iter().find(|hit| (hit.distance_mm - distance_mm).abs() <= slack_mm);
        let weight = there.map_or(0.7, |hit| hit.normal.dot(-ray.direction));
        let before = hits.iter().filter(|hit| hit.distance_mm < distance_mm - slack_mm);
        let before: Vec<usize> = before.map(|hit| hit.place.instance).collect();
        if before.iter().any(|instance| own.contains(instance)) {
            walled += 1;
            own_blockers.extend(before);
        } else if before.is_empty() {
            clear.push(weight);
        } else {
            covered.push(weight);
            blockers.extend(before);
        }
    }
    let share = |count: usize| count as f64 / samples.len() as f64;
    let (open, behind) = (clear.iter().sum::<f64>(), covered.iter().sum::<f64>());
    if clear.is_empty() && covered.is_empty() {
        // The zone is inside its own part, such as the wall of a cavity.
        let score = 1e-3 / (1.0 + own_blockers.len() as f64);
        Candidate { score, seen: share(walled), camera, blockers: own_blockers }
    } else if open >= 2.0 * behind {
        Candidate { score: open + 0.01, seen: share(clear.len()), camera, blockers: BTreeSet::new() }
    } else {
        let score = (open + 0.7 * behind) / (1.0 + 0.04 * blockers.len() as f64) + 0.01;
        Candidate { score, seen: share(clear.len() + covered.len()), camera, blockers }
    }
}
