//! The space that parts pass through.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};
use hazmark_record::spatial::Motion;
use hazmark_step::Bounds;

use super::{Grid, LONGEST_MM, Soup, Volume};
use crate::{Error, Index};

/// A motion in world space. `from` and `to` are radians for a turn and millimetres for a slide.
#[derive(Clone, Copy)]
pub(super) struct Path {
    origin: DVec3,
    direction: DVec3,
    turns: bool,
    from: f64,
    to: f64,
}

impl Path {
    pub fn new(index: &Index, motion: &Motion) -> Result<Self, Error> {
        let (axis, turns, from, to) = match motion {
            Motion::Turn { axis, from_deg, to_deg } => (axis, true, from_deg.to_radians(), to_deg.to_radians()),
            Motion::Slide { axis, from_mm, to_mm } => (axis, false, *from_mm, *to_mm),
        };
        let world_from_part = index.world_from_part(&axis.of.path)?;
        let origin = world_from_part.transform_point3(axis.origin.into());
        let direction = world_from_part.transform_vector3(axis.direction.into()).try_normalize();
        let direction = direction.ok_or(Error::Invalid("the motion's axis has no direction"))?;
        if ![from, to, origin.length()].iter().all(|value| value.abs() <= LONGEST_MM) {
            return Err(Error::Invalid("the motion's axis or limits are out of range"));
        }
        // In a mirrored part, a turn runs the other way round.
        let sense = if turns { world_from_part.matrix3.determinant().signum() } else { 1.0 };
        Ok(Self { origin, direction: direction * sense, turns, from, to })
    }

    pub fn pose(&self, share: f64) -> DAffine3 {
        let amount = self.from + (self.to - self.from) * share;
        if self.turns {
            let turn = DAffine3::from_axis_angle(self.direction, amount);
            DAffine3::from_translation(self.origin) * turn * DAffine3::from_translation(-self.origin)
        } else {
            DAffine3::from_translation(self.direction * amount)
        }
    }

    /// The length of a point's way.
    fn travel_mm(&self, point: DVec3) -> f64 {
        (self.to - self.from).abs()
            * if self.turns { (point - self.origin).cross(self.direction).length() } else { 1.0 }
    }
}

/// A node's value is its least distance to the parts over poses that are `step_mm` apart. Every swept point is within
/// half a step of one of these poses, and the true surface is within `chord_mm` of the mesh.
pub(super) fn envelope(parts: &Soup, path: &Path, chord_mm: f64) -> Volume {
    const BOUNDING_POSES: usize = 64;
    let mut path = *path;
    if path.turns && (path.to - path.from).abs() > TAU {
        path.to = path.from + TAU;
    }
    let travel_mm = parts.pieces.iter().flatten().map(|&point| path.travel_mm(point)).fold(0.0, f64::max);
    let poses = (0..=BOUNDING_POSES).map(|at| path.pose(at as f64 / BOUNDING_POSES as f64));
    let swept = poses.map(|pose| parts.bounds.transformed(&pose)).fold(Bounds::EMPTY, Bounds::union);
    let bulge_mm = if path.turns { travel_mm * TAU / (8 * BOUNDING_POSES * BOUNDING_POSES) as f64 } else { 0.0 };
    let mut grid = Grid::around(&swept.grown(bulge_mm + chord_mm));

    let at_rest = parts.bounds.grown(2.0 * grid.pitch_mm + chord_mm);
    let mut rest = Grid::with_pitch(&at_rest, Grid::pitch_for(&at_rest).clamp(grid.pitch_mm / 2.0, grid.pitch_mm));
    let steps = (travel_mm / (grid.pitch_mm / 2.0)).ceil().max(1.0) as usize;
    let step_mm = travel_mm / steps as f64;
    let blur_mm = rest.cell_radius_mm();
    let level_mm = (step_mm / 2.0 + chord_mm).hypot(grid.cell_radius_mm()).hypot(blur_mm);
    let far_mm = level_mm + 1.5 * grid.pitch_mm;
    rest.fill_with_distances(parts, 0.0..far_mm + 2.0 * blur_mm);

    let back: Vec<DAffine3> = (0..=steps).map(|step| path.pose(step as f64 / steps as f64).inverse()).collect();
    grid.fill(|node, _| {
        let stride_mm = path.travel_mm(node) / steps as f64;
        let (mut least_mm, mut step) = (far_mm, 0_usize);
        while let Some(pose) = back.get(step) {
            let point = pose.transform_point3(node);
            let distance_mm = rest.interpolate(point).unwrap_or_else(|| parts.bounds.gap(&Bounds::of([point])));
            least_mm = least_mm.min(distance_mm);
            // Poses that are truly farther away than the least value so far cannot matter.
            step += 1 + (((distance_mm - blur_mm - least_mm) / stride_mm) as usize).min(steps);
        }
        least_mm
    });
    Volume::new(grid.surface(level_mm), level_mm)
}
