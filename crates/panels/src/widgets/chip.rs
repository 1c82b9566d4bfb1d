use egui::{Color32, FontId, Response, Sense, Ui, WidgetInfo, WidgetType, vec2};
use hazmark_figure::style;
use hazmark_record::{MeasureStatus, Risk, RiskLevel, SignalWord, State};

use super::Term;
use crate::tr;
use crate::translate::language;

const fn rgb([red, green, blue, _]: [u8; 4]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub const GREY: Color32 = Color32::from_rgb(128, 136, 148);
pub const BLUE: Color32 = Color32::from_rgb(48, 120, 220);
pub const GREEN: Color32 = rgb(style::RISK[0]);
pub const YELLOW: Color32 = rgb(style::RISK[1]);
pub const ORANGE: Color32 = rgb(style::RISK[2]);
pub const RED: Color32 = rgb(style::RISK[3]);

/// A wash of the colour, and text that can be read on it in the present theme.
pub fn tint(ui: &Ui, colour: Color32) -> (Color32, Color32) {
    let ink = if ui.visuals().dark_mode { Color32::WHITE } else { Color32::BLACK };
    (ui.visuals().panel_fill.lerp_to_gamma(colour, 0.26), colour.lerp_to_gamma(ink, 0.58))
}

fn pill(ui: &mut Ui, text: &str, (fill, ink): (Color32, Color32)) -> Response {
    let galley = ui.painter().layout_no_wrap(text.into(), FontId::proportional(11.5), ink);
    let (rect, response) = ui.allocate_exact_size(vec2(galley.size().x + 12.0, 18.0), Sense::hover());
    ui.painter().rect_filled(rect, 4.0, fill);
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, ink);
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Label, true, text));
    response
}

pub fn chip(ui: &mut Ui, text: &str, colour: Color32) -> Response {
    pill(ui, text, tint(ui, colour))
}

pub fn level_colour(level: Option<RiskLevel>) -> Color32 {
    match level {
        None => GREY,
        Some(RiskLevel::Negligible | RiskLevel::Low) => GREEN,
        Some(RiskLevel::Medium) => YELLOW,
        Some(RiskLevel::High) => ORANGE,
        Some(RiskLevel::VeryHigh) => RED,
    }
}

pub fn level_chip(ui: &mut Ui, level: Option<RiskLevel>) -> Response {
    chip(ui, level.map_or(tr!("Not rated"), Term::word), level_colour(level))
}

pub fn risk_chip(ui: &mut Ui, risk: Option<Risk>) -> Response {
    match risk {
        Some(risk) => chip(ui, &risk.label(language()), level_colour(Some(risk.level()))),
        None => level_chip(ui, None),
    }
}

pub fn status_chip(ui: &mut Ui, status: MeasureStatus) -> Response {
    let colour = match status {
        MeasureStatus::Suggested => GREY,
        MeasureStatus::Planned => YELLOW,
        MeasureStatus::Implemented => BLUE,
        MeasureStatus::Verified => GREEN,
    };
    chip(ui, status.word(), colour)
}

pub fn state_chip(ui: &mut Ui, state: State) -> Response {
    let colour = match state {
        State::Draft => BLUE,
        State::InReview => YELLOW,
        State::Released => GREEN,
        State::Superseded => GREY,
    };
    chip(ui, state.word(), colour)
}

/// In the colours of ISO 3864-2, which are the same in both themes.
pub fn signal_chip(ui: &mut Ui, word: SignalWord) -> Response {
    let colours = match word {
        SignalWord::Notice => (Color32::from_rgb(0, 83, 160), Color32::WHITE),
        SignalWord::Caution => (YELLOW, Color32::BLACK),
        SignalWord::Warning => (ORANGE, Color32::BLACK),
        SignalWord::Danger => (RED, Color32::WHITE),
    };
    pill(ui, word.word(), colours)
}
