use hazmark_record::Verdict::{self, Changed, Gone, Same, Unsure};

use crate::plates::{Built, Plate, askew, at, build, build_in, plate};

const HOLES: [[f64; 3]; 3] = [[20.0, 15.0, 4.0], [44.0, 15.0, 4.0], [68.0, 40.0, 7.0]];

fn drilled(length: f64, holes: &[[f64; 3]]) -> Plate {
    plate("Plate", [length, 60.0, 10.0], holes, &[at(0.0, 0.0, 0.0)])
}

/// Each face keeps its name, and all but the listed ones are the same.
#[track_caller]
fn expect(old: &Built, new: &Built, others: &[(&str, Verdict)]) {
    for (name, fate) in old.fates(new) {
        let verdict = others.iter().find(|other| other.0 == name).map_or(Same, |other| other.1);
        assert_eq!(fate, (verdict, if verdict == Gone { vec![] } else { vec![name] }), "{name}");
    }
}

#[test]
fn another_unit_and_origin_change_no_face() {
    let new = build_in(&[Plate { in_part: askew(), ..drilled(100.0, &HOLES) }], "$", 1000.0);
    let old = build(&[drilled(100.0, &HOLES)]);
    expect(&old, &new, &[]);
    assert!(!old.matched(&new).parts[0].as_ref().unwrap().has_moved());
}

#[test]
fn a_hole_that_grew_or_moved_by_a_few_hundredths_is_not_the_same() {
    for edited in [[20.0, 15.0, 4.025], [20.025, 15.0, 4.0], [24.0, 22.0, 5.0]] {
        let new = build(&[drilled(100.0, &[edited, HOLES[1], HOLES[2]])]);
        expect(&build(&[drilled(100.0, &HOLES)]), &new, &[("hole0", Changed), ("z0", Changed), ("z1", Changed)]);
    }
}

#[test]
fn a_removed_hole_is_gone_even_in_a_part_that_lies_askew() {
    let new = build(&[Plate { in_part: askew(), places: vec![askew()], ..drilled(100.0, &HOLES[..2]) }]);
    expect(&build(&[drilled(100.0, &HOLES)]), &new, &[("hole2", Gone), ("z0", Changed), ("z1", Changed)]);
}

#[test]
fn a_row_that_moved_by_nearly_its_pitch_keeps_its_order_and_is_not_laid_on_itself() {
    let row = |start: f64| (0..6).map(|step| [start + 24.0 * f64::from(step), 15.0, 4.0]).collect::<Vec<_>>();
    let (old, new) = (build(&[drilled(200.0, &row(60.0))]), build(&[drilled(222.0, &row(82.0))]));
    for (name, fate) in old.fates(&new) {
        assert_eq!(fate, (if name == "x0" { Same } else { Changed }, vec![name]));
    }
}

#[test]
fn a_hole_midway_between_two_new_ones_is_unsure() {
    let old = build(&[drilled(100.0, &[[50.0, 30.0, 4.0]])]);
    let new = build(&[drilled(100.0, &[[40.0, 30.0, 4.0], [60.0, 30.0, 4.0]])]);
    let (verdict, mut candidates) = old.fates(&new)["hole0"].clone();
    candidates.sort_unstable();
    assert_eq!((verdict, candidates), (Unsure, vec!["hole0", "hole1"]));
    assert_eq!(
        old.with_ids(&[]).fates(&new.with_ids(&[("hole0", "hole9"), ("hole1", "hole0")]))["hole0"],
        (Changed, vec!["hole1"])
    );
}

#[test]
fn lasting_ids_that_the_geometry_contradicts_give_unsure() {
    let old = build(&[drilled(100.0, &HOLES)]).with_ids(&[]);
    let new = build(&[drilled(100.0, &HOLES)]).with_ids(&[("hole0", "hole1"), ("hole1", "hole0")]);
    let fates = old.fates(&new);
    assert_eq!(fates["hole0"], (Unsure, vec!["hole0", "hole1"]));
    assert_eq!(fates["hole2"], (Same, vec!["hole2"]));
}

#[test]
fn a_symmetric_part_with_nothing_to_say_which_way_it_lies_is_unsure() {
    let new = build(&[Plate { in_part: askew(), places: vec![askew()], ..drilled(100.0, &[]) }]);
    let old = build(&[drilled(100.0, &[])]);
    assert!(
        old.fates(&new)
            .into_iter()
            .all(|(name, (verdict, candidates))| verdict == Unsure && candidates.contains(&name))
    );
}
