//! Carries a zone's extent over: its members, its volume, and the axis that it moves about.

use glam::{DAffine3, DVec3};
use hazmark_record::Verdict;
use hazmark_record::spatial::{Axis, Extent, Member, Motion, Target};
use hazmark_spatial::{measure, volume};

use super::Comparison;
use super::members::Followed;
use super::words::{add_new, say};
use crate::matching::MOVED_MM;

fn whole_part(path: &str) -> Member {
    Member { path: path.into(), target: Target::Part }
}

impl Comparison {
    /// The extent in the new model, or `None` if nothing is left of it.
    pub(super) fn follow_extent(&self, extent: &Extent) -> (Option<Extent>, Verdict, Followed) {
        let mut followed = self.follow(volume::members(extent));
        let members = Some(followed.members.clone()).filter(|members| !members.is_empty());
        let carried = match extent {
            Extent::Topology(_) => members.map(Extent::Topology),
            Extent::Margin { margin_mm, .. } => members.map(|around| Extent::Margin { around, margin_mm: *margin_mm }),
            Extent::Envelope { motion, .. } => members.map(|moving| {
                let mut motion = motion.clone();
                let (Motion::Turn { axis, .. } | Motion::Slide { axis, .. }) = &mut motion;
                *axis = self.follow_axis(axis, &moving[0], &mut followed);
                Extent::Envelope { moving, motion }
            }),
            Extent::Solid { solid, frame, centre, rotation } => {
                let mut moved_by = (self.matching.new_from_old, None);
                if let Some(path) = frame {
                    followed = self.follow(&[whole_part(path)]);
                    match self.motion_of(&whole_part(path)) {
                        Some((motion, instance)) => {
                            let home = followed.members.first().filter(|_| followed.members.len() == 1);
                            let path = home.map_or(&self.new.model().occurrence_of(instance).path, |home| &home.path);
                            moved_by = (motion, Some(path.clone()));
                        }
                        None => followed.change(say!(
                            "The volume stays where it was, tied to no part.",
                            "Das Volumen bleibt an seinem Ort und ist an kein Teil gebunden."
                        )),
                    }
                }
                let (motion, new_frame) = moved_by;
                let before = volume::world_from_solid(&self.old, frame.as_deref(), *centre, *rotation).ok();
                let carried = before.map(|before| {
                    let pose = self.new_part_from_world(new_frame.as_deref()) * motion * before;
                    // Rounding must not alter a volume that stayed.
                    let unaltered = volume::world_from_solid(&self.old, None, *centre, *rotation)
                        .is_ok_and(|old| old.abs_diff_eq(pose, 1e-9));
                    let (_, turn, shift) = pose.to_scale_rotation_translation();
                    let (centre, rotation) =
                        if unaltered { (*centre, *rotation) } else { (shift.into(), turn.normalize().to_array()) };
                    Extent::Solid { solid: *solid, frame: new_frame, centre, rotation }
                });
                let verdict = match followed.verdict() {
                    Verdict::Gone if frame.is_none() => Verdict::Same,
                    other => other,
                };
                return (carried, verdict, followed);
            }
        };
        (carried, followed.verdict(), followed)
    }

    pub(super) fn new_part_from_world(&self, path: Option<&str>) -> DAffine3 {
        path.and_then(|path| self.new.world_from_part(path).ok()).unwrap_or_default().inverse()
    }

    /// How the largest body of a member that is still there went from the old world to the new, and its new instance.
    pub(super) fn motion_of(&self, member: &Member) -> Option<(DAffine3, usize)> {
        let places = self.old.resolve(member).ok()?.into_iter();
        let kept = places.filter_map(|place| Some((place.instance, self.matching.parts[place.instance].as_ref()?)));
        let size = |instance: usize| self.old.model().body_of(instance).bounds.diagonal();
        kept.max_by(|a, b| size(a.0).total_cmp(&size(b.0))).map(|(_, part)| (part.motion, part.new))
    }

    fn follow_axis(&self, axis: &Axis, first_moving: &Member, zone: &mut Followed) -> Axis {
        let found = self.follow(std::slice::from_ref(&axis.of));
        let of = found.members.first().cloned().unwrap_or_else(|| whole_part(&first_moving.path));
        let motion = self.motion_of(&axis.of).map_or(self.matching.new_from_old, |found| found.0);
        let world_from_part = self.old.world_from_part(&axis.of.path).unwrap_or_default();
        let new_from_old = self.new_part_from_world(Some(&of.path)) * motion * world_from_part;
        let mut origin = new_from_old.transform_point3(axis.origin.into());
        let mut direction = new_from_old.transform_vector3(axis.direction.into());
        let place = self.new.resolve(&of).ok().map(|places| places[0]).filter(|_| found.verdict() != Verdict::Same);
        if let Some(line) = place.and_then(|place| measure::axis(&self.new, place)) {
            let (start, along) = (DVec3::from(line.origin), DVec3::from(line.direction));
            let foot = start + (origin - start).project_onto_normalized(along);
            if foot.distance(origin) > MOVED_MM || along.cross(direction.normalize_or_zero()).length() > 1e-4 {
                (origin, direction) = (foot, along * along.dot(direction).signum());
                zone.change(say!("The axis of the motion has moved.", "Die Achse der Bewegung ist verschoben."));
            }
        }
        if found.members.is_empty() {
            zone.doubt(say!(
                "What the axis of the motion was picked from is gone. The axis stays where it was.",
                "Die Geometrie, an der die Achse der Bewegung gewählt wurde, ist entfallen. Die Achse bleibt an ihrem Ort."
            ));
        } else if found.unsure {
            zone.doubt(say!(
                "It is not clear where the axis of the motion is now.",
                "Es ist unklar, wo die Achse der Bewegung jetzt liegt."
            ));
        } else if found.moved {
            add_new(&mut zone.reasons, found.reasons);
        }
        Axis { of, origin: origin.into(), direction: direction.into() }
    }
}
