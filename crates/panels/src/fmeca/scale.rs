//! The user's scale for severity x occurrence x detection.

use egui::{ScrollArea, Ui};
use hazmark_record::{Edit, Product, Scale, Scores, Steps};

use crate::form::Form;
use crate::tr;
use crate::widgets::*;

pub fn factor_names() -> [&'static str; 3] {
    [tr!("Severity"), tr!("Occurrence"), tr!("Detection")]
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let mut scale = form.revision.product.scale.clone();
    ScrollArea::vertical().id_salt("scale").auto_shrink(false).show(ui, |ui| {
        ui.set_max_width(ui.available_width().min(520.0));
        caption(ui, tr!("The risk priority number (RPN) is severity × occurrence × detection. Each counts from 1, and higher is worse."));
        tops(ui, form, &mut scale);
        limits(ui, form, &mut scale);
        for (name, steps) in factor_names().into_iter().zip([&mut scale.severity, &mut scale.occurrence, &mut scale.detection]) {
            fold(ui, &tr!("What the scores mean: {factor}", factor = name), |ui| {
                for score in 1..=steps.top {
                    form.string(ui, &format!("{name} {score}"), steps.meanings.entry(score).or_default());
                    if steps.meanings.get(&score).is_some_and(String::is_empty) {
                        steps.meanings.remove(&score);
                    }
                }
            });
        }
    });
    if scale != form.revision.product.scale {
        form.cx.edit(Edit::SetProduct(Product { scale, ..(*form.revision.product).clone() }.into()));
    }
}

/// A scale cannot end below a score that is in use.
fn tops(ui: &mut Ui, form: &mut Form, scale: &mut Scale) {
    let modes = &form.revision.failure_modes;
    let used = |score: fn(&Scores) -> Option<u32>| modes.iter().filter_map(|mode| score(&mode.scores)).max();
    let least =
        [used(|one| one.severity).max(scale.severe_from), used(|one| one.occurrence), used(|one| one.detection)];
    let all = [&mut scale.severity, &mut scale.occurrence, &mut scale.detection];
    for ((name, steps), least) in factor_names().into_iter().zip(all).zip(least) {
        let (mut top, range) = (Some(steps.top), least.unwrap_or(0).max(2)..=Steps::HIGHEST_TOP);
        form.whole_number(ui, &tr!("{factor}: highest score", factor = name), &mut top, "", range);
        steps.top = top.unwrap_or(steps.top);
    }
}

fn limits(ui: &mut Ui, form: &mut Form, scale: &mut Scale) {
    let (severe, [medium, high]) = (scale.severe_score().to_string(), scale.limits().map(|limit| limit.to_string()));
    form.whole_number(ui, tr!("Severe from severity"), &mut scale.severe_from, &severe, 1..=scale.severity.top);
    form.whole_number(
        ui,
        tr!("Medium from RPN"),
        &mut scale.medium_from,
        &medium,
        1..=scale.high_from.unwrap_or(u32::MAX),
    );
    form.whole_number(ui, tr!("High from RPN"), &mut scale.high_from, &high, scale.medium_from.unwrap_or(1)..);
}
