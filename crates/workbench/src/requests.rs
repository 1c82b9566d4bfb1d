//! Carries out what the panels have asked for.

use anyhow::{Context, Result};
use hazmark_panels::{Outbox, Request, tr};
use hazmark_record::spatial::Member;
use hazmark_record::{Edit, Id, PsiRevision, Stored};

use crate::Workbench;
use crate::dialogs::Want;
use crate::marking::ZoneShape;

impl Workbench {
    pub(crate) fn carry_out(&mut self, ctx: &egui::Context) {
        let Outbox { edits, merge_key, requests } = std::mem::take(&mut self.out);
        if !edits.is_empty() || !requests.is_empty() {
            ctx.request_repaint();
        }
        if !edits.is_empty() {
            self.apply(edits, merge_key);
        }
        // A new click starts a new undo step, even on the same field or handle.
        if let Some(document) = self.document.as_mut().filter(|_| ctx.input(|input| input.pointer.any_released())) {
            document.editor.end_merging();
        }
        for request in requests {
            self.answer(request).unwrap_or_else(|error| self.notices.error(&error));
        }
        if std::mem::take(&mut self.panels.library_changed) {
            self.write_library();
        }
    }

    pub(crate) fn revision(&self) -> Option<&PsiRevision> {
        self.document.as_ref().map(crate::document::Document::revision)
    }

    /// Changes one item as a step of its own.
    pub(crate) fn change<T: Stored>(&mut self, id: Id, change: impl FnOnce(&mut T)) {
        if let Some(mut item) = self.revision().and_then(|revision| revision.table::<T>().get(id)).cloned() {
            change(&mut item);
            self.apply(vec![Edit::put(item)], None);
        }
    }

    fn answer(&mut self, request: Request) -> Result<()> {
        use hazmark_record::{Callout, Comment, Measure, Zone};
        let click_first = tr!("Click the model in the 3D view first.");
        match request {
            Request::Select(id) => self.select(id),
            Request::Reveal(id) => self.reveal(id),
            Request::Remove(id) => self.remove(id),
            Request::AddPickedZone { hazard } => self.mark(ZoneShape::Picked, Some(hazard)),
            Request::BindPicked { zone } => {
                let members = self.take_picked().context(click_first)?;
                self.change(zone, |zone: &mut Zone| crate::marking::bind(zone, members));
            }
            Request::LinkPicked { measure } => {
                let members = self.viewport.picked_bodies();
                self.take_picked().context(click_first)?;
                self.change(measure, |measure: &mut Measure| {
                    (measure.occurrences, measure.recheck) = (members, Vec::new())
                });
            }
            Request::AddPickedLeaders { callout } => {
                let anchors = self.viewport.picked_anchors();
                anchors.first().context(click_first)?;
                self.take_picked();
                self.change(callout, |callout: &mut Callout| {
                    // Leaders that a new model has put in doubt are replaced.
                    if !std::mem::take(&mut callout.recheck).is_empty() {
                        callout.leaders.clear();
                    }
                    callout.leaders.extend(anchors);
                });
            }
            Request::PinComment { comment } => {
                let anchor = self.viewport.picked_anchors().pop().context(click_first)?;
                self.take_picked();
                self.change(comment, |comment: &mut Comment| comment.anchor = Some(anchor));
            }
            Request::StickSign { hazard, sign } => self.stick(hazard, sign)?,
            Request::ProposeView { hazard } => self.propose_views(Some(hazard)),
            Request::RaiseChange { measure } => self.raise_change(measure),
            Request::UpdateView { view } => self.update_view(view),
            Request::Attach { to } => {
                self.ask_path(tr!("Attach a file"), Want::File(Vec::new()), move |bench, path| bench.attach(to, &path))
            }
            Request::SaveDocument { document } => self.save_document(document),
            Request::SaveAttachment(attachment) => self.save_file(&attachment),
            Request::LinkPickedParts { mode } => self.link_picked_parts(mode)?,
            Request::PinEvent { event } => self.pin_event(event)?,
            Request::ToggleCriticality => self.toggle_criticality(),
            Request::ShowField(tab) => self.show_field(tab),
            Request::EvaluateReadings => self.evaluate_readings(),
            Request::InstallSigns => {
                let question = crate::questions::Question::new(
                    tr!("Install sign artwork"),
                    tr!("Each SVG or PNG needs its code in its file name, such as W012.svg."),
                );
                let question = question.answer(tr!("From a folder…"), |bench| bench.install_signs(true));
                self.question = Some(question.answer(tr!("From a zip…"), |bench| bench.install_signs(false)));
            }
            Request::ChooseLibrary => {
                self.ask_path(tr!("Choose the company library"), Want::File(vec!["json"]), |bench, path| {
                    match hazmark_record::Library::open(&path) {
                        Ok(library) => (bench.panels.library, bench.settings.library) = (library, Some(path)),
                        Err(error) => bench.notices.error(&error),
                    }
                })
            }
            Request::ShowRevision(number) => self.document.iter_mut().for_each(|document| document.earlier = number),
            Request::PreviewAudience(audience) => {
                self.document.iter_mut().for_each(|document| document.audience = audience)
            }
            Request::ReviewChanges => self.review_changes(),
            Request::Guard(id, request) => self.answer_guard(id, request)?,
            Request::AddPlatform => self.add_platform(),
            Request::Notify(text) => self.notices.say(text),
        }
        Ok(())
    }

    /// The item's hazards join those on show, so that what is selected can be seen.
    fn select(&mut self, id: Option<Id>) {
        self.selected = id;
        let (Some(revision), Some(id), Some(shown)) =
            (self.document.as_ref().map(|open| open.revision()), id, &mut self.viewport.hazards)
        else {
            return;
        };
        let own = revision
            .situations
            .get(id)
            .map(|situation| situation.hazard)
            .or(revision.hazards.contains(id).then_some(id));
        for hazard in revision.hazards_in(id).into_iter().map(|hazard| hazard.id).chain(own) {
            if !shown.contains(&hazard) {
                shown.push(hazard);
            }
        }
    }

    /// The picked geometry, which is then let go.
    pub(crate) fn take_picked(&mut self) -> Option<Vec<Member>> {
        let members = self.viewport.picked_members();
        self.viewport.set_picked(Vec::new());
        (!members.is_empty()).then_some(members)
    }

    fn remove(&mut self, id: Id) {
        let Some(document) = &self.document else { return };
        let revision = document.revision();
        let Some(title) =
            revision.item(id).or(document.field_item(id)).map(|item| item.head().title(&document.language))
        else {
            return;
        };
        let removal = revision.removal(id);
        let labels = |ids: &[Id]| {
            ids.iter().filter_map(|id| Some(revision.item(*id)?.head().label())).collect::<Vec<_>>().join(", ")
        };
        let mut lines = vec![tr!("Deleted {name}.", name = title)];
        lines.extend(
            (!removal.removed.is_empty()).then(|| tr!("With it went: {list}.", list = labels(&removal.removed))),
        );
        lines.extend(
            (!removal.unlinked.is_empty())
                .then(|| tr!("No longer linked to it: {list}.", list = labels(&removal.unlinked))),
        );
        lines.push(tr!("Undo takes this back.").into());
        if self.apply(vec![Edit::Remove(id)], None) {
            self.notices.say(lines.join(" "));
        }
    }
}
