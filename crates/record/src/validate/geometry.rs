//! What must hold of numbers, extents and cameras, whichever item they belong to.

use super::{Checked, require};
use crate::spatial::{Anchor, Camera, Extent, Member, Motion, Point, Solid, Staging, Target};

/// Past a thousand kilometres, a number is a mistake, and its square is on the way to overflow.
pub(super) fn in_range(values: &[f64]) -> Checked {
    require(values.iter().all(|value| value.abs() <= 1e9), "a number is not finite, or is too large")
}

pub(super) fn positive(values: &[f64]) -> Checked {
    in_range(values)?;
    require(values.iter().all(|value| *value > 0.0), "a size must be greater than zero")
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|value| value * value).sum::<f64>().sqrt()
}

pub(super) fn direction(vector: &[f64]) -> Checked {
    in_range(vector)?;
    require(length(vector) > 1e-9, "a direction has no length")
}

pub(super) fn not_parallel(a: Point, b: Point) -> bool {
    let cross = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
    length(&cross) > 1e-9 * length(&a) * length(&b)
}

pub(super) fn member(member: &Member) -> Checked {
    if let Target::Point { at, .. } = &member.target { in_range(at) } else { Ok(()) }
}

pub(super) fn members(members: &[Member]) -> Checked {
    require(!members.is_empty(), "an extent needs at least one member")?;
    members.iter().try_for_each(member)
}

pub(crate) fn anchor(anchor: &Anchor) -> Checked {
    member(&anchor.on).and(in_range(&anchor.at))
}

pub(super) fn extent(extent: &Extent) -> Checked {
    match extent {
        Extent::Topology(all) => members(all),
        Extent::Margin { around, margin_mm } => {
            members(around).and(in_range(&[*margin_mm])).and(require(*margin_mm >= 0.0, "a margin cannot be negative"))
        }
        Extent::Solid { solid, centre, rotation, .. } => {
            in_range(centre)?;
            require((length(rotation) - 1.0).abs() < 1e-3, "a rotation must be a unit quaternion")?;
            match *solid {
                Solid::Box { size_mm } => positive(&size_mm),
                Solid::Cylinder { radius_mm, height_mm } => positive(&[radius_mm, height_mm]),
                Solid::Sphere { radius_mm } => positive(&[radius_mm]),
            }
        }
        Extent::Envelope { moving, motion } => {
            let (Motion::Turn { axis, from_deg: from, to_deg: to } | Motion::Slide { axis, from_mm: from, to_mm: to }) =
                motion;
            members(moving).and(member(&axis.of))?;
            in_range(&axis.origin).and(direction(&axis.direction)).and(in_range(&[*from, *to]))
        }
    }
}

pub(super) fn camera(camera: &Camera) -> Checked {
    in_range(&camera.eye).and(in_range(&camera.target)).and(direction(&camera.up))?;
    positive(&[camera.height_mm])?;
    require((0.01..=100.0).contains(&camera.aspect), "the camera's aspect must lie between 0.01 and 100")?;
    let sight = [0, 1, 2].map(|axis| camera.target[axis] - camera.eye[axis]);
    require(length(&sight) > 1e-9, "the camera's eye is on its target")?;
    require(not_parallel(sight, camera.up), "the camera looks along its own up direction")
}

pub(super) fn staging(staging: &Staging) -> Checked {
    staging.visibility.iter().try_for_each(|(shown, _)| member(shown))?;
    require(staging.sections.len() <= 3, "there can be at most three section planes")?;
    staging.sections.iter().try_for_each(|section| in_range(&section.point).and(direction(&section.normal)))?;
    require((0.0..=100.0).contains(&staging.explosion), "the explosion must lie between 0 and 100")
}
