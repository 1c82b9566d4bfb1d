//! What the guard checks found.

use hazmark_figure::say;
use hazmark_record::{GuardCheck, Measure, Setup, Way};

use crate::outline::{Block, Cell, Section, Source, Span, fact};
use crate::wording::join;

pub(super) fn section(source: &Source) -> Section {
    let p = source.publication;
    let checks: Vec<_> = source.record.live_guard_checks().map(|check| one(source, check)).collect();
    let scope = say!(
        p,
        "These distances were measured in the model. They support the engineer's judgement and certify nothing."
    );
    let blocks = (!checks.is_empty()).then(|| Block::paragraph(scope));
    Section::new("guard-checks", say!(p, "Safety distances"), blocks).with(checks).on_new_page()
}

fn section_id(check: &GuardCheck) -> String {
    format!("guard-check-{:03}", check.number)
}

fn verdict(source: &Source, check: &GuardCheck) -> String {
    match source.record.fresh_result(check) {
        Some(result) => result.verdict.label(source.language).into(),
        None => say!(source.publication, "Not run since the last change"),
    }
}

/// A line for each check that verifies the measure.
pub(super) fn of_measure(source: &Source, measure: &Measure) -> Vec<Vec<Span>> {
    let checks = source.record.live_guard_checks().filter(|check| check.measure == Some(measure.id));
    let link = |check: &GuardCheck| Span::Link { text: check.label(), target: section_id(check) };
    checks.map(|check| vec![link(check), Span::text(verdict(source, check))]).collect()
}

fn options(source: &Source, setup: &Setup) -> String {
    let (p, language) = (source.publication, source.language);
    match setup {
        Setup::Reach(reach) => {
            let meshes = reach.meshes.iter().map(|mesh| {
                let (shape, parts) = (mesh.shape.label(language), join(mesh.sheets.iter().map(|one| &one.path), ", "));
                say!(
                    p,
                    "Taken as mesh ({shape}, {size} mm): {parts}",
                    shape = shape,
                    size = mesh.opening_mm,
                    parts = parts
                )
            });
            let watched = (!reach.watched.is_empty()).then(|| {
                say!(p, "Openings taken as closed by a protective device: {count}", count = reach.watched.len())
            });
            let (risk, people) = (reach.risk.label(language), reach.people.label(language));
            let first = say!(p, "Risk: {risk}. People: {people}", risk = risk, people = people);
            join([first].into_iter().chain(meshes).chain(watched), "\n")
        }
        Setup::Crushing { body_part } => body_part.label(language).into(),
        Setup::Curtain(curtain) => {
            let detection = say!(p, "Detection capability {size} mm", size = curtain.detection_mm);
            let above = curtain.closed_above.then(|| say!(p, "Taken as closed above the field"));
            let below = curtain.closed_below.then(|| say!(p, "Taken as closed below the field"));
            join([curtain.edition.label(language).into(), detection].into_iter().chain(above).chain(below), "\n")
        }
    }
}

fn one<'a>(source: &Source<'a>, check: &'a GuardCheck) -> Section {
    let (p, record, language) = (source.publication, source.record, source.language);
    let result = record.fresh_result(check);
    let titled = |id| Cell::lines(record.item(id).map(|item| source.titled(item)));
    let facts = [
        Some(fact(say!(p, "Result"), Span::strong(verdict(source, check)))),
        Some(fact(say!(p, "Zone"), titled(check.zone))),
        check.measure.map(|id| fact(say!(p, "Verifies"), titled(id))),
        Some(fact(check.setup.standard().to_owned(), options(source, &check.setup))),
        Some(fact(say!(p, "Life phases"), join(check.phases.iter().map(|phase| phase.label(language)), ", "))),
        Some(fact(say!(p, "Open or removed"), join(check.removed.iter().map(|one| &one.path), ", "))),
        Some(fact(say!(p, "Platforms"), Cell::lines(record.platforms.iter().map(|one| source.titled(one))))),
    ];
    let row = |way: &Way| {
        [
            Cell::detailed(way.what.show(language), way.cell.show(language)),
            format!("{} mm", way.required_mm).into(),
            format!("{} mm", way.actual_mm).into(),
            Cell::detailed(way.verdict.label(language), way.fix.show(language)),
        ]
    };
    let columns =
        [(say!(p, "Way in"), 44), (say!(p, "Required"), 13), (say!(p, "Measured"), 13), (say!(p, "Result"), 30)];
    let caption = say!(p, "Distances found by {label}", label = check.label());
    let table = Block::table(caption, columns, result.iter().flat_map(|result| &result.ways).map(row));
    let remarks = result.into_iter().flat_map(|result| result.doubts.iter().chain(&result.notes));
    let blocks = [Block::facts(facts.into_iter().flatten()), table].into_iter();
    let blocks = blocks.chain(remarks.map(|text| Block::paragraph(text.show(language))));
    let picture = source.pictures.ways.get(&check.id).map(|picture| picture.figure());
    let title = format!("{} {}", check.label(), source.name(check));
    Section::new(section_id(check), title, blocks.chain(picture))
}
