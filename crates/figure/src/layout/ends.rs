//! Chooses the point at which each leader ends.

use glam::{DVec2, DVec3};
use hazmark_spatial::Lens;

use crate::Scene;
use crate::scene::LeaderEnd;

/// Seen points to find before one is chosen from them.
const ENOUGH_SEEN: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct End {
    pub pixel: DVec2,
    pub hidden: bool,
}

/// By callout. A leader whose zone lies wholly outside the picture has no end.
pub(super) fn choose(scene: &Scene, lens: &Lens) -> Vec<Vec<End>> {
    let mut taken: Vec<DVec2> = Vec::new();
    let mut end = |points: &Vec<LeaderEnd>| best(scene, lens, points, &taken).inspect(|end| taken.push(end.pixel));
    scene.callouts.iter().map(|callout| callout.leaders.iter().filter_map(&mut end).collect()).collect()
}

/// Prefers points that are seen, near the middle of the zone, clear of the margins, and away from other dots.
fn best(scene: &Scene, lens: &Lens, points: &[LeaderEnd], taken: &[DVec2]) -> Option<End> {
    let in_picture = |end: &LeaderEnd| Some((lens.project(end.point).filter(|&pixel| lens.contains(pixel))?, *end));
    let points: Vec<(DVec2, LeaderEnd)> = points.iter().filter_map(in_picture).collect();
    let middle = points.iter().map(|point| point.0).sum::<DVec2>() / points.len() as f64;
    let (size, apart_px) = (lens.size_px, lens.size_px.min_element() * 0.03);
    let penalty = |pixel: DVec2| {
        let crowding = taken.iter().map(|dot| (apart_px - dot.distance(pixel)).max(0.0)).fold(0.0, f64::max);
        4.0 * ((pixel.x - size.x / 2.0).abs() - size.x * 0.28).max(0.0) + 6.0 * crowding
    };
    let mut ranked: Vec<(f64, DVec2, Option<DVec3>)> = points
        .iter()
        .map(|&(pixel, end)| (pixel.distance(middle) + penalty(pixel), pixel, end.drawn.then_some(end.point)))
        .collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let seen = ranked.iter().filter(|(_, _, point)| point.is_some_and(|point| scene.stage.sees(lens, point)));
    let seen: Vec<DVec2> = seen.map(|candidate| candidate.1).take(ENOUGH_SEEN).collect();
    // The one amid the others is least likely to lie on the rim of what is seen.
    let cost =
        |pixel: DVec2| seen.iter().map(|other| other.distance(pixel)).sum::<f64>() / seen.len() as f64 + penalty(pixel);
    let amid = seen.iter().min_by(|a, b| cost(**a).total_cmp(&cost(**b)));
    amid.map(|&pixel| End { pixel, hidden: false })
        .or(ranked.first().map(|nearest| End { pixel: nearest.1, hidden: true }))
}
