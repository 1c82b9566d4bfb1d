//! Rows, sections and cards.

use egui::collapsing_header::CollapsingState;
use egui::{
    Align, AtomExt, Button, FontFamily, FontId, Frame, Label, Layout, Response, RichText, Sense, Ui, UiBuilder, vec2,
};

use super::{icon, named};

/// A label, with its field on the right.
pub fn row<R>(ui: &mut Ui, label: &str, field: impl FnOnce(&mut Ui) -> R) -> R {
    let width = (ui.available_width() * 0.38).clamp(96.0, 170.0);
    let row = ui.horizontal_top(|ui| {
        ui.vertical(|ui| {
            ui.set_width(width);
            ui.add_space(3.0);
            ui.add(Label::new(RichText::new(label).weak()).wrap());
        });
        ui.vertical(field).inner
    });
    row.inner
}

/// A value that cannot be changed, level with its row's label.
pub fn value(ui: &mut Ui, text: &str) {
    ui.add_space(3.0);
    ui.add(Label::new(if text.is_empty() { "–" } else { text }).wrap());
}

pub fn fact(ui: &mut Ui, label: &str, text: &str) {
    row(ui, label, |ui| value(ui, text));
}

pub fn caption(ui: &mut Ui, text: &str) -> Response {
    ui.add(Label::new(RichText::new(text).weak().size(12.0)).wrap())
}

pub fn clipped(ui: &mut Ui, text: impl Into<RichText>) -> Response {
    ui.add(Label::new(text.into()).truncate().selectable(false))
}

/// One line: `right` takes what it needs, from right to left, and `left` gets the rest.
pub fn line<R>(ui: &mut Ui, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui) -> R) -> R {
    let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
    let line = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        right(ui);
        ui.with_layout(Layout::left_to_right(Align::Center), left).inner
    });
    line.inner
}

/// In the window's `bold` family, if it has installed one.
pub fn heading_font(ui: &Ui, size: f32) -> FontId {
    let bold = FontFamily::Name("bold".into());
    let installed = ui.fonts(|fonts| fonts.definitions().families.contains_key(&bold));
    FontId::new(size, if installed { bold } else { FontFamily::Proportional })
}

pub fn headline(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).font(heading_font(ui, 16.0))).wrap());
}

pub fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.separator();
    ui.add(Label::new(RichText::new(title).font(heading_font(ui, 13.0))).wrap());
}

/// Whether it starts `open` is settled when it is first seen. `summary` is drawn from right to left in its header.
pub fn fold_with(
    ui: &mut Ui,
    key: impl egui::AsIdSalt,
    title: &str,
    open: bool,
    summary: impl FnOnce(&mut Ui),
    body: impl FnOnce(&mut Ui),
) {
    let id = ui.make_persistent_id(key);
    let mut state = CollapsingState::load_with_default_open(ui.ctx(), id, open);
    let caret = if state.is_open() { icon::CARET_DOWN } else { icon::CARET_RIGHT };
    let header = line(ui, summary, |ui| {
        let size = vec2(ui.available_width(), ui.spacing().interact_size.y);
        ui.add(Button::new((caret, title.atom_shrink(true), egui::Atom::grow())).frame(false).wrap().min_size(size))
    });
    if named(header, title).clicked() {
        state.toggle(ui);
    }
    state.store(ui.ctx());
    if state.is_open() {
        ui.push_id(id, body);
    }
}

/// For what is rarely needed.
pub fn fold(ui: &mut Ui, title: &str, body: impl FnOnce(&mut Ui)) {
    fold_with(ui, title, title, false, |_| {}, body);
}

pub fn card<R>(ui: &mut Ui, key: impl egui::AsIdSalt, content: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new().stroke(ui.visuals().widgets.noninteractive.bg_stroke).corner_radius(6).inner_margin(8);
    let card = ui.push_id(key, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(ui.available_width());
            content(ui)
        })
    });
    card.inner.inner
}

/// Says what to do next.
pub fn empty(ui: &mut Ui, icon: &str, text: &str) {
    ui.vertical_centered(|ui| {
        ui.add_space(20.0);
        ui.label(RichText::new(icon).size(28.0).weak());
        ui.add(Label::new(RichText::new(text).weak()).wrap());
        ui.add_space(12.0);
    });
}

/// A clickable row of a fixed height, with its content laid out from left to right.
pub fn tile(ui: &mut Ui, name: &str, height: f32, selected: bool, content: impl FnOnce(&mut Ui)) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    response.widget_info(|| egui::WidgetInfo::selected(egui::WidgetType::SelectableLabel, true, selected, name));
    if !ui.is_rect_visible(rect) {
        ui.skip_ahead_auto_ids(1);
        return response;
    }
    // Opaque, because a renderer that blends in linear light turns a pale translucent fill grey.
    let wash = |colour| ui.visuals().panel_fill.lerp_to_gamma(colour, 0.7);
    if selected {
        ui.painter().rect_filled(rect, 6.0, wash(ui.visuals().selection.bg_fill));
    } else if response.contains_pointer() || response.has_focus() {
        ui.painter().rect_filled(rect, 6.0, wash(ui.visuals().widgets.hovered.weak_bg_fill));
    }
    let inner = UiBuilder::new().id_salt(name).max_rect(rect.shrink2(vec2(6.0, 4.0)));
    let mut inner = ui.new_child(inner.layout(Layout::left_to_right(Align::Center)));
    inner.shrink_clip_rect(rect);
    inner.style_mut().interaction.selectable_labels = false;
    content(&mut inner);
    response
}

/// Two close lines within a tile.
pub fn stacked(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
        ui.spacing_mut().interact_size.y = 18.0;
        content(ui);
    });
}
