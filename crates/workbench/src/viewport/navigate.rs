//! Orbit, pan and zoom, with the buttons of the CAD system that the user knows.

use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Response, Ui};
use glam::{DVec2, DVec3};
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_spatial::{Lens, camera};
use serde::{Deserialize, Serialize};

use super::{Viewport, point};

const RADIANS_PER_POINT: f64 = 0.008;
const ZOOM_PER_NOTCH: f64 = 1.2;
const POINTS_PER_NOTCH: f64 = 50.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mouse {
    Hazmark,
    SolidWorks,
    Nx,
    Inventor,
    Onshape,
    Trackpad,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gesture {
    Orbit,
    Pan,
    Box,
}

#[derive(Clone, Copy)]
pub struct Drag {
    pub gesture: Gesture,
    pub start: DVec2,
    last: DVec2,
    /// The point of the model that was under the cursor.
    pub grabbed: Option<DVec3>,
}

impl Mouse {
    pub const ALL: [Self; 6] =
        [Self::Hazmark, Self::SolidWorks, Self::Nx, Self::Inventor, Self::Onshape, Self::Trackpad];

    pub fn name(self) -> &'static str {
        match self {
            Self::Hazmark => "Hazmark",
            Self::SolidWorks => "SolidWorks, eDrawings",
            Self::Nx => "NX, Creo",
            Self::Inventor => "Inventor, Fusion",
            Self::Onshape => "Onshape",
            Self::Trackpad => tr!("Trackpad"),
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Hazmark => tr!("Drag to orbit, right-drag to pan, Shift-drag for a box."),
            Self::SolidWorks => tr!("Middle-drag to orbit, with Ctrl to pan, drag for a box."),
            Self::Nx => tr!("Middle-drag to orbit, with Shift to pan, drag for a box."),
            Self::Inventor => tr!("Middle-drag to pan, with Shift to orbit, drag for a box."),
            Self::Onshape => tr!("Right-drag to orbit, middle-drag to pan, drag for a box."),
            Self::Trackpad => tr!("Drag to orbit, two fingers to pan, pinch to zoom, Shift-drag for a box."),
        }
    }

    fn gesture(self, button: PointerButton, keys: Modifiers) -> Gesture {
        use PointerButton::{Middle, Primary, Secondary};
        match (self, button) {
            (Self::Hazmark | Self::Trackpad, Primary) if !keys.shift => Gesture::Orbit,
            (_, Primary) => Gesture::Box,
            (Self::SolidWorks, Middle) | (Self::Onshape, Secondary) if !keys.command => Gesture::Orbit,
            (Self::Nx, Middle) if !keys.shift => Gesture::Orbit,
            (Self::Inventor, Middle) if keys.shift => Gesture::Orbit,
            _ => Gesture::Pan,
        }
    }
}

fn under(scene: &Scene, lens: &Lens, pixel: DVec2) -> Option<DVec3> {
    scene.stage.pick(lens, pixel, hazmark_spatial::Filter::Face, 0.0).map(|hit| hit.point)
}

impl Viewport {
    /// Moves the camera by what the pointer does over `response`. `surface` finds the model under a pixel. Returns a
    /// selection box when one is let go.
    pub fn navigate_on(
        &mut self,
        ui: &Ui,
        response: &Response,
        mouse: Mouse,
        surface: &dyn Fn(DVec2) -> Option<DVec3>,
        middle: DVec3,
    ) -> Option<[DVec2; 2]> {
        let (size, at) =
            (point(response.rect.size()), point(ui.input(|input| input.pointer.latest_pos())? - response.rect.min));
        let before = camera::rebased(&self.camera?, size.x / size.y);
        let mut now = before;
        let buttons = [PointerButton::Primary, PointerButton::Secondary, PointerButton::Middle];
        if let Some(button) = buttons.into_iter().find(|&button| response.drag_started_by(button)) {
            let (keys, origin) = ui.input(|input| (input.modifiers, input.pointer.press_origin()));
            let start = origin.map_or(at, |origin| point(origin - response.rect.min));
            self.drag =
                Some(Drag { gesture: mouse.gesture(button, keys), start, last: start, grabbed: surface(start) });
        }
        if let Some(drag) = self.drag.as_mut().filter(|_| response.dragged() || response.drag_stopped()) {
            let moved = at - std::mem::replace(&mut drag.last, at);
            match drag.gesture {
                _ if moved == DVec2::ZERO => {}
                Gesture::Orbit => {
                    now = camera::orbit(&now, drag.grabbed.unwrap_or(middle), moved * RADIANS_PER_POINT, self.up)
                }
                Gesture::Pan => now = camera::pan(&now, moved, size, drag.grabbed),
                Gesture::Box => {}
            }
        }
        let (mut zoom, mut slide) = (1.0, DVec2::ZERO);
        for event in if response.hovered() { ui.input(|input| input.events.clone()) } else { Vec::new() } {
            match event {
                Event::Zoom(factor) => zoom *= f64::from(factor),
                Event::MouseWheel { unit, delta, modifiers, .. } => {
                    let notches = point(delta) / if unit == MouseWheelUnit::Point { POINTS_PER_NOTCH } else { 1.0 };
                    if mouse == Mouse::Trackpad && !modifiers.command {
                        slide += notches * POINTS_PER_NOTCH;
                    } else {
                        // These systems zoom in as the wheel is pulled back.
                        let way =
                            if matches!(mouse, Mouse::SolidWorks | Mouse::Nx | Mouse::Inventor) { -1.0 } else { 1.0 };
                        zoom *= ZOOM_PER_NOTCH.powf(notches.y * way);
                    }
                }
                _ => {}
            }
        }
        if zoom != 1.0 {
            let beside =
                || Lens::new(&now, size, &hazmark_step::Bounds::of([middle])).unproject(at, camera::distance_mm(&now));
            now = camera::zoom(&now, surface(at).unwrap_or_else(beside), zoom.clamp(0.2, 5.0));
        }
        if slide != DVec2::ZERO {
            now = camera::pan(&now, slide, size, None);
        }
        if now != before {
            (self.camera, self.flight) = (Some(now), None);
        }
        self.drag
            .take_if(|_| response.drag_stopped())
            .filter(|drag| drag.gesture == Gesture::Box)
            .map(|drag| [drag.start, at])
    }

    pub(super) fn navigate(&mut self, ui: &Ui, response: &Response, mouse: Mouse, scene: &Scene) -> Option<[DVec2; 2]> {
        let lens = scene.lens(&self.camera?, point(response.rect.size()));
        self.navigate_on(ui, response, mouse, &|pixel| under(scene, &lens, pixel), scene.stage.bounds.centre())
    }
}
