//! Arranges the panels round the 3D view.

use egui::{CentralPanel, Frame, Panel, Ui};
use hazmark_panels::{Context, Panels, tr};

use crate::document::Loading;
use crate::settings::{Below, LeftTab};
use crate::{Workbench, commands, widgets};

impl Workbench {
    /// Runs one of the record's panels on the revision on show.
    pub(crate) fn panel<R>(&mut self, show: impl FnOnce(&mut Panels, &mut Context) -> R) -> Option<R> {
        let editable = self.is_editable();
        let document = self.document.as_ref()?;
        let mut context = Context {
            project: document.editor.project(),
            files: document.editor.files(),
            revision: document.revision(),
            version: document.version,
            editable,
            author: &self.author,
            language: &document.language,
            selected: self.selected,
            audience: document.audience,
            has_picked: !self.viewport.picked.is_empty(),
            out: &mut self.out,
        };
        Some(show(&mut self.panels, &mut context))
    }

    pub(crate) fn shell(&mut self, ctx: &egui::Context) {
        let builder = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(ctx.viewport_rect());
        let ui = &mut Ui::new(ctx.clone(), "shell".into(), builder);
        Panel::top("bar")
            .frame(Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(6, 5)))
            .show(ui, |ui| self.bar(ui));
        self.banners(ui);
        if self.changes.is_some() {
            self.changes_screen(ui);
        } else if self.document.is_some() {
            self.work_screen(ui);
        } else {
            CentralPanel::default().show(ui, |ui| self.welcome(ui));
            self.viewport.rect = ui.max_rect();
        }
        self.panel(|panels, context| panels.windows(ctx, context));
        self.show_report(ctx);
        self.show_export(ctx);
        self.show_vault(ctx);
        self.show_palette(ctx);
        self.show_import(ctx);
        self.show_dialog(ctx);
        self.show_question(ctx);
        self.jobs.show(ctx);
        self.notices.show(ctx, self.viewport.rect);
    }

    fn work_screen(&mut self, ui: &mut Ui) {
        let side = Frame::side_top_panel(ui.style()).inner_margin(10);
        let right = Panel::right("right")
            .frame(side.inner_margin(egui::Margin { right: 0, ..10.into() }))
            .resizable(true)
            .default_size(self.settings.right_width)
            .size_range(280.0..=640.0);
        self.settings.right_width = right.show(ui, |ui| self.right(ui)).response.rect.width().round();
        self.below(ui);
        let left = Panel::left("left")
            .frame(side)
            .resizable(true)
            .default_size(self.settings.left_width)
            .size_range(200.0..=560.0);
        self.settings.left_width = left.show(ui, |ui| self.left(ui)).response.rect.width().round();
        CentralPanel::no_frame().show(ui, |ui| self.centre(ui));
    }

    fn left(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.settings.left, LeftTab::Hazards, tr!("Hazards"));
            ui.selectable_value(&mut self.settings.left, LeftTab::Parts, tr!("Parts"));
        });
        match self.settings.left {
            LeftTab::Hazards => _ = self.panel(|panels, context| panels.hazards(ui, context)),
            LeftTab::Parts => self.parts.show(ui, &mut self.viewport),
        }
        ui.take_available_space();
    }

    fn right(&mut self, ui: &mut Ui) {
        let reviewing = self.is_reviewer();
        egui::ScrollArea::vertical().id_salt(self.selected).auto_shrink(false).show(ui, |ui| {
            // The scroll bar must not cover the buttons at the ends of the lines.
            ui.set_width(ui.available_width() - 12.0);
            self.panel(
                |panels, context| if reviewing { panels.review(ui, context) } else { panels.inspector(ui, context) },
            );
        });
    }

    fn below(&mut self, ui: &mut Ui) {
        let frame = Frame::side_top_panel(ui.style()).inner_margin(egui::Margin::symmetric(10, 6));
        let tall = matches!(self.settings.below, Below::RiskTable | Below::Findings | Below::Fmeca | Below::Field);
        let panel = if tall {
            let most = (ui.available_height() - 160.0).max(140.0);
            Panel::bottom("table").resizable(true).default_size(self.settings.below_height).size_range(140.0..=most)
        } else {
            Panel::bottom("strip").resizable(false).exact_size(if self.settings.below == Below::Views {
                crate::strip::HEIGHT + 44.0
            } else {
                38.0
            })
        };
        let shown = self.settings.below;
        let response = panel.frame(frame).show(ui, |ui| {
            self.below_tabs(ui);
            match shown {
                Below::Nothing => {}
                Below::Views => self.show_strip(ui),
                Below::RiskTable => _ = self.panel(|panels, context| panels.risk_table(ui, context)),
                Below::Findings => _ = self.panel(|panels, context| panels.findings(ui, context)),
                Below::Fmeca => self.fmeca_panel(ui),
                Below::Field => _ = self.panel(|panels, context| panels.field(ui, context)),
            }
            ui.take_available_space();
        });
        if tall {
            self.settings.below_height = response.response.rect.height().round();
        }
    }

    fn below_tabs(&mut self, ui: &mut Ui) {
        let findings = self.panel(|panels, context| panels.finding_count(context)).unwrap_or(0);
        ui.horizontal(|ui| {
            for (tab, name) in [
                (Below::Views, tr!("Views")),
                (Below::RiskTable, tr!("Risk table")),
                (Below::Findings, tr!("Findings")),
            ]
            .into_iter()
            .chain(self.later_tabs())
            {
                let text = if tab == Below::Findings { format!("{name} ({findings})") } else { name.to_owned() };
                let on = self.settings.below == tab;
                if widgets::named(ui.selectable_label(on, text), egui::WidgetType::Button, name).clicked() {
                    self.settings.below = if on { Below::Nothing } else { tab };
                }
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let [previous, next] = commands::stepping();
                self.icon_buttons(ui, &[next, previous]);
                if !self.is_reviewer() {
                    self.icon_buttons(ui, &[commands::propose_views()]);
                    let save = commands::save_view();
                    let button =
                        ui.add_enabled(self.allows(&save), egui::Button::new(format!("{} {}", save.icon, save.label)));
                    if widgets::named(button, egui::WidgetType::Button, save.label)
                        .on_hover_text(save.shortcut_text(ui.ctx()))
                        .clicked()
                    {
                        self.run(&save);
                    }
                }
            });
        });
    }

    fn centre(&mut self, ui: &mut Ui) {
        let Some(document) = &mut self.document else { return };
        if document.index().is_some() {
            return self.show_viewport(ui);
        }
        self.viewport = Default::default();
        self.viewport.rect = ui.max_rect();
        let [red, green, blue] = crate::theme::backdrop(self.settings.dark);
        ui.painter().rect_filled(ui.max_rect(), 0.0, egui::Color32::from_rgb(red, green, blue));
        let (shape, mut wants_model) = (document.shape().cloned(), false);
        ui.vertical_centered(|ui| {
            ui.set_max_width(380.0);
            ui.add_space(ui.available_height() * 0.35);
            match shape.as_ref().map(|shape| (shape, document.loading(shape))) {
                None => {
                    widgets::heading(ui, tr!("This revision has no model yet"));
                    ui.weak(tr!(
                        "Add hazards and describe their zones in words. Bind them to geometry once there is a model."
                    ));
                    wants_model = self.author.role == hazmark_record::Role::Engineer
                        && widgets::primary(ui, tr!("Add a STEP model…")).clicked();
                }
                Some((shape, Some(Loading::Failed(cause)))) => {
                    ui.label(cause);
                    if widgets::primary(ui, tr!("Load it again")).clicked() {
                        document.forget_model(shape);
                    }
                }
                Some(_) => {}
            }
        });
        if wants_model {
            self.ask_for_model();
        }
    }
}
