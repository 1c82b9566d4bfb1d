//! Carries over the parts of failure modes, and the pins of events in the field.

use hazmark_record::{Edit, FailureMode, Id, Project, PsiRevision};

use super::words::{add_new, say};
use super::{Carry, Comparison, change};

impl Comparison {
    /// A part that has only moved fails as it did before.
    pub(super) fn carry_failure_modes(&self, revision: &PsiRevision, carry: &mut Carry) {
        for old in revision.failure_modes.iter().filter(|mode| !mode.parts.is_empty()) {
            let followed = self.follow(&old.parts);
            let mut mode = FailureMode { parts: followed.members, ..old.clone() };
            if followed.changed || followed.unsure {
                add_new(&mut mode.recheck, followed.reasons);
            }
            carry.report.notes.extend((!mode.recheck.is_empty()).then(|| change(&mode, mode.recheck.clone())));
            carry.edits.push(Edit::put(mode));
        }
    }

    /// Gives each event that is pinned to the old model a pin on the new one too. The old pin stays as evidence.
    pub fn carry_events(&self, project: &Project, product_revision: Id, carry: &mut Carry) {
        for old in project.field().events.iter() {
            let Some(anchor) = old.pin(project, project.current()) else { continue };
            let (mut event, pin, name) = (old.clone(), self.follow_pin(anchor), &anchor.on.path);
            let reason = match &pin {
                None => Some(say!(
                    "The place on “{name}” where it happened is gone.",
                    "Die Stelle an „{name}“, an der es geschah, ist entfallen."
                )),
                Some(pin) => pin.unsure.then(|| {
                    say!(
                        "It is not clear where its pin on “{name}” now belongs.",
                        "Es ist unklar, wohin die Markierung an „{name}“ jetzt gehört."
                    )
                }),
            };
            carry.report.notes.extend(reason.clone().map(|reason| change(old, vec![reason])));
            add_new(&mut event.recheck, reason);
            event.pins.extend(pin.map(|pin| (product_revision, pin.anchor)));
            carry.edits.push(Edit::put(event));
        }
    }
}
