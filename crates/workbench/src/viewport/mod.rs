//! The 3D view: its camera and staging, what is picked in it, and what is drawn over it.

mod callouts;
mod cube;
mod handles;
mod navigate;
mod picking;
mod show;
mod staged;

use std::sync::Arc;
use std::time::Instant;

use glam::DVec2;
pub use handles::Handles;
use hazmark_figure::Scene;
use hazmark_figure::layout::Dragged;
use hazmark_figure::scene::Tint;
use hazmark_record::spatial::{Camera, Member, Staging, Up, Visibility};
use hazmark_record::{Id, View};
use hazmark_spatial::camera::{self, Standard};
use hazmark_spatial::{Filter, Index, staging};
pub use navigate::Mouse;
pub use picking::Pick;
pub use show::shoot;

const FLIGHT_SECONDS: f64 = 0.35;

pub struct Viewport {
    pub camera: Option<Camera>,
    flight: Option<(Camera, Camera, Instant)>,
    /// The camera waits for the next scene, to show all of it.
    wants_fit: bool,
    pub staging: Staging,
    /// The hazards on show; `None` for all.
    pub hazards: Option<Vec<Id>>,
    pub dragged: Dragged,
    /// The saved view that was last recalled, as it was then.
    view: Option<View>,
    pub tint: Tint,
    /// Shown in place of the zones while a design change is reviewed.
    pub difference: Option<crate::changes::Difference>,
    pub filter: Filter,
    pub picked: Vec<Pick>,
    /// Rises whenever `picked` changes.
    picks: u64,
    /// Everything under the last click, for picking what lies behind.
    under_click: Vec<hazmark_spatial::Hit>,
    hovered: picking::Hovered,
    drag: Option<navigate::Drag>,
    up: Up,
    pub rect: egui::Rect,
    /// Where the card that says what is left out was in the last frame.
    pub staging_card: Option<egui::Rect>,
    staged: staged::Staged,
    overlay: show::Overlay,
    callouts: callouts::Callouts,
    pub stickers: staged::Stickers,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            camera: None,
            flight: None,
            wants_fit: false,
            staging: Staging::default(),
            hazards: None,
            dragged: Dragged::new(),
            view: None,
            tint: Tint::Plain,
            difference: None,
            filter: Filter::Face,
            picked: Vec::new(),
            picks: 0,
            under_click: Vec::new(),
            hovered: Default::default(),
            drag: None,
            up: Up::Z,
            rect: egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(900.0, 600.0)),
            staging_card: None,
            staged: Default::default(),
            overlay: Default::default(),
            callouts: Default::default(),
            stickers: Default::default(),
        }
    }
}

pub fn point(position: egui::Vec2) -> DVec2 {
    DVec2::new(position.x.into(), position.y.into())
}

pub fn on_screen(rect: egui::Rect, pixel: DVec2) -> egui::Pos2 {
    rect.min + egui::vec2(pixel.x as f32, pixel.y as f32)
}

impl Viewport {
    pub fn scene(&self) -> Option<&Arc<Scene>> {
        self.staged.shown.as_ref().map(|shown| &shown.scene)
    }

    pub fn index(&self) -> Option<&Arc<Index>> {
        self.scene().map(|scene| &scene.stage.index)
    }

    pub fn is_busy(&self) -> bool {
        self.flight.is_some() || self.staged.is_building()
    }

    pub fn aspect(&self) -> f64 {
        f64::from(self.rect.width().max(1.0) / self.rect.height().max(1.0))
    }

    /// Where the camera is, or will come to rest, with the proportions of the view on screen.
    pub fn settled_camera(&self) -> Option<Camera> {
        self.flight.map(|flight| flight.1).or(self.camera).map(|camera| camera::rebased(&camera, self.aspect()))
    }

    pub fn fly_to(&mut self, to: Camera) {
        self.flight = self.camera.map(|from| (from, to, Instant::now()));
        self.camera.get_or_insert(to);
    }

    fn advance_camera(&mut self, ctx: &egui::Context) {
        if let Some(scene) = self.scene().cloned().filter(|_| !self.staged.is_building()) {
            match (self.settled_camera(), std::mem::take(&mut self.wants_fit)) {
                (None, _) => self.camera = Some(scene.overview(self.up, self.aspect())),
                (Some(from), true) => self.fly_to(scene.fit(&from, self.aspect())),
                _ => {}
            }
        }
        let Some((from, to, since)) = self.flight else { return };
        let share = since.elapsed().as_secs_f64() / FLIGHT_SECONDS;
        self.camera =
            Some(if share < 1.0 { camera::interpolate(&from, &to, share * share * (3.0 - 2.0 * share)) } else { to });
        self.flight.take_if(|_| share >= 1.0);
        ctx.request_repaint();
    }

    /// Frames what is picked, or else everything.
    pub fn fit(&mut self) {
        let Some((scene, from)) = self.scene().zip(self.settled_camera()) else { return };
        let bounds = scene.stage.bounds_of(&self.picked_places());
        if bounds.diagonal() > 0.0 {
            self.fly_to(camera::fit_bounds(&from, &bounds, self.aspect(), DVec2::splat(0.6)));
        } else {
            self.wants_fit = true;
        }
    }

    pub fn look(&mut self, view: Standard) {
        if let Some((scene, from)) = self.scene().zip(self.settled_camera()) {
            self.fly_to(scene.fit(&camera::standard(&from, view, self.up), self.aspect()));
        }
    }

    pub fn toggle_figure(&mut self) {
        self.staging.scale_figure ^= true;
        self.wants_fit = true;
    }

    pub fn refit(&mut self) {
        self.wants_fit = true;
    }

    /// With `isolating`, the members are shown and all else gets the visibility.
    pub fn stage(&mut self, members: &[Member], visibility: Visibility, isolating: bool) {
        let Some(index) = self.index().cloned() else { return };
        let change = if isolating { staging::isolate } else { staging::set };
        // The members come from this very model, so they only fail to resolve for an assembly with nothing in it.
        let _ = change(&mut self.staging, &index, members, visibility);
    }

    pub fn stage_picked(&mut self, visibility: Visibility, isolating: bool) {
        self.stage(&self.picked_bodies(), visibility, isolating);
        self.set_picked(Vec::new());
        self.wants_fit = isolating;
    }

    pub fn view_id(&self) -> Option<Id> {
        self.view.as_ref().map(|view| view.id)
    }

    pub fn recall(&mut self, view: &View, staging: Staging) {
        (self.staging, self.hazards, self.dragged) = (staging, view.hazards.clone(), view.positions.clone());
        self.view = Some(view.clone());
        match view.camera {
            Some(camera) => self.fly_to(camera),
            None => {
                self.look(Standard::Iso);
                self.wants_fit = true;
            }
        }
    }

    pub fn leave_view(&mut self) {
        (self.view, self.hazards) = (None, None);
        self.dragged.clear();
    }
}
