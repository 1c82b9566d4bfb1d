//! Runs commands from the keyboard.

use egui::{Key, KeyboardShortcut, Modifiers};

use super::Needs::{Redo, Undo};
use super::{all, history};
use crate::Workbench;
use crate::tools::Tool;

impl Workbench {
    pub(crate) fn run_shortcuts(&mut self, ctx: &egui::Context) {
        let pressed =
            ctx.input(|input| input.events.iter().any(|event| matches!(event, egui::Event::Key { pressed: true, .. })));
        if !pressed
            || self.is_held()
            || self.palette.is_some()
            || ctx.memory(|memory| memory.top_modal_layer().is_some())
        {
            return;
        }
        let typing = ctx.egui_wants_keyboard_input();
        if !typing
            && !self.panels.shows_sheet()
            && !egui::Popup::is_any_open(ctx)
            && ctx.input(|input| input.key_pressed(Key::Escape))
        {
            self.step_back();
        }
        let mut commands = all();
        commands.push(history()[1].with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z));
        // egui lets Ctrl+S match Ctrl+Shift+S, so the longer shortcuts go first.
        commands.sort_by_key(|command| command.shortcut.is_none_or(|shortcut| !shortcut.modifiers.shift));
        for command in commands {
            let free = |shortcut: &KeyboardShortcut| {
                !typing || shortcut.modifiers.command && !matches!(command.needs, Undo | Redo)
            };
            if command
                .shortcut
                .filter(free)
                .is_some_and(|shortcut| ctx.input_mut(|input| input.consume_shortcut(&shortcut)))
            {
                // The letter must not also land in a field that the command focuses.
                ctx.input_mut(|input| input.events.retain(|event| typing || !matches!(event, egui::Event::Text(_))));
                self.run(&command);
                ctx.request_repaint();
            }
        }
    }

    /// Escape leaves the tool, then lets go of the geometry, then of the item.
    fn step_back(&mut self) {
        if !matches!(std::mem::take(&mut self.tool), Tool::Select) {
            return;
        }
        if self.viewport.picked.is_empty() {
            self.selected = None;
        }
        self.viewport.set_picked(Vec::new());
    }
}
