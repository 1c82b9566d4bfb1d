//! Inter and the icons, with the computer's own fonts added when text in another script turns up.

use std::collections::BTreeSet;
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
        let mut heavy = FontData::from_static(text::INTER);
        heavy.tweak.coords = VariationCoords::new([(b"wght", 620.0)]);
        fonts.font_data.insert("inter".into(), FontData::from_static(text::INTER).into());
        fonts.font_data.insert("inter-bold".into(), heavy.into());
        fonts.font_data.insert("icons".into(), FontData::from_static(egui_phosphor::Variant::Regular.font_bytes()).into());
        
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
                let families = [FontFamily::Proportional, bold()].map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
                ctx.add_font(FontInsert::new(&name, FontData { index, ..FontData::from_owned(bytes) }, families.into()));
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
                let foreign = text.galley.text().chars().filter(|c| *c > '\u{24f}' && !('\u{e000}'..='\u{f8ff}').contains(c));
                new.extend(foreign.filter(|c| self.seen.insert(*c)));
            }
            _ => {}
        }
    }
}
