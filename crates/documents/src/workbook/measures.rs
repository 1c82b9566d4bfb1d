//! One row for each measure.

use hazmark_figure::{Publication, say};
use hazmark_record::AnyItem;

use super::{Columns, Sheet, Value};
use crate::wording;

pub(super) fn sheet(publication: &Publication) -> Sheet {
    let (p, language, record) = (publication, publication.language(), publication.published().revision());
    let rows: Vec<_> = record.measures.iter().collect();
    let mut columns = Columns::new(p, &rows);
    columns.add(say!(p, "No."), 7, |one| one.label());
    columns.add(say!(p, "Measure"), 40, |one| p.name(one.head()));
    columns.add(say!(p, "Description"), 40, |one| p.text(&one.description, &one.label()));
    columns.add(say!(p, "Kind"), 20, |one| one.kind.label(language));
    columns.add(say!(p, "Applies to"), 14, |one| wording::targets(p, one));
    columns.add(say!(p, "Part"), 26, |one| wording::safeguard(p, one));
    columns.add_internal(say!(p, "Required PL"), 14, |one| {
        one.required_pl.as_ref().map(|_| wording::risk(p, record.risk(&one.required_pl))).unwrap_or_default()
    });
    columns.add_internal(say!(p, "Owner"), 18, |one| one.owner.as_str());
    columns.add_internal(say!(p, "Due"), 12, |one| one.due.map_or("".into(), Value::Day));
    columns.add_internal(say!(p, "Status"), 13, |one| one.status.label(language));
    columns.add_internal(say!(p, "Verification"), 36, |one| one.verification.as_str());
    columns.add_internal(say!(p, "Classification"), 15, |one| one.classification.label(language));
    columns.add(say!(p, "Id"), 38, |one| one.id.to_string());
    Sheet { stem: "measures", name: say!(p, "Measures"), columns: columns.made }
}
