//! Rating by clicking one level of each factor.

use egui::{Button, Color32, FontId, RichText, Ui, vec2};
use hazmark_record::{Factor, Level, Method, PLR_METHOD, Purpose, Rating, Situation};

use super::Form;
use crate::tr;
use crate::translate::language;
use crate::widgets::*;

#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub enum Moment {
    Before,
    After,
}

impl Moment {
    pub fn label(self) -> &'static str {
        match self {
            Self::Before => tr!("Risk before"),
            Self::After => tr!("Risk after"),
        }
    }

    pub fn of(self, situation: &Situation) -> &Option<Rating> {
        if self == Self::Before { &situation.initial } else { &situation.residual }
    }
}

fn method_name(method: &Method) -> String {
    let name = method.name.show(language());
    if method.standard.is_empty() { name.into() } else { format!("{name} · {}", method.standard) }
}

impl Form<'_, '_> {
    pub fn risk_methods(&self) -> Vec<(String, String)> {
        let methods = self.revision.methods().filter(|method| method.purpose == Purpose::Risk);
        methods.map(|method| (method.key.clone(), method_name(method))).collect()
    }

    /// The rating in a fold, which is open while there is something to choose.
    pub fn rating(&mut self, ui: &mut Ui, moment: Moment, situation: &mut Situation) {
        let risk = self.revision.risk(moment.of(situation));
        let summary = |ui: &mut Ui| drop(risk_chip(ui, risk));
        fold_with(ui, moment, moment.label(), self.editable && risk.is_none(), summary, |ui| {
            self.rating_fields(ui, moment, situation, true);
        });
    }

    /// A popup cannot hold the further popup that chooses the method.
    pub fn rating_fields(&mut self, ui: &mut Ui, moment: Moment, situation: &mut Situation, with_method: bool) {
        let (stored, before) = match moment {
            Moment::Before => (&mut situation.initial, None),
            Moment::After => (&mut situation.residual, situation.initial.as_ref()),
        };
        let methods = self.risk_methods();
        let usual = Some(&self.revision.product.method).filter(|key| !key.is_empty());
        let key = before.map(|rating| &rating.method).or(usual).or(methods.first().map(|method| &method.0));
        let blank = Rating::new(key.map_or("", String::as_str));
        let mut rating = stored.clone().unwrap_or_else(|| blank.clone());
        if self.editable && with_method {
            let mut key = rating.method.clone();
            combo(ui, &format!("{}: {}", moment.label(), tr!("Method")), &mut key, &methods);
            if key != rating.method {
                rating = Rating { reason: rating.reason, ..Rating::new(&key) };
            }
        }
        if let Some(before) = before.filter(|_| rating.factors.is_empty())
            && self.offer(ui, icon::COPY, tr!("Start from the rating before"))
        {
            rating = Rating { reason: rating.reason, ..before.clone() };
        }
        self.factors(ui, moment.label(), &mut rating);
        *stored = Some(rating).filter(|rating| stored.is_some() || *rating != blank);
    }

    pub fn performance_level(&mut self, ui: &mut Ui, stored: &mut Option<Rating>) {
        let mut is_function = stored.is_some();
        if self.editable && ui.checkbox(&mut is_function, tr!("Safety function (needs a PLr)")).changed() {
            *stored = is_function.then(|| Rating::new(PLR_METHOD));
        }
        let level = self.revision.risk(stored).map(|risk| risk.label(language()));
        if let Some(rating) = stored {
            let summary = |ui: &mut Ui| drop(chip(ui, level.as_deref().unwrap_or(tr!("Not rated")), BLUE));
            fold_with(ui, "level", "PLr", level.is_none(), summary, |ui| self.factors(ui, "PLr", rating));
        }
    }

    fn factors(&mut self, ui: &mut Ui, name: &str, rating: &mut Rating) {
        let Some(method) = self.revision.method(&rating.method) else { return };
        for factor in &method.factors {
            caption(ui, factor.name.show(language()));
            ui.add_space(2.0 - ui.spacing().item_spacing.y);
            if self.editable {
                levels(ui, name, factor, rating);
            } else if let Some(level) = rating.factors.get(&factor.key).and_then(|key| factor.level(key)) {
                ui.label(level.name.show(language())).on_hover_text(level.criteria.show(language()));
            } else {
                value(ui, "");
            }
        }
        if self.editable || !rating.reason.is_empty() {
            let label = format!("{name}: {}", tr!("Reason"));
            self.bare_string(ui, &label, &mut rating.reason, tr!("Reason for this rating"));
        }
        let status = match method.status.as_str() {
            "confirmed" => tr!("table confirmed by two sources"),
            "one_source" => tr!("table rests on one source"),
            _ => tr!("own table"),
        };
        let source = format!("{} {}", method.standard, method.edition);
        let source = if source.trim().is_empty() { method.name.show(language()) } else { source.trim() };
        let note = caption(ui, &format!("{} {source}: {status}", icon::INFO));
        if !method.note.is_empty() {
            note.on_hover_text(method.note.show(language()));
        }
    }
}

fn level_name(level: &Level) -> String {
    let word = level.name.show(language());
    match level.value {
        Some(value) => format!("{word} ({value})"),
        // Keys such as S2 are what the standards print; others mean nothing to a reader.
        None if level.key.starts_with(|first: char| first.is_ascii_uppercase()) => format!("{} {word}", level.key),
        None => word.into(),
    }
}

/// Buttons of one size, in as many columns as leave every word whole.
fn levels(ui: &mut Ui, name: &str, factor: &Factor, rating: &mut Rating) {
    const GAP: f32 = 3.0;
    const PADDING: f32 = 5.0;
    let size_of = |text: &str, width| {
        ui.painter().layout(text.into(), FontId::proportional(12.0), Color32::PLACEHOLDER, width).size()
    };
    let levels: Vec<_> = factor.levels.iter().map(|level| (level, level_name(level))).collect();
    let words = levels.iter().flat_map(|(_, text)| text.split(' '));
    let least = words.map(|word| size_of(word, f32::INFINITY).x).fold(0.0, f32::max) + 2.0 * PADDING;
    let width_in = |columns: usize| ((ui.available_width() + GAP) / columns as f32 - GAP).floor();
    let columns =
        Some(if levels.len() == 3 { 3 } else { 2 }).filter(|columns| width_in(*columns) >= least).unwrap_or(1);
    let width = width_in(columns);
    let height_of =
        |row: &[(_, String)]| row.iter().map(|(_, text)| size_of(text, width - 2.0 * PADDING).y).fold(14.0, f32::max);
    let rows: Vec<_> = levels.chunks(columns).map(|row| (row, height_of(row) + 2.0 * PADDING)).collect();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        ui.spacing_mut().button_padding = vec2(PADDING, 3.0);
        for (row, height) in rows {
            ui.horizontal_top(|ui| {
                for (level, text) in row {
                    let chosen = rating.factors.get(&factor.key) == Some(&level.key);
                    let button = Button::new(RichText::new(text).size(12.0)).selected(chosen).wrap();
                    let mut response = named(ui.add_sized([width, height], button), &format!("{name}: {text}"));
                    if !level.criteria.is_empty() {
                        response = response.on_hover_text(level.criteria.show(language()));
                    }
                    if response.clicked() && chosen {
                        rating.factors.remove(&factor.key);
                    } else if response.clicked() {
                        rating.factors.insert(factor.key.clone(), level.key.clone());
                    }
                }
            });
        }
    });
}
