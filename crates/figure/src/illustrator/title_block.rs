//! The title block of a drawing sheet.

use glam::{DVec2, dvec2};

use super::Illustrator;
use super::sheet::PX_A_MM;
use super::typeset::Typesetter;
use crate::canvas::{Shape, Words};
use crate::layout::Rect;
use crate::{say, style};

pub(super) const TITLE_BLOCK_MM: DVec2 = dvec2(180.0, 36.0);
const ROW_MM: f64 = 12.0;
const PADDING_MM: f64 = 1.6;

impl Illustrator {
    /// From the origin. It has no date or author: the revision says which state it shows.
    pub(super) fn title_block(&self, setter: &Typesetter, scale: &str) -> Vec<Shape> {
        let (publication, product) = (&self.publication, &self.record().product);
        let name = publication.text(&product.name, "the product");
        // The row, the left side and width, the heading, the content and its size.
        let fields = [
            (0.0, 0.0, 120.0, say!(publication, "Product"), name.into(), 4.6),
            (0.0, 120.0, 60.0, say!(publication, "Product number"), product.number.clone(), 3.2),
            (1.0, 0.0, 80.0, say!(publication, "Manufacturer"), product.manufacturer.clone(), 3.2),
            (1.0, 80.0, 100.0, say!(publication, "Title"), say!(publication, "Hazard zones and safety signs"), 3.2),
            (2.0, 0.0, 120.0, say!(publication, "Status"), publication.imprint(), 3.0),
            (2.0, 120.0, 20.0, say!(publication, "Scale"), scale.into(), 3.2),
            (2.0, 140.0, 16.0, say!(publication, "Sheet"), "A3".into(), 3.2),
            (2.0, 156.0, 24.0, String::new(), String::new(), 3.2),
        ];
        let mut shapes = Vec::new();
        for (row, left, width, heading, content, font_mm) in fields {
            let rect = Rect::at(dvec2(left, row * ROW_MM) * PX_A_MM, dvec2(width, ROW_MM) * PX_A_MM);
            shapes.push(Shape::Card {
                rect,
                radius: 0.0,
                fill: style::PAPER,
                border: Some((style::INK, 0.35 * PX_A_MM)),
            });
            if heading.is_empty() {
                shapes.extend(first_angle_symbol(rect.centre()));
                continue;
            }
            let heading = Words::new(heading, rect.min + dvec2(PADDING_MM, 3.0) * PX_A_MM, 2.0 * PX_A_MM);
            shapes.push(Shape::Text(Words { colour: style::SMALL_PRINT, ..heading }));
            publication.check_glyphs(&content);
            let room = dvec2(width - 2.0 * PADDING_MM, ROW_MM - 4.8) * PX_A_MM;
            let words = setter.paragraph("field", &content, room, font_mm * PX_A_MM, style::INK);
            let above = 4.0 * PX_A_MM + (room.y - words.height) / 2.0;
            shapes.push(words.at(rect.min + dvec2(PADDING_MM * PX_A_MM, above)));
        }
        shapes
    }
}

/// A cone's frustum from the front and, to its right, from its narrow end.
fn first_angle_symbol(centre: DVec2) -> [Shape; 4] {
    let at = |[x, y]: [f64; 2]| centre + dvec2(x, y) * PX_A_MM;
    let circle = |radius_mm: f64| {
        Shape::disc(at([4.5, 0.0]), radius_mm * PX_A_MM, style::PAPER, Some((style::INK, 0.3 * PX_A_MM)))
    };
    let cone = [[-8.0, -1.7], [-1.2, -3.4], [-1.2, 3.4], [-8.0, 1.7], [-8.0, -1.7]].map(at);
    let axes = [[[-9.2, 0.0], [9.2, 0.0]], [[4.5, -4.4], [4.5, 4.4]]].map(|axis| axis.map(at).into());
    [
        circle(3.4),
        circle(1.7),
        Shape::stroke(vec![cone.into()], style::INK, 0.3 * PX_A_MM),
        Shape::stroke(axes.into(), style::INK, 0.12 * PX_A_MM),
    ]
}
