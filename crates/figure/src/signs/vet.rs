//! Refuses an SVG that is small on disk, and would take all the time, memory or stack there is to draw.

use std::fmt::Display;

use resvg::usvg::roxmltree::{Document, Node, ParsingOptions};
use resvg::usvg::{Group, Tree};
use rustc_hash::FxHashMap;

use super::MOST_FILE_BYTES;

const MOST_DEPTH: usize = 64;
const MOST_ELEMENTS: u32 = 50_000;
/// Each of these is drawn anew for each place that names it, at a size of the file's choosing.
const COSTLY: [&str; 4] = ["filter", "marker", "mask", "pattern"];

pub fn invalid(cause: impl Display) -> String {
    format!("it is neither a PNG nor a valid SVG ({cause})")
}

fn too_much() -> String {
    format!("it comes to more than {MOST_ELEMENTS} elements or {} MB when drawn", MOST_FILE_BYTES >> 20)
}

/// Before the SVG is turned into shapes.
pub fn source(svg: &str) -> Result<(), String> {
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
    Walk { by_id, elements: 0, bytes: 0 }.visit(document.root_element(), 0)
}

/// The ids in each `url(#id)`.
fn urls(value: &str) -> impl Iterator<Item = &str> {
    let inner = value.split("url(").skip(1).filter_map(|rest| rest.split(')').next()?.split_once('#'));
    inner.map(|(_, id)| id.trim_end_matches([' ', '"', '\'']))
}

/// Counts each element once for each way in which it is reached.
struct Walk<'a> {
    by_id: FxHashMap<&'a str, Node<'a, 'a>>,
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
        let linked: Vec<_> = links.filter_map(|id| self.by_id.get(id).copied()).collect();
        node.children().filter(Node::is_element).chain(linked).try_for_each(|next| self.visit(next, depth + 1))
    }
}

/// Before it is drawn: a style sheet can link clip paths in ways that [`source`] does not follow.
pub fn tree(tree: &Tree) -> Result<(), String> {
    fn fits(group: &Group, left: &mut u32) -> bool {
        group.children().iter().all(|node| {
            *left = left.saturating_sub(1);
            let mut all = *left > 0;
            node.subroots(|root| all = all && fits(root, left));
            all && if let resvg::usvg::Node::Group(inner) = node { fits(inner, left) } else { true }
        })
    }
    if fits(tree.root(), &mut (2 * MOST_ELEMENTS)) { Ok(()) } else { Err(too_much()) }
}
