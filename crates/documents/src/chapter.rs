//! The safety chapter of the manual.

use hazmark_figure::say;
use hazmark_record::{Hazard, Measure, MeasureKind, Phase, Row, SignalWord, Warning};

use crate::outline::{Block, Cell, Section, Source, Span, introduced};
use crate::wording;

/// A further section appears in PDF, Word and DITA by being listed here.
pub(crate) fn sections(source: &Source) -> Vec<Section> {
    let all = [uses(source), symbols(source), zones(source), signs(source), devices(source), warnings(source)];
    all.into_iter().filter(|section| !section.is_empty()).collect()
}

fn uses(source: &Source) -> Section {
    let (p, product) = (source.publication, &source.record.product);
    let advice =
        say!(p, "Read this chapter before you transport, install, use or maintain the machine, and keep it at hand.");
    let intended = Block::paragraph(source.product_text(&product.intended_use));
    let misuse = Block::paragraph(source.product_text(&product.foreseeable_misuse));
    let forbidden = say!(p, "Any other use is not intended. In particular, the following is not allowed:");
    Section::new("use", say!(p, "Using the machine safely"), [Block::paragraph(advice)]).with([
        Section::new("intended-use", say!(p, "Intended use"), [intended]),
        Section::new("misuse", say!(p, "Foreseeable misuse"), introduced(forbidden, misuse)),
        Section::new("limits", say!(p, "Limits of the machine"), [Block::facts(source.limits())]),
    ])
}

fn symbols(source: &Source) -> Section {
    let p = source.publication;
    let words = [
        (SignalWord::Danger, say!(p, "If you ignore this warning, death or serious injury will follow.")),
        (SignalWord::Warning, say!(p, "If you ignore this warning, death or serious injury could follow.")),
        (SignalWord::Caution, say!(p, "If you ignore this warning, minor or moderate injury could follow.")),
        (SignalWord::Notice, say!(p, "If you ignore this notice, property could be damaged.")),
    ];
    let words = words.map(|(word, meaning)| [Span::Panel(source.art.panel(Some(word))).into(), meaning.into()]);
    let words = Block::table(say!(p, "Signal words"), [(say!(p, "Signal word"), 1), (say!(p, "Meaning"), 3)], words);
    let build = say!(
        p,
        "Each warning names the hazard, says what can happen, and tells you how to avoid it. Its signal word shows how grave the hazard is."
    );

    let mut codes = Vec::from_iter(source.record.signs_in_use());
    codes.sort_by_key(|code| hazmark_figure::signs::Kind::of(code).map_or(u8::MAX, |kind| kind as u8));
    let half = |code: Option<&&str>| match code {
        Some(code) => [Span::Sign(source.art.sign(code, 11.0)).into(), Cell::detailed(source.art.meaning(code), *code)],
        None => Default::default(),
    };
    let rows = codes.chunks(2).map(|pair| {
        let ([sign, meaning], [next_sign, next_meaning]) = (half(pair.first()), half(pair.get(1)));
        [sign, meaning, next_sign, next_meaning]
    });
    let columns = [(say!(p, "Sign"), 10), (say!(p, "Meaning"), 39), (say!(p, "Sign"), 10), (say!(p, "Meaning"), 39)];
    let signs = Block::table(say!(p, "Signs in this chapter and on the machine"), columns, rows);
    Section::new("symbols", say!(p, "Signal words and signs"), introduced(build, words).into_iter().chain([signs]))
        .on_new_page()
}

fn zones(source: &Source) -> Section {
    let p = source.publication;
    let views = source.pictures.views.iter().map(|image| image.figure());
    let mut section = Section::new("zones", say!(p, "Hazard zones"), source.zone_map());
    // So that the map and its legend are seen together.
    section.new_page = !source.pictures.zone_maps.is_empty();
    section.with([Section::new("views", say!(p, "The zones in detail"), views)])
}

fn signs(source: &Source) -> Section {
    let p = source.publication;
    let advice = say!(p, "Keep these signs clean and legible. Replace any sign that is damaged or missing.");
    let blocks = [Block::paragraph(advice)].into_iter().chain(source.sign_map());
    Section::new("signs", say!(p, "Signs on the machine"), blocks.filter(|_| !source.record.stickers.is_empty()))
}

fn devices<'a>(source: &Source<'a>) -> Section {
    let p = source.publication;
    let row = |measure: &'a Measure| {
        let acts_in =
            |hazard: &&Hazard| source.rows_of(hazard.id).flat_map(|row| &row.measures).any(|one| one.id == measure.id);
        let part = measure.safeguard.and_then(|id| source.record.safeguards.get(id));
        let detail = [Span::text(source.text(measure, &measure.description))];
        let about_part =
            [&*wording::safeguard(p, measure), part.map_or("", |part| source.text(part, &part.description))];
        let about_part = [Span::quiet(wording::join(about_part, " · "))];
        [
            Cell::lines([[Span::strong(source.name(measure))], detail, about_part]),
            Cell::lines(source.hazards().filter(acts_in).map(|hazard| source.titled(hazard))),
        ]
    };
    let safeguards = source.record.measures.iter().filter(|measure| measure.kind == MeasureKind::Safeguard);
    let columns = [(say!(p, "Protective device"), 60), (say!(p, "Protects against"), 40)];
    let table = Block::table(say!(p, "Protective devices"), columns, safeguards.map(row));
    let advice = say!(
        p,
        "Run the machine only with all protective devices in place and working. Do not remove, bypass or alter them."
    );
    Section::new("devices", say!(p, "Protective devices"), introduced(advice, table))
}

/// A warning's own life phases, or else those of its hazard. None means all of them.
fn phases_of(source: &Source, warning: &Warning) -> Vec<Phase> {
    if !warning.phases.is_empty() {
        return warning.phases.clone();
    }
    let lists: Vec<_> = source.rows_of(warning.hazard).map(Row::phases).collect();
    if lists.iter().any(|list| list.is_empty()) { Vec::new() } else { lists.concat() }
}

fn warnings(source: &Source) -> Section {
    let p = source.publication;
    let mut warnings: Vec<_> = source.record.warnings.iter().map(|one| (one, phases_of(source, one))).collect();
    warnings.sort_by_key(|(warning, _)| std::cmp::Reverse(warning.signal_word));
    let section = |phase: Option<Phase>| {
        let applies = |phases: &[Phase]| phase.map_or(phases.is_empty(), |phase| phases.contains(&phase));
        let title = phase.map_or_else(|| say!(p, "At all times"), |phase| phase.label(source.language).into());
        let key = serde_json::to_value(phase).unwrap_or_default();
        let id = format!("warnings-{}", key.as_str().unwrap_or("always").replace('_', "-"));
        let blocks = warnings.iter().filter(|(_, phases)| applies(phases));
        let blocks = blocks.map(|(warning, _)| Block::Warning(source.art.warning(warning)));
        let residual = residual_risks(source, &title, source.rows.iter().filter(|row| applies(row.phases())));
        Section::new(id, title, blocks.chain([residual]))
    };
    let phases = [None].into_iter().chain(Phase::ALL.iter().copied().map(Some));
    let mut whole = Section::new("warnings", say!(p, "Warnings by life phase"), []).with(phases.map(section));
    if !whole.is_empty() {
        let advice = say!(
            p,
            "Some risks remain in spite of the design and the protective devices. Read the warnings for your work before you start."
        );
        whole.blocks.push(Block::paragraph(advice));
    }
    whole
}

fn residual_risks<'a: 'b, 'b>(source: &Source<'a>, phase: &str, rows: impl Iterator<Item = &'b Row<'a>>) -> Block {
    let p = source.publication;
    let row = |row: &Row<'a>| {
        let situation = row.situation.filter(|situation| !situation.residual_risk.is_empty())?;
        Some([
            Cell::detailed(source.text(situation, &situation.task), source.text(situation, &situation.people)),
            Cell::line(source.titled(row.hazard)),
            source.text(situation, &situation.residual_risk).into(),
        ])
    };
    let columns = [(say!(p, "Task"), 30), (say!(p, "Hazard"), 32), (say!(p, "Residual risk"), 38)];
    Block::table(say!(p, "Residual risks: {phase}", phase = phase), columns, rows.filter_map(row))
}
