//! Pictures of signs, and lists of them.

use egui::{Button, Image, Response, Ui, Vec2};
use hazmark_record::Catalogue;

use super::Form;
use crate::sign_picker::{State, Target};
use crate::tr;
use crate::translate::language;
use crate::widgets::*;

impl Form<'_, '_> {
    /// The code and the name.
    pub fn sign_name(code: &str) -> String {
        Catalogue::get().sign(code).map_or(code.into(), |sign| format!("{code} {}", sign.name.show(language())))
    }

    pub fn sign_image(&mut self, ui: &Ui, code: &str, side_pt: f32) -> Image<'static> {
        let texture = self.panels.sign_texture(ui.ctx(), self.cx, code, side_pt);
        Image::new((texture.id(), Vec2::splat(side_pt))).alt_text(Self::sign_name(code))
    }

    pub fn sign(&mut self, ui: &mut Ui, code: &str, side_pt: f32) -> Response {
        let image = self.sign_image(ui, code, side_pt);
        ui.add(image)
    }

    pub fn sign_button(&mut self, ui: &mut Ui, code: &str, side_pt: f32, name: &str) -> Response {
        let image = self.sign_image(ui, code, side_pt);
        named(ui.add(Button::new(image).frame_when_inactive(false)), name).on_hover_text(name)
    }

    /// A click on a sign offers to remove it or to put it first.
    pub fn signs(&mut self, ui: &mut Ui, codes: &mut Vec<String>, target: Target) {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().button_padding.x = 3.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.set_row_height(if codes.is_empty() { 0.0 } else { 46.0 });
            for (place, code) in codes.clone().iter().enumerate() {
                let name = Self::sign_name(code);
                if !self.editable {
                    self.sign(ui, code, 40.0).on_hover_text(name);
                    continue;
                }
                egui::Popup::menu(&self.sign_button(ui, code, 40.0, &name)).show(|ui| {
                    if place > 0 && action(ui, icon::ARROW_LINE_LEFT, tr!("Put first")).clicked() {
                        codes[..=place].rotate_right(1);
                    }
                    if action(ui, icon::X, tr!("Remove sign")).clicked() {
                        codes.retain(|other| other != code);
                    }
                });
            }
            if self.offer(ui, icon::PLUS, tr!("Add sign")) {
                self.panels.sign_picker = Some(State::new(target));
            }
        });
    }
}
