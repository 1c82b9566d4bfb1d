use std::path::PathBuf;

use anyhow::Result;
use hazmark_record::Editor;
use hazmark_tasks::RetrofitList;

use super::{print_json, print_lines, warn};

#[derive(clap::Args)]
pub struct Retrofit {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// Its label, such as H-3, or its name
    #[arg(long)]
    hazard: String,
    /// Its label, such as M-7, or its name
    #[arg(long)]
    measure: String,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[arg(long, default_value = "en")]
    lang: String,
}

impl Retrofit {
    pub fn run(self) -> Result<()> {
        let editor = Editor::open(&self.project)?;
        let list = RetrofitList::new(editor.project(), &self.hazard, &self.measure)?;
        warn(&list.warning);
        if self.json { print_json(&list.json()) } else { print_lines(list.lines(&self.lang)) }
    }
}
