use std::fs;
use std::io::Write;

use hazmark_figure::signs::{self, Source};
use hazmark_figure::{RgbaImage, Signs, picture};

fn svg(content: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><rect width="10" height="10" fill="blue"/>{content}</svg>"#
    )
}

fn green_png() -> Vec<u8> {
    picture::png(&RgbaImage::from_pixel(20, 10, [0, 255, 0, 255].into())).unwrap()
}

#[test]
fn every_code_has_a_picture_of_its_own() {
    let pictures = signs::all().iter().map(|sign| Signs::default().render(&sign.code, 48).unwrap().into_raw());
    assert_eq!(pictures.collect::<std::collections::BTreeSet<_>>().len(), signs::all().len());
    assert!(signs::all().len() > 332);
    let source = |code| Signs::default().artwork(code).unwrap().source;
    assert_eq!(
        ["W012", "D-W021", "W009", "../W012", "<&"].map(source),
        [Source::Ours, Source::Ours, Source::Frame, Source::Frame, Source::Frame]
    );
    assert!(Signs::default().render("<&", 16).is_ok());
}

#[test]
fn search_knows_codes_and_both_languages() {
    assert_eq!(signs::search("w021")[0].code, "W021");
    for query in ["hot SURFACE", "heiße oberfl", "heisse"] {
        assert!(signs::search(query).iter().any(|sign| sign.code == "W017"), "{query}");
    }
}

#[test]
fn sizes_follow_the_table() {
    let suggested = [("W012", 3000.0), ("W012", 4000.0), ("M003", 4000.0), ("M003", 31_000.0)];
    assert_eq!(
        suggested.map(|(code, mm)| signs::suggested_width_mm(code, mm)),
        [Some(100.0), Some(200.0), Some(100.0), None]
    );
}

#[test]
fn project_artwork_goes_before_a_pack_and_a_pack_before_ours() {
    let folder = tempfile::tempdir().unwrap();
    let (zip_path, pack) = (folder.path().join("signs.zip"), folder.path().join("pack"));
    let mut zip = zip::ZipWriter::new(fs::File::create(&zip_path).unwrap());
    let huge = vec![b' '; signs::MOST_FILE_BYTES as usize + 1];
    for (name, bytes) in [
        ("a/ISO_7010_w012.SVG", svg("").into_bytes()),
        ("din-D-W021.png", green_png()),
        ("logo.png", green_png()),
        ("P001.svg", b"<svg".to_vec()),
        ("P002.svg", huge),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap();
    let installed = signs::install(&zip_path, &pack).unwrap();
    assert_eq!(installed.codes, ["D-W021", "W012"]);
    assert!(installed.skipped.len() == 3 && installed.skipped[2].1.contains("larger than 8 MB"));
    let mut signs = Signs::with_pack_folder(&pack);
    assert_eq!(signs.render("W012", 8).unwrap()[(4, 4)].0, [0, 0, 255, 255]);
    assert_eq!(signs.artwork("P001").unwrap().source, Source::Ours);
    signs.add_project_artwork("W012", green_png());
    let wide = signs.render("W012", 8).unwrap();
    assert_eq!([wide[(4, 4)].0, wide[(4, 0)].0], [[0, 255, 0, 255], [0; 4]]);

    fs::write(folder.path().join("W012.png"), green_png()).unwrap();
    signs::install(&folder.path().join("W012.png"), &pack).unwrap();
    assert_eq!(Signs::with_pack_folder(&pack).render("W012", 8).unwrap()[(4, 4)].0, [0, 255, 0, 255]);
}

#[test]
fn an_svg_that_links_to_another_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (other, pack) = (folder.path().join("other.svg"), folder.path().join("pack"));
    fs::write(&other, svg("")).unwrap();
    fs::write(
        folder.path().join("W001.svg"),
        svg(&format!(r#"<image href="{}" width="10" height="10"/>"#, other.display())),
    )
    .unwrap();
    assert!(signs::install(folder.path(), &pack).unwrap_err().to_string().contains("links to another picture"));
    assert!(!pack.exists());
}
