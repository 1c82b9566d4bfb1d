//! Builds HTML in which only the program's own literals can be markup.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use hazmark_figure::{RgbaImage, Signs};
use hazmark_record::Catalogue;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};

use crate::Error;

const SIGN_PX: u32 = 256;

#[derive(Default)]
pub struct Markup {
    pub text: String,
    /// The codes of the signs, by the numbers of their symbols.
    signs: Vec<String>,
}

pub type Attributes<'a> = &'a [(&'static str, &'a str)];

pub fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\0', "\u{fffd}")
}

pub fn data_url(image: &RgbaImage) -> Result<String, Error> {
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::Up);
    image.write_with_encoder(encoder).map_err(std::io::Error::other)?;
    Ok(format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png)))
}

impl Markup {
    /// `tag` is an element's name with any fixed attributes, such as `p class=note`.
    pub fn open(&mut self, tag: &'static str, attributes: Attributes) {
        self.text += &format!("<{tag}");
        attributes.iter().for_each(|(name, value)| self.text += &format!(" {name}=\"{}\"", escape(value)));
        self.text.push('>');
    }

    pub fn element(&mut self, tag: &'static str, attributes: Attributes, content: impl FnOnce(&mut Self)) {
        self.open(tag, attributes);
        content(self);
        self.text += &format!("</{}>\n", tag.split(' ').next().unwrap_or(tag));
    }

    pub fn words(&mut self, text: &str) {
        self.text += &escape(text);
    }

    /// An element that holds only text, or nothing at all if that is empty.
    pub fn leaf(&mut self, tag: &'static str, text: &str) {
        if !text.is_empty() {
            self.element(tag, &[], |out| out.words(text));
        }
    }

    /// Shows one of the page's symbols.
    pub fn icon(&mut self, name: &'static str) {
        self.text += &format!("<svg class=icon aria-hidden=true><use href=\"#icon-{name}\"/></svg>");
    }

    /// Makes sure that the page has the sign's symbol, and gives its id.
    pub fn sign_id(&mut self, code: &str) -> String {
        if self.signs.iter().all(|known| known != code) {
            self.signs.push(code.into());
        }
        format!("sign-{}", self.signs.iter().take_while(|known| *known != code).count())
    }

    pub fn signs(&mut self, codes: &[String], language: &str) {
        self.element("span class=signs", &[], |out| {
            for code in codes {
                let name = Catalogue::get().sign(code).map_or("", |sign| sign.name.show(language));
                let symbol = format!("#{}", out.sign_id(code));
                out.element("svg class=sign role=img", &[], |out| {
                    out.leaf("title", format!("{code} {name}").trim());
                    out.element("use", &[("href", &symbol)], |_| {});
                });
            }
        });
    }

    /// As pixels, since a user's SVG may hold scripts, links and its author's name.
    pub fn sign_symbols(&self, signs: &Signs) -> Result<String, Error> {
        let mut out = Self::default();
        for (at, code) in self.signs.iter().enumerate() {
            let url = data_url(&signs.render(code, SIGN_PX)?)?;
            out.element("symbol viewBox=\"0 0 1 1\"", &[("id", &format!("sign-{at}")), ("data-code", code)], |out| {
                out.element("image width=1 height=1", &[("href", &url)], |_| {});
            });
        }
        Ok(out.text)
    }
}
