//! The few widgets that the workbench's own panels share.

use egui::{Button, Response, RichText, Ui, WidgetInfo, WidgetType, vec2};

use crate::theme;

/// A frame for what floats over the 3D view.
pub fn card(ui: &Ui) -> egui::Frame {
    let shadow = egui::Shadow { offset: [0, 2], blur: 8, spread: 0, color: egui::Color32::from_black_alpha(28) };
    egui::Frame::window(ui.style()).inner_margin(6).shadow(shadow)
}

/// Gives a widget the name that screen readers and scripts know it by.
pub fn named(response: Response, kind: WidgetType, name: &str) -> Response {
    response.widget_info(|| WidgetInfo::labeled(kind, response.enabled(), name));
    response
}

pub fn bare_icon_button(ui: &mut Ui, glyph: &str, name: &str, on: bool) -> Response {
    let button = Button::selectable(on, RichText::new(glyph).size(16.0)).min_size(vec2(28.0, 26.0));
    let response = ui.scope(|ui| {
        ui.spacing_mut().button_padding = vec2(5.0, 2.0);
        ui.add(button)
    });
    named(response.inner, WidgetType::Button, name)
}

pub fn icon_button(ui: &mut Ui, glyph: &str, name: &str, on: bool) -> Response {
    bare_icon_button(ui, glyph, name, on).on_hover_text(name)
}

pub fn icon_menu(ui: &mut Ui, glyph: &str, name: &str, content: impl FnOnce(&mut Ui)) {
    egui::Popup::menu(&icon_button(ui, glyph, name, false)).show(content);
}

pub fn primary(ui: &mut Ui, text: &str) -> Response {
    ui.add(Button::new(RichText::new(text).color(egui::Color32::WHITE)).fill(theme::ACCENT).stroke(egui::Stroke::NONE))
}

pub fn heading(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).family(crate::fonts::bold()).size(14.0))
}

pub fn swatch(ui: &mut Ui, colour: hazmark_step::Rgba, name: &str) {
    let (square, _) = ui.allocate_exact_size(egui::Vec2::splat(12.0), egui::Sense::hover());
    ui.painter().rect_filled(square, 3.0, theme::colour(colour));
    ui.small(format!("{name}  "));
}

pub fn search_field(ui: &mut Ui, text: &mut String, name: &str) -> Response {
    let field = egui::TextEdit::singleline(text).hint_text(name).desired_width(f32::INFINITY).margin(vec2(6.0, 4.0));
    named(ui.add(field), WidgetType::TextEdit, name)
}

/// A card that floats at a corner or side of `within`.
pub fn floating(ctx: &egui::Context, id: &str, within: egui::Rect, at: egui::Align2, content: impl FnOnce(&mut Ui)) {
    let area = egui::Area::new(egui::Id::new(id)).order(egui::Order::Middle).pivot(at).fade_in(false);
    area.fixed_pos(at.pos_in_rect(&within.shrink(8.0))).show(ctx, |ui| {
        ui.set_max_width(within.width() - 16.0);
        card(ui).show(ui, content);
    });
}

pub fn colour_image(image: &image::RgbaImage) -> egui::ColorImage {
    egui::ColorImage::from_rgba_unmultiplied([image.width() as usize, image.height() as usize], image)
}

pub fn texture(ctx: &egui::Context, name: &str, image: &image::RgbaImage) -> egui::TextureHandle {
    ctx.load_texture(name, colour_image(image), egui::TextureOptions::LINEAR)
}

pub fn paint_texture(painter: &egui::Painter, texture: egui::TextureId, rect: egui::Rect) {
    painter.image(
        texture,
        rect,
        egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)),
        egui::Color32::WHITE,
    );
}
