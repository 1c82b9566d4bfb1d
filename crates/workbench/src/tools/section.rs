//! Section planes and the exploded view.

use egui::{Stroke, Ui};
use egui_phosphor::regular as icon;
use glam::DVec3;
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_record::spatial::Section;
use hazmark_spatial::camera;

use crate::viewport::Handles;
use crate::{Workbench, theme, widgets};

const MOST_SECTIONS: usize = 3;

/// The middle of the model, moved onto the plane.
fn middle(section: &Section, scene: &Scene) -> DVec3 {
    let (centre, normal) = (scene.stage.bounds.centre(), DVec3::from(section.normal).normalize_or(DVec3::Z));
    centre + (DVec3::from(section.point) - centre).project_onto_normalized(normal)
}

impl Workbench {
    pub(crate) fn toggle_sections(&mut self) {
        if std::mem::take(&mut self.viewport.staging.sections).is_empty() {
            self.add_section();
        }
    }

    /// On the picked face, or else through the middle, facing the camera as well as an unused axis can.
    fn add_section(&mut self) {
        let Some((scene, eye)) = self.viewport.scene().zip(self.viewport.camera) else { return };
        let (back, sections) = (camera::axes(&eye)[2], &self.viewport.staging.sections);
        let unused = DVec3::AXES
            .into_iter()
            .filter(|axis| sections.iter().all(|section| axis.dot(section.normal.into()).abs() < 0.9));
        let axis = unused.max_by(|a, b| a.dot(back).abs().total_cmp(&b.dot(back).abs())).unwrap_or(DVec3::Z);
        let on_face = self
            .viewport
            .picked
            .last()
            .and_then(|pick| pick.hit)
            .filter(|hit| matches!(hit.place.element, hazmark_spatial::Element::Face(_)));
        // Just inside the face, so that the cut does not coincide with it.
        let (point, normal) = on_face.map_or((scene.stage.bounds.centre(), axis * axis.dot(back).signum()), |hit| {
            (hit.point - hit.normal * 0.5, hit.normal)
        });
        self.viewport.staging.sections.push(Section { point: point.into(), normal: normal.into() });
        self.viewport.set_picked(Vec::new());
    }

    pub(crate) fn toggle_explosion(&mut self) {
        let explosion = &mut self.viewport.staging.explosion;
        *explosion = if *explosion > 0.0 { 0.0 } else { 0.5 };
        self.tool = super::Tool::Select;
        self.viewport.refit();
    }

    pub(super) fn section_rows(&mut self, ui: &mut Ui, scene: &Scene) {
        let (mut removed, mut adding, count) = (None, false, self.viewport.staging.sections.len());
        ui.spacing_mut().slider_width = 110.0;
        for (index, section) in self.viewport.staging.sections.iter_mut().enumerate() {
            ui.horizontal(|ui| {
                let label = ui.label(tr!("Section {number}", number = index + 1));
                let (normal, centre) =
                    (DVec3::from(section.normal).normalize_or(DVec3::Z), scene.stage.bounds.centre());
                let reach = (scene.stage.bounds.size().dot(normal.abs()) / 2.0).max(1.0);
                let mut offset = (DVec3::from(section.point) - centre).dot(normal);
                let slider = egui::Slider::new(&mut offset, -reach..=reach)
                    .show_value(false)
                    .clamping(egui::SliderClamping::Edits)
                    .smart_aim(false);
                if ui.add(slider).labelled_by(label.id).changed() {
                    section.point = (centre + normal * offset).into();
                }
                for (axis, name) in DVec3::AXES.into_iter().zip(["X", "Y", "Z"]) {
                    if ui.add(egui::Button::selectable(axis.dot(normal).abs() > 0.9999, name).small()).clicked() {
                        *section = Section { point: centre.into(), normal: axis.into() };
                    }
                }
                if widgets::icon_button(ui, icon::ARROWS_LEFT_RIGHT, tr!("Keep the other side"), false).clicked() {
                    section.normal = (-normal).into();
                }
                removed = removed
                    .or(widgets::icon_button(ui, icon::X, tr!("Remove the section"), false).clicked().then_some(index));
                adding |= index + 1 == count
                    && count < MOST_SECTIONS
                    && widgets::icon_button(ui, icon::PLUS, tr!("Add a section"), false).clicked();
            });
        }
        removed.into_iter().for_each(|index| _ = self.viewport.staging.sections.remove(index));
        if adding {
            self.add_section();
        }
        if self.viewport.staging.explosion > 0.0 {
            ui.horizontal(|ui| {
                let label = ui.label(tr!("Explosion"));
                let slider = egui::Slider::new(&mut self.viewport.staging.explosion, 0.01..=1.0)
                    .show_value(false)
                    .clamping(egui::SliderClamping::Edits);
                ui.add(slider).labelled_by(label.id);
                if widgets::icon_button(ui, icon::X, tr!("Assemble"), false).clicked() {
                    self.toggle_explosion();
                }
            });
        }
    }

    pub(super) fn section_handles(&mut self, handles: &Handles, scene: &Scene) {
        for (index, section) in self.viewport.staging.sections.iter_mut().enumerate() {
            let (normal, at) = (DVec3::from(section.normal).normalize_or(DVec3::Z), middle(section, scene));
            let tip = at + normal * handles.length(at, 46.0);
            handles.line([at, tip], Stroke::new(2.0, theme::ACCENT));
            if let Some(mm) = handles.slide(index, tr!("Move the section"), tip, normal, theme::ACCENT, false) {
                section.point = (at + normal * mm).into();
            }
        }
    }
}
