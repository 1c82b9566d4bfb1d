//! Reads the finished pages for what a reader would not get. Typst reports neither, and a template can cause both.

use std::collections::BTreeSet;

use hazmark_figure::Publication;
use typst::layout::{Abs, Frame, FrameItem, Point, Size, Transform};
use typst_layout::PagedDocument;

#[derive(Default)]
struct Faults {
    missing: BTreeSet<char>,
    off_page: bool,
}

pub(super) fn warn_of_lost_text(document: &PagedDocument, publication: &Publication) {
    let mut faults = Faults::default();
    for (page, number) in document.pages().iter().zip(1..) {
        read(&page.frame, Transform::identity(), page.frame.size(), &mut faults);
        if std::mem::take(&mut faults.off_page) {
            publication.warn(format!("text runs over the edge of page {number}"));
        }
    }
    if !faults.missing.is_empty() {
        publication.warn(format!("no font on this computer has the characters {}", String::from_iter(faults.missing)));
    }
}

fn read(frame: &Frame, page_from_frame: Transform, page: Size, faults: &mut Faults) {
    for (at, item) in frame.items() {
        let page_from_item = page_from_frame.pre_concat(Transform::translate(at.x, at.y));
        match item {
            FrameItem::Group(group) => read(&group.frame, page_from_item.pre_concat(group.transform), page, faults),
            FrameItem::Text(text) => {
                let boxes = text.glyphs.iter().filter(|glyph| glyph.id == 0);
                faults.missing.extend(boxes.filter_map(|glyph| text.text.get(glyph.range())).flat_map(str::chars));
                let ends = [Point::zero(), Point::with_x(text.width())].map(|end| end.transform(page_from_item));
                let is_off = |end: &Point| end.x.min(end.y) < Abs::zero() || end.x > page.x || end.y > page.y;
                faults.off_page |= ends.iter().any(is_off);
            }
            _ => {}
        }
    }
}
