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

/// How a value is typed and shown.
pub struct Parser<'a, T> {
    pub hint: &'a str,
    pub complaint: &'a str,
    pub parse: &'a dyn Fn(&str) -> Option<T>,
    pub word: &'a dyn Fn(&T) -> String,
}

/// Text that cannot be parsed stays in the field, with the complaint, and leaves the value alone.
pub fn parsed_box<T>(ui: &mut Ui, name: &str, value: &mut Option<T>, parser: Parser<T>) -> Response {
    let id = ui.make_persistent_id(name);
    with_draft(ui, id, |ui, typed: &mut Option<String>| {
        let (stored, draft) = (value.as_ref().map(parser.word).unwrap_or_default(), typed.take());
        let mut text = draft.unwrap_or_else(|| stored.clone());
        let response = text_box(ui, id, name, &mut text, parser.hint, Lines::One);
        let parsed = Some(text.trim()).filter(|text| !text.is_empty()).map(parser.parse);
        let valid = text == stored || !matches!(parsed, Some(None));
        if response.changed() && !matches!(parsed, Some(None)) {
            *value = parsed.flatten();
        }
        if !valid && !response.has_focus() {
            ui.colored_label(ui.visuals().error_fg_color, parser.complaint);
        }
        *typed = (!valid || response.has_focus()).then_some(text);
        response
    })
}
