//! The assessment across all hazards: its summary, measures, residual risks and requirements.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_figure::say;
use hazmark_record::{Catalogue, Decision, Finding, Measure, MeasureKind, MeasureStatus, Row};

use super::{hazard_link, row_link, row_links};
use crate::outline::{Block, Cell, Section, Source, Span, fact, introduced};
use crate::wording::{self, join};

pub(super) fn summary<'a>(source: &Source<'a>, findings: &[Finding]) -> Section {
    let (p, record) = (source.publication, source.record);
    let situations: Vec<_> = source.rows.iter().filter_map(|row| row.situation).collect();
    let accepted = situations.iter().filter(|situation| situation.decision == Decision::Accepted).count();
    let verified = record.measures.iter().filter(|measure| measure.status == MeasureStatus::Verified).count();
    let share = |part: usize, whole: usize| say!(p, "{part} of {whole}", part = part, whole = whole);
    let open = findings.iter().filter(|finding| finding.is_open()).count();
    let counts = [
        fact(say!(p, "Hazards"), source.hazards().count().to_string()),
        fact(say!(p, "Risks accepted"), share(accepted, situations.len())),
        fact(say!(p, "Measures verified"), share(verified, record.measures.len())),
        fact(say!(p, "Open points"), Span::Link { text: open.to_string(), target: "open-points".into() }),
    ];
    let row = |row: &Row<'a>| {
        let task = row.situation.map(|one| [row_link(row), Span::text(source.text(one, &one.task))]);
        [
            Cell::line([hazard_link(row.hazard), Span::text(source.name(row.hazard))]),
            Cell::lines(task),
            source.risk(row.initial).into(),
            source.risk(row.residual).into(),
            row.decision().label(source.language).into(),
        ]
    };
    let columns = [
        (say!(p, "Hazard"), 27),
        (say!(p, "Situation"), 28),
        (say!(p, "Risk before"), 15),
        (say!(p, "Risk after"), 16),
        (say!(p, "Decision"), 15),
    ];
    let purpose = say!(
        p,
        "This report documents the risk assessment as clause 7 of ISO 12100 describes. Its ratings and decisions are those of the people who sign it. It is not a declaration of conformity."
    );
    let table = Block::table(say!(p, "Risks before and after the measures"), columns, source.rows.iter().map(row));
    Section::new("summary", say!(p, "Summary"), [Block::paragraph(purpose), Block::facts(counts), table]).on_new_page()
}

pub(super) fn measures(source: &Source) -> Section {
    let p = source.publication;
    let order =
        say!(p, "Risks are reduced in three steps: by design, by safeguards, and last by information for users.");
    let steps = MeasureKind::ALL.iter().map(|kind| step(source, *kind));
    let parts = [
        Section::new("safety-functions", say!(p, "Safety functions"), [safety_functions(source)]),
        Section::new("signs", say!(p, "Signs on the machine"), source.sign_map()),
    ];
    let blocks = [Block::paragraph(order)].into_iter().chain(steps).filter(|_| !source.record.measures.is_empty());
    let section = Section::new("measures", say!(p, "Protective measures"), blocks).with(parts);
    section.or_say(say!(p, "No measures are recorded.")).on_new_page()
}

fn step<'a>(source: &Source<'a>, kind: MeasureKind) -> Block {
    let (p, language) = (source.publication, source.language);
    let row = |measure: &'a Measure| {
        let linked = measure.warning.iter().chain(&measure.attachments).filter_map(|id| source.record.item(*id));
        let details = [
            measure.principle.map_or("", |principle| principle.label(language)),
            &wording::safeguard(p, measure),
            &measure.signs.join(", "),
            &join(linked.map(|item| item.head().label()), ", "),
        ];
        let (name, description) = (source.name(measure), source.text(measure, &measure.description));
        let due = measure.due.map(|day| say!(p, "due {day}", day = day)).unwrap_or_default();
        [
            Span::strong(measure.label()).into(),
            Cell::lines([[Span::text(name)], [Span::quiet(description)], [Span::quiet(join(details, " · "))]]),
            wording::targets(p, measure).into(),
            Cell::detailed(measure.status.label(language), join([&measure.owner, &due], "\n")),
            Cell::lines(
                [vec![Span::text(&measure.verification)]]
                    .into_iter()
                    .chain(super::guarding::of_measure(source, measure)),
            ),
        ]
    };
    let columns = [
        (say!(p, "No."), 8),
        (say!(p, "Measure"), 38),
        (say!(p, "Applies to"), 11),
        (say!(p, "Status"), 17),
        (say!(p, "Verification"), 26),
    ];
    let caption = say!(p, "Step {step}: {kind}", step = kind as u8 + 1, kind = kind.label(language));
    Block::table(caption, columns, source.record.measures.iter().filter(|measure| measure.kind == kind).map(row))
}

fn safety_functions<'a>(source: &Source<'a>) -> Block {
    let p = source.publication;
    let row = |measure: &'a Measure| {
        let rating = measure.required_pl.as_ref()?;
        let how = join([wording::factors(p, rating), wording::method(p, rating)], " · ");
        let level = Span::strong(wording::risk(p, source.record.risk(&measure.required_pl)));
        Some([Cell::line(source.titled(measure)), level.into(), Cell::detailed(&rating.reason, how)])
    };
    let columns = [(say!(p, "Measure"), 38), (say!(p, "Required PL"), 17), (say!(p, "Reason"), 45)];
    Block::table(say!(p, "Required performance levels"), columns, source.record.measures.iter().filter_map(row))
}

pub(super) fn residual_risks<'a>(source: &Source<'a>) -> Section {
    let p = source.publication;
    let row = |row: &Row<'a>| {
        let situation = row.situation?;
        let warnings = source.record.warnings.iter().filter(|warning| warning.hazard == row.hazard.id);
        Some([
            row_link(row).into(),
            Cell::detailed(source.text(situation, &situation.residual_risk), wording::title(p, row.hazard)),
            source.risk(row.residual).into(),
            Cell::detailed(situation.decision.label(source.language), &situation.decision_reason),
            join(warnings.map(|warning| warning.label()), ", ").into(),
        ])
    };
    let columns = [
        (say!(p, "No."), 8),
        (say!(p, "Residual risk"), 46),
        (say!(p, "Risk after"), 16),
        (say!(p, "Decision"), 17),
        (say!(p, "Warning"), 14),
    ];
    let table = Block::table(say!(p, "Residual risks"), columns, source.rows.iter().filter_map(row));
    let warnings =
        source.hazards().flat_map(|hazard| source.record.warnings.iter().filter(|one| one.hazard == hazard.id));
    let warnings = warnings.map(|warning| {
        let mut block = source.art.warning(warning);
        block.place = join([warning.label(), block.place], " · ");
        Block::Warning(block)
    });
    let section = Section::new("residual-risks", say!(p, "Residual risks"), [table]);
    section.with([Section::new("warnings", say!(p, "Warnings for the manual"), warnings)])
}

pub(super) fn requirements<'a>(source: &Source<'a>) -> Section {
    let (p, catalogue) = (source.publication, Catalogue::get());
    let mut answers: BTreeMap<(Vec<u32>, &str), Vec<&Row>> = BTreeMap::new();
    for row in &source.rows {
        for number in row.situation.iter().flat_map(|situation| &situation.requirements) {
            let order = number.split('.').map(|part| part.parse().unwrap_or(u32::MAX)).collect();
            answers.entry((order, number)).or_default().push(row);
        }
    }
    let name = |number: &str| catalogue.requirement(number).map_or("", |one| p.text(&one.name, number));
    let rows = answers.iter().map(|((_, number), rows)| {
        let measures: BTreeMap<_, _> =
            rows.iter().flat_map(|row| &row.measures).map(|one| (one.number, *one)).collect();
        let standards = rows.iter().filter_map(|row| row.situation).flat_map(|situation| &situation.standards);
        [
            Cell::lines([[Span::strong(*number)], [Span::text(name(number))]]),
            row_links(rows),
            Cell::lines(measures.into_values().map(|measure| source.titled(measure))),
            join(BTreeSet::from_iter(standards), "\n").into(),
        ]
    });
    let columns = [
        (say!(p, "Requirement"), 24),
        (say!(p, "Situations"), 14),
        (say!(p, "Measures"), 46),
        (say!(p, "Standards"), 16),
    ];
    let table = Block::table(say!(p, "Measures by requirement"), columns, rows);
    let scope = say!(
        p,
        "The numbers are those of the essential health and safety requirements in Annex III of Regulation (EU) 2023/1230."
    );

    let unnamed = catalogue.requirements.iter().filter(|one| !answers.keys().any(|(_, number)| *number == one.number));
    let mut unnamed: Vec<_> = unnamed.map(|one| [Span::strong(&one.number).into(), name(&one.number).into()]).collect();
    let right = unnamed.split_off(unnamed.len().div_ceil(2)).into_iter().chain([Default::default()]);
    let rows = unnamed.into_iter().zip(right).map(|([a, b], [c, d])| [a, b, c, d]);
    let columns =
        [(say!(p, "No."), 9), (say!(p, "Requirement"), 41), (say!(p, "No."), 9), (say!(p, "Requirement"), 41)];
    let unnamed = Block::table(say!(p, "Requirements that no situation names"), columns, rows);
    let caveat = say!(
        p,
        "No situation names the following requirements of section 1. This report does not say whether they apply."
    );
    let rest = Section::new("other-requirements", say!(p, "Other requirements"), introduced(caveat, unnamed));
    Section::new("requirements", say!(p, "Machinery Regulation requirements"), [Block::paragraph(scope), table])
        .with([rest])
}
