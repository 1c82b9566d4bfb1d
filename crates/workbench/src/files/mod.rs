//! Opening and closing. The open project is only replaced once its successor has loaded.

mod attachments;
mod library;
mod recovery;
mod save;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use hazmark_panels::{Sheet, tr};
use hazmark_record::{Editor, Product, Shape, is_project};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{Import, User};

use crate::Workbench;
use crate::dialogs::{MODELS, Want};
use crate::document::{Document, Loading};
use crate::questions::Question;
pub use save::file_name_for;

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
        let language = hazmark_panels::translate::language();
        self.notices.warnings(self.user.warning_of_other_tables(document.editor.current(), language).as_slice());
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

    pub(crate) fn ask_to_open(&mut self) {
        let extensions = ["psi", "ron"].iter().chain(MODELS).copied().collect();
        self.ask_path(tr!("Open a model or project"), Want::File(extensions), Self::open);
    }

    pub(crate) fn open(&mut self, path: PathBuf) {
        // A project folder is opened through the file that it holds.
        let record = std::path::absolute(&path).ok().filter(|whole| whole.ends_with("project.ron"));
        let path = record.as_deref().and_then(Path::parent).map_or(path, Path::to_owned);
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
}
