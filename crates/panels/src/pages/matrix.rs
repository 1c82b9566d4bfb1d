//! A rating method of the company's own.

use egui::Ui;
use hazmark_record::*;

use crate::form::Form;
use crate::tr;
use crate::widgets::*;

pub fn fields(ui: &mut Ui, form: &mut Form, matrix: &mut Matrix) {
    let method = &mut matrix.method;
    if form.revision.matrices.get(matrix.id).is_some_and(|stored| stored.name != matrix.name) {
        method.name.clone_from(&matrix.name);
    }
    form.string(ui, tr!("Source"), &mut method.standard);
    form.string(ui, tr!("Edition"), &mut method.edition);
    form.text(ui, tr!("Note"), &mut method.note);
    let tabled = !method.cells.is_empty();
    if tabled {
        section(ui, tr!("Table"));
        table(ui, form, method);
    }
    section(ui, tr!("Factors, each from the least risk up"));
    for factor in &mut method.factors {
        let (key, title) = (factor.key.clone(), factor.name.show(form.language).to_owned());
        fold_with(ui, key, &title, false, |_| {}, |ui| levels(ui, form, factor, tabled));
    }
    section(ui, tr!("Results, from the least risk up"));
    outcomes(ui, form, method, tabled);
    if tabled {
        complete_cells(method);
    }
}

/// Each way to take one level of every factor.
fn combinations(factors: &[Factor]) -> Vec<Vec<&Level>> {
    factors.iter().fold(vec![Vec::new()], |rows, factor| {
        rows.iter().flat_map(|row| factor.levels.iter().map(|level| [row.as_slice(), &[level]].concat())).collect()
    })
}

fn cell_key(levels: &[&Level]) -> String {
    levels.iter().map(|level| level.key.as_str()).collect::<Vec<_>>().join(" ")
}

/// A cell that is new, or whose result has gone, gets the greatest risk until someone says otherwise.
fn complete_cells(method: &mut Method) {
    let Some(worst) = method.outcomes.last() else { return };
    let known = |key: &&String| method.outcomes.iter().any(|outcome| outcome.key == **key);
    let cells = combinations(&method.factors).into_iter().map(|levels| cell_key(&levels));
    method.cells =
        cells.map(|cell| (cell.clone(), method.cells.get(&cell).filter(known).unwrap_or(&worst.key).clone())).collect();
}

fn unused_key<'a>(taken: impl Iterator<Item = &'a String> + Clone) -> String {
    (1..).map(|number| format!("own{number}")).find(|key| taken.clone().all(|other| other != key)).unwrap_or_default()
}

fn table(ui: &mut Ui, form: &mut Form, method: &mut Method) {
    let Some((last, leading)) = method.factors.split_last() else { return };
    let name = |outcome: &Outcome| match outcome.key.parse::<u32>() {
        Ok(index) => format!("{} ({index})", outcome.name.show(form.language)),
        Err(_) => outcome.name.show(form.language).to_owned(),
    };
    let options: Vec<_> = method.outcomes.iter().map(|outcome| (outcome.key.clone(), name(outcome))).collect();
    let mut cells = method.cells.clone();
    for levels in combinations(leading) {
        let heading = levels.iter().map(|level| level.name.show(form.language)).collect::<Vec<_>>().join(" · ");
        card(ui, cell_key(&levels), |ui| {
            ui.strong(heading);
            for level in &last.levels {
                if let Some(cell) = cells.get_mut(&cell_key(&[levels.as_slice(), &[level]].concat())) {
                    ui.push_id(&level.key, |ui| form.choice(ui, level.name.show(form.language), cell, &options));
                }
            }
        });
    }
    method.cells = cells;
}

fn levels(ui: &mut Ui, form: &mut Form, factor: &mut Factor, tabled: bool) {
    form.short_text(ui, tr!("Name of the factor"), &mut factor.name);
    let harms = [
        (Harm::NoInjury, tr!("No injury")),
        (Harm::Minor, tr!("Minor injury")),
        (Harm::Serious, tr!("Serious injury or death")),
    ];
    let harms = or_none(tr!("Not set"), harms.map(|(harm, word)| (harm, word.to_owned())));
    let (is_severity, count) = (factor.levels.iter().any(|level| level.harm.is_some()), factor.levels.len());
    factor.levels.retain_mut(|level| {
        card(ui, level.key.clone(), |ui| {
            form.short_text(ui, tr!("Name of the level"), &mut level.name);
            form.text(ui, tr!("Criteria"), &mut level.criteria);
            if let Some(value) = level.value.as_mut().filter(|_| !tabled) {
                form.number(ui, tr!("Value"), value, "", 0.0..=1e12);
            }
            if is_severity {
                form.choice(ui, tr!("Harm"), &mut level.harm, &harms);
            } else {
                form.flag(ui, tr!("Harm will follow, rather than could"), &mut level.certain);
            }
            !(count > 1 && form.offer(ui, icon::TRASH, tr!("Remove level")))
        })
    });
    if form.offer(ui, icon::PLUS, tr!("Add level")) {
        let key = unused_key(factor.levels.iter().map(|level| &level.key));
        let last = factor.levels.last().cloned().unwrap_or_default();
        factor.levels.push(Level {
            key,
            name: Text::new(form.language, tr!("New level")),
            criteria: Text::default(),
            ..last
        });
    }
}

fn outcomes(ui: &mut Ui, form: &mut Form, method: &mut Method, tabled: bool) {
    let count = method.outcomes.len();
    method.outcomes.retain_mut(|outcome| {
        card(ui, ("outcome", outcome.key.clone()), |ui| {
            form.short_text(ui, tr!("Name of the result"), &mut outcome.name);
            form.term(ui, tr!("Counts as"), &mut outcome.level);
            if let Some(limit) = &mut outcome.up_to {
                form.number(ui, tr!("Up to"), limit, "", 0.0..=1e12);
            }
            !(count > 1 && (tabled || outcome.up_to.is_some()) && form.offer(ui, icon::TRASH, tr!("Remove result")))
        })
    });
    if form.offer(ui, icon::PLUS, tr!("Add result")) {
        let key = unused_key(method.outcomes.iter().map(|outcome| &outcome.key));
        let limit = method.outcomes.iter().filter_map(|outcome| outcome.up_to).fold(1.0, f64::max);
        let Some(last) = method.outcomes.last_mut() else { return };
        last.up_to = (!tabled).then_some((limit * 2.0).min(1e12));
        let added = Outcome { key, name: Text::new(form.language, tr!("New result")), level: last.level, up_to: None };
        method.outcomes.push(added);
    }
    if tabled {
        method.outcomes.sort_by_key(|outcome| outcome.level);
    }
}
