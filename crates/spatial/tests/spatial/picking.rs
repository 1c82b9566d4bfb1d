use glam::{DVec3, dvec2, dvec3};
use hazmark_record::spatial::{Extent, Member, Section, Staging, Target, Up, Visibility};
use hazmark_spatial::select::{self, Capture};
use hazmark_spatial::{Element, Filter, Lens, Stage, propose_view, staging};

use crate::models::{SIZE_PX, assert_near, body, case, lens_from, load, part, row, spanning};

#[test]
fn each_filter_picks_its_kind_and_the_member_resolves_back() {
    let (index, staging) = row();
    let stage = Stage::new(&index, &staging);
    let lens = lens_from(&stage, dvec3(0.3, -1.0, 1.0));
    let pick = |point: DVec3, filter| stage.pick(&lens, lens.project(point).unwrap(), filter, 6.0);
    let top = pick(dvec3(70.0, 15.0, 20.0), Filter::Face).unwrap();
    assert_eq!(top.place, spanning(&index, [50.0, 0.0, 20.0], [90.0, 30.0, 20.0]));
    assert!(top.point.abs_diff_eq(dvec3(70.0, 15.0, 20.0), 1e-4) && top.normal.abs_diff_eq(DVec3::Z, 1e-9));
    assert_eq!(pick(top.point, Filter::Body).unwrap().place, body(1));
    let edge = pick(dvec3(70.0, 0.5, 20.0), Filter::Edge).unwrap();
    assert_eq!(edge.place, spanning(&index, [50.0, 0.0, 20.0], [90.0, 0.0, 20.0]));
    assert_eq!(pick(dvec3(70.0, 30.0, 0.0), Filter::Edge), None, "the edge at the back is hidden");
    let corner = pick(dvec3(50.4, 0.4, 20.0), Filter::Point).unwrap();
    assert!(corner.point.abs_diff_eq(dvec3(50.0, 0.0, 20.0), 1e-4));
    assert!(DVec3::from(stage.anchor(&corner).at).abs_diff_eq(dvec3(0.0, 0.0, 20.0), 1e-4));
    for hit in [top, edge, corner] {
        let places = index.resolve(&stage.member(&hit)).unwrap();
        assert!(stage.bounds_of(&places).grown(1e-3).gap(&hazmark_step::Bounds::of([hit.point])) == 0.0);
    }
}

#[test]
fn picking_passes_ghosts_and_can_list_what_lies_behind() {
    let (index, mut staging) = row();
    staging::set(&mut staging, &index, &[part(&index, 0)], Visibility::Hidden).unwrap();
    staging::set(&mut staging, &index, &[part(&index, 1)], Visibility::Ghosted).unwrap();
    let stage = Stage::new(&index, &staging);
    let lens = lens_from(&stage, DVec3::NEG_X);
    assert_eq!(stage.pick(&lens, SIZE_PX / 2.0, Filter::Body, 0.0).unwrap().place, body(2));
    let all = stage.pick_all(&lens, SIZE_PX / 2.0, Filter::Face, 0.0);
    assert_eq!(all.iter().map(|hit| hit.point.x.round()).collect::<Vec<_>>(), [50.0, 90.0, 100.0, 140.0]);
    assert_eq!(stage.pick_all(&lens, SIZE_PX / 2.0, Filter::Body, 0.0).len(), 2);
}

#[test]
fn a_section_is_picked_on_its_cap_and_not_in_what_it_removes() {
    let (index, staging) = row();
    for (x, expected_x, on_cap) in [(60.0, 60.0, true), (45.0, 50.0, false)] {
        let sections = vec![Section { point: [x, 0.0, 0.0], normal: [-1.0, 0.0, 0.0] }];
        let stage = Stage::new(&index, &Staging { sections, ..staging.clone() });
        let hit = stage.pick(&lens_from(&stage, DVec3::NEG_X), SIZE_PX / 2.0, Filter::Face, 0.0).unwrap();
        assert_near(hit.point.x, expected_x, 1e-4);
        assert_eq!((hit.on_cap, hit.place.instance), (on_cap, 1));
    }
}

#[test]
fn a_box_takes_what_is_inside_or_what_it_touches() {
    let (index, staging) = row();
    let stage = Stage::new(&index, &staging);
    let lens = lens_from(&stage, DVec3::Z);
    let corners = [dvec3(-5.0, -5.0, 20.0), dvec3(70.0, 35.0, 20.0)].map(|point| lens.project(point).unwrap());
    assert_eq!(select::in_box(&stage, &lens, corners, Filter::Body, Capture::Inside), [body(0)]);
    assert_eq!(select::in_box(&stage, &lens, corners, Filter::Body, Capture::Touching), [body(0), body(1)]);
    assert_eq!(select::in_box(&stage, &lens, corners, Filter::Face, Capture::Inside).len(), 7);
    assert_eq!(select::in_box(&stage, &lens, corners, Filter::Edge, Capture::Inside).len(), 16);
    let speck = [SIZE_PX / 2.0, SIZE_PX / 2.0 + dvec2(2.0, 2.0)];
    assert_eq!(select::in_box(&stage, &lens, speck, Filter::Face, Capture::Touching).len(), 2);
}

#[test]
fn growing_follows_tangents_and_stops_at_corners() {
    let halves = case("cylinder-two-halves");
    let body = halves.model().body_of(0);
    let grown = |element| select::tangent(&halves, hazmark_spatial::Place { instance: 0, element }).len();
    let sorted = |mut counts: Vec<usize>| (counts.sort_unstable(), counts).1;
    assert_eq!(sorted((0..body.faces.len()).map(Element::Face).map(grown).collect()), [1, 1, 2, 2]);
    assert_eq!(sorted((0..body.edges.len()).map(Element::Edge).map(grown).collect()), [1, 1, 2, 2, 2, 2]);
}

#[test]
fn a_member_is_found_in_all_occurrences_and_a_wrong_one_is_named() {
    let (index, _) = row();
    let face = index.member(spanning(&index, [0.0, 0.0, 20.0], [40.0, 30.0, 20.0]));
    assert_eq!(index.in_all_occurrences(&face).unwrap().len(), 3);
    let wrong = |member| index.resolve(&member).unwrap_err().to_string();
    assert!(wrong(Member { target: Target::Face(999_999), ..face.clone() }).contains("no face #999999"));
    assert!(wrong(Member { path: "Lid".into(), ..face }).contains("no part \"Lid\""));
}

#[test]
fn a_proposed_view_shows_any_part_of_the_conveyor() {
    let index = load("scenes/conveyor/conveyor-a.step.gz");
    let mut ghosted = 0;
    for instance in (0..index.model().instances.len()).step_by(7) {
        let proposal =
            propose_view(&index, &[&Extent::Topology(vec![index.member(body(instance))])], Up::Z, 1.5).unwrap();
        let stage = Stage::new(&index, &proposal.staging);
        let lens = Lens::new(&proposal.camera, SIZE_PX, &stage.bounds);
        let pixels = stage.samples(&[body(instance)], 200).into_iter().map(|point| lens.project(point).unwrap());
        let hits = pixels
            .filter(|&pixel| lens.contains(pixel))
            .filter_map(|pixel| stage.pick(&lens, pixel, Filter::Body, 0.0));
        let on_zone = hits.filter(|hit| hit.place.instance == instance).count();
        assert!(on_zone >= 40, "{}: {on_zone}", index.model().occurrence_of(instance).path);
        assert!(proposal.staging.visibility.len() < index.model().instances.len() / 4);
        ghosted += proposal.staging.visibility.len();
    }
    assert!(ghosted > 0, "some parts lie under the guard or the belt");
}
