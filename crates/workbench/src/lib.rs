//! Everything in the window but the graphics driver. Each frame, [`Workbench::frame`] rebuilds the interface from the
//! project and says what the 3D views should show; the binary draws that with Bevy.

mod banners;
mod bar;
mod change_request;
mod changes;
mod commands;
mod dialogs;
mod document;
pub mod draw;
mod export;
mod extents;
mod field;
mod files;
mod fonts;
mod guarding;
mod import;
mod jobs;
mod marking;
mod notices;
mod palette;
mod parts;
mod questions;
mod report;
mod requests;
mod settings;
mod shell;
mod strip;
mod suggestions;
mod theme;
mod tools;
mod vault;
mod viewport;
mod views;
mod welcome;
mod widgets;

use std::path::PathBuf;

use hazmark_panels::{Outbox, Panels, tr};
use hazmark_record::{Author, Edit, Id};
use hazmark_tasks::User;

use crate::document::Document;
use crate::draw::Shot;
pub use crate::settings::Settings;

/// The 3D views that can be on screen at once.
pub const VIEWS: usize = 2;

pub struct Workbench {
    user: User,
    author: Author,
    settings: Settings,
    saved_settings: Settings,
    document: Option<Document>,
    selected: Option<Id>,
    panels: Panels,
    /// The company library as it was last read or written, to tell our changes from those of others.
    stored_library: hazmark_record::Library,
    viewport: viewport::Viewport,
    tool: tools::Tool,
    changes: Option<changes::Changes>,
    parts: parts::PartsTree,
    strip: strip::Strip,
    export: export::ExportSheet,
    palette: Option<palette::Palette>,
    import: Option<import::Wizard>,
    question: Option<questions::Question>,
    dialog: Option<dialogs::Dialog>,
    shows_report: bool,
    suggestions: Option<suggestions::Suggestions>,
    vault: vault::Link,
    jobs: jobs::Jobs,
    notices: notices::Notices,
    fonts: fonts::Fonts,
    /// What the panels have asked for in this frame.
    out: Outbox,
    shots: [Option<Shot>; VIEWS],
    /// The textures that the shots are drawn into.
    textures: [egui::TextureId; VIEWS],
    closed: bool,
}

impl Workbench {
    /// Starts to open `file`. With `review`, the assessment cannot be changed.
    pub fn new(user: User, file: Option<PathBuf>, review: bool, textures: [egui::TextureId; VIEWS]) -> Self {
        let settings = Settings::read(&user);
        hazmark_panels::translate::set_language(&settings.language);
        let mut bench = Self {
            author: if review { Author::reviewer(&user.name) } else { user.engineer() },
            user,
            saved_settings: settings.clone(),
            settings,
            document: None,
            selected: None,
            panels: Panels::default(),
            stored_library: Default::default(),
            viewport: Default::default(),
            tool: Default::default(),
            changes: None,
            parts: Default::default(),
            strip: Default::default(),
            export: Default::default(),
            palette: None,
            import: None,
            question: None,
            dialog: None,
            shows_report: false,
            suggestions: None,
            vault: Default::default(),
            jobs: Default::default(),
            notices: Default::default(),
            fonts: Default::default(),
            out: Outbox::default(),
            shots: Default::default(),
            textures,
            closed: false,
        };
        bench.panels.signs = bench.user.signs();
        bench.read_library();
        bench.offer_recovery(file);
        bench
    }

    /// Runs one frame, and gives what each 3D view should show.
    pub fn frame(&mut self, ctx: &egui::Context) -> [Option<Shot>; VIEWS] {
        if !self.fonts.are_ready(ctx) {
            theme::install(ctx);
            // Where the view is drawn in software, one frame can outlast egui's usual limit for a click.
            ctx.options_mut(|options| options.input_options.max_click_duration = 10.0);
            ctx.set_zoom_factor(self.settings.zoom);
            return Default::default();
        }
        ctx.set_theme(if self.settings.dark { egui::Theme::Dark } else { egui::Theme::Light });
        self.finish_jobs(ctx);
        self.take_dropped_files(ctx);
        self.run_shortcuts(ctx);
        self.refresh_document();
        self.shell(ctx);
        self.carry_out(ctx);
        self.keep_settings(ctx);
        if self.is_busy() {
            ctx.request_repaint_after(jobs::POLL);
        }
        std::mem::take(&mut self.shots)
    }

    /// Looks through what was drawn for characters that need another font. Returns whether another frame is due.
    pub fn after_frame(&mut self, ctx: &egui::Context, output: &egui::FullOutput) -> bool {
        self.fonts.cover(ctx, &output.shapes)
    }

    pub fn title(&self) -> String {
        let Some(document) = &self.document else { return "Hazmark".into() };
        let unsaved = if document.has_unsaved_work() { "• " } else { "" };
        let mode = if self.is_reviewer() { format!(" ({})", tr!("Review")) } else { String::new() };
        format!("{unsaved}{}{mode} – Hazmark", document.title())
    }

    /// Work is under way on another thread, or the camera is in flight.
    pub fn is_busy(&self) -> bool {
        self.jobs.are_running() || self.viewport.is_busy() || self.fonts.is_searching()
    }

    pub fn camera(&self) -> Option<hazmark_record::spatial::Camera> {
        self.viewport.camera
    }

    /// The user has agreed to close the window.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    fn is_reviewer(&self) -> bool {
        self.author.role == hazmark_record::Role::Reviewer
    }

    fn is_editable(&self) -> bool {
        !self.is_reviewer() && self.document.as_ref().is_some_and(Document::shows_whole_draft)
    }

    /// Applies edits as one step, or says why not.
    fn apply(&mut self, edits: Vec<Edit>, merge_key: Option<u64>) -> bool {
        let Some(document) = &mut self.document else { return false };
        let outcome = document.apply(edits, merge_key, &self.author, &self.panels.signs);
        outcome.map_err(|error| self.notices.error(&error)).is_ok()
    }
}
