//! The windows for what concerns the whole project.

mod audiences;
mod library;
mod product;
mod revisions;
mod trail;

use egui::{Align2, Key, Modifiers, RichText, ScrollArea, Ui};

use crate::form::Form;
use crate::tr;
use crate::widgets::*;
pub use audiences::fields as audience_fields;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sheet {
    Product,
    Revisions,
    Audiences,
    Library,
}

#[derive(Default)]
pub struct State {
    pub shown: Option<Sheet>,
    product: product::Tab,
    revisions: revisions::Tab,
    trail: trail::State,
    library: library::State,
}

impl State {
    pub fn open(&mut self, sheet: Sheet) {
        self.shown = Some(sheet);
    }

    pub fn open_coverage(&mut self) {
        (self.shown, self.product) = (Some(Sheet::Product), product::Tab::Coverage);
    }
}

/// Whether it was asked to close.
fn title_bar(ui: &mut Ui, title: &str, tools: impl FnOnce(&mut Ui)) -> bool {
    let mut close = false;
    let buttons = |ui: &mut Ui| {
        close = icon_button(ui, icon::X, tr!("Close")).clicked();
        tools(ui);
    };
    line(ui, buttons, |ui| clipped(ui, RichText::new(title).font(heading_font(ui, 16.0))));
    ui.add_space(4.0);
    close
}

fn frame(ctx: &egui::Context) -> egui::Frame {
    egui::Frame::window(&ctx.global_style()).inner_margin(14)
}

/// One that stays beneath its drop-down lists. In their order, a quick click would raise it above the list that it opens.
pub fn bare_modal(ctx: &egui::Context, name: &str) -> egui::Modal {
    let id = egui::Id::new(name);
    egui::Modal::new(id).area(egui::Modal::default_area(id).order(egui::Order::Middle)).frame(frame(ctx))
}

/// Gives `content` the height that a list may take. Returns whether it stays open.
pub fn modal(ctx: &egui::Context, title: &str, width: f32, content: impl FnOnce(&mut Ui, f32)) -> bool {
    let screen = ctx.content_rect().size();
    let modal = bare_modal(ctx, title).show(ctx, |ui| {
        ui.set_width(width.min(screen.x - 48.0));
        if title_bar(ui, title, |_| {}) {
            ui.close();
        }
        content(ui, (screen.y - 260.0).clamp(120.0, 600.0));
    });
    !modal.should_close()
}

fn scrolled(ui: &mut Ui, key: impl egui::AsIdSalt, content: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().id_salt(&key).auto_shrink(false).show(ui, |ui| {
        ui.set_width(ui.available_width() - 10.0);
        ui.push_id(key, content);
    });
}

pub fn show(ctx: &egui::Context, form: &mut Form) {
    let Some(sheet) = form.panels.sheets.shown else { return };
    let (title, content): (_, fn(&mut Ui, &mut Form)) = match sheet {
        Sheet::Product => (tr!("Product"), product::show),
        Sheet::Revisions => (tr!("Revisions"), revisions::show),
        Sheet::Audiences => (tr!("Audiences"), audiences::show),
        Sheet::Library => (tr!("Company library"), library::show),
    };
    let screen = ctx.content_rect();
    let size = egui::vec2(560_f32.min(screen.width() - 48.0), (screen.height() - 190.0).clamp(160.0, 680.0));
    let idle = !egui::Popup::is_any_open(ctx) && ctx.memory(|memory| memory.top_modal_layer().is_none());
    let window = egui::Window::new(title).id(egui::Id::new("sheet")).title_bar(false).frame(frame(ctx));
    // Left of the middle, so that the inspector stays in sight for the items that a sheet lists.
    let window = window.pivot(Align2::CENTER_CENTER).default_pos(screen.center() - egui::vec2(40.0, 0.0));
    let mut close = false;
    window.fixed_size(size).show(ctx, |ui| {
        close = title_bar(ui, title, |ui| {
            if sheet != Sheet::Revisions {
                crate::pages::languages_toggle(ui, form);
            }
        });
        content(ui, form);
    });
    if close || (idle && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))) {
        form.panels.sheets.shown = None;
    }
}
