//! Choosing among a few values.

use egui::{ComboBox, PopupCloseBehavior, Response, TextWrapMode, Ui};
use hazmark_record::*;

use super::named;
use crate::translate::language;

/// A fixed vocabulary of the record.
pub trait Term: Copy + Ord + 'static {
    const ALL: &[Self];

    /// In the interface's language.
    fn word(self) -> &'static str;

    fn options() -> Vec<(Self, String)> {
        Self::ALL.iter().map(|term| (*term, term.word().into())).collect()
    }

    /// With a first option for no value.
    fn options_or(none: &str) -> Vec<(Option<Self>, String)> {
        or_none(none, Self::options())
    }
}

macro_rules! terms {
    ($($name:ident)*) => {$(
        impl Term for $name {
            const ALL: &[Self] = $name::ALL;

            fn word(self) -> &'static str {
                self.label(language())
            }
        }
    )*};
}

terms! {
    RequestStatus
    Classification Receiver Phase Group Nature MeasureKind DesignPrinciple MeasureStatus Decision RiskLevel SignalWord
    State Stage Verdict ZoneChoice Action Kind Rule ReachRisk People OpeningShape BodyPart CurtainEdition GuardVerdict
    WayRule
    Breakdown EffectLevel SeverityClass Likelihood Predictability
    Health Life EventKind EventStatus ActivityStatus ResourceKind Relation Lack
}

pub fn or_none<T>(none: &str, options: impl IntoIterator<Item = (T, String)>) -> Vec<(Option<T>, String)> {
    [(None, none.into())].into_iter().chain(options.into_iter().map(|(value, word)| (Some(value), word))).collect()
}

pub fn words<T: Term>(terms: &[T], none: &str) -> String {
    if terms.is_empty() { none.into() } else { terms.iter().map(|term| term.word()).collect::<Vec<_>>().join(", ") }
}

pub fn word_of<'a, T: PartialEq>(value: &T, options: &'a [(T, String)]) -> &'a str {
    options.iter().find(|option| option.0 == *value).map_or("", |option| &option.1)
}

/// As wide as the space. It closes with the first click unless it `stays_open`.
pub fn drop_down(ui: &mut Ui, name: &str, shown: &str, stays_open: bool, content: impl FnOnce(&mut Ui)) -> Response {
    let closing = if stays_open { PopupCloseBehavior::CloseOnClickOutside } else { PopupCloseBehavior::CloseOnClick };
    let combo = ComboBox::from_id_salt(name).selected_text(shown).width(ui.available_width()).height(340.0);
    let shown = combo.truncate().close_behavior(closing).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        content(ui);
    });
    named(shown.response, name)
}

pub fn combo<T: Clone + PartialEq>(ui: &mut Ui, name: &str, value: &mut T, options: &[(T, String)]) -> Response {
    drop_down(ui, name, word_of(value, options), false, |ui| {
        for (option, word) in options {
            ui.selectable_value(value, option.clone(), word);
        }
    })
}

/// A check box for each option. Values that are not among the options stay.
pub fn check_list<T: Clone + PartialEq>(ui: &mut Ui, values: &mut Vec<T>, options: &[(T, String)]) {
    for (option, word) in options {
        let mut checked = values.contains(option);
        if ui.checkbox(&mut checked, word).changed() {
            values.retain(|value| value != option);
            values.extend(checked.then(|| option.clone()));
            values.sort_by_key(|value| options.iter().position(|option| option.0 == *value));
        }
    }
}

pub fn multi_combo<T: Term>(ui: &mut Ui, name: &str, values: &mut Vec<T>, none: &str) -> Response {
    drop_down(ui, name, &words(values, none), true, |ui| check_list(ui, values, &T::options()))
}
