//! The FMECA worksheet: one row for each failure mode.

use std::collections::BTreeSet;

use hazmark_figure::{Publication, say};
use hazmark_record::{AnyItem, EffectLevel, FailureMode, Text};

use super::{Columns, Sheet, Value};
use crate::wording::{self, join};

fn number(value: Option<impl Into<f64>>) -> Value {
    value.map_or("".into(), |value| Value::Number(value.into()))
}

/// None without failure modes, which an external audience never gets.
pub(super) fn sheet(publication: &Publication) -> Option<Sheet> {
    let (p, language, record) = (publication, publication.language(), publication.published().revision());
    let rows: Vec<_> = record.failure_modes.iter().collect();
    let mut columns = Columns::new(p, Some(&rows).filter(|rows| !rows.is_empty())?);
    let text = |mode: &FailureMode, text: &Text| p.text(text, &mode.label()).to_owned();
    columns.add(say!(p, "No."), 7, |one| one.label());
    columns.add(say!(p, "Element"), 22, |one| text(one, &one.element));
    columns.add(say!(p, "Function"), 24, |one| text(one, &one.function));
    columns.add(say!(p, "Failure mode"), 26, |one| p.name(one.head()));
    columns.add(say!(p, "Causes"), 28, |one| text(one, &one.causes));
    for level in EffectLevel::ALL {
        // A line for each effect, which is how an edited sheet is read back.
        let line = |mode, effect: &Text| text(mode, effect).replace('\n', " ");
        columns.add(level.label(language).into(), 28, |one| {
            one.effects_at(*level).map(|effect| line(one, &effect.text)).collect::<Vec<_>>().join("\n")
        });
    }
    columns.add(say!(p, "Hidden failure"), 10, |one| if one.is_hidden() { say!(p, "Yes") } else { say!(p, "No") });
    columns.add(say!(p, "Hazards"), 10, |one| {
        join(one.hazards().into_iter().filter_map(|id| Some(record.hazards.get(id)?.label())), ", ")
    });
    columns.add(say!(p, "Detection method"), 26, |one| text(one, &one.detection));
    columns.add(say!(p, "Provisions"), 26, |one| text(one, &one.provisions));
    columns.add(say!(p, "Severity class"), 15, |one| one.severity.map_or("", |class| class.label(language)));
    columns
        .add(say!(p, "Probability level"), 18, |one| one.likelihood_level().map_or("", |level| level.label(language)));
    columns.add(say!(p, "Effect probability β"), 12, |one| number(one.effect_probability));
    columns.add(say!(p, "Mode ratio α"), 10, |one| number(one.mode_ratio));
    columns.add(say!(p, "Failure rate λp (per million hours)"), 14, |one| number(one.failures_per_million_h));
    columns.add(say!(p, "Operating time (h)"), 12, |one| number(one.operating_time_h));
    columns.add("Cm".into(), 10, |one| number(one.criticality_number().map(|cm| wording::significant(cm, 10))));
    columns.add(say!(p, "Severity (1-{top})", top = record.product.scale.severity.top), 12, |one| {
        number(one.scores.severity)
    });
    columns.add(say!(p, "Occurrence (1-{top})", top = record.product.scale.occurrence.top), 12, |one| {
        number(one.scores.occurrence)
    });
    columns.add(say!(p, "Detection (1-{top})", top = record.product.scale.detection.top), 12, |one| {
        number(one.scores.detection)
    });
    columns.add(say!(p, "RPN"), 8, |one| number(one.scores.priority()));
    columns.add(say!(p, "Criticality"), 13, |one| {
        let level = one.criticality(&record.product.scale);
        Value::Risk(wording::level(p, level), level)
    });
    columns.add(say!(p, "P-F interval (h)"), 12, |one| number(one.pf_interval_h));
    columns.add(say!(p, "Notes"), 28, |one| text(one, &one.notes));
    columns.add(say!(p, "Paths in the model"), 30, |one| join(one.parts.iter().map(|part| &part.path), "\n"));
    let headings: BTreeSet<_> = rows.iter().flat_map(|one| one.columns.keys()).collect();
    let id = say!(p, "Id");
    for heading in headings {
        // An imported heading must not pass for one of ours when the sheet is read back.
        let taken =
            columns.made.iter().map(|column| &column.title).chain([&id]).any(|own| own.eq_ignore_ascii_case(heading));
        let title = if taken { say!(p, "As imported: {heading}", heading = heading) } else { heading.clone() };
        columns.add(title, 20, |one| one.columns.get(heading).map_or("", String::as_str));
    }
    columns.add(id, 38, |one| one.id.to_string());
    Some(Sheet { stem: "fmeca", name: "FMECA".into(), columns: columns.made })
}
