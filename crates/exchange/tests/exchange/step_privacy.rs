//! What an external STEP export must not pass on from its source file.

use hazmark_exchange::Error;
use hazmark_exchange::step::export;
use hazmark_record::Classification;
use hazmark_record::spatial::{Extent, Solid};
use hazmark_step::Progress;

use crate::machine::{Machine, case, contains};
use crate::readers::Written;
use crate::step::step;

#[test]
fn authors_folders_and_comments_of_the_source_stay_in_the_house() {
    let text = std::fs::read_to_string(case("colour-face.step")).unwrap();
    let header = "ISO-10303-21;\nHEADER;\n/* Saved by SECRET */\nFILE_DESCRIPTION(('SECRET; ENDSEC;'),'2;1');\n\
        FILE_NAME(/* name */ 'C:\\\\SECRET\\\\a.step','2020-02-03T04:05:06',('SECRET'),('SECRET'),'x','y','SECRET');\n";
    let people = "DATA;\n#9001=PERSON('SECRET','SECRET','SECRET',$,$,$);\n#9002=ORGANIZATION('SECRET','SECRET','');\n\
        #9003=DESCRIPTIVE_REPRESENTATION_ITEM('Author','SECRET'); /* SECRET */\n\
        #9004=DESCRIPTIVE_REPRESENTATION_ITEM('Source','From D:\\\\SECRET work\\\\press.iam');\n\
        #9005=DESCRIPTIVE_REPRESENTATION_ITEM('Origin','/home/SECRET/press.FCStd');\n\
        #9006=DESCRIPTIVE_REPRESENTATION_ITEM('Material','S235 / 1.0038 / hot rolled');";
    let source = header.to_owned() + &text[text.find("FILE_SCHEMA").unwrap()..].replace("DATA;", people);
    let mut machine = Machine::from_bytes(source.into(), &case(""));
    machine.mark("Top", Extent::Topology(vec![machine.face(0, 0)]));
    let files = step(&machine.external());
    assert!(!contains(&files[0].bytes, "SECRET"), "{}", String::from_utf8_lossy(&files[0].bytes[..1500]));
    assert!(["AP242_MANAGED", "S235 / 1.0038 / hot rolled"].iter().all(|kept| contains(&files[0].bytes, kept)));
    assert_eq!(Written::new(&files).in_open_cascade()["parts"][0]["name"], "block");

    machine.mark_as(Classification::Internal, "SECRET", Extent::Topology(vec![machine.face(0, 1)]));
    assert!(step(&machine.external()) == files);
    assert!(contains(&step(&machine.publish(Classification::Internal))[0].bytes, "Saved by SECRET"));
}

#[test]
fn emptying_a_string_that_was_never_closed_spares_the_next_entity() {
    let files = step(&Machine::new(&case("garbled-open-string.step")).external());
    let again = Machine::from_bytes(files[0].bytes.clone(), &case(""));
    assert!(again.model().problems.is_empty() && !contains(&files[0].bytes, "lost"));
}

#[test]
fn the_zones_of_an_earlier_internal_export_are_stripped_or_else_refused() {
    let mut machine = Machine::new(&case("colour-face.step"));
    let before = step(&machine.external());
    let (solid, rotation) = (Solid::Sphere { radius_mm: 5.0 }, [0.0, 0.0, 0.0, 1.0]);
    machine.mark_as(
        Classification::Internal,
        "SECRET",
        Extent::Solid { solid, frame: None, centre: [0.0; 3], rotation },
    );
    machine.mark_as(Classification::Internal, "SECRET", Extent::Topology(vec![machine.face(0, 1)]));
    let internal = String::from_utf8(step(&machine.publish(Classification::Internal)).remove(0).bytes).unwrap();
    assert!(internal.contains("SECRET"));
    assert!(step(&Machine::from_bytes(internal.clone().into(), &case("")).external()) == before);

    // A CAD system keeps the names, and drops the comments by which the zones are found.
    let rewritten: Vec<_> = internal.lines().filter(|line| !line.starts_with("/*")).collect();
    let machine = Machine::from_bytes(rewritten.join("\n").into(), &case(""));
    assert!(matches!(export(&machine.external(), &Progress::default()), Err(Error::InternalLeftovers)));
}
