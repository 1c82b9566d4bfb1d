use std::f64::consts::PI;
use std::io::{Cursor, Write};

use glam::{DAffine3, DQuat, DVec3};
use hazmark_exchange::step::{export, read_zones};
use hazmark_figure::{File, Publication};
use hazmark_record::spatial::{Extent, Member, Solid, Target};
use hazmark_record::{Classification, PsiRevision};
use hazmark_step::{DiskFolder, Folder, NoFolder, Progress, Tolerance};
use serde_json::{Value, json};

use crate::machine::{Machine, awkward, case, contains, long};
use crate::readers::Written;

const ZONE_COLOUR: [u8; 3] = [250, 56, 8];

pub fn step(publication: &Publication) -> Vec<File> {
    export(publication, &Progress::default()).unwrap()
}

fn all<'a>(report: &'a Value, key: &'a str, part: &'a str) -> impl Iterator<Item = &'a Value> {
    let parts = report["parts"].as_array().unwrap().iter();
    let named = parts.filter(move |one| one["name"].as_str().unwrap().starts_with(part));
    named.flat_map(move |one| one[key].as_array().unwrap())
}

fn measures(of: &Value) -> (f64, DVec3) {
    (of["size"].as_f64().unwrap(), DVec3::from([0, 1, 2].map(|axis| of["centre"][axis].as_f64().unwrap())))
}

fn middle_of(machine: &Machine, instance: usize, rectangle: usize) -> DVec3 {
    let body = machine.model().body_of(instance);
    let corners = body.face_vertices(&body.faces[rectangle]).iter().map(|corner| corner.point());
    machine.model().instances[instance].world_from_mesh.transform_point3(hazmark_step::Bounds::of(corners).centre())
}

/// Open CASCADE must find just these rectangles in the colour of zones, each on its layer.
fn assert_coloured(report: &Value, machine: &Machine, wanted: &[(&str, usize, usize)]) {
    let coloured: Vec<_> = all(report, "faces", "").filter(|face| face["colour"] == json!(ZONE_COLOUR)).collect();
    assert_eq!(coloured.len(), wanted.len(), "{coloured:?}");
    for &(layer, instance, face) in wanted {
        let body = machine.model().body_of(instance);
        let middle = middle_of(machine, instance, face);
        let is_it = |found: &&Value| {
            let (area, centre) = measures(found);
            (area - body.faces[face].area_mm2).abs() < 0.01
                && centre.distance(middle) < 0.001
                && found["layers"].as_array().unwrap().contains(&json!(layer))
        };
        assert!(coloured.iter().any(is_it), "{layer} at {middle}: {coloured:?}");
    }
}

#[test]
fn a_zone_overrides_a_faces_colour_and_its_texts_come_out_as_typed() {
    let mut machine = Machine::new(&case("colour-face.step"));
    let (model, mut faces) = (machine.model(), 0..6);
    let own = faces.clone().find(|&face| model.body_of(0).faces[face].colour.is_some()).unwrap();
    let plain = faces.find(|&face| model.body_of(0).faces[face].colour.is_none()).unwrap();
    machine.mark("Quetschstelle 挤压", Extent::Topology(vec![machine.face(0, own), machine.face(0, plain)]));
    let edge = Member { target: Target::Edge(machine.model().body_of(0).edges[0].id), ..machine.part(0) };
    machine.mark_awkwardly(Extent::Topology(vec![edge]));
    let files = step(&machine.external());
    assert!(files[0].name == "model-en.step" && files[0].bytes.is_ascii());
    let report = Written::new(&files).in_open_cascade();
    assert_coloured(&report, &machine, &[("Z-1 Quetschstelle 挤压", 0, own), ("Z-1 Quetschstelle 挤压", 0, plain)]);
    assert_eq!((&report["roots"], &report["parts"][1]["edges"]), (&json!(["block", "Hazard zones"]), &json!(1)));
    assert_eq!(report["properties"]["Hazmark H-2"], awkward());
    assert_eq!(report["properties"]["Hazmark H-2 Origin"], long());
    assert_eq!(report["properties"]["Hazmark Revision"], machine.external().imprint());
}

#[test]
fn a_zone_on_one_occurrence_colours_no_other_in_one_file_or_across_several() {
    for name in ["assembly-nested-reuse.step", "external-nested/assembly.step"] {
        let mut machine = Machine::new(&case(name));
        let mut parts = [machine.instances("block"), machine.instances("pin")];
        parts.sort_by_key(Vec::len);
        let (everywhere, one) = (&parts[0], parts[1][1]);
        machine.mark("One", Extent::Topology(vec![machine.face(one, 2)]));
        machine.mark("All", Extent::Topology(everywhere.iter().map(|&at| machine.face(at, 1)).collect()));
        let report = Written::new(&step(&machine.external())).in_open_cascade();
        let wanted: Vec<_> = everywhere.iter().map(|&at| ("Z-2 All", at, 1)).chain([("Z-1 One", one, 2)]).collect();
        assert_coloured(&report, &machine, &wanted);
        assert_eq!(report["roots"].as_array().unwrap().len(), 1, "{name}");
        assert_eq!(all(&report, "solids", "").count(), machine.model().instances.len(), "{name}");
    }
}

#[test]
fn a_face_of_a_mirrored_occurrence_is_faceted_where_it_lies() {
    let mut machine = Machine::new(&case("assembly-nested-reuse.step"));
    let (mut model, one) = (machine.model().clone(), machine.instances("block")[0]);
    let (mirror, occurrence) = (DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0)), model.instances[one].occurrence);
    for pose in [&mut model.instances[one].world_from_mesh, &mut model.occurrences[occurrence as usize].world_from_part]
    {
        *pose = mirror * *pose;
    }
    machine.index = hazmark_spatial::Index::new(model.into());
    machine.mark("Mirrored", Extent::Topology(vec![machine.face(one, 0)]));
    let report = Written::new(&step(&machine.external())).in_open_cascade();
    let [(area, a), (_, b)] = all(&report, "faces", "Z-1").map(measures).collect::<Vec<_>>()[..] else {
        panic!("{report}")
    };
    assert!((2.0 * area - machine.model().body_of(one).faces[0].area_mm2).abs() < 0.01);
    assert!(a.midpoint(b).distance(middle_of(&machine, one, 0)) < 0.001);
}

fn in_inches() -> Machine {
    let text = std::fs::read_to_string(case("colour-face.step")).unwrap();
    let inch = "(CONVERSION_BASED_UNIT('INCH',#9001) LENGTH_UNIT() NAMED_UNIT(#9002));\n\
                #9001=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#9003);\n\
                #9002=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#9003=(LENGTH_UNIT()";
    Machine::from_bytes(text.replace("(LENGTH_UNIT()", inch).into(), &case(""))
}

#[test]
fn volumes_are_exact_solids_in_a_file_in_inches() {
    let mut machine = in_inches();
    assert!((machine.model().bounds().size().x - 40.0 * 25.4).abs() < 1e-3);
    let (centre, rotation) = ([100.0, -250.0, 700.0], DQuat::from_rotation_x(PI / 2.0).to_array());
    let solids = [
        (Solid::Box { size_mm: [100.0, 200.0, 300.0] }, 6e6),
        (Solid::Cylinder { radius_mm: 50.0, height_mm: 400.0 }, PI * 1e6),
        (Solid::Sphere { radius_mm: 300.0 }, 36e6 * PI),
    ];
    for (solid, _) in solids {
        machine.mark("Volume", Extent::Solid { solid, frame: None, centre, rotation });
    }
    let written = Written::new(&step(&machine.external()));
    let report = written.in_open_cascade();
    for (at, (_, volume_mm3)) in solids.into_iter().enumerate() {
        let name = format!("Z-{} Volume", at + 1);
        let [solid] = all(&report, "solids", &name).collect::<Vec<_>>()[..] else { panic!("{name}: {report}") };
        let (size, middle) = measures(solid);
        assert!(solid["valid"] == true && (size / volume_mm3 - 1.0).abs() < 1e-4, "{name}: {solid}");
        assert!(middle.distance(centre.into()) < 0.05, "{name}: {solid}");
        let is_marked = |face: &Value| face["colour"] == json!(ZONE_COLOUR) && face["layers"][0] == name;
        assert!(all(&report, "faces", &name).next().is_some_and(is_marked));
    }
    let model = hazmark_step::load_path(written.main(), Tolerance::default(), &Progress::default()).unwrap();
    assert!(model.instance_bounds(1).size().abs_diff_eq(DVec3::new(100.0, 300.0, 200.0), 0.01));
    assert!(
        model.problems.is_empty() && model.bodies.iter().all(|body| body.volume_mm3() > 0.0),
        "{:?}",
        model.problems
    );
}

#[test]
fn a_margin_is_a_closed_solid_of_few_faces_that_never_falls_short() {
    let mut machine = Machine::new(&case("colour-face.step"));
    machine.mark("Margin", Extent::Margin { around: vec![machine.part(0)], margin_mm: 10.0 });
    let written = Written::new(&step(&machine.external()));
    let report = written.in_open_cascade();
    let [solid] = all(&report, "solids", "Z-1").collect::<Vec<_>>()[..] else { panic!("{report}") };
    // Steiner's formula for a block of 40 x 30 x 20 mm.
    let true_mm3 = 24_000.0 + 5200.0 * 10.0 + PI * 100.0 * 90.0 + 4.0 / 3.0 * PI * 1000.0;
    assert!(solid["valid"] == true && (1.0..1.12).contains(&(measures(solid).0 / true_mm3)), "{solid}");

    let model = hazmark_step::load_path(written.main(), Tolerance::default(), &Progress::default()).unwrap();
    let (hull, pose) = (model.body_of(1), model.instances[1].world_from_mesh);
    assert!(hull.faces.len() < 2000 && hull.open_edges == 0, "{}", hull.faces.len());
    for [a, b, c] in hull.triangles.iter().map(|&triangle| hull.corners(triangle)) {
        for point in [a, (a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (a + b + c) / 3.0] {
            let point = pose.transform_point3(point);
            assert!(point.distance(point.clamp(DVec3::ZERO, DVec3::new(40.0, 30.0, 20.0))) >= 10.0, "{point}");
        }
    }
}

#[test]
fn a_face_that_the_file_gives_as_triangles_is_coloured_too() {
    let mut machine = Machine::new(&case("tessellated-faces.step"));
    machine.mark("Triangles", Extent::Topology(vec![machine.face(0, 0)]));
    let written = Written::new(&step(&machine.external()));
    let model = hazmark_step::load_path(written.main(), Tolerance::default(), &Progress::default()).unwrap();
    assert_eq!(model.body_of(0).faces[0].colour, Some([250, 56, 8, 255]));
}

/// A new project from an export.
fn taken_back(bytes: &[u8], folder: &dyn Folder, beside: &str) -> Machine {
    let marked = read_zones(bytes, folder).unwrap().unwrap();
    let mut machine = Machine::from_bytes(marked.model, &case(beside));
    machine.apply(marked.edits);
    machine
}

fn zones_and_hazards(record: &PsiRevision) -> Value {
    let zones = record.zones.iter().map(|zone| json!([zone.name, zone.classification, zone.extent()]));
    let hazards = record.hazards.iter().filter(|hazard| hazard.dismissed.is_none()).map(|hazard| {
        let zones: Vec<_> = record.zones_of(hazard.id).iter().map(|zone| &zone.name).collect();
        json!([hazard.name, hazard.origin, hazard.classification, hazard.signs, zones])
    });
    let stickers = record.stickers.iter().map(|sticker| json!([sticker.sign, sticker.sticking]));
    zones.chain(hazards).chain(stickers).collect()
}

#[test]
fn the_conveyors_zones_and_its_own_text_come_back_from_an_export() {
    let mut machine = Machine::conveyor();
    machine.mark_awkwardly(Extent::Topology(vec![machine.face(0, 0)]));
    let solid = Solid::Cylinder { radius_mm: 0.1 + 0.2, height_mm: 1.0 / 3.0 };
    let (frame, rotation) = (Some(machine.part(3).path), DQuat::from_rotation_y(0.7).to_array());
    machine.mark_as(Classification::Internal, "Exact", Extent::Solid { solid, frame, centre: [1e-9; 3], rotation });
    let again = taken_back(&step(&machine.publish(Classification::Internal))[0].bytes, &NoFolder, "");
    assert_eq!(zones_and_hazards(again.editor.current()), zones_and_hazards(machine.editor.current()));
    let text = |machine: &Machine| {
        let shape = machine.editor.project().shape(machine.editor.current()).unwrap();
        hazmark_step::source::text(machine.editor.files().get(&shape.file).unwrap()).unwrap().into_owned()
    };
    assert!(text(&again) == text(&machine));
}

#[test]
fn a_zipped_split_assembly_becomes_files_that_find_each_other() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for entry in std::fs::read_dir(case("external-nested")).unwrap().flatten() {
        zip.start_file(entry.file_name().to_string_lossy(), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&std::fs::read(entry.path()).unwrap()).unwrap();
    }
    let mut machine = Machine::from_bytes(zip.finish().unwrap().into_inner(), &case(""));
    machine.mark("All", Extent::Topology(machine.instances("pin").iter().map(|&at| machine.face(at, 0)).collect()));
    let solid = Solid::Sphere { radius_mm: 5.0 };
    machine.mark("Ball", Extent::Solid { solid, frame: None, centre: [0.0; 3], rotation: [0.0, 0.0, 0.0, 1.0] });
    let files = step(&machine.external());
    assert!(files[1].name == "model-part-001-en.step" && !contains(&files[0].bytes, "arm.step"));

    let written = Written::new(&files);
    let marked = read_zones(&files[0].bytes, &DiskFolder::beside(written.main())).unwrap().unwrap();
    let again =
        hazmark_step::load("model", &marked.model, &marked, Tolerance::default(), &Progress::default()).unwrap();
    assert!(again.occurrences == machine.model().occurrences && again.bodies == machine.model().bodies);
    assert_eq!(marked.edits.len(), 6);
}

#[test]
fn zones_that_are_cut_off_or_garbled_are_refused_and_a_plain_model_has_none() {
    let mut machine = Machine::new(&case("colour-face.step"));
    assert!(read_zones(&std::fs::read(case("colour-face.step")).unwrap(), &NoFolder).unwrap().is_none());
    machine.mark("Top", Extent::Topology(vec![machine.face(0, 0)]));
    let text = String::from_utf8(step(&machine.external()).remove(0).bytes).unwrap();
    for damaged in [text.replace("/* Hazmark zones: end */", ""), text.replace("\"topology\"", "\"top")] {
        let error = read_zones(damaged.as_bytes(), &NoFolder).err().unwrap();
        assert!(error.to_string().starts_with("the Hazmark zones in this file cannot be read"), "{error}");
    }
}
