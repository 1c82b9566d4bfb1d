use glam::{DAffine3, DVec3};
use hazmark_spatial::{Error, Index, measure};

use crate::models::{assert_near, body, case, row, spanning, tube};

#[test]
fn the_least_gap_comes_with_its_ends() {
    let (index, _) = row();
    let gap = measure::gap(&index, &[body(0)], &[body(2)]).unwrap();
    assert_near(gap.distance_mm, 60.0, 1e-4);
    assert!((gap.ends[1] - gap.ends[0]).abs_diff_eq(DVec3::X * 60.0, 1e-4));
    let edges = [spanning(&index, [0.0; 3], [0.0, 0.0, 20.0]), spanning(&index, [50.0, 30.0, 0.0], [90.0, 30.0, 0.0])];
    assert_near(measure::gap(&index, &edges[..1], &edges[1..]).unwrap().distance_mm, 50_f64.hypot(30.0), 1e-4);
}

#[test]
fn parts_that_cross_have_no_gap() {
    let mut model = (**row().0.model()).clone();
    model.instances[1].world_from_mesh =
        DAffine3::from_translation(DVec3::new(-17.0, 4.0, 7.0)) * model.instances[1].world_from_mesh;
    assert_eq!(measure::gap(&Index::new(model.into()), &[body(0)], &[body(1)]).unwrap().distance_mm, 0.0);
}

#[test]
fn a_part_with_an_unmeshed_face_is_not_measured() {
    assert!(matches!(measure::gap(&case("unknown-surface"), &[body(0)], &[body(0)]), Err(Error::Unmeshed(_))));
}

#[test]
fn radii_and_axes_are_exact() {
    let index = tube();
    let (bore, rim) = (
        spanning(&index, [-12.0, -12.0, 0.0], [12.0, 12.0, 50.0]),
        spanning(&index, [-20.0, -20.0, 50.0], [20.0, 20.0, 50.0]),
    );
    for (place, radius_mm, z) in [(bore, 12.0, 25.0), (rim, 20.0, 50.0)] {
        let round = measure::radius(&index, place).unwrap();
        assert_near(round.radius_mm, radius_mm, 1e-9);
        assert_near(round.centre.distance(round.rim), radius_mm, 1e-4);
        let axis = measure::axis(&index, place).unwrap();
        assert!(DVec3::from(axis.origin).abs_diff_eq(DVec3::Z * z, 1e-4));
        assert_near(axis.direction[2].abs(), 1.0, 1e-12);
    }
    assert_eq!(measure::axis(&index, body(0)), None);
}

#[test]
fn angles_tell_planes_from_lines() {
    let (index, _) = row();
    let (top, side) = (
        spanning(&index, [0.0, 0.0, 20.0], [40.0, 30.0, 20.0]),
        spanning(&index, [50.0, 0.0, 0.0], [50.0, 30.0, 20.0]),
    );
    let upright = spanning(&index, [0.0; 3], [0.0, 0.0, 20.0]);
    for (a, b, expected_deg) in [(top, side, 90.0), (top, upright, 90.0), (side, upright, 0.0), (top, top, 0.0)] {
        assert_near(measure::angle_deg(&index, a, b).unwrap(), expected_deg, 1e-9);
    }
}
