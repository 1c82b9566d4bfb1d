//! How large a ball can pass from one free point to another close by.
//!
//! Each point is first lifted: moved away from what is near it, so that the ball around it only grows. Two points
//! whose balls part ways have a neck between them, which is found by lifting the tightest point of the line between.

use glam::DVec3;

use crate::surfaces::Surfaces;

/// An empty ball. A radius is never followed beyond what was asked for.
#[derive(Clone, Copy)]
pub struct Ball {
    pub centre: DVec3,
    pub radius_mm: f64,
}

#[derive(Clone, Copy)]
pub struct Neck {
    pub at: DVec3,
    pub direction: DVec3,
    /// A ball of this radius is known to pass.
    pub least_mm: f64,
    /// A larger one is known not to.
    pub most_mm: f64,
}

impl Neck {
    pub fn is_exact(&self) -> bool {
        self.most_mm <= 1.03 * self.least_mm + 0.03
    }

    /// A ball that only stopped growing for want of precision has all its contacts on one side.
    pub fn has_two_sides(&self, solids: &Surfaces) -> bool {
        let way = |to: DVec3| (to - self.at).normalize_or_zero();
        let ways: Vec<DVec3> =
            solids.near(self.at, 1.05 * self.most_mm + 0.05).map(|piece| way(piece.nearest(self.at))).collect();
        common_way(&ways).length() < 0.6
    }
}

impl Ball {
    /// The radius that can move from one centre to the other without leaving the two balls.
    pub fn waist_mm(&self, other: &Self) -> f64 {
        let (a, b, apart) = (self.radius_mm, other.radius_mm, self.centre.distance(other.centre));
        if apart * apart <= (a * a - b * b).abs() + 1e-12 {
            return a.min(b);
        }
        let along = (apart * apart + a * a - b * b) / (2.0 * apart);
        (a * a - along * along).max(0.0).sqrt()
    }
}

/// The shortest vector in the convex hull of some (Gilbert's iteration): the way that gains on all of them.
fn common_way(ways: &[DVec3]) -> DVec3 {
    let mut best = ways.first().copied().unwrap_or_default();
    for _ in 0..if ways.len() > 1 { 24 } else { 0 } {
        let worst = ways.iter().copied().min_by(|a, b| a.dot(best).total_cmp(&b.dot(best))).unwrap_or(best);
        let gain = best.dot(best - worst);
        if gain < 1e-5 {
            break;
        }
        best = best.lerp(worst, (gain / best.distance_squared(worst)).min(1.0));
    }
    best
}

/// Grows the ball around `start` by moving it, within the plane square to `across` if one is given. No step leaves
/// the ball, so it never slips through a neck.
pub fn lift(solids: &Surfaces, start: DVec3, across: Option<DVec3>, goal_mm: f64) -> Ball {
    const FLAT: f64 = 0.03;
    let Some(first) = solids.nearest(start, goal_mm) else { return Ball { centre: start, radius_mm: goal_mm } };
    let mut ball = Ball { centre: start, radius_mm: first.distance_mm };
    let (mut known, mut ways, mut step_mm) = (vec![first.piece], Vec::new(), first.distance_mm);
    for _ in 0..80 {
        if step_mm <= 2e-3 * ball.radius_mm || ball.centre.distance(start) > 2.2 * goal_mm {
            break;
        }
        let away = |piece: &usize, from: DVec3| from - solids.pieces[*piece].nearest(from);
        ways.clear();
        ways.extend(known.iter().map(|piece| away(piece, ball.centre)).filter_map(|away| {
            let way = (away.length() <= ball.radius_mm + 0.5 * step_mm).then(|| away.normalize_or_zero())?;
            Some(across.map_or(way, |normal| way.reject_from_normalized(normal)))
        }));
        let way = common_way(&ways);
        let stride_mm = step_mm.min((goal_mm - ball.radius_mm) / way.length().max(FLAT) + 0.01);
        let trial = ball.centre + way.normalize_or_zero() * stride_mm;
        if way.length() < FLAT || known.iter().any(|piece| away(piece, trial).length() <= ball.radius_mm) {
            step_mm /= 2.5;
            continue;
        }
        let Some(contact) = solids.nearest(trial, goal_mm) else { return Ball { centre: trial, radius_mm: goal_mm } };
        if !known.contains(&contact.piece) {
            if known.len() == 8 {
                let gap = |at: &usize| away(&known[*at], ball.centre).length();
                let farthest = (0..known.len()).max_by(|a, b| gap(a).total_cmp(&gap(b)));
                known.swap_remove(farthest.unwrap_or(0));
            }
            known.push(contact.piece);
        }
        if contact.distance_mm > ball.radius_mm {
            ball = Ball { centre: trial, radius_mm: contact.distance_mm };
            step_mm = (2.0 * step_mm).min(ball.radius_mm);
        }
    }
    ball
}

/// The radii that a question is about: more than `wide_mm` is wide, and nothing is asked of less than `narrow_mm`.
#[derive(Clone, Copy)]
pub struct Radii {
    pub narrow_mm: f64,
    pub wide_mm: f64,
}

pub enum Passage {
    Wide,
    Narrow(Neck),
    /// Nothing could be shown. The other ways through the same opening will tell.
    Unknown,
}

fn squeeze(solids: &Surfaces, ends: [DVec3; 2], heading: DVec3, radii: Radii, depth: u8) -> Passage {
    let Some((tightest, least_mm)) = solids.tightest(ends, radii.wide_mm) else { return Passage::Wide };
    if least_mm < 1e-3 {
        return Passage::Unknown;
    }
    let chord = ends[1] - ends[0];
    let direction = if chord.length() > 0.1 * least_mm { chord.normalize() } else { heading };
    let top = lift(solids, tightest, Some(direction), 1.12 * radii.wide_mm);
    let neck = Neck { at: top.centre, direction, least_mm, most_mm: top.radius_mm };
    let is_tight = top.radius_mm < radii.wide_mm;
    if depth == 0 || is_tight && (neck.is_exact() || top.radius_mm < radii.narrow_mm) {
        return Passage::Narrow(neck);
    }
    let mut found = Neck { least_mm: top.radius_mm, ..neck };
    for half in [[ends[0], top.centre], [top.centre, ends[1]]] {
        match squeeze(solids, half, direction, radii, depth - 1) {
            Passage::Wide => {}
            Passage::Unknown => return Passage::Narrow(neck),
            Passage::Narrow(part) => {
                let tighter = if part.most_mm < 0.98 * found.most_mm { part } else { found };
                found = Neck { least_mm: found.least_mm.min(part.least_mm), ..tighter };
            }
        }
    }
    if found.least_mm >= radii.wide_mm { Passage::Wide } else { Passage::Narrow(found) }
}

/// `points` see each other, and `lifted` are their balls.
pub fn between(solids: &Surfaces, points: [DVec3; 2], lifted: [Ball; 2], radii: Radii) -> Passage {
    if lifted[0].waist_mm(&lifted[1]) >= radii.wide_mm {
        return Passage::Wide;
    }
    let heading = (points[1] - points[0]).normalize_or(DVec3::Z);
    let whole = squeeze(solids, lifted.map(|ball| ball.centre), heading, radii, 4);
    let settles = |neck: &Neck| neck.is_exact() || neck.most_mm < radii.narrow_mm;
    if matches!(&whole, Passage::Wide) || matches!(&whole, Passage::Narrow(neck) if settles(neck)) {
        return whole;
    }
    // Parts close behind an opening push large balls aside, so that the line between them misses it.
    let mut goal_mm = points[0].distance(points[1]).max(0.6 * radii.narrow_mm).max(2.0);
    while goal_mm < radii.wide_mm {
        let ends = points.map(|point| lift(solids, point, None, goal_mm).centre);
        match squeeze(solids, ends, heading, Radii { wide_mm: 0.85 * goal_mm, ..radii }, 3) {
            Passage::Wide => goal_mm *= 1.8,
            Passage::Narrow(neck) if neck.most_mm < 0.85 * goal_mm => return Passage::Narrow(neck),
            _ => break,
        }
    }
    whole
}
