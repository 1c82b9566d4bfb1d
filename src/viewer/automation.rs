//! With `HAZMARK_UI_MAP` set, each frame writes where every widget is to that file, so that a script can drive the
//! window with real mouse and key events.

use std::path::PathBuf;

use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiFullOutput, EguiPostUpdateSet};
use hazmark_workbench::Workbench;
use serde_json::json;

#[derive(Resource)]
struct MapFile(PathBuf);

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("HAZMARK_UI_MAP") {
        app.insert_resource(MapFile(path.into())).add_systems(
            PostUpdate,
            write_map.after(super::interface::read_output).before(EguiPostUpdateSet::ProcessOutput),
        );
    }
}

fn write_map(
    context: Single<(&mut EguiContext, &EguiFullOutput)>,
    bench: NonSend<Workbench>,
    next: Res<super::interface::NextFrame>,
    file: Res<MapFile>,
    mut keys: MessageReader<KeyboardInput>,
    mut frame: Local<u64>,
    mut pauses: Local<usize>,
) {
    // The key does nothing else, so a script can send it to learn that all its earlier events have arrived.
    *pauses += keys.read().filter(|key| key.key_code == KeyCode::Pause && !key.state.is_pressed()).count();
    let (mut context, EguiFullOutput(Some(output))) = context.into_inner() else { return };
    context.get_mut().enable_accesskit();
    let Some(tree) = &output.platform_output.accesskit_update else { return };
    let words =
        |id| tree.nodes.iter().find(|(other, _)| other == id).and_then(|(_, node)| node.value().or(node.label()));
    let widgets = tree.nodes.iter().filter_map(|(_, node)| {
        let (rect, label) = (node.bounds()?, node.label().or_else(|| node.labelled_by().first().and_then(words)));
        let rect = [rect.x0, rect.y0, rect.x1, rect.y1].map(|points| points * f64::from(output.pixels_per_point));
        Some(json!({"role": format!("{:?}", node.role()), "label": label, "value": node.value(), "enabled": !node.is_disabled(), "rect": rect}))
    });
    *frame += 1;
    let pointer = context
        .get_mut()
        .input(|input| input.pointer.latest_pos())
        .map(|at| <[f32; 2]>::from(at * output.pixels_per_point));
    let map = json!({
        "frame": *frame, "busy": bench.is_busy() || next.0.is_zero(), "pointer": pointer, "camera": bench.camera(),
        "pauses": *pauses, "widgets": widgets.collect::<Vec<_>>(),
    });
    let draft = file.0.with_extension("draft");
    if let Err(error) = std::fs::write(&draft, map.to_string()).and_then(|()| std::fs::rename(draft, &file.0)) {
        error_once!("{}: {error}", file.0.display());
    }
}
