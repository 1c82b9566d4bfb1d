//! Writes shapes as SVG 1.1.

use std::collections::BTreeMap;

use glam::{DVec2, I64Vec2};
use hazmark_step::Rgba;
use image::Pixel;

use super::{Group, Polyline, Shape, Words, dashes};
use crate::text::escape;
use crate::{Error, Signs};

const FONTS: &str = "Inter,Arial,Helvetica,'Liberation Sans',sans-serif";
/// Text is measured in Inter, and must still fit where DejaVu Sans, the widest usual stand-in, draws it.
const FONT_SHARE: f64 = 0.94;
const GREY_FILTER: &str =
    r#"<filter id="grey" color-interpolation-filters="sRGB"><feColorMatrix type="saturate" values="0"/></filter>"#;
/// Some readers refuse very long attributes.
const LINES_A_PATH: usize = 1000;

pub(crate) struct Document<'a> {
    pub size_px: DVec2,
    pub dpi: f64,
    pub title: &'a str,
    pub language: &'a str,
    pub transparent: bool,
    pub grey: bool,
}

impl Document<'_> {
    pub fn write(&self, shapes: &[Shape], signs: &Signs) -> Result<String, Error> {
        let steps_a_px = if self.size_px.max_element() < 1500.0 { 100.0 } else { 10.0 };
        let mut writer = Writer { body: String::new(), steps_a_px, grey: self.grey, signs: BTreeMap::new(), clips: 0 };
        writer.shapes(shapes);
        let mut definitions = String::from(if self.grey { GREY_FILTER } else { "" });
        for (code, number) in &writer.signs {
            definitions += &signs.artwork(code)?.svg_group(&format!("sign{number}"))?;
            definitions.push('\n');
        }
        let ([width, height], body) = (self.size_px.to_array(), writer.body);
        let [width_mm, height_mm] = [width, height].map(|side| number(side / self.dpi * 25.4));
        let (title, language) = (escape(self.title), escape(self.language));
        let paper = format!(r##"<rect class="paper" width="{width}" height="{height}" fill="#fff"/>"##);
        let paper = if self.transparent { "" } else { &paper };
        Ok(format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width_mm}mm" height="{height_mm}mm" viewBox="0 0 {width} {height}" xml:lang="{language}" font-family="{FONTS}">
<title>{title}</title>
<defs>{definitions}</defs>
{paper}
{body}</svg>
"#
        ))
    }
}

struct Writer<'a> {
    body: String,
    /// The points of paths are rounded to this.
    steps_a_px: f64,
    grey: bool,
    /// Each sign is defined once, under a number, since a code may be any text.
    signs: BTreeMap<&'a str, usize>,
    clips: usize,
}

impl<'a> Writer<'a> {
    fn shapes(&mut self, shapes: &'a [Shape]) {
        shapes.iter().for_each(|shape| self.shape(shape));
    }

    fn element(&mut self, element: String) {
        self.body += &element;
        self.body.push('\n');
    }

    fn shape(&mut self, shape: &'a Shape) {
        match shape {
            Shape::Fill { loops, .. } if loops.is_empty() => {}
            Shape::Fill { loops, colour } => {
                let (fill, path) = (self.paint("fill", *colour), self.path(loops));
                self.element(format!(r#"<path {fill} fill-rule="evenodd" d="{path}"/>"#));
            }
            Shape::Stroke { lines, colour, width, dashed } => {
                let mut pen = self.pen(*colour, *width) + r#" stroke-linecap="round" stroke-linejoin="round""#;
                if *dashed {
                    pen += &format!(r#" stroke-dasharray="{}""#, dashes(*width).map(number).join(" "));
                }
                for lines in lines.chunks(LINES_A_PATH) {
                    self.element(format!(r#"<path fill="none" {pen} d="{}"/>"#, self.path(lines)));
                }
            }
            Shape::Card { rect, radius, fill, border } => {
                let [x, y, width, height, radius] =
                    [rect.min.x, rect.min.y, rect.size().x, rect.size().y, *radius].map(number);
                let border = border.map(|(colour, width)| format!(" {}", self.pen(colour, width)));
                let paint = self.paint("fill", *fill) + &border.unwrap_or_default();
                self.element(format!(
                    r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" {paint}/>"#
                ));
            }
            Shape::Text(words) => self.words(words),
            Shape::Sign { code, page_from_sign } => {
                let next = self.signs.len() + 1;
                let sign = *self.signs.entry(code).or_insert(next);
                let matrix = page_from_sign.to_cols_array().map(number).join(" ");
                let used = format!(r##"<use xlink:href="#sign{sign}" transform="matrix({matrix})"/>"##);
                self.element(if self.grey { format!(r#"<g filter="url(#grey)">{used}</g>"#) } else { used });
            }
            Shape::Group(group) if group.shapes.is_empty() => {}
            Shape::Group(group) => self.group(group),
        }
    }

    fn words(&mut self, words: &Words) {
        let [x, y, size] = [words.at.x, words.at.y, words.font_px * FONT_SHARE].map(number);
        let anchor = if words.centred { r#" text-anchor="middle""# } else { "" };
        let weight = if words.bold { r#" font-weight="bold""# } else { "" };
        let (fill, line) = (self.paint("fill", words.colour), escape(&words.line));
        self.element(format!(r#"<text x="{x}" y="{y}" font-size="{size}"{anchor}{weight} {fill}>{line}</text>"#));
    }

    fn group(&mut self, group: &'a Group) {
        let mut tag = format!(r#"<g class="{}""#, group.class);
        if group.offset != DVec2::ZERO {
            tag += &format!(r#" transform="translate({})""#, group.offset.to_array().map(number).join(" "));
        }
        if let Some(loops) = &group.clip {
            self.clips += 1;
            let (clip, path) = (self.clips, self.path(loops));
            self.element(format!(r#"<clipPath id="clip{clip}"><path clip-rule="evenodd" d="{path}"/></clipPath>"#));
            tag += &format!(r#" clip-path="url(#clip{clip})""#);
        }
        tag.push('>');
        if !group.title.is_empty() {
            tag += &format!("<title>{}</title>", escape(&group.title));
        }
        self.element(tag);
        self.shapes(&group.shapes);
        self.element("</g>".into());
    }

    fn paint(&self, attribute: &str, colour: Rgba) -> String {
        let luma = image::Rgba(colour).to_luma()[0];
        let [red, green, blue, alpha] = if self.grey { [luma, luma, luma, colour[3]] } else { colour };
        let paint = format!(r##"{attribute}="#{red:02x}{green:02x}{blue:02x}""##);
        if alpha == 255 {
            return paint;
        }
        format!(r#"{paint} {attribute}-opacity="{}""#, number(f64::from(alpha) / 255.0))
    }

    fn pen(&self, colour: Rgba, width: f64) -> String {
        format!(r#"{} stroke-width="{}""#, self.paint("stroke", colour), number(width))
    }

    /// Points are rounded before they are made relative, so that no error adds up.
    fn path(&self, lines: &[Polyline]) -> String {
        let mut path = String::new();
        for line in lines {
            let mut points: Vec<_> = line.iter().map(|point| (point * self.steps_a_px).round().as_i64vec2()).collect();
            points.dedup();
            let closed = points.len() > 3 && points.first() == points.last();
            let mut last = I64Vec2::ZERO;
            for (at, &point) in points[..points.len() - usize::from(closed)].iter().enumerate() {
                path += ["M", "l"].get(at).unwrap_or(&"");
                for steps in (point - last).to_array() {
                    if steps >= 0 && !path.ends_with(['M', 'l']) {
                        path.push(' ');
                    }
                    path += &(steps as f64 / self.steps_a_px).to_string();
                }
                last = point;
            }
            if closed {
                path.push('z');
            }
        }
        path
    }
}

fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}
