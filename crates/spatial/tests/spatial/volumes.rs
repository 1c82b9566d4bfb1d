use std::f64::consts::PI;

use glam::{DQuat, DVec3, dvec3};
use hazmark_record::spatial::{Axis, Extent, Motion, Solid};
use hazmark_spatial::{Error, Index, Mesh, volume};
use proptest::prelude::*;

use crate::models::{assert_near, case, part, row, spanning, tube};

fn volume_mm3(mesh: &Mesh) -> f64 {
    mesh.triangles.iter().map(|&t| mesh.corners(t)).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// By the parity of the triangles above each point.
fn count_outside(mesh: &Mesh, points: impl Iterator<Item = DVec3>) -> usize {
    let mut points: Vec<(DVec3, bool)> = points.map(|point| (point + dvec3(1.3e-7, 0.7e-7, 0.0), false)).collect();
    points.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    for [a, b, c] in mesh.triangles.iter().map(|&triangle| mesh.corners(triangle)) {
        let [from, to] = [a.min(b).min(c).x, a.max(b).max(c).x].map(|x| points.partition_point(|point| point.0.x < x));
        for (point, inside) in &mut points[from..to] {
            let weights = DVec3::from([(b, c), (c, a), (a, b)].map(|(p, q)| (p - *point).cross(q - *point).z));
            let weights = weights / weights.element_sum();
            *inside ^= weights.min_element() > 0.0 && weights.dot(dvec3(a.z, b.z, c.z)) > point.z;
        }
    }
    points.iter().filter(|(_, inside)| !inside).count()
}

fn made(index: &Index, extent: &Extent) -> volume::Volume {
    volume::mesh(index, extent).unwrap().unwrap()
}

fn axis(index: &Index, origin: DVec3, direction: DVec3) -> Axis {
    Axis { of: part(index, 0), origin: origin.into(), direction: direction.into() }
}

/// Points of the exact tube, not of its mesh.
fn tube_points() -> impl Iterator<Item = DVec3> {
    let ring = |(radius, z): (f64, f64)| {
        (0..53).map(move |at| DQuat::from_rotation_z(f64::from(at) * 2.0 * PI / 53.0) * dvec3(radius, 0.0, z))
    };
    [(20.0, 0.0), (20.0, 50.0), (12.0, 0.0), (12.0, 50.0), (20.0, 21.0), (12.0, 33.0), (16.0, 25.0)]
        .into_iter()
        .flat_map(ring)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(12))]

    #[test]
    fn an_envelope_holds_every_pose_of_the_exact_part(
        origin in prop::array::uniform3(-150.0..150.0),
        direction in prop::array::uniform3(0.1..1.0),
        (from, to, turns) in (-250.0..250.0_f64, -250.0..250.0_f64, any::<bool>()),
    ) {
        let (index, origin, direction) = (tube(), DVec3::from(origin), DVec3::from(direction).normalize());
        let axis = axis(&index, origin, direction);
        let motion = if turns { Motion::Turn { axis, from_deg: from, to_deg: to } } else { Motion::Slide { axis, from_mm: from, to_mm: to } };
        let moved = |point: DVec3, amount: f64| match turns {
            true => origin + DQuat::from_axis_angle(direction, amount.to_radians()) * (point - origin),
            false => point + direction * amount,
        };
        prop_assert!(volume::pose(&index, &motion, 1.0).unwrap().transform_point3(DVec3::X).abs_diff_eq(moved(DVec3::X, to), 1e-9));
        let envelope = made(&index, &Extent::Envelope { moving: vec![part(&index, 0)], motion });
        let swept = (0..=211).flat_map(|step| tube_points().map(move |point| moved(point, from + (to - from) * f64::from(step) / 211.0)));
        prop_assert_eq!(count_outside(&envelope.mesh, swept), 0);
    }
}

#[test]
fn an_envelope_keeps_the_bore_of_a_sliding_tube_and_the_middle_of_a_ring() {
    let index = tube();
    let moving = vec![part(&index, 0)];
    let slide = Motion::Slide { axis: axis(&index, DVec3::ZERO, DVec3::Z), from_mm: 0.0, to_mm: 50.0 };
    let turn = Motion::Turn { axis: axis(&index, DVec3::X * 100.0, DVec3::Z), from_deg: 0.0, to_deg: 720.0 };
    for (motion, exact_mm3, middle) in
        [(slide, PI * 256.0 * 100.0, DVec3::Z * 50.0), (turn, PI * 8000.0 * 50.0, dvec3(100.0, 0.0, 25.0))]
    {
        let envelope = made(&index, &Extent::Envelope { moving: moving.clone(), motion });
        assert_near(volume_mm3(&envelope.mesh) / exact_mm3, 1.2, 0.2);
        assert_eq!(count_outside(&envelope.mesh, [middle].into_iter()), 1);
    }
}

#[test]
fn a_margin_has_steiners_volume_and_holds_the_exact_offset() {
    let (index, _) = row();
    let margin = made(&index, &Extent::Margin { around: vec![part(&index, 0)], margin_mm: 25.0 });
    let exact_mm3 = 24_000.0 + 5200.0 * 25.0 + PI * 90.0 * 625.0 + 4.0 / 3.0 * PI * 15_625.0;
    assert_near(volume_mm3(&margin.mesh) / exact_mm3, 1.01, 0.01);
    let around = Mesh::capsule([1.0; 2], 0.0).positions.into_iter().map(|direction| {
        DVec3::select(direction.cmpgt(DVec3::ZERO), dvec3(40.0, 30.0, 20.0), DVec3::ZERO) + direction.normalize() * 25.0
    });
    assert_eq!(count_outside(&margin.mesh, around), 0);
    let edge = index.member(spanning(&index, [0.0; 3], [40.0, 0.0, 0.0]));
    let capsule = made(&index, &Extent::Margin { around: vec![edge], margin_mm: 30.0 });
    assert_near(volume_mm3(&capsule.mesh) / (PI * 900.0 * 80.0), 1.01, 0.01);
}

#[test]
fn solids_have_their_volume_and_follow_their_frame() {
    let (index, _) = row();
    for (solid, exact_mm3) in [
        (Solid::Box { size_mm: [10.0, 20.0, 30.0] }, 6000.0),
        (Solid::Cylinder { radius_mm: 10.0, height_mm: 30.0 }, PI * 3000.0),
        (Solid::Sphere { radius_mm: 30.0 }, PI * 36_000.0),
    ] {
        let extent = Extent::Solid {
            solid,
            frame: Some(part(&index, 2).path),
            centre: [1.0, 2.0, 3.0],
            rotation: [1.0, 0.0, 0.0, 1.0],
        };
        let solid = made(&index, &extent);
        assert_near(volume_mm3(&solid.mesh) / exact_mm3, 1.004, 0.0041);
        assert!(solid.bounds.centre().abs_diff_eq(dvec3(101.0, 2.0, 3.0), 1e-6));
    }
}

#[test]
fn what_could_fall_short_or_makes_no_sense_is_refused() {
    let broken = case("unknown-surface");
    let margin =
        |index: &Index, margin_mm| volume::mesh(index, &Extent::Margin { around: vec![part(index, 0)], margin_mm });
    assert!(matches!(margin(&broken, 5.0), Err(Error::Unmeshed(_))));
    let index = tube();
    assert!([f64::NAN, -1.0, 1e300].into_iter().all(|margin_mm| margin(&index, margin_mm).is_err()));
    let motion = Motion::Slide { axis: axis(&index, DVec3::ZERO, DVec3::ZERO), from_mm: 0.0, to_mm: 1.0 };
    assert!(volume::pose(&index, &motion, 0.0).unwrap_err().to_string().contains("no direction"));
}
