//! The record and its findings, as lines of text and as JSON.

use hazmark_record::{AnyItem, Catalogue, Difference, Finding, Project, PsiRevision, Query, Risk};
use hazmark_step::Summary;
use serde_json::{Value, json};

pub fn summary(summary: &Summary) -> Vec<String> {
    let size = summary.bounds_mm[1] - summary.bounds_mm[0];
    let figures = [
        format!("Parts        {}, placed {} times", summary.parts.len(), summary.occurrences),
        format!("Faces        {}, in {} triangles", summary.faces.len(), summary.triangles),
        format!("Size         {:.1} x {:.1} x {:.1} mm", size.x, size.y, size.z),
        format!("Area         {:.0} mm²", summary.area_mm2),
        format!("Open edges   {}", summary.open_edges),
        format!("Problems     {}", summary.problems.len()),
    ];
    figures.into_iter().chain(summary.problems.iter().map(|problem| format!("  {problem}"))).collect()
}

/// The hazards with their situations, then the views, the failure modes and the field.
pub fn record(project: &Project, revision: &PsiRevision, language: &str) -> Vec<String> {
    let label = project.product_revision(revision.product_revision).map_or("", |product| &product.label);
    let model = project.shape(revision).map_or("no model", |shape| &shape.name);
    let mut lines = vec![
        format!("{}, revision {label} ({model})", revision.product.name.show(language)),
        format!("PSI revision {}: {}", revision.number, revision.state.label(language)),
    ];
    let rated = |risk: Option<Risk>| risk.map_or_else(|| "?".into(), |risk| risk.label(language));
    let rows = Query::default().rows(revision, language);
    for rows in rows.chunk_by(|a, b| a.hazard.id == b.hazard.id) {
        let hazard = rows[0].hazard;
        lines.extend([String::new(), hazard.head().title(language)]);
        lines.extend(hazard.dismissed.iter().map(|reason| format!("  Dismissed: {reason}")));
        for (row, situation) in rows.iter().filter_map(|row| Some((row, row.situation?))) {
            let (before, after, decision) = (rated(row.initial), rated(row.residual), row.decision().label(language));
            lines.push(format!(
                "  {} {}: {before} -> {after}, {decision}",
                situation.label(),
                situation.task.show(language)
            ));
            let measures = row
                .measures
                .iter()
                .map(|one| format!("    {} ({})", one.head().title(language), one.status.label(language)));
            lines.extend(measures);
        }
    }
    let views = revision.views_in_order();
    lines.extend(views.first().map(|_| String::new()));
    lines.extend(views.iter().map(|view| view.head().title(language)));
    lines.extend(crate::field::lines(project, revision, language));
    lines
}

pub fn findings(findings: &[Finding], revision: &PsiRevision, language: &str) -> Vec<String> {
    let open = findings.iter().filter(|finding| finding.is_open());
    let mut lines: Vec<_> =
        open.map(|finding| format!("{}  [{}]", finding.message(revision, language), finding.key())).collect();
    lines.push(format!("Findings: {} open, {} waived", lines.len(), findings.len() - lines.len()));
    lines
}

pub fn findings_json(findings: &[Finding], revision: &PsiRevision, language: &str) -> Value {
    let list = |open: bool| -> Vec<Value> {
        let describe = |finding: &Finding| {
            json!({
                "rule": finding.rule,
                "key": finding.key(),
                "item": finding.item,
                "event": finding.event.as_ref().map(|event| event.0),
                "message": finding.message(revision, language),
                "reason": finding.waiver.and_then(|id| revision.waivers.get(id)).map(|waiver| &waiver.reason),
            })
        };
        findings.iter().filter(|finding| finding.is_open() == open).map(describe).collect()
    };
    json!({ "revision": revision.number, "findings": list(true), "waived": list(false) })
}

/// Each catalogue hazard with the key that an edits file names it by.
pub fn catalogue(language: &str) -> Vec<String> {
    let hazards = Catalogue::get().hazards.iter();
    hazards
        .map(|one| format!("{:<30} {:<28} {}", one.key, one.group.label(language), one.name.show(language)))
        .collect()
}

pub fn differences(differences: &[Difference], language: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for difference in differences {
        lines.push(difference.describe(language));
        lines.extend(
            difference
                .fields
                .iter()
                .map(|change| format!("  {}: {:?} -> {:?}", change.field, change.before, change.after)),
        );
    }
    lines
}
