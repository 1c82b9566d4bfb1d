use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use hazmark_documents::LabelLayout;
use hazmark_figure::scene::Tint;
use hazmark_figure::{self as figure, Look, Size};
use hazmark_record::{Classification, Editor, Published};
use hazmark_step::Progress;
use hazmark_tasks::{Format, User, audience_named, originals, publish, revision_numbered, view_named};

use super::{print, print_lines, warn};

const PICTURES: &str = "Pictures (png, svg, sheet)";
const DOCUMENTS: &str = "PDF (pdf, labels)";
const MODELS: &str = "3D (html, glb)";

#[derive(clap::Args)]
pub struct Export {
    /// A .psi file or a project's folder
    project: PathBuf,
    #[arg(long, value_name = "FORMAT", value_parser = formats(|_| true), ignore_case = true)]
    to: Format,
    /// A file; or a folder, for a format of several files
    #[arg(short, long)]
    out: PathBuf,
    /// external, internal, or the name of an audience in the project
    #[arg(long, default_value = "external")]
    audience: String,
    /// [default: the project's first language]
    #[arg(long)]
    lang: Option<String>,
    /// A PSI revision [default: the newest]
    #[arg(long, value_name = "NUMBER")]
    revision: Option<u32>,
    /// One view, by its name or by a label such as V-2 [default: all]
    #[arg(long, value_name = "NAME", help_heading = PICTURES)]
    view: Option<String>,
    #[command(flatten)]
    picture: Picture,
    /// A typst template in place of the one that `hazmark template` prints
    #[arg(long, value_name = "FILE", help_heading = DOCUMENTS)]
    template: Option<PathBuf>,
    /// A PNG, JPEG or SVG file
    #[arg(long, value_name = "FILE", help_heading = DOCUMENTS)]
    logo: Option<PathBuf>,
    /// The labels' layout: ISO 3864-2 or ANSI Z535.4 [default: both]
    #[arg(long, help_heading = DOCUMENTS)]
    layout: Option<Layout>,
    /// A part's name or path that must not be in the file. May be repeated
    #[arg(long, value_name = "PART", help_heading = MODELS)]
    leave_out: Vec<String>,
    /// Put no geometry in the page
    #[arg(long, help_heading = MODELS)]
    pictures_only: bool,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = PICTURES)]
struct Picture {
    /// [default: 2400]
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,
    /// [default: in each view's own proportions]
    #[arg(long, value_name = "PIXELS")]
    height: Option<u32>,
    /// The printed width, in place of pixels
    #[arg(long, value_name = "MM", conflicts_with_all = ["width", "height"])]
    width_mm: Option<f64>,
    #[arg(long, value_name = "MM", requires = "width_mm")]
    height_mm: Option<f64>,
    /// [default: 300]
    #[arg(long)]
    dpi: Option<f64>,
    /// [default: shaded; an SVG is always line art]
    #[arg(long)]
    style: Option<Style>,
    /// Leave out the white background
    #[arg(long)]
    transparent: bool,
    /// Number the callouts, and explain them under the picture
    #[arg(long)]
    legend: bool,
    /// Colour the zones by risk, for an internal audience
    #[arg(long)]
    risk: Option<Risk>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Style {
    Shaded,
    LineArt,
    Greyscale,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Risk {
    Initial,
    Residual,
    /// Colours the parts that have failure modes, in place of the zones
    Criticality,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    Iso,
    Ansi,
    Both,
}

fn formats(offered: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let all = move || Format::ALL.iter().copied().filter(move |format| offered(*format));
    PossibleValuesParser::new(all().map(Format::key))
        .try_map(move |key| all().find(|format| format.key().eq_ignore_ascii_case(&key)).ok_or("no such format"))
}

impl Picture {
    fn look(&self) -> Look {
        let usual = Look::default();
        let size = match (self.width_mm, usual.size) {
            (Some(width), _) => Size::Millimetres { width, height: self.height_mm },
            (None, Size::Pixels { width, .. }) => {
                Size::Pixels { width: self.width.unwrap_or(width), height: self.height }
            }
            (None, size) => size,
        };
        let style = match self.style {
            None | Some(Style::Shaded) => figure::Style::Shaded,
            Some(Style::LineArt) => figure::Style::LineArt,
            Some(Style::Greyscale) => figure::Style::Greyscale,
        };
        let (transparent, legend) = (self.transparent, self.legend);
        Look { size, style, transparent, legend, dpi: self.dpi.unwrap_or(usual.dpi), ..usual }
    }

    fn tint(&self) -> Tint {
        match self.risk {
            None => Tint::Plain,
            Some(Risk::Initial) => Tint::InitialRisk,
            Some(Risk::Residual) => Tint::ResidualRisk,
            Some(Risk::Criticality) => Tint::Criticality,
        }
    }
}

impl Export {
    pub fn run(self) -> Result<()> {
        ensure!(!self.pictures_only || self.to == Format::Html, "only html can hold pictures in place of the model");
        let (user, editor, progress) = (User::current(), Editor::open(&self.project)?, Progress::default());
        let revision = revision_numbered(editor.project(), self.revision)?;
        let audience = audience_named(revision, &self.audience)?;
        ensure!(
            self.picture.risk.is_none() || audience.classification == Classification::Internal,
            "an external audience gets no ratings, so --risk needs an internal one"
        );
        warn(self.idle_options().map(|option| format!("{option} has no effect on {}", self.to.key())));
        let export = hazmark_tasks::Export {
            view: self.view.map(|name| view_named(revision, &name)).transpose()?.map(|view| view.id),
            look: self.picture.look(),
            tint: self.picture.tint(),
            labels: match self.layout {
                Some(Layout::Iso) => LabelLayout::Iso,
                Some(Layout::Ansi) => LabelLayout::Ansi,
                Some(Layout::Both) | None => LabelLayout::Both,
            },
            template: self.template,
            logo: self.logo,
            leave_out: self.leave_out,
            pictures_only: self.pictures_only,
            ..hazmark_tasks::Export::new(self.to)
        };
        let published = Published::for_export(editor.project(), editor.files(), revision, &audience)?;
        let language = self.lang.as_deref().unwrap_or(revision.product.first_language());
        let publication = publish(published, None, language, &user, &progress)?;
        let exported = export.render(&publication, &progress)?.write(&self.out, &originals(&editor))?;
        warn(&exported.warnings);
        print_lines(exported.files.iter().map(|path| path.display()))
    }

    fn idle_options(&self) -> impl Iterator<Item = &'static str> {
        let has_design = self.to.template().is_some();
        let options = [
            ("--view", self.view.is_some(), self.to.is_picture()),
            ("a picture's size or style", self.picture != Picture::default(), self.to.is_picture()),
            ("--template", self.template.is_some(), has_design),
            ("--logo", self.logo.is_some(), has_design),
            ("--layout", self.layout.is_some(), self.to == Format::Labels),
        ];
        options.into_iter().filter(|(_, given, applies)| *given && !applies).map(|option| option.0)
    }
}

#[derive(clap::Args)]
pub struct Template {
    #[arg(default_value = "pdf", value_parser = formats(|format| format.template().is_some()))]
    format: Format,
}

impl Template {
    pub fn run(self) -> Result<()> {
        print(|out| out.write_all(self.format.template().unwrap_or_default().as_bytes()))
    }
}
