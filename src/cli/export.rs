use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use hazmark_figure::scene::Tint;
use hazmark_record::{Classification, Editor, Published};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{User, audience_named, load_model, revision_numbered, view_named};

use super::{print_lines, warn};

#[derive(clap::Args)]
pub struct Export {
    project: PathBuf,
    #[arg(long, value_name = "FORMAT")]
    to: Format,
    /// A folder; or for one view, a file
    #[arg(short, long)]
    out: PathBuf,
    /// One view, by its name or by a label such as V-2 [default: all]
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// external, internal, or the name of an audience in the project
    #[arg(long, default_value = "external")]
    audience: String,
    /// [default: the project's first language]
    #[arg(long)]
    lang: Option<String>,
    /// A PSI revision [default: the newest]
    #[arg(long, value_name = "NUMBER")]
    revision: Option<u32>,
    /// [default: 2400]
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,
    /// [default: in each view's own proportions]
    #[arg(long, value_name = "PIXELS")]
    height: Option<u32>,
    /// Leave out the white background
    #[arg(long)]
    transparent: bool,
    /// Colour the zones by risk, for an internal audience
    #[arg(long)]
    risk: Option<Risk>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Png,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Risk {
    Initial,
    Residual,
}

impl Export {
    pub fn run(self) -> Result<()> {
        let (user, editor, progress) = (User::current(), Editor::open(&self.project)?, Progress::default());
        let revision = revision_numbered(editor.project(), self.revision)?;
        let audience = audience_named(revision, &self.audience)?;
        ensure!(
            self.risk.is_none() || audience.classification == Classification::Internal,
            "an external audience gets no ratings, so --risk needs an internal one"
        );
        let usual = hazmark_tasks::Export::new(self.lang.as_deref().unwrap_or(revision.product.first_language()));
        let export = hazmark_tasks::Export {
            view: self.view.map(|name| view_named(revision, &name)).transpose()?.map(|view| view.id),
            width_px: self.width.unwrap_or(usual.width_px),
            height_px: self.height,
            transparent: self.transparent,
            tint: match self.risk {
                None => Tint::Plain,
                Some(Risk::Initial) => Tint::InitialRisk,
                Some(Risk::Residual) => Tint::ResidualRisk,
            },
            ..usual
        };
        let published = Published::for_export(editor.project(), editor.files(), revision, &audience)?;
        let shape = published.product_revision().shape.as_ref().context("the project has no model to draw")?;
        let index = Index::new(load_model(shape, published.files(), &user, &progress)?);
        let exported = match self.to {
            Format::Png => export.render(&published, &index, &user.signs(), &progress)?.write(&self.out)?,
        };
        warn(&exported.warnings);
        print_lines(exported.files.iter().map(|path| path.display()))
    }
}
