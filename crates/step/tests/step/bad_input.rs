use std::fmt::Write as _;
use std::io::Write;

use hazmark_step::{Cause, Severity, Summary, limits};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::mutation::{check, mutate};
use crate::{case, expected, load_bytes};

const BLOCK: &str = "faceted-brep.step";

fn text(name: &str) -> String {
    std::fs::read_to_string(case(name)).unwrap()
}

fn area(bytes: &[u8]) -> f64 {
    Summary::of(&load_bytes(bytes).unwrap()).area_mm2
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Products 0 to `count` - 1, and an assembly usage for each pair of parent and child.
fn assembly(count: usize, usages: impl Iterator<Item = (usize, usize)>) -> Vec<u8> {
    let mut data = String::new();
    for id in (1..=count).map(|product| product * 3) {
        writeln!(
            data,
            "#{id}=PRODUCT('','P{}','',());#{}=PRODUCT_DEFINITION_FORMATION('','',#{id});",
            id / 3 - 1,
            id + 1
        )
        .unwrap();
        writeln!(data, "#{}=PRODUCT_DEFINITION('','',#{},$);", id + 2, id + 1).unwrap();
    }
    for (index, (parent, child)) in usages.enumerate() {
        let (id, parent, child) = (1_000_000 + index, parent * 3 + 5, child * 3 + 5);
        writeln!(data, "#{id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{parent},#{child},$);").unwrap();
    }
    format!("ISO-10303-21;HEADER;ENDSEC;DATA;\n{data}ENDSEC;END-ISO-10303-21;").into_bytes()
}

#[test]
fn the_error_names_the_file_and_the_cause() {
    let whole = text(BLOCK);
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b" \r\n", "empty"),
        (b"solid cube\nfacet normal", "not a STEP file"),
        (&whole.as_bytes()[..whole.len() / 2], "cut off"),
        (b"\x1f\x8b\x08\0\0\0", "cut off or damaged"),
        (&zipped(&[("a.txt", b"a"), ("b.txt", b"b")]), "holds no STEP file"),
        (&zipped(&[("a.stp", whole.as_bytes()), ("b.stp", whole.as_bytes())]), "a.stp, b.stp"),
        (&assembly(1, [].into_iter()), "no solid or surface"),
    ] {
        let message = load_bytes(bytes).unwrap_err().to_string();
        assert!(message.starts_with("machine.step: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_file_cut_anywhere_in_its_data_is_refused() {
    let whole = text(BLOCK);
    for length in 12..whole.rfind("ENDSEC").unwrap() {
        assert!(matches!(load_bytes(&whole.as_bytes()[..length]).unwrap_err().cause, Cause::CutOff), "{length}");
    }
}

#[test]
fn packing_and_text_encodings_change_nothing() {
    let (plain, want) = (text(BLOCK), expected()[BLOCK]["area_mm2"].as_f64().unwrap());
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(plain.as_bytes()).unwrap();
    for bytes in [
        gzip.finish().unwrap(),
        zipped(&[("readme.txt", b"hello"), ("models/Block.STP", plain.as_bytes())]),
        format!("\u{feff}{plain}").into_bytes(),
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        plain.replace('\n', "\r\n").into_bytes(),
        plain.replace('\n', "").into_bytes(),
        plain.to_lowercase().into_bytes(),
    ] {
        assert!((area(&bytes) - want).abs() < 1e-3);
    }
}

#[test]
fn text_that_looks_like_an_entity_does_not_mislead_the_parallel_scan() {
    let decoy = "a;\n#1=CARTESIAN_POINT(x);".repeat(40_000);
    let plain = text(BLOCK);
    let padded = plain.replacen("DATA;", &format!("DATA;/*{decoy}*/"), 1);
    assert_eq!(load_bytes(padded.as_bytes()).unwrap(), load_bytes(plain.as_bytes()).unwrap());
}

#[test]
fn assemblies_past_the_limits_are_refused() {
    let cause = |bytes: Vec<u8>| load_bytes(&bytes).unwrap_err().cause;
    assert!(matches!(cause(assembly(3, [(0, 1), (1, 2), (2, 1)].into_iter())), Cause::Cycle(name) if name == "P1"));
    assert!(matches!(cause(assembly(1, [(0, 0)].into_iter())), Cause::Cycle(_)));
    assert!(matches!(cause(assembly(5000, (1..5000).map(|child| (child - 1, child)))), Cause::TooDeep));
    assert!(matches!(cause(assembly(5000, (1..5000).map(|parent| (parent, parent - 1)))), Cause::TooDeep));
    assert!(matches!(cause(assembly(80, (2..160).map(|i| (i / 2 - 1, i / 2)))), Cause::TooManyOccurrences));
}

#[test]
fn a_dangling_reference_costs_one_face_and_is_named() {
    let plain = text(BLOCK);
    let line = plain.lines().find(|line| line.contains("PLANE(")).unwrap();
    let model = load_bytes(plain.replace(line, "").as_bytes()).unwrap();
    let lost: Vec<_> = model.bodies[0].faces.iter().filter(|face| face.triangles.is_empty()).collect();
    let problem = model.problems.iter().find(|problem| problem.severity == Severity::Lost).unwrap();
    assert_eq!((lost.len(), problem.id), (1, Some(lost[0].id)));
    assert!(problem.message.contains(line.split(['=', ' ']).next().unwrap()) && problem.part.is_some(), "{problem}");
    assert!(!lost[0].edges.is_empty(), "the face keeps its outline");
}

#[test]
fn a_vast_face_is_meshed_coarsely_and_reported() {
    let model = load_bytes(text("sphere-vertex-loop.step").replace(".MILLI.", ".KILO.").as_bytes()).unwrap();
    let (body, want) = (&model.bodies[0], expected()["sphere-vertex-loop.step"]["area_mm2"].as_f64().unwrap() * 1e12);
    assert!((body.faces[0].area_mm2 / want - 1.0).abs() < 0.01 && body.open_edges == 0);
    assert!(model.problems.iter().any(|p| p.id == Some(body.faces[0].id) && p.message.contains("coarsely")));
}

#[test]
fn a_small_file_of_many_vast_faces_keeps_to_its_budget() {
    let model = load_bytes(text("flags-on-spheres.step").replace(".MILLI.", ".KILO.").as_bytes()).unwrap();
    assert!(model.bodies.iter().map(|body| body.vertices.len() as u64).sum::<u64>() < limits::FILE_POINTS);
    assert!(model.problems.iter().all(|problem| problem.message.contains("coarsely")), "{:?}", model.problems);
}

#[test]
fn an_open_surface_model_is_no_solid_whatever_its_shell_is_called() {
    let model = load_bytes(text("open-shell.step").replace("OPEN_SHELL", "CLOSED_SHELL").as_bytes()).unwrap();
    assert!(!model.bodies[0].solid && model.bodies[0].open_edges == 0 && model.problems.is_empty());
}

#[test]
fn an_arc_with_its_vertices_exchanged_keeps_its_side() {
    let (plain, want) = (text("cylinder-two-halves.step"), &expected()["cylinder-two-halves.step"]["volume_mm3"]);
    for line in plain.lines().filter(|line| line.contains("EDGE_CURVE")) {
        let mut attributes: Vec<&str> = line.split(',').collect();
        attributes.swap(1, 2);
        let model = load_bytes(plain.replace(line, &attributes.join(",")).as_bytes()).unwrap();
        assert!((model.bodies[0].volume_mm3() / want.as_f64().unwrap() - 1.0).abs() < 0.01, "{line}");
        assert!(matches!(&model.problems[..], [only] if only.message.contains("vertices")), "{:?}", model.problems);
    }
}

#[test]
fn a_garbled_unit_prefix_is_not_taken_for_metres() {
    for garbled in ["0MILLI.", "$MILLI."] {
        let message = load_bytes(text(BLOCK).replace(".MILLI.", garbled).as_bytes()).unwrap_err().to_string();
        assert!(message.contains("unknown prefix"), "{message}");
    }
}

#[test]
fn a_boundary_far_off_its_surface_is_not_refined_without_end() {
    let tilted = text("cone-degrees.step").replace("#10=DIRECTION('',(0.,0.,1.))", "#10=DIRECTION('',(1.,0.,0.))");
    let model = load_bytes(tilted.replace(".MILLI.", "$").as_bytes()).unwrap();
    assert!(model.bodies[0].vertices.len() < limits::FACE_POINTS / 4);
    assert!(model.problems.iter().any(|problem| problem.message.contains("off its surface")));
}

#[test]
fn an_edge_that_strays_for_kilometres_costs_its_face_and_no_endless_mesh() {
    for (name, sound, astray) in [
        ("spline-cylinder-seam.step", "(20.,-20.,50.)", "(1e11,-20.,50.)"),
        ("spline-cylinder-no-seam.step", "(20.,-20.,0.)", "(20.,-1e11,0.)"),
        ("revolution-skew-line.step", "#12,25.)", "#12,1e11)"),
    ] {
        let model = load_bytes(text(name).replacen(sound, astray, 1).as_bytes()).unwrap();
        let lost = |problem: &&hazmark_step::Problem| problem.severity == Severity::Lost;
        assert!(model.problems.iter().filter(lost).any(|p| p.message.contains("a metre off its surface")), "{name}");
        assert!(model.bodies[0].vertices.len() <= limits::EDGE_POINTS, "{name}");
    }
}

#[test]
fn sides_that_all_cross_in_one_place_are_split_there() {
    let flat =
        text("revolution-circle.step").replace("#2=DIRECTION('',(0.,-1.,0.))", "#2=DIRECTION('',(1e300,-1.,0.))");
    let model = load_bytes(flat.replace("#11=DIRECTION('',(0.,0.,1.))", "#11=DIRECTION(0.,1.))").as_bytes()).unwrap();
    assert_eq!(check(&model), Ok(()));
    assert!(model.problems.iter().any(|problem| problem.id == Some(30)), "{:?}", model.problems);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_mutated_file_gives_an_error_or_accounts_for_every_face(
        name in proptest::sample::select(expected().keys().cloned().collect::<Vec<_>>()),
        changes in proptest::collection::vec(any::<[usize; 3]>(), 1..4),
    ) {
        let mut bytes = std::fs::read(case(&name)).unwrap();
        changes.into_iter().for_each(|change| mutate(&mut bytes, change));
        if let Ok(model) = load_bytes(&bytes) {
            prop_assert_eq!(check(&model), Ok(()));
        }
    }
}
