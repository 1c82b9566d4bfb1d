//! Text in pictures: Inter, and the system's fonts only for what Inter lacks.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{PixmapMut, Transform};
use resvg::usvg::{self, Node, Options, Tree, fontdb};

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

pub(crate) fn escape(text: &str) -> String {
    let legal = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().filter(legal).collect::<String>().replace('&', "&amp;").replace('<', "&lt;")
}

fn shape(line: &str, bold: bool) -> Option<Tree> {
    // The renderer draws a variable font at its regular weight only, so a stroke makes it bold.
    let ([red, green, blue, _], stroke) = (crate::style::INK, if bold { SHAPING_SIZE * 0.045 } else { 0.0 });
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
pub(crate) fn draw(canvas: &mut PixmapMut, line: &str, bold: bool, at_px: glam::DVec2, font_px: f64) {
    if let Some(tree) = shape(line, bold) {
        let scale = font_px as f32 / SHAPING_SIZE;
        resvg::render(&tree, Transform::from_row(scale, 0.0, 0.0, scale, at_px.x as f32, at_px.y as f32), canvas);
    }
}

/// Writes one line on an opaque picture, from the left end of its baseline.
pub fn label(picture: &mut image::RgbaImage, line: &str, at_px: glam::DVec2, font_px: f64) {
    let (width, height) = picture.dimensions();
    if let Some(mut canvas) = PixmapMut::from_bytes(picture, width, height) {
        draw(&mut canvas, line, false, at_px, font_px);
    }
}
