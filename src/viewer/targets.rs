//! The textures that the 3D views are drawn into and that egui shows.

use bevy::prelude::*;
use bevy::render::extract_resource::{ExtractResource, ExtractResourcePlugin};
use bevy::render::render_resource::TextureFormat;
use bevy_egui::{EguiTextureHandle, EguiUserTextures, egui};
use hazmark_workbench::VIEWS;
use hazmark_workbench::draw::Shot;

#[derive(Resource, Clone, Default, ExtractResource)]
pub struct Shots(pub [Option<Shot>; VIEWS]);

#[derive(Resource, Clone, ExtractResource)]
pub struct Targets {
    pub images: [Handle<Image>; VIEWS],
    pub textures: [egui::TextureId; VIEWS],
}

/// Colours are mixed as sRGB values, as in the exported pictures; egui reads them through an sRGB view.
fn target([width, height]: [u32; 2]) -> Image {
    Image::new_target_texture(width, height, TextureFormat::Rgba8Unorm, Some(TextureFormat::Rgba8UnormSrgb))
}

pub fn plugin(app: &mut App) {
    let world = app.world_mut();
    let images: [_; VIEWS] = std::array::from_fn(|_| world.resource_mut::<Assets<Image>>().add(target([1, 1])));
    let textures = images
        .clone()
        .map(|image| world.resource_mut::<EguiUserTextures>().add_image(EguiTextureHandle::Strong(image)));
    app.insert_resource(Targets { images, textures })
        .init_resource::<Shots>()
        .add_plugins((ExtractResourcePlugin::<Shots>::default(), ExtractResourcePlugin::<Targets>::default()))
        .add_systems(
            PostUpdate,
            resize_targets.after(super::interface::read_output).before(bevy::asset::AssetEventSystems),
        );
}

fn resize_targets(
    shots: Res<Shots>,
    targets: Res<Targets>,
    mut images: ResMut<Assets<Image>>,
    mut next: ResMut<super::interface::NextFrame>,
) {
    for (shot, image) in shots.0.iter().zip(&targets.images) {
        let Some(shot) = shot else { continue };
        if images.get(image).is_none_or(|known| known.size().to_array() != shot.size_px)
            && images.insert(image, target(shot.size_px)).is_ok()
        {
            next.0 = std::time::Duration::ZERO;
        }
    }
}
