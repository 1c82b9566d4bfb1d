//! What a picture shows: a view, or one hazard.

use glam::DVec3;
use hazmark_record::spatial::{Camera, Staging};
use hazmark_record::{AnyItem, Hazard, Id, View};
use hazmark_spatial::propose_view;

use super::{ASPECT, Illustrator};
use crate::layout::Dragged;
use crate::scene::{CalloutMark, Marks, Pointer, staging_of};

/// What one picture shows, whatever its size and style.
#[derive(Debug, Clone)]
pub struct Plate {
    /// What a map's numbers stand for, in their order. Other plates have none.
    pub legend: Vec<Entry>,
    /// Names it in warnings.
    pub(super) title: String,
    pub(super) marks: Marks,
    pub(super) staging: Staging,
    pub(super) framing: Framing,
    pub(super) dragged: Dragged,
}

/// One line of a legend.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Entry {
    /// As in the picture. It counts from 1 through all plates of a map.
    pub number: usize,
    /// The zone or the stuck-on sign.
    pub item: Id,
    /// Those that arise in the zone, or that the sign is for.
    pub hazards: Vec<Id>,
    pub signs: Vec<String>,
    pub text: String,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Framing {
    Fixed(Camera),
    Overview,
    /// Everything, from the side that this points to.
    From(DVec3),
}

impl Plate {
    /// Its own width over height.
    pub fn aspect(&self) -> f64 {
        if let Framing::Fixed(camera) = self.framing { camera.aspect } else { ASPECT }
    }
}

impl Illustrator {
    /// A saved view, or a made-up one. `View::default()` is the whole machine with all callouts.
    pub fn view(&self, view: &View) -> Plate {
        let (record, language) = (self.record(), self.publication.language());
        for callout in record.callouts.iter().filter(|callout| view.shows(callout.hazard)) {
            self.publication.text(&callout.text, &callout.label());
        }
        Plate {
            legend: Vec::new(),
            title: match view.number {
                0 if view.name.is_empty() => "Overview".into(),
                0 => view.name.show(language).into(),
                _ => view.head().title(language),
            },
            marks: Marks::of(record, view.hazards.as_deref(), self.tint, language, self.up()).with_way(
                record,
                view.guard_check,
                language,
            ),
            staging: staging_of(record, view),
            framing: view.camera.map_or(Framing::Overview, Framing::Fixed),
            dragged: view.positions.clone(),
        }
    }

    /// The first saved view that shows just this hazard, or else a view from which its zones are seen. `None` if it
    /// has no place on the model.
    pub fn hazard(&self, id: Id) -> Option<Plate> {
        let (record, index) = (self.record(), self.publication.index()?);
        let hazard = record.hazards.get(id)?;
        let title = hazard.head().title(self.publication.language());
        // A guard check's view is of the way in.
        let is_its_own = |view: &&View| view.hazards.as_deref() == Some(&[id]) && view.guard_check.is_none();
        let saved = record.views_in_order().into_iter().find(is_its_own);
        let mut plate = self.view(saved.unwrap_or(&View { hazards: Some(vec![id]), ..View::default() }));
        let pinned = |callout: &CalloutMark| !callout.leaders.is_empty();
        if plate.marks.zones.is_empty() && !plate.marks.callouts.iter().any(pinned) {
            return None;
        }
        if saved.is_none() {
            let extents: Vec<_> = plate.marks.zones.iter().map(|zone| &zone.extent).collect();
            // The overview stands in for a zone that does not resolve, and drawing it reports why.
            if let Ok(proposal) = propose_view(index, &extents, self.up(), ASPECT) {
                (plate.framing, plate.staging) = (Framing::Fixed(proposal.camera), proposal.staging);
            }
            plate.title = title;
        }
        if plate.marks.callouts.is_empty() {
            plate.marks.callouts.push(callout_for(hazard, plate.marks.zones.len()));
        }
        Some(plate)
    }
}

fn callout_for(hazard: &Hazard, zones: usize) -> CalloutMark {
    let leaders = (0..zones).map(Pointer::Zone).collect();
    CalloutMark { key: hazard.id, signs: hazard.signs.clone(), number: hazard.label(), text: String::new(), leaders }
}
