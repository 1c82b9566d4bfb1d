//! Sets up a motion envelope, and previews the motion.

use egui::{Align2, Stroke, Ui};
use egui_phosphor::regular as icon;
use glam::{DAffine3, DVec3};
use hazmark_panels::tr;
use hazmark_record::Id;
use hazmark_record::spatial::{Axis, Extent, Member, Motion};
use hazmark_spatial::{Element, Index, measure, volume};

use super::Tool;
use crate::viewport::{Handles, Pick};
use crate::{Workbench, theme, widgets};

const SECONDS_THERE_AND_BACK: f64 = 4.0;

pub struct Sweeping {
    moving: Vec<Member>,
    name: String,
    target: Target,
    motion: Option<Motion>,
    share: f64,
    playing: bool,
}

#[derive(Clone, Copy)]
enum Target {
    /// A new zone of this hazard, or of a new one.
    NewZone(Option<Id>),
    Zone(Id),
}

pub(super) fn axis_of(motion: &Motion) -> &Axis {
    let (Motion::Turn { axis, .. } | Motion::Slide { axis, .. }) = motion;
    axis
}

/// A point on the axis and its unit direction, in the world.
pub(super) fn world_axis(index: &Index, axis: &Axis) -> Option<(DVec3, DVec3)> {
    let world_from_part = index.world_from_part(&axis.of.path).ok()?;
    Some((
        world_from_part.transform_point3(axis.origin.into()),
        world_from_part.transform_vector3(axis.direction.into()).try_normalize()?,
    ))
}

fn first_motion(axis: Axis, turning: bool) -> Motion {
    if turning {
        Motion::Turn { axis, from_deg: 0.0, to_deg: 90.0 }
    } else {
        Motion::Slide { axis, from_mm: 0.0, to_mm: 200.0 }
    }
}

impl Workbench {
    pub(super) fn start_envelope(&mut self, hazard: Option<Id>) {
        let moving = self.viewport.picked_bodies();
        let name = moving.first().map_or("", |first| hazmark_panels::part_name(&first.path));
        let name = tr!("Motion of {part}", part = name);
        self.begin_sweeping(Sweeping {
            moving,
            name,
            target: Target::NewZone(hazard),
            motion: None,
            share: 1.0,
            playing: false,
        });
    }

    pub(super) fn edit_envelope(&mut self, zone: Id, moving: Vec<Member>, motion: Motion) {
        self.begin_sweeping(Sweeping {
            moving,
            name: String::new(),
            target: Target::Zone(zone),
            motion: Some(motion),
            share: 0.0,
            playing: true,
        });
    }

    fn begin_sweeping(&mut self, sweeping: Sweeping) {
        self.viewport.set_picked(Vec::new());
        self.viewport.staging.explosion = 0.0;
        self.tool = Tool::Envelope(sweeping);
    }

    pub(super) fn choose_axis(&mut self, pick: Option<&Pick>) {
        let (Tool::Envelope(sweeping), Some(index), Some(place)) =
            (&mut self.tool, self.viewport.index(), pick.and_then(|pick| pick.places.first()))
        else {
            return;
        };
        let Some(new) = measure::axis(index, *place).filter(|_| place.element != Element::Body) else {
            return self.notices.say(tr!("That has no axis. Click a round face, a round edge or a straight edge."));
        };
        match &mut sweeping.motion {
            Some(Motion::Turn { axis, .. } | Motion::Slide { axis, .. }) => *axis = new,
            none => *none = Some(first_motion(new, measure::radius(index, *place).is_some())),
        }
    }

    /// The moving parts, and where the preview has moved them to.
    pub(crate) fn previewed_motion(&mut self, ctx: &egui::Context) -> Option<(Vec<Member>, DAffine3)> {
        let Tool::Envelope(sweeping) = &mut self.tool else { return None };
        if sweeping.playing {
            sweeping.share =
                0.5 - 0.5 * (ctx.input(|input| input.time) / SECONDS_THERE_AND_BACK * std::f64::consts::TAU).cos();
            ctx.request_repaint();
        }
        let pose = sweeping
            .motion
            .as_ref()
            .and_then(|motion| volume::pose(self.viewport.index()?, motion, sweeping.share).ok());
        Some((sweeping.moving.clone(), pose.unwrap_or(DAffine3::IDENTITY)))
    }

    pub(super) fn sweep(&mut self, handles: &Handles) {
        let (editable, Tool::Envelope(sweeping)) = (self.is_editable(), &mut self.tool) else { return };
        if let Some((origin, direction)) =
            sweeping.motion.as_ref().and_then(|motion| world_axis(self.viewport.index()?, axis_of(motion)))
        {
            let reach = direction * handles.length(origin, 140.0);
            handles.line([origin - reach, origin + reach], Stroke::new(2.0, theme::ACCENT));
        }
        let (mut keep, mut leave) = (false, false);
        widgets::floating(handles.ui.ctx(), "envelope", handles.view, Align2::CENTER_BOTTOM, |ui| {
            ui.set_width(340.0);
            match &mut sweeping.motion {
                None => {
                    _ = ui.label(tr!("Click a round face or edge to turn about, or a straight edge to slide along."))
                }
                Some(motion) => _ = ui.add_enabled_ui(editable, |ui| range_row(ui, motion)),
            }
            ui.horizontal(|ui| {
                if sweeping.motion.is_some() {
                    sweeping.playing ^= widgets::icon_button(
                        ui,
                        if sweeping.playing { icon::PAUSE } else { icon::PLAY },
                        tr!("Play the motion"),
                        false,
                    )
                    .clicked();
                    let slider = ui.add(egui::Slider::new(&mut sweeping.share, 0.0..=1.0).show_value(false));
                    sweeping.playing &=
                        !widgets::named(slider, egui::WidgetType::Slider, tr!("Position in the motion")).dragged();
                    keep = editable && widgets::primary(ui, tr!("Make the envelope")).clicked();
                }
                leave = ui.button(tr!("Cancel")).clicked();
            });
        });
        if let Tool::Envelope(Sweeping { moving, name, target, motion: Some(motion), .. }) =
            if keep || leave { std::mem::take(&mut self.tool) } else { Tool::Select }
            && keep
        {
            let extent = Extent::Envelope { moving, motion };
            match target {
                Target::NewZone(hazard) => self.add_zone(name, extent, hazard),
                Target::Zone(zone) => {
                    self.change(zone, |zone: &mut hazmark_record::Zone| zone.mapping.extent = Some(extent))
                }
            }
        }
    }
}

fn range_row(ui: &mut Ui, motion: &mut Motion) {
    ui.horizontal(|ui| {
        let turning = matches!(motion, Motion::Turn { .. });
        for (turns, name) in [(true, tr!("Turn")), (false, tr!("Slide"))] {
            if ui.selectable_label(turning == turns, name).clicked() && turning != turns {
                *motion = first_motion(axis_of(motion).clone(), turns);
            }
        }
        let (ends, unit, most) = match motion {
            Motion::Turn { from_deg, to_deg, .. } => ([from_deg, to_deg], "°", 360.0),
            Motion::Slide { from_mm, to_mm, .. } => ([from_mm, to_mm], " mm", 100_000.0),
        };
        for (value, name) in ends.into_iter().zip([tr!("from"), tr!("to")]) {
            let label = ui.label(name);
            ui.add(egui::DragValue::new(value).range(-most..=most).suffix(unit).max_decimals(1)).labelled_by(label.id);
        }
    });
}
