//! Differences and the audit trail, in words.

use egui::{Label, RichText, Ui};
use hazmark_record::*;
use serde::de::DeserializeOwned;

use crate::form::Form;
use crate::tr;
use crate::widgets::*;

pub fn revision_name(number: u32, product_revision: &str) -> String {
    format!(
        "{} · {}",
        tr!("PSI revision {number}", number = number),
        tr!("Product revision {label}", label = product_revision)
    )
}

pub fn subject(difference: &Difference, language: &str) -> String {
    match difference.subject {
        Subject::PsiRevision => tr!("PSI revision").into(),
        Subject::Product => tr!("Product").into(),
        Subject::ProductRevision => tr!("Product revision").into(),
        Subject::Artwork => tr!("Sign artwork").into(),
        Subject::Item(kind, _) if difference.name.is_empty() => format!("{} {}", difference.label, kind.word()),
        Subject::Item(..) => format!("{} {}", difference.label, difference.name.show(language)),
    }
}

pub fn action_chip(ui: &mut Ui, action: Action) {
    let colour = match action {
        Action::Added | Action::Released => GREEN,
        Action::Removed => RED,
        Action::Changed => GREY,
        Action::Submitted | Action::Withdrawn | Action::Started => BLUE,
    };
    chip(ui, action.word(), colour);
}

pub fn show(ui: &mut Ui, form: &Form, difference: &Difference) {
    ui.horizontal(|ui| {
        action_chip(ui, difference.action);
        clipped(ui, subject(difference, form.language));
    });
    for line in lines(form, difference) {
        ui.add(Label::new(RichText::new(line).weak().size(12.0)).wrap());
    }
}

/// One for each changed field.
pub fn lines(form: &Form, difference: &Difference) -> Vec<String> {
    let mut lines: Vec<_> = difference.fields.iter().map(|change| line(form, difference.subject, change)).collect();
    lines.dedup();
    lines
}

fn line(form: &Form, subject: Subject, change: &FieldChange) -> String {
    let path: Vec<_> = change.field.split('.').collect();
    if let Some(name) = geometry_name(&path) {
        return name.into();
    }
    if subject == Subject::Artwork {
        return change.field.clone();
    }
    let parts = path.iter().filter(|part| !matches!(**part, "mapping" | "factors"));
    let name = parts.map(|part| field_name(part)).collect::<Vec<_>>().join(" · ");
    let [before, after] = [&change.before, &change.after].map(|value| match (subject, &path[..]) {
        (Subject::Item(Kind::Event, _), ["status"]) => terms(value, Some(EventStatus::default())),
        (Subject::Item(Kind::Event, _), ["kind"]) => terms(value, Some(EventKind::default())),
        (Subject::Item(Kind::Activity, _), ["status"]) => terms(value, Some(ActivityStatus::default())),
        (Subject::Item(Kind::FailureMode, _), ["severity"]) => terms::<SeverityClass>(value, None),
        _ => wording(form, &path, value),
    });
    if before == "–" {
        return format!("{name}: {after}");
    }
    format!("{name}: {before} {} {after}", icon::ARROW_RIGHT)
}

/// Their numbers mean nothing to a reader.
fn geometry_name(path: &[&str]) -> Option<&'static str> {
    Some(match path {
        ["mapping", "extent", ..] | ["mapping", "review", "candidates"] | ["occurrences" | "paths" | "parts", ..] => {
            tr!("Geometry")
        }
        ["mapping", "review", "decided", ..] => tr!("Decision"),
        ["camera" | "staging" | "positions", ..] => tr!("What it shows"),
        ["leaders", ..] => tr!("Leaders"),
        ["sticking" | "anchor" | "pins", ..] => tr!("Place"),
        ["states"] => tr!("State"),
        ["test"] => tr!("Test"),
        ["effects"] => tr!("Effects"),
        ["resources"] | [_, "resources"] => tr!("Resources"),
        ["review", "reviewed", ..] => tr!("Reviewed"),
        ["review", "outcome"] => tr!("Reviewed"),
        ["shape", ..] => tr!("Model"),
        ["revisions", ..] => tr!("Revisions"),
        ["method", _, ..] => tr!("Method"),
        ["catalogue"] => tr!("Hazard catalogue"),
        _ => return None,
    })
}

fn term<T: Term + DeserializeOwned>(key: &str) -> Option<&'static str> {
    serde_json::from_value::<T>(key.into()).ok().map(Term::word)
}

/// The record leaves out a value that is its field's default.
fn terms<T: Term + DeserializeOwned>(value: &str, default: Option<T>) -> String {
    match value {
        "" => default.map_or("–", Term::word).into(),
        _ => value.split(", ").map(|key| term::<T>(key).unwrap_or(key)).collect::<Vec<_>>().join(", "),
    }
}

fn wording(form: &Form, path: &[&str], value: &str) -> String {
    match path {
        ["classification"] => terms(value, Some(Classification::default())),
        ["status"] => terms(value, Some(MeasureStatus::default())),
        ["kind"] => terms(value, Some(MeasureKind::default())),
        ["nature"] => terms(value, Some(Nature::default())),
        ["decision"] => terms(value, Some(Decision::default())),
        ["stage"] => terms(value, Some(Stage::default())),
        ["likelihood"] => terms::<Likelihood>(value, None),
        ["life"] => terms(value, Some(Life::default())),
        [_, "state"] => terms::<Health>(value, None),
        ["group"] => terms::<Group>(value, None),
        ["phases"] => terms::<Phase>(value, None),
        ["receivers"] => terms::<Receiver>(value, None),
        ["principle"] => terms::<DesignPrinciple>(value, None),
        ["signal_word"] => terms::<SignalWord>(value, None),
        [.., "verdict"] => terms::<Verdict>(value, None),
        [.., "decision"] => terms::<ZoneChoice>(value, None),
        _ if value.is_empty() => "–".into(),
        [.., "reasons" | "recheck"] => in_one_language(value),
        ["show_number" | "resolved" | "acknowledged"] => tr!("Yes").into(),
        [.., "method"] => form.revision.method(value).map_or(value, |method| method.name.show(form.language)).into(),
        ["carried_out_in"] => form.cx.project.product_revision(Id::named(value)).map_or(value, |one| &one.label).into(),
        _ => value.replace('\n', " "),
    }
}

/// The record words a list of its own two-language texts as `(de: …, en: …), (de: …, en: …)`.
fn in_one_language(value: &str) -> String {
    let Some(list) = value.strip_prefix("(de: ").and_then(|list| list.strip_suffix(')')) else { return value.into() };
    let texts = list.split("), (de: ").map(|text| text.split_once(", en: ").unwrap_or((text, text)));
    let in_german = crate::translate::language() == "de";
    texts.map(|(german, english)| if in_german { german } else { english }).collect::<Vec<_>>().join(" ")
}

/// A language code or a factor's key stays as it is.
fn field_name(key: &str) -> String {
    let known = match key {
        "name" => tr!("Name"),
        "classification" => tr!("Classification"),
        "receivers" => tr!("Receivers"),
        "phases" | "excluded_phases" => tr!("Life phases"),
        "group" | "excluded_groups" => tr!("Hazard group"),
        "origin" => tr!("Origin"),
        "consequences" | "consequence" => tr!("Consequence"),
        "nature" => tr!("Nature"),
        "zones" | "zone" => tr!("Zone"),
        "hazards" | "hazard" => tr!("Hazard"),
        "situations" => Kind::Situation.word(),
        "dismissed" => tr!("Dismissed"),
        "signs" | "sign" => tr!("Signs"),
        "attachments" => tr!("Attachments"),
        "description" => tr!("Description"),
        "review" | "recheck" => tr!("In the new model"),
        "task" => tr!("Task"),
        "people" => tr!("People at risk"),
        "event" => tr!("Hazardous event"),
        "harm" => tr!("Harm"),
        "initial" => tr!("Risk before"),
        "residual" => tr!("Risk after"),
        "residual_risk" => tr!("Residual risk"),
        "decision" => tr!("Decision"),
        "decision_reason" | "reason" | "reasons" => tr!("Reason"),
        "requirements" => tr!("Machinery Regulation, Annex III"),
        "standards" => tr!("Standards"),
        "method" => tr!("Method"),
        "edition" => tr!("Edition"),
        "kind" => tr!("Type"),
        "element" => tr!("Element"),
        "function" => tr!("Function"),
        "causes" => tr!("Causes"),
        "detection" => tr!("Detection"),
        "occurrence" => tr!("Occurrence"),
        "likelihood" => tr!("Likelihood"),
        "scores" => tr!("Scores"),
        "scale" => tr!("Scale"),
        "serial" => tr!("Serial number"),
        "built_to" => tr!("Built to"),
        "unit" => tr!("Unit"),
        "at" => tr!("Time (UTC)"),
        "removed" => tr!("Taken out"),
        "repeats" => tr!("Fired again"),
        "status" => tr!("Status"),
        "owner" => tr!("Owner"),
        "due" => tr!("Due"),
        "verification" => tr!("Verification"),
        "principle" => tr!("Principle"),
        "carried_out_in" => tr!("Carried out in"),
        "safeguard" => tr!("Safeguard"),
        "safeguard_revision" | "label" => tr!("Revision"),
        "required_pl" => "PLr",
        "warning" => tr!("Warning"),
        "signal_word" => tr!("Signal word"),
        "avoidance" => tr!("How to avoid it"),
        "caption" => tr!("Caption"),
        "order" => tr!("Order"),
        "quantity" => tr!("Quantity"),
        "severity" => tr!("Severity"),
        "analysis" => tr!("Analysis"),
        "languages" => tr!("Languages"),
        "stage" => tr!("Safety life cycle"),
        "intended_use" => tr!("Intended use"),
        "foreseeable_misuse" => tr!("Foreseeable misuse"),
        "resolved" => tr!("Resolved"),
        "acknowledged" => tr!("Assessed"),
        "category" => tr!("Category"),
        "product_category" => tr!("Product category"),
        "number" => tr!("Product number"),
        "manufacturer" => tr!("Manufacturer"),
        _ if is_language_code(key) => return key.to_uppercase(),
        _ => term::<Phase>(key).or_else(|| term::<Group>(key)).unwrap_or_default(),
    };
    if known.is_empty() {
        let mut letters = key.chars().map(|letter| if letter == '_' { ' ' } else { letter });
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    } else {
        known.into()
    }
}
