use std::path::PathBuf;

use anyhow::{Error, Result};
use hazmark_step::{Progress, Summary, Tolerance};
use hazmark_tasks::report;

use super::{print_json, print_lines};

#[derive(clap::Args)]
pub struct Inspect {
    /// A STEP file: plain, gzipped or zipped
    model: PathBuf,
    /// Print every face, as JSON
    #[arg(long)]
    json: bool,
    /// How far a triangle may lie from its surface
    #[arg(long, value_name = "MM", default_value_t = Tolerance::default().chord_mm())]
    chord: f64,
    /// How far a surface may turn along one triangle
    #[arg(long, value_name = "RAD", default_value_t = Tolerance::default().angle_rad())]
    angle: f64,
}

impl Inspect {
    pub fn run(self) -> Result<()> {
        let tolerance = Tolerance::new(self.chord, self.angle).map_err(Error::msg)?;
        // The process ends next, and freeing a large model piece by piece would only delay that.
        let model = std::mem::ManuallyDrop::new(hazmark_step::load_path(&self.model, tolerance, &Progress::default())?);
        let summary = Summary::of(&model);
        if self.json { print_json(&summary) } else { print_lines(report::summary(&summary)) }
    }
}
