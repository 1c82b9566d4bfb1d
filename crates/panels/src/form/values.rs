//! Fields for values that may be left open, and for lists of small records.

use std::collections::BTreeMap;
use std::ops::RangeBounds;

use egui::Ui;
use hazmark_record::{Id, When};

use super::Form;
use crate::widgets::*;
use crate::{Request, tr};

impl Form<'_, '_> {
    pub fn bare_parsed<T>(&mut self, ui: &mut Ui, name: &str, held: &mut Option<T>, parser: Parser<T>) {
        if self.editable {
            let response = parsed_box(ui, name, held, parser);
            self.merge(&response);
        } else {
            value(ui, &held.as_ref().map(parser.word).unwrap_or_default());
        }
    }

    pub fn parsed<T>(&mut self, ui: &mut Ui, label: &str, held: &mut Option<T>, parser: Parser<T>) {
        if self.editable || held.is_some() {
            row(ui, label, |ui| self.bare_parsed(ui, label, held, parser));
        }
    }

    /// `hint` gives the unit or the range.
    pub fn amount(
        &mut self,
        ui: &mut Ui,
        label: &str,
        held: &mut Option<f64>,
        hint: &str,
        range: impl RangeBounds<f64>,
    ) {
        let parse =
            |text: &str| text.replace(',', ".").parse().ok().filter(|one: &f64| one.is_finite() && range.contains(one));
        let complaint = tr!("Not a number in the allowed range, so not stored.");
        self.parsed(ui, label, held, Parser { hint, complaint, parse: &parse, word: &f64::to_string });
    }

    pub fn whole_number(
        &mut self,
        ui: &mut Ui,
        label: &str,
        held: &mut Option<u32>,
        hint: &str,
        range: impl RangeBounds<u32>,
    ) {
        let parse = |text: &str| text.parse().ok().filter(|one| range.contains(one));
        let complaint = tr!("Not a number in the allowed range, so not stored.");
        self.parsed(ui, label, held, Parser { hint, complaint, parse: &parse, word: &u32::to_string });
    }

    pub fn time(&mut self, ui: &mut Ui, label: &str, held: &mut Option<When>, range: impl RangeBounds<When>) {
        let parse = |text: &str| text.parse().ok().filter(|one| range.contains(one));
        let (hint, complaint) = (
            tr!("YYYY-MM-DD hh:mm, in UTC"),
            tr!("Not a possible time, so not stored. Write it like 2027-03-31 14:30."),
        );
        self.parsed(ui, label, held, Parser { hint, complaint, parse: &parse, word: &When::to_string });
    }

    /// A card for each entry, with a button that removes it. `title` says what an entry is.
    pub fn cards<T>(
        &mut self,
        ui: &mut Ui,
        entries: &mut Vec<T>,
        title: impl Fn(&T) -> String,
        mut fields: impl FnMut(&mut Ui, &mut Self, usize, &mut T),
    ) {
        let mut removed = None;
        for (place, entry) in entries.iter_mut().enumerate() {
            let title = title(entry);
            card(ui, (std::any::type_name::<T>(), place), |ui| {
                let remove = |ui: &mut Ui| {
                    if self.offer_icon(ui, icon::X, &tr!("Remove {name}", name = title)) {
                        removed = Some(place);
                    }
                };
                line(ui, remove, |ui| clipped(ui, egui::RichText::new(&title).strong()));
                fields(ui, self, place, entry);
            });
        }
        removed.map(|place| entries.remove(place));
    }

    /// What an imported table held beside the known fields.
    pub fn columns(&mut self, ui: &mut Ui, columns: &mut BTreeMap<String, String>) {
        if !columns.is_empty() {
            fold(ui, tr!("Other columns of its table"), |ui| {
                columns.iter_mut().for_each(|(heading, text)| self.string(ui, heading, text));
            });
        }
    }

    /// A click on a row selects its item, and a double click also shows it on the model.
    pub fn follow_click(&mut self, clicked: Option<Clicked>, id: impl FnOnce(usize) -> Id) {
        if let Some(Clicked { row, twice }) = clicked {
            self.cx.request(if twice { Request::Reveal(id(row)) } else { Request::Select(Some(id(row))) });
        }
    }
}
