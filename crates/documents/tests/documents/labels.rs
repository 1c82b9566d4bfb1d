use hazmark_documents::{Design, Error, LabelLayout, labels, labels_preview};
use hazmark_figure::Publication;
use hazmark_record::Classification::External;
use hazmark_step::Progress;
use serde_json::json;

use crate::projects::*;
use crate::readers::{Pdf, assert_in_order, unspaced};

fn sheets(publication: &Publication, layout: LabelLayout) -> Pdf {
    Pdf::new(&labels(publication, TODAY, layout, &Design::default(), &Progress::default()).unwrap()[0])
}

/// From the leftmost to the rightmost of the pixels, in the rows from `top_px` down.
fn width_mm(page: &image::RgbImage, top_px: u32, is_wanted: impl Fn([u8; 3]) -> bool) -> f64 {
    let columns =
        page.enumerate_pixels().filter(|(_, y, pixel)| *y >= top_px && is_wanted(pixel.0)).map(|pixel| pixel.0);
    f64::from(columns.clone().max().unwrap() - columns.min().unwrap() + 1) / 5.0
}

#[test]
fn a_sign_is_printed_at_its_true_size_even_where_that_takes_a_larger_sheet() {
    for true_mm in [50.0, 300.0] {
        let mut editor = empty();
        let anchor = json!({"on": {"path": "Frame/Door", "target": {"face": 1}}, "at": [0, 0, 0]});
        let sticking = json!({"anchor": anchor, "normal": [1, 0, 0], "up": [0, 0, 1], "width_mm": true_mm});
        let shape = json!({"file": editor.add_file(b"model".into(), "press.step"), "name": "press.step"});
        let edits = json!([
            {"set_product_revision": {"shape": shape}},
            {"put": {"sticker": {"name": "At eye height", "sign": "M004", "sticking": sticking}}},
        ]);
        apply(&mut editor, &edits);
        let sheets = sheets(&publish(&editor, External), LabelLayout::Both);
        assert_in_order(&sheets.text(), &["L-1", "M004", "At eye height Part: Frame › Door", "must be 100 mm long"]);
        let page = sheets.picture(2);
        let disc_mm = width_mm(&page, 0, |[red, _, blue]| red < 80 && blue > 120);
        let bar_mm = width_mm(
            &image::imageops::crop_imm(&page, 0, 0, 570, page.height()).to_image(),
            page.height() - 100,
            |pixel| pixel == [0; 3],
        );
        assert!((disc_mm - true_mm).abs() < 0.5 && (bar_mm - 100.0).abs() < 0.5, "{disc_mm} {bar_mm}");
    }
}

#[test]
fn a_warning_is_printed_in_the_layouts_that_are_asked_for() {
    let publication = publish(&press(), External);
    for (layout, wanted) in [(LabelLayout::Iso, [1, 0]), (LabelLayout::Ansi, [0, 1]), (LabelLayout::Both, [1, 1])] {
        let text = sheets(&publication, layout).text();
        assert_eq!(["W-1 · ISO 3864-2", "W-1 · ANSI Z535.4"].map(|caption| text.matches(caption).count()), wanted);
        assert_in_order(&text, &["Die space Beside or in place of L-1", "DANGER Closing ram Hands will be crushed."]);
    }
    assert_eq!(publication.warnings(), ["L-1 is not placed, so it has no size, and is printed 100 mm wide"]);
    let pages = labels_preview(&publication, TODAY, LabelLayout::Iso, &Design::default(), 9, 210, &Progress::default());
    assert_eq!(pages.unwrap().iter().map(|page| page.dimensions()).collect::<Vec<_>>(), [(210, 297); 2]);
}

#[test]
fn a_label_grows_to_hold_its_text_as_typed() {
    let publication = publish(&awkward(), External);
    let text = unspaced(&sheets(&publication, LabelLayout::Ansi).text());
    assert!(all_texts().iter().all(|typed| text.contains(&unspaced(typed))));
    assert_eq!(publication.warnings(), [""; 0]);
}

#[test]
fn a_project_with_no_sign_and_no_warning_has_no_sheets() {
    let result =
        labels(&publish(&empty(), External), TODAY, LabelLayout::Both, &Design::default(), &Progress::default());
    assert!(matches!(result, Err(Error::NoLabels)));
}
