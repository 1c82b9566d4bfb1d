//! The sheet for exporting pictures.

use egui::Ui;
use hazmark_panels::tr;
use hazmark_record::{Audience, Classification, Id, Published};
use hazmark_tasks::Export;

use crate::dialogs::Want;
use crate::{Workbench, widgets};

pub struct ExportSheet {
    only_shown_view: bool,
    internal: bool,
    /// One that the project defines, in place of everyone.
    audience: Option<Id>,
    width_px: u32,
    transparent: bool,
}

impl Default for ExportSheet {
    fn default() -> Self {
        Self {
            only_shown_view: false,
            internal: false,
            audience: None,
            width_px: Export::new("en").width_px,
            transparent: false,
        }
    }
}

impl Workbench {
    pub(crate) fn show_export(&mut self, ctx: &egui::Context) {
        let Some(mut sheet) = self.export.take() else { return };
        let modal = egui::Modal::new("export".into())
            .frame(egui::Frame::window(&ctx.global_style()).inner_margin(16))
            .show(ctx, |ui| {
                ui.set_width(400.0);
                widgets::heading(ui, tr!("Export the saved views as PNG"));
                let has_views = self.revision().is_some_and(|revision| !revision.views.is_empty());
                if has_views {
                    egui::Grid::new("choices")
                        .num_columns(2)
                        .spacing([16.0, 8.0])
                        .show(ui, |ui| self.export_choices(ui, &mut sheet));
                } else {
                    ui.label(tr!("No saved views yet. Each saved view becomes a picture for the manual."));
                }
                ui.add_space(8.0);
                ui.horizontal(|ui| {
                    let go = has_views && widgets::primary(ui, tr!("Choose a folder and export…")).clicked();
                    if ui.button(tr!("Cancel")).clicked() {
                        ui.close();
                    }
                    go
                })
                .inner
            });
        if modal.inner {
            self.start_export(&sheet).unwrap_or_else(|error| self.notices.error(&error));
        } else if !modal.should_close() {
            self.export = Some(sheet);
        }
    }

    fn export_choices(&mut self, ui: &mut Ui, sheet: &mut ExportSheet) {
        let Some(document) = &mut self.document else { return };
        ui.label(tr!("Views"));
        ui.horizontal(|ui| {
            ui.radio_value(&mut sheet.only_shown_view, false, tr!("All"));
            ui.add_enabled_ui(self.viewport.view_id().is_some(), |ui| {
                ui.radio_value(&mut sheet.only_shown_view, true, tr!("The one on screen"))
            });
        });
        ui.end_row();
        ui.label(tr!("Audience"));
        ui.vertical(|ui| {
            let everyone =
                [(false, None, tr!("Everyone outside the company")), (true, None, tr!("Internal: everything"))];
            let own = document
                .whole()
                .audiences
                .iter()
                .map(|audience| (false, Some(audience.id), audience.name.show(&document.language)));
            for (internal, audience, name) in everyone.into_iter().chain(own) {
                if ui.radio((sheet.internal, sheet.audience) == (internal, audience), name).clicked() {
                    (sheet.internal, sheet.audience) = (internal, audience);
                }
            }
        });
        ui.end_row();
        ui.label(tr!("Language"));
        ui.horizontal_wrapped(|ui| {
            for code in document.whole().product.languages.clone() {
                ui.radio_value(&mut document.language, code.clone(), code.to_uppercase());
            }
        });
        ui.end_row();
        let label = ui.label(tr!("Width"));
        ui.add(egui::DragValue::new(&mut sheet.width_px).range(64..=12_000).suffix(" px").speed(10))
            .labelled_by(label.id);
        ui.end_row();
        ui.label(tr!("Background"));
        ui.checkbox(&mut sheet.transparent, tr!("Transparent"));
        ui.end_row();
    }

    fn start_export(&mut self, sheet: &ExportSheet) -> anyhow::Result<()> {
        let Some((document, index)) = self.document.as_ref().and_then(|open| Some((open, open.index()?.clone())))
        else {
            return Ok(());
        };
        let (editor, revision) = (&document.editor, document.whole());
        let everyone =
            Audience::everyone(if sheet.internal { Classification::Internal } else { Classification::External });
        let audience = sheet.audience.and_then(|id| revision.audiences.get(id)).unwrap_or(&everyone);
        let published =
            Published::for_export(editor.project(), editor.files(), revision, audience).map_err(|open| {
                anyhow::anyhow!(tr!(
                    "An external export needs a decision on everything that the new model touched. Still open: {list}",
                    list = open.0.join("; ")
                ))
            })?;
        let view = self.viewport.view_id().filter(|_| sheet.only_shown_view);
        let export = Export {
            view,
            width_px: sheet.width_px,
            transparent: sheet.transparent,
            tint: self.viewport.tint,
            ..Export::new(&document.language)
        };
        self.ask_path(tr!("Choose a folder for the pictures"), Want::Folder, move |bench, folder| {
            let signs = bench.panels.signs.clone();
            bench.jobs.start(tr!("Drawing the pictures").into(), move |progress| {
                let exported = export.render(&published, &index, &signs, progress)?.write(&folder)?;
                Ok(move |bench: &mut Self| {
                    exported.warnings.iter().for_each(|warning| bench.notices.error(warning));
                    bench.notices.say(tr!(
                        "Pictures written to {folder}: {count}",
                        folder = folder.display(),
                        count = exported.files.len()
                    ));
                })
            });
        });
        Ok(())
    }
}
