use hazmark_reach::{Cancelled, Standards};
use hazmark_record::GuardVerdict::{Fail, Pass, Undecided};
use hazmark_record::WayRule::{Over, Unguarded, Upwards};
use hazmark_record::spatial::Extent;
use hazmark_record::{ReachRisk, ReachSetup, Setup};
use hazmark_step::Progress;

use crate::scene::{Scene, part, volume, worst};

fn low_risk() -> ReachSetup {
    ReachSetup { risk: ReachRisk::Low, ..ReachSetup::default() }
}

#[test]
fn a_structure_between_two_columns_takes_the_lower() {
    let fence = |distance, height| Scene::hazard([860.0, 940.0]).fenced(distance, height).reach();
    let result = fence(614.0, 1799.0);
    assert_eq!(worst(&result), (Fail, Over, 800.0, 614.0));
    assert_eq!(result.ways[0].fix.show("en"), "Raise the structure to 1800 mm, or move it 186 mm further out.");
    assert_eq!(result.ways[0].cell.show("en"), "ISO 13857:2019 Table 2, hazard at 1000 mm, structure of 1600 mm");
    assert_eq!(fence(614.0, 1800.0).verdict, Pass);
    assert_eq!(worst(&fence(800.0, 1600.0)), (Pass, Over, 800.0, 800.0));
}

#[test]
fn a_hazard_is_checked_in_every_row_that_it_touches() {
    let fence = |heights| Scene::hazard(heights).fenced(550.0, 2000.0).reach();
    assert_eq!(worst(&fence([500.0, 1600.0])), (Pass, Over, 500.0, 550.0));
    assert_eq!(worst(&fence([500.0, 1601.0])), (Fail, Over, 600.0, 550.0));
}

#[test]
fn low_risk_has_its_own_table_and_its_own_height() {
    let scene = Scene::hazard([1050.0, 1150.0]).fenced(600.0, 1600.0);
    assert_eq!(worst(&scene.reach()), (Fail, Over, 900.0, 600.0));
    assert_eq!(worst(&scene.reach_with(low_risk())), (Pass, Over, 500.0, 600.0));
    let overhead = Scene::hazard([2500.0, 2600.0]);
    assert_eq!(worst(&overhead.reach()), (Fail, Upwards, 2700.0, 2500.0));
    assert_eq!(worst(&overhead.reach_with(low_risk())), (Pass, Upwards, 2500.0, 2500.0));
}

#[test]
fn a_fence_that_can_be_walked_around_guards_nothing() {
    let result = Scene::hazard([900.0, 1000.0]).front(900.0, [0.0, 2200.0]).reach();
    assert_eq!((result.verdict, result.ways[0].rule), (Fail, Unguarded));
}

#[test]
fn a_narrow_gap_that_is_open_to_the_sky_lets_nobody_in() {
    let scene = Scene::hazard([900.0, 1000.0]).walled(500.0, 2000.0);
    let scene = scene.block("leaf", [-1600.0, -502.0, 0.0], [-8.0, -500.0, 2000.0]);
    assert_eq!(scene.block("leaf", [8.0, -502.0, 0.0], [1600.0, -500.0, 2000.0]).reach().verdict, Pass);
}

#[test]
fn a_structure_below_the_table_fails_or_is_undecided() {
    let fence = |distance, height| Scene::hazard([900.0, 1000.0]).fenced(distance, height);
    assert_eq!(worst(&fence(700.0, 900.0).reach()), (Fail, Over, 1500.0, 700.0));
    assert_eq!(fence(1550.0, 900.0).reach_with(low_risk()).verdict, Undecided);
    assert_eq!(fence(1550.0, 1200.0).reach_with(low_risk()).verdict, Pass);
    let result = fence(1550.0, 1200.0).reach();
    assert!(result.verdict == Undecided && result.doubts[0].show("en").contains("lower than 1400 mm"));
}

#[test]
fn a_platform_lowers_the_fence_for_those_who_stand_on_it() {
    let mut scene = Scene::hazard([1250.0, 1350.0]).fenced(500.0, 2000.0);
    assert_eq!(scene.reach().verdict, Pass);
    // From 400 up, the fence is 1600 high and the hazard lies between 800 and 1000.
    scene.platforms = vec![volume([-400.0, -1300.0, 0.0], [400.0, -510.0, 400.0])];
    assert_eq!(worst(&scene.reach()), (Fail, Over, 800.0, 500.0));
}

#[test]
fn a_cancelled_check_gives_no_result_and_a_missing_part_no_verdict() {
    let (scene, progress) = (Scene::hazard([900.0, 1000.0]), Progress::default());
    progress.cancel();
    let zone = Extent::Topology(vec![part("hazard")]);
    assert_eq!(scene.with_machine(|machine| machine.check(&zone, &Setup::default(), &[], &progress)), Err(Cancelled));
    assert_eq!(scene.check(&Extent::Topology(vec![part("gone")]), &Setup::default()).verdict, Undecided);
}

#[test]
fn a_table_can_be_replaced_and_a_broken_one_is_refused() {
    let (folder, (name, text)) = (tempfile::tempdir().unwrap(), Standards::FILES[0]);
    let load = |text: String| {
        std::fs::write(folder.path().join(name), text).unwrap();
        Standards::load(Some(folder.path()))
    };
    let resaved = load(format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
    assert!(resaved.edition(&Setup::default()).is_built_in);
    let stricter = load(text.replace("\"high_risk_mm\": 2700", "\"high_risk_mm\": 3000")).unwrap();
    assert!(!stricter.edition(&Setup::default()).is_built_in);
    assert!(stricter.edition(&Setup::Curtain(Default::default())).is_built_in);
    let result = Scene::hazard([2800.0, 2900.0]).with_machine(|machine| {
        let machine = hazmark_reach::Machine { standards: &stricter, platforms: Vec::new(), ..*machine };
        machine.check(&Extent::Topology(vec![part("hazard")]), &Setup::default(), &[], &Progress::default()).unwrap()
    });
    assert_eq!(worst(&result), (Fail, Upwards, 3000.0, 2800.0));
    let error = load(text.replace("[1000, 1200,", "[1200,")).err().unwrap().to_string();
    assert!(error.contains(name) && error.contains("complete"), "{error}");
}
