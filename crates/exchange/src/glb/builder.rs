//! Collects accessors, materials and textures, and writes the container.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3};
use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::{Target, View};
use gltf_json::material::{AlphaMode, PbrBaseColorFactor, PbrMetallicRoughness, StrengthFactor};
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::texture::{Info, MinFilter, Sampler, WrappingMode};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Buffer, Extras, Image, Index, Material, Mesh, Root, Texture, extensions, image};
use hazmark_figure::{Signs, picture};
use hazmark_step::Rgba;
use serde_json::{Value, json};

use crate::Error;

pub const METRES_A_MM: f64 = 1e-3;
const SIGN_PX: u32 = 512;

#[derive(Default)]
pub struct Builder {
    pub root: Root,
    binary: Vec<u8>,
    colours: BTreeMap<Rgba, Index<Material>>,
    signs: BTreeMap<String, Index<Material>>,
}

/// A primitive that has no material yet.
#[derive(Clone)]
pub struct Geometry(Primitive);

impl Geometry {
    pub fn painted(&self, material: Index<Material>) -> Primitive {
        Primitive { material: Some(material), ..self.0.clone() }
    }

    fn new(mode: Mode, attributes: Vec<(Semantic, Index<Accessor>)>, indices: Option<Index<Accessor>>) -> Self {
        let attributes = attributes.into_iter().map(|(semantic, accessor)| (Valid(semantic), accessor)).collect();
        let mode = Valid(mode);
        Self(Primitive { attributes, indices, mode, material: None, targets: None, extensions: None, extras: None })
    }
}

pub fn extras(value: &Value) -> Result<Extras, Error> {
    Ok(Some(serde_json::value::to_raw_value(value)?))
}

/// glTF's colour factors are linear.
fn linear(channel: u8) -> f32 {
    let share = f32::from(channel) / 255.0;
    if share <= 0.04045 { share / 12.92 } else { ((share + 0.055) / 1.055).powf(2.4).min(1.0) }
}

impl Builder {
    fn view(&mut self, bytes: &[u8], target: Option<Target>) -> Index<View> {
        let view = View {
            buffer: Index::new(0),
            byte_offset: Some(self.binary.len().into()),
            byte_length: bytes.len().into(),
            target: target.map(Valid),
            byte_stride: None,
            name: None,
            extensions: None,
            extras: None,
        };
        self.binary.extend_from_slice(bytes);
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.root.push(view)
    }

    fn accessor(&mut self, bytes: &[u8], component: ComponentType, shape: Type) -> Accessor {
        let target = if shape == Type::Scalar { Target::ElementArrayBuffer } else { Target::ArrayBuffer };
        Accessor {
            buffer_view: Some(self.view(bytes, Some(target))),
            count: (bytes.len() / (component.size() * shape.multiplicity())).into(),
            component_type: Valid(GenericComponentType(component)),
            type_: Valid(shape),
            byte_offset: None,
            min: None,
            max: None,
            normalized: false,
            sparse: None,
            name: None,
            extensions: None,
            extras: None,
        }
    }

    fn attribute(&mut self, values: &[f32], shape: Type) -> Index<Accessor> {
        let accessor = self.accessor(bytemuck::cast_slice(values), ComponentType::F32, shape);
        self.root.push(accessor)
    }

    fn positions(&mut self, points_mm: &[DVec3]) -> (Semantic, Index<Accessor>) {
        let points: Vec<Vec3> = points_mm.iter().map(|&point| (point * METRES_A_MM).as_vec3()).collect();
        let [min, max] = [Vec3::min, Vec3::max].map(|pick| points.iter().copied().reduce(pick));
        let [min, max] = [min, max].map(|corner| corner.map(|corner| json!(corner.to_array())));
        let accessor = self.accessor(bytemuck::cast_slice(&points), ComponentType::F32, Type::Vec3);
        (Semantic::Positions, self.root.push(Accessor { min, max, ..accessor }))
    }

    /// `None` for a mesh without triangles.
    pub fn surface(&mut self, mesh: &hazmark_spatial::Mesh) -> Option<Geometry> {
        mesh.triangles.first()?;
        let normals: Vec<Vec3> = mesh.normals.iter().map(|normal| normal.normalize_or(Vec3::Z)).collect();
        let normals = (Semantic::Normals, self.attribute(bytemuck::cast_slice(&normals), Type::Vec3));
        let indices = if mesh.positions.len() < usize::from(u16::MAX) {
            let short: Vec<u16> = mesh.triangles.as_flattened().iter().map(|&index| index as u16).collect();
            self.accessor(bytemuck::cast_slice(&short), ComponentType::U16, Type::Scalar)
        } else {
            self.accessor(bytemuck::cast_slice(&mesh.triangles), ComponentType::U32, Type::Scalar)
        };
        let indices = self.root.push(indices);
        Some(Geometry::new(Mode::Triangles, vec![self.positions(&mesh.positions), normals], Some(indices)))
    }

    pub fn line(&mut self, ends: [DVec3; 2]) -> Geometry {
        Geometry::new(Mode::Lines, vec![self.positions(&ends)], None)
    }

    /// The corners are top left, bottom left, bottom right and top right.
    pub fn quad(&mut self, corners: [DVec3; 4]) -> Geometry {
        const ORDER: [usize; 6] = [0, 1, 2, 0, 2, 3];
        let texels = ORDER.map(|corner| [[0.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, 0.0]][corner]);
        let texels = (Semantic::TexCoords(0), self.attribute(texels.as_flattened(), Type::Vec2));
        Geometry::new(Mode::Triangles, vec![self.positions(&ORDER.map(|corner| corners[corner])), texels], None)
    }

    /// `None` without primitives, which glTF does not allow.
    pub fn mesh(&mut self, name: &str, primitives: Vec<Primitive>) -> Option<Index<Mesh>> {
        primitives.first()?;
        let name = Some(name.to_owned());
        Some(self.root.push(Mesh { name, primitives, weights: None, extensions: None, extras: None }))
    }

    /// Seen from both sides, since surface bodies have no inside.
    pub fn colour(&mut self, colour: Rgba) -> Index<Material> {
        let [red, green, blue, alpha] = colour;
        *self.colours.entry(colour).or_insert_with(|| {
            let factor = [linear(red), linear(green), linear(blue), f32::from(alpha) / 255.0];
            self.root.push(Material {
                name: Some(format!("#{red:02X}{green:02X}{blue:02X}{alpha:02X}")),
                alpha_mode: Valid(if alpha == 255 { AlphaMode::Opaque } else { AlphaMode::Blend }),
                double_sided: true,
                pbr_metallic_roughness: PbrMetallicRoughness {
                    base_color_factor: PbrBaseColorFactor(factor),
                    ..matte()
                },
                ..Material::default()
            })
        })
    }

    /// Unlit, so that safety colours stay true.
    pub fn sign(&mut self, signs: &Signs, code: &str) -> Result<Index<Material>, Error> {
        if let Some(&known) = self.signs.get(code) {
            return Ok(known);
        }
        if self.signs.is_empty() {
            let (clamp, min_filter) = (Valid(WrappingMode::ClampToEdge), Some(Valid(MinFilter::LinearMipmapLinear)));
            self.root.push(Sampler { wrap_s: clamp, wrap_t: clamp, min_filter, ..Sampler::default() });
            self.root.extensions_used.push("KHR_materials_unlit".into());
        }
        let name = Some(code.to_owned());
        let buffer_view = Some(self.view(&picture::png(&signs.render(code, SIGN_PX)?)?, None));
        let mime_type = Some(image::MimeType("image/png".into()));
        let image = Image { buffer_view, mime_type, name: name.clone(), uri: None, extensions: None, extras: None };
        let (source, sampler) = (self.root.push(image), Some(Index::new(0)));
        let index = self.root.push(Texture { source, sampler, name: None, extensions: None, extras: None });
        let base_color_texture = Some(Info { index, tex_coord: 0, extensions: None, extras: None });
        let material = self.root.push(Material {
            name,
            alpha_mode: Valid(AlphaMode::Mask),
            pbr_metallic_roughness: PbrMetallicRoughness { base_color_texture, ..matte() },
            extensions: Some(extensions::material::Material { unlit: Some(extensions::material::Unlit {}) }),
            ..Material::default()
        });
        self.signs.insert(code.into(), material);
        Ok(material)
    }

    pub fn finish(mut self) -> Result<Vec<u8>, Error> {
        self.root.asset.generator = Some(format!("Hazmark {}", env!("CARGO_PKG_VERSION")));
        if !self.binary.is_empty() {
            let byte_length = self.binary.len().into();
            self.root.push(Buffer { byte_length, name: None, uri: None, extensions: None, extras: None });
        }
        let mut json = self.root.to_vec()?;
        json.resize(json.len().next_multiple_of(4), b' ');
        let length = |bytes: usize| u32::try_from(bytes).map(u32::to_le_bytes).map_err(|_| Error::TooLarge);
        let mut file = [*b"glTF", 2_u32.to_le_bytes(), [0; 4]].concat();
        for (kind, chunk) in [(b"JSON", json), (b"BIN\0", self.binary)].iter().filter(|(_, chunk)| !chunk.is_empty()) {
            file.extend_from_slice(&[length(chunk.len())?, **kind].concat());
            file.extend_from_slice(chunk);
        }
        let whole = length(file.len())?;
        file[8..12].copy_from_slice(&whole);
        Ok(file)
    }
}

fn matte() -> PbrMetallicRoughness {
    let (metallic_factor, roughness_factor) = (StrengthFactor(0.0), StrengthFactor(0.8));
    PbrMetallicRoughness { metallic_factor, roughness_factor, ..PbrMetallicRoughness::default() }
}
