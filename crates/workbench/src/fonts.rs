//! Inter and the icons, with the computer's own fonts added when text in another script turns up.

use std::collections::BTreeSet;
use std::sync::LazyLock;
use std::thread::JoinHandle;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily, VariationCoords};
use egui::epaint::{ClippedShape, Shape};
use egui::{FontData, FontFamily};
use hazmark_figure::text::{self, Fallback};

#[derive(Default)]
pub struct Fonts {
    installed: bool,
    seen: BTreeSet<char>,
    search: Option<JoinHandle<Vec<Fallback>>>,
}

/// Inter has glyphs of its own at the private code points of the icons, and would hide them.
static INTER: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut font = text::INTER.to_vec();
    drop_private_use(&mut font);
    font
});

/// Moves each private range of the font's character maps onto a surrogate, which no text holds. The ranges stay sorted.
fn drop_private_use(font: &mut [u8]) -> Option<()> {
    let number = |font: &[u8], at: usize, bytes: usize| {
        Some(font.get(at..at + bytes)?.iter().fold(0, |all, &byte| all << 8 | usize::from(byte)))
    };
    let entry = (0..number(font, 4, 2)?).map(|table| 12 + 16 * table).find(|&at| font[at..].starts_with(b"cmap"))?;
    let maps = number(font, entry + 8, 4)?;
    for record in 0..number(font, maps + 2, 2)? {
        let map = maps + number(font, maps + 8 + 8 * record, 4)?;
        // How many ranges, the bytes of a code point, where the first range starts and ends, and how far the next is.
        let (count, bytes, start, end, stride) = match number(font, map, 2)? {
            4 => (number(font, map + 6, 2)? / 2, 2, map + 16 + number(font, map + 6, 2)?, map + 14, 2),
            12 => (number(font, map + 12, 4)?, 4, map + 16, map + 20, 12),
            _ => continue,
        };
        for offset in (0..count).map(|range| range * stride) {
            if (0xe000..=0xf8ff).contains(&number(font, start + offset, bytes)?) {
                for at in [start + offset, end + offset] {
                    font.get_mut(at + bytes - 2..at + bytes)?.copy_from_slice(&[0xdf, 0xff]);
                }
            }
        }
    }
    Some(())
}

pub fn bold() -> FontFamily {
    FontFamily::Name("bold".into())
}

impl Fonts {
    /// New fonts only hold from the next frame, so the first frame draws nothing.
    pub fn are_ready(&mut self, ctx: &egui::Context) -> bool {
        if std::mem::replace(&mut self.installed, true) {
            return true;
        }
        let mut fonts = egui::FontDefinitions::default();
        for (name, weight) in [("inter", 440.0), ("inter-bold", 640.0)] {
            let mut data = FontData::from_static(&INTER);
            data.tweak.coords = VariationCoords::new([(b"wght", weight)]);
            fonts.font_data.insert(name.into(), data.into());
        }
        fonts
            .font_data
            .insert("icons".into(), FontData::from_static(egui_phosphor::Variant::Regular.font_bytes()).into());

        let rest = fonts.families.remove(&FontFamily::Proportional).unwrap_or_default();
        for (family, name) in [(FontFamily::Proportional, "inter"), (bold(), "inter-bold")] {
            fonts.families.insert(family, [name.to_owned(), "icons".into()].into_iter().chain(rest.clone()).collect());
        }
        ctx.set_fonts(fonts);
        ctx.request_repaint();
        false
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn cover(&mut self, ctx: &egui::Context, shapes: &[ClippedShape]) -> bool {
        let was_searching = self.is_searching();
        if let Some(search) = self.search.take_if(|search| search.is_finished()) {
            for Fallback { name, bytes, index } in search.join().unwrap_or_default() {
                let families = [FontFamily::Proportional, bold()]
                    .map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
                ctx.add_font(FontInsert::new(
                    &name,
                    FontData { index, ..FontData::from_owned(bytes) },
                    families.into(),
                ));
            }
        }
        if self.search.is_none() {
            let mut new = String::new();
            shapes.iter().for_each(|clipped| self.gather(&clipped.shape, &mut new));
            if !new.is_empty() {
                self.search = Some(std::thread::spawn(move || text::fallbacks(&new)));
            }
        }
        was_searching || self.is_searching()
    }

    fn gather(&mut self, shape: &Shape, new: &mut String) {
        match shape {
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| self.gather(shape, new)),
            Shape::Text(text) => {
                let foreign =
                    text.galley.text().chars().filter(|c| *c > '\u{24f}' && !('\u{e000}'..='\u{f8ff}').contains(c));
                new.extend(foreign.filter(|c| self.seen.insert(*c)));
            }
            _ => {}
        }
    }
}
