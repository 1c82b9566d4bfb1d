//! Line art: a [`Scene`] as flat shapes, with hidden lines removed.

mod curves;
mod facets;
mod piercings;
mod polylines;
mod regions;
mod sight;
mod strokes;

use glam::{DAffine2, DVec2, dvec2};
use hazmark_record::spatial::Camera;

use super::raster::Raster;
use crate::canvas::{Group, Polyline, Shape};
use crate::layout::Rect;
use crate::{Scene, style};
use facets::{Facets, Placed, Region};
use strokes::Strokes;

/// In line widths. The machine covers the inner half of its outline.
const OUTLINE: f64 = 3.8;
/// In line widths. What is smaller gets no heavy outline.
const LEAST_OUTLINED: f64 = 40.0;
/// More openings than this are a wire mesh, which outlines would blacken. Only far larger ones then get one.
const MOST_OPENINGS: usize = 150;
const HATCH_PITCH: f64 = 5.0;
/// A zone that is seen is lighter than in a shaded picture, so that the lines on it can be read.
const ZONE_OPACITY: f32 = 0.72;

/// `line_px` is the width of an ordinary line.
pub(crate) fn shapes(scene: &Scene, camera: &Camera, size_px: DVec2, line_px: f64) -> Vec<Shape> {
    let raster = Raster::new(scene, camera, size_px);
    let instances = Placed::all(scene, &raster);
    let facets = Facets::new(scene, &raster, &instances);
    let (mut shapes, mut signs) = (Vec::new(), Vec::new());
    let traced = regions::trace(&facets, &raster, line_px);
    let pierced = facets.piercings(&traced.neighbours);
    for (region, loops) in traced.regions.into_iter().filter(|region| !region.1.is_empty()) {
        let shape = painted(region, loops, scene, &raster, line_px);
        if matches!(region, Region::Sign(_)) { &mut signs } else { &mut shapes }.push(shape);
    }
    let strokes = Strokes::new(scene, &raster, facets, line_px);
    shapes.push(strokes.props());
    shapes.extend(strokes.edges(&instances, &pierced));
    shapes.extend(signs);
    shapes.push(strokes.marks());
    shapes
}

fn painted(region: Region, loops: Vec<Polyline>, scene: &Scene, raster: &Raster, line_px: f64) -> Shape {
    let filled = |class, loops, colour| Shape::group(class, vec![Shape::Fill { loops, colour }]);
    let clipped =
        |class, loops, shape| Shape::Group(Group { class, clip: Some(loops), shapes: vec![shape], ..Group::default() });
    match region {
        Region::Solid => {
            let least_px = LEAST_OUTLINED * line_px * if loops.len() > MOST_OPENINGS { 5.0 } else { 1.0 };
            let large = loops.iter().filter(|line| area(line) > least_px * least_px);
            let outline = Shape::stroke(large.cloned().collect(), style::INK, OUTLINE * line_px);
            Shape::group("outline", vec![outline, Shape::Fill { loops, colour: style::PAPER }])
        }
        Region::Figure => filled("scale", loops, style::with_opacity(style::FIGURE, 0.4)),
        Region::WholeZone(colour) => {
            filled("hidden-zone", loops, style::with_opacity(colour, style::HIDDEN_TINT_OPACITY))
        }
        Region::SeenZone(colour) => {
            let lightened = style::rgb(style::PAPER).lerp(style::rgb(colour), ZONE_OPACITY);
            filled("zone", loops, style::opaque(lightened))
        }
        Region::Cap { rising } => {
            let lines = hatching(Rect::around(loops.iter().flatten().copied()), rising, HATCH_PITCH * line_px);
            clipped("section", loops, Shape::stroke(lines, style::INK, 0.55 * line_px))
        }
        Region::Ghost | Region::Pane => filled("see-through", loops, style::with_opacity(style::GHOST, 0.12)),
        Region::Volume { colour, walls, .. } => {
            let border = (walls == 1).then(|| Shape::stroke(loops.clone(), colour, 0.9 * line_px));
            let wall = Shape::Fill { loops, colour: style::with_opacity(colour, style::VOLUME_OPACITY) };
            Shape::group("volume", [wall].into_iter().chain(border).collect())
        }
        Region::Sign(number) => {
            let (sign, lens) = (&scene.stuck_signs[number], &raster.lens);
            let [a, b, c, d] =
                sign.corners.map(|corner| lens.pixel_of_view(lens.view_from_world.transform_point3(corner)));
            // SVG knows no perspective, so this is the parallelogram that comes closest.
            let (across, down) = ((d - a).midpoint(c - b), (b - a).midpoint(c - d));
            let page_from_sign = DAffine2::from_cols(across, down, (a + b + c + d) / 4.0 - across.midpoint(down));
            clipped("sign", loops, Shape::Sign { code: sign.code.clone(), page_from_sign })
        }
    }
}

fn area(closed: &Polyline) -> f64 {
    closed.windows(2).map(|side| side[0].perp_dot(side[1])).sum::<f64>().abs() / 2.0
}

/// Lines at 45 degrees that cover the rectangle.
fn hatching(rect: Rect, rising: bool, pitch: f64) -> Vec<Polyline> {
    let (size, step) = (rect.size(), pitch * std::f64::consts::SQRT_2);
    let [start, end] = if rising { [rect.max.y, rect.min.y] } else { [rect.min.y, rect.max.y] };
    let lefts = (0..=(size.element_sum() / step) as usize).map(|at| rect.min.x - size.y + at as f64 * step);
    lefts.map(|left| vec![dvec2(left, start), dvec2(left + size.y, end)]).collect()
}
