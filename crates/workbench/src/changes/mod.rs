//! Takes in a new model, and shows old and new side by side under one camera.

mod cases;
mod tints;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{CentralPanel, Frame, Panel, Rect, Sense, Ui};
use glam::{DAffine3, DVec3};
use hazmark_figure::Scene;
use hazmark_panels::tr;
use hazmark_record::spatial::{Camera, Extent, Staging};
use hazmark_record::{Id, PsiRevision};
use hazmark_revise::Comparison;
use hazmark_spatial::{Filter, camera};
use hazmark_tasks::{Prepared, Revised, Source};
pub use tints::Difference;

use crate::document::Loading;
use crate::draw::List;
use crate::extents::extents_of;
use crate::questions::Question;
use crate::viewport::point;
use crate::{Workbench, theme, widgets};

pub struct Changes {
    comparison: Arc<Comparison>,
    /// The last PSI revision of the old model.
    before: PsiRevision,
    /// The id of the new product revision. Undoing the carry-over ends the review.
    after: Id,
    old_side: Option<(Arc<Scene>, [Arc<List>; 2])>,
    /// What the old side shows, or is being built to show.
    asked: Option<(Staging, Option<Id>)>,
    building: bool,
}

fn moved(camera: &Camera, to_from: &DAffine3) -> Camera {
    let [eye, target] = [camera.eye, camera.target].map(|point| to_from.transform_point3(point.into()).into());
    Camera { eye, target, up: to_from.transform_vector3(camera.up.into()).into(), ..*camera }
}

impl Workbench {
    /// Finds out on another thread whether the model's source file has been exported anew.
    pub(crate) fn look_at_source(&mut self) {
        let Some(document) = self.document.as_mut().filter(|_| self.author.role == hazmark_record::Role::Engineer)
        else {
            return;
        };
        let Some(shape) = document.editor.project().shape(document.editor.current()).cloned() else { return };
        let (mut watch, files) = (std::mem::take(&mut document.watch), document.editor.files().clone());
        self.jobs.quietly(move || {
            let changed = watch.poll(&shape, &files) == Source::Changed;
            Ok(move |bench: &mut Self| {
                if let Some(document) = &mut bench.document {
                    (document.outdated, document.watch) = (changed.then_some(shape), watch);
                }
            })
        });
    }

    pub(crate) fn take_source(&mut self) {
        if let Some(shape) = self.document.as_ref().and_then(|document| document.shape()) {
            self.take_model(shape.source.clone().into());
        }
    }

    pub(crate) fn carry_over(&mut self, path: PathBuf) {
        let Some(document) = &self.document else { return };
        let (project, files, user) =
            (document.editor.project().clone(), document.editor.files().clone(), self.user.clone());
        let name = path.file_name().unwrap_or_default().display().to_string();
        self.jobs.start(tr!("Comparing with {name}", name = name), move |progress| {
            let revised = hazmark_tasks::prepare_revision(&project, &files, &path, &user, progress)?;
            Ok(move |bench: &mut Self| match revised {
                Revised::Identical => bench.notices.say(tr!(
                    "{name} is the very model that the project already has. Nothing was changed.",
                    name = name
                )),
                Revised::Ready(prepared) if prepared.is_unrelated() => {
                    let text = tr!(
                        "Hardly anything of the present model is in {name}. Most zones would lose their geometry.",
                        name = name
                    );
                    let question = Question::new(tr!("This seems to be another machine"), text)
                        .answer(tr!("Start a new project"), |bench| bench.open(path));
                    bench.question =
                        Some(question.answer(tr!("Carry over anyway"), move |bench| bench.adopt(&prepared)));
                }
                Revised::Ready(prepared) => bench.adopt(&prepared),
            })
        });
    }

    fn adopt(&mut self, prepared: &Prepared) {
        let Some(document) = &mut self.document else { return };
        if let Err(error) = prepared.apply(&mut document.editor, &self.author) {
            return self.notices.error(&error);
        }
        prepared
            .product_revision
            .shape
            .iter()
            .for_each(|shape| document.set_model(shape, Loading::Done(prepared.comparison.new.clone())));
        document.refresh();
        self.viewport.camera = self.viewport.camera.map(|eye| moved(&eye, &prepared.comparison.matching.new_from_old));
        self.begin_review(prepared.comparison.clone());
        self.run_stale_guard_checks();
    }

    /// The last revision before the one on show whose model was another.
    fn previous_design(&self) -> Option<(&PsiRevision, &hazmark_record::Shape)> {
        let document = self.document.as_ref()?;
        let (project, now) = (document.editor.project(), document.shape()?);
        let earlier = project.revisions().rev().filter(|revision| revision.number < document.whole().number);
        earlier
            .filter_map(|revision| Some((revision, project.shape(revision)?)))
            .find(|(_, shape)| !shape.same_geometry(now))
    }

    pub(crate) fn review_changes(&mut self) {
        let Some(((_, shape), document)) = self.previous_design().zip(self.document.as_ref()) else {
            return self.notices.say(tr!("There is no earlier model to compare with. Take in a new model first."));
        };
        let Some(new) = document.index().cloned() else { return };
        let (shape, known, files, user) =
            (shape.clone(), document.index_of(shape).cloned(), document.editor.files().clone(), self.user.clone());
        self.jobs.start(tr!("Comparing with {name}", name = shape.name), move |progress| {
            let old = known.map_or_else(
                || hazmark_tasks::load_model(&shape, &files, &user, progress).map(hazmark_spatial::Index::new),
                Ok,
            )?;
            let comparison = Comparison::new(old, new, progress)?;
            Ok(move |bench: &mut Self| bench.begin_review(comparison.into()))
        });
    }

    fn begin_review(&mut self, comparison: Arc<Comparison>) {
        let Some(((before, _), document)) = self.previous_design().zip(self.document.as_ref()) else { return };
        let (before, after) = (before.clone(), document.whole().product_revision);
        self.changes = Some(Changes { comparison, before, after, old_side: None, asked: None, building: false });
        (self.tool, self.selected, self.viewport.staging) = Default::default();
        self.viewport.leave_view();
        self.viewport.refit();
    }

    pub(crate) fn end_review(&mut self) {
        (self.changes, self.viewport.difference) = (None, None);
        self.viewport.refit();
    }

    pub(crate) fn changes_screen(&mut self, ui: &mut Ui) {
        let Some((changes, document)) = self.changes.as_ref().zip(self.document.as_ref()) else { return };
        if document.whole().product_revision != changes.after || document.audience.is_some() {
            ui.ctx().request_repaint();
            return self.end_review();
        }
        let project = document.editor.project();
        let label = |id| project.product_revision(id).map_or("", |product| product.label.as_str());
        let titles = [
            tr!("Before: revision {name}", name = label(changes.before.product_revision)),
            tr!("Now: revision {name}", name = label(changes.after)),
        ];

        let side = Frame::side_top_panel(ui.style()).inner_margin(10);
        Panel::left("cases")
            .frame(side)
            .resizable(true)
            .default_size(330.0)
            .size_range(280.0..=560.0)
            .show(ui, |ui| self.cases(ui));
        Panel::bottom("legend").frame(side).show(ui, tints::legend);
        CentralPanel::no_frame().show(ui, |ui| {
            let (left, right) = ui.max_rect().split_left_right_at_fraction(0.5);
            self.viewport.difference = self
                .changes
                .as_ref()
                .map(|changes| Difference { comparison: changes.comparison.clone(), item: self.selected });
            ui.scope_builder(egui::UiBuilder::new().max_rect(right), |ui| self.show_viewport(ui));
            self.old_side(ui, left.with_max_x(left.min.x + self.viewport.rect.width()));
            ui.painter().vline(right.left(), right.y_range(), egui::Stroke::new(2.0, ui.visuals().window_stroke.color));
            for (title, rect) in titles.into_iter().zip([left, right]) {
                let at = rect.left_bottom() + egui::vec2(10.0, -8.0);
                ui.painter().text(
                    at,
                    egui::Align2::LEFT_BOTTOM,
                    title,
                    egui::FontId::new(13.0, crate::fonts::bold()),
                    ui.visuals().text_color(),
                );
            }
        });
    }

    fn old_side(&mut self, ui: &mut Ui, rect: Rect) {
        self.rebuild_old_side();
        let Some(Changes { comparison, old_side: Some((scene, lists)), .. }) = &self.changes else { return };
        let response = widgets::named(
            ui.interact(rect, ui.id().with("old"), Sense::click_and_drag()),
            egui::WidgetType::Image,
            tr!("The old model"),
        );
        let new_from_old = comparison.matching.new_from_old;
        let lens = |eye: Option<Camera>| Some(scene.lens(&moved(&eye?, &new_from_old.inverse()), point(rect.size())));
        let Some(before) = lens(self.viewport.camera) else { return };
        let surface = |pixel| {
            scene.stage.pick(&before, pixel, Filter::Face, 0.0).map(|hit| new_from_old.transform_point3(hit.point))
        };
        self.viewport.navigate_on(
            ui,
            &response,
            self.settings.mouse,
            &surface,
            new_from_old.transform_point3(scene.stage.bounds.centre()),
        );

        self.shots[1] = lens(self.viewport.camera)
            .map(|lens| crate::viewport::shoot(ui, rect, self.textures[1], scene, &lens, lists.clone()));
    }

    /// The old side is staged as the new one is.
    fn rebuild_old_side(&mut self) {
        let wanted = Some((self.viewport.staging.clone(), self.selected));
        let Some(changes) = self.changes.as_mut().filter(|changes| !changes.building && changes.asked != wanted) else {
            return;
        };
        (changes.asked, changes.building) = (wanted, true);
        let (comparison, before, staging, item) =
            (changes.comparison.clone(), changes.before.clone(), self.viewport.staging.clone(), self.selected);
        self.jobs.quietly(move || {
            let scene = Difference { comparison, item }.old_scene(&before, &staging);
            let mut outline = List::empty(&scene);
            for (_, extent) in item.map(|id| extents_of(&before, id)).unwrap_or_default() {
                if let Extent::Topology(members) = extent {
                    outline.highlight(
                        &scene,
                        &scene.stage.index.resolve_all(&members).unwrap_or_default(),
                        &DAffine3::IDENTITY,
                        theme::PICKED,
                        0.0,
                    );
                }
            }
            let lists = [List::of(&scene, true, |_| None).into(), outline.into()];
            Ok(move |bench: &mut Self| {
                if let Some(changes) = &mut bench.changes {
                    (changes.old_side, changes.building) = (Some((scene.into(), lists)), false);
                }
            })
        });
    }

    /// Selects a case and frames it: where it is now, and where it was.
    fn show_case(&mut self, id: Id) {
        self.selected = Some(id);
        self.viewport.set_picked(Vec::new());
        let Some((changes, document)) = self.changes.as_ref().zip(self.document.as_ref()) else { return };
        let (comparison, up, aspect) = (changes.comparison.clone(), document.up(), self.viewport.aspect());
        let extents = |revision| extents_of(revision, id).into_iter().map(|(_, extent)| extent).collect::<Vec<_>>();
        let (now, before) = (extents(document.revision()), extents(&changes.before));
        self.jobs.quietly(move || {
            let propose = |index, extents: &[Extent]| {
                hazmark_spatial::propose_view(index, &extents.iter().collect::<Vec<_>>(), up, aspect).ok()
            };
            let (new, old) = (propose(&comparison.new, &now), propose(&comparison.old, &before));
            let old = old.map(|proposal| moved(&proposal.camera, &comparison.matching.new_from_old));
            Ok(move |bench: &mut Self| {
                let Some(mut eye) = new
                    .as_ref()
                    .map(|proposal| proposal.camera)
                    .or(old)
                    .filter(|_| bench.selected == Some(id) && bench.changes.is_some())
                else {
                    return;
                };
                if let Some(old) = old {
                    let apart = DVec3::from(old.target).distance(eye.target.into());
                    eye = camera::zoom(&eye, eye.target.into(), eye.height_mm / (eye.height_mm + apart));
                }
                bench.viewport.staging = new.map(|proposal| proposal.staging).unwrap_or_default();
                bench.viewport.fly_to(eye);
            })
        });
    }
}
