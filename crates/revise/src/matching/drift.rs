//! Finds faces that left their surface, such as a moved hole or the end of a longer bar, from the faces around them.

use glam::DVec3;
use hazmark_record::Verdict;
use hazmark_step::geometry::Surface;
use hazmark_step::{Bounds, Progress};

use super::choose::{Bid, ratio, take_clear};
use super::exact::Overlay;
use super::faces::Pairs;
use super::shape::Kind;
use super::sweep::Sweep;

/// How much dearer the next candidate must be.
const CLEAR: f64 = 1.35;
const MOST_CANDIDATES: usize = 48;
const MOST_VOTES: usize = 1000;

/// Where a point of one box is in another, if all between is stretched evenly.
pub fn stretched(point: DVec3, from: &Bounds, to: &Bounds) -> DVec3 {
    let scale = DVec3::select(from.size().cmpgt(DVec3::splat(1e-3)), to.size() / from.size(), DVec3::ONE);
    to.centre() + (point - from.centre()) * scale
}

pub fn radius_mm(surface: Option<&Surface>) -> Option<f64> {
    match surface? {
        Surface::Cylinder { radius, .. } | Surface::Sphere { radius, .. } => Some(*radius),
        Surface::Torus { minor, .. } => Some(*minor),
        _ => None,
    }
}

struct Judge<'a> {
    overlay: &'a Overlay<'a>,
    /// Around the old body, in the new mesh space.
    old_bounds: Bounds,
}

/// What speaks for two faces being one.
struct Evidence {
    /// The share of paired neighbours that they have in common; `None` while neither has any.
    company: Option<f64>,
    shared: usize,
    /// In units of their size.
    distance: f64,
    likeness: f64,
}

impl Evidence {
    fn cost(&self) -> f64 {
        (self.distance + 0.15) / (self.company.unwrap_or(0.3) + 0.1).powi(2) / (self.likeness + 0.1)
    }

    fn is_firm(&self, with_company: bool) -> bool {
        match self.company {
            Some(company) if company >= 0.5 => {
                self.distance < 1.0 || self.likeness > 0.9 || self.shared >= 3 && company >= 0.7
            }
            Some(company) => !with_company && company >= 0.25 && self.distance < 0.5 && self.likeness > 0.4,
            None => !with_company && self.distance < 0.25 && self.likeness > 0.4,
        }
    }

    fn is_possible(&self) -> bool {
        self.is_firm(false) || self.company.is_some_and(|company| company >= 0.5) && self.likeness > 0.3
    }
}

impl Judge<'_> {
    fn centre(&self, old: usize) -> DVec3 {
        self.overlay.new_from_old.transform_point3(self.overlay.old.patches[old].centre)
    }

    fn distance_mm(&self, old: usize, new: usize) -> f64 {
        let (from, to) = (self.centre(old), self.overlay.new.patches[new].centre);
        from.distance(to).min(stretched(from, &self.old_bounds, &self.overlay.new.body.bounds).distance(to))
    }

    /// The same kind of surface, looking the same way.
    fn could_be(&self, old: usize, new: usize) -> bool {
        let Overlay { old: before, new: after, new_from_old } = self.overlay;
        let (from, to) = (&before.patches[old], &after.patches[new]);
        let axis = |surface: &Option<Surface>| Some(surface.as_ref()?.axis()?.z);
        let axes = axis(&before.body.faces[old].surface).zip(axis(&after.body.faces[new].surface));
        from.kind == to.kind
            && new_from_old.transform_vector3(from.normal).distance(to.normal) < 0.7
            && axes.is_none_or(|(a, b)| new_from_old.transform_vector3(a).dot(b).abs() > 0.85)
            && (!matches!(from.kind, Kind::Cylinder | Kind::Cone | Kind::Sphere) || from.bulge * to.bulge >= 0.0)
    }

    fn weigh(&self, old: usize, new: usize, pairs: &Pairs) -> Evidence {
        let Overlay { old: before, new: after, .. } = self.overlay;
        let (from, to) = (&before.patches[old], &after.patches[new]);
        let (mut known, mut shared, mut distance_mm) = (0, 0, self.distance_mm(old, new));
        for &neighbour in from.neighbours.iter().filter(|&&neighbour| !pairs.of_old[neighbour].new.is_empty()) {
            known += 1;
            let mut partners = pairs.of_old[neighbour].new.iter();
            let Some(&partner) = partners.find(|partner| to.neighbours.binary_search(partner).is_ok()) else {
                continue;
            };
            shared += 1;
            // A face goes along with a neighbour that moved whole.
            if ratio(before.patches[neighbour].reach_mm, after.patches[partner].reach_mm) > 0.98 {
                let shift = after.patches[partner].centre - self.centre(neighbour);
                distance_mm = distance_mm.min((self.centre(old) + shift).distance(to.centre));
            }
        }
        let known_new = to.neighbours.iter().filter(|&&neighbour| pairs.of_new[neighbour] != Verdict::Gone).count();
        let (face, other) = (&before.body.faces[old], &after.body.faces[new]);
        let radii = radius_mm(face.surface.as_ref()).zip(radius_mm(other.surface.as_ref()));
        let likeness = ratio(face.area_mm2, other.area_mm2).sqrt()
            * ratio(from.neighbours.len() as f64 + 1.0, to.neighbours.len() as f64 + 1.0)
            * radii.map_or(1.0, |(a, b)| ratio(a, b));
        let company = (known + known_new > 0).then(|| (2.0 * shared as f64 / (known + known_new) as f64).min(1.0));
        Evidence { company, shared, distance: distance_mm / (from.reach_mm + to.reach_mm + 1e-9), likeness }
    }
}

/// Pairs equal faces that moved as one. The nearest hole is the wrong one once a row has moved by half its pitch.
fn moved_together(judge: &Judge, open: &[(usize, usize)], pairs: &Pairs) -> Vec<Bid> {
    let Overlay { old: before, new: after, .. } = judge.overlay;
    let is_twin = |&(old, new): &(usize, usize)| {
        let found = judge.weigh(old, new, pairs);
        found.likeness > 0.95 && found.company.is_none_or(|company| company >= 0.5)
    };
    let twins: Vec<_> = open.iter().copied().filter(is_twin).collect();
    let shift = |&(old, new): &(usize, usize)| after.patches[new].centre - judge.centre(old);
    let shifts = Sweep::new(twins.iter().map(shift));
    let (mut of_old, mut of_new) = (vec![0; before.patches.len()], vec![0; after.patches.len()]);
    for &(old, new) in &twins {
        of_old[old] += 1;
        of_new[new] += 1;
    }
    let bid = |pair @ &(old, new): &(usize, usize)| {
        let votes = shifts.within(shift(pair), before.chord_mm).take(MOST_VOTES).count();
        (votes >= 3 && 10 * votes > 7 * of_old[old].min(of_new[new])).then(|| Bid {
            old,
            new,
            cost: 1.0 / votes as f64,
        })
    };
    take_clear(&mut twins.iter().filter_map(bid).collect(), 1.0 + 0.5 / MOST_VOTES as f64)
}

pub fn link_moved(overlay: &Overlay, pairs: &mut Pairs, progress: &Progress) {
    let judge = Judge { overlay, old_bounds: overlay.old.body.bounds.transformed(&overlay.new_from_old) };
    let news = pairs.new_with(|verdict| verdict == Verdict::Gone);
    let mut open = Vec::new();
    for old in pairs.old_with(|verdict| verdict == Verdict::Gone).into_iter().take_while(|_| !progress.is_cancelled()) {
        let possible = news.iter().filter(|&&new| judge.could_be(old, new));
        let mut ranked: Vec<_> = possible.map(|&new| (judge.weigh(old, new, pairs).cost(), new)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        open.extend(ranked.into_iter().take(MOST_CANDIDATES).map(|(_, new)| (old, new)));
    }
    let bids = |open: &[(usize, usize)], pairs: &Pairs, admits: &dyn Fn(&Evidence) -> bool| -> Vec<Bid> {
        let weighed = open.iter().map(|&(old, new)| (old, new, judge.weigh(old, new, pairs)));
        weighed
            .filter(|bid| admits(&bid.2))
            .map(|(old, new, evidence)| Bid { old, new, cost: evidence.cost() })
            .collect()
    };
    // Each pair is evidence for its neighbours, so weaker evidence is used only when the stronger has run out.
    let mut won = moved_together(&judge, &open, pairs);
    while !progress.is_cancelled() {
        won.iter().for_each(|bid| pairs.link(bid.old, bid.new, Verdict::Changed));
        open.retain(|&(old, new)| pairs.of_old[old].new.is_empty() && pairs.of_new[new] == Verdict::Gone);
        let round = |with_company| take_clear(&mut bids(&open, pairs, &|found| found.is_firm(with_company)), CLEAR);
        let Some(next) = [true, false].into_iter().map(round).find(|won| !won.is_empty()) else { break };
        won = next;
    }
    let mut doubtful = bids(&open, pairs, &Evidence::is_possible);
    doubtful.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    for bid in doubtful {
        if pairs.of_old[bid.old].new.len() < 4 {
            pairs.link(bid.old, bid.new, Verdict::Unsure);
        }
    }
}
