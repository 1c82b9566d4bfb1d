//! A table whose rows are items, and are selected as a whole.

use egui::{Align, Button, Layout, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder};

const ROW_HEIGHT: f32 = 26.0;

/// A heading, the column's least width, and its share of the space that is left.
pub type Heading = (&'static str, f32, f32);

pub struct Listing<'a> {
    pub key: &'a str,
    pub headings: &'a [Heading],
    pub rows: usize,
    pub selected: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Clicked {
    pub row: usize,
    pub twice: bool,
}

impl Listing<'_> {
    /// The first column is `name`, as a button. `cell` gets the row, and the column from 1.
    pub fn show(
        self,
        ui: &mut Ui,
        name: impl Fn(usize) -> String,
        mut cell: impl FnMut(&mut Ui, usize, usize),
    ) -> Option<Clicked> {
        let least: f32 = self.headings.iter().map(|heading| heading.1 + 6.0).sum();
        let (spare, mut clicked) = ((ui.available_width() - least - 12.0).max(0.0), None);
        let followed = ui.make_persistent_id((self.key, "followed"));
        let is_new = ui.data(|data| data.get_temp(followed)) != Some(self.selected);
        ui.data_mut(|data| data.insert_temp(followed, self.selected));
        egui::ScrollArea::horizontal().id_salt(self.key).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(6.0, 0.0);
            ui.spacing_mut().button_padding.x = 4.0;
            ui.style_mut().interaction.selectable_labels = false;
            let table = TableBuilder::new(ui).id_salt(self.key).striped(true).sense(Sense::click());
            let mut table = table.auto_shrink(false).min_scrolled_height(0.0);
            for (_, least, share) in self.headings {
                table = table.column(Column::exact((least + spare * share).floor()).clip(true));
            }
            if let Some(row) = self.selected.filter(|_| is_new) {
                table = table.scroll_to_row(row, None);
            }
            let table = table.cell_layout(Layout::left_to_right(Align::Center)).header(24.0, |mut header| {
                for (title, ..) in self.headings {
                    header.col(|ui| drop(super::clipped(ui, RichText::new(*title).weak().size(12.0))));
                }
            });
            table.body(|body| {
                body.rows(ROW_HEIGHT, self.rows, |mut line| {
                    let (row, mut button) = (line.index(), None);
                    line.set_selected(self.selected == Some(row));
                    line.col(|ui| button = Some(ui.add(Button::new(name(row)).frame_when_inactive(false).truncate())));
                    for column in 1..self.headings.len() {
                        line.col(|ui| cell(ui, row, column));
                    }
                    for response in button.into_iter().chain([line.response()]).filter(|one| one.clicked()) {
                        clicked = Some(Clicked { row, twice: response.double_clicked() });
                    }
                });
            });
        });
        clicked
    }
}
