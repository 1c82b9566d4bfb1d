//! Finds the outlines of the drawing's areas, by tracing them on a grid that is finer than a line is wide.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::dvec2;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::facets::{Facet, Facets, Region, by_strip};
use super::polylines::simplified;
use crate::canvas::Polyline;
use crate::picture::raster::Raster;

const SAMPLES_A_LINE_WIDTH: f64 = 3.5;
const BAND_ROWS: usize = 32;
/// In samples. The steps of the grid are smaller, and so vanish.
const STRAIGHT: f64 = 1.1;
/// In samples. A region that the picture's border cuts goes on by this, so that its outline does not show there.
const BLEED: f64 = 4.0 * SAMPLES_A_LINE_WIDTH;
const NOTHING: u32 = u32::MAX;

/// Where a row enters or leaves a region: the row and the column. Sorted, they alternate.
type Crossings = Vec<[u32; 2]>;

pub(super) struct Traced {
    pub regions: BTreeMap<Region, Vec<Polyline>>,
    /// The pairs of solid facets that are seen side by side.
    pub neighbours: Vec<[u32; 2]>,
}

pub(super) fn trace(facets: &Facets, raster: &Raster, line_px: f64) -> Traced {
    let scale = SAMPLES_A_LINE_WIDTH / line_px;
    let [width, height] = (raster.lens.size_px * scale).ceil().to_array().map(|side| side as usize);
    let bands = height.div_ceil(BAND_ROWS);
    let strips = |facets: &[Facet]| by_strip(facets, BAND_ROWS as f64 / scale, bands);
    let solid = strips(&facets.solid);
    let layers: Vec<_> = facets.layers.iter().map(|(region, facets)| (*region, facets, strips(facets))).collect();
    let new_band = || Band {
        raster: Raster { width, ..raster.clone() },
        scale,
        nearness: Vec::new(),
        owner: Vec::new(),
        walls: Vec::new(),
    };
    let found = (0..bands).into_par_iter().map_init(new_band, |band, at| {
        let mut found = BTreeMap::new();
        band.solids(at * BAND_ROWS..((at + 1) * BAND_ROWS).min(height), facets, &solid[at], &mut found);
        for (region, facets, strips) in layers.iter().filter(|layer| !layer.2[at].is_empty()) {
            band.layer(*region, strips[at].iter().map(|&facet| &facets[facet as usize]), &mut found);
        }
        (found, band.neighbours())
    });
    let (found, neighbours): (Vec<_>, Vec<_>) = found.collect::<Vec<_>>().into_iter().unzip();
    let mut neighbours = neighbours.concat();
    neighbours.par_sort_unstable();
    neighbours.dedup();
    let mut regions: BTreeMap<Region, Crossings> = BTreeMap::new();
    for (region, crossings) in found.into_iter().flatten() {
        regions.entry(region).or_default().extend(crossings);
    }
    let regions = regions
        .into_par_iter()
        .map(|(region, crossings)| (region, loops(&crossings, scale, [width, height])))
        .collect();
    Traced { regions, neighbours }
}

struct Band {
    /// Its width and rows count samples, and its lens pixels.
    raster: Raster,
    scale: f64,
    nearness: Vec<f32>,
    owner: Vec<u32>,
    /// All zero between layers.
    walls: Vec<u8>,
}

impl Band {
    fn solids(&mut self, rows: Range<usize>, facets: &Facets, listed: &[u32], found: &mut BTreeMap<Region, Crossings>) {
        let (width, samples) = (self.raster.width, self.raster.width * rows.len());
        self.raster.rows = rows.clone();
        self.nearness.clear();
        self.nearness.resize(samples, 0.0);
        self.owner.clear();
        self.owner.resize(samples, NOTHING);
        self.walls.resize(samples, 0);
        let in_front = self.raster.in_front();
        for &at in listed {
            fill(&self.raster, self.scale, &facets.solid[at as usize], |slot, nearness| {
                if in_front(nearness, self.nearness[slot]) {
                    (self.nearness[slot], self.owner[slot]) = (nearness, at);
                }
            });
        }
        for (row, owners) in rows.zip(self.owner.chunks(width)) {
            let (mut column, mut within) = (0, [None; 3]);
            for run in owners.chunk_by(|a, b| a == b).chain([&[NOTHING][..]]) {
                let coat = facets.coats.get(run[0] as usize);
                let entered = coat.map_or([None; 3], |&[tint, hatch]| [Some(Region::Solid), tint, hatch]);
                for (before, after) in within.into_iter().zip(entered).filter(|(before, after)| before != after) {
                    for region in before.into_iter().chain(after) {
                        found.entry(region).or_default().push([row as u32, column]);
                    }
                }
                (column, within) = (column + run.len() as u32, entered);
            }
        }
    }

    fn neighbours(&self) -> Vec<[u32; 2]> {
        let mut pairs = FxHashSet::default();
        for stride in [1, self.raster.width] {
            let mut last = [NOTHING; 2];
            for (&one, &other) in self.owner.iter().zip(self.owner.iter().skip(stride)) {
                if one != other && [one, other] != last {
                    last = [one, other];
                    pairs.insert([one.min(other), one.max(other)]);
                }
            }
        }
        pairs.into_iter().filter(|pair| pair[1] != NOTHING).collect()
    }

    fn layer<'a>(
        &mut self,
        region: Region,
        facets: impl Iterator<Item = &'a Facet>,
        found: &mut BTreeMap<Region, Crossings>,
    ) {
        let (width, in_front, seen_or_not) =
            (self.raster.width, self.raster.in_front(), matches!(region, Region::WholeZone(_)));
        let (mut left, mut right) = (width, 0);
        for facet in facets {
            let bounds = facet.bounds();
            left = left.min((bounds.min.x * self.scale - 1.0) as usize);
            right = right.max((bounds.max.x * self.scale + 2.0) as usize).min(width);
            fill(&self.raster, self.scale, facet, |slot, nearness| {
                if seen_or_not || !in_front(self.nearness[slot], nearness) {
                    self.walls[slot] = self.walls[slot].saturating_add(1);
                }
            });
        }
        let mut depths = vec![(region, 1)];
        if let Region::Volume { number, colour, .. } = region {
            depths.push((Region::Volume { number, colour, walls: 2 }, 2));
        }
        for (row, walls) in self.raster.rows.clone().zip(self.walls.chunks_mut(width)) {
            let walls = &mut walls[left.min(right)..right];
            for &(region, least) in &depths {
                let (mut column, crossings) = (left, found.entry(region).or_default());
                for run in walls.chunk_by(|a, b| (*a >= least) == (*b >= least)) {
                    if run[0] >= least {
                        crossings.extend([column, column + run.len()].map(|column| [row as u32, column as u32]));
                    }
                    column += run.len();
                }
            }
            walls.fill(0);
        }
    }
}

#[inline]
fn fill(raster: &Raster, scale: f64, facet: &Facet, mut paint: impl FnMut(usize, f32)) {
    let corners = facet.corners.map(|corner| (corner.truncate() * scale).extend(corner.z).extend(0.0));
    raster.fill_projected(corners, &mut |slot, nearness, _| paint(slot, nearness));
}

/// Between two rows, the outline joins the crossings of both in pairs from the left. So each crossing has one
/// partner above its row and one below, and following them in turn gives closed loops.
fn loops(crossings: &Crossings, scale: f64, [width, height]: [usize; 2]) -> Vec<Polyline> {
    // An end is a crossing's index times two, plus one for its lower side.
    let mut ends: Vec<([u32; 2], usize)> = (0..2 * crossings.len())
        .map(|end| ([crossings[end / 2][0] + (end % 2) as u32, crossings[end / 2][1]], end))
        .collect();
    ends.sort_unstable();
    let mut partner = vec![0; ends.len()];
    for [(_, one), (_, other)] in ends.as_chunks().0 {
        (partner[*one], partner[*other]) = (*other, *one);
    }
    let bled = |at: u32, last: usize| match at as usize {
        0 => -BLEED,
        end if end == last => f64::from(at) + BLEED,
        _ => f64::from(at),
    };
    let point = |at: usize| dvec2(bled(crossings[at][1], width), bled(crossings[at][0], height - 1) + 0.5) / scale;
    let (mut done, mut loops) = (vec![false; crossings.len()], Vec::new());
    for first in 0..crossings.len() {
        let (mut line, mut end) = (Vec::new(), 2 * first);
        while !std::mem::replace(&mut done[end / 2], true) {
            line.push(point(end / 2));
            end = partner[end ^ 1];
        }
        if line.len() > 2 {
            line.push(line[0]);
            loops.extend(Some(simplified(&line, STRAIGHT / scale)).filter(|line| line.len() > 3));
        }
    }
    loops
}
