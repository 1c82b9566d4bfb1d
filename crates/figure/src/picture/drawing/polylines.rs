//! Makes few long lines of many short ones.

use glam::DVec2;

use crate::canvas::Polyline;

/// Ends closer than about this are one point.
const WELD_PX: f64 = 1.0 / 16.0;
/// A gap of up to this many welds, which a sliver of the mesh leaves, is closed.
const BRIDGE: i32 = 5;
const STRAIGHT_PX: f64 = 0.06;
/// A line that is shorter would be a speck.
const SHORTEST_PX: f64 = 0.8;

/// Joins segments end to end. A segment that comes twice is drawn once.
pub(super) fn chained(mut segments: Vec<[DVec2; 2]>) -> Vec<Polyline> {
    let key = |point: DVec2| (point / WELD_PX).round().as_ivec2().to_array();
    segments.retain(|ends| key(ends[0]) != key(ends[1]));
    segments.iter_mut().for_each(|ends| ends.sort_by_key(|end| key(*end)));
    segments.sort_by_cached_key(|ends| ends.map(key));
    segments.dedup_by_key(|ends| ends.map(key));
    let mut ends: Vec<_> = segments.as_flattened().iter().enumerate().map(|(at, end)| (key(*end), at)).collect();
    ends.sort_unstable();
    let (mut used, mut lines) = (vec![false; segments.len()], Vec::new());
    for first in 0..segments.len() {
        if std::mem::replace(&mut used[first], true) {
            continue;
        }
        let mut line = Vec::from(segments[first]);
        for _ in 0..2 {
            line.reverse();
            while let Some(tip) = line.last().map(|tip| key(*tip)) {
                let free_near = |x: i32, reach: i32| {
                    let from = ends.partition_point(|end| end.0 < [x, tip[1] - reach]);
                    ends[from..].iter().take_while(|end| end.0 <= [x, tip[1] + reach]).find(|end| !used[end.1 / 2])
                };
                let bridged = || (tip[0] - BRIDGE..=tip[0] + BRIDGE).find_map(|x| free_near(x, BRIDGE));
                let Some(&(_, end)) = free_near(tip[0], 0).or_else(bridged) else { break };
                used[end / 2] = true;
                line.extend([end, end ^ 1].map(|end| segments.as_flattened()[end]));
            }
        }
        if line.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>() >= SHORTEST_PX {
            lines.push(simplified(&line, STRAIGHT_PX));
        }
    }
    lines
}

/// By Douglas and Peucker's method. The line has at least two points.
pub(super) fn simplified(line: &[DVec2], tolerance: f64) -> Polyline {
    let (mut kept, mut start, mut goals) = (vec![line[0]], 0, vec![line.len() - 1]);
    while let Some(&end) = goals.last() {
        let along = line[end] - line[start];
        let share_of = along / along.length_squared().max(1e-18);
        let away = |at: usize| {
            let offset = line[at] - line[start];
            (offset - along * offset.dot(share_of).clamp(0.0, 1.0)).length_squared()
        };
        match (start + 1..end).map(|at| (at, away(at))).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((farthest, away)) if away > tolerance * tolerance => goals.push(farthest),
            _ => {
                kept.push(line[end]);
                start = end;
                goals.pop();
            }
        }
    }
    kept
}
