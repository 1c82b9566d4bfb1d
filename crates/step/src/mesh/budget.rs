//! Holds the work on one file in proportion to its size.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Tolerance;
use crate::limits;

/// Only whether the whole sum passes the limit counts, so the outcome does not depend on the order of the threads.
pub struct Budget {
    most_points: u64,
    least_share: f64,
    spent: AtomicU64,
}

impl Budget {
    /// One for the mesh that was asked for, then one for a mesh whose large faces are coarser.
    pub fn attempts(file_bytes: usize, tolerance: Tolerance) -> [Self; 2] {
        let usual = Tolerance::default();
        let fineness =
            (usual.chord_mm() / tolerance.chord_mm()).max((usual.angle_rad() / tolerance.angle_rad()).powi(2));
        let points = limits::FILE_POINTS + limits::POINTS_PER_BYTE * file_bytes as u64;
        let most_points = ((points as f64 * fineness.max(1.0)) as u64).min(limits::MOST_POINTS);
        limits::LEAST_CHORD_SHARES.map(|least_share| Self { most_points, least_share, spent: AtomicU64::new(0) })
    }

    pub fn least_share(&self) -> f64 {
        self.least_share
    }

    pub fn spend(&self, points: usize) {
        self.spent.fetch_add(points as u64, Relaxed);
    }

    pub fn is_spent(&self) -> bool {
        self.spent.load(Relaxed) > self.most_points
    }
}
