//! Texts, choices, numbers and dates. While read-only, empty ones are left out.

use std::ops::RangeInclusive;

use egui::{DragValue, Label, RichText, Ui};
use hazmark_record::{Classification, Phase, Receiver, Text};
use jiff::civil::Date;

use super::Form;
use crate::tr;
use crate::widgets::*;

impl Form<'_, '_> {
    /// The language that is typed in, and then the product's others if they are asked for.
    fn languages(&self, all: bool) -> Vec<String> {
        let others = self.revision.product.languages.iter().filter(|code| all && *code != self.language);
        [self.language.to_owned()].into_iter().chain(others.cloned()).collect()
    }

    /// A missing wording shows that of another language as its hint.
    fn wording(&mut self, ui: &mut Ui, name: &str, text: &mut Text, language: &str, lines: Lines) {
        let mut wording = text.get(language).unwrap_or_default().to_owned();
        if !self.editable {
            return value(ui, &wording);
        }
        let id = ui.make_persistent_id((name, language));
        if lines == Lines::Title && language == self.language && std::mem::take(&mut self.panels.pages.focus_name) {
            focus_and_select(ui, id);
        }
        let name = if language == self.language { name.to_owned() } else { format!("{name} ({language})") };
        let hint = if text.is_empty() && lines == Lines::Title { &name } else { text.show(language) };
        let response = text_box(ui, id, &name, &mut wording, hint, lines);
        if response.changed() {
            text.set(language, wording);
            self.merge(&response);
        }
    }

    pub fn wordings(&mut self, ui: &mut Ui, name: &str, text: &mut Text, lines: Lines, all: bool) {
        let languages = self.languages(all || self.panels.pages.all_languages);
        if languages.len() == 1 {
            if self.editable {
                return self.wording(ui, name, text, self.language, lines);
            }
            match lines {
                Lines::Title => headline(ui, text.show(self.language)),
                _ => drop(ui.add(Label::new(text.show(self.language)).wrap())),
            }
            return;
        }
        let outer = ui.id();
        for language in &languages {
            ui.horizontal_top(|ui| {
                let missing = !text.is_empty() && !text.has(language);
                let colour = if missing { ui.visuals().warn_fg_color } else { ui.visuals().weak_text_color() };
                let tag = RichText::new(language.to_uppercase()).size(10.5).color(colour);
                ui.add_sized([20.0, 22.0], Label::new(tag).extend());
                ui.vertical(|ui| ui.push_id(outer, |ui| self.wording(ui, name, text, language, lines)));
            });
        }
    }

    pub fn name(&mut self, ui: &mut Ui, name: &mut Text) {
        self.wordings(ui, tr!("Name"), name, Lines::Title, false);
    }

    pub fn text_in(&mut self, ui: &mut Ui, label: &str, text: &mut Text, lines: Lines, all_languages: bool) {
        if self.editable || !text.is_empty() {
            caption(ui, label);
            ui.add_space(2.0 - ui.spacing().item_spacing.y);
            self.wordings(ui, label, text, lines, all_languages);
        }
    }

    pub fn text(&mut self, ui: &mut Ui, label: &str, text: &mut Text) {
        self.text_in(ui, label, text, Lines::Many, false);
    }

    pub fn short_text(&mut self, ui: &mut Ui, label: &str, text: &mut Text) {
        self.text_in(ui, label, text, Lines::One, false);
    }

    pub fn bare_string(&mut self, ui: &mut Ui, label: &str, text: &mut String, hint: &str) {
        if self.editable {
            let response = text_box(ui, ui.make_persistent_id(label), label, text, hint, Lines::One);
            self.merge(&response);
        } else {
            value(ui, text);
        }
    }

    /// Text that is not translated.
    pub fn string(&mut self, ui: &mut Ui, label: &str, text: &mut String) {
        if self.editable || !text.is_empty() {
            row(ui, label, |ui| self.bare_string(ui, label, text, ""));
        }
    }

    pub fn choice<T: Clone + PartialEq>(&mut self, ui: &mut Ui, label: &str, chosen: &mut T, options: &[(T, String)]) {
        row(ui, label, |ui| {
            if self.editable {
                combo(ui, label, chosen, options);
            } else {
                value(ui, word_of(chosen, options));
            }
        });
    }

    pub fn term<T: Term>(&mut self, ui: &mut Ui, label: &str, chosen: &mut T) {
        self.choice(ui, label, chosen, &T::options());
    }

    /// With every choice in sight, for one of a few that is made all the time.
    pub fn open_term<T: Term>(&mut self, ui: &mut Ui, label: &str, chosen: &mut T) {
        if !self.editable {
            return self.term(ui, label, chosen);
        }
        caption(ui, label);
        ui.horizontal_wrapped(|ui| {
            for term in T::ALL {
                let button = ui.add(egui::Button::new(term.word()).selected(term == chosen));
                if named(button, &format!("{label}: {}", term.word())).clicked() {
                    *chosen = *term;
                }
            }
        });
    }

    pub fn optional_term<T: Term>(&mut self, ui: &mut Ui, label: &str, chosen: &mut Option<T>) {
        self.choice(ui, label, chosen, &T::options_or(tr!("Not set")));
    }

    pub fn terms<T: Term>(&mut self, ui: &mut Ui, label: &str, chosen: &mut Vec<T>, none: &str) {
        row(ui, label, |ui| {
            if self.editable {
                multi_combo(ui, label, chosen, none);
            } else {
                value(ui, &words(chosen, none));
            }
        });
    }

    pub fn flag(&mut self, ui: &mut Ui, label: &str, set: &mut bool) {
        ui.add_enabled(self.editable, egui::Checkbox::new(set, label));
    }

    pub fn bare_number(&mut self, ui: &mut Ui, name: &str, number: &mut f64, unit: &str, range: RangeInclusive<f64>) {
        let mut copy = *number;
        let field = DragValue::new(&mut copy).range(range).clamp_existing_to_range(false).max_decimals(3);
        let parse = |text: &str| text.trim().replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite());
        let response = named(ui.add_enabled(self.editable, field.custom_parser(parse).suffix(unit)), name);
        if response.changed() {
            *number = copy;
            self.merge(&response);
        }
    }

    pub fn number(&mut self, ui: &mut Ui, label: &str, number: &mut f64, unit: &str, range: RangeInclusive<f64>) {
        row(ui, label, |ui| self.bare_number(ui, label, number, unit, range));
    }

    pub fn date(&mut self, ui: &mut Ui, label: &str, date: &mut Option<Date>) {
        if self.editable {
            let response = row(ui, label, |ui| date_box(ui, label, date));
            self.merge(&response);
        } else if let Some(date) = date {
            fact(ui, label, &date.to_string());
        }
    }

    /// Free entries, such as standards. `describe` words one for display.
    pub fn strings(&mut self, ui: &mut Ui, entries: &mut Vec<String>, describe: impl Fn(&str) -> String) {
        entries.retain(|entry| {
            let (mut keep, text) = (true, describe(entry));
            let remove = |ui: &mut Ui| keep = !self.offer_icon(ui, icon::X, &tr!("Remove {name}", name = text));
            line(ui, remove, |ui| clipped(ui, &text));
            keep
        });
    }

    /// What a new model did to the item's geometry. It stands in the way of a release until it is accepted.
    pub fn recheck(&mut self, ui: &mut Ui, reasons: &mut Vec<Text>) {
        self.reasons(ui, reasons, true);
    }

    /// As [`Self::recheck`], for an item that is no case of the side-by-side review.
    pub fn flagged(&mut self, ui: &mut Ui, reasons: &mut Vec<Text>) {
        self.reasons(ui, reasons, false);
    }

    fn reasons(&mut self, ui: &mut Ui, reasons: &mut Vec<Text>, is_case: bool) {
        if reasons.is_empty() {
            return;
        }
        card(ui, "recheck", |ui| {
            ui.horizontal_wrapped(|ui| {
                ui.strong(tr!("In the new model"));
                chip(ui, tr!("To review"), ORANGE);
            });
            reasons.iter().for_each(|reason| drop(ui.label(reason.show(crate::translate::language()))));
            if self.editable {
                ui.horizontal_wrapped(|ui| {
                    if is_case && primary(ui, icon::COLUMNS, tr!("Review changes…")).clicked() {
                        self.cx.request(crate::Request::ReviewChanges);
                    }
                    if ui.button(tr!("Accept as it is")).clicked() {
                        reasons.clear();
                    }
                });
            }
        });
    }

    /// Who gets the item.
    pub fn reach(&mut self, ui: &mut Ui, class: &mut Classification, who: &mut Vec<Receiver>, when: &mut Vec<Phase>) {
        self.term(ui, tr!("Classification"), class);
        self.terms(ui, tr!("Receivers"), who, tr!("All"));
        self.terms(ui, tr!("Life phases"), when, tr!("All"));
    }
}
