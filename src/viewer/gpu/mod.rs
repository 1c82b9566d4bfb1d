//! Draws the workbench's shots, in Bevy's render world. A shot that has not changed is not drawn again.

mod buffers;
mod pipelines;

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use bevy::render::{Render, RenderApp, RenderSystems};
use hazmark_workbench::VIEWS;
use hazmark_workbench::draw::{Layer, Shot};

use self::buffers::Buffers;
use self::pipelines::{COLOUR, DEPTH, Pipelines, SAMPLES};
use super::targets::{Shots, Targets};

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp).add_systems(Render, draw_shots.in_set(RenderSystems::PrepareBindGroups));
}

/// One 3D view's own textures, and what was last drawn into it.
struct Canvas {
    target: wgpu::Texture,
    resolved: wgpu::TextureView,
    colour: wgpu::TextureView,
    depth: wgpu::TextureView,
    depth_group: wgpu::BindGroup,
    drawn: Option<Shot>,
}

#[derive(Default)]
struct State {
    pipelines: Option<Pipelines>,
    buffers: Buffers,
    canvases: [Option<Canvas>; VIEWS],
}

fn draw_shots(
    shots: Res<Shots>,
    targets: Res<Targets>,
    images: Res<RenderAssets<GpuImage>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut state: Local<State>,
) {
    let (device, State { pipelines, buffers, canvases }) = (device.wgpu_device(), &mut *state);
    for ((shot, image), canvas) in shots.0.iter().zip(&targets.images).zip(canvases) {
        let Some((shot, image)) = shot.as_ref().zip(images.get(image)) else {
            *canvas = None;
            continue;
        };
        let pipelines = pipelines.get_or_insert_with(|| Pipelines::new(device));
        canvas.take_if(|canvas| canvas.target != *image.texture);
        let canvas = canvas.get_or_insert_with(|| Canvas::new(device, pipelines, &image.texture));
        if canvas.drawn.as_ref() != Some(shot) {
            buffers.upload(device, &queue, pipelines, shot);
            queue.submit([canvas.draw(device, pipelines, buffers, shot)]);
            canvas.drawn = Some(shot.clone());
        }
    }
    buffers.keep_only(shots.0.iter().flatten());
}

impl Canvas {
    fn new(device: &wgpu::Device, pipelines: &Pipelines, target: &wgpu::Texture) -> Self {
        let multisampled = |format, usage| {
            let descriptor = wgpu::TextureDescriptor {
                label: None,
                size: target.size(),
                mip_level_count: 1,
                sample_count: SAMPLES,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT | usage,
                view_formats: &[],
            };
            device.create_texture(&descriptor).create_view(&default())
        };
        let depth = multisampled(DEPTH, wgpu::TextureUsages::TEXTURE_BINDING);
        Self {
            target: target.clone(),
            resolved: target.create_view(&default()),
            colour: multisampled(COLOUR, wgpu::TextureUsages::empty()),
            depth_group: buffers::bind(device, &pipelines.depth_layout, [wgpu::BindingResource::TextureView(&depth)]),
            depth,
            drawn: None,
        }
    }

    /// `clear` starts the picture, and `last` ends it.
    fn pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        clear: Option<[u8; 3]>,
        with_depth: bool,
        last: bool,
    ) -> wgpu::RenderPass<'a> {
        let backdrop = clear
            .map(|colour| colour.map(|channel| f64::from(channel) / 255.0))
            .map(|[r, g, b]| wgpu::Color { r, g, b, a: 1.0 });
        let store = wgpu::StoreOp::Store;
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.colour,
                depth_slice: None,
                resolve_target: last.then_some(&self.resolved),
                ops: wgpu::Operations { load: backdrop.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store },
            })],
            depth_stencil_attachment: with_depth.then(|| wgpu::RenderPassDepthStencilAttachment {
                view: &self.depth,
                depth_ops: Some(wgpu::Operations {
                    load: clear.map_or(wgpu::LoadOp::Load, |_| wgpu::LoadOp::Clear(0.0)),
                    store,
                }),
                stencil_ops: None,
            }),
            ..default()
        })
    }

    fn draw(
        &self,
        device: &wgpu::Device,
        pipelines: &Pipelines,
        buffers: &Buffers,
        shot: &Shot,
    ) -> wgpu::CommandBuffer {
        let uniforms = buffers::buffer(device, wgpu::BufferUsages::UNIFORM, &[shot.uniforms]);
        let view = buffers::bind(device, &pipelines.view_layout, [uniforms.as_entire_binding()]);
        let mut encoder = device.create_command_encoder(&default());
        let layer = |pass: &mut wgpu::RenderPass, pipeline, layer| {
            pass.set_pipeline(pipeline);
            shot.lists.iter().for_each(|list| buffers.draw_layer(pass, list, layer));
        };

        let mut pass = self.pass(&mut encoder, Some(shot.backdrop), true, false);
        pass.set_bind_group(0, &view, &[]);
        layer(&mut pass, &pipelines.solid, Layer::Solid);
        pass.set_pipeline(&pipelines.sign);
        buffers.draw_signs(&mut pass, &shot.lists[0]);
        drop(pass);

        let mut pass = self.pass(&mut encoder, None, false, false);
        pass.set_pipeline(&pipelines.silhouette);
        pass.set_bind_group(0, &view, &[]);
        pass.set_bind_group(1, &self.depth_group, &[]);
        pass.draw(0..3, 0..1);
        drop(pass);

        let mut pass = self.pass(&mut encoder, None, true, true);
        pass.set_bind_group(0, &view, &[]);
        layer(&mut pass, &pipelines.wash, Layer::Wash);
        layer(&mut pass, &pipelines.behind, Layer::Behind);
        layer(&mut pass, &pipelines.edges, Layer::Edges);
        layer(&mut pass, &pipelines.glass, Layer::Glass);
        for pipeline in [&pipelines.hidden_stroke, &pipelines.stroke] {
            pass.set_pipeline(pipeline);
            shot.lists.iter().for_each(|list| buffers.draw_strokes(&mut pass, list));
        }
        layer(&mut pass, &pipelines.depth_only, Layer::Ghost);
        layer(&mut pass, &pipelines.wash, Layer::Ghost);
        layer(&mut pass, &pipelines.edges, Layer::GhostEdges);
        drop(pass);
        encoder.finish()
    }
}
