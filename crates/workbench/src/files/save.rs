//! Saving the project, and asking before work or a file would be lost.

use std::path::PathBuf;

use hazmark_panels::tr;

use crate::Workbench;
use crate::dialogs::Want;
use crate::questions::Question;

/// A name that Windows allows too, since a project is passed on between systems.
pub fn file_name_for(title: &str) -> String {
    let name = title.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "-");
    let prefix = if names_a_device(&name) { "_" } else { "" };
    format!("{prefix}{}.psi", name.trim_end_matches(".psi"))
}

/// Windows reserves these names in any letter case, and with any extension.
fn names_a_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL") || matches!(port.map(str::as_bytes), Some([b'1'..=b'9']))
}

impl Workbench {
    /// Does `then` once nothing would be lost by it.
    pub(crate) fn after_saving(&mut self, then: impl FnOnce(&mut Self) + Clone + Send + 'static) {
        let Some(document) = self.document.as_ref().filter(|document| document.has_unsaved_work()) else {
            return then(self);
        };
        let after = then.clone();
        let question = Question::new(
            tr!("Save your changes?"),
            tr!("{name} has changes that are not saved.", name = document.title()),
        );
        self.question =
            Some(question.answer(tr!("Save"), move |bench| bench.save(false, after)).answer(tr!("Don't save"), then));
    }

    pub(crate) fn save(&mut self, ask: bool, then: impl FnOnce(&mut Self) + Clone + Send + 'static) {
        let Some(document) = &self.document else { return };
        let Some(location) = document.editor.location().filter(|_| !ask) else {
            let name = file_name_for(&document.title());
            return self.ask_path(tr!("Save the project"), Want::Save(name), |bench, path| bench.save_as(path, then));
        };
        let path = location.path.clone();
        if !location.changed_on_disk() {
            return self.write(path, false, then);
        }
        let text = tr!(
            "Something else has saved {name} since it was opened here. Overwriting it loses those changes.",
            name = path.display()
        );
        let copy_then = then.clone();
        let question = Question::new(tr!("The file has changed"), text)
            .answer(tr!("Save as…"), |bench| bench.save(true, copy_then));
        self.question = Some(question.answer(tr!("Overwrite"), |bench| bench.write(path, true, then)));
    }

    fn save_as(&mut self, path: PathBuf, then: impl FnOnce(&mut Self) + Send + 'static) {
        if path.is_dir() || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("psi")) {
            return self.write(path, true, then);
        }
        // The dialog has only asked about overwriting the name as it was typed.
        let path = path.with_added_extension("psi");
        if !path.exists() {
            return self.write(path, true, then);
        }
        let question = Question::new(tr!("This file exists. Overwrite it?"), path.display().to_string());
        self.question = Some(question.answer(tr!("Overwrite"), |bench| bench.write(path, true, then)));
    }

    fn write(&mut self, path: PathBuf, overwrite: bool, then: impl FnOnce(&mut Self) + Send + 'static) {
        let Some(document) = &self.document else { return };
        let save = document.editor.begin_save(&path);
        let save = if overwrite { save.overwriting() } else { save };
        let name = path.file_name().unwrap_or_default().display().to_string();
        self.jobs.insist(tr!("Saving {name}", name = name), move || {
            let saved = save.run()?;
            Ok(move |bench: &mut Self| {
                if let Some(document) = &mut bench.document {
                    document.editor.mark_saved(saved);
                }
                bench.settings.remember(&path);
                bench.notices.say(tr!("Saved {name}", name = name));
                then(bench);
            })
        });
    }
}

#[cfg(test)]
mod tests {
    use super::file_name_for;

    #[test]
    fn a_proposed_file_name_is_one_that_windows_allows() {
        for (title, name) in [
            ("Conveyor.psi", "Conveyor.psi"),
            ("Press 3/4\"\tleft", "Press 3-4--left.psi"),
            ("Aux", "_Aux.psi"),
            ("COM1.2", "_COM1.2.psi"),
            ("COM10", "COM10.psi"),
        ] {
            assert_eq!(file_name_for(title), name);
        }
    }
}
