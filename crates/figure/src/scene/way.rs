//! The way in that a guard check found. It is drawn over the machine, so that no guard hides it.

use std::sync::Arc;

use glam::{DVec2, DVec3, dvec2};
use hazmark_record::spatial::{Extent, Staging, Up, Visibility};
use hazmark_record::{AnyItem, Classification, Dimension, GuardCheck, GuardVerdict, Id, PsiRevision, View};
use hazmark_spatial::{Index, Lens, Stage, camera, staging, volume};
use hazmark_step::Rgba;

use super::{Marks, Problem};
use crate::layout::Rect;
use crate::{style, text};

const WAY: Rgba = [0, 92, 230, 255];

#[derive(Debug, Clone, PartialEq)]
pub struct WayMark {
    path: Vec<DVec3>,
    dimensions: Vec<Dimension>,
    /// Each with its colour.
    openings: Vec<(Vec<DVec3>, Rgba)>,
}

/// In pixels, in the order of drawing.
#[derive(Default)]
pub struct WayDrawing {
    /// Each with its colour and width.
    pub lines: Vec<(Vec<DVec2>, Rgba, f64)>,
    /// Each is centred in a card.
    pub labels: Vec<(Rect, String)>,
}

impl Marks {
    /// Adds the worst way of a view's guard check. A stale one is reported and not drawn.
    #[must_use]
    pub fn with_way(mut self, record: &PsiRevision, check: Option<Id>, language: &str) -> Self {
        self.way = check.and_then(|id| WayMark::of(record, id));
        let stale = check.and_then(|id| record.guard_checks.get(id)).filter(|one| record.fresh_result(one).is_none());
        self.problems.extend(stale.map(|check| Problem {
            subject: check.head().title(language),
            cause: "its way in is not drawn, because it has not been run since the last change".into(),
        }));
        self
    }
}

impl WayMark {
    /// The worst way of a fresh result, with the openings of all that fail.
    pub fn of(record: &PsiRevision, check: Id) -> Option<Self> {
        let ways = &record.fresh_result(record.guard_checks.get(check)?)?.ways;
        let (worst, points) = (ways.first()?, |points: &[[f64; 3]]| points.iter().map(|&at| at.into()).collect());
        let openings = ways.iter().filter(|way| way.verdict == worst.verdict).flat_map(|way| {
            let colour = if way.verdict == GuardVerdict::Pass { style::RISK[0] } else { style::UNMESHED };
            way.openings.iter().map(move |outline| (points(outline), colour))
        });
        Some(Self { path: points(&worst.path), dimensions: worst.dimensions.clone(), openings: openings.collect() })
    }

    pub fn drawn(&self, lens: &Lens, font_px: f64) -> WayDrawing {
        let (mut drawing, unit_px) = (WayDrawing::default(), font_px / 13.0);
        let seen = |points: &[DVec3]| points.iter().map(|&at| lens.project(at)).collect::<Option<Vec<DVec2>>>();
        for (outline, colour) in &self.openings {
            let ring = seen(outline).map(|ring| [&ring[..], &ring[..ring.len().min(1)]].concat());
            drawing.lines.extend(ring.map(|ring| (ring, *colour, 2.0 * unit_px)));
        }
        let mut rimmed = |lines: &[Vec<DVec2>], colour, width_px: f64| {
            drawing.lines.extend(lines.iter().map(|line| (line.clone(), style::PAPER, width_px + 2.0 * unit_px)));
            drawing.lines.extend(lines.iter().map(|line| (line.clone(), colour, width_px)));
        };
        let ends = self.dimensions.iter().flat_map(|one| one.ends).filter_map(|end| lens.project(end.into()));
        let middle = Rect::around(ends).centre();
        let mut labels: Vec<(Rect, String)> = Vec::new();
        for Dimension { ends, label } in &self.dimensions {
            let Some(&[from, to]) = seen(&ends.map(DVec3::from)).as_deref() else { continue };
            let across = (to - from).normalize_or(DVec2::X).perp();
            let tick = |end: DVec2| vec![end - across * 5.0 * unit_px, end + across * 5.0 * unit_px];
            rimmed(&[vec![from, to], tick(from), tick(to)], style::INK, 1.2 * unit_px);
            let outward = across.dot(from.midpoint(to) - middle).signum();
            let half = dvec2(text::width_em(label, false) + 0.9, 1.5) * font_px / 2.0;
            let beside = across * (half.dot(across.abs()) + 7.0 * unit_px) * outward;
            let places = [1.0, -1.0, 3.0, -3.0].map(|side| from.midpoint(to) + beside * side);
            let is_free = |at: &DVec2| {
                labels.iter().all(|(other, _)| (other.centre() - *at).abs().cmpgt(other.size() / 2.0 + half).any())
            };
            let centre = places.into_iter().find(is_free).unwrap_or(places[0]);
            labels.push((Rect { min: centre - half, max: centre + half }, label.clone()));
        }
        if let Some(path) = seen(&self.path)
            && let Some(&tip) = path.last()
        {
            let back = path.iter().rev().find_map(|at| (*at - tip).try_normalize()).unwrap_or(DVec2::X);
            let barb = |angle: f64| tip + DVec2::from_angle(angle).rotate(back) * 12.0 * unit_px;
            rimmed(&[vec![barb(0.45), tip, barb(-0.45)], path], WAY, 3.0 * unit_px);
        }
        WayDrawing { labels, ..drawing }
    }
}

/// An internal view from the side of the worst way, with all but the zone's parts ghosted. None if there is no way.
pub fn view_of_check(
    check: &GuardCheck,
    revision: &PsiRevision,
    index: &Arc<Index>,
    up: Up,
    aspect: f64,
) -> Option<View> {
    let way = revision.fresh_result(check)?.ways.first()?;
    let zone = revision.zones.get(check.zone)?;
    let ends = way.dimensions.iter().flat_map(|dimension| dimension.ends);
    let mut points: Vec<DVec3> = way.path.iter().copied().chain(ends).map(DVec3::from).collect();
    let [right, sky, _] = camera::model_axes(up);
    let inward = (*points.get(way.path.len().checked_sub(1)?)? - points[0]).reject_from(sky).normalize_or(right);
    let (mut shown, members) = (Staging::default(), zone.extent().map(volume::members).unwrap_or_default());
    staging::isolate(&mut shown, index, members, Visibility::Ghosted).ok()?;
    staging::set(&mut shown, index, &check.removed, Visibility::Hidden).ok()?;
    if let Some(Extent::Topology(members)) = zone.extent() {
        let places = index.resolve_all(members).ok()?;
        points.extend(Stage::new(index, &shown).bounds_of(&places).corners());
    }
    if let Some(volume) = zone.extent().and_then(|extent| volume::mesh(index, extent).ok().flatten()) {
        points.extend(hazmark_step::Bounds::of(volume.mesh.positions.iter().copied()).corners());
    }
    let start = camera::overview(&points, up, aspect, camera::FILL);
    let turned = camera::looking_from(&start, inward.cross(sky) - 0.55 * inward + 0.4 * sky, up);
    Some(View {
        classification: Classification::Internal,
        caption: way.what.clone(),
        camera: Some(camera::fit_points(&turned, &points, aspect, DVec2::splat(0.7))),
        staging: shown,
        order: revision.next_view_order(),
        hazards: Some(revision.hazards_in(check.zone).iter().map(|hazard| hazard.id).collect()),
        guard_check: Some(check.id),
        ..View::new(check.name.clone())
    })
}
