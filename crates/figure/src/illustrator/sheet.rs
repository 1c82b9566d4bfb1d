//! A drawing sheet: three aligned views to one scale, an isometric view, a legend and a title block.

use glam::{DMat3, DVec2, DVec3, dvec2};
use hazmark_record::spatial::Camera;
use hazmark_spatial::camera::{self, Standard};
use hazmark_step::Bounds;
use resvg::tiny_skia::{PixmapMut, Transform};

use super::title_block::TITLE_BLOCK_MM;
use super::typeset::Typesetter;
use super::{Illustrator, Look, Plate};
use crate::canvas::{Shape, Words};
use crate::layout::{Dragged, Layout, Rect};
use crate::{Error, File, Scene, picture, say, style, text};

/// The sheet is laid out in millimetres, and drawn in pixels of this size.
pub(super) const PX_A_MM: f64 = 8.0;
const A3_MM: DVec2 = dvec2(420.0, 297.0);
/// The wider margin is for filing.
const FRAME_MM: Rect = Rect { min: dvec2(20.0, 10.0), max: dvec2(410.0, 287.0) };
/// What a view needs besides the machine: callouts on either side, and its caption.
const AROUND_MM: DVec2 = dvec2(44.0, 16.0);
const CAPTION_MM: f64 = 7.0;
const FONT_MM: f64 = 2.8;
const CALLOUT_FONT_MM: f64 = 2.2;
const LINE_MM: f64 = 0.14;
/// No row or column of views has less than this share, so that its callouts fit.
const LEAST_SHARE: f64 = 0.36;
const MOST_LEGEND_MM: f64 = 90.0;

struct Side {
    camera: Camera,
    /// Of the machine, in view space.
    size_mm: DVec2,
    caption: String,
}

impl Illustrator {
    /// An A3 SVG in first-angle projection, named such as `sheet-en.svg`. It keeps all of the plate but its camera.
    /// Of the look, only the style and the background count.
    pub fn sheet(&self, plate: &Plate, look: &Look) -> Result<File, Error> {
        let (marks, entries) = self.marks(plate, &Look { legend: true, ..*look }, 1);
        let (scene, setter) = (self.scene(&marks, &plate.staging)?, Typesetter::default());
        let legend_room = dvec2(FRAME_MM.size().x - TITLE_BLOCK_MM.x - 6.0, TITLE_BLOCK_MM.y - 4.0);
        let mut legend = setter.legend(&entries, legend_room * PX_A_MM, FONT_MM * PX_A_MM);
        if legend.font_px < 2.0 * PX_A_MM {
            legend = setter.legend(&entries, legend_room.with_y(MOST_LEGEND_MM) * PX_A_MM, 2.0 * PX_A_MM);
        }
        self.check_legend(plate, &entries, legend.font_px);
        let foot_mm = FRAME_MM.max.y - (legend.height / PX_A_MM + 4.0).max(TITLE_BLOCK_MM.y);
        let mut room = Rect { min: FRAME_MM.min, max: FRAME_MM.max.with_y(foot_mm) }.grown(-1.0);
        let mut shapes = vec![legend.at(dvec2(FRAME_MM.min.x + 3.0, foot_mm + 2.5) * PX_A_MM)];
        if let Some((banner, height_px)) = self.banner(&setter, room.size() * PX_A_MM, FONT_MM * PX_A_MM) {
            shapes.push(Shape::moved("banner", room.min * PX_A_MM, banner));
            room.min.y += height_px / PX_A_MM;
        }

        let sides = self.sides(&scene);
        let (scale, cells) = arranged(&sides, room);
        let isometric = ((cells[3].size() - AROUND_MM) / sides[3].size_mm).min_element();
        for ((side, cell), scale) in sides.into_iter().zip(cells).zip([scale, scale, scale, isometric]) {
            shapes.extend(self.side_shapes(plate, &scene, side, cell, scale));
        }
        let corners = FRAME_MM.corners().map(|corner| corner * PX_A_MM);
        shapes.push(Shape::stroke(vec![[&corners[..], &corners[..1]].concat()], style::INK, 0.7 * PX_A_MM));
        if !entries.is_empty() {
            let rule = [FRAME_MM.min.x, FRAME_MM.max.x].map(|x| dvec2(x, foot_mm) * PX_A_MM);
            shapes.push(Shape::stroke(vec![rule.into()], style::INK, 0.25 * PX_A_MM));
        }
        let block = self.title_block(&setter, &ratio(scale));
        shapes.push(Shape::moved("title-block", (FRAME_MM.max - TITLE_BLOCK_MM) * PX_A_MM, block));
        let look = Look { dpi: PX_A_MM * 25.4, ..*look };
        let bytes = self.document(&shapes, A3_MM * PX_A_MM, &look)?.into_bytes();
        Ok(File { name: self.publication.file_name("sheet", "svg"), bytes })
    }

    /// The sheet on white, for a preview.
    pub fn sheet_picture(&self, plate: &Plate, look: &Look, width_px: u32) -> Result<crate::RgbaImage, Error> {
        let svg = self.sheet(plate, &Look { transparent: false, ..*look })?.bytes;
        let tree = crate::text::parse_svg(&String::from_utf8_lossy(&svg), Default::default());
        let tree = tree.map_err(|cause| Error::file("the drawing sheet", cause))?;
        let (scale, height_px) =
            (width_px as f32 / tree.size().width(), (f64::from(width_px) * A3_MM.y / A3_MM.x) as u32);
        let mut picture = crate::picture::blank(width_px, height_px)?;
        let mut canvas =
            PixmapMut::from_bytes(&mut picture, width_px, height_px).ok_or(Error::Size(width_px, height_px))?;
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut canvas);
        Ok(picture)
    }

    /// In the order of reading. In first-angle projection, the view from the left stands to the right of the front.
    fn sides(&self, scene: &Scene) -> [Side; 4] {
        let (up, publication) = (self.up(), &self.publication);
        let start = Camera { perspective: false, ..scene.overview(up, 1.0) };
        let [right, sky, front] = camera::model_axes(up);
        [
            (camera::standard(&start, Standard::Front, up), say!(publication, "Front view")),
            (camera::standard(&start, Standard::Left, up), say!(publication, "View from the left")),
            (camera::standard(&start, Standard::Top, up), say!(publication, "View from above")),
            (camera::looking_from(&start, right + sky + front, up), say!(publication, "Isometric view, not to scale")),
        ]
        .map(|(camera, caption)| {
            let [right, top, back] = camera::axes(&camera);
            let world_from_view = DMat3::from_cols(right, top, back);
            let points = scene.outline.iter().map(|&point| world_from_view.transpose() * point);
            let seen = Bounds::of(points.chain(scene.outline.is_empty().then_some(DVec3::ZERO)));
            let target = world_from_view * seen.centre();
            let camera =
                Camera { eye: (target + back * seen.diagonal().max(1.0)).into(), target: target.into(), ..camera };
            Side { camera, size_mm: seen.size().truncate().max(DVec2::splat(1e-3)), caption }
        })
    }

    fn side_shapes(&self, plate: &Plate, scene: &Scene, side: Side, cell: Rect, scale: f64) -> [Shape; 2] {
        let size_mm = cell.size() - DVec2::Y * CAPTION_MM;
        let camera = Camera { height_mm: size_mm.y / scale, aspect: size_mm.x / size_mm.y, ..side.camera };
        let (size_px, em_px) = (size_mm * PX_A_MM, CALLOUT_FONT_MM * PX_A_MM);
        let layout = Layout::with_font(&[], scene, &camera, size_px, &Dragged::new(), &text::width_em, em_px);
        let (shapes, warnings) = picture::line_art(scene, &camera, size_px, &layout, LINE_MM * PX_A_MM);
        self.report(plate, &warnings);
        let lowest_mm = layout.callouts.iter().map(|placed| placed.rect.max.y / PX_A_MM);
        let lowest_mm = lowest_mm.fold((size_mm.y + side.size_mm.y * scale) / 2.0 + 2.0, f64::max).min(size_mm.y);
        let at = (cell.min + dvec2(size_mm.x / 2.0, lowest_mm + 4.5)) * PX_A_MM;
        let caption = Words { centred: true, bold: true, ..Words::new(side.caption, at, 3.2 * PX_A_MM) };
        [Shape::moved("view", cell.min * PX_A_MM, shapes), Shape::Text(caption)]
    }
}

/// The largest standard scale at which the three flat views fit, and the cells of all four.
fn arranged([front, left, top, _]: &[Side; 4], room: Rect) -> (f64, [Rect; 4]) {
    let (first, second) = (front.size_mm, dvec2(left.size_mm.x, top.size_mm.y));
    let together = (room.size() - 2.0 * AROUND_MM) / (first + second);
    let alone = (room.size() * (1.0 - LEAST_SHARE) - AROUND_MM) / first.max(second);
    let scale = standard_scale(together.min(alone).min_element());
    // What is spare goes mostly to the isometric view.
    let split = first * scale + AROUND_MM + (room.size() - (first + second) * scale - 2.0 * AROUND_MM) * 0.3;
    let split = room.min + split.clamp(room.size() * LEAST_SHARE, room.size() * (1.0 - LEAST_SHARE));
    let cells = room.corners().map(|corner| Rect::around([corner, split]));
    (scale, [cells[0], cells[1], cells[3], cells[2]])
}

/// The largest of ISO 5455's scales, which are 1, 2 or 5 times a power of ten, that is no larger than `most`.
fn standard_scale(most: f64) -> f64 {
    let power = 10_f64.powi(most.log10().floor() as i32);
    [5.0, 2.0].into_iter().map(|step| step * power).find(|scale| *scale <= most).unwrap_or(power)
}

fn ratio(scale: f64) -> String {
    if scale < 1.0 { format!("1:{:.0}", scale.recip()) } else { format!("{scale:.0}:1") }
}
