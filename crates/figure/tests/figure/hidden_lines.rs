//! Line art of solids whose visible edges are known. It is read back from the SVG, in millimetres from the middle.

use std::f64::consts::PI;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use hazmark_figure::{Look, Size};
use hazmark_record::View;
use hazmark_record::spatial::{Camera, Section, Staging, Visibility};
use hazmark_spatial::{Element, Index, Place};
use resvg::usvg::roxmltree::Document;
use serde_json::{Value, json};

use crate::models::{case, looking};
use crate::publications::{drawn, external, groups, lines_in, polylines, record};

type Lines = Vec<Vec<DVec2>>;

const PX_A_MM: f64 = 8.0;

/// Up to three blocks of 40 x 30 x 20, with their lowest corners at these points.
fn blocks(corners: &[[f64; 3]]) -> Arc<Index> {
    let mut model = (**case("invisible-occurrence").model()).clone();
    let first = model.instances[0].world_from_mesh;
    for (at, instance) in model.instances.iter_mut().enumerate() {
        instance.hidden = at >= corners.len();
        instance.world_from_mesh =
            DAffine3::from_translation(corners.get(at).copied().unwrap_or_default().into()) * first;
    }
    Index::new(model.into())
}

fn svg(index: &Arc<Index>, items: Vec<Value>, staging: Staging, camera: Camera) -> String {
    let illustrator = external(&record(items), index);
    let look = Look { size: Size::Pixels { width: 1200, height: Some(1200) }, imprint: false, ..Look::default() };
    illustrator.svg(&illustrator.view(&View { camera: Some(camera), staging, ..View::default() }), &look).unwrap()
}

fn in_mm(lines: Lines) -> Lines {
    let point = |px: DVec2| (px - 600.0) * dvec2(1.0, -1.0) / PX_A_MM;
    lines.into_iter().map(|line| line.into_iter().map(point).collect()).collect()
}

fn lines(svg: &str, class: &str) -> Lines {
    in_mm(groups(&Document::parse(svg).unwrap(), class).flat_map(lines_in).collect())
}

fn edges(index: &Arc<Index>, camera: Camera) -> Lines {
    lines(&svg(index, Vec::new(), Staging::default(), camera), "edges")
}

fn segments(lines: &Lines) -> impl Iterator<Item = [DVec2; 2]> {
    lines.iter().flat_map(|line| line.windows(2).map(|ends| [ends[0], ends[1]]))
}

fn length(lines: &Lines) -> f64 {
    segments(lines).map(|[a, b]| a.distance(b)).sum()
}

fn area(loops: &Lines) -> f64 {
    loops.iter().map(|line| line.windows(2).map(|ends| ends[0].perp_dot(ends[1])).sum::<f64>().abs() / 2.0).sum()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}

/// By Ramanujan's formula.
fn ellipse(a: f64, b: f64) -> f64 {
    PI * (3.0 * (a + b) - ((3.0 * a + b) * (a + 3.0 * b)).sqrt())
}

#[test]
fn a_box_shows_nine_of_its_twelve_edges_and_six_of_them_heavier() {
    let camera = looking(dvec3(20.0, 15.0, 10.0), DVec3::ONE.normalize());
    let svg = svg(&blocks(&[[0.0; 3]]), Vec::new(), Staging::default(), camera);
    let foreshortened = (2.0_f64 / 3.0).sqrt() * (40.0 + 30.0 + 20.0);
    assert_near(length(&lines(&svg, "edges")), 3.0 * foreshortened, 0.1);
    let document = Document::parse(&svg).unwrap();
    let paths = groups(&document, "edges").flat_map(|group| group.children()).filter(|node| node.is_element());
    let pens: Vec<(f64, Lines)> =
        paths.map(|path| (path.attribute("stroke-width").unwrap().parse().unwrap(), in_mm(polylines(path)))).collect();
    let [(thin, inner), (heavy, outer)] = &pens[..] else { panic!("{pens:?}") };
    assert!(*heavy > 1.4 * thin);
    assert_near(length(inner), foreshortened, 0.1);
    assert_eq!((outer.len(), outer[0].len()), (1, 7), "one closed hexagon");
}

#[test]
fn a_box_seen_squarely_is_one_rectangle_also_in_perspective() {
    let (index, camera) = (blocks(&[[0.0; 3]]), looking(dvec3(20.0, 15.0, 10.0), DVec3::Z));
    assert_near(length(&edges(&index, camera)), 140.0, 0.05);
    // The front is 490 mm from the eye, and the target 500.
    assert_near(length(&edges(&index, Camera { perspective: true, ..camera })), 140.0 * 500.0 / 490.0, 0.1);
}

#[test]
fn a_box_behind_a_box_loses_just_the_covered_lengths() {
    let index = blocks(&[[0.0; 3], [25.0, 10.0, -50.0]]);
    let found = edges(&index, looking(DVec3::ZERO, DVec3::Z));
    assert_near(length(&found), 140.0 + 140.0 - 15.0 - 20.0, 0.1);
    let ends: Vec<_> = found.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
    assert!([dvec2(40.0, 10.0), dvec2(25.0, 30.0)].iter().all(|cut| ends.iter().any(|end| end.distance(*cut) < 0.02)));
}

#[test]
fn an_edge_just_behind_a_face_is_hidden() {
    let found = edges(&blocks(&[[0.0; 3], [25.0, 10.0, -0.05]]), looking(DVec3::ZERO, DVec3::Z));
    assert_near(length(&found), 245.0, 0.1);
}

#[test]
fn a_box_sunk_into_a_box_has_a_line_where_it_enters() {
    let found = edges(&blocks(&[[0.0; 3], [-30.0, -20.0, 10.0]]), looking(DVec3::ZERO, DVec3::ONE.normalize()));
    let [right, up] = [dvec3(1.0, 0.0, -1.0), dvec3(-1.0, 2.0, -1.0)].map(DVec3::normalize);
    // The second box's side at x = 10 comes out of the first one's top at z = 20.
    let [a, b] = [dvec3(10.0, 0.0, 20.0), dvec3(10.0, 10.0, 20.0)].map(|end| dvec2(end.dot(right), end.dot(up)));
    let on_it = |end: &DVec2| (end.distance(a) + end.distance(b) - a.distance(b)).abs() < 0.05;
    let along: f64 = segments(&found).filter(|ends| ends.iter().all(on_it)).map(|[p, q]| p.distance(q)).sum();
    assert_near(along, a.distance(b), 0.1);
}

#[test]
fn a_cylinder_has_two_straight_silhouettes_and_no_seam() {
    for name in ["cylinder-seam", "cylinder-two-halves", "cylinder-no-seam", "spline-cylinder-seam"] {
        for from in [DVec3::X, DVec3::Y, dvec3(0.6, -0.8, 0.0)] {
            let found = edges(&case(name), looking(DVec3::Z * 25.0, from));
            let upright: Vec<_> = segments(&found).filter(|[a, b]| (a.y - b.y).abs() > 0.1).collect();
            assert!(upright.as_flattened().iter().all(|end| (end.x.abs() - 20.0).abs() < 0.05), "{name}: {upright:?}");
            assert_near(upright.iter().map(|[a, b]| a.distance(*b)).sum(), 100.0, 0.3);
        }
    }
}

#[test]
fn a_sphere_is_one_smooth_circle() {
    let found = edges(&case("sphere-seam"), looking(DVec3::ZERO, dvec3(0.48, 0.6, 0.64)));
    assert_near(length(&found), 2.0 * PI * 25.0, 0.3);
    assert!(found.len() == 1 && found[0].iter().all(|point| (point.length() - 25.0).abs() < 0.05), "{found:?}");
}

#[test]
fn a_through_hole_shows_its_far_rim_only_where_one_can_see_through() {
    let from = |tilt_rad: f64| Camera {
        up: DVec3::Y.into(),
        ..looking(DVec3::Z * 25.0, dvec3(tilt_rad.sin(), 0.0, tilt_rad.cos()))
    };
    /// A mesh within 0.1 mm lets a rim of radius 20 run on for 2 mm along each silhouette that it touches.
    const GRAZING_MM: f64 = 4.0;
    let index = case("cylinder-tube");
    let outside =
        |tilt: f64| 1.5 * ellipse(20.0, 20.0 * tilt.cos()) + 100.0 * tilt.sin() + ellipse(12.0, 12.0 * tilt.cos());
    assert_near(length(&edges(&index, from(0.8))), outside(0.8), GRAZING_MM);
    // The far rim is the near one moved by 50 tan(tilt) in its plane, and is seen where it lies within that.
    let (tilt, steps) = (0.25_f64, 1000);
    let half = (50.0 * tilt.tan() / 24.0).acos();
    let point =
        |step: i32| DVec2::from_angle(half * f64::from(step) / f64::from(steps)) * dvec2(tilt.cos(), 1.0) * 12.0;
    let arc: f64 = (-steps..steps).map(|step| point(step).distance(point(step + 1))).sum();
    assert_near(length(&edges(&index, from(tilt))), outside(tilt) + arc, GRAZING_MM);
}

#[test]
fn a_section_is_hatched_within_the_walls() {
    let sections = vec![Section { point: [0.0; 3], normal: [1.0, 0.0, 0.0] }];
    let svg = svg(
        &case("cylinder-tube"),
        Vec::new(),
        Staging { sections, ..Staging::default() },
        looking(DVec3::Z * 25.0, DVec3::X),
    );
    let image = drawn(&svg, 1200);
    let inked = |x_mm: f64| (420..780).filter(|&y| image[((600.0 + x_mm * PX_A_MM) as u32, y)][0] < 220).count();
    assert!(inked(16.0) > 30 && inked(-16.0) > 30);
    assert_eq!([0.0, 10.0, 22.0].map(inked), [0; 3]);
}

#[test]
fn a_zone_is_a_region_that_is_strong_where_seen_and_a_ghost_hides_nothing() {
    let index = blocks(&[[0.0; 3], [25.0, 10.0, -50.0]]);
    let body = |instance| index.member(Place { instance, element: Element::Body });
    let zone = json!({"zone": {"id": "z", "name": "z", "mapping": {"extent": {"topology": [body(1)]}}}});
    let from_above = |staging| svg(&index, vec![zone.clone()], staging, looking(DVec3::ZERO, DVec3::Z));
    let covered = from_above(Staging::default());
    assert_near(area(&lines(&covered, "zone")), 1200.0 - 15.0 * 20.0, 6.0);
    assert_near(area(&lines(&covered, "hidden-zone")), 1200.0, 6.0);
    let ghosted = from_above(Staging { visibility: vec![(body(0), Visibility::Ghosted)], ..Staging::default() });
    assert_near(area(&lines(&ghosted, "zone")), 1200.0, 6.0);
    assert_near(length(&lines(&ghosted, "edges")), 140.0, 0.1);
    assert_near(length(&lines(&ghosted, "ghost-edges")), 140.0, 0.1);
}

#[test]
fn a_stuck_on_sign_is_upright_covered_by_what_is_in_front_and_unseen_from_behind() {
    let index = blocks(&[[0.0; 3], [20.0, 0.0, 50.0]]);
    let anchor = json!({"on": index.member(Place { instance: 0, element: Element::Body }), "at": [20, 15, 20]});
    let sticking = json!({"anchor": anchor, "normal": [0, 0, 1], "up": [0, 1, 0], "width_mm": 25});
    let yellow = |from| {
        let items = vec![json!({"sticker": {"id": "s", "name": "s", "sign": "W001", "sticking": sticking}})];
        let image = drawn(&svg(&index, items, Staging::default(), looking(dvec3(20.0, 15.0, 20.0), from)), 1200);
        let found = image.enumerate_pixels().filter(|(.., pixel)| pixel[0] > 200 && pixel[2] < 60);
        found.map(|(x, y, _)| (x, y)).collect::<Vec<_>>()
    };
    let seen = yellow(DVec3::Z);
    assert!(seen.len() > 3000 && seen.iter().all(|(x, _)| *x <= 601));
    assert!(seen.iter().filter(|(_, y)| *y > 600).count() > 2 * seen.iter().filter(|(_, y)| *y < 600).count());
    assert!(yellow(DVec3::NEG_Z).is_empty());
}
