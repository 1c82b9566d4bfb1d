//! Lists likely nips and sharp edges, which the user can take up as hazards.

use std::sync::Arc;

use egui::Align2;
use hazmark_panels::{tr, translate};
use hazmark_reach::{Machine, Suggestion};
use hazmark_record::spatial::Extent;
use hazmark_spatial::Index;

use crate::viewport::{Handles, Pick};
use crate::{Workbench, widgets};

/// With the model that they were found in.
pub struct Suggestions(Arc<Index>, Vec<Suggestion>);

impl Workbench {
    pub(crate) fn suggest_hazards(&mut self) {
        let Some((document, index)) = self.document.as_ref().and_then(|open| Some((open, open.index()?.clone())))
        else {
            return;
        };
        let (revision, up, user) = (document.revision().clone(), document.up(), self.user.clone());
        self.jobs.start(tr!("Looking for nips and sharp edges").into(), move |progress| {
            let found = Machine::of(&index, &revision, up, &user.standards()?).suggest(progress)?;
            Ok(move |bench: &mut Self| bench.suggestions = Some(Suggestions(index, found)))
        });
    }

    pub(crate) fn show_suggestions(&mut self, handles: &Handles) {
        let is_current = |found: &Suggestions| self.viewport.index().is_some_and(|index| Arc::ptr_eq(index, &found.0));
        let Some(Suggestions(index, mut found)) = self.suggestions.take().filter(is_current) else { return };
        let (mut shown, mut taken, mut closed) = (None, None, false);
        widgets::floating(handles.ui.ctx(), "suggestions", handles.view, Align2::RIGHT_BOTTOM, |ui| {
            ui.set_width(340.0);
            closed = egui::Sides::new()
                .show(ui, |ui| widgets::heading(ui, tr!("Possible hazards")), |ui| ui.button(tr!("Close")).clicked())
                .1;
            ui.weak(if found.is_empty() {
                tr!("No nip or sharp edge was found.")
            } else {
                tr!("Nothing is entered until you add it.")
            });
            egui::ScrollArea::vertical().max_height(220.0).show(ui, |ui| {
                for (at, one) in found.iter().enumerate() {
                    let name = |ui: &mut egui::Ui| {
                        ui.add(egui::Button::new(one.name.show(translate::language())).frame(false).truncate())
                            .clicked()
                    };
                    let add = |ui: &mut egui::Ui| self.is_editable() && ui.button(tr!("Add as hazard")).clicked();
                    let (show, take) = egui::Sides::new().shrink_left().show(ui, name, add);
                    (shown, taken) = (shown.or(show.then_some(at)), taken.or(take.then_some(at)));
                }
            });
        });
        if let Some(at) = shown {
            self.viewport.set_picked(
                found[at].members.iter().filter_map(|member| Pick::of_member(&index, member.clone())).collect(),
            );
            self.viewport.fit();
        }
        if let Some(Suggestion { name, members, .. }) = taken.map(|at| found.remove(at)) {
            let language = self.document.as_ref().map_or("en", |open| &open.language);
            self.add_zone(name.show(language).into(), Extent::Topology(members), None);
        }
        self.suggestions = (!closed).then_some(Suggestions(index, found));
    }
}
