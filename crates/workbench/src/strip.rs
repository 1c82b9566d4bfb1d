//! The strip of saved views, with thumbnails drawn on another thread.

use std::collections::BTreeMap;

use egui::{Rect, Sense, Stroke, StrokeKind, Ui, vec2};
use hazmark_figure::scene::{Marks, Tint, VolumeCache, staging_of};
use hazmark_figure::{Scene, picture};
use hazmark_panels::{Request, tr};
use hazmark_record::spatial::{Camera, Extent, Staging, Sticking, Up};
use hazmark_record::{Edit, Id, View};

use crate::{Workbench, theme, widgets};

const PICTURE: egui::Vec2 = vec2(120.0, 72.0);
pub const HEIGHT: f32 = PICTURE.y + 22.0;

/// All that a thumbnail depends on, so that typing a name redraws none.
type Source = (Option<Camera>, Staging, Vec<Extent>, Vec<(String, Sticking)>, Up, usize);

#[derive(Default)]
struct Thumbnail {
    version: u64,
    source: Option<Source>,
    fresh: Option<image::RgbaImage>,
    texture: Option<egui::TextureHandle>,
}

#[derive(Default)]
pub struct Strip {
    thumbnails: BTreeMap<Id, Thumbnail>,
    drawing: bool,
    volumes: VolumeCache,
    pub scroll_to: Option<Id>,
}

impl Workbench {
    pub(crate) fn show_strip(&mut self, ui: &mut Ui) {
        let Some(revision) = self.revision().cloned() else { return };
        let views = revision.views_in_order();
        if views.is_empty() {
            ui.add_space(24.0);
            ui.vertical_centered(|ui| {
                ui.weak(tr!("No saved views yet. Each saved view becomes a picture for the manual."))
            });
            return;
        }
        ui.style_mut().always_scroll_the_only_direction = true;
        egui::ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
            ui.horizontal_top(|ui| (0..views.len()).for_each(|place| self.tile(ui, &views, place)));
        });
    }

    fn tile(&mut self, ui: &mut Ui, views: &[&View], place: usize) {
        let (view, editable) = (views[place], self.is_editable());
        let language = self.document.as_ref().map_or("en", |document| &document.language).to_owned();
        let (name, caption) = (view.name.show(&language), view.caption.show(&language));
        let (rect, response) = ui.allocate_exact_size(vec2(PICTURE.x, HEIGHT), Sense::click_and_drag());
        let response = widgets::named(response, egui::WidgetType::Button, &format!("{} {name}", view.label()));
        if self.strip.scroll_to.take_if(|id| *id == view.id).is_some() {
            response.scroll_to_me(None);
        }
        if !ui.is_rect_visible(rect) {
            return;
        }
        let frame = Rect::from_min_size(rect.min, PICTURE);
        ui.painter().rect_filled(frame, 4.0, egui::Color32::WHITE);
        if let Some(texture) = self.thumbnail(ui.ctx(), view) {
            widgets::paint_texture(ui.painter(), texture, frame.shrink(2.0));
        }
        let marked = self.viewport.view_id() == Some(view.id) || response.dnd_hover_payload::<usize>().is_some();
        let border = if marked { Stroke::new(2.0, theme::ACCENT) } else { ui.style().interact(&response).bg_stroke };
        ui.painter().rect_stroke(frame, 4.0, border, StrokeKind::Inside);
        let text = egui::WidgetText::from(name).into_galley(
            ui,
            Some(egui::TextWrapMode::Truncate),
            PICTURE.x,
            egui::TextStyle::Small,
        );
        ui.painter().galley(frame.left_bottom() + vec2(1.0, 3.0), text, ui.visuals().text_color());

        if response.clicked() {
            self.choose_view(view.id);
        }
        if editable {
            response.dnd_set_drag_payload(place);
            if let Some(from) = response.dnd_release_payload::<usize>().filter(|from| **from < views.len()) {
                self.out.edits.extend(reordered(views, *from, place));
            }
            response.context_menu(|ui| {
                for (label, request) in [
                    (tr!("Store what is on screen"), Request::UpdateView { view: view.id }),
                    (tr!("Delete"), Request::Remove(view.id)),
                ] {
                    self.out.requests.extend(ui.button(label).clicked().then_some(request));
                }
            });
        }
        response.on_hover_text(format!("{name}\n{caption}").trim_end());
    }

    fn thumbnail(&mut self, ctx: &egui::Context, view: &View) -> Option<egui::TextureId> {
        let document = self.document.as_ref()?;
        let (index, revision, up) = (document.index()?.clone(), document.revision(), document.up());
        let entry = self.strip.thumbnails.entry(view.id).or_default();
        if let Some(image) = entry.fresh.take() {
            entry.texture = Some(widgets::texture(ctx, "thumbnail", &image));
        }
        let texture = entry.texture.as_ref().map(egui::TextureHandle::id);
        if entry.version == document.version || self.strip.drawing || ctx.input(|input| input.pointer.any_down()) {
            return texture;
        }
        entry.version = document.version;
        let (marks, staging) = (
            Marks::of(revision, view.hazards.as_deref(), Tint::Plain, &document.language, up),
            staging_of(revision, view),
        );
        let (zones, signs) = (
            marks.zones.iter().map(|zone| zone.extent.clone()),
            marks.signs.iter().map(|sign| (sign.code.clone(), sign.sticking.clone())),
        );
        let source = Some((
            view.camera,
            staging.clone(),
            zones.collect(),
            signs.collect(),
            up,
            std::sync::Arc::as_ptr(&index).addr(),
        ));
        if entry.source != source {
            (entry.source, self.strip.drawing) = (source, true);
            let (id, camera, mut volumes) = (view.id, view.camera, self.strip.volumes.clone());
            let (size, signs) = (
                PICTURE * ctx.pixels_per_point() * 1.5,
                self.panels.signs.for_project(revision, document.editor.files()),
            );
            self.jobs.quietly(move || {
                let scene = Scene::new(&index, &staging, &marks, &mut volumes);
                let camera = camera.unwrap_or_else(|| scene.overview(up, (size.x / size.y).into()));
                let image =
                    signs.and_then(|signs| picture::thumbnail(&scene, &camera, &signs, size.x as u32, size.y as u32));
                Ok(move |bench: &mut Self| {
                    (bench.strip.drawing, bench.strip.volumes) = (false, volumes);
                    bench.strip.thumbnails.entry(id).or_default().fresh = image.ok();
                })
            });
        }
        texture
    }
}

/// The edits that move one view to another place in the order.
fn reordered(views: &[&View], from: usize, to: usize) -> Vec<Edit> {
    let mut views = views.to_vec();
    let moved = views.remove(from);
    views.insert(to, moved);
    views
        .into_iter()
        .zip(0..)
        .filter(|(view, order)| view.order != *order)
        .map(|(view, order)| Edit::put(View { order, ..view.clone() }))
        .collect()
}
