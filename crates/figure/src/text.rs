//! Text in pictures: Inter, and the system's fonts only for what Inter lacks.

use std::sync::{Arc, LazyLock};

use hazmark_step::Rgba;
use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::{self, Node, Options, Tree, fontdb};

use crate::style::INK;
pub use damascene_fonts_inter::INTER_VARIABLE as INTER;

/// Text is shaped at this size and then scaled, so that its width is proportional to its size.
const SHAPING_SIZE: f32 = 14.0;

fn fonts(with_system: bool) -> Arc<fontdb::Database> {
    let mut fonts = fontdb::Database::new();
    fonts.load_font_source(fontdb::Source::Binary(Arc::new(INTER)));
    let family = fonts.faces().next().and_then(|face| face.families.first()).map(|(name, _)| name.clone());
    if with_system {
        fonts.load_system_fonts();
    }
    fonts.set_sans_serif_family(family.clone().unwrap_or_default());
    fonts.set_serif_family(family.unwrap_or_default());
    Arc::new(fonts)
}

static OWN_FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| fonts(false));
static ALL_FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| fonts(true));

/// Parses an SVG, and looks for system fonts only if it needs them. `options` must not set fonts.
pub(crate) fn parse_svg(svg: &str, mut options: Options) -> Result<Tree, usvg::Error> {
    options.fontdb = OWN_FONTS.clone();
    let tree = Tree::from_str(svg, &options)?;
    if lacking(tree.root()).is_empty() {
        return Ok(tree);
    }
    options.fontdb = ALL_FONTS.clone();
    Tree::from_str(svg, &options)
}

fn lacking(group: &usvg::Group) -> String {
    let of = |node: &Node| match node {
        Node::Group(group) => lacking(group),
        Node::Text(text) => {
            let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
            glyphs.filter(|glyph| glyph.id.0 == 0).map(|glyph| glyph.text.as_str()).collect()
        }
        _ => String::new(),
    };
    group.children().iter().map(of).collect()
}

/// For XML text and attributes. Control characters, which XML cannot hold and no font draws, are left out.
pub(crate) fn escape(text: &str) -> String {
    let legal = |c: &char| matches!(c, '\n' | '\t') || !(c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'));
    let text: String = text.chars().filter(legal).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Breaks at line breaks, between words, and within a word only where it is longer than a line, as in Chinese. Each
/// line comes with its width.
pub(crate) fn wrap(text: &str, room_em: f64, measure: &dyn Fn(&str) -> f64) -> Vec<(String, f64)> {
    /// Inter's space.
    const SPACE_EM: f64 = 0.29;
    let mut lines = Vec::new();
    for paragraph in text.trim().lines() {
        let (mut line, mut taken_em) = (String::new(), 0.0);
        let mut add = |piece: &str, width_em: f64, spaced: bool| {
            if !line.is_empty() && taken_em + width_em + if spaced { SPACE_EM } else { 0.0 } > room_em {
                lines.push((std::mem::take(&mut line), std::mem::take(&mut taken_em)));
            } else if spaced && !line.is_empty() {
                line.push(' ');
                taken_em += SPACE_EM;
            }
            line += piece;
            taken_em += width_em;
        };
        for word in paragraph.split(|c: char| c.is_whitespace() && c != '\u{a0}').filter(|word| !word.is_empty()) {
            let width_em = measure(word);
            if width_em <= room_em {
                add(word, width_em, true);
                continue;
            }
            let letters = word.split_inclusive(|_| true).enumerate();
            letters.for_each(|(at, letter)| add(letter, measure(letter), at == 0));
        }
        lines.push((line, taken_em));
    }
    lines
}

fn shape(line: &str, bold: bool) -> Option<Tree> {
    coloured(line, bold, INK)
}

fn coloured(line: &str, bold: bool, [red, green, blue, _]: Rgba) -> Option<Tree> {
    // The renderer draws a variable font at its regular weight only, so a stroke makes it bold.
    let stroke = if bold { SHAPING_SIZE * 0.045 } else { 0.0 };
    let svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><text xml:space="preserve" font-family="sans-serif" font-size="{SHAPING_SIZE}" color="rgb({red},{green},{blue})" fill="currentColor" stroke="currentColor" stroke-width="{stroke}" letter-spacing="{stroke}">{}</text></svg>"#,
        escape(line)
    );
    parse_svg(&svg, Options::default()).ok()
}

/// The width of one line in em. This is the measuring callback for pictures.
pub fn width_em(line: &str, bold: bool) -> f64 {
    shape(line, bold).map_or(0.0, |tree| (tree.root().bounding_box().right() / SHAPING_SIZE).into())
}

/// The characters that no font on this computer has, each once. They are drawn as boxes.
pub fn missing_glyphs(text: &str) -> Vec<char> {
    let mut missing: Vec<char> =
        shape(text, false).map(|tree| lacking(tree.root())).unwrap_or_default().chars().collect();
    missing.sort_unstable();
    missing.dedup();
    missing
}

/// One of the computer's fonts.
pub struct Fallback {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Of the face within its file.
    pub index: u32,
}

/// The computer's fonts that have those of the characters that Inter lacks.
pub fn fallbacks(characters: &str) -> Vec<Fallback> {
    fn gather(group: &usvg::Group, used: &mut std::collections::BTreeSet<fontdb::ID>) {
        for node in group.children() {
            match node {
                Node::Group(group) => gather(group, used),
                Node::Text(text) => {
                    used.extend(text.layouted().iter().flat_map(|span| &span.positioned_glyphs).map(|glyph| glyph.font))
                }
                _ => {}
            }
        }
    }
    let mut used = Default::default();
    // One at a time, since the shaper gives up on a line at the first character that no font has.
    characters
        .chars()
        .filter_map(|c| shape(c.encode_utf8(&mut [0; 4]), false))
        .for_each(|tree| gather(tree.root(), &mut used));
    let fallback = |id| {
        let name = ALL_FONTS.face(id)?.post_script_name.clone();
        ALL_FONTS.with_face_data(id, |bytes, index| Fallback { name, bytes: bytes.to_vec(), index })
    };
    used.into_iter().filter(|id| OWN_FONTS.face(*id).is_none()).filter_map(fallback).collect()
}

/// Draws one line from the left end of its baseline.
pub(crate) fn draw(canvas: &mut PixmapMut, line: &str, bold: bool, colour: Rgba, at_px: glam::DVec2, font_px: f64) {
    if let Some(tree) = coloured(line, bold, colour) {
        let scale = font_px as f32 / SHAPING_SIZE;
        resvg::render(&tree, Transform::from_row(scale, 0.0, 0.0, scale, at_px.x as f32, at_px.y as f32), canvas);
    }
}

/// Writes one line on an opaque picture, from the left end of its baseline.
pub fn label(picture: &mut image::RgbaImage, line: &str, at_px: glam::DVec2, font_px: f64) {
    let (width, height) = picture.dimensions();
    if let Some(mut canvas) = PixmapMut::from_bytes(picture, width, height) {
        draw(&mut canvas, line, false, INK, at_px, font_px);
    }
}
