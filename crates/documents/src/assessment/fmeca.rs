//! The FMECA: its worksheet, its criticality matrix and its numbers.

use hazmark_figure::say;
use hazmark_record::{CriticalityMatrix, Effect, FailureMode, Likelihood, RiskLevel, SeverityClass};

use super::hazard_link;
use crate::outline::{Block, Cell, Section, Source, Span, introduced};
use crate::wording::{self, join};

pub(super) fn section(source: &Source) -> Section {
    let p = source.publication;
    let parts =
        [Section::new("criticality", say!(p, "Criticality"), [matrix(source), numbers(source), elements(source)])];
    let scale = &source.record.product.scale;
    let [severity, occurrence, detection] =
        [&scale.severity, &scale.occurrence, &scale.detection].map(|steps| steps.top);
    let basis = say!(
        p,
        "Classes, levels and criticality numbers follow MIL-STD-1629A. The risk priority number (RPN) is severity × occurrence × detection, each from 1 to {severity}, {occurrence} and {detection}.",
        severity = severity,
        occurrence = occurrence,
        detection = detection
    );
    Section::new("fmeca", say!(p, "Failure modes (FMECA)"), introduced(basis, worksheet(source)))
        .with(parts)
        .on_new_page()
}

fn coloured(text: String, level: Option<RiskLevel>) -> Span {
    Span::Risk { text, level, colour: format!("{:06X}", wording::risk_colour(level)) }
}

fn figure(source: &Source, number: f64) -> String {
    wording::number(source.publication, wording::significant(number, 3))
}

fn worksheet<'a>(source: &Source<'a>) -> Block {
    let (p, language, record) = (source.publication, source.language, source.record);
    let effect = |mode: &'a FailureMode, effect: &'a Effect| {
        let hidden = if effect.hidden { say!(p, "hidden") } else { String::new() };
        let level = Span::quiet(join([effect.level.label(language), &hidden], ", ") + ":");
        let hazards = effect.hazards.iter().filter_map(|id| record.hazards.get(*id));
        // A dismissed hazard has no page to lead to.
        let hazards =
            hazards.map(|one| if one.dismissed.is_some() { Span::text(one.label()) } else { hazard_link(one) });
        [level, Span::text(source.text(mode, &effect.text))].into_iter().chain(hazards).collect::<Vec<_>>()
    };
    let row = |mode: &'a FailureMode| {
        let level = mode.criticality(&record.product.scale);
        let scores = [mode.scores.severity, mode.scores.occurrence, mode.scores.detection];
        let scores = join(scores.into_iter().flatten().map(|score| score.to_string()), "×");
        let figures = [
            mode.severity.map(|class| class.label(language).into()),
            mode.likelihood_level().map(|level| level.label(language).into()),
            mode.scores.priority().map(|priority| format!("{} {scores} = {priority}", say!(p, "RPN"))),
        ];
        let rating = [coloured(wording::level(p, level), level)]
            .into_iter()
            .chain(figures.into_iter().flatten().map(Span::quiet));
        let measures = mode.measures.iter().filter_map(|id| Some(record.measures.get(*id)?.label()));
        [
            Span::strong(mode.label()).into(),
            Cell::detailed(source.text(mode, &mode.element), source.text(mode, &mode.function)),
            Cell::detailed(source.name(mode), source.text(mode, &mode.causes)),
            Cell::lines(mode.effects.iter().map(|one| effect(mode, one))),
            Cell::detailed(
                source.text(mode, &mode.detection),
                join([source.text(mode, &mode.provisions), &join(measures, ", ")], "\n"),
            ),
            Cell::lines(rating.map(|span| [span])),
        ]
    };
    let columns = [
        (say!(p, "No."), 7),
        (say!(p, "Element and function"), 15),
        (say!(p, "Failure mode and causes"), 18),
        (say!(p, "Effects"), 24),
        (say!(p, "Detection and provisions"), 17),
        (say!(p, "Criticality"), 19),
    ];
    Block::table(say!(p, "FMECA worksheet"), columns, record.failure_modes.iter().map(row))
}

fn matrix(source: &Source) -> Block {
    use SeverityClass::{Catastrophic, Critical, Marginal, Minor};
    let (p, language, matrix) = (source.publication, source.language, source.record.criticality_matrix());
    let row = |level: &Likelihood| {
        let cell = |class| {
            let (modes, band) = (matrix.cells.get(&(class, *level)), CriticalityMatrix::level(class, *level));
            let labels = join(modes.into_iter().flatten().map(|mode| mode.label()), ", ");
            let name = band.label(language);
            let band = if modes.is_some() { coloured(name.into(), Some(band)) } else { Span::quiet(name) };
            Cell::lines([[band], [Span::strong(labels)]])
        };
        [level.label(language).into(), cell(Minor), cell(Marginal), cell(Critical), cell(Catastrophic)]
    };
    let heading = |class: SeverityClass| (class.label(language).to_owned(), 19);
    let columns = [
        (say!(p, "Probability level"), 24),
        heading(Minor),
        heading(Marginal),
        heading(Critical),
        heading(Catastrophic),
    ];
    let caption = match matrix.unplaced.len() {
        0 => say!(p, "Criticality matrix"),
        count => say!(p, "Criticality matrix. Left out for lack of a class or level: {count}", count = count),
    };
    Block::table(caption, columns, Likelihood::ALL.iter().filter(|_| !matrix.cells.is_empty()).map(row))
}

fn numbers<'a>(source: &Source<'a>) -> Block {
    let p = source.publication;
    let row = |mode: &'a FailureMode| {
        let given = |value: Option<f64>| Some(Cell::from(wording::number(p, value?)));
        Some([
            Cell::line(source.titled(mode)),
            given(mode.effect_probability)?,
            given(mode.mode_ratio)?,
            given(mode.failures_per_million_h)?,
            given(mode.operating_time_h)?,
            Span::strong(figure(source, mode.criticality_number()?)).into(),
        ])
    };
    let columns = [
        (say!(p, "Failure mode"), 38),
        ("β".into(), 9),
        ("α".into(), 9),
        (say!(p, "λp per 10⁶ h"), 16),
        ("t (h)".into(), 14),
        ("Cm".into(), 14),
    ];
    Block::table(
        say!(p, "Criticality numbers, Cm = β · α · λp · t"),
        columns,
        source.record.failure_modes.iter().filter_map(row),
    )
}

fn elements(source: &Source) -> Block {
    let p = source.publication;
    let rows = source.record.element_criticalities().into_iter().map(|element| {
        let lacking =
            (element.unnumbered > 0).then(|| say!(p, "Modes without a number: {count}", count = element.unnumbered));
        [
            element.class.label(source.language).into(),
            source.text(element.modes[0], &element.modes[0].element).into(),
            join(element.modes.iter().map(|mode| mode.label()), ", ").into(),
            Cell::detailed(figure(source, element.number), lacking.unwrap_or_default()),
        ]
    });
    let columns =
        [(say!(p, "Severity class"), 22), (say!(p, "Element"), 36), (say!(p, "Failure mode"), 22), ("Cr".into(), 20)];
    Block::table(say!(p, "Criticality of the elements. Numbers of different classes cannot be compared"), columns, rows)
}
