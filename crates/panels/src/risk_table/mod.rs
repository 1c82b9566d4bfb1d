//! The table of situations.

mod cells;
mod filters;

use egui::{Align, Layout, RichText, Sense, Ui};
use egui_extras::TableBuilder;
use hazmark_record::{Column, Id, PsiRevision, Query, Row};

use crate::cache::Cache;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

const ROW_HEIGHT: f32 = 28.0;

#[derive(Default)]
pub struct State {
    query: Query,
    rows: Cache<(u64, Query, String), Vec<Id>>,
    /// A cell is being edited, so its row must not be sorted or filtered away.
    editing: bool,
    /// The text cell that was just clicked, and takes the keyboard in the next frame.
    clicked: Option<egui::Id>,
    /// The selection that the table was last scrolled to.
    followed: Option<Id>,
}

/// Whether the item is the row's situation, its hazard or one of its zones.
fn concerns(revision: &PsiRevision, row: Id, item: Id) -> bool {
    let situation = revision.situations.get(row);
    let Some(hazard) = revision.hazards.get(situation.map_or(row, |situation| situation.hazard)) else { return false };
    let zone = situation.and_then(|situation| situation.zone);
    item == row || item == hazard.id || zone.map_or_else(|| hazard.zones.contains(&item), |zone| zone == item)
}

/// Each with its heading, its least width, and its share of the space that is left. A narrow table does without the
/// hazard group.
fn columns(width: f32) -> Vec<(Column, &'static str, f32, f32)> {
    let mut columns = vec![
        (Column::Hazard, tr!("No."), 84.0, 0.0),
        (Column::Name, tr!("Hazard"), 120.0, 0.32),
        (Column::Group, tr!("Group"), 92.0, 0.02),
        (Column::Zone, tr!("Zone"), 80.0, 0.14),
        (Column::Phase, tr!("Life phases"), 96.0, 0.1),
        (Column::Task, tr!("Task"), 84.0, 0.2),
        (Column::Initial, tr!("Risk before"), 100.0, 0.01),
        (Column::Measures, tr!("Measures"), 90.0, 0.19),
        (Column::Residual, tr!("Risk after"), 100.0, 0.01),
        (Column::Decision, tr!("Decision"), 96.0, 0.01),
    ];
    columns.retain(|column| column.0 != Column::Group || width >= 1100.0);
    columns
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let (revision, selected) = (form.revision, form.cx.selected);
    let state = &mut form.panels.table;
    let held = state.rows.last().filter(|_| std::mem::take(&mut state.editing));
    let key = (form.cx.version, state.query.clone(), form.language.to_owned());
    let rows = held.unwrap_or_else(|| state.rows.get(key, || state.query.ids(revision, form.language)));
    let before = state.query.clone();
    filters::show(ui, &mut state.query, rows.len());
    let follow = std::mem::replace(&mut state.followed, selected) != selected;
    let place = selected.filter(|_| follow).and_then(|item| rows.iter().position(|row| concerns(revision, *row, item)));
    if revision.hazards.is_empty() {
        empty(ui, icon::TABLE, tr!("Each hazard and its situations will be listed here."));
    } else if rows.is_empty() {
        empty(ui, icon::FUNNEL, tr!("No situation passes the filters."));
    } else {
        let width = ui.available_width();
        egui::ScrollArea::horizontal().id_salt("risk table").auto_shrink(false).show(ui, |ui| {
            table(ui, form, &rows, place, width);
        });
    }
    if form.panels.table.query != before {
        ui.ctx().request_repaint();
    }
}

fn table(ui: &mut Ui, form: &mut Form, rows: &[Id], scroll_to: Option<usize>, width: f32) {
    ui.spacing_mut().item_spacing = egui::vec2(4.0, 0.0);
    ui.spacing_mut().button_padding.x = 4.0;
    ui.style_mut().interaction.selectable_labels = false;
    let columns = columns(width);
    let spare = (width - columns.iter().map(|column| column.2 + 4.0).sum::<f32>() - 12.0).max(0.0);
    let mut table =
        TableBuilder::new(ui).striped(true).sense(Sense::click()).auto_shrink(false).min_scrolled_height(0.0);
    for (_, _, least, share) in &columns {
        table = table.column(egui_extras::Column::exact((least + spare * share).floor()).clip(true));
    }
    if let Some(place) = scroll_to {
        table = table.scroll_to_row(place, None);
    }
    let table = table.cell_layout(Layout::left_to_right(Align::Center)).header(26.0, |mut header| {
        for &(column, title, ..) in &columns {
            header.col(|ui| heading(ui, &mut form.panels.table.query, column, title));
        }
    });
    table.body(|body| {
        body.rows(ROW_HEIGHT, rows.len(), |mut line| {
            let id = rows[line.index()];
            let Some(row) = Row::of(form.revision, id) else { return };
            line.set_selected(form.cx.selected.is_some_and(|item| concerns(form.revision, id, item)));
            // A hazard's row and that of its first situation share a key, so that an open cell survives the change.
            let first = form.revision.situations_of(row.hazard.id).next().is_none_or(|first| first.id == id);
            let key = if first { row.hazard.id } else { id };
            for &(column, title, ..) in &columns {
                line.col(|ui| drop(ui.push_id(key, |ui| cells::show(ui, form, &row, column, title))));
            }
            if line.response().double_clicked() {
                form.cx.request(Request::Reveal(id));
            } else if line.response().clicked() {
                form.select(id);
            }
        });
    });
}

fn heading(ui: &mut Ui, query: &mut Query, column: Column, title: &str) {
    let text = match (query.sort == column, query.descending) {
        (false, _) => RichText::new(title).weak(),
        (true, false) => RichText::new(format!("{title} {}", icon::CARET_UP)).strong(),
        (true, true) => RichText::new(format!("{title} {}", icon::CARET_DOWN)).strong(),
    };
    let button = ui.add(egui::Button::new(text.size(12.0)).frame_when_inactive(false).truncate());
    if named(button, &tr!("Sort by {name}", name = title)).clicked() {
        let worst_first = matches!(column, Column::Initial | Column::Residual);
        query.descending = if query.sort == column { !query.descending } else { worst_first };
        query.sort = column;
    }
}
