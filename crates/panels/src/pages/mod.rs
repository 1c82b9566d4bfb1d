//! The inspector: a page for each kind of item.

mod change_request;
mod comments;
mod documents;
mod guarding;
mod hazard;
pub mod hazard_signs;
mod matrix;
mod measure;
mod presentation;
pub mod situation;
mod warning;
mod zone;

use egui::{RichText, Ui};
use hazmark_record::{Head, Id, Item, Kind, PsiRevision, State as Lifecycle};

use crate::cache::Cache;
use crate::form::Form;
use crate::widgets::*;
use crate::{Request, Sheet, tr};
pub use comments::{approval, thread};
pub use documents::safeguard_fields;
pub use guarding::GuardRequest;
pub use warning::preview as warning_preview;
pub use zone::part_name;

#[derive(Default)]
pub struct State {
    pub focus_name: bool,
    /// Becomes `focus_name` once this item's page is shown.
    pub focus_name_of: Option<Id>,
    /// Every text shows all the product's languages.
    pub all_languages: bool,
    history: Cache<(u64, Id), Vec<hazmark_record::HazardHistory>>,
    photo: Cache<hazmark_record::FileId, Option<egui::TextureHandle>>,
}

/// The hazard that an item is, or first belongs to.
pub fn hazard_of(revision: &PsiRevision, id: Id) -> Option<Id> {
    match revision.item(id)?.head().kind {
        Kind::Hazard => Some(id),
        Kind::Zone => revision.placements().find(|pair| pair.1 == id).map(|pair| pair.0),
        Kind::Situation => revision.situations.get(id).map(|situation| situation.hazard),
        Kind::GuardCheck => hazard_of(revision, revision.guard_checks.get(id)?.zone),
        Kind::Warning => revision.warnings.get(id).map(|warning| warning.hazard),
        Kind::Callout => revision.callouts.get(id).map(|callout| callout.hazard),
        Kind::Sticker => revision.stickers.get(id)?.hazard,
        Kind::Comment => revision.comments.get(id)?.hazard,
        Kind::ChangeRequest => revision.change_requests.get(id)?.hazards.first().copied(),
        Kind::Measure => {
            let measure = revision.measures.get(id)?;
            measure.hazards.first().copied().or_else(|| hazard_of(revision, *measure.situations.first()?))
        }
        _ => None,
    }
}

pub fn show(ui: &mut Ui, form: &mut Form) {
    let field = Some(form.cx.project.field()).filter(|_| form.cx.audience.is_none());
    let Some(stored) = form.cx.selected.and_then(|id| form.revision.item(id).or_else(|| field?.item(id))) else {
        return overview(ui, form);
    };
    let head = stored.head();
    let state = &mut form.panels.pages;
    state.focus_name |= state.focus_name_of.take_if(|id| *id == head.id).is_some();
    let original = stored.to_item();
    let mut item = original.clone();
    ui.push_id(head.id, |ui| {
        form.with_editable(if head.kind.is_field() { form.edits_field() } else { form.editable }, |form| {
            header(ui, form, head);
            page(ui, form, &mut item);
        });
        if let Some(stamp) = head.provided.filter(|_| !matches!(head.kind, Kind::Comment | Kind::Approval)) {
            ui.add_space(8.0);
            caption(ui, &tr!("Provided by {stamp}", stamp = stamp_text(stamp)));
        }
    });
    form.panels.pages.focus_name = false;
    if item != original {
        form.cx.edit(hazmark_record::Edit::Put(item));
    }
}

fn page(ui: &mut Ui, form: &mut Form, item: &mut Item) {
    /// The name, the page's own fields, and who gets the item.
    macro_rules! usual {
        ($item:ident, $fields:path) => {{
            form.name(ui, &mut $item.name);
            $fields(ui, form, $item);
            ui.add_space(6.0);
            fold(ui, tr!("Who gets it"), |ui| {
                form.reach(ui, &mut $item.classification, &mut $item.receivers, &mut $item.phases);
            });
        }};
    }
    match item {
        Item::Hazard(item) => hazard::page(ui, form, item),
        Item::Situation(item) => situation::page(ui, form, item),
        Item::Warning(item) => warning::fields(ui, form, item),
        Item::Zone(item) => usual!(item, zone::fields),
        Item::Measure(item) => usual!(item, measure::fields),
        Item::ChangeRequest(item) => change_request::page(ui, form, item),
        Item::Safeguard(item) => usual!(item, documents::safeguard),
        Item::Document(item) => usual!(item, documents::document),
        Item::Analysis(item) => usual!(item, documents::analysis),
        Item::Matrix(item) => usual!(item, matrix::fields),
        Item::Callout(item) => usual!(item, presentation::callout),
        Item::Sticker(item) => usual!(item, presentation::sticker),
        Item::View(item) => usual!(item, presentation::view),
        Item::Definition(item) => usual!(item, presentation::definition),
        Item::NewPart(item) => usual!(item, presentation::new_part),
        Item::GuardCheck(item) => guarding::check(ui, form, item),
        Item::Platform(item) => guarding::platform(ui, form, item),
        Item::Audience(item) => crate::sheets::audience_fields(ui, form, item),
        Item::Comment(item) => comments::comment(ui, form, item),
        Item::Approval(item) => comments::approval(ui, form, item),
        Item::Waiver(item) => comments::waiver(ui, form, item),
        Item::FailureMode(item) => crate::fmeca::page::page(ui, form, item),
        Item::Unit(_)
        | Item::Component(_)
        | Item::Event(_)
        | Item::Activity(_)
        | Item::Condition(_)
        | Item::Batch(_) => crate::field::page(ui, form, item),
    }
}

fn header(ui: &mut Ui, form: &mut Form, head: Head) {
    if let Some(hazard) = hazard_of(form.revision, head.id).filter(|hazard| *hazard != head.id) {
        let title = form.title(hazard);
        let back = list_button(ui, false, &format!("{} {title}", icon::ARROW_LEFT));
        if named(back, &tr!("Back to {name}", name = title)).clicked() {
            form.select(hazard);
        }
    }
    let buttons = |ui: &mut Ui| {
        if !head.kind.is_review() {
            form.remove_button(ui, head.id);
        }
        let in_3d = matches!(head.kind, Kind::Hazard | Kind::Zone | Kind::Callout | Kind::Sticker | Kind::View)
            || matches!(head.kind, Kind::FailureMode | Kind::Event);
        if in_3d && icon_button(ui, icon::CROSSHAIR, tr!("Show on the model")).clicked() {
            form.cx.request(Request::Reveal(head.id));
        }
        languages_toggle(ui, form);
    };
    line(ui, buttons, |ui| clipped(ui, RichText::new(format!("{} {}", head.kind.word(), head.label())).weak()));
    if !form.editable && form.is_engineer() && form.is_current() {
        let why = match form.revision.state {
            Lifecycle::InReview => tr!("In review, so it cannot change."),
            _ => tr!("Released. Start the next revision to change it."),
        };
        caption(ui, &format!("{} {why}", icon::LOCK_SIMPLE));
    }
}

pub fn languages_toggle(ui: &mut Ui, form: &mut Form) {
    if form.revision.product.languages.iter().any(|code| code != form.language) {
        let all = &mut form.panels.pages.all_languages;
        let label = tr!("Show all languages");
        *all ^= named(ui.selectable_label(*all, icon::TRANSLATE), label).on_hover_text(label).clicked();
    }
}

/// With nothing selected.
fn overview(ui: &mut Ui, form: &mut Form) {
    let revision = form.revision;
    headline(ui, revision.product.name.show(form.language));
    ui.horizontal(|ui| {
        ui.weak(tr!("PSI revision {number}", number = revision.number));
        state_chip(ui, revision.state);
    });
    ui.horizontal_wrapped(|ui| {
        if quiet(ui, icon::CUBE, tr!("Product details…")).clicked() {
            form.panels.open(Sheet::Product);
        }
        if quiet(ui, icon::GIT_BRANCH, tr!("Review and release…")).clicked() {
            form.panels.open(Sheet::Revisions);
        }
    });
    ui.separator();
    empty(ui, icon::CURSOR_CLICK, tr!("Select a hazard, a zone or a view to see it here."));
    let placed: std::collections::BTreeSet<_> = revision.placements().map(|pair| pair.1).collect();
    let loose = revision.zones.iter().map(|zone| zone.id).filter(|zone| !placed.contains(zone));
    let new_parts = revision.new_parts.iter().filter(|part| !part.acknowledged).map(|part| part.id);
    let stickers = revision.stickers.iter().filter(|sticker| sticker.hazard.is_none()).map(|sticker| sticker.id);
    let lists: [(_, Vec<_>); 3] = [
        (tr!("New parts to assess"), new_parts.collect()),
        (tr!("Zones without a hazard"), loose.collect()),
        (tr!("Signs without a hazard"), stickers.collect()),
    ];
    for (title, ids) in lists.iter().filter(|list| !list.1.is_empty()) {
        let count = |ui: &mut Ui| drop(ui.weak(ids.len().to_string()));
        fold_with(ui, title, title, ids.len() <= 12, count, |ui| {
            ids.iter().for_each(|id| form.item_line(ui, *id, |_, _| {}));
        });
    }
    if revision.comments.iter().any(|comment| comment.hazard.is_none()) {
        section(ui, tr!("Comments"));
        thread(ui, form, None);
    }
}
