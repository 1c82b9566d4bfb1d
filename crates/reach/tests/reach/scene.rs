//! Scenes of prisms. The hazard's front is at y = 0, and a guard in front of it is at negative y.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};
use hazmark_reach::{Machine, Standards};
use hazmark_record::spatial::{Extent, Member, Solid, Target, Up};
use hazmark_record::{GuardResult, GuardVerdict, ReachSetup, Setup, WayRule};
use hazmark_spatial::Index;
use hazmark_step::geometry::{Frame, Surface};
use hazmark_step::{Body, Bounds, Edge, Face, Instance, Model, Occurrence, Progress, Vertex};

#[derive(Clone, Default)]
pub struct Scene {
    pub model: Model,
    pub platforms: Vec<Extent>,
    pub removed: Vec<Member>,
}

pub fn part(path: &str) -> Member {
    Member { path: path.into(), target: Target::Part }
}

pub fn volume(min: [f64; 3], max: [f64; 3]) -> Extent {
    let (min, max) = (DVec3::from(min), DVec3::from(max));
    let solid = Solid::Box { size_mm: (max - min).into() };
    Extent::Solid { solid, frame: None, centre: min.midpoint(max).into(), rotation: [0.0, 0.0, 0.0, 1.0] }
}

pub fn rectangle(width: f64, height: f64) -> Vec<DVec2> {
    [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(x, z)| dvec2(x * width, z * height) / 2.0).into()
}

pub fn polygon(corners: usize, diameter: f64) -> Vec<DVec2> {
    (0..corners)
        .map(|at| DVec2::from_angle(at as f64 * std::f64::consts::TAU / corners as f64) * diameter / 2.0)
        .collect()
}

/// The rule, the required and the actual distance of the worst way.
pub fn worst(result: &GuardResult) -> (GuardVerdict, WayRule, f64, f64) {
    let way = result.ways.first().unwrap_or_else(|| panic!("no way: {result:?}"));
    (result.verdict, way.rule, way.required_mm, way.actual_mm)
}

impl Scene {
    /// A convex outline in x and z, anticlockwise, drawn out along y. Its faces are the two ends, then the sides.
    pub fn prism(mut self, name: &str, outline: &[DVec2], [front, back]: [f64; 2]) -> Self {
        let ring = |y: f64| outline.iter().map(|at| dvec3(at.x, y, at.y)).collect::<Vec<_>>();
        let (near, far, count) = (ring(front), ring(back), outline.len());
        let sides = (0..count).map(|at| vec![near[at], far[at], far[(at + 1) % count], near[(at + 1) % count]]);
        let (mut faces, mut vertices, mut triangles) = (Vec::new(), Vec::new(), Vec::new());
        for corners in [near.clone(), far.iter().rev().copied().collect()].into_iter().chain(sides) {
            let (first, start) = (vertices.len() as u32, triangles.len() as u32);
            vertices.extend(corners.iter().map(|at| Vertex { position: at.as_vec3().into(), normal: [0; 4] }));
            triangles.extend((2..corners.len() as u32).map(|at| [first, first + at - 1, first + at]));
            let fan = corners.windows(2).map(|pair| (pair[0] - corners[0]).cross(pair[1] - corners[0]));
            let normal = fan.sum::<DVec3>();
            faces.push(Face {
                id: faces.len() as u32 + 1,
                surface: Some(Surface::Plane { frame: Frame::new(corners[0], normal, DVec3::X) }),
                same_sense: true,
                triangles: start..triangles.len() as u32,
                vertices: first..vertices.len() as u32,
                edges: Vec::new(),
                area_mm2: normal.length() / 2.0,
                colour: None,
                lasting_id: None,
            });
        }
        let edges = (0..count as u32).map(|at| Edge {
            id: 100 + at,
            curve: None,
            ends: [0; 2],
            points: 2 * at..2 * at + 2,
            faces: [Some(2 + at), Some(2 + (at + count as u32 - 1) % count as u32)],
            lasting_id: None,
        });
        let at = self.model.bodies.len() as u32;
        self.model.bodies.push(Body {
            id: 1000,
            name: name.into(),
            solid: true,
            colour: None,
            hidden: false,
            faces,
            edges: edges.collect(),
            origin: DVec3::ZERO,
            bounds: Bounds::of(near.iter().chain(&far).copied()),
            vertices,
            triangles,
            edge_points: near.iter().zip(&far).flat_map(|(a, b)| [a.as_vec3().into(), b.as_vec3().into()]).collect(),
            open_edges: 0,
        });
        let is_taken = self.model.occurrences.iter().any(|other| other.path == name);
        self.model.occurrences.push(Occurrence {
            part: name.into(),
            label: String::new(),
            path: if is_taken { format!("{name}:{at}") } else { name.into() },
            parent: None,
            subtree_end: at + 1,
            instances: at..at + 1,
            world_from_part: DAffine3::IDENTITY,
        });
        let world_from_mesh = DAffine3::IDENTITY;
        self.model.instances.push(Instance { occurrence: at, body: at, world_from_mesh, colour: None, hidden: false });
        self
    }

    pub fn block(self, name: &str, min: [f64; 3], max: [f64; 3]) -> Self {
        let outline = [[min[0], min[2]], [max[0], min[2]], [max[0], max[2]], [min[0], max[2]]].map(DVec2::from);
        self.prism(name, &outline, [min[1], max[1]])
    }

    /// 120 wide and 80 deep.
    pub fn hazard([bottom, top]: [f64; 2]) -> Self {
        Self::default().block("hazard", [-60.0, 0.0, bottom], [60.0, 80.0, top])
    }

    /// Three walls that are too far away to matter, which meet a front at this distance.
    pub fn walled(self, distance: f64, height: f64) -> Self {
        self.block("back", [-1602.0, 1700.0, 0.0], [1602.0, 1702.0, height])
            .block("left", [-1602.0, -distance - 2.0, 0.0], [-1600.0, 1700.0, height])
            .block("right", [1600.0, -distance - 2.0, 0.0], [1602.0, 1700.0, height])
    }

    pub fn front(self, distance: f64, [bottom, top]: [f64; 2]) -> Self {
        self.block("front", [-1600.0, -distance - 2.0, bottom], [1600.0, -distance, top])
    }

    pub fn fenced(self, distance: f64, height: f64) -> Self {
        self.walled(distance, height).front(distance, [0.0, height])
    }

    /// Walls and a roof at 1500, with no front.
    pub fn housed(self, distance: f64) -> Self {
        self.walled(distance, 1500.0).block("roof", [-1602.0, -distance - 2.0, 1500.0], [1602.0, 1702.0, 1502.0])
    }

    /// A sheet of 2 mm across the housing, with a convex hole of this outline about a point.
    pub fn pierced(mut self, distance: f64, centre: DVec2, hole: &[DVec2]) -> Self {
        let y = [-distance - 2.0, -distance];
        let ring = |scale: f64| hole.iter().map(|&at| centre + at + at.normalize() * scale).collect::<Vec<_>>();
        let half = hole.iter().fold(DVec2::ZERO, |half, at| half.max(at.abs())) + 2.0;
        let (inner, outer, min, max) = (ring(0.0), ring(1.6 * half.length()), centre - half, centre + half);
        for (a, b) in (0..hole.len()).map(|at| (at, (at + 1) % hole.len())) {
            let out = -(inner[b] - inner[a]).perp().normalize() * half.length();
            self = self.prism("rim", &[inner[a], outer[a] + out, outer[b] + out, inner[b]], y);
            self = self.prism("rim", &[inner[b], outer[b] + out, outer[b]], y);
            self = self.prism("rim", &[inner[a], outer[a], outer[a] + out], y);
        }
        self.block("sheet", [-1600.0, y[0], 0.0], [min.x, y[1], 1500.0])
            .block("sheet", [max.x, y[0], 0.0], [1600.0, y[1], 1500.0])
            .block("sheet", [min.x, y[0], 0.0], [max.x, y[1], min.y])
            .block("sheet", [min.x, y[0], max.y], [max.x, y[1], 1500.0])
    }

    /// A housing whose only opening is straight in front of a hazard at a height of 1000.
    pub fn behind(hole: &[DVec2], distance: f64) -> Self {
        Self::hazard([960.0, 1040.0]).housed(distance).pierced(distance, dvec2(0.0, 1000.0), hole)
    }

    pub fn moved(mut self, by: DAffine3) -> Self {
        self.model.instances.iter_mut().for_each(|instance| instance.world_from_mesh = by);
        self.model.occurrences.iter_mut().for_each(|occurrence| occurrence.world_from_part = by);
        self
    }

    pub fn with_machine<T>(&self, task: impl FnOnce(&Machine) -> T) -> T {
        let (index, standards) = (Index::new(Arc::new(self.model.clone())), Standards::load(None).unwrap());
        let platforms = self.platforms.iter().collect();
        task(&Machine { index: &index, up: Up::Z, floor_mm: 0.0, platforms, standards: &standards })
    }

    pub fn check(&self, zone: &Extent, setup: &Setup) -> GuardResult {
        self.with_machine(|machine| machine.check(zone, setup, &self.removed, &Progress::default()).unwrap())
    }

    pub fn reach_with(&self, setup: ReachSetup) -> GuardResult {
        self.check(&Extent::Topology(vec![part("hazard")]), &Setup::Reach(setup))
    }

    pub fn reach(&self) -> GuardResult {
        self.reach_with(ReachSetup::default())
    }
}
