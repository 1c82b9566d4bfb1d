//! A record of 5,000 rated situations in two languages, under 1,000 hazards with their zones, warnings and measures.
#![allow(clippy::unwrap_used)]

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use hazmark_record::*;
use jiff::Timestamp;

fn rating(levels: [&str; 4]) -> Option<Rating> {
    let factors = levels.map(|level| (level[..1].to_owned(), level.to_owned())).into();
    Some(Rating {
        factors,
        reason: "Estimated from machines of the same kind".into(),
        ..Rating::new("iso-14121-graph")
    })
}

fn large_record() -> Editor {
    let catalogue = Catalogue::get();
    let mut edits = Vec::new();
    for entry in catalogue.hazards.iter().cycle().take(1000) {
        let zone = Zone::new(entry.origin.clone());
        for edit in entry.edits(Id::fresh(), Some(zone.id)) {
            match edit {
                Edit::Put(Item::Measure(measure)) => {
                    edits.push(Edit::put(Measure { status: MeasureStatus::Verified, ..*measure }))
                }
                Edit::Put(Item::Situation(situation)) => edits.extend(Phase::ALL[..5].iter().map(|phase| {
                    Edit::put(Situation {
                        id: Id::fresh(),
                        phases: vec![*phase],
                        task: catalogue.tasks[phase][0].clone(),
                        event: entry.origin.clone(),
                        initial: rating(["S2", "F2", "O2", "A2"]),
                        residual: rating(["S2", "F1", "O1", "A1"]),
                        ..(*situation).clone()
                    })
                })),
                other => edits.push(other),
            }
        }
        edits.push(Edit::put(zone));
    }
    let mut editor = Editor::new(Project::new(Product::new("Production line")), Files::default());
    editor.apply(edits, &Author::engineer("Design office"), Timestamp::now()).unwrap();
    editor
}

fn benchmarks(criterion: &mut Criterion) {
    let (mut editor, folder) = (large_record(), tempfile::tempdir().unwrap());
    let (author, now, path) = (Author::engineer("Design office"), Timestamp::now(), folder.path().join("line.psi"));
    editor.start_journal(&folder.path().join("journal")).unwrap();
    let situation = editor.current().situations.iter().nth(2500).unwrap().clone();
    let edits = [
        ("change a situation", Edit::put(Situation { task: "Another task".into(), ..situation.clone() })),
        ("add a situation", Edit::put(Situation { id: Id::fresh(), ..situation.clone() })),
        ("remove a hazard", Edit::Remove(situation.hazard)),
    ];
    for (name, edit) in edits {
        criterion.bench_function(name, |bench| {
            bench.iter(|| (editor.apply(vec![edit.clone()], &author, now).unwrap(), editor.undo()));
        });
    }
    let queries = [
        (
            "filter by group, sort by risk",
            Query { groups: vec![Group::Mechanical], sort: Column::Initial, ..Query::default() },
        ),
        ("filter by text", Query { text: "hand guard".into(), ..Query::default() }),
        ("filter by German text", Query { text: "hände schließen".into(), ..Query::default() }),
    ];
    for (name, query) in queries {
        criterion.bench_function(name, |bench| bench.iter(|| query.ids(editor.current(), "en")));
    }
    criterion.bench_function("check", |bench| bench.iter(|| check(editor.current(), day_of(now))));
    criterion.bench_function("save", |bench| bench.iter(|| editor.save(&path).unwrap()));
    editor.save(&path).unwrap();
    criterion.bench_function("open", |bench| bench.iter(|| Editor::open(&path).unwrap()));
}

criterion_group! {
    name = large;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = benchmarks
}
criterion_main!(large);
