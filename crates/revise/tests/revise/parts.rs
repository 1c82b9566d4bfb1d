use std::path::Path;

use glam::DAffine3;
use hazmark_revise::{Cancelled, Matching, Tint};
use hazmark_step::{Model, Progress, Tolerance, load_path};

use crate::plates::{Built, Plate, askew, at, build, plate};

fn base() -> Plate {
    plate("Base", [600.0, 400.0, 20.0], &[[50.0, 60.0, 9.0]], &[at(0.0, 0.0, 0.0)])
}

fn blocks(xs: &[f64]) -> Plate {
    plate("Block", [20.0, 12.0, 8.0], &[[5.0, 4.0, 2.0]], &xs.iter().map(|&x| at(x, 100.0, 30.0)).collect::<Vec<_>>())
}

fn fates(old: &Built, new: &Built) -> Vec<(Tint, String)> {
    let parts = old.matched(new).diff(&old.model, &new.model).parts.into_iter();
    parts.map(|part| (part.verdict, part.new_path.unwrap_or_default().into())).collect()
}

fn wanted(fates: &[(Tint, &str)]) -> Vec<(Tint, String)> {
    fates.iter().map(|&(tint, path)| (tint, path.into())).collect()
}

#[test]
fn identical_parts_are_told_apart_by_place_and_not_by_name_or_number() {
    let old = build(&[base(), blocks(&[100.0, 200.0, 300.0])]);
    let new = build(&[base(), Plate { name: "Stop", ..blocks(&[300.0, 100.0]) }]);
    assert_eq!(
        fates(&old, &new),
        wanted(&[(Tint::Same, "Base"), (Tint::Same, "Stop:2"), (Tint::Gone, ""), (Tint::Same, "Stop:1")])
    );
}

#[test]
fn identical_parts_go_with_the_part_that_they_moved_with() {
    let slide = |x| plate("Slide", [200.0, 50.0, 10.0], &[[9.0, 9.0, 3.0]], &[at(x, 90.0, 20.0)]);
    let old = build(&[base(), slide(90.0), blocks(&[100.0, 150.0])]);
    let new = build(&[base(), slide(135.0), blocks(&[145.0, 195.0])]);
    assert_eq!(
        fates(&old, &new)[1..],
        wanted(&[(Tint::Moved, "Slide"), (Tint::Moved, "Block:1"), (Tint::Moved, "Block:2")])
    );
}

#[test]
fn a_part_midway_between_two_new_copies_is_unsure() {
    assert_eq!(
        fates(&build(&[base(), blocks(&[200.0])]), &build(&[base(), blocks(&[150.0, 250.0])]))[1].0,
        Tint::Unsure
    );
}

#[test]
fn a_new_origin_of_the_whole_model_moves_no_part() {
    let plates = [base(), blocks(&[100.0, 200.0])];
    let turned =
        plates.clone().map(|one| Plate { places: one.places.iter().map(|place| askew() * *place).collect(), ..one });
    let (old, new) = (build(&plates), build(&turned));
    assert!(old.matched(&new).new_from_old.abs_diff_eq(askew(), 1e-4));
    assert_eq!(fates(&old, &new), wanted(&[(Tint::Same, "Base"), (Tint::Same, "Block:1"), (Tint::Same, "Block:2")]));
}

fn scene(name: &str) -> Model {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes").join(name);
    load_path(&path, Tolerance::default(), &Progress::default()).unwrap()
}

/// Revision B is 400 mm longer, has a larger drive roller and lacks a guard: see `scenes/generate/conveyor`.
#[test]
fn the_conveyor_changes_as_it_was_built_to() {
    let (old, new) = (scene("conveyor/conveyor-a.step.gz"), scene("conveyor/conveyor-b.step.gz"));
    let matching = Matching::new(&old, &new, &Progress::default()).unwrap();
    assert!(!matching.is_unrelated() && matching.new_from_old == DAffine3::IDENTITY);
    for part in matching.diff(&old, &new).parts {
        let path = part.path.unwrap();
        let tint = match path {
            "Guards/Tail nip guard" => Tint::Gone,
            "Frame/Side frame:1" | "Frame/Side frame:2" | "Belt" | "Drive end/Drive roller" => Tint::Changed,
            "Frame/Cross member:4" => Tint::Moved,
            _ if path.starts_with("Tail end/") || path.starts_with("Frame/Leg stand:2/") => Tint::Moved,
            _ => Tint::Same,
        };
        assert_eq!((part.verdict, part.new_path), (tint, Some(path).filter(|_| tint != Tint::Gone)), "{path}");
        assert!((part.moved_mm - if tint == Tint::Moved { 400.0 } else { 0.0 }).abs() < 0.01, "{path}");
    }
}

#[test]
fn another_machine_is_unrelated() {
    let (old, new) = (scene("conveyor/conveyor-a.step.gz"), scene("robot-cell/robot-cell.step.gz"));
    assert!(Matching::new(&old, &new, &Progress::default()).unwrap().is_unrelated());
}

#[test]
fn a_cancelled_match_gives_no_result() {
    let (model, progress) = (build(&[base()]).model, Progress::default());
    progress.cancel();
    assert_eq!(Matching::new(&model, &model, &progress).err(), Some(Cancelled));
}
