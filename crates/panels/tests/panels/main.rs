#![allow(clippy::unwrap_used)]

mod assessing;
mod field;
mod fmeca;
mod pages;
mod table;
mod translations;

use egui::accesskit::Role;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use hazmark_panels::{Context, Outbox, Panels, Request};
use hazmark_record::*;

#[derive(Clone, Copy)]
enum Shown {
    Inspector,
    Table,
    Findings,
    Review,
    Fmeca,
    Field,
}

/// The least that a window does for the panels.
struct Window {
    editor: Editor,
    panels: Panels,
    author: Author,
    selected: Option<Id>,
    shown: Shown,
}

impl Window {
    fn frame(&mut self, ui: &mut egui::Ui) {
        let (editor, panels, mut out) = (&self.editor, &mut self.panels, Outbox::default());
        let cx = &mut Context {
            project: editor.project(),
            files: editor.files(),
            revision: editor.current(),
            version: editor.version(),
            editable: editor.current().state == State::Draft && self.author.role == hazmark_record::Role::Engineer,
            author: &self.author,
            language: "en",
            selected: self.selected,
            audience: None,
            has_picked: false,
            out: &mut out,
        };
        egui::Panel::left("list").exact_size(260.0).show(ui, |ui| panels.hazards(ui, cx));
        if matches!(self.shown, Shown::Fmeca | Shown::Field) {
            egui::Panel::right("page").exact_size(340.0).show(ui, |ui| panels.inspector(ui, cx));
        }
        match self.shown {
            Shown::Fmeca => panels.fmeca(ui, cx, &Default::default()),
            Shown::Field => panels.field(ui, cx),
            Shown::Inspector => panels.inspector(ui, cx),
            Shown::Table => panels.risk_table(ui, cx),
            Shown::Findings => panels.findings(ui, cx),
            Shown::Review => panels.review(ui, cx),
        }
        panels.windows(ui.ctx(), cx);
        let now = jiff::Timestamp::now();
        match out.merge_key {
            Some(key) => self.editor.apply_merging(key, out.edits, &self.author, now).unwrap(),
            None if out.edits.is_empty() => {}
            None => self.editor.apply(out.edits, &self.author, now).unwrap(),
        }
        for request in out.requests {
            match request {
                Request::Select(id) => self.selected = id,
                Request::Reveal(id) => self.selected = Some(id),
                Request::Remove(id) => self.editor.apply(vec![Edit::Remove(id)], &self.author, now).unwrap(),
                _ => {}
            }
        }
    }
}

/// Works the panels through the accessibility tree.
struct User(Harness<'static, Window>);

impl User {
    fn new(shown: Shown, edits: Vec<Edit>) -> Self {
        let author = Author::engineer("Design office");
        let mut editor = Editor::new(Project::new(Product::new("Press")), Files::default());
        editor.apply(edits, &author, jiff::Timestamp::now()).unwrap();
        let window = Window { editor, panels: Panels::default(), author, selected: None, shown };
        let builder = Harness::builder().with_size([1500.0, 3000.0]);
        let mut user = Self(builder.build_ui_state(|ui, window: &mut Window| window.frame(ui), window));
        // Without a font, text has no size and there is nothing to click.
        let mut fonts = egui::FontDefinitions::empty();
        fonts.font_data.insert("Inter".into(), egui::FontData::from_static(hazmark_figure::text::INTER).into());
        fonts.families.values_mut().for_each(|family| family.push("Inter".into()));
        user.0.ctx.set_fonts(fonts);
        user.settle();
        user
    }

    fn settle(&mut self) {
        self.0.run_steps(4);
    }

    fn window(&mut self) -> &mut Window {
        self.0.state_mut()
    }

    fn record(&self) -> &PsiRevision {
        self.0.state().editor.current()
    }

    /// The last of that name, which is the one in a popup if there is one. Captions share their fields' names.
    fn widget<'a>(&'a self, name: &'a str) -> Option<egui_kittest::Node<'a>> {
        self.0.query_all_by(move |node| node.role() != Role::Label && node.label().as_deref() == Some(name)).last()
    }

    fn click(&mut self, name: &str) {
        self.settle();
        self.widget(name).unwrap_or_else(|| panic!("no \"{name}\" in {:#?}", self.0.root())).click();
        self.settle();
    }

    /// Letter by letter, into whatever has the keyboard.
    fn write(&mut self, text: &str) {
        text.chars().for_each(|letter| self.0.event(egui::Event::Text(letter.into())));
        self.settle();
    }

    /// Types over what the field holds.
    fn fill(&mut self, name: &str, text: &str) {
        self.click(name);
        self.0.key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
        self.enter(text);
    }

    fn choose(&mut self, name: &str, option: &str) {
        self.click(name);
        self.click(option);
    }

    /// Whether a label says just this.
    fn reads(&self, text: &str) -> bool {
        self.0.query_all_by_label(text).next().is_some()
    }

    fn enter(&mut self, text: &str) {
        self.write(text);
        self.0.key_press(egui::Key::Enter);
        self.settle();
    }
}

/// The first hazard of the catalogue's group.
fn usual_hazard(word: &str, group: Group) -> Vec<Edit> {
    Catalogue::get().hazards.iter().find(|entry| entry.group == group).unwrap().edits(Id::named(word), None)
}
