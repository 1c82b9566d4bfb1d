//! What the window shows with no project open.

use egui::{RichText, Ui};
use egui_phosphor::regular as icon;
use hazmark_panels::tr;
use hazmark_tasks::Example;

use crate::{Workbench, commands, fonts, widgets};

const WIDTH: f32 = 720.0;

impl Workbench {
    pub(crate) fn welcome(&mut self, ui: &mut Ui) {
        let all = ui.max_rect();
        let width = WIDTH.min(all.width() - 32.0);
        let rect = egui::Rect::from_min_size(
            egui::pos2(all.center().x - width / 2.0, all.top() + all.height() * 0.16),
            egui::vec2(width, all.height() * 0.84),
        );
        ui.scope_builder(egui::UiBuilder::new().max_rect(rect), |ui| {
            ui.label(RichText::new("Hazmark").family(fonts::bold()).size(34.0));
            ui.label(
                RichText::new(tr!(
                    "Mark hazards on the machine's own geometry, and keep them there as the design changes."
                ))
                .size(15.0),
            );
            ui.weak(tr!("Drop a STEP model or a project anywhere in this window."));
            ui.add_space(28.0);
            ui.spacing_mut().item_spacing.x = 48.0;
            ui.columns(2, |columns| {
                widgets::heading(&mut columns[0], tr!("Start"));
                self.entries(&mut columns[0], &[commands::open(), commands::vault(), commands::start_empty()]);
                columns[0].add_space(18.0);
                self.examples(&mut columns[0]);
                self.recent(&mut columns[1]);
            });
        });
    }

    fn examples(&mut self, ui: &mut Ui) {
        widgets::heading(ui, tr!("Examples"));
        for (example, glyph, name) in [
            (Example::Conveyor, icon::PACKAGE, tr!("Belt conveyor")),
            (Example::RobotCell, icon::ROBOT, tr!("Robot cell")),
        ] {
            if row(ui, glyph, name).clicked() {
                self.open_example(example);
            }
        }
    }

    fn recent(&mut self, ui: &mut Ui) {
        widgets::heading(ui, tr!("Recent files"));
        if self.settings.recent.is_empty() {
            ui.weak(tr!("The files that you open will be listed here."));
        }
        for path in self.settings.recent.clone() {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let glyph = if name.to_lowercase().ends_with(".psi") { icon::FILE_TEXT } else { icon::CUBE };
            if row(ui, glyph, &name).on_hover_text(path.display().to_string()).clicked() {
                self.open(path);
            }
        }
    }
}

fn row(ui: &mut Ui, glyph: &str, name: &str) -> egui::Response {
    use egui::AtomExt;
    let button =
        egui::Button::selectable(false, (glyph.atom_size(egui::vec2(16.0, 14.0)), name, egui::Atom::grow())).truncate();
    widgets::named(ui.add(button), egui::WidgetType::Button, name)
}
