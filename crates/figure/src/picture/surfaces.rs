//! The layers of samples that surfaces are drawn into.

use glam::{DVec3, Vec3, Vec4};
use hazmark_step::Rgba;
use image::RgbaImage;

use super::raster::{Corner, Raster};
use crate::style;

#[derive(Clone, Copy)]
pub(super) enum Paint {
    Solid(Vec3),
    /// With stripes this many samples apart, leaning one way or the other.
    Hatched(Vec3, isize),
    Ghost,
    /// Seen through, with an opacity.
    Glass(Vec3, f32),
    /// A tint, where it lies behind something.
    Behind(Rgba),
}

/// All but the first two stay empty until they are needed.
#[derive(Default)]
pub(super) struct Layers {
    pub nearness: Vec<f32>,
    pub colour: Vec<Rgba>,
    pub ghost_nearness: Vec<f32>,
    pub ghost_brightness: Vec<f32>,
    /// The sum of colours weighted by optical density, and the density. No order of drawing matters.
    pub glass: Vec<Vec4>,
    pub behind: Vec<Rgba>,
    /// Where glass has been drawn since this was last cleared.
    pub glazed: Vec<bool>,
}

#[inline]
fn packed(colour: Vec3) -> Rgba {
    let [red, green, blue] = (colour * 255.0 + 0.5).to_array();
    [red as u8, green as u8, blue as u8, 255]
}

impl Layers {
    pub fn clear(&mut self, samples: usize) {
        self.nearness.clear();
        self.nearness.resize(samples, 0.0);
        self.colour.clear();
        self.colour.resize(samples, [0; 4]);
        self.ghost_nearness.clear();
        self.ghost_brightness.clear();
        self.glass.clear();
        self.behind.clear();
    }

    /// A corner's value is its brightness. All that is solid must be drawn before the rest.
    pub fn draw(
        &mut self,
        raster: &Raster,
        triangles: impl Iterator<Item = [Corner; 3]>,
        sectioned: bool,
        paint: Paint,
    ) {
        fn each(
            raster: &Raster,
            triangles: impl Iterator<Item = [Corner; 3]>,
            sectioned: bool,
            mut paint: impl FnMut(usize, f32, f32),
        ) {
            triangles.for_each(|corners| raster.triangle(corners, sectioned, &mut paint));
        }
        let samples = self.nearness.len();
        let in_front = raster.in_front();
        match paint {
            Paint::Solid(colour) => each(raster, triangles, sectioned, |slot, nearness, brightness| {
                if in_front(nearness, self.nearness[slot]) {
                    (self.nearness[slot], self.colour[slot]) = (nearness, packed(style::shade(colour, brightness)));
                }
            }),
            Paint::Hatched(colour, pitch) => each(raster, triangles, sectioned, |slot, nearness, brightness| {
                if in_front(nearness, self.nearness[slot]) {
                    let (x, y) = ((slot % raster.width) as isize, (slot / raster.width + raster.rows.start) as isize);
                    let stripe = (x + y * pitch.signum()).rem_euclid(pitch) * 5 < pitch.abs();
                    let brightness = brightness * if stripe { style::CAP_FACTOR } else { 1.0 };
                    (self.nearness[slot], self.colour[slot]) = (nearness, packed(style::shade(colour, brightness)));
                }
            }),
            Paint::Ghost => {
                if self.ghost_nearness.is_empty() {
                    self.ghost_nearness.extend(&self.nearness);
                    self.ghost_brightness.resize(samples, 0.0);
                }
                each(raster, triangles, sectioned, |slot, nearness, brightness| {
                    if in_front(nearness, self.ghost_nearness[slot]) {
                        (self.ghost_nearness[slot], self.ghost_brightness[slot]) = (nearness, brightness);
                    }
                });
            }
            Paint::Glass(colour, opacity) => {
                self.glass.resize(samples, Vec4::ZERO);
                self.glazed.resize(samples, false);
                let density = -(1.0 - opacity).ln();
                each(raster, triangles, sectioned, |slot, nearness, brightness| {
                    if !in_front(self.nearness[slot], nearness) {
                        self.glass[slot] += style::shade(colour, brightness).extend(1.0) * density;
                        self.glazed[slot] = true;
                    }
                });
            }
            Paint::Behind(tint) => {
                self.behind.resize(samples, [0; 4]);
                each(raster, triangles, sectioned, |slot, nearness, _| {
                    if in_front(self.nearness[slot], nearness) {
                        self.behind[slot] = tint;
                    }
                });
            }
        }
    }

    /// Lays a premultiplied texture over a view-space square whose corners run from the top left, anticlockwise.
    pub fn stick(&mut self, raster: &Raster, corners: [DVec3; 4], texture: &RgbaImage) {
        let [origin, bottom_left, _, top_right] = corners;
        let (across, down) = (top_right - origin, bottom_left - origin);
        let normal = down.cross(across).normalize_or_zero();
        if normal.dot(if raster.lens.perspective { -origin } else { DVec3::Z }) <= 0.0 {
            return;
        }
        let light = style::brightness(normal.as_vec3()).sqrt().min(1.0);
        let (constant, factor) = raster.nearness_per_sample();
        let mut paint = |slot: usize, nearness: f32, _| {
            let offset = raster.view_of(slot, nearness) - origin;
            let [u, v] = [across, down].map(|side| (offset.dot(side) / side.length_squared()).clamp(0.0, 1.0) as f32);
            let texel = image::imageops::sample_bilinear(texture, u, v).map_or([0; 4], |texel| texel.0);
            if nearness + 0.5 * (constant + factor * nearness) > self.nearness[slot] {
                let under = Vec4::from(self.colour[slot].map(f32::from)) * (1.0 - f32::from(texel[3]) / 255.0);
                let over = Vec4::from(texel.map(f32::from)) * Vec3::splat(light).extend(1.0);
                self.colour[slot] = (over + under + 0.5).to_array().map(|channel| channel as u8);
            }
        };
        for triangle in [[0, 1, 2], [0, 2, 3]] {
            raster.triangle(triangle.map(|at| Corner { view: corners[at], value: 0.0 }), true, &mut paint);
        }
    }
}
