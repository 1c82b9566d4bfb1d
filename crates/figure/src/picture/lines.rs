//! Edges and silhouettes.
//!
//! Whether a line is hidden is decided on its centre line alone, and the visible part is then drawn at full width.
//! So a line needs almost no depth offset, and does not show through thin sheet.

use glam::{DVec2, DVec3, dvec2};

use super::raster::Raster;

/// The samples that are looked at together, to pass over those with nothing to draw.
pub(super) const RUN: usize = 32;

/// How much of each sample is covered by lines of one colour.
#[derive(Default)]
pub(super) struct Ink {
    pub cover: Vec<u8>,
    pub used: bool,
}

/// Draws lines where `nearness` does not hide them. With no `nearness`, nothing is hidden.
pub(super) struct Pen<'a> {
    pub raster: &'a Raster,
    pub nearness: &'a [f32],
    pub ink: &'a mut Ink,
    /// In samples.
    pub width: f64,
}

impl Ink {
    pub fn clear(&mut self, samples: usize) {
        if std::mem::take(&mut self.used) {
            self.cover.fill(0);
        }
        self.cover.resize(samples, 0);
    }
}

impl Pen<'_> {
    /// The ends are in view space, and may be the same.
    pub fn segment(&mut self, ends: [DVec3; 2], sectioned: bool) {
        /// A line in a valley lies this many sample widths behind its walls.
        const BIAS: f32 = 1.6;
        let raster = self.raster;
        let Some([a, b]) = raster.segment(ends, sectioned) else { return };
        let (low, high) = (dvec2(0.0, raster.rows.start as f64), dvec2(raster.width as f64, raster.rows.end as f64));
        if a.truncate().max(b.truncate()).cmplt(low).any() || a.truncate().min(b.truncate()).cmpgt(high).any() {
            return;
        }
        let along = (b - a).truncate();
        let inverse = along.recip().clamp(DVec2::splat(-1e12), DVec2::splat(1e12));
        let (enter, leave) = ((low - a.truncate()) * inverse, (high - a.truncate()) * inverse);
        let (from, to) = (enter.min(leave).max_element().max(0.0), enter.max(leave).min_element().min(1.0));
        // The steps are those of the whole segment, so that neighbouring bands agree.
        let steps = (along.length() / (self.width / 3.0).max(0.8)).ceil().max(1.0);
        let (constant, factor) = raster.nearness_per_sample();
        for step in (from * steps).ceil() as i64..=(to * steps) as i64 {
            let at = a.lerp(b, step as f64 / steps);
            if at.z as f32 + BIAS * (constant + factor * at.z as f32) >= self.farthest_around(at.truncate()) {
                self.dot(at.truncate());
            }
        }
    }

    /// Marks the places where the depth jumps: the outlines of curved faces.
    pub fn silhouettes(&mut self) {
        /// In sample widths of depth.
        const JUMP: f32 = 5.0;
        let (width, nearness) = (self.raster.width, self.nearness);
        let (constant, factor) = self.raster.nearness_per_sample();
        for (stride, offset) in [(1, dvec2(1.0, 0.5)), (width, dvec2(0.5, 1.0))] {
            let jumps = |(&here, &next): (&f32, &f32)| {
                (next - here).abs() > JUMP * (constant + factor * if here > next { here } else { next })
            };
            // Most runs have no jump, which is quick to tell of a whole run at once.
            let runs = nearness.chunks(RUN).zip(nearness[stride.min(nearness.len())..].chunks(RUN)).enumerate();
            let runs =
                runs.filter(|(_, (here, next))| here.iter().zip(*next).fold(false, |any, pair| any | jumps(pair)));
            for slot in runs.flat_map(|(run, (_, next))| run * RUN..run * RUN + next.len()) {
                let (here, next) = (nearness[slot], nearness[slot + stride]);
                if !jumps((&here, &next)) || (stride == 1 && (slot + 1) % width == 0) {
                    continue;
                }
                let jump = next - here;
                // A steep face goes on as steeply on at least one side.
                let before = slot.checked_sub(stride).map_or(jump, |slot| here - nearness[slot]);
                let after = nearness.get(slot + 2 * stride).map_or(jump, |beyond| beyond - next);
                if (before / jump).max(after / jump) < 0.4 || here.min(next) == 0.0 {
                    self.dot(dvec2((slot % width) as f64, (slot / width + self.raster.rows.start) as f64) + offset);
                }
            }
        }
    }

    /// Draws around the samples that are set.
    pub fn border(&mut self, inside: &[bool]) {
        let width = self.raster.width;
        for (row, (line, below)) in inside.chunks(width).zip(inside.chunks(width).skip(1)).enumerate() {
            for x in (1..width).filter(|&x| line[x] != line[x - 1] || line[x] != below[x]) {
                self.dot(dvec2(x as f64, (row + self.raster.rows.start) as f64 + 1.0));
            }
        }
    }

    fn farthest_around(&self, at: DVec2) -> f32 {
        let Raster { width, rows, .. } = self.raster;
        let columns = [at.x - 0.5, at.x + 0.5].map(|x| (x as usize).min(width - 1));
        let lines = [at.y - 0.5, at.y + 0.5].map(|y| (y as usize).clamp(rows.start, rows.end - 1) - rows.start);
        lines
            .iter()
            .flat_map(|line| columns.map(|x| self.nearness.get(line * width + x).copied().unwrap_or(0.0)))
            .fold(f32::MAX, f32::min)
    }

    fn dot(&mut self, at: DVec2) {
        let Raster { width, rows, .. } = self.raster;
        let reach = self.width / 2.0 + 0.5;
        let span = |centre: f64| ((centre - reach + 0.5) as usize, (centre + reach + 0.5) as usize);
        let ((left, right), (top, bottom)) = (span(at.x), span(at.y));
        self.ink.used = true;
        for row in top.max(rows.start)..bottom.min(rows.end) {
            for column in left..right.min(*width) {
                let away = (dvec2(column as f64, row as f64) + 0.5 - at).as_vec2().length();
                let cover = &mut self.ink.cover[(row - rows.start) * width + column];
                *cover = (*cover).max(((reach as f32 - away) * 255.0) as u8);
            }
        }
    }
}
