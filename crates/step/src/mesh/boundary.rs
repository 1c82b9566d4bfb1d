//! Strings the polylines of a face's edges together into loops of points.

use super::Failure;
use super::edges::Polyline;
use super::face::Bounded;
use super::rings::{Corner, NO_EDGE};
use crate::read::topology::{EdgeUse, Loop};

impl Bounded<'_> {
    fn walk(&self, uses: &[EdgeUse]) -> Result<Vec<Corner>, Failure> {
        let mut corners =
            Vec::with_capacity(uses.iter().map(|used| self.polylines[used.edge as usize].points.len()).sum());
        let ends = |used: &EdgeUse| {
            let points = &self.polylines[used.edge as usize].points;
            points.first().zip(points.last()).map(|(&a, &b)| if used.forward { [a, b] } else { [b, a] })
        };
        let mut rest = uses
            .iter()
            .map(|used| Some((*used, ends(used)?)))
            .collect::<Option<Vec<_>>>()
            .ok_or("one of its edges cannot be read")?;
        for index in 0..rest.len() {
            // Some exporters list a loop's edges out of order, or with the wrong flag.
            if let Some(tip) =
                index.checked_sub(1).map(|before| rest[before].1[1]).filter(|&tip| tip != rest[index].1[0])
            {
                let choices = (index..rest.len().min(index + 200)).flat_map(|other| [(other, 0), (other, 1)]);
                let gap = |&(other, end): &(usize, usize)| rest[other].1[end].distance(tip);
                let best =
                    choices.min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|best| gap(best) < 0.01 * gap(&(index, 0)));
                if let Some((other, end)) = best {
                    rest.swap(index, other);
                    rest[index].0.forward ^= end == 1;
                    rest[index].1.rotate_left(end);
                }
            }
            let EdgeUse { edge, forward } = rest[index].0;
            let Polyline { points, bulges, .. } = &self.polylines[edge as usize];
            for step in 0..points.len() - 1 {
                let (point, segment) =
                    if forward { (step, step) } else { (points.len() - 1 - step, points.len() - 2 - step) };
                let bulge = bulges.get(segment).copied().unwrap_or_default();
                corners.push(Corner { point: points[point], edge, bulge, ..Corner::default() });
            }
        }
        Ok(corners)
    }

    /// Each loop's corners, with the face on the left as seen against the surface's own normal.
    pub fn loops(&self, without_seams: bool) -> Result<Vec<Vec<Corner>>, Failure> {
        let mut loops = Vec::with_capacity(self.loops.len());
        for bound in self.loops {
            match bound {
                Loop::Edges(range) if without_seams => {
                    for uses in drop_seams(&self.uses[range.clone()]) {
                        loops.push(self.walk(&uses)?);
                    }
                }
                Loop::Edges(range) => loops.push(self.walk(&self.uses[range.clone()])?),
                Loop::Polygon(points) => {
                    loops.push(
                        points.iter().map(|&point| Corner { point, edge: NO_EDGE - 1, ..Corner::default() }).collect(),
                    );
                }
                Loop::Vertex(_) => {}
            }
        }
        for corners in &mut loops {
            corners.dedup_by(|next, kept| {
                let same = next.point == kept.point;
                if same {
                    *kept = *next;
                }
                same
            });
            if corners.len() > 1 && corners[0].point == corners[corners.len() - 1].point {
                corners.pop();
            }
        }
        loops.retain(|corners| corners.len() > 1);
        Ok(loops)
    }
}

/// The loops that remain of one when the edges that it runs along both ways are taken out.
fn drop_seams(uses: &[EdgeUse]) -> Vec<Vec<EdgeUse>> {
    let (mut loops, mut open) = (Vec::new(), Vec::<EdgeUse>::new());
    for &used in uses {
        match open.iter().position(|other| other.edge == used.edge && other.forward != used.forward) {
            Some(twin) => {
                loops.push(open.split_off(twin + 1));
                open.pop();
            }
            None => open.push(used),
        }
    }
    loops.push(open);
    loops
}
