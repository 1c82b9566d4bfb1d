//! The PDF risk assessment of 100 hazards, each on another part and so with a picture of its own.

use std::sync::Arc;

use criterion::Criterion;
use hazmark_documents::{Design, pdf};
use hazmark_figure::{Publication, Signs};
use hazmark_record::{Audience, Author, Classification, Editor, Files, Product, Project, Published};
use hazmark_spatial::Index;
use hazmark_step::{Progress, Tolerance};
use serde_json::{Value, json};

const HAZARDS: usize = 100;

fn assessed_hazard(number: usize, path: &str) -> [Value; 6] {
    let (zone, hazard) = (format!("zone{number}"), format!("hazard{number}"));
    let words = format!("Hand {number} follows the workpiece into the gap, and cannot be pulled free in time.");
    let rating = |often: &str| json!({"method": "iso-14121-graph", "factors": {"S": "S2", "F": often, "O": "O2", "A": "A2"}, "reason": words});
    let situation = |phase: &str| {
        json!({"situation": {"hazard": hazard, "zone": zone, "phases": [phase], "task": "Feeding", "event": words,
            "initial": rating("F2"), "residual": rating("F1"), "residual_risk": words, "requirements": ["1.3.7"]}})
    };
    [
        json!({"zone": {"id": zone, "name": path, "mapping": {"extent": {"topology": [{"path": path, "target": "part"}]}}}}),
        json!({"hazard": {"id": hazard, "name": format!("Crushing {number}"), "origin": words, "zones": [zone], "signs": ["W024"]}}),
        situation("operation"),
        situation("maintenance"),
        json!({"measure": {"name": format!("Guard {number}"), "kind": "safeguard", "hazards": [hazard], "verification": words}}),
        json!({"warning": {"hazard": hazard, "signal_word": "warning", "consequence": words, "avoidance": words, "signs": ["W024"]}}),
    ]
    .map(|item| json!({"put": item}))
}

fn publication() -> anyhow::Result<Publication> {
    let conveyor = concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/conveyor/conveyor-a.step.gz");
    let path = std::env::var_os("HAZMARK_BENCH_MODEL").unwrap_or(conveyor.into());
    let model = Arc::new(hazmark_step::load_path(path.as_ref(), Tolerance::default(), &Progress::default())?);
    let mut editor = Editor::new(Project::new(Product::new("Machine")), Files::default());
    let file = editor.add_file(std::fs::read(path)?, "model.step");
    let mut edits = vec![json!({"set_product_revision": {"shape": {"file": file, "name": "model.step"}}})];
    for number in 0..HAZARDS {
        edits.extend(assessed_hazard(number, &model.occurrence_of(number * model.instances.len() / HAZARDS).path));
    }
    let no_file = |name: &str| Err(name.to_owned());
    editor.apply_json(
        &serde_json::to_vec(&edits)?,
        &no_file,
        &Author::engineer("Design office"),
        jiff::Timestamp::now(),
    )?;
    let audience = Audience::everyone(Classification::Internal);
    let published = Published::for_export(editor.project(), editor.files(), editor.current(), &audience)?;
    Ok(Publication::new(published, Some(Index::new(model)), &Signs::default(), "en")?)
}

pub fn bench(criterion: &mut Criterion) {
    let publication = std::cell::LazyCell::new(|| publication().expect("the model can be assessed"));
    criterion.bench_function("report of 100 hazards", |bencher| {
        let (publication, today) = (&*publication, jiff::civil::date(2026, 1, 1));
        bencher.iter(|| pdf(publication, today, &Design::default(), &Progress::default()).expect("it can be set"));
    });
}
