//! Small publications, and readers for their SVG.

use std::sync::Arc;

use glam::{DVec2, dvec2};
use hazmark_figure::{Illustrator, Publication, Signs};
use hazmark_record::{Audience, Classification, Files, Product, Project, PsiRevision, Published};
use hazmark_spatial::Index;
use resvg::tiny_skia::{PathSegment, Pixmap, Transform};
use resvg::usvg::roxmltree::{Document, Node};
use resvg::usvg::{self, Tree};
use serde_json::{Value, json};

/// Each item is an object with its kind as the only key. Items are numbered in order, and are external unless they
/// say otherwise.
pub fn record(items: impl IntoIterator<Item = Value>) -> PsiRevision {
    let mut record =
        serde_json::to_value(PsiRevision { number: 1, product: Product::new("Press").into(), ..Default::default() })
            .unwrap();
    for item in items {
        let (kind, mut item) = item.as_object().unwrap().clone().into_iter().next().unwrap();
        let table =
            record.as_object_mut().unwrap().entry(format!("{kind}s")).or_insert(json!([])).as_array_mut().unwrap();
        item["number"] = json!(table.len() + 1);
        item.as_object_mut().unwrap().entry("classification").or_insert(json!("external"));
        table.push(item);
    }
    serde_json::from_value(record).unwrap()
}

pub fn publish(
    record: &PsiRevision,
    files: &Files,
    index: &Arc<Index>,
    class: Classification,
) -> (Publication, Illustrator) {
    let published =
        Published::for_export(&Project::new(Product::new("Press")), files, record, &Audience::everyone(class));
    let publication = Publication::new(published.unwrap(), Some(index.clone()), &Signs::default(), "en").unwrap();
    let illustrator = Illustrator::new(&publication);
    (publication, illustrator)
}

pub fn external(record: &PsiRevision, index: &Arc<Index>) -> Illustrator {
    publish(record, &Files::default(), index, Classification::External).1
}

pub fn groups<'a>(svg: &'a Document, class: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    svg.descendants().filter(move |node| node.attribute("class") == Some(class))
}

pub fn texts<'a>(node: Node<'a, 'a>) -> Vec<&'a str> {
    node.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect()
}

/// The polylines of a path element, as usvg reads them.
pub fn polylines(path: Node) -> Vec<Vec<DVec2>> {
    let data = path.attribute("d").unwrap();
    let alone = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path stroke="red" d="{data}"/></svg>"#
    );
    let tree = Tree::from_str(&alone, &usvg::Options::default()).unwrap();
    let usvg::Node::Path(path) = &tree.root().children()[0] else { panic!("no path") };
    let mut lines: Vec<Vec<DVec2>> = Vec::new();
    for segment in path.data().segments() {
        if matches!(segment, PathSegment::MoveTo(_)) {
            lines.push(Vec::new());
        }
        let line = lines.last_mut().unwrap();
        line.push(match segment {
            PathSegment::MoveTo(point) | PathSegment::LineTo(point) => dvec2(point.x.into(), point.y.into()),
            _ => line[0],
        });
    }
    lines
}

pub fn lines_in(group: Node) -> Vec<Vec<DVec2>> {
    group.children().filter(|node| node.has_tag_name("path")).flat_map(polylines).collect()
}

/// Drawn by resvg, this many pixels wide.
pub fn drawn(svg: &str, width_px: u32) -> image::RgbaImage {
    let tree = Tree::from_str(svg, &usvg::Options::default()).unwrap();
    let scale = width_px as f32 / tree.size().width();
    let mut pixmap = Pixmap::new(width_px, (tree.size().height() * scale).round() as u32).unwrap();
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    image::RgbaImage::from_raw(width_px, pixmap.height(), pixmap.take()).unwrap()
}
