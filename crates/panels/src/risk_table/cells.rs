//! Cells that look like text until they are used.

use egui::{Button, Color32, RichText, TextEdit, Ui};
use hazmark_record::*;

use crate::Request;
use crate::form::{Form, Moment};
use crate::pages::situation::new_situation;
use crate::tr;
use crate::widgets::*;

pub fn show(ui: &mut Ui, form: &mut Form, row: &Row, column: Column, title: &str) {
    let label = row.situation.map_or_else(|| row.hazard.label(), Situation::label);
    let mut cell = Cell { name: format!("{title} {label}"), row: row.id(), form };
    // A hazard without a situation gets one with the first change to its row.
    let mut situation = row.situation.cloned().unwrap_or_else(|| new_situation(row.hazard));
    let mut hazard = row.hazard.clone();
    let unchanged = situation.clone();
    match column {
        Column::Hazard | Column::Number => cell.number(ui, row, &label),
        Column::Name => cell.text(ui, &mut hazard.name),
        Column::Group => cell.choice(ui, &mut hazard.group, || Group::options_or("–")),
        Column::Zone => {
            let (revision, language) = (cell.form.revision, cell.form.language);
            let name = |id: &Id| revision.zones.get(*id).map_or("", |zone| zone.name.show(language));
            let shown = row.zones().iter().map(name).collect::<Vec<_>>().join(", ");
            cell.menu(ui, &shown, 260.0, |ui, form| {
                let zones = revision.zones_of(hazard.id).into_iter().map(|zone| (zone.id, form.title(zone.id)));
                pick(ui, &mut situation.zone, or_none(tr!("All of the hazard's"), zones));
            });
        }
        Column::Phase => cell.menu(ui, &words(row.phases(), "–"), 240.0, |ui, _| {
            check_list(ui, &mut situation.phases, &Phase::options());
        }),
        Column::Task => cell.text(ui, &mut situation.task),
        Column::Initial => cell.rating(ui, Moment::Before, &mut situation),
        Column::Residual => cell.rating(ui, Moment::After, &mut situation),
        Column::Measures => cell.measures(ui, &row.measures),
        Column::Decision if hazard.dismissed.is_some() => drop(chip(ui, tr!("Dismissed"), GREY)),
        Column::Decision => cell.choice(ui, &mut situation.decision, Decision::options),
    }
    if hazard != *row.hazard {
        form.put(hazard);
    }
    if situation != unchanged {
        form.panels.table.editing &= row.situation.is_some();
        form.put(situation);
    }
}

fn pick<T: PartialEq>(ui: &mut Ui, value: &mut T, options: Vec<(T, String)>) {
    for (option, word) in options {
        if list_button(ui, option == *value, &word).clicked() {
            *value = option;
            ui.close();
        }
    }
}

struct Cell<'a, 'f, 'c> {
    form: &'a mut Form<'f, 'c>,
    name: String,
    row: Id,
}

impl Cell<'_, '_, '_> {
    fn number(&mut self, ui: &mut Ui, row: &Row, label: &str) {
        let shown = if row.situation.is_some() { format!("{} · {label}", row.hazard.label()) } else { label.into() };
        let button = Button::new(RichText::new(&shown).size(12.0)).frame_when_inactive(false).truncate();
        let response = ui.add(button);
        if response.double_clicked() {
            self.form.cx.request(Request::Reveal(self.row));
        } else if response.clicked() {
            self.form.select(self.row);
        }
    }

    fn text(&mut self, ui: &mut Ui, text: &mut Text) {
        let language = self.form.language;
        let id = ui.make_persistent_id("text");
        if !self.form.editable {
            return drop(clipped(ui, text.show(language)));
        }
        if self.form.panels.table.clicked.take_if(|clicked| *clicked == id).is_some() {
            focus_and_select(ui, id);
        }
        if !ui.memory(|memory| memory.has_focus(id)) {
            if self.button(ui, text.show(language).into(), None).clicked() {
                self.form.select(self.row);
                self.form.panels.table.clicked = Some(id);
                ui.ctx().request_repaint();
            }
            return;
        }
        let mut wording = text.get(language).unwrap_or_default().to_owned();
        let edit = TextEdit::singleline(&mut wording).id(id).hint_text(text.show(language).to_owned());
        let response = named(ui.add(edit.desired_width(f32::INFINITY)), &self.name);
        self.form.panels.table.editing = true;
        if response.changed() {
            text.set(language, wording);
            self.form.merge(&response);
        }
    }

    fn button(&self, ui: &mut Ui, text: RichText, fill: Option<Color32>) -> egui::Response {
        let shown = text.text().to_owned();
        let button = match fill {
            Some(fill) => Button::new(text).fill(fill).stroke(egui::Stroke::NONE).small(),
            None => {
                let width = egui::vec2(ui.available_width(), 0.0);
                Button::new((text, egui::Atom::grow())).frame_when_inactive(false).min_size(width)
            }
        };
        let response = named(ui.add(button.truncate()), &self.name);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_value(shown.as_str()));
        if shown.chars().count() > 12 { response.on_hover_text(shown) } else { response }
    }

    fn open(&mut self, button: &egui::Response, width: f32, content: impl FnOnce(&mut Ui, &mut Form)) {
        if button.clicked() {
            self.form.select(self.row);
        }
        let shown = popover(button, width, |ui| {
            *ui.spacing_mut() = ui.ctx().global_style().spacing.clone();
            egui::ScrollArea::vertical().max_height(420.0).show(ui, |ui| content(ui, self.form));
        });
        self.form.panels.table.editing |= shown.is_some();
    }

    fn menu(&mut self, ui: &mut Ui, shown: &str, width: f32, content: impl FnOnce(&mut Ui, &mut Form)) {
        if self.form.editable {
            self.open(&self.button(ui, shown.into(), None), width, content);
        } else {
            clipped(ui, shown);
        }
    }

    fn choice<T: PartialEq>(&mut self, ui: &mut Ui, value: &mut T, options: impl Fn() -> Vec<(T, String)>) {
        let shown = word_of(value, &options()).to_owned();
        self.menu(ui, &shown, 220.0, |ui, _| pick(ui, value, options()));
    }

    fn rating(&mut self, ui: &mut Ui, moment: Moment, situation: &mut Situation) {
        let risk = self.form.revision.risk(moment.of(situation));
        let (fill, ink) = tint(ui, level_colour(risk.map(|risk| risk.level())));
        let shown = risk.map_or(tr!("Not rated").into(), |risk| risk.label(crate::translate::language()));
        let button = self.button(ui, RichText::new(shown).size(11.5).color(ink), Some(fill));
        self.open(&button, 320.0, |ui, form| form.rating_fields(ui, moment, situation, false));
    }

    fn measures(&mut self, ui: &mut Ui, measures: &[&Measure]) {
        let names: Vec<_> = measures.iter().map(|measure| measure.name.show(self.form.language)).collect();
        if names.is_empty() {
            return drop(clipped(ui, " –"));
        }
        let shown = if names.len() > 1 { format!("({}) {}", names.len(), names.join("; ")) } else { names.concat() };
        self.open(&self.button(ui, shown.into(), None), 400.0, |ui, form| {
            for measure in measures {
                form.item_line(ui, measure.id, |_, _| {});
                form.item(*measure, |form, measure| {
                    ui.add_enabled_ui(form.editable, |ui| {
                        ui.horizontal_wrapped(|ui| {
                            for status in [MeasureStatus::Planned, MeasureStatus::Implemented, MeasureStatus::Verified]
                            {
                                ui.radio_value(&mut measure.status, status, status.word());
                            }
                        });
                    });
                });
            }
        });
    }
}
