use serde::{Deserialize, Serialize};

/// How closely a mesh follows the exact geometry.
///
/// No point of a triangle or of an edge's polyline is further than the chord from its surface or curve. Along one
/// segment an edge turns by at most the angle, and so does the surface along either parameter of one triangle.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Tolerance {
    chord_mm: f64,
    angle_rad: f64,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { chord_mm: 0.1, angle_rad: 0.35 }
    }
}

impl Tolerance {
    pub fn new(chord_mm: f64, angle_rad: f64) -> Result<Self, String> {
        if !(1e-4..=1e4).contains(&chord_mm) {
            return Err(format!("the chord must be from 0.0001 to 10000 mm, not {chord_mm}"));
        }
        if !(0.01..=1.6).contains(&angle_rad) {
            return Err(format!("the angle must be from 0.01 to 1.6 rad, not {angle_rad}"));
        }
        Ok(Self { chord_mm, angle_rad })
    }

    pub fn chord_mm(self) -> f64 {
        self.chord_mm
    }

    pub fn angle_rad(self) -> f64 {
        self.angle_rad
    }

    /// For a face that is small beside the chord. Each level halves the segments of an arc.
    pub(super) fn finer(self, level: u8) -> Self {
        Self {
            chord_mm: self.chord_mm / f64::from(1 << (2 * level)),
            angle_rad: self.angle_rad / (1.0 + f64::from(level) / 2.0),
        }
    }

    /// What a triangle's side may sag. On a quadratic surface its inside then sags by at most 4/3 of that.
    pub(super) fn sag(self) -> f64 {
        0.72 * self.chord_mm
    }

    /// How many segments an arc needs if each may sag by `share` of the allowance. Not rounded.
    pub(super) fn steps(self, length: f64, turn: f64, share: f64) -> f64 {
        // An arc sags by length x turn / 8.
        (turn / self.angle_rad).max((length * turn / (8.0 * share * self.sag())).sqrt())
    }
}

/// The tolerance that was asked for, and how far it gives way where that would take endless points.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub asked: Tolerance,
    /// The chord is at least this share of an edge's or a face's own length.
    pub least_share: f64,
}

impl Allowance {
    pub fn for_length(self, length_mm: f64) -> Tolerance {
        Tolerance { chord_mm: self.asked.chord_mm.max(self.least_share * length_mm), ..self.asked }
    }
}

/// Cuts the range of `stations` into at least `least` and at most `most` pieces of equal cost, and appends the ends of
/// the pieces. `costs[i]` is the cost from station `i` to the next.
pub(super) fn spread(stations: &[(f64, bool)], costs: &[f64], least: usize, most: usize, out: &mut Vec<f64>) {
    let (first, last) = (stations[0].0, stations[stations.len() - 1].0);
    let total: f64 = costs.iter().sum();
    let pieces = ((total - 1e-6).ceil() as usize).clamp(least, most.max(least));
    // A little cost for length alone spreads the points along straight stretches too.
    let for_length = (total * 0.02 + 1e-9) / (last - first);
    let each = (total + for_length * (last - first)) / pieces as f64;
    let (mut before, mut placed) = (0.0, 1);
    for (pair, cost) in stations.windows(2).zip(costs) {
        let (from, to) = (pair[0].0, pair[1].0);
        let cost = cost + for_length * (to - from);
        while placed < pieces && placed as f64 * each < before + cost {
            out.push(from + (to - from) * (placed as f64 * each - before) / cost);
            placed += 1;
        }
        before += cost;
    }
    out.push(last);
}

/// The angle between two unit vectors, close enough for small angles and never too small by much; 0 if one is zero.
pub(super) fn turn(a: glam::DVec3, b: glam::DVec3) -> f64 {
    if a == glam::DVec3::ZERO || b == glam::DVec3::ZERO {
        return 0.0;
    }
    let chord = a.distance(b);
    chord * (1.0 + chord * chord / 22.0)
}
