//! Documents, safeguards and analyses.

use egui::{ColorImage, TextureHandle, Ui};
use hazmark_record::*;

use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

const PHOTO_SIDE_PX: u32 = 640;
const PHOTO_MEGAPIXELS: u64 = 64;

/// Its newest file, if that is a picture.
pub fn preview(ui: &mut Ui, form: &mut Form, document: &Document) {
    if let Some(newest) = document.revisions.last() {
        let decode = || photo(ui.ctx(), form.cx.files.get(&newest.file)?);
        if let Some(texture) = &*form.panels.pages.photo.get(newest.file.clone(), decode) {
            let image = egui::Image::new(texture).max_size(egui::vec2(ui.available_width(), 260.0));
            ui.add(image.corner_radius(6).alt_text(&newest.file_name));
        }
    }
}

pub fn document(ui: &mut Ui, form: &mut Form, document: &mut Document) {
    preview(ui, form, document);
    form.string(ui, tr!("Identifier"), &mut document.identifier);
    form.text(ui, tr!("Description"), &mut document.description);
    section(ui, tr!("Revisions"));
    for (place, revision) in document.revisions.iter_mut().enumerate().rev() {
        card(ui, place, |ui| {
            clipped(ui, &revision.file_name);
            form.string(ui, tr!("Revision"), &mut revision.label);
        });
    }
    ui.horizontal_wrapped(|ui| {
        if form.offer(ui, icon::PAPERCLIP, tr!("Add a file as a new revision…")) {
            form.cx.request(Request::Attach { to: document.id });
        }
        if !document.revisions.is_empty() && quiet(ui, icon::DOWNLOAD_SIMPLE, tr!("Save a copy…")).clicked() {
            form.cx.request(Request::SaveDocument { document: document.id });
        }
    });
    used_by(ui, form, document.id);
}

/// None for a file that is no picture, or too large a one.
fn photo(ctx: &egui::Context, bytes: &[u8]) -> Option<TextureHandle> {
    let image = hazmark_figure::picture::decode(bytes, PHOTO_MEGAPIXELS)
        .ok()?
        .thumbnail(PHOTO_SIDE_PX, PHOTO_SIDE_PX)
        .into_rgba8();
    let size = [image.width() as usize, image.height() as usize];
    Some(ctx.load_texture("photo", ColorImage::from_rgba_unmultiplied(size, &image), Default::default()))
}

fn used_by(ui: &mut Ui, form: &mut Form, id: Id) {
    fold(ui, tr!("Used by"), |ui| {
        for item in form.revision.items() {
            let mut uses = false;
            item.links(&mut |_, target| uses |= target == id);
            if uses {
                form.item_line(ui, item.head().id, |_, _| {});
            }
        }
    });
}

/// A revision's label is fixed once it is made, because measures name it.
pub fn safeguard_fields(ui: &mut Ui, form: &mut Form, safeguard: &mut Safeguard) {
    form.string(ui, tr!("Part number"), &mut safeguard.part_number);
    form.text(ui, tr!("Description"), &mut safeguard.description);
    safeguard.revisions.retain_mut(|revision| {
        let label = tr!("Revision {label}", label = revision.label);
        row(ui, &label, |ui| {
            let line = ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
                let remove = form.offer_icon(ui, icon::X, &tr!("Remove {name}", name = label));
                form.bare_string(ui, &label, &mut revision.note, tr!("What changed"));
                !remove
            });
            line.inner
        })
    });
    if form.editable {
        let label = ask(&quiet(ui, icon::PLUS, tr!("Add revision…")), tr!("Label, such as B"), tr!("Add"));
        let label = label.filter(|label| safeguard.revisions.iter().all(|known| known.label != *label));
        safeguard.revisions.extend(label.map(|label| SafeguardRevision { label, note: String::new() }));
    }
}

pub fn safeguard(ui: &mut Ui, form: &mut Form, safeguard: &mut Safeguard) {
    safeguard_fields(ui, form, safeguard);
    let shared = form.panels.library.safeguards.iter().find(|one| one.id == safeguard.id);
    let lacking = shared.iter().flat_map(|shared| &shared.revisions);
    let lacking: Vec<_> =
        lacking.filter(|one| safeguard.revisions.iter().all(|own| own.label != one.label)).cloned().collect();
    if lacking.is_empty() {
        if form.offer(ui, icon::BOOKS, tr!("Copy to the library")) {
            form.panels.library.put_safeguard(safeguard);
            form.panels.library_changed = true;
            form.cx.request(Request::Notify(tr!("Copied to the library.").into()));
        }
    } else if form.offer(ui, icon::BOOKS, tr!("Take the library's newer revisions")) {
        safeguard.revisions.extend(lacking);
    }
    used_by(ui, form, safeguard.id);
}

pub fn analysis(ui: &mut Ui, form: &mut Form, analysis: &mut Analysis) {
    form.string(ui, tr!("Identifier"), &mut analysis.identifier);
    form.string(ui, tr!("Organisation"), &mut analysis.organisation);
    form.string(ui, tr!("Version"), &mut analysis.version);
    form.string(ui, tr!("Conducted by"), &mut analysis.conducted_by);
    form.date(ui, tr!("Conducted on"), &mut analysis.conducted_on);
    form.date(ui, tr!("Valid from"), &mut analysis.valid_from);
    form.date(ui, tr!("Valid until"), &mut analysis.valid_until);
    form.text(ui, tr!("Part of the product covered"), &mut analysis.covers);
    form.text(ui, tr!("Description"), &mut analysis.description);
    used_by(ui, form, analysis.id);
}
