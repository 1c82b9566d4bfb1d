//! A first load beside a reopening from the cache. `HAZMARK_BENCH_MODEL` names the model.

#![allow(clippy::unwrap_used)]

use std::path::{Path, PathBuf};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use hazmark_step::cache::Cache;
use hazmark_step::{Progress, Tolerance, load_path};

fn load_and_reopen(criterion: &mut Criterion) {
    let own = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes/robot-cell/robot-cell.step.gz");
    let path = std::env::var_os("HAZMARK_BENCH_MODEL").map_or_else(own, PathBuf::from);
    let load = || load_path(&path, Tolerance::default(), &Progress::default()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path());
    cache.put("model", &load()).unwrap();

    let mut group = criterion.benchmark_group("step");
    group.sample_size(10).throughput(Throughput::Bytes(path.metadata().unwrap().len()));
    group.bench_function("load", |bencher| bencher.iter_with_large_drop(load));
    group.bench_function("reopen", |bencher| {
        bencher.iter_with_large_drop(|| cache.get("model", Tolerance::default()).unwrap());
    });
    group.finish();
}

criterion_group!(benches, load_and_reopen);
criterion_main!(benches);
