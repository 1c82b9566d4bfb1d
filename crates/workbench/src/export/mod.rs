//! The export sheet: a format and its options on the left, and a preview on the right.

mod formats;
mod options;
mod preview;

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use egui::{ScrollArea, Ui, vec2};
use hazmark_figure::Publication;
use hazmark_panels::tr;
use hazmark_record::spatial::Visibility;
use hazmark_record::{Audience, Classification, Id, Published};
use hazmark_step::Progress;
use hazmark_tasks::{Export, Format, Rendered, originals, publish};

use crate::dialogs::Want;
use crate::{Workbench, widgets};

const OPTIONS_WIDTH: f32 = 330.0;

#[derive(Clone, Copy, PartialEq)]
enum Readers {
    Everyone(Classification),
    /// An audience that the project defines.
    Own(Id),
}

/// All that decides what an export holds.
#[derive(Clone, PartialEq)]
struct Order {
    export: Export,
    readers: Readers,
    language: String,
    revision: u32,
}

/// It keeps its choices while it is closed, since the same export is wanted again after each change.
#[derive(Default)]
pub struct ExportSheet {
    is_open: bool,
    order: Option<Order>,
    preview: preview::State,
}

impl Workbench {
    pub(crate) fn open_export(&mut self) {
        let Some(document) = &self.document else { return };
        let (whole, last) = (document.whole(), self.export.order.take());
        let first = if document.index().is_some() { Format::Png } else { Format::Pdf };
        let known = |readers: &Readers| !matches!(readers, Readers::Own(id) if !whole.audiences.contains(*id));
        let readers = document.audience.map(Readers::Own).or(last.as_ref().map(|last| last.readers).filter(known));
        let language = last.as_ref().map_or(&document.language, |last| &last.language).clone();
        let last = last.map_or_else(|| Export::new(first), |last| last.export);
        let export = Export {
            view: self.viewport.view_id().filter(|_| last.view.is_some()),
            tint: self.viewport.tint,
            leave_out: if last.leave_out.is_empty() { Vec::new() } else { self.hidden_parts() },
            today: Export::new(first).today,
            ..last
        };
        let readers = readers.unwrap_or(Readers::Everyone(Classification::External));
        let order = Order { export, readers, language, revision: whole.number };
        self.export = ExportSheet { is_open: true, order: Some(order), preview: preview::State::default() };
    }

    pub(crate) fn show_export(&mut self, ctx: &egui::Context) {
        // The file dialog would lie beneath the sheet.
        if !self.export.is_open || self.dialog.is_some() {
            return;
        }
        let Some(mut order) = self.export.order.clone() else { return };
        let width = (ctx.content_rect().width() - 120.0).min(1180.0);
        self.export.is_open = hazmark_panels::modal(ctx, tr!("Export"), width, |ui, height| {
            let height = height + 70.0;
            ui.horizontal_top(|ui| {
                ui.allocate_ui_with_layout(vec2(OPTIONS_WIDTH, height), egui::Layout::default(), |ui| {
                    ui.set_min_size(vec2(OPTIONS_WIDTH, height));
                    ScrollArea::vertical().id_salt("options").auto_shrink(false).show(ui, |ui| {
                        ui.set_width(OPTIONS_WIDTH - 12.0);
                        self.export_options(ui, &mut order);
                    });
                });
                let size = vec2(ui.available_width(), height);
                ui.allocate_ui_with_layout(size, egui::Layout::default(), |ui| self.export_preview(ui, &order));
            });
            ui.add_space(6.0);
            ui.horizontal(|ui| self.export_buttons(ui, &order));
        });
        self.export.order = Some(order);
    }

    fn export_buttons(&mut self, ui: &mut Ui, order: &Order) {
        let format = order.export.format;
        let words =
            if format.goes_into_a_folder() { tr!("Choose a folder and export…") } else { tr!("Export as…") };
        if widgets::primary(ui, words).clicked() {
            self.start_export(order).unwrap_or_else(|error| self.notices.error(&error));
            ui.close();
        }
        let copy = |ui: &mut Ui| {
            ui.button(tr!("Copy the picture")).on_hover_text(tr!("Copies the first picture to the clipboard."))
        };
        if format == Format::Png && copy(ui).clicked() {
            self.copy_picture(order, ui.ctx().clone()).unwrap_or_else(|error| self.notices.error(&error));
            ui.close();
        }
    }

    /// The work that gives the order's publication, to be done on another thread.
    fn publisher(&self, order: &Order) -> Result<impl FnOnce(&Progress) -> Result<Publication> + Send + use<>> {
        let document = self.document.as_ref().context("no project is open")?;
        let (project, files) = (document.editor.project(), document.editor.files());
        let revision = hazmark_tasks::revision_numbered(project, Some(order.revision))?;
        let audience = match order.readers {
            Readers::Everyone(classification) => Audience::everyone(classification),
            Readers::Own(id) => {
                revision.audiences.get(id).cloned().context(tr!("This revision has no such audience."))?
            }
        };
        let published = Published::for_export(project, files, revision, &audience).map_err(|open| {
            anyhow!(tr!(
                "An external export needs a decision on everything that the new model touched. Still open: {list}",
                list = open.0.join("; ")
            ))
        })?;
        let index = project.shape(revision).and_then(|shape| document.index_of(shape)).cloned();
        let (language, user) = (order.language.clone(), self.user.clone());
        Ok(move |progress: &Progress| publish(published, index, &language, &user, progress))
    }

    /// Without the options that its format does not have, and with the company's template and logo.
    fn complete(&self, order: &Order) -> Export {
        let mut export = order.export.clone();
        if !export.format.can_leave_out_parts() {
            export.leave_out.clear();
        }
        export.template = self.settings.templates.get(export.format.key()).cloned();
        export.logo = self.settings.logo.clone();
        export
    }

    fn start_export(&mut self, order: &Order) -> Result<()> {
        let (publisher, export) = (self.publisher(order)?, self.complete(order));
        self.jobs.start(tr!("Exporting").into(), move |progress| {
            let rendered = export.render(&publisher(progress)?, progress)?;
            Ok(move |bench: &mut Self| {
                let want =
                    if export.format.goes_into_a_folder() { Want::Folder } else { Want::Save(rendered.name().into()) };
                bench.ask_path(tr!("Export to"), want, |bench, out| bench.write_export(rendered, out));
            })
        });
        Ok(())
    }

    fn write_export(&mut self, rendered: Rendered, out: PathBuf) {
        let originals = self.document.as_ref().map(|document| originals(&document.editor)).unwrap_or_default();
        self.jobs.insist(tr!("Exporting").into(), move || {
            let exported = rendered.write(&out, &originals)?;
            Ok(move |bench: &mut Self| {
                bench.notices.warnings(&exported.warnings);
                let count = exported.files.len();
                bench.notices.say(tr!("Exported to {place}. Files: {count}", place = out.display(), count = count));
            })
        });
    }

    fn copy_picture(&mut self, order: &Order, ctx: egui::Context) -> Result<()> {
        let (publisher, export) = (self.publisher(order)?, self.complete(order));
        self.jobs.start(tr!("Exporting").into(), move |progress| {
            let publication = publisher(progress)?;
            let picture = widgets::colour_image(&export.picture(&publication)?);
            Ok(move |bench: &mut Self| {
                ctx.copy_image(picture);
                bench.notices.warnings(&publication.warnings());
                bench.notices.say(tr!("The picture is on the clipboard."));
            })
        });
        Ok(())
    }

    /// The paths of the parts that are hidden in the 3D view, without those beneath them.
    fn hidden_parts(&self) -> Vec<String> {
        let Some(index) = self.viewport.index() else { return Vec::new() };
        let (model, stage) = (index.model(), hazmark_spatial::Stage::new(index, &self.viewport.staging));
        let usual = hazmark_spatial::Stage::new(index, &Default::default());
        let (mut paths, mut next) = (Vec::new(), 0);
        while let Some(occurrence) = model.occurrences.get(next) {
            let subtree = &model.occurrences[next..occurrence.subtree_end as usize];
            let mut bodies = subtree.iter().flat_map(|part| part.instances.clone()).map(|body| body as usize);
            let is_hidden = |stage: &hazmark_spatial::Stage, body: usize| stage.visibility[body] == Visibility::Hidden;
            if bodies.clone().any(|body| !is_hidden(&usual, body)) && bodies.all(|body| is_hidden(&stage, body)) {
                paths.push(occurrence.path.clone());
                next = occurrence.subtree_end as usize;
            } else {
                next += 1;
            }
        }
        paths
    }
}
