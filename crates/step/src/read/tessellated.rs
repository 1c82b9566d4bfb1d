//! Faces that AP242 gives as triangles.

use std::sync::{Arc, Mutex, PoisonError};

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::Reader;
use crate::Id;
use crate::error::{Fault, Read};
use crate::part21::{Cursor, Entity, Kind};

pub struct Triangles {
    pub points: Vec<DVec3>,
    /// One for each point, or none.
    pub normals: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
}

/// A body's faces usually share one long list of points, which is read once.
#[derive(Default)]
pub struct CoordinateLists(Mutex<FxHashMap<Id, Arc<Vec<DVec3>>>>);

impl Reader<'_> {
    fn coordinates(&self, id: Id, lists: &CoordinateLists) -> Read<Arc<Vec<DVec3>>> {
        let mut lists = lists.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(list) = lists.get(&id) {
            return Ok(list.clone());
        }
        let points = self.store.expect(id, Kind::CoordinatesList)?.skip(2)?.list(|c| self.in_range(id, c.triple()?))?;
        Ok(lists.entry(id).or_insert(points.into()).clone())
    }

    pub(super) fn triangles(&self, entity: Entity, lists: &CoordinateLists) -> Read<Triangles> {
        let mut a = entity.attributes()?;
        let all = self.coordinates(a.skip(1)?.id()?, lists)?;
        let normals = a.skip(1)?.list(|list| Ok(list.triple()?.normalize_or_zero()))?;
        if matches!(entity.kind, Kind::TriangulatedFace | Kind::ComplexTriangulatedFace) {
            a.skip(1)?;
        }
        let chosen = a.list(Cursor::count)?;
        let count = if chosen.is_empty() { all.len() } else { chosen.len() };
        let out_of_range = || Fault::new(entity.id, "has a point number that is out of range");
        let mut runs =
            || a.list(|run| run.list(|c| c.count()?.checked_sub(1).filter(|&i| i < count).ok_or_else(out_of_range)));
        let mut corners = Vec::new();
        // A plain triangle is a strip of three.
        for strip in runs()? {
            let turned = |(i, t): (usize, &[usize])| if i % 2 == 0 { [t[0], t[1], t[2]] } else { [t[1], t[0], t[2]] };
            corners.extend(strip.windows(3).enumerate().map(turned));
        }
        if matches!(entity.kind, Kind::ComplexTriangulatedFace | Kind::ComplexTriangulatedSurfaceSet) {
            for fan in runs()? {
                corners.extend(fan.windows(2).skip(1).map(|pair| [fan[0], pair[0], pair[1]]));
            }
        }
        let mut used: Vec<usize> = corners.iter().flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let point =
            |&i: &usize| all.get(chosen.get(i).map_or(i, |n| n.wrapping_sub(1))).copied().ok_or_else(out_of_range);
        Ok(Triangles {
            points: used.iter().map(point).collect::<Read<_>>()?,
            normals: match normals.len() {
                1 => vec![normals[0]; used.len()],
                given if given == count => used.iter().map(|&i| normals[i]).collect(),
                _ => Vec::new(),
            },
            triangles: corners.iter().map(|t| t.map(|i| used.partition_point(|&u| u < i) as u32)).collect(),
        })
    }
}
