use std::path::{Path, PathBuf};

use anyhow::Result;
use hazmark_record::{Editor, Product, Text};
use hazmark_step::{Progress, Severity};
use hazmark_tasks::{Import, User, attach_model, create, start};

use super::warn;

#[derive(clap::Args)]
pub struct New {
    /// NAME.psi for one file, or a name with no extension for a folder
    project: PathBuf,
    /// A STEP file, of which the project keeps a copy
    #[arg(long)]
    model: Option<PathBuf>,
    /// The product's name [default: the model's, or else the project's]
    #[arg(long)]
    name: Option<String>,
    /// Brings in the company library's hazards for this product category
    #[arg(long)]
    category: Option<String>,
    /// The languages of the manual
    #[arg(long, value_delimiter = ',', default_value = "en")]
    lang: Vec<String>,
}

#[derive(clap::Args)]
pub struct Attach {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// A STEP file, of which the project keeps a copy
    #[arg(long)]
    model: PathBuf,
}

fn import(model: &Path, user: &User) -> Result<Import> {
    let import = Import::read(model, user, &Progress::default())?;
    warn(import.model.problems.iter().filter(|problem| problem.severity == Severity::Lost));
    Ok(import)
}

impl New {
    pub fn run(self) -> Result<()> {
        let user = User::current();
        let library = self.category.as_ref().map(|_| user.library()).transpose()?.unwrap_or_default();
        let import = self.model.as_deref().map(|model| import(model, &user)).transpose()?;
        let stem = self.project.file_stem().filter(|_| import.is_none()).unwrap_or_default().to_string_lossy();
        let mut product =
            Product { category: self.category.unwrap_or_default(), languages: self.lang, ..Product::new("") };
        product.name = Text::new(product.first_language(), self.name.unwrap_or(stem.into()));
        let mut editor = start(product, import.as_ref(), &library, &user.engineer())?;
        if editor.current().hazards.is_empty() && !editor.current().product.category.is_empty() {
            warn([format!("{} has no hazards for this category", user.library_file.display())]);
        }
        create(&mut editor, &self.project)
    }
}

impl Attach {
    pub fn run(self) -> Result<()> {
        let (user, mut editor) = (User::current(), Editor::open(&self.project)?);
        attach_model(&mut editor, &import(&self.model, &user)?, &user.engineer())?;
        Ok(editor.save(&self.project)?)
    }
}
