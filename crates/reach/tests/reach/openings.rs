use glam::{DVec2, dvec2};
use hazmark_record::GuardVerdict::{Fail, Pass, Undecided};
use hazmark_record::WayRule::{Around, Through, Under};
use hazmark_record::spatial::{Extent, Member, Target};
use hazmark_record::{GuardVerdict, OpeningShape, People, ReachSetup, Setup, WireMesh};

use crate::scene::{Scene, part, polygon, rectangle, volume, worst};

#[test]
fn a_size_on_a_boundary_takes_the_row_that_ends_there() {
    for (width, height, distance, verdict, required) in [
        (300.0, 20.0, 120.0, Pass, 120.0),
        (300.0, 20.0, 119.0, Fail, 120.0),
        (300.0, 20.2, 120.0, Fail, 850.0),
        (65.0, 25.0, 150.0, Fail, 200.0),
        (66.0, 25.0, 150.0, Fail, 850.0),
        (30.0, 30.0, 100.0, Fail, 120.0),
        (30.2, 30.2, 150.0, Fail, 200.0),
        (120.0, 120.0, 850.0, Pass, 850.0),
        (60.0, 5.0, 9.0, Fail, 10.0),
        (9.0, 9.0, 24.0, Fail, 25.0),
    ] {
        let result = Scene::behind(&rectangle(width, height), distance).reach();
        assert_eq!(worst(&result), (verdict, Through, required, distance), "{width} x {height}");
    }
}

#[test]
fn a_slot_at_an_angle_is_sized_across_itself() {
    let slot: Vec<DVec2> = rectangle(200.0, 21.0).iter().map(|&at| DVec2::from_angle(0.6).rotate(at)).collect();
    assert_eq!(worst(&Scene::behind(&slot, 500.0).reach()), (Fail, Through, 850.0, 500.0));
}

#[test]
fn children_need_more_room_behind_the_same_opening() {
    let scene = Scene::behind(&rectangle(200.0, 16.0), 400.0);
    assert_eq!(scene.reach().verdict, Pass);
    let result = scene.reach_with(ReachSetup { people: People::Children, ..ReachSetup::default() });
    assert_eq!(worst(&result), (Fail, Through, 900.0, 400.0));
    assert_eq!(result.ways[0].cell.show("en"), "ISO 13857:2019 Table 5, 12 < e ≤ 20, slot");
    assert_eq!(result.ways[0].fix.show("en"), "Narrow the opening to 12 mm, or move it 500 mm further out.");
}

#[test]
fn an_irregular_opening_takes_the_best_of_the_shapes_that_enclose_it() {
    // A hexagon of 39 across its corners fits a circle of 39 (120), a square of 38 (200) and a slot of 34 (850).
    assert_eq!(worst(&Scene::behind(&polygon(6, 39.0), 100.0).reach()), (Fail, Through, 120.0, 100.0));
    // This triangle needs a circle of 60 and a square of 50 (850), but fits a slot of 25 by 60 (200).
    let triangle = [dvec2(-30.0, -8.0), dvec2(30.0, -8.0), dvec2(0.0, 17.0)];
    assert_eq!(worst(&Scene::behind(&triangle, 150.0).reach()), (Fail, Through, 200.0, 150.0));
}

/// The verdict and the required distance for a shaft of 30 mm in a hole, with the hazard 25 mm behind the guard.
fn round_a_shaft(hole: &[DVec2], off_centre: f64) -> (GuardVerdict, f64) {
    let shaft: Vec<DVec2> = polygon(32, 30.0).iter().map(|&at| at + dvec2(off_centre, 1000.0)).collect();
    let (verdict, _, required, actual) = worst(&Scene::behind(hole, 25.0).prism("shaft", &shaft, [-60.0, 0.0]).reach());
    assert!((24.0..=25.0).contains(&actual), "{actual}");
    (verdict, required)
}

#[test]
fn the_gap_round_a_shaft_is_a_slot_as_wide_as_the_gap() {
    // Gaps of 7 and 9 mm. What encloses them would need 120 mm or more.
    assert_eq!(round_a_shaft(&polygon(32, 44.0), 0.0), (Pass, 20.0));
    assert_eq!(round_a_shaft(&polygon(32, 48.0), 0.0), (Fail, 80.0));
}

#[test]
fn the_widest_place_round_a_shaft_counts() {
    // The gap runs from 5 to 9 mm, and from 5.5 to 8.5 mm.
    assert_eq!(round_a_shaft(&polygon(32, 44.0), 2.0), (Fail, 80.0));
    assert_eq!(round_a_shaft(&polygon(32, 44.0), 1.5), (Fail, 80.0));
    // The sides of a square hole are 5 mm from the shaft, and its corners take a circle of 11 mm.
    assert_eq!(round_a_shaft(&rectangle(40.0, 40.0), 0.0).0, Fail);
    // A flat bar leaves 4 mm at its edges and 14 mm at its sides.
    let keyed = Scene::behind(&polygon(32, 40.0), 25.0).block("shaft", [-15.0, -60.0, 994.0], [15.0, 0.0, 1006.0]);
    assert_eq!(keyed.reach().verdict, Fail);
}

#[test]
fn a_leg_reaches_further_under_a_guard_than_an_arm() {
    let gap = |height: f64| Scene::hazard([0.0, 90.0]).housed(1000.0).front(1000.0, [height, 1500.0]).reach();
    assert_eq!(gap(80.0).verdict, Pass);
    assert_eq!(worst(&gap(100.0)), (Fail, Under, 1100.0, 1000.0));
    assert_eq!(worst(&gap(180.0)), (Fail, Under, 1100.0, 1000.0));
    assert_eq!(worst(&gap(185.0)).1, hazmark_record::WayRule::Unguarded);
}

#[test]
fn a_baffle_lengthens_the_way_by_the_string_around_it() {
    // From the slot's rim, 25 off the middle, to the baffle's edge 200 further in, across its 2 mm, and back to the
    // hazard's edge, 40 off the middle and 198 further in.
    let behind = |half: f64| {
        let scene = Scene::behind(&rectangle(200.0, 50.0), 400.0);
        scene.block("baffle", [-1600.0, -200.0, 1000.0 - half], [1600.0, -198.0, 1000.0 + half]).reach()
    };
    let (verdict, rule, required, actual) = worst(&behind(250.0));
    let by_hand = 200_f64.hypot(225.0) + 2.0 + 198_f64.hypot(210.0);
    assert_eq!((verdict, rule, required), (Fail, Around, 850.0));
    assert!((actual - by_hand).abs() < 0.01 * by_hand, "{actual} is not {by_hand}");
    assert_eq!(behind(440.0).verdict, Pass);
}

#[test]
fn an_arm_reaches_around_the_edge_of_a_gap_that_keeps_the_body_out() {
    let gap = |distance: f64| {
        let y = [-distance - 2.0, -distance];
        let scene =
            Scene::hazard([1200.0, 1300.0]).housed(distance).block("leaf", [-1600.0, y[0], 0.0], [-75.0, y[1], 1500.0]);
        scene.block("leaf", [75.0, y[0], 0.0], [1600.0, y[1], 1500.0]).reach()
    };
    assert_eq!(worst(&gap(700.0)), (Fail, Around, 850.0, 700.0));
    assert!(gap(700.0).notes[0].show("en").contains("Table 3"));
    assert_eq!(gap(1200.0).verdict, Undecided);
}

#[test]
fn of_two_guards_in_a_row_one_that_keeps_its_distance_is_enough() {
    let inner = |hole: f64| {
        Scene::behind(&rectangle(200.0, 100.0), 600.0).pierced(150.0, dvec2(0.0, 1000.0), &rectangle(hole, hole))
    };
    assert_eq!(inner(25.0).reach().verdict, Pass);
    assert_eq!(inner(35.0).reach().verdict, Fail);
}

#[test]
fn a_plain_sheet_can_be_declared_as_mesh_or_taken_off() {
    let mut scene = Scene::hazard([960.0, 1040.0]).housed(150.0).front(150.0, [0.0, 1500.0]);
    let declared = |opening_mm: f64| {
        let meshes = vec![WireMesh { sheets: vec![part("front")], shape: OpeningShape::Square, opening_mm }];
        scene.reach_with(ReachSetup { meshes, ..ReachSetup::default() })
    };
    assert_eq!(worst(&declared(30.0)), (Pass, Through, 120.0, 150.0));
    assert_eq!(worst(&declared(40.0)), (Fail, Through, 200.0, 150.0));
    assert_eq!((declared(130.0).verdict, scene.reach().verdict), (Undecided, Pass));
    scene.removed = vec![part("front")];
    assert_eq!(scene.reach().verdict, Fail);
    let watched = vec![volume([-1600.0, -160.0, 0.0], [1600.0, -150.0, 1500.0])];
    assert_eq!(scene.reach_with(ReachSetup { watched, ..ReachSetup::default() }).verdict, Pass);
}

#[test]
fn faces_edges_and_volumes_are_zones_too() {
    let scene = Scene::behind(&rectangle(300.0, 50.0), 300.0);
    let of = |target| Extent::Topology(vec![Member { path: "hazard".into(), target }]);
    let reach = |zone: Extent| worst(&scene.check(&zone, &Setup::default()));
    assert_eq!(reach(of(Target::Face(1))), (Fail, Through, 850.0, 300.0));
    assert_eq!(reach(of(Target::Edge(100))), (Fail, Through, 850.0, 300.0));
    assert_eq!(reach(volume([-100.0, -50.0, 900.0], [100.0, 100.0, 1100.0])), (Fail, Through, 850.0, 250.0));
}

#[test]
fn a_guard_with_a_face_that_was_not_meshed_is_undecided() {
    let mut scene = Scene::hazard([960.0, 1040.0]).housed(150.0).front(150.0, [0.0, 1500.0]);
    scene.model.bodies.last_mut().unwrap().faces[0].triangles = 0..0;
    let result = scene.reach();
    assert_eq!(result.verdict, Undecided);
    assert_eq!(result.doubts[0].show("en"), "“front” has a face that could not be meshed.");
}
