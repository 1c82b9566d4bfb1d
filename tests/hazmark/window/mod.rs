//! Drives the real window under Xvfb.

mod driver;
mod exporting;
mod field;
mod importing;
mod marking;
mod reaching;
mod record;
mod tutorial;
mod vault;
mod workbench;

use glam::DVec3;

use crate::run::Desk;

/// On top of the example conveyor's belt, whose upper run lies at z = 885.
const ON_THE_BELT: DVec3 = DVec3::new(-900.0, 0.0, 885.0);

/// With the bare conveyor as `conveyor.step.gz` and as `p.psi`.
fn desk_with_model() -> Desk {
    let desk = Desk::new();
    std::fs::copy(
        concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/conveyor/conveyor-a.step.gz"),
        desk.path("conveyor.step.gz"),
    )
    .unwrap();
    desk.ok("new p.psi --model conveyor.step.gz");
    desk
}
