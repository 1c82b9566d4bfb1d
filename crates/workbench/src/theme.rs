//! One spacing scale and two sets of quiet colours. Strong colour is kept for hazards and signs.

use egui::{Color32, CornerRadius, FontId, Stroke, TextStyle, Theme, vec2};
use hazmark_step::Rgba;

pub const ACCENT: Color32 = Color32::from_rgb(32, 114, 229);
pub const PICKED: Rgba = [32, 114, 229, 255];
pub const HOVERED: Rgba = [96, 190, 255, 255];
pub const AXES: [Color32; 3] =
    [Color32::from_rgb(214, 69, 65), Color32::from_rgb(52, 152, 86), Color32::from_rgb(52, 110, 220)];

pub fn backdrop(dark: bool) -> [u8; 3] {
    if dark { [58, 62, 70] } else { [241, 243, 246] }
}

pub fn colour([red, green, blue, alpha]: Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn install(ctx: &egui::Context) {
    for theme in [Theme::Light, Theme::Dark] {
        ctx.style_mut_of(theme, |style| adjust(style, theme == Theme::Dark));
    }
}

fn adjust(style: &mut egui::Style, dark: bool) {
    let pick = |light: u32, night: u32| {
        let [_, red, green, blue] = if dark { night } else { light }.to_be_bytes();
        Color32::from_rgb(red, green, blue)
    };
    for (text, size) in
        [(TextStyle::Small, 11.0), (TextStyle::Body, 13.0), (TextStyle::Button, 13.0), (TextStyle::Heading, 16.0)]
    {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.button_padding = vec2(8.0, 4.0);
    style.spacing.interact_size.y = 24.0;
    style.spacing.window_margin = 12.into();
    style.spacing.scroll.fade.strength = 0.0;
    style.interaction.selectable_labels = false;

    let (text, line, visuals) = (pick(0x23272e, 0xdfe2e7), pick(0xd9dde3, 0x3b3f47), &mut style.visuals);
    visuals.panel_fill = pick(0xfcfcfd, 0x24272c);
    visuals.window_fill = pick(0xffffff, 0x2b2e34);
    visuals.extreme_bg_color = pick(0xffffff, 0x1a1c20);
    visuals.faint_bg_color = pick(0xf3f5f7, 0x2b2e34);
    visuals.weak_text_color = Some(pick(0x666e7a, 0x9aa1ac));
    visuals.warn_fg_color = pick(0xa85a00, 0xf5b04c);
    visuals.error_fg_color = pick(0xc2262e, 0xff8078);
    visuals.window_stroke = Stroke::new(1.0, line);
    visuals.window_corner_radius = CornerRadius::same(8);
    visuals.window_shadow = egui::Shadow { offset: [0, 4], blur: 18, spread: 0, color: Color32::from_black_alpha(44) };
    visuals.popup_shadow = egui::Shadow { offset: [0, 2], blur: 8, ..visuals.window_shadow };
    visuals.selection.bg_fill = pick(0xcfe1fb, 0x27497c);
    visuals.selection.stroke = Stroke::new(1.0, pick(0x124a9c, 0xe3eeff));
    visuals.hyperlink_color = pick(0x1a63cc, 0x7db4ff);
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (state, fill, border) in [
        (&mut widgets.noninteractive, visuals.panel_fill, line),
        (&mut widgets.inactive, pick(0xeef0f4, 0x363a42), line),
        (&mut widgets.hovered, pick(0xe2e6ec, 0x434852), pick(0xb4bcc8, 0x5c636f)),
        (&mut widgets.active, pick(0xd5dbe4, 0x4d535f), ACCENT),
        (&mut widgets.open, pick(0xe2e6ec, 0x434852), line),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, Stroke::new(1.0, border));
        // Any rounder, and a tick box looks like a radio button.
        (state.fg_stroke.color, state.corner_radius, state.expansion) = (text, CornerRadius::same(3), 0.0);
    }
    widgets.active.fg_stroke.color = pick(0x05070a, 0xffffff);
}
