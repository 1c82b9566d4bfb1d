//! Refuses an SVG that is small on disk, and would take all the time, memory or stack there is to draw.

use std::fmt::Display;

use resvg::usvg::roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashMap;
use simplecss::StyleSheet;

use super::MOST_FILE_BYTES;

const MOST_DEPTH: usize = 64;
const MOST_ELEMENTS: u32 = 50_000;
const MOST_STYLE_BYTES: usize = 64 << 10;
/// Matching tries every ancestor for each word of a selector.
const MOST_SELECTOR_WORDS: usize = 3;
/// Each of these is drawn anew for each place that names it, at a size of the file's choosing.
const COSTLY: [&str; 4] = ["filter", "marker", "mask", "pattern"];

pub fn invalid(cause: impl Display) -> String {
    format!("it is neither a PNG nor a valid SVG ({cause})")
}

fn too_much() -> String {
    format!("it comes to more than {MOST_ELEMENTS} elements or {} MB when drawn", MOST_FILE_BYTES >> 20)
}

pub fn check(svg: &str) -> Result<(), String> {
    // Entities are declared before the last `]`, and may name each other.
    let entity_bytes = || (svg.matches('&').count() as u64).pow(2).saturating_mul(svg.rfind(']').unwrap_or(0) as u64);
    if svg.len() as u64 > MOST_FILE_BYTES || svg.contains("<!ENTITY") && entity_bytes() > 32 * MOST_FILE_BYTES {
        return Err(too_much());
    }
    let options = ParsingOptions { allow_dtd: true, nodes_limit: 4 * MOST_ELEMENTS, ..Default::default() };
    let document = Document::parse_with_options(svg, options).map_err(invalid)?;
    let by_id: FxHashMap<_, _> =
        document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let values = document.descendants().flat_map(|node| node.attributes().map(|one| one.value()).chain(node.text()));
    let named = values.flat_map(urls).filter_map(|id| by_id.get(id));
    let is_relative = |node: &Node| node.attribute("clipPathUnits") == Some("objectBoundingBox");
    if let Some(node) = named.filter(|node| COSTLY.contains(&node.tag_name().name()) || is_relative(node)).min() {
        return Err(format!("it uses a <{}>; save it with plain shapes, or as a PNG", node.tag_name().name()));
    }
    let styles = document.descendants().filter(|node| node.has_tag_name("style")).filter_map(|node| node.text());
    let mut sheet = StyleSheet::new();
    if styles.clone().map(str::len).sum::<usize>() > MOST_STYLE_BYTES {
        return Err(format!("its style sheets are longer than {} kB", MOST_STYLE_BYTES >> 10));
    }
    styles.for_each(|text| sheet.parse_more(text));
    if sheet.rules.iter().any(|rule| rule.selector.to_string().split(' ').count() > MOST_SELECTOR_WORDS) {
        return Err(format!("a selector in it has more than {MOST_SELECTOR_WORDS} words"));
    }
    sheet.rules.retain(|rule| rule.declarations.iter().any(|one| urls(one.value).next().is_some()));
    Walk { by_id, sheet, elements: 0, bytes: 0 }.visit(document.root_element(), 0)
}

/// The ids in each `url(#id)`.
fn urls(value: &str) -> impl Iterator<Item = &str> {
    let inner = value.split("url(").skip(1).filter_map(|rest| rest.split(')').next()?.split_once('#'));
    inner.map(|(_, id)| id.trim_end_matches([' ', '"', '\'']))
}

/// Counts each element once for each way in which it is reached.
struct Walk<'a> {
    by_id: FxHashMap<&'a str, Node<'a, 'a>>,
    /// Only the rules that name an element.
    sheet: StyleSheet<'a>,
    elements: u32,
    bytes: usize,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<(), String> {
        if depth > MOST_DEPTH {
            return Err(format!("it is nested deeper than the limit of {MOST_DEPTH} levels"));
        }
        self.elements += 1;
        self.bytes += node.attributes().map(|one| one.value().len()).sum::<usize>() + node.text().map_or(0, str::len);
        if self.elements > MOST_ELEMENTS || self.bytes as u64 > MOST_FILE_BYTES {
            return Err(too_much());
        }
        let links = node.attributes().flat_map(|one| {
            urls(one.value()).chain(one.value().trim().strip_prefix('#').filter(|_| one.name() == "href"))
        });
        let rules = self.sheet.rules.iter().filter(|rule| rule.selector.matches(&Selectable(node)));
        let styled = rules.flat_map(|rule| &rule.declarations).flat_map(|one| urls(one.value));
        let linked: Vec<_> = links.chain(styled).filter_map(|id| self.by_id.get(id).copied()).collect();
        node.children().filter(Node::is_element).chain(linked).try_for_each(|next| self.visit(next, depth + 1))
    }
}

/// What a selector may ask of an element. A pseudo-class is taken to match, which can only count too much.
struct Selectable<'a>(Node<'a, 'a>);

impl simplecss::Element for Selectable<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: simplecss::AttributeOperator) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, _: simplecss::PseudoClass) -> bool {
        true
    }
}
