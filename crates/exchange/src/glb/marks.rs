//! Zones, stuck-on signs and callouts, each group under a node of its own, so that a viewer can switch it off.

use glam::{DAffine3, DVec3};
use gltf_json::{Index, Node};
use hazmark_figure::{Scene, say, style};
use hazmark_record::spatial::Staging;
use hazmark_spatial::Mesh;
use hazmark_spatial::camera::model_axes;
use hazmark_step::Bounds;
use serde_json::json;

use super::assembly::placed;
use super::builder::{Builder, extras};
use crate::Error;
use crate::exhibit::{Exhibit, PlacedZone, faces_mesh};
use crate::notes::{self, HazardNote};

const VOLUME_ALPHA: u8 = 64;
/// A callout's sign, as a share of the machine's diagonal.
const SIGN_SHARE: f64 = 0.05;

pub fn add(builder: &mut Builder, exhibit: &mut Exhibit, hazards: &[HazardNote]) -> Result<Vec<Index<Node>>, Error> {
    let (publication, (scene, _)) = (exhibit.publication, exhibit.scene(&Staging::default(), None));
    scene.problems.iter().for_each(|problem| publication.warn(problem.to_string()));
    let zones = exhibit.zones.iter().map(|zone| zone_node(builder, exhibit, zone, hazards));
    let groups = [
        (say!(publication, "Hazard zones"), zones.collect::<Result<Vec<_>, _>>()?),
        (say!(publication, "Signs on the machine"), stuck_signs(builder, exhibit, &scene)?),
        (say!(publication, "Callouts"), callouts(builder, exhibit, &scene)?),
    ];
    let group = |(name, nodes): (String, Vec<Node>)| {
        let children = Some(nodes.into_iter().map(|node| builder.root.push(node)).collect());
        builder.root.push(Node { name: Some(name), children, ..Node::default() })
    };
    Ok(groups.into_iter().filter(|(_, nodes)| !nodes.is_empty()).map(group).collect())
}

fn zone_node(builder: &mut Builder, exhibit: &Exhibit, zone: &PlacedZone, all: &[HazardNote]) -> Result<Node, Error> {
    let (model, thickness_mm) = (exhibit.model(), exhibit.wire_thickness_mm());
    // Far enough for a viewer's depth buffer to tell the zone from its face.
    let lift_mm = thickness_mm / 20.0;
    let mut mesh = zone.volume.as_ref().map(|volume| volume.mesh.clone()).unwrap_or_default();
    for (&instance, faces) in &zone.faces {
        mesh.append(&faces_mesh(model.body_of(instance), faces, lift_mm), &model.instances[instance].world_from_mesh);
    }
    for &wire in &zone.wires {
        mesh.append(&exhibit.wire_mesh(wire, thickness_mm), &model.instances[wire.instance].world_from_mesh);
    }
    // Single precision would not do for a machine far from the origin.
    let (centre, mut centred) = (mesh.bounds().centre(), Mesh::default());
    centred.append(&mesh, &DAffine3::from_translation(-centre));

    let [red, green, blue, _] = style::ZONE;
    let colour = [red, green, blue, if zone.volume.is_some() { VOLUME_ALPHA } else { 255 }];
    let surface = builder.surface(&centred).map(|surface| surface.painted(builder.colour(colour)));
    let note = notes::zone(exhibit.publication, zone.zone);
    let hazards: Vec<_> = notes::arising_in(all, zone.zone.id).collect();
    let mesh = builder.mesh(&note.title.label, surface.into_iter().collect());
    Ok(Node {
        extras: extras(&json!({"zone": note, "hazards": hazards}))?,
        mesh,
        ..placed(&note.title.line(), DAffine3::from_translation(mesh.map_or(DVec3::ZERO, |_| centre)))
    })
}

fn stuck_signs(builder: &mut Builder, exhibit: &Exhibit, scene: &Scene) -> Result<Vec<Node>, Error> {
    let mut nodes = Vec::new();
    for sign in &scene.stuck_signs {
        let centre = Bounds::of(sign.corners).centre();
        let material = builder.sign(exhibit.publication.signs(), &sign.code)?;
        let quad = builder.quad(sign.corners.map(|corner| corner - centre)).painted(material);
        nodes.push(Node {
            mesh: builder.mesh(&sign.code, vec![quad]),
            extras: extras(&json!({"sign": sign.code}))?,
            ..placed(&sign.code, DAffine3::from_translation(centre))
        });
    }
    Ok(nodes)
}

/// glTF has nothing that turns to the eye, so the signs stand above the machine and read from its front and its back.
fn callouts(builder: &mut Builder, exhibit: &Exhibit, scene: &Scene) -> Result<Vec<Node>, Error> {
    let (publication, [right, sky, _]) = (exhibit.publication, model_axes(exhibit.up));
    let record = publication.published().revision();
    let side_mm = scene.bounds.diagonal() * SIGN_SHARE;
    let roof_mm = scene.bounds.corners().iter().map(|corner| corner.dot(sky)).fold(f64::MIN, f64::max);
    let (mut nodes, mut taken) = (Vec::new(), Vec::<(DVec3, f64)>::new());
    for callout in scene.callouts.iter().filter(|callout| !callout.signs.is_empty()) {
        let highest = |ends: &Vec<hazmark_figure::scene::LeaderEnd>| {
            ends.iter().map(|end| end.point).max_by(|a, b| a.dot(sky).total_cmp(&b.dot(sky)))
        };
        let ends: Vec<DVec3> = callout.leaders.iter().filter_map(highest).collect();
        let (middle, reach_mm) =
            (Bounds::of(ends.iter().copied()).centre(), side_mm * callout.signs.len() as f64 / 2.0);
        let mut foot = middle + sky * (roof_mm + side_mm / 2.0 - middle.dot(sky));
        let overlaps = |foot: DVec3, &(other, other_mm): &(DVec3, f64)| {
            (foot - other).dot(right).abs() < reach_mm + other_mm && (foot - other).dot(sky).abs() < side_mm
        };
        while taken.iter().any(|other| overlaps(foot, other)) {
            foot += sky * side_mm * 1.1;
        }
        taken.push((foot, reach_mm));

        let ink = builder.colour(style::INK);
        let mut primitives: Vec<_> =
            ends.iter().map(|&end| builder.line([DVec3::ZERO, end - foot]).painted(ink)).collect();
        for (at, code) in callout.signs.iter().enumerate() {
            let material = builder.sign(publication.signs(), code)?;
            for right in [right, -right] {
                let corners = [sky, DVec3::ZERO, right, right + sky];
                let corners = corners.map(|corner| corner * side_mm + right * (at as f64 * side_mm - reach_mm));
                primitives.push(builder.quad(corners).painted(material));
            }
        }
        let Some(item) = record.callouts.get(callout.key) else { continue };
        let hazard = record.hazards.get(item.hazard).map(|hazard| hazard.label()).unwrap_or_default();
        let text = publication.text(&item.text, &item.label());
        nodes.push(Node {
            mesh: builder.mesh(&item.label(), primitives),
            extras: extras(&json!({"hazard": hazard, "signs": callout.signs, "text": text}))?,
            ..placed(&format!("{hazard} {}", callout.signs.join(" ")), DAffine3::from_translation(foot))
        });
    }
    Ok(nodes)
}
