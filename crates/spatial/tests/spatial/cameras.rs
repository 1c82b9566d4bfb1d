use glam::{DVec2, DVec3, dvec2, dvec3};
use hazmark_record::spatial::{Camera, Up};
use hazmark_spatial::camera::{self, Standard};
use hazmark_spatial::{Lens, props};
use hazmark_step::Bounds;
use proptest::prelude::*;

use crate::models::{SIZE_PX, assert_near, load};

const BOX: Bounds = Bounds { min: dvec3(100.0, -50.0, 0.0), max: dvec3(900.0, 250.0, 400.0) };

fn cameras() -> impl Strategy<Value = Camera> {
    (-3.0..3.0, -1.5..1.0, any::<bool>()).prop_map(|(yaw, pitch, perspective)| {
        let start = Camera { perspective, ..camera::overview(&BOX.corners(), Up::Z, 1.5, camera::FILL) };
        camera::fit_bounds(&camera::orbit(&start, BOX.centre(), dvec2(yaw, pitch), Up::Z), &BOX, 1.5, camera::FILL)
    })
}

fn pixel(camera: &Camera, point: DVec3) -> DVec2 {
    Lens::new(camera, SIZE_PX, &BOX).project(point).unwrap()
}

proptest! {
    #[test]
    fn matrix_projection_and_ray_agree(camera in cameras()) {
        let lens = Lens::new(&camera, SIZE_PX, &BOX);
        for corner in BOX.corners() {
            let (clip, pixel) = (lens.clip_from_world().project_point3(corner), pixel(&camera, corner));
            prop_assert!((dvec2(1.0 + clip.x, 1.0 - clip.y) * SIZE_PX / 2.0).distance(pixel) < 1e-6);
            prop_assert!(clip.z > 0.0 && clip.z < 1.0);
            let ray = lens.ray(pixel);
            prop_assert!((corner - ray.origin).cross(ray.direction).length() < 1e-6);
            assert_near(lens.clip_from_world().project_point3(ray.origin).z, 1.0, 1e-9);
        }
    }

    #[test]
    fn a_fit_fills_the_picture_in_one_direction(camera in cameras()) {
        let reach = |corner| (pixel(&camera, corner) / SIZE_PX - 0.5).abs() * 2.0 / camera::FILL;
        assert_near(BOX.corners().map(reach).into_iter().fold(DVec2::ZERO, DVec2::max).max_element(), 1.0, 1e-6);
    }

    #[test]
    fn other_proportions_never_crop(camera in cameras(), width in 100.0..4000.0) {
        let lens = Lens::new(&camera, dvec2(width, 800.0), &BOX);
        prop_assert!(BOX.corners().iter().all(|&corner| lens.contains(lens.project(corner).unwrap())));
    }

    #[test]
    fn the_point_under_the_cursor_stays_there(camera in cameras(), yaw in -3.0..3.0, pitch in -3.0..3.0) {
        let (point, before) = (BOX.max, pixel(&camera, BOX.max));
        let turned = camera::orbit(&camera, point, dvec2(yaw, pitch), Up::Z);
        prop_assert!(pixel(&turned, point).distance(before) < 1e-4);
        prop_assert!(camera::axes(&turned)[0].z.abs() < 1e-6 && turned.up[2] > -1e-6);
        prop_assert!(pixel(&camera::zoom(&camera, point, 1.7), point).distance(before) < 1e-6);
        let drag = dvec2(40.0, -25.0);
        prop_assert!(pixel(&camera::pan(&camera, drag, SIZE_PX, Some(point)), point).distance(before + drag) < 1e-6);
    }
}

#[test]
fn the_front_view_has_x_to_the_right_and_the_near_side_follows_a_drag() {
    for (up, sky, near) in [(Up::Z, DVec3::Z, DVec3::NEG_Y), (Up::Y, DVec3::Y, DVec3::Z)] {
        let front = camera::standard(&camera::overview(&BOX.corners(), up, 1.5, camera::FILL), Standard::Front, up);
        assert!(camera::axes(&front).iter().zip([DVec3::X, sky, near]).all(|(a, b)| a.abs_diff_eq(b, 1e-9)));
        let (turned, point) = (camera::orbit(&front, BOX.centre(), dvec2(0.2, 0.2), up), BOX.centre() + near * 100.0);
        assert!((pixel(&turned, point) - pixel(&front, point)).min_element() > 5.0);
    }
}

#[test]
fn a_flight_between_opposite_views_goes_round_the_model() {
    let start = camera::overview(&BOX.corners(), Up::Z, 1.5, camera::FILL);
    let [front, back] = [Standard::Front, Standard::Back].map(|view| camera::standard(&start, view, Up::Z));
    let half_way = camera::interpolate(&front, &back, 0.5);
    assert_near(camera::distance_mm(&half_way), camera::distance_mm(&front), 1e-6);
    assert_near(camera::axes(&half_way)[2].x.abs(), 1.0, 1e-6);
}

#[test]
fn up_is_guessed_from_the_feet() {
    let mut model = (**load("scenes/conveyor/conveyor-a.step.gz").model()).clone();
    assert_eq!(camera::guess_up(&model), Up::Z);
    let y_up =
        glam::DAffine3::from_translation(DVec3::splat(777.0)) * glam::DAffine3::from_rotation_x(-90_f64.to_radians());
    model.instances.iter_mut().for_each(|instance| instance.world_from_mesh = y_up * instance.world_from_mesh);
    assert_eq!(camera::guess_up(&model), Up::Y);
}

#[test]
fn the_figure_stands_on_the_floor_beside_the_machine() {
    let (figure, floor) = (props::figure(&BOX, Up::Y).bounds(), props::floor_grid(&BOX, Up::Y).bounds());
    assert_near(figure.min.y, -50.0, 1.0);
    assert_near(figure.size().y, 1750.0, 1.0);
    assert_near(floor.max.y, -50.0, 1e-9);
    assert!(figure.gap(&BOX) > 200.0 && floor.min.x < figure.min.x);
}
