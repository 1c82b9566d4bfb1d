//! A floor and a person, which show how large a machine is.

use glam::{DAffine3, DQuat, DVec3};
use hazmark_record::spatial::Up;
use hazmark_step::Bounds;

use crate::Mesh;
use crate::camera::model_axes;

pub const FIGURE_HEIGHT_MM: f64 = 1750.0;
/// From the machine to the middle of the figure.
const STAND_OFF_MM: f64 = 600.0;

/// The floor's frame, with x to the right and z up, and the machine's box in it.
fn floor_frame(machine: &Bounds, up: Up) -> (DAffine3, Bounds) {
    let [right, sky, front] = model_axes(up);
    let world_from_floor = DAffine3::from_cols(right, -front, sky, DVec3::ZERO);
    let machine = if machine.is_empty() { Bounds::of([DVec3::ZERO]) } else { *machine };
    (world_from_floor, machine.transformed(&world_from_floor.inverse()))
}

/// Lines at the machine's lowest level, 500 mm apart, or ten times that for each step up in size.
pub fn floor_grid(machine: &Bounds, up: Up) -> Mesh {
    let (world_from_floor, machine) = floor_frame(machine, up);
    let pitch = 500.0 * 10_f64.powf((machine.diagonal() / 30_000.0).log10().ceil().max(0.0));
    let room = machine.grown(STAND_OFF_MM + 300.0);
    let (low, high) = ((room.min / pitch).floor(), (room.max / pitch).ceil());
    let at = |x: f64, y: f64| world_from_floor.transform_point3(DVec3::new(x * pitch, y * pitch, machine.min.z));
    let along = (low.x as i64..=high.x as i64).map(|x| [at(x as f64, low.y), at(x as f64, high.y)]);
    let across = (low.y as i64..=high.y as i64).map(|y| [at(low.x, y as f64), at(high.x, y as f64)]);
    Mesh { lines: along.chain(across).collect(), ..Mesh::default() }
}

/// A person who stands to the left of the machine and faces the front.
pub fn figure(machine: &Bounds, up: Up) -> Mesh {
    /// The centre and radius of a ball at either end.
    type Limb = [[f64; 4]; 2];
    const MIDDLE: [Limb; 3] = [
        [[0.0, -18.0, 1600.0, 68.0], [0.0, 0.0, FIGURE_HEIGHT_MM - 88.0, 88.0]],
        [[0.0, 5.0, 1440.0, 52.0], [0.0, 0.0, 1580.0, 46.0]],
        [[-165.0, 0.0, 1415.0, 62.0], [165.0, 0.0, 1415.0, 62.0]],
    ];
    const PAIRED: [Limb; 7] = [
        [[42.0, 0.0, 960.0, 112.0], [58.0, 0.0, 1345.0, 118.0]],
        [[98.0, -8.0, 500.0, 58.0], [80.0, 0.0, 900.0, 86.0]],
        [[105.0, 10.0, 85.0, 38.0], [98.0, -8.0, 500.0, 58.0]],
        [[125.0, -140.0, 32.0, 32.0], [105.0, 20.0, 44.0, 44.0]],
        [[235.0, 15.0, 1120.0, 42.0], [188.0, 0.0, 1405.0, 52.0]],
        [[252.0, -35.0, 870.0, 28.0], [235.0, 15.0, 1120.0, 42.0]],
        [[250.0, -55.0, 760.0, 26.0], [252.0, -42.0, 835.0, 36.0]],
    ];
    let (world_from_floor, machine) = floor_frame(machine, up);
    let feet = DAffine3::from_translation(machine.min - DVec3::X * STAND_OFF_MM);
    let mirrored = PAIRED.map(|limb| limb.map(|[x, y, z, radius]| [-x, y, z, radius]));
    let mut mesh = Mesh::default();
    for [from, to] in MIDDLE.into_iter().chain(PAIRED).chain(mirrored) {
        let (start, along) = (DVec3::from_slice(&from), DVec3::from_slice(&to) - DVec3::from_slice(&from));
        let pose = DAffine3::from_rotation_translation(DQuat::from_rotation_arc(DVec3::Z, along.normalize()), start);
        mesh.append(&Mesh::capsule([from[3], to[3]], along.length()), &(world_from_floor * feet * pose));
    }
    mesh
}
