use egui::text::{CCursor, CCursorRange};
use egui::{Id, Key, Margin, Response, TextEdit, Ui};

use super::{icon, named};

#[derive(Clone, Copy, PartialEq)]
pub enum Lines {
    /// It wraps, but Enter ends it.
    One,
    Many,
    /// As `One`, in large type.
    Title,
}

const MARGIN: Margin = Margin::symmetric(6, 3);

pub fn text_box(ui: &mut Ui, id: Id, name: &str, text: &mut String, hint: &str, lines: Lines) -> Response {
    let edit = TextEdit::multiline(text).id(id).hint_text(hint.to_owned()).desired_rows(1).margin(MARGIN);
    let edit = match lines {
        Lines::Many => edit,
        Lines::One => edit.return_key(None),
        Lines::Title => edit.return_key(None).font(super::heading_font(ui, 15.0)),
    };
    let response = ui.add(edit.desired_width(ui.available_width()));
    if lines != Lines::Many {
        if response.changed() {
            *text = text.replace('\n', " ");
        }
        if response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            response.surrender_focus();
        }
    }
    named(response, name)
}

pub fn focus_and_select(ui: &Ui, id: Id) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(usize::MAX / 2))));
    state.store(ui.ctx(), id);
    ui.memory_mut(|memory| memory.request_focus(id));
}

pub fn search_box(ui: &mut Ui, name: &str, text: &mut String, width: f32) -> Response {
    let hint = format!("{} {name}", icon::MAGNIFYING_GLASS);
    named(ui.add(TextEdit::singleline(text).id_salt(name).hint_text(hint).margin(MARGIN).desired_width(width)), name)
}

/// Whether each word of the search occurs in the text, in any letter case.
pub fn matches_search(search: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    search.split_whitespace().all(|word| text.contains(&word.to_lowercase()))
}

/// Keeps what is being typed until it is ready for the project.
pub fn with_draft<T: Clone + Default + Send + Sync + 'static, R>(
    ui: &mut Ui,
    id: Id,
    content: impl FnOnce(&mut Ui, &mut T) -> R,
) -> R {
    let mut draft = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let result = content(ui, &mut draft);
    ui.data_mut(|data| data.insert_temp(id, draft));
    result
}
