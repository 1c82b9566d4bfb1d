//! Merges the open project with the vault's, to publish it or to bring it up to date.

use hazmark_panels::vault::Settling;
use hazmark_panels::{tr, translate};
use hazmark_tasks::{Direction, Shared};
use hazmark_vault::{Choices, Outcome, Vault};

use crate::Workbench;
use crate::questions::Question;

/// What fits in a small window.
const MOST_NOTES: usize = 15;

impl Workbench {
    /// The project is saved first, so that no fault can cost any work.
    pub(super) fn share(&mut self, direction: Direction) {
        let merge = move |bench: &mut Self| bench.merge(direction, Choices::default());
        match self.document.as_ref().map(|open| &open.editor) {
            Some(editor) if editor.has_unsaved_changes() || editor.location().is_none() => self.save(false, merge),
            _ => merge(self),
        }
    }

    pub(super) fn merge(&mut self, direction: Direction, choices: Choices) {
        let Some(editor) = self.document.as_ref().map(|open| &open.editor) else { return };
        let (copy, user, given) =
            (editor.succeeded_by(editor.project().clone(), editor.files().clone()), self.user.clone(), choices.clone());
        let work = move |vault: &mut Vault| {
            let mut outcome = hazmark_tasks::share(vault, &copy, direction, &given, &user)?;
            let unjournalled = match &mut outcome {
                Outcome::Done(shared) => shared.editor.start_journal(&user.fresh_journal_folder()).err(),
                Outcome::Conflicts(_) => None,
            };
            Ok((outcome, unjournalled))
        };
        let label = if direction == Direction::Publish { tr!("Publishing") } else { tr!("Fetching") };
        self.in_vault(label, work, move |bench, (outcome, unjournalled)| {
            match outcome {
                Outcome::Done(shared) => bench.go_on_with(shared, direction),
                Outcome::Conflicts(conflicts) => {
                    bench.vault.settling = Some((Settling::new(conflicts, choices), direction))
                }
            }
            if let Some(cause) = unjournalled {
                bench
                    .notices
                    .error(&tr!("Changes cannot be recovered after a crash, so save often: {cause}", cause = cause));
            }
        });
    }

    fn go_on_with(&mut self, shared: Shared, direction: Direction) {
        let Some(document) = &mut self.document else { return };
        let mut former = std::mem::replace(&mut document.editor, shared.editor);
        former.close_journal().unwrap_or_else(|error| self.notices.error(&error));
        (self.vault.is_shown, self.changes, self.tool) = (false, None, Default::default());
        let number = shared.version;
        let outcome = match (shared.published, direction) {
            (true, _) => tr!("Published as version {number}.", number = number),
            (false, Direction::Publish) => tr!("Nothing to publish. The copy is at version {number}.", number = number),
            (false, Direction::Fetch) => tr!("The copy has the changes up to version {number}.", number = number),
        };
        let backup = shared.backup.map(|path| tr!("Your copy as it was is kept in {path}", path = path.display()));
        match shared.outbox.map(|round| round.failure) {
            Ok(None) => {}
            Ok(Some(cause)) => self.notices.error(&tr!("A change request waits in the outbox: {cause}", cause = cause)),
            Err(error) => self.notices.error(&error),
        }
        let notes: Vec<_> = shared.notes.iter().map(|note| note.show(translate::language())).collect();
        if notes.is_empty() {
            self.notices.say(format!("{outcome} {}", backup.unwrap_or_default()).trim_end());
        } else {
            // These must be read, so they do not fade away.
            let more = notes.len().saturating_sub(MOST_NOTES);
            let rest = (more > 0).then(|| tr!("And {count} more.", count = more));
            let lines: Vec<_> =
                notes.into_iter().take(MOST_NOTES).chain(rest.as_deref()).chain(backup.as_deref()).collect();
            self.question = Some(Question::new(outcome, lines.join("\n")).way_out(tr!("Close"), |_| {}));
        }
    }
}
