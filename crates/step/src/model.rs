//! What loading gives. All lengths are millimetres.

use std::ops::Range;

use glam::{DAffine3, DVec3, Vec3};
use serde::{Deserialize, Serialize};

use crate::cache::raw;
use crate::geometry::{Curve, Surface};
use crate::{Bounds, Tolerance};

/// The `#id` of a STEP entity. Unique within one file, and so within one occurrence.
pub type Id = u32;

/// sRGB and opacity.
pub type Rgba = [u8; 4];

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// Each body once, however often it is placed.
    pub bodies: Vec<Body>,
    /// The assembly tree in depth-first order.
    pub occurrences: Vec<Occurrence>,
    /// Every placed body, in the order of the occurrences.
    pub instances: Vec<Instance>,
    /// The load report.
    pub problems: Vec<Problem>,
    /// The other files that were read, as the assembly names them.
    pub linked_files: Vec<String>,
    pub tolerance: Tolerance,
}

/// One place in the assembly tree.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Occurrence {
    /// The name of the part or assembly that is placed here.
    pub part: String,
    /// What the CAD system calls this use of it; often empty.
    pub label: String,
    /// Unique in the model, such as `Frame/Plate:2`.
    pub path: String,
    pub parent: Option<u32>,
    /// One past the index of the last descendant.
    pub subtree_end: u32,
    /// Its own bodies, in [`Model::instances`].
    pub instances: Range<u32>,
    pub world_from_part: DAffine3,
}

/// A body in an occurrence.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub occurrence: u32,
    pub body: u32,
    pub world_from_mesh: DAffine3,
    /// For the faces that have no colour of their own.
    pub colour: Option<Rgba>,
    /// The file marks it as invisible.
    pub hidden: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Body {
    pub id: Id,
    pub name: String,
    /// The file declares it a solid, or gives a closed shell that really is closed.
    pub solid: bool,
    pub colour: Option<Rgba>,
    pub hidden: bool,
    pub faces: Vec<Face>,
    pub edges: Vec<Edge>,
    /// Where mesh space has its origin in the part. Single precision then holds for parts far from their origin.
    pub origin: DVec3,
    /// In mesh space.
    pub bounds: Bounds,
    #[serde(with = "raw")]
    pub vertices: Vec<Vertex>,
    /// Anticlockwise seen from outside.
    #[serde(with = "raw")]
    pub triangles: Vec<[u32; 3]>,
    #[serde(with = "raw")]
    pub edge_points: Vec<[f32; 3]>,
    /// Triangle sides of a solid that have no neighbour.
    pub open_edges: u32,
}

#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Vertex {
    pub position: [f32; 3],
    /// The exact surface's outward normal, scaled to `i16::MAX`. The fourth value pads.
    pub normal: [i16; 4],
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Face {
    pub id: Id,
    /// In part space. `None` for a face that the file gives as triangles, or whose surface could not be read.
    pub surface: Option<Surface>,
    /// The surface's own normal points out of the material.
    pub same_sense: bool,
    /// Empty where the face could not be meshed.
    pub triangles: Range<u32>,
    pub vertices: Range<u32>,
    /// Indices into [`Body::edges`].
    pub edges: Vec<u32>,
    pub area_mm2: f64,
    pub colour: Option<Rgba>,
    pub lasting_id: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    /// 0 for the sides of a faceted or tessellated face, which are no entities.
    pub id: Id,
    /// In part space.
    pub curve: Option<Curve>,
    /// The `#id`s of its start and end vertex.
    pub ends: [Id; 2],
    /// Its polyline in [`Body::edge_points`].
    pub points: Range<u32>,
    /// Indices into [`Body::faces`]. The same face twice marks a seam; a free edge has one.
    pub faces: [Option<u32>; 2],
    pub lasting_id: Option<String>,
}

/// One line of the load report.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub id: Option<Id>,
    pub part: Option<String>,
    pub severity: Severity,
    pub message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// Geometry that the file means to have is missing from the model.
    Lost,
    /// The file was at fault, and the model holds our best reading.
    Repaired,
    /// Content that is no solid or surface was left out.
    Skipped,
}

impl Problem {
    pub(crate) fn new(severity: Severity, id: impl Into<Option<Id>>, message: impl Into<String>) -> Self {
        Self { id: id.into(), part: None, severity, message: message.into() }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(part) = &self.part {
            write!(f, "{part}: ")?;
        }
        if let Some(id) = self.id {
            write!(f, "#{id}: ")?;
        }
        f.write_str(&self.message)
    }
}

fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Vertex {
    pub(crate) fn new(position: DVec3, normal: DVec3) -> Self {
        let normal = normal * f64::from(i16::MAX);
        Self { position: position.as_vec3().into(), normal: [normal.x as i16, normal.y as i16, normal.z as i16, 0] }
    }

    pub fn point(&self) -> DVec3 {
        Vec3::from(self.position).as_dvec3()
    }

    pub fn unit_normal(&self) -> Vec3 {
        Vec3::new(self.normal[0].into(), self.normal[1].into(), self.normal[2].into()) / f32::from(i16::MAX)
    }
}

impl Edge {
    /// A seam only closes a periodic face, and is no edge of the real part.
    pub fn is_seam(&self) -> bool {
        self.faces[0] == self.faces[1]
    }
}

impl Body {
    /// A triangle's corners in mesh space.
    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| self.vertices[index as usize].point())
    }

    pub fn face_triangles(&self, face: &Face) -> &[[u32; 3]] {
        &self.triangles[span(&face.triangles)]
    }

    pub fn face_vertices(&self, face: &Face) -> &[Vertex] {
        &self.vertices[span(&face.vertices)]
    }

    /// An edge's polyline in mesh space.
    pub fn polyline(&self, edge: &Edge) -> impl DoubleEndedIterator<Item = DVec3> + ExactSizeIterator + Clone + '_ {
        self.edge_points[span(&edge.points)].iter().map(|&point| Vec3::from(point).as_dvec3())
    }

    /// An edge's segments in mesh space.
    pub fn segments(&self, edge: &Edge) -> impl Iterator<Item = [DVec3; 2]> + '_ {
        let points = self.polyline(edge);
        points.clone().zip(points.skip(1)).map(|(a, b)| [a, b])
    }

    /// The index of the face that a triangle belongs to.
    pub fn face_of_triangle(&self, triangle: u32) -> usize {
        self.faces.partition_point(|face| face.triangles.end <= triangle)
    }

    /// The indices of the faces that share an edge with this one, with repeats.
    pub fn neighbours(&self, face: usize) -> impl Iterator<Item = usize> + '_ {
        let users = self.faces[face].edges.iter().flat_map(|&edge| self.edges[edge as usize].faces);
        users.flatten().map(|other| other as usize).filter(move |&other| other != face)
    }

    /// Negative for a solid that is inside out; meaningless for an open shell.
    pub fn volume_mm3(&self) -> f64 {
        self.triangles.iter().map(|&t| self.corners(t)).map(|[a, b, c]| a.dot(b.cross(c))).sum::<f64>() / 6.0
    }
}

impl Occurrence {
    /// The last step of the path.
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or(&self.path)
    }

    pub fn own_instances(&self) -> Range<usize> {
        span(&self.instances)
    }
}

impl Model {
    pub fn body_of(&self, instance: usize) -> &Body {
        &self.bodies[self.instances[instance].body as usize]
    }

    pub fn occurrence_of(&self, instance: usize) -> &Occurrence {
        &self.occurrences[self.instances[instance].occurrence as usize]
    }

    /// The instances of an occurrence and of everything in it.
    pub fn instances_under(&self, occurrence: usize) -> Range<usize> {
        let top = &self.occurrences[occurrence];
        top.instances.start as usize..self.occurrences[top.subtree_end as usize - 1].instances.end as usize
    }

    /// A box around a placed body, not tight where it is turned.
    pub fn instance_bounds(&self, instance: usize) -> Bounds {
        self.body_of(instance).bounds.transformed(&self.instances[instance].world_from_mesh)
    }

    /// A box around everything, not tight where parts are turned.
    pub fn bounds(&self) -> Bounds {
        (0..self.instances.len()).map(|instance| self.instance_bounds(instance)).fold(Bounds::EMPTY, Bounds::union)
    }
}
