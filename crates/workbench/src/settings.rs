//! What the window remembers between runs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use hazmark_tasks::User;
use serde::{Deserialize, Serialize};

use crate::Workbench;
use crate::viewport::Mouse;

const MOST_RECENT: usize = 8;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub window_size: [f32; 2],
    pub(crate) language: String,
    pub(crate) dark: bool,
    pub(crate) zoom: f32,
    pub(crate) inches: bool,
    pub(crate) mouse: Mouse,
    pub(crate) recent: Vec<PathBuf>,
    pub(crate) library: Option<PathBuf>,
    pub(crate) logo: Option<PathBuf>,
    /// Typst templates, by the export format's key.
    pub(crate) templates: BTreeMap<String, PathBuf>,
    /// Without its password.
    pub(crate) vault: String,
    pub(crate) left: LeftTab,
    pub(crate) below: Below,
    pub(crate) left_width: f32,
    pub(crate) right_width: f32,
    pub(crate) below_height: f32,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LeftTab {
    Hazards,
    Parts,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Below {
    Nothing,
    Views,
    RiskTable,
    Findings,
    Fmeca,
    Field,
}

impl Default for Settings {
    fn default() -> Self {
        let locale = ["LC_ALL", "LC_MESSAGES", "LANG"]
            .into_iter()
            .filter_map(|name| std::env::var(name).ok())
            .find(|value| !value.is_empty());
        Self {
            window_size: [1280.0, 720.0],
            language: if locale.is_some_and(|locale| locale.starts_with("de")) { "de" } else { "en" }.into(),
            dark: false,
            zoom: 1.0,
            inches: false,
            mouse: Mouse::Hazmark,
            recent: Vec::new(),
            library: None,
            logo: None,
            templates: BTreeMap::new(),
            vault: String::new(),
            left: LeftTab::Hazards,
            below: Below::Views,
            left_width: 260.0,
            right_width: 340.0,
            below_height: 260.0,
        }
    }
}

fn file(user: &User) -> PathBuf {
    user.data_folder.join("settings.json")
}

impl Settings {
    /// Settings hold no work, so a file that cannot be read gives the defaults.
    pub fn read(user: &User) -> Self {
        let read: Self =
            std::fs::read(file(user)).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default();
        Self {
            zoom: read.zoom.clamp(0.5, 3.0),
            window_size: read.window_size.map(|side| side.clamp(480.0, 8000.0)),
            ..read
        }
    }

    pub(crate) fn remember(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    pub(crate) fn length(&self, mm: f64) -> String {
        self.decimal(if self.inches { format!("{:.3} in", mm / 25.4) } else { format!("{mm:.2} mm") })
    }

    pub(crate) fn decimal(&self, text: String) -> String {
        if self.language == "de" { text.replace('.', ",") } else { text }
    }
}

impl Workbench {
    pub(crate) fn keep_settings(&mut self, ctx: &egui::Context) {
        self.settings.zoom = ctx.zoom_factor();
        self.settings.window_size = (ctx.viewport_rect().size() * ctx.zoom_factor()).round().into();
        if self.settings != self.saved_settings && !ctx.input(|input| input.pointer.any_down()) {
            self.saved_settings = self.settings.clone();
            // The window works without them, so a folder that cannot be written is not worth a message on each change.
            let _ = std::fs::create_dir_all(&self.user.data_folder);
            let _ = hazmark_record::write_atomically(
                &file(&self.user),
                &serde_json::to_vec_pretty(&self.settings).unwrap_or_default(),
            );
        }
    }
}
