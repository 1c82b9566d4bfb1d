//! The wizard that takes in a table or a PLCS file. Each answer plans the import anew, on another thread.

mod choices;
mod columns;
mod outcome;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Ui;
use hazmark_panels::tr;
use hazmark_record::{Action, Subject};
use hazmark_tasks::import::tables::Choice;
use hazmark_tasks::import::{Answers, Destination, Incoming, Preview};

use crate::dialogs::Want;
use crate::{Workbench, widgets};

const TABLES: &[&str] = &["csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "CSV", "TSV", "TXT", "XLSX", "XLS", "ODS"];
const PLCS: &[&str] = &["stp", "step", "p21", "STP", "STEP", "P21"];

pub fn is_table(path: &Path) -> bool {
    path.extension().is_some_and(|extension| TABLES.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub struct Wizard {
    file: Arc<Incoming>,
    answers: Answers,
    /// With the answers and the version of the project that it was made for.
    preview: Option<(Preview, Answers, u64)>,
    is_planning: bool,
    shows_outcome: bool,
    /// They stay on screen once their question has gone, so that an answer can be changed.
    answered: Vec<Choice>,
}

impl Workbench {
    pub(crate) fn ask_for_table(&mut self) {
        self.ask_path(tr!("Choose a table or a PLCS file"), Want::File([TABLES, PLCS].concat()), Self::start_import);
    }

    pub(crate) fn start_import(&mut self, path: PathBuf) {
        self.document.iter_mut().for_each(|document| (document.earlier, document.audience) = (None, None));
        self.jobs.insist(tr!("Opening {name}", name = path.file_name().unwrap_or_default().display()), move || {
            let file = Arc::new(Incoming::open(&path)?);
            Ok(move |bench: &mut Self| {
                let (answers, answered) = Default::default();
                bench.import =
                    Some(Wizard { file, answers, preview: None, is_planning: false, shows_outcome: false, answered });
            })
        });
    }

    fn plan_import(&mut self, wizard: &mut Wizard) {
        let Some(document) = &self.document else { return };
        let destination =
            Destination::new(&document.editor, document.index().map(|index| index.model().clone()), &self.user);
        let (file, answers, version) = (wizard.file.clone(), wizard.answers.clone(), document.editor.version());
        wizard.is_planning = true;
        self.jobs.quietly(move || {
            let preview = destination.preview(&file, &answers);
            Ok(move |bench: &mut Self| {
                if let Some(wizard) = bench.import.as_mut().filter(|wizard| Arc::ptr_eq(&wizard.file, &file)) {
                    (wizard.preview, wizard.is_planning) = (Some((preview, answers, version)), false);
                }
            })
        });
    }

    pub(crate) fn show_import(&mut self, ctx: &egui::Context) {
        let (Some(mut wizard), Some(document)) = (self.import.take(), &self.document) else { return };
        let (version, revision) = (document.editor.version(), document.editor.current());
        let is_current =
            |wizard: &Wizard| wizard.preview.as_ref().is_some_and(|made| made.1 == wizard.answers && made.2 == version);
        let size = (ctx.content_rect().size() - egui::vec2(96.0, 190.0))
            .clamp(egui::vec2(420.0, 200.0), egui::vec2(1080.0, 480.0));
        let modal = hazmark_panels::bare_modal(ctx, "import").show(ctx, |ui| {
            ui.set_width(size.x);
            let step = if wizard.shows_outcome {
                tr!("Step 2 of 2: questions and preview")
            } else {
                tr!("Step 1 of 2: the table and its columns")
            };
            ui.horizontal(|ui| {
                widgets::heading(ui, tr!("Import {name}", name = wizard.file.name));
                ui.weak(step);
            });
            ui.separator();
            ui.allocate_ui(size, |ui| {
                ui.set_min_size(size);
                match &wizard.preview {
                    None => _ = ui.label(tr!("Reading the file…")),
                    Some((preview, ..)) if wizard.shows_outcome => {
                        outcome::show(ui, preview, revision, &mut wizard.answers, &mut wizard.answered);
                    }
                    Some((preview, ..)) => columns::show(ui, preview, revision, &mut wizard.answers),
                }
            });
            ui.separator();
            let is_current = is_current(&wizard);
            ui.horizontal(|ui| buttons(ui, &mut wizard, is_current)).inner
        });
        if modal.inner {
            self.finish_import(wizard);
        } else if !modal.should_close() {
            if !is_current(&wizard) && !wizard.is_planning {
                self.plan_import(&mut wizard);
            }
            self.import = Some(wizard);
        }
    }

    fn finish_import(&mut self, wizard: Wizard) {
        let (Some((preview, ..)), Some(document)) = (&wizard.preview, &mut self.document) else { return };
        let plan = &preview.plan;
        document.editor.add_files(plan.files.clone());
        if !self.apply(plan.edits.clone(), None) {
            self.import = Some(wizard);
            return;
        }
        if let Some(Subject::Item(_, id)) =
            plan.changes.iter().map(|change| change.subject).find(|subject| matches!(subject, Subject::Item(..)))
        {
            self.selected = Some(id);
        }
        let count = |action| plan.changes.iter().filter(|change| change.action == action).count();
        self.notices.say(tr!(
            "Imported {name}. Items added: {added}, changed: {changed}. Undo takes all of it back.",
            name = wizard.file.name,
            added = count(Action::Added),
            changed = count(Action::Changed)
        ));
        preview.remember(&wizard.answers, &self.user).unwrap_or_else(|error| self.notices.error(&error));
    }
}

/// Says whether to import.
fn buttons(ui: &mut Ui, wizard: &mut Wizard, is_current: bool) -> bool {
    let plan = wizard.preview.as_ref().map(|(preview, ..)| &preview.plan);
    let mut import = false;
    if wizard.shows_outcome {
        let is_ready = is_current && plan.is_some_and(|plan| !plan.edits.is_empty());
        let button = if is_ready {
            widgets::primary(ui, tr!("Import"))
        } else {
            ui.add_enabled(false, egui::Button::new(tr!("Import")))
        };
        import = button.clicked();
        wizard.shows_outcome = !ui.button(tr!("Back")).clicked();
    } else {
        wizard.shows_outcome =
            ui.add_enabled_ui(plan.is_some(), |ui| widgets::primary(ui, tr!("Next"))).inner.clicked();
    }
    if ui.button(tr!("Cancel")).clicked() {
        ui.close();
    }
    match plan.filter(|_| is_current) {
        None => _ = ui.spinner(),
        Some(plan) if plan.report.problems.is_empty() => _ = ui.weak(tr!("Entries read: {count}", count = plan.rows)),
        Some(plan) => {
            let count = plan.report.problems.listed().len() + plan.report.problems.unlisted();
            ui.colored_label(
                ui.visuals().error_fg_color,
                tr!("To be settled before the import: {count}", count = count),
            );
        }
    }
    import
}
