//! The time that one frame takes in our own code, with egui's tessellation and without the graphics card.
//! `HAZMARK_BENCH_MODEL` names the model or project; the conveyor is the default.
#![allow(clippy::unwrap_used)]

use criterion::{Criterion, criterion_group, criterion_main};
use egui::{Event, PointerButton, Pos2, pos2};
use hazmark_tasks::User;
use hazmark_workbench::Workbench;

fn frames(criterion: &mut Criterion) {
    let conveyor = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scenes/conveyor/conveyor-a.step.gz");
    let (file, home) =
        (std::env::var_os("HAZMARK_BENCH_MODEL").unwrap_or(conveyor.into()), tempfile::tempdir().unwrap());
    let folder = |name| home.path().join(name);
    let user = User {
        name: "Benchmark".into(),
        data_folder: folder("data"),
        cache_folder: folder("cache"),
        library_file: folder("library.json"),
    };
    let (ctx, mut bench) =
        (egui::Context::default(), Workbench::new(user, Some(file.into()), false, Default::default()));
    let mut frame = |events: Vec<Event>| {
        let screen_rect = Some(egui::Rect::from_min_max(Pos2::ZERO, pos2(1920.0, 1080.0)));
        let mut shown = false;
        let mut output = ctx.run_ui(egui::RawInput { screen_rect, events, ..Default::default() }, |ui| {
            shown = bench.frame(ui.ctx())[0].is_some()
        });
        bench.after_frame(&ctx, &output);
        output.textures_delta.clear();
        std::hint::black_box(ctx.tessellate(output.shapes, 1.0));
        shown && !bench.is_busy()
    };
    assert!((0..60_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(5));
        frame(vec![])
    }));
    let mut places = (0..400u16).cycle().map(|step| pos2(720.0 + f32::from(step), 400.0 + f32::from(step % 37) * 4.0));
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Default::default(),
    };

    criterion.bench_function("hovering", |bencher| {
        bencher.iter(|| frame(vec![Event::PointerMoved(places.next().unwrap())]))
    });
    let click = |at| vec![Event::PointerMoved(at), button(at, true), button(at, false)];
    criterion.bench_function("selecting", |bencher| bencher.iter(|| frame(click(places.next().unwrap()))));
    frame(vec![button(pos2(720.0, 400.0), true)]);
    criterion.bench_function("orbiting", |bencher| {
        bencher.iter(|| frame(vec![Event::PointerMoved(places.next().unwrap())]))
    });
}

criterion_group!(name = benches; config = Criterion::default().sample_size(10); targets = frames);
criterion_main!(benches);
