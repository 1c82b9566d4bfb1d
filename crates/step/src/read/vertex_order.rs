//! Finds the edges that the file gives with their two vertices exchanged. On a circle that would pick the wrong arc.

use super::topology::{BrepEdge, BrepFace, EdgeUse, Loop, Shape};
use crate::Id;
use crate::error::Read;

/// Exchanges the vertices of each edge that runs backwards in the loops of both its faces. Where it does so in one
/// loop only, that loop's flag is at fault, and the edge stays.
pub fn repair(faces: &[BrepFace], edges: &mut [(Id, Read<BrepEdge>)]) -> Vec<Id> {
    let ends = |used: &EdgeUse| {
        let [start, end] = edges[used.edge as usize].1.as_ref().map_or([0; 2], |edge| edge.vertices);
        if used.forward { [start, end] } else { [end, start] }
    };
    let mut backwards = Vec::new();
    for face in faces {
        let Ok(Shape::Bounded { loops, .. }) = &face.shape else { continue };
        for bound in loops {
            let Loop::Edges(range) = bound else { continue };
            let (uses, count) = (&face.uses[range.clone()], range.len());
            if uses.windows(2).all(|pair| ends(&pair[0])[1] == ends(&pair[1])[0]) {
                continue;
            }
            let is_backwards = |&index: &usize| {
                let [before, [start, end], after] = [count - 1, 0, 1].map(|by| ends(&uses[(index + by) % count]));
                start != end && before.contains(&end) && after.contains(&start)
            };
            let found: Vec<usize> = (0..count).filter(is_backwards).collect();
            // If all the open edges are, it is the list that runs backwards. Of two edges, either may be at fault.
            let open = uses.iter().map(ends).filter(|[start, end]| start != end).count();
            if count == 2 || found.len() < open {
                backwards.extend(found.into_iter().map(|index| uses[index].edge));
            }
        }
    }
    backwards.sort_unstable();
    let mut repaired = Vec::new();
    for run in backwards.chunk_by(|a, b| a == b).filter(|run| run.len() == 2) {
        if let (id, Ok(edge)) = &mut edges[run[0] as usize] {
            edge.vertices.reverse();
            edge.ends.reverse();
            repaired.push(*id);
        }
    }
    repaired
}
