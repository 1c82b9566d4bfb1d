//! The assembly tree, with each body's triangles stored once.

use std::collections::BTreeMap;

use glam::DAffine3;
use gltf_json::scene::UnitQuaternion;
use gltf_json::{Index, Mesh, Node};
use hazmark_figure::style;
use hazmark_step::{Body, Model, Progress, Rgba};

use super::builder::{Builder, Geometry, METRES_A_MM};
use crate::error::{Error, advance};
use crate::exhibit::{Exhibit, faces_mesh};

#[derive(Default)]
struct Meshes {
    /// By body: its faces of each colour, where `None` takes the instance's.
    geometry: BTreeMap<u32, Vec<(Option<Rgba>, Geometry)>>,
    painted: BTreeMap<(u32, Rgba), Option<Index<Mesh>>>,
}

/// Gives the topmost nodes. Bodies that the file marks as invisible are left out, since glTF cannot hide a node.
pub fn add(builder: &mut Builder, exhibit: &Exhibit, progress: &Progress) -> Result<Vec<Index<Node>>, Error> {
    let (model, mut meshes, mut tops) = (exhibit.model(), Meshes::default(), Vec::new());
    let mut nodes: BTreeMap<usize, Index<Node>> = BTreeMap::new();
    let kept = model.occurrences.iter().enumerate().filter(|(at, _)| !exhibit.left_out[*at]);
    progress.add_work(kept.clone().count());
    for (at, occurrence) in kept {
        let parent = occurrence.parent.map(|parent| parent as usize);
        let world_from_parent = parent.map_or(DAffine3::IDENTITY, |parent| model.occurrences[parent].world_from_part);
        let mut node = placed(occurrence.name(), world_from_parent.inverse() * occurrence.world_from_part);
        let shown = occurrence.own_instances().filter(|&instance| !model.instances[instance].hidden);
        let bodies: Vec<_> = shown.filter_map(|at| Some((at, meshes.of(builder, model, at)?))).collect();
        for (number, (instance, mesh)) in bodies.into_iter().enumerate() {
            let body = model.body_of(instance);
            let name = if body.name.is_empty() { &format!("{} {}", occurrence.part, number + 1) } else { &body.name };
            let body = Node { mesh: Some(mesh), ..placed(name, DAffine3::from_translation(body.origin)) };
            node.children.get_or_insert_default().push(builder.root.push(body));
        }
        let node = builder.root.push(node);
        nodes.insert(at, node);
        match parent.and_then(|parent| nodes.get(&parent)) {
            Some(parent) => builder.root.nodes[parent.value()].children.get_or_insert_default().push(node),
            None => tops.push(node),
        }
        advance(progress)?;
    }
    Ok(tops)
}

pub fn placed(name: &str, parent_from_node: DAffine3) -> Node {
    let (scale, rotation, translation_mm) = parent_from_node.to_scale_rotation_translation();
    Node {
        name: Some(name.into()),
        translation: Some((translation_mm * METRES_A_MM).as_vec3().to_array()).filter(|shift| *shift != [0.0; 3]),
        rotation: Some(UnitQuaternion(rotation.normalize().as_quat().to_array()))
            .filter(|turn| turn.0[..3] != [0.0; 3]),
        scale: Some(scale.as_vec3().to_array()).filter(|scale| *scale != [1.0; 3]),
        ..Node::default()
    }
}

impl Meshes {
    fn of(&mut self, builder: &mut Builder, model: &Model, instance: usize) -> Option<Index<Mesh>> {
        let (key, body) = (model.instances[instance].body, model.body_of(instance));
        let colour = model.instances[instance].colour.or(body.colour).unwrap_or(style::BODY);
        *self.painted.entry((key, colour)).or_insert_with(|| {
            let groups = self.geometry.entry(key).or_insert_with(|| by_colour(builder, body));
            let primitives = groups.iter().map(|(own, faces)| faces.painted(builder.colour(own.unwrap_or(colour))));
            let primitives = primitives.collect();
            builder.mesh(&model.occurrence_of(instance).part, primitives)
        })
    }
}

fn by_colour(builder: &mut Builder, body: &Body) -> Vec<(Option<Rgba>, Geometry)> {
    let mut groups: BTreeMap<Option<Rgba>, Vec<usize>> = BTreeMap::new();
    body.faces.iter().enumerate().for_each(|(at, face)| groups.entry(face.colour).or_default().push(at));
    let surface = |(colour, faces): (_, Vec<usize>)| Some((colour, builder.surface(&faces_mesh(body, &faces, 0.0))?));
    groups.into_iter().filter_map(surface).collect()
}
