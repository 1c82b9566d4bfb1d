//! Carries a PSI revision over to a new model, as edits and a report. Nothing here changes a project.

mod describe;
mod extents;
mod field;
mod guarding;
mod members;
mod nearby;
mod pins;
mod report;
mod views;
mod words;
mod zones;

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DAffine3;
use hazmark_record::spatial::{Member, Target};
use hazmark_record::{
    AnyItem, Callout, Comment, Definition, Edit, Measure, NewPart, ProductRevision, PsiRevision, Sticker, Text,
};
use hazmark_spatial::Index;
use hazmark_step::{Model, Progress};
pub use report::{ItemChange, Report, ZoneChange};
use words::{add_new, say};

use crate::{Cancelled, Matching, Tint};

/// Two revisions of a model, and what became of the one in the other.
pub struct Comparison {
    pub old: Arc<Index>,
    pub new: Arc<Index>,
    pub matching: Matching,
}

#[derive(Debug, Clone, Default)]
pub struct Carry {
    /// To be applied as one step. The first starts the new revision.
    pub edits: Vec<Edit>,
    pub report: Report,
}

fn change(item: &dyn AnyItem, reasons: Vec<Text>) -> ItemChange {
    let head = item.head();
    ItemChange { item: head.id, label: head.label(), name: head.name.clone(), reasons }
}

impl Carry {
    fn put_rechecked(&mut self, item: &dyn AnyItem, reasons: &[Text]) {
        if !reasons.is_empty() {
            self.report.rechecks.push(change(item, reasons.to_vec()));
        }
        self.edits.push(Edit::Put(item.to_item()));
    }
}

impl Comparison {
    /// Runs on all cores. Call it off the UI thread.
    pub fn new(old: Arc<Index>, new: Arc<Index>, progress: &Progress) -> Result<Self, Cancelled> {
        let matching = Matching::new(old.model(), new.model(), progress)?;
        Ok(Self { old, new, matching })
    }

    /// `revision` describes the old model, and the shape of `product_revision` must be the new one.
    pub fn carry(&self, revision: &PsiRevision, product_revision: ProductRevision) -> Carry {
        let mut carry = Carry { report: self.parts_report(), ..Carry::default() };
        carry.edits.push(Edit::StartRevision { product_revision: Some(product_revision) });
        let mut safeguards = Vec::new();
        for old in
            revision.measures.iter().filter(|measure| !measure.occurrences.is_empty() || !measure.recheck.is_empty())
        {
            let followed = self.follow(&old.occurrences);
            let mut measure = Measure { occurrences: followed.members, ..old.clone() };
            add_new(&mut measure.recheck, followed.reasons.iter().cloned());
            carry.put_rechecked(&measure, &measure.recheck);
            safeguards.push((old, followed.reasons));
        }
        let subjects = self.carry_zones(revision, &safeguards, &mut carry);
        self.carry_pins(revision, &mut carry);
        self.carry_guarding(revision, &mut carry);
        self.carry_failure_modes(revision, &mut carry);
        for old in revision.views.iter() {
            let is_lost = |member: &&Member| self.follow(std::slice::from_ref(member)).members.is_empty();
            let lost =
                old.staging.visibility.iter().map(|entry| &entry.0).filter(is_lost).map(|Member { path, .. }| {
                    say!(
                        "“{path}”, which this view showed or hid, is gone.",
                        "„{path}“, hier ein- oder ausgeblendet, ist entfallen."
                    )
                });
            let lost = words::shortened(lost.collect());
            carry.report.notes.extend((!lost.is_empty()).then(|| change(old, lost)));
            carry.edits.push(Edit::put(self.follow_view(old, revision, &subjects)));
        }
        for old in revision.definitions.iter() {
            carry.edits.push(Edit::put(Definition { staging: self.follow_staging(&old.staging, None), ..old.clone() }));
        }
        self.carry_new_parts(revision, &mut carry);
        carry
    }

    fn carry_pins(&self, revision: &PsiRevision, carry: &mut Carry) {
        for old in revision.stickers.iter() {
            let (sticking, reason) = old.sticking.as_ref().map(|place| self.follow_sticking(place)).unwrap_or_default();
            let mut sticker = Sticker { sticking, ..old.clone() };
            add_new(&mut sticker.recheck, reason);
            carry.put_rechecked(&sticker, &sticker.recheck);
        }
        for old in revision.callouts.iter() {
            let mut callout = Callout { leaders: Vec::new(), ..old.clone() };
            for leader in &old.leaders {
                let (pin, name) = (self.follow_pin(leader), &leader.on.path);
                let reason = match &pin {
                    None => Some(say!(
                        "What a leader pointed at on “{name}” is gone.",
                        "Das Ziel einer Hinweislinie an „{name}“ ist entfallen."
                    )),
                    Some(pin) => pin.unsure.then(|| {
                        say!(
                            "It is not clear where a leader to “{name}” now belongs.",
                            "Es ist unklar, wohin eine Hinweislinie zu „{name}“ jetzt gehört."
                        )
                    }),
                };
                add_new(&mut callout.recheck, reason);
                callout.leaders.extend(pin.map(|pin| pin.anchor));
            }
            carry.put_rechecked(&callout, &callout.recheck);
        }
        // Resolved comments stay with the revision that they were about.
        for old in revision.comments.iter().filter(|comment| !comment.resolved) {
            let anchor = old.anchor.as_ref().and_then(|anchor| self.follow_pin(anchor)).map(|pin| pin.anchor);
            if let Some(lost) = old.anchor.as_ref().filter(|_| anchor.is_none()) {
                let name = &lost.on.path;
                let reason = say!(
                    "What the comment was pinned to on “{name}” is gone.",
                    "Die Stelle an „{name}“, an der der Kommentar hing, ist entfallen."
                );
                carry.report.notes.push(change(old, vec![reason]));
            }
            carry.edits.push(Edit::put(Comment { anchor, ..old.clone() }));
        }
    }

    fn carry_new_parts(&self, revision: &PsiRevision, carry: &mut Carry) {
        for old in revision.new_parts.iter().filter(|part| !part.acknowledged) {
            let members: Vec<_> =
                old.paths.iter().map(|path| Member { path: path.clone(), target: Target::Part }).collect();
            let mut paths = Vec::new();
            add_new(&mut paths, self.follow(&members).members.into_iter().map(|member| member.path));
            add_new(&mut carry.report.new_parts, paths.iter().cloned());
            carry.edits.push(Edit::put(NewPart { paths, ..old.clone() }));
        }
        let (model, mut by_name) = (self.new.model(), BTreeMap::<&str, Vec<String>>::new());
        for added in (0..model.instances.len()).filter(|&at| self.matching.origins[at].is_none()) {
            let occurrence = model.occurrence_of(added);
            let name = if occurrence.part.trim().is_empty() { occurrence.name() } else { &occurrence.part };
            add_new(by_name.entry(name).or_default(), [occurrence.path.clone()]);
        }
        carry.edits.extend(by_name.into_iter().map(|(name, paths)| Edit::put(NewPart { paths, ..NewPart::new(name) })));
    }

    fn parts_report(&self) -> Report {
        let (old, new, matching) = (self.old.model(), self.new.model(), &self.matching);
        let changed = |at| matches!(matching.old_tint(at), Tint::Changed | Tint::Unsure);
        Report {
            new_parts: paths(new, false, |at| matching.origins[at].is_none()),
            gone_parts: paths(old, true, |at| matching.parts[at].is_none()),
            changed_parts: paths(old, false, changed),
            moved_parts: paths(old, true, |at| matching.parts[at].as_ref().is_some_and(|part| part.has_moved())),
            origin_changed: matching.new_from_old != DAffine3::IDENTITY,
            ..Report::default()
        }
    }
}

/// The occurrences with a wanted body. With `grouped`, an assembly stands for its parts where all of them are wanted.
fn paths(model: &Model, grouped: bool, wanted: impl Fn(usize) -> bool) -> Vec<String> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(occurrence) = model.occurrences.get(at) {
        let mut inside = model.instances_under(at);
        let whole = grouped && !inside.is_empty() && inside.all(&wanted);
        if whole || occurrence.own_instances().any(&wanted) {
            found.push(occurrence.path.clone());
        }
        at = if whole { occurrence.subtree_end as usize } else { at + 1 };
    }
    found
}
