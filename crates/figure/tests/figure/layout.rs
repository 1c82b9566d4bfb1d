use std::sync::{Arc, LazyLock};

use glam::{DVec2, dvec2};
use hazmark_figure::layout::{Dragged, Leader};
use hazmark_figure::scene::{Marks, Pointer, VolumeCache};
use hazmark_figure::{Layout, Scene};
use hazmark_record::spatial::{Camera, Staging, Up};
use hazmark_spatial::{Filter, Index, camera};
use proptest::prelude::*;

use crate::models::{CONVEYOR, key, load, marked, some_bodies};

static INDEX: LazyLock<Arc<Index>> = LazyLock::new(|| load(CONVEYOR));
const SIZE_PX: DVec2 = dvec2(1500.0, 1000.0);

fn scene(marks: &Marks) -> Scene {
    Scene::new(&INDEX, &Staging::default(), marks, &mut VolumeCache::default())
}

fn lay_out(scene: &Scene, camera: &Camera, size_px: DVec2, dragged: &Dragged) -> Layout {
    Layout::new(scene, camera, size_px, dragged, &|text, _| text.chars().count() as f64 * 0.55)
}

fn cross(a: &Leader, b: &Leader) -> bool {
    let (u, v, w) = (a.to - a.from, b.to - b.from, b.from - a.from);
    [w.perp_dot(v), w.perp_dot(u)].iter().all(|share| (1e-9..1.0 - 1e-9).contains(&(share / u.perp_dot(v))))
}

fn faults(layout: &Layout, size_px: DVec2) -> Vec<String> {
    let mut faults = Vec::new();
    for a in &layout.callouts {
        if a.rect.min.min_element() < 0.0 || a.rect.max.cmpgt(size_px).any() {
            faults.push(format!("{} leaves the picture", a.callout));
        }
        for b in layout.callouts.iter().filter(|b| b.callout != a.callout) {
            let through = |leader: &Leader| {
                (0..=200).any(|at| b.rect.contains(leader.from.lerp(leader.to, f64::from(at) / 200.0)))
            };
            if (a.rect.max.min(b.rect.max) - a.rect.min.max(b.rect.min)).min_element() > 0.0 {
                faults.push(format!("{} overlaps {}", a.callout, b.callout));
            } else if a.leaders.iter().any(|one| through(one) || b.leaders.iter().any(|other| cross(one, other))) {
                faults.push(format!("{} crosses {}", a.callout, b.callout));
            }
        }
    }
    faults
}

proptest! {
    // Where many zones lie under a column, the search may rarely fail, and then says so. The seed keeps runs alike.
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn thirty_callouts_neither_overlap_nor_cross(
        (yaw, pitch, zoom) in (-3.2..3.2, -2.0..1.2, 0.5..2.5),
        (pan, first, perspective) in (prop::array::uniform2(-200.0..200.0), 0..100_usize, any::<bool>()),
        width_px in 800.0..2200.0,
    ) {
        let (scene, size_px) = (scene(&marked(some_bodies(&INDEX, 30, first))), dvec2(width_px, 1000.0));
        let start = Camera { perspective, ..scene.overview(Up::Z, 1.5) };
        let turned = scene.fit(&camera::orbit(&start, start.target.into(), dvec2(yaw, pitch), Up::Z), width_px / 1000.0);
        let camera = camera::pan(&camera::zoom(&turned, turned.target.into(), zoom), pan.into(), size_px, None);
        let layout = lay_out(&scene, &camera, size_px, &Dragged::new());
        prop_assert_eq!(layout.callouts.len() + layout.out_of_view.len(), 30);
        prop_assert_eq!(faults(&layout, size_px), Vec::<String>::new());
        prop_assert_eq!(layout.conflicts, 0);
    }
}

#[test]
fn a_solid_leader_ends_on_its_zone_and_a_dashed_one_behind_something() {
    let marks = marked(some_bodies(&INDEX, 30, 0));
    let scene = scene(&marks);
    let camera = scene.overview(Up::Z, 1.5);
    let (layout, mut dashed) = (lay_out(&scene, &camera, SIZE_PX, &Dragged::new()), 0);
    for placed in &layout.callouts {
        let hit = scene.stage.pick(&scene.lens(&camera, SIZE_PX), placed.leaders[0].to, Filter::Body, 0.0).unwrap();
        let on_zone =
            hazmark_spatial::volume::members(&marks.zones[placed.callout].extent) == [scene.stage.member(&hit)];
        assert_eq!(on_zone, !placed.leaders[0].hidden, "callout {}", placed.callout);
        dashed += usize::from(!on_zone);
    }
    assert!((1..25).contains(&dashed));
}

#[test]
fn a_dragged_callout_stays_and_the_others_make_way() {
    let scene = scene(&marked(some_bodies(&INDEX, 8, 3)));
    let camera = scene.overview(Up::Z, 1.5);
    let taken = lay_out(&scene, &camera, SIZE_PX, &Dragged::new()).callouts[3].rect.centre();
    let dragged = Dragged::from([(key(1), Layout::position(taken, &camera, SIZE_PX))]);
    let layout = lay_out(&scene, &camera, SIZE_PX, &dragged);
    assert!(layout.callouts[1].rect.centre().distance(taken) < 1e-6);
    assert_eq!(faults(&layout, SIZE_PX), Vec::<String>::new());
    let wider = lay_out(&scene, &camera, dvec2(2500.0, 1000.0), &dragged);
    assert!(wider.callouts[1].rect.centre().distance(taken + dvec2(500.0, 0.0)) < 1e-6);
}

#[test]
fn several_leaders_leave_one_callout_and_sizes_follow_the_picture() {
    let mut marks = marked(some_bodies(&INDEX, 4, 0));
    marks.callouts.pop();
    marks.callouts[0].leaders.push(Pointer::Zone(3));
    let scene = scene(&marks);
    let [small, large] =
        [1.0, 3.0].map(|scale| lay_out(&scene, &scene.overview(Up::Z, 1.5), SIZE_PX * scale, &Dragged::new()));
    assert_eq!((small.callouts[0].leaders.len(), faults(&small, SIZE_PX).len()), (2, 0));
    assert!((small.callouts[0].rect.max * 3.0).distance(large.callouts[0].rect.max) < 1e-6);
}

#[test]
fn columns_start_below_what_covers_the_picture() {
    let scene = scene(&marked(some_bodies(&INDEX, 8, 3)));
    let camera = scene.overview(Up::Z, 1.5);
    let cover = hazmark_figure::layout::Rect::at(DVec2::ZERO, dvec2(SIZE_PX.x, 330.0));
    let highest = |layout: &Layout| layout.callouts.iter().map(|one| one.rect.min.y).fold(f64::MAX, f64::min);
    assert!(highest(&lay_out(&scene, &camera, SIZE_PX, &Dragged::new())) < cover.max.y);
    let layout =
        Layout::below(&[cover], &scene, &camera, SIZE_PX, &Dragged::new(), &|text, _| text.len() as f64 * 0.55);
    assert!(layout.callouts.len() == 8 && highest(&layout) > cover.max.y, "{}", highest(&layout));
    assert_eq!(faults(&layout, SIZE_PX), [] as [String; 0]);
}

#[test]
fn a_callout_keeps_off_its_own_zone_at_the_side_of_the_picture() {
    let scene = scene(&marked(some_bodies(&INDEX, 1, 3)));
    let overview = scene.overview(Up::Z, 1.5);
    let end = lay_out(&scene, &overview, SIZE_PX, &Dragged::new()).callouts[0].leaders[0].to;
    let [right, up, _] = camera::axes(&overview);
    let by = (dvec2(SIZE_PX.x - 130.0, 500.0) - end) * overview.height_mm / SIZE_PX.y;
    let moved = |point: [f64; 3]| (glam::DVec3::from(point) - right * by.x + up * by.y).into();
    let camera = Camera { eye: moved(overview.eye), target: moved(overview.target), ..overview };
    let placed = lay_out(&scene, &camera, SIZE_PX, &Dragged::new()).callouts.remove(0);
    let end = placed.leaders[0].to;
    assert!(end.x > SIZE_PX.x - 250.0, "{end}");
    assert!(end.clamp(placed.rect.min, placed.rect.max).distance(end) > 60.0, "{end} {:?}", placed.rect);
}
