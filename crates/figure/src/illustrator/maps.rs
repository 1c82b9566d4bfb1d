//! Numbered overviews of the zones, and of the signs on the machine.

use std::collections::BTreeMap;

use glam::{DVec3, dvec2};
use hazmark_record::spatial::{Anchor, Staging, Sticking, Visibility};
use hazmark_record::{AnyItem, Catalogue, Id, Sticker};
use hazmark_spatial::{Lens, camera};

use super::plate::Framing;
use super::{ASPECT, Entry, Illustrator, Plate};
use crate::Scene;
use crate::layout::Dragged;
use crate::scene::{CalloutMark, Marks, Pointer};

/// More are hard to tell apart.
const MOST_ZONES_A_PLATE: usize = 24;
const MOST_SIGNS_A_PLATE: usize = 14;
/// Turns from the front and elevations in degrees, the customary three-quarter views first.
const CORNERS: [[f64; 2]; 4] = [[38.0, 26.0], [-142.0, 26.0], [-38.0, 26.0], [142.0, 26.0]];
const OTHER_SIDES: [[f64; 2]; 10] = [
    [10.0, 8.0],
    [-170.0, 8.0],
    [80.0, 8.0],
    [-80.0, 8.0],
    [38.0, 62.0],
    [-142.0, 62.0],
    [-38.0, 62.0],
    [142.0, 62.0],
    [38.0, -35.0],
    [-142.0, -35.0],
];
/// The cosine of the slant at which a sign can still be made out.
const LEAST_FACING: f64 = 0.35;

impl Illustrator {
    /// The map of hazard zones: a number for each zone that has a hazard and a place. Many zones take several plates.
    pub fn zone_maps(&self) -> Vec<Plate> {
        let record = self.record();
        let mut hazards_by_zone: BTreeMap<Id, Vec<_>> = BTreeMap::new();
        for (hazard, zone) in record.placements() {
            let applies = record.hazards.get(hazard).filter(|hazard| hazard.dismissed.is_none());
            hazards_by_zone.entry(zone).or_default().extend(applies);
        }
        let mut entries = Vec::new();
        for zone in record.zones.iter().filter(|zone| !zone.is_retired() && self.publication.index().is_some()) {
            let Some(mut hazards) = hazards_by_zone.remove(&zone.id).filter(|found| !found.is_empty()) else {
                continue;
            };
            if zone.extent().is_none() {
                self.publication.warn(format!("{} has no place on the model, so no map shows it", zone.label()));
                continue;
            }
            hazards.sort_by_key(|hazard| (hazard.number, hazard.id));
            hazards.dedup_by_key(|hazard| hazard.id);
            let mut signs: Vec<String> = Vec::new();
            for code in hazards.iter().flat_map(|hazard| &hazard.signs) {
                if !signs.contains(code) {
                    signs.push(code.clone());
                }
            }
            let (text, hazards) = (self.publication.name(zone.head()).into(), hazards.iter().map(|one| one.id));
            entries.push(Entry { number: entries.len() + 1, item: zone.id, hazards: hazards.collect(), signs, text });
        }
        even_chunks(&entries, MOST_ZONES_A_PLATE).map(|legend| self.zone_map(legend)).collect()
    }

    fn zone_map(&self, legend: &[Entry]) -> Plate {
        let zones: Vec<Id> = legend.iter().map(|entry| entry.item).collect();
        let (mut marks, positions) =
            Marks::of_zones(self.record(), &zones, self.tint, self.publication.language(), self.up());
        let callout = |entry: &Entry| balloon(entry, positions.get(&entry.item).map(|&at| Pointer::Zone(at)));
        marks.callouts = legend.iter().map(callout).collect();
        let mut plate = map("Map of hazard zones", marks, legend.to_vec(), Framing::Overview);
        if let Ok(scene) = self.scene(&plate.marks, &plate.staging) {
            let seen = |side: &DVec3| {
                let lens = self.lens_from(&scene, *side);
                let ends = scene.callouts.iter().map(|callout| callout.leaders.iter().flatten());
                ends.filter(|ends| ends.clone().any(|end| scene.stage.sees(&lens, end.point))).count()
            };
            let best = CORNERS.map(|corner| self.side(corner)).into_iter().rev().max_by_key(seen);
            plate.framing = best.map_or(plate.framing, Framing::From);
        }
        plate
    }

    /// The map of the signs on the machine, from as few sides as show them all. Each sign is numbered on one plate.
    /// One that is seen from no side gets a dashed leader.
    pub fn sign_maps(&self) -> Vec<Plate> {
        let marks = Marks::of(self.record(), Some(&[]), self.tint, self.publication.language(), self.up());
        let Ok(scene) = self.scene(&marks, &Staging::default()) else { return Vec::new() };
        let sides: Vec<DVec3> = CORNERS.into_iter().chain(OTHER_SIDES).map(|angles| self.side(angles)).collect();
        let lenses: Vec<Lens> = sides.iter().map(|&side| self.lens_from(&scene, side)).collect();
        let mut waiting = Vec::new();
        for sticker in self.record().stickers.iter() {
            match sticker
                .sticking
                .as_ref()
                .and_then(|sticking| Some((sticking, good_sides(&scene, sticking, &lenses)?)))
            {
                Some((sticking, good)) => waiting.push((sticker, sticking, good)),
                None => {
                    self.publication.warn(format!("{} has no place on the model, so no map shows it", sticker.label()))
                }
            }
        }
        let (mut plates, mut numbers) = (Vec::new(), 1..);
        while let Some(side) = (0..sides.len())
            .rev()
            .max_by_key(|&side| waiting.iter().filter(|(.., good)| good[side]).count())
            .filter(|_| !waiting.is_empty())
        {
            let shown: Vec<_> = waiting.extract_if(.., |(.., good)| good[side]).collect();
            for shown in even_chunks(&shown, MOST_SIGNS_A_PLATE) {
                let mut plate = map("Map of signs", marks.clone(), Vec::new(), Framing::From(sides[side]));
                for ((sticker, sticking, _), number) in shown.iter().zip(&mut numbers) {
                    let entry = self.sign_entry(sticker, number);
                    let callout = balloon(&entry, Some(Pointer::Anchor(foot(sticking))));
                    plate.marks.callouts.push(CalloutMark { signs: entry.signs.clone(), ..callout });
                    plate.legend.push(entry);
                }
                plates.push(plate);
            }
        }
        plates
    }

    fn sign_entry(&self, sticker: &Sticker, number: usize) -> Entry {
        let standard = Catalogue::get().sign(&sticker.sign).filter(|_| sticker.name.is_empty());
        let text = self.publication.text(standard.map_or(&sticker.name, |sign| &sign.name), &sticker.label()).into();
        Entry {
            number,
            item: sticker.id,
            hazards: Vec::from_iter(sticker.hazard),
            signs: vec![sticker.sign.clone()],
            text,
        }
    }

    fn side(&self, [turn_deg, elevation_deg]: [f64; 2]) -> DVec3 {
        let [right, sky, front] = camera::model_axes(self.up());
        front * turn_deg.to_radians().cos()
            + right * turn_deg.to_radians().sin()
            + sky * elevation_deg.to_radians().tan()
    }

    fn lens_from(&self, scene: &Scene, side: DVec3) -> Lens {
        scene.lens(&self.camera(scene, Framing::From(side), ASPECT), dvec2(ASPECT, 1.0) * 1000.0)
    }
}

fn map(title: &str, marks: Marks, legend: Vec<Entry>, framing: Framing) -> Plate {
    Plate { legend, title: title.into(), marks, staging: Staging::default(), framing, dragged: Dragged::new() }
}

fn balloon(entry: &Entry, pointer: Option<Pointer>) -> CalloutMark {
    let (number, leaders) = (entry.number.to_string(), Vec::from_iter(pointer));
    CalloutMark { key: entry.item, signs: Vec::new(), number, text: String::new(), leaders }
}

fn even_chunks<T>(items: &[T], most: usize) -> impl Iterator<Item = &[T]> {
    items.chunks(items.len().div_ceil(items.len().div_ceil(most).max(1)).max(1))
}

/// The leader ends at the lower rim, so that its dot does not cover the sign.
fn foot(sticking: &Sticking) -> Anchor {
    let down = -DVec3::from(sticking.up).reject_from(sticking.normal.into()).normalize_or_zero();
    let at = DVec3::from(sticking.anchor.at) + down * sticking.width_mm * 0.5;
    Anchor { at: at.into(), ..sticking.anchor.clone() }
}

/// For each lens, whether it will do for the sign; at least one does. `None` if its part is not in the model.
fn good_sides(scene: &Scene, sticking: &Sticking, lenses: &[Lens]) -> Option<Vec<bool>> {
    let (instance, world_from_part) = scene.stage.anchor_frame(&sticking.anchor).ok()?;
    let normal = world_from_part.transform_vector3(sticking.normal.into()).normalize_or_zero();
    let [centre, foot] = [sticking.anchor.at, foot(sticking).at].map(|at| world_from_part.transform_point3(at.into()));
    let drawn = scene.stage.visibility[instance] != Visibility::Hidden;
    let rank = |lens: &Lens| {
        let faces = (lens.world_from_view.translation - centre).normalize_or_zero().dot(normal) >= LEAST_FACING;
        let seen = |point| faces && drawn && scene.stage.sees(lens, point);
        (faces, seen(centre), seen(foot))
    };
    let ranks: Vec<_> = lenses.iter().map(rank).collect();
    let best = ranks.iter().max()?;
    Some(ranks.iter().map(|rank| rank == best).collect())
}
