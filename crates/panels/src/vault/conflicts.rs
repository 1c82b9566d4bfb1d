//! Both sides of each conflict, for the engineer to choose between.

use egui::{RichText, Ui};
use hazmark_record::is_language_code;
use hazmark_vault::{Choices, Conflict, Side};

use crate::tr;
use crate::translate::language;
use crate::widgets::*;

pub struct Settling {
    conflicts: Vec<Conflict>,
    /// Those of earlier rounds included.
    pub choices: Choices,
}

impl Settling {
    pub fn new(conflicts: Vec<Conflict>, choices: Choices) -> Self {
        Self { conflicts, choices }
    }

    /// Gives true to go on with the choices, and false to leave everything as it is.
    pub fn show(&mut self, ctx: &egui::Context, go_on: &str) -> Option<bool> {
        let frame = egui::Frame::window(&ctx.global_style()).inner_margin(16);
        let modal = egui::Modal::new("conflicts".into()).frame(frame).show(ctx, |ui| {
            let room = ctx.content_rect().size() - egui::vec2(80.0, 240.0);
            ui.set_width(room.x.min(680.0));
            headline(ui, tr!("Settle the conflicts"));
            caption(ui, tr!("Choose what holds in each case. Everything else merges. Nothing has been changed yet."));
            ui.add_space(6.0);
            egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
                self.conflicts
                    .iter()
                    .for_each(|conflict| card(ui, &conflict.key, |ui| sides(ui, conflict, &mut self.choices)));
            });
            ui.add_space(8.0);
            let open =
                self.conflicts.iter().filter(|conflict| !self.choices.by_key.contains_key(&conflict.key)).count();
            let buttons = ui.horizontal(|ui| {
                let settled = ui.add_enabled_ui(open == 0, |ui| primary(ui, icon::GIT_MERGE, go_on)).inner.clicked();
                let left = ui.button(tr!("Cancel")).clicked();
                if open > 0 {
                    ui.weak(tr!("Still to settle: {count}", count = open));
                }
                (settled || left).then_some(settled)
            });
            buttons.inner
        });
        let closes = modal.is_top_modal && ctx.input(|input| input.key_pressed(egui::Key::Escape));
        modal.inner.or(closes.then_some(false))
    }
}

/// `residual_risk.de` becomes `residual risk (DE)`.
fn field_name(path: &str) -> String {
    let words = |path: &str| path.replace('_', " ").replace('.', " › ");
    match path.rsplit_once('.') {
        Some((field, code)) if is_language_code(code) => format!("{} ({})", words(field), code.to_uppercase()),
        _ => words(path),
    }
}

fn sides(ui: &mut Ui, conflict: &Conflict, choices: &mut Choices) {
    ui.horizontal_wrapped(|ui| {
        ui.label(RichText::new(conflict.item.show(language())).font(heading_font(ui, 13.0)));
        ui.weak(field_name(&conflict.field));
    });
    if let Some(before) = conflict.before.as_ref().filter(|before| !before.is_empty()) {
        caption(ui, &tr!("Before: {value}", value = before));
    }
    let options = [
        (Side::Mine, tr!("Keep mine"), conflict.mine.as_ref()),
        (Side::Theirs, tr!("Keep the vault's"), Some(&conflict.theirs)),
    ];
    ui.columns(2, |columns| {
        for (ui, (side, label, value)) in columns.iter_mut().zip(options) {
            ui.vertical(|ui| {
                let radio = egui::RadioButton::new(choices.by_key.get(&conflict.key) == Some(&side), label);
                if ui.add_enabled(value.is_some(), radio).clicked() {
                    choices.by_key.insert(conflict.key.clone(), side);
                }
                ui.add(
                    egui::Label::new(
                        value.map_or(tr!("The vault's rules do not allow it."), |text| text.show(language())),
                    )
                    .wrap(),
                );
            });
        }
    });
}
