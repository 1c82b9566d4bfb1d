//! Samples an edge between its two vertices.

use std::f64::consts::TAU;

use glam::DVec3;

use super::tolerance::{Allowance, spread, turn};
use crate::geometry::Curve;
use crate::limits::EDGE_POINTS;
use crate::read::topology::BrepEdge;

#[derive(Default)]
pub struct Polyline {
    /// From the start vertex to the end vertex, which it holds exactly.
    pub points: Vec<DVec3>,
    /// For each segment, from its middle to the curve. Empty for a straight edge.
    pub bulges: Vec<DVec3>,
    /// It does not keep the tolerance that was asked for.
    pub coarse: bool,
}

/// Each `level` doubles the number of segments.
pub fn sample(edge: &BrepEdge, allowance: Allowance, level: u8) -> Polyline {
    let [start, end] = if edge.same_sense { edge.ends } else { [edge.ends[1], edge.ends[0]] };
    let times = 1 << level;
    let mut line = match &edge.curve {
        Ok(Curve::Line { .. }) | Err(_) => Polyline {
            points: (0..=times).map(|i| start.lerp(end, i as f64 / times as f64)).collect(),
            ..Polyline::default()
        },
        Ok(curve @ Curve::Circle { frame, radius }) => {
            let (from, sweep) = sweep(curve, edge, start, end);
            let tolerance = allowance.for_length(radius * sweep);
            let count = (tolerance.steps(radius * sweep, sweep, 1.0) - 1e-6).ceil().max(1.0) as usize;
            let count = count.saturating_mul(times).min(EDGE_POINTS);
            let (half, mut out) = (glam::DVec2::from_angle(sweep / count as f64 / 2.0), glam::DVec2::from_angle(from));
            let (x, y) = (frame.x * *radius, frame.y() * *radius);
            let mut line = Polyline {
                points: Vec::with_capacity(count + 1),
                bulges: Vec::with_capacity(count),
                coarse: tolerance != allowance.asked,
            };
            for _ in 0..count {
                line.points.push(frame.origin + x * out.x + y * out.y);
                out = half.rotate(out);
                line.bulges.push((x * out.x + y * out.y) * (1.0 - half.x));
                out = half.rotate(out);
            }
            line.points.push(end);
            line
        }
        Ok(curve) => {
            let mut line = Polyline::default();
            let pieces = ranges(curve, edge, start, end);
            for &(from, to) in &pieces {
                line.points.pop();
                follow(curve, from, to, allowance, times, &mut line);
            }
            line
        }
    };
    if line.points.len() < 2
        || !line.points.iter().all(|point| point.abs().max_element() < crate::limits::COORDINATE_MM)
    {
        line = Polyline { points: vec![start, end], bulges: vec![], coarse: line.points.len() > 1 };
    }
    line.coarse |= line.points.len() >= EDGE_POINTS;
    let last = line.points.len() - 1;
    (line.points[0], line.points[last]) = (start, end);
    if !edge.same_sense {
        line.points.reverse();
        line.bulges.reverse();
    }
    line
}

fn is_closed(edge: &BrepEdge) -> bool {
    edge.vertices[0] == edge.vertices[1] || edge.ends[0].distance_squared(edge.ends[1]) < 1e-16
}

/// The start and the length of an edge's parameter range on a circle or an ellipse.
fn sweep(curve: &Curve, edge: &BrepEdge, start: DVec3, end: DVec3) -> (f64, f64) {
    let from = curve.invert(start);
    (from, if is_closed(edge) { TAU } else { (curve.invert(end) - from).rem_euclid(TAU) })
}

/// The stretches of the curve that the edge covers, in order. There are two where it passes a closed curve's joint.
fn ranges(curve: &Curve, edge: &BrepEdge, start: DVec3, end: DVec3) -> Vec<(f64, f64)> {
    if curve.is_periodic() {
        let (from, sweep) = sweep(curve, edge, start, end);
        return vec![(from, from + sweep)];
    }
    let Some((low, high)) = curve.domain() else { return vec![(curve.invert(start), curve.invert(end))] };
    let (first, last) = (curve.at(low).0, curve.at(high).0);
    let near = |a: DVec3, b: DVec3| a.distance_squared(b) < 1e-10;
    let from = if near(start, first) { low } else { curve.invert(start) };
    let to = if near(end, last) { high } else { curve.invert(end) };
    if from == low && to == high {
        return vec![(low, high)];
    }
    let size = [0.3, 0.5, 0.7].map(|share| first.distance(curve.at(low + (high - low) * share).0));
    let size = size.into_iter().fold(0.0, f64::max);
    let joined = first.distance(last) < 0.01 * size;
    if !joined || from < to && !is_closed(edge) {
        return vec![if is_closed(edge) && joined { (low, high) } else { (from, to) }];
    }
    let stretches = [(from, high), (low, to)].into_iter();
    let tiny =
        |&(a, b): &(f64, f64)| b - a < 0.01 * (high - low) && curve.at(a).0.distance(curve.at(b).0) < 1e-4 * size;
    let kept: Vec<_> = stretches.filter(|stretch| !tiny(stretch)).collect();
    if kept.is_empty() { vec![(low, high)] } else { kept }
}

/// Appends points from `from` to `to`, which may be the lesser.
fn follow(curve: &Curve, from: f64, to: f64, allowance: Allowance, times: usize, line: &mut Polyline) {
    let (low, high) = (from.min(to), from.max(to));
    if !(low < high && (high - low).is_finite()) {
        return;
    }
    let stations = curve.stations(low, high);
    let probes = [0.0, 0.35, 0.7, 1.0].map(|share| curve.at(low + (high - low) * share).0);
    let tolerance = allowance.for_length(probes.windows(2).map(|pair| pair[0].distance(pair[1])).sum());
    line.coarse |= tolerance != allowance.asked;
    let nudge = (high - low) * 1e-9;
    let heading = |t: f64| curve.at(t).1.normalize_or_zero();
    let (mut cuts, mut costs, mut run_start) = (vec![low], Vec::with_capacity(stations.len()), 0);
    let (mut point, mut direction) = (curve.at(low).0, heading(low + nudge));
    for (index, &(t, may_break)) in stations.iter().enumerate().skip(1) {
        let is_last = index + 1 == stations.len();
        let (next, slope) = curve.at(if may_break || is_last { t - nudge } else { t });
        let (arriving, chord) = (slope.normalize_or_zero(), (next - point).normalize_or_zero());
        let bend = turn(direction, chord) + turn(chord, arriving);
        costs.push(tolerance.steps(point.distance(next), bend, 0.85) * 1.03);
        (point, direction) = (next, if may_break { heading(t + nudge) } else { arriving });
        if is_last || turn(arriving, direction) > 0.02 {
            // A bend gets a point inside, so that two edges between the same vertices never coincide.
            let least = if costs.iter().sum::<f64>() > 0.1 { 2 } else { 1 };
            costs.iter_mut().for_each(|cost| *cost *= times as f64);
            spread(
                &stations[run_start..=index],
                &costs,
                least * times,
                EDGE_POINTS.saturating_sub(cuts.len()),
                &mut cuts,
            );
            costs.clear();
            run_start = index;
        }
    }
    if from > to {
        cuts.reverse();
    }
    let mut before = (cuts[0], curve.at(cuts[0]).0);
    line.points.push(before.1);
    for &t in &cuts[1..] {
        let next = (t, curve.at(t).0);
        halve(curve, before, next, tolerance.sag(), 6, line);
        before = next;
    }
}

/// Appends the segment's end, and points before it where the spacing misjudged the curve.
fn halve(curve: &Curve, a: (f64, DVec3), b: (f64, DVec3), sag: f64, depth: u8, line: &mut Polyline) {
    let t = (a.0 + b.0) / 2.0;
    let (middle, along) = (curve.at(t).0, (b.1 - a.1).normalize_or_zero());
    let bulge = (middle - a.1).reject_from_normalized(along);
    if bulge.length() > sag && depth > 0 && line.points.len() < EDGE_POINTS {
        halve(curve, a, (t, middle), sag, depth - 1, line);
        halve(curve, (t, middle), b, sag, depth - 1, line);
    } else {
        line.points.push(b.1);
        line.bulges.push(bulge);
    }
}
