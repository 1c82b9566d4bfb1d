//! A model against a copy with other `#id`s, and with its entities and faces in reverse order.

use std::fs;
use std::io::Read;
use std::path::Path;

use hazmark_record::Verdict;
use hazmark_revise::{Matching, Tint};
use hazmark_step::{NoFolder, Progress, Tolerance, load};

const LAST_ID: u32 = 9_000_000;

fn renumbered(text: &str) -> String {
    let mut pieces = text.split('#');
    let head = pieces.next().unwrap().to_owned();
    let text = pieces.fold(head, |text, piece| {
        let (digits, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        text + "#" + &digits.parse().map(|id: u32| (LAST_ID - id).to_string()).unwrap_or_default() + rest
    });
    let (head, rest) = text.split_once("DATA;").unwrap();
    let (data, tail) = rest.rsplit_once("ENDSEC;").unwrap();
    let reordered = |entity: &str| match entity.split_once("CLOSED_SHELL('',(") {
        Some((id, list)) => {
            let (faces, end) = list.split_once(')').unwrap();
            format!("{id}CLOSED_SHELL('',({}){end}", faces.rsplit(',').collect::<Vec<_>>().join(","))
        }
        None => entity.to_owned(),
    };
    let entities: String = data.split_inclusive(";\n").collect::<Vec<_>>().into_iter().rev().map(reordered).collect();
    format!("{head}DATA;\n{entities}ENDSEC;{tail}")
}

fn expect_the_same(name: &str, text: &str) {
    let read = |text: &str| load(name, text.as_bytes(), &NoFolder, Tolerance::default(), &Progress::default()).unwrap();
    let (old, new) = (read(text), read(&renumbered(text)));
    let diff = Matching::new(&old, &new, &Progress::default()).unwrap().diff(&old, &new);
    assert!(diff.parts.iter().all(|part| part.verdict == Tint::Same), "{name}");
    for face in diff.faces {
        assert_eq!((face.verdict, face.new), (Verdict::Same, vec![LAST_ID - face.old]), "{name} #{}", face.old);
    }
}

#[test]
fn the_example_machines_are_the_same_throughout() {
    for name in ["conveyor/conveyor-a.step.gz", "robot-cell/robot-cell.step.gz"] {
        let file = fs::File::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes").join(name)).unwrap();
        let mut text = String::new();
        flate2::read::GzDecoder::new(file).read_to_string(&mut text).unwrap();
        expect_the_same(name, &text);
    }
}

fn case(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../step/tests/cases/{name}.step"))).unwrap()
}

#[test]
fn every_kind_of_surface_is_the_same_as_itself() {
    let names = "cone-seam-to-apex sphere-two-hemispheres sphere-vertex-loop torus-lemon torus-elbow spline-periodic \
        revolution-spline extrusion-oblique offset-spline edge-composite faceted-brep tessellated-faces assembly-nested-reuse";
    names.split_whitespace().for_each(|name| expect_the_same(name, &case(name)));
}

/// The verdicts and partner counts of the old faces, sorted.
fn verdicts(old: &str, new: &str) -> Vec<(Verdict, usize)> {
    let read = |name| load(name, case(name).as_bytes(), &NoFolder, Tolerance::default(), &Progress::default()).unwrap();
    let (old, new) = (read(old), read(new));
    let faces = Matching::new(&old, &new, &Progress::default()).unwrap().diff(&old, &new).faces;
    let mut verdicts: Vec<_> = faces.iter().map(|face| (face.verdict, face.new.len())).collect();
    verdicts.sort();
    verdicts
}

#[test]
fn a_seam_makes_no_difference_but_a_split_or_a_merge_does() {
    let (same, whole) = ((Verdict::Same, 1), (Verdict::Changed, 1));
    assert_eq!(verdicts("cylinder-seam", "cylinder-no-seam"), [same; 3]);
    assert_eq!(verdicts("cylinder-seam", "cylinder-two-halves"), [same, same, (Verdict::Changed, 2)]);
    assert_eq!(verdicts("cylinder-two-halves", "cylinder-seam"), [same, same, whole, whole]);
}
