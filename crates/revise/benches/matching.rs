//! Loading two revisions against matching them. `HAZMARK_OLD` and `HAZMARK_NEW` name other files than the conveyor's.
#![allow(clippy::unwrap_used)]

use std::path::{Path, PathBuf};

use criterion::{Criterion, criterion_group, criterion_main};
use hazmark_revise::Matching;
use hazmark_step::{Progress, Tolerance, load_path};

fn revisions(criterion: &mut Criterion) {
    let scenes = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes/conveyor");
    let paths = [("HAZMARK_OLD", "conveyor-a.step.gz"), ("HAZMARK_NEW", "conveyor-b.step.gz")]
        .map(|(variable, own)| std::env::var_os(variable).map_or_else(|| scenes.join(own), PathBuf::from));
    let load = || paths.each_ref().map(|path| load_path(path, Tolerance::default(), &Progress::default()).unwrap());
    let [old, new] = load();
    let mut group = criterion.benchmark_group("revisions");
    group.sample_size(10);
    group.bench_function("load both", |bencher| bencher.iter(load));
    group.bench_function("match", |bencher| bencher.iter(|| Matching::new(&old, &new, &Progress::default()).unwrap()));
}

criterion_group!(benches, revisions);
criterion_main!(benches);
