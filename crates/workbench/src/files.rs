//! Opening, saving, closing and recovering. The open project is only replaced once its successor has loaded.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use hazmark_panels::{Sheet, tr};
use hazmark_record::{Editor, Library, Orphan, Product, Shape, is_project};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{Import, User};

use crate::Workbench;
use crate::dialogs::{MODELS, Want};
use crate::document::{Document, Loading};
use crate::questions::Question;

/// A project made ready on another thread.
struct Opened {
    editor: Editor,
    model: Option<(Shape, Arc<Index>)>,
    /// Why its steps are not journalled.
    unjournalled: Option<String>,
}

impl Opened {
    fn new(mut editor: Editor, model: Option<Arc<hazmark_step::Model>>, user: &User) -> Self {
        let unjournalled = editor.start_journal(&user.fresh_journal_folder()).err().map(|error| error.to_string());
        let shape = editor.project().shape(editor.current()).cloned();
        Self { editor, model: shape.zip(model.map(Index::new)), unjournalled }
    }
}

pub fn file_name_for(title: &str) -> String {
    let name = title.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "-");
    format!("{}.psi", name.trim_end_matches(".psi"))
}

impl Workbench {
    fn open_with(
        &mut self,
        label: String,
        path: Option<PathBuf>,
        work: impl FnOnce(&User, &Progress) -> Result<Opened> + Send + 'static,
    ) {
        let user = self.user.clone();
        self.jobs.start(label, move |progress| {
            let opened = work(&user, progress)?;
            Ok(move |bench: &mut Self| {
                path.inspect(|path| bench.settings.remember(path));
                bench.install(opened);
            })
        });
    }

    fn install(&mut self, Opened { editor, model, unjournalled }: Opened) {
        self.drop_document();
        let mut document = Document::new(editor);
        if let Some((shape, index)) = model {
            document.set_model(&shape, Loading::Done(index));
        }
        document.untouched = document.editor.undoable().is_none().then(|| document.editor.version());
        document.refresh();
        self.document = Some(document);
        if let Some(cause) = unjournalled {
            self.notices
                .error(&tr!("Changes cannot be recovered after a crash, so save often: {cause}", cause = cause));
        }
        self.look_at_source();
    }

    /// The user has saved, or has chosen to drop the changes.
    fn drop_document(&mut self) {
        if let Some(Err(error)) = self.document.take().map(|mut document| document.editor.close_journal()) {
            self.notices.error(&error);
        }
        self.vault.settling = None;
        (self.viewport, self.tool, self.strip, self.parts) = Default::default();
        (self.selected, self.changes, self.export, self.shows_report) = Default::default();
    }

    /// Does `then` once nothing would be lost by it.
    pub(crate) fn after_saving(&mut self, then: impl FnOnce(&mut Self) + Clone + Send + 'static) {
        let Some(document) = self.document.as_ref().filter(|document| document.has_unsaved_work()) else {
            return then(self);
        };
        let after = then.clone();
        let question = Question::new(
            tr!("Save your changes?"),
            tr!("{name} has changes that are not saved.", name = document.title()),
        );
        self.question =
            Some(question.answer(tr!("Save"), move |bench| bench.save(false, after)).answer(tr!("Don't save"), then));
    }

    pub(crate) fn ask_to_open(&mut self) {
        let extensions = ["psi", "ron"].iter().chain(MODELS).copied().collect();
        self.ask_path(tr!("Open a model or project"), Want::File(extensions), Self::open);
    }

    pub(crate) fn open(&mut self, path: PathBuf) {
        // A project folder is opened through the file that it holds.
        let path = path.parent().filter(|_| path.ends_with("project.ron")).map_or(path.clone(), Path::to_owned);
        self.after_saving(move |bench| {
            let label = tr!("Opening {name}", name = path.file_name().unwrap_or_default().display());
            let (library, author) = (bench.panels.library.clone(), bench.user.engineer());
            bench.open_with(label, Some(path.clone()), move |user, progress| {
                if is_project(&path) {
                    let editor = Editor::open(&path)?;
                    return Ok(Opened::new(editor, None, user));
                }
                let import = Import::read(&path, user, progress)?;
                let editor = hazmark_tasks::start(Product::new(""), Some(&import), &library, &author)?;
                Ok(Opened::new(editor, Some(import.model), user))
            });
        });
    }

    pub(crate) fn open_example(&mut self, example: hazmark_tasks::Example) {
        self.after_saving(move |bench| {
            bench.open_with(tr!("Opening the example").into(), None, move |user, progress| {
                let (editor, model) = example.project(user, progress)?;
                Ok(Opened::new(editor, Some(model), user))
            });
        });
    }

    pub(crate) fn start_without_model(&mut self) {
        self.after_saving(|bench| {
            match hazmark_tasks::start(Product::new(tr!("New machine")), None, &bench.panels.library, &bench.author) {
                Ok(editor) => {
                    bench.install(Opened::new(editor, None, &bench.user));
                    bench.panels.open(Sheet::Product);
                }
                Err(error) => bench.notices.error(&error),
            }
        });
    }

    pub(crate) fn close_project(&mut self) {
        self.after_saving(Self::drop_document);
    }

    /// Closes the window, after asking about unsaved work.
    pub fn ask_to_close(&mut self) {
        self.after_saving(|bench| {
            bench.drop_document();
            bench.closed = true;
        });
    }

    pub(crate) fn save(&mut self, ask: bool, then: impl FnOnce(&mut Self) + Clone + Send + 'static) {
        let Some(document) = &self.document else { return };
        let Some(location) = document.editor.location().filter(|_| !ask) else {
            let name = file_name_for(&document.title());
            return self.ask_path(tr!("Save the project"), Want::Save(name), |bench, path| bench.save_as(path, then));
        };
        let path = location.path.clone();
        if !location.changed_on_disk() {
            return self.write(path, then);
        }
        let text = tr!(
            "Something else has saved {name} since it was opened here. Overwriting it loses those changes.",
            name = path.display()
        );
        let copy_then = then.clone();
        let question = Question::new(tr!("The file has changed"), text)
            .answer(tr!("Save as…"), |bench| bench.save(true, copy_then));
        self.question = Some(question.answer(tr!("Overwrite"), |bench| bench.write(path, then)));
    }

    fn save_as(&mut self, path: PathBuf, then: impl FnOnce(&mut Self) + Send + 'static) {
        if path.is_dir() || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("psi")) {
            return self.write(path, then);
        }
        // The dialog has only asked about overwriting the name as it was typed.
        let path = path.with_added_extension("psi");
        if !path.exists() {
            return self.write(path, then);
        }
        let question = Question::new(tr!("This file exists. Overwrite it?"), path.display().to_string());
        self.question = Some(question.answer(tr!("Overwrite"), |bench| bench.write(path, then)));
    }

    fn write(&mut self, path: PathBuf, then: impl FnOnce(&mut Self) + Send + 'static) {
        let Some(document) = &self.document else { return };
        let (save, name) = (
            document.editor.begin_save(&path).overwriting(),
            path.file_name().unwrap_or_default().display().to_string(),
        );
        self.jobs.insist(tr!("Saving {name}", name = name), move || {
            let saved = save.run()?;
            Ok(move |bench: &mut Self| {
                if let Some(document) = &mut bench.document {
                    document.editor.mark_saved(saved);
                }
                bench.settings.remember(&path);
                bench.notices.say(tr!("Saved {name}", name = name));
                then(bench);
            })
        });
    }

    pub(crate) fn take_dropped_files(&mut self, ctx: &egui::Context) {
        if ctx.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.look_at_source();
        }
        let Some(path) = ctx.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) else {
            return;
        };
        if self.is_held() {
            self.notices.say(tr!("Finish what is open first, then drop the file again."));
        } else if self.document.is_none() || self.is_reviewer() || is_project(&path) {
            self.open(path);
        } else if crate::import::is_table(&path) {
            self.start_import(path);
        } else {
            let (other, name) = (path.clone(), path.file_name().unwrap_or_default().display().to_string());
            let question = Question::new(name, tr!("Is this a new model of the open product, or another machine?"));
            let question = question.answer(tr!("Use it for this product"), |bench| bench.take_model(path));
            self.question = Some(question.answer(tr!("Start a new project"), |bench| bench.open(other)));
        }
    }

    pub(crate) fn ask_for_model(&mut self) {
        self.ask_path(tr!("Choose the STEP model"), Want::File(MODELS.into()), Self::take_model);
    }

    /// Gives the project its first model, or carries it over to a new one.
    pub(crate) fn take_model(&mut self, path: PathBuf) {
        let Some(document) = &mut self.document else { return };
        (document.earlier, document.audience) = (None, None);
        if document.shape().is_some() {
            return self.carry_over(path);
        }
        let user = self.user.clone();
        self.jobs.start(
            tr!("Opening {name}", name = path.file_name().unwrap_or_default().display()),
            move |progress| {
                let import = Import::read(&path, &user, progress)?;
                let index = Index::new(import.model.clone());
                Ok(move |bench: &mut Self| {
                    let Some(document) = &mut bench.document else { return };
                    document.set_model(&import.shape, Loading::Done(index));
                    if let Err(error) = hazmark_tasks::attach_model(&mut document.editor, &import, &bench.author) {
                        bench.notices.error(&error);
                    }
                })
            },
        );
    }

    /// Offers back the work of each run that ended without saving it, and then opens `file`.
    pub(crate) fn offer_recovery(&mut self, file: Option<PathBuf>) {
        self.offer(Orphan::list(&self.user.journals_folder()), file);
    }

    fn offer(&mut self, mut orphans: Vec<Orphan>, file: Option<PathBuf>) {
        if orphans.is_empty() {
            return file.into_iter().for_each(|file| self.open(file));
        }
        let orphan = orphans.remove(0);
        let name = orphan
            .path
            .as_ref()
            .map_or_else(|| orphan.name.show(&self.settings.language).to_owned(), |path| path.display().to_string());
        let text = tr!(
            "Hazmark stopped before {name} was saved. Changes that can be restored: {count}",
            name = name,
            count = orphan.steps
        );
        // Only one answer runs, but each needs to own what is left to offer.
        let shared = Arc::new(std::sync::Mutex::new(Some((orphan, orphans, file))));
        let with = move |act: fn(&mut Self, Orphan, Vec<Orphan>, Option<PathBuf>)| {
            let shared = shared.clone();
            move |bench: &mut Self| {
                if let Some((orphan, rest, file)) = shared.lock().ok().and_then(|mut left| left.take()) {
                    act(bench, orphan, rest, file);
                }
            }
        };
        let question = Question::new(tr!("Restore unsaved work?"), text)
            .answer(tr!("Restore"), with(|bench, orphan, _, _| bench.recover(orphan)));
        let discard = with(|bench, orphan, rest, file| {
            orphan.discard().unwrap_or_else(|error| bench.notices.error(&error));
            bench.offer(rest, file);
        });
        self.question = Some(
            question
                .answer(tr!("Discard"), discard)
                .way_out(tr!("Decide later"), with(|bench, _, rest, file| bench.offer(rest, file))),
        );
    }

    fn recover(&mut self, orphan: Orphan) {
        self.jobs.insist(tr!("Restoring").into(), move || {
            let recovered = orphan.recover()?;
            Ok(move |bench: &mut Self| {
                bench.install(Opened { editor: recovered.editor, model: None, unjournalled: None });
                bench.document.iter_mut().for_each(|document| document.untouched = None);
                if recovered.lost_steps > 0 {
                    bench.notices.error(&tr!(
                        "The journal is damaged. Changes that could not be restored: {count}",
                        count = recovered.lost_steps
                    ));
                }
            })
        });
    }

    fn library_file(&self) -> &Path {
        self.settings.library.as_ref().unwrap_or(&self.user.library_file)
    }

    pub(crate) fn read_library(&mut self) {
        match Library::open_or_new(self.library_file()) {
            Ok(library) => self.panels.library = library,
            Err(error) => self.notices.error(&error),
        }
    }

    pub(crate) fn write_library(&mut self) {
        let file = self.library_file();
        file.parent().inspect(|folder| drop(std::fs::create_dir_all(folder)));
        // A library that cannot be read may still hold someone's work, so it is not written over.
        if let Err(error) = Library::open_or_new(file).and_then(|_| self.panels.library.save(file)) {
            self.notices.error(&error);
        }
    }
}
