//! Keeps the meshes of volumes between scenes.

use std::sync::{Arc, Weak};

use hazmark_record::spatial::Extent;
use hazmark_spatial::volume::{self, Volume};
use hazmark_spatial::{Error, Index};

/// Enough for the volumes of all views of a large project.
const CAPACITY: usize = 64;

type Made = Result<Option<Arc<Volume>>, Error>;

/// Holds the volumes that were used last, for one model at a time. A copy shares the meshes.
#[derive(Clone, Default)]
pub struct VolumeCache {
    index: Weak<Index>,
    /// The most recently used is last.
    entries: Vec<(Extent, Made)>,
}

impl VolumeCache {
    /// `None` for topology.
    pub fn get(&mut self, index: &Arc<Index>, extent: &Extent) -> Made {
        if self.index.as_ptr() != Arc::as_ptr(index) {
            *self = Self { index: Arc::downgrade(index), entries: Vec::new() };
        }
        let make = || volume::mesh(index, extent).map(|volume| volume.map(Arc::new));
        if matches!(extent, Extent::Topology(_)) {
            return Ok(None);
        }
        let kept = self.entries.iter().position(|(known, _)| known == extent).map(|at| self.entries.remove(at));
        let entry = kept.unwrap_or_else(|| (extent.clone(), make()));
        if self.entries.len() >= CAPACITY {
            // Dragging a handle makes many solids, which must not push out what is slow to make.
            let quick = self.entries.iter().position(|(known, _)| matches!(known, Extent::Solid { .. }));
            drop(self.entries.remove(quick.unwrap_or(0)));
        }
        let made = entry.1.clone();
        self.entries.push(entry);
        made
    }
}
