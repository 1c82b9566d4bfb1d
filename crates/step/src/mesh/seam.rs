//! Makes plain polygons of rings that go round a closed surface, by cutting a seam of our own between them.

use glam::DVec2;

use super::Failure;
use super::chart::{Chart, uv_of};
use super::rings::{Corner, NO_EDGE, Ring};

/// Closed polygons whose even-odd inside is the face, and whether the file's loops had to be turned round for that.
pub fn close(chart: &Chart, mut rings: Vec<Ring>) -> Result<(Vec<Ring>, bool), Failure> {
    let mut turned = false;
    if rings.iter().all(|ring| ring.shift == DVec2::ZERO) {
        let areas: Vec<f64> = rings.iter().map(Ring::area).collect();
        let largest = (0..rings.len()).max_by(|&a, &b| areas[a].abs().total_cmp(&areas[b].abs()));
        turned = largest.is_some_and(|index| areas[index] < 0.0);
        // On a surface with no boundary, a clockwise loop is a hole. One that spans a period cannot be.
        let fits = |index: usize| {
            let (low, high) = rings[index].bounds();
            (0..2).all(|axis| !chart.periodic[axis] || (high - low)[axis] < 0.99 * chart.period()[axis])
        };
        if largest.is_some_and(|index| !(turned && is_boundless(chart) && fits(index))) {
            rings.swap(0, largest.unwrap_or(0));
            gather_holes(chart, &mut rings);
            return Ok((rings, turned));
        }
        turned = false;
    }
    let Some(around) = way_round(chart, &rings)? else { return whole_domain(chart, rings).map(|rings| (rings, false)) };
    let band = Band { chart, around, up: if around == 0 { 1.0 } else { -1.0 } };
    let (mut winding, mut holes): (Vec<Ring>, Vec<Ring>) =
        rings.into_iter().partition(|ring| ring.shift != DVec2::ZERO);
    let (lower, upper) = band.rims(&mut winding, &holes, &mut turned)?;
    if chart.periodic[1 - around] {
        holes.iter_mut().for_each(|hole| band.lift_above(hole, &lower));
    }
    let outer = band.cut(lower, upper, &mut holes)?;
    holes.insert(0, outer);
    gather_holes(chart, &mut holes);
    Ok((holes, turned))
}

fn is_boundless(chart: &Chart) -> bool {
    let capped = |axis: usize| chart.poles.iter().filter(|pole| pole.axis == axis).count() == 2;
    (0..2).any(|axis| chart.periodic[axis] && (chart.periodic[1 - axis] || capped(1 - axis)))
}

/// The parameter along which the face goes round, if it does.
fn way_round(chart: &Chart, rings: &[Ring]) -> Result<Option<usize>, Failure> {
    let winds = |axis: usize| rings.iter().any(|ring| ring.shift[axis] != 0.0);
    let once = |ring: &Ring| ring.shift.abs().cmple(chart.period() * 1.5).all();
    match (winds(0), winds(1)) {
        _ if !rings.iter().all(once) => Err("a loop goes round its surface more than once"),
        (true, true) => Err("its loops go round its surface in both directions"),
        (false, false) => Ok((0..2).find(|&axis| chart.periodic[axis])),
        (along_u, _) => Ok(Some(usize::from(!along_u))),
    }
}

fn whole_domain(chart: &Chart, mut rings: Vec<Ring>) -> Result<Vec<Ring>, Failure> {
    let Chart { low, high, .. } = *chart;
    if !matches!(chart.surface, crate::geometry::Surface::Spline(_)) {
        return Err("it has no boundary that encloses an area");
    }
    let corners = [low, DVec2::new(high.x, low.y), high, DVec2::new(low.x, high.y)];
    rings.insert(0, Ring { corners: corners.map(|uv| Corner::on_surface(chart, uv)).into(), shift: DVec2::ZERO });
    Ok(rings)
}

/// Moves each hole by whole periods into the first ring.
fn gather_holes(chart: &Chart, rings: &mut [Ring]) {
    let Some((outer, holes)) = rings.split_first_mut().filter(|_| chart.periodic != [false; 2]) else { return };
    let ((low, high), period) = (outer.bounds(), chart.period());
    let turns = |axis: usize| {
        if chart.periodic[axis] { ((high - low)[axis] / period[axis] / 2.0).ceil().min(200.0) as i32 } else { 0 }
    };
    for hole in holes {
        let (own_low, own_high) = hole.bounds();
        let middle = (own_low + own_high) / 2.0;
        hole.translate(chart.unwrap(middle, (low + high) / 2.0) - middle);
        let probes = [0, 1, 2].map(|third| hole.corners[third * hole.corners.len() / 3].uv);
        let inside = |by: &DVec2| probes.iter().filter(|&&probe| outer.contains(probe + *by)).count() >= 2;
        let shifts =
            (-turns(0)..=turns(0)).flat_map(|u| (-turns(1)..=turns(1)).map(move |v| DVec2::new(u.into(), v.into())));
        hole.translate(
            [DVec2::ZERO].into_iter().chain(shifts.map(|turns| turns * period)).find(inside).unwrap_or_default(),
        );
    }
}

/// A face that goes round its surface along the parameter `around`, between a lower and an upper rim.
struct Band<'a> {
    chart: &'a Chart<'a>,
    around: usize,
    /// The sign of the other parameter to the left of someone going round forwards.
    up: f64,
}

impl Band<'_> {
    fn height(&self, uv: DVec2) -> f64 {
        uv[1 - self.around] * self.up
    }

    fn heights(&self, ring: &Ring) -> (f64, f64) {
        let (low, high) = ring.bounds();
        (self.height(low).min(self.height(high)), self.height(low).max(self.height(high)))
    }

    fn mean_height(&self, ring: &Ring) -> f64 {
        let weighted = ring.segments().map(|(a, b)| (b - a)[self.around] * self.height((a + b) / 2.0));
        weighted.sum::<f64>() / ring.shift[self.around]
    }

    /// A rim of our own at one value of the other parameter, running forwards.
    fn level(&self, value: f64, from: f64, pole: Option<glam::DVec3>) -> Ring {
        let period = self.chart.period()[self.around];
        let corner = |quarter: u8| {
            let corner =
                Corner::on_surface(self.chart, uv_of(self.around, from + period * f64::from(quarter) / 4.0, value));
            Corner { point: pole.unwrap_or(corner.point), ..corner }
        };
        Ring { corners: (0..4).map(corner).collect(), shift: uv_of(self.around, period, 0.0) }
    }

    /// The surface's own end as a rim, if it has one: a pole, or with `open` also a spline's side.
    fn natural_rim(&self, upper: bool, from: f64, open: bool) -> Option<Ring> {
        let (axis, high) = (1 - self.around, upper == (self.up > 0.0));
        let pole = self.chart.poles.iter().find(|pole| pole.axis == axis && pole.high == high).map(|pole| pole.point);
        let value = self.chart.end(axis, high);
        let mut rim = (pole.is_some() || open && value.is_finite()).then(|| self.level(value, from, pole))?;
        if upper {
            rim.reverse();
        }
        Some(rim)
    }

    /// The lower rim, which runs forwards, and the upper one, which runs back.
    fn rims(&self, winding: &mut Vec<Ring>, holes: &[Ring], turned: &mut bool) -> Result<(Ring, Ring), Failure> {
        let forwards = |ring: &Ring| ring.shift[self.around] > 0.0;
        let closed_across = self.chart.periodic[1 - self.around];
        let unbounded = "its loops leave it open at one end";
        match (winding.pop(), winding.pop()) {
            _ if !winding.is_empty() => Err("more than two of its loops go round its surface"),
            (Some(mut lower), Some(mut upper)) => {
                let swapped =
                    if closed_across { !forwards(&lower) } else { self.mean_height(&lower) > self.mean_height(&upper) };
                if swapped {
                    std::mem::swap(&mut lower, &mut upper);
                }
                *turned = !forwards(&lower) && forwards(&upper);
                for (ring, wanted) in [(&mut lower, true), (&mut upper, false)] {
                    if forwards(ring) != wanted {
                        ring.reverse();
                    }
                }
                if closed_across {
                    let period = self.chart.period()[1 - self.around];
                    let gap = (self.mean_height(&upper) - self.mean_height(&lower)) / period;
                    upper.translate(uv_of(self.around, 0.0, (1.0 - (gap - 1e-9).ceil()) * period * self.up));
                }
                Ok((lower, upper))
            }
            (Some(mut ring), None) => {
                let (from, is_lower) = (ring.corners[0].uv[self.around], forwards(&ring));
                let mut other = self.natural_rim(is_lower, from, false);
                if other.is_none() {
                    other = self.natural_rim(!is_lower, from, false);
                    *turned = other.is_some();
                }
                if *turned {
                    ring.reverse();
                }
                let other = other.ok_or(unbounded)?;
                Ok(if forwards(&ring) { (ring, other) } else { (other, ring) })
            }
            (None, _) if closed_across => {
                let period = self.chart.period()[1 - self.around];
                let spans: Vec<_> = holes.iter().map(|hole| self.heights(hole)).collect();
                let room = |height: &f64| {
                    let clear = |&(low, high): &(f64, f64)| {
                        ((height - low).rem_euclid(period) - (high - low)).min((low - height).rem_euclid(period))
                    };
                    spans.iter().map(clear).fold(period, f64::min)
                };
                let best = (0..64).map(|i| period * f64::from(i) / 64.0).max_by(|a, b| room(a).total_cmp(&room(b)));
                let height = best.filter(|height| room(height) > 0.0).ok_or("its holes leave no room for a seam")?;
                let lower = self.level(height * self.up, 0.0, None);
                let mut upper = lower.clone();
                upper.reverse();
                upper.translate(uv_of(self.around, 0.0, period * self.up));
                Ok((lower, upper))
            }
            (None, _) => self.natural_rim(false, 0.0, true).zip(self.natural_rim(true, 0.0, true)).ok_or(unbounded),
        }
    }

    fn lift_above(&self, hole: &mut Ring, lower: &Ring) {
        let (period, (low, high)) = (self.chart.period()[1 - self.around], self.heights(hole));
        let turns = (((low + high) / 2.0 - self.mean_height(lower)) / period).floor();
        hole.translate(uv_of(self.around, 0.0, -turns * period * self.up));
    }

    /// Joins the lower rim to the upper by bridges, from the highest corner so far to the nearest one in sight above
    /// it. Holes in the way become part of the seam, so no edge gains a point that its other face lacks.
    fn cut(&self, mut joined: Ring, upper: Ring, holes: &mut Vec<Ring>) -> Result<Ring, Failure> {
        holes.push(upper);
        while joined.shift != DVec2::ZERO {
            let top = (0..joined.corners.len())
                .max_by(|&a, &b| self.height(joined.corners[a].uv).total_cmp(&self.height(joined.corners[b].uv)));
            let top = top.unwrap_or(0);
            let from = joined.corners[top];
            let (ring, corner, by) = self.in_sight(from.uv, holes).ok_or("no seam can be cut between its loops")?;
            let mut other = holes.remove(ring);
            other.translate(by);
            let bridge = |corner: Corner| Corner { edge: NO_EDGE, bulge: glam::DVec3::ZERO, ..corner };
            let mut corners: Vec<Corner> = joined.walk(top).collect();
            let ends = [corners.len() - 1, corners.len() + other.corners.len()];
            corners.extend(other.walk(corner).map(|corner| corner.moved(joined.shift)));
            for end in ends {
                corners[end] = bridge(corners[end]);
            }
            let shift = joined.shift + other.shift;
            joined = Ring { corners, shift: if other.shift == DVec2::ZERO { shift } else { DVec2::ZERO } };
        }
        Ok(joined)
    }

    /// The ring and corner to bridge to, and the whole periods that bring it near.
    fn in_sight(&self, from: DVec2, rings: &[Ring]) -> Option<(usize, usize, DVec2)> {
        let (around, period) = (self.around, self.chart.period()[self.around]);
        let near = |uv: DVec2, to: DVec2| uv_of(around, ((to - uv)[around] / period).round() * period, 0.0);
        let top = rings.iter().map(|ring| self.heights(ring).1).fold(f64::MIN, f64::max);
        let rise = (top - self.height(from)).max(1e-300);
        let mut candidates = Vec::new();
        for (index, ring) in rings.iter().enumerate() {
            for (corner, Corner { uv, .. }) in ring.corners.iter().enumerate() {
                let (by, above) = (near(*uv, from), self.height(*uv) - self.height(from));
                if above >= 0.0 || ring.shift != DVec2::ZERO {
                    let cost = (*uv + by - from)[around].abs() / period + 0.05 * above.abs() / rise;
                    candidates.push((cost + f64::from(u8::from(above < 0.0)), index, corner, by));
                }
            }
        }
        candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let clear = |&&(_, index, corner, by): &&(f64, usize, usize, DVec2)| {
            let to = rings[index].corners[corner].uv + by;
            let opposite = |a: f64, b: f64| a * b < 0.0;
            !rings.iter().flat_map(Ring::segments).any(|(a, b)| {
                let (a, b) = (a + near(a, (from + to) / 2.0), b + near(a, (from + to) / 2.0));
                let touches = a.abs_diff_eq(to, 1e-9 * period) || b.abs_diff_eq(to, 1e-9 * period);
                !touches
                    && opposite((to - from).perp_dot(a - from), (to - from).perp_dot(b - from))
                    && opposite((b - a).perp_dot(from - a), (b - a).perp_dot(to - a))
            })
        };
        candidates
            .iter()
            .take(200)
            .find(clear)
            .or(candidates.first())
            .map(|&(_, index, corner, by)| (index, corner, by))
    }
}
