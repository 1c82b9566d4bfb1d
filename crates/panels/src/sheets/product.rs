//! The product, its limits, and the items that belong to no hazard.

use std::collections::BTreeMap;

use egui::Ui;
use hazmark_record::*;

use super::scrolled;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

#[derive(Debug, Clone, Copy, Default, PartialEq, Hash)]
pub enum Tab {
    #[default]
    General,
    Limits,
    Coverage,
    Items,
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let names = [
        (Tab::General, tr!("General")),
        (Tab::Limits, tr!("Limits")),
        (Tab::Coverage, tr!("Coverage")),
        (Tab::Items, tr!("Analyses and documents")),
    ];
    tabs(ui, &mut form.panels.sheets.product, &names);
    let (tab, mut product) = (form.panels.sheets.product, (*form.revision.product).clone());
    scrolled(ui, tab, |ui| match tab {
        Tab::General => general(ui, form, &mut product),
        Tab::Limits => limits(ui, form, &mut product),
        Tab::Coverage => coverage(ui, form, &mut product),
        Tab::Items => items(ui, form),
    });
    if product != *form.revision.product {
        form.cx.edit(Edit::SetProduct(product.into()));
    }
}

fn general(ui: &mut Ui, form: &mut Form, product: &mut Product) {
    row(ui, tr!("Product name"), |ui| form.wordings(ui, tr!("Product name"), &mut product.name, Lines::One, false));
    form.string(ui, tr!("Product number"), &mut product.number);
    form.string(ui, tr!("Manufacturer"), &mut product.manufacturer);
    form.string(ui, tr!("Product category"), &mut product.category);
    if form.editable {
        library_hazards(ui, form, product);
    }
    form.choice(ui, tr!("Method for new ratings"), &mut product.method, &form.risk_methods());
    row(ui, tr!("Languages"), |ui| languages(ui, form, &mut product.languages));

    let Some(stored) = form.cx.project.product_revision(form.revision.product_revision) else { return };
    section(ui, tr!("Product revision"));
    let shared = form.cx.project.revisions().filter(|one| one.product_revision == stored.id).count() > 1;
    let mut copy = stored.clone();
    form.with_editable(form.editable && !shared, |form| {
        form.string(ui, tr!("Revision"), &mut copy.label);
        if form.cx.audience.is_none() {
            form.text(ui, tr!("Description"), &mut copy.description);
        }
    });
    if copy != *stored {
        form.cx.edit(Edit::SetProductRevision(copy));
    }
    fact(ui, tr!("Model"), stored.shape.as_ref().map_or(tr!("None"), |shape| &shape.name));
    let mut stage = stored.stage;
    form.with_editable(form.is_current() && form.is_engineer(), |form| {
        form.term(ui, tr!("Safety life cycle"), &mut stage)
    });
    if stage != stored.stage {
        form.cx.edit(Edit::SetStage(stage));
    }
}

/// Choosing one of the library's categories brings its hazards along.
fn library_hazards(ui: &mut Ui, form: &mut Form, product: &mut Product) {
    let library = &form.panels.library;
    if library.hazards.is_empty() {
        return;
    }
    row(ui, "", |ui| {
        ui.horizontal_wrapped(|ui| {
            for category in library.categories() {
                let button = ui.selectable_label(product.category == category, category);
                if button.on_hover_text(tr!("Use this category, and add its hazards from the library.")).clicked() {
                    product.category = category.into();
                    let revision = PsiRevision { product: product.clone().into(), ..form.revision.clone() };
                    form.cx.out.edits.extend(library.edits_for(&revision));
                }
            }
        });
    });
}

fn languages(ui: &mut Ui, form: &mut Form, languages: &mut Vec<String>) {
    if !form.editable {
        return value(ui, &languages.join(", ").to_uppercase());
    }
    ui.horizontal_wrapped(|ui| {
        for (place, code) in languages.clone().iter().enumerate() {
            egui::Popup::menu(&ui.button(code.to_uppercase())).show(|ui| {
                if ui.add_enabled(place > 0, egui::Button::new(tr!("Put first"))).clicked() {
                    languages[..=place].rotate_right(1);
                }
                if ui.add_enabled(languages.len() > 1, egui::Button::new(tr!("Remove language"))).clicked() {
                    languages.retain(|other| other != code);
                }
            });
        }
        let button = quiet(ui, icon::PLUS, tr!("Add language…"));
        let Some(typed) = ask(&button, tr!("Language code, such as de or pt-BR"), tr!("Add")) else { return };
        let code = if typed.contains('-') { typed } else { typed.to_lowercase() };
        if !is_language_code(&code) {
            form.cx.request(Request::Notify(tr!("“{code}” is not a language code such as de or pt-BR.", code = code)));
        } else if !languages.contains(&code) {
            languages.push(code);
        }
    });
}

fn limits(ui: &mut Ui, form: &mut Form, product: &mut Product) {
    form.text(ui, tr!("Intended use"), &mut product.intended_use);
    form.text(ui, tr!("Foreseeable misuse"), &mut product.foreseeable_misuse);
    form.text(ui, tr!("Limits of use"), &mut product.use_limits);
    form.text(ui, tr!("Limits of space"), &mut product.space_limits);
    form.text(ui, tr!("Limits of time"), &mut product.time_limits);
    form.text(ui, tr!("Other limits"), &mut product.other_limits);
    form.text(ui, tr!("Assumptions"), &mut product.assumptions);
}

fn coverage(ui: &mut Ui, form: &mut Form, product: &mut Product) {
    let revision = form.revision;
    caption(ui, tr!("Each life phase and hazard group needs an assessment, or a reason why it does not apply."));
    section(ui, tr!("Life phases"));
    let in_phase = |phase| revision.situations.iter().any(|situation| situation.phases.contains(&phase));
    considered(ui, form, &mut product.excluded_phases, in_phase);
    section(ui, tr!("Hazard groups"));
    considered(ui, form, &mut product.excluded_groups, |group| {
        revision.hazards.iter().any(|one| one.group == Some(group))
    });
}

fn considered<T: Term>(ui: &mut Ui, form: &mut Form, excluded: &mut BTreeMap<T, String>, met: impl Fn(T) -> bool) {
    for term in T::ALL {
        row(ui, term.word(), |ui| {
            if met(*term) && !excluded.contains_key(term) {
                return value(ui, &format!("{} {}", icon::CHECK, tr!("Assessed")));
            }
            let mut reason = excluded.remove(term).unwrap_or_default();
            form.bare_string(ui, term.word(), &mut reason, tr!("Why does it not apply?"));
            excluded.extend((!reason.is_empty()).then_some((*term, reason)));
        });
    }
}

fn items(ui: &mut Ui, form: &mut Form) {
    caption(ui, tr!("Each opens in the panel on the right."));
    let blank = Text::default;
    list(ui, form, tr!("Analyses"), Kind::Analysis);
    if form.offer(ui, icon::PLUS, tr!("New analysis")) {
        form.create(Analysis { conducted_by: form.cx.author.name.clone(), ..Analysis::new(blank()) });
    }
    list(ui, form, tr!("Documents"), Kind::Document);
    if form.offer(ui, icon::PLUS, tr!("New document")) {
        form.create(Document::new(blank()));
    }
    list(ui, form, tr!("Safeguards"), Kind::Safeguard);
    if form.offer(ui, icon::PLUS, tr!("New safeguard")) {
        form.create(Safeguard::new(blank()));
    }
    list(ui, form, tr!("Product definitions"), Kind::Definition);
    if form.offer(ui, icon::PLUS, tr!("New product definition")) {
        form.create(Definition::new(blank()));
    }
    list(ui, form, tr!("Own matrices"), Kind::Matrix);
    if form.editable {
        popover(&quiet(ui, icon::PLUS, tr!("New matrix from…")), 340.0, |ui| {
            for (key, name) in form.risk_methods() {
                if let Some(model) = form.revision.method(&key).filter(|_| list_button(ui, false, &name).clicked()) {
                    form.create(own_matrix(model, form.language));
                    ui.close();
                }
            }
        });
    }
}

/// The copy claims neither the standard nor the sources of its model.
fn own_matrix(model: &Method, language: &str) -> Matrix {
    let matrix = Matrix::new(Text::new(language, tr!("Own matrix")));
    let Method { factors, outcomes, cells, .. } = model.clone();
    let (key, name) = (format!("own-{}", matrix.id), matrix.name.clone());
    Matrix { method: Method { key, name, factors, outcomes, cells, ..Method::default() }, ..matrix }
}

fn list(ui: &mut Ui, form: &mut Form, title: &str, kind: Kind) {
    section(ui, title);
    form.revision.items_of(kind).for_each(|item| form.item_line(ui, item.head().id, |_, _| {}));
}
