//! Offers back the work that a crash left in a journal.

use std::path::PathBuf;
use std::sync::Arc;

use hazmark_panels::tr;
use hazmark_record::Orphan;

use super::Opened;
use crate::Workbench;
use crate::questions::Question;

impl Workbench {
    /// Offers back the work of each run that ended without saving it, and then opens `file`.
    pub(crate) fn offer_recovery(&mut self, file: Option<PathBuf>) {
        self.offer(Orphan::list(&self.user.journals_folder()), file);
    }

    fn offer(&mut self, mut orphans: Vec<Orphan>, file: Option<PathBuf>) {
        if orphans.is_empty() {
            return file.into_iter().for_each(|file| self.open(file));
        }
        let orphan = orphans.remove(0);
        let name = orphan
            .path
            .as_ref()
            .map_or_else(|| orphan.name.show(&self.settings.language).to_owned(), |path| path.display().to_string());
        let text = tr!(
            "Hazmark stopped before {name} was saved. Changes that can be restored: {count}",
            name = name,
            count = orphan.steps
        );
        // Only one answer runs, but each needs to own what is left to offer.
        let shared = Arc::new(std::sync::Mutex::new(Some((orphan, orphans, file))));
        let with = move |act: fn(&mut Self, Orphan, Vec<Orphan>, Option<PathBuf>)| {
            let shared = shared.clone();
            move |bench: &mut Self| {
                if let Some((orphan, rest, file)) = shared.lock().ok().and_then(|mut left| left.take()) {
                    act(bench, orphan, rest, file);
                }
            }
        };
        let question = Question::new(tr!("Restore unsaved work?"), text)
            .answer(tr!("Restore"), with(|bench, orphan, _, _| bench.recover(orphan)));
        let discard = with(|bench, orphan, rest, file| {
            orphan.discard().unwrap_or_else(|error| bench.notices.error(&error));
            bench.offer(rest, file);
        });
        self.question = Some(
            question
                .answer(tr!("Discard"), discard)
                .way_out(tr!("Decide later"), with(|bench, _, rest, file| bench.offer(rest, file))),
        );
    }

    fn recover(&mut self, orphan: Orphan) {
        self.jobs.insist(tr!("Restoring").into(), move || {
            let recovered = orphan.recover()?;
            Ok(move |bench: &mut Self| {
                bench.install(Opened { editor: recovered.editor, model: None, unjournalled: None });
                bench.document.iter_mut().for_each(|document| document.untouched = None);
                if recovered.lost_steps > 0 {
                    bench.notices.error(&tr!(
                        "The journal is damaged. Changes that could not be restored: {count}",
                        count = recovered.lost_steps
                    ));
                }
            })
        });
    }
}
