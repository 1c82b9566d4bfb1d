//! The scene's triangles as they lie in the picture.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec2, DVec3, dvec3};
use hazmark_record::spatial::Visibility;
use hazmark_spatial::Mesh;
use hazmark_step::{Body, Face, Rgba};
use rayon::prelude::*;

use super::piercings;
use crate::Scene;
use crate::layout::Rect;
use crate::picture::raster::Raster;

/// An area of the drawing. They are painted in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Region {
    /// All that hides what lies behind it.
    Solid,
    Figure,
    /// All of a zone, seen or not.
    WholeZone(Rgba),
    SeenZone(Rgba),
    /// Neighbouring parts' hatching leans opposite ways.
    Cap {
        rising: bool,
    },
    Ghost,
    /// A see-through face.
    Pane,
    /// Where at least this many walls of a volume are seen. A tinted ghost has no number.
    Volume {
        number: Option<usize>,
        colour: Rgba,
        walls: u8,
    },
    Sign(usize),
}

/// The regions that a solid triangle belongs to besides [`Region::Solid`].
pub(super) type Coat = [Option<Region>; 2];

/// A position and a unit normal in view space.
pub(super) type Corner = (DVec3, DVec3);

#[derive(Clone, Copy)]
pub(super) struct Facet {
    /// x and y in pixels, and the nearness. They run clockwise in the picture.
    pub corners: [DVec3; 3],
    /// It hides what is less near than this times (x, y, 1). That is its plane, set back by as much as the true
    /// surface may stand off it, so that a line on the true surface is not hidden by its own mesh.
    pub hides_below: DVec3,
}

#[derive(Default)]
pub(super) struct Facets {
    pub solid: Vec<Facet>,
    /// For each solid facet.
    pub coats: Vec<Coat>,
    /// Those that hide nothing.
    pub layers: BTreeMap<Region, Vec<Facet>>,
}

/// An instance that reaches into the picture.
pub(super) struct Placed<'a> {
    pub instance: usize,
    pub body: &'a Body,
    pub view_from_mesh: DAffine3,
    pub ghosted: bool,
    /// Its front hides all of its back.
    pub closed: bool,
    /// At its middle.
    pub pixel_mm: f64,
}

impl Facet {
    pub fn bounds(&self) -> Rect {
        let [a, b, c] = self.corners.map(DVec3::truncate);
        Rect { min: a.min(b).min(c), max: a.max(b).max(c) }
    }

    pub fn nearest(&self) -> f64 {
        self.corners[0].z.max(self.corners[1].z).max(self.corners[2].z)
    }
}

impl<'a> Placed<'a> {
    /// Those with zones come first, since a zone wins over another face in the same plane.
    pub fn all(scene: &'a Scene, raster: &Raster) -> Vec<Self> {
        let (stage, lens) = (&scene.stage, &raster.lens);
        let place = |instance: usize| {
            let (body, view_from_mesh) =
                (stage.model().body_of(instance), lens.view_from_world * stage.world_from_mesh[instance]);
            let corners = body.bounds.corners().map(|corner| view_from_mesh.transform_point3(corner));
            let seen = Rect::around(corners.map(|corner| lens.pixel_of_view(corner)));
            let ahead = corners.iter().all(|corner| -corner.z >= lens.near_mm);
            let opaque =
                |(at, face): (usize, &Face)| !face.triangles.is_empty() && scene.face_colour(instance, at)[3] == 255;
            let whole = body.solid && body.open_edges == 0 && body.faces.iter().enumerate().all(opaque);
            (!ahead || seen.grown(1.0).overlaps(&Rect::at(DVec2::ZERO, lens.size_px))).then(|| Self {
                instance,
                body,
                view_from_mesh,
                ghosted: stage.visibility[instance] == Visibility::Ghosted,
                closed: whole && ahead && stage.planes.is_empty() && view_from_mesh.matrix3.determinant() > 0.0,
                pixel_mm: lens.pixel_mm(-view_from_mesh.transform_point3(body.bounds.centre()).z),
            })
        };
        let mut all: Vec<Self> = stage.drawn().filter_map(place).collect();
        all.sort_by_key(|placed| !scene.tints.touches(placed.instance));
        all
    }

    pub fn triangles(&self, face: &'a Face) -> impl Iterator<Item = [Corner; 3]> + use<'a> {
        let pose = self.view_from_mesh;
        let vertices = self.body.face_vertices(face).iter();
        let corners: Vec<Corner> = vertices
            .map(|vertex| (pose.transform_point3(vertex.point()), pose.transform_vector3(vertex.unit_normal().into())))
            .collect();
        let triangles = self.body.face_triangles(face).iter();
        triangles.map(move |triangle| triangle.map(|vertex| corners[(vertex - face.vertices.start) as usize]))
    }
}

pub(super) fn mesh_triangles<'a>(raster: &Raster, mesh: &'a Mesh) -> impl Iterator<Item = [Corner; 3]> + use<'a> {
    let pose = raster.lens.view_from_world;
    let corner = move |at: u32| {
        (pose.transform_point3(mesh.positions[at as usize]), pose.transform_vector3(mesh.normals[at as usize].into()))
    };
    mesh.triangles.iter().map(move |triangle| triangle.map(corner))
}

/// How far the true surface bulges from the middle of a side: negative where it is hollow.
pub(super) fn bulge_mm((a, normal_a): Corner, (b, normal_b): Corner) -> f64 {
    (normal_b - normal_a).dot(b - a) / 8.0
}

impl Facets {
    pub fn new(scene: &Scene, raster: &Raster, instances: &[Placed]) -> Self {
        let (mut all, cutter) =
            (Self::default(), Cutter { raster, chord_mm: scene.stage.model().tolerance.chord_mm() });
        for cap in &scene.caps {
            let tint = scene.tints.bodies.get(&cap.instance).map(|&tint| Region::SeenZone(tint));
            let coat = [tint, Some(Region::Cap { rising: cap.instance % 2 == 0 })];
            all.add_solid(cutter.facets(mesh_triangles(raster, &cap.mesh), false, false), coat);
        }
        let parts: Vec<Self> = instances.par_iter().map(|placed| Self::of(scene, &cutter, placed)).collect();
        all.solid.reserve(parts.iter().map(|part| part.solid.len()).sum());
        for part in parts {
            all.solid.extend(part.solid);
            all.coats.extend(part.coats);
            part.layers.into_iter().for_each(|(region, facets)| all.add_layer(region, &facets));
        }
        if let Some(figure) = &scene.figure {
            all.add_solid(cutter.facets(mesh_triangles(raster, figure), false, true), [Some(Region::Figure), None]);
        }
        for (number, volume) in scene.volumes.iter().enumerate() {
            let region = Region::Volume { number: Some(number), colour: volume.colour, walls: 1 };
            all.add_layer(region, &cutter.facets(mesh_triangles(raster, &volume.volume.mesh), true, false));
        }
        for (number, sign) in scene.stuck_signs.iter().enumerate() {
            let corners =
                sign.corners.map(|corner| (raster.lens.view_from_world.transform_point3(corner), DVec3::ZERO));
            let halves = [[0, 1, 2], [0, 2, 3]].map(|half| half.map(|at| corners[at]));
            all.add_layer(Region::Sign(number), &cutter.facets(halves.into_iter(), true, true));
        }
        all
    }

    /// The segments along which these pairs of solid facets pass through each other. The person has none.
    pub fn piercings(&self, pairs: &[[u32; 2]]) -> Vec<[DVec3; 2]> {
        let of_parts = pairs.par_iter().filter(|pair| self.coats[pair[1] as usize][0] != Some(Region::Figure));
        of_parts.filter_map(|&[a, b]| piercings::between(&self.solid[a as usize], &self.solid[b as usize])).collect()
    }

    fn of(scene: &Scene, cutter: &Cutter, placed: &Placed) -> Self {
        let mut all = Self::default();
        for (at, face) in placed.body.faces.iter().enumerate() {
            let (tint, singled_out) =
                (scene.tints.of_face(placed.instance, at), scene.tints.faces.contains_key(&(placed.instance, at)));
            let veiled = placed.ghosted && tint.is_some();
            let facets = cutter.facets(placed.triangles(face), true, placed.closed && !singled_out && !veiled);
            if let Some(tint) = tint {
                all.add_layer(Region::WholeZone(tint), &facets);
            }
            match tint {
                Some(colour) if veiled && !singled_out => {
                    all.add_layer(Region::Volume { number: None, colour, walls: 1 }, &facets)
                }
                None if placed.ghosted => all.add_layer(Region::Ghost, &facets),
                None if scene.face_colour(placed.instance, at)[3] < 255 => all.add_layer(Region::Pane, &facets),
                _ => all.add_solid(facets, [tint.map(Region::SeenZone), None]),
            }
        }
        all
    }

    fn add_solid(&mut self, facets: Vec<Facet>, coat: Coat) {
        self.solid.extend(facets);
        self.coats.resize(self.solid.len(), coat);
    }

    fn add_layer(&mut self, region: Region, facets: &[Facet]) {
        self.layers.entry(region).or_default().extend(facets);
    }
}

struct Cutter<'a> {
    raster: &'a Raster,
    chord_mm: f64,
}

impl Cutter<'_> {
    fn facets(&self, triangles: impl Iterator<Item = [Corner; 3]>, sectioned: bool, fronts_only: bool) -> Vec<Facet> {
        let (raster, mut facets) = (self.raster, Vec::new());
        let (planes, picture) = (raster.clipping(sectioned), Rect::at(DVec2::ZERO, raster.lens.size_px));
        for corners in triangles {
            let Some(hides_below) = self.hides_below(corners, fronts_only) else { continue };
            let mut add = |views: [DVec3; 3]| {
                let [a, b, c] = views.map(|view| raster.project(view));
                let area = (b - a).truncate().perp_dot((c - a).truncate());
                let facet = Facet { corners: if area > 0.0 { [a, b, c] } else { [a, c, b] }, hides_below };
                if area.abs() > 1e-9 && facet.bounds().overlaps(&picture) {
                    facets.push(facet);
                }
            };
            let views = corners.map(|corner| corner.0);
            if planes.iter().all(|plane| views.iter().all(|&view| plane.height(view) <= 0.0)) {
                add(views);
            } else {
                let polygon = planes.iter().fold(views.to_vec(), |polygon, plane| plane.clip(&polygon));
                (2..polygon.len()).for_each(|at| add([0, at - 1, at].map(|at| polygon[at])));
            }
        }
        facets
    }

    /// `None` for a triangle that is seen edge on, or from behind where that is not wanted.
    fn hides_below(&self, [a, b, c]: [Corner; 3], fronts_only: bool) -> Option<DVec3> {
        /// For the rounding of points.
        const SLACK_PX: f64 = 0.05;
        let lens = &self.raster.lens;
        let normal = (b.0 - a.0).cross(c.0 - a.0).try_normalize()?;
        let facing = normal.dot(self.raster.towards_eye(a.0));
        if facing.abs() < 1e-6 || (fronts_only && facing < 0.0) {
            return None;
        }
        let normal = normal * facing.signum();
        let bulge_mm = [(a, b), (b, c), (c, a)].map(|(p, q)| bulge_mm(p, q).abs()).into_iter().fold(0.0, f64::max);
        let slack_mm = (2.0 * bulge_mm).min(3.0 * self.chord_mm) + SLACK_PX * lens.pixel_mm(-a.0.z);
        let offset = normal.dot(a.0) - slack_mm;
        let slope = DVec2::new(normal.x, -normal.y) / lens.scale;
        let sideways = slope.extend(-slope.dot(lens.size_px / 2.0));
        Some(if lens.perspective {
            (sideways - dvec3(0.0, 0.0, normal.z)) / offset
        } else {
            dvec3(0.0, 0.0, lens.far_mm) - (sideways - dvec3(0.0, 0.0, offset)) / normal.z
        })
    }
}

/// For each strip of the picture from the top, the facets that reach into it or within a tenth of a pixel, in order.
pub(super) fn by_strip(facets: &[Facet], strip_px: f64, strips: usize) -> Vec<Vec<u32>> {
    let mut found = vec![Vec::new(); strips];
    for (at, facet) in facets.iter().enumerate() {
        let Rect { min, max } = facet.bounds().grown(0.1);
        let reached = found.iter_mut().take((max.y / strip_px) as usize + 1).skip((min.y / strip_px) as usize);
        reached.for_each(|strip| strip.push(at as u32));
    }
    found
}
