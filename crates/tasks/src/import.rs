//! Takes a table or a PLCS file into a project, as one step.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use hazmark_figure::{Publication, Signs};
use hazmark_record::{Audience, Classification, Edit, Editor, Files, Project, Published, Text, read_file};
use hazmark_step::{Model, Progress};
pub use hazmark_tables as tables;
use hazmark_tables::{Book, Choice, Dialect, Export, Memory, Message, Options, Part, Plan, TABLE_BYTES, Target, Topic};

use crate::User;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Contents {
    Table(Topic),
    Plcs,
}

/// All that the user can say about a file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Answers {
    /// With none, it is what the file most looks like.
    pub contents: Option<Contents>,
    pub dialect: Dialect,
    pub options: Options,
}

pub struct Incoming {
    pub name: String,
    bytes: Vec<u8>,
    /// The wizard plans again after each answer, and most answers leave the cells as they are.
    last_read: Mutex<Option<(Dialect, Arc<Book>)>>,
}

/// A copy of the project, which can go to another thread.
pub struct Destination {
    project: Project,
    files: Files,
    model: Option<Arc<Model>>,
    memory_file: PathBuf,
    signs: Signs,
}

pub struct Preview {
    pub contents: Contents,
    /// None for a PLCS file, or one that cannot be read.
    pub book: Option<Arc<Book>>,
    pub plan: Plan,
}

impl Incoming {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self::new(&name, read_file(path, TABLE_BYTES)?))
    }

    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), bytes, last_read: Mutex::default() }
    }

    fn book(&self, dialect: &Dialect) -> Result<Arc<Book>, Message> {
        let mut last = self.last_read.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last.take().filter(|(known, _)| known == dialect).map(|(_, book)| book);
        let book = known.map_or_else(|| Book::read(&self.bytes, dialect).map(Arc::new), Ok)?;
        *last = Some((dialect.clone(), book.clone()));
        Ok(book)
    }

    fn is_part_21(&self) -> bool {
        self.bytes.windows(12).take(200).any(|start| start.eq_ignore_ascii_case(b"ISO-10303-21"))
    }
}

fn memory_file(user: &User) -> PathBuf {
    user.data_folder.join("table-mappings.json")
}

impl Destination {
    /// Part names are matched to `model`.
    pub fn new(editor: &Editor, model: Option<Arc<Model>>, user: &User) -> Self {
        let (project, files) = (editor.project().clone(), editor.files().clone());
        Self { project, files, model, memory_file: memory_file(user), signs: user.signs() }
    }

    /// Changes nothing. What is wrong with the file is in the plan's report.
    pub fn preview(&self, file: &Incoming, answers: &Answers) -> Preview {
        let (mut book, mut contents) = (None, answers.contents.or(file.is_part_21().then_some(Contents::Plcs)));
        let mut planned = || {
            if contents == Some(Contents::Plcs) {
                return self.plan_plcs(file, &answers.options);
            }
            let read = book.insert(file.book(&answers.dialect)?);
            let memory = Memory::open(&self.memory_file).map_err(english)?;
            let topic = if let Some(Contents::Table(topic)) = contents { topic } else { read.likely_topic(&memory) };
            contents = Some(Contents::Table(topic));
            let occurrences = self.model.iter().flat_map(|model| &model.occurrences);
            let parts: Vec<_> = occurrences
                .map(|one| Part { path: one.path.clone(), name: one.part.clone(), label: one.label.clone() })
                .collect();
            let exports = || self.exports();
            let target = Target {
                project: &self.project,
                files: &self.files,
                parts: &parts,
                memory: &memory,
                exports: &exports,
            };
            Ok(read.plan(&file.name, topic, &answers.options, &target))
        };
        let plan = planned().unwrap_or_else(|problem| {
            let mut plan = Plan::default();
            plan.report.problem(problem);
            plan
        });
        Preview { contents: contents.unwrap_or(Contents::Table(Topic::Hazards)), book, plan }
    }

    /// In each language and for each audience that the project can have been exported in.
    fn exports(&self) -> Result<Vec<Export>, Message> {
        let revision = self.project.current();
        let languages = crate::export_languages(&revision.product);
        let everyone = [Classification::Internal, Classification::External].map(Audience::everyone);
        let mut exports = Vec::new();
        for audience in everyone.iter().chain(revision.audiences.iter()) {
            let published = Published::preview(&self.project, &self.files, revision, audience);
            let publication = Publication::new(published, None, &self.signs, "en").map_err(english)?;
            for language in &languages {
                let files = hazmark_documents::csv(&publication.in_language(language), &Progress::default())
                    .map_err(english)?;
                let books = files.iter().map(|file| Book::read(&file.bytes, &Dialect::default()));
                exports.push(Export { language: language.clone(), books: books.collect::<Result<_, _>>()? });
            }
        }
        Ok(exports)
    }

    fn plan_plcs(&self, file: &Incoming, options: &Options) -> Result<Plan, Message> {
        let paths: std::collections::BTreeSet<_> =
            self.model.iter().flat_map(|model| &model.occurrences).map(|one| one.path.as_str()).collect();
        let read = hazmark_exchange::plcs::import(&file.bytes, &self.project, options.language.as_deref(), &|path| {
            paths.contains(path)
        });
        let read = read.map_err(english)?;
        let mut plan = Plan { rows: read.items.len(), ..Plan::default() };
        read.notes.into_iter().for_each(|note| plan.report.note(english(note)));
        for item in read.items {
            match self.project.current().item(item.head().id) {
                Some(known) if known.to_item() == item => {}
                Some(known) if !options.update => {
                    let label = known.head().label();
                    let mut text = Text::from(format!("The file differs from {label}, which is left as it is"));
                    text.set("de", format!("Die Datei weicht von {label} ab. Der Eintrag bleibt unverändert"));
                    plan.report.note(Message { choice: Some(Choice::Update), ..text.into() });
                }
                _ => plan.edits.push(Edit::Put(item)),
            }
        }
        plan.changes = hazmark_tables::rehearse(&self.project, &self.files, &plan.files, plan.edits.clone())?;
        Ok(plan)
    }
}

fn english(text: impl ToString) -> Message {
    Text::from(text.to_string()).into()
}

impl Preview {
    /// Call it once the import is done. A mapping that the user has changed is proposed the next time.
    pub fn remember(&self, answers: &Answers, user: &User) -> Result<()> {
        match &self.plan.table {
            Some((_, layout)) if !answers.options.columns.is_empty() => {
                Ok(Memory::remember(&memory_file(user), layout)?)
            }
            _ => Ok(()),
        }
    }
}
