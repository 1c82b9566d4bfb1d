use hazmark_documents::{Design, Error, REPORT_TEMPLATE, pdf};
use hazmark_figure::File;
use hazmark_record::Classification::External;
use hazmark_step::Progress;

use crate::projects::*;
use crate::readers::Pdf;

fn export(design: Design) -> Result<(File, Vec<String>), Error> {
    let publication = publish(&empty(), External);
    Ok((pdf(&publication, TODAY, &design, &Progress::default())?.remove(0), publication.warnings()))
}

fn with_template(template: &str) -> Result<(File, Vec<String>), Error> {
    export(Design { template: Some(template.into()), ..Design::default() })
}

#[test]
fn a_changed_template_sets_the_report() {
    let template = REPORT_TEMPLATE.replace("(210mm, 297mm, 20mm)", "(8.5in, 11in, 20mm)");
    let report = Pdf::new(&with_template(&(template + "Printed #datetime.today().display()")).unwrap().0);
    assert!(report.run("pdfinfo", &[]).contains("612 x 792 pts"));
    assert!(report.text().contains("Printed 2026-03-14"));
}

#[test]
fn an_error_in_a_template_names_its_line() {
    let message = |template| with_template(template).unwrap_err().to_string();
    assert_eq!(message("= Title\n\n#colour"), "the template has an error in line 3: unknown variable: colour");
    assert!(message("#import \"hazmark.typ\": *\n#picture(7)").starts_with("the template has an error in line 2: "));
}

#[test]
fn a_template_reads_no_other_file_and_no_package() {
    // Tests run in the crate's folder, so the first is there.
    for template in ["#read(\"Cargo.toml\")", "#include \"src/lib.rs\"", "#image(\"../../docs/window.png\")"] {
        assert!(matches!(with_template(template), Err(Error::Template { line: Some(1), .. })), "{template}");
    }
    let refusal = with_template("#import \"@local/house-style:1.0.0\": *").unwrap_err().to_string();
    assert!(refusal.contains("cannot use packages such as @local/house-style:1.0.0"), "{refusal}");
}

#[test]
fn text_that_a_template_loses_is_reported() {
    let (_, warnings) = with_template("#set text(font: \"Inter\")\nOne #pagebreak() #move(dx: 20cm)[Two]").unwrap();
    assert_eq!(warnings, ["text runs over the edge of page 2"]);
}

#[test]
fn a_logo_is_shown_without_its_files_metadata() {
    let mut jpeg = Vec::new();
    let magenta = image::RgbImage::from_pixel(40, 20, image::Rgb([255, 0, 255]));
    magenta.write_to(&mut std::io::Cursor::new(&mut jpeg), image::ImageFormat::Jpeg).unwrap();
    jpeg.splice(2..2, [&[0xff, 0xfe, 0, 2 + SECRET.len() as u8], SECRET.as_bytes()].concat());
    let svg =
        br##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><path d="M0 0h2v1H0" fill="#f0f"/></svg>"##;
    for logo in [jpeg, svg.to_vec()] {
        let (file, _) = export(Design { logo: Some(logo), ..Design::default() }).unwrap();
        let is_magenta = |pixel: &&image::Rgb<u8>| pixel[0] > 240 && pixel[1] < 15 && pixel[2] > 240;
        // 28 by 14 mm.
        assert!(Pdf::new(&file).picture(1).pixels().filter(is_magenta).count().abs_diff(140 * 70) < 500);
        assert!(!String::from_utf8_lossy(&file.bytes).contains(SECRET));
    }
}

#[test]
fn a_logo_or_font_that_is_none_is_refused() {
    assert!(matches!(export(Design { logo: Some(b"hello".into()), ..Design::default() }), Err(Error::Logo(_))));
    assert!(matches!(export(Design { fonts: vec![b"hello".into()], ..Design::default() }), Err(Error::Font(1))));
}
