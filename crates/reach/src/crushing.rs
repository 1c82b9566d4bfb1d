//! ISO 13854: the least gap that a moving part closes to, against the part of the body at risk.
//!
//! Only surfaces that move towards each other can crush, so a guide or a bearing that the part slides in is no gap.

use std::cell::Cell;

use glam::{DAffine3, DVec3};
use hazmark_record::spatial::Extent;
use hazmark_record::{BodyPart, GuardResult, Way, WayRule};
use hazmark_spatial::measure::nearest_between;
use hazmark_spatial::volume;
use hazmark_step::{Bounds, Progress};

use crate::site::Site;
use crate::surfaces::Piece;
use crate::words::{compared, dimension, down, points, say};
use crate::{Machine, Stop, go_on};

/// The most that a point moves between two poses, unless that takes more than [`MOST_POSES`].
const STRIDE_MM: f64 = 10.0;
const MOST_POSES: usize = 720;
/// A surface that is turned further from the motion than this cosine slides, and does not press.
const PRESSING: f64 = 0.2;

#[derive(Clone, Copy)]
struct Pinch {
    ends: [DVec3; 2],
    gap_mm: f64,
    pose: usize,
}

/// The narrowest gap in one pose, if it is less than the limit. `next` is a pose very close by.
fn pinch(site: &Site, [pose, next]: [DAffine3; 2], limit_mm: f64) -> Option<[DVec3; 2]> {
    let ends = Cell::new(None);
    let to_solids = |bounds: Bounds| {
        let moved = bounds.transformed(&pose);
        let gap = |at: usize, _| Some(Bounds::of(site.solids.pieces[at].corners).gap(&moved));
        site.solids.tree.least(limit_mm, |other| other.gap(&moved), gap).map_or(f64::MAX, |found| found.1)
    };
    let of_piece = |at: usize, best_mm: f64| {
        let resting = site.zone.pieces[at];
        let piece = Piece { corners: resting.corners.map(|corner| pose.transform_point3(corner)), ..resting };
        let (own, normal) = (Bounds::of(piece.corners), piece.normal().try_normalize()?);
        let heading =
            |point: DVec3| (next.transform_point3(pose.inverse().transform_point3(point)) - point).normalize_or_zero();
        let way = heading(piece.corners.iter().sum::<DVec3>() / 3.0);
        let way = way * way.dot(normal).signum();
        let gap = |other: usize, best_mm: f64| {
            let fixed = site.solids.pieces[other];
            let facing = -fixed.normal().normalize_or_zero().dot(way);
            let presses = facing > PRESSING || facing < -PRESSING && !(fixed.solid && piece.solid);
            let [a, b] = presses.then(|| nearest_between(piece.corners, fixed.corners))?;
            let is_ahead = !piece.solid || (b - a).dot(way) >= PRESSING * a.distance(b) - 1e-6;
            (is_ahead && a.distance(b) < best_mm).then(|| ends.set(Some([a, b]))).map(|()| a.distance(b))
        };
        (way.dot(normal) > PRESSING)
            .then(|| site.solids.tree.least(best_mm, |other| other.gap(&own), gap))?
            .map(|found| found.1)
    };
    site.zone.tree.least(limit_mm, to_solids, of_piece).and(ends.get())
}

pub fn check(
    machine: &Machine,
    site: &Site,
    zone: &Extent,
    part: BodyPart,
    progress: &Progress,
) -> Result<GuardResult, Stop> {
    let Extent::Envelope { motion, .. } = zone else {
        return Err(Stop::Undecided(say!(
            "The zone has no motion. Make it an envelope of the moving parts.",
            "Der Bereich hat keine Bewegung. Ihn als Hüllraum der bewegten Teile anlegen."
        )));
    };
    let table = &machine.standards.crushing;
    let required_mm = table.gaps_mm[&part];
    let upright = site.upright_from_world;
    let pose = |share| volume::pose(machine.index, motion, share).map(|pose| upright * pose * upright.inverse());
    const TINY: f64 = 1e-4;
    let (start, nudged) = (pose(0.0)?, pose(TINY)?);
    let corners = site.zone.pieces.iter().flat_map(|piece| piece.corners);
    let travel_mm =
        corners.map(|at| start.transform_point3(at).distance(nudged.transform_point3(at))).fold(0.0, f64::max) / TINY;
    if travel_mm < 0.1 {
        return Err(Stop::Undecided(say!("The motion has no length.", "Die Bewegung hat keine Länge.")));
    }
    let poses = ((travel_mm / STRIDE_MM).ceil() as usize).clamp(2, MOST_POSES);
    progress.add_work(poses + 1);
    let mut least: Option<Pinch> = None;
    // The ends come first: the least gap is usually there, and then rules out most of the rest.
    for at in [0, poses].into_iter().chain(1..poses) {
        go_on(progress)?;
        let share = at as f64 / poses as f64;
        let limit_mm = least.map_or(2.0 * required_mm + STRIDE_MM, |least| least.gap_mm - 1e-6);
        let found = (limit_mm > 0.0)
            .then_some([pose(share)?, pose(share + TINY)?])
            .and_then(|poses| pinch(site, poses, limit_mm));
        least = found.map(|ends| Pinch { ends, gap_mm: ends[0].distance(ends[1]), pose: at }).or(least);
        progress.advance(1);
    }
    let way = least.map(|Pinch { ends: [from, to], gap_mm, pose }| {
        let between_poses_mm = if pose % poses == 0 { 0.0 } else { travel_mm / poses as f64 / 2.0 };
        let is_curved = site.solids.near(to, site.chord_mm).any(|piece| piece.curved);
        let slack_mm = between_poses_mm + site.zone_slack_mm + if is_curved { site.chord_mm } else { 0.0 };
        let (gap_mm, percent) = ((gap_mm - slack_mm).max(0.0), 100 * pose / poses);
        let (name, english, german) = (&table.source.name, part.label("en").to_lowercase(), part.label("de"));
        let fix = |missing| {
            say!(
                "Leave {missing} mm more room, or keep people from this place.",
                "{missing} mm mehr Platz lassen oder Personen von dieser Stelle fernhalten."
            )
        };
        Way {
            what: say!(
                "Against a fixed part or the floor, at {percent} % of the motion",
                "Gegen ein festes Teil oder den Boden, bei {percent} % der Bewegung"
            ),
            cell: say!("{name}: {english}", "{name}: {german}"),
            path: points([to, from]),
            dimensions: vec![dimension("a", from, to, down(gap_mm))],
            ..compared(WayRule::Crushing, required_mm, gap_mm, fix)
        }
    });
    Ok(GuardResult {
        ways: way.into_iter().collect(),
        notes: table.source.caveat().into_iter().collect(),
        ..GuardResult::default()
    })
}
