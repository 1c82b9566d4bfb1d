//! Draws a picture a few rows at a time, which bounds the memory and lets threads share the work.

use std::collections::BTreeSet;

use glam::{DAffine3, DVec3, Vec3, Vec4};
use hazmark_record::spatial::{Camera, Visibility};
use hazmark_spatial::{Lens, Mesh};
use hazmark_step::{Bounds, Rgba};
use image::RgbaImage;
use rayon::prelude::*;

use super::Options;
use super::lines::{Ink, Pen, RUN};
use super::raster::{Corner, Raster};
use super::surfaces::{Layers, Paint};
use crate::{Error, Scene, Signs, style};

/// What all bands share.
pub(super) struct Job<'a> {
    scene: &'a Scene,
    options: Options,
    samples: usize,
    raster: Raster,
    edge_width: f64,
    instances: Vec<Placed>,
    /// One for each stuck-on sign.
    textures: Vec<RgbaImage>,
}

struct Placed {
    instance: usize,
    view_from_mesh: DAffine3,
    rows: [f32; 2],
    rows_by_face: Vec<[f32; 2]>,
}

pub(super) struct Band<'a> {
    job: &'a Job<'a>,
    raster: Raster,
    layers: Layers,
    ink: Ink,
    corners: Vec<Corner>,
}

/// The first and last row that view-space points reach.
fn rows_of(lens: &Lens, points: impl Iterator<Item = DVec3>) -> [f32; 2] {
    points.fold([f32::MAX, f32::MIN], |[low, high], view| {
        let row = lens.pixel_of_view(view).y as f32;
        if -view.z < lens.near_mm { [f32::MIN, f32::MAX] } else { [low.min(row), high.max(row)] }
    })
}

impl<'a> Job<'a> {
    pub fn new(
        scene: &'a Scene,
        camera: &Camera,
        signs: &Signs,
        options: Options,
        samples: usize,
    ) -> Result<Self, Error> {
        let raster = Raster::new(scene, camera, options.size_px() * samples as f64);
        let lens = raster.lens;
        let place = |instance: usize| {
            let (body, view_from_mesh) =
                (scene.stage.model().body_of(instance), lens.view_from_world * scene.stage.world_from_mesh[instance]);
            let corners = body.bounds.corners().map(|corner| view_from_mesh.transform_point3(corner));
            let seen = Bounds::of(corners.map(|corner| lens.pixel_of_view(corner).extend(-corner.z)));
            let aside = seen.max.truncate().min_element() < -8.0 || seen.min.truncate().cmpgt(lens.size_px + 8.0).any();
            if seen.max.z < lens.near_mm || (aside && seen.min.z >= lens.near_mm) {
                return None;
            }
            let rows = |face| {
                rows_of(&lens, body.face_vertices(face).iter().map(|v| view_from_mesh.transform_point3(v.point())))
            };
            let rows_by_face = body.faces.iter().map(rows).collect();
            Some(Placed { instance, view_from_mesh, rows: rows_of(&lens, corners.into_iter()), rows_by_face })
        };
        let mut instances: Vec<Placed> =
            scene.stage.drawn().collect::<Vec<_>>().into_par_iter().filter_map(place).collect();
        // A zone wins over another face in the same plane.
        instances.sort_by_key(|placed| !scene.tints.touches(placed.instance));
        let textures = scene.stuck_signs.iter().map(|sign| {
            let side = sign.corners[0].distance(sign.corners[1]) / lens.pixel_mm(lens.depth_mm(sign.corners[0]));
            signs.artwork(&sign.code)?.render_premultiplied((side as u32).clamp(4, 4096))
        });
        Ok(Self {
            scene,
            options,
            samples,
            raster,
            edge_width: style::edge_width_px(options.size_px()) * samples as f64,
            instances,
            textures: textures.collect::<Result<_, _>>()?,
        })
    }
}

/// Lays a colour over a premultiplied sample.
#[inline]
fn blend(sample: &mut Rgba, colour: Vec3, opacity: f32) {
    let mixed = Vec4::from(sample.map(f32::from)).lerp(colour.extend(1.0) * 255.0, opacity);
    *sample = (mixed + 0.5).to_array().map(|channel| channel as u8);
}

impl<'a> Band<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Self { job, raster: job.raster.clone(), layers: Layers::default(), ink: Ink::default(), corners: Vec::new() }
    }

    pub fn draw(&mut self, first_row: usize, pixels: &mut [u8]) {
        let Job { scene, samples, edge_width, options, .. } = *self.job;
        let own = first_row * samples..(first_row + pixels.len() / 4 / options.width_px as usize) * samples;
        // Lines reach in from beyond the band's own rows.
        let widest = if !scene.tints.points.is_empty() {
            7.0
        } else if !scene.tints.edges.is_empty() {
            3.0
        } else {
            1.0
        };
        let halo = (edge_width * widest / 2.0) as usize + 5;
        self.raster.rows = own.start.saturating_sub(halo)..(own.end + halo).min(options.height_px as usize * samples);
        self.layers.clear(self.raster.width * self.raster.rows.len());
        let instances: Vec<&Placed> = self.job.instances.iter().filter(|placed| self.reaches(placed.rows)).collect();
        self.solids(&instances);
        self.see_through(&instances);
        self.marks();
        self.resolve(own.start, pixels);
    }

    fn reaches(&self, [low, high]: [f32; 2]) -> bool {
        high >= self.raster.rows.start as f32 - 1.0 && low <= self.raster.rows.end as f32 + 1.0
    }

    fn solids(&mut self, instances: &[&Placed]) {
        let Job { scene, edge_width, .. } = *self.job;
        let shown = |instance: usize| scene.stage.visibility[instance] == Visibility::Shown;
        for cap in &scene.caps {
            let pitch = (edge_width * 7.0).max(10.0) as isize * if cap.instance % 2 == 0 { 1 } else { -1 };
            self.mesh(&cap.mesh, false, Paint::Hatched(style::rgb(scene.cap_colour(cap.instance)), pitch));
        }
        self.faces(instances, |instance, face| {
            let colour = scene.face_colour(instance, face);
            let solid = colour[3] == 255 && (shown(instance) || scene.tints.faces.contains_key(&(instance, face)));
            solid.then(|| Paint::Solid(style::rgb(colour)))
        });
        scene.figure.iter().for_each(|figure| self.mesh(figure, false, Paint::Solid(style::rgb(style::FIGURE))));
        let view_from_world = self.raster.lens.view_from_world;
        for (sign, texture) in scene.stuck_signs.iter().zip(&self.job.textures) {
            self.layers.stick(
                &self.raster,
                sign.corners.map(|corner| view_from_world.transform_point3(corner)),
                texture,
            );
        }
        self.lines(style::FLOOR, 0.8, false, |pen| {
            segments(pen, scene.floor.iter().flat_map(|floor| &floor.lines), false)
        });
        self.lines(style::EDGE, 1.0, false, |pen| {
            pen.silhouettes();
            instances.iter().filter(|placed| shown(placed.instance)).for_each(|placed| edges(pen, scene, placed));
            segments(pen, scene.caps.iter().flat_map(|cap| &cap.mesh.lines), false);
        });
    }

    fn see_through(&mut self, instances: &[&Placed]) {
        let scene = self.job.scene;
        let ghosted = |instance: usize| scene.stage.visibility[instance] == Visibility::Ghosted;
        self.faces(instances, |instance, face| scene.tints.of_face(instance, face).map(Paint::Behind));
        self.faces(instances, |instance, face| {
            let colour = scene.face_colour(instance, face);
            match (ghosted(instance), scene.tints.of_face(instance, face)) {
                (true, None) => Some(Paint::Ghost),
                (true, Some(tint)) if !scene.tints.faces.contains_key(&(instance, face)) => {
                    Some(Paint::Glass(style::rgb(tint), style::VOLUME_OPACITY))
                }
                // Light passes two faces of a pane, which together should have its opacity.
                _ => (colour[3] < 255)
                    .then(|| Paint::Glass(style::rgb(colour), 1.0 - (1.0 - f32::from(colour[3]) / 255.0).sqrt())),
            }
        });
        for volume in &scene.volumes {
            self.layers.glazed.clear();
            self.mesh(&volume.volume.mesh, true, Paint::Glass(style::rgb(volume.colour), style::VOLUME_OPACITY));
            let glazed = std::mem::take(&mut self.layers.glazed);
            self.lines(volume.colour, 0.9, false, |pen| pen.border(&glazed));
        }
        let Layers { colour, behind, ghost_brightness, glass, .. } = &mut self.layers;
        for (sample, tint) in colour.iter_mut().zip(behind).filter(|(_, tint)| tint[3] > 0) {
            blend(sample, style::rgb(*tint), style::HIDDEN_TINT_OPACITY);
        }
        for (sample, brightness) in colour.iter_mut().zip(ghost_brightness).filter(|(_, brightness)| **brightness > 0.0)
        {
            blend(sample, style::shade(style::rgb(style::GHOST), *brightness), f32::from(style::GHOST[3]) / 255.0);
        }
        for (sample, glass) in colour.iter_mut().zip(glass).filter(|(_, glass)| glass.w > 0.0) {
            blend(sample, glass.truncate() / glass.w, 1.0 - (-glass.w).exp());
        }
        if !self.layers.ghost_nearness.is_empty() {
            self.lines(style::GHOST_EDGE, 0.8, true, |pen| {
                pen.silhouettes();
                instances.iter().filter(|placed| ghosted(placed.instance)).for_each(|placed| edges(pen, scene, placed));
            });
        }
    }

    /// The coloured lines and points.
    fn marks(&mut self) {
        let scene = self.job.scene;
        for volume in scene.volumes.iter().filter(|volume| !volume.volume.mesh.lines.is_empty()) {
            self.lines(volume.colour, 1.0, false, |pen| segments(pen, &volume.volume.mesh.lines, true));
        }
        self.lines(style::UNMESHED, 2.0, false, |pen| segments(pen, &scene.unmeshed, true));
        let lines = &scene.tinted_lines;
        for colour in lines
            .iter()
            .map(|(_, colour)| *colour)
            .chain(scene.tints.points.iter().map(|point| point.1))
            .collect::<BTreeSet<_>>()
        {
            let points: Vec<_> =
                scene.tints.points.iter().filter(|point| point.1 == colour).map(|point| [point.0; 2]).collect();
            let lines: Vec<_> = lines.iter().filter(|line| line.1 == colour).map(|line| line.0).collect();
            for (lines, width) in [(lines, 3.0), (points, 7.0)] {
                let faint = style::with_opacity(colour, 2.0 * style::HIDDEN_TINT_OPACITY);
                self.lines(faint, width, false, |pen| {
                    pen.nearness = &[];
                    segments(pen, &lines, true);
                });
                self.lines(colour, width, false, |pen| segments(pen, &lines, true));
            }
        }
    }

    fn faces(&mut self, instances: &[&Placed], paint_of: impl Fn(usize, usize) -> Option<Paint>) {
        for placed in instances {
            let (body, pose) = (self.job.scene.stage.model().body_of(placed.instance), placed.view_from_mesh);
            let turn = pose.matrix3.as_mat3();
            for (at, face) in body.faces.iter().enumerate() {
                let Some(paint) =
                    self.reaches(placed.rows_by_face[at]).then(|| paint_of(placed.instance, at)).flatten()
                else {
                    continue;
                };
                self.corners.clear();
                self.corners.extend(body.face_vertices(face).iter().map(|vertex| Corner {
                    view: pose.transform_point3(vertex.point()),
                    value: style::brightness((turn * vertex.unit_normal()).normalize_or(Vec3::Z)),
                }));
                let corner = |vertex: u32| self.corners[(vertex - face.vertices.start) as usize];
                self.layers.draw(
                    &self.raster,
                    body.face_triangles(face).iter().map(|triangle| triangle.map(corner)),
                    true,
                    paint,
                );
            }
        }
    }

    fn mesh(&mut self, mesh: &Mesh, sectioned: bool, paint: Paint) {
        let lens = self.raster.lens;
        let turn = lens.view_from_world.matrix3.as_mat3();
        self.corners.clear();
        self.corners.extend(mesh.positions.iter().zip(&mesh.normals).map(|(&position, &normal)| Corner {
            view: lens.view_from_world.transform_point3(position),
            value: style::brightness(turn * normal),
        }));
        if self.reaches(rows_of(&lens, self.corners.iter().map(|corner| corner.view))) {
            let triangles = mesh.triangles.iter().map(|triangle| triangle.map(|vertex| self.corners[vertex as usize]));
            self.layers.draw(&self.raster, triangles, sectioned, paint);
        }
    }

    /// `width` is in widths of an edge.
    fn lines(&mut self, colour: Rgba, width: f64, of_ghosts: bool, draw: impl FnOnce(&mut Pen)) {
        let nearness = if of_ghosts { &self.layers.ghost_nearness } else { &self.layers.nearness };
        self.ink.clear(nearness.len());
        draw(&mut Pen { raster: &self.raster, nearness, ink: &mut self.ink, width: width * self.job.edge_width });
        if self.ink.used {
            let (rgb, opacity) = (style::rgb(colour), f32::from(colour[3]) / (255.0 * 255.0));
            let runs = self.layers.colour.chunks_mut(RUN).zip(self.ink.cover.chunks(RUN));
            let inked = runs.filter(|(_, covers)| covers.iter().fold(0, |any, cover| any | cover) > 0);
            let samples = inked.flat_map(|(samples, covers)| samples.iter_mut().zip(covers));
            for (sample, &cover) in samples.filter(|(_, cover)| **cover > 0) {
                // The pale outline of a ghost must not lighten a dark edge.
                if !of_ghosts || sample[3] < 200 || style::rgb(*sample).element_sum() > 0.6 {
                    blend(sample, rgb, opacity * f32::from(cover));
                }
            }
        }
    }

    fn resolve(&self, first_row: usize, pixels: &mut [u8]) {
        let (samples, width) = (self.job.samples, self.raster.width);
        let rows = self.layers.colour[(first_row - self.raster.rows.start) * width..].chunks(width * samples);
        let share = (1 << 16) / (samples * samples) as u32 + 1;
        for (pixels, rows) in pixels.as_chunks_mut::<4>().0.chunks_mut(width / samples).zip(rows) {
            for (x, pixel) in pixels.iter_mut().enumerate() {
                let mut sum = [0_u32; 4];
                for sample in (0..samples).flat_map(|row| &rows[row * width + x * samples..][..samples]) {
                    sum = std::array::from_fn(|at| sum[at] + u32::from(sample[at]));
                }
                let mean = sum.map(|sum| ((sum * share + (1 << 15)) >> 16) as u8);
                *pixel = if self.job.options.transparent {
                    mean
                } else {
                    mean.map(|channel| channel.saturating_add(255 - mean[3]))
                };
            }
        }
    }
}

fn segments<'a>(pen: &mut Pen, world: impl IntoIterator<Item = &'a [DVec3; 2]>, sectioned: bool) {
    let view_from_world = pen.raster.lens.view_from_world;
    world.into_iter().for_each(|ends| pen.segment(ends.map(|end| view_from_world.transform_point3(end)), sectioned));
}

fn edges(pen: &mut Pen, scene: &Scene, placed: &Placed) {
    let body = scene.stage.model().body_of(placed.instance);
    let (top, bottom) = (pen.raster.rows.start as f32 - 1.0, pen.raster.rows.end as f32 + 1.0);
    let near =
        |face: &u32| placed.rows_by_face[*face as usize][1] >= top && placed.rows_by_face[*face as usize][0] <= bottom;
    for edge in body.edges.iter().filter(|edge| edge.faces.iter().flatten().any(near) && Scene::draws_edge(body, edge))
    {
        body.segments(edge)
            .for_each(|ends| pen.segment(ends.map(|end| placed.view_from_mesh.transform_point3(end)), true));
    }
}
