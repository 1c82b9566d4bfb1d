//! Raises an engineering change request, and draws its picture.

use hazmark_panels::tr;
use hazmark_record::{ChangeRequest, Edit, Id};

use crate::Workbench;

impl Workbench {
    pub(crate) fn raise_change(&mut self, measure: Id) {
        let new = ChangeRequest::for_measure(measure);
        // One key makes one undo step of the request and its picture.
        let (id, key) = (new.id, Some(egui::Id::new(new.id).value()));
        if !self.apply(vec![Edit::put(new)], key) {
            return;
        }
        self.selected = Some(id);
        let Some(document) = &self.document else { return };
        let raised = document.editor.current().change_requests.get(id).cloned();
        let Some((request, index)) = raised.zip(document.index().cloned()) else { return };
        let (project, files) = (document.editor.project().clone(), document.editor.files().clone());
        let signs = self.panels.signs.clone();
        self.jobs.insist(tr!("Drawing the request's picture").into(), move || {
            let (edits, files) = hazmark_tasks::picture_edits(&project, &files, &request, &index, &signs)?;
            Ok(move |bench: &mut Self| {
                if let Some(document) = &mut bench.document {
                    document.editor.add_files(files);
                }
                bench.apply(edits, key);
            })
        });
    }
}
