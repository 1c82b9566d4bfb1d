//! Saving, recalling and proposing views.

use hazmark_figure::scene::staging_of;
use hazmark_panels::tr;
use hazmark_record::spatial::Extent;
use hazmark_record::{Classification, Edit, Id, Text, View};
use hazmark_spatial::{camera, propose_view};

use crate::Workbench;

/// The proportions of a proposed view, which suit a manual's column.
pub const PROPOSED_ASPECT: f64 = 1.5;

impl Workbench {
    fn capture(&self, view: &mut View) {
        let viewport = &self.viewport;
        view.camera = viewport.settled_camera();
        (view.staging, view.hazards) = (viewport.staging.clone(), viewport.hazards.clone());
        view.positions = viewport.dragged.clone();
        if let Some(revision) = self.revision() {
            view.positions.retain(|callout, _| revision.callouts.contains(*callout));
            view.hazards.iter_mut().for_each(|shown| shown.retain(|hazard| revision.hazards.contains(*hazard)));
        }
    }

    pub(crate) fn save_view(&mut self) {
        let Some(document) = &self.document else { return };
        let revision = document.revision();
        let name = Text::new(&document.language, tr!("View {number}", number = revision.views.len() + 1));
        let mut view =
            View { classification: Classification::External, order: revision.next_view_order(), ..View::new(name) };
        self.capture(&mut view);
        let id = view.id;
        if self.apply(vec![Edit::put(view)], None) {
            self.settings.below = crate::settings::Below::Views;
            self.show_view(id);
            self.selected = Some(id);
            self.panels.focus_name();
        }
    }

    pub(crate) fn update_view(&mut self, id: Id) {
        let Some(mut view) = self.revision().and_then(|revision| revision.views.get(id)).cloned() else { return };
        self.capture(&mut view);
        if self.apply(vec![Edit::put(view)], None) {
            self.show_view(id);
            self.notices.say(tr!("The view now holds what is on screen."));
        }
    }

    pub(crate) fn show_view(&mut self, id: Id) {
        let Some(revision) = self.document.as_ref().map(|document| document.revision()) else { return };
        if let Some(view) = revision.views.get(id) {
            self.viewport.recall(view, staging_of(revision, view));
            self.strip.scroll_to = Some(id);
        }
    }

    pub(crate) fn step_views(&mut self, by: isize) {
        let views = self.revision().map(|revision| revision.views_in_order()).unwrap_or_default();
        let here = views.iter().position(|view| Some(view.id) == self.viewport.view_id());
        let next = here.map_or(by.min(0), |here| here as isize + by).rem_euclid(views.len().max(1) as isize);
        if let Some(id) = views.get(next as usize).map(|view| view.id) {
            self.choose_view(id);
        }
    }

    /// A reviewer sees the card of the view's hazard; an engineer the view's own fields.
    pub(crate) fn choose_view(&mut self, id: Id) {
        self.show_view(id);
        let first = self.viewport.hazards.as_ref().and_then(|shown| shown.first().copied());
        self.selected = if self.is_reviewer() { first.or(self.selected) } else { Some(id) };
    }

    /// Selects an item and brings it into sight: by its own saved view if it has one.
    pub(crate) fn reveal(&mut self, id: Id) {
        self.selected = Some(id);
        let Some(document) = &self.document else { return };
        let revision = document.revision();
        let focused = revision
            .views_in_order()
            .into_iter()
            .filter(|view| view.hazards.as_ref().is_some_and(|shown| shown.contains(&id)));
        if let Some(view) = revision.views.get(id).or(focused.min_by_key(|view| view.hazards.as_ref().map(Vec::len))) {
            return self.show_view(view.id);
        }
        let extents = document.extents_of(id);
        let Some(index) = document.index().cloned().filter(|_| !extents.is_empty()) else { return };
        let (up, aspect) = (document.up(), self.viewport.aspect());
        self.jobs.quietly(move || {
            let proposal = propose_view(&index, &extents.iter().collect::<Vec<_>>(), up, aspect)?;
            Ok(move |bench: &mut Self| {
                if bench.selected == Some(id)
                    && bench.viewport.index().is_some_and(|now| std::sync::Arc::ptr_eq(now, &index))
                {
                    bench.viewport.leave_view();
                    bench.viewport.staging = proposal.staging;
                    bench.viewport.fly_to(camera::rebased(&proposal.camera, aspect));
                }
            })
        });
    }

    /// For one hazard, or for each that has a zone in the model and no view of its own yet.
    pub(crate) fn propose_views(&mut self, only: Option<Id>) {
        let Some((document, index)) = self.document.as_ref().and_then(|open| Some((open, open.index()?.clone())))
        else {
            return;
        };
        let (revision, up) = (document.revision().clone(), document.up());
        self.jobs.start(tr!("Looking for good views").into(), move |progress| {
            let has_view = |id: Id| revision.views.iter().any(|view| view.hazards.as_deref() == Some(&[id]));
            let hazards = revision
                .hazards
                .iter()
                .filter(|hazard| only.map_or(hazard.dismissed.is_none() && !has_view(hazard.id), |id| id == hazard.id));
            progress.add_work(hazards.clone().count());
            let (mut views, mut failures) = (Vec::new(), Vec::new());
            for hazard in hazards {
                anyhow::ensure!(!progress.is_cancelled());
                progress.advance(1);
                let extents: Vec<&Extent> =
                    revision.zones_of(hazard.id).into_iter().filter_map(|zone| zone.extent()).collect();
                match (!extents.is_empty()).then(|| propose_view(&index, &extents, up, PROPOSED_ASPECT)) {
                    Some(Ok(proposal)) => views.push(View {
                        classification: hazard.classification,
                        camera: Some(proposal.camera),
                        staging: proposal.staging,
                        order: revision.next_view_order() + views.len() as u32,
                        hazards: Some(vec![hazard.id]),
                        ..View::new(hazard.name.clone())
                    }),
                    Some(Err(error)) => failures.push(format!("{}: {error}", hazard.label())),
                    None => {}
                }
            }
            Ok(move |bench: &mut Self| {
                failures.iter().for_each(|failure| bench.notices.error(failure));
                let (first, count) = (views.first().map(|view| view.id), views.len());
                match first {
                    None => bench.notices.say(tr!("No hazard with a zone in the model lacks a view.")),
                    Some(id) if bench.apply(views.into_iter().map(Edit::put).collect(), None) => {
                        bench.notices.say(tr!("Views added: {count}", count = count));
                        if only.is_some() { bench.show_view(id) } else { bench.choose_view(id) }
                    }
                    Some(_) => {}
                }
            })
        });
    }
}
