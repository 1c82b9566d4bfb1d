//! The FMECA: its worksheet, criticality matrix and scale.

mod matrix;
pub mod page;
mod scale;
mod worksheet;

use egui::Ui;
use hazmark_record::{FailureMode, Id, Likelihood, SeverityClass, Text};

use crate::cache::Cache;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Worksheet,
    Matrix,
    Scale,
}

#[derive(Clone, Default, PartialEq)]
struct Filter {
    search: String,
    cell: Option<(SeverityClass, Likelihood)>,
    worst_first: bool,
}

#[derive(Default)]
pub struct State {
    tab: Tab,
    filter: Filter,
    rows: Cache<(u64, Filter, String), Vec<Id>>,
}

/// What the 3D view adds to the worksheet.
#[derive(Default)]
pub struct OnModel {
    /// The failure modes of the picked parts. None while nothing is picked.
    pub picked: Option<Vec<Id>>,
    pub coloured: bool,
}

pub fn show(ui: &mut Ui, form: &mut Form, model: &OnModel) {
    let before = (form.panels.fmeca.tab, form.panels.fmeca.filter.clone());
    ui.horizontal_wrapped(|ui| {
        let state = &mut form.panels.fmeca;
        for (tab, label) in
            [(Tab::Worksheet, tr!("Worksheet")), (Tab::Matrix, tr!("Criticality matrix")), (Tab::Scale, tr!("Scale"))]
        {
            ui.selectable_value(&mut state.tab, tab, label);
        }
        ui.separator();
        if form.offer(ui, icon::PLUS, tr!("New failure mode")) {
            let mode = FailureMode::new(Text::new(form.language, tr!("New failure mode")));
            let id = mode.id;
            form.create(mode);
            form.cx.out.requests.extend(form.cx.has_picked.then_some(Request::LinkPickedParts { mode: id }));
            (form.panels.fmeca.tab, form.panels.fmeca.filter) = Default::default();
        }
        if form.cx.project.shape(form.revision).is_some()
            && ui.checkbox(&mut { model.coloured }, tr!("Colour the model")).changed()
        {
            form.cx.request(Request::ToggleCriticality);
        }
        if form.panels.fmeca.tab == Tab::Worksheet {
            worksheet::filters(ui, &mut form.panels.fmeca.filter, model);
        }
    });
    match form.panels.fmeca.tab {
        Tab::Worksheet => worksheet::show(ui, form, model),
        Tab::Matrix => matrix::show(ui, form),
        Tab::Scale => scale::show(ui, form),
    }
    if before != (form.panels.fmeca.tab, form.panels.fmeca.filter.clone()) {
        ui.ctx().request_repaint();
    }
}

/// The `II` of `II Critical`.
fn code(term: impl Term) -> &'static str {
    term.word().split(' ').next().unwrap_or_default()
}

/// With three significant digits.
fn number_text(number: f64) -> String {
    let rounded = format!("{number:.2e}");
    if number == 0.0 || number >= 1e-4 { rounded.parse().unwrap_or(number).to_string() } else { rounded }
}
