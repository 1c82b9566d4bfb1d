//! Short messages over the view. Errors stay until they are dismissed.

use egui::{Align2, vec2};
use egui_phosphor::regular as icon;
use hazmark_panels::tr;

use crate::widgets;

const SECONDS: f64 = 6.0;
const MOST: usize = 4;
const MOST_LINES: usize = 6;

struct Notice {
    text: String,
    is_error: bool,
    since: Option<f64>,
}

#[derive(Default)]
pub struct Notices(Vec<Notice>);

impl Notices {
    fn push(&mut self, text: String, is_error: bool) {
        self.0.retain(|notice| notice.is_error && notice.text != text);
        self.0.push(Notice { text, is_error, since: None });
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.push(text.into(), false);
    }

    pub fn error(&mut self, error: &dyn std::fmt::Display) {
        self.push(format!("{error:#}"), true);
    }

    /// As one notice, since a missing language gives a warning for each text.
    pub fn warnings(&mut self, warnings: &[String]) {
        let more = warnings.len().saturating_sub(MOST_LINES);
        let rest = (more > 0).then(|| tr!("Further warnings: {count}", count = more));
        let lines: Vec<_> = warnings.iter().take(MOST_LINES).cloned().chain(rest).collect();
        if !lines.is_empty() {
            self.push(lines.join("\n"), true);
        }
    }

    pub fn show(&mut self, ctx: &egui::Context, over: egui::Rect) {
        let now = ctx.input(|input| input.time);
        self.0.retain_mut(|notice| notice.is_error || now - *notice.since.get_or_insert(now) < SECONDS);
        let mut dismissed = None;
        let area = egui::Area::new("notices".into()).order(egui::Order::Foreground).pivot(Align2::CENTER_TOP);
        area.fixed_pos(over.center_top() + vec2(0.0, 52.0)).show(ctx, |ui| {
            for (index, notice) in self.0.iter().enumerate().rev().take(MOST) {
                widgets::card(ui).show(ui, |ui| {
                    ui.set_width((over.width() - 60.0).clamp(200.0, 400.0));
                    ui.horizontal_top(|ui| {
                        let (glyph, colour) = if notice.is_error {
                            (icon::WARNING_CIRCLE, ui.visuals().error_fg_color)
                        } else {
                            (icon::INFO, crate::theme::ACCENT)
                        };
                        ui.label(egui::RichText::new(glyph).size(16.0).color(colour));
                        ui.vertical(|ui| {
                            ui.set_width(ui.available_width() - 34.0);
                            ui.add(egui::Label::new(&notice.text).wrap());
                        });
                        if widgets::icon_button(ui, icon::X, tr!("Dismiss"), false).clicked() {
                            dismissed = Some(index);
                        }
                    });
                });
                if let Some(since) = notice.since {
                    ctx.request_repaint_after_secs((since + SECONDS - now) as f32);
                }
            }
        });
        if let Some(index) = dismissed {
            self.0.remove(index);
        }
    }
}
