//! The look of a picture, which the window shares. Colours are sRGB and are shaded and blended as such.

use glam::Vec3;
use hazmark_step::Rgba;

pub const AMBIENT: f32 = 0.57;
/// Unit vectors towards the lights in view space (x right, y up, z towards the eye), and their strengths.
pub const KEY_DIRECTION: Vec3 = Vec3::new(-0.36, 0.8, 0.48);
pub const KEY: f32 = 0.33;
pub const FILL_DIRECTION: Vec3 = Vec3::new(0.8, 0.0, 0.6);
pub const FILL: f32 = 0.07;
/// A light at the eye.
pub const HEAD: f32 = 0.27;
/// Black is lifted to this, so that dark parts still show their form and edges.
pub const BLACK_LEVEL: f32 = 0.15;

/// How bright a matte surface with this unit view-space normal is. Taking `|z|` lights the back of a face too.
#[inline]
pub fn brightness(normal: Vec3) -> f32 {
    let normal = normal.with_z(normal.z.abs());
    AMBIENT + KEY * normal.dot(KEY_DIRECTION).max(0.0) + FILL * normal.dot(FILL_DIRECTION).max(0.0) + HEAD * normal.z
}

/// The colour on screen, all from 0 to 1.
#[inline]
pub fn shade(colour: Vec3, brightness: f32) -> Vec3 {
    ((BLACK_LEVEL + (1.0 - BLACK_LEVEL) * colour) * brightness).min(Vec3::ONE)
}

/// From 0 to 1, without the opacity.
#[inline]
pub fn rgb([red, green, blue, _]: Rgba) -> Vec3 {
    Vec3::new(red.into(), green.into(), blue.into()) / 255.0
}

/// The opposite of [`rgb`].
pub(crate) fn opaque(colour: Vec3) -> Rgba {
    (colour.extend(1.0) * 255.0).round().as_u8vec4().to_array()
}

pub fn with_opacity([red, green, blue, _]: Rgba, opacity: f32) -> Rgba {
    [red, green, blue, (opacity * 255.0) as u8]
}

/// For a body that has no colour in the file.
pub const BODY: Rgba = [190, 195, 202, 255];
pub const EDGE: Rgba = [26, 29, 34, 235];
/// Only the nearest ghost surface at a pixel is drawn.
pub const GHOST: Rgba = [150, 165, 185, 44];
pub const GHOST_EDGE: Rgba = [84, 96, 112, 130];
/// A ghost's edges in line art.
pub const GHOST_LINE: Rgba = [158, 167, 180, 255];
pub const FLOOR: Rgba = [150, 156, 165, 140];
pub const FIGURE: Rgba = [150, 165, 184, 255];
/// The outline of a face that could not be meshed.
pub const UNMESHED: Rgba = [200, 0, 160, 255];
/// A cap has its body's colour times this, and its hatching is darker again by the same factor.
pub const CAP_FACTOR: f32 = 0.84;

pub const ZONE: Rgba = [250, 56, 8, 255];
/// From low to very high risk.
pub const RISK: [Rgba; 4] = [[46, 160, 84, 255], [250, 200, 20, 255], [245, 120, 10, 255], [214, 24, 36, 255]];
pub const UNRATED: Rgba = [140, 96, 200, 255];
/// The share of a tinted face's colour that is the tint.
pub const TINT_SHARE: f32 = 0.88;
/// The opacity of a tint that lies behind something.
pub const HIDDEN_TINT_OPACITY: f32 = 0.2;
/// The opacity of each wall of a volume.
pub const VOLUME_OPACITY: f32 = 0.17;

pub const INK: Rgba = [26, 29, 34, 255];
pub const PAPER: Rgba = [255, 255, 255, 255];
pub const SMALL_PRINT: Rgba = [104, 110, 120, 255];
pub const OPEN_DECISIONS: Rgba = [255, 214, 102, 255];
pub const CALLOUT_BORDER: Rgba = [150, 156, 165, 255];

/// The width of an edge in a picture of this size. A tinted edge is three times as wide, and a point seven times.
pub fn edge_width_px(size_px: glam::DVec2) -> f64 {
    (size_px.element_product().sqrt() / 1300.0).max(0.7)
}
