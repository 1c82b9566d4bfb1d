//! The warning for the manual.

use egui::{Label, RichText, Ui};
use hazmark_record::*;

use super::hazard_signs;
use crate::form::Form;
use crate::sign_picker::Target;
use crate::tr;
use crate::widgets::*;

pub fn of_hazard(ui: &mut Ui, form: &mut Form, hazard: &Hazard) {
    let revision = form.revision;
    let warnings: Vec<_> = revision.warnings.iter().filter(|warning| warning.hazard == hazard.id).collect();
    if warnings.is_empty() && !form.editable {
        return;
    }
    section(ui, tr!("Warning"));
    for warning in &warnings {
        card(ui, warning.id, |ui| {
            preview(ui, form, warning);
            if !form.editable {
                return;
            }
            form.item(*warning, |form, warning| {
                suggestion(ui, form, warning);
                let blank = warning.consequence.is_empty() || warning.avoidance.is_empty();
                fold_with(
                    ui,
                    "edit",
                    tr!("Edit the warning"),
                    blank,
                    |_| {},
                    |ui| {
                        wording(ui, form, warning);
                        if form.offer(ui, icon::TRASH, tr!("Delete warning")) {
                            form.cx.request(crate::Request::Remove(warning.id));
                        }
                    },
                );
            });
        });
    }
    if form.offer(ui, icon::PLUS, tr!("Add warning")) {
        form.put(Warning {
            hazard: hazard.id,
            signal_word: revision.suggested_signal_word(hazard.id),
            consequence: hazard.consequences.clone(),
            signs: hazard_signs::callout_of(revision, hazard.id).signs,
            ..Warning::new(hazard.name.clone())
        });
    }
}

/// As the manual will have it.
pub fn preview(ui: &mut Ui, form: &mut Form, warning: &Warning) {
    ui.horizontal_wrapped(|ui| {
        match warning.signal_word {
            Some(word) => signal_chip(ui, word),
            None => chip(ui, tr!("No signal word"), GREY),
        };
        warning.signs.iter().for_each(|code| drop(form.sign(ui, code, 22.0)));
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.add(Label::new(RichText::new(warning.name.show(form.language)).strong()).wrap());
        if !warning.consequence.is_empty() {
            ui.add(Label::new(warning.consequence.show(form.language)).wrap());
        }
        for instruction in warning.avoidance.show(form.language).lines().filter(|line| !line.trim().is_empty()) {
            ui.horizontal_top(|ui| {
                ui.label("•");
                ui.add(Label::new(instruction).wrap());
            });
        }
    });
}

pub fn fields(ui: &mut Ui, form: &mut Form, warning: &mut Warning) {
    card(ui, "preview", |ui| preview(ui, form, warning));
    suggestion(ui, form, warning);
    wording(ui, form, warning);
}

fn suggestion(ui: &mut Ui, form: &mut Form, warning: &mut Warning) {
    let suggested = form.revision.suggested_signal_word(warning.hazard);
    if let Some(word) = suggested.filter(|_| form.editable && suggested != warning.signal_word) {
        let button = quiet(ui, icon::LIGHTBULB, &tr!("Use the suggested {word}", word = word.word()));
        if button.on_hover_text(tr!("From the severity and certainty of the risk before the measures.")).clicked() {
            warning.signal_word = suggested;
        }
    }
}

fn wording(ui: &mut Ui, form: &mut Form, warning: &mut Warning) {
    form.optional_term(ui, tr!("Signal word"), &mut warning.signal_word);
    let parts = [
        (tr!("Kind and source of the hazard"), &mut warning.name, Lines::One),
        (tr!("Consequence"), &mut warning.consequence, Lines::Many),
        (tr!("How to avoid it, one step a line"), &mut warning.avoidance, Lines::Many),
    ];
    for (label, text, lines) in parts {
        form.text_in(ui, label, text, lines, true);
        if form.editable {
            phrases(ui, form, label, text, if lines == Lines::One { " " } else { "\n" });
        }
    }
    form.signs(ui, &mut warning.signs, Target::Item(warning.id));
    fold(ui, tr!("More about the warning"), |ui| {
        form.reach(ui, &mut warning.classification, &mut warning.receivers, &mut warning.phases);
        form.attachments(ui, warning.id, &mut warning.attachments);
    });
}

/// Appends in each language that the phrase has.
fn append(text: &mut Text, phrase: &Text, languages: &[&str], joint: &str) {
    for language in languages {
        let parts: Vec<_> = [text.get(language), phrase.get(language)].into_iter().flatten().collect();
        text.set(language, parts.join(joint));
    }
}

fn phrases(ui: &mut Ui, form: &mut Form, label: &str, text: &mut Text, joint: &str) {
    let mut languages: Vec<_> = form.revision.product.languages.iter().map(String::as_str).collect();
    languages.extend((!languages.contains(&form.language)).then_some(form.language));
    let button = named(quiet(ui, icon::QUOTES, tr!("Phrases")), &format!("{}: {label}", tr!("Phrases")));
    popover(&button, 340.0, |ui| {
        with_draft(ui, button.id.with("search"), |ui, search: &mut String| {
            search_box(ui, tr!("Search"), search, f32::INFINITY);
            egui::ScrollArea::vertical().max_height(240.0).show(ui, |ui| {
                for phrase in &form.panels.library.phrases {
                    let shown = phrase.text.show(form.language);
                    if !matches_search(search, &format!("{} {shown}", phrase.topic)) {
                        continue;
                    }
                    // Half a translation would pass the check for missing ones.
                    let whole = languages.iter().all(|code| phrase.text.has(code) || !text.has(code));
                    let line = ui.add_enabled_ui(whole, |ui| list_button(ui, false, shown)).inner;
                    if line.on_disabled_hover_text(tr!("The phrase lacks a language that this text has.")).clicked() {
                        append(text, &phrase.text, &languages, joint);
                        ui.close();
                    }
                }
            });
        });
        if form.panels.library.phrases.is_empty() {
            caption(ui, tr!("The library has no phrases yet."));
        }
        if !text.is_empty() && quiet(ui, icon::BOOKS, tr!("Copy this text to the library")).clicked() {
            form.panels.library.phrases.push(Phrase { topic: String::new(), text: text.clone() });
            form.panels.library_changed = true;
            ui.close();
        }
    });
}
