//! The panels that show and edit the safety record. They are rebuilt from the project each frame, and answer with
//! edits and requests. The window arranges them, and owns everything that needs the model, a file or a thread.

mod cache;
mod catalogue_picker;
mod changes;
mod context;
mod field;
mod findings;
mod fmeca;
mod form;
mod hazard_list;
mod pages;
mod review;
mod risk_table;
mod sheets;
mod sign_picker;
mod sign_pictures;
pub mod translate;
pub mod vault;
mod widgets;

use egui::{TextureHandle, Ui};
use hazmark_figure::Signs;
use hazmark_record::Library;

pub use context::{Context, Outbox, Request};
pub use field::FieldTab;
pub use fmeca::OnModel;
use form::Form;
pub use pages::{GuardRequest, part_name};
pub use sheets::{Sheet, bare_modal, modal};

/// What the panels remember between frames. None of it is part of the project.
#[derive(Default)]
pub struct Panels {
    pub library: Library,
    /// Set when `library` needs saving.
    pub library_changed: bool,
    /// Call [`Self::forget_sign_pictures`] after replacing it.
    pub signs: Signs,
    pictures: sign_pictures::Pictures,
    list: hazard_list::State,
    table: risk_table::State,
    findings: findings::State,
    fmeca: fmeca::State,
    field: field::State,
    sheets: sheets::State,
    sign_picker: Option<sign_picker::State>,
    catalogue_picker: Option<catalogue_picker::State>,
    pages: pages::State,
}

impl Panels {
    pub fn hazards(&mut self, ui: &mut Ui, cx: &mut Context) {
        hazard_list::show(ui, &mut Form::new(self, cx));
    }

    /// The page of the selected item. It needs a scroll area around it.
    pub fn inspector(&mut self, ui: &mut Ui, cx: &mut Context) {
        pages::show(ui, &mut Form::new(self, cx));
    }

    pub fn risk_table(&mut self, ui: &mut Ui, cx: &mut Context) {
        risk_table::show(ui, &mut Form::new(self, cx));
    }

    pub fn findings(&mut self, ui: &mut Ui, cx: &mut Context) {
        findings::show(ui, &mut Form::new(self, cx));
    }

    pub fn fmeca(&mut self, ui: &mut Ui, cx: &mut Context, model: &OnModel) {
        fmeca::show(ui, &mut Form::new(self, cx), model);
    }

    pub fn field(&mut self, ui: &mut Ui, cx: &mut Context) {
        field::show(ui, &mut Form::new(self, cx));
    }

    pub fn open_field(&mut self, tab: FieldTab) {
        self.field.tab = tab;
    }

    /// Those that are neither closed nor waived.
    pub fn finding_count(&mut self, cx: &Context) -> usize {
        self.findings.of(cx).iter().filter(|finding| finding.is_open()).count()
    }

    /// The reviewer's panel. It needs a scroll area around it.
    pub fn review(&mut self, ui: &mut Ui, cx: &mut Context) {
        review::show(ui, &mut Form::new(self, cx));
    }

    pub fn open(&mut self, sheet: Sheet) {
        self.sheets.open(sheet);
    }

    pub fn shows_sheet(&self) -> bool {
        self.sheets.shown.is_some()
    }

    /// Draws the open sheet and the pickers. Call it once a frame.
    pub fn windows(&mut self, ctx: &egui::Context, cx: &mut Context) {
        let form = &mut Form::new(self, cx);
        sheets::show(ctx, form);
        sign_picker::show(ctx, form);
        catalogue_picker::show(ctx, form);
    }

    /// The next page that is drawn gets the keyboard in its name, with the text selected.
    pub fn focus_name(&mut self) {
        self.pages.focus_name = true;
    }

    /// The sign drawn for one size, which keeps it smooth with a renderer that has no mipmaps.
    pub fn sign_texture(&mut self, ctx: &egui::Context, cx: &Context, code: &str, side_pt: f32) -> TextureHandle {
        self.pictures.get(ctx, cx, &self.signs, code, side_pt)
    }

    pub fn forget_sign_pictures(&mut self) {
        self.pictures = sign_pictures::Pictures::default();
    }
}
