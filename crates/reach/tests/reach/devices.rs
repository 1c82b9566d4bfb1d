use glam::{DVec2, DVec3, dvec2, dvec3};
use hazmark_reach::SuggestionKind;
use hazmark_record::CurtainEdition::{Of2010, Of2024};
use hazmark_record::GuardVerdict::{Fail, Pass, Undecided};
use hazmark_record::WayRule::{Approach, Crushing, Over, Under};
use hazmark_record::spatial::{Axis, Extent, Motion};
use hazmark_record::{BodyPart, CurtainSetup, GuardResult, Setup};
use hazmark_step::Progress;
use hazmark_step::geometry::{Frame, Surface};

use crate::scene::{Scene, part, polygon, volume, worst};

fn crushing(scene: &Scene, motion: Motion, body_part: BodyPart) -> GuardResult {
    scene.check(&Extent::Envelope { moving: vec![part("hazard")], motion }, &Setup::Crushing { body_part })
}

#[test]
fn a_slide_crushes_at_its_stop_and_not_along_its_guide() {
    let scene = Scene::hazard([900.0, 1000.0]).block("guide", [-200.0, 0.0, 880.0], [700.0, 80.0, 900.0]);
    let scene = scene.block("stop", [660.0, 0.0, 900.0], [700.0, 80.0, 1000.0]);
    let axis = Axis { of: part("guide"), origin: [0.0; 3], direction: [1.0, 0.0, 0.0] };
    let slide = Motion::Slide { axis, from_mm: 0.0, to_mm: 500.0 };
    assert_eq!(worst(&crushing(&scene, slide.clone(), BodyPart::Hand)), (Pass, Crushing, 100.0, 100.0));
    assert_eq!(worst(&crushing(&scene, slide, BodyPart::Arm)), (Fail, Crushing, 120.0, 100.0));
    let still = scene.check(&Extent::Topology(vec![part("hazard")]), &Setup::Crushing { body_part: BodyPart::Arm });
    assert_eq!(still.verdict, Undecided);
}

#[test]
fn a_turning_arm_closes_on_a_post() {
    let scene = Scene::default().block("hazard", [0.0, -20.0, 900.0], [800.0, 20.0, 940.0]);
    let scene = scene.block("post", [-300.0, 600.0, 0.0], [-220.0, 700.0, 1500.0]);
    let axis = Axis { of: part("post"), origin: [0.0; 3], direction: [0.0, 0.0, 1.0] };
    let result = crushing(&scene, Motion::Turn { axis, from_deg: 0.0, to_deg: 90.0 }, BodyPart::Head);
    assert_eq!(worst(&result), (Fail, Crushing, 300.0, 200.0));
}

fn curtain(distance: f64, [bottom, top]: [f64; 2], setup: CurtainSetup) -> GuardResult {
    let field = Some(volume([-500.0, -distance - 10.0, bottom], [500.0, -distance, top]));
    let setup = Setup::Curtain(CurtainSetup { field, ..setup });
    Scene::hazard([1020.0, 1080.0]).check(&Extent::Topology(vec![part("hazard")]), &setup)
}

#[test]
fn an_upright_field_needs_the_distance_of_its_edition() {
    for (edition, detection_mm, stopping_ms, required) in [
        (Of2010, 14.0, 20.0, 100.0),
        (Of2010, 30.0, 100.0, 328.0),
        (Of2010, 30.0, 200.0, 500.0),
        (Of2010, 30.0, 300.0, 608.0),
        (Of2010, 50.0, 100.0, 1010.0),
        (Of2024, 50.0, 50.0, 428.0),
        (Of2024, 60.0, 100.0, 1010.0),
    ] {
        let (closed_above, closed_below) = (true, true);
        let setup =
            CurtainSetup { edition, detection_mm, stopping_ms, closed_above, closed_below, ..Default::default() };
        let verdict = if required <= 500.0 { Pass } else { Fail };
        assert_eq!(worst(&curtain(500.0, [800.0, 1400.0], setup)), (verdict, Approach, required, 500.0));
    }
}

#[test]
fn a_field_can_be_reached_over_and_under() {
    let setup = CurtainSetup { detection_mm: 14.0, stopping_ms: 100.0, ..Default::default() };
    // A hazard between 1000 and 1200 needs 800 behind a top at 1400, and 450 behind a gap beneath.
    let result = curtain(500.0, [0.0, 1400.0], setup.clone());
    assert_eq!(worst(&result), (Fail, Over, 160.0 + 800.0, 500.0));
    assert!(result.notes[0].show("en").contains("one secondary source"));
    assert_eq!(worst(&curtain(500.0, [150.0, 1800.0], setup.clone())), (Fail, Under, 160.0 + 450.0, 500.0));
    assert_eq!(curtain(900.0, [250.0, 1800.0], setup.clone()).verdict, Undecided);
    assert_eq!(curtain(900.0, [250.0, 1800.0], CurtainSetup { edition: Of2010, ..setup }).verdict, Pass);
    assert_eq!(curtain(900.0, [0.0, 1800.0], CurtainSetup::default()).verdict, Undecided);
}

#[test]
fn a_flat_field_counts_from_its_far_side() {
    let flat = |edition| {
        let field = Some(volume([-1000.0, -1300.0, 300.0], [1000.0, -200.0, 310.0]));
        let setup = CurtainSetup { field, edition, detection_mm: 50.0, stopping_ms: 100.0, ..Default::default() };
        worst(&Scene::hazard([900.0, 1000.0]).check(&Extent::Topology(vec![part("hazard")]), &Setup::Curtain(setup)))
    };
    assert_eq!(flat(Of2010), (Pass, Approach, 160.0 + 1080.0, 1300.0));
    assert_eq!(flat(Of2024), (Fail, Approach, 160.0 + 1200.0, 1300.0));
}

fn with_roller(scene: Scene, name: &str, x: f64) -> Scene {
    let outline: Vec<DVec2> = polygon(24, 100.0).iter().map(|&at| at + dvec2(x, 900.0)).collect();
    let mut scene = scene.prism(name, &outline, [0.0, 400.0]);
    let side = &mut scene.model.bodies.last_mut().unwrap().faces[2];
    side.surface =
        Some(Surface::Cylinder { frame: Frame::new(dvec3(x, 0.0, 900.0), DVec3::Y, DVec3::X), radius: 50.0 });
    side.area_mm2 = std::f64::consts::PI * 100.0 * 400.0;
    scene
}

#[test]
fn close_rollers_and_blades_that_can_be_touched_are_suggested() {
    let blade = |x: f64| [dvec2(x, 1000.0), dvec2(x + 20.0, 1000.0), dvec2(x + 10.0, 1100.0)];
    let scene = Scene::default().housed(300.0).front(300.0, [0.0, 1500.0]);
    let scene =
        scene.prism("inner blade", &blade(0.0), [0.0, 200.0]).prism("outer blade", &blade(2000.0), [0.0, 200.0]);
    let scene = [("top", 300.0), ("bottom", 408.0), ("idler", 700.0)]
        .into_iter()
        .fold(scene, |scene, (name, x)| with_roller(scene, name, x));
    let found = scene.with_machine(|machine| machine.suggest(&Progress::default()).unwrap());
    let found: Vec<_> = found.iter().map(|one| (one.kind, one.name.show("en"), one.members.len())).collect();
    let nip = (SuggestionKind::Nip, "Nip of 8 mm between top and bottom", 2);
    assert_eq!(found, [nip, (SuggestionKind::SharpEdge, "Sharp edges of outer blade", 1)]);
}
