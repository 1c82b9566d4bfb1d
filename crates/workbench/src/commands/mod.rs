//! Everything that a menu, the toolbar, a shortcut or the palette can ask for.

mod list;
mod shortcuts;

use egui::{Key, KeyboardShortcut, Modifiers};
use hazmark_panels::tr;

use crate::{Workbench, widgets};
pub use list::*;

/// What must hold for a command to make sense.
#[derive(Clone, Copy, PartialEq)]
pub enum Needs {
    Nothing,
    Engineer,
    Project,
    /// A project, and the right to change it.
    OwnProject,
    Undo,
    Redo,
    Model,
    Picked,
    /// A model, in a draft that can be changed.
    Draft,
    DraftAndPicked,
    Selected,
}

#[derive(Clone, Copy)]
pub struct Command {
    pub label: &'static str,
    pub icon: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    needs: Needs,
    run: fn(&mut Workbench),
    is_on: fn(&Workbench) -> bool,
}

fn command(label: &'static str, icon: &'static str, needs: Needs, run: fn(&mut Workbench)) -> Command {
    Command { label, icon, shortcut: None, needs, run, is_on: |_| false }
}

impl Command {
    fn with(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    fn key(self, key: Key) -> Self {
        self.with(Modifiers::NONE, key)
    }

    fn ctrl(self, key: Key) -> Self {
        self.with(Modifiers::COMMAND, key)
    }

    fn on(self, is_on: fn(&Workbench) -> bool) -> Self {
        Self { is_on, ..self }
    }

    pub fn shortcut_text(&self, ctx: &egui::Context) -> String {
        let text = self.shortcut.map(|shortcut| ctx.format_shortcut(&shortcut)).unwrap_or_default();
        text.replace("Ctrl", tr!("Ctrl")).replace("Shift", tr!("Shift"))
    }
}

impl Workbench {
    pub(crate) fn allows(&self, command: &Command) -> bool {
        use Needs::*;
        let (document, picked) = (self.document.as_ref(), !self.viewport.picked.is_empty());
        let has_model = document.is_some_and(|document| document.index().is_some());
        match command.needs {
            Nothing => true,
            Engineer => !self.is_reviewer(),
            Project => document.is_some(),
            OwnProject => document.is_some() && !self.is_reviewer(),
            Undo => document.is_some_and(|document| document.editor.undoable().is_some()),
            Redo => document.is_some_and(|document| document.editor.redoable().is_some()),
            Model => has_model,
            Picked => picked,
            Draft => has_model && self.is_editable(),
            DraftAndPicked => picked && self.is_editable() && self.changes.is_none(),
            Selected => self.selected.is_some() && self.is_editable(),
        }
    }

    pub(crate) fn run(&mut self, command: &Command) {
        if self.allows(command) {
            (command.run)(self);
            self.refresh_document();
        }
    }

    /// Something modal is open.
    pub(crate) fn is_held(&self) -> bool {
        self.jobs.hold_the_window() || self.question.is_some() || self.dialog.is_some() || self.import.is_some()
    }

    pub(crate) fn icon_buttons(&mut self, ui: &mut egui::Ui, commands: &[Command]) {
        for command in commands {
            let tip = format!("{}  {}", command.label, command.shortcut_text(ui.ctx()));
            let button =
                |ui: &mut egui::Ui| widgets::bare_icon_button(ui, command.icon, command.label, (command.is_on)(self));
            let response = ui.add_enabled_ui(self.allows(command), button).inner;
            if response.on_hover_text(tip.trim_end()).on_disabled_hover_text(tip.trim_end()).clicked() {
                self.run(command);
            }
        }
    }

    /// Buttons with their icons, labels and shortcuts, as in a menu.
    pub(crate) fn entries(&mut self, ui: &mut egui::Ui, commands: &[Command]) {
        for command in commands {
            if self.entry(ui, command, (command.is_on)(self)).clicked() {
                self.run(command);
            }
        }
    }

    pub(crate) fn entry(&self, ui: &mut egui::Ui, command: &Command, on: bool) -> egui::Response {
        use egui::AtomExt;
        let button = egui::Button::selectable(on, (command.icon.atom_size(egui::vec2(16.0, 14.0)), command.label))
            .shortcut_text(command.shortcut_text(ui.ctx()));
        widgets::named(ui.add_enabled(self.allows(command), button), egui::WidgetType::Button, command.label)
    }
}
