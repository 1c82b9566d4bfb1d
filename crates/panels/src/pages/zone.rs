//! A zone, its extent and its review.

use std::ops::RangeInclusive;

use egui::Ui;
use hazmark_record::spatial::{Extent, Member, Motion, Point, Solid, Target};
use hazmark_record::{Hazard, Kind, Verdict, Zone, ZoneChoice, ZoneReview};

use crate::form::Form;
use crate::widgets::*;
use crate::{Request, tr};

const SIZE_MM: RangeInclusive<f64> = 0.1..=1e6;
const PLACE_MM: RangeInclusive<f64> = -1e7..=1e7;
const MOST_MEMBERS_LISTED: usize = 50;

pub fn fields(ui: &mut Ui, form: &mut Form, zone: &mut Zone) {
    let has_extent = zone.mapping.extent.is_some();
    if let Some(found) = &mut zone.mapping.review {
        card(ui, "review", |ui| review(ui, form, found, has_extent));
    }
    form.text(ui, tr!("Description"), &mut zone.description);
    section(ui, tr!("Extent"));
    match &mut zone.mapping.extent {
        Some(found) => extent(ui, form, found),
        None => drop(caption(ui, tr!("Described in words only. It can be bound to geometry at any time."))),
    }
    if form.cx.project.shape(form.revision).is_some() {
        form.offer_picked(ui, tr!("Bind to the picked geometry"), Request::BindPicked { zone: zone.id });
    }
    super::guarding::of_zone(ui, form, zone);
    section(ui, tr!("Hazards in this zone"));
    let hazards: Vec<_> = form.revision.hazards_in(zone.id).iter().map(|hazard| hazard.id).collect();
    hazards.iter().for_each(|id| form.item_line(ui, *id, |_, _| {}));
    ui.horizontal_wrapped(|ui| {
        if form.offer(ui, icon::PLUS, tr!("New hazard here")) {
            let name = hazmark_record::Text::new(form.language, tr!("New hazard"));
            form.create(Hazard { zones: vec![zone.id], ..Hazard::new(name) });
        }
        let linked = form.offer_link(ui, tr!("Link hazard"), Kind::Hazard, &hazards);
        if let Some(hazard) = linked.and_then(|id| form.revision.hazards.get(id)) {
            form.item(hazard, |_, hazard| hazard.zones.push(zone.id));
        }
    });
}

fn review(ui: &mut Ui, form: &mut Form, review: &mut ZoneReview, has_extent: bool) {
    ui.horizontal_wrapped(|ui| {
        ui.strong(tr!("In the new model"));
        let unsettled = review.verdict == Verdict::Same && review.decision.is_none();
        let word = if unsettled { tr!("To review") } else { review.verdict.word() };
        chip(ui, word, if review.decision.is_some() { GREY } else { ORANGE });
    });
    review.reasons.iter().for_each(|reason| drop(ui.label(reason.show(crate::translate::language()))));
    if let Some(decision) = review.decision {
        let stamp = review.decided.as_ref().map(stamp_text).unwrap_or_default();
        caption(ui, &format!("{} · {stamp}", decision.word()));
        if form.offer(ui, icon::ARROW_COUNTER_CLOCKWISE, tr!("Decide again")) {
            review.decision = None;
        }
    } else if form.editable {
        ui.horizontal_wrapped(|ui| {
            if primary(ui, icon::COLUMNS, tr!("Review changes…")).clicked() {
                form.cx.request(Request::ReviewChanges);
            }
            if has_extent && ui.button(tr!("Accept zone")).clicked() {
                review.decision = Some(ZoneChoice::Accept);
            }
            if ui.button(tr!("Retire zone")).clicked() {
                review.decision = Some(ZoneChoice::Retire);
            }
        });
    }
}

fn vector(ui: &mut Ui, form: &mut Form, label: &str, vector: &mut Point, range: RangeInclusive<f64>) {
    caption(ui, label);
    ui.horizontal_wrapped(|ui| {
        for (axis, value) in ["X", "Y", "Z"].into_iter().zip(vector) {
            ui.weak(axis);
            form.bare_number(ui, &format!("{label} {axis}"), value, "", range.clone());
        }
    });
}

pub fn extent(ui: &mut Ui, form: &mut Form, extent: &mut Extent) {
    match extent {
        Extent::Topology(picked) => {
            members(ui, form, picked, 1);
            if form.offer(ui, icon::PLUS, tr!("Add a margin")) {
                *extent = Extent::Margin { around: std::mem::take(picked), margin_mm: 50.0 };
            }
        }
        Extent::Margin { around, margin_mm } => {
            form.number(ui, tr!("Margin"), margin_mm, " mm", 0.0..=1e5);
            members(ui, form, around, 1);
            if form.offer(ui, icon::X, tr!("Remove the margin")) {
                *extent = Extent::Topology(std::mem::take(around));
            }
        }
        Extent::Envelope { moving, motion } => {
            let (what, from, to, unit, range) = match motion {
                Motion::Turn { from_deg, to_deg, .. } => (tr!("Turning"), from_deg, to_deg, "°", -360.0..=360.0),
                Motion::Slide { from_mm, to_mm, .. } => (tr!("Sliding"), from_mm, to_mm, " mm", PLACE_MM),
            };
            fact(ui, tr!("Motion"), what);
            form.number(ui, tr!("From"), from, unit, range.clone());
            form.number(ui, tr!("To"), to, unit, range);
            members(ui, form, moving, 1);
        }
        Extent::Solid { solid, frame, centre, .. } => {
            match solid {
                Solid::Box { size_mm } => vector(ui, form, tr!("Size in mm"), size_mm, SIZE_MM),
                Solid::Sphere { radius_mm } => form.number(ui, tr!("Radius"), radius_mm, " mm", SIZE_MM),
                Solid::Cylinder { radius_mm, height_mm } => {
                    form.number(ui, tr!("Radius"), radius_mm, " mm", SIZE_MM);
                    form.number(ui, tr!("Height"), height_mm, " mm", SIZE_MM);
                }
            }
            vector(ui, form, tr!("Centre in mm"), centre, PLACE_MM);
            frame.iter().for_each(|path| fact(ui, tr!("Moves with"), part_name(path)));
        }
    }
}

pub fn part_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub fn member_name(member: &Member) -> String {
    let part = part_name(&member.path);
    match member.target {
        Target::Part => part.into(),
        Target::Body(_) => tr!("Body of {part}", part = part),
        Target::Face(_) => tr!("Face of {part}", part = part),
        Target::Edge(_) => tr!("Edge of {part}", part = part),
        Target::Point { .. } => tr!("Point on {part}", part = part),
    }
}

/// Members of one sort and part share a line. The last `least` lines cannot be removed.
pub fn members(ui: &mut Ui, form: &mut Form, members: &mut Vec<Member>, least: usize) {
    let key = |member: &Member| (member.path.clone(), member_name(member));
    let mut lines = std::collections::BTreeMap::<_, usize>::new();
    members.iter().for_each(|member| *lines.entry(key(member)).or_default() += 1);
    for (group, count) in lines.iter().take(MOST_MEMBERS_LISTED) {
        let buttons = |ui: &mut Ui| {
            if lines.len() > least && form.offer_icon(ui, icon::X, &tr!("Remove {name}", name = group.1)) {
                members.retain(|member| key(member) != *group);
            }
            if *count > 1 {
                ui.weak(format!("× {count}"));
            }
        };
        line(ui, buttons, |ui| clipped(ui, &group.1).on_hover_text(&group.0));
    }
    if lines.len() > MOST_MEMBERS_LISTED {
        caption(ui, &tr!("and {count} more", count = lines.len() - MOST_MEMBERS_LISTED));
    }
}
