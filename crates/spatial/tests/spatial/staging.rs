use std::f64::consts::PI;

use glam::DVec3;
use hazmark_record::spatial::{Member, Section, Staging, Target, Visibility};
use hazmark_spatial::{Filter, Stage, staging};

use crate::models::{assert_near, body, case, lens_from, part, row, tube};

fn cap_area_mm2(stage: &Stage) -> f64 {
    let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length() / 2.0;
    stage.caps().iter().flat_map(|cap| cap.mesh.triangles.iter().map(|&t| area(cap.mesh.corners(t)))).sum()
}

#[test]
fn caps_leave_holes_open_and_are_cut_by_other_sections() {
    let across = Section { point: [0.0, 0.0, 10.0], normal: [0.0, 0.0, 2.0] };
    let along = Section { point: [0.0; 3], normal: [1.0, 0.0, 0.0] };
    let area = |sections| cap_area_mm2(&Stage::new(&tube(), &Staging { sections, ..Staging::default() }));
    let ring_mm2 = PI * (400.0 - 144.0);
    assert_near(area(vec![across]), ring_mm2, 10.0);
    assert_near(area(vec![along]), 2.0 * 8.0 * 50.0, 10.0);
    assert_near(area(vec![across, along]), ring_mm2 / 2.0 + 2.0 * 8.0 * 10.0, 10.0);
}

#[test]
fn an_open_shell_gets_an_outline_and_no_cap() {
    let sections = vec![Section { point: [0.0, 0.0, 10.0], normal: [0.0, 0.0, 1.0] }];
    let caps = Stage::new(&case("open-shell"), &Staging { sections, ..Staging::default() }).caps();
    assert!(caps[0].mesh.triangles.is_empty());
    assert_near(caps[0].mesh.lines.iter().map(|[a, b]| a.distance(*b)).sum(), 140.0, 1e-3);
}

#[test]
fn isolating_and_showing_all_overrule_and_restore_the_file() {
    let (index, mut staging) = row();
    let shown = |staging: &Staging| Stage::new(&index, staging).visibility;
    staging::isolate(&mut staging, &index, &[part(&index, 1)], Visibility::Ghosted).unwrap();
    assert_eq!(shown(&staging), [Visibility::Ghosted, Visibility::Shown, Visibility::Ghosted]);
    staging::show_all(&mut staging);
    assert_eq!(shown(&staging).iter().filter(|&&shown| shown == Visibility::Hidden).count(), 1);
    staging.visibility.push((Member { path: "Lid".into(), target: Target::Part }, Visibility::Hidden));
    assert_eq!(Stage::new(&index, &staging).problems.len(), 1);
}

#[test]
fn an_exploded_part_is_picked_where_it_is_drawn_and_anchored_where_it_belongs() {
    let (index, staging) = row();
    let stage = Stage::new(&index, &Staging { explosion: 1.0, ..staging });
    let moved = stage.bounds_of(&[body(2)]);
    assert!(moved.min.x > 140.0);
    let lens = lens_from(&stage, DVec3::Z);
    let hit = stage.pick(&lens, lens.project(moved.centre().with_z(20.0)).unwrap(), Filter::Face, 0.0).unwrap();
    assert!(DVec3::from(stage.anchor(&hit).at).abs_diff_eq(DVec3::new(20.0, 15.0, 20.0), 1e-4));
    assert!(stage.anchor_point(&stage.anchor(&hit)).unwrap().abs_diff_eq(hit.point, 1e-6));
}
