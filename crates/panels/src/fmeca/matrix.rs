//! The criticality matrix of MIL-STD-1629A, and beside it each element's criticality number.

use egui::{Button, Grid, RichText, ScrollArea, Ui, vec2};
use hazmark_record::{CriticalityMatrix, Likelihood, SeverityClass};

use super::{Filter, Tab, code, number_text};
use crate::form::Form;
use crate::tr;
use crate::widgets::*;

const CELL: egui::Vec2 = vec2(100.0, 24.0);
/// A fuller cell gives a count in place of the labels.
const MOST_LABELS: usize = 2;

pub fn show(ui: &mut Ui, form: &mut Form) {
    let beside = ui.available_width() > 860.0;
    ScrollArea::both().id_salt("matrix").auto_shrink(false).show(ui, |ui| {
        let layout = if beside { egui::Layout::left_to_right(egui::Align::Min) } else { *ui.layout() };
        ui.with_layout(layout, |ui| {
            ui.vertical(|ui| matrix(ui, form));
            ui.add_space(16.0);
            ui.vertical(|ui| elements(ui, form));
        });
    });
}

/// As in the standard, criticality rises towards the top right.
fn matrix(ui: &mut Ui, form: &mut Form) {
    let matrix = form.revision.criticality_matrix();
    Grid::new("cells").spacing([3.0, 3.0]).show(ui, |ui| {
        for &level in Likelihood::ALL {
            ui.label(RichText::new(level.word()).weak().size(12.0));
            for &class in SeverityClass::ALL.iter().rev() {
                let modes = matrix.cells.get(&(class, level)).map_or(&[][..], Vec::as_slice);
                let band = CriticalityMatrix::level(class, level);
                let (fill, ink) = tint(ui, level_colour(Some(band)));
                let text = match modes.len() {
                    0..=MOST_LABELS => modes.iter().map(|mode| mode.label()).collect::<Vec<_>>().join(", "),
                    count => tr!("{count} modes", count = count),
                };
                let button = Button::new(RichText::new(text).color(ink)).fill(fill).stroke(egui::Stroke::NONE);
                let name = format!("{}-{}: {}", code(class), code(level), modes.len());
                if named(ui.add_sized(CELL, button.truncate()), &name).on_hover_text(band.word()).clicked()
                    && !modes.is_empty()
                {
                    let state = &mut form.panels.fmeca;
                    (state.tab, state.filter) =
                        (Tab::Worksheet, Filter { cell: Some((class, level)), ..Filter::default() });
                }
            }
            ui.end_row();
        }
        ui.label("");
        for class in SeverityClass::ALL.iter().rev() {
            ui.add_sized([CELL.x, 16.0], egui::Label::new(RichText::new(class.word()).weak().size(12.0)));
        }
    });
    if !matrix.unplaced.is_empty() {
        ui.weak(tr!("Not shown, for lack of a class or level: {count}", count = matrix.unplaced.len()));
    }
}

fn elements(ui: &mut Ui, form: &mut Form) {
    let elements = form.revision.element_criticalities();
    if elements.is_empty() {
        return drop(caption(ui, tr!("Criticality numbers need a class, β, α, a failure rate and an operating time.")));
    }
    Grid::new("elements").spacing([12.0, 2.0]).show(ui, |ui| {
        for heading in [tr!("Class"), tr!("Element"), "Cr"] {
            ui.label(RichText::new(heading).weak().size(12.0));
        }
        ui.end_row();
        for element in elements {
            let first = element.modes[0];
            let name = if first.element.is_empty() { first.label() } else { first.element.show(form.language).into() };
            ui.label(code(element.class));
            if ui.link(name).clicked() {
                form.select(first.id);
            }
            ui.label(number_text(element.number));
            if element.unnumbered > 0 {
                chip(ui, &tr!("Without a number: {count}", count = element.unnumbered), ORANGE);
            }
            ui.end_row();
        }
    });
}
