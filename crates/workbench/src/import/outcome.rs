//! The wizard's second step: the questions and warnings, and what the import would change.

use egui::{Label, RichText, ScrollArea, Ui};
use egui_phosphor::regular as icon;
use hazmark_panels::tr;
use hazmark_panels::translate::language;
use hazmark_record::PsiRevision;
use hazmark_tasks::import::tables::{Choice, Message, Plan};
use hazmark_tasks::import::{Answers, Preview};

use super::choices::control;
use crate::widgets;

pub fn show(ui: &mut Ui, preview: &Preview, revision: &PsiRevision, answers: &mut Answers, answered: &mut Vec<Choice>) {
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 32.0);
    ui.columns_const(|[left, right]| {
        (left.spacing_mut().item_spacing.x, right.spacing_mut().item_spacing.x) = (spacing, spacing);
        left.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
            widgets::heading(ui, tr!("Questions and warnings"));
            ScrollArea::vertical()
                .id_salt("questions")
                .auto_shrink(false)
                .show(ui, |ui| questions(ui, preview, revision, answers, answered));
        });
        right.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
            widgets::heading(ui, tr!("What will change"));
            changes(ui, &preview.plan);
        });
    });
}

pub fn message_line(ui: &mut Ui, message: &Message, is_problem: bool) {
    ui.horizontal_top(|ui| {
        let (glyph, colour) = if is_problem {
            (icon::WARNING_OCTAGON, ui.visuals().error_fg_color)
        } else {
            (icon::INFO, ui.visuals().text_color())
        };
        ui.label(RichText::new(glyph).size(16.0).color(colour));
        ui.add(Label::new(RichText::new(message.show(language())).color(colour)).wrap());
    });
}

fn same_question(a: &Choice, b: &Choice) -> bool {
    match (a, b) {
        (Choice::Part(a, _), Choice::Part(b, _)) => a == b,
        _ => a == b,
    }
}

fn questions(
    ui: &mut Ui,
    preview: &Preview,
    revision: &PsiRevision,
    answers: &mut Answers,
    answered: &mut Vec<Choice>,
) {
    let report = &preview.plan.report;
    if report.problems.is_empty() && report.notes.is_empty() {
        ui.label(tr!("Nothing is in doubt."));
    }
    let mut asked: Vec<&Choice> = Vec::new();
    for (messages, is_problem) in [(&report.problems, true), (&report.notes, false)] {
        for message in messages.listed() {
            ui.add_space(4.0);
            message_line(ui, message, is_problem);
            let is_new = |choice: &&Choice| {
                **choice == Choice::SkipRow || !asked.iter().any(|known| same_question(known, choice))
            };
            let Some(choice) = message.choice.as_ref().filter(is_new) else { continue };
            asked.push(choice);
            let before = answers.clone();
            ui.horizontal_wrapped(|ui| {
                ui.add_space(24.0);
                control(ui, choice, message.row, revision, answers);
            });
            if *answers != before && !answered.iter().any(|known| same_question(known, choice)) {
                answered.push(choice.clone());
            }
        }
        if messages.unlisted() > 0 {
            ui.weak(tr!("And {count} more", count = messages.unlisted()));
        }
    }
    let is_settled =
        |choice: &&Choice| **choice == Choice::SkipRow || !asked.iter().any(|known| same_question(known, choice));
    for (choice, at) in answered.iter().filter(is_settled).zip(0..) {
        if at == 0 {
            ui.add_space(8.0);
            widgets::heading(ui, tr!("Your answers"));
        }
        ui.horizontal_wrapped(|ui| control(ui, choice, None, revision, answers));
    }
}

fn changes(ui: &mut Ui, plan: &Plan) {
    if !plan.report.problems.is_empty() {
        ui.label(tr!("The preview appears when the questions are settled."));
        return;
    }
    if let Some(intake) = &plan.intake {
        ui.label(tr!("New readings: {new}. Known already: {known}.", new = intake.added, known = intake.repeated));
        ui.label(tr!(
            "Events raised: {events}. Hazards reopened: {hazards}.",
            events = intake.events,
            hazards = intake.reopened.len()
        ));
    }
    if plan.changes.is_empty() {
        ui.label(tr!("The project has all of this already."));
    }
    // Each item, and beneath it each field that changes.
    let lines = || {
        plan.changes.iter().flat_map(|change| {
            [(change, None)].into_iter().chain(change.fields.iter().map(move |field| (change, Some(field))))
        })
    };
    let height = ui.text_style_height(&egui::TextStyle::Body);
    ScrollArea::vertical().id_salt("changes").auto_shrink(false).show_rows(ui, height, lines().count(), |ui, shown| {
        for (change, field) in lines().take(shown.end).skip(shown.start) {
            let text = match field {
                None => RichText::new(change.describe(language()).replace('\n', " ")),
                Some(field) => {
                    let name = field.field.replace(['_', '.'], " ");
                    RichText::new(format!("      {name}: {} → {}", field.before, field.after).replace('\n', " ")).weak()
                }
            };
            ui.add(Label::new(text).truncate());
        }
    });
}
