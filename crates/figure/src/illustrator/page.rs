//! What stands above and below the machine in a picture: the banner, the legend and the imprint.

use glam::{DVec2, dvec2};

use super::typeset::Typesetter;
use super::{Entry, Illustrator, Look, Plate, Style};
use crate::canvas::Shape;
use crate::layout::Rect;
use crate::picture::{Options, check_size};
use crate::scene::Marks;
use crate::{Error, style, text};

/// A callout with a longer text is numbered, and the text goes to the legend.
const MOST_CALLOUT_CHARACTERS: usize = 240;
const MOST_CALLOUT_PARAGRAPHS: usize = 8;
const LEAST_LEGIBLE_PX: f64 = 7.0;

pub(super) struct Page {
    pub height_px: u32,
    /// The first row of the machine's part, which is as wide as the page.
    pub top_px: u32,
    pub machine: Options,
    pub shapes: Vec<Shape>,
    /// The imprint, and the number of rows at the bottom that it lies over. It takes none from the machine, so that the
    /// picture is framed as the view was on screen.
    pub foot: Option<(Vec<Shape>, u32)>,
    pub marks: Marks,
}

impl Illustrator {
    pub(super) fn page(&self, plate: &Plate, look: &Look) -> Result<Page, Error> {
        let (width_px, wanted_px) = look.size_px()?;
        let plain_px = wanted_px.unwrap_or(((f64::from(width_px) / plate.aspect()).round() as u32).max(1));
        check_size(width_px, plain_px)?;
        let size = dvec2(width_px.into(), plain_px.into());
        let em_px = size.element_product().sqrt().min(1.5 * size.min_element()) / 68.0;
        let (setter, room) = (Typesetter::default(), |share: f64| dvec2(size.x - 2.0 * em_px, size.y * share));
        let (marks, entries) = self.marks(plate, look, 0);

        let banner = look.imprint.then(|| self.banner(&setter, size, em_px)).flatten();
        let ((mut shapes, top), mut bottom) = (banner.unwrap_or_default(), 0.0);
        let legend = (!entries.is_empty()).then(|| setter.legend(&entries, room(0.5), em_px));
        let legend_px = legend.as_ref().map_or(0.0, |legend| (legend.height + em_px).ceil());
        let height = size.y + if wanted_px.is_none() { legend_px } else { 0.0 };
        let foot = look.imprint.then(|| self.foot(&setter, room(0.06), em_px, look.transparent));
        if let Some(legend) = legend {
            bottom = legend_px + foot.as_ref().map_or(0.0, |foot| foot.1.into());
            self.check_legend(plate, &entries, legend.font_px);
            let rule = [em_px, size.x - em_px].map(|x| dvec2(x, height - bottom + em_px * 0.2));
            shapes.push(Shape::stroke(vec![rule.into()], style::CALLOUT_BORDER, em_px / 18.0));
            shapes.push(legend.at(dvec2(em_px, height - bottom + em_px)));
        }
        check_size(width_px, height as u32)?;
        let rows = ((height - top - bottom) as u32).max(1);
        let machine = Options { transparent: look.transparent, ..Options::new(width_px, rows) };
        Ok(Page { height_px: height as u32, top_px: top as u32, machine, shapes, foot, marks })
    }

    fn foot(&self, setter: &Typesetter, room: DVec2, em_px: f64, transparent: bool) -> (Vec<Shape>, u32) {
        let imprint = self.publication.imprint();
        self.publication.check_glyphs(&imprint);
        let words = setter.paragraph("imprint", &imprint, room, em_px * 0.68, style::SMALL_PRINT);
        let width = (text::width_em(&imprint, false) * words.font_px).min(room.x) + 2.0 * em_px;
        let rect = Rect::at(DVec2::ZERO, dvec2(width, (words.height + em_px * 0.2).ceil().max(1.0)));
        let ground = (!transparent).then_some(Shape::Card { rect, radius: 0.0, fill: style::PAPER, border: None });
        (ground.into_iter().chain([words.at(dvec2(em_px, 0.0))]).collect(), rect.max.y as u32)
    }

    /// The open decisions across the top of an area, and the height that they take.
    pub(super) fn banner(&self, setter: &Typesetter, area: DVec2, em_px: f64) -> Option<(Vec<Shape>, f64)> {
        let (open, room) = (self.publication.open_decisions()?, dvec2(area.x - 2.0 * em_px, area.y * 0.1));
        let words = setter.paragraph("open-decisions", &open, room, em_px * 1.2, style::INK);
        let height = (words.height + em_px).round();
        let rect = Rect::at(DVec2::ZERO, area.with_y(height));
        let ground = Shape::Card { rect, radius: 0.0, fill: style::OPEN_DECISIONS, border: None };
        Some((vec![ground, words.at(dvec2(em_px, em_px / 2.0))], height))
    }

    pub(super) fn check_legend(&self, plate: &Plate, entries: &[Entry], font_px: f64) {
        entries.iter().for_each(|entry| self.publication.check_glyphs(&entry.text));
        if font_px < LEAST_LEGIBLE_PX {
            self.publication.warn(format!("{}: the legend is too small to read at this size", plate.title));
        }
    }

    /// The marks to draw, and the legend that goes with them. A callout that becomes a number keeps some signs.
    pub(super) fn marks(&self, plate: &Plate, look: &Look, signs_kept: usize) -> (Marks, Vec<Entry>) {
        let (mut marks, mut entries, all) = (plate.marks.clone(), Vec::new(), look.legend);
        if look.style == Style::Greyscale {
            // A yellow zone would be as light as the parts.
            marks.zones.iter_mut().for_each(|zone| zone.colour = style::ZONE);
        }
        if !plate.legend.is_empty() {
            return (marks, if all { plate.legend.clone() } else { entries });
        }
        let long = |text: &str| {
            text.chars().count() > MOST_CALLOUT_CHARACTERS || text.lines().count() > MOST_CALLOUT_PARAGRAPHS
        };
        let record = self.record();
        for callout in marks.callouts.iter_mut().filter(|mark| !mark.leaders.is_empty() && (all || long(&mark.text))) {
            let hazard = record.callouts.get(callout.key).map_or(callout.key, |callout| callout.hazard);
            let mut text = std::mem::take(&mut callout.text);
            if let Some(hazard) = record.hazards.get(hazard).filter(|_| text.is_empty()) {
                text = self.publication.text(&hazard.name, &hazard.label()).into();
            }
            if !callout.number.is_empty() {
                text = format!("{} {text}", callout.number);
            }
            let (number, signs) = (entries.len() + 1, callout.signs.clone());
            entries.push(Entry { number, item: callout.key, hazards: vec![hazard], signs, text });
            callout.number = number.to_string();
            callout.signs.truncate(signs_kept);
        }
        (marks, entries)
    }
}
