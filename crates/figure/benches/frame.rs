//! What the window does each frame. `HAZMARK_BENCH_MODEL` names another model than the conveyor.
#![allow(clippy::unwrap_used)]

#[path = "../tests/figure/models.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod models;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use glam::dvec2;
use hazmark_figure::layout::Dragged;
use hazmark_figure::scene::VolumeCache;
use hazmark_figure::{Layout, Scene};
use hazmark_record::spatial::{Staging, Up};
use hazmark_spatial::{Filter, Index, camera};

fn frame(criterion: &mut Criterion) {
    let index = models::load(&std::env::var("HAZMARK_BENCH_MODEL").unwrap_or(models::CONVEYOR.into()));
    let (marks, mut cache) = (models::marked(models::some_bodies(&index, 30, 0)), VolumeCache::default());
    let scene = Scene::new(&index, &Staging::default(), &marks, &mut cache);
    let (size_px, mut camera) = (dvec2(1500.0, 1000.0), scene.overview(Up::Z, 1.5));
    let (lens, points) = (scene.lens(&camera, size_px), scene.stage.outline_points());
    let mut pixels = points.iter().filter_map(|&point| lens.project(point)).cycle().step_by(101);
    for (name, filter) in [("pick a face", Filter::Face), ("pick an edge", Filter::Edge)] {
        criterion
            .bench_function(name, |bench| bench.iter(|| scene.stage.pick(&lens, pixels.next().unwrap(), filter, 6.0)));
    }
    criterion.bench_function("index", |bench| bench.iter(|| Index::new(index.model().clone())));
    criterion
        .bench_function("scene", |bench| bench.iter(|| Scene::new(&index, &Staging::default(), &marks, &mut cache)));
    criterion.bench_function("layout of 30 callouts", |bench| {
        bench.iter(|| {
            camera = camera::orbit(&camera, camera.target.into(), dvec2(0.1, 0.0), Up::Z);
            Layout::new(&scene, &camera, size_px, &Dragged::new(), &|text, _| text.len() as f64 * 0.55)
        });
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(1));
    targets = frame
}
criterion_main!(benches);
