use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use hazmark_record::Editor;
use hazmark_step::{Progress, Severity};
use hazmark_tasks::{Revised, User, prepare_revision, refresh_checks};
use serde_json::json;

use super::reach::result_lines;
use super::{print_json, print_lines, say, warn};

#[derive(clap::Args)]
pub struct Revise {
    /// A .psi file or a project's folder
    project: PathBuf,
    /// The new STEP file
    #[arg(long)]
    model: PathBuf,
    /// The new product revision's label [default: the next letter or number]
    #[arg(long)]
    label: Option<String>,
    /// Design-change measures that the new model carries out, such as M-3
    #[arg(long, value_delimiter = ',', value_name = "MEASURES")]
    carries_out: Vec<String>,
    /// Go on even if the model seems to be of another product
    #[arg(long)]
    force: bool,
    /// Print the change report and leave the project as it is
    #[arg(long)]
    dry_run: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// The language of the change report: en or de
    #[arg(long, default_value = "en")]
    lang: String,
}

impl Revise {
    pub fn run(self) -> Result<()> {
        let (user, mut editor) = (User::current(), Editor::open(&self.project)?);
        let revised = prepare_revision(editor.project(), editor.files(), &self.model, &user, &Progress::default())?;
        let Revised::Ready(mut prepared) = revised else {
            say(format_args!("{} is identical to the project's model. Nothing was changed.", self.model.display()));
            return if self.json { print_json(&json!({"identical": true})) } else { Ok(()) };
        };
        let relatedness = prepared.comparison.matching.relatedness;
        warn(prepared.comparison.new.model().problems.iter().filter(|problem| problem.severity == Severity::Lost));
        if prepared.is_unrelated() {
            let (model, percent) = (self.model.display(), 100.0 * relatedness);
            let doubt = format!("{model} seems unrelated to the project's model: {percent:.0} % corresponds");
            ensure!(self.force || self.dry_run, "{doubt}. Nothing was changed; --force takes it in anyway");
            warn([doubt]);
        }
        for label in &self.carries_out {
            let measure = editor.current().measures.iter().find(|measure| measure.label().eq_ignore_ascii_case(label));
            prepared.carries_out.push(measure.with_context(|| format!("there is no measure {label}"))?.id);
        }
        if let Some(label) = self.label {
            prepared.product_revision.label = label;
        }
        let report = prepared.apply(&mut editor, &user.engineer())?;
        let (label, number, open) = (&prepared.product_revision.label, editor.current().number, report.open_points());
        if !self.dry_run {
            match refresh_checks(&mut editor, &prepared.comparison.new, &user, &user.engineer(), &Progress::default()) {
                Ok(checks) => {
                    let results = checks.iter().filter_map(|check| Some((check.label(), check.result.as_ref()?)));
                    results.flat_map(|(label, result)| result_lines(&label, result, &self.lang)).for_each(say);
                }
                Err(error) => warn([format!("the guard checks are still stale: {error:#}")]),
            }
            editor.save(&self.project)?;
            say(format_args!("Made product revision {label} and draft PSI revision {number}. Open points: {open}"));
        }
        if !self.json {
            return print_lines(report.lines(&self.lang));
        }
        print_json(&json!({
            "identical": false, "product_revision": label, "psi_revision": number, "relatedness": relatedness,
            "open_points": open, "report": report,
        }))
    }
}
