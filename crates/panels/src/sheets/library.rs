//! The company library. It is saved as it changes, apart from the project and its undo.

use egui::Ui;
use hazmark_record::*;

use super::scrolled;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, pages, tr};

#[derive(Debug, Clone, Copy, Default, PartialEq, Hash)]
enum Tab {
    #[default]
    Hazards,
    Safeguards,
    Phrases,
}

#[derive(Default)]
pub struct State {
    tab: Tab,
    search: String,
    /// What was deleted, the latest last.
    deleted: Vec<Deleted>,
}

enum Deleted {
    Hazard(Box<Hazard>),
    Safeguard(Box<Safeguard>),
    Phrase(Phrase),
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let editable = form.is_engineer();
    let mut library = form.panels.library.clone();
    let mut state = std::mem::take(&mut form.panels.sheets.library);
    let names = [(Tab::Hazards, tr!("Hazards")), (Tab::Safeguards, tr!("Safeguards")), (Tab::Phrases, tr!("Phrases"))];
    tabs(ui, &mut state.tab, &names);
    let buttons = |ui: &mut Ui| {
        if action(ui, icon::FOLDER_OPEN, tr!("Use another file…")).clicked() {
            form.cx.request(Request::ChooseLibrary);
        }
        if !state.deleted.is_empty() && action(ui, icon::ARROW_COUNTER_CLOCKWISE, tr!("Undo deletion")).clicked() {
            match state.deleted.pop() {
                Some(Deleted::Hazard(hazard)) => library.put_hazard(&hazard, &hazard.product_category),
                Some(Deleted::Safeguard(safeguard)) => library.put_safeguard(&safeguard),
                Some(Deleted::Phrase(phrase)) => library.phrases.push(phrase),
                None => {}
            }
        }
    };
    line(ui, buttons, |ui| search_box(ui, tr!("Search the library"), &mut state.search, f32::INFINITY));
    let can_take = form.editable;
    scrolled(ui, state.tab, |ui| {
        form.with_editable(editable, |form| match state.tab {
            Tab::Hazards => hazards(ui, form, &mut library.hazards, &mut state, can_take),
            Tab::Safeguards => safeguards(ui, form, &mut library.safeguards, &mut state, can_take),
            Tab::Phrases => phrases(ui, form, &mut library.phrases, &mut state),
        });
    });
    form.panels.sheets.library = state;
    if library != form.panels.library {
        (form.panels.library, form.panels.library_changed) = (library, true);
    }
}

/// A fold in a card. Returns whether the entry is to be deleted.
fn entry(ui: &mut Ui, form: &mut Form, id: Id, title: &str, note: &str, body: impl FnOnce(&mut Ui, &mut Form)) -> bool {
    let (mut delete, fresh) = (false, title.is_empty());
    let title = if fresh { tr!("No name yet") } else { title };
    card(ui, id, |ui| {
        fold_with(
            ui,
            id,
            title,
            fresh,
            |ui| drop(ui.weak(note)),
            |ui| {
                body(ui, form);
                delete = form.offer(ui, icon::TRASH, tr!("Delete from the library"));
            },
        );
    });
    delete
}

fn offer_copy(ui: &mut Ui, form: &mut Form, item: &impl Stored) {
    if form.revision.item(item.head().id).is_none() && quiet(ui, icon::PLUS, tr!("Add to this project")).clicked() {
        form.select(item.head().id);
        form.put(item.clone());
    }
}

fn hazards(ui: &mut Ui, form: &mut Form, hazards: &mut Vec<Hazard>, state: &mut State, can_take: bool) {
    caption(ui, tr!("A product of a category starts with its hazards open, each to be placed or dismissed."));
    if form.editable {
        let button = quiet(ui, icon::PLUS, tr!("New library hazard…"));
        if let Some(product_category) = ask(&button, tr!("For which product category?"), tr!("Add")) {
            hazards.insert(0, Hazard { product_category, ..Hazard::new(Text::default()) });
        }
    }
    hazards.retain_mut(|hazard| {
        let (name, category) = (hazard.name.show(form.language).to_owned(), hazard.product_category.clone());
        if !name.is_empty() && !matches_search(&state.search, &format!("{name} {category}")) {
            return true;
        }
        let delete = entry(ui, form, hazard.id, &name, &category, |ui, form| {
            form.text_in(ui, tr!("Name"), &mut hazard.name, Lines::One, true);
            // A library with a blank category cannot be saved.
            if form.editable {
                let button = quiet(ui, icon::PENCIL_SIMPLE, tr!("Change the category…"));
                hazard.product_category =
                    ask(&button, tr!("For which product category?"), tr!("Change")).unwrap_or(category.clone());
            }
            form.optional_term(ui, tr!("Hazard group"), &mut hazard.group);
            form.text_in(ui, tr!("Origin"), &mut hazard.origin, Lines::Many, true);
            form.text_in(ui, tr!("Consequences"), &mut hazard.consequences, Lines::Many, true);
            if can_take {
                offer_copy(ui, form, hazard);
            }
        });
        state.deleted.extend(delete.then(|| Deleted::Hazard(hazard.clone().into())));
        !delete
    });
}

fn safeguards(ui: &mut Ui, form: &mut Form, safeguards: &mut Vec<Safeguard>, state: &mut State, can_take: bool) {
    caption(ui, tr!("Protective parts that several products use, with their revisions."));
    if form.offer(ui, icon::PLUS, tr!("New safeguard")) {
        safeguards.insert(0, Safeguard::new(Text::default()));
    }
    safeguards.retain_mut(|safeguard| {
        let (name, number) = (safeguard.name.show(form.language).to_owned(), safeguard.part_number.clone());
        if !name.is_empty() && !matches_search(&state.search, &format!("{name} {number}")) {
            return true;
        }
        let delete = entry(ui, form, safeguard.id, &name, &number, |ui, form| {
            form.text_in(ui, tr!("Name"), &mut safeguard.name, Lines::One, true);
            pages::safeguard_fields(ui, form, safeguard);
            if can_take {
                offer_copy(ui, form, safeguard);
            }
        });
        state.deleted.extend(delete.then(|| Deleted::Safeguard(safeguard.clone().into())));
        !delete
    });
}

fn phrases(ui: &mut Ui, form: &mut Form, phrases: &mut Vec<Phrase>, state: &mut State) {
    caption(ui, tr!("Wording that is agreed and translated once, for use in warnings."));
    if form.offer(ui, icon::PLUS, tr!("New phrase")) {
        phrases.insert(0, Phrase::default());
    }
    let mut place = phrases.len();
    phrases.retain_mut(|phrase| {
        place -= 1;
        let text = format!("{} {}", phrase.topic, phrase.text.show(form.language));
        if !phrase.text.is_empty() && !matches_search(&state.search, &text) {
            return true;
        }
        let delete = card(ui, place, |ui| {
            form.wordings(ui, tr!("Phrase"), &mut phrase.text, Lines::Many, true);
            form.string(ui, tr!("Topic"), &mut phrase.topic);
            form.offer(ui, icon::TRASH, tr!("Delete from the library"))
        });
        state.deleted.extend(delete.then(|| Deleted::Phrase(phrase.clone())));
        !delete
    });
}
