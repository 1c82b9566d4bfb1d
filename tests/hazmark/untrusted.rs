//! Files from others get a clear refusal within a memory cap, and write nothing.

use std::fs::{self, File};
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use zip::write::SimpleFileOptions;

use crate::run::{Desk, Outcome, first_face};

const MODEL: &str = "colour-solid.step";
const CAP_BYTES: usize = 400 << 20;

/// The limit on processor time is only there so that a hang fails the test.
fn capped(desk: &Desk, line: &str) -> Outcome {
    let cap = format!("--data={CAP_BYTES}");
    desk.shell(&["RAYON_NUM_THREADS=2", "prlimit", &cap, "--cpu=120"], &format!("exec hazmark {line}"))
}

/// Each entry is its bytes, so many times.
fn zip(desk: &Desk, name: &str, entries: &[(&str, &[u8], usize)]) {
    let mut zip = zip::ZipWriter::new(File::create(desk.path(name)).unwrap());
    for (name, bytes, times) in entries {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        (0..*times).for_each(|_| zip.write_all(bytes).unwrap());
    }
    zip.finish().unwrap();
}

fn svg(content: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><rect width="9" height="9"/>{content}</svg>"#)
}

/// A picture that claims to have 30,000 x 30,000 pixels.
fn giant_png() -> Vec<u8> {
    let mut png = hazmark_figure::picture::png(&image::RgbaImage::new(1, 1)).unwrap();
    png[16..24].copy_from_slice([30_000_u32.to_be_bytes(); 2].as_flattened());
    let mut crc = flate2::Crc::new();
    crc.update(&png[12..29]);
    png[29..33].copy_from_slice(&crc.sum().to_be_bytes());
    png
}

fn costly_artwork() -> Vec<(Vec<u8>, &'static str)> {
    let doubling = |level| format!(r##"<g id="g{}"><use href="#g{level}"/><use href="#g{level}"/></g>"##, level + 1);
    let clip = |level| {
        let twice = format!(r#"<rect class="c{level}" width="9" height="9"/>"#).repeat(2);
        format!(
            r#"<style>.c{level} {{clip-path: url(#c{level})}}</style><clipPath id="c{}">{twice}</clipPath>"#,
            level + 1
        )
    };
    let clips = String::from_iter((0..30).map(clip)) + r#"<rect clip-path="url(#c30)" width="9" height="9"/>"#;
    let pattern = r#"<pattern id="p" width="9999" height="9999"><rect width="9" height="9"/></pattern>"#;
    let entity = format!(r#"<!DOCTYPE svg [<!ENTITY a "{}">]>"#, "a".repeat(1 << 20));
    let texts = [
        (svg(&("<g>".repeat(100_000) + &"</g>".repeat(100_000))), "nested deeper"),
        (svg(&String::from_iter((0..25).map(doubling))), "more than 50000 elements"),
        (svg(&clips), "more than 50000 elements"),
        (svg(&format!("<style>a {} {{fill: red}}</style>", "g ".repeat(30))), "more than 3 words"),
        (svg(&format!(r#"{pattern}<rect width="9" height="9" style="fill: url(#p)"/>"#)), "uses a <pattern>"),
        (entity + &svg(&format!("<desc>{}</desc>", "&a;".repeat(100_000))), "more than 50000 elements or 8 MB"),
    ];
    texts.into_iter().map(|(text, cause)| (text.into_bytes(), cause)).chain([(giant_png(), "30000 x 30000")]).collect()
}

#[test]
fn a_name_that_leads_outside_is_refused_in_a_project_and_in_a_pack() {
    let desk = Desk::new();
    desk.ok("new honest");
    let (record, sign) = (fs::read(desk.path("honest/project.ron")).unwrap(), svg(""));
    fs::create_dir(desk.path("in")).unwrap();
    for name in ["../W001.svg", "files/../../W001.svg", "..\\W001.svg", "/W001.svg", "C:\\W001.svg"] {
        zip(&desk, "in/p.psi", &[("project.ron", &record, 1), (name, sign.as_bytes(), 1)]);
        capped(&desk, "show in/p.psi").is_refusal("leads outside the project");
        capped(&desk, "signs add in/p.psi").is_refusal("leads outside the pack");
    }
    assert_eq!(desk.names_in(""), ["honest", "in"]);
    assert_eq!(desk.names_in("in"), ["p.psi"]);
}

#[test]
fn what_unpacks_to_more_than_the_memory_there_is_is_refused() {
    let (desk, spaces, times) = (Desk::new(), vec![b' '; 1 << 20], (CAP_BYTES >> 20) + 50);
    zip(&desk, "p.psi", &[("project.ron", &spaces, times)]);
    capped(&desk, "show p.psi").is_refusal("unpacks to far more than its size allows");
    capped(&desk, "inspect p.psi").is_refusal("unpacks to far more than its size allows");

    // The same, with a directory that claims a small size.
    let mut bytes = fs::read(desk.path("p.psi")).unwrap();
    let directory = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&1000_u32.to_le_bytes());
    fs::write(desk.path("p.psi"), bytes).unwrap();
    capped(&desk, "show p.psi").is_refusal("p.psi: cannot be read");

    zip(&desk, "pack.zip", &[("W001.svg", &spaces, times)]);
    capped(&desk, "signs add pack.zip").is_refusal("larger than 8 MB");

    let mut member = GzEncoder::new(Vec::new(), Compression::best());
    member.write_all(&spaces).unwrap();
    fs::write(desk.path("model.stpZ"), member.finish().unwrap().repeat(times)).unwrap();
    capped(&desk, "new other.psi --model model.stpZ").is_refusal("unpacks to far more than its size allows");
    assert_eq!(desk.names_in(""), ["model.stpZ", "p.psi", "pack.zip"]);
}

#[test]
fn deep_nesting_is_refused_in_a_record_and_in_edits() {
    let desk = Desk::with_project(MODEL);
    let record = format!("(format: 1, field: (conditions: [(test: {}", "all([".repeat(1_000_000));
    zip(&desk, "deep.psi", &[("project.ron", record.as_bytes(), 1)]);
    capped(&desk, "show deep.psi").is_refusal("nested");
    desk.write("edits.json", "[".repeat(1_000_000));
    capped(&desk, "apply p.psi edits.json").is_refusal("recursion limit");
}

#[test]
fn artwork_that_is_too_costly_to_draw_is_refused_in_a_pack_in_a_project_and_as_a_logo() {
    let desk = Desk::with_project(MODEL);
    desk.ok(&format!("mark p.psi --face {} --hazard Hot --sign W017", first_face(MODEL)));
    fs::copy(desk.path("p.psi"), desk.path("honest.psi")).unwrap();
    for (bytes, cause) in costly_artwork() {
        let name = if bytes.starts_with(b"<") { "W017.svg" } else { "W017.png" };
        zip(&desk, "pack.zip", &[(name, &bytes, 1)]);
        capped(&desk, "signs add pack.zip").is_refusal(cause);

        fs::write(desk.path(name), bytes).unwrap();
        desk.apply(json!([{"set_artwork": {"code": "W017", "file": name}}]));
        capped(&desk, "export p.psi --to png --width 200 -o out").is_refusal(cause);
        capped(&desk, &format!("export honest.psi --to pdf --logo {name} -o out")).is_refusal(cause);
    }
    assert!(!desk.path("out").exists() && !desk.path("home/signs").exists());
}
