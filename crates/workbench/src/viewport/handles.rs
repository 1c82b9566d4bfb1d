//! Grips in the 3D view that are dragged along a line or round an axis.

use egui::{Color32, Sense, Stroke, Ui};
use glam::{DVec2, DVec3};
use hazmark_spatial::Lens;

use super::{on_screen, point};
use crate::widgets;

pub struct Handles<'a> {
    pub ui: &'a Ui,
    pub view: egui::Rect,
    pub lens: &'a Lens,
}

impl Handles<'_> {
    /// The length in the world that looks this long on screen, at a point.
    pub fn length(&self, at: DVec3, points: f64) -> f64 {
        self.lens.pixel_mm(self.lens.depth_mm(at)) * points
    }

    pub fn screen(&self, world: DVec3) -> Option<egui::Pos2> {
        self.lens.project(world).map(|pixel| on_screen(self.view, pixel))
    }

    pub fn line(&self, points: impl IntoIterator<Item = DVec3>, stroke: Stroke) {
        if let Some(line) = points.into_iter().map(|point| self.screen(point)).collect() {
            self.ui.painter_at(self.view).line(line, stroke);
        }
    }

    /// Draws a grip, and gives how far it was dragged in this frame.
    fn grip(
        &self,
        key: impl std::hash::Hash + std::fmt::Debug,
        name: &str,
        at: DVec3,
        colour: Color32,
        square: bool,
    ) -> Option<DVec2> {
        let centre = self.screen(at)?;
        let rect = egui::Rect::from_center_size(centre, egui::Vec2::splat(18.0)).intersect(self.view);
        let response = widgets::named(
            self.ui.interact(rect, self.ui.id().with((key, name)), Sense::drag()),
            egui::WidgetType::Slider,
            name,
        );
        let side = if response.hovered() || response.dragged() { 15.0 } else { 11.0 };
        let shape = egui::Rect::from_center_size(centre, egui::Vec2::splat(side));
        self.ui.painter_at(self.view).rect(
            shape,
            if square { 1.0 } else { side },
            colour,
            Stroke::new(1.5, Color32::WHITE),
            egui::StrokeKind::Outside,
        );
        Some(point(response.on_hover_text(name).drag_delta())).filter(|moved| *moved != DVec2::ZERO)
    }

    /// How far a drag on screen moves a point whose velocity is `way`. None where that is seen end on.
    fn along(&self, at: DVec3, way: DVec3, moved: DVec2) -> Option<f64> {
        let step = self.length(at, 1.0);
        let seen = self.lens.project(at + way.normalize() * step)? - self.lens.project(at)?;
        (seen.length() > 0.12).then(|| moved.dot(seen) / seen.length_squared() * step / way.length())
    }

    /// Millimetres along `direction`. A square grip sizes; a round one moves.
    pub fn slide(
        &self,
        key: impl std::hash::Hash + std::fmt::Debug,
        name: &str,
        at: DVec3,
        direction: DVec3,
        colour: Color32,
        square: bool,
    ) -> Option<f64> {
        self.along(at, direction, self.grip(key, name, at, colour, square)?)
    }

    /// Radians about `axis` through `centre`, for a grip at `centre + arm`.
    pub fn turn(
        &self,
        key: impl std::hash::Hash + std::fmt::Debug,
        name: &str,
        centre: DVec3,
        arm: DVec3,
        axis: DVec3,
        colour: Color32,
    ) -> Option<f64> {
        self.line(
            (-6..=6).map(|step| centre + glam::DQuat::from_axis_angle(axis, f64::from(step) * 0.06) * arm),
            Stroke::new(2.0, colour),
        );
        self.along(centre + arm, axis.cross(arm), self.grip(key, name, centre + arm, colour, false)?)
    }
}
