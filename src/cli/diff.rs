use std::path::PathBuf;

use anyhow::Result;
use hazmark_record::Verdict;
use hazmark_revise::{Diff, Matching, PartDiff, Tint};
use hazmark_step::{Progress, Severity, Tolerance, load_path};

use super::{print_json, print_lines, warn};

#[derive(clap::Args)]
pub struct Compare {
    old: PathBuf,
    new: PathBuf,
    /// List every face
    #[arg(long)]
    json: bool,
}

fn part_line(part: &PartDiff) -> String {
    let path = part.path.or(part.new_path).unwrap_or_default();
    let body = part.body.as_ref().map(|body| format!(" ({body})")).unwrap_or_default();
    let (word, mut details) = match part.verdict {
        Tint::Same => ("same", Vec::new()),
        Tint::Moved => ("moved", Vec::new()),
        Tint::Gone => ("gone", Vec::new()),
        Tint::New => ("new", Vec::new()),
        Tint::Unsure => ("unsure", vec!["one of several like parts".into()]),
        Tint::Changed => {
            let (changed, gone, new) = (part.changed_faces, part.gone_faces, part.new_faces.len());
            ("changed", vec![format!("faces: {changed} changed, {gone} gone, {new} new")])
        }
    };
    details.extend((part.moved_mm > 0.0).then(|| format!("moved up to {:.2} mm", part.moved_mm)));
    details.extend(part.new_path.filter(|new| *new != path).map(|new| format!("now {new}")));
    format!("{word:8} {path}{body}  {}", details.join("; ")).trim_end().to_owned()
}

fn lines(diff: &Diff) -> Vec<String> {
    let mut lines: Vec<_> = diff.parts.iter().filter(|part| part.verdict != Tint::Same).map(part_line).collect();
    lines.extend(diff.new_from_old.map(|_| "The whole model has another origin.".into()));
    let count = |verdict| diff.faces.iter().filter(|face| face.verdict == verdict).count();
    let [same, changed, unsure, gone] = [Verdict::Same, Verdict::Changed, Verdict::Unsure, Verdict::Gone].map(count);
    let new: usize = diff.parts.iter().map(|part| part.new_faces.len()).sum();
    lines.push(format!("Faces: {same} same, {changed} changed, {unsure} unsure, {gone} gone, {new} new"));
    lines
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let progress = Progress::default();
        let load = |path| load_path(path, Tolerance::default(), &progress);
        let (old, new) = rayon::join(|| load(&self.old), || load(&self.new));
        let (old, new) = (old?, new?);
        for (path, model) in [(&self.old, &old), (&self.new, &new)] {
            let lost = model.problems.iter().filter(|problem| problem.severity == Severity::Lost);
            warn(lost.map(|problem| format!("{}: {problem}", path.display())));
        }
        let diff = Matching::new(&old, &new, &progress)?.diff(&old, &new);
        warn(diff.unrelated.then_some("the two models seem to be unrelated"));
        if self.json { print_json(&diff) } else { print_lines(lines(&diff)) }
    }
}
