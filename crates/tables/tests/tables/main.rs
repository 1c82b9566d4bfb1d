//! The tests of `hazmark-tables`. The round trip of Hazmark's own export is tested with the built program.

#![allow(clippy::unwrap_used)]

mod failure_modes;
mod files;
mod hazards;
mod readings;

use hazmark_record::spatial::Up;
use hazmark_record::{Author, Edit, Editor, Files, Product, ProductRevision, Project, PsiRevision, Shape};
use hazmark_tables::{Book, Choice, Dialect, Memory, Messages, Options, Part, Plan, Target, Topic};
use jiff::Timestamp;

/// A project in English and German, with a model that has two bearings, a motor and a frame.
struct Desk {
    editor: Editor,
    options: Options,
    memory: Memory,
}

impl Desk {
    fn new() -> Self {
        let product = Product { languages: vec!["en".into(), "de".into()], ..Product::new("Press") };
        let mut editor = Editor::new(Project::new(product), Files::default());
        let file = editor.add_file(b"model".to_vec(), "press.step");
        let shape =
            Shape { file, name: "press.step".into(), source: String::new(), linked: Default::default(), up: Up::Z };
        let mut desk = Self { editor, options: Options::default(), memory: Memory::default() };
        desk.apply(vec![Edit::SetProductRevision(ProductRevision { shape: Some(shape), ..ProductRevision::new("A") })]);
        desk
    }

    fn apply(&mut self, edits: Vec<Edit>) {
        self.editor.apply(edits, &Author::engineer("Test office"), Timestamp::UNIX_EPOCH).unwrap();
    }

    fn record(&self) -> &PsiRevision {
        self.editor.current()
    }

    fn plan(&self, bytes: impl AsRef<[u8]>, topic: Topic) -> Plan {
        let parts = [
            ("Drive/Bearing:1", "Bearing", ""),
            ("Drive/Bearing:2", "Bearing", ""),
            ("Drive/Gear motor", "Gear motor", "M1"),
            ("Frame/Plate", "Plate", "Cover"),
            ("Frame/Hood", "Hood", "Cover"),
        ];
        let parts = parts.map(|(path, name, label)| Part { path: path.into(), name: name.into(), label: label.into() });
        let (project, files) = (self.editor.project(), self.editor.files());
        let target = Target { project, files, parts: &parts, memory: &self.memory, exports: &|| Ok(Vec::new()) };
        Book::read(bytes.as_ref(), &Dialect::default()).unwrap().plan("table", topic, &self.options, &target)
    }

    fn import(&mut self, bytes: impl AsRef<[u8]>, topic: Topic) -> Plan {
        let plan = self.plan(bytes, topic);
        assert!(plan.report.problems.is_empty(), "{}", lines(&plan.report.problems));
        self.editor.add_files(plan.files.clone());
        self.apply(plan.edits.clone());
        plan
    }

    /// The first problem begins so, and this choice settles it.
    fn asks(&self, bytes: impl AsRef<[u8]>, topic: Topic, start: &str, choice: Option<Choice>) {
        let plan = self.plan(bytes, topic);
        let first = plan.report.problems.listed().first().expect("a problem");
        assert!(first.to_string().starts_with(start) && first.choice == choice, "{first} {:?}", first.choice);
        assert!(plan.edits.is_empty());
    }
}

fn lines(messages: &Messages) -> String {
    messages.listed().iter().map(|message| format!("{message}\n")).collect()
}

#[track_caller]
fn warns(plan: &Plan, words: &str) {
    assert!(lines(&plan.report.notes).contains(words), "{}", lines(&plan.report.notes));
}
