//! The graphics card's copies of meshes, lists and signs. Each is known by the address of what it was made from, and
//! holds on to that, so that the address cannot come to mean something else.

use std::collections::HashMap;
use std::sync::Arc;

use bytemuck::Pod;
use hazmark_figure::Scene;
use hazmark_step::{Body, Model, Vertex};
use hazmark_workbench::draw::{Layer, List, Loose, Shape, Shot};
use wgpu::util::DeviceExt;
use wgpu::{BindGroup, Buffer, BufferUsages, Device, RenderPass};

use super::pipelines::{COLOUR, Pipelines};

struct Mesh {
    vertices: Buffer,
    /// Each vertex's own colour, or zero.
    colours: Buffer,
    indices: Buffer,
    lines: Buffer,
    triangles: u32,
    line_points: u32,
}

struct Uploaded {
    placements: Buffer,
    strokes: Buffer,
    corners: Buffer,
}

type ByAddress<K, V> = HashMap<usize, (Arc<K>, V)>;

#[derive(Default)]
pub struct Buffers {
    models: ByAddress<Model, Vec<Mesh>>,
    loose: ByAddress<Loose, Mesh>,
    lists: ByAddress<List, Uploaded>,
    signs: ByAddress<image::RgbaImage, BindGroup>,
}

fn address<T>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared).addr()
}

fn ensure<K, V>(known: &mut ByAddress<K, V>, source: &Arc<K>, make: impl FnOnce() -> V) {
    known.entry(address(source)).or_insert_with(|| (source.clone(), make()));
}

pub fn buffer<T: Pod>(device: &Device, usage: BufferUsages, values: &[T]) -> Buffer {
    // An empty buffer cannot be bound.
    let contents = if values.is_empty() { &[0; 4] } else { bytemuck::cast_slice(values) };
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
}

pub fn bind<const N: usize>(
    device: &Device,
    layout: &wgpu::BindGroupLayout,
    resources: [wgpu::BindingResource; N],
) -> BindGroup {
    let entries: Vec<_> =
        resources.into_iter().zip(0..).map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

impl Mesh {
    fn new(
        device: &Device,
        vertices: &[Vertex],
        colours: &[[u8; 4]],
        triangles: &[[u32; 3]],
        lines: &[[f32; 3]],
    ) -> Self {
        Self {
            vertices: buffer(device, BufferUsages::VERTEX, vertices),
            colours: buffer(device, BufferUsages::VERTEX, colours),
            indices: buffer(device, BufferUsages::INDEX, triangles),
            lines: buffer(device, BufferUsages::VERTEX, lines),
            triangles: triangles.len() as u32,
            line_points: lines.len() as u32,
        }
    }

    fn of_body(device: &Device, body: &Body) -> Self {
        let own = |colour: Option<[u8; 4]>| {
            colour.map_or([0; 4], |[red, green, blue, alpha]| [red, green, blue, alpha.max(1)])
        };
        let colours: Vec<_> =
            body.faces.iter().flat_map(|face| std::iter::repeat_n(own(face.colour), face.vertices.len())).collect();
        let edges = body.edges.iter().filter(|edge| Scene::draws_edge(body, edge));
        let lines: Vec<[f32; 3]> =
            edges.flat_map(|edge| body.segments(edge)).flatten().map(|point| point.as_vec3().into()).collect();
        Self::new(device, &body.vertices, &colours, &body.triangles, &lines)
    }
}

/// Premultiplied, with every smaller size, so that a distant sign does not shimmer.
fn sign_group(device: &Device, queue: &wgpu::Queue, pipelines: &Pipelines, picture: &image::RgbaImage) -> BindGroup {
    let mut level = picture.clone();
    level.pixels_mut().for_each(|pixel| {
        (0..3).for_each(|channel| pixel[channel] = (u16::from(pixel[channel]) * u16::from(pixel[3]) / 255) as u8)
    });
    let (side, mut bytes) = (picture.width(), Vec::new());
    for _ in 0..=side.ilog2() {
        bytes.extend(level.as_raw());
        let half = (level.width() / 2).max(1);
        level = image::imageops::thumbnail(&level, half, half);
    }
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        mip_level_count: side.ilog2() + 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: COLOUR,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let view = device
        .create_texture_with_data(queue, &descriptor, Default::default(), &bytes)
        .create_view(&Default::default());
    bind(
        device,
        &pipelines.sign_layout,
        [wgpu::BindingResource::TextureView(&view), wgpu::BindingResource::Sampler(&pipelines.sampler)],
    )
}

impl Buffers {
    pub fn upload(&mut self, device: &Device, queue: &wgpu::Queue, pipelines: &Pipelines, shot: &Shot) {
        for list in &shot.lists {
            if self.lists.contains_key(&address(list)) {
                continue;
            }
            ensure(&mut self.models, &list.model, || {
                list.model.bodies.iter().map(|body| Mesh::of_body(device, body)).collect()
            });
            for draw in &list.draws {
                if let Shape::Loose(mesh) = &draw.shape {
                    ensure(&mut self.loose, mesh, || {
                        Mesh::new(
                            device,
                            &mesh.vertices,
                            &vec![[0; 4]; mesh.vertices.len()],
                            &mesh.triangles,
                            &mesh.lines,
                        )
                    });
                }
            }
            list.signs.iter().for_each(|(picture, _)| {
                ensure(&mut self.signs, picture, || sign_group(device, queue, pipelines, picture))
            });
            ensure(&mut self.lists, list, || Uploaded {
                placements: buffer(device, BufferUsages::VERTEX, &list.placements),
                strokes: buffer(device, BufferUsages::VERTEX, &list.strokes),
                corners: buffer(
                    device,
                    BufferUsages::VERTEX,
                    &list.signs.iter().map(|sign| sign.1).collect::<Vec<_>>(),
                ),
            });
        }
    }

    /// Frees the copies of what is no longer shown, or that nothing else holds any more.
    pub fn keep_only<'a>(&mut self, shots: impl Iterator<Item = &'a Shot> + Clone) {
        self.lists.retain(|known, _| shots.clone().flat_map(|shot| &shot.lists).any(|list| address(list) == *known));
        self.models.retain(|_, (model, _)| Arc::strong_count(model) > 1);
        self.loose.retain(|_, (mesh, _)| Arc::strong_count(mesh) > 1);
        self.signs.retain(|_, (picture, _)| Arc::strong_count(picture) > 1);
    }

    pub fn draw_layer(&self, pass: &mut RenderPass, list: &Arc<List>, layer: Layer) {
        let (uploaded, bodies) = (&self.lists[&address(list)].1, &self.models[&address(&list.model)].1);
        pass.set_vertex_buffer(0, uploaded.placements.slice(..));
        for draw in list.draws.iter().filter(|draw| draw.layer == layer) {
            let mesh = match &draw.shape {
                Shape::Body(body) => &bodies[*body],
                Shape::Loose(loose) => &self.loose[&address(loose)].1,
            };
            if matches!(layer, Layer::Edges | Layer::GhostEdges) {
                pass.set_vertex_buffer(1, mesh.lines.slice(..));
                pass.draw(0..mesh.line_points, draw.placements.clone());
            } else if mesh.triangles > 0 {
                let triangles = draw.triangles.clone().unwrap_or(0..mesh.triangles);
                pass.set_vertex_buffer(1, mesh.vertices.slice(..));
                pass.set_vertex_buffer(2, mesh.colours.slice(..));
                pass.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(triangles.start * 3..triangles.end * 3, 0, draw.placements.clone());
            }
        }
    }

    pub fn draw_strokes(&self, pass: &mut RenderPass, list: &Arc<List>) {
        pass.set_vertex_buffer(0, self.lists[&address(list)].1.strokes.slice(..));
        pass.draw(0..4, 0..list.strokes.len() as u32);
    }

    pub fn draw_signs(&self, pass: &mut RenderPass, list: &Arc<List>) {
        pass.set_vertex_buffer(0, self.lists[&address(list)].1.corners.slice(..));
        for ((picture, _), index) in list.signs.iter().zip(0..) {
            pass.set_bind_group(1, &self.signs[&address(picture)].1, &[]);
            pass.draw(0..4, index..index + 1);
        }
    }
}
