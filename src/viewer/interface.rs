//! Runs the workbench each frame, and lets the window sleep when nothing asks for another.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw, WindowCloseRequested};
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{
    EguiContext, EguiFullOutput, EguiInput, EguiPostUpdateSet, EguiPreUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext, egui,
};
use hazmark_workbench::Workbench;

use super::targets::Shots;

/// Bevy's shaders take some frames to load, and nothing announces when they have.
const FIRST_FRAMES: u32 = 20;
const LONGEST_SLEEP: Duration = Duration::from_secs(3600);

/// How soon egui wants its next frame.
#[derive(Resource, Default)]
pub struct NextFrame(pub Duration);

pub fn plugin(app: &mut App) {
    app.init_resource::<NextFrame>()
        // Otherwise a texture that egui has just changed is missing from the frame.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems))
        .add_systems(Startup, spawn_camera)
        .add_systems(
            PreUpdate,
            (drop_idle_events, set_clock).after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
        )
        .add_systems(EguiPrimaryContextPass, run_workbench)
        .add_systems(PostUpdate, read_output.after(EguiPostUpdateSet::EndPass).before(EguiPostUpdateSet::ProcessOutput))
        .add_systems(Last, schedule_next_frame);
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((Camera2d, Msaa::Off, bevy::core_pipeline::tonemapping::Tonemapping::None));
}

/// bevy_egui reports the modifier keys in every frame, and egui answers any event with another frame.
fn drop_idle_events(mut input: Single<&mut EguiInput>, mut held: Local<egui::Modifiers>) {
    input.events.retain(|event| match event {
        egui::Event::ModifiersChanged(now) => std::mem::replace(&mut *held, *now) != *now,
        _ => true,
    });
}

/// Bevy's clock is that of the frame before. After a sleep, a click would seem to have been held for all that time.
fn set_clock(mut input: Single<&mut EguiInput>, mut started: Local<Option<Instant>>) {
    input.time = Some(started.get_or_insert_with(Instant::now).elapsed().as_secs_f64());
}

fn run_workbench(
    mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut bench: NonSendMut<Workbench>,
    mut shots: ResMut<Shots>,
    mut closing: MessageReader<WindowCloseRequested>,
    mut exit: MessageWriter<AppExit>,
) {
    if closing.read().count() > 0 {
        bench.ask_to_close();
    }
    shots.0 = bench.frame(context.get_mut());
    let title = bench.title();
    if window.title != title {
        window.title = title;
    }
    if bench.is_closed() {
        exit.write(AppExit::Success);
    }
}

pub fn read_output(
    context: Single<(&mut EguiContext, &EguiFullOutput)>,
    mut bench: NonSendMut<Workbench>,
    mut next: ResMut<NextFrame>,
) {
    let (mut context, EguiFullOutput(Some(output))) = context.into_inner() else { return };
    let wants_more = bench.after_frame(context.get_mut(), output) || !output.textures_delta.set.is_empty();
    let delay = output.viewport_output.values().map(|viewport| viewport.repaint_delay).min();
    next.0 = delay.filter(|_| !wants_more).unwrap_or_default();
}

/// bevy_egui turns a wish for a frame in some seconds into frames without pause, so its requests are replaced.
fn schedule_next_frame(
    next: Res<NextFrame>,
    mut settings: ResMut<WinitSettings>,
    mut redraws: ResMut<Messages<RequestRedraw>>,
    mut frames: Local<u32>,
) {
    redraws.clear();
    *frames = frames.saturating_add(1);
    if next.0.is_zero() || *frames < FIRST_FRAMES {
        redraws.write(RequestRedraw);
    }
    let mode = UpdateMode::reactive_low_power(next.0.clamp(Duration::from_millis(10), LONGEST_SLEEP));
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
