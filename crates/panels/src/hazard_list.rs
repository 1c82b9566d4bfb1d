//! The list of hazards.

use std::collections::BTreeMap;

use egui::{RichText, ScrollArea, Ui};
use hazmark_record::{Hazard, Id, PsiRevision, RiskLevel, Text};

use crate::cache::Cache;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, catalogue_picker, pages, tr};

const ROW_HEIGHT: f32 = 46.0;

#[derive(Default)]
pub struct State {
    search: String,
    rows: Cache<(u64, String), Vec<Row>>,
    /// The selection that the list was last scrolled to.
    followed: Option<Id>,
}

#[derive(Default)]
struct Row {
    id: Id,
    sign: Option<String>,
    placed: bool,
    /// The worst before and after the measures. Each is unknown while any situation lacks that rating.
    risks: Option<[Option<RiskLevel>; 2]>,
}

fn rows(revision: &PsiRevision, search: &str) -> Vec<Row> {
    let mut rows: BTreeMap<Id, Row> = BTreeMap::new();
    for situation in revision.situations.iter() {
        let own = [&situation.initial, &situation.residual].map(|rating| Some(revision.risk(rating)?.level()));
        let worst = rows.entry(situation.hazard).or_default().risks.get_or_insert(own);
        *worst = [0, 1].map(|at| Some(worst[at]?.max(own[at]?)));
    }
    for callout in revision.callouts.iter().rev().filter(|callout| !callout.signs.is_empty()) {
        rows.entry(callout.hazard).or_default().sign = callout.signs.first().cloned();
    }
    revision.placements().for_each(|(hazard, _)| rows.entry(hazard).or_default().placed = true);
    let fits = |hazard: &&Hazard| {
        let words = || hazard.name.wordings().chain(hazard.origin.wordings()).chain(hazard.group.map(Term::word));
        search.is_empty() || matches_search(search, &words().fold(hazard.label(), |text, word| text + " " + word))
    };
    let mut hazards: Vec<_> = revision.hazards.iter().filter(fits).collect();
    hazards.sort_by_key(|hazard| hazard.dismissed.is_some());
    let row = |hazard: &Hazard| {
        let row = rows.remove(&hazard.id).unwrap_or_default();
        Row { id: hazard.id, sign: row.sign.or_else(|| hazard.signs.first().cloned()), ..row }
    };
    hazards.into_iter().map(row).collect()
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let revision = form.revision;
    if form.editable {
        buttons(ui, form);
    }
    if revision.hazards.is_empty() {
        let advice = match (form.editable, form.cx.project.shape(revision)) {
            (false, _) => tr!("There are no hazards here."),
            (true, Some(_)) => {
                tr!("No hazards yet. Click where the machine can hurt someone and mark it, or start with “New hazard”.")
            }
            (true, None) => {
                tr!("No hazards yet. Start with “New hazard” and describe its zone in words. A model can follow later.")
            }
        };
        return empty(ui, icon::WARNING, advice);
    }
    let state = &mut form.panels.list;
    search_box(ui, tr!("Search hazards"), &mut state.search, f32::INFINITY);
    let rows = state.rows.get((form.cx.version, state.search.clone()), || rows(revision, &state.search));
    if rows.is_empty() {
        return empty(ui, icon::MAGNIFYING_GLASS, tr!("Nothing matches the search."));
    }
    let selected = form.cx.selected.and_then(|id| pages::hazard_of(revision, id));
    let follow = std::mem::replace(&mut state.followed, selected) != selected;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().id_salt("hazards").auto_shrink(false).show_rows(
            ui,
            ROW_HEIGHT,
            rows.len(),
            |ui, range| {
                if let Some(place) = follow.then(|| rows.iter().position(|row| Some(row.id) == selected)).flatten() {
                    let top = ui.max_rect().top() + (place as f32 - range.start as f32) * ROW_HEIGHT;
                    ui.scroll_to_rect(
                        egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), top..=top + ROW_HEIGHT),
                        None,
                    );
                }
                for row in &rows[range] {
                    if let Some(hazard) = revision.hazards.get(row.id) {
                        ui.push_id(row.id, |ui| hazard_row(ui, form, hazard, row, selected == Some(row.id)));
                    }
                }
            },
        );
    });
}

fn buttons(ui: &mut Ui, form: &mut Form) {
    ui.horizontal(|ui| {
        if action(ui, icon::PLUS, tr!("New hazard")).clicked() {
            form.create(Hazard::new(Text::new(form.language, tr!("New hazard"))));
        }
        if icon_button(ui, icon::BOOK_OPEN, tr!("New hazard from the catalogue…")).clicked() {
            form.panels.catalogue_picker = Some(catalogue_picker::State::new(None));
        }
    });
    let due = form.panels.library.edits_for(form.revision);
    if !due.is_empty() {
        let label = tr!("Add from the library ({count})", count = due.len());
        let tip = tr!("The library has hazards for this product category. Each must be placed or dismissed.");
        if quiet(ui, icon::BOOKS, &label).on_hover_text(tip).clicked() {
            form.cx.out.edits.extend(due);
        }
    }
}

fn hazard_row(ui: &mut Ui, form: &mut Form, hazard: &Hazard, row: &Row, selected: bool) {
    let response = tile(ui, &form.title(hazard.id), ROW_HEIGHT, selected, |ui| {
        match &row.sign {
            Some(code) => form.sign(ui, code, 32.0),
            None => ui.add_sized([32.0, 32.0], egui::Label::new(RichText::new(icon::WARNING).size(24.0).weak())),
        };
        stacked(ui, |ui| {
            let name = RichText::new(hazard.name.show(form.language));
            clipped(ui, if hazard.dismissed.is_some() { name.weak() } else { name.strong() });
            ui.horizontal(|ui| {
                ui.label(RichText::new(hazard.label()).weak().size(11.5));
                if form.is_current() && form.cx.project.field().reopening(hazard.id).next().is_some() {
                    chip(ui, tr!("Reopened by the field"), ORANGE);
                } else if hazard.dismissed.is_some() {
                    chip(ui, tr!("Dismissed"), GREY);
                } else if !row.placed && !hazard.product_category.is_empty() {
                    chip(ui, tr!("Place or dismiss"), BLUE);
                } else if !form.withholds_ratings() {
                    let [before, after] = row.risks.unwrap_or_default();
                    level_chip(ui, before).on_hover_text(tr!("Risk before"));
                    if after.is_some() {
                        ui.label(RichText::new(icon::ARROW_RIGHT).weak().size(10.0));
                        level_chip(ui, after).on_hover_text(tr!("Risk after"));
                    }
                }
            });
        });
    });
    if response.double_clicked() {
        form.cx.request(Request::Reveal(hazard.id));
    } else if response.clicked() {
        form.select(hazard.id);
    }
}
