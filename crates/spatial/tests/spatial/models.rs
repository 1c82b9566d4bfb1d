//! Small models whose sizes are known from the program that generated them.

use std::path::Path;
use std::sync::Arc;

use glam::{DVec2, DVec3, dvec2};
use hazmark_record::spatial::{Member, Staging, Target, Up, Visibility};
use hazmark_spatial::{Element, Index, Lens, Place, Stage, camera};
use hazmark_step::{Bounds, Progress, Tolerance};

pub const SIZE_PX: DVec2 = dvec2(900.0, 600.0);

pub fn load(path: &str) -> Arc<Index> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path);
    Index::new(Arc::new(hazmark_step::load_path(&path, Tolerance::default(), &Progress::default()).unwrap()))
}

pub fn case(name: &str) -> Arc<Index> {
    load(&format!("crates/step/tests/cases/{name}.step"))
}

/// Radii of 12 and 20 mm about z, from z = 0 to 50.
pub fn tube() -> Arc<Index> {
    case("cylinder-tube")
}

/// Three blocks of 40 x 30 x 20 mm, at x = 0, 50 and 100, and a staging that shows them all.
pub fn row() -> (Arc<Index>, Staging) {
    let index = case("invisible-occurrence");
    let visibility = (0..3).map(|at| (part(&index, at), Visibility::Shown)).collect();
    (index, Staging { visibility, ..Staging::default() })
}

pub fn part(index: &Index, instance: usize) -> Member {
    Member { path: index.model().occurrence_of(instance).path.clone(), target: Target::Part }
}

pub fn body(instance: usize) -> Place {
    Place { instance, element: Element::Body }
}

/// The face or edge with these bounds.
pub fn spanning(index: &Arc<Index>, min: [f64; 3], max: [f64; 3]) -> Place {
    let stage = Stage::new(index, &Staging::default());
    let of = |instance| {
        let body = index.model().body_of(instance);
        let elements = (0..body.edges.len()).map(Element::Edge).chain((0..body.faces.len()).map(Element::Face));
        elements.map(move |element| Place { instance, element })
    };
    let fits = |found: Bounds| found.min.abs_diff_eq(min.into(), 0.3) && found.max.abs_diff_eq(max.into(), 0.3);
    (0..index.model().instances.len()).flat_map(of).find(|&place| fits(stage.bounds_of(&[place]))).unwrap()
}

pub fn lens_from(stage: &Stage, towards_eye: DVec3) -> Lens {
    let start = camera::looking_from(&camera::overview(&[], Up::Z, 1.5, camera::FILL), towards_eye, Up::Z);
    Lens::new(&camera::fit_bounds(&start, &stage.bounds, 1.5, camera::FILL), SIZE_PX, &stage.bounds)
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, slack: f64) {
    assert!((actual - expected).abs() <= slack, "{actual} is not within {slack} of {expected}");
}
