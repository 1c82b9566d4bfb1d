//! Guard checks in the window: running them, and drawing the way in.

use anyhow::{Context, Result};
use egui::{Align2, FontId, Stroke};
use glam::{DQuat, DVec3};
use hazmark_figure::scene::{WayMark, view_of_check};
use hazmark_figure::style;
use hazmark_panels::{GuardRequest, tr};
use hazmark_record::spatial::{Extent, Solid};
use hazmark_record::{Edit, GuardCheck, Id, Platform, Setup, Text, View, WireMesh};
use hazmark_spatial::{Mesh, camera, volume};
use hazmark_tasks::{measure_of_check, run_checks, stale_checks};

use crate::viewport::{Handles, on_screen};
use crate::{Workbench, theme};

const LABEL_PT: f32 = 13.0;
/// A common size of fence mesh, which errs on the large side until the user gives the real one.
const FIRST_MESH_MM: f64 = 50.0;
const FIRST_PLATFORM_MM: DVec3 = DVec3::new(1000.0, 1000.0, 400.0);

impl Workbench {
    pub(crate) fn answer_guard(&mut self, id: Id, request: GuardRequest) -> Result<()> {
        let check = self.revision().and_then(|revision| revision.guard_checks.get(id)).cloned();
        match request {
            GuardRequest::Run => self.run_guard_checks(check.into_iter().collect(), true),
            GuardRequest::Show => self.show_way(id),
            GuardRequest::SaveView => {
                let view = self
                    .view_of_way(id, crate::views::PROPOSED_ASPECT)
                    .context(tr!("The check has found no way in to show."))?;
                let view_id = view.id;
                if self.apply(vec![Edit::put(view)], None) {
                    self.settings.below = crate::settings::Below::Views;
                    self.show_view(view_id);
                }
            }
            GuardRequest::MakeMeasure => {
                let Some((check, revision)) = check.zip(self.revision()) else { return Ok(()) };
                let measure = measure_of_check(&check, revision);
                let check = GuardCheck { measure: Some(measure.id), ..check };
                let selected = check.measure;
                if self.apply(vec![Edit::put(measure), Edit::put(check)], None) {
                    self.selected = selected;
                }
            }
            _ => self.take_picked_for(id, request)?,
        }
        Ok(())
    }

    fn take_picked_for(&mut self, id: Id, request: GuardRequest) -> Result<()> {
        let bodies = self.viewport.picked_bodies();
        let picked = Extent::Topology(self.take_picked().context(tr!("Click the model in the 3D view first."))?);
        if request == GuardRequest::PlacePlatform {
            let known = self.revision().and_then(|revision| revision.platforms.get(id)).cloned();
            let platform = known.unwrap_or_else(|| Platform::new(hazmark_panels::part_name(&bodies[0].path)));
            self.apply(vec![Edit::put(Platform { extent: Some(picked), recheck: Vec::new(), ..platform })], None);
            return Ok(());
        }
        self.change(id, |check: &mut GuardCheck| match (&mut check.setup, request) {
            (Setup::Curtain(curtain), _) => curtain.field = Some(picked),
            (Setup::Reach(reach), GuardRequest::WatchOpening) => reach.watched.push(picked),
            (Setup::Reach(reach), GuardRequest::DeclareMesh) => {
                reach.meshes.push(WireMesh { sheets: bodies, opening_mm: FIRST_MESH_MM, ..WireMesh::default() });
            }
            _ => {
                check.removed.retain(|known| !bodies.contains(known));
                check.removed.extend(bodies);
            }
        });
        Ok(())
    }

    /// A box on the floor in front of the machine, to be sized and moved on its page.
    pub(crate) fn add_platform(&mut self) {
        let Some((document, index)) = self.document.as_ref().and_then(|open| Some((open, open.index()?))) else {
            return;
        };
        let ([_, up, front], bounds) = (camera::model_axes(document.up()), index.standing_bounds());
        let half = |axis: DVec3| bounds.size().dot(axis.abs()) / 2.0;
        let floor_mm = half(up) + document.revision().product.floor_below_mm;
        let centre = bounds.centre()
            + front * (half(front) + FIRST_PLATFORM_MM.y / 2.0)
            + up * (FIRST_PLATFORM_MM.z / 2.0 - floor_mm);
        let size = DVec3::splat(FIRST_PLATFORM_MM.x) - up.abs() * (FIRST_PLATFORM_MM.x - FIRST_PLATFORM_MM.z);
        let (solid, rotation) = (Solid::Box { size_mm: size.into() }, DQuat::IDENTITY.into());
        let extent = Some(Extent::Solid { solid, frame: None, centre: centre.round().into(), rotation });
        let platform = Platform { extent, ..Platform::new(Text::new(&document.language, tr!("New platform"))) };
        let id = platform.id;
        if self.apply(vec![Edit::put(platform)], None) {
            self.selected = Some(id);
        }
    }

    /// For the selected zone, or the zones of the selected hazard. A zone's existing check is run again.
    pub(crate) fn check_selected_reach(&mut self) {
        let Some(revision) = self.revision() else { return };
        let zones = self.selected.map(|id| crate::extents::extents_of(revision, id)).unwrap_or_default();
        let check_of = |zone: &hazmark_record::Zone| {
            let mut known = revision.guard_checks.iter().filter(|check| matches!(check.setup, Setup::Reach(_)));
            let new = || GuardCheck { zone: zone.id, ..GuardCheck::new(zone.name.clone()) };
            known.find(|check| check.zone == zone.id).cloned().unwrap_or_else(new)
        };
        let checks: Vec<GuardCheck> =
            zones.iter().filter_map(|(id, _)| revision.zones.get(*id)).map(check_of).collect();
        if checks.is_empty() {
            self.notices.say(tr!("Select a zone or a hazard first."));
        } else if self.apply(checks.iter().cloned().map(Edit::put).collect(), None) {
            self.run_guard_checks(checks, true);
        }
    }

    pub(crate) fn run_all_guard_checks(&mut self) {
        let checks: Vec<_> =
            self.revision().into_iter().flat_map(|revision| revision.live_guard_checks()).cloned().collect();
        if checks.is_empty() {
            self.notices.say(tr!("There are no guard checks yet. Add one on the page of a zone."));
        }
        self.run_guard_checks(checks, false);
    }

    pub(crate) fn run_stale_guard_checks(&mut self) {
        self.run_guard_checks(self.revision().map(stale_checks).unwrap_or_default(), false);
    }

    fn run_guard_checks(&mut self, mut checks: Vec<GuardCheck>, then_show: bool) {
        let Some(document) = self.document.as_ref().filter(|_| !checks.is_empty()) else { return };
        let Some(index) = document.index().cloned() else {
            return self.notices.say(tr!("The model is not loaded yet."));
        };
        let (revision, up, user) = (document.editor.current().clone(), document.up(), self.user.clone());
        self.jobs.start(tr!("Checking the guards").into(), move |progress| {
            run_checks(&mut checks, &revision, (&index, up), &user, progress)?;
            Ok(move |bench: &mut Self| {
                let stored = |check: &GuardCheck| {
                    let now = bench.revision()?.guard_checks.get(check.id)?;
                    Some(Edit::put(GuardCheck { result: check.result.clone(), ..now.clone() }))
                };
                if !bench.apply(checks.iter().filter_map(stored).collect(), None) {
                    return;
                }
                if then_show {
                    bench.selected = Some(checks[0].id);
                    bench.show_way(checks[0].id);
                } else {
                    let verdicts = checks.iter().flat_map(|check| &check.result).map(|result| result.verdict);
                    let open = verdicts.filter(|verdict| *verdict != hazmark_record::GuardVerdict::Pass).count();
                    bench.notices.say(tr!(
                        "Guard checks run: {count}. Not passed: {open}.",
                        count = checks.len(),
                        open = open
                    ));
                }
            })
        });
    }

    fn view_of_way(&self, id: Id, aspect: f64) -> Option<View> {
        let document = self.document.as_ref()?;
        let revision = document.revision();
        view_of_check(revision.guard_checks.get(id)?, revision, document.index()?, document.up(), aspect)
    }

    fn show_way(&mut self, id: Id) {
        let Some(view) = self.view_of_way(id, self.viewport.aspect()) else { return };
        self.viewport.leave_view();
        (self.viewport.staging, self.viewport.hazards) = (view.staging, view.hazards.filter(|shown| !shown.is_empty()));
        view.camera.into_iter().for_each(|camera| self.viewport.fly_to(camera));
    }

    /// The selected check, or else that of the view on show.
    fn shown_guard_check(&self) -> Option<Id> {
        let revision = self.revision()?;
        let of_view = || revision.views.get(self.viewport.view_id()?)?.guard_check;
        self.selected.filter(|id| revision.guard_checks.contains(*id)).or_else(of_view)
    }

    pub(crate) fn show_guarding(&mut self, handles: &Handles) {
        self.show_suggestions(handles);
        let Some((revision, index)) = self.revision().zip(self.viewport.index()) else { return };
        let check = self.shown_guard_check().filter(|_| self.viewport.staging.explosion == 0.0);
        if check.is_some() || self.selected.is_some_and(|id| revision.platforms.contains(id)) {
            for extent in revision.platforms.iter().flat_map(|platform| &platform.extent) {
                let Extent::Solid { solid: Solid::Box { size_mm }, frame, centre, rotation } = extent else { continue };
                let Ok(pose) = volume::world_from_solid(index, frame.as_deref(), *centre, *rotation) else { continue };
                for line in Mesh::cuboid((*size_mm).into()).lines {
                    handles.line(line.map(|end| pose.transform_point3(end)), Stroke::new(1.5, theme::ACCENT));
                }
            }
        }
        let Some(way) = check.and_then(|id| WayMark::of(revision, id)) else { return };
        let (drawing, painter) = (way.drawn(handles.lens, LABEL_PT.into()), handles.ui.painter_at(handles.view));
        for (line, ink, width) in drawing.lines {
            painter.line(
                line.into_iter().map(|at| on_screen(handles.view, at)).collect(),
                Stroke::new(width as f32, theme::colour(ink)),
            );
        }
        for (card, label) in drawing.labels {
            let card = egui::Rect::from_two_pos(on_screen(handles.view, card.min), on_screen(handles.view, card.max));
            let border = Stroke::new(1.0, theme::colour(style::CALLOUT_BORDER));
            painter.rect(card, 3.0, theme::colour(style::PAPER), border, egui::StrokeKind::Inside);
            painter.text(
                card.center(),
                Align2::CENTER_CENTER,
                label,
                FontId::proportional(LABEL_PT),
                theme::colour(style::INK),
            );
        }
    }
}
