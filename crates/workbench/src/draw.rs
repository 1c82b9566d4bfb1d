//! What a 3D view should show, as lists for a graphics card. Bodies are named, never copied: highlighting a face draws
//! a range of its body's triangles once more.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DAffine3, DMat4, DVec3};
use hazmark_figure::Scene;
use hazmark_figure::style::{self, with_opacity};
use hazmark_record::spatial::Visibility;
use hazmark_spatial::{Element, Lens, Mesh, Place};
use hazmark_step::{Model, Rgba, Vertex};

/// In the order of drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    /// The opaque faces.
    Solid,
    /// A colour over faces that are in sight.
    Wash,
    /// A colour over faces that lie behind something.
    Behind,
    Edges,
    /// The faces that can be seen through.
    Glass,
    /// Only the nearest surface shows.
    Ghost,
    GhostEdges,
}

#[derive(Clone)]
pub enum Shape {
    Body(usize),
    Loose(Arc<Loose>),
}

/// A mesh that is no body of the model.
pub struct Loose {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    /// Two for each segment.
    pub lines: Vec<[f32; 3]>,
}

pub struct Draw {
    pub layer: Layer,
    pub shape: Shape,
    /// All, unless given.
    pub triangles: Option<Range<u32>>,
    pub placements: Range<u32>,
}

pub(crate) const NEUTRAL: Rgba = [214, 217, 222, 255];

/// The sections leave it whole.
const UNCUT: u32 = 1;
const HATCHED: u32 = 2;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Placement {
    /// From mesh space to the list's, whose origin is the middle of the model.
    pub rows: [[f32; 4]; 3],
    /// For faces without their own; in the layers without faces' own colours, the only one.
    pub colour: Rgba,
    /// Mixed in by its opacity.
    pub tint: Rgba,
    pub flags: u32,
}

/// A line of some width on screen. It shows faintly where it is hidden.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Stroke {
    pub ends: [[f32; 3]; 2],
    pub colour: Rgba,
    pub width: f32,
}

pub struct List {
    pub model: Arc<Model>,
    origin: DVec3,
    pub placements: Vec<Placement>,
    pub draws: Vec<Draw>,
    pub strokes: Vec<Stroke>,
    /// Each sign's picture, and its corners from the top left, anticlockwise.
    pub signs: Vec<(Arc<image::RgbaImage>, [[f32; 3]; 4])>,
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct Uniforms {
    pub view_from_list: [f32; 16],
    pub clip_from_view: [f32; 16],
    /// What has a positive product with one of these is cut away.
    pub planes: [[f32; 4]; 3],
    pub size_px: [f32; 2],
    pub pixels_per_point: f32,
    /// A pixel's size in millimetres; in perspective, at a depth of 1 mm.
    pub pixel_mm: f32,
    pub near_mm: f32,
    pub far_mm: f32,
    pub perspective: f32,
    pub unused: f32,
}

#[derive(Clone)]
pub struct Shot {
    pub size_px: [u32; 2],
    pub backdrop: [u8; 3],
    pub uniforms: Uniforms,
    /// The scene, then what is highlighted in it.
    pub lists: [Arc<List>; 2],
}

impl PartialEq for Shot {
    fn eq(&self, other: &Self) -> bool {
        (self.backdrop, self.uniforms) == (other.backdrop, other.uniforms)
            && self.lists.iter().zip(&other.lists).all(|(a, b)| Arc::ptr_eq(a, b))
    }
}

impl Shot {
    /// `lens` counts in points.
    pub(crate) fn new(
        scene: &Scene,
        lens: &Lens,
        pixels_per_point: f32,
        backdrop: [u8; 3],
        lists: [Arc<List>; 2],
    ) -> Self {
        let (origin, size) =
            (lists[0].origin, (lens.size_px.as_vec2() * pixels_per_point).round().max(glam::Vec2::ONE));
        let plane = |index: usize| {
            scene
                .stage
                .planes
                .get(index)
                .map_or([0.0; 4], |plane| plane.normal.extend(plane.height(origin)).as_vec4().into())
        };
        let uniforms = Uniforms {
            view_from_list: DMat4::from(lens.view_from_world * DAffine3::from_translation(origin))
                .as_mat4()
                .to_cols_array(),
            clip_from_view: lens.clip_from_view().as_mat4().to_cols_array(),
            planes: [0, 1, 2].map(plane),
            size_px: size.into(),
            pixels_per_point,
            pixel_mm: (lens.pixel_mm(lens.far_mm) / if lens.perspective { lens.far_mm } else { 1.0 }) as f32
                / pixels_per_point,
            near_mm: lens.near_mm as f32,
            far_mm: lens.far_mm as f32,
            perspective: u8::from(lens.perspective).into(),
            unused: 0.0,
        };
        Self { size_px: size.as_uvec2().into(), backdrop, uniforms, lists }
    }
}

impl List {
    pub(crate) fn empty(scene: &Scene) -> Self {
        let index = &scene.stage.index;
        let (placements, draws, strokes, signs) = Default::default();
        Self {
            model: index.model().clone(),
            origin: index.standing_bounds().centre(),
            placements,
            draws,
            strokes,
            signs,
        }
    }

    fn local(&self, world: DVec3) -> [f32; 3] {
        (world - self.origin).as_vec3().into()
    }

    fn placement(&self, world_from_mesh: &DAffine3, colour: Rgba) -> Placement {
        let matrix = DMat4::from(DAffine3::from_translation(-self.origin) * *world_from_mesh).as_mat4();
        Placement { rows: [0, 1, 2].map(|row| matrix.row(row).into()), colour, tint: [0; 4], flags: 0 }
    }

    fn add(
        &mut self,
        layer: Layer,
        shape: Shape,
        triangles: Option<Range<u32>>,
        placements: impl IntoIterator<Item = Placement>,
    ) {
        let first = self.placements.len() as u32;
        self.placements.extend(placements);
        self.draws.push(Draw { layer, shape, triangles, placements: first..self.placements.len() as u32 });
    }

    fn add_loose(&mut self, mesh: &Mesh, flags: u32, layers: &[(Layer, Rgba)]) {
        let vertex = |(&point, normal): (&DVec3, &glam::Vec3)| Vertex {
            position: self.local(point),
            normal: (normal.extend(0.0) * 32767.0).to_array().map(|v| v as i16),
        };
        let loose = Arc::new(Loose {
            vertices: mesh.positions.iter().zip(&mesh.normals).map(vertex).collect(),
            triangles: mesh.triangles.clone(),
            lines: mesh.lines.iter().flatten().map(|&point| self.local(point)).collect(),
        });
        for &(layer, colour) in layers {
            let placement = Placement { flags, ..self.placement(&DAffine3::from_translation(self.origin), colour) };
            self.add(layer, Shape::Loose(loose.clone()), None, [placement]);
        }
    }

    pub(crate) fn stroke(&mut self, ends: [DVec3; 2], colour: Rgba, width: f32) {
        self.strokes.push(Stroke { ends: ends.map(|end| self.local(end)), colour, width });
    }

    /// With `neutral`, the bodies lose their own colours, so that the tints stand out.
    pub(crate) fn of(
        scene: &Scene,
        neutral: bool,
        mut sign: impl FnMut(&str) -> Option<Arc<image::RgbaImage>>,
    ) -> Self {
        let mut list = Self::empty(scene);
        list.add_bodies(scene, neutral);
        for (&(instance, face), &tint) in &scene.tints.faces {
            list.add_tint(scene, instance, Some(face), tint);
        }
        for (&instance, &tint) in &scene.tints.bodies {
            list.add_tint(scene, instance, None, tint);
        }
        for cap in &scene.caps {
            list.add_loose(
                &cap.mesh,
                UNCUT | HATCHED,
                &[(Layer::Solid, scene.cap_colour(cap.instance)), (Layer::Edges, style::EDGE)],
            );
        }
        for tinted in &scene.volumes {
            let layers =
                [(Layer::Glass, with_opacity(tinted.colour, style::VOLUME_OPACITY)), (Layer::Edges, tinted.colour)];
            list.add_loose(&tinted.volume.mesh, 0, &layers);
        }
        scene.floor.iter().for_each(|floor| list.add_loose(floor, UNCUT, &[(Layer::Edges, style::FLOOR)]));
        scene.figure.iter().for_each(|figure| list.add_loose(figure, UNCUT, &[(Layer::Solid, style::FIGURE)]));
        scene.tinted_lines.iter().for_each(|&(ends, colour)| list.stroke(ends, colour, 3.5));
        scene.tints.points.iter().for_each(|&(point, colour)| list.stroke([point; 2], colour, 9.0));
        scene.unmeshed.iter().for_each(|&ends| list.stroke(ends, style::UNMESHED, 2.5));
        list.signs = scene
            .stuck_signs
            .iter()
            .filter_map(|stuck| Some((sign(&stuck.code)?, stuck.corners.map(|corner| list.local(corner)))))
            .collect();
        list
    }

    /// One draw for all the occurrences of a body.
    fn add_bodies(&mut self, scene: &Scene, neutral: bool) {
        let (stage, model) = (&scene.stage, scene.stage.model());
        let mut groups: BTreeMap<(usize, bool), Vec<Placement>> = BTreeMap::new();
        for index in stage.drawn() {
            let (instance, ghosted) = (&model.instances[index], stage.visibility[index] == Visibility::Ghosted);
            let placement = self.placement(
                &stage.world_from_mesh[index],
                if ghosted { style::GHOST } else { instance.colour.unwrap_or(style::BODY) },
            );
            let tint = scene.tints.bodies.get(&index).copied();
            let tint = if neutral {
                tint.unwrap_or(NEUTRAL)
            } else {
                tint.map_or([0; 4], |tint| with_opacity(tint, style::TINT_SHARE))
            };
            groups.entry((instance.body as usize, ghosted)).or_default().push(Placement { tint, ..placement });
        }
        for ((body, ghosted), placements) in groups {
            let colours = model.bodies[body]
                .faces
                .iter()
                .filter_map(|face| face.colour)
                .chain(placements.iter().map(|placement| placement.colour));
            if !ghosted && colours.into_iter().any(|colour| colour[3] < 255) {
                self.add(Layer::Glass, Shape::Body(body), None, placements.iter().copied());
            }
            let (faces, edges, ink) = if ghosted {
                (Layer::Ghost, Layer::GhostEdges, style::GHOST_EDGE)
            } else {
                (Layer::Solid, Layer::Edges, style::EDGE)
            };
            self.add(
                edges,
                Shape::Body(body),
                None,
                placements.iter().map(|placement| Placement { colour: ink, ..*placement }),
            );
            self.add(faces, Shape::Body(body), None, placements);
        }
    }

    fn add_tint(&mut self, scene: &Scene, instance: usize, face: Option<usize>, tint: Rgba) {
        let (stage, model) = (&scene.stage, scene.stage.model());
        if stage.visibility[instance] == Visibility::Hidden {
            return;
        }
        let (body, triangles) = (
            model.instances[instance].body as usize,
            face.map(|face| model.body_of(instance).faces[face].triangles.clone()),
        );
        if let Some(face) = face {
            let placement = Placement {
                tint: with_opacity(scene.face_colour(instance, face), 1.0),
                ..self.placement(&stage.world_from_mesh[instance], tint)
            };
            self.add(Layer::Solid, Shape::Body(body), triangles.clone(), [placement]);
        }
        let behind =
            self.placement(&stage.world_from_mesh[instance], with_opacity(tint, style::HIDDEN_TINT_OPACITY * 0.6));
        self.add(Layer::Behind, Shape::Body(body), triangles, [behind]);
    }

    /// Shows places in a colour, moved by `pose`. With no opacity only their outlines are drawn.
    pub(crate) fn highlight(&mut self, scene: &Scene, places: &[Place], pose: &DAffine3, colour: Rgba, opacity: f32) {
        let (stage, model) = (&scene.stage, scene.stage.model());
        let mut bodies: BTreeMap<usize, Vec<Placement>> = BTreeMap::new();
        for &Place { instance, element } in places {
            let (body, index, world_from_mesh) = (
                model.body_of(instance),
                model.instances[instance].body as usize,
                *pose * stage.world_from_mesh[instance],
            );
            let placement = self.placement(&world_from_mesh, with_opacity(colour, opacity));
            match element {
                Element::Body => bodies.entry(index).or_default().push(placement),
                Element::Point { at, .. } => self.stroke([world_from_mesh.transform_point3(at); 2], colour, 10.0),
                Element::Face(face) if opacity > 0.0 => {
                    let triangles = Some(body.faces[face].triangles.clone());
                    self.add(Layer::Wash, Shape::Body(index), triangles.clone(), [placement]);
                    self.add(
                        Layer::Behind,
                        Shape::Body(index),
                        triangles,
                        [Placement { colour: with_opacity(colour, opacity / 4.0), ..placement }],
                    );
                }
                _ => {}
            }
            if matches!(element, Element::Face(_) | Element::Edge(_)) {
                let edges =
                    element.edges(body).into_iter().map(|edge| &body.edges[edge]).filter(|edge| !edge.is_seam());
                for ends in edges.flat_map(|edge| body.segments(edge)) {
                    self.stroke(
                        ends.map(|end| world_from_mesh.transform_point3(end)),
                        colour,
                        if matches!(element, Element::Edge(_)) { 4.0 } else { 2.0 },
                    );
                }
            }
        }
        for (body, placements) in bodies {
            self.add(
                Layer::Edges,
                Shape::Body(body),
                None,
                placements.iter().map(|placement| Placement { colour, ..*placement }),
            );
            if opacity > 0.0 {
                self.add(Layer::Wash, Shape::Body(body), None, placements);
            }
        }
    }
}
