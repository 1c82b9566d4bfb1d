//! The fields that a PDM system's data card needs, for a project that is checked in as an ordinary document.

use hazmark_record::{Project, RequestStatus};
use jiff::civil::Date;
use serde_json::{Value, json};

/// It is flat, since a data card maps single values.
pub struct Sidecar(Value);

impl Sidecar {
    /// Findings are judged as on `today`.
    pub fn of(project: &Project, today: Date) -> Self {
        let revision = project.current();
        let (product, product_revision) = (&revision.product, project.product_revision(revision.product_revision));
        let (shape, findings) = (project.shape(revision), project.check(revision, today));
        let open = findings.iter().filter(|finding| finding.is_open()).count();
        let ended = [RequestStatus::Rejected, RequestStatus::Verified];
        let release = project.revisions().rev().find_map(|one| Some((one.number, one.released.as_ref()?)));
        Self(json!({
            "project_id": project.id(),
            "product": product.name.show(product.first_language()),
            "product_number": product.number,
            "category": product.category,
            "product_revision": product_revision.map(|one| &one.label),
            "stage": product_revision.map(|one| one.stage),
            "model": shape.map(|shape| &shape.name),
            "model_sha256": shape.map(|shape| shape.file.sha256()),
            "psi_revision": revision.number,
            "status": revision.state,
            "released_revision": release.map(|(number, _)| number),
            "released_by": release.map(|(_, stamp)| &stamp.by),
            "released_at": release.map(|(_, stamp)| stamp.at),
            "hazards": revision.hazards.iter().filter(|hazard| hazard.dismissed.is_none()).count(),
            "open_findings": open,
            "waived_findings": findings.len() - open,
            "open_change_requests": revision.change_requests.iter().filter(|one| !ended.contains(&one.status)).count(),
            "checked_on": today,
        }))
    }

    pub fn json(&self) -> String {
        format!("{:#}\n", self.0)
    }

    pub fn xml(&self) -> String {
        let element = |(name, value): (&String, &Value)| {
            let text = match value {
                Value::Null => String::new(),
                // XML has no way to write these.
                Value::String(text) => {
                    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
                }
                other => other.to_string(),
            };
            format!("  <{name}>{}</{name}>\n", quick_xml::escape::escape(&text))
        };
        let elements: String = self.0.as_object().into_iter().flatten().map(element).collect();
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<hazmark>\n{elements}</hazmark>\n")
    }
}
