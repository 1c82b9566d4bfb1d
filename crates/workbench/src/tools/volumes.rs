//! The handles of the selected item's volumes.

use egui::Stroke;
use glam::{DQuat, DVec3};
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_record::spatial::{Extent, Motion, Solid};
use hazmark_record::{Edit, Id};
use hazmark_spatial::volume;

use super::envelope::{axis_of, world_axis};
use crate::extents::extents_of;
use crate::viewport::Handles;
use crate::{Workbench, theme, widgets};

const LEAST_MM: f64 = 1.0;
const ARM_POINTS: f64 = 44.0;

impl Workbench {
    pub(super) fn volume_handles(&mut self, handles: &Handles, scene: &Scene) {
        // A guard check shows its zone without offering to reshape it, and a platform is no zone.
        let shaped = self.revision().zip(self.selected);
        let shaped = shaped.filter(|(all, id)| !all.guard_checks.contains(*id) && !all.platforms.contains(*id));
        let extents = shaped.map(|(revision, id)| extents_of(revision, id)).unwrap_or_default();
        // The handles of several volumes would be hard to tell apart; each zone can be selected for its own.
        let Some((id, before)) = extents.into_iter().find(|(_, extent)| !matches!(extent, Extent::Topology(_))) else {
            return;
        };
        if let Extent::Envelope { moving, motion } = &before {
            widgets::floating(handles.ui.ctx(), "motion", handles.view, egui::Align2::CENTER_BOTTOM, |ui| {
                if ui.button(tr!("Preview the motion")).clicked() {
                    self.edit_envelope(id, moving.clone(), motion.clone());
                }
            });
        }
        if !self.is_editable() || self.viewport.staging.explosion > 0.0 {
            return;
        }
        let mut extent = before.clone();
        drag(handles, scene, id, &mut extent);
        if let Some(mut zone) =
            self.revision().and_then(|revision| revision.zones.get(id)).filter(|_| extent != before).cloned()
        {
            zone.mapping.extent = Some(extent);
            self.out.edits.push(Edit::put(zone));
            self.out.merge_key = Some(egui::Id::new(id).value());
        }
    }
}

fn drag(handles: &Handles, scene: &Scene, id: Id, extent: &mut Extent) -> Option<()> {
    let index = &scene.stage.index;
    let around = || Some(scene.stage.bounds_of(&index.resolve_all(volume::members(extent)).ok()?));
    let bounds = around().filter(|bounds| !bounds.is_empty());
    match extent {
        Extent::Topology(_) => {}
        Extent::Margin { margin_mm, .. } => {
            let (bounds, right) = (bounds?, handles.lens.world_from_view.matrix3.x_axis);
            let way = DVec3::AXES[right.abs().max_position()] * right[right.abs().max_position()].signum();
            let at = bounds.centre() + way * (bounds.size().dot(way.abs()) / 2.0 + *margin_mm);
            *margin_mm =
                (*margin_mm + handles.slide(id, tr!("Change the margin"), at, way, theme::ACCENT, true)?).max(LEAST_MM);
        }
        Extent::Envelope { motion, .. } => {
            let (origin, direction) = world_axis(index, axis_of(motion))?;
            let off_axis = |point: &DVec3| (*point - origin).reject_from_normalized(direction).length();
            let tip = bounds?.corners().into_iter().max_by(|a, b| off_axis(a).total_cmp(&off_axis(b)))?;
            for (share, name) in
                [(0.0, tr!("Change the start of the motion")), (1.0, tr!("Change the end of the motion"))]
            {
                let at = volume::pose(index, motion, share).ok()?.transform_point3(tip);
                let centre = origin + (at - origin).project_onto_normalized(direction);
                match motion {
                    Motion::Turn { from_deg, to_deg, .. } => {
                        let end = if share == 0.0 { from_deg } else { to_deg };
                        if let Some(angle) = handles.turn(id, name, centre, at - centre, direction, theme::ACCENT) {
                            *end = (*end + angle.to_degrees()).clamp(-360.0, 360.0);
                        }
                    }
                    Motion::Slide { from_mm, to_mm, .. } => {
                        *if share == 0.0 { from_mm } else { to_mm } +=
                            handles.slide(id, name, at, direction, theme::ACCENT, false).unwrap_or(0.0);
                    }
                }
            }
        }
        Extent::Solid { solid, frame, centre, rotation } => {
            let world_from_solid = volume::world_from_solid(index, frame.as_deref(), *centre, *rotation).ok()?;
            let (shift, turn) = drag_solid(handles, id, solid, &world_from_solid);
            if shift != DVec3::ZERO || turn != DQuat::IDENTITY {
                let own = DQuat::from_array(*rotation);
                (*centre, *rotation) = ((DVec3::from(*centre) + own * shift).into(), (own * turn).normalize().into());
            }
        }
    }
    Some(())
}

/// Resizes the solid, and gives its move and its turn in its own frame.
fn drag_solid(handles: &Handles, id: Id, solid: &mut Solid, world_from_solid: &glam::DAffine3) -> (DVec3, DQuat) {
    let (middle, axes) =
        (world_from_solid.translation, DVec3::AXES.map(|axis| world_from_solid.transform_vector3(axis).normalize()));
    let (mut shift, mut turn, arm) = (DVec3::ZERO, DQuat::IDENTITY, handles.length(middle, ARM_POINTS));
    for (axis, colour) in theme::AXES.into_iter().enumerate() {
        handles.line([middle, middle + axes[axis] * arm], Stroke::new(2.0, colour));
        shift[axis] += handles
            .slide((id, axis), tr!("Move the volume"), middle + axes[axis] * arm, axes[axis], colour, false)
            .unwrap_or(0.0);
        let between = (axes[(axis + 1) % 3] + axes[(axis + 2) % 3]).normalize() * arm * 1.3;
        let turns = matches!((*solid, axis), (Solid::Box { .. }, _) | (Solid::Cylinder { .. }, 0 | 1));
        if let Some(angle) = turns
            .then(|| handles.turn((id, axis), tr!("Turn the volume"), middle, between, axes[axis], colour))
            .flatten()
        {
            turn = DQuat::from_axis_angle(DVec3::AXES[axis], angle);
        }
        for side in [1i8, -1] {
            // A radius grows both ways. A side moves alone, so the middle follows it by half.
            let (size, share) = match solid {
                Solid::Box { size_mm } => (&mut size_mm[axis], 0.5),
                Solid::Cylinder { height_mm, .. } if axis == 2 => (height_mm, 0.5),
                Solid::Cylinder { radius_mm, .. } | Solid::Sphere { radius_mm } => (radius_mm, 1.0),
            };
            let way = axes[axis] * f64::from(side);
            if let Some(mm) = handles.slide(
                (id, axis, side),
                tr!("Resize the volume"),
                middle + way * *size * share,
                way,
                colour,
                true,
            ) {
                let grown = (*size + mm).max(LEAST_MM) - *size;
                *size += grown;
                shift[axis] += f64::from(side) * grown * (1.0 - share);
            }
        }
    }
    (shift, turn)
}
