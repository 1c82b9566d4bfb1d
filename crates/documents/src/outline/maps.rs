//! The maps of the hazard zones and of the signs, with their legends.

use hazmark_figure::say;
use hazmark_record::{Hazard, Id, Sticker, Zone};

use super::pictures::Picture;
use super::{Block, Cell, Source, Span};
use crate::wording::{self, join};

impl<'a> Source<'a> {
    /// The legend also has the zones that no map shows, and the hazards that have no zone.
    pub fn zone_map(&self) -> Vec<Block> {
        let (p, record) = (self.publication, self.record);
        let row = |number: Cell, zone: Cell, hazards: Vec<&'a Hazard>| {
            let mut signs: Vec<String> = Vec::new();
            for code in hazards.iter().flat_map(|hazard| &hazard.signs) {
                signs.extend((!signs.contains(code)).then(|| code.clone()));
            }
            let lines = hazards.into_iter().flat_map(|hazard| {
                let detail = join([self.text(hazard, &hazard.consequences), &self.quantity(hazard)], " · ");
                // The risk assessment gives the detail on the hazard's own page.
                [self.titled(hazard), Vec::from_iter((!p.is_internal()).then(|| Span::quiet(detail)))]
            });
            let signs = Cell::line(signs.iter().map(|code| Span::Sign(self.art.sign(code, 7.0))));
            [number, zone, Cell::lines(lines), signs]
        };
        let zones = record.zones.iter().filter(|zone| !zone.is_retired()).filter_map(|zone| {
            let mut hazards = record.hazards_in(zone.id);
            hazards.retain(|hazard| hazard.dismissed.is_none());
            (!hazards.is_empty()).then(|| row(self.map_number(zone.id), self.zone(zone), hazards))
        });
        let unplaced = self.hazards().filter(|hazard| record.zones_of(hazard.id).iter().all(|zone| zone.is_retired()));
        let unplaced = unplaced.map(|hazard| row("–".into(), say!(p, "No particular zone").into(), vec![hazard]));
        let columns = [(say!(p, "No."), 6), (say!(p, "Zone"), 41), (say!(p, "Hazard"), 40), (say!(p, "Signs"), 13)];
        let legend = Block::table(say!(p, "Hazard zones"), columns, zones.chain(unplaced));
        self.pictures.zone_maps.iter().map(Picture::figure).chain([legend]).collect()
    }

    fn map_number(&self, id: Id) -> Cell {
        self.pictures.numbers.get(&id).map_or("–".into(), |number| Span::strong(number.to_string()).into())
    }

    fn zone(&self, zone: &'a Zone) -> Cell {
        let p = self.publication;
        let remark = match zone.extent() {
            _ if zone.awaits_decision() => say!(p, "Not confirmed since a design change."),
            None if p.index().is_some() => say!(p, "Not shown on the map."),
            _ => String::new(),
        };
        let name = if p.is_internal() { self.titled(zone) } else { vec![Span::text(self.name(zone))] };
        Cell::lines([name, vec![Span::quiet(self.text(zone, &zone.description)), Span::quiet(remark)]])
    }

    pub fn sign_map(&self) -> Vec<Block> {
        let p = self.publication;
        let row = |sticker: &'a Sticker| {
            let width = sticker.sticking.as_ref().map(|one| wording::millimetres(p, one.width_mm)).unwrap_or_default();
            [
                self.map_number(sticker.id),
                Span::Sign(self.art.sign(&sticker.sign, 11.0)).into(),
                Cell::detailed(self.art.meaning(&sticker.sign), join([&sticker.label(), &sticker.sign, &width], " · ")),
                Cell::detailed(self.name(sticker), wording::place(p, sticker)),
            ]
        };
        let mut stickers: Vec<_> = self.record.stickers.iter().collect();
        stickers.sort_by_key(|sticker| self.pictures.numbers.get(&sticker.id).unwrap_or(&usize::MAX));
        let columns = [(say!(p, "No."), 6), (say!(p, "Sign"), 10), (say!(p, "Meaning"), 39), (say!(p, "Place"), 45)];
        let legend = Block::table(say!(p, "Signs on the machine"), columns, stickers.into_iter().map(row));
        self.pictures.sign_maps.iter().map(Picture::figure).chain([legend]).collect()
    }
}
