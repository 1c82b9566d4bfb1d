//! Callouts, stuck-on signs, views, product definitions and new parts.

use egui::Ui;
use hazmark_figure::signs::suggested_width_mm;
use hazmark_record::*;

use super::zone::member_name;
use crate::form::Form;
use crate::sign_picker::{State, Target};
use crate::widgets::*;
use crate::{Request, tr};

const USUAL_VIEWING_DISTANCE_M: f64 = 2.0;

pub fn callout(ui: &mut Ui, form: &mut Form, callout: &mut Callout) {
    form.recheck(ui, &mut callout.recheck);
    form.signs(ui, &mut callout.signs, Target::Item(callout.id));
    form.flag(ui, tr!("Show the hazard's number"), &mut callout.show_number);
    form.text(ui, tr!("Text"), &mut callout.text);
    section(ui, tr!("Leaders"));
    let mut place = 0;
    callout.leaders.retain(|leader| {
        let mut keep = true;
        place += 1;
        let remove = |ui: &mut Ui| keep = !form.offer_icon(ui, icon::X, &tr!("Remove leader {number}", number = place));
        line(ui, remove, |ui| clipped(ui, member_name(&leader.on)));
        keep
    });
    if callout.leaders.is_empty() {
        caption(ui, tr!("Each zone gets a leader to a point that can be seen."));
    }
    form.offer_picked(ui, tr!("Add leaders to the picked points"), Request::AddPickedLeaders { callout: callout.id });
    form.links(ui, tr!("Only to these zones"), tr!("Link zone"), Kind::Zone, &mut callout.zones);
}

pub fn sticker(ui: &mut Ui, form: &mut Form, sticker: &mut Sticker) {
    form.recheck(ui, &mut sticker.recheck);
    ui.horizontal(|ui| {
        form.sign(ui, &sticker.sign, 56.0);
        ui.vertical(|ui| {
            ui.add(egui::Label::new(Form::sign_name(&sticker.sign)).wrap());
            if form.offer(ui, icon::SWAP, tr!("Change sign…")) {
                form.panels.sign_picker = Some(State::new(Target::Item(sticker.id)));
            }
        });
    });
    form.link(ui, tr!("Hazard"), Kind::Hazard, &mut sticker.hazard);
    if form.editable && form.picked_button(ui, tr!("Stick it on the picked face")).clicked() {
        form.cx.request(Request::StickSign { hazard: sticker.hazard, sign: sticker.sign.clone() });
    }
    let Some(sticking) = &mut sticker.sticking else {
        ui.colored_label(ui.visuals().warn_fg_color, tr!("It has no place on this model."));
        return;
    };
    fact(ui, tr!("Place"), &member_name(&sticking.anchor.on));
    form.number(ui, tr!("Width"), &mut sticking.width_mm, " mm", 5.0..=2000.0);
    if !form.editable {
        return;
    }
    with_draft(ui, ui.make_persistent_id("distance"), |ui, distance_m: &mut Option<f64>| {
        let distance_m = distance_m.get_or_insert(USUAL_VIEWING_DISTANCE_M);
        form.number(ui, tr!("Viewing distance"), distance_m, " m", 0.1..=100.0);
        match suggested_width_mm(&sticker.sign, *distance_m * 1000.0) {
            Some(width_mm) if width_mm == sticking.width_mm => {
                caption(ui, tr!("This is the suggested size."));
            }
            Some(width_mm) => {
                if form.offer(ui, icon::LIGHTBULB, &tr!("Use the suggested {width} mm", width = width_mm)) {
                    sticking.width_mm = width_mm;
                }
            }
            None => drop(caption(ui, tr!("The table of sizes ends at 30 m."))),
        }
    });
    if form.offer(ui, icon::ARROW_CLOCKWISE, tr!("Turn by 90°")) {
        let ([ux, uy, uz], [nx, ny, nz]) = (sticking.up, sticking.normal);
        sticking.up = [uy * nz - uz * ny, uz * nx - ux * nz, ux * ny - uy * nx];
    }
}

pub fn view(ui: &mut Ui, form: &mut Form, view: &mut View) {
    form.text(ui, tr!("Caption"), &mut view.caption);
    order(ui, form, view);
    form.link(ui, tr!("Product definition"), Kind::Definition, &mut view.definition);
    if form.offer(ui, icon::CAMERA, tr!("Update to what is on screen")) {
        form.cx.request(Request::UpdateView { view: view.id });
    }
    if !view.positions.is_empty() && form.offer(ui, icon::MAGIC_WAND, tr!("Lay out the callouts again")) {
        view.positions.clear();
    }
    section(ui, tr!("Hazards shown"));
    let mut all = view.hazards.is_none();
    form.flag(ui, tr!("All hazards"), &mut all);
    view.hazards = (!all).then(|| view.hazards.take().unwrap_or_default());
    if let Some(hazards) = &mut view.hazards {
        form.link_lines(ui, hazards);
        let added = form.offer_link(ui, tr!("Link hazard"), Kind::Hazard, hazards);
        hazards.extend(added);
    }
}

fn order(ui: &mut Ui, form: &mut Form, view: &View) {
    let mut views = form.revision.views_in_order();
    let Some(place) = views.iter().position(|other| other.id == view.id) else { return };
    let mut next = place;
    row(ui, tr!("Order"), |ui| {
        ui.horizontal(|ui| {
            ui.label(tr!("{place} of {count}", place = place + 1, count = views.len()));
            if form.offer_icon(ui, icon::ARROW_LEFT, tr!("Move earlier")) {
                next = place.saturating_sub(1);
            }
            if form.offer_icon(ui, icon::ARROW_RIGHT, tr!("Move later")) {
                next = (place + 1).min(views.len() - 1);
            }
        });
    });
    if next != place {
        views.swap(place, next);
        views.into_iter().zip(0..).for_each(|(view, order)| form.item(view, |_, view| view.order = order));
    }
}

pub fn definition(ui: &mut Ui, form: &mut Form, definition: &mut Definition) {
    form.text(ui, tr!("Description"), &mut definition.description);
    fact(ui, tr!("Parts hidden or ghosted"), &definition.staging.visibility.len().to_string());
    if form.editable {
        let button = quiet(ui, icon::CAMERA, tr!("Take what a view shows…"));
        if let Some(view) = form.pick_item(&button, Kind::View, &[]).and_then(|id| form.revision.views.get(id)) {
            definition.staging = view.staging.clone();
        }
    }
}

pub fn new_part(ui: &mut Ui, form: &mut Form, part: &mut NewPart) {
    ui.label(tr!("This part came with the new model. Mark any hazard that it brings, and then tick it off."));
    form.flag(ui, tr!("Assessed"), &mut part.acknowledged);
    fold(ui, &tr!("Places in the model ({count})", count = part.paths.len()), |ui| {
        part.paths.iter().for_each(|path| drop(clipped(ui, path)));
    });
}
