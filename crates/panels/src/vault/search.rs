//! Hazards and safeguards across the vault's products.

use egui::Ui;
use hazmark_record::{Group, Project, RiskLevel};
use hazmark_vault::{Found, Hit, Search, Use};

use super::Action;
use super::lists::{fetch_button, joined, rows};
use crate::tr;
use crate::widgets::*;

fn filters(ui: &mut Ui, search: &mut Search) {
    let from = |any: &str, pattern: fn(&str) -> String| {
        or_none(any, RiskLevel::ALL.iter().map(|level| (*level, pattern(level.word()))))
    };
    ui.columns(3, |columns| {
        let width = columns[0].available_width();
        search_box(&mut columns[0], tr!("Words"), &mut search.text, width);
        search_box(&mut columns[1], tr!("Safeguard or part number"), &mut search.safeguard, width);
        search_box(&mut columns[2], tr!("Sign, such as W024"), &mut search.sign, width);
        combo(&mut columns[0], tr!("Group"), &mut search.group, &Group::options_or(tr!("Any group")));
        let initial = from(tr!("Any risk before"), |level| tr!("Before: {level} or higher", level = level));
        combo(&mut columns[1], tr!("Risk before"), &mut search.initial, &initial);
        let residual = from(tr!("Any risk after"), |level| tr!("After: {level} or higher", level = level));
        combo(&mut columns[2], tr!("Risk after"), &mut search.residual, &residual);
    });
}

pub fn hazards(ui: &mut Ui, search: &mut Search, found: Option<&Found>, open: Option<&Project>) -> Option<Action> {
    filters(ui, search);
    let found = found?;
    if found.hits.is_empty() {
        empty(ui, icon::MAGNIFYING_GLASS, tr!("No hazard in the vault fits."));
        return None;
    }
    if found.more {
        caption(ui, &tr!("There are more than these {count}. Narrow the search.", count = found.hits.len()));
    }
    let lines = |hit: &Hit| {
        let detail = joined(&[&hit.product_name, hit.group.map_or("", Term::word), &hit.signs.join(" ")]);
        (format!("{} {}", hit.label, hit.name), detail)
    };
    let mut chosen = None;
    rows(ui, &found.hits, lines, |ui, hit| {
        if open.is_none_or(|open| open.id() != hit.product) {
            fetch_button(ui, hit.product, &hit.product_name, &mut chosen);
        } else if action(ui, icon::CROSSHAIR, tr!("Show")).clicked() {
            chosen = Some(Action::Show(hit.hazard));
        }
        if hit.initial.is_some() {
            level_chip(ui, hit.residual);
            ui.weak(icon::ARROW_RIGHT);
            level_chip(ui, hit.initial);
        }
    });
    chosen
}

pub fn uses(ui: &mut Ui, safeguard: &mut String, found: Option<&[Use]>) -> Option<Action> {
    let asked = ui.horizontal(|ui| {
        let field = search_box(ui, tr!("The safeguard's part number or name"), safeguard, 320.0);
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        action(ui, icon::MAGNIFYING_GLASS, tr!("Find its uses")).clicked() || entered
    });
    let lines = |one: &Use| {
        let psi = tr!("PSI revision {number}", number = one.psi_revision);
        (one.product_name.clone(), joined(&[&psi, &one.measure, &one.safeguard, &one.part_number]))
    };
    match found {
        None => {}
        Some([]) => empty(ui, icon::MAGNIFYING_GLASS, tr!("No measure in the vault uses it.")),
        Some(found) => rows(ui, found, lines, |ui, one| {
            state_chip(ui, one.state);
            match one.safeguard_revision.as_str() {
                "" => chip(ui, tr!("No revision named"), GREY),
                label => chip(ui, &tr!("Revision {label}", label = label), BLUE),
            };
        }),
    }
    asked.inner.then(|| Action::WhereUsed(safeguard.clone()))
}
