//! The choices on the left of the export sheet.

use std::path::{Path, PathBuf};

use egui::{ComboBox, DragValue, Ui, WidgetType};
use egui_phosphor::regular as icon;
use hazmark_documents::LabelLayout;
use hazmark_figure::{Look, Size, Style};
use hazmark_panels::{tr, translate};
use hazmark_record::{Classification, write_atomically};
use hazmark_tasks::Format;

use super::formats::describe;
use super::{Order, Readers};
use crate::dialogs::Want;
use crate::{Workbench, widgets};

const LABEL_WIDTH: f32 = 96.0;

fn row(ui: &mut Ui, label: &str, content: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        ui.allocate_ui_with_layout(egui::vec2(LABEL_WIDTH, 24.0), layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.weak(label);
        });
        content(ui);
    });
}

fn choice<T: PartialEq + Clone>(ui: &mut Ui, label: &str, value: &mut T, options: &[(T, impl AsRef<str>)]) {
    row(ui, label, |ui| {
        let shown = options.iter().find(|option| option.0 == *value).map_or("", |option| option.1.as_ref());
        let list = ComboBox::from_id_salt(label).width(ui.available_width()).height(480.0).truncate();
        let list = list.selected_text(shown).show_ui(ui, |ui| {
            options.iter().for_each(|(option, name)| _ = ui.selectable_value(value, option.clone(), name.as_ref()));
        });
        widgets::named(list.response, WidgetType::ComboBox, label);
    });
}

fn number(ui: &mut Ui, name: &str, value: DragValue) {
    widgets::named(ui.add(value.update_while_editing(false)), WidgetType::DragValue, name);
}

impl Workbench {
    pub(super) fn export_options(&mut self, ui: &mut Ui, order: &mut Order) {
        let formats: Vec<_> = Format::ALL.iter().map(|format| (*format, describe(*format, false).0)).collect();
        choice(ui, tr!("Format"), &mut order.export.format, &formats);
        let internal = self.readers_options(ui, order);
        let (format, export) = (order.export.format, &mut order.export);
        ui.weak(describe(format, internal).1);
        if matches!(format, Format::Pdf | Format::Docx | Format::Dita) {
            let (other, words) = match internal {
                true => (Classification::External, tr!("Export the manual's safety chapter instead")),
                false => (Classification::Internal, tr!("Export the risk assessment instead")),
            };
            if ui.link(words).clicked() {
                order.readers = Readers::Everyone(other);
            }
        }
        ui.separator();
        if format.is_picture() {
            let revision = self.document.as_ref().and_then(|open| open.editor.project().revision(order.revision));
            let views = revision.map(|revision| revision.views_in_order()).unwrap_or_default();
            let named = views
                .iter()
                .map(|view| (Some(view.id), format!("{} {}", view.label(), view.name.show(&order.language))));
            let views: Vec<_> = [(None, tr!("All").to_owned())].into_iter().chain(named).collect();
            choice(ui, tr!("Views"), &mut export.view, &views);
            if format.is_of_views() {
                size_options(ui, &mut export.look, format);
            }
            look_options(ui, &mut export.look, format);
        }
        if format == Format::Labels {
            let layouts = [
                (LabelLayout::Both, tr!("Both")),
                (LabelLayout::Iso, "ISO 3864-2"),
                (LabelLayout::Ansi, "ANSI Z535.4"),
            ];
            choice(ui, tr!("Layout"), &mut export.labels, &layouts);
        }
        if let Some(built_in) = format.template() {
            self.design_options(ui, format, built_in);
        }
        if format.can_leave_out_parts() {
            let mut leaves_out = !export.leave_out.is_empty();
            let hides = leaves_out || !self.viewport.staging.visibility.is_empty();
            let tick = egui::Checkbox::new(&mut leaves_out, tr!("Leave out the parts that are hidden now"));
            if ui.add_enabled(hides, tick).on_disabled_hover_text(tr!("Hide them in the 3D view first.")).changed() {
                export.leave_out = if leaves_out { self.hidden_parts() } else { Vec::new() };
            }
            export.leave_out.iter().take(20).for_each(|path| _ = ui.weak(path));
        }
        if format == Format::Html {
            ui.checkbox(&mut export.pictures_only, tr!("Pictures only, with no geometry"));
        }
    }

    /// Returns whether the audience is internal.
    fn readers_options(&self, ui: &mut Ui, order: &mut Order) -> bool {
        let Some(project) = self.document.as_ref().map(|open| open.editor.project()) else { return false };
        let revision = project.revision(order.revision).unwrap_or(project.current());
        let mut readers = vec![
            (Readers::Everyone(Classification::External), tr!("Everyone outside the company")),
            (Readers::Everyone(Classification::Internal), tr!("Internal: everything")),
        ];
        readers.extend(revision.audiences.iter().map(|own| (Readers::Own(own.id), own.name.show(&order.language))));
        choice(ui, tr!("Audience"), &mut order.readers, &readers);
        let languages = hazmark_tasks::export_languages(&revision.product);
        let named = |code: &String| (code.clone(), translate::language_name(code).to_owned());
        choice(ui, tr!("Language"), &mut order.language, &languages.iter().map(named).collect::<Vec<_>>());
        let revisions = project.revisions().rev().map(|one| (one.number, crate::bar::revision_line(project, one)));
        choice(ui, tr!("Revision"), &mut order.revision, &revisions.collect::<Vec<_>>());
        let classification = match order.readers {
            Readers::Everyone(classification) => Some(classification),
            Readers::Own(id) => revision.audiences.get(id).map(|own| own.classification),
        };
        classification == Some(Classification::Internal)
    }

    fn design_options(&mut self, ui: &mut Ui, format: Format, built_in: &'static str) {
        let logo = self.settings.logo.clone();
        self.file_option(ui, tr!("Logo"), logo.as_deref(), &["png", "jpg", "jpeg", "svg"], |bench, path| {
            bench.settings.logo = path;
        });
        let template = self.settings.templates.get(format.key()).cloned();
        let set = move |bench: &mut Self, path| match path {
            Some(path) => _ = bench.settings.templates.insert(format.key().into(), path),
            None => _ = bench.settings.templates.remove(format.key()),
        };
        self.file_option(ui, tr!("Template"), template.as_deref(), &["typ"], set);
        if ui.link(tr!("Save the built-in template, to adapt it…")).clicked() {
            self.ask_path(tr!("Save the template"), Want::Save(format!("{}.typ", format.key())), move |bench, path| {
                match write_atomically(&path, built_in.as_bytes()) {
                    Ok(()) => set(bench, Some(path)),
                    Err(error) => bench.notices.error(&error),
                }
            });
        }
    }

    fn file_option(
        &mut self,
        ui: &mut Ui,
        label: &'static str,
        file: Option<&Path>,
        extensions: &[&'static str],
        set: impl FnOnce(&mut Self, Option<PathBuf>) + Send + 'static,
    ) {
        row(ui, label, |ui| {
            let name = file.and_then(Path::file_name).map_or(tr!("Choose…").into(), |name| name.to_string_lossy());
            let remove = tr!("Remove {name}", name = label);
            if file.is_some() && widgets::icon_button(ui, icon::X, &remove, false).clicked() {
                set(self, None);
            } else if widgets::named(ui.add(egui::Button::new(name).truncate()), WidgetType::Button, label).clicked() {
                self.ask_path(label, Want::File(extensions.into()), |bench, path| set(bench, Some(path)));
            }
        });
    }
}

fn size_options(ui: &mut Ui, look: &mut Look, format: Format) {
    let px_per_mm = look.dpi / 25.4;
    let (was_mm, mut width, mut height) = match look.size {
        Size::Pixels { width, height } => (false, f64::from(width), height.map(f64::from)),
        Size::Millimetres { width, height } => (true, width, height),
    };
    let mut in_mm = was_mm;
    let range = if was_mm { 10.0..=1200.0 } else { 64.0..=16_000.0 };
    row(ui, tr!("Width"), |ui| {
        number(ui, tr!("Width"), DragValue::new(&mut width).range(range.clone()).max_decimals(0));
        ui.selectable_value(&mut in_mm, false, "px");
        ui.selectable_value(&mut in_mm, true, "mm");
    });
    row(ui, tr!("Height"), |ui| {
        let mut as_viewed = height.is_none();
        if let Some(height) = &mut height {
            number(ui, tr!("Height"), DragValue::new(height).range(range).max_decimals(0));
        }
        if ui.checkbox(&mut as_viewed, tr!("As the view")).changed() {
            height = (!as_viewed).then_some(width / 1.5);
        }
    });
    let factor = match (was_mm, in_mm) {
        (true, false) => px_per_mm,
        (false, true) => 1.0 / px_per_mm,
        _ => 1.0,
    };
    let (width, height) = ((width * factor).round(), height.map(|height| (height * factor).round()));
    look.size = if in_mm {
        Size::Millimetres { width, height }
    } else {
        Size::Pixels { width: width as u32, height: height.map(|height| height as u32) }
    };
    if format == Format::Png {
        row(ui, tr!("Resolution"), |ui| {
            number(
                ui,
                tr!("Resolution"),
                DragValue::new(&mut look.dpi).range(36.0..=2400.0).max_decimals(0).suffix(" dpi"),
            );
        });
    }
}

fn look_options(ui: &mut Ui, look: &mut Look, format: Format) {
    if format == Format::Png {
        let styles =
            [(Style::Shaded, tr!("Shaded")), (Style::LineArt, tr!("Line art")), (Style::Greyscale, tr!("Greyscale"))];
        choice(ui, tr!("Style"), &mut look.style, &styles);
    } else {
        let mut grey = look.style == Style::Greyscale;
        if ui.checkbox(&mut grey, tr!("Greyscale")).changed() {
            look.style = if grey { Style::Greyscale } else { Style::default() };
        }
    }
    if format.is_of_views() {
        ui.checkbox(&mut look.legend, tr!("Numbered callouts with a legend"));
        ui.checkbox(&mut look.transparent, tr!("Transparent background"));
    }
}
