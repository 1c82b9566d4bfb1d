use hazmark_documents::{Design, Error, LabelLayout, csv, dita, docx, labels, pdf, pdf_preview, xlsx};
use hazmark_figure::{Illustrator, Look, Publication};
use hazmark_record::Classification::{External, Internal};
use hazmark_step::Progress;
use serde_json::json;

use crate::projects::*;
use crate::readers::{Pdf, all_text, assert_in_order, unpack, unspaced};

fn report(publication: &Publication) -> Pdf {
    Pdf::new(&pdf(publication, TODAY, &Design::default(), &Progress::default()).unwrap()[0])
}

#[test]
fn the_risk_assessment_has_all_that_clause_7_asks_for() {
    let report = report(&publish(&press(), Internal));
    let text = report.text();
    let pages: Vec<_> = text.split_terminator('\u{c}').collect();
    let pieces = [
        "Risks accepted 1 of 1",
        "Intended use Pressing bushes.",
        "Limits of space Not stated",
        "Xyzzy loads",
        "ISO 16092-1 S-1",
        "H-3 Laser Xyzzy has none",
        "S2 Serious injury or death",
        "Risk before High (6) S2 F2 O3 A2 Risk graph, ISO/TR 14121-2:2012 Xyzzy every cycle",
        "M-1 Light curtain (step 2, planned)",
        "Risk after Low (2) S2 F1 O1 A1",
        "H-2 Xyzzy fatigue",
        "its risk is not rated",
        "Xyzzy test rod",
        "The ram runs on.",
        "Measure overdue M-1 Light curtain",
        "Xyzzy doubts",
        "1.3.7 Moving parts S-1 M-1 Light curtain",
        "2026-03-02 1 Xyzzy office Added: H-1 … H-3,",
        "Signature",
    ];
    assert_in_order(&pages[2..].concat(), &pieces);
    for (page, number) in pages.iter().zip(1..) {
        assert!(page.contains("DRAFT") && page.contains("Press · Revision A · PSI 1 · Draft · Internal"), "{page}");
        assert!(page.contains(&format!("Page {number} of {}", pages.len())), "{page}");
    }
    let bookmarks = report.run("pdftohtml", &["-xml", "-stdout", "-i"]);
    assert!(bookmarks.split_once("<outline>").unwrap().1.contains("H-1 Crushing"));
}

#[test]
fn the_safety_chapter_repeats_a_warning_in_each_of_its_life_phases() {
    let text = report(&publish(&press(), External)).text();
    let warning = "DANGER Closing ram Hands will be crushed. ▶ Keep hands out. ▶ Lock out first.";
    let pieces =
        ["Cracking nuts.", "Die space", "Light curtain", "Setting and changeover", warning, "Operation", warning];
    assert_in_order(&text, &pieces);
    assert!(!text.contains("Transport"));
}

#[test]
fn a_german_chapter_says_its_language_and_reports_what_is_not_translated() {
    let publication = publish(&press(), External).in_language("de");
    let files = pdf(&publication, TODAY, &Design::default(), &Progress::default()).unwrap();
    assert_eq!(files[0].name, "safety-chapter-de.pdf");
    let report = Pdf::new(&files[0]);
    assert_in_order(&report.text(), &["ENTWURF", "Seite 1 von", "Einpressen von Buchsen.", "GEFAHR Closing ram"]);
    assert!(report.run("pdfinfo", &["-meta"]).contains("<rdf:li>de</rdf:li>"));
    assert!(publication.warnings().contains(&"W-1 has no text in \"de\", and shows \"Closing ram\"".into()));
}

#[test]
fn text_comes_out_as_typed_and_none_leaves_the_page() {
    for classification in [Internal, External] {
        let publication = publish(&awkward(), classification);
        let text = report(&publication).text();
        assert_eq!(publication.warnings(), [""; 0]);
        let whole = unspaced(&text);
        for typed in AWKWARD {
            assert!(whole.contains(&unspaced(typed)), "{typed}");
        }
        assert!(text.contains("first line\nsecond line"));
        // A page's header can come between two pieces, and each text is there more than once.
        for number in 0..1000 {
            assert!(whole.contains(&format!("w{number:03}")) && whole.contains(&format!("WM{number:03}")), "{number}");
        }
    }
}

#[test]
fn a_character_that_no_font_has_is_reported() {
    let mut editor = empty();
    apply(&mut editor, &json!([{"set_product": {"intended_use": "Pressing \u{10fffd}"}}]));
    let publication = publish(&editor, External);
    report(&publication);
    assert_eq!(publication.warnings(), ["no font on this computer has the characters \u{10fffd}"]);
}

#[test]
fn no_external_document_holds_anything_internal() {
    let written = |classification| {
        let (p, design, progress) = (publish(&press(), classification), Design::default(), Progress::default());
        let sheets = Pdf::new(&labels(&p, TODAY, LabelLayout::Both, &design, &progress).unwrap()[0]);
        let readable =
            |pdf: &Pdf| pdf.text() + &pdf.run("pdfinfo", &["-meta"]) + &pdf.run("pdfinfo", &["-struct-text"]);
        let word = all_text(&unpack(&docx(&p, TODAY, &progress).unwrap()[0]));
        [readable(&report(&p)) + &readable(&sheets), word, all_text(&dita(&p, TODAY, &progress).unwrap())]
    };
    for (internal, external) in written(Internal).iter().zip(written(External)) {
        for word in [SECRET, "High (6)", "Planned", "Laser", "H-2", "2026-03-02"] {
            assert!(internal.contains(word) && !external.contains(word), "{word}");
        }
    }
}

#[test]
fn each_hazard_of_the_example_has_a_page_and_a_picture() {
    let publication = conveyor(Internal);
    let report = report(&publication);
    let (text, images) = (report.text(), report.run("pdfimages", &["-list"]));
    let pictured: Vec<usize> = images.lines().filter_map(|line| line.split_whitespace().next()?.parse().ok()).collect();
    let record = publication.published().revision();
    assert!(record.hazards.len() > 5);
    for hazard in record.hazards.iter().filter(|hazard| hazard.dismissed.is_none()) {
        let heading = unspaced(&format!("{} {}", hazard.label(), hazard.name.show("en")));
        let starts = |page: &str| unspaced(page).contains(&format!("{heading}Figure"));
        let is_placed = record.zones_of(hazard.id).iter().any(|zone| zone.extent().is_some());
        let page = text.split('\u{c}').position(starts);
        assert_eq!(page.is_some_and(|page| pictured.contains(&(page + 1))), is_placed, "{heading}");
    }
}

#[test]
fn callouts_keep_a_legible_size_in_a_small_picture() {
    let publication = conveyor(Internal);
    let hazard = publication.published().revision().hazards.iter().next().unwrap().id;
    let font_px = |illustrator: Illustrator| {
        illustrator.picture(&illustrator.hazard(hazard).unwrap(), &Look::embedded(450)).unwrap().layout.font_px
    };
    assert!(font_px(Illustrator::new(&publication)) < 7.0);
    assert_eq!(font_px(Illustrator::new(&publication).lettered(8.0)), 8.0);
}

#[test]
fn the_preview_shows_the_pages_of_the_pdf() {
    let publication = publish(&press(), External);
    let pages = pdf_preview(&publication, TODAY, &Design::default(), 3, 1050, &Progress::default()).unwrap();
    assert_eq!((pages.len(), pages[2].dimensions()), (3, (1050, 1485)));
    let small = |page: image::DynamicImage| page.thumbnail_exact(42, 59).into_luma8().into_raw();
    let (ours, report) = (small(pages[2].clone().into()), report(&publication));
    let difference =
        |page| small(report.picture(page).into()).iter().zip(&ours).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!(difference(3) < 30 && difference(2) > 60, "{} {}", difference(3), difference(2));
    let refused = pdf_preview(&publication, TODAY, &Design::default(), 1, 0, &Progress::default());
    assert!(matches!(refused, Err(Error::PreviewSize(0))));
}

#[test]
fn every_export_can_be_cancelled_and_otherwise_gives_the_same_bytes_twice() {
    let (editor, design) = (press(), Design::default());
    let export = |progress: &Progress| {
        let p = &publish(&editor, External);
        let sheets = labels(p, TODAY, LabelLayout::Iso, &design, progress);
        [
            pdf(p, TODAY, &design, progress),
            docx(p, TODAY, progress),
            dita(p, TODAY, progress),
            xlsx(p, TODAY, progress),
            csv(p, progress),
            sheets,
        ]
    };
    let progress = Progress::default();
    assert!(export(&progress).map(Result::unwrap) == export(&progress).map(Result::unwrap));
    progress.cancel();
    assert!(export(&progress).iter().all(|result| matches!(result, Err(Error::Cancelled))));
}

#[test]
fn what_a_design_change_left_open_is_said_in_every_format() {
    let mut editor = press();
    apply(&mut editor, &json!([{"put": {"measure": {"name": "Guard", "recheck": ["Its part has moved."]}}}]));
    let (p, progress) = (&publish(&editor, Internal), &Progress::default());
    let texts = [
        report(p).text(),
        Pdf::new(&labels(p, TODAY, LabelLayout::Iso, &Design::default(), progress).unwrap()[0]).text(),
        all_text(&unpack(&docx(p, TODAY, progress).unwrap()[0])),
        all_text(&unpack(&xlsx(p, TODAY, progress).unwrap()[0])),
        all_text(&dita(p, TODAY, progress).unwrap()),
        all_text(&csv(p, progress).unwrap()),
    ];
    for text in texts {
        assert!(
            text.contains("Not confirmed since a design change (1): M-2") && text.contains("PSI 1 · Draft"),
            "{text}"
        );
    }
}
