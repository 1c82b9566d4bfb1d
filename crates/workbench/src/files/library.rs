//! What the user keeps for all projects: the company library and the sign artwork.

use std::path::Path;

use hazmark_panels::tr;
use hazmark_record::Library;

use crate::Workbench;
use crate::dialogs::Want;

impl Workbench {
    fn library_file(&self) -> &Path {
        self.settings.library.as_ref().unwrap_or(&self.user.library_file)
    }

    pub(crate) fn read_library(&mut self) {
        match Library::open_or_new(self.library_file()) {
            Ok(library) => (self.panels.library, self.stored_library) = (library.clone(), library),
            Err(error) => self.notices.error(&error),
        }
    }

    pub(crate) fn write_library(&mut self) {
        let file = self.library_file().to_owned();
        match self.panels.library.save(&self.stored_library, &file) {
            Ok(()) => self.stored_library = self.panels.library.clone(),
            Err(error) => self.notices.error(&error),
        }
    }

    pub(crate) fn install_signs(&mut self, from_folder: bool) {
        let want = if from_folder { Want::Folder } else { Want::File(vec!["zip", "svg", "png"]) };
        self.ask_path(tr!("Install sign artwork"), want, |bench, path| {
            let folder = bench.user.sign_folder();
            bench.jobs.insist(tr!("Installing signs").into(), move || {
                let installed = hazmark_figure::signs::install(&path, &folder)?;
                Ok(move |bench: &mut Self| {
                    bench.panels.signs = bench.user.signs();
                    bench.viewport.stickers.clear();
                    bench.panels.forget_sign_pictures();
                    bench.notices.say(tr!("Signs installed: {count}", count = installed.codes.len()));
                    if let Some((name, cause)) = installed.skipped.first() {
                        bench.notices.error(&tr!(
                            "Files left out: {count}. The first is {name}: {cause}",
                            count = installed.skipped.len(),
                            name = name,
                            cause = cause
                        ));
                    }
                    let editable = bench.is_editable();
                    if let Some(document) = bench.document.as_mut().filter(|_| editable) {
                        hazmark_tasks::embed_artwork(&mut document.editor, &bench.panels.signs, &bench.author)
                            .unwrap_or_else(|error| bench.notices.error(&error));
                    }
                })
            });
        });
    }
}
