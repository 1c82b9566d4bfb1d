//! Fields that refer to other items.

use egui::{Response, ScrollArea, Ui};
use hazmark_record::{AnyItem, Head, Id, Kind, PsiRevision};

use super::Form;
use crate::widgets::*;
use crate::{Request, tr};

/// A search narrows a longer list.
const MOST_OFFERED: usize = 200;

/// Such as `H-3 Drawing-in`. An item without a name is called by what it holds.
fn title(revision: &PsiRevision, head: Head, language: &str) -> String {
    if !head.name.is_empty() {
        return head.title(language);
    }
    let task = revision.situations.get(head.id).map(|situation| &situation.task);
    match task.or(revision.callouts.get(head.id).map(|callout| &callout.text)).filter(|text| !text.is_empty()) {
        Some(name) => Head { name, ..head }.title(language),
        None => format!("{} {}", head.label(), head.kind.word()),
    }
}

impl Form<'_, '_> {
    pub fn title(&self, id: Id) -> String {
        // The field may name what only an earlier revision has.
        let item = self.revision.item(id).or_else(|| self.cx.project.item(id).filter(|_| self.cx.audience.is_none()));
        item.map(|item| title(self.revision, item.head(), self.language)).unwrap_or_default()
    }

    fn items_of(&self, kind: Kind) -> Box<dyn Iterator<Item = &dyn AnyItem> + '_> {
        if kind.is_field() { self.cx.project.field().items_of(kind) } else { self.revision.items_of(kind) }
    }

    /// An external audience's preview is on show, where "Not rated" would be untrue.
    pub fn withholds_ratings(&self) -> bool {
        let whole = self.cx.project.revision(self.revision.number);
        let audience = self.cx.audience.and_then(|id| whole?.audiences.get(id));
        audience.is_some_and(|audience| audience.classification == hazmark_record::Classification::External)
    }

    /// A line that opens the item's page. `extra` is drawn from right to left.
    pub fn item_line(&mut self, ui: &mut Ui, id: Id, extra: impl FnOnce(&mut Self, &mut Ui)) {
        let (title, selected) = (self.title(id), self.cx.selected == Some(id));
        if line(ui, |ui| extra(self, ui), |ui| list_button(ui, selected, &title)).clicked() {
            self.select(id);
        }
    }

    /// Offers the items of a kind under the button, apart from those `taken`.
    pub fn pick_item(&self, button: &Response, kind: Kind, taken: &[Id]) -> Option<Id> {
        let picked = popover(button, 300.0, |ui| {
            with_draft(ui, button.id.with("search"), |ui, search: &mut String| {
                search_box(ui, tr!("Search"), search, f32::INFINITY);
                let ids = self.items_of(kind).map(|item| item.head().id).filter(|id| !taken.contains(id));
                let found = ids.map(|id| (id, self.title(id))).filter(|(_, title)| matches_search(search, title));
                let found: Vec<_> = found.take(MOST_OFFERED + 1).collect();
                let mut picked = None;
                ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                    for (id, title) in found.iter().take(MOST_OFFERED) {
                        if list_button(ui, false, title).clicked() {
                            picked = Some(*id);
                        }
                    }
                });
                if found.is_empty() {
                    caption(ui, tr!("Nothing to choose from."));
                } else if found.len() > MOST_OFFERED {
                    caption(ui, tr!("There are more. Search to find them."));
                }
                picked.inspect(|_| ui.close())
            })
        });
        picked.flatten()
    }

    pub fn link_lines(&mut self, ui: &mut Ui, ids: &mut Vec<Id>) {
        ids.retain(|id| {
            let mut keep = true;
            self.item_line(ui, *id, |form, ui| {
                keep = !form.offer_icon(ui, icon::LINK_BREAK, &tr!("Unlink {name}", name = form.title(*id)));
            });
            keep
        });
    }

    /// A button that offers the items of a kind, if there are any more.
    pub fn offer_link(&mut self, ui: &mut Ui, label: &str, kind: Kind, taken: &[Id]) -> Option<Id> {
        let more = self.editable && self.items_of(kind).nth(taken.len()).is_some();
        more.then(|| self.pick_item(&quiet(ui, icon::LINK, label), kind, taken)).flatten()
    }

    pub fn links(&mut self, ui: &mut Ui, label: &str, add: &str, kind: Kind, ids: &mut Vec<Id>) {
        if self.editable || !ids.is_empty() {
            caption(ui, label);
            self.link_lines(ui, ids);
            let added = self.offer_link(ui, add, kind, ids);
            ids.extend(added);
        }
    }

    pub fn link(&mut self, ui: &mut Ui, label: &str, kind: Kind, id: &mut Option<Id>) {
        if !self.editable && id.is_none() {
            return;
        }
        let shown = id.map_or(tr!("None").into(), |id| self.title(id));
        row(ui, label, |ui| {
            if !self.editable {
                return value(ui, &shown);
            }
            let mut cleared = false;
            let clear = |ui: &mut Ui| {
                cleared = id.is_some() && self.offer_icon(ui, icon::X, &tr!("Unlink {name}", name = shown));
            };
            let button = line(ui, clear, |ui| {
                let button = egui::Button::new(shown.as_str()).right_text(icon::CARET_DOWN).truncate();
                named(ui.add(button.min_size(egui::vec2(ui.available_width(), 0.0))), label)
            });
            *id = self.pick_item(&button, kind, &[]).or(*id).filter(|_| !cleared);
        });
    }

    pub fn attachments(&mut self, ui: &mut Ui, owner: Id, documents: &mut Vec<Id>) {
        self.link_lines(ui, documents);
        ui.horizontal_wrapped(|ui| {
            if self.offer(ui, icon::PAPERCLIP, tr!("Attach a file…")) {
                self.cx.request(Request::Attach { to: owner });
            }
            let added = self.offer_link(ui, tr!("Link document"), Kind::Document, documents);
            documents.extend(added);
        });
    }

    pub fn remove_button(&mut self, ui: &mut Ui, id: Id) {
        if self.offer_icon(ui, icon::TRASH, &tr!("Delete {name}", name = self.title(id))) {
            self.cx.request(Request::Remove(id));
        }
    }
}
