//! Fields that edit a copy of an item, or show it when it cannot be changed.

mod fields;
mod links;
mod rating;
mod signs;
mod values;

use egui::{Response, Ui};
use hazmark_record::{AnyItem, Edit, Id, Item, PsiRevision, State, Stored};

use crate::widgets::*;
use crate::{Context, Panels, Request};
pub use rating::Moment;

pub struct Form<'f, 'c> {
    pub panels: &'f mut Panels,
    pub cx: &'f mut Context<'c>,
    pub revision: &'c PsiRevision,
    pub language: &'c str,
    pub editable: bool,
}

impl<'f, 'c> Form<'f, 'c> {
    pub fn new(panels: &'f mut Panels, cx: &'f mut Context<'c>) -> Self {
        Self { panels, revision: cx.revision, language: cx.language, editable: cx.editable, cx }
    }

    /// Puts the item if `fields` changes its copy.
    pub fn item<T: Stored>(&mut self, item: &T, fields: impl FnOnce(&mut Self, &mut T)) {
        let mut copy = item.clone();
        fields(self, &mut copy);
        if copy != *item {
            self.put(copy);
        }
    }

    pub fn put(&mut self, item: impl Into<Item>) {
        self.cx.edit(Edit::put(item));
    }

    /// Puts a new item and opens its page, ready for its name.
    pub fn create(&mut self, item: impl AnyItem + Into<Item>) {
        self.select(item.head().id);
        self.panels.pages.focus_name_of = Some(item.head().id);
        self.put(item);
    }

    pub fn select(&mut self, id: Id) {
        self.cx.request(Request::Select(Some(id)));
    }

    /// For what has rules of its own, such as comments and the library.
    pub fn with_editable<R>(&mut self, editable: bool, fields: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.editable, editable);
        let result = fields(self);
        self.editable = outer;
        result
    }

    /// The whole of the newest revision is on show.
    pub fn is_current(&self) -> bool {
        self.cx.audience.is_none() && self.revision.number == self.cx.project.current().number
    }

    /// The field record can change whatever state the revision is in.
    pub fn edits_field(&self) -> bool {
        self.is_current() && self.is_engineer()
    }

    pub fn can_comment(&self) -> bool {
        self.is_current() && matches!(self.revision.state, State::Draft | State::InReview)
    }

    pub fn is_engineer(&self) -> bool {
        self.cx.author.role == hazmark_record::Role::Engineer
    }

    /// Makes one undo step of a field's successive changes.
    pub fn merge(&mut self, response: &Response) {
        if response.changed() {
            self.cx.out.merge_key = Some(response.id.value());
        }
    }

    /// A button that is only there while the form can be edited.
    pub fn offer(&self, ui: &mut Ui, icon: &str, label: &str) -> bool {
        self.editable && quiet(ui, icon, label).clicked()
    }

    pub fn offer_icon(&self, ui: &mut Ui, icon: &str, label: &str) -> bool {
        self.editable && icon_button(ui, icon, label).clicked()
    }

    /// A button that needs geometry to be picked first.
    pub fn offer_picked(&mut self, ui: &mut Ui, label: &str, request: Request) {
        if self.editable && self.picked_button(ui, label).clicked() {
            self.cx.request(request);
        }
    }

    pub fn picked_button(&self, ui: &mut Ui, label: &str) -> Response {
        let text = egui::RichText::new(format!("{} {label}", icon::CURSOR_CLICK)).color(ui.visuals().hyperlink_color);
        let button = ui.add_enabled(self.cx.has_picked, egui::Button::new(text).frame_when_inactive(false));
        named(button, label).on_disabled_hover_text(crate::tr!("Pick something on the model first."))
    }
}
