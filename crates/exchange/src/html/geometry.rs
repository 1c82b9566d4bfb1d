//! Packs the model and its scenes for `assets/viewer/data.js`. It holds no names, and no body that no scene draws.
//!
//! The gzipped whole is the length of a JSON header in four bytes, the header, and the numbers of each mesh in turn.
//! Those are whole, come as differences from the one before, and take one to five bytes each.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use glam::{DAffine3, DVec3};
use hazmark_figure::{Scene, style};
use hazmark_record::spatial::{Camera, Visibility};
use hazmark_spatial::Mesh;
use hazmark_spatial::camera::up_vector;
use hazmark_step::{Body, Bounds, Rgba};
use serde_json::{Value, json};

use crate::Error;
use crate::exhibit::{Exhibit, PlacedZone, faces_mesh};

/// Along the diagonal of a mesh: 0.03 mm for a part of 2 m.
const STEPS: f64 = 65_535.0;
const NORMAL_STEPS: f32 = 63.0;

pub struct Geometry {
    /// It is taken off all world coordinates, since the graphics card has single precision only.
    origin: DVec3,
    meshes: Vec<Value>,
    numbers: Vec<u8>,
    scenes: Vec<Value>,
    /// By instance: whether any scene needs it.
    needed: Vec<bool>,
}

fn rounded(point: DVec3) -> [f64; 3] {
    point.to_array().map(|mm| (mm * 1e3).round() / 1e3)
}

/// Runs of equal values, each with its length.
fn runs<T: PartialEq>(values: impl Iterator<Item = (T, u32)>) -> Vec<(T, u32)> {
    let mut runs: Vec<(T, u32)> = Vec::new();
    for (value, count) in values {
        match runs.last_mut() {
            Some(last) if last.0 == value => last.1 += count,
            _ => runs.push((value, count)),
        }
    }
    runs
}

impl Geometry {
    pub fn new(exhibit: &Exhibit) -> Self {
        let (origin, needed) = (exhibit.model().bounds().centre(), vec![false; exhibit.model().instances.len()]);
        Self { origin, meshes: Vec::new(), numbers: Vec::new(), scenes: Vec::new(), needed }
    }

    fn point(&self, world: DVec3) -> [f64; 3] {
        rounded(world - self.origin)
    }

    fn series(&mut self, values: Vec<i32>) {
        let mut last = 0;
        for value in values {
            let step = value - std::mem::replace(&mut last, value);
            let mut rest = ((step << 1) ^ (step >> 31)) as u32;
            while rest >= 0x80 {
                self.numbers.push(rest as u8 | 0x80);
                rest >>= 7;
            }
            self.numbers.push(rest as u8);
        }
    }

    /// `colours` are runs of vertices. Those without one take their instance's.
    fn add_mesh(&mut self, mesh: &Mesh, origin: DVec3, colours: &[(Option<Rgba>, u32)]) -> usize {
        let bounds = Some(mesh.bounds()).filter(|bounds| !bounds.is_empty()).unwrap_or(Bounds::of([origin]));
        let step_mm = (bounds.diagonal() / STEPS).max(1e-9);
        let points = mesh.positions.iter().chain(mesh.lines.as_flattened());
        let points: Vec<[i32; 3]> =
            points.map(|&point| ((point - bounds.min) / step_mm).round().as_ivec3().into()).collect();
        for axis in 0..3 {
            self.series(points.iter().map(|point| point[axis]).collect());
            self.series(mesh.normals.iter().map(|normal| (normal[axis] * NORMAL_STEPS).round() as i32).collect());
        }
        self.series(mesh.triangles.as_flattened().iter().map(|&corner| corner as i32).collect());
        self.meshes.push(json!({
            "min": (bounds.min - origin).to_array(),
            "step": step_mm,
            "vertices": mesh.positions.len(),
            "lines": mesh.lines.len(),
            "triangles": mesh.triangles.len(),
            "colours": colours,
        }));
        self.meshes.len() - 1
    }

    fn add_world_mesh(&mut self, mesh: &Mesh) -> usize {
        self.add_mesh(mesh, self.origin, &[])
    }

    fn add_body(&mut self, body: &Body) -> usize {
        let edges = body.edges.iter().filter(|edge| Scene::draws_edge(body, edge));
        let lines = edges.flat_map(|edge| body.segments(edge)).collect();
        let mesh = Mesh { lines, ..faces_mesh(body, &Vec::from_iter(0..body.faces.len()), 0.0) };
        self.add_mesh(
            &mesh,
            DVec3::ZERO,
            &runs(body.faces.iter().map(|face| (face.colour, face.vertices.len() as u32))),
        )
    }

    /// `zones` are indices into the exhibit's. Gives the scene's number.
    pub fn add_scene(&mut self, exhibit: &Exhibit, scene: &Scene, zones: &[usize], camera: &Camera) -> usize {
        let (stage, record) = (&scene.stage, exhibit.publication.published().revision());
        stage.drawn().for_each(|instance| self.needed[instance] = true);
        let shift =
            |at: usize| stage.world_from_mesh[at].translation - stage.model().instances[at].world_from_mesh.translation;
        let shifts = runs((0..stage.visibility.len()).map(|instance| (rounded(shift(instance)), 1)));
        let visibility: Vec<(Visibility, u32)> = runs(stage.visibility.iter().map(|&visibility| (visibility, 1)));

        let (mut caps, mut colours) = (Mesh::default(), Vec::new());
        for cap in &scene.caps {
            caps.append(&cap.mesh, &DAffine3::IDENTITY);
            colours.push((Some(scene.cap_colour(cap.instance)), cap.mesh.positions.len() as u32));
        }
        let unmeshed = Mesh { lines: scene.unmeshed.clone(), ..Mesh::default() };
        let mut props = Vec::new();
        for (mesh, colour, line) in [
            (scene.floor.as_ref(), style::FLOOR, style::FLOOR),
            (scene.figure.as_ref(), style::FIGURE, style::FIGURE),
            (scene.unmeshed.first().map(|_| &unmeshed), style::UNMESHED, style::UNMESHED),
        ] {
            props.extend(mesh.map(|mesh| json!({"mesh": self.add_world_mesh(mesh), "colour": colour, "line": line})));
        }
        if !scene.caps.is_empty() {
            let mesh = self.add_mesh(&caps, self.origin, &colours);
            props.push(json!({"mesh": mesh, "colour": style::BODY, "line": style::EDGE, "hatched": true}));
        }

        let callouts = scene.callouts.iter().map(|callout| {
            let leaders =
                callout.leaders.iter().map(|ends| Vec::from_iter(ends.iter().map(|end| self.point(end.point))));
            let label = record.callouts.get(callout.key).map(|item| item.label());
            json!({"label": label, "leaders": Vec::from_iter(leaders)})
        });
        let signs = scene.stuck_signs.iter();
        let signs = signs.map(|sign| json!({"code": sign.code, "corners": sign.corners.map(|at| self.point(at))}));
        let planes = stage.planes.iter().map(|plane| plane.normal.extend(plane.height(self.origin)).to_array());
        let [eye, target] = [camera.eye, camera.target].map(|point| (DVec3::from(point) - self.origin).to_array());
        // A zone without a hazard is not among the marks of a scene, and so not in its bounds.
        let volumes = zones.iter().filter_map(|&zone| Some(exhibit.zones[zone].volume.as_ref()?.bounds));
        let bounds = volumes.fold(scene.bounds, Bounds::union).union(Bounds::of([camera.target.into()]));
        self.scenes.push(json!({
            "camera": Camera { eye, target, ..*camera },
            "centre": self.point(bounds.centre()),
            "radius": bounds.diagonal() / 2.0,
            "visibility": visibility,
            "shifts": shifts,
            "planes": Vec::from_iter(planes),
            "props": props,
            "zones": zones,
            "callouts": Vec::from_iter(callouts),
            "signs": Vec::from_iter(signs),
        }));
        self.scenes.len() - 1
    }

    fn zone(&mut self, exhibit: &Exhibit, zone: &PlacedZone, thickness_mm: f64) -> Value {
        let mut patches = Vec::new();
        for (&instance, faces) in zone.faces.iter().filter(|(instance, _)| self.needed[**instance]) {
            let all = exhibit.model().body_of(instance).faces.iter().enumerate();
            let triangles = runs(all.map(|(at, face)| (faces.binary_search(&at).is_ok(), face.triangles.len() as u32)));
            patches.push(json!({"instance": instance, "triangles": triangles}));
        }
        for &wire in &zone.wires {
            if self.needed[wire.instance] {
                let mesh = self.add_mesh(&exhibit.wire_mesh(wire, thickness_mm), DVec3::ZERO, &[]);
                patches.push(json!({"instance": wire.instance, "mesh": mesh}));
            }
        }
        let volume = zone.volume.as_ref().map(|volume| self.add_world_mesh(&volume.mesh));
        let hazards = exhibit.publication.published().revision().hazards_in(zone.zone.id).into_iter();
        let hazards: Vec<_> =
            hazards.filter(|hazard| hazard.dismissed.is_none()).map(|hazard| hazard.label()).collect();
        json!({"label": zone.zone.label(), "hazards": hazards, "patches": patches, "volume": volume})
    }

    pub fn finish(mut self, exhibit: &Exhibit) -> Result<Vec<u8>, Error> {
        let (model, mut bodies, mut instances) = (exhibit.model(), BTreeMap::new(), Vec::new());
        for (at, instance) in model.instances.iter().enumerate() {
            let body = model.body_of(at);
            instances.push(self.needed[at].then(|| {
                let mesh = *bodies.entry(instance.body).or_insert_with(|| self.add_body(body));
                json!({
                    "mesh": mesh,
                    "axes": instance.world_from_mesh.matrix3.to_cols_array().map(|share| (share * 1e7).round() / 1e7),
                    "origin": self.point(instance.world_from_mesh.translation),
                    "colour": instance.colour.or(body.colour).unwrap_or(style::BODY),
                })
            }));
        }
        let thickness_mm = exhibit.wire_thickness_mm();
        let zones: Vec<Value> = exhibit.zones.iter().map(|zone| self.zone(exhibit, zone, thickness_mm)).collect();
        let header = serde_json::to_vec(&json!({
            "up": up_vector(exhibit.up).to_array(),
            "style": look(),
            "meshes": self.meshes,
            "instances": instances,
            "zones": zones,
            "scenes": self.scenes,
        }))?;
        let mut packed = GzEncoder::new(Vec::new(), Compression::default());
        packed.write_all(&u32::try_from(header.len()).map_err(|_| Error::TooLarge)?.to_le_bytes())?;
        packed.write_all(&header)?;
        packed.write_all(&self.numbers)?;
        Ok(packed.finish()?)
    }
}

/// The page shades as the pictures do.
fn look() -> Value {
    json!({
        "ambient": style::AMBIENT,
        "key": (style::KEY_DIRECTION * style::KEY).to_array(),
        "fill": (style::FILL_DIRECTION * style::FILL).to_array(),
        "head": style::HEAD,
        "black": style::BLACK_LEVEL,
        "hatch": style::CAP_FACTOR,
        "edge": style::EDGE,
        "ghost": style::GHOST,
        "ghostEdge": style::GHOST_EDGE,
        "zone": style::ZONE,
        "hiddenZoneOpacity": style::HIDDEN_TINT_OPACITY,
        "volumeOpacity": style::VOLUME_OPACITY,
    })
}
