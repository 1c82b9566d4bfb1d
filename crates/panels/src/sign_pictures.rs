//! Signs as textures.

use std::collections::HashMap;

use egui::{Color32, ColorImage, TextureFilter, TextureHandle, TextureOptions};
use hazmark_figure::Signs;
use hazmark_record::FileId;

use crate::Context;

#[derive(Default)]
pub struct Pictures(HashMap<(String, Option<FileId>, u32), TextureHandle>);

impl Pictures {
    pub fn get(&mut self, ctx: &egui::Context, cx: &Context, signs: &Signs, code: &str, side_pt: f32) -> TextureHandle {
        // Bilinear filtering is smooth down to half size, so a few sizes serve all.
        let side_px = ((side_pt * ctx.pixels_per_point()).round() as u32).clamp(16, 1024).next_power_of_two();
        let file = cx.revision.artwork.get(code);
        let load = || {
            let mut own = Signs::default();
            let rendered = match file.and_then(|file| cx.files.get(file)) {
                Some(bytes) => {
                    own.add_project_artwork(code, bytes);
                    own.render(code, side_px)
                }
                None => signs.render(code, side_px),
            };
            let image = match rendered {
                Ok(image) => ColorImage::from_rgba_unmultiplied([side_px as usize; 2], &image),
                Err(_) => crossed_out(side_px as usize),
            };
            ctx.load_texture(code, image, TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear)))
        };
        self.0.entry((code.into(), file.cloned(), side_px)).or_insert_with(load).clone()
    }
}

/// For artwork that cannot be read: no other picture may stand in for a sign.
fn crossed_out(side_px: usize) -> ColorImage {
    let on_cross = |x: usize, y: usize| x.abs_diff(y).min((x + y + 1).abs_diff(side_px)) <= side_px / 24;
    let pixel = |at| if on_cross(at % side_px, at / side_px) { Color32::DARK_GRAY } else { Color32::LIGHT_GRAY };
    ColorImage::new([side_px; 2], (0..side_px * side_px).map(pixel).collect())
}
