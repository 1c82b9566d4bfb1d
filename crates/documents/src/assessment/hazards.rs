//! A page for each hazard.

use hazmark_figure::say;
use hazmark_record::{Hazard, Id, Measure, Rating, Row, Situation};

use crate::outline::{Block, Cell, Fact, Section, Source, Span, fact};
use crate::wording::{self, join};

pub(super) fn section(source: &Source) -> Section {
    let p = source.publication;
    let section = Section::new("hazards", say!(p, "Hazards"), source.zone_map());
    let section = section.with(source.hazards().map(|hazard| page(source, hazard)));
    if section.is_empty() { section.or_say(say!(p, "No hazards are recorded.")) } else { section.on_new_page() }
}

fn page<'a>(source: &Source<'a>, hazard: &'a Hazard) -> Section {
    let (p, language) = (source.publication, source.language);
    let group = hazard.group.map_or("", |group| group.label(language));
    let kind = [group, hazard.nature.label(language), &hazard.category, hazard.classification.label(language)];
    let zones = source.record.zones_of(hazard.id).into_iter().map(|zone| wording::title(p, zone));
    let facts = [
        fact(say!(p, "Kind"), join(kind, " · ")),
        fact(say!(p, "Origin"), source.text(hazard, &hazard.origin)),
        fact(say!(p, "Consequences"), join([source.text(hazard, &hazard.consequences), &hazard.severity], " · ")),
        fact(say!(p, "Quantity"), source.quantity(hazard)),
        // Each situation names its own.
        fact(say!(p, "Zone"), join(zones.filter(|_| !names_every_zone(source, hazard)), "; ")),
        fact(say!(p, "Defined for"), hazard.defined_for.as_str()),
        fact(say!(p, "Product category"), hazard.product_category.as_str()),
        fact(say!(p, "Source"), join([&hazard.source, &hazard.organisation], " · ")),
        fact(say!(p, "Support"), join([&hazard.support_concept, &hazard.support_solution], " · ")),
        attachments(source, &hazard.attachments),
    ];
    let picture = source.pictures.hazards.get(&hazard.id).map(|image| image.figure());
    let situations = source.rows_of(hazard.id).flat_map(|row| match row.situation {
        Some(one) => situation(source, row, one),
        None => [
            Block::Note { text: say!(p, "No situation is recorded for this hazard, so its risk is not rated.") },
            Block::facts([measures(source, row)]),
        ],
    });
    let blocks = picture.into_iter().chain([Block::facts(facts)]).chain(situations);
    Section::new(super::section_id(hazard), wording::title(p, hazard), blocks).on_new_page()
}

fn names_every_zone(source: &Source, hazard: &Hazard) -> bool {
    let named = |zone: &Id| source.rows_of(hazard.id).any(|row| row.situation.is_some() && row.zones().contains(zone));
    source.record.zones_of(hazard.id).iter().all(|zone| named(&zone.id))
}

fn situation<'a>(source: &Source<'a>, row: &Row<'a>, situation: &'a Situation) -> [Block; 2] {
    let p = source.publication;
    let text = |text| source.text(situation, text);
    let setting =
        [wording::zones(p, row, ", "), wording::phases(p, row.phases(), ", "), text(&situation.people).into()];
    let harm = Some(text(&situation.harm)).filter(|harm| !harm.is_empty());
    let harm = harm.map(|harm| say!(p, "Harm: {harm}", harm = harm)).unwrap_or_default();
    let decision = [Span::strong(situation.decision.label(source.language)), Span::text(&situation.decision_reason)];
    let residual = [Span::text(text(&situation.residual_risk))];
    let facts = [
        fact(say!(p, "Where, when, who"), join(setting, " · ")),
        fact(say!(p, "Hazardous event"), join([text(&situation.event), &harm], " ")),
        fact(say!(p, "Risk before"), rating(source, &situation.initial)),
        measures(source, row),
        fact(say!(p, "Risk after"), rating(source, &situation.residual)),
        fact(say!(p, "Residual risk"), Cell::line(residual)),
        fact(say!(p, "Decision"), Cell::line(decision)),
        fact(say!(p, "Requirements"), join([situation.requirements.join(", "), situation.standards.join(", ")], " · ")),
        attachments(source, &situation.attachments),
    ];
    let title = join([source.name(situation), text(&situation.task)], ": ");
    [Block::Subheading { text: join([situation.label(), title], " ") }, Block::facts(facts)]
}

/// The result, with the factors, method and reason that led to it.
fn rating(source: &Source, rating: &Option<Rating>) -> Cell {
    let (p, result) = (source.publication, source.risk(source.record.risk(rating)));
    let Some(rating) = rating else { return result.into() };
    let how = vec![result, Span::text(wording::factors(p, rating)), Span::quiet(wording::method(p, rating))];
    Cell::lines([how, vec![Span::text(&rating.reason)]])
}

fn measures<'a>(source: &Source<'a>, row: &Row<'a>) -> Fact {
    let p = source.publication;
    let mut measures = row.measures.clone();
    measures.sort_by_key(|measure| measure.kind);
    let line = |measure: &'a Measure| {
        let state = say!(
            p,
            "(step {step}, {status})",
            step = measure.kind as u8 + 1,
            status = measure.status.label(source.language).to_lowercase()
        );
        source.titled(measure).into_iter().chain([Span::quiet(state)])
    };
    let cell = if measures.is_empty() { say!(p, "None").into() } else { Cell::lines(measures.into_iter().map(line)) };
    fact(say!(p, "Measures"), cell)
}

fn attachments(source: &Source, ids: &[Id]) -> Fact {
    let documents = ids.iter().filter_map(|id| source.record.documents.get(*id));
    fact(say!(source.publication, "Documents"), Cell::lines(documents.map(|document| source.titled(document))))
}
