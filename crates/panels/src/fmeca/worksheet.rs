//! A row for each failure mode.

use std::cmp::Reverse;

use egui::Ui;
use hazmark_record::{EffectLevel, FailureMode, Id, PsiRevision};

use super::{Filter, OnModel, code, number_text};
use crate::form::Form;
use crate::tr;
use crate::widgets::*;

pub(super) fn filters(ui: &mut Ui, filter: &mut Filter, model: &OnModel) {
    ui.checkbox(&mut filter.worst_first, tr!("Worst first"));
    search_box(ui, tr!("Search failure modes"), &mut filter.search, 170.0);
    if let Some((class, level)) = filter.cell {
        let label = tr!("Only {cell}", cell = format!("{}-{}", code(class), code(level)));
        let clear = action(ui, icon::X, &label).clicked();
        filter.cell.take_if(|_| clear);
    }
    if model.picked.is_some() {
        chip(ui, tr!("Only the picked parts"), BLUE);
    }
}

fn effects(mode: &FailureMode, level: EffectLevel, language: &str) -> String {
    mode.effects_at(level).map(|effect| effect.text.show(language)).collect::<Vec<_>>().join("; ")
}

fn rows(revision: &PsiRevision, filter: &Filter, language: &str) -> Vec<Id> {
    let passes = |mode: &&FailureMode| {
        let texts = [&mode.name, &mode.element, &mode.function, &mode.causes, &mode.detection, &mode.provisions];
        let texts = texts.into_iter().chain(mode.effects.iter().map(|effect| &effect.text));
        let words =
            texts.fold(format!("{} {}", mode.label(), mode.identifier), |all, one| all + " " + one.show(language));
        filter.cell.is_none_or(|cell| mode.severity.zip(mode.likelihood_level()) == Some(cell))
            && matches_search(&filter.search, &words)
    };
    let mut modes: Vec<_> = revision.failure_modes.iter().filter(passes).collect();
    if filter.worst_first {
        let scale = &revision.product.scale;
        modes
            .sort_by_key(|mode| Reverse((mode.criticality(scale), mode.severity.map(Reverse), mode.scores.priority())));
    }
    modes.into_iter().map(|mode| mode.id).collect()
}

pub fn show(ui: &mut Ui, form: &mut Form, model: &OnModel) {
    let (revision, language, state) = (form.revision, form.language, &mut form.panels.fmeca);
    let key = (form.cx.version, state.filter.clone(), language.to_owned());
    let ids = state.rows.get(key, || rows(revision, &state.filter, language));
    let ids = ids.iter().filter(|id| model.picked.as_ref().is_none_or(|picked| picked.contains(id)));
    let modes: Vec<_> = ids.filter_map(|id| revision.failure_modes.get(*id)).collect();
    if revision.failure_modes.is_empty() {
        return empty(ui, icon::TABLE, tr!("No failure modes yet. Pick a part and add one, or import a table."));
    } else if modes.is_empty() && model.picked.is_some() {
        return empty(
            ui,
            icon::CUBE,
            tr!("The picked parts have no failure mode here. Add one, or press Escape to see all."),
        );
    } else if modes.is_empty() {
        return empty(ui, icon::FUNNEL, tr!("Nothing matches the search."));
    }
    let headings = [
        (tr!("No."), 46.0, 0.0),
        (tr!("Element"), 84.0, 0.16),
        (tr!("Failure mode"), 96.0, 0.18),
        (tr!("Causes"), 64.0, 0.14),
        (EffectLevel::Local.word(), 70.0, 0.14),
        (EffectLevel::End.word(), 84.0, 0.24),
        (tr!("Hazard"), 52.0, 0.0),
        (tr!("Detection"), 64.0, 0.14),
        (tr!("Class"), 42.0, 0.0),
        ("Cm", 56.0, 0.0),
        (tr!("RPN"), 34.0, 0.0),
        (tr!("Criticality"), 92.0, 0.0),
    ];
    // A narrow worksheet does without the causes and the local effect.
    let wide = ui.available_width() >= 1150.0;
    let columns: Vec<_> = (0..headings.len()).filter(|column| wide || !matches!(column, 3 | 4)).collect();
    let shares: f32 = columns.iter().map(|column| headings[*column].2).sum();
    let headings = columns.iter().map(|column| headings[*column]);
    let headings: Vec<_> = headings.map(|(title, least, share)| (title, least, share / shares)).collect();
    let selected = modes.iter().position(|mode| Some(mode.id) == form.cx.selected);
    let listing = Listing { key: "worksheet", headings: &headings, rows: modes.len(), selected };
    let clicked =
        listing.show(ui, |row| modes[row].label(), |ui, row, column| cell(ui, form, modes[row], columns[column]));
    form.follow_click(clicked, |row| modes[row].id);
}

fn cell(ui: &mut Ui, form: &Form, mode: &FailureMode, column: usize) {
    let (language, scale) = (form.language, &form.revision.product.scale);
    let hazards = || mode.hazards().into_iter().filter_map(|id| form.revision.hazards.get(id));
    let text = match column {
        1 => mode.element.show(language).to_owned(),
        2 => mode.name.show(language).into(),
        3 => mode.causes.show(language).into(),
        4 => effects(mode, EffectLevel::Local, language),
        5 => effects(mode, EffectLevel::End, language),
        6 if mode.is_severe(scale) && hazards().next().is_none() => return drop(chip(ui, tr!("None"), ORANGE)),
        6 => hazards().map(|hazard| hazard.label()).collect::<Vec<_>>().join(", "),
        7 if mode.is_hidden() && !mode.can_be_detected() => return drop(chip(ui, tr!("None"), ORANGE)),
        7 => mode.detection.show(language).into(),
        8 => [mode.severity.map(code), mode.likelihood_level().map(code)]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("-"),
        9 => mode.criticality_number().map(number_text).unwrap_or_default(),
        10 => mode.scores.priority().map(|priority| priority.to_string()).unwrap_or_default(),
        _ if !mode.recheck.is_empty() => return drop(chip(ui, tr!("To review"), ORANGE)),
        _ => return drop(level_chip(ui, mode.criticality(scale))),
    };
    clipped(ui, text.replace('\n', " "));
}
