//! The shortest string from an opening to the zone.

use glam::DVec3;

use super::opening::Opening;
use crate::site::Site;

pub fn length_mm(path: &[DVec3]) -> f64 {
    path.windows(2).map(|leg| leg[0].distance(leg[1])).sum()
}

/// The point of the opening that is nearest to `to`, and the same clear of the rim. Declared mesh is open all over.
fn start(site: &Site, opening: &Opening, to: DVec3) -> [DVec3; 2] {
    let sheet = opening.mesh.and_then(|_| site.solids.nearest_of(to, 1e6, |piece| piece.mesh == opening.mesh));
    sheet.map_or_else(|| opening.nearest(to), |contact| [contact.at; 2])
}

/// The shortest clear line to the zone near `to`, or else near the opening.
pub fn straight(site: &Site, opening: &Opening, to: Option<DVec3>) -> Option<Vec<DVec3>> {
    let on_zone = |from: DVec3| site.zone.nearest(from, 1e6).map(|contact| contact.at);
    let (mut to, mut best) = (to.or_else(|| on_zone(opening.centre))?, None);
    for _ in 0..8 {
        let [from, clear] = start(site, opening, to);
        if !site.solids.sees(clear, to) {
            break;
        }
        best = Some(vec![from, to]);
        let next = on_zone(from)?;
        if next.distance(to) < 1e-3 {
            break;
        }
        to = next;
    }
    best
}

/// Pulls a string that starts in the opening and ends on the zone.
pub fn pulled(site: &Site, opening: &Opening, mut path: Vec<DVec3>) -> Vec<DVec3> {
    let sees = |a: DVec3, b: DVec3| site.solids.hit(a, b.move_towards(a, 0.02), |piece| piece.mesh.is_none()).is_none();
    for round in 0..4 {
        if round > 0 {
            // One bend cannot lie on both edges of a thick plate.
            let halved = path.windows(2).flat_map(|leg| [leg[0].lerp(leg[1], 0.05), leg[0].lerp(leg[1], 0.95), leg[1]]);
            path = [path[0]].into_iter().chain(halved).collect();
        }
        for stride_mm in (0..9).flat_map(|halvings| [64.0 / f64::from(1 << halvings); 3]) {
            let last = path.len() - 1;
            path[0] = Some(start(site, opening, path[1])[1]).filter(|&from| sees(from, path[1])).unwrap_or(path[0]);
            let end = site.zone.nearest(path[last - 1], 1e6).map(|contact| contact.at);
            path[last] = end.filter(|&end| sees(path[last - 1], end)).unwrap_or(path[last]);
            let mut at = 1;
            while at + 1 < path.len() {
                let [before, bend, after] = [path[at - 1], path[at], path[at + 1]];
                if stride_mm < 1.0 && sees(before, after) {
                    path.remove(at);
                    continue;
                }
                let inward =
                    ((before - bend).normalize_or_zero() + (after - bend).normalize_or_zero()).normalize_or_zero();
                let edges =
                    site.solids.nearest(bend, 2.0 * stride_mm).map(|near| site.solids.pieces[near.piece].sides());
                let slides =
                    edges.into_iter().flatten().flat_map(|[a, b]| [a - b, b - a]).map(DVec3::normalize_or_zero);
                let along = [before - bend, after - bend].map(|leg| leg.clamp_length_max(stride_mm) * 0.9);
                let moves = slides.chain([inward]).map(|way| way * stride_mm).chain(along);
                for shift in moves {
                    let (trial, length) =
                        (path[at] + shift, |point: DVec3| point.distance(before) + point.distance(after));
                    if length(trial) < length(path[at]) - 1e-6
                        && sees(path[at], trial)
                        && sees(trial, before)
                        && sees(trial, after)
                    {
                        path[at] = trial;
                    }
                }
                at += 1;
            }
        }
    }
    path
}
