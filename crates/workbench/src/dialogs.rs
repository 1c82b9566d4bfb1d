//! Asks for a path: with the system's own dialog, or one drawn in the window where none answers.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui_file_dialog::{DialogState, FileDialog};
use hazmark_panels::tr;

use crate::Workbench;

/// `rfd` reports a missing desktop portal just as it reports Cancel, but sooner than a person could.
const NO_ANSWER: Duration = Duration::from_millis(400);

pub const MODELS: &[&str] = &["step", "stp", "stpZ", "stpz", "STEP", "STP", "gz", "zip"];

#[derive(Clone)]
pub enum Want {
    /// With one of these extensions, or with any.
    File(Vec<&'static str>),
    Folder,
    Save(String),
}

type Then = Box<dyn FnOnce(&mut Workbench, PathBuf) + Send>;

pub struct Dialog {
    drawn: FileDialog,
    then: Then,
}

impl Workbench {
    pub(crate) fn ask_path(
        &mut self,
        title: &'static str,
        want: Want,
        then: impl FnOnce(&mut Self, PathBuf) + Send + 'static,
    ) {
        let beside = self.settings.recent.first().and_then(|path| path.parent()).filter(|folder| folder.is_dir());
        let folder = beside.map(PathBuf::from).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let then: Then = Box::new(then);
        if std::env::var_os("HAZMARK_OWN_DIALOGS").is_some() {
            self.dialog = Some(Dialog::new(title, want, folder, then));
            return;
        }
        self.jobs.insist(title.to_owned(), move || {
            let (system, asked) = (rfd::FileDialog::new().set_title(title).set_directory(&folder), Instant::now());
            let path = match &want {
                Want::File(extensions) if !extensions.is_empty() => system.add_filter(title, extensions).pick_file(),
                Want::File(_) => system.pick_file(),
                Want::Folder => system.pick_folder(),
                Want::Save(name) => system.set_file_name(name).save_file(),
            };
            let unanswered = asked.elapsed() < NO_ANSWER;
            Ok(move |bench: &mut Self| match path {
                Some(path) => then(bench, path),
                None if unanswered => bench.dialog = Some(Dialog::new(title, want, folder, then)),
                None => {}
            })
        });
    }

    pub(crate) fn show_dialog(&mut self, ctx: &egui::Context) {
        let Some(mut dialog) = self.dialog.take() else { return };
        dialog.drawn.update(ctx);
        if let Some(path) = dialog.drawn.take_picked() {
            (dialog.then)(self, path);
        } else if *dialog.drawn.state() == DialogState::Open {
            self.dialog = Some(dialog);
        }
    }
}

impl Dialog {
    fn new(title: &str, want: Want, folder: PathBuf, then: Then) -> Self {
        let mut drawn = FileDialog::new()
            .title(title)
            .initial_directory(folder)
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
            .default_size([720.0, 420.0]);
        // Its search field is drawn dark in every theme.
        drawn.config_mut().show_search = false;
        let labels = drawn.labels_mut();
        for (label, text) in [
            (&mut labels.open_button, tr!("Open")),
            (&mut labels.save_button, tr!("Save")),
            (&mut labels.cancel_button, tr!("Cancel")),
            (&mut labels.cancel, tr!("Cancel")),
            (&mut labels.overwrite, tr!("Overwrite")),
            (&mut labels.overwrite_file_modal_text, tr!("This file exists. Overwrite it?")),
            (&mut labels.heading_places, tr!("Places")),
            (&mut labels.heading_devices, tr!("Drives")),
            (&mut labels.selected_file, tr!("File:")),
            (&mut labels.file_name, tr!("File:")),
            (&mut labels.selected_directory, tr!("Folder:")),
            (&mut labels.file_filter_all_files, tr!("All files")),
        ] {
            *label = text.to_owned();
        }
        match want {
            Want::File(extensions) if !extensions.is_empty() => {
                drawn = drawn
                    .add_file_filter_extensions(tr!("Suitable files"), extensions)
                    .default_file_filter(tr!("Suitable files"));
                drawn.pick_file();
            }
            Want::File(_) => drawn.pick_file(),
            Want::Folder => drawn.pick_directory(),
            Want::Save(name) => {
                drawn = drawn.default_file_name(&name);
                drawn.save_file();
            }
        }
        Self { drawn, then }
    }
}
