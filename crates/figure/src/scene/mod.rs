//! What one view shows, for any renderer. All geometry is in world space unless stated.

mod build;
mod criticality;
mod marks;
mod record;
mod volumes;
mod way;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use hazmark_record::Id;
use hazmark_record::spatial::{Camera, Up};
use hazmark_spatial::volume::Volume;
use hazmark_spatial::{Cap, Lens, Mesh, Stage, camera};
use hazmark_step::{Body, Bounds, Edge, Rgba};

use crate::style;
pub use marks::{CalloutMark, Marks, Pointer, SignMark, ZoneMark};
pub use record::{Tint, risk_colour, staging_of};
pub use volumes::VolumeCache;
pub use way::{WayDrawing, WayMark, view_of_check};

#[derive(Clone)]
pub struct Scene {
    pub stage: Stage,
    pub tints: Tints,
    /// The segments of the tinted edges.
    pub tinted_lines: Vec<([DVec3; 2], Rgba)>,
    pub volumes: Vec<TintedVolume>,
    /// Already cut by the other planes, so draw them without the sections.
    pub caps: Vec<Cap>,
    /// Lines only. Like the figure, it is not cut by sections.
    pub floor: Option<Mesh>,
    pub figure: Option<Mesh>,
    pub stuck_signs: Vec<StuckSign>,
    /// The outlines of faces that could not be meshed.
    pub unmeshed: Vec<[DVec3; 2]>,
    pub callouts: Vec<Callout>,
    pub way: Option<WayMark>,
    /// Around everything above.
    pub bounds: Bounds,
    /// What should be shown and is not. Tell the user.
    pub problems: Vec<Problem>,
    /// The outermost points of what is drawn.
    pub(crate) outline: Vec<DVec3>,
    /// Parts are light grey, so that zones stand out without colour.
    pub(crate) pale: bool,
    /// Of callouts, where there is room.
    pub(crate) least_font_px: f64,
}

/// Zone colours, by instance and by the index of the face or edge in its body.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tints {
    pub bodies: BTreeMap<usize, Rgba>,
    /// These overrule the body's tint, and stay solid on a ghost.
    pub faces: BTreeMap<(usize, usize), Rgba>,
    pub edges: BTreeMap<(usize, usize), Rgba>,
    pub points: Vec<(DVec3, Rgba)>,
}

#[derive(Debug, Clone)]
pub struct TintedVolume {
    /// The same allocation for as long as the [`VolumeCache`] holds it, so a GPU copy can be kept by address.
    pub volume: Arc<Volume>,
    pub colour: Rgba,
}

#[derive(Debug, Clone, PartialEq)]
pub struct StuckSign {
    pub code: String,
    /// Of the square that [`Signs::render`](crate::Signs::render) fills: top left, bottom left, bottom right, top
    /// right. It is lifted off its face, and is seen from the front only.
    pub corners: [DVec3; 4],
}

#[derive(Debug, Clone, PartialEq)]
pub struct Callout {
    pub key: Id,
    pub signs: Vec<String>,
    /// May be empty, like the text.
    pub number: String,
    pub text: String,
    /// For each leader, the points at which it may end.
    pub leaders: Vec<Vec<LeaderEnd>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LeaderEnd {
    pub point: DVec3,
    /// `false` on a part that is hidden.
    pub drawn: bool,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{subject}: {cause}")]
pub struct Problem {
    /// The zone, callout or sign, as people know it.
    pub subject: String,
    pub cause: String,
}

impl Callout {
    /// It says no more than a number from a legend, and a sign.
    fn is_numbered(&self) -> bool {
        self.text.is_empty() && self.signs.len() < 2 && self.number.parse::<usize>().is_ok()
    }

    pub(crate) fn is_balloon(&self) -> bool {
        self.is_numbered() && self.signs.is_empty()
    }

    pub(crate) fn name(&self) -> String {
        marks::callout_name(&self.number, &self.text, &self.signs)
    }
}

impl Tints {
    pub fn of_face(&self, instance: usize, face: usize) -> Option<Rgba> {
        self.faces.get(&(instance, face)).or_else(|| self.bodies.get(&instance)).copied()
    }

    /// The body or one of its faces is tinted.
    pub fn touches(&self, instance: usize) -> bool {
        self.bodies.contains_key(&instance) || self.faces.range((instance, 0)..(instance + 1, 0)).next().is_some()
    }
}

impl Scene {
    pub fn lens(&self, camera: &Camera, size_px: DVec2) -> Lens {
        Lens::new(camera, size_px, &self.bounds)
    }

    /// Keeps the direction, and shows everything, with room for callouts if there are any.
    pub fn fit(&self, camera: &Camera, aspect: f64) -> Camera {
        camera::fit_points(camera, &self.outline, aspect, self.fill())
    }

    pub fn overview(&self, up: Up, aspect: f64) -> Camera {
        camera::overview(&self.outline, up, aspect, self.fill())
    }

    fn fill(&self) -> DVec2 {
        match &self.callouts {
            none if none.is_empty() => camera::FILL,
            all if all.iter().all(Callout::is_balloon) => camera::FILL.with_x(0.82),
            all if all.iter().all(Callout::is_numbered) => camera::FILL.with_x(0.76),
            _ => camera::FILL_WITH_CALLOUTS,
        }
    }

    /// With its tint. An opacity below 255 means that the face is seen through.
    pub fn face_colour(&self, instance: usize, face: usize) -> Rgba {
        let own = self.stage.model().body_of(instance).faces[face].colour.unwrap_or_else(|| self.body_colour(instance));
        self.tinted(own, self.tints.of_face(instance, face))
    }

    pub fn cap_colour(&self, instance: usize) -> Rgba {
        let own = self.tinted(self.body_colour(instance), self.tints.bodies.get(&instance).copied());
        let [red, green, blue, _] = own.map(|channel| (f32::from(channel) * style::CAP_FACTOR) as u8);
        [red, green, blue, 255]
    }

    fn tinted(&self, own: Rgba, tint: Option<Rgba>) -> Rgba {
        match tint {
            Some(tint) if self.pale => {
                style::opaque(style::rgb(style::PAPER).lerp(style::rgb(tint), style::TINT_SHARE))
            }
            Some(tint) => style::opaque(style::rgb(own).lerp(style::rgb(tint), style::TINT_SHARE)),
            None if self.pale => {
                let grey = (216.0 + 13.0 * style::rgb(own).element_sum()) as u8;
                [grey, grey, grey, own[3]]
            }
            None => own,
        }
    }

    fn body_colour(&self, instance: usize) -> Rgba {
        let model = self.stage.model();
        model.instances[instance].colour.or(model.body_of(instance).colour).unwrap_or(style::BODY)
    }

    /// Seams are not drawn, nor is the join between two halves of one cylinder, sphere or plane.
    pub fn draws_edge(body: &Body, edge: &Edge) -> bool {
        let [Some(one), Some(other)] = edge.faces.map(|face| face.map(|face| &body.faces[face as usize])) else {
            return true;
        };
        let joined = one.same_sense == other.same_sense && one.colour == other.colour;
        !(edge.is_seam()
            || joined && one.surface.as_ref().zip(other.surface.as_ref()).is_some_and(|(a, b)| build::coincide(a, b)))
    }
}
