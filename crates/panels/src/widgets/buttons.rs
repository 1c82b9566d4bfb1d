use egui::{Align, Button, Key, Layout, Popup, PopupCloseBehavior, Response, RichText, Ui};

use super::{Lines, icon, named, text_box, with_draft};

pub fn action(ui: &mut Ui, icon: &str, label: &str) -> Response {
    named(ui.button(format!("{icon} {label}")), label)
}

/// The one thing to do next.
pub fn primary(ui: &mut Ui, icon: &str, label: &str) -> Response {
    let selection = ui.visuals().selection;
    let text = RichText::new(format!("{icon} {label}")).color(selection.stroke.color);
    named(ui.add(Button::new(text).fill(selection.bg_fill)), label)
}

/// Has no frame until it is hovered.
pub fn quiet(ui: &mut Ui, icon: &str, label: &str) -> Response {
    let text = RichText::new(format!("{icon} {label}")).color(ui.visuals().hyperlink_color);
    named(ui.add(Button::new(text).frame_when_inactive(false)), label)
}

pub fn icon_button(ui: &mut Ui, icon: &str, label: &str) -> Response {
    named(ui.add(Button::new(icon).frame_when_inactive(false)), label).on_hover_text(label)
}

/// A line of a list, as wide as the space.
pub fn list_button(ui: &mut Ui, selected: bool, label: &str) -> Response {
    let layout = Layout::top_down_justified(Align::Min);
    let size = egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(size, layout, |ui| ui.add(Button::selectable(selected, label).truncate())).inner
}

pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, current: &mut T, tabs: &[(T, &str)]) {
    ui.horizontal_wrapped(|ui| {
        for (tab, label) in tabs {
            ui.selectable_value(current, *tab, *label);
        }
    });
    ui.separator();
}

/// Opens under the button and stays open while it is used.
pub fn popover<R>(button: &Response, width: f32, content: impl FnOnce(&mut Ui) -> R) -> Option<R> {
    let popup = Popup::from_toggle_button_response(button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    let shown = popup.width(width).show(|ui| {
        ui.set_width(width);
        ui.style_mut().wrap_mode = None;
        content(ui)
    });
    shown.map(|shown| shown.inner)
}

/// Asks under the button for a line of text, which must not be blank.
pub fn ask(button: &Response, prompt: &str, confirm: &str) -> Option<String> {
    let id = button.id.with("answer");
    let answer = popover(button, 280.0, |ui| {
        with_draft(ui, id, |ui, draft: &mut String| {
            ui.weak(prompt);
            let field = text_box(ui, id, prompt, draft, "", Lines::One);
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if !entered && ui.memory(|memory| memory.focused().is_none()) {
                field.request_focus();
            }
            let ready = !draft.trim().is_empty();
            let clicked = ui.add_enabled_ui(ready, |ui| primary(ui, icon::CHECK, confirm)).inner.clicked();
            (ready && (clicked || entered)).then(|| {
                ui.close();
                std::mem::take(draft).trim().to_owned()
            })
        })
    });
    answer.flatten()
}
