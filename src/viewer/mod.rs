//! The window. Bevy gives it input, a surface and egui; `hazmark-workbench` decides what is in it.

mod automation;
mod gpu;
mod interface;
mod keys;
mod targets;

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::WindowResolution;
use hazmark_tasks::User;
use hazmark_workbench::Settings;

pub fn has_display() -> bool {
    let x11 = cfg!(all(unix, not(target_os = "macos")));
    !x11 || std::env::var_os("DISPLAY").is_some_and(|display| !display.is_empty())
}

fn has_graphics_driver() -> bool {
    let backends = wgpu::Backends::from_env().unwrap_or(wgpu::Backends::PRIMARY);
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        ..wgpu::InstanceDescriptor::new_without_display_handle()
    });
    !bevy::tasks::block_on(instance.enumerate_adapters(backends)).is_empty()
}

const WITHOUT_WINDOW: &str = "Every command but the window works without it: see hazmark --help";

pub fn run(file: Option<PathBuf>, review: bool) -> Result<()> {
    ensure!(has_display(), "there is no display to open a window on (DISPLAY is not set). {WITHOUT_WINDOW}");
    ensure!(
        has_graphics_driver(),
        "no graphics driver was found. On Debian or Ubuntu, install one with: sudo apt install mesa-vulkan-drivers \
         libvulkan1. On Windows, update the graphics card's driver. {WITHOUT_WINDOW}"
    );
    let user = User::current();
    let [width, height] = Settings::read(&user).window_size;
    let window = Window {
        title: "Hazmark".into(),
        name: Some("hazmark".into()),
        resolution: WindowResolution::new(width as u32, height as u32),
        resize_constraints: WindowResizeConstraints { min_width: 900.0, min_height: 560.0, ..default() },
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .set(bevy::log::LogPlugin { level: bevy::log::Level::ERROR, ..default() });
    // Bevy and winit panic where the display cannot be reached or a system library is missing.
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let mut app = App::new();
        app.add_plugins((
            plugins,
            bevy_egui::EguiPlugin::default(),
            targets::plugin,
            interface::plugin,
            keys::plugin,
            automation::plugin,
            gpu::plugin,
        ));
        let textures = app.world().resource::<targets::Targets>().textures;
        app.insert_non_send(hazmark_workbench::Workbench::new(user, file, review, textures)).run()
    }));
    match outcome {
        Ok(AppExit::Success) => Ok(()),
        _ => bail!(
            "the window failed. Unsaved work is offered back at the next start. If it never opened, check DISPLAY, and \
             on Debian or Ubuntu run: sudo apt install libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2"
        ),
    }
}
