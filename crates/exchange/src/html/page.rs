//! The page in one language.

use hazmark_figure::{Publication, say};

use super::hazards::{facts, hazard_list, zone_list};
use super::markup::Markup;
use super::views::Tour;
use crate::notes;

pub fn edition(out: &mut Markup, editions: &[Publication], edition: usize, tour: &Tour) {
    let publication = &editions[edition];
    let tag = if edition == 0 { "div class=edition" } else { "div class=edition hidden" };
    out.element(tag, &[("lang", publication.language())], |out| {
        out.element("header", &[], |out| header(out, publication, editions));
        if !tour.pictures.is_empty() {
            out.element("section class=pictures", &[], |out| pictures(out, publication, edition, tour));
            out.element("nav class=views", &[("aria-label", &say!(publication, "Views"))], |_| {});
        }
        if !tour.model.is_empty() {
            out.element("section class=overlay", &[], |out| overlay(out, publication, tour));
        }
        out.element("main", &[], |out| lists(out, publication, tour));
    });
}

fn header(out: &mut Markup, publication: &Publication, editions: &[Publication]) {
    out.element("div class=heading", &[], |out| {
        out.leaf("h1", notes::product_name(publication));
        out.leaf("p class=imprint", &publication.imprint());
    });
    if publication.is_draft() {
        out.leaf("span class=badge", &say!(publication, "Draft"));
    }
    if editions.len() > 1 {
        out.element("select class=language", &[("aria-label", &say!(publication, "Language"))], |out| {
            for language in editions.iter().map(Publication::language) {
                out.element("option", &[("value", language)], |out| out.words(language));
            }
        });
    }
    tool(out, "print", &say!(publication, "Print"));
    out.leaf("p class=undecided role=alert", &publication.open_decisions().unwrap_or_default());
}

fn tool(out: &mut Markup, action: &'static str, name: &str) {
    out.element("button class=tool", &[("data-do", action), ("title", name), ("aria-label", name)], |out| {
        out.icon(action);
    });
}

fn pictures(out: &mut Markup, publication: &Publication, edition: usize, tour: &Tour) {
    for picture in &tour.pictures {
        let view = picture.view.and_then(|view| publication.published().revision().views.get(view));
        let (name, caption) = view.map_or_else(
            || (say!(publication, "Whole machine"), ""),
            |view| {
                let (label, name) = (view.label(), publication.text(&view.name, &view.label()));
                let caption = publication.text(&view.caption, &label);
                (if name.is_empty() { label } else { name.into() }, caption)
            },
        );
        out.element("figure", &[], |out| {
            // A picture that is the same in every language is stored once, and the script hands it on.
            let url = picture.urls.get(edition).map(|url| ("src", url.as_str()));
            out.open("img", &Vec::from_iter([("alt", name.as_str())].into_iter().chain(url)));
            out.element("figcaption", &[], |out| {
                out.leaf("b", &name);
                out.leaf("span", caption);
            });
        });
    }
}

fn overlay(out: &mut Markup, publication: &Publication, tour: &Tour) {
    let (record, language) = (publication.published().revision(), publication.language());
    let help = say!(
        publication,
        "3D model. Drag or use the arrow keys to turn it. Move it with Shift or two fingers. Scroll, pinch or press + and - to zoom."
    );
    out.element("div class=surface tabindex=0 role=application", &[("aria-label", &help)], |_| {});
    out.element("svg class=leaders aria-hidden=true", &[], |_| {});
    for callout in record.callouts.iter() {
        let hazard = record.hazards.get(callout.hazard).map(|hazard| hazard.label()).unwrap_or_default();
        let (label, text) = (callout.label(), publication.text(&callout.text, &callout.label()));
        out.element("button class=callout hidden", &[("data-callout", &label), ("data-go", &hazard)], |out| {
            out.signs(&callout.signs, language);
            out.element("span class=words", &[], |out| {
                out.leaf("b", &hazard);
                out.leaf("span", text);
            });
        });
    }
    for sticker in record.stickers.iter() {
        out.sign_id(&sticker.sign);
    }
    out.element("div class=tools", &[], |out| {
        tool(out, "closer", &say!(publication, "Zoom in"));
        tool(out, "farther", &say!(publication, "Zoom out"));
        tool(out, "reset", &say!(publication, "Reset the view"));
    });
    if tour.has_left_out {
        out.leaf("p class=omitted", &say!(publication, "Some parts are not shown."));
    }
}

fn lists(out: &mut Markup, publication: &Publication, tour: &Tour) {
    let (hazards, product) = (notes::hazards(publication), notes::product(publication));
    let mut tabs = vec![("hazards", say!(publication, "Hazards"))];
    if publication.published().revision().zones.iter().any(|zone| !zone.is_retired()) {
        tabs.push(("zones", say!(publication, "Zones")));
    }
    if !product.0.is_empty() {
        tabs.push(("product", say!(publication, "Product")));
    }
    out.element("div class=finder", &[], |out| {
        let search = say!(publication, "Search");
        out.element("label class=search", &[], |out| {
            out.icon("search");
            out.open("input type=search", &[("placeholder", &search), ("aria-label", &search)]);
        });
        out.element("div class=tabs", &[], |out| {
            for (key, name) in &tabs {
                out.element("button", &[("data-tab", key)], |out| {
                    out.words(name);
                    out.element("span class=count", &[], |_| {});
                });
            }
        });
    });
    out.element("div class=lists", &[], |out| {
        for (key, name) in &tabs {
            out.element("section class=list", &[("data-list", key)], |out| {
                out.leaf("h2", name);
                match *key {
                    "hazards" => hazard_list(out, publication, &hazards, tour),
                    "zones" => zone_list(out, publication, &hazards, tour),
                    _ => out.element("div class=entry", &[], |out| facts(out, &product)),
                }
            });
        }
        out.leaf("p class=nothing role=status hidden", &say!(publication, "Nothing matches the search."));
    });
}
