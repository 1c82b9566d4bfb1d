//! Rating by clicking one level of each factor.

use egui::{Button, RichText, Ui, vec2};
use hazmark_record::{Factor, Method, PLR_METHOD, Purpose, Rating, Situation};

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

fn levels(ui: &mut Ui, name: &str, factor: &Factor, rating: &mut Rating) {
    const GAP: f32 = 3.0;
    let columns = if factor.levels.len() == 3 { 3 } else { 2 };
    let width = ((ui.available_width() - GAP * (columns - 1) as f32) / columns as f32).floor();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        ui.spacing_mut().button_padding = vec2(3.0, 3.0);
        for levels in factor.levels.chunks(columns) {
            ui.horizontal_top(|ui| {
                for level in levels {
                    let chosen = rating.factors.get(&factor.key) == Some(&level.key);
                    let word = level.name.show(language());
                    // Keys such as S2 are what the standards print; others mean nothing to a reader.
                    let is_code = level.key.starts_with(|first: char| first.is_ascii_uppercase());
                    let text = match level.value {
                        Some(value) => format!("{word} ({value})"),
                        None if is_code => format!("{} {word}", level.key),
                        None => word.into(),
                    };
                    let button = Button::new(RichText::new(&text).size(12.0)).selected(chosen).wrap();
                    let mut response = named(ui.add_sized([width, 24.0], button), &format!("{name}: {text}"));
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
