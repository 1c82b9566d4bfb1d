//! Choosing a sign from all the codes.

use egui::{Align2, FontId, Key, ScrollArea, Sense, Ui, WidgetInfo, WidgetType, vec2};
use hazmark_figure::signs::{self, Kind};
use hazmark_record::{Id, Item, SignName};

use crate::form::Form;
use crate::pages::hazard_signs;
use crate::translate::language;
use crate::widgets::*;
use crate::{Request, sheets, tr};

const CELL: egui::Vec2 = vec2(116.0, 118.0);

/// Where the chosen sign goes.
#[derive(Clone, Copy)]
pub enum Target {
    /// The callout of this hazard, which is made if there is none.
    CalloutOf(Id),
    Item(Id),
    /// The picked face, for this hazard.
    Face(Id),
}

pub struct State {
    target: Target,
    search: String,
    kind: Option<Kind>,
}

impl State {
    pub fn new(target: Target) -> Self {
        Self { target, search: String::new(), kind: None }
    }
}

pub fn show(ctx: &egui::Context, form: &mut Form) {
    let Some(mut state) = form.panels.sign_picker.take().filter(|_| form.editable) else { return };
    let open = sheets::modal(ctx, tr!("Choose a sign"), 5.0 * CELL.x + 16.0, |ui, height| {
        let Some(code) = grid(ui, form, &mut state, height) else { return };
        assign(form, state.target, code);
        ui.close();
    });
    form.panels.sign_picker = open.then_some(state);
}

fn grid(ui: &mut Ui, form: &mut Form, state: &mut State, height: f32) -> Option<String> {
    let mut install = false;
    let search = line(
        ui,
        |ui| install = action(ui, icon::DOWNLOAD_SIMPLE, tr!("Install artwork…")).clicked(),
        |ui| search_box(ui, tr!("Search signs"), &mut state.search, f32::INFINITY),
    );
    if install {
        form.cx.request(Request::InstallSigns);
    }
    let kinds = [
        (None, tr!("All")),
        (Some(Kind::Warning), tr!("Warning signs")),
        (Some(Kind::Prohibition), tr!("Prohibition")),
        (Some(Kind::Mandatory), tr!("Mandatory")),
        (Some(Kind::Emergency), tr!("Emergency")),
        (Some(Kind::Fire), tr!("Fire")),
    ];
    tabs(ui, &mut state.kind, &kinds);
    let mut found = signs::search(&state.search);
    found.retain(|sign| state.kind.is_none() || Kind::of(&sign.code) == state.kind);
    let exact = |sign: &SignName| sign.code.eq_ignore_ascii_case(state.search.trim());
    found.sort_by_cached_key(|sign| (!exact(sign), kinds.iter().position(|kind| kind.0 == Kind::of(&sign.code))));
    // A company's own code is not in the catalogue, but its artwork can be installed.
    let unlisted = signs::code_in(&state.search).filter(|_| found.is_empty());
    let unlisted = unlisted.map(|code| SignName { code, name: Default::default() });
    found.extend(&unlisted);

    let entered = search.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    let mut chosen = found.first().copied().filter(|_| entered && !state.search.trim().is_empty());
    if ui.memory(|memory| memory.focused().is_none()) {
        search.request_focus();
    }
    let rows: Vec<_> = found.chunks(((ui.available_width() / CELL.x) as usize).max(1)).collect();
    ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
    let area = ScrollArea::vertical().id_salt((&state.search, state.kind.map(|kind| kind as u8)));
    area.auto_shrink(false).min_scrolled_height(height).max_height(height).show_rows(
        ui,
        CELL.y,
        rows.len(),
        |ui, range| {
            if rows.is_empty() {
                empty(ui, icon::MAGNIFYING_GLASS, tr!("No sign has these words in its code or name."));
            }
            for row in rows.iter().take(range.end).skip(range.start) {
                ui.horizontal(|ui| row.iter().filter(|sign| cell(ui, form, sign)).for_each(|sign| chosen = Some(sign)));
            }
        },
    );
    ui.add_space(6.0);
    caption(ui, tr!("The built-in pictures are redrawings. Use licensed originals for labels on a real machine."));
    chosen.map(|sign| sign.code.clone())
}

fn cell(ui: &mut Ui, form: &mut Form, sign: &SignName) -> bool {
    let name = Form::sign_name(&sign.code);
    let (rect, response) = ui.allocate_exact_size(CELL, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(WidgetType::Button, true, &name));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 6.0, ui.visuals().widgets.hovered.weak_bg_fill);
    }
    let top = rect.center_top();
    let picture = egui::Rect::from_center_size(top + vec2(0.0, 36.0), vec2(60.0, 60.0));
    form.sign_image(ui, &sign.code, 60.0).paint_at(ui, picture);
    let (strong, weak) = (ui.visuals().strong_text_color(), ui.visuals().weak_text_color());
    ui.painter().text(top + vec2(0.0, 69.0), Align2::CENTER_TOP, &sign.code, FontId::proportional(12.0), strong);
    let words = sign.name.show(language()).into();
    let mut job = egui::text::LayoutJob::simple(words, FontId::proportional(11.0), weak, CELL.x - 8.0);
    (job.halign, job.wrap.max_rows) = (egui::Align::Center, 2);
    ui.painter().galley(top + vec2(0.0, 85.0), ui.painter().layout_job(job), weak);
    response.on_hover_text(name).clicked()
}

fn assign(form: &mut Form, target: Target, code: String) {
    let add = |codes: &mut Vec<String>| codes.extend((!codes.contains(&code)).then(|| code.clone()));
    match target {
        Target::Face(hazard) => form.cx.request(Request::StickSign { hazard: Some(hazard), sign: code }),
        Target::CalloutOf(hazard) => {
            let mut callout = hazard_signs::callout_of(form.revision, hazard);
            add(&mut callout.signs);
            form.put(callout);
        }
        Target::Item(id) => {
            let Some(mut item) = form.revision.item(id).map(|item| item.to_item()) else { return };
            match &mut item {
                Item::Hazard(hazard) => add(&mut hazard.signs),
                Item::Callout(callout) => add(&mut callout.signs),
                Item::Measure(measure) => add(&mut measure.signs),
                Item::Warning(warning) => add(&mut warning.signs),
                Item::Sticker(sticker) => sticker.sign = code,
                _ => return,
            }
            form.cx.edit(hazmark_record::Edit::Put(item));
        }
    }
}
