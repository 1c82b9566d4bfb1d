//! A guard check with its options and its result, and a platform.

use egui::{RichText, Ui};
use hazmark_record::spatial::Extent;
use hazmark_record::{
    CurtainSetup, GuardCheck, GuardResult, GuardVerdict, Id, Kind, Platform, PsiRevision, ReachSetup, Setup, Zone,
};

use super::zone;
use crate::form::Form;
use crate::translate::language;
use crate::widgets::*;
use crate::{Request, tr};

/// What the window does for a guard check.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GuardRequest {
    Run,
    Show,
    SaveView,
    MakeMeasure,
    /// The rest take what is picked.
    RemoveParts,
    DeclareMesh,
    WatchOpening,
    PlaceField,
    /// For a platform, or for a check that is to get a new one.
    PlacePlatform,
}

fn verdict_chip(ui: &mut Ui, verdict: Option<GuardVerdict>) {
    match verdict {
        None => chip(ui, tr!("Not run"), GREY),
        Some(verdict @ GuardVerdict::Pass) => chip(ui, verdict.word(), GREEN),
        Some(verdict @ GuardVerdict::Fail) => chip(ui, verdict.word(), RED),
        Some(verdict @ GuardVerdict::Undecided) => chip(ui, verdict.word(), ORANGE),
    };
}

/// A line for each wanted check, with its verdict.
pub fn lines(ui: &mut Ui, form: &mut Form, wanted: impl Fn(&GuardCheck) -> bool) {
    let revision: &PsiRevision = form.revision;
    for check in revision.guard_checks.iter().filter(|check| wanted(check)) {
        let verdict = revision.fresh_result(check).map(|result| result.verdict);
        form.item_line(ui, check.id, |_, ui| verdict_chip(ui, verdict));
    }
}

pub fn of_zone(ui: &mut Ui, form: &mut Form, zone: &Zone) {
    let Some(extent) = zone.extent() else { return };
    section(ui, tr!("Guard checks"));
    lines(ui, form, |check| check.zone == zone.id);
    let curtain = CurtainSetup { detection_mm: 30.0, ..CurtainSetup::default() };
    let moves = matches!(extent, Extent::Envelope { .. });
    let setups = [
        Some((tr!("Check reach"), Setup::default())),
        moves.then(|| (tr!("Check crushing gaps"), Setup::Crushing { body_part: Default::default() })),
        Some((tr!("Check a light curtain"), Setup::Curtain(curtain))),
    ];
    ui.horizontal_wrapped(|ui| {
        for (label, setup) in setups.into_iter().flatten() {
            if form.offer(ui, icon::PLUS, label) {
                let runs = !matches!(setup, Setup::Curtain(_));
                let check = GuardCheck { zone: zone.id, setup, ..GuardCheck::new(zone.name.clone()) };
                form.select(check.id);
                runs.then(|| form.cx.request(Request::Guard(check.id, GuardRequest::Run)));
                form.put(check);
            }
        }
    });
}

pub fn check(ui: &mut Ui, form: &mut Form, check: &mut GuardCheck) {
    let id = check.id;
    form.name(ui, &mut check.name);
    form.recheck(ui, &mut check.recheck);
    form.item_line(ui, check.zone, |_, _| {});
    let found = form.revision.guard_checks.get(id).and_then(|stored| form.revision.fresh_result(stored));
    let standard = |ui: &mut Ui| drop(ui.strong(check.setup.standard()));
    line(ui, |ui| verdict_chip(ui, found.map(|result| result.verdict)), standard);
    match found {
        Some(found) => result(ui, found),
        None if check.result.is_some() => {
            _ = caption(ui, tr!("The model, the zone or an option has changed since it was run."))
        }
        None => {}
    }
    ui.horizontal_wrapped(|ui| {
        let has_way = found.is_some_and(|result| !result.ways.is_empty());
        let asked = [
            (
                form.editable && found.is_none() && primary(ui, icon::PLAY, tr!("Run the check")).clicked(),
                GuardRequest::Run,
            ),
            (has_way && quiet(ui, icon::CROSSHAIR, tr!("Show the way in")).clicked(), GuardRequest::Show),
            (has_way && form.offer(ui, icon::CAMERA_PLUS, tr!("Save as a view")), GuardRequest::SaveView),
            (
                found.is_some() && check.measure.is_none() && form.offer(ui, icon::SHIELD, tr!("Make a measure")),
                GuardRequest::MakeMeasure,
            ),
            (found.is_some() && form.offer(ui, icon::ARROWS_CLOCKWISE, tr!("Run again")), GuardRequest::Run),
        ];
        asked.into_iter().filter(|one| one.0).for_each(|one| form.cx.request(Request::Guard(id, one.1)));
    });
    form.link(ui, tr!("Verifies"), Kind::Measure, &mut check.measure);

    section(ui, tr!("Options"));
    form.terms(ui, tr!("Life phases"), &mut check.phases, tr!("All"));
    match &mut check.setup {
        Setup::Reach(setup) => reach(ui, form, id, setup),
        Setup::Crushing { body_part } => form.term(ui, tr!("Part of the body"), body_part),
        Setup::Curtain(setup) => curtain(ui, form, id, setup),
    }
    if !matches!(check.setup, Setup::Curtain(_)) {
        section(ui, tr!("Open or removed in these phases"));
        zone::members(ui, form, &mut check.removed, 0);
        form.offer_picked(ui, tr!("Leave out the picked parts"), Request::Guard(id, GuardRequest::RemoveParts));
    }
    site(ui, form, id);
    caption(ui, tr!("A check supports your judgement. It certifies nothing."));
}

fn result(ui: &mut Ui, result: &GuardResult) {
    if result.ways.is_empty() && result.doubts.is_empty() {
        ui.label(tr!("Nothing comes near the distances of the tables."));
    }
    for (at, way) in result.ways.iter().enumerate() {
        card(ui, ("way", at), |ui| {
            line(
                ui,
                |ui| verdict_chip(ui, Some(way.verdict)),
                |ui| clipped(ui, RichText::new(way.rule.word()).strong()),
            );
            ui.label(way.what.show(language()));
            ui.strong(tr!(
                "{actual} mm, where {required} mm are needed",
                actual = way.actual_mm,
                required = way.required_mm
            ));
            caption(ui, way.cell.show(language()));
            if !way.fix.is_empty() {
                ui.label(format!("{} {}", icon::WRENCH, way.fix.show(language())));
            }
        });
    }
    result.doubts.iter().for_each(|doubt| drop(ui.label(format!("{} {}", icon::WARNING, doubt.show(language())))));
    result.notes.iter().for_each(|note| drop(caption(ui, note.show(language()))));
}

fn reach(ui: &mut Ui, form: &mut Form, id: Id, setup: &mut ReachSetup) {
    form.term(ui, tr!("Risk"), &mut setup.risk);
    form.term(ui, tr!("People"), &mut setup.people);
    for (at, mesh) in setup.meshes.iter_mut().enumerate() {
        card(ui, ("mesh", at), |ui| {
            ui.strong(tr!("Wire mesh"));
            zone::members(ui, form, &mut mesh.sheets, 0);
            form.term(ui, tr!("Shape of the openings"), &mut mesh.shape);
            form.number(ui, tr!("Size of the openings"), &mut mesh.opening_mm, " mm", 0.1..=1000.0);
        });
    }
    setup.meshes.retain(|mesh| !mesh.sheets.is_empty());
    let mut at = 0;
    setup.watched.retain_mut(|extent| {
        at += 1;
        card(ui, ("watched", at), |ui| {
            let mut stays = true;
            let remove = |ui: &mut Ui| stays = !form.offer_icon(ui, icon::X, tr!("Count the opening again"));
            line(ui, remove, |ui| ui.strong(tr!("Watched by a protective device")));
            placed(ui, form, extent);
            stays
        })
    });
    form.offer_picked(ui, tr!("The picked sheets are mesh"), Request::Guard(id, GuardRequest::DeclareMesh));
    form.offer_picked(
        ui,
        tr!("The picked light curtain closes an opening"),
        Request::Guard(id, GuardRequest::WatchOpening),
    );
}

fn placed(ui: &mut Ui, form: &mut Form, extent: &mut Extent) {
    match extent {
        Extent::Topology(members) => zone::members(ui, form, members, 1),
        other => zone::extent(ui, form, other),
    }
}

fn curtain(ui: &mut Ui, form: &mut Form, id: Id, setup: &mut CurtainSetup) {
    form.term(ui, tr!("Edition"), &mut setup.edition);
    form.number(ui, tr!("Detection capability"), &mut setup.detection_mm, " mm", 0.0..=1000.0);
    form.number(ui, tr!("Stopping time"), &mut setup.stopping_ms, " ms", 0.0..=60_000.0);
    form.number(ui, tr!("Supplement"), &mut setup.supplement_mm, " mm", 0.0..=10_000.0);
    form.flag(ui, tr!("A guard closes the space above"), &mut setup.closed_above);
    form.flag(ui, tr!("A guard closes the space below"), &mut setup.closed_below);
    section(ui, tr!("Protective field"));
    match &mut setup.field {
        Some(field) => placed(ui, form, field),
        None => _ = caption(ui, tr!("Pick the windows of the sender and the receiver.")),
    }
    form.offer_picked(ui, tr!("Span the field between the picked"), Request::Guard(id, GuardRequest::PlaceField));
}

fn site(ui: &mut Ui, form: &mut Form, id: Id) {
    section(ui, tr!("Where people stand, in all checks"));
    let revision = form.revision;
    let mut below_mm = revision.product.floor_below_mm;
    form.number(ui, tr!("Floor below the model"), &mut below_mm, " mm", -1e5..=1e5);
    if below_mm != revision.product.floor_below_mm {
        let product = hazmark_record::Product { floor_below_mm: below_mm, ..(*revision.product).clone() };
        form.cx.edit(hazmark_record::Edit::SetProduct(product.into()));
    }
    revision.platforms.iter().for_each(|platform| form.item_line(ui, platform.id, |_, _| {}));
    form.offer_picked(ui, tr!("People stand on the picked"), Request::Guard(id, GuardRequest::PlacePlatform));
    if form.offer(ui, icon::PLUS, tr!("Platform that is not in the model")) {
        form.cx.request(Request::AddPlatform);
    }
}

pub fn platform(ui: &mut Ui, form: &mut Form, platform: &mut Platform) {
    form.name(ui, &mut platform.name);
    form.recheck(ui, &mut platform.recheck);
    caption(ui, tr!("People stand at its highest level, anywhere within its outline."));
    platform.extent.iter_mut().for_each(|extent| placed(ui, form, extent));
    form.offer_picked(ui, tr!("Bind to the picked geometry"), Request::Guard(platform.id, GuardRequest::PlacePlatform));
    section(ui, tr!("Guard checks"));
    lines(ui, form, |_| true);
}
