use glam::{DAffine3, dvec3};
use hazmark_record::GuardVerdict::{Fail, Pass};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::scene::{Scene, rectangle};

fn placed(scene: Scene, angle_rad: f64) -> Scene {
    scene.moved(DAffine3::from_translation(dvec3(angle_rad * 37.0, 11.0, 0.0)) * DAffine3::from_rotation_z(angle_rad))
}

fn opening(width: u32, height: u32, distance: u32) -> Scene {
    Scene::behind(&rectangle(width.into(), height.into()), distance.into())
}

fn fence(hazard: u32, distance: u32, height: u32) -> Scene {
    Scene::hazard([hazard.into(), f64::from(hazard) + 80.0]).fenced(distance.into(), height.into())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4, rng_seed: RngSeed::Fixed(13857), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn turning_an_opening_changes_no_verdict(size in (9..70_u32, 9..45_u32), distance in 40..260_u32, angle in 0.0..6.3) {
        let scene = opening(size.0, size.1, distance);
        prop_assert_eq!(scene.reach().verdict, placed(scene, angle).reach().verdict);
    }

    #[test]
    fn turning_a_fence_changes_no_verdict(hazard in 500..2400_u32, distance in 300..1100_u32, height in 1300..2300_u32, angle in 0.0..6.3) {
        let scene = fence(hazard, distance, height);
        prop_assert_eq!(scene.reach().verdict, placed(scene, angle).reach().verdict);
    }

    #[test]
    fn enlarging_an_opening_never_mends_a_failure(size in (13..60_u32, 13..40_u32), more in (0..200_u32, 0..200_u32), distance in 40..120_u32, angle in 0.0..6.3) {
        prop_assert_eq!(placed(opening(size.0, size.1, distance), angle).reach().verdict, Fail);
        prop_assert_ne!(placed(opening(size.0 + more.0, size.1 + more.1, distance), angle).reach().verdict, Pass);
    }

    #[test]
    fn lowering_a_fence_never_mends_a_failure(hazard in 1700..2300_u32, distance in 100..600_u32, height in 1400..2200_u32, less in 1..1300_u32, angle in 0.0..6.3) {
        prop_assert_eq!(placed(fence(hazard, distance, height), angle).reach().verdict, Fail);
        prop_assert_ne!(placed(fence(hazard, distance, height - less), angle).reach().verdict, Pass);
    }
}
