//! Tells the gap round a shaft from a hole. From within, such a gap looks closed, since it curves out of sight.

use std::f64::consts::TAU;

use glam::DVec3;

use super::passage::Neck;
use crate::surfaces::{Piece, Surfaces};

/// Enough for a gap of 3 mm round a drum of 1 m.
const MOST_STEPS: usize = 2400;
/// A gap may widen or narrow by this factor along the way.
const UNEVENNESS: f64 = 2.5;

/// Whether the gap at a neck can be followed right round something, in the plane square to `normal`.
pub fn runs_round(solids: &Surfaces, neck: &Neck, normal: DVec3) -> bool {
    let limit_mm = UNEVENNESS * neck.most_mm;
    let flat = |way: DVec3| way.reject_from_normalized(normal);
    // The two sides of the gap, the second roughly in the direction `across`.
    let sides = |at: DVec3, across: DVec3| {
        let side = |way: DVec3| {
            let lies_there = |piece: &Piece| (piece.nearest(at) - at).normalize_or_zero().dot(way) > 0.7;
            solids.nearest_of(at, limit_mm, lies_there).map(|side| at + flat(side.at - at))
        };
        Some([side(-across)?, side(across)?])
    };
    let Some(nearest) = solids.nearest(neck.at, limit_mm) else { return false };
    let (mut at, mut across, mut turned_rad) = (neck.at, flat(nearest.at - neck.at).normalize_or_zero(), 0.0);
    for _ in 0..MOST_STEPS {
        let Some([one, other]) = sides(at, across) else { return false };
        let (middle, half_mm, before) = (one.midpoint(other), one.distance(other) / 2.0, across);
        across = (other - one).normalize_or_zero();
        turned_rad += normal.dot(before.cross(across)).atan2(before.dot(across));
        if turned_rad.abs() > 0.75 * TAU && middle.distance(neck.at) < half_mm {
            return true;
        }
        at = middle + normal.cross(across) * half_mm;
        if half_mm < neck.most_mm / UNEVENNESS || solids.nearest(at, 0.6 * half_mm).is_some() {
            return false;
        }
    }
    false
}
