//! Decides which views the page has, and where each hazard and zone leads.

use std::collections::BTreeMap;

use hazmark_figure::scene::staging_of;
use hazmark_figure::{ASPECT, Publication, Scene, picture};
use hazmark_record::spatial::Camera;
use hazmark_record::{Id, PsiRevision, View};
use hazmark_spatial::propose_view;
use hazmark_step::Progress;

use super::geometry::Geometry;
use super::markup::data_url;
use crate::error::{Error, advance};
use crate::exhibit::Exhibit;

/// About 200 dpi in print.
const PICTURE_PX: (u32, u32) = (1200, 800);

#[derive(Default)]
pub struct Tour {
    /// They show the first of the model's scenes.
    pub pictures: Vec<ViewPicture>,
    /// By hazard and by zone.
    pub stops: BTreeMap<Id, Stop>,
    /// For the script. Empty without the 3D view.
    pub model: Vec<u8>,
    pub has_left_out: bool,
}

pub struct ViewPicture {
    /// `None` for the whole machine.
    pub view: Option<Id>,
    /// By edition, or just one for all.
    pub urls: Vec<String>,
}

#[derive(Clone, Copy, Default)]
pub struct Stop {
    pub scene: Option<usize>,
    pub picture: Option<usize>,
    /// It has zones, and the model shows none of them.
    pub is_unseen: bool,
}

/// A hazard or a zone.
struct Destination {
    id: Id,
    hazards: Vec<Id>,
    zones: Vec<Id>,
}

impl Tour {
    pub fn new(
        exhibit: &mut Exhibit,
        editions: &[Publication],
        in_3d: bool,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let record = exhibit.publication.published().revision();
        let (whole, mut views) = (View::default(), record.views_in_order());
        let shows_all = |view: &&View| view.hazards.is_none() && staging_of(record, view).visibility.is_empty();
        if !views.iter().any(shows_all) {
            views.insert(0, &whole);
        }
        let destinations = destinations(record);
        progress.add_work(views.len() + destinations.len());
        let mut tour = Self { has_left_out: exhibit.left_out.contains(&true), ..Self::default() };
        let mut geometry = in_3d.then(|| Geometry::new(exhibit));
        for view in &views {
            let (mut scene, zones) = exhibit.scene(&staging_of(record, view), view.hazards.as_deref());
            let camera = view.camera.unwrap_or_else(|| scene.overview(exhibit.up, ASPECT));
            geometry.as_mut().map(|geometry| geometry.add_scene(exhibit, &scene, &zones, &camera));
            let urls = draw(&mut scene, &camera, view, editions)?;
            tour.pictures.push(ViewPicture { view: Some(view.id).filter(|id| !id.is_nil()), urls });
            advance(progress)?;
        }

        let mut proposed = BTreeMap::new();
        for Destination { id, hazards, zones } in destinations {
            let placed = |&at: &usize| zones.contains(&exhibit.zones[at].zone.id);
            let placed: Vec<usize> = (0..exhibit.zones.len()).filter(placed).collect();
            let showing = (0..views.len()).filter(|&at| hazards.iter().all(|&hazard| views[at].shows(hazard)));
            let breadth = |&at: &usize| views[at].hazards.as_ref().map_or(usize::MAX, Vec::len);
            let picture = showing.filter(|&at| !hazards.is_empty() || views[at].hazards.is_none()).min_by_key(breadth);
            // The engineer's own view of just this goes before one that is worked out.
            let is_whole = hazards.iter().all(|&hazard| record.zones_of(hazard).len() == zones.len());
            let mut scene = picture.filter(|at| is_whole && breadth(at) == hazards.len());
            if let Some(geometry) = geometry.as_mut().filter(|_| scene.is_none() && !placed.is_empty()) {
                let propose = || propose(exhibit, geometry, &hazards, &placed);
                scene = *proposed.entry((hazards.clone(), placed.clone())).or_insert_with(propose);
            }
            let is_unseen = placed.is_empty() && !zones.is_empty();
            tour.stops.insert(id, Stop { scene: scene.or(picture), picture, is_unseen });
            advance(progress)?;
        }
        tour.model = geometry.map(|geometry| geometry.finish(exhibit)).transpose()?.unwrap_or_default();
        Ok(tour)
    }
}

fn destinations(record: &PsiRevision) -> Vec<Destination> {
    let hazards = record.hazards.iter().filter(|hazard| hazard.dismissed.is_none()).map(|hazard| {
        let zones = record.zones_of(hazard.id).iter().map(|zone| zone.id).collect();
        Destination { id: hazard.id, hazards: vec![hazard.id], zones }
    });
    let zones = record.zones.iter().filter(|zone| !zone.is_retired()).map(|zone| {
        let hazards = record.hazards_in(zone.id).into_iter().filter(|hazard| hazard.dismissed.is_none());
        Destination { id: zone.id, hazards: hazards.map(|hazard| hazard.id).collect(), zones: vec![zone.id] }
    });
    hazards.chain(zones).collect()
}

/// A scene in which the zones can be seen.
fn propose(exhibit: &mut Exhibit, geometry: &mut Geometry, hazards: &[Id], zones: &[usize]) -> Option<usize> {
    let extents: Vec<_> = zones.iter().map(|&at| &exhibit.zones[at].extent).collect();
    // What keeps a zone from being shown has been reported when it was placed.
    let proposal = propose_view(&exhibit.index, &extents, exhibit.up, ASPECT).ok()?;
    let (scene, mut shown) = exhibit.scene(&proposal.staging, Some(hazards));
    shown.extend(zones.iter().filter(|_| hazards.is_empty()));
    Some(geometry.add_scene(exhibit, &scene, &shown, &proposal.camera))
}

fn draw(scene: &mut Scene, camera: &Camera, view: &View, editions: &[Publication]) -> Result<Vec<String>, Error> {
    let has_words = scene.callouts.iter().any(|callout| !callout.text.is_empty());
    let options = picture::Options::new(PICTURE_PX.0, PICTURE_PX.1);
    let in_language = |publication: &Publication| {
        for callout in &mut scene.callouts {
            if let Some(item) = publication.published().revision().callouts.get(callout.key) {
                callout.text = publication.text(&item.text, &item.label()).into();
            }
        }
        let mut picture = picture::render(scene, camera, &view.positions, publication.signs(), options)?;
        let place = if view.id.is_nil() { "the picture of the whole machine".into() } else { view.label() };
        picture.warnings.iter().for_each(|warning| publication.warn(format!("{place}: {warning}")));
        // Six bits a channel look the same, and take a quarter less room.
        picture.image.iter_mut().for_each(|channel| *channel |= 3);
        data_url(&picture.image)
    };
    editions.iter().take(if has_words { editions.len() } else { 1 }).map(in_language).collect()
}
