//! What sections are built from, and the pieces that the risk assessment and the safety chapter share.

use hazmark_figure::{Publication, say};
use hazmark_record::{AnyItem, Hazard, Id, PsiRevision, Query, Risk, Row, Text, day_of};
use hazmark_step::Progress;
use jiff::civil::Date;

use super::pictures::Pictures;
use super::{Art, Fact, Span, fact, known};
use crate::Error;
use crate::wording::{self, join};

/// 300 dots an inch at 20 mm.
const SIGN_PX: u32 = 240;

pub(crate) struct Source<'a> {
    pub publication: &'a Publication,
    pub record: &'a PsiRevision,
    pub language: &'a str,
    pub today: Date,
    /// The risk table, without the dismissed hazards.
    pub rows: Vec<Row<'a>>,
    pub art: Art<'a>,
    pub pictures: Pictures,
}

impl<'a> Source<'a> {
    pub fn new(
        publication: &'a Publication,
        today: Date,
        most_hazard_pictures: usize,
        progress: &Progress,
    ) -> Result<Self, Error> {
        Error::if_cancelled(progress)?;
        let (record, language) = (publication.published().revision(), publication.language());
        let mut art = Art::new(publication, SIGN_PX)?;
        let pictures = Pictures::draw(publication, &mut art, most_hazard_pictures, progress)?;
        let mut rows = Query::default().rows(record, language);
        rows.retain(|row| row.hazard.dismissed.is_none());
        Ok(Self { publication, record, language, today, rows, art, pictures })
    }

    /// Without the dismissed ones.
    pub fn hazards(&self) -> impl Iterator<Item = &'a Hazard> + use<'a> {
        self.record.hazards.iter().filter(|hazard| hazard.dismissed.is_none())
    }

    pub fn rows_of(&self, hazard: Id) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(move |row| row.hazard.id == hazard)
    }

    pub fn name(&self, item: &'a dyn AnyItem) -> &'a str {
        self.publication.name(item.head())
    }

    pub fn text(&self, item: &dyn AnyItem, text: &'a Text) -> &'a str {
        self.publication.text(text, &item.head().label())
    }

    pub fn product_text(&self, text: &'a Text) -> &'a str {
        self.publication.text(text, "the product")
    }

    /// The label in bold, and the name.
    pub fn titled(&self, item: &'a dyn AnyItem) -> Vec<Span> {
        vec![Span::strong(item.head().label()), Span::text(self.name(item))]
    }

    pub fn risk(&self, risk: Option<Risk>) -> Span {
        let level = risk.map(|risk| risk.level());
        let colour = format!("{:06X}", wording::risk_colour(level));
        Span::Risk { text: wording::risk(self.publication, risk), level, colour }
    }

    /// Such as `92 dB(A)`.
    pub fn quantity(&self, hazard: &Hazard) -> String {
        let value = |value: f64| wording::number(self.publication, value);
        hazard.quantity.as_ref().map(|one| join([&value(one.value), &one.unit], "\u{a0}")).unwrap_or_default()
    }

    pub fn limits(&self) -> Vec<Fact> {
        let (p, product) = (self.publication, &self.record.product);
        vec![
            fact(say!(p, "Limits of use"), self.product_text(&product.use_limits)),
            fact(say!(p, "Limits of space"), self.product_text(&product.space_limits)),
            fact(say!(p, "Limits of time"), self.product_text(&product.time_limits)),
            fact(say!(p, "Other limits"), self.product_text(&product.other_limits)),
        ]
    }

    pub(super) fn title_facts(&self) -> Vec<Fact> {
        let (p, product) = (self.publication, &self.record.product);
        let revision = p.published().product_revision();
        let released = self.record.released.as_ref().map(|stamp| day_of(stamp.at).to_string());
        let description = p.text(&revision.description, "the product revision");
        known([
            fact(say!(p, "Product number"), product.number.as_str()),
            fact(say!(p, "Manufacturer"), product.manufacturer.as_str()),
            fact(say!(p, "Product revision"), join([&revision.label, description], " · ")),
            fact(say!(p, "Issue"), p.imprint()),
            fact(say!(p, "Released on"), released.unwrap_or_default()),
            fact(say!(p, "Exported on"), self.today.to_string()),
        ])
    }
}
