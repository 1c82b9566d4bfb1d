use glam::{DAffine3, DQuat, DVec3};
use hazmark_exchange::Error;
use hazmark_exchange::glb::{Options, export};
use hazmark_figure::{File, Publication};
use hazmark_record::Classification;
use hazmark_record::spatial::Extent;
use hazmark_step::{Bounds, Progress};
use serde_json::{Value, json};

use crate::machine::{Machine, awkward, case, contains, long};
use crate::readers::Written;

fn glb(publication: &Publication, leave_out: &[&str]) -> Result<Vec<File>, Error> {
    export(
        publication,
        &Options { leave_out: leave_out.iter().map(|&name| name.into()).collect() },
        &Progress::default(),
    )
}

/// The JSON of a file that the Khronos validator accepts.
fn validated(files: &[File]) -> Value {
    Written::new(files).assert_valid_gltf();
    let length = u32::from_le_bytes(files[0].bytes[12..16].try_into().unwrap()) as usize;
    serde_json::from_slice(&files[0].bytes[20..20 + length]).unwrap()
}

fn numbers<const N: usize>(value: &Value, otherwise: [f64; N]) -> [f64; N] {
    std::array::from_fn(|at| value[at].as_f64().unwrap_or(otherwise[at]))
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// Around the corners of the accessors' boxes, at and under a node.
fn bounds(gltf: &Value, node: &Value, parent: DAffine3) -> Bounds {
    let pose = parent
        * DAffine3::from_scale_rotation_translation(
            numbers(&node["scale"], [1.0; 3]).into(),
            DQuat::from_array(numbers(&node["rotation"], [0.0, 0.0, 0.0, 1.0])),
            numbers(&node["translation"], [0.0; 3]).into(),
        );
    let primitives = node.get("mesh").into_iter().flat_map(|mesh| each(&gltf["meshes"][index(mesh)]["primitives"]));
    let own = primitives.map(|primitive| {
        let positions = &gltf["accessors"][index(&primitive["attributes"]["POSITION"])];
        Bounds::of(["min", "max"].map(|end| DVec3::from(numbers(&positions[end], [0.0; 3])))).transformed(&pose)
    });
    let children = each(&node["children"]).map(|child| bounds(gltf, &gltf["nodes"][index(child)], pose));
    own.chain(children).fold(Bounds::EMPTY, Bounds::union)
}

#[test]
fn an_assembly_is_in_metres_with_y_up_and_shares_its_meshes() {
    let gltf = validated(&glb(&Machine::new(&case("assembly-nested-reuse.step")).external(), &[]).unwrap());
    let found = bounds(&gltf, &gltf["nodes"][index(&gltf["scenes"][0]["nodes"][0])], DAffine3::IDENTITY);
    // The case's own bounds are (-100, -77.14, -184.29) to (92.86, 80, 132.86) mm, with z up.
    assert!(found.min.abs_diff_eq(DVec3::new(-0.1, -0.184286, -0.08), 1e-5), "{found:?}");
    assert!(found.max.abs_diff_eq(DVec3::new(0.092857, 0.132857, 0.077143), 1e-5), "{found:?}");
    assert_eq!(each(&gltf["meshes"]).count(), 2);
    assert_eq!(each(&gltf["nodes"]).filter(|node| node.get("mesh").is_some()).count(), 13);
}

#[test]
fn faces_keep_their_colours_as_linear_factors() {
    let gltf = validated(&glb(&Machine::new(&case("colour-face.step")).external(), &[]).unwrap());
    let factor = |material: &Value| numbers(&material["pbrMetallicRoughness"]["baseColorFactor"], [0.0; 3]).into();
    let colours: Vec<DVec3> = each(&gltf["materials"]).map(factor).collect();
    // sRGB 255, 102, 0.
    assert!(colours.len() == 3 && colours.iter().any(|one| one.abs_diff_eq(DVec3::new(1.0, 0.13287, 0.0), 1e-4)));
}

#[test]
fn the_conveyor_has_its_zones_signs_and_hazards_and_ratings_only_if_internal() {
    let machine = Machine::conveyor();
    let (external, internal) = (machine.external(), machine.publish(Classification::Internal));
    let (files, record) = (glb(&external, &[]).unwrap(), external.published().revision());
    let gltf = validated(&files);
    let with = |key: &str| each(&gltf["nodes"]).filter(|node| node["extras"].get(key).is_some()).count();
    let placed = record.zones.iter().filter(|zone| zone.extent().is_some()).count();
    assert_eq!((with("zone"), with("sign")), (placed, record.stickers.len()));
    assert!(with("sign") > 0 && with("signs") > 0 && each(&gltf["textures"]).count() > 0);
    assert_eq!(each(&gltf["scenes"][0]["extras"]["hazards"]).count(), record.hazards.len());
    assert_eq!(gltf["scenes"][0]["extras"]["imprint"], external.imprint());
    assert_eq!((files[0].name.as_str(), external.warnings()), ("model-en.glb", vec![]));
    assert!(!contains(&files[0].bytes, "SECRET") && !contains(&files[0].bytes, "_rating"));
    assert!(contains(&glb(&internal, &[]).unwrap()[0].bytes, "initial_rating"));
}

#[test]
fn text_stays_text_and_an_internal_hazard_changes_no_external_byte() {
    let mut machine = Machine::new(&case("colour-face.step"));
    machine.mark_awkwardly(Extent::Topology(vec![machine.face(0, 0)]));
    let files = glb(&machine.external(), &[]).unwrap();
    let hazard = &validated(&files)["scenes"][0]["extras"]["hazards"][0];
    assert_eq!((&hazard["name"], &hazard["origin"]), (&json!(awkward()), &json!(long())));
    machine.mark_as(Classification::Internal, "SECRET", Extent::Topology(vec![machine.face(0, 1)]));
    assert!(glb(&machine.external(), &[]).unwrap() == files);
}

#[test]
fn a_part_that_is_left_out_leaves_no_name_mesh_or_margin() {
    let mut machine = Machine::new(&case("assembly-nested-reuse.step"));
    machine.mark("Near it", Extent::Margin { around: vec![machine.part(machine.instances("pin")[0])], margin_mm: 1.0 });
    let publication = machine.external();
    let files = glb(&publication, &["pin"]).unwrap();
    assert_eq!(each(&validated(&files)["meshes"]).count(), 1);
    assert!(!contains(&files[0].bytes, "pin") && contains(&files[0].bytes, "block"));
    assert_eq!(publication.warnings(), ["Z-1 Near it is not shown, because it lies on a part that is left out"]);
    assert!(matches!(glb(&publication, &["bolt"]), Err(Error::UnknownPart(name)) if name == "bolt"));
    assert!(matches!(glb(&publication, &["pin", "block"]), Err(Error::NothingLeft)));
}

#[test]
fn every_export_can_be_cancelled() {
    let (publication, progress) = (Machine::new(&case("colour-face.step")).external(), Progress::default());
    progress.cancel();
    assert!(matches!(export(&publication, &Options::default(), &progress), Err(Error::Cancelled)));
    assert!(matches!(hazmark_exchange::step::export(&publication, &progress), Err(Error::Cancelled)));
    let page = hazmark_exchange::html::export(&publication, &Default::default(), &progress);
    assert!(matches!(page, Err(Error::Cancelled)));
}
