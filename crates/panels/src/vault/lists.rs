//! The vault's products, flags and outbox.

use egui::{RichText, Ui};
use hazmark_record::{Id, Project};
use hazmark_vault::{Concern, Role};

use super::{Action, Contents};
use crate::tr;
use crate::widgets::*;

const ROW_PT: f32 = 42.0;

/// Only the rows in sight are drawn. Each has two lines, and `right` is drawn from right to left beside them.
pub fn rows<T>(ui: &mut Ui, all: &[T], lines: impl Fn(&T) -> (String, String), mut right: impl FnMut(&mut Ui, &T)) {
    egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_PT, all.len(), |ui, places| {
        for place in places {
            let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_PT), egui::Sense::hover());
            ui.painter().hline(rect.x_range(), rect.bottom() + 2.0, ui.visuals().widgets.noninteractive.bg_stroke);
            let layout = egui::Layout::right_to_left(egui::Align::Center);
            let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt(place).max_rect(rect).layout(layout));
            ui.add_space(10.0);
            right(ui, &all[place]);
            let (title, detail) = lines(&all[place]);
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.add_space(4.0);
                clipped(ui, title);
                clipped(ui, RichText::new(detail).weak().size(11.5));
            });
        }
    });
}

pub fn fetch_button(ui: &mut Ui, product: Id, name: &str, chosen: &mut Option<Action>) {
    if named(action(ui, icon::DOWNLOAD_SIMPLE, tr!("Fetch…")), &tr!("Fetch {name}", name = name)).clicked() {
        *chosen = Some(Action::Fetch(product));
    }
}

pub fn joined(parts: &[&str]) -> String {
    Vec::from_iter(parts.iter().copied().filter(|part| !part.is_empty())).join(" · ")
}

pub fn products(ui: &mut Ui, contents: &Contents, filter: &mut String, open: Option<&Project>) -> Option<Action> {
    if contents.products.is_empty() {
        let staff = contents.rights.is_staff();
        empty(
            ui,
            icon::VAULT,
            if staff {
                tr!("No products yet. Open a project and publish it.")
            } else {
                tr!("Nothing has been released yet.")
            },
        );
        return None;
    }
    search_box(ui, tr!("Filter the products"), filter, 280.0);
    let mut shown: Vec<_> = contents
        .products
        .iter()
        .filter(|one| matches_search(filter, &joined(&[&one.name, &one.number, &one.category])))
        .collect();
    shown.sort_by_key(|product| open.is_none_or(|open| open.id() != product.id));
    let mut chosen = None;
    let lines = |product: &&hazmark_vault::Listing| {
        let product_revision = tr!("Product revision {label}", label = product.product_revision);
        let psi = tr!("PSI revision {number}", number = product.psi_revision);
        (product.name.clone(), joined(&[&product.number, &product.category, &product_revision, &psi]))
    };
    rows(ui, &shown, lines, |ui, product| {
        match open.filter(|open| open.id() == product.id) {
            None => fetch_button(ui, product.id, &product.name, &mut chosen),
            Some(open) if open.vault_base() == product.version => drop(ui.weak(tr!("Open, with nothing new to fetch"))),
            Some(_) if action(ui, icon::DOWNLOAD_SIMPLE, tr!("Fetch the changes")).clicked() => {
                chosen = Some(Action::Fetch(product.id))
            }
            Some(_) => {}
        }
        state_chip(ui, product.state);
        if contents.flags.iter().any(|flag| flag.product == product.id) {
            chip(ui, tr!("Flagged"), ORANGE);
        }
    });
    chosen
}

pub fn flags(ui: &mut Ui, contents: &Contents, open: Option<&Project>) -> Option<Action> {
    if contents.flags.is_empty() {
        empty(ui, icon::FLAG, tr!("No product lacks a hazard of its category, or uses an outdated safeguard."));
        return None;
    }
    let mut chosen = None;
    let lines = |flag: &hazmark_vault::Flag| {
        let concern = match &flag.concern {
            Concern::Hazard { name } => tr!("Its category has the hazard {name}", name = name),
            Concern::Safeguard { name, measure, used, newest } => {
                tr!(
                    "{measure} uses {name} {used}, and there is a revision {newest}",
                    measure = measure,
                    name = name,
                    used = used,
                    newest = newest
                )
            }
        };
        (concern, flag.product_name.clone())
    };
    rows(ui, &contents.flags, lines, |ui, flag| {
        if !contents.rights.has(Role::Author) {
            return;
        }
        if open.is_none_or(|open| open.id() != flag.product) {
            fetch_button(ui, flag.product, &flag.product_name, &mut chosen);
        } else if action(ui, icon::PLUS, tr!("Take it in")).clicked() {
            chosen = Some(Action::TakeIn);
        }
        let button = quiet(ui, icon::CHECK, tr!("Leave as it is…"));
        if let Some(reason) = ask(&button, tr!("Why does the product stay as it is?"), tr!("Close the flag")) {
            chosen = Some(Action::AnswerFlag { key: flag.key.clone(), reason });
        }
    });
    chosen
}

pub fn outbox(ui: &mut Ui, contents: &Contents) -> Option<Action> {
    if contents.outbox.is_empty() {
        empty(
            ui,
            icon::PAPER_PLANE_TILT,
            tr!("Each step of a change request goes out from here once it is published."),
        );
        return None;
    }
    let mut messages: Vec<_> = contents.outbox.iter().collect();
    messages.sort_by_key(|message| (message.delivered.is_some(), std::cmp::Reverse(message.delivered)));
    let can_send = messages[0].delivered.is_none() && contents.rights.has(Role::Author);
    let sends = can_send && action(ui, icon::PAPER_PLANE_TILT, tr!("Send now")).clicked();
    let lines = |message: &&hazmark_vault::Message| {
        let attempts = tr!("Attempts: {count}", count = message.attempts);
        (message.title.clone(), joined(&[&attempts, message.failure.as_deref().unwrap_or_default()]))
    };
    rows(ui, &messages, lines, |ui, message| {
        let (word, colour) = if message.delivered.is_some() { (tr!("Sent"), GREEN) } else { (tr!("Waiting"), YELLOW) };
        chip(ui, word, colour);
    });
    sends.then_some(Action::SendOutbox)
}
