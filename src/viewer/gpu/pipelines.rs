//! The pipelines of the 3D view. Depth runs from 1 at the near plane to 0 at the far one.

use hazmark_figure::style;
use hazmark_step::Vertex;
use hazmark_workbench::draw::{Placement, Stroke};
use wgpu::CompareFunction::{GreaterEqual, Less};
use wgpu::PrimitiveTopology::{LineList, TriangleList, TriangleStrip};
use wgpu::{
    BindGroupLayout, BindingType, Device, RenderPipeline, VertexBufferLayout, VertexStepMode, vertex_attr_array,
};

pub const SAMPLES: u32 = 4;
pub const COLOUR: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub struct Pipelines {
    pub view_layout: BindGroupLayout,
    pub depth_layout: BindGroupLayout,
    pub sign_layout: BindGroupLayout,
    pub sampler: wgpu::Sampler,
    pub solid: RenderPipeline,
    pub glass: RenderPipeline,
    pub wash: RenderPipeline,
    pub behind: RenderPipeline,
    pub depth_only: RenderPipeline,
    pub edges: RenderPipeline,
    pub stroke: RenderPipeline,
    pub hidden_stroke: RenderPipeline,
    pub sign: RenderPipeline,
    pub silhouette: RenderPipeline,
}

const fn layout<T>(
    step_mode: VertexStepMode,
    attributes: &'static [wgpu::VertexAttribute],
) -> VertexBufferLayout<'static> {
    VertexBufferLayout { array_stride: size_of::<T>() as u64, step_mode, attributes }
}

const PLACEMENTS: VertexBufferLayout = layout::<Placement>(
    VertexStepMode::Instance,
    &vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Unorm8x4, 4 => Unorm8x4, 5 => Uint32],
);
const FACES: &[VertexBufferLayout] = &[
    PLACEMENTS,
    layout::<Vertex>(VertexStepMode::Vertex, &vertex_attr_array![6 => Float32x3, 7 => Snorm16x4]),
    layout::<[u8; 4]>(VertexStepMode::Vertex, &vertex_attr_array![8 => Unorm8x4]),
];
const LINES: &[VertexBufferLayout] =
    &[PLACEMENTS, layout::<[f32; 3]>(VertexStepMode::Vertex, &vertex_attr_array![6 => Float32x3])];
const STROKES: &[VertexBufferLayout] = &[layout::<Stroke>(
    VertexStepMode::Instance,
    &vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Unorm8x4, 3 => Float32],
)];
const SIGNS: &[VertexBufferLayout] = &[layout::<[[f32; 3]; 4]>(
    VertexStepMode::Instance,
    &vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x3, 3 => Float32x3],
)];

/// The shader, after the constants that it shares with the exported pictures.
fn source() -> String {
    let numbers = [
        ("AMBIENT", style::AMBIENT),
        ("KEY", style::KEY),
        ("FILL", style::FILL),
        ("HEAD", style::HEAD),
        ("BLACK_LEVEL", style::BLACK_LEVEL),
        ("CAP_FACTOR", style::CAP_FACTOR),
    ];
    let vectors = [
        ("KEY_DIRECTION", style::KEY_DIRECTION),
        ("FILL_DIRECTION", style::FILL_DIRECTION),
        ("EDGE", style::rgb(style::EDGE)),
    ];
    let numbers = numbers.map(|(name, value)| format!("const {name} = {value:?}f;\n")).concat();
    let vectors = vectors.map(|(name, v)| format!("const {name} = vec3f({:?}, {:?}, {:?});\n", v.x, v.y, v.z)).concat();
    numbers + &vectors + include_str!("view.wgsl")
}

fn group_layout(device: &Device, types: &[BindingType]) -> BindGroupLayout {
    let entry = |(&ty, binding)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
        ty,
        count: None,
    };
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &types.iter().zip(0..).map(entry).collect::<Vec<_>>(),
    })
}

impl Pipelines {
    pub fn new(device: &Device) -> Self {
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(source().into()),
        });
        let texture = |sample_type, multisampled| BindingType::Texture {
            sample_type,
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled,
        };
        let view_layout = group_layout(
            device,
            &[BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            }],
        );
        let depth_layout = group_layout(device, &[texture(wgpu::TextureSampleType::Depth, true)]);
        let sign_layout = group_layout(
            device,
            &[
                texture(wgpu::TextureSampleType::Float { filterable: true }, false),
                BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
            ],
        );
        // `depth` is the test and whether depth is written.
        let pipeline = |[vertex, fragment]: [&str; 2],
                        buffers,
                        topology,
                        depth: Option<(wgpu::CompareFunction, bool)>,
                        second: Option<&BindGroupLayout>| {
            let groups: Vec<_> = [Some(&view_layout)].into_iter().chain(second.map(Some)).collect();
            let target = wgpu::ColorTargetState {
                format: COLOUR,
                blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                write_mask: wgpu::ColorWrites::COLOR,
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                    bind_group_layouts: &groups,
                    ..Default::default()
                })),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some(vertex),
                    compilation_options: Default::default(),
                    buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                depth_stencil: depth.map(|(compare, write)| wgpu::DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(write),
                    depth_compare: Some(compare),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: wgpu::MultisampleState { count: SAMPLES, ..Default::default() },
                multiview_mask: None,
                cache: None,
            })
        };
        let faces = |fragment, compare, write| {
            pipeline(["place_face", fragment], FACES, TriangleList, Some((compare, write)), None)
        };
        let strokes = |fragment, compare| {
            pipeline(["place_stroke", fragment], STROKES, TriangleStrip, Some((compare, false)), None)
        };
        let linear = wgpu::FilterMode::Linear;
        Self {
            solid: faces("solid", GreaterEqual, true),
            glass: faces("glass", GreaterEqual, false),
            wash: faces("wash", GreaterEqual, false),
            behind: faces("behind", Less, false),
            depth_only: faces("nothing", GreaterEqual, true),
            edges: pipeline(["place_edge", "edge"], LINES, LineList, Some((GreaterEqual, false)), None),
            stroke: strokes("stroke", GreaterEqual),
            hidden_stroke: strokes("hidden_stroke", Less),
            sign: pipeline(
                ["place_sign", "stuck_sign"],
                SIGNS,
                TriangleStrip,
                Some((GreaterEqual, false)),
                Some(&sign_layout),
            ),
            silhouette: pipeline(["cover_view", "silhouette"], &[], TriangleList, None, Some(&depth_layout)),
            sampler: device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: linear,
                min_filter: linear,
                mipmap_filter: wgpu::MipmapFilterMode::Linear,
                ..Default::default()
            }),
            view_layout,
            depth_layout,
            sign_layout,
        }
    }
}
