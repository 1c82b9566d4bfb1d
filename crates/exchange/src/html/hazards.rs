//! The lists of hazards and of zones.

use hazmark_figure::{Publication, say};
use hazmark_record::{Classification, RiskLevel, SignalWord};

use super::markup::Markup;
use super::views::Tour;
use crate::notes::{self, Facts, HazardNote, Note, Title, WarningNote};

pub fn hazard_list(out: &mut Markup, publication: &Publication, hazards: &[HazardNote], tour: &Tour) {
    for hazard in hazards {
        entry(out, publication, &hazard.title, &hazard.signs, tour, |out| {
            hazard.warnings.iter().for_each(|one| warning(out, publication, one));
            facts(out, &hazard.facts);
            links(out, &say!(publication, "Zones"), hazard.zones.iter().collect());
            section(out, publication, &say!(publication, "Measures"), &hazard.measures);
            section(out, publication, &say!(publication, "Hazardous situations"), &hazard.situations);
        });
    }
    if hazards.is_empty() {
        out.leaf("p class=empty", &say!(publication, "This revision lists no hazards for this audience."));
    }
}

pub fn zone_list(out: &mut Markup, publication: &Publication, hazards: &[HazardNote], tour: &Tour) {
    for zone in publication.published().revision().zones.iter().filter(|zone| !zone.is_retired()) {
        let note = notes::zone(publication, zone);
        entry(out, publication, &note.title, &[], tour, |out| {
            facts(out, &note.facts);
            let arising = notes::arising_in(hazards, zone.id).map(|hazard| &hazard.title);
            links(out, &say!(publication, "Hazards"), arising.collect());
        });
    }
}

fn entry(
    out: &mut Markup,
    publication: &Publication,
    title: &Title,
    signs: &[String],
    tour: &Tour,
    body: impl FnOnce(&mut Markup),
) {
    let stop = tour.stops.get(&title.id).copied().unwrap_or_default();
    let [scene, picture] = [stop.scene, stop.picture].map(|at| at.map(|at| at.to_string()).unwrap_or_default());
    let attributes = [("data-item", title.label.as_str()), ("data-scene", &scene), ("data-picture", &picture)];
    out.element("details class=entry", &attributes, |out| {
        out.element("summary", &[], |out| {
            out.leaf("span class=label", &title.label);
            out.element("span class=name", &[], |out| name(out, publication, title));
            out.signs(signs, publication.language());
        });
        out.element("div class=body", &[], |out| {
            if stop.is_unseen {
                out.leaf("p class=unseen", &say!(publication, "Not marked on the model shown here."));
            }
            body(out);
        });
    });
}

fn name(out: &mut Markup, publication: &Publication, title: &Title) {
    out.words(&title.name);
    if title.internal {
        out.leaf("span class=badge", Classification::Internal.label(publication.language()));
    }
}

pub fn facts(out: &mut Markup, facts: &Facts) {
    out.element("dl", &[], |out| {
        for fact in &facts.0 {
            out.leaf("dt", &fact.heading);
            let tag = match fact.level {
                None => "dd",
                Some(RiskLevel::Negligible | RiskLevel::Low) => "dd data-risk=low",
                Some(RiskLevel::Medium) => "dd data-risk=medium",
                Some(RiskLevel::High) => "dd data-risk=high",
                Some(RiskLevel::VeryHigh) => "dd data-risk=very-high",
            };
            out.leaf(tag, &fact.text);
        }
    });
}

fn links(out: &mut Markup, heading: &str, titles: Vec<&Title>) {
    out.leaf("h3", titles.first().map_or("", |_| heading));
    for title in titles {
        out.element("button class=link", &[("data-go", &title.label)], |out| out.words(&title.line()));
    }
}

fn section(out: &mut Markup, publication: &Publication, heading: &str, notes: &[Note]) {
    out.leaf("h3", notes.first().map_or("", |_| heading));
    for note in notes {
        out.element("div class=note", &[], |out| {
            if !note.title.name.is_empty() || note.title.internal {
                out.element("h4", &[], |out| name(out, publication, &note.title));
            }
            facts(out, &note.facts);
            out.signs(&note.signs, publication.language());
        });
    }
}

fn warning(out: &mut Markup, publication: &Publication, warning: &WarningNote) {
    let (tag, alerts) = match warning.signal_word {
        Some(SignalWord::Danger) => ("div class=warning data-word=danger", true),
        Some(SignalWord::Warning) => ("div class=warning data-word=warning", true),
        Some(SignalWord::Caution) => ("div class=warning data-word=caution", true),
        // The alert symbol is kept for injuries.
        Some(SignalWord::Notice) => ("div class=warning data-word=notice", false),
        None => ("div class=warning", false),
    };
    out.element(tag, &[], |out| {
        if let Some(word) = warning.signal_word {
            out.element("p class=word", &[], |out| {
                if alerts {
                    out.icon("alert");
                }
                out.words(word.label(publication.language()));
            });
        }
        out.signs(&warning.signs, publication.language());
        out.element("div class=message", &[], |out| {
            out.element("h4", &[], |out| name(out, publication, &warning.title));
            out.leaf("p", &warning.consequence);
            out.element("ul", &[], |out| warning.avoidance.lines().for_each(|line| out.leaf("li", line)));
        });
    });
}
