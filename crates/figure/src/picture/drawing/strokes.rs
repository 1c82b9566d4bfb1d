//! The lines that are seen.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3, Vec3};
use hazmark_step::Rgba;
use rayon::prelude::*;

use super::curves::{self, Weight};
use super::facets::{Facets, Placed, Region, mesh_triangles};
use super::polylines::chained;
use super::sight::Sight;
use crate::canvas::{Polyline, Shape};
use crate::picture::raster::Raster;
use crate::{Scene, style};

/// By [`Weight`]: the colour, and the width in line widths.
const PENS: [(Rgba, f64); 4] = [(style::SMALL_PRINT, 0.5), (style::INK, 0.55), (style::INK, 0.9), (style::INK, 1.45)];
/// The heaviest line of a part whose faces are narrower than so many line widths. Heavier ones would run together.
const SLENDER: [(f64, Weight); 2] = [(2.2, Weight::Wire), (7.0, Weight::Crease)];

pub(super) struct Strokes<'a> {
    scene: &'a Scene,
    raster: &'a Raster,
    line_px: f64,
    solids: Sight,
    ghosts: Sight,
}

impl<'a> Strokes<'a> {
    pub fn new(scene: &'a Scene, raster: &'a Raster, mut facets: Facets, line_px: f64) -> Self {
        let (ghosts, size_px) = (facets.layers.remove(&Region::Ghost).unwrap_or_default(), raster.lens.size_px);
        Self { scene, raster, line_px, solids: Sight::new(facets.solid, size_px), ghosts: Sight::new(ghosts, size_px) }
    }

    /// Of the ghosts, and of the parts that are shown.
    pub fn edges(&self, instances: &[Placed], piercings: &[[DVec3; 2]]) -> [Shape; 2] {
        let model = self.scene.stage.model();
        let body_of = |placed: &Placed| model.instances[placed.instance].body as usize;
        let used: BTreeSet<usize> = instances.iter().map(body_of).collect();
        let study = |(at, body)| used.contains(&at).then(|| (curves::edge_normals(body), curves::breadth_mm(body)));
        let bodies: Vec<_> = model.bodies.par_iter().enumerate().map(study).map(Option::unwrap_or_default).collect();
        let lines = instances.par_iter().map(|placed| self.of_part(placed, &bodies[body_of(placed)]));
        let (mut ghosts, mut parts) = (Vec::new(), PENS.map(|_| Vec::new()));
        for (placed, lines) in instances.iter().zip(lines.collect::<Vec<_>>()) {
            for (all, lines) in parts.iter_mut().zip(lines) {
                if placed.ghosted { &mut ghosts } else { all }.extend(lines);
            }
        }
        parts[Weight::Contour as usize]
            .extend(self.seen(self.scene.caps.iter().flat_map(|cap| &cap.mesh.lines), false));
        let piercings = piercings.iter().flat_map(|ends| self.solids.seen(*ends)).map(flat);
        parts[Weight::Crease as usize].extend(chained(piercings.collect()));
        let parts = parts.into_iter().zip(PENS).map(|(lines, (colour, width))| self.stroke(lines, colour, width));
        [
            Shape::group("ghost-edges", vec![self.stroke(ghosts, style::GHOST_LINE, 0.7)]),
            Shape::group("edges", parts.collect()),
        ]
    }

    fn of_part(&self, placed: &Placed, (normals, breadth_mm): &(Vec<[Vec3; 2]>, f64)) -> [Vec<Polyline>; 4] {
        let mut segments = PENS.map(|_| Vec::new());
        let slender = SLENDER.iter().find(|(widths, _)| breadth_mm / placed.pixel_mm < widths * self.line_px);
        let heaviest = slender.map_or(Weight::Contour, |slender| slender.1);
        curves::of_body(
            placed,
            normals,
            self.raster,
            self.scene.stage.model().tolerance.chord_mm(),
            &mut |weight, ends| {
                let mut seen = self.unhidden(ends, true);
                if placed.ghosted {
                    seen = seen.into_iter().flat_map(|piece| self.ghosts.seen(piece)).collect();
                }
                segments[(weight as usize).min(heaviest as usize)].extend(seen.into_iter().map(flat));
            },
        );
        segments.map(chained)
    }

    /// The floor and the person.
    pub fn props(&self) -> Shape {
        let floor = self.seen(self.scene.floor.iter().flat_map(|floor| &floor.lines), false);
        let triangles = self.scene.figure.iter().flat_map(|figure| mesh_triangles(self.raster, figure));
        let limbs = triangles.filter_map(|corners| curves::silhouette(self.raster, corners, 1.0));
        let limbs = chained(limbs.flat_map(|ends| self.unhidden(ends, false)).map(flat).collect());
        Shape::group("scale", vec![self.stroke(floor, style::FLOOR, 0.8), self.stroke(limbs, style::SMALL_PRINT, 0.9)])
    }

    /// The coloured lines and points. A tinted edge or point is faint where it is hidden.
    pub fn marks(&self) -> Shape {
        let (scene, mut shapes) = (self.scene, Vec::new());
        for volume in &scene.volumes {
            shapes.push(self.stroke(self.seen(&volume.volume.mesh.lines, true), volume.colour, 1.0));
        }
        shapes.push(self.stroke(self.seen(&scene.unmeshed, true), style::UNMESHED, 2.0));
        let faint = |colour| style::with_opacity(colour, 2.0 * style::HIDDEN_TINT_OPACITY);
        let nothing = Sight::new(Vec::new(), self.raster.lens.size_px);
        for colour in scene.tinted_lines.iter().map(|line| line.1).collect::<BTreeSet<_>>() {
            let lines = scene.tinted_lines.iter().filter(|line| line.1 == colour).map(|line| &line.0);
            let whole = lines.clone().filter_map(|ends| self.raster.segment(self.in_view(*ends), true));
            shapes.push(self.stroke(
                chained(whole.flat_map(|ends| nothing.seen(ends)).map(flat).collect()),
                faint(colour),
                3.0,
            ));
            shapes.push(self.stroke(self.seen(lines, true), colour, 3.0));
        }
        for &(point, colour) in &scene.tints.points {
            let Some([at, _]) = self.raster.segment(self.in_view([point; 2]), true) else { continue };
            let colour = if self.solids.seen([at; 2]).is_empty() { faint(colour) } else { colour };
            shapes.push(Shape::disc(at.truncate(), 3.5 * self.line_px, colour, None));
        }
        Shape::group("marks", shapes)
    }

    fn in_view(&self, world: [DVec3; 2]) -> [DVec3; 2] {
        world.map(|end| self.raster.lens.view_from_world.transform_point3(end))
    }

    fn seen<'b>(&self, world: impl IntoIterator<Item = &'b [DVec3; 2]>, sectioned: bool) -> Vec<Polyline> {
        chained(world.into_iter().flat_map(|ends| self.unhidden(self.in_view(*ends), sectioned)).map(flat).collect())
    }

    fn unhidden(&self, view: [DVec3; 2], sectioned: bool) -> Vec<[DVec3; 2]> {
        self.raster.segment(view, sectioned).map(|ends| self.solids.seen(ends)).unwrap_or_default()
    }

    fn stroke(&self, lines: Vec<Polyline>, colour: Rgba, width: f64) -> Shape {
        Shape::stroke(lines, colour, width * self.line_px)
    }
}

fn flat(ends: [DVec3; 2]) -> [DVec2; 2] {
    ends.map(DVec3::truncate)
}
