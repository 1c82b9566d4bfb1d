//! The pictures of the machine in a document. A product with no model has none.

use std::collections::BTreeMap;

use hazmark_figure::scene::view_of_check;
use hazmark_figure::{Illustrator, Look, Plate, Publication, RgbaImage, Size, say};
use hazmark_record::{AnyItem, Hazard, Id, View};
use hazmark_step::Progress;
use rayon::prelude::*;

use super::{Art, Bitmap, Block, Image};
use crate::Error;
use crate::wording::{self, join};

/// About 250 dots an inch for the manual, and 200 for the assessment, which has a picture for every hazard.
const PX_PER_MM: [f64; 2] = [10.0, 8.0];
/// 7 points.
const CALLOUT_FONT_MM: f64 = 2.5;
/// The width of the text on an A4 page.
const WIDTH_MM: f64 = 170.0;
const HEIGHT_MM: f64 = 96.0;
/// Leaves room on a hazard's page for two situations.
const LOW_HEIGHT_MM: f64 = 76.0;

pub(crate) struct Picture {
    image: Image,
    caption: String,
}

impl Picture {
    pub fn figure(&self) -> Block {
        Block::Figure { image: self.image.clone(), caption: self.caption.clone() }
    }
}

#[derive(Default)]
pub(crate) struct Pictures {
    pub machine: Option<Image>,
    pub zone_maps: Vec<Picture>,
    pub sign_maps: Vec<Picture>,
    /// The numbers that zones and stuck-on signs have on their maps.
    pub numbers: BTreeMap<Id, usize>,
    /// For the risk assessment.
    pub hazards: BTreeMap<Id, Picture>,
    /// By guard check.
    pub ways: BTreeMap<Id, Picture>,
    /// For the safety chapter.
    pub views: Vec<Picture>,
}

/// The pictures that are still to be drawn. One with no plate stays blank.
#[derive(Default)]
struct Orders(Vec<(Image, Option<Plate>)>);

impl Orders {
    fn add(&mut self, name: String, caption: String, height_mm: f64, plate: Option<Plate>) -> Picture {
        let image = Image { name, alt: wording::one_line(&caption, 250), width_mm: WIDTH_MM, height_mm };
        self.0.push((image.clone(), plate));
        Picture { image, caption }
    }

    fn add_maps(&mut self, stem: &str, caption: &str, plates: Vec<Plate>) -> Vec<Picture> {
        let count = plates.len();
        let add = |(plate, number)| {
            let caption = if count > 1 { format!("{caption} ({number}/{count})") } else { caption.into() };
            self.add(format!("{stem}-{number}"), caption, HEIGHT_MM, Some(plate))
        };
        plates.into_iter().zip(1_usize..).map(add).collect()
    }

    fn draw(
        self,
        illustrator: &Illustrator,
        px_per_mm: f64,
        progress: &Progress,
    ) -> Result<Vec<(String, Bitmap)>, Error> {
        progress.add_work(self.0.len());
        let draw = |(image, plate): (Image, Option<Plate>)| {
            Error::if_cancelled(progress)?;
            let [width, height] = [image.width_mm, image.height_mm].map(|side_mm| (side_mm * px_per_mm) as u32);
            let size = Size::Pixels { width, height: Some(height) };
            let look = Look { size, dpi: px_per_mm * 25.4, ..Look::embedded(width) };
            let bitmap = match plate {
                Some(plate) => Bitmap { png: illustrator.png(&plate, &look)?, svg: None },
                None => Bitmap::new(RgbaImage::new(1, 1))?,
            };
            progress.advance(1);
            Ok((image.name, bitmap))
        };
        // Gathered first, so that the error does not depend on which thread failed soonest.
        self.0.into_par_iter().map(draw).collect::<Vec<_>>().into_iter().collect()
    }
}

impl Pictures {
    pub fn draw(p: &Publication, art: &mut Art, most_hazards: usize, progress: &Progress) -> Result<Self, Error> {
        if p.index().is_none() {
            return Ok(Self::default());
        }
        let (record, mut orders) = (p.published().revision(), Orders::default());
        let px_per_mm = PX_PER_MM[usize::from(p.is_internal())];
        let illustrator = Illustrator::new(p).lettered(CALLOUT_FONT_MM * px_per_mm);
        let bare = illustrator.view(&View { hazards: Some(Vec::new()), ..View::default() });
        let (zone_maps, sign_maps) = (illustrator.zone_maps(), illustrator.sign_maps());
        let entries = zone_maps.iter().chain(&sign_maps).flat_map(|plate| &plate.legend);
        let mut pictures = Self {
            numbers: entries.map(|entry| (entry.item, entry.number)).collect(),
            machine: Some(orders.add("machine".into(), say!(p, "The machine"), 115.0, Some(bare)).image),
            zone_maps: orders.add_maps("zones", &say!(p, "Map of the hazard zones"), zone_maps),
            sign_maps: orders.add_maps("signs", &say!(p, "Map of the signs on the machine"), sign_maps),
            ..Self::default()
        };
        if p.is_internal() {
            let hazards: Vec<_> = record.hazards.iter().filter(|hazard| hazard.dismissed.is_none()).collect();
            let plate = |hazard: &&Hazard| if progress.is_cancelled() { None } else { illustrator.hazard(hazard.id) };
            let plates: Vec<_> = hazards.par_iter().map(plate).collect();
            let placed = hazards.iter().zip(plates).filter_map(|(hazard, plate)| Some((hazard, plate?)));
            for (place, (hazard, plate)) in placed.enumerate() {
                let name = format!("hazard-{:03}", hazard.number);
                let caption = say!(p, "Where {label} arises", label = hazard.label());
                let height_mm = if record.situations_of(hazard.id).count() > 1 { LOW_HEIGHT_MM } else { HEIGHT_MM };
                let picture = orders.add(name, caption, height_mm, (place < most_hazards).then_some(plate));
                pictures.hazards.insert(hazard.id, picture);
            }
            let up = p.published().product_revision().shape.as_ref().map(|shape| shape.up).unwrap_or_default();
            for check in record.live_guard_checks() {
                let saved = record.views.iter().find(|view| view.guard_check == Some(check.id)).cloned();
                let proposed =
                    p.index().and_then(|index| view_of_check(check, record, index, up, WIDTH_MM / HEIGHT_MM));
                let Some(view) = proposed.map(|proposed| saved.unwrap_or(proposed)) else { continue };
                let (name, caption) = (
                    format!("way-{:03}", check.number),
                    say!(p, "The way in that {label} found", label = check.label()),
                );
                pictures.ways.insert(check.id, orders.add(name, caption, HEIGHT_MM, Some(illustrator.view(&view))));
            }
        } else {
            for view in record.views_in_order() {
                let caption = join([p.name(view.head()), p.text(&view.caption, &view.label())], " – ");
                let name = format!("view-{:02}", view.number);
                pictures.views.push(orders.add(name, caption, HEIGHT_MM, Some(illustrator.view(view))));
            }
        }
        art.bitmaps.extend(orders.draw(&illustrator, px_per_mm, progress)?);
        Ok(pictures)
    }
}
