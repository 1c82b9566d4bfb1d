//! The risk assessment, with what clause 7 of ISO 12100 asks to be documented.

mod basis;
mod field;
mod fmeca;
mod guarding;
mod hazards;
mod results;
mod review;

use hazmark_record::{Hazard, Row};

use crate::outline::{Cell, Section, Source, Span};

/// A further section appears in PDF, Word and DITA by being listed here.
pub(crate) fn sections(source: &Source) -> Vec<Section> {
    let findings = source.publication.published().check(source.today);
    let all = [
        results::summary(source, &findings),
        basis::machine(source),
        basis::assumptions(source),
        basis::methods(source),
        hazards::section(source),
        results::measures(source),
        guarding::section(source),
        results::residual_risks(source),
        fmeca::section(source),
        field::section(source),
        review::open_points(source, &findings),
        results::requirements(source),
        review::history(source),
        review::sign_off(source),
    ];
    all.into_iter().filter(|section| !section.is_empty()).collect()
}

fn section_id(hazard: &Hazard) -> String {
    format!("hazard-{:03}", hazard.number)
}

/// The label, which leads to the hazard's page.
fn hazard_link(hazard: &Hazard) -> Span {
    Span::Link { text: hazard.label(), target: section_id(hazard) }
}

fn row_link(row: &Row) -> Span {
    let text = row.situation.map_or_else(|| row.hazard.label(), |situation| situation.label());
    Span::Link { text, target: section_id(row.hazard) }
}

/// With commas between them.
fn row_links(rows: &[&Row]) -> Cell {
    let mut links: Vec<_> = rows.iter().map(|row| row_link(row)).collect();
    for link in links.iter_mut().rev().skip(1) {
        if let Span::Link { text, .. } = link {
            text.push(',');
        }
    }
    Cell::line(links)
}
