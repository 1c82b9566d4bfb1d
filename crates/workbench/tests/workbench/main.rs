//! What cannot be sent to a window under Xvfb, run without one.
#![allow(clippy::unwrap_used)]

use std::path::{Path, PathBuf};

use hazmark_tasks::User;
use hazmark_workbench::Workbench;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

/// Drops a file, runs frames until the work is done, and gives the words on screen and whether a model is.
fn drop_file(ctx: &egui::Context, bench: &mut Workbench, path: PathBuf) -> (String, bool) {
    let (mut path, mut at_rest) = (Some(path), 0);
    for frame in 0..100_000 {
        let mut input = egui::RawInput::default();
        input.dropped_files.extend(path.take_if(|_| frame > 1).map(|path| std::sync::Arc::new(Dropped(path)) as _));
        let mut shown = false;
        let mut output = ctx.run_ui(input, |ui| shown = bench.frame(ui.ctx())[0].is_some());
        output.textures_delta.clear();
        at_rest = if path.is_none() && !bench.is_busy() { at_rest + 1 } else { 0 };
        if at_rest == 4 {
            let words = output.shapes.iter().filter_map(|clipped| match &clipped.shape {
                egui::Shape::Text(text) => Some(text.galley.text()),
                _ => None,
            });
            return (words.collect::<Vec<_>>().join("\n"), shown);
        }
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    panic!("the workbench never came to rest");
}

#[test]
fn a_dropped_model_opens_and_a_second_one_is_asked_about() {
    let home = tempfile::tempdir().unwrap();
    let folder = |name| home.path().join(name);
    std::fs::write(folder("settings.json"), r#"{"language": "en"}"#).unwrap();
    let user = User {
        name: "Test office".into(),
        data_folder: home.path().into(),
        cache_folder: folder("cache"),
        library_file: folder("library.json"),
    };
    let (ctx, mut bench) = (egui::Context::default(), Workbench::new(user, None, false, Default::default()));
    let model = |name| Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes/conveyor").join(name);

    std::fs::write(folder("empty.step"), "").unwrap();
    let (words, shown) = drop_file(&ctx, &mut bench, folder("empty.step"));
    assert!(!shown && words.contains("empty.step: the file is empty"), "{words}");

    assert!(drop_file(&ctx, &mut bench, model("conveyor-a.step.gz")).1);
    assert_eq!(bench.title(), "conveyor-a – Hazmark");

    let (words, _) = drop_file(&ctx, &mut bench, model("conveyor-b.step.gz"));
    assert!(words.contains("Use it for this product") && words.contains("Start a new project"), "{words}");
}
