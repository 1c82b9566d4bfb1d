//! The view cube. A click on a side, an edge or a corner looks from there.

use egui::{Pos2, Sense, Stroke, Ui, vec2};
use glam::{DVec2, DVec3};
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_spatial::camera;

use super::{Viewport, point};
use crate::{theme, widgets};

const HALF: f32 = 25.0;
/// A side's middle reaches this far; the rest belongs to its edges and corners.
const MIDDLE: f64 = 0.6;

impl Viewport {
    pub(super) fn cube_rect(&self) -> egui::Rect {
        egui::Rect::from_center_size(self.rect.right_top() + vec2(-54.0, 54.0), egui::Vec2::splat(HALF * 3.2))
    }

    pub(super) fn cube(&mut self, ui: &mut Ui, scene: &Scene) {
        let Some(eye) = self.camera else { return };
        let centre = self.cube_rect().center();
        let response = ui.interact(self.cube_rect(), ui.id().with("cube"), Sense::click());
        let response = widgets::named(response, egui::WidgetType::Button, tr!("View cube"));
        let ([right, up, back], [x, sky, front]) = (camera::axes(&eye), camera::model_axes(self.up));
        let flat = |world: DVec3| DVec2::new(world.dot(right), -world.dot(up)) * f64::from(HALF);
        let screen = |world: DVec3| centre + vec2(flat(world).x as f32, flat(world).y as f32);
        let sides = [
            (front, x, tr!("Front")),
            (-front, -x, tr!("Back")),
            (x, -front, tr!("Right")),
            (-x, front, tr!("Left")),
            (sky, x, tr!("Top")),
            (-sky, x, tr!("Bottom")),
        ];
        let (visuals, painter) = (ui.visuals(), ui.painter_at(self.rect));
        for (normal, along, name) in sides.into_iter().filter(|side| side.0.dot(back) > 0.02) {
            let across = normal.cross(along);
            let quad = |low: DVec2, high: DVec2| -> Vec<Pos2> {
                [(low.x, high.y), (high.x, high.y), (high.x, low.y), (low.x, low.y)]
                    .map(|(a, b)| screen(normal + along * a + across * b))
                    .into()
            };
            let fill =
                visuals.window_fill.lerp_to_gamma(visuals.weak_text_color(), 0.22 * (1.0 - normal.dot(back) as f32));
            painter.add(egui::Shape::convex_polygon(quad(DVec2::NEG_ONE, DVec2::ONE), fill, Stroke::NONE));
            painter.add(egui::Shape::closed_line(
                quad(DVec2::NEG_ONE, DVec2::ONE),
                Stroke::new(1.0, visuals.weak_text_color().gamma_multiply(0.7)),
            ));
            let side_from_screen = glam::DMat2::from_cols(flat(along), flat(across)).inverse();
            let pointed = response.hover_pos().map(|at| side_from_screen * (point(at - centre) - flat(normal)));
            if let Some(at) = pointed.filter(|at| at.abs().max_element() <= 1.0) {
                let zone = at.map(|value| if value.abs() > MIDDLE { value.signum() } else { 0.0 });
                let reach = zone.map(|value| if value == 0.0 { MIDDLE } else { (1.0 - MIDDLE) / 2.0 });
                let middle = zone * (1.0 + MIDDLE) / 2.0;
                painter.add(egui::Shape::convex_polygon(
                    quad(middle - reach, middle + reach),
                    theme::ACCENT.gamma_multiply(0.45),
                    Stroke::NONE,
                ));
                if response.clicked() {
                    let from =
                        camera::looking_from(&eye, (normal + along * zone.x + across * zone.y).normalize(), self.up);
                    self.fly_to(scene.fit(&from, self.aspect()));
                }
            }
            // The word lies in the side's plane, so its mesh is sheared.
            let word = painter.layout_no_wrap(name.into(), egui::FontId::proportional(12.0), visuals.text_color());
            let (atlas, unit) = (ui.fonts(|fonts| fonts.font_image_size()), f64::from(HALF.max(word.size().x * 0.58)));
            for row in word.rows.iter().filter(|_| normal.dot(back) > 0.25) {
                let mut mesh = row.visuals.mesh.clone();
                for vertex in &mut mesh.vertices {
                    let on_side = point(vertex.pos.to_vec2() - word.size() / 2.0) / unit;
                    vertex.pos = screen(normal + along * on_side.x - across * on_side.y);
                    vertex.uv = egui::pos2(vertex.uv.x / atlas[0] as f32, vertex.uv.y / atlas[1] as f32);
                }
                painter.add(mesh);
            }
        }
    }
}
