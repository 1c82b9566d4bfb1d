//! What has come back from the built machines.

use hazmark_figure::say;
use hazmark_record::{Activity, ActivityStatus, Condition, Event, EventStatus, Id, Unit};

use crate::outline::{Block, Cell, Section, Source, Span};
use crate::wording::{self, join};

pub(super) fn section(source: &Source) -> Section {
    let blocks = [units(source), events(source), activities(source), conditions(source)];
    Section::new("field", say!(source.publication, "In the field"), blocks)
}

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn serial<'a>(source: &Source<'a>, unit: Option<Id>) -> &'a str {
    unit.and_then(|id| source.publication.published().field().units.get(id)).map_or("", |unit| &unit.serial)
}

fn labels(source: &Source, ids: &[Id]) -> String {
    join(ids.iter().filter_map(|id| Some(source.record.item(*id)?.head().label())), ", ")
}

fn units(source: &Source) -> Block {
    let (p, published) = (source.publication, source.publication.published());
    let row = |unit: &Unit| {
        let state =
            unit.health().map_or_else(|| say!(p, "Not evaluated"), |health| health.label(source.language).into());
        [
            Span::strong(&unit.serial).into(),
            published.built_to(unit).unwrap_or("?").into(),
            or_blank(unit.built_on).into(),
            unit.site.as_str().into(),
            unit.retired_on.map_or(state, |day| say!(p, "Retired on {day}", day = day)).into(),
        ]
    };
    let columns = [
        (say!(p, "Serial number"), 22),
        (say!(p, "Revision"), 12),
        (say!(p, "Built on"), 15),
        (say!(p, "Site"), 30),
        (say!(p, "State"), 21),
    ];
    Block::table(say!(p, "Built units"), columns, published.field().units.iter().map(row))
}

fn events<'a>(source: &Source<'a>) -> Block {
    let (p, language) = (source.publication, source.language);
    let row = |event: &'a Event| {
        let values =
            event.values.iter().map(|(name, one)| format!("{name} {} {}", wording::number(p, one.value), one.unit));
        let details = join([source.text(event, &event.description), &join(values, ", ")], "\n");
        let outcome = match &event.review {
            _ if event.awaits_review() => Span::strong(say!(p, "Awaits its review")).into(),
            Some(review) => Cell::detailed(&review.outcome, review.reviewed.as_ref().map_or("", |stamp| &stamp.by)),
            None => event.status.label(language).into(),
        };
        [
            Cell::detailed(or_blank(event.at), serial(source, event.unit)),
            Cell::lines([
                source.titled(event),
                vec![Span::quiet(event.kind.label(language))],
                vec![Span::quiet(details)],
            ]),
            labels(source, &event.hazards).into(),
            outcome,
        ]
    };
    let standing = p.published().field().events.iter().filter(|event| event.status != EventStatus::Cancelled);
    let mut events: Vec<_> = standing.collect();
    events.sort_by_key(|event| event.at);
    let columns =
        [(say!(p, "Time (UTC)"), 19), (say!(p, "Event"), 40), (say!(p, "Hazards"), 13), (say!(p, "Outcome"), 28)];
    Block::table(say!(p, "Events"), columns, events.into_iter().map(row))
}

fn activities<'a>(source: &Source<'a>) -> Block {
    let p = source.publication;
    let row = |activity: &'a Activity| {
        let resources = activity.resources.iter().map(|one| join([&one.name, &one.amount], ": "));
        [
            Cell::detailed(or_blank(activity.done_on.or(activity.due)), serial(source, activity.unit)),
            Cell::lines([source.titled(activity), vec![Span::quiet(join(resources, " · "))]]),
            labels(source, &activity.retrofits).into(),
            activity.status.label(source.language).into(),
        ]
    };
    let matters = |one: &&Activity| {
        one.status == ActivityStatus::Planned || one.status == ActivityStatus::Done && !one.retrofits.is_empty()
    };
    let columns =
        [(say!(p, "Date"), 19), (say!(p, "Activity"), 53), (say!(p, "Retrofits"), 14), (say!(p, "Status"), 14)];
    Block::table(
        say!(p, "Planned activities and retrofits"),
        columns,
        p.published().field().activities.iter().filter(matters).map(row),
    )
}

fn conditions<'a>(source: &Source<'a>) -> Block {
    let (p, language) = (source.publication, source.language);
    let row = |condition: &'a Condition| {
        let reaction = |met| {
            let state = condition.state(met).map_or("", |state| state.label(language));
            Cell::detailed(state, source.text(condition, &condition.reaction(met).activity))
        };
        [
            Cell::line(source.titled(condition)),
            condition.test.describe(language).into(),
            reaction(true),
            reaction(false),
        ]
    };
    let columns =
        [(say!(p, "Condition"), 28), (say!(p, "Test"), 32), (say!(p, "When met"), 22), (say!(p, "When not met"), 18)];
    Block::table(say!(p, "Conditions on readings"), columns, p.published().field().conditions.iter().map(row))
}
