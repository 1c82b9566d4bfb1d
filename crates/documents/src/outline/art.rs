//! The image files of a document: its signs, and the pictures that are added to them.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::sync::Arc;

use hazmark_figure::signs::{Artwork, Format, Kind, Source};
use hazmark_figure::{Publication, Signs, say};
use hazmark_record::{AnyItem, Catalogue, FileId, SignalWord};
use image::{DynamicImage, ImageFormat};
use rayon::prelude::*;

use super::{Image, Panel, Warning};
use crate::Error;
use crate::wording::join;

const ALERT: &str = "alert";

pub(crate) struct Bitmap {
    pub png: Vec<u8>,
    /// The same as vectors, for PDF.
    pub svg: Option<Arc<[u8]>>,
}

impl Bitmap {
    pub fn new(pixels: impl Into<DynamicImage>) -> Result<Self, Error> {
        let mut png = Vec::new();
        pixels.into().write_to(Cursor::new(&mut png), ImageFormat::Png).map_err(Error::encoding)?;
        Ok(Self { png, svg: None })
    }

    fn of_sign(artwork: &Artwork, side_px: u32) -> Result<Self, Error> {
        // Typst knows an SVG by the namespace near its start, and would set its text in other fonts than pictures do.
        let svg = String::from_utf8_lossy(&artwork.bytes);
        let is_plain = svg.find("http://www.w3.org/2000/svg").is_some_and(|at| at < 2000) && !svg.contains("<text");
        let svg = (artwork.format() == Format::Svg && is_plain).then(|| artwork.bytes.clone());
        Ok(Self { svg, ..Self::new(artwork.render(side_px)?)? })
    }
}

pub(crate) struct Art<'a> {
    publication: &'a Publication,
    pub bitmaps: BTreeMap<String, Bitmap>,
}

/// A code that is not a standard one is a user's text, which a file's name must not hold.
fn sign_name(code: &str) -> String {
    match Kind::of(code) {
        Some(_) => format!("sign-{code}"),
        None => format!("sign-{}", &FileId::of(code.as_bytes(), "").sha256()[..12]),
    }
}

impl<'a> Art<'a> {
    pub fn new(publication: &'a Publication, sign_px: u32) -> Result<Self, Error> {
        let mut artworks = vec![(ALERT.to_owned(), Signs::default().artwork("W001")?)];
        for code in publication.published().revision().signs_in_use() {
            let artwork = publication.signs().artwork(code)?;
            if artwork.source == Source::Frame {
                publication.warn(format!("the sign {code} has no artwork, and is shown as its frame and code"));
            }
            artworks.push((sign_name(code), artwork));
        }
        let drawn: Vec<_> =
            artworks.into_par_iter().map(|(name, artwork)| Ok((name, Bitmap::of_sign(&artwork, sign_px)?))).collect();
        Ok(Self { publication, bitmaps: drawn.into_iter().collect::<Result<_, Error>>()? })
    }

    /// Empty for a sign that is not a standard one.
    pub fn meaning(&self, code: &str) -> &'static str {
        Catalogue::get().sign(code).map_or("", |sign| self.publication.text(&sign.name, code))
    }

    /// `code` is one that the record uses.
    pub fn sign(&self, code: &str, side_mm: f64) -> Image {
        let alt = join([code, self.meaning(code)], " ");
        Image { name: sign_name(code), alt, width_mm: side_mm, height_mm: side_mm }
    }

    pub fn panel(&self, level: Option<SignalWord>) -> Panel {
        let p = self.publication;
        let alt = say!(p, "Safety alert symbol");
        let alert = (level != Some(SignalWord::Notice)).then(|| Image {
            name: ALERT.into(),
            alt,
            width_mm: 5.0,
            height_mm: 5.0,
        });
        let word = level.map(|level| level.label(p.language()).into());
        Panel { level, word: word.unwrap_or_else(|| say!(p, "No signal word chosen")), alert }
    }

    pub fn warning(&self, warning: &hazmark_record::Warning) -> Warning {
        let (p, label) = (self.publication, warning.label());
        let record = p.published().revision();
        if warning.signal_word.is_none() {
            p.warn(format!("{label} has no signal word"));
        }
        let hazard = record.hazards.get(warning.hazard);
        let named = hazard.filter(|_| warning.name.is_empty()).map_or(warning.head(), AnyItem::head);
        let zones = record.zones_of(warning.hazard).into_iter().filter(|zone| !zone.is_retired());
        let zones = join(zones.map(|zone| p.name(zone.head())), "; ");
        let steps = p.text(&warning.avoidance, &label).lines().filter(|line| !line.trim().is_empty());
        Warning {
            panel: self.panel(warning.signal_word),
            signs: warning.signs.iter().map(|code| self.sign(code, 14.0)).collect(),
            hazard: p.name(named).into(),
            consequence: p.text(&warning.consequence, &label).into(),
            avoidance: steps.map(String::from).collect(),
            place: join([hazard.map(|hazard| hazard.label()).unwrap_or_default(), zones], " · "),
        }
    }
}
