//! The right of the export sheet. One preview is made at a time, on another thread, for the newest choices.

use std::sync::Arc;

use anyhow::Result;
use egui::{Color32, RichText, ScrollArea, TextureHandle, Ui};
use egui_phosphor::regular as icon;
use hazmark_panels::tr;
use hazmark_step::Progress;
use hazmark_tasks::Preview;

use super::Order;
use crate::{Workbench, widgets};

const CELL_WIDTH: f32 = 130.0;

enum Shown {
    Pages(Vec<TextureHandle>),
    Rows(Vec<Vec<String>>),
    Refusal(String),
}

#[derive(Default)]
pub struct State {
    /// What is on show, or is being made.
    wanted: Option<Order>,
    running: Option<Arc<Progress>>,
    shown: Option<Shown>,
    warnings: Vec<String>,
}

impl Drop for State {
    fn drop(&mut self) {
        self.running.iter().for_each(|progress| progress.cancel());
    }
}

impl Workbench {
    pub(super) fn export_preview(&mut self, ui: &mut Ui, order: &Order) {
        let order = Order { export: self.complete(order), ..order.clone() };
        if self.export.preview.wanted.as_ref() != Some(&order) {
            match &self.export.preview.running {
                Some(progress) => progress.cancel(),
                None => self.start_preview(order, ui.ctx().clone()),
            }
        }
        let (state, size) = (&self.export.preview, ui.available_size());
        let [red, green, blue] = crate::theme::backdrop(self.settings.dark);
        egui::Frame::new().fill(Color32::from_rgb(red, green, blue)).corner_radius(6).inner_margin(10).show(ui, |ui| {
            ui.set_min_size(size - egui::Vec2::splat(20.0));
            ui.set_max_height(size.y - 20.0);
            ui.weak(if state.running.is_some() {
                tr!("Making the preview…")
            } else {
                tr!("Preview of the beginning")
            });
            warnings(ui, &state.warnings);
            match &state.shown {
                Some(Shown::Pages(pages)) => show_pages(ui, pages),
                Some(Shown::Rows(rows)) => show_rows(ui, rows),
                Some(Shown::Refusal(cause)) => _ = ui.colored_label(ui.visuals().error_fg_color, cause),
                None => {}
            }
        });
    }

    fn start_preview(&mut self, order: Order, ctx: egui::Context) {
        let (publisher, progress) = (self.publisher(&order), Arc::new(Progress::default()));
        (self.export.preview.wanted, self.export.preview.running) = (Some(order.clone()), Some(progress.clone()));
        self.jobs.quietly(move || {
            let make = || -> Result<_> {
                let publication = publisher?(&progress)?;
                let shown = match order.export.preview(&publication, &progress)? {
                    Preview::Pages(pages) => {
                        Shown::Pages(pages.iter().map(|page| widgets::texture(&ctx, "page", page)).collect())
                    }
                    Preview::Rows(rows) => Shown::Rows(rows),
                };
                Ok((shown, publication.warnings()))
            };
            let (shown, warnings) = make().unwrap_or_else(|error| (Shown::Refusal(format!("{error:#}")), Vec::new()));
            Ok(move |bench: &mut Self| {
                let state = &mut bench.export.preview;
                if state.running.take_if(|running| Arc::ptr_eq(running, &progress)).is_none() {
                    return;
                }
                if progress.is_cancelled() {
                    state.wanted = None;
                } else {
                    (state.shown, state.warnings) = (Some(shown), warnings);
                }
            })
        });
    }
}

fn warnings(ui: &mut Ui, warnings: &[String]) {
    if warnings.is_empty() {
        return;
    }
    let title = format!("{} {}", icon::WARNING_CIRCLE, tr!("Warnings: {count}", count = warnings.len()));
    let fold = egui::CollapsingHeader::new(RichText::new(title).color(ui.visuals().warn_fg_color)).id_salt("warnings");
    fold.default_open(true).show(ui, |ui| {
        let list = ScrollArea::vertical().max_height(72.0).auto_shrink([false, true]);
        list.show(ui, |ui| warnings.iter().for_each(|warning| _ = ui.small(warning)));
    });
}

fn show_pages(ui: &mut Ui, pages: &[TextureHandle]) {
    ScrollArea::vertical().id_salt("pages").auto_shrink(false).show(ui, |ui| {
        ui.vertical_centered(|ui| {
            for (page, number) in pages.iter().zip(1..) {
                let picture = egui::Image::new(page).bg_fill(Color32::WHITE).max_width(ui.available_width() - 12.0);
                ui.add(picture.alt_text(tr!("Preview {number}", number = number)));
            }
        });
    });
}

fn show_rows(ui: &mut Ui, rows: &[Vec<String>]) {
    ScrollArea::both().id_salt("rows").auto_shrink(false).show(ui, |ui| {
        egui::Grid::new("rows").striped(true).max_col_width(CELL_WIDTH).min_col_width(70.0).show(ui, |ui| {
            for (row, is_header) in rows.iter().zip([true].into_iter().chain(std::iter::repeat(false))) {
                for cell in row {
                    let text = RichText::new(cell.replace('\n', " "));
                    ui.add(
                        egui::Label::new(if is_header { text.family(crate::fonts::bold()) } else { text }).truncate(),
                    );
                }
                ui.end_row();
            }
        });
    });
}
