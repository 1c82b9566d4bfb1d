//! Finds any command by a few typed letters.

use egui::{Key, Modifiers};
use hazmark_panels::tr;

use crate::{Workbench, commands, widgets};

#[derive(Default)]
pub struct Palette {
    query: String,
    row: usize,
}

impl Workbench {
    pub(crate) fn show_palette(&mut self, ctx: &egui::Context) {
        let Some(mut palette) = self.palette.take() else { return };
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ctx.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let area = egui::Modal::default_area("palette".into()).anchor(egui::Align2::CENTER_TOP, [0.0, 80.0]);
        let modal = egui::Modal::new("palette".into()).area(area).show(ctx, |ui| {
            ui.set_width(440.0);
            let field = widgets::search_field(ui, &mut palette.query, tr!("Type a command"));
            field.request_focus();
            let query = palette.query.to_lowercase();
            let mut found = commands::all();
            found.retain(|command| {
                self.allows(command) && query.split_whitespace().all(|word| command.label.to_lowercase().contains(word))
            });
            found.sort_by_key(|command| !command.label.to_lowercase().contains(query.trim()));
            let row =
                if field.changed() { 0 } else { (palette.row + usize::from(down)).saturating_sub(usize::from(up)) };
            palette.row = row.min(found.len().saturating_sub(1));
            let mut chosen = found.get(palette.row).copied().filter(|_| enter);
            egui::ScrollArea::vertical().max_height(360.0).min_scrolled_height(360.0).show(ui, |ui| {
                ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    for (row, command) in found.iter().enumerate() {
                        let response = self.entry(ui, command, row == palette.row);
                        if row == palette.row && (up || down) {
                            response.scroll_to_me(None);
                        }
                        chosen = chosen.or(response.clicked().then_some(*command));
                    }
                    if found.is_empty() {
                        ui.weak(tr!("No command has these words."));
                    }
                });
            });
            chosen
        });
        match modal.inner {
            Some(command) => self.run(&command),
            None if modal.should_close() => {}
            None => self.palette = Some(palette),
        }
    }
}
