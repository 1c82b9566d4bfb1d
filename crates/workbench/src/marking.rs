//! Turns picked geometry into zones, hazards and stuck-on signs.

use anyhow::{Context, Result};
use glam::{DQuat, DVec3};
use hazmark_panels::tr;
use hazmark_record::spatial::{Extent, Member, Solid, Sticking};
use hazmark_record::{Callout, Classification, Edit, Hazard, Id, Sticker, Text, Zone, ZoneChoice};
use hazmark_spatial::{Element, Index, Place, camera, measure};
use hazmark_step::Bounds;

use crate::Workbench;

const FIRST_MARGIN_MM: f64 = 25.0;
/// A stuck-on sign starts at the size for this viewing distance.
const FIRST_VIEWING_DISTANCE_MM: f64 = 1000.0;

#[derive(Clone, Copy, PartialEq)]
pub enum ZoneShape {
    Picked,
    Box,
    Cylinder,
    Sphere,
    Margin,
}

/// Gives a zone new geometry. A margin or an envelope stays one; an open review is thereby decided.
pub fn bind(zone: &mut Zone, members: Vec<Member>) {
    match &mut zone.mapping.extent {
        Some(Extent::Margin { around: own, .. } | Extent::Envelope { moving: own, .. }) => *own = members,
        extent => *extent = Some(Extent::Topology(members)),
    }
    zone.mapping.review.iter_mut().for_each(|review| review.decision = Some(ZoneChoice::Repick));
}

/// A solid round the places. It is given in the first one's part, so that it moves with that part.
fn enclosing(index: &Index, places: &[Place], shape: ZoneShape) -> Option<Extent> {
    let (model, first) = (index.model(), *places.first()?);
    let occurrence = model.occurrence_of(first.instance);
    let part_from_world = occurrence.world_from_part.inverse();
    let points = places.iter().flat_map(|place| {
        let part_from_mesh = part_from_world * model.instances[place.instance].world_from_mesh;
        place
            .element
            .points(model.body_of(place.instance))
            .into_iter()
            .map(move |point| part_from_mesh.transform_point3(point))
    });
    let points: Vec<DVec3> = points.collect();
    let size = Bounds::of(points.iter().copied()).size();
    // Without an axis of its own, a cylinder stands along the side that differs most from the other two.
    let odd = DVec3::new((size.y - size.z).abs(), (size.x - size.z).abs(), (size.x - size.y).abs()).min_position();
    let axis =
        measure::axis(index, first).map_or(DVec3::AXES[odd], |axis| DVec3::from(axis.direction).normalize_or(DVec3::Z));
    let rotation =
        if shape == ZoneShape::Cylinder { DQuat::from_rotation_arc(DVec3::Z, axis) } else { DQuat::IDENTITY };
    let local: Vec<DVec3> = points.iter().map(|&point| rotation.inverse() * point).collect();
    let bounds = Bounds::of(local.iter().copied());
    let margin = if bounds.diagonal() < 1.0 {
        2.0 * FIRST_MARGIN_MM
    } else {
        (0.04 * bounds.diagonal()).clamp(1.0, FIRST_MARGIN_MM)
    };
    let reach = |length: fn(DVec3) -> f64| {
        (local.iter().map(|&point| length(point - bounds.centre())).fold(0.0, f64::max) + margin).ceil()
    };
    let size = bounds.grown(margin).size().ceil();
    let solid = match shape {
        ZoneShape::Cylinder => {
            Solid::Cylinder { radius_mm: reach(|offset| offset.truncate().length()), height_mm: size.z }
        }
        ZoneShape::Sphere => Solid::Sphere { radius_mm: reach(DVec3::length) },
        _ => Solid::Box { size_mm: size.into() },
    };
    Some(Extent::Solid {
        solid,
        frame: Some(occurrence.path.clone()),
        centre: (rotation * bounds.centre()).into(),
        rotation: rotation.into(),
    })
}

impl Workbench {
    /// Makes the picked geometry a zone of this hazard, or of a new one.
    pub(crate) fn mark(&mut self, shape: ZoneShape, hazard: Option<Id>) {
        let (Some(index), places) = (self.viewport.index().cloned(), self.viewport.picked_places()) else { return };
        if places.is_empty() {
            return self.notices.say(tr!("Click the model in the 3D view first."));
        }
        let members = self.viewport.picked_members();
        let name = hazmark_panels::part_name(&members[0].path).to_owned();
        let extent = match shape {
            ZoneShape::Picked => Some(Extent::Topology(members)),
            ZoneShape::Margin => Some(Extent::Margin { around: members, margin_mm: FIRST_MARGIN_MM }),
            _ => enclosing(&index, &places, shape),
        };
        extent.into_iter().for_each(|extent| self.add_zone(name.clone(), extent, hazard));
    }

    pub(crate) fn add_zone(&mut self, name: String, extent: Extent, hazard: Option<Id>) {
        let Some(document) = &self.document else { return };
        let (revision, text) = (document.revision(), |wording: &str| Text::new(&document.language, wording));
        let known = hazard.and_then(|id| revision.hazards.get(id));
        let mut hazard = known.cloned().unwrap_or_else(|| Hazard {
            classification: Classification::External,
            ..Hazard::new(text(tr!("New hazard")))
        });
        let mut zone = Zone { classification: hazard.classification, ..Zone::new(text(&name)) };
        zone.mapping.extent = Some(extent);
        hazard.zones.push(zone.id);
        let mut callout =
            revision.callouts.iter().find(|callout| callout.hazard == hazard.id).cloned().unwrap_or_else(|| Callout {
                classification: hazard.classification,
                hazard: hazard.id,
                signs: hazard.signs.clone(),
                show_number: true,
                ..Callout::new("")
            });
        callout.zones.push(zone.id);
        let (id, is_new) = (hazard.id, known.is_none());
        if self.apply(vec![Edit::put(zone), Edit::put(hazard), Edit::put(callout)], None) {
            self.viewport.set_picked(Vec::new());
            self.viewport.hazards.iter_mut().for_each(|shown| shown.push(id));
            self.selected = Some(id);
            if is_new {
                self.panels.focus_name();
            }
        }
    }

    /// Sticks a sign where the picked face was clicked, upright. A selected sign that has lost its place gets it.
    pub(crate) fn stick(&mut self, hazard: Option<Id>, sign: String) -> Result<()> {
        let on_face =
            |hit: &hazmark_spatial::Hit| matches!(hit.place.element, Element::Face(_) | Element::Point { .. });
        let hit = self.viewport.picked.iter().rev().find_map(|pick| pick.hit.filter(on_face));
        let found = hit.zip(self.viewport.scene()).zip(self.document.as_ref().zip(self.viewport.camera));
        let ((hit, scene), (document, eye)) =
            found.context(tr!("Click the face where the sign should be stuck first."))?;
        let anchor = scene.stage.anchor(&hit);
        let part_from_world = scene.stage.anchor_frame(&anchor)?.1.inverse();
        let sky = camera::up_vector(document.up());
        let up = if sky.dot(hit.normal).abs() < 0.95 { sky } else { camera::axes(&eye)[1] - camera::axes(&eye)[2] };
        let [normal, up] = [hit.normal, up.reject_from(hit.normal)]
            .map(|world| part_from_world.transform_vector3(world).normalize_or_zero().into());
        let revision = document.revision();
        let selected = self.selected.and_then(|id| revision.stickers.get(id)).filter(|sticker| sticker.sign == sign);
        let classification = hazard
            .and_then(|id| revision.hazards.get(id))
            .map_or(Classification::External, |hazard| hazard.classification);
        let suggested = hazmark_figure::signs::suggested_width_mm(&sign, FIRST_VIEWING_DISTANCE_MM);
        let mut sticker =
            selected.cloned().unwrap_or_else(|| Sticker { classification, hazard, sign, ..Sticker::new("") });
        let width_mm = sticker.sticking.as_ref().map(|sticking| sticking.width_mm).or(suggested).unwrap_or(50.0);
        (sticker.sticking, sticker.recheck) = (Some(Sticking { anchor, normal, up, width_mm }), Vec::new());
        let id = sticker.id;
        if self.apply(vec![Edit::put(sticker)], None) {
            self.viewport.set_picked(Vec::new());
            self.selected = Some(id);
        }
        Ok(())
    }
}
