use std::path::PathBuf;

use anyhow::Result;
use hazmark_record::{Author, Editor};
use hazmark_tasks::{User, apply_file};

use super::say;

#[derive(clap::Args)]
pub struct Apply {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// A JSON list of edits
    edits: PathBuf,
    /// Allow only comments, approval and rejection
    #[arg(long)]
    reviewer: bool,
}

impl Apply {
    pub fn run(self) -> Result<()> {
        let (user, mut editor) = (User::current(), Editor::open(&self.project)?);
        let author = if self.reviewer { Author::reviewer(&user.name) } else { user.engineer() };
        let known = editor.project().trail().len();
        apply_file(&mut editor, &self.edits, &author, &user)?;
        if editor.has_unsaved_changes() {
            editor.save(&self.project)?;
        } else {
            say("Nothing changed.");
        }
        editor.project().trail()[known..].iter().for_each(|entry| say(entry.what.describe("en")));
        Ok(())
    }
}
