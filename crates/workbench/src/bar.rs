//! The menus and the toolbar.

use egui::{Align, Layout, Ui};
use egui_phosphor::regular as icon;
use hazmark_figure::scene::Tint;
use hazmark_panels::{Sheet, tr, translate};
use hazmark_record::spatial::Up;
use hazmark_record::{Edit, Project, PsiRevision};

use crate::viewport::Mouse;
use crate::{Workbench, commands, widgets};

pub fn revision_line(project: &Project, revision: &PsiRevision) -> String {
    tr!(
        "Revision {product} · PSI {number} · {state}",
        product = project.product_revision(revision.product_revision).map_or("", |product| &product.label),
        number = revision.number,
        state = revision.state.label(translate::language())
    )
}

impl Workbench {
    pub(crate) fn bar(&mut self, ui: &mut Ui) {
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 7.0;
            ui.menu_button(tr!("File"), |ui| self.entries(ui, &commands::file()));
            ui.menu_button(tr!("Project"), |ui| {
                self.entries(ui, &commands::project());
                ui.separator();
                self.entries(ui, &commands::life_cycle());
            });
            ui.menu_button(tr!("View"), |ui| self.view_menu(ui));
            ui.menu_button(tr!("Settings"), |ui| self.settings_menu(ui));
            ui.separator();
            self.icon_buttons(ui, &[commands::open(), commands::save(), commands::export()]);
            self.icon_buttons(ui, &commands::history());
            if self.document.is_some() {
                ui.separator();
                self.icon_buttons(ui, &commands::filters());
                ui.separator();
                self.icon_buttons(ui, &commands::seeing());
                widgets::icon_menu(ui, icon::PALETTE, tr!("Colour of the zones"), |ui| self.tint_menu(ui));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.icon_buttons(ui, &[commands::palette()]);
                self.project_state(ui);
            });
        });
    }

    fn project_state(&mut self, ui: &mut Ui) {
        let Some(document) = &mut self.document else { return };
        let languages = document.whole().product.languages.clone();
        if languages.len() > 1 || !languages.contains(&document.language) {
            let menu = ui.menu_button(format!("{} {}", icon::TRANSLATE, document.language.to_uppercase()), |ui| {
                for code in languages {
                    let name = translate::language_name(&code).to_owned();
                    ui.radio_value(&mut document.language, code, name);
                }
            });
            widgets::named(menu.response, egui::WidgetType::Button, tr!("Language of the texts"))
                .on_hover_text(tr!("Language of the texts"));
        }
        let state = revision_line(document.editor.project(), document.whole());
        if ui.add(egui::Button::new(state).truncate()).on_hover_text(tr!("Revisions and release…")).clicked() {
            self.panels.open(Sheet::Revisions);
        }
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        self.entries(ui, &commands::cameras());
        ui.add_enabled_ui(self.allows(&commands::save_view()), |ui| {
            ui.menu_button(tr!("Up axis"), |ui| self.up_menu(ui))
        });
        ui.separator();
        self.entries(ui, &commands::seeing());
        ui.menu_button(tr!("Colour of the zones"), |ui| self.tint_menu(ui));
        ui.separator();
        self.entries(ui, &[commands::save_view(), commands::propose_views()]);
        self.entries(ui, &commands::stepping());
    }

    fn tint_menu(&mut self, ui: &mut Ui) {
        for (tint, label) in [
            (Tint::Plain, tr!("One colour")),
            (Tint::InitialRisk, tr!("By initial risk")),
            (Tint::ResidualRisk, tr!("By residual risk")),
        ] {
            ui.radio_value(&mut self.viewport.tint, tint, label);
        }
    }

    fn up_menu(&mut self, ui: &mut Ui) {
        let Some(document) = &self.document else { return };
        let (current, mut up) = (document.up(), document.up());
        for (axis, label) in
            [(Up::X, "+X"), (Up::Y, "+Y"), (Up::Z, "+Z"), (Up::MinusX, "−X"), (Up::MinusY, "−Y"), (Up::MinusZ, "−Z")]
        {
            ui.radio_value(&mut up, axis, label);
        }
        let product = document.editor.project().product_revision(document.whole().product_revision);
        if let Some(mut product) = product.filter(|_| up != current).cloned() {
            product.shape.iter_mut().for_each(|shape| shape.up = up);
            self.out.edits.push(Edit::SetProductRevision(product));
        }
    }

    fn settings_menu(&mut self, ui: &mut Ui) {
        self.entries(ui, &[commands::dark_theme()]);
        let settings = &mut self.settings;
        ui.menu_button(tr!("Language"), |ui| {
            for (code, name) in translate::LANGUAGES {
                if ui.radio_value(&mut settings.language, code.to_owned(), name).clicked() {
                    translate::set_language(code);
                }
            }
        });
        ui.menu_button(tr!("Units"), |ui| {
            ui.radio_value(&mut settings.inches, false, tr!("Millimetres"));
            ui.radio_value(&mut settings.inches, true, tr!("Inches"));
        });
        ui.menu_button(tr!("Mouse"), |ui| {
            for mouse in Mouse::ALL {
                ui.radio_value(&mut settings.mouse, mouse, mouse.name()).on_hover_text(mouse.help());
            }
        });
        ui.menu_button(tr!("Size of the interface"), |ui| {
            for percent in [80u8, 100, 125, 150, 200] {
                let zoom = f32::from(percent) / 100.0;
                if ui.radio(settings.zoom == zoom, format!("{percent} %")).clicked() {
                    ui.ctx().set_zoom_factor(zoom);
                }
            }
        });
    }
}
