//! What the assessment rests on: the machine, the assumptions and sources, and the rating methods.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_figure::say;
use hazmark_record::{Analysis, Document, Method};

use crate::outline::{Block, Cell, Section, Source, Span, fact};
use crate::wording::{self, join};

pub(super) fn machine(source: &Source) -> Section {
    let (p, product) = (source.publication, &source.record.product);
    let shape = p.published().product_revision().shape.as_ref();
    let model = shape.map(|shape| Cell::detailed(&shape.name, format!("SHA-256 {}", shape.file.sha256())));
    let identity = [
        fact(say!(p, "Product"), join([source.product_text(&product.name), &product.number], " · ")),
        fact(say!(p, "Category"), product.category.as_str()),
        fact(say!(p, "CAD model"), model.unwrap_or_else(|| say!(p, "None yet").into())),
    ];
    let uses = [
        fact(say!(p, "Intended use"), source.product_text(&product.intended_use)),
        fact(say!(p, "Foreseeable misuse"), source.product_text(&product.foreseeable_misuse)),
    ];
    let mut asked_for: Vec<_> = uses.into_iter().chain(source.limits()).collect();
    for fact in asked_for.iter_mut().filter(|fact| fact.value.0.is_empty()) {
        fact.value = Span::quiet(say!(p, "Not stated")).into();
    }
    Section::new(
        "machine",
        say!(p, "The machine and its limits"),
        [Block::facts(identity.into_iter().chain(asked_for))],
    )
}

pub(super) fn assumptions(source: &Source) -> Section {
    let p = source.publication;
    let stated = [Block::paragraph(source.product_text(&source.record.product.assumptions))];
    let analyses = source.record.analyses.iter().flat_map(|one| analysis(source, one));
    Section::new("basis", say!(p, "Assumptions and sources"), []).with([
        Section::new("assumptions", say!(p, "Assumptions"), stated).or_say(say!(p, "No assumptions are recorded.")),
        Section::new("sources", say!(p, "Sources"), [standards(source), documents(source)].into_iter().chain(analyses)),
        Section::new("exclusions", say!(p, "Considered and found not to apply"), [exclusions(source)]),
    ])
}

fn analysis<'a>(source: &Source<'a>, analysis: &'a Analysis) -> [Block; 2] {
    let p = source.publication;
    let day = |day: Option<jiff::civil::Date>| day.map(|day| day.to_string()).unwrap_or_default();
    let facts = [
        fact(say!(p, "Identifier"), join([&analysis.identifier, &analysis.organisation], " · ")),
        fact(say!(p, "Version"), analysis.version.as_str()),
        fact(say!(p, "Description"), source.text(analysis, &analysis.description)),
        fact(say!(p, "Covers"), source.text(analysis, &analysis.covers)),
        fact(say!(p, "Conducted by"), join([&analysis.conducted_by, &day(analysis.conducted_on)], " · ")),
        fact(say!(p, "Valid from"), day(analysis.valid_from)),
        fact(say!(p, "Valid until"), day(analysis.valid_until)),
    ];
    [Block::Subheading { text: wording::title(p, analysis) }, Block::facts(facts)]
}

fn standards(source: &Source) -> Block {
    let p = source.publication;
    let mut users: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for row in &source.rows {
        for standard in row.situation.iter().flat_map(|situation| &situation.standards) {
            users.entry(standard).or_default().push(row);
        }
    }
    let rows = users.into_iter().map(|(standard, rows)| [standard.into(), super::row_links(&rows)]);
    Block::table(say!(p, "Standards applied"), [(say!(p, "Standard"), 1), (say!(p, "Situations"), 3)], rows)
}

fn documents<'a>(source: &Source<'a>) -> Block {
    let p = source.publication;
    let row = |document: &'a Document| {
        let file = document.revisions.last().map(|revision| Cell::detailed(&revision.file_name, &revision.label));
        [
            Span::strong(document.label()).into(),
            Cell::detailed(source.name(document), source.text(document, &document.description)),
            document.identifier.as_str().into(),
            file.unwrap_or_default(),
        ]
    };
    let columns = [(say!(p, "No."), 8), (say!(p, "Document"), 46), (say!(p, "Identifier"), 20), (say!(p, "File"), 26)];
    Block::table(say!(p, "Documents"), columns, source.record.documents.iter().map(row))
}

fn exclusions(source: &Source) -> Block {
    let (p, product, language) = (source.publication, &source.record.product, source.language);
    let row = |kind: String, name: &str, reason: &str| [kind.into(), name.into(), reason.into()];
    let phases =
        product.excluded_phases.iter().map(|(phase, why)| row(say!(p, "Life phase"), phase.label(language), why));
    let groups =
        product.excluded_groups.iter().map(|(group, why)| row(say!(p, "Hazard group"), group.label(language), why));
    let dismissed = source.record.hazards.iter().filter_map(|hazard| Some((hazard, hazard.dismissed.as_ref()?)));
    let hazards = dismissed.map(|(hazard, why)| row(say!(p, "Hazard"), &wording::title(p, hazard), why));
    let columns = [(say!(p, "Kind"), 22), (say!(p, "Subject"), 28), (say!(p, "Reason"), 50)];
    Block::table(say!(p, "What does not apply, and why"), columns, phases.chain(groups).chain(hazards))
}

pub(super) fn methods(source: &Source) -> Section {
    let situations = source.rows.iter().filter_map(|row| row.situation);
    let ratings = situations.flat_map(|situation| [&situation.initial, &situation.residual]);
    let ratings = ratings.chain(source.record.measures.iter().map(|measure| &measure.required_pl));
    let used: BTreeSet<_> = ratings.flatten().map(|rating| &rating.method).collect();
    let methods = source.record.methods().zip(1..).filter(|(one, _)| used.contains(&one.key));
    let sections = methods.map(|(one, number)| method(source, one, number));
    Section::new("methods", say!(source.publication, "Rating methods"), []).with(sections).on_new_page()
}

fn method(source: &Source, method: &Method, number: usize) -> Section {
    let p = source.publication;
    let text = |text| p.text(text, &method.key);
    let title = join([text(&method.name), &join([&method.standard, &method.edition], ":")], ", ");
    let rows = method.factors.iter().flat_map(|factor| {
        factor.levels.iter().enumerate().map(move |(place, level)| {
            let name = if place == 0 { text(&factor.name) } else { "" };
            let code = Span::strong(wording::level_code(factor, level));
            [name.into(), Cell::line([code, Span::text(text(&level.name))]), text(&level.criteria).into()]
        })
    });
    let columns = [(say!(p, "Factor"), 20), (say!(p, "Level"), 22), (say!(p, "Criteria"), 58)];
    let levels = Block::table(say!(p, "Factors: {method}", method = text(&method.name)), columns, rows);
    Section::new(format!("method-{number}"), title, [Block::paragraph(text(&method.note)), levels])
}
