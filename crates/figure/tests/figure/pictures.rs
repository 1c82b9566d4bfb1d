use std::sync::Arc;

use glam::{DVec3, dvec2, dvec3};
use hazmark_figure::layout::Dragged;
use hazmark_figure::picture::{self, Options, Picture};
use hazmark_figure::scene::{Marks, SignMark, VolumeCache};
use hazmark_figure::{Scene, Signs, style};
use hazmark_record::spatial::{
    Anchor, Camera, Extent, Member, Section, Solid, Staging, Sticking, Target, Up, Visibility,
};
use hazmark_spatial::{Element, Filter, Index, Place};

use crate::models::{CONVEYOR, case, load, looking, marked, some_bodies};

/// 400 x 300 pixels, at two to a millimetre.
const OPTIONS: Options = Options { width_px: 400, height_px: 300, transparent: true };

fn body(index: &Index, instance: usize) -> Member {
    index.member(Place { instance, element: Element::Body })
}

fn draw(index: &Arc<Index>, staging: &Staging, marks: &Marks, camera: &Camera) -> Picture {
    let scene = Scene::new(index, staging, marks, &mut VolumeCache::default());
    picture::render(&scene, camera, &Dragged::new(), &Signs::default(), OPTIONS).unwrap()
}

fn area_px(picture: &Picture, wanted: impl Fn([u8; 4]) -> bool) -> f64 {
    picture.image.pixels().filter(|pixel| wanted(pixel.0)).count() as f64
}

fn redness([red, _, blue, _]: [u8; 4]) -> i32 {
    i32::from(red) - i32::from(blue)
}

#[test]
fn a_sphere_is_a_disc_with_a_dark_rim_and_no_seam() {
    let picture = draw(&case("sphere-seam"), &Staging::default(), &Marks::default(), &looking(DVec3::ZERO, DVec3::X));
    assert!((area_px(&picture, |pixel| pixel[3] > 127) / (std::f64::consts::PI * 2500.0) - 1.0).abs() < 0.02);
    assert!(area_px(&picture, |pixel| (30..225).contains(&pixel[3])) > 100.0, "the rim is anti-aliased");
    let dark = picture.image.enumerate_pixels().filter(|(_, _, pixel)| pixel[3] > 60 && pixel[0] < 80);
    let radii: Vec<f64> = dark.map(|(x, y, _)| dvec2(x.into(), y.into()).distance(dvec2(199.5, 149.5))).collect();
    assert!(radii.len() > 150 && radii.iter().all(|radius| (radius - 50.0).abs() < 2.0));
}

#[test]
fn the_silhouette_is_what_picking_finds_whatever_the_number_of_threads() {
    let index = load(CONVEYOR);
    let scene = Scene::plain(&index, &Staging::default());
    let (camera, options) = (scene.overview(Up::Z, 1.5), Options { width_px: 1500, height_px: 1000, ..OPTIONS });
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| picture::render(&scene, &camera, &Dragged::new(), &Signs::default(), options).unwrap().image)
    });
    assert!(one == three);
    let (lens, mut both, mut either) = (scene.lens(&camera, options.size_px()), 0.0, 0.0);
    for (x, y, pixel) in one.enumerate_pixels().step_by(13) {
        let picked = scene.stage.pick(&lens, dvec2(x.into(), y.into()) + 0.5, Filter::Body, 0.0).is_some();
        both += f64::from(picked && pixel[3] > 200);
        either += f64::from(picked || pixel[3] > 200);
    }
    assert!(both / either > 0.98, "{}", both / either);
}

#[test]
fn a_zone_is_strong_where_seen_faint_where_hidden_and_clear_through_a_ghost() {
    let index = case("invisible-occurrence");
    let marks = Marks { callouts: Vec::new(), ..marked([Extent::Topology(vec![body(&index, 2)])]) };
    let middle = |front, from| {
        let visibility =
            vec![(body(&index, 0), front), (body(&index, 1), Visibility::Hidden), (body(&index, 2), Visibility::Shown)];
        let picture = draw(
            &index,
            &Staging { visibility, ..Staging::default() },
            &marks,
            &looking(dvec3(70.0, 15.0, 10.0), from),
        );
        redness(picture.image[(200, 150)].0)
    };
    assert!(middle(Visibility::Shown, DVec3::X) > 140);
    assert!((15..50).contains(&middle(Visibility::Shown, DVec3::NEG_X)));
    assert!(middle(Visibility::Ghosted, DVec3::NEG_X) > 100);
}

#[test]
fn a_section_removes_and_a_volume_is_seen_through() {
    let (index, camera) = (case("cylinder-tube"), looking(DVec3::Z * 25.0, DVec3::X));
    let staging =
        Staging { sections: vec![Section { point: [0.0, 0.0, 20.0], normal: [0.0, 0.0, 1.0] }], ..Staging::default() };
    assert!(
        (area_px(&draw(&index, &staging, &Marks::default(), &camera), |pixel| pixel[3] > 200) - 80.0 * 40.0).abs()
            < 130.0
    );
    let cube = Extent::Solid {
        solid: Solid::Box { size_mm: [100.0; 3] },
        frame: None,
        centre: [0.0, 0.0, 25.0],
        rotation: [0.0, 0.0, 0.0, 1.0],
    };
    let picture = draw(&index, &Staging::default(), &Marks { callouts: Vec::new(), ..marked([cube]) }, &camera);
    let two_walls = 255.0 * (1.0 - (1.0 - style::VOLUME_OPACITY).powi(2));
    assert!((area_px(&picture, |pixel| (f32::from(pixel[3]) - two_walls).abs() < 2.0) - 32_000.0).abs() < 1500.0);
}

#[test]
fn a_stuck_on_sign_is_upright_at_true_size_and_on_one_side_only() {
    let index = case("invisible-occurrence");
    let anchor = Anchor { on: body(&index, 0), at: [20.0, 15.0, 20.0] };
    let sticking = Sticking { anchor, normal: [0.0, 0.0, 1.0], up: [0.0, 1.0, 0.0], width_mm: 25.0 };
    let marks = Marks { signs: vec![SignMark { code: "W001".into(), sticking }], ..Marks::default() };
    let yellow = |from| {
        let picture = draw(&index, &Staging::default(), &marks, &looking(dvec3(20.0, 15.0, 20.0), from));
        [140, 168].map(|y| (0..400).filter(|&x| redness(picture.image[(x, y)].0) > 120).count())
    };
    let [upper, lower] = yellow(DVec3::Z);
    assert!(upper < 12 && (34..44).contains(&lower), "{upper} {lower}");
    assert_eq!(yellow(DVec3::NEG_Z), [0, 0]);
}

#[test]
fn what_cannot_be_drawn_is_reported_or_outlined() {
    let index = case("unknown-surface");
    let mut marks =
        marked([Extent::Topology(vec![body(&index, 0), Member { path: "Lid".into(), target: Target::Part }])]);
    marks.callouts[0].text = "Quetschen \u{10fffd}".into();
    let picture = draw(&index, &Staging::default(), &marks, &looking(DVec3::Z * 25.0, DVec3::X));
    assert_eq!(
        picture.warnings,
        ["Z-1: the model has no part \"Lid\"", "no font on this computer has the characters \u{10fffd}"]
    );
    assert!(area_px(&picture, |[_, green, blue, alpha]| alpha > 100 && blue > 100 && green < 40) > 100.0);
    let away = draw(&index, &Staging::default(), &marks, &looking(DVec3::Z * 900.0, DVec3::X));
    assert!(away.warnings[1].starts_with("H-1: the callout is left out"));
}

#[test]
fn a_callout_has_its_sign_and_its_text_where_the_layout_says() {
    let index = load(CONVEYOR);
    let scene =
        Scene::new(&index, &Staging::default(), &marked(some_bodies(&index, 1, 0)), &mut VolumeCache::default());
    let picture = picture::render(
        &scene,
        &scene.overview(Up::Z, 1.5),
        &Dragged::new(),
        &Signs::default(),
        Options::new(1500, 1000),
    )
    .unwrap();
    let image = image::load_from_memory(&picture::png(&picture.image).unwrap()).unwrap().into_rgba8();
    let share = |rect: hazmark_figure::layout::Rect, wanted: &dyn Fn([u8; 4]) -> bool| {
        let inside = image
            .enumerate_pixels()
            .filter(|(x, y, pixel)| rect.contains(dvec2((*x).into(), (*y).into())) && wanted(pixel.0));
        inside.count() as f64 / rect.size().element_product()
    };
    let placed = &picture.layout.callouts[0];
    assert!(share(placed.signs[0], &|pixel| redness(pixel) > 200) > 0.15);
    assert!(placed.lines.iter().all(|line| (0.08..0.5).contains(&share(line.rect, &|pixel| pixel[0] < 128))));
    assert_eq!(image[(0, 0)].0, [255; 4]);
}

#[test]
fn volumes_are_kept_between_scenes_and_impossible_sizes_refused() {
    let (index, mut cache) = (case("cylinder-tube"), VolumeCache::default());
    let marks = marked([Extent::Margin { around: vec![body(&index, 0)], margin_mm: 5.0 }]);
    let [first, second] = [(); 2].map(|()| Scene::new(&index, &Staging::default(), &marks, &mut cache));
    assert!(Arc::ptr_eq(&first.volumes[0].volume, &second.volumes[0].volume));
    let thumbnail =
        |width, height| picture::thumbnail(&first, &first.overview(Up::Z, 1.0), &Signs::default(), width, height);
    assert!(thumbnail(1, 1).is_ok() && thumbnail(0, 10).is_err() && thumbnail(16_000, 16_000).is_err());
}
