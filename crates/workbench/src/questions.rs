//! The few things that must be asked, because undo cannot mend them.

use hazmark_panels::tr;

use crate::jobs::Then;
use crate::{Workbench, widgets};

pub struct Question {
    title: String,
    text: String,
    /// The first is the usual one.
    answers: Vec<(&'static str, Then)>,
    /// The answer that Escape gives.
    way_out: (&'static str, Then),
}

impl Question {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), answers: Vec::new(), way_out: (tr!("Cancel"), Box::new(|_| {})) }
    }

    pub fn answer(mut self, label: &'static str, then: impl FnOnce(&mut Workbench) + Send + 'static) -> Self {
        self.answers.push((label, Box::new(then)));
        self
    }

    pub fn way_out(self, label: &'static str, then: impl FnOnce(&mut Workbench) + Send + 'static) -> Self {
        Self { way_out: (label, Box::new(then)), ..self }
    }
}

impl Workbench {
    pub(crate) fn show_question(&mut self, ctx: &egui::Context) {
        let Some(mut question) = self.question.take() else { return };
        let mut chosen = None;
        egui::Modal::new("question".into()).frame(egui::Frame::window(&ctx.global_style()).inner_margin(16)).show(
            ctx,
            |ui| {
                ui.set_width(440.0);
                widgets::heading(ui, &question.title);
                ui.label(&question.text);
                ui.add_space(8.0);
                ui.horizontal_wrapped(|ui| {
                    for (index, (label, _)) in question.answers.iter().chain([&question.way_out]).enumerate() {
                        if if index == 0 { widgets::primary(ui, label) } else { ui.button(*label) }.clicked() {
                            chosen = Some(index);
                        }
                    }
                });
            },
        );
        let escaped = ctx.input(|input| input.key_pressed(egui::Key::Escape));
        match chosen.or(escaped.then_some(question.answers.len())) {
            Some(index) if index < question.answers.len() => question.answers.swap_remove(index).1(self),
            Some(_) => question.way_out.1(self),
            None => self.question = Some(question),
        }
    }
}
