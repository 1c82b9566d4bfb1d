//! Hands key presses to egui, each with the modifiers that were held at that moment.
//!
//! bevy_egui uses those that are held when the frame starts. On a slow frame, a quick Ctrl+S would type an "s".

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::input::{EguiInputEvent, ModifierKeysState};
use bevy_egui::{EguiClipboard, EguiGlobalSettings, EguiInputSet, PrimaryEguiContext, egui};

pub fn plugin(app: &mut App) {
    let mut settings = app.world_mut().resource_mut::<EguiGlobalSettings>();
    settings.input_system_settings.run_write_keyboard_input_messages_system = false;
    app.add_systems(PreUpdate, forward_keys.in_set(EguiInputSet::ReadBevyMessages));
}

fn forward_keys(
    context: Single<Entity, With<PrimaryEguiContext>>,
    mut keys: MessageReader<KeyboardInput>,
    mut held: Local<ModifierKeysState>,
    held_now: Res<ModifierKeysState>,
    mut clipboard: ResMut<EguiClipboard>,
    mut events: MessageWriter<EguiInputEvent>,
) {
    let mut send = |event| _ = events.write(EguiInputEvent { context: *context, event });
    for input in keys.read() {
        let pressed = input.state.is_pressed();
        let types = pressed && held.text_input_is_allowed();
        match &input.logical_key {
            Key::Shift => held.shift = pressed,
            Key::Control => held.ctrl = pressed,
            Key::Alt => held.alt = pressed,
            Key::Super | Key::Meta => held.win = pressed,
            Key::Character(text) if types && !text.contains(char::is_control) => {
                send(egui::Event::Text(text.to_string()))
            }
            Key::Space if types => send(egui::Event::Text(" ".into())),
            _ => {}
        }
        // A layout without Latin letters has its shortcuts by position.
        let physical_key = bevy_to_egui_physical_key(&input.key_code);
        let Some(key) = bevy_to_egui_key(&input.logical_key).or(physical_key) else { continue };
        let modifiers = held.to_egui_modifiers();
        send(egui::Event::Key { key, physical_key, pressed, repeat: false, modifiers });
        match key {
            _ if !pressed || !modifiers.command || modifiers.alt => {}
            egui::Key::C => send(egui::Event::Copy),
            egui::Key::X => send(egui::Event::Cut),
            egui::Key::V => clipboard.get_text().into_iter().for_each(|text| send(egui::Event::Paste(text))),
            _ => {}
        }
    }
    // This also lets go of keys that were released in another window.
    *held = *held_now;
}
